//! Which lines of a chain's table an answer needs: the question, and its answer by a search, in
//! little memory.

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
    /// The word of any value that only a damaged chain names.
    stray: u16,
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
            stray: NONE,
        })
    }

    /// Marks a value of the prefix, and queues it if it is a line and that is news.
    #[inline(always)]
    fn enqueue(&mut self, value: u16) -> Result<(), Error> {
        let name = (self.names.get_mut(usize::from(value))).ok_or(Error::UnknownValue)?;
        *self.queue.get_mut(self.count).ok_or(Error::StorageFull)? = value;
        self.count += usize::from(*name == NONE);
        *name = value;
        Ok(())
    }
}

impl Needs for Search<'_> {
    #[inline]
    fn name(&mut self, value: u16) -> &mut u16 {
        (self.names.get_mut(usize::from(value))).unwrap_or(&mut self.stray)
    }

    #[inline]
    fn rename(&self, line: Line) -> Line {
        // The mark of an inversion is no value, and so stays.
        let name = |x: u16| self.names.get(usize::from(x)).copied().unwrap_or(NONE);
        let [x, y] = halves(line);
        join(name(x), name(y))
    }

    #[inline]
    fn add(&mut self, value: u16) -> Result<(), Error> {
        if usize::from(value) < self.prefix.values() {
            return self.enqueue(value);
        }
        *self.name(value) = value;
        Ok(())
    }

    #[inline]
    fn close(&mut self) -> Result<usize, Error> {
        let (prefix, mut next) = (self.prefix, 0);
        self.bits.fill(0);
        while let Some(&value) = self.queue.get(next).filter(|_| next < self.count) {
            let index = usize::from(value.wrapping_sub(prefix.inputs));
            let (word, &line) = (self.bits.get_mut(index / 16).zip(prefix.lines.get(index)))
                .ok_or(Error::UnknownValue)?;
            *word |= 1 << (index % 16);
            let [x, y] = operands(line);
            self.enqueue(x)?;
            self.enqueue(y)?;
            next += 1;
        }
        Ok(self.count)
    }

    #[inline]
    fn for_each(&mut self, mut visit: impl FnMut(&mut Self, usize)) {
        let bits = core::mem::take(&mut self.bits);
        #[cfg(roomy)]
        let words = (bits.chunks(4)).map(|parts| {
            parts
                .iter()
                .rfold(0, |word, &part| word << 16 | Word::from(part))
        });
        #[cfg(not(roomy))]
        let words = bits.iter().copied();
        for_each_bit(words, |index| visit(self, index));
    }
}

/// The bits that are gone through at once.
#[cfg(roomy)]
pub(super) type Word = u64;
#[cfg(not(roomy))]
pub(super) type Word = u16;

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
