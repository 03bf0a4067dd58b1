//! Which lines of a chain's table an answer needs: the question, and its answer by a search, in
//! little memory.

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
pub(super) fn name_inputs(prefix: Listing<'_>, names: &mut [u16]) {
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
        let join = |word, &part| word << 16 | Word::from(part);
        let words = core::mem::take(&mut self.bits).chunks(Word::BITS as usize / 16);
        let words = words.map(|parts| parts.iter().rfold(0, join));
        for_each_bit(words, |index| visit(self, index));
    }
}

/// The bits that are gone through at once.
#[cfg(roomy)]
pub(super) type Word = u64;
#[cfg(not(roomy))]
pub(super) type Word = u32;

/// Calls `visit` with the index of each set bit, in ascending order.
#[inline]
pub(super) fn for_each_bit(words: impl Iterator<Item = Word>, mut visit: impl FnMut(usize)) {
    for (place, mut word) in words.enumerate() {
        while word != 0 {
            visit(Word::BITS as usize * place + word.trailing_zeros() as usize);
            word &= word - 1;
        }
    }
}
