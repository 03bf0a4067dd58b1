//! From the numbers in a file to elements: the checks and conventions that all formats share.

use std::sync::OnceLock;

use crate::element::{self, Element, ElementError, MAX_DEGREE, MAX_DIMENSION, Shape};
use crate::error::format::Cause;

/// A field whose tables are built once.
pub(super) type Field = &'static element::Field;

pub(super) fn field(order: u64) -> Result<Field, Cause> {
    static FIELDS: [OnceLock<Option<Box<element::Field>>>; 257] = [const { OnceLock::new() }; 257];
    let cell = usize::try_from(order)
        .ok()
        .and_then(|order| FIELDS.get(order));
    let build = || element::Field::new(order as u16).map(Box::new);
    match cell.and_then(|cell| cell.get_or_init(build).as_deref()) {
        Some(field) => Ok(field),
        None => Err(Cause::UnsupportedField(order)),
    }
}

/// Returns the smallest field that contains both, if it is supported.
pub(super) fn common_field(one: Field, other: Field) -> Option<Field> {
    let powers = std::iter::successors(Some(order(one)), |power| Some(power * order(one)));
    let mut powers = powers.take_while(|&power| power <= 256);
    let contains_other = |&power: &u64| order(other).pow(power.ilog(order(other))) == power;
    field(powers.find(contains_other)?).ok()
}

/// Returns the smallest shape to which elements of both convert.
pub(super) fn common_shape(expected: Shape, found: Shape) -> Result<Shape, Cause> {
    check_alike(expected, found)?;
    match (expected, found) {
        (
            Shape::Matrix {
                field: one,
                dimension,
            },
            Shape::Matrix { field: other, .. },
        ) => {
            let common = common_field(field(one.into())?, field(other.into())?);
            let difference = "no field of order up to 256 contains both fields";
            let field = common
                .ok_or_else(|| mismatch(expected, found, difference))?
                .order();
            Ok(Shape::Matrix { field, dimension })
        }
        (Shape::Permutation { degree: one }, Shape::Permutation { degree: other })
            if other > one =>
        {
            Ok(found)
        }
        _ => Ok(expected),
    }
}

/// Checks that the shapes differ at most in degree, or in fields of one characteristic.
pub(super) fn check_alike(expected: Shape, found: Shape) -> Result<(), Cause> {
    let characteristic = |order: u16| field(order.into()).map(|field| field.characteristic());
    let difference = match (expected, found) {
        (Shape::Permutation { .. }, Shape::Permutation { .. }) => return Ok(()),
        (
            Shape::Matrix {
                field: p,
                dimension: m,
            },
            Shape::Matrix {
                field: q,
                dimension: n,
            },
        ) => match (m == n, characteristic(p)? == characteristic(q)?) {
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

pub(super) fn order(field: Field) -> u64 {
    field.order().into()
}

/// How an integer stands for an element of a field.
#[derive(Clone, Copy)]
pub(super) enum Numbering {
    /// From 0 to q − 1, with the coefficients of a polynomial in `Z(q)` as its digits in base p.
    MeatAxe,
    /// As `MeatAxe`, and a minus sign negates.
    Plain,
    /// Any integer, as a multiple of 1.
    Residue,
}

impl Numbering {
    #[inline]
    pub(super) fn entry(self, field: Field, number: i64) -> Result<u8, Cause> {
        match self {
            Self::Residue => Ok(number.rem_euclid(field.characteristic().into()) as u8),
            _ if number.unsigned_abs() >= order(field) => Err(not_in_field(field, number)),
            _ if number >= 0 => Ok(number as u8),
            Self::Plain => Ok(field.negate(-number as u8)),
            Self::MeatAxe => Err(not_in_field(field, number)),
        }
    }
}

pub(super) fn not_in_field(field: Field, entry: i64) -> Cause {
    Cause::NotInField {
        entry,
        order: field.order(),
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

pub(super) fn matrix(field: Field, dimension: usize, entries: &[u8]) -> Result<Element, Cause> {
    Element::matrix(field.order(), dimension, entries).map_err(refused)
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
