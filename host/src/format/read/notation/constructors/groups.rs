//! Groups, their generators and their members.

use super::fields::{indeterminate, integer_around, residue_ring, within};
use super::matrices::{identity, matrix_shape};
use super::permutations::{permutation, permutation_shape};
use crate::element::{Element, Shape};
use crate::error::format::Cause;
use crate::format::entries::{self, Domain, Numbering};
use crate::format::read::notation::number::Number;
use crate::format::read::notation::value::{self, Item, Made, Value, rows_of};
use crate::format::read::options::Options;

/// How the generators of a group are written.
#[derive(Clone, Copy)]
pub(in crate::format::read::notation) enum Generators {
    Any,
    /// As permutations in any form, after the degree if that is given.
    Permutations,
    /// As matrices, after the dimension and the field if those are given.
    Matrices,
    /// As members of the group that comes first.
    Members,
}

pub(super) fn one(arguments: &[Value], _: &Options) -> Made {
    match arguments {
        [group @ (Value::Group(_) | Value::Space(_))] => identity(shape_of(group)).map(Some),
        _ => integer_around(arguments, 1),
    }
}

pub(super) fn generators_of(arguments: &[Value], _: &Options) -> Made {
    match arguments {
        [Value::Group(generators)] => Ok(Some(Value::List(generators.clone()))),
        [list @ Value::List(_)] => Ok(Some(list.clone())),
        _ => Err(Cause::Program),
    }
}

/// Returns what a group says about the lists that are to be its members.
fn shape_of(group: &Value) -> Option<Shape> {
    let shapes = group.items().iter().map(|item| match &item.value {
        Value::Element(element, _) if element.degree().is_none() => Some(element.shape()),
        _ => None,
    });
    match group {
        Value::Space(shape) => *shape,
        _ => shapes.reduce(|x, y| entries::common_shape(x?, y?).ok())?,
    }
}

pub(super) fn group(generators: Generators, mut arguments: Vec<Item>) -> Made {
    let Some(position) = arguments.first().map(|argument| argument.position) else {
        return Ok(None);
    };
    let is_size = |item: &&Item| matches!(item.value, Value::Number(_) | Value::Field(..));
    let count = match generators {
        Generators::Members => 1,
        _ => arguments.iter().take_while(is_size).count(),
    };
    let before: Vec<_> = arguments.drain(..count).map(|item| item.value).collect();
    let shape = match (generators, &before[..]) {
        (Generators::Members, [parent @ (Value::Group(_) | Value::Space(_))]) => {
            Some(shape_of(parent))
        }
        (Generators::Permutations, [degree]) => permutation_shape(degree)?.map(Some),
        (Generators::Matrices, [_, _]) => matrix_shape(&before)?.map(Some),
        (_, []) => Some(None),
        _ => None,
    };
    let Some(shape) = shape else { return Ok(None) };
    // GAP's `Group(list, identity)` has the identity in case the list is empty.
    if let [list, last] = &arguments[..]
        && matches!(&list.value, Value::List(items) if value::rows(items).is_none())
        && is_identity(&last.value)
    {
        arguments.remove(usize::from(!list.value.items().is_empty()));
    }
    if arguments.is_empty() {
        return Ok(Some(Value::Space(shape)));
    }
    let permutations = matches!(generators, Generators::Permutations)
        || matches!((generators, shape), (Generators::Members, None));
    let mut members = Vec::new();
    for argument in arguments {
        match argument.value {
            Value::List(items) if permutations || !is_matrix(&items, shape) => {
                members.extend(items)
            }
            // As many flat matrices as each has entries have been taken for one matrix.
            Value::Element(x, _) if is_stack(&x, shape) => {
                members.extend(rows_of(&x, argument.position)?);
            }
            _ => members.push(argument),
        }
    }
    if members.is_empty() {
        members.push(Item::new(position, identity(shape)?));
    }
    // A fault keeps the line of its generator.
    for Item {
        position, value, ..
    } in &mut members
    {
        let written = std::mem::replace(value, Value::Space(None));
        let made = match (shape, written) {
            (None, written) if !permutations => Ok(written),
            (_, written) => member(shape, written),
        };
        *value = made.unwrap_or_else(|cause| Value::Fault(cause.at(*position)));
    }
    Value::Group(members).within_depth().map(Some)
}

fn is_stack(x: &Element, shape: Option<Shape>) -> bool {
    shape
        .and_then(Shape::dimension)
        .is_some_and(|n| n > 1 && x.shape().dimension() == Some(n * n))
}

