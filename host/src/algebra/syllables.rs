//! Words as lists of generators with exponents, and their way to and from programs.

use groupsift_core::program::{Instruction, Value};
use groupsift_core::{Error, Group, ProgramView};

use super::power::power;
use super::table::Table;

/// A generator, counted from 0, and its exponent.
pub(crate) type Syllable = (u16, i32);

/// Returns the sum of the exponents' absolute values.
pub(crate) fn letters(word: &[Syllable]) -> u64 {
    (word
        .iter()
        .map(|&(_, exponent)| u64::from(exponent.unsigned_abs())))
    .sum()
}

pub(crate) fn evaluate<G: Group>(
    group: &G,
    generators: &[G::Element],
    word: &[Syllable],
) -> G::Element {
    word.iter()
        .fold(group.identity(), |x, &(generator, exponent)| {
            let y = &generators[usize::from(generator)];
            match exponent {
                1 => group.multiply(&x, y),
                _ => group.multiply(&x, &power(group, y, exponent.into())),
            }
        })
}

/// Makes `program` that of `word`, in so many `inputs`. Each power is computed once.
pub(crate) fn to_program(
    word: &[Syllable],
    inputs: u16,
    program: &mut ProgramView,
) -> Result<(), Error> {
    let (mut table, mut product): (_, Value) = (Table::new(inputs), None);
    for &(generator, exponent) in word {
        let base = match exponent {
            ..0 => table.push(Instruction::Invert(generator))?,
            _ => generator,
        };
        let (exponent, mut factor) = (exponent.unsigned_abs(), None);
        for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
            factor = table.multiply(factor, factor)?;
            factor = table.multiply(factor, (exponent >> bit & 1 == 1).then_some(base))?;
        }
        product = table.multiply(product, factor)?;
    }
    program.reset(inputs);
    for &line in table.lines() {
        program.push(line)?;
    }
    program.set_output(product)
}

/// Multiplies `program` out into a freely reduced word, unless that takes over `most` letters.
pub(crate) fn from_program(program: &ProgramView, most: usize) -> Option<Vec<Syllable>> {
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
        .is_some_and(|output| lengths[usize::from(output)] > most)
    {
        return None;
    }

    let mut word: Vec<Syllable> = Vec::new();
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
    Some(word)
}
