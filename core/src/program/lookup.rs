//! Which lines of a chain's table an answer needs, looked up in sets that were made once.

use super::line::{Line, Listing, NONE, halves, join, operands};
use super::needs::{Needs, for_each_bit, name_inputs};
use crate::error::Error;

/// A set of 256 lines, which a vector register holds.
type Block = [u32; 8];

/// For each value of a prefix, the set of the lines that it needs, in `BLOCKS` blocks.
pub(crate) struct Lookup<'a, const BLOCKS: usize> {
    sets: &'a [[Block; BLOCKS]],
    names: &'a mut [[u16; 512]; BLOCKS],
    union: [[u64; 4]; BLOCKS],
}

impl<'a, const BLOCKS: usize> Lookup<'a, BLOCKS> {
    /// The words of scratch. A power of two needs no bounds check, and the last word names the
    /// mark of an inversion.
    pub(crate) const NAMES: usize = 512 * BLOCKS;

    /// Writes the sets, each after those of its operands.
    pub(crate) fn tabulate(prefix: Listing<'_>, sets: &mut [u32]) {
        sets.fill(0);
        let sets: &mut [[Block; BLOCKS]] = sets.as_chunks_mut().0.as_chunks_mut().0;
        for (index, &line) in prefix.lines.iter().enumerate() {
            let [mut set, other] = operands(line).map(|x| sets[usize::from(x)]);
            let pairs = set.as_flattened_mut().iter_mut().zip(other.as_flattened());
            pairs.for_each(|(word, more)| *word |= more);
            set[index / 256][index / 32 % 8] |= 1 << (index % 32);
            sets[usize::from(prefix.inputs) + index] = set;
        }
    }

    /// Returns `None` if `scratch` is too short, or the program has too many `lines`.
    #[inline]
    pub(crate) fn new(
        prefix: Listing<'_>,
        sets: &'a [u32],
        lines: usize,
        scratch: &'a mut [u16],
    ) -> Option<Self> {
        let names: &mut [_; BLOCKS] = scratch.as_chunks_mut().0.first_chunk_mut()?;
        let (mark, values) = names.as_flattened_mut().split_last_mut()?;
        values
            .get_mut(prefix.values()..prefix.values() + lines)?
            .fill(NONE);
        name_inputs(prefix, values);
        *mark = NONE;
        Some(Self {
            sets: sets.as_chunks().0.as_chunks().0,
            names,
            union: [[0; 4]; BLOCKS],
        })
    }
}

impl<const BLOCKS: usize> Needs for Lookup<'_, BLOCKS> {
    #[inline]
    fn name(&mut self, value: u16) -> &mut u16 {
        &mut self.names.as_flattened_mut()[usize::from(value) % Self::NAMES]
    }

    #[inline]
    fn rename(&self, line: Line) -> Line {
        let [x, y] = halves(line).map(|x| self.names.as_flattened()[usize::from(x) % Self::NAMES]);
        join(x, y)
    }

    #[inline]
    fn add(&mut self, value: u16) -> Result<(), Error> {
        let Some(set) = self.sets.get(usize::from(value)) else {
            *self.name(value) = value;
            return Ok(());
        };
        let words = self.union.as_flattened_mut().iter_mut();
        for (word, &[low, high]) in words.zip(set.as_flattened().as_chunks().0) {
            *word |= u64::from(high) << 32 | u64::from(low);
        }
        Ok(())
    }

    #[inline]
    fn close(&mut self) -> Result<usize, Error> {
        let words = self.union.as_flattened().iter();
        Ok(words.map(|word| word.count_ones() as usize).sum())
    }

    #[inline]
    fn take_run(&mut self, inputs: u16) -> usize {
        if BLOCKS == 1 {
            return 0;
        }
        let words = self.union.as_flattened_mut().iter_mut();
        let full = words.take_while(|word| **word == u64::MAX);
        let run = 64 * full.map(|word| *word = 0).count();
        let names = &mut self.names.as_flattened_mut()[usize::from(inputs)..][..run];
        for (index, name) in names.iter_mut().enumerate() {
            *name = inputs + index as u16;
        }
        run
    }

    #[inline]
    fn for_each(&mut self, mut visit: impl FnMut(&mut Self, usize)) {
        let union = self.union;
        let words = union.as_flattened().iter().copied();
        for_each_bit(words, |index| visit(self, index));
    }
}
