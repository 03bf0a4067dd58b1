//! Permutations and symmetric groups.

use super::fields::natural;
use crate::element::Shape;
use crate::error::format::Cause;
use crate::format::entries;
use crate::format::read::notation::cycles::Cycles;
use crate::format::read::notation::number::Number;
use crate::format::read::notation::value::{self, Item, Made, Value, cycles};
use crate::format::read::options::Options;
use crate::format::read::points::Counting;

pub(super) fn row_of(numbers: &Cycles) -> Vec<Number> {
    let numbers = numbers.points().iter();
    numbers.map(|&x| Number::Integer(x.into())).collect()
}

fn cycles_in(list: &[Item]) -> Result<Option<Cycles>, Cause> {
    cycles(list.iter().map(|item| &item.value))
}

/// Reads what can only be one permutation: cycles, images, or a list of cycles.
pub(super) fn permutation(value: Value) -> Result<Value, Cause> {
    let permutation = match &value {
        Value::Element(element, _) if element.degree().is_some() => return Ok(value),
        Value::Tuple(cycle) => Some(cycle.plain()?),
        Value::Row(images) => Some(value::images(images)?),
        Value::List(items) => {
            let cycles = value::tuples(items).map_or_else(|| cycles_in(items), |x| Ok(Some(x)))?;
            cycles.map(|cycles| cycles.plain()).transpose()?
        }
        _ => None,
    };
    let refusal = || Cause::syntax("a permutation", value.kind());
    permutation.map(Value::permutation).ok_or_else(refusal)
}

/// Leaves out the group that OSCAR takes as a first argument.
fn without_parent(arguments: &[Value]) -> &[Value] {
    match arguments {
        [Value::Group(_) | Value::Space(_), rest @ ..] => rest,
        _ => arguments,
    }
}

pub(super) fn any_permutation(arguments: &[Value], _: &Options) -> Made {
    let [value] = without_parent(arguments) else {
        return Ok(None);
    };
    permutation(value.clone()).map(Some)
}

/// The forms that only SymPy has count from 0. Those that Sage has too show how they count.
pub(super) fn sympy_or_sage(arguments: &[Value], options: &Options) -> Made {
    let cycles = match arguments {
        [Value::Tuple(numbers)] if numbers.could_be_images() => {
            return permutation(Value::Row(row_of(numbers))).map(Some);
        }
        [Value::List(lists)] if value::rows(lists).is_some() => cycles_in(lists)?,
        [] | [Value::Number(_), ..] => {
            let numbers = arguments.iter().map(|argument| match argument {
                Value::Number(number) => Some(number.clone()),
                _ => None,
            });
            let row = numbers.collect::<Option<_>>().map(Value::Row);
            row.map(|row| cycles([&row])).transpose()?.flatten()
        }
        _ => return any_permutation(arguments, options),
    };
    let element = cycles.map(|cycles| cycles.product()).transpose()?;
    Ok(element.map(|element| Value::Element(element, Counting::Cycles { from_zero: true })))
}

pub(super) fn cycles_from_one(arguments: &[Value], _: &Options) -> Made {
    let cycles = match without_parent(arguments) {
        [Value::List(lists)] => cycles_in(lists)?,
        lists => cycles(lists)?,
    };
    let element = cycles.map(|cycles| cycles.disjoint(1)).transpose()?;
    Ok(element.map(|element| Value::Element(element, Counting::Cycles { from_zero: false })))
}

pub(super) fn permutation_shape(degree: &Value) -> Result<Option<Shape>, Cause> {
    let degree = natural(degree).map(entries::degree).transpose()?;
    Ok(degree.map(|degree| Shape::Permutation { degree }))
}

pub(super) fn symmetric(arguments: &[Value], _: &Options) -> Made {
    Ok(match arguments {
        [Value::Row(points)] if points.is_sorted_by_key(|x| x.as_integer()) => {
            Some(Value::Space(None))
        }
        [degree] => permutation_shape(degree)?.map(|shape| Value::Space(Some(shape))),
        _ => None,
    })
}
