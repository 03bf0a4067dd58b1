//! Dead-line removal, and its use to turn a sift's record into a program in the generators.
//!
//! For small matrices this takes as long as the sift's arithmetic, so its loops avoid branches
//! that depend on the data.

use super::line::{NONE, operands, rename};
use super::{Listing, ProgramView};
use crate::Error;

impl ProgramView {
    /// Takes this program's inputs to be the values of `prefix`, and rewrites it in place as a
    /// program in the inputs of `prefix`, with only the lines of both that the output needs.
    ///
    /// `scratch` takes a word for each value of both, a bit for each value of `prefix`, and a word
    /// for each line taken from `prefix` and one more.
    pub(crate) fn link(&mut self, prefix: Listing<'_>, scratch: &mut [u16]) -> Result<(), Error> {
        let Some(output) = self.output else {
            self.reset(prefix.inputs);
            return Ok(());
        };
        let (inputs, own) = (usize::from(prefix.inputs), prefix.values());
        let (names, rest) = split(scratch, own + self.len())?;
        let (bits, queue) = split(rest, own.div_ceil(16))?;

        // A value's name is `NONE` while it seems dead. Inputs keep their numbers.
        names.fill(NONE);
        (0..)
            .zip(&mut names[..inputs])
            .for_each(|(input, name)| *name = input);
        let mut needed = Needed {
            names,
            queue,
            count: 0,
        };
        needed.add_own(output, own)?;
        let mut kept = 0;
        for (index, &line) in self.lines.iter().enumerate().rev() {
            if needed.names[own + index] != NONE {
                let [x, y] = operands(line);
                needed.add_own(x, own)?;
                needed.add_own(y, own)?;
                kept += 1;
            }
        }
        let bits = needed.close(prefix, bits)?;
        let (names, borrowed) = (needed.names, needed.count);
        if borrowed + kept > self.lines.capacity() {
            return Err(Error::ProgramFull);
        }

        // The own lines close up and move back, which makes room for those of the prefix.
        let mut next = 0;
        for (index, name) in names[own..].iter_mut().enumerate() {
            self.lines[next] = self.lines[index];
            (*name, next) = (
                (inputs + borrowed + next) as u16,
                next + usize::from(*name != NONE),
            );
        }
        (self.lines.resize(borrowed + kept, [0; 4])).map_err(|_| Error::ProgramFull)?;
        let lines = self.lines.as_mut_slice();
        lines.copy_within(..kept, borrowed);

        let mut next = 0;
        for_each_bit(bits, |index| {
            lines[next] = rename(prefix.lines[index], names);
            names[inputs + index] = (inputs + next) as u16;
            next += 1;
        });
        for line in &mut lines[borrowed..] {
            *line = rename(*line, names);
        }
        self.inputs = prefix.inputs;
        self.output = Some(names[usize::from(output)]);
        Ok(())
    }
}

#[inline]
fn split(scratch: &mut [u16], at: usize) -> Result<(&mut [u16], &mut [u16]), Error> {
    scratch.split_at_mut_checked(at).ok_or(Error::StorageFull)
}

/// The values that the output needs, with those of the prefix in a queue.
struct Needed<'a> {
    names: &'a mut [u16],
    queue: &'a mut [u16],
    count: usize,
}

impl Needed<'_> {
    /// Marks a value of the prefix, and queues it if it is a line and that is news.
    #[inline(always)]
    fn add(&mut self, value: u16) -> Result<(), Error> {
        let name = &mut self.names[usize::from(value)];
        *self.queue.get_mut(self.count).ok_or(Error::StorageFull)? = value;
        self.count += usize::from(*name == NONE);
        *name = value;
        Ok(())
    }

    /// Marks any value. Those from `own` on are not the prefix's, and are not queued.
    #[inline]
    fn add_own(&mut self, value: u16, own: usize) -> Result<(), Error> {
        if usize::from(value) < own {
            return self.add(value);
        }
        self.names[usize::from(value)] = value;
        Ok(())
    }

    /// Adds the operands of the queued lines, and theirs. Returns the lines as a bit set.
    #[inline]
    fn close<'b>(&mut self, prefix: Listing<'_>, bits: &'b mut [u16]) -> Result<&'b [u16], Error> {
        let index = |value: u16| usize::from(value - prefix.inputs);
        let highest = self.queue[..self.count].iter().max();
        let bits = &mut bits[..highest.map_or(0, |&value| index(value) / 16 + 1)];
        bits.fill(0);
        let mut next = 0;
        while next < self.count {
            let index = index(self.queue[next]);
            bits[index / 16] |= 1 << (index % 16);
            let [x, y] = operands(prefix.lines[index]);
            self.add(x)?;
            self.add(y)?;
            next += 1;
        }
        Ok(bits)
    }
}

/// Calls `visit` with the index of each set bit, in ascending order, a machine word at a time.
#[inline]
fn for_each_bit(bits: &[u16], mut visit: impl FnMut(usize)) {
    const WIDTH: usize = usize::BITS as usize;
    for (place, parts) in bits.chunks(WIDTH / 16).enumerate() {
        let mut word = parts
            .iter()
            .rfold(0, |word, &part| word << 16 | usize::from(part));
        while word != 0 {
            visit(WIDTH * place + word.trailing_zeros() as usize);
            word &= word - 1;
        }
    }
}
