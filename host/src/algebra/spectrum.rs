//! What polynomials say about a matrix: its action on one vector, its order and its eigenspaces.

use groupsift_core::Group;
use num_bigint::BigUint;
use num_integer::Integer;

use super::echelon::{Echelon, null_space};
use super::polynomial::Polynomial;
use super::random::{Dice, scalar};
use super::space::{Space, Vector};
use crate::element::{Element, Scalar};
use crate::error::Error;
use crate::limits::Watch;

/// A random vector `v` and its images under the powers of a linear map, while they are independent.
pub(crate) struct Krylov {
    pub(crate) images: Vec<Vector>,
    /// The least polynomial in the map that takes `v` to zero. It divides the minimal polynomial.
    pub(crate) polynomial: Polynomial,
}

impl Krylov {
    pub(crate) fn new(space: &Space, dice: &mut Dice, map: impl Fn(&[u8]) -> Vector) -> Self {
        let mut vector = random_vector(space, dice);
        let (mut span, mut images) = (Echelon::new(space), Vec::new());
        loop {
            let degree = images.len();
            if let Some(relation) = span.relation(vector.clone(), space.unit(degree)) {
                let polynomial = space.entries(&relation).take(degree).chain([1]).collect();
                return Self { images, polynomial };
            }
            let next = map(&vector);
            images.push(std::mem::replace(&mut vector, next));
        }
    }
}

/// Returns a vector that is not zero.
pub(crate) fn random_vector(space: &Space, dice: &mut Dice) -> Vector {
    loop {
        let entries = std::iter::repeat_with(|| scalar(dice, space.field));
        let vector = space.vector(entries);
        if space.vectors().pivot(&vector).is_some() {
            return vector;
        }
    }
}

/// Returns a multiple of the order of each root of irreducible polynomials of these `degrees`.
pub(crate) fn semisimple_exponent(space: &Space, degrees: impl Iterator<Item = usize>) -> BigUint {
    let units = |degree: usize| BigUint::from(space.field.order()).pow(degree as u32) - 1u8;
    degrees.fold(1u8.into(), |exponent: BigUint, degree| {
        exponent.lcm(&units(degree))
    })
}

/// Returns a basis of the null space of the monic `f` at `x`.
pub(crate) fn eigenspace(space: &Space, x: &Element, f: &[Scalar]) -> Vec<Vector> {
    let mut rows = space.rows(x);
    for (place, &coefficient) in f.iter().enumerate().rev().skip(1) {
        for (index, row) in rows.iter_mut().enumerate() {
            space.add(row, coefficient, &space.unit(index));
        }
        if place > 0 {
            rows = space.rows(&space.ambient.multiply(&space.matrix(&rows), x));
        }
    }
    null_space(space, rows)
}

/// Returns an eigenvector of all the `elements` that `is_wanted`, if one in a basis of them is. Only
/// eigenvalues whose order divides `exponent` are tried, and 1 first.
pub(crate) fn common_eigenvector(
    space: &Space,
    elements: &[&Element],
    exponent: u32,
    is_wanted: impl Fn(&[u8]) -> bool,
    watch: &Watch,
) -> Result<Option<Vector>, Error> {
    let units = space.field.units();
    let logarithms = (0..units).step_by((units / units.gcd(&exponent)) as usize);
    let mut pending = vec![(Vec::from_iter(space.units()), elements)];
    while let Some((basis, rest)) = pending.pop() {
        let Some((x, rest)) = rest.split_first().filter(|_| !basis.is_empty()) else {
            match basis.into_iter().find(|vector| is_wanted(vector)) {
                None => continue,
                found => return Ok(found),
            }
        };
        for logarithm in logarithms.clone().rev() {
            let eigenvalue = space.field.primitive_power(logarithm.into());
            let (mut span, mut kept) = (Echelon::new(space), Vec::new());
            for (place, vector) in basis.iter().enumerate() {
                if place % 64 == 63 {
                    watch.check()?;
                }
                let mut change = space.apply(vector, x);
                space.vectors().subtract(&mut change, eigenvalue, vector);
                kept.extend(span.relation(change, vector.clone()));
            }
            pending.push((kept, rest));
        }
    }
    Ok(None)
}
