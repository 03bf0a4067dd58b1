//! A matrix group as permutations of a few vectors, in which phases span several orbits.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};

use crate::algebra::echelon::Echelon;
use crate::algebra::orbit::Orbit;
use crate::algebra::space::{Space, Vector};
use crate::element::Element;
use crate::limits::Watch;
use crate::stabilisers::{BasicOrbit, Point};

/// The most vectors, and the most that are tried as their roots.
const MOST_VECTORS: usize = 1200;
const MOST_ROOTS: usize = 64;

/// Orbits that span the space, so that the action on them is faithful.
#[derive(Debug, Deserialize, Serialize)]
pub(super) struct Action {
    vectors: IndexSet<Vector, FxBuildHasher>,
}

impl Action {
    /// Tries the centres of reflections and transvections, the base of `chain`, and the basis.
    pub(super) fn find(
        space: &Space,
        generators: &[Element],
        chain: &[BasicOrbit],
        watch: &Watch,
    ) -> Option<Self> {
        let change = |x| {
            space
                .changes(x)
                .into_iter()
                .find(|row| *row != space.zero())
        };
        let base = chain.iter().filter_map(|orbit| match &orbit.base {
            Point::Rows { rows, width, .. } => {
                Some(space.vector(space.entries(&rows[..usize::from(*width)])))
            }
            Point::Number(_) => None,
        });
        let centres = generators.iter().filter_map(change).take(8);
        let roots = centres.chain(base.take(8)).chain(space.units());
        let orbit = |root: Vector| {
            let mut orbit = Orbit::new(generators, [root]);
            orbit.close(|vector, x| space.apply(vector, x), MOST_VECTORS, watch)?;
            Some(orbit.points)
        };
        let mut orbits: Vec<_> = roots.take(MOST_ROOTS).filter_map(orbit).collect();
        orbits.sort_by_key(IndexSet::len);
        let (mut span, mut vectors) = (Echelon::new(space), IndexSet::default());
        for orbit in orbits {
            let rank = span.rows.len();
            orbit
                .iter()
                .for_each(|vector| _ = span.insert(vector.clone()));
            if span.rows.len() > rank {
                vectors.extend(orbit);
            }
        }
        let is_faithful = span.rows.len() == space.dimension;
        (is_faithful && vectors.len() <= MOST_VECTORS).then_some(Self { vectors })
    }

    /// Returns the vector with this `number`.
    pub(super) fn base_point(&self, space: &Space, number: u32) -> Option<Point> {
        Point::new(
            space,
            false,
            std::slice::from_ref(self.vectors.get_index(number as usize)?),
            &[],
        )
    }

    /// Returns the permutation by which the member `x` acts.
    pub(super) fn permutation(&self, space: &Space, x: &Element) -> Option<Element> {
        let image =
            |vector: &Vector| Some(self.vectors.get_index_of(&space.apply(vector, x))? as u32);
        Element::permutation(self.vectors.iter().map(image).collect::<Option<_>>()?).ok()
    }
}
