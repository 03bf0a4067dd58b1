//! Evaluates a program in as few slots as its order of lines allows.

use super::line::{Instruction, Listing, NONE, Value};
use crate::error::Error;
use crate::group::Group;

/// As a last use: the value is an output, and keeps its slot.
const KEPT: u16 = NONE - 1;

impl Listing<'_> {
    /// Returns the number of slots that `evaluate` needs for these outputs.
    pub(crate) fn slots(
        &self,
        outputs: impl ExactSizeIterator<Item = Value>,
        scratch: &mut [u16],
    ) -> Result<usize, Error> {
        Ok(self.assign_slots(outputs, scratch)?.0)
    }

    /// Leaves output `i` in `slots[i]`, and uses the later slots for intermediate values.
    pub(crate) fn evaluate<G: Group>(
        &self,
        group: &G,
        generators: &[G::Element],
        outputs: impl ExactSizeIterator<Item = Value> + Clone,
        slots: &mut [G::Element],
        scratch: &mut [u16],
    ) -> Result<(), Error> {
        if generators.len() != usize::from(self.inputs) {
            return Err(Error::GeneratorCount);
        }
        let (needed, slot_of) = self.assign_slots(outputs.clone(), scratch)?;
        if slots.len() < needed {
            return Err(Error::StorageFull);
        }
        for (&line, &slot) in self.lines.iter().zip(slot_of) {
            if slot == NONE {
                continue;
            }
            let read = |value| match self.line_of(value) {
                Some(line) => &slots[usize::from(slot_of[line])],
                None => &generators[usize::from(value)],
            };
            slots[usize::from(slot)] = match Instruction::decode(line) {
                Instruction::Multiply(x, y) => group.multiply(read(x), read(y)),
                Instruction::Invert(x) => group.invert(read(x)),
            };
        }
        for (index, output) in outputs.enumerate() {
            slots[index] = match output.map(|value| (value, self.line_of(value))) {
                None => group.identity(),
                Some((input, None)) => generators[usize::from(input)].clone(),
                Some((_, Some(line))) if usize::from(slot_of[line]) == index => continue,
                Some((_, Some(line))) => slots[usize::from(slot_of[line])].clone(),
            };
        }
        Ok(())
    }

    /// Returns the number of slots and each line's slot, which is `NONE` for a dead line.
    fn assign_slots<'s>(
        &self,
        outputs: impl ExactSizeIterator<Item = Value>,
        scratch: &'s mut [u16],
    ) -> Result<(usize, &'s [u16]), Error> {
        let count = self.lines.len();
        let scratch = scratch.get_mut(..2 * count).ok_or(Error::StorageFull)?;
        scratch.fill(NONE);
        let (last_use, slot_of) = scratch.split_at_mut(count);
        let operand_lines = |line: usize| {
            let operands = Instruction::decode(self.lines[line]).operands();
            operands.into_iter().filter_map(|x| self.line_of(x))
        };

        let mut slots = outputs.len();
        for (slot, output) in outputs.enumerate() {
            if let Some(line) = output.and_then(|value| self.line_of(value)) {
                (last_use[line], slot_of[line]) = (KEPT, slot as u16);
            }
        }
        for line in (0..count).rev() {
            for operand in operand_lines(line) {
                if last_use[line] != NONE && last_use[operand] == NONE {
                    last_use[operand] = line as u16;
                }
            }
        }

        // Lines whose slots are free again form a list, linked through their `last_use`.
        let mut free = NONE;
        for line in 0..count {
            if last_use[line] == NONE {
                continue;
            }
            for operand in operand_lines(line) {
                if last_use[operand] == line as u16 {
                    (last_use[operand], free) = (free, operand as u16);
                }
            }
            if last_use[line] == KEPT {
                continue;
            }
            if free == NONE {
                slot_of[line] = slots as u16;
                slots += 1;
            } else {
                slot_of[line] = slot_of[usize::from(free)];
                free = last_use[usize::from(free)];
            }
        }
        if slots > usize::from(NONE) {
            return Err(Error::StorageFull);
        }
        Ok((slots, slot_of))
    }
}
