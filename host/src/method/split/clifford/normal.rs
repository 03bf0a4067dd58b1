//! The space as a module for a normal subgroup.

use crate::algebra::echelon::Echelon;
use crate::algebra::meataxe::{Factor, Series};
use crate::algebra::module::{Finding, Module, Witness};
use crate::algebra::normal::Conjugator;
use crate::algebra::space::{Space, Vector};
use crate::element::Element;
use crate::error::Error;
use crate::method::node::Task;

/// The normal closure of an element, with one irreducible submodule W.
pub(super) struct Normal<'a> {
    pub(super) task: &'a Task<'a>,
    pub(super) space: &'a Space,
    pub(super) seed: &'a Element,
    /// Random elements of the closure.
    pub(super) generators: Vec<Element>,
    /// Their action on W.
    pub(super) part: Factor,
    pub(super) witness: Witness,
    /// Bases of independent copies of W, in all of which the action is the same. They span all the copies.
    pub(super) copies: Vec<Vec<Vector>>,
    /// The degree of the field that commutes with the action on W.
    pub(super) degree: usize,
}

impl<'a> Normal<'a> {
    /// Returns the closure of `seed` under the group of `source`, unless it is scalar or the MeatAxe fails on it.
    pub(super) fn new(
        task: &'a Task<'a>,
        space: &'a Space,
        seed: &'a Element,
        source: &mut Conjugator<'_>,
    ) -> Result<Option<Self>, Error> {
        if space.scalar(seed).is_some() {
            return Ok(None);
        }
        let (generators, dice) = (source.closure(seed), &mut source.dice);
        let mut series = Series::of(space, &generators, 1, dice, task.watch)?;
        let Some((part, mut witness)) = series.bottom.take() else {
            return Ok(None);
        };
        let (own, whole) = (part.module(), Module::new(space, &generators));
        if witness.degree() > 1
            && own.homomorphisms(&witness, own, dice).len() == 1
            && let Finding::Irreducible(better) = own.examine(|f| f.len() == 2, dice, task.watch)?
        {
            witness = better;
        }
        let maps = own.homomorphisms(&witness, whole, dice);
        let (count, mut span) = (maps.len(), Echelon::new(space));
        let is_new = |basis: &Vec<Vector>| basis.iter().all(|vector| span.insert(vector.clone()));
        let copies = Vec::from_iter(maps.into_iter().filter(is_new));
        Ok(count.checked_div(copies.len()).map(|degree| Self {
            task,
            space,
            seed,
            generators,
            part,
            witness,
            copies,
            degree,
        }))
    }

    /// Tells whether the space is a sum of copies of W.
    pub(super) fn is_homogeneous(&self) -> bool {
        self.copies.len() * self.part.space.dimension == self.space.dimension
    }

    pub(super) fn is_absolutely_irreducible(&self) -> bool {
        self.part.space.dimension == self.space.dimension && self.degree == 1
    }
}
