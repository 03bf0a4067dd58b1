//! Dead-line removal, and its use to turn a sift's record into a program in the generators.
//!
//! For small matrices this takes as long as the sift's arithmetic, so its loops avoid branches
//! that depend on the data.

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
        let mut next = 0;
        for index in 0..lines.len() {
            lines[next] = lines[index];
            let name = inputs + (borrowed + next) as u16;
            next += usize::from(replace(needs.name(own + index as u16), name) != NONE);
        }
        (self.lines.resize(borrowed + kept, [0; 4])).map_err(|_| Error::ProgramFull)?;
        self.lines.copy_within(..kept, borrowed);

        let (first, last) = self.lines.split_at_mut(borrowed);
        let mut next = needs.take_run(inputs);
        first[..next].copy_from_slice(&prefix.lines[..next]);
        needs.for_each(|needs, index| {
            first[next] = needs.rename(prefix.lines[index]);
            *needs.name(inputs + index as u16) = inputs + next as u16;
            next += 1;
        });
        last.iter_mut().for_each(|line| *line = needs.rename(*line));
        (self.inputs, self.output) = (inputs, Some(*needs.name(output)));
        Ok(())
    }
}
