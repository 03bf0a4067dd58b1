//! The list of ways to a word. None of them looks at the generators' names.

use super::circuit::{by_row_operations, eliminate};
use super::tools::Tools;
use super::wishes::Aim;
use crate::algebra::puzzle::Puzzle;
use crate::format::MAX_WORD_LETTERS;
use crate::limits::Watch;
use crate::program::syllables::{Syllable, from_program, letters};

type Word = Vec<Syllable>;

/// Returns a word if the strategy suits the generators. One that misses the aim becomes a sketch.
pub(super) type Strategy = fn(&Tools, &mut Request<'_>) -> Option<Word>;

pub(super) const STRATEGIES: [Strategy; 10] = [
    by_program,
    by_ball,
    as_circuit,
    by_elimination,
    by_bonds,
    by_two_legs,
    by_guides,
    by_guided_labels,
    by_insertion,
    by_phases,
];

/// In a group of more bits of order, the phases never come near the search for circuits, nor a guided
/// search that arrives by letters which move few points. With twice as many they never come near elimination.
const SEARCH_BITS: u64 = 64;

/// The words of the phases exceed the least possible mean by at least their own length, for every so
/// many bits of the order. Beyond the next they are only a last resort.
const PHASE_BITS: f64 = 100.0;
const MOST_PHASE_BITS: f64 = 600.0;

/// A sketch of so many letters, yet fewer than most members need, has done more than a fresh start could.
const LONG_SKETCH: u64 = 100;

/// An aim, and what the strategies have made of it at one effort.
pub(super) struct Request<'a> {
    aim: Aim<'a>,
    /// Whether no other element would do.
    is_unique: bool,
    effort: usize,
    watch: &'a Watch,
    pub(super) best: Option<Word>,
    /// Words that come near.
    pub(super) sketches: Vec<Word>,
    /// Whether a strategy has succeeded that the later ones do not beat on this element, so that they are skipped.
    pub(super) is_settled: bool,
}

impl<'a> Request<'a> {
    pub(super) fn new(aim: Aim<'a>, is_unique: bool, watch: &'a Watch) -> Self {
        Self {
            aim,
            is_unique,
            effort: 1,
            watch,
            best: None,
            sketches: Vec::new(),
            is_settled: false,
        }
    }

    /// Starts again with this `effort`.
    pub(super) fn begin(&mut self, effort: usize) {
        (self.effort, self.is_settled) = (effort, false);
        self.sketches.clear();
    }

    fn cost(&self, tools: &Tools) -> Option<u64> {
        self.best.as_ref().map(|word| tools.alphabet.cost(word))
    }

    fn is_met(&self, tools: &Tools, word: &Word) -> bool {
        (tools.alphabet.value_of(word)).is_some_and(|value| self.aim.is_met_by(&value))
    }

    fn means(&self) -> (usize, &'a Watch) {
        (self.effort, self.watch)
    }
}

/// Multiplies the program out, which may be a word that the user gave.
fn by_program(_: &Tools, request: &mut Request<'_>) -> Option<Word> {
    (request.effort == 1).then(|| from_program(request.aim.program, MAX_WORD_LETTERS))?
}

/// For a puzzle the ball proves nothing, and so has not been asked yet.
fn by_ball(tools: &Tools, request: &mut Request<'_>) -> Option<Word> {
    request.aim.puzzle.filter(|_| request.effort == 1)?;
    (tools.cheapest).word(&tools.alphabet, (request.aim.g, None), request.watch)
}

fn as_circuit(tools: &Tools, request: &mut Request<'_>) -> Option<Word> {
    let word = (tools.circuits()?).word(&tools.alphabet, request.aim.g, request.means())?;
    request.is_settled = tools.order.bits() > SEARCH_BITS;
    Some(word)
}

/// For the gates that the search for circuits does not take: over any field, and on any number of sites.
fn by_elimination(tools: &Tools, request: &mut Request<'_>) -> Option<Word> {
    let (alphabet, g) = (&tools.alphabet, request.aim.g);
    let along_edges = tools
        .layout()
        .and_then(|layout| eliminate(alphabet, layout, g));
    let word =
        along_edges.or_else(|| by_row_operations(alphabet, g, request.watch.limits.memory / 8))?;
    request.is_settled = tools.order.bits() > 2 * SEARCH_BITS;
    Some(word)
}

