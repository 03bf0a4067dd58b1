//! Dead-line removal, and its use to turn a sift's record into a program in the generators.
//!
//! For small matrices this takes as long as the sift's arithmetic, so its loops avoid branches
//! that depend on the data.

use super::ProgramView;
use super::line::{Listing, NONE, operands, rename};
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

    /// Takes this program's inputs to be the values of `prefix`, and rewrites it in place as a
    /// program in the inputs of `prefix`, with only the lines of both that the output needs.
    #[cfg_attr(roomy, inline(always))]
    pub(crate) fn link(&mut self, prefix: Listing<'_>, mut needs: impl Needs) -> Result<(), Error> {
        let Some(output) = self.output else {
            self.reset(prefix.inputs);
            return Ok(());
        };
        let (inputs, own) = (usize::from(prefix.inputs), prefix.values());
        needs.add(output)?;
        let mut kept = 0;
        for (index, &line) in self.lines.iter().enumerate().rev() {
            if needs.names()[own + index] != NONE {
                let [x, y] = operands(line);
                needs.add(x)?;
                needs.add(y)?;
                kept += 1;
            }
        }
        let borrowed = needs.close()?;
        if borrowed + kept > self.lines.capacity() {
            return Err(Error::ProgramFull);
        }

        // The own lines close up and move back, which makes room for those of the prefix.
        let mut next = 0;
        for (index, name) in needs.names()[own..].iter_mut().enumerate() {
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
        needs.for_each(|index, names| {
            lines[next] = rename(prefix.lines[index], names);
            names[inputs + index] = (inputs + next) as u16;
            next += 1;
        });
        let names = needs.names();
        for line in &mut lines[borrowed..] {
            *line = rename(*line, names);
        }
        self.inputs = prefix.inputs;
        self.output = Some(names[usize::from(output)]);
        Ok(())
    }
}
