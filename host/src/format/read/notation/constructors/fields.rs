//! Fields and their elements.

use crate::error::format::Cause;
use crate::format::entries::{self, Field};
use crate::format::read::notation::number::Number;
use crate::format::read::notation::value::{Made, Value};
use crate::format::read::options::Options;

pub(super) fn natural(value: &Value) -> Option<u64> {
    match value {
        Value::Number(number) => number.as_integer()?.try_into().ok(),
        _ => None,
    }
}

/// Returns the field that is given as itself, by its order, or by its characteristic and degree.
pub(super) fn field(arguments: &[Value]) -> Result<Option<Field>, Cause> {
    let order = match arguments {
        [Value::Field(field)] => return Ok(Some(field)),
        [order] | [order, Value::Text(_)] => natural(order),
        [p, d] => natural(p)
            .zip(natural(d))
            .map(|(p, d)| p.saturating_pow(d as u32)),
        _ => None,
    };
    order.map(entries::field).transpose()
}

pub(super) fn scalar(field: Field, value: u8) -> Value {
    Value::Number(Number::scalar(field, value))
}

pub(super) fn primitive_root(arguments: &[Value], _: &Options) -> Made {
    Ok(field(arguments)?.map(|field| scalar(field, field.primitive_power(1))))
}

pub(super) fn finite_field(arguments: &[Value], _: &Options) -> Made {
    Ok(field(arguments)?.map(Value::Field))
}

pub(super) fn field_generator(arguments: &[Value], _: &Options) -> Made {
    Ok(match arguments {
        [field @ Value::Field(_)] => field.generator(0),
        _ => None,
    })
}

pub(super) fn prime_field(arguments: &[Value], _: &Options) -> Made {
    let is_prime = |field: &Field| field.order() == field.characteristic();
    Ok(field(arguments)?.filter(is_prime).map(Value::Field))
}

/// Returns the field that is given as itself or by one of its elements.
pub(super) fn field_around(arguments: &[Value]) -> Result<Option<Field>, Cause> {
    match arguments {
        [Value::Number(number)] => Number::field_of([number]),
        _ => field(arguments),
    }
}

pub(super) fn zero(arguments: &[Value], _: &Options) -> Made {
    Ok(field_around(arguments)?.map(|field| scalar(field, 0)))
}
