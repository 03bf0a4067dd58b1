//! The MeatAxe: finds invariant subspaces of a matrix group, and its action on the factors between
//! them.

use std::ops::Range;

use groupsift_core::Group;

use super::echelon::Echelon;
use super::module::{Finding, Module, Witness};
use super::polynomial::Polynomials;
use super::random::{Dice, choose, scalar};
use super::space::{Basis, Space, Vector};
use super::spectrum::Krylov;
use crate::element::{Element, Scalar};
use crate::error::Error;
use crate::limits::Watch;

/// How many elements of the group algebra are tried before the search for a submodule gives up.
const ATTEMPTS: usize = 3;

/// The tries at a complement of a submodule.
const COMPLEMENTS: usize = 3;

/// The entries of a matrix in the basis of a [`Series`], row by row.
pub(crate) type Entries = Vec<Scalar>;

/// A chain of submodules 0 < V₁ < … < V, as a basis that begins with a basis of each of them.
/// In that basis the group's matrices are block lower triangular.
pub(crate) struct Series {
    pub(crate) space: Space,
    pub(crate) basis: Vec<Vector>,
    /// The submodules' dimensions, ascending from 0 to that of the space.
    dimensions: Vec<usize>,
    /// The least submodule, if [`of`](Self::of) has shown it to be irreducible.
    pub(crate) bottom: Option<(Factor, Witness)>,
}

/// A quotient of two neighbours in a [`Series`], with the action of some elements on it.
pub(crate) struct Factor {
    pub(crate) space: Space,
    /// The dimension of the submodule that is divided out.
    pub(crate) start: usize,
    /// The elements' diagonal blocks.
    pub(crate) blocks: Vec<Element>,
}

impl Factor {
    pub(crate) fn module(&self) -> Module<'_> {
        Module::new(&self.space, &self.blocks)
    }
}

impl Series {
    /// Returns a series whose lowest factors are irreducible, up to this `count`, but for those on
    /// which Norton's test finds nothing.
    pub(crate) fn of(
        space: &Space,
        generators: &[Element],
        count: usize,
        dice: &mut Dice,
        watch: &Watch,
    ) -> Result<Self, Error> {
        let (mut series, mut done) = (Self::new(space.clone()), 0);
        let mut pending = vec![Factor {
            space: space.clone(),
            start: 0,
            blocks: generators.to_vec(),
        }];
        while done < count
            && let Some(factor) = pending.pop()
        {
            watch.report(|| {
                format!(
                    "looking for a submodule in dimension {}",
                    factor.space.dimension
                )
            })?;
            match factor.module().examine(|_| true, dice, watch)? {
                Finding::Submodule(rows, theta, f) => {
                    // Where the submodule has a complement, that is the better rest of the basis.
                    let (own, part) = (&factor.space, Echelon::of(&factor.space, rows));
                    let complements = (0..COMPLEMENTS).filter(|_| count > 1);
                    let mut complements =
                        complements.map(|_| factor.module().annihilated(&theta, &f, dice));
                    let mut fits = |(nullity, rest): (usize, Vec<Vector>)| {
                        let rank = Echelon::of(own, [&part.rows[..], &rest].concat())
                            .rows
                            .len();
                        match rank == own.dimension && rank == part.rows.len() + rest.len() {
                            true => Some(Some(rest)),
                            // With one factor of its kind, another form would do no better.
                            false => (nullity < f.len()).then_some(None),
                        }
                    };
                    let rest = complements.find_map(&mut fits).flatten();
                    // The two smaller factors are cut from this one, which saves going back to the whole.
                    let mut local = Self::new(own.clone());
                    local.insert(own, 0, &part, rest.as_deref());
                    series.insert(own, factor.start, &part, rest.as_deref());
                    let matrices = local.express(&Vec::from_iter(&factor.blocks));
                    let halves = local
                        .factors()
                        .filter_map(|places| local.factor(places, &matrices));
                    for half in Vec::from_iter(halves).into_iter().rev() {
                        let start = factor.start + half.start;
                        pending.push(Factor { start, ..half });
                    }
                }
                Finding::Irreducible(witness) if done == 0 => {
                    (series.bottom, done) = (Some((factor, witness)), 1);
                }
                _ => done += 1,
            }
        }
        Ok(series)
    }

    /// Returns the series 0 < V.
    pub(crate) fn new(space: Space) -> Self {
        Self {
            basis: space.units().collect(),
            dimensions: vec![0, space.dimension],
            space,
            bottom: None,
        }
    }

