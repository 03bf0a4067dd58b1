//! Base points for a matrix group, taken from a chain of invariant subspaces.
//!
//! In a reducible module a vector's orbit may be as large as the whole space. So the group is first
//! made to act trivially on each factor of a composition series, where the orbits are those of a
//! smaller space. What is left is unipotent, and a vector is then fixed a few coordinates at a time.

use groupsift_core::Group;

use super::point::Point;
use super::short_orbit::{self, FEW};
use crate::algebra::echelon::Echelon;
use crate::algebra::polynomial::Polynomials;
use crate::algebra::random::{Dice, below, choose};
use crate::algebra::space::{Basis, Space, Vector};
use crate::algebra::spectrum::Krylov;
use crate::element::{Ambient, Element};
use crate::error::Error;
use crate::limits::Watch;

/// How many elements of the group algebra are tried before a factor counts as irreducible.
const ATTEMPTS: usize = 3;

/// A basis, of which the first so many vectors span an invariant subspace for each of the `breaks`.
///
/// It is invariant under a sample. If the group moves such a subspace after all, the level that
/// [guards](Point::guard) it gets a longer orbit.
pub(super) struct Flag {
    space: Space,
    basis: Vec<Vector>,
    /// Ascending, from 0 to the dimension.
    breaks: Vec<usize>,
}

impl Flag {
    /// Returns `None` for permutations.
    pub(super) fn new(ambient: &Ambient) -> Option<Self> {
        let space = Space::of(ambient)?;
        Some(Self {
            basis: (0..space.dimension)
                .map(|index| space.unit(index))
                .collect(),
            breaks: vec![0, space.dimension],
            space,
        })
    }

    /// Returns a point with a short orbit, which some element of `sample` moves.
    pub(super) fn choose(
        &mut self,
        sample: Vec<&Element>,
        dice: &mut Dice,
        limits: (&Watch, usize),
    ) -> Result<Point, Error> {
        if self.space.size() <= FEW {
            let is_moved = |v: &&Vector| sample.iter().any(|x| self.space.apply(v, x) != **v);
            let moved = self.basis.iter().find(is_moved).cloned();
            return self.point(false, moved.as_slice(), 0);
        }
        let n = self.space.dimension;
        let mut matrices = self.in_basis(&sample);
        let is_invariant = |&at: &usize| {
            let is_zero = |row: &[u8]| row[at..].iter().all(|&entry| entry == 0);
            matrices.iter().all(|x| x.chunks(n).take(at).all(is_zero))
        };
        self.breaks.retain(is_invariant);
        loop {
            limits.0.check()?;
            let is_moved = |&(low, high): &(usize, usize)| {
                let is_unit = |x: &[u8], i| (low..high).all(|j| x[i * n + j] == u8::from(i == j));
                !(matrices.iter()).all(|x| (low..high).all(|i| is_unit(x, i)))
            };
            let factors = self.breaks.windows(2).map(|pair| (pair[0], pair[1]));
            let Some((low, high)) = factors
                .filter(is_moved)
                .min_by_key(|(low, high)| high - low)
            else {
                return self.unipotent(&matrices);
            };
            let factor = self
                .space
                .like(self.space.field.order(), high - low)
                .ok_or_else(astray)?;
            let block = |x: &Vec<u8>| factor.tabulate(|i, j| x[(low + i) * n + low + j]);
            let blocks: Vec<_> = matrices.iter().map(block).collect();
            let lift = |v: &Vector| self.space.combine(factor.entries(v), &self.basis[low..]);

            let units = (0..factor.dimension).map(|index| factor.unit(index));
            if factor.size() <= FEW || blocks.iter().all(|x| factor.is_scalar(x)) {
                let moved = units
                    .into_iter()
                    .find(|v| blocks.iter().any(|x| factor.apply(v, x) != *v));
                return self.point(false, moved.as_ref().map(lift).as_slice(), low);
            }
            let Some(part) = submodule(&factor, &blocks, dice, limits.0)? else {
                let rows = short_orbit::search(&factor, &blocks, dice, limits)?;
                return self.point(true, &rows.iter().map(lift).collect::<Vec<_>>(), low);
            };
            let rest = units
                .enumerate()
                .filter(|(index, _)| !part.pivots.contains(index));
            let rows = part.rows.iter().cloned().chain(rest.map(|(_, unit)| unit));
            let rows: Vec<_> = rows.map(|v| lift(&v)).collect();
            self.basis.splice(low..high, rows);
            self.breaks.push(low + part.rows.len());
            self.breaks.sort_unstable();
            matrices = self.in_basis(&sample);
        }
    }

    /// Returns the entries of each element in the basis.
    fn in_basis(&self, sample: &[&Element]) -> Vec<Vec<u8>> {
        let basis = Basis::new(&self.space, &self.basis).expect("a flag has a basis");
        let entries = |x: &&Element| basis.express(&self.space, x).entries();
        sample.iter().filter_map(entries).collect()
    }

    /// Returns the first basis vector that is moved, modulo all but the last few vectors that it
    /// is moved by. The `matrices` are triangular with ones on the diagonal.
    fn unipotent(&self, matrices: &[Vec<u8>]) -> Result<Point, Error> {
        let n = self.space.dimension;
        let reach = |row: usize| {
            let last = |x: &Vec<u8>| x[row * n..][..row].iter().rposition(|&entry| entry != 0);
            Some((row, matrices.iter().filter_map(last).max()?))
        };
        let (row, last) = (0..n).find_map(reach).ok_or_else(astray)?;
        let window = 256u16.ilog(self.space.field.order()) as usize;
        self.point(false, &self.basis[row..=row], last / window * window)
    }

    /// Returns a point modulo the first `low` basis vectors.
    fn point(&self, span: bool, rows: &[Vector], low: usize) -> Result<Point, Error> {
        let point = Point::new(&self.space, span, rows, &self.basis[..low]);
        point.filter(|_| !rows.is_empty()).ok_or_else(astray)
    }
}

fn astray() -> Error {
    Error::Limit("the search for a base point went astray; try another --seed".into())
}

/// Looks for a proper submodule as the MeatAxe does: a vector that an irreducible polynomial in an
/// element of the algebra kills is likely to lie in one. Missing one costs only a longer orbit.
fn submodule<'a>(
    space: &'a Space,
    generators: &[Element],
    dice: &mut Dice,
    watch: &Watch,
) -> Result<Option<Echelon<'a>>, Error> {
    let (ring, ambient) = (Polynomials(&space.field), &space.ambient);
    for _ in 0..ATTEMPTS {
        let [x, y, z] = [(); 3].map(|()| choose(dice, generators));
        let product = ambient.multiply(y, choose(dice, generators));
        let scalar = below(dice, space.field.order().into()) as u8;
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
