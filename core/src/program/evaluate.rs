//! Evaluates a program in as few slots as its order of lines allows.

use core::cell::Cell;
use core::mem::replace;

use super::line::{Instruction, Listing, NONE, Value, operands};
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
        let place = |value| Some(usize::from(*slot_of.get(self.line_of(value)?)?));
        let mut write = |slot: usize, line: Option<Instruction>, value: Value| {
            let read =
                |value| place(value).map_or(generators.get(usize::from(value)), |x| slots.get(x));
            *slots.get_mut(slot)? = match (line, value) {
                (Some(Instruction::Multiply(x, y)), _) => group.multiply(read(x)?, read(y)?),
                (Some(Instruction::Invert(x)), _) => group.invert(read(x)?),
                (None, Some(value)) if place(value) == Some(slot) => return Some(()),
                (None, Some(value)) => read(value)?.clone(),
                (None, None) => group.identity(),
            };
            Some(())
        };
        for (&line, &slot) in self
            .lines
            .iter()
            .zip(slot_of)
            .filter(|(_, slot)| **slot != NONE)
        {
            write(slot.into(), Some(Instruction::decode(line)), None).ok_or(Error::UnknownValue)?;
        }
        let mut outputs = outputs.enumerate();
        (outputs.try_for_each(|(slot, output)| write(slot, None, output)))
            .ok_or(Error::UnknownValue)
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
        let (last_use, slot_of) = scratch
            .split_at_mut_checked(count)
            .ok_or(Error::StorageFull)?;
        let last_use = Cell::from_mut(last_use).as_slice_of_cells();
        let use_of = |value| last_use.get(self.line_of(value)?);
        let lines = self.lines.iter().zip(last_use).enumerate();

        let mut slots = outputs.len();
        for (slot, output) in outputs.enumerate() {
            if let Some(line) = output.and_then(|value| self.line_of(value))
                && let (Some(last), Some(own)) = (last_use.get(line), slot_of.get_mut(line))
            {
                last.set(KEPT);
                *own = slot as u16;
            }
        }
        for (index, (&line, last)) in lines.clone().rev() {
            for operand in operands(line) {
                if let Some(other) =
                    use_of(operand).filter(|x| x.get() == NONE && last.get() != NONE)
                {
                    other.set(index as u16);
                }
            }
        }

        // Lines whose slots are free again form a list, linked through their `last_use`.
        let mut free = NONE;
        for (index, (&line, last)) in lines.filter(|(_, (_, last))| last.get() != NONE) {
            for operand in operands(line) {
                if let Some(other) = use_of(operand).filter(|x| x.get() == index as u16) {
                    other.set(replace(&mut free, operand - self.inputs));
                }
            }
            if last.get() == KEPT {
                continue;
            }
            let slot = match (
                slot_of.get(usize::from(free)),
                last_use.get(usize::from(free)),
            ) {
                (Some(&slot), Some(next)) => {
                    free = next.get();
                    slot
                }
                _ => {
                    slots += 1;
                    (slots - 1) as u16
                }
            };
            *slot_of.get_mut(index).ok_or(Error::StorageFull)? = slot;
        }
        if slots > usize::from(NONE) {
            return Err(Error::StorageFull);
        }
        Ok((slots, slot_of))
    }
}
