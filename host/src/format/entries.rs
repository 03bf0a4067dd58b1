//! From the numbers in a file to elements: the checks and conventions that all formats share.

use num_integer::Integer;

use crate::element::{
    Element, ElementError, Exact, Finite, MAX_CONDUCTOR, MAX_DEGREE, MAX_DIMENSION, Ring, Scalar,
    Shape,
};
use crate::error::format::Cause;

/// What the entries of a matrix are read into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Domain {
    Finite(Finite),
    /// Characteristic 0, where the entries themselves show which field they need.
    Numbers,
}

impl Domain {
    /// Returns that of matrices of this `shape`.
    pub(super) fn of(shape: Shape) -> Option<Self> {
        shape
            .ring()
            .map(|_| shape.scalars().map_or(Self::Numbers, Self::Finite))
    }

    /// Returns the shape of its matrices. In characteristic 0 that stands for all others too.
    pub(super) fn shape(self, dimension: usize) -> Shape {
        Shape::matrix(
            self.finite().map_or(Ring::RATIONALS, Finite::ring),
            dimension,
        )
    }

    pub(super) fn finite(self) -> Option<Finite> {
        match self {
            Self::Finite(ring) => Some(ring),
            Self::Numbers => None,
        }
    }

    /// Returns the least natural number that is no plain entry.
    pub(super) fn bound(self) -> u64 {
        self.finite().map_or(u64::MAX, Finite::order)
    }
}

pub(super) fn field(order: u64) -> Result<Finite, Cause> {
    Finite::field(order).ok_or(Cause::UnsupportedField(order))
}

/// Returns the integers modulo a number.
pub(super) fn residues(modulus: u64) -> Result<Finite, Cause> {
    let ring = u32::try_from(modulus).ok().map(Ring::Residues);
    (ring.and_then(Finite::new))
        .ok_or_else(|| Cause::ring(format!("the ring of integers modulo {modulus}")))
}

/// Returns the smallest ring that contains both, if it is supported.
pub(super) fn common_ring(one: Finite, other: Finite) -> Option<Finite> {
    let order = || u64::from(one.characteristic()).checked_pow(one.degree().lcm(&other.degree()));
    match one == other {
        true => Some(one),
        false => Finite::field(order().filter(|_| one.characteristic() == other.characteristic())?),
    }
}

/// Returns the smallest shape to which elements of both convert.
pub(super) fn common_shape(expected: Shape, found: Shape) -> Result<Shape, Cause> {
    check_alike(expected, found)?;
    let ring = match (expected, found) {
        (Shape::Permutation { degree: one }, Shape::Permutation { degree: other }) => {
            return Ok(if other > one { found } else { expected });
        }
        _ => match (expected.ring(), found.ring()) {
            (Some(Ring::Cyclotomic(m)), Some(Ring::Cyclotomic(n))) => {
                Some(Ring::Cyclotomic(m.lcm(&n)))
            }
            _ => (expected.scalars().zip(found.scalars()))
                .and_then(|(x, y)| common_ring(x, y))
                .map(Finite::ring),
        },
    };
    let shape = ring
        .zip(expected.dimension())
        .map(|(ring, n)| Shape::matrix(ring, n));
    (shape.filter(|shape| shape.check().is_ok()))
        .ok_or_else(|| mismatch(expected, found, "no supported field contains both fields"))
}

/// Checks that the shapes differ at most in degree, or in fields of one characteristic.
pub(super) fn check_alike(expected: Shape, found: Shape) -> Result<(), Cause> {
    let characteristic = |shape: Shape| shape.scalars().map(Finite::characteristic);
    let difference = match (expected.dimension(), found.dimension()) {
        (None, None) => return Ok(()),
        (Some(m), Some(n)) => match (m == n, characteristic(expected) == characteristic(found)) {
            (true, true) => return Ok(()),
            (true, false) => "the fields differ",
            (false, true) => "the dimensions differ",
            (false, false) => "the dimensions and the fields differ",
        },
        _ => "matrices and permutations cannot be mixed",
    };
    Err(mismatch(expected, found, difference))
}

fn mismatch(expected: Shape, found: Shape, difference: &'static str) -> Cause {
    Cause::Mismatch {
        found,
        expected,
        difference,
    }
}

