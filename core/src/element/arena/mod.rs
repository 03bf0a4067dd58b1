//! Elements whose size is known only at run time, without a heap.
//!
//! An element is a [`Handle`] to a stored element or to a slot of the caller's memory. A slot counts
//! its handles, and is free again when the last is dropped.

mod arithmetic;

use core::cell::{Cell, RefCell};

pub use arithmetic::{Arithmetic, Degree};

use crate::action::{BasePoint, GroupAction};
use crate::chain::Chain;
use crate::error::Error;
use crate::group::Group;

/// The most slots that a sift needs.
pub const MAX_SLOTS: usize = 28;

/// Returns the most elements that a sift with `chain` holds at a time, the given one included.
pub fn slots(chain: &Chain<'_>) -> usize {
    match (chain.is_stabiliser_chain(), chain.is_deterministic()) {
        (true, _) => 3,
        (false, true) => 9,
        (false, false) if chain.is_reduction() => 16,
        (false, false) => MAX_SLOTS,
    }
}

/// An element of an [`Arena`]. The C library reads a list of them from flash.
#[derive(Debug)]
#[repr(C)]
pub struct Handle<'a> {
    place: usize,
    /// The slot's count, or `None` for a stored element.
    users: Option<&'a Cell<u8>>,
}

impl Handle<'_> {
    /// Returns the stored element with this index.
    pub const fn stored(place: usize) -> Self {
        Self { place, users: None }
    }
}

impl Clone for Handle<'_> {
    fn clone(&self) -> Self {
        self.users.inspect(|users| users.set(users.get() + 1));
        Self { ..*self }
    }
}

impl Drop for Handle<'_> {
    fn drop(&mut self) {
        self.users.inspect(|users| users.set(users.get() - 1));
    }
}

/// The group of the elements that one [`Arithmetic`] serves.
pub struct Arena<'a, A: Arithmetic> {
    arithmetic: &'a A,
    stored: &'a [A::Word],
    /// The arithmetic's scratch, and then the slots.
    memory: RefCell<&'a mut [A::Word]>,
    users: &'a [Cell<u8>; MAX_SLOTS],
    has_failed: Cell<bool>,
}

/// The elements that an operation may read: all but the one that it writes.
struct Operands<'m, W> {
    stored: &'m [W],
    before: &'m [W],
    after: &'m [W],
    words: usize,
}

impl<'m, W> Operands<'m, W> {
    fn get(&self, x: &Handle<'_>) -> Option<&'m [W]> {
        let start = x.place.wrapping_mul(self.words);
        let rest = match x.users {
            None => self.stored.get(start..),
            Some(_) if start < self.before.len() => self.before.get(start..),
            Some(_) => self
                .after
                .get(start.wrapping_sub(self.before.len() + self.words)..),
        };
        rest?.get(..self.words)
    }
}

impl<'a, A: Arithmetic> Arena<'a, A> {
    /// `memory` takes [`Arithmetic::memory`] words, and `users` starts as zeros.
    pub fn new(
        arithmetic: &'a A,
        stored: &'a [A::Word],
        memory: &'a mut [A::Word],
        users: &'a [Cell<u8>; MAX_SLOTS],
    ) -> Self {
        Self {
            arithmetic,
            stored,
            memory: RefCell::new(memory),
            users,
            has_failed: Cell::new(false),
        }
    }

    /// Takes in an element in the form that [`Arithmetic::load`] reads, unless it is malformed.
    pub fn load(&self, given: &[A::Word]) -> Option<Handle<'a>> {
        self.try_make(&mut |_, x, _| self.arithmetic.load(given, x))
    }

    /// Fails if the memory was too small for some result, which makes all later ones meaningless.
    pub fn check(&self) -> Result<(), Error> {
        match self.has_failed.get() {
            true => Err(Error::StorageFull),
            false => Ok(()),
        }
    }

    /// Lets `write` fill a free slot. It is also given the scratch.
    fn try_make(
        &self,
        write: &mut impl FnMut(&Operands<'_, A::Word>, &mut [A::Word], &mut [A::Word]) -> Option<()>,
    ) -> Option<Handle<'a>> {
        let (place, users) = self.users.iter().enumerate().find(|(_, x)| x.get() == 0)?;
        let (mut memory, words) = (self.memory.try_borrow_mut().ok()?, self.arithmetic.words());
        let (scratch, slots) = memory.split_at_mut_checked(self.arithmetic.memory(0))?;
        let (before, rest) = slots.split_at_mut_checked(place * words)?;
        let (slot, after) = rest.split_at_mut_checked(words)?;
        write(
            &Operands {
                stored: self.stored,
                before,
                after,
                words,
            },
            slot,
            scratch,
        )?;
        users.set(1);
        let users = Some(users);
        Some(Handle { place, users })
    }

    fn make(
        &self,
        mut write: impl FnMut(&Operands<'_, A::Word>, &mut [A::Word], &mut [A::Word]) -> Option<()>,
    ) -> Handle<'a> {
        self.try_make(&mut write).unwrap_or_else(|| {
            self.has_failed.set(true);
            Handle::stored(0)
        })
    }

    fn read<T>(
        &self,
        look: impl FnOnce(&Operands<'_, A::Word>, &mut [A::Word]) -> Option<T>,
    ) -> Option<T> {
        let (mut memory, words) = (self.memory.try_borrow_mut().ok()?, self.arithmetic.words());
        let (scratch, before) = memory.split_at_mut_checked(self.arithmetic.memory(0))?;
        look(
            &Operands {
                stored: self.stored,
                before,
                after: &[],
                words,
            },
            scratch,
        )
    }
}

impl<'a, A: Arithmetic> Group for Arena<'a, A> {
    type Element = Handle<'a>;

    fn identity(&self) -> Handle<'a> {
        self.make(|_, x, _| self.arithmetic.identity(x))
    }

    fn multiply(&self, x: &Handle<'a>, y: &Handle<'a>) -> Handle<'a> {
        self.make(|all, product, _| self.arithmetic.multiply(all.get(x)?, all.get(y)?, product))
    }

    fn invert(&self, x: &Handle<'a>) -> Handle<'a> {
        self.make(|all, inverse, scratch| self.arithmetic.invert(all.get(x)?, inverse, scratch))
    }

    fn equal(&self, x: &Handle<'a>, y: &Handle<'a>) -> bool {
        self.read(|all, _| Some(all.get(x)? == all.get(y)?)) == Some(true)
    }

    fn fingerprint(&self, factors: &[&Handle<'a>]) -> Option<u32> {
        self.read(|all, scratch| {
            self.arithmetic
                .fingerprint(factors.iter().map(|x| all.get(x)), scratch)
        })
    }
}

impl<'a, A: Arithmetic> GroupAction for Arena<'a, A> {
    fn locate(&self, point: &BasePoint<'_>, x: &Handle<'a>) -> Option<u64> {
        self.read(|all, scratch| self.arithmetic.locate(point, all.get(x)?, scratch))
    }
}
