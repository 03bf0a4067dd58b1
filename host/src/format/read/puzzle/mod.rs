//! Puzzles as they are published, by cubing.js and by twsearch.

mod kpuzzle;
mod sets;
mod tws;

use std::str::FromStr;

use sets::{Draft, Pattern, Sets};
use tws::Scramble;

use super::lexicon::Lexicon;
use crate::algebra::points::images;
use crate::element::Element;
use crate::error::Error;
use crate::error::format::{Cause, FormatError, Position, quote};
use crate::format::bounds::{MAX_NESTING, MAX_VALUE_BYTES};
use crate::format::names::Names;

/// A puzzle from KPuzzle JSON or a `.tws` file. Its moves are [generators](super::NamedGenerators::puzzle),
/// and it turns patterns into the labels that [`Group::solve`](crate::Group::solve) takes.
///
/// ```
/// use groupsift::format::{NamedGenerators, Options};
/// use groupsift::{Goal, Group, WordOptions};
///
/// let text = "Name Ring\nSet BEADS 4 1\nSolved\nBEADS\n1 1 2 2\nEnd\nMove R\nBEADS\n4 1 2 3\nEnd";
/// let read = NamedGenerators::parse(&[text], Options::default())?;
/// let puzzle = read.puzzle.expect("the text defines one");
/// let [state, goal] = puzzle.labels("Scramble x\nBEADS\n2 1 1 2\nEnd", None)?;
/// let word = Group::new(read.elements)?.solve(&state, &Goal::new(goal), WordOptions::new())?;
/// assert_eq!(word.written_in(&read.names)?, "R^-1");
/// # Ok::<(), groupsift::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PuzzleDefinition {
    text: String,
    sets: Sets,
    solved: Pattern,
    /// The moves, and after the first so many `basic` ones those that are derived from them.
    pub(super) moves: Vec<Element>,
    pub(super) names: Names,
    pub(super) basic: usize,
}

/// Tells whether a text that begins so defines a puzzle.
pub(super) fn is_definition(start: &str) -> bool {
    is_json(start) && start.contains("\"numPieces\"") || tws::is_definition(start)
}

/// Tells whether a text begins with a pattern.
pub(crate) fn is_pattern(text: &str) -> bool {
    is_json(text) || tws::is_pattern(text)
}

pub(super) fn is_json(text: &str) -> bool {
    text.trim_start().starts_with('{')
}

impl PuzzleDefinition {
    pub(super) fn parse(text: &str) -> Result<Self, FormatError> {
        let fault = |fault| FormatError::new("", None, Cause::Invalid(fault));
        let draft = match is_json(text) {
            true => kpuzzle::definition(text).map_err(fault)?,
            false => tws::definition(text)
                .map_err(|(line, fault)| Cause::Invalid(fault).at(Position::Line(line)))?,
        };
        Self::new(text, draft).map_err(fault)
    }

    fn new(text: &str, draft: Draft) -> Result<Self, String> {
        let sets = Sets::new(draft.sets)?;
        let count = draft.moves.len() + draft.derived.len();
        if draft.moves.is_empty() {
            return Err("the puzzle has no moves".into());
        } else if sets.degree().saturating_mul(4 * count) > MAX_VALUE_BYTES {
            return Err(format!(
                "the moves would take more than {MAX_VALUE_BYTES} bytes"
            ));
        }
        let permutation = |(name, parts): &(String, _)| {
            (sets.permutation(parts)).map_err(|fault| format!("in the move {name:?}: {fault}"))
        };
        let names = Vec::from_iter(draft.moves.iter().map(|(name, _)| Some(name.clone())));
        let mut puzzle = Self {
            text: text.into(),
            solved: sets.pattern(&draft.solved, None)?,
            moves: draft
                .moves
                .iter()
                .map(permutation)
                .collect::<Result<_, _>>()?,
            names: Names::new(&names)
                .map_err(|name| format!("two moves are called {}", quote(name.as_bytes())))?,
            basic: names.len(),
            sets,
        };
        puzzle.derive(draft.derived);
        Ok(puzzle)
    }

    /// Adds the `derived` moves, which may use each other. One that cannot be read stays unknown.
    fn derive(&mut self, mut derived: Vec<(String, String)>) {
        for _ in 0..MAX_NESTING {
            let (lexicon, mut found) = (self.lexicon(), Vec::new());
            derived.retain(|(name, moves)| {
                let value = lexicon
                    .read(moves)
                    .map(|(x, _)| found.push((name.clone(), x)));
                value.is_err()
            });
            if found.is_empty() {
                break;
            }
            for (name, value) in found {
                self.moves.extend(self.names.add(name).then_some(value));
            }
        }
    }

    fn lexicon(&self) -> Lexicon<'_> {
        Lexicon {
            names: self.names.clone(),
            values: (&self.moves[..]).into(),
            generators: self.basic,
            prefers_moves: true,
        }
    }

    /// Returns the text that it was read from.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Returns the labels of a `state` and of a `goal`, which by default is the solved pattern. Each is a
    /// pattern in either format, or moves. Those of a state scramble the goal.
    ///
    /// # Errors
    /// A text is no pattern of this puzzle.
    pub fn labels(&self, state: &str, goal: Option<&str>) -> Result<[Vec<u32>; 2], Error> {
        let read = |name, text, base| {
            (self.pattern(text, base)).map_err(|cause| FormatError::new(name, None, cause))
        };
        let goal = goal
            .map(|text| read("the goal", text, &self.solved))
            .transpose()?;
        let goal = goal.as_ref().unwrap_or(&self.solved);
        Ok(sets::labels([&read("the state", state, goal)?, goal]))
    }

    /// Reads a pattern, or moves that are made from the `base`.
    fn pattern(&self, text: &str, base: &Pattern) -> Result<Pattern, Cause> {
        let scramble = if is_json(text) {
            kpuzzle::parts(text).map(Scramble::Pieces)
        } else if tws::is_pattern(text) {
            tws::scramble(text)
                .map_err(|(line, fault)| format!("{fault}, in line {line} of its block"))
        } else {
            Ok(Scramble::Moves(text.into()))
        };
        match scramble.map_err(Cause::Invalid)? {
            Scramble::Pieces(parts) => self
                .sets
                .pattern(&parts, Some(base))
                .map_err(Cause::Invalid),
            Scramble::Moves(moves) if moves.trim().is_empty() => Ok(base.clone()),
            Scramble::Moves(moves) => {
                let ((value, _), mut pattern) = (self.lexicon().read(&moves)?, base.clone());
                for (&sticker, &image) in base.iter().zip(images(&value.dense())) {
                    pattern[image as usize] = sticker;
                }
                Ok(pattern)
            }
        }
    }
}

impl FromStr for PuzzleDefinition {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Ok(Self::parse(text).map_err(|error| error.in_file("the puzzle"))?)
    }
}