    /// Writes the `elements` in the basis, which holds until the next [`split`](Self::split).
    pub(crate) fn express(&self, elements: &[&Element]) -> Vec<Entries> {
        let basis = Basis::new(&self.space, &self.basis).expect("a series has a basis");
        let entries = |x: &&Element| basis.express(&self.space, x).numbers();
        elements.iter().filter_map(entries).collect()
    }

    /// Drops the subspaces that one of the `matrices` moves.
    pub(crate) fn keep_invariant(&mut self, matrices: &[Entries]) {
        let n = self.space.dimension;
        self.dimensions.retain(|&dimension| {
            let stays = |row: &[Scalar]| row[dimension..].iter().all(|&entry| entry == 0);
            (matrices.iter()).all(|x| x.chunks(n).take(dimension).all(stays))
        });
    }

    /// Returns, for each factor from the bottom up, the places of its vectors in the basis.
    pub(crate) fn factors(&self) -> impl Iterator<Item = Range<usize>> {
        self.dimensions.windows(2).map(|pair| pair[0]..pair[1])
    }

    /// Returns the action of the `matrices` on one of the [`factors`](Self::factors).
    pub(crate) fn factor(&self, places: Range<usize>, matrices: &[Entries]) -> Option<Factor> {
        let (n, start) = (self.space.dimension, places.start);
        let space = self.space.like(self.space.field, places.len())?;
        let block = |x: &Entries| space.tabulate(|i, j| x[(start + i) * n + start + j]);
        Some(Factor {
            blocks: matrices.iter().map(block).collect(),
            space,
            start,
        })
    }

    /// Returns a vector of the whole space that stands for this one of `factor`.
    pub(crate) fn lift(&self, factor: &Factor, vector: &[u8]) -> Vector {
        (self.space).combine(factor.space.entries(vector), &self.basis[factor.start..])
    }

    /// Looks for a submodule of `factor`, and tells whether one was put into the series. Finding
    /// none is no proof that the factor is irreducible.
    pub(crate) fn split(
        &mut self,
        factor: &Factor,
        dice: &mut Dice,
        watch: &Watch,
    ) -> Result<bool, Error> {
        let Some(part) = submodule(&factor.space, &factor.blocks, dice, watch)? else {
            return Ok(false);
        };
        self.insert(&factor.space, factor.start, &part, None);
        Ok(true)
    }

    /// Puts into the series a `part` of the factor that is this `space` and begins at `start`.
    /// The `rest` of the factor's basis may be given.
    fn insert(&mut self, space: &Space, start: usize, part: &Echelon<'_>, rest: Option<&[Vector]>) {
        self.dimensions.push(start + part.rows.len());
        self.dimensions.sort_unstable();
        let old = &self.basis[start..];
        let lifted = |row: &Vector| self.space.combine(space.entries(row), old);
        let complement = (0..space.dimension).filter(|index| !part.pivots.contains(index));
        let mut rows = Vec::from_iter(part.rows.iter().chain(rest.unwrap_or_default()).map(lifted));
        rows.extend(
            complement
                .filter(|_| rest.is_none())
                .map(|index| old[index].clone()),
        );
        self.basis.splice(start..start + space.dimension, rows);
    }
}

/// Looks for a proper submodule, with vectors alone and so at less cost than Norton's test. A vector
/// is likely to lie in one if it is killed by an irreducible polynomial of small degree in a random
/// element of the group algebra.
fn submodule<'a>(
    space: &'a Space,
    generators: &[Element],
    dice: &mut Dice,
    watch: &Watch,
) -> Result<Option<Echelon<'a>>, Error> {
    let (ring, ambient) = (Polynomials(space.field), &space.ambient);
    for _ in 0..ATTEMPTS {
        let [x, y, z] = [(); 3].map(|()| choose(dice, generators));
        let product = ambient.multiply(y, choose(dice, generators));
        let scalar = scalar(dice, space.field);
        let krylov = Krylov::new(space, dice, |vector| {
            let mut image = space.apply(vector, x);
            space.add(&mut image, 1, &space.apply(vector, &product));
            space.add(&mut image, scalar, &space.apply(vector, z));
            image
        });
        for factor in ring
            .factors(krylov.polynomial.clone(), 2, dice, watch)?
            .iter()
            .take(3)
        {
            let cofactor = ring.divide(krylov.polynomial.clone(), factor).0;
            let part = Echelon::spin(space, space.combine(cofactor, &krylov.images), generators);
            if part.rows.len() < space.dimension {
                return Ok(Some(part));
            }
        }
    }
    Ok(None)
}
