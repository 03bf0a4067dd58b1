//! A chain's elements in one representation, on the heap.

use std::fmt;

use groupsift_core::element::BitMatrix16;
use groupsift_core::{
    Chain, Error as CoreError, Group, GroupAction, Outcome, Prepared, ProgramView,
};
use rand_core::SeedableRng;
use yoke::{Yoke, Yokeable};

use super::file::ChainFile;
use crate::algebra::generators::Generated;
use crate::algebra::random::Dice;
use crate::element::{Ambient, Element};
use crate::error::{Error, Pass};
use crate::limits::Watch;
use crate::program::buffer::longest_program;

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
pub(crate) struct Stored<E: 'static> {
    view: Yoke<View<'static, E>, Box<Parts<E>>>,
    /// That of the prepared chain, which would otherwise be worked out for every sift.
    pub(crate) scratch_len: usize,
}

impl Stored<Element> {
    /// Checks the generators and evaluates the chain's elements in them.
    pub(crate) fn new(
        file: ChainFile,
        given @ Generated {
            ambient,
            generators,
        }: &Generated,
        epsilon: f64,
        watch: &Watch,
    ) -> Result<Self, Pass> {
        let (chain, group) = (file.chain(), ambient);
        let explain = |error| explain(error, &chain, generators.len());
        // Most wrong generators fail here, before any memory is taken for the elements.
        if !(chain.conditions().take(3)).all(|c| c.holds(group, generators)) {
            check_generators(&chain, given)?;
        }
        let mut scratch = vec![0; chain.scratch_len()];
        let (slots, identity) = (chain.slots(&mut scratch)?, group.identity());
        watch.afford(
            slots.saturating_mul(identity.bytes()),
            "the chain's elements",
        )?;
        watch.report(|| "preparing the chain".into())?;
        // Each slot is written before it is read, so it need not begin with a whole element.
        let mut elements = vec![Element::small(1, BitMatrix16::IDENTITY); slots];
        let mut index = vec![0; chain.index_len()];
        (chain.prepare(group, generators, &mut elements, &mut index, &mut scratch))
            .map_err(explain)?;
        watch.check()?;
        elements.truncate(chain.stored_elements());
        Ok(Self::join(
            Parts {
                file,
                elements,
                index,
            },
            epsilon,
        )?)
    }

    /// Returns the place of the first of `elements` that does not sift.
    pub(crate) fn first_outsider(
        &self,
        ambient: &Ambient,
        elements: impl IntoIterator<Item = Element>,
        watch: &Watch,
    ) -> Result<Option<usize>, Error> {
        let parts = self.view.backing_cart();
        let prepared = Prepared::new(
            parts.file.chain(),
            &parts.elements,
            &parts.index,
            DEFAULT_EPSILON,
        )?;
        let (mut program, mut scratch) = (longest_program(), vec![0; prepared.scratch_len()]);
        for (place, g) in elements.into_iter().enumerate() {
            watch.report(|| "checking the generators".into())?;
            if sift(
                &prepared,
                ambient,
                &g,
                Some(place as u64),
                (&mut program, &mut scratch),
            )? != Outcome::Member
            {
                return Ok(Some(place));
            }
        }
        Ok(None)
    }
}

/// Sifts with a chain of any kind. Only a randomised one needs a `seed`.
#[inline]
pub(crate) fn sift<G: GroupAction>(
    prepared: &Prepared<'_, G::Element>,
    group: &G,
    g: &G::Element,
    seed: Option<u64>,
    (program, scratch): (&mut ProgramView, &mut [u16]),
) -> Result<Outcome, CoreError> {
    match seed {
        _ if prepared.chain().is_stabiliser_chain() => {
            prepared.sift_stabilisers(group, g, program, scratch)
        }
        Some(seed) => prepared.sift(group, g, &mut Dice::seed_from_u64(seed), program, scratch),
        None => prepared.sift_deterministic(group, g, program, scratch),
    }
}

impl<E: Clone> Stored<E> {
    fn join(parts: Parts<E>, epsilon: f64) -> Result<Self, Error> {
        let view: Yoke<View<'static, E>, _> =
            Yoke::try_attach_to_cart(Box::new(parts), |parts: &Parts<E>| {
                Prepared::new(parts.file.chain(), &parts.elements, &parts.index, epsilon).map(View)
            })?;
        Ok(Self {
            scratch_len: view.get().0.scratch_len(),
            view,
        })
    }

    /// Returns the same chain with each element in another form.
    pub(crate) fn map<F: Clone>(
        self,
        convert: impl Fn(&E) -> Option<F>,
        epsilon: f64,
    ) -> Result<Stored<F>, Error> {
        let Parts {
            file,
            elements,
            index,
        } = self.into_parts();
        let elements = elements.iter().filter_map(convert).collect();
        Stored::join(
            Parts {
                file,
                elements,
                index,
            },
            epsilon,
        )
    }

    pub(crate) fn into_parts(self) -> Parts<E> {
        *self.view.into_backing_cart()
    }

    pub(crate) fn file(&self) -> &ChainFile {
        &self.view.backing_cart().file
    }

    #[inline]
    pub(crate) fn prepared(&self) -> &Prepared<'_, E> {
        &self.view.get().0
    }
}

impl<E: Clone> fmt::Debug for Stored<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let chain = self.prepared().chain();
        write!(f, "{} {}", chain.group(), chain.name())
    }
}

/// Checks the chain's conditions.
pub(crate) fn check_generators(
    chain: &Chain<'_>,
    Generated {
        ambient,
        generators,
    }: &Generated,
) -> Result<(), Pass> {
    (chain.check_generators(ambient, generators))
        .map_err(|error| explain(error, chain, generators.len()))
}

/// Names the condition that `given` generators failed.
fn explain(error: CoreError, chain: &Chain<'_>, given: usize) -> Pass {
    let failed = match error {
        CoreError::NotStandard(index) => chain.conditions().nth(usize::from(index)),
        _ => None,
    };
    match (error, failed) {
        (_, Some(condition)) => Pass::NotMine(format!("the condition `{condition}` fails")),
        (CoreError::GeneratorCount, _) => Pass::NotMine(format!(
            "{} generators are needed, not {given}",
            chain.generators()
        )),
        _ => error.into(),
    }
}
