//! Matrices and general linear groups.

use super::fields::{field, field_around, natural};
use groupsift_core::Group;

use crate::element::{Ambient, Shape};
use crate::error::format::{Cause, Position};
use crate::format::entries::{self, Domain, Numbering};
use crate::format::read::notation::number::Number;
use crate::format::read::notation::value::{self, Made, Value};
use crate::format::read::options::Options;

/// Takes a field, then perhaps one or both dimensions, then rows or entries. Without the field,
/// the entries have their own or are plain integers.
pub(super) fn matrix(arguments: &[Value], options: &Options) -> Made {
    let mut is_open = false;
    let (field, integers, size, body) = match arguments {
        [.., Value::Element(element, _)] if element.degree().is_none() => {
            return Ok(Some(Value::matrix(element.clone())));
        }
        // GAP gives a field by its order, and the others give a dimension in that place.
        [Value::Field(..), size @ .., body]
        | [Value::Number(_), size @ .., body @ Value::List(_)]
            if size.len() <= 2 * usize::from(matches!(arguments[0], Value::Field(..))) =>
        {
            (field(&arguments[..1])?, Numbering::Residue, size, body)
        }
        [size @ .., body] if size.len() <= 2 => {
            let own = match body {
                Value::Row(entries) => Number::ring_of(entries)?.map(Domain::Finite),
                _ => None,
            };
            let field = own.or(options.matrix_field());
            is_open = field.is_none();
            if is_open && options.wants_permutations() {
                return Err(Cause::MissingField);
            }
            (
                field.or(Some(Domain::Numbers)),
                own.map_or(options.integers, |_| Numbering::Residue),
                size,
                body,
            )
        }
        _ => return Ok(None),
    };
    let size: Option<Vec<_>> = size.iter().map(natural).collect();
    let (Some(field), Some(size)) = (field, size) else {
        return Ok(None);
    };
    let ends = size.first().zip(size.last());
    let n = ends.map(|(&rows, &columns)| entries::dimension(rows, columns));
    let matrix = value::matrix(body, field, n.transpose()?, integers)?;
    plain_if(is_open, Value::matrix(matrix)).map(Some)
}

/// Returns a `matrix` as rows if its ring `is_open`, so that the rest of the file decides on that.
fn plain_if(is_open: bool, matrix: Value) -> Result<Value, Cause> {
    match &matrix {
        Value::Element(x, _) if is_open => value::rows_of(x, Position::Line(0)).map(Value::List),
        _ => Ok(matrix),
    }
}

/// The online ATLAS gives a mode, the field, the dimension, and the entries in the MeatAxe's
/// numbering: as strings of digits, or as integers.
pub(super) fn cambridge_matrix(arguments: &[Value], _: &Options) -> Made {
    let [_, Value::Field(field, None), n, body] = arguments else {
        return Ok(None);
    };
    let Some(n) = natural(n) else { return Ok(None) };
    let mut digits = Vec::new();
    for item in body.items() {
        match &item.value {
            Value::Text(row) if row.bytes().all(|byte| byte.is_ascii_digit()) => {
                digits.extend(row.bytes().map(|x| Number::Integer((x - b'0').into())));
            }
            _ => return Ok(None),
        }
    }
    let (digits, n) = (Value::Row(digits), Some(entries::dimension(n, n)?));
    let entries = if matches!(body, Value::Row(_)) {
        body
    } else {
        &digits
    };
    Ok(Some(Value::matrix(value::matrix(
        entries,
        *field,
        n,
        Numbering::MeatAxe,
    )?)))
}

pub(super) fn identity(shape: Option<Shape>) -> Result<Value, Cause> {
    let shape = shape.filter(|shape| shape.ring().is_some());
    let group = Ambient::new(shape.unwrap_or(Shape::Permutation { degree: 1 }));
    Ok(Value::matrix(group.map_err(entries::refused)?.identity()))
}

/// Reads a dimension and a field, in either order.
pub(super) fn matrix_shape(arguments: &[Value]) -> Result<Option<Shape>, Cause> {
    let (field, rows, columns) = match arguments {
        [Value::Field(field, _), n] => (Some(*field), n, n),
        [Value::Field(field, _), rows, columns] => (Some(*field), rows, columns),
        [n, rest @ ..] => (
            field_around(rest)?.map_or_else(|| field(rest), |x| Ok(Some(x)))?,
            n,
            n,
        ),
        [] => return Ok(None),
    };
    let (Some(field), Some(rows), Some(columns)) = (field, natural(rows), natural(columns)) else {
        return Ok(None);
    };
    Ok(Some(field.shape(entries::dimension(rows, columns)?)))
}

pub(super) fn identity_matrix(arguments: &[Value], options: &Options) -> Made {
    let shape = match arguments {
        [n] => matrix_shape(&[
            n.clone(),
            Value::Field(options.matrix_field().unwrap_or(Domain::Numbers), None),
        ])?,
        _ => matrix_shape(arguments)?,
    };
    let is_open = arguments.len() == 1 && options.matrix_field().is_none();
    shape
        .map(|shape| plain_if(is_open, identity(Some(shape))?))
        .transpose()
}

pub(super) fn linear(arguments: &[Value], _: &Options) -> Made {
    Ok(matrix_shape(arguments)?.map(|shape| Value::Space(Some(shape))))
}
