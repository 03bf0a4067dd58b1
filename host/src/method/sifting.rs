//! Core's sift as a solver, compiled for each way to hold elements.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use groupsift_core::element::BitMatrices16;
use groupsift_core::{Counting, Error as CoreError, GroupAction, Outcome};
use rand_core::SeedableRng;

use super::solver::{Found, Kind, Solver, Workspace};
use super::task::Task;
use crate::algebra::random::Dice;
use crate::chain::file::ChainFile;
use crate::chain::stored::{Parts, Stored, sift};
use crate::element::{Ambient, Element};
use crate::error::Error;
use crate::recognise::names::Identity;
use crate::recognise::standard::Standard;

/// A group in which the host's elements can be sifted.
trait Holder: GroupAction<Element: 'static> + Clone {
    fn view(g: &Element) -> Option<&Self::Element>;
}

impl Holder for Ambient {
    #[inline]
    fn view(g: &Element) -> Option<&Element> {
        Some(g)
    }
}

impl Holder for BitMatrices16 {
    #[inline]
    fn view(g: &Element) -> Option<&Self::Element> {
        g.as_small()
    }
}

#[derive(Debug)]
struct Sifting<G, E: Clone + 'static> {
    group: G,
    stored: Stored<E>,
    randomised: bool,
}

impl Task<'_> {
    /// Returns the sift with `stored`, in the element type that fits a register where one does.
    pub(super) fn sifting(
        &self,
        stored: Stored<Element>,
        standard: Option<Standard>,
        method: Kind,
    ) -> Result<Found, Error> {
        let randomised = !stored.prepared().chain().is_deterministic();
        let identity = Identity {
            order: stored.file().order(),
            name: stored
                .file()
                .known_group()
                .map(|group| group.name.to_owned()),
        };
        let solver: Box<dyn Solver> = match self.ambient.small() {
            Some(group) => {
                let Parts {
                    file,
                    elements,
                    index,
                } = stored.into_parts();
                let elements = elements
                    .iter()
                    .filter_map(Element::as_small)
                    .copied()
                    .collect();
                let stored = Stored::join(
                    Parts {
                        file,
                        elements,
                        index,
                    },
                    self.settings.epsilon,
                )?;
                Box::new(Sifting {
                    group,
                    stored,
                    randomised,
                })
            }
            None => Box::new(Sifting {
                group: self.ambient.clone(),
                stored,
                randomised,
            }),
        };
        Ok(Found {
            solver,
            standard,
            method,
            identity,
            proved: false,
            portable: None,
        })
    }
}

impl<G: Holder<Element = E>, E: Clone> Solver for Sifting<G, E>
where
    Self: Debug + Send + Sync + UnwindSafe + RefUnwindSafe,
{
    fn file(&self) -> &ChainFile {
        self.stored.file()
    }

    fn scratch_len(&self) -> usize {
        self.stored.prepared().scratch_len()
    }

    fn solve(&self, g: &Element, seed: u64, work: &mut Workspace) -> Result<Outcome, CoreError> {
        let Some(g) = G::view(g) else {
            return Ok(Outcome::NotMember);
        };
        let prepared = self.stored.prepared();
        let (program, scratch) = (&mut *work.program, &mut work.scratch[..]);
        let Some((multiplications, comparisons)) = &mut work.counts else {
            let seed = self.randomised.then_some(seed);
            return sift(prepared, &self.group, g, seed, (program, scratch));
        };
        let dice = &mut Dice::seed_from_u64(seed);
        let group = Counting::new(self.group.clone());
        let outcome = prepared.sift(&group, g, dice, program, scratch);
        *multiplications += group.multiplications();
        *comparisons += group.comparisons();
        outcome
    }
}
