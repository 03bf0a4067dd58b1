//! The operations that a thread's [traces](super::trace) are made of, each with a count of its users.
//!
//! They lie in one list, because to allocate each by itself would cost more than a small product.

use std::cell::RefCell;
use std::mem::{ManuallyDrop, replace};

/// Where an operation lies in its thread's ledger.
pub(super) type Place = u32;

/// The place of no operation.
pub(super) const NOWHERE: Place = Place::MAX;

#[derive(Clone, Copy)]
pub(super) enum Operation {
    Generator(u32),
    Product(Place, Place),
    Inverse(Place),
}

pub(super) struct Entry {
    pub(super) operation: Operation,
    /// The traces and operations that refer to it. Once there are none, it links a list of places.
    users: u32,
    /// The latest writer that has given it a line, and that line's value.
    pub(super) written: (u64, u32),
}

pub(super) struct Ledger {
    pub(super) entries: Vec<Entry>,
    /// The first of the places that are free again.
    free: Place,
    in_use: usize,
}

thread_local! {
    /// It gives its memory back with its last operation, and so needs no destructor.
    static LEDGER: ManuallyDrop<RefCell<Ledger>> =
        const { ManuallyDrop::new(RefCell::new(Ledger::EMPTY)) };
}

/// Lends this thread's ledger to `work`, which must not touch a trace or the meter.
#[inline]
pub(super) fn with_ledger<T>(work: impl FnOnce(&mut Ledger) -> T) -> T {
    // Unlike `with`, this is always inlined.
    (LEDGER.try_with(|ledger| work(&mut ledger.borrow_mut()))).expect("it has no destructor")
}

impl Ledger {
    const EMPTY: Self = Self {
        entries: Vec::new(),
        free: NOWHERE,
        in_use: 0,
    };

    /// Returns the place of a new `operation`, which has one user.
    #[inline]
    pub(super) fn enter(&mut self, operation: Operation) -> Place {
        operation.operands().for_each(|x| self.share(x));
        let entry = Entry {
            operation,
            users: 1,
            written: (0, 0),
        };
        self.in_use += 1;
        if let Some(free) = self.entries.get_mut(self.free as usize) {
            return replace(&mut self.free, replace(free, entry).users);
        } else if self.entries.len() == self.entries.capacity() {
            self.grow();
        }
        self.entries.push(entry);
        self.entries.len() as Place - 1
    }

    #[cold]
    fn grow(&mut self) {
        assert!(self.entries.len() < 1 << 31, "no memory holds so many");
        self.entries.reserve(512);
    }

    #[inline]
    pub(super) fn share(&mut self, place: Place) {
        self.entries[place as usize].users += 1;
    }

    /// Takes a user from the operation at `place`, and frees all that then have none.
    #[inline]
    pub(super) fn release(&mut self, place: Place) {
        let users = &mut self.entries[place as usize].users;
        *users -= 1;
        if *users == 0 {
            self.free_from(place);
        }
    }

    /// A word may be far deeper than the stack, so this does not recurse.
    fn free_from(&mut self, mut place: Place) {
        self.entries[place as usize].users = NOWHERE;
        while let Some(entry) = self.entries.get_mut(place as usize) {
            let mut next = replace(&mut entry.users, replace(&mut self.free, place));
            for operand in entry.operation.operands() {
                let users = &mut self.entries[operand as usize].users;
                *users -= 1;
                if *users == 0 {
                    *users = replace(&mut next, operand);
                }
            }
            (place, self.in_use) = (next, self.in_use - 1);
        }
        if self.in_use == 0 {
            *self = Self::EMPTY;
        }
    }
}

impl Operation {
    #[inline]
    pub(super) fn operands(self) -> impl Iterator<Item = Place> {
        let (operands, count) = match self {
            Self::Generator(_) => ([0, 0], 0),
            Self::Inverse(x) => ([x, 0], 1),
            Self::Product(x, y) => ([x, y], 2),
        };
        operands.into_iter().take(count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::program::trace::Trace;

    #[test]
    fn a_ledger_keeps_just_what_is_in_use() {
        let sizes = || with_ledger(|ledger| (ledger.in_use, ledger.entries.len()));
        let letter = Trace::generator(0);
        let deep = || (0..500_000).fold(letter.clone(), |x, _| x.times(&x).inverse());
        let word = deep();
        assert_eq!(Trace::lines([&word]), 1_000_000);
        drop(word);
        assert_eq!(sizes(), (1, 1_000_001));
        drop(deep());
        assert_eq!(sizes(), (1, 1_000_001));
        drop(letter);
        assert_eq!(sizes(), (0, 0));
    }
}
