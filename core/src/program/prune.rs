//! Dead-line removal, and its use to turn a sift's record into a program in the generators.

use super::{Instruction, Line, Listing, ProgramView};
use crate::Error;

impl ProgramView {
    /// Takes this program's inputs to be the values of `prefix`, and rewrites it in place as a
    /// program in the inputs of `prefix`, with only the lines of both that the output needs.
    ///
    /// The time goes with the lines kept, not with the length of `prefix`.
    pub(crate) fn link(&mut self, prefix: Listing<'_>, scratch: &mut [u16]) -> Result<(), Error> {
        let Some(output) = self.output else {
            self.reset(prefix.inputs);
            return Ok(());
        };
        let (inputs, own) = (usize::from(prefix.inputs), prefix.values());
        let values = own + self.len();
        let (name, rest) = scratch
            .split_at_mut_checked(values)
            .ok_or(Error::StorageFull)?;
        let live = rest
            .get_mut(..values.div_ceil(16))
            .ok_or(Error::StorageFull)?;

        // Walk down from the output. `name` serves as the stack of values still to visit.
        live.fill(0);
        mark(live, output);
        name[0] = output;
        let (mut pending, mut borrowed) = (1, 0);
        while pending > 0 {
            pending -= 1;
            let value = usize::from(name[pending]);
            let line: Line = match value.checked_sub(own) {
                Some(index) => self.lines[index],
                None if value < inputs => continue,
                None => {
                    borrowed += 1;
                    prefix.lines[value - inputs]
                }
            };
            for operand in Instruction::decode(line).operands() {
                // Writing first and counting after spares a branch that cannot be predicted.
                name[pending] = operand;
                pending += usize::from(mark(live, operand));
            }
        }

        // Close the gaps between this program's own lines, then make room in front of them.
        let mut value = own;
        let kept = (own..values).filter(|&x| is_live(live, x)).count();
        if borrowed + kept > self.lines.capacity() {
            return Err(Error::ProgramFull);
        }
        self.lines.retain(|_| {
            value += 1;
            is_live(live, value - 1)
        });
        self.lines
            .resize(borrowed + kept, [0; 4])
            .map_err(|_| Error::ProgramFull)?;
        self.lines.copy_within(..kept, borrowed);

        let mut index = 0;
        for (word, &bits) in live.iter().enumerate() {
            let mut bits = bits;
            while bits != 0 {
                let value = 16 * word + bits.trailing_zeros() as usize;
                bits &= bits - 1;
                let Some(line) = value.checked_sub(inputs) else {
                    name[value] = value as u16;
                    continue;
                };
                let line = *prefix.lines.get(line).unwrap_or(&self.lines[index]);
                let renamed = Instruction::decode(line).rename(|x| name[usize::from(x)]);
                self.lines[index] = renamed.encode();
                name[value] = (inputs + index) as u16;
                index += 1;
            }
        }
        self.inputs = prefix.inputs;
        self.output = Some(name[usize::from(output)]);
        Ok(())
    }
}

/// Marks `value` as live, and tells whether that is news.
#[inline]
fn mark(live: &mut [u16], value: u16) -> bool {
    let (word, bit) = (&mut live[usize::from(value / 16)], 1 << (value % 16));
    let news = *word & bit == 0;
    *word |= bit;
    news
}

#[inline]
fn is_live(live: &[u16], value: usize) -> bool {
    live[value / 16] >> (value % 16) & 1 == 1
}
