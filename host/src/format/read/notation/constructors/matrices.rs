//! Matrices and general linear groups.

use super::fields::{field, field_around, natural};
use crate::element::Shape;
use crate::error::format::Cause;
use crate::format::entries::{self, Numbering};
use crate::format::read::notation::number::Number;
use crate::format::read::notation::value::{self, Made, Value};
use crate::format::read::options::Options;

/// Takes a field, then perhaps one or both dimensions, then rows or entries. Without the field,
/// the entries have their own or are plain integers.
pub(super) fn matrix(arguments: &[Value], options: &Options) -> Made {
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
                Value::Row(entries) => Number::field_of(entries)?,
                _ => None,
            };
            let field = own.or(options.matrix_field()).ok_or(Cause::MissingField)?;
            let integers = own.map_or(Numbering::Plain, |_| Numbering::Residue);
            (Some(field), integers, size, body)
        }
        _ => return Ok(None),
    };
    let size: Option<Vec<_>> = size.iter().map(natural).collect();
    let (Some(field), Some(size)) = (field, size) else {
        return Ok(None);
    };
    let ends = size.first().zip(size.last());
    let n = ends.map(|(&rows, &columns)| entries::dimension(rows, columns));
    Ok(Some(Value::matrix(value::matrix(
        body,
        field,
        n.transpose()?,
        integers,
    )?)))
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
        field,
        n,
        Numbering::MeatAxe,
    )?)))
}

pub(super) fn identity(shape: Option<Shape>) -> Result<Value, Cause> {
    let Some(Shape::Matrix {
        field,
        dimension: n,
    }) = shape
    else {
        return entries::permutation(vec![0]).map(Value::matrix);
    };
    let values: Vec<_> = (0..n * n).map(|at| u8::from(at % (n + 1) == 0)).collect();
    entries::matrix(entries::field(field.into())?, n, &values).map(Value::matrix)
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
    let (field, dimension) = (field.order(), entries::dimension(rows, columns)?);
    Ok(Some(Shape::Matrix { field, dimension }))
}

pub(super) fn identity_matrix(arguments: &[Value], options: &Options) -> Made {
    let shape = match arguments {
        [n] => {
            let field = options.matrix_field().ok_or(Cause::MissingField)?;
            matrix_shape(&[n.clone(), Value::Field(field, None)])?
        }
        _ => matrix_shape(arguments)?,
    };
    shape.map(|shape| identity(Some(shape))).transpose()
}

pub(super) fn linear(arguments: &[Value], _: &Options) -> Made {
    Ok(matrix_shape(arguments)?.map(|shape| Value::Space(Some(shape))))
}
