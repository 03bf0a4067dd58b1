//! Fields and their elements.

use crate::error::format::Cause;
use crate::format::entries::{self, Field, Numbering};
use crate::format::read::notation::number::Number;
use crate::format::read::notation::polynomial::Polynomial;
use crate::format::read::notation::value::{self, Made, Value};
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
        [Value::Field(field, _)] => return Ok(Some(field)),
        [order] => natural(order),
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
    // Each system makes its own choice in a field that is not Conway's.
    if let [Value::Field(_, Some(_))] = arguments {
        return Err(Cause::Program);
    }
    Ok(field(arguments)?.map(|field| scalar(field, field.primitive_power(1))))
}

/// Takes a field as [`field`] does, or a polynomial after the field that it extends or gives.
pub(super) fn finite_field(arguments: &[Value], _: &Options) -> Made {
    let is_name = |value: &&Value| matches!(value, Value::Text(_));
    let arguments: Vec<_> = arguments.iter().filter(|x| !is_name(x)).cloned().collect();
    let (given, polynomial) = match &arguments[..] {
        [given @ .., Value::Polynomial(polynomial)] => (field(given)?, polynomial.clone()),
        [given @ .., Value::Row(coefficients)] => (field(given)?, Polynomial(coefficients.clone())),
        // Magma's `ext<F | 2>` has Conway's polynomial.
        [Value::Field(base, None), degree @ Value::Number(_)] => {
            let order = Value::Number(Number::Integer(base.order().into()));
            return Ok(field(&[order, degree.clone()])?.map(|field| Value::Field(field, None)));
        }
        given => return Ok(field(given)?.map(|field| Value::Field(field, None))),
    };
    let Some(mut base) = given.or(Number::field_of(&polynomial.0)?) else {
        return Ok(None);
    };
    // Sage gives the order of the extension, and the others give what it extends.
    let is_order =
        matches!(arguments[0], Value::Number(_)) && base.order() != base.characteristic();
    if is_order {
        base = entries::field(base.characteristic().into())?;
    }
    let (field, root) = polynomial.root(base)?;
    if is_order && given.map(|given| given.order()) != Some(field.order()) {
        return Err(Cause::invalid(
            "the degree of the polynomial does not fit the order of the field",
        ));
    }
    Ok(Some(Value::Field(field, Some(root))))
}

pub(super) fn field_generator(arguments: &[Value], _: &Options) -> Made {
    Ok(match arguments {
        [ring @ (Value::Field(..) | Value::Polynomial(_))] => ring.generator(0),
        _ => None,
    })
}

/// PARI's `ffgen`. Given only an order, that would choose a polynomial of its own.
pub(super) fn root(arguments: &[Value], options: &Options) -> Made {
    let [polynomial @ Value::Polynomial(_), ..] = arguments else {
        return Err(Cause::invalid(
            "PARI chooses this field's polynomial by itself: write the polynomial out",
        ));
    };
    let field = finite_field(std::slice::from_ref(polynomial), options)?;
    Ok(field.and_then(|field| field.generator(0)))
}

pub(super) fn indeterminate(arguments: &[Value], _: &Options) -> Made {
    let [Value::Field(field, _), ..] = arguments else {
        return Ok(None);
    };
    Ok(Some(Value::Polynomial(Polynomial::indeterminate(
        Number::scalar(field, 1),
    ))))
}

pub(super) fn prime_field(arguments: &[Value], _: &Options) -> Made {
    match arguments {
        [] => Err(Cause::ring("the ring of integers")),
        [modulus, ..] => natural(modulus).map(|x| residues(Some(x))).transpose(),
    }
}

/// Returns the integers modulo a prime.
pub(in crate::format::read::notation) fn residues(modulus: Option<u64>) -> Result<Value, Cause> {
    let modulus = modulus.ok_or_else(|| Cause::ring("a ring of characteristic 0"))?;
    match entries::field(modulus) {
        Ok(field) if field.order() == field.characteristic() => Ok(Value::Field(field, None)),
        _ => Err(Cause::ring(format!(
            "the ring of integers modulo {modulus}"
        ))),
    }
}

/// MATLAB's `gf(rows, m, polynomial)`. The bits of each number are coefficients over GF(2).
pub(super) fn binary_matrix(arguments: &[Value], _: &Options) -> Made {
    const DEFAULTS: [u64; 8] = [3, 7, 11, 19, 37, 67, 137, 285];
    let [rows, rest @ ..] = arguments else {
        return Ok(None);
    };
    let bits = match rest.iter().map(natural).collect::<Vec<_>>()[..] {
        [] => DEFAULTS[0],
        [Some(m @ 1..=8)] => DEFAULTS[m as usize - 1],
        [Some(m), Some(bits @ 2..)] if u64::from(bits.ilog2()) == m => bits,
        _ => return Ok(None),
    };
    let coefficients = (0..=bits.ilog2()).map(|at| Number::Integer((bits >> at & 1) as i32));
    let (field, root) = Polynomial(coefficients.collect()).root(entries::field(2)?)?;
    let written = value::matrix(rows, field, None, Numbering::MeatAxe)?.entries();
    let at_root = |x: u8| (0..8).rfold(0, |sum, at| field.multiply(sum, root) ^ x >> at & 1);
    let values: Vec<_> = written.into_iter().flatten().map(at_root).collect();
    entries::matrix(field, values.len().isqrt(), &values).map(|x| Some(Value::matrix(x)))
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
