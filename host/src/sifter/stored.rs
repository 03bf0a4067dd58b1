//! A chain's elements in one representation, on the heap.

use groupsift_core::{Error, Group, Outcome, Prepared, Program, ProgramView};
use rand_core::SeedableRng;

use super::options::DEFAULT_EPSILON;
use crate::ChainFile;
use crate::random::Dice;

/// A program with as many lines as can be numbered.
pub(crate) fn longest_program() -> Box<ProgramView> {
    Box::new(Program::<{ u16::MAX as usize }>::new(0))
}

/// What [`Prepared`] borrows.
#[derive(Clone, Debug)]
pub(crate) struct Stored<E> {
    pub(crate) file: ChainFile,
    elements: Vec<E>,
    fingerprints: Vec<u32>,
}

impl<E: Clone> Stored<E> {
    /// Checks the generators and evaluates the chain's elements in them.
    pub(crate) fn new<G: Group<Element = E>>(
        file: ChainFile,
        group: &G,
        generators: &[E],
    ) -> Result<Self, Error> {
        let chain = file.chain();
        // Most wrong generators fail here, before any memory is taken for the elements.
        if !chain
            .conditions()
            .take(3)
            .all(|c| c.holds(group, generators))
        {
            chain.check_generators(group, generators)?;
        }
        let mut scratch = vec![0; chain.scratch_len()];
        let mut elements = vec![group.identity(); chain.slots(&mut scratch)?];
        let mut fingerprints = vec![0; 8 * chain.stored_elements()];
        chain.prepare(
            group,
            generators,
            &mut elements,
            &mut fingerprints,
            &mut scratch,
        )?;
        elements.truncate(chain.stored_elements());
        Ok(Self {
            file,
            elements,
            fingerprints,
        })
    }

    /// Returns the same elements in another type, which must have the same fingerprints.
    pub(super) fn convert<T>(&self, convert: impl Fn(&E) -> Option<T>) -> Option<Stored<T>> {
        Some(Stored {
            file: self.file.clone(),
            elements: self.elements.iter().map(convert).collect::<Option<_>>()?,
            fingerprints: self.fingerprints.clone(),
        })
    }

    pub(crate) fn prepared(&self, epsilon: f64) -> Result<Prepared<'_, E>, Error> {
        Prepared::new(
            self.file.chain(),
            &self.elements,
            &self.fingerprints,
            epsilon,
        )
    }

    /// Returns the place of the first of `elements` that does not sift.
    pub(crate) fn first_outsider<G: Group<Element = E>>(
        &self,
        group: &G,
        elements: impl IntoIterator<Item = E>,
    ) -> Result<Option<usize>, Error> {
        let prepared = self.prepared(DEFAULT_EPSILON)?;
        let (mut program, mut scratch) = (longest_program(), vec![0; prepared.scratch_len()]);
        let mut dice = Dice::seed_from_u64(0);
        for (place, g) in elements.into_iter().enumerate() {
            if prepared.sift(group, &g, &mut dice, &mut program, &mut scratch)? != Outcome::Member {
                return Ok(Some(place));
            }
        }
        Ok(None)
    }
}
