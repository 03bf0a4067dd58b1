//! A chain's elements in one representation, on the heap.

use std::fmt;

use groupsift_core::{Chain, Error as CoreError, Group, Outcome, Prepared};
use rand_core::SeedableRng;
use yoke::{Yoke, Yokeable};

use super::file::ChainFile;
use crate::algebra::random::Dice;
use crate::algebra::table::longest_program;
use crate::error::Error;

/// The error bound unless another is set: so small that no member is undecided in practice.
pub(crate) const DEFAULT_EPSILON: f64 = 1e-9;

/// What [`Prepared`] borrows.
pub(crate) struct Parts<E> {
    pub(crate) file: ChainFile,
    pub(crate) elements: Vec<E>,
    pub(crate) index: Vec<u32>,
}

#[derive(Yokeable)]
struct View<'a, E: 'static>(Prepared<'a, E>);

/// A prepared chain that owns its parts.
pub(crate) struct Stored<E: 'static>(Yoke<View<'static, E>, Box<Parts<E>>>);

impl<E: Clone> Stored<E> {
    /// Checks the generators and evaluates the chain's elements in them.
    pub(crate) fn new<G: Group<Element = E>>(
        file: ChainFile,
        group: &G,
        generators: &[E],
        epsilon: f64,
    ) -> Result<Self, Error> {
        let chain = file.chain();
        let explain = |error| explain(error, &chain, generators.len());
        // Most wrong generators fail here, before any memory is taken for the elements.
        if !(chain.conditions().take(3)).all(|c| c.holds(group, generators)) {
            chain.check_generators(group, generators).map_err(explain)?;
        }
        let mut scratch = vec![0; chain.scratch_len()];
        let mut elements = vec![group.identity(); chain.slots(&mut scratch)?];
        let mut index = vec![0; chain.index_len()];
        (chain.prepare(group, generators, &mut elements, &mut index, &mut scratch))
            .map_err(explain)?;
        elements.truncate(chain.stored_elements());
        Self::join(
            Parts {
                file,
                elements,
                index,
            },
            epsilon,
        )
    }

    pub(crate) fn join(parts: Parts<E>, epsilon: f64) -> Result<Self, Error> {
        let joined = Yoke::try_attach_to_cart(Box::new(parts), |parts: &Parts<E>| {
            Prepared::new(parts.file.chain(), &parts.elements, &parts.index, epsilon).map(View)
        });
        Ok(Self(joined?))
    }

    pub(crate) fn into_parts(self) -> Parts<E> {
        *self.0.into_backing_cart()
    }

    pub(crate) fn file(&self) -> &ChainFile {
        &self.0.backing_cart().file
    }

    #[inline]
    pub(crate) fn prepared(&self) -> &Prepared<'_, E> {
        &self.0.get().0
    }

    /// Returns the place of the first of `elements` that does not sift.
    pub(crate) fn first_outsider<G: Group<Element = E>>(
        &self,
        group: &G,
        elements: impl IntoIterator<Item = E>,
    ) -> Result<Option<usize>, Error> {
        let Parts {
            file,
            elements: stored,
            index,
        } = &**self.0.backing_cart();
        let prepared = Prepared::new(file.chain(), stored, index, DEFAULT_EPSILON)?;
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

impl<E: Clone> fmt::Debug for Stored<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let chain = self.prepared().chain();
        write!(f, "{} {}", chain.group(), chain.name())
    }
}

/// Names the condition that `given` generators failed.
fn explain(error: CoreError, chain: &Chain<'_>, given: usize) -> Error {
    let failed = match error {
        CoreError::NotStandard(index) => chain.conditions().nth(usize::from(index)),
        _ => None,
    };
    match (error, failed) {
        (_, Some(condition)) => Error::Generators(format!("the condition `{condition}` fails")),
        (CoreError::GeneratorCount, _) => Error::Generators(format!(
            "{} generators are needed, not {given}",
            chain.generators()
        )),
        _ => error.into(),
    }
}
