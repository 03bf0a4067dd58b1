//! Dead-line removal, and its use to turn a sift's record into a program in the generators.
//!
//! For small matrices this takes as long as the sift's arithmetic, so its loops avoid branches
//! that depend on the data.

use core::cell::Cell;
use core::mem::replace;

use super::ProgramView;
use super::line::{Listing, NONE, operands};
#[cfg(roomy)]
use super::lookup::Lookup;
use super::needs::{Needs, Search};
use crate::error::Error;

impl ProgramView {
    /// Removes the lines that the output does not need. See [`scratch_len`](super::scratch_len)
    /// for `scratch`.
    pub fn remove_dead_lines(&mut self, scratch: &mut [u16]) -> Result<(), Error> {
        let no_prefix = Listing {
            inputs: self.inputs,
            lines: &[],
        };
        self.link(no_prefix, Search::new(no_prefix, self.len(), scratch)?)
    }

    /// Takes this program's inputs to be all the values of `prefix`, and rewrites it in place as a
    /// program in the inputs of `prefix`, with only the lines of both that the output needs.
    ///
    /// `scratch` takes three words for each value of both.
    pub fn prepend(&mut self, prefix: &Self, scratch: &mut [u16]) -> Result<(), Error> {
        let prefix = prefix.listing();
        if prefix.values() != usize::from(self.inputs) {
            return Err(Error::GeneratorCount);
        }
        self.link(prefix, Search::new(prefix, self.len(), scratch)?)
    }

    /// [`prepend`](Self::prepend), but with every line of both, so that no value changes its number.
    #[inline]
    pub(crate) fn prepend_whole(&mut self, prefix: Listing<'_>) -> Result<(), Error> {
        let own = self.len();
        let len = own
            .checked_add(prefix.lines.len())
            .ok_or(Error::ProgramFull)?;
        self.lines
            .resize(len, [0; 4])
            .map_err(|_| Error::ProgramFull)?;
        let lines = self.lines.get_mut(..len).ok_or(Error::ProgramFull)?;
        lines.copy_within(..own, prefix.lines.len());
        lines[..prefix.lines.len()].copy_from_slice(prefix.lines);
        self.inputs = prefix.inputs;
        Ok(())
    }

    /// [`link`](Self::link) with the `sets` of a [`Lookup`], unless they cannot be used.
    #[cfg(roomy)]
    pub(crate) fn link_by<const BLOCKS: usize>(
        &mut self,
        prefix: Listing<'_>,
        sets: &[u32],
        scratch: &mut [u16],
    ) -> Option<Result<(), Error>> {
        Some(self.link(
            prefix,
            Lookup::<BLOCKS>::new(prefix, sets, self.len(), scratch)?,
        ))
    }

    /// [`prepend`](Self::prepend), with either way to find the lines.
    #[cfg_attr(roomy, inline(always))]
    pub(crate) fn link(&mut self, prefix: Listing<'_>, mut needs: impl Needs) -> Result<(), Error> {
        let Some(output) = self.output else {
            self.reset(prefix.inputs);
            return Ok(());
        };
        let (inputs, own) = (prefix.inputs, prefix.values() as u16);
        let (lines, mut kept) = (self.lines.as_mut_slice(), 0);
        needs.add(output)?;
        for (index, &line) in lines.iter().enumerate().rev() {
            if *needs.name(own + index as u16) != NONE {
                let [x, y] = operands(line);
                needs.add(x)?;
                needs.add(y)?;
                kept += 1;
            }
        }
        let borrowed = needs.close()?;

        // The own lines close up and move back, which makes room for those of the prefix.
        let (lines, mut next) = (Cell::from_mut(lines).as_slice_of_cells(), 0);
        for (index, line) in lines.iter().enumerate() {
            lines.get(next).unwrap_or(line).set(line.get());
            let name = inputs + (borrowed + next) as u16;
            next += usize::from(replace(needs.name(own + index as u16), name) != NONE);
        }
        (self.lines.resize(borrowed + kept, [0; 4])).map_err(|_| Error::ProgramFull)?;
        let lines = Cell::from_mut(self.lines.as_mut_slice()).as_slice_of_cells();
        let last = lines.get(borrowed..).unwrap_or_default();
        (last.iter().zip(lines).rev()).for_each(|(to, from)| to.set(from.get()));

        let mut next = needs.take_run(inputs);
        (lines.iter().zip(prefix.lines).take(next)).for_each(|(to, &from)| to.set(from));
        needs.for_each(|needs, index| {
            if let (Some(to), Some(&from)) = (lines.get(next), prefix.lines.get(index)) {
                to.set(needs.rename(from));
            }
            *needs.name(inputs + index as u16) = inputs + next as u16;
            next += 1;
        });
        last.iter()
            .for_each(|line| line.set(needs.rename(line.get())));
        (self.inputs, self.output) = (inputs, Some(*needs.name(output)));
        Ok(())
    }
}
