//! A chain's steps as the sift reads them.
//!
//! A chain holds its steps as bytes, which take no RAM but must be decoded in every sift. So any
//! number of the first steps may be decoded beforehand, and the sift decodes only the rest.
//!
//! That pays in two places. With M11's stabiliser chain, a sift that decodes every step takes 70%
//! more instructions on a 64-bit target, and 50% more in an emitted file on a Cortex-M0.

use crate::chain::layout::{Body, Orbit, Reader, Step, Test};

/// How many steps a 64-bit target decodes beforehand. Few chains have more.
#[cfg(roomy)]
const KEPT: usize = 32;

/// The `N` steps of a chain and their `ORBITS`, decoded. See
/// [`Prepared::with_steps`](crate::Prepared::with_steps).
#[derive(Clone, Copy, Debug)]
pub struct Steps<'a, const N: usize, const ORBITS: usize>(
    pub(super) [Step; N],
    /// The orbit of each step of a stabiliser chain, at the step's own index.
    pub(super) [Orbit<'a>; ORBITS],
);

impl<'a, const N: usize, const ORBITS: usize> Steps<'a, N, ORBITS> {
    /// Decodes [`Tables::steps`](crate::Tables::steps) and [`Tables::orbits`](crate::Tables::orbits),
    /// unless there are more or fewer of them.
    pub const fn decode(steps: &[u8], orbits: &'a [u8]) -> Option<Self> {
        let mut reader = Reader::new(steps);
        match Self::read(&mut reader, orbits) {
            Some((all, m, n)) if m == N && n == ORBITS && reader.is_finished() => Some(all),
            _ => None,
        }
    }

    /// Reads from one to `N` steps. Also returns how many it has read, and how many orbits.
    const fn read(reader: &mut Reader<'_>, orbits: &'a [u8]) -> Option<(Self, usize, usize)> {
        // The first step fills the places that no step reaches.
        let Some(padding) = Reader::new(reader.rest).step() else {
            return None;
        };
        let (mut all, mut i, mut trees) = (Self([padding; N], [Orbit::NONE; ORBITS]), 0, 0);
        while i < N
            && let Some(step) = reader.step()
        {
            if let Test::Fixes(offset) = step.test {
                match Reader::orbit_at(orbits, offset) {
                    Some(orbit) if i < ORBITS => (all.1[i], trees) = (orbit, trees + 1),
                    _ => return None,
                }
            }
            (all.0[i], i) = (step, i + 1);
        }
        Some((all, i, trees))
    }
}

/// All the steps of a chain: some that are decoded, and then the rest as bytes.
#[derive(Clone, Debug)]
pub(super) struct StepList<'a> {
    decoded: Decoded<'a>,
    pub(super) rest: &'a [u8],
}

/// Decoded steps and their orbits, borrowed or owned as in a `Cow`.
#[derive(Clone, Copy, Debug)]
#[allow(clippy::large_enum_variant)] // There is no heap to box them on.
enum Decoded<'a> {
    /// Those that the compiler has decoded, or none.
    Borrowed(&'a [Step], &'a [Orbit<'a>]),
    /// Those that were decoded when the chain was prepared, and their number.
    #[cfg(roomy)]
    Owned(Steps<'a, KEPT, KEPT>, usize),
}

impl<'a> StepList<'a> {
    /// Decodes the first steps of a chain if there is RAM to spare, and otherwise none.
    #[inline(always)]
    pub(super) fn new(body: &Body<'a>) -> Self {
        #[cfg(roomy)]
        if let mut reader = body.steps()
            && let Some((steps, len, _)) = Steps::read(&mut reader, body.orbits)
        {
            let decoded = Decoded::Owned(steps, len);
            let rest = reader.rest;
            return Self { decoded, rest };
        }
        Self::from_parts(&[], &[], body.steps)
    }

    /// Takes decoded `steps` with their `orbits`, and the bytes of the `rest`.
    #[inline(always)]
    pub(super) const fn from_parts(steps: &'a [Step], orbits: &'a [Orbit], rest: &'a [u8]) -> Self {
        let decoded = Decoded::Borrowed(steps, orbits);
        Self { decoded, rest }
    }

    /// Returns the decoded steps and their orbits, whoever owns them.
    #[inline(always)]
    fn decoded(&self) -> (&[Step], &[Orbit<'a>]) {
        match &self.decoded {
            Decoded::Borrowed(steps, orbits) => (steps, orbits),
            #[cfg(roomy)]
            Decoded::Owned(kept, len) => (&kept.0[..KEPT.min(*len)], &kept.1),
        }
    }

    /// Returns step `i`, or `None` after the last. If it is not decoded yet, it is the next that
    /// `reader` finds in the [`rest`](Self::rest), and is put in `buffer`.
    // An iterator would own all three, and hide from the compiler that a list is a constant.
    #[inline(always)]
    pub(super) fn get<'s>(
        &'s self,
        i: usize,
        reader: &mut Reader<'_>,
        buffer: &'s mut Option<Step>,
    ) -> Option<&'s Step> {
        match self.decoded().0.get(i) {
            None if !self.rest.is_empty() => {
                *buffer = reader.step();
                buffer.as_ref()
            }
            step => step,
        }
    }

    /// Returns the orbit of step `i`, which lies at `offset` among the chain's `orbits`.
    #[inline(always)]
    pub(super) fn orbit(&self, i: usize, orbits: &'a [u8], offset: u32) -> Option<Orbit<'a>> {
        match self.decoded().1.get(i) {
            None if !self.rest.is_empty() => Reader::orbit_at(orbits, offset),
            orbit => orbit.copied(),
        }
    }
}
