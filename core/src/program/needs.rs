//! Which lines of a chain's table an answer needs: found by a search, in little memory, or looked
//! up in sets that were made once.

use core::hint::select_unpredictable;

use super::line::{Line, Listing, NONE, halves, join, operands};
use crate::error::Error;

/// Collects the values that a program uses: those of a prefix, and its own, which follow them.
pub(crate) trait Needs {
    /// Returns a value's word. An input has its number, and an own line `NONE` until it is added.
    fn name(&mut self, value: u16) -> &mut u16;

    /// Returns `line` with each operand's name in its place.
    fn rename(&self, line: Line) -> Line;

    fn add(&mut self, value: u16) -> Result<(), Error>;

    /// Adds all that the prefix's lines use in turn, and returns how many of them are needed.
    fn close(&mut self) -> Result<usize, Error>;

    /// Takes some lines from the start of the prefix that are all needed, and so keep their names.
    /// Returns how many.
    #[inline]
    fn take_run(&mut self, _inputs: u16) -> usize {
        0
    }

    /// Calls `visit` with the index of each other line that is needed, in order.
    fn for_each(&mut self, visit: impl FnMut(&mut Self, usize));
}

#[inline]
fn name_inputs(prefix: Listing<'_>, names: &mut [u16]) {
    (0..prefix.inputs)
        .zip(names)
        .for_each(|(input, name)| *name = input);
}

#[inline]
fn split(scratch: &mut [u16], at: usize) -> Result<(&mut [u16], &mut [u16]), Error> {
    scratch.split_at_mut_checked(at).ok_or(Error::StorageFull)
}

/// A search, breadth first.
pub(crate) struct Search<'a> {
    prefix: Listing<'a>,
    names: &'a mut [u16],
    bits: &'a mut [u16],
    queue: &'a mut [u16],
    count: usize,
}

impl<'a> Search<'a> {
    /// `scratch` takes a word for each value of `prefix` and each of the program's `lines`, a bit
    /// for each value of `prefix`, and a word for each line taken from it and one more.
    #[inline]
    pub(crate) fn new(
        prefix: Listing<'a>,
        lines: usize,
        scratch: &'a mut [u16],
    ) -> Result<Self, Error> {
        let (names, rest) = split(scratch, prefix.values() + lines)?;
        names.fill(NONE);
        name_inputs(prefix, names);
        let (bits, queue) = split(rest, prefix.values().div_ceil(16))?;
        Ok(Self {
            prefix,
            names,
            bits,
            queue,
            count: 0,
        })
    }

    /// Marks a value of the prefix, and queues it if it is a line and that is news.
    #[inline(always)]
    fn enqueue(&mut self, value: u16) -> Result<(), Error> {
        let name = &mut self.names[usize::from(value)];
        *self.queue.get_mut(self.count).ok_or(Error::StorageFull)? = value;
        self.count += usize::from(*name == NONE);
        *name = value;
        Ok(())
    }
}

impl Needs for Search<'_> {
    #[inline]
    fn name(&mut self, value: u16) -> &mut u16 {
        &mut self.names[usize::from(value)]
    }

    #[inline]
    fn rename(&self, line: Line) -> Line {
        let [x, y] = operands(line).map(|operand| self.names[usize::from(operand)]);
        join(x, select_unpredictable(halves(line)[1] == NONE, NONE, y))
    }

    #[inline]
    fn add(&mut self, value: u16) -> Result<(), Error> {
        if usize::from(value) < self.prefix.values() {
            return self.enqueue(value);
        }
        self.names[usize::from(value)] = value;
        Ok(())
    }

    #[inline]
    fn close(&mut self) -> Result<usize, Error> {
        let prefix = self.prefix;
        let index = |value: u16| usize::from(value - prefix.inputs);
        let highest = self.queue[..self.count].iter().max();
        let words = highest.map_or(0, |&value| index(value) / 16 + 1);
        let bits = &mut core::mem::take(&mut self.bits)[..words];
        bits.fill(0);
        let mut next = 0;
        while next < self.count {
            let index = index(self.queue[next]);
            bits[index / 16] |= 1 << (index % 16);
            let [x, y] = operands(prefix.lines[index]);
            self.enqueue(x)?;
            self.enqueue(y)?;
            next += 1;
        }
        self.bits = bits;
        Ok(self.count)
    }

    #[inline]
    fn for_each(&mut self, mut visit: impl FnMut(&mut Self, usize)) {
        let join = |word, &part| word << 16 | usize::from(part);
        let words = core::mem::take(&mut self.bits).chunks(usize::BITS as usize / 16);
        let words = words.map(|parts| parts.iter().rfold(0, join));
        for_each_bit(words, |index| visit(self, index));
    }
}

/// Calls `visit` with the index of each set bit, in ascending order.
#[inline]
fn for_each_bit(words: impl Iterator<Item = usize>, mut visit: impl FnMut(usize)) {
    for (place, mut word) in words.enumerate() {
        while word != 0 {
            visit(usize::BITS as usize * place + word.trailing_zeros() as usize);
            word &= word - 1;
        }
    }
}

/// A set of 256 lines, which a vector register holds.
type Block = [u32; 8];

/// For each value of a prefix, the set of the lines that it needs, in `BLOCKS` blocks.
#[cfg_attr(not(roomy), allow(dead_code))]
pub(crate) struct Lookup<'a, const BLOCKS: usize> {
    sets: &'a [[Block; BLOCKS]],
    names: &'a mut [[u16; 512]; BLOCKS],
    union: [Block; BLOCKS],
}

#[cfg_attr(not(roomy), allow(dead_code))]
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
            unite(&mut set, &other);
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
            union: [[0; 8]; BLOCKS],
        })
    }
}

#[inline]
fn unite(set: &mut [Block], other: &[Block]) {
    let pairs = set.as_flattened_mut().iter_mut().zip(other.as_flattened());
    pairs.for_each(|(word, more)| *word |= more);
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
        match self.sets.get(usize::from(value)) {
            Some(set) => unite(&mut self.union, set),
            None => *self.name(value) = value,
        }
        Ok(())
    }

    #[inline]
    fn close(&mut self) -> Result<usize, Error> {
        let pairs = self.union.as_flattened().as_chunks().0.iter();
        let count = |&[low, high]: &[u32; 2]| (u64::from(high) << 32 | u64::from(low)).count_ones();
        Ok(pairs.map(count).sum::<u32>() as usize)
    }

    #[inline]
    fn take_run(&mut self, inputs: u16) -> usize {
        let words = self.union.as_flattened_mut().iter_mut();
        let run = 32
            * words
                .take_while(|word| **word == u32::MAX)
                .map(|word| *word = 0)
                .count();
        let names = &mut self.names.as_flattened_mut()[usize::from(inputs)..][..run];
        for (index, name) in names.iter_mut().enumerate() {
            *name = inputs + index as u16;
        }
        run
    }

    #[inline]
    fn for_each(&mut self, mut visit: impl FnMut(&mut Self, usize)) {
        let join = |word: u64, &part| word << 32 | u64::from(part);
        let union = self.union;
        let words = union.as_flattened().chunks(usize::BITS as usize / 32);
        let words = words.map(|parts| parts.iter().rfold(0, join) as usize);
        for_each_bit(words, |index| visit(self, index));
    }
}
