//! Chains as data: the steps of a sift, with every element as a program in the generators.
//!
//! A chain is read in place from the bytes of a chain file, so a built-in one stays in flash.

mod check;
mod condition;
#[doc(hidden)]
pub mod layout;

use check::is_well_formed;
pub use condition::Condition;
use layout::{Body, Records, Search, Step, checksum};

use crate::error::Error;
use crate::group::Group;
use crate::program::{Value, scratch_len};

/// A descending chain of subsets of one group. Unless it is a
/// [stabiliser chain](Self::is_stabiliser_chain), it serves all the group's representations.
#[derive(Clone, Copy, Debug)]
pub struct Chain<'a> {
    body: Body<'a>,
}

impl<'a> Chain<'a> {
    /// Reads a chain file, checking its version, its checksum and every index in it.
    pub fn decode(bytes: &'a [u8]) -> Result<Self, Error> {
        let (body, sum) = Body::read(bytes)?;
        if sum == checksum(&bytes[..bytes.len() - sum.len()]) && is_well_formed(&body) {
            Ok(Self { body })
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

    /// Tells whether the subsets are stabilisers of points, vectors or subspaces. Such a chain
    /// serves one representation, through [`sift_stabilisers`](crate::Prepared::sift_stabilisers).
    #[inline]
    pub fn is_stabiliser_chain(&self) -> bool {
        !self.body.orbits.is_empty()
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
        scratch_len(self.body.table().lines.len())
    }

    /// Returns the length of the storage that [`prepare`](Self::prepare) needs: the stored
    /// elements, and a few more for intermediate values.
    pub fn slots(&self, scratch: &mut [u16]) -> Result<usize, Error> {
        self.body.table().slots(self.stored_values(), scratch)
    }

    pub(crate) fn stored_values(&self) -> impl ExactSizeIterator<Item = Value> + Clone {
        (0..self.stored_elements()).map(|index| self.body.value(index))
    }
}

/// The way between a chain and its records, for those who write or embed chains.
#[doc(hidden)]
impl<'a> Chain<'a> {
    /// Takes a body that has passed [`decode`](Self::decode) before, as in a build script.
    pub const fn from_body(body: Body<'a>) -> Self {
        Self { body }
    }

    pub fn body(&self) -> &Body<'a> {
        &self.body
    }

    /// Tells whether the first step reduces to the centraliser of an involution.
    pub fn is_reduction(&self) -> bool {
        (self.steps().next()).is_some_and(|step| matches!(step.search, Search::Restart(_)))
    }

    #[inline]
    pub fn steps(&self) -> impl Iterator<Item = Step> + use<'a> {
        self.body.steps()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Chain<'_> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "{=str} {=str}", self.group(), self.name());
    }
}
