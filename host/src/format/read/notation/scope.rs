//! The variables of a file, and the values that wait to be handed out.

use rustc_hash::FxHashMap;

use super::number::Number;
use super::value::{Item, Value};
use crate::error::format::{Cause, FormatError, Position};
use crate::format::bounds::MAX_VALUE_BYTES;

/// How many small values outlive the other variables of a long stream.
const KEPT: usize = 1000;

/// How many bytes of values are held back while streaming, in case a later statement or a final
/// scalar changes what they mean.
pub(super) const WINDOW: usize = 16 << 20;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::format::read) enum Purpose {
    /// Elements, each as soon as its meaning is settled.
    Stream,
    /// Elements, for a caller who keeps them all anyway, so that every name stays defined.
    Whole,
    Generators,
}

/// The names that are defined, and the memory that values take.
#[derive(Default)]
pub(super) struct Scope {
    pub(super) assignments: Vec<Assignment>,
    /// Assignments before this one owe nothing.
    settled: usize,
    /// The latest assignment to each name.
    names: FxHashMap<String, usize>,
    /// The assignments that the current statement has used.
    pub(super) uses: Vec<usize>,
    /// Bytes taken by earlier assignments, and by the current statement.
    pub(super) held: usize,
    pub(super) current: usize,
}

/// The value of a statement, with its name if it has one.
pub(super) struct Assignment {
    pub(super) item: Item,
    /// Whether its elements are still owed: no statement has used it and they were not released.
    pub(super) owed: bool,
    /// Whether it is an integer or a string that nothing has used. It may be a damaged element.
    pub(super) idle: bool,
    /// Where it went into a product, which may or may not be meant to take its place.
    pub(super) factor_at: Option<Position>,
    /// How good a claim it has to be the group of a file of generators.
    pub(super) claim: Claim,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Claim {
    None,
    /// It is a list of elements that have names of their own.
    Listed,
    /// It is a group that a session printed.
    Printed,
    /// It is a group that is written out, or was meant to be.
    Written,
    /// The file names it in a statement of its own.
    Chosen,
}

impl Scope {
    /// Returns the assignment that `name` stands for, or the part of it before a dot.
    pub(super) fn index(&self, name: &str) -> Option<usize> {
        let whole = self.names.get(name);
        whole
            .or_else(|| self.names.get(name.split_once('.')?.0))
            .copied()
    }

    pub(super) fn is_owed(&self, index: usize) -> bool {
        self.assignments.get(index).is_some_and(|x| x.owed)
    }

    pub(super) fn is_defined(&self, name: &str) -> bool {
        self.names.contains_key(name)
    }

    /// Returns the value of a variable, or the fault that kept it from having one.
    pub(super) fn get(&mut self, name: &str) -> Option<Result<&Value, FormatError>> {
        let index = *self.names.get(name)?;
        self.uses.push(index);
        self.assignments[index].idle = false;
        self.current += size_of::<usize>();
        Some(match &self.assignments[index].item.value {
            Value::Fault(error) => Err(error.clone()),
            value => Ok(value),
        })
    }

    #[inline]
    pub(super) fn charge(&mut self, bytes: usize) -> Result<(), Cause> {
        self.current += bytes;
        if self.is_full() {
            let what = "the number of bytes that the values take";
            return Err(Cause::limit(what, MAX_VALUE_BYTES));
        }
        Ok(())
    }

    #[inline]
    pub(super) fn is_full(&self) -> bool {
        self.held + self.current > MAX_VALUE_BYTES
    }

    pub(super) fn assign(&mut self, item: Item, owed: bool, claim: Claim) {
        self.held += item.bytes() + size_of::<Assignment>();
        if let Some(name) = &item.name
            && let Some(earlier) = self.names.insert(name.clone(), self.assignments.len())
        {
            // An element under a name that is used again still counts, but a group does not.
            let earlier = &mut self.assignments[earlier];
            earlier.owed &= std::mem::replace(&mut earlier.claim, Claim::None) == Claim::None;
        }
        let idle = matches!(
            item.value,
            Value::Number(Number::Integer(_)) | Value::Text(_)
        );
        self.assignments.push(Assignment {
            item,
            owed,
            idle,
            factor_at: None,
            claim,
        });
    }

    /// Gives `name` a value that is no element of the file.
    pub(super) fn define(&mut self, name: &str, position: Position, value: Value) {
        let mut item = Item::new(position, value);
        item.name = Some(name.into());
        self.assign(item, false, Claim::None);
    }

    /// Adds `item` to the value at `index`, which then stands for all their elements.
    pub(super) fn append(&mut self, index: usize, mut item: Item) {
        self.held += item.bytes();
        item.settle_cycle();
        let first = &mut self.assignments[index].item;
        if let Value::Group(items) = &mut first.value {
            return items.push(item);
        }
        let earlier = std::mem::replace(&mut first.value, Value::Space(None));
        first.value = Value::Group(vec![Item::new(first.position, earlier), item]);
    }

    /// Takes away a value that a program may have changed.
    pub(super) fn spoil(&mut self, index: usize, error: &FormatError) {
        self.assignments[index].item.value = Value::Fault(error.clone());
    }

    /// Marks what the current statement has used as no longer owed.
    pub(super) fn commit_uses(&mut self) {
        for index in self.uses.drain(..) {
            self.assignments[index].owed = false;
        }
    }

    /// Returns the values that are owed, which then no longer are.
    pub(super) fn take_owed(&mut self) -> Vec<Item> {
        let settled = std::mem::replace(&mut self.settled, self.assignments.len());
        let fresh = self.assignments[settled..].iter_mut();
        fresh
            .filter_map(|x| std::mem::take(&mut x.owed).then(|| x.item.clone()))
            .collect()
    }

    /// Forgets all but the first few numbers and fields, which cost little and are used to the end.
    pub(super) fn forget(&mut self) {
        let Self {
            assignments, names, ..
        } = std::mem::take(self);
        let is_kept = |(index, Assignment { item, .. }): &(usize, Assignment)| {
            matches!(
                item.value,
                Value::Number(_) | Value::Field(..) | Value::Space(_)
            ) && item.name.as_ref().and_then(|name| names.get(name)) == Some(index)
        };
        for (_, kept) in assignments
            .into_iter()
            .enumerate()
            .filter(is_kept)
            .take(KEPT)
        {
            self.assign(kept.item, false, Claim::None);
        }
    }
}
