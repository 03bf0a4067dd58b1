//! The variables of a GAP or Magma file.

use rustc_hash::FxHashMap;

use super::value::{Item, Value};
use crate::error::format::Cause;
use crate::format::bounds::MAX_VALUE_BYTES;

/// How many numbers and fields outlive the other variables of a long stream.
const KEPT: usize = 1000;

/// The names that are defined, and the memory that values take.
#[derive(Default)]
pub(super) struct Scope {
    assignments: Vec<Assignment>,
    /// Assignments before this one owe nothing.
    settled: usize,
    /// The latest assignment to each name.
    names: FxHashMap<String, usize>,
    /// The assignments that the current statement has used.
    uses: Vec<usize>,
    /// Bytes taken by earlier assignments, and by the current statement.
    pub(super) held: usize,
    pub(super) current: usize,
}

struct Assignment {
    item: Item,
    /// Whether its elements are still owed: no statement has used it and they were not released.
    owed: bool,
}

impl Scope {
    /// Returns the value of a variable, or for `F.1` and `G.2` that generator of one.
    pub(super) fn get(&mut self, name: &str) -> Option<Value> {
        let (index, generator) = match self.names.get(name) {
            Some(&index) => (index, None),
            None => {
                let (name, number) = name.rsplit_once('.')?;
                (
                    *self.names.get(name)?,
                    Some(number.parse::<usize>().ok()?.checked_sub(1)?),
                )
            }
        };
        self.uses.push(index);
        self.current += size_of::<usize>();
        let value = &self.assignments[index].item.value;
        generator.map_or_else(|| Some(value.clone()), |number| value.generator(number))
    }

    #[inline]
    pub(super) fn charge(&mut self, bytes: usize) -> Result<(), Cause> {
        self.current += bytes;
        if self.held + self.current > MAX_VALUE_BYTES {
            return Err(Cause::limit(
                "the number of bytes that the values take",
                MAX_VALUE_BYTES,
            ));
        }
        Ok(())
    }

    pub(super) fn assign(&mut self, name: String, item: Item, owed: bool) {
        self.held += item.value.bytes() + size_of::<Assignment>() + name.len();
        self.names.insert(name, self.assignments.len());
        self.assignments.push(Assignment { item, owed });
    }

    pub(super) fn commit_uses(&mut self) {
        for index in self.uses.drain(..) {
            self.assignments[index].owed = false;
        }
    }

    pub(super) fn discard_uses(&mut self) {
        self.uses.clear();
    }

    /// Returns the values that are owed, which then no longer are.
    pub(super) fn take_owed(&mut self) -> impl Iterator<Item = Item> {
        let settled = std::mem::replace(&mut self.settled, self.assignments.len());
        let owed = self.assignments[settled..]
            .iter()
            .filter(|assignment| assignment.owed);
        owed.map(|assignment| assignment.item.clone())
    }

    /// Forgets all but the first few numbers and fields, which cost little and are used to the end.
    pub(super) fn forget(&mut self) {
        let (assignments, names) = (
            std::mem::take(&mut self.assignments),
            std::mem::take(&mut self.names),
        );
        let is_small = |index: usize| {
            matches!(
                assignments[index].item.value,
                Value::Number(_) | Value::Field(_)
            )
        };
        let mut kept: Vec<_> = names
            .into_iter()
            .filter(|&(_, index)| is_small(index))
            .collect();
        kept.sort_unstable_by_key(|&(_, index)| index);
        (self.held, self.settled) = (0, 0);
        for (name, index) in kept.into_iter().take(KEPT) {
            self.assign(name, assignments[index].item.clone(), false);
        }
    }
}