fn is_identity(value: &Value) -> bool {
    let element = |value| match value {
        Ok(Value::Element(element, _)) => Some::<Element>(element),
        _ => None,
    };
    element(value.clone().settled()).is_some_and(|x| {
        element(identity(Some(x.shape()))).and_then(|one| one.convert(x.shape())) == Some(x)
    })
}

/// Tells the rows of one matrix from Magma's list of matrices, each with all its entries.
fn is_matrix(items: &[Item], shape: Option<Shape>) -> bool {
    match (shape.map(Shape::dimension), value::rows(items)) {
        (Some(Some(dimension)), Some(rows)) => rows[0].len() != dimension * dimension,
        (None, Some(_)) => true,
        _ => false,
    }
}

fn member(shape: Option<Shape>, value: Value) -> Result<Value, Cause> {
    let value = match (shape, shape.and_then(Domain::of), value) {
        (.., value @ Value::Element(..)) => value,
        (Some(shape), Some(domain), value) => Value::matrix(value::matrix(
            &value,
            domain,
            shape.dimension(),
            Numbering::Residue,
        )?),
        (Some(Shape::Permutation { degree }), _, Value::Row(images)) if images.len() != degree => {
            return Err(Cause::syntax(
                format!("{degree} images"),
                images.len().to_string(),
            ));
        }
        (.., value) => permutation(value)?,
    };
    match (shape, value) {
        // Padding would let a few bytes of text claim the memory of the whole degree.
        (Some(shape), Value::Element(element, counting)) if !is_within(&element, shape) => {
            Ok(Value::Element(entries::convert(&element, shape)?, counting))
        }
        (_, value) => Ok(value),
    }
}

fn is_within(element: &Element, shape: Shape) -> bool {
    let own = element.degree();
    matches!((own, shape), (Some(own), Shape::Permutation { degree }) if own <= degree)
        || element.exact().is_some() && entries::check_alike(shape, element.shape()).is_ok()
}

/// A number, a matrix or a polynomial modulo a number, or PARI's polynomial modulo another.
pub(super) fn residue(arguments: &[Value], options: &Options) -> Made {
    if let [value, Value::Polynomial(modulus)] = arguments {
        let coefficients = match value {
            Value::Polynomial(polynomial) => &polynomial.0[..],
            Value::Number(number) => std::slice::from_ref(number),
            _ => return Ok(None),
        };
        let base = Number::ring_of(coefficients.iter().chain(&modulus.0))?;
        let (field, root) = modulus.root(base.ok_or_else(|| Cause::ring("a number field"))?)?;
        let step = |sum: Number, next| sum.multiply(&Number::scalar(field, root))?.add(next);
        let sum = coefficients.iter().try_rfold(Number::Integer(0), step)?;
        return Ok(Some(Value::Number(sum)));
    }
    let [value, Value::Number(_)] = arguments else {
        return Ok(None);
    };
    let field = residue_ring(&arguments[1..], options)?;
    field.map(|field| coerce(&field, value.clone())).transpose()
}

/// Evaluates Magma's `parent ! value`, Sage's `parent(value)` and OSCAR's `field[rows]`.
pub(in crate::format::read::notation) fn coerce(
    parent: &Value,
    value: Value,
) -> Result<Value, Cause> {
    match (parent, value) {
        (Value::Group(_) | Value::Space(_), Value::Number(Number::Integer(1))) => {
            identity(shape_of(parent))
        }
        (Value::Group(_) | Value::Space(_), value) => member(shape_of(parent), value),
        (&Value::Field(field, _), Value::Number(number)) => {
            within(field, number).map(Value::Number)
        }
        (&Value::Field(field, _), polynomial @ Value::Polynomial(_)) => {
            polynomial.scale(&within(field, Number::Integer(1))?)
        }
        // Sage's `F[]` and `F['x']` are rings of polynomials.
        (Value::Field(..), names @ Value::List(_)) if names.is_incidental() => {
            indeterminate(std::slice::from_ref(parent), &Options::default())?.ok_or(Cause::Program)
        }
        // Over other fields, the systems disagree about what an integer stands for.
        (&Value::Field(field, _), rows @ Value::List(_))
            if field.finite().is_none_or(|ring| ring.degree() == 1) =>
        {
            value::matrix(&rows, field, None, Numbering::Residue).map(Value::matrix)
        }
        _ => Err(Cause::Program),
    }
}

/// Makes matrices in `parent` of those `items` that are still lists of rows.
pub(in crate::format::read::notation) fn coerce_all(
    parent: &Value,
    items: &[Item],
) -> Result<Vec<Item>, Cause> {
    let matrix = |value| match value {
        Value::List(_) => coerce(parent, value),
        value => Ok(value),
    };
    items
        .iter()
        .map(|item| item.clone().try_map(matrix))
        .collect()
}
