//! The text of twsearch and ksolve: a puzzle's definition and its scrambles.

use super::sets::{Draft, Part, Parts, Set};
use crate::error::format::quote;

/// A fault, after the number of its line.
pub(super) type Fault = (u64, String);

/// The commands that begin a block for a pattern, and those of all blocks whose pieces count from 0.
const PATTERNS: [&str; 5] = [
    "Solved",
    "StartState",
    "Scramble",
    "ScrambleState",
    "ScrambleAlg",
];
const FROM_ZERO: [&str; 3] = ["StartState", "ScrambleState", "MoveTransformation"];

/// Returns the number and the words of each line that is no comment.
fn lines(text: &str) -> impl Iterator<Item = (u64, Vec<&str>)> {
    let words = text
        .lines()
        .map(|line| line.split_whitespace().take_while(|x| !x.starts_with('#')));
    (1..)
        .zip(words.map(Vec::from_iter))
        .filter(|(_, words)| !words.is_empty())
}

/// Tells whether a text that begins so is a definition.
pub(super) fn is_definition(start: &str) -> bool {
    let is_number = |word: &str| word.parse::<u32>().is_ok();
    let mut lines = lines(start)
        .map(|(_, words)| words)
        .skip_while(|words| words[0] == "Name");
    let is_set =
        |words: Vec<&str>| matches!(words[..], ["Set", _, n, m] if is_number(n) && is_number(m));
    lines.next().is_some_and(is_set) && lines.any(|words| words == ["End"])
}

/// Tells whether a text begins with the block of a pattern.
pub(super) fn is_pattern(text: &str) -> bool {
    lines(text)
        .next()
        .is_some_and(|(_, words)| PATTERNS.contains(&words[0]) && words.len() <= 2)
}

fn number(line: u64, word: &str, least: u32) -> Result<u32, Fault> {
    let number = word.parse::<u32>().ok().and_then(|x| x.checked_sub(least));
    number.ok_or_else(|| {
        (
            line,
            format!(
                "expected a number from {least}, found {}",
                quote(word.as_bytes())
            ),
        )
    })
}

/// Reads the rest of the block that a `command` on some line has begun.
fn block<'a>(
    (start, command): (u64, &str),
    lines: &mut impl Iterator<Item = (u64, Vec<&'a str>)>,
) -> Result<Parts, Fault> {
    let (mut parts, first) = (Parts::new(), u32::from(!FROM_ZERO.contains(&command)));
    for (line, words) in lines {
        let is_row =
            words[0] == "?" || words[0].bytes().all(|x| x.is_ascii_digit()) || words.len() > 1;
        let part = parts
            .last_mut()
            .map(|(_, part)| part)
            .filter(|part| part.turns.is_empty());
        match (part, words[0]) {
            (_, "End") => return Ok(parts),
            (_, name) if !is_row => {
                if parts.insert(name.into(), Part::default()).is_some() {
                    return Err((
                        line,
                        format!("the set {} is given twice", quote(name.as_bytes())),
                    ));
                }
            }
            (None, word) => {
                return Err((
                    line,
                    format!(
                        "expected a set's name or `End`, found {}",
                        quote(word.as_bytes())
                    ),
                ));
            }
            (Some(part), _) if part.pieces.is_empty() => {
                part.pieces = words
                    .iter()
                    .map(|x| number(line, x, first))
                    .collect::<Result<_, _>>()?;
            }
            (Some(part), _) => {
                let is_free = |word: &str| word == "?" && !command.starts_with("Move");
                let turn = |&word: &&str| {
                    if is_free(word) {
                        Ok(0)
                    } else {
                        number(line, word, 0).map(i64::from)
                    }
                };
                part.periods = words.iter().map(|word| is_free(word).into()).collect();
                part.turns = words.iter().map(turn).collect::<Result<_, _>>()?;
                // Here a turn is listed at the place that the piece leaves, not at the one that it reaches.
                if command == "Move" && part.turns.len() == part.pieces.len() {
                    let turn = |&from: &u32| part.turns.get(from as usize).copied().unwrap_or(0);
                    part.turns = part.pieces.iter().map(turn).collect();
                }
            }
        }
    }
    Err((start, format!("this `{command}` has no `End`")))
}

pub(super) fn definition(text: &str) -> Result<Draft, Fault> {
    let (mut draft, lines) = (Draft::default(), &mut lines(text));
    while let Some((line, words)) = lines.next() {
        match words[..] {
            ["Name", ..] => {}
            ["Set", name, pieces, orientations] => draft.sets.push(Set {
                name: name.into(),
                pieces: number(line, pieces, 0)?,
                orientations: number(line, orientations, 0)?,
            }),
            [command @ ("Solved" | "StartState")] => draft.solved = block((line, command), lines)?,
            [command @ ("Move" | "MoveTransformation"), name] => {
                draft
                    .moves
                    .push((name.into(), block((line, command), lines)?));
            }
            ["MoveAlias" | "MoveSequence", name, ref moves @ ..] => {
                draft.derived.push((name.into(), moves.join(" ")));
            }
            _ => {
                let found = quote(words.join(" ").as_bytes());
                return Err((
                    line,
                    format!(
                        "{found} is not supported: a puzzle has sets, a solved pattern and moves, each of which is always allowed"
                    ),
                ));
            }
        }
    }
    Ok(draft)
}

/// What the block of a pattern holds.
pub(super) enum Scramble {
    Pieces(Parts),
    Moves(String),
}

/// Reads a text that is the block of one pattern.
pub(super) fn scramble(text: &str) -> Result<Scramble, Fault> {
    let lines = &mut lines(text);
    let (start, command) = lines
        .next()
        .map_or((1, ""), |(line, words)| (line, words[0]));
    let scramble = if command == "ScrambleAlg" {
        let moves = lines
            .map(|(_, words)| words)
            .take_while(|words| words[0] != "End");
        Scramble::Moves(Vec::from_iter(moves.flatten()).join(" "))
    } else {
        Scramble::Pieces(block((start, command), lines)?)
    };
    match lines.next() {
        Some((line, _)) => Err((line, "more follows the pattern's `End`".into())),
        None => Ok(scramble),
    }
}