/// How an integer stands for an element of a finite ring.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Numbering {
    /// From 0 to q − 1, with the coefficients of a polynomial in `Z(q)` as its digits in base p.
    MeatAxe,
    /// In a field as `MeatAxe`, and a minus sign negates. Modulo n it is `Residue`.
    #[default]
    Plain,
    /// Any integer, as a multiple of 1.
    Residue,
}

impl Numbering {
    #[inline]
    pub(super) fn entry(self, ring: Finite, number: i64) -> Result<Scalar, Cause> {
        match self {
            _ if self == Self::Residue || !ring.is_field() => Ok(ring.integer(number)),
            _ if number.unsigned_abs() >= ring.order() => Err(not_in_field(ring, number)),
            _ if number >= 0 => Ok(number as Scalar),
            Self::Plain => Ok(ring.negate(-number as Scalar)),
            _ => Err(not_in_field(ring, number)),
        }
    }
}

pub(super) fn not_in_field(field: Finite, entry: i64) -> Cause {
    match u16::try_from(field.order()) {
        Ok(order) => Cause::NotInField { entry, order },
        Err(_) => Cause::Invalid(format!("the entry {entry} does not lie in {field:?}")),
    }
}

/// Checks the size of a matrix.
pub(super) fn dimension(rows: u64, columns: u64) -> Result<usize, Cause> {
    match rows.max(columns) {
        n if n > MAX_DIMENSION as u64 => {
            Err(Cause::limit(format!("the dimension {n}"), MAX_DIMENSION))
        }
        _ if rows != columns => Err(Cause::NotSquare { rows, columns }),
        0 => Err(Cause::invalid("the matrix has dimension 0")),
        n => Ok(n as usize),
    }
}

/// Checks the degree of a permutation.
pub(super) fn degree(degree: u64) -> Result<usize, Cause> {
    match degree {
        0 => Err(Cause::invalid("the permutation has degree 0")),
        n if n > MAX_DEGREE as u64 => Err(Cause::limit(format!("the degree {n}"), MAX_DEGREE)),
        n => Ok(n as usize),
    }
}

/// Converts a point as written, where the `first` is 0 or 1, to one that counts from 0.
#[inline]
pub(super) fn point(number: i64, first: i64, degree: usize) -> Result<u32, Cause> {
    let last = first + degree as i64 - 1;
    if (first..=last).contains(&number) {
        return Ok((number - first) as u32);
    }
    Err(Cause::NotPermutation(format!(
        "the point {number} is not between {first} and {last}"
    )))
}

/// Returns a buffer for `count` entries. A header's word is taken for only so much memory.
pub(super) fn buffer<T>(count: usize) -> Vec<T> {
    Vec::with_capacity(count.min(1 << 16))
}

/// Makes a matrix of so many `entries` as a supported dimension has.
pub(super) fn exact_matrix(entries: &[Exact]) -> Result<Element, Cause> {
    let wider = |n: u32, x: &Exact| Some(n.lcm(&x.conductor)).filter(|&n| n <= MAX_CONDUCTOR);
    let conductor = entries
        .iter()
        .try_fold(1, wider)
        .ok_or_else(large_conductor)?;
    Ok(Exact::from_entries(conductor, entries).into())
}

pub(super) fn large_conductor() -> Cause {
    Cause::limit(
        "the order of the root of unity that these numbers need",
        MAX_CONDUCTOR as usize,
    )
}

pub(super) fn permutation(images: Vec<u32>) -> Result<Element, Cause> {
    Element::permutation(images).map_err(refused)
}

/// Makes a permutation from its images as written: from 1, or from 0 if that is among them.
pub(super) fn images(
    numbers: impl ExactSizeIterator<Item = i64> + Clone,
) -> Result<Element, Cause> {
    let degree = degree(numbers.len() as u64)?;
    let first = i64::from(!numbers.clone().any(|number| number == 0));
    permutation(
        numbers
            .map(|number| point(number, first, degree))
            .collect::<Result<_, _>>()?,
    )
}

pub(super) fn refused(error: ElementError) -> Cause {
    match error {
        ElementError::Image { point } => Cause::NotPermutation(format!(
            "point {} has the image of an earlier point",
            point + 1
        )),
        error => Cause::Invalid(error.to_string()),
    }
}

/// Converts an element to a `shape` that is stated or known to hold it.
pub(super) fn convert(element: &Element, shape: Shape) -> Result<Element, Cause> {
    check_alike(shape, element.shape())?;
    let difference = "it needs more points or a larger field";
    element
        .convert(shape)
        .ok_or_else(|| mismatch(shape, element.shape(), difference))
}