/// A word that is far shorter than most members can have is not beaten by the methods for those.
fn by_bonds(tools: &Tools, request: &mut Request<'_>) -> Option<Word> {
    let (guides, Aim { g, puzzle, .. }) = (tools.guides(request.watch)?, request.aim);
    let puzzle = puzzle.cloned().unwrap_or_else(|| Puzzle::of_element(g));
    let word = guides.unscrambling(&tools.alphabet, (&puzzle, g), request.means())?;
    request.is_settled =
        letters(&word) as f64 <= least_letters(tools) / 2.0 && request.is_met(tools, &word);
    Some(word)
}

/// Returns about the fewest letters that most members can have.
fn least_letters(tools: &Tools) -> f64 {
    tools.order.bits() as f64 / (tools.alphabet.letters.len() as f64).log2()
}

fn by_two_legs(tools: &Tools, request: &mut Request<'_>) -> Option<Word> {
    let word = (tools.two_legs()?).word(&tools.alphabet, request.aim.g, request.effort)?;
    request.is_settled = request.is_unique;
    Some(word)
}

fn by_guides(tools: &Tools, request: &mut Request<'_>) -> Option<Word> {
    let (guides, known) = (tools.guides(request.watch)?, request.cost(tools));
    let word = guides.word(&tools.alphabet, request.aim.g, known, request.means())?;
    request.is_settled = request.is_unique
        && guides.is_fine()
        && tools.order.bits() > SEARCH_BITS
        && request.is_met(tools, &word);
    Some(word)
}

fn by_guided_labels(tools: &Tools, request: &mut Request<'_>) -> Option<Word> {
    let puzzle = request.aim.puzzle?;
    let (guides, known) = (tools.guides(request.watch)?, request.cost(tools));
    let word = guides.solution(&tools.alphabet, puzzle, known, request.means())?;
    request.is_settled =
        guides.is_fine() && tools.order.bits() > SEARCH_BITS && request.is_met(tools, &word);
    Some(word)
}

/// Starts from nothing, and also finishes the sketches. Wide beams are run only where narrow ones come near
/// the best word.
fn by_insertion(tools: &Tools, request: &mut Request<'_>) -> Option<Word> {
    let (alphabet, insertions, g) = (&tools.alphabet, tools.insertions()?, request.aim.g);
    let solve = |start: &[Syllable], effort: usize| {
        let solve = |puzzle: &Puzzle| {
            insertions.solution(alphabet, (puzzle, g), start, (effort, request.watch))
        };
        // The labels may lead into a dead end, and the element does not.
        (request.aim.puzzle.and_then(solve)).or_else(|| solve(&Puzzle::of_element(g)))
    };
    if request.best.is_none() && request.sketches.is_empty() {
        return solve(&[], request.effort);
    }
    let is_long =
        |sketch: &Word| (LONG_SKETCH..least_letters(tools) as u64).contains(&letters(sketch));
    let fresh = (!request.sketches.iter().any(is_long)).then_some(&[][..]);
    let starts = fresh
        .into_iter()
        .chain(request.sketches.iter().map(Vec::as_slice));
    let trials = starts.filter_map(|start| Some((solve(start, 0)?, start)));
    let (trial, start) = trials.min_by_key(|(word, _)| alphabet.cost(word))?;
    let is_near = |best: &Word| 2 * alphabet.cost(&trial) <= 3 * alphabet.cost(best);
    let wide = request
        .best
        .as_ref()
        .is_none_or(is_near)
        .then(|| solve(start, request.effort));
    wide.flatten()
        .into_iter()
        .chain([trial])
        .min_by_key(|word| alphabet.cost(word))
}

fn by_phases(tools: &Tools, request: &mut Request<'_>) -> Option<Word> {
    let bits = tools.order.bits() as f64;
    let least = least_letters(tools);
    let is_good = |word: &Word| {
        bits > MOST_PHASE_BITS || letters(word) as f64 <= least * (1.0 + bits / PHASE_BITS)
    };
    (!request.best.as_ref().is_some_and(is_good)).then_some(())?;
    let Aim { g, freedom, .. } = request.aim;
    (tools.phases()?).word(&tools.alphabet, (g, freedom()), request.means())
}
