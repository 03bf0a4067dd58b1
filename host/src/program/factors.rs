//! Programs that are one product of a table's values, as the answers of giants and stabiliser chains are.
//!
//! To find the lines that such a product needs would take longer than to find its factors, so each
//! factor's lines are listed once, as a set of bits.

use groupsift_core::Error;
use groupsift_core::chain::layout::encode;
use groupsift_core::program::Instruction;

use super::buffer::{Buffer, NAMES};
use super::lines::{Append, Program};

/// A table with more values has no sets, and a product of more factors may not fit core's form.
const MOST_VALUES: usize = NAMES - 1;
const MOST_FACTORS: usize = 60_000;

/// To join larger sets would take longer than to search the table.
const MOST_BITS: usize = 1 << 20;

/// Some values of a table, and the lines that each of them needs.
#[derive(Debug)]
pub(crate) struct Factors {
    pub(crate) table: Program,
    pub(crate) values: Vec<u32>,
    /// The table's lines in core's form, and a set of them for each factor.
    lines: Vec<[u8; 4]>,
    sets: Vec<u64>,
}

impl Factors {
    pub(crate) fn new(table: Program, values: Vec<u32>) -> Self {
        let (mut lines, mut sets) = (Vec::new(), Vec::new());
        if table.values() <= MOST_VALUES && values.len() * table.lines().len() <= MOST_BITS {
            lines.extend(table.lines().iter().map(|line| encode(line.narrow())));
            let (inputs, words) = (table.inputs() as usize, lines.len() / 64 + 1);
            let mut all = vec![0; words * table.values()];
            for (index, line) in table.lines().iter().enumerate() {
                let (earlier, own) = all.split_at_mut(words * (inputs + index));
                let [x, y] = (line.operands()).map(|value| &earlier[words * value as usize..]);
                for ((word, x), y) in own[..=index / 64].iter_mut().zip(x).zip(y) {
                    *word = x | y;
                }
                own[index / 64] |= 1 << (index % 64);
            }
            sets.reserve(words * values.len());
            for &value in &values {
                sets.extend_from_slice(&all[words * value as usize..][..words]);
            }
        }
        Self {
            table,
            values,
            lines,
            sets,
        }
    }

    /// Leaves in `buffer` the program for the product of the factors with these `numbers`, or for its inverse.
    pub(crate) fn write(
        &self,
        numbers: &[u32],
        is_inverse: bool,
        buffer: &mut Buffer,
    ) -> Result<(), Error> {
        let mut values = numbers.iter().map(|&number| self.values[number as usize]);
        if self.sets.is_empty() || !(1..=MOST_FACTORS).contains(&numbers.len()) {
            let program = buffer.begin(self.table.values());
            let product = program.product(values);
            let output = program.power(product, if is_inverse { -1 } else { 1 });
            program.set_output(output);
            buffer.link(&self.table, |value| value);
            return Ok(());
        }
        let (first, words) = (values.next().unwrap_or(0), self.lines.len() / 64 + 1);
        let needed = &mut [0; MOST_VALUES / 64 + 1][..words];
        for &number in numbers {
            let set = &self.sets[words * number as usize..][..words];
            needed
                .iter_mut()
                .zip(set)
                .for_each(|(word, more)| *word |= more);
        }
        let kept = needed
            .iter()
            .map(|word| word.count_ones() as usize)
            .sum::<usize>();
        let (inputs, (program, names)) = (self.table.inputs() as u16, buffer.begin_renaming());
        let lines = program.rewrite(inputs, kept + values.len() + usize::from(is_inverse))?;
        let (borrowed, own) = lines.split_at_mut(kept);
        self.copy(needed, borrowed, names);

        let name = |value: u32| names[value as usize % NAMES];
        let (mut output, mut next) = (name(first), inputs + kept as u16);
        for line in own {
            *line = encode(match values.next() {
                Some(factor) => Instruction::Multiply(output, name(factor)),
                None => Instruction::Invert(output),
            });
            (output, next) = (next, next + 1);
        }
        program.set_output(Some(output))
    }

    /// Copies the lines that are `needed`, and notes the `names` that their values have in the `copy`.
    fn copy(&self, needed: &[u64], copy: &mut [[u8; 4]], names: &mut [u16; NAMES]) {
        // The lines before the first gap keep their names, and so does the mark of an inversion.
        let whole = needed.iter().take_while(|&&word| word == u64::MAX).count();
        let (inputs, mut next) = (self.table.inputs() as usize, 64 * whole);
        copy[..next].copy_from_slice(&self.lines[..next]);
        (names[..inputs + next].iter_mut().zip(0..u16::MAX))
            .for_each(|(name, value)| *name = value);
        names[NAMES - 1] = u16::MAX;
        for (place, &(mut word)) in needed.iter().enumerate().skip(whole) {
            while word != 0 {
                let index = 64 * place + word.trailing_zeros() as usize;
                let line = u32::from_le_bytes(self.lines[index]) as usize;
                let [x, y] = [line, line >> 16].map(|value| u32::from(names[value % NAMES]));
                copy[next] = (x | y << 16).to_le_bytes();
                names[(inputs + index) % NAMES] = (inputs + next) as u16;
                (word, next) = (word & (word - 1), next + 1);
            }
        }
    }
}
