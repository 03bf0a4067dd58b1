//! A program multiplied out into a freely reduced word, which GAP and Magma both read.

use groupsift_core::ProgramView;
use groupsift_core::program::Instruction;
use thiserror::Error;

use crate::format::bounds::MAX_WORD_LETTERS;

/// A program's word would have more than [`MAX_WORD_LETTERS`] letters.
#[derive(Clone, Copy, Debug, Error, PartialEq, Eq)]
#[error(
    "the word is too long, with more than {MAX_WORD_LETTERS} letters: \
     ask for a straight-line program instead (--format atlas, gap or magma)"
)]
#[non_exhaustive]
pub struct WordTooLong;

pub(super) fn write_word(out: &mut Vec<u8>, program: &ProgramView) -> Result<(), WordTooLong> {
    let name = |generator: u16| match program.inputs() {
        ..=26 => char::from(b'a' + generator as u8).to_string(),
        _ => format!("g{}", u32::from(generator) + 1),
    };
    let syllables = syllables(program)?;
    let factors = syllables
        .iter()
        .map(|&(generator, exponent)| match exponent {
            1 => name(generator),
            _ => format!("{}^{exponent}", name(generator)),
        });
    let word = if syllables.is_empty() {
        name(0) + "^0"
    } else {
        factors.collect::<Vec<_>>().join("*")
    };
    out.extend(word.bytes().chain(*b"\n"));
    Ok(())
}

/// Returns the reduced word as generators with their exponents.
fn syllables(program: &ProgramView) -> Result<Vec<(u16, i32)>, WordTooLong> {
    let inputs = usize::from(program.inputs());
    let lines: Vec<_> = program.lines().collect();
    let mut lengths = vec![1_usize; inputs];
    for line in &lines {
        lengths.push(match *line {
            Instruction::Multiply(x, y) => {
                lengths[usize::from(x)].saturating_add(lengths[usize::from(y)])
            }
            Instruction::Invert(x) => lengths[usize::from(x)],
        });
    }
    if program
        .output()
        .is_some_and(|output| lengths[usize::from(output)] > MAX_WORD_LETTERS)
    {
        return Err(WordTooLong);
    }

    let mut word: Vec<(u16, i32)> = Vec::new();
    // Values still to be written, each with exponent 1 or −1. The next is on top.
    let mut pending = Vec::from_iter(program.output().map(|output| (output, 1)));
    while let Some((value, sign)) = pending.pop() {
        match usize::from(value)
            .checked_sub(inputs)
            .map(|line| lines[line])
        {
            Some(Instruction::Invert(x)) => pending.push((x, -sign)),
            Some(Instruction::Multiply(x, y)) if sign > 0 => pending.extend([(y, 1), (x, 1)]),
            Some(Instruction::Multiply(x, y)) => pending.extend([(x, -1), (y, -1)]),
            None => {
                let earlier = word.pop_if(|last| last.0 == value).map_or(0, |last| last.1);
                word.extend((earlier + sign != 0).then_some((value, earlier + sign)));
            }
        }
    }
    Ok(word)
}
