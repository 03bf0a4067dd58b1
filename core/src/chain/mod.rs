//! Chains as data: the steps of a sift, with every element as a program in the generators.
//!
//! A chain is read in place from the bytes of a chain file, so a built-in one stays in flash.

mod check;
mod condition;
#[doc(hidden)]
pub mod layout;

use core::marker::PhantomData;

pub use condition::Condition;
use layout::{Body, IDENTITY, MAGIC, Step, VERSION, checksum};
use serde::Deserialize;

use crate::program::{Instruction, Listing, Value, scratch_len};
use crate::sift::index;
use crate::{Error, Group};

/// A descending chain of subsets of one group, which serves all its representations.
#[derive(Clone, Copy, Debug)]
pub struct Chain<'a> {
    body: Body<'a>,
}

impl<'a> Chain<'a> {
    /// Reads a chain file, checking its version, its checksum and every index in it.
    pub fn decode(bytes: &'a [u8]) -> Result<Self, Error> {
        let rest = bytes.strip_prefix(&MAGIC).ok_or(Error::NotAChain)?;
        let (&version, rest) = rest.split_first().ok_or(Error::DamagedChain)?;
        if version != VERSION {
            return Err(Error::ChainVersion(version));
        }
        let (body, sum) = postcard::take_from_bytes(rest).map_err(|_| Error::DamagedChain)?;
        let chain = Self { body };
        if sum == checksum(&bytes[..bytes.len() - sum.len()]) && chain.is_well_formed() {
            Ok(chain)
        } else {
            Err(Error::DamagedChain)
        }
    }

    /// Returns the name of the group, such as `M11`.
    pub fn group(&self) -> &'a str {
        self.body.group
    }

    /// Returns the name of the chain, such as `paper-1`.
    pub fn name(&self) -> &'a str {
        self.body.name
    }

    /// Returns the number of generators.
    pub fn generators(&self) -> u16 {
        self.body.generators
    }

    /// Returns the number of elements that a prepared chain holds.
    #[inline]
    pub fn stored_elements(&self) -> usize {
        usize::from(self.body.stored)
    }

    /// Tells whether the chain uses no random numbers, and so is never undecided.
    pub fn is_deterministic(&self) -> bool {
        !self.steps().any(|step| step.is_randomised())
    }

    /// Returns the conditions that the generators must satisfy.
    pub fn conditions(&self) -> impl Iterator<Item = Condition<'a>> + use<'a> {
        Records::new(self.body.conditions)
    }

    /// Checks the number of the generators and each of the [`conditions`](Self::conditions).
    pub fn check_generators<G: Group>(
        &self,
        group: &G,
        generators: &[G::Element],
    ) -> Result<(), Error> {
        if generators.len() != usize::from(self.body.generators) {
            return Err(Error::GeneratorCount);
        }
        match self.conditions().position(|c| !c.holds(group, generators)) {
            Some(index) => Err(Error::NotStandard(index as u16)),
            None => Ok(()),
        }
    }

    /// Returns the length of the scratch slice for [`slots`](Self::slots) and
    /// [`prepare`](Self::prepare).
    pub fn scratch_len(&self) -> usize {
        scratch_len(self.table().lines.len())
    }

    /// Returns the length of the storage that [`prepare`](Self::prepare) needs: the stored
    /// elements, and a few more for intermediate values.
    pub fn slots(&self, scratch: &mut [u16]) -> Result<usize, Error> {
        self.table().slots(self.stored_values(), scratch)
    }

    /// Checks `generators`, then computes the chain's elements in their representation.
    ///
    /// [`Prepared::new`](crate::Prepared::new) takes the first
    /// [`stored_elements`](Self::stored_elements) places of `storage`, and all of `fingerprints`,
    /// which becomes a hash table. That may be empty, at some cost in speed. For the built-in
    /// chains a word for each stored element is enough, and several are quicker. Generators that
    /// fail leave both untouched.
    pub fn prepare<G: Group>(
        &self,
        group: &G,
        generators: &[G::Element],
        storage: &mut [G::Element],
        fingerprints: &mut [u32],
        scratch: &mut [u16],
    ) -> Result<(), Error> {
        self.check_generators(group, generators)?;
        self.table()
            .evaluate(group, generators, self.stored_values(), storage, scratch)?;
        index::build(self, group, storage, fingerprints)
    }

    /// For firmware whose build script has decoded the chain, which saves the decoder's flash.
    #[doc(hidden)]
    pub const fn from_decoded(body: Body<'a>) -> Self {
        Self { body }
    }

    #[doc(hidden)]
    pub fn body(&self) -> &Body<'a> {
        &self.body
    }

    #[doc(hidden)]
    #[inline]
    pub fn steps(&self) -> impl Iterator<Item = Step> + use<'a> {
        Records::new(self.body.steps)
    }

    #[doc(hidden)]
    pub fn table_lines(&self) -> impl Iterator<Item = Instruction> + use<'a> {
        self.table().lines.iter().copied().map(Instruction::decode)
    }

    /// Returns the value in the table of the element with this index.
    #[doc(hidden)]
    #[inline]
    pub fn value(&self, index: usize) -> Value {
        let &bytes = self.body.elements.as_chunks().0.get(index)?;
        Some(u16::from_le_bytes(bytes)).filter(|&value| value != IDENTITY)
    }

    #[inline]
    pub(crate) fn table(&self) -> Listing<'a> {
        Listing {
            inputs: self.body.generators,
            lines: self.body.table.as_chunks().0,
        }
    }

    fn stored_values(&self) -> impl ExactSizeIterator<Item = Value> + Clone {
        (0..self.stored_elements()).map(|index| self.value(index))
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Chain<'_> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "{=str} {=str}", self.group(), self.name());
    }
}

/// Postcard records, one after another, decoded as they are needed so that they take no RAM.
#[derive(Clone, Debug)]
pub(crate) struct Records<'a, T> {
    rest: &'a [u8],
    record: PhantomData<T>,
}

impl<'a, T> Records<'a, T> {
    pub(crate) fn new(rest: &'a [u8]) -> Self {
        let record = PhantomData;
        Self { rest, record }
    }
}

impl<'a, T: Deserialize<'a>> Iterator for Records<'a, T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        if self.rest.is_empty() {
            return None;
        }
        let (record, rest) = postcard::take_from_bytes(self.rest).ok()?;
        self.rest = rest;
        Some(record)
    }
}
