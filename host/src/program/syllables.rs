//! Words as lists of generators with exponents, and their way to and from programs.

use groupsift_core::Error;

use super::lines::{Append, Line, Program};
use super::writer::Writer;

/// A generator, counted from 0, and its exponent.
pub(crate) type Syllable = (u16, i32);

/// Returns the sum of the exponents' absolute values.
pub(crate) fn letters(word: &[Syllable]) -> u64 {
    (word
        .iter()
        .map(|&(_, exponent)| u64::from(exponent.unsigned_abs())))
    .sum()
}

impl Program {
    /// Returns the program of a word in so many `inputs`. Each syllable is a generator, counted from
    /// 0, and its exponent. Each power is computed once.
    ///
    /// # Errors
    /// A generator is none of the inputs.
    pub fn from_word(inputs: u32, word: &[(u16, i32)]) -> Result<Self, Error> {
        if word
            .iter()
            .any(|&(generator, _)| u32::from(generator) >= inputs)
        {
            return Err(Error::UnknownValue);
        }
        let (mut writer, mut product) = (Writer::new(inputs as usize), None);
        for &(generator, exponent) in word {
            let factor = writer.power(Some(generator.into()), exponent.into());
            product = writer.multiply(product, factor);
        }
        let mut program = writer.finish();
        program.set_output(product);
        Ok(program)
    }
}

/// Multiplies `program` out into a freely reduced word, unless that takes over `most` letters.
pub(crate) fn from_program(program: &Program, most: usize) -> Option<Vec<Syllable>> {
    let mut lengths = vec![1_usize; program.inputs() as usize];
    for line in program.lines() {
        lengths.push(match *line {
            Line::Multiply(x, y) => lengths[x as usize].saturating_add(lengths[y as usize]),
            Line::Invert(x) => lengths[x as usize],
        });
    }
    if program
        .output()
        .is_some_and(|output| lengths[output as usize] > most)
    {
        return None;
    }

    let mut word: Vec<Syllable> = Vec::new();
    // Values still to be written, each with exponent 1 or −1. The next is on top.
    let mut pending = Vec::from_iter(program.output().map(|output| (output, 1)));
    while let Some((value, sign)) = pending.pop() {
        match program.line(value) {
            Some(Line::Invert(x)) => pending.push((x, -sign)),
            Some(Line::Multiply(x, y)) if sign > 0 => pending.extend([(y, 1), (x, 1)]),
            Some(Line::Multiply(x, y)) => pending.extend([(x, -1), (y, -1)]),
            None => {
                let value = value as u16;
                let earlier = word.pop_if(|last| last.0 == value).map_or(0, |last| last.1);
                word.extend((earlier + sign != 0).then_some((value, earlier + sign)));
            }
        }
    }
    Some(word)
}
