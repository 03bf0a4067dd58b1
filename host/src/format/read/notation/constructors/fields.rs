//! Finite fields, rings of residues, and their elements.

use super::numbers::{ALL, unity};
use crate::element::{Element, Finite};
use crate::error::format::Cause;
use crate::format::entries::{self, Domain, Numbering};
use crate::format::read::notation::number::Number;
use crate::format::read::notation::polynomial::Polynomial;
use crate::format::read::notation::value::{self, Made, Value};
use crate::format::read::options::Options;

/// Returns a number that can be a size or an order.
pub(super) fn natural(value: &Value) -> Option<u64> {
    match value {
        Value::Number(number) => number.as_integer()?.try_into().ok(),
        _ => None,
    }
}

/// Returns the ring that is given as itself, or the field of an order, or of a characteristic and a degree.
pub(super) fn field(arguments: &[Value]) -> Result<Option<Domain>, Cause> {
    let order = match arguments {
        [Value::Field(field, _)] => return Ok(Some(*field)),
        [Value::Number(Number::Exact(_)), ..] => return Err(Cause::large_field()),
        [order] => natural(order),
        [p, d] => natural(p)
            .zip(natural(d))
            .map(|(p, d)| p.saturating_pow(d.min(64) as u32)),
        _ => None,
    };
    match order {
        Some(u64::MAX) => Err(Cause::large_field()),
        _ => Ok(order.map(entries::field).transpose()?.map(Domain::Finite)),
    }
}

/// The same where only a finite field will do.
fn galois_field(arguments: &[Value]) -> Result<Option<Finite>, Cause> {
    Ok(field(arguments)?
        .and_then(Domain::finite)
        .filter(|ring| ring.is_field()))
}

/// Returns `number` as an element of `domain`.
pub(super) fn within(domain: Domain, number: Number) -> Result<Number, Cause> {
    match domain {
        Domain::Finite(ring) => Ok(Number::scalar(
            ring,
            number.entry(ring, Numbering::Residue)?,
        )),
        Domain::Numbers => Ok(number),
    }
}

pub(super) fn primitive_root(arguments: &[Value], _: &Options) -> Made {
    // Each system makes its own choice in a field that is not Conway's.
    if let [Value::Field(_, Some(_))] = arguments {
        return Err(Cause::Program);
    }
    Ok(galois_field(arguments)?
        .map(|field| Value::Number(Number::scalar(field, field.primitive_power(1)))))
}

/// Takes a field as [`field`] does, or a polynomial after the field that it extends or gives.
pub(super) fn finite_field(arguments: &[Value], _: &Options) -> Made {
    let is_name = |value: &&Value| matches!(value, Value::Text(_));
    let arguments: Vec<_> = arguments.iter().filter(|x| !is_name(x)).cloned().collect();
    let (given, polynomial) = match &arguments[..] {
        [given @ .., Value::Polynomial(polynomial)] => (galois_field(given)?, polynomial.clone()),
        [given @ .., Value::Row(coefficients)] => {
            (galois_field(given)?, Polynomial(coefficients.clone()))
        }
        // Magma's `ext<F | 2>` has Conway's polynomial.
        [
            Value::Field(Domain::Finite(base), None),
            degree @ Value::Number(_),
        ] if base.is_field() => {
            let order = Value::Number(Number::Integer(base.order() as i64));
            return Ok(field(&[order, degree.clone()])?.map(|field| Value::Field(field, None)));
        }
        given => return Ok(field(given)?.map(|field| Value::Field(field, None))),
    };
    let Some(mut base) = given.or(Number::ring_of(&polynomial.0)?) else {
        return Err(Cause::ring("a number field that is given by a polynomial"));
    };
    // Sage gives the order of the extension, and the others give what it extends.
    let is_order = matches!(arguments[0], Value::Number(_)) && base.degree() > 1;
    if is_order {
        base = base.prime_field();
    }
    let (field, root) = polynomial.root(base)?;
    if is_order && given.map(|given| given.order()) != Some(field.order()) {
        return Err(Cause::invalid(
            "the degree of the polynomial does not fit the order of the field",
        ));
    }
    Ok(Some(Value::Field(
        Domain::Finite(field),
        Some(Number::scalar(field, root)),
    )))
}

pub(super) fn field_generator(arguments: &[Value], options: &Options) -> Made {
    Ok(match arguments {
        [ring @ (Value::Field(..) | Value::Polynomial(_))] => ring.generator(0),
        // The universal cyclotomic field has one for each order.
        [Value::Field(Domain::Numbers, None), rest @ ..] => return unity(rest, options),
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
    Ok(Some(Value::Polynomial(Polynomial::indeterminate(within(
        *field,
        Number::Integer(1),
    )?))))
}

pub(super) fn residue_ring(arguments: &[Value], _: &Options) -> Made {
    match arguments {
        [] => Ok(Some(ALL)),
        // OSCAR names the integers first.
        [Value::Field(Domain::Numbers, _), modulus] | [modulus, ..] => {
            natural(modulus).map(|x| residues(Some(x))).transpose()
        }
    }
}

/// Returns the integers, modulo a number if there is one.
pub(in crate::format::read::notation) fn residues(modulus: Option<u64>) -> Result<Value, Cause> {
    modulus.map_or(Ok(ALL), |modulus| {
        Ok(Value::Field(
            Domain::Finite(entries::residues(modulus)?),
            None,
        ))
    })
}

/// MATLAB's `gf(rows, m, polynomial)`. The bits of each number are coefficients over GF(2).
pub(super) fn binary_matrix(arguments: &[Value], _: &Options) -> Made {
    const DEFAULTS: [u64; 16] = [
        3, 7, 11, 19, 37, 67, 137, 285, 529, 1033, 2053, 4179, 8219, 17475, 32771, 69643,
    ];
    let [rows, rest @ ..] = arguments else {
        return Ok(None);
    };
    let bits = match rest.iter().map(natural).collect::<Vec<_>>()[..] {
        [] => DEFAULTS[0],
        [Some(m @ 1..=16)] => DEFAULTS[m as usize - 1],
        [Some(m), Some(bits @ 2..)] if u64::from(bits.ilog2()) == m => bits,
        _ => return Ok(None),
    };
    let coefficients = (0..=bits.ilog2()).map(|at| Number::Integer((bits >> at & 1) as i64));
    let (field, root) = Polynomial(coefficients.collect()).root(entries::field(2)?)?;
    let written = value::matrix(rows, Domain::Finite(field), None, Numbering::MeatAxe)?.numbers();
    let at_root = |x| field.evaluate(&Vec::from_iter(field.digits(x)), root);
    Ok(Some(Value::matrix(Element::from_scalars(
        field,
        written.into_iter().flatten().map(at_root),
    ))))
}

/// Returns the field that is given as itself or by one of its elements.
pub(super) fn field_around(arguments: &[Value]) -> Result<Option<Domain>, Cause> {
    match arguments {
        [Value::Number(number)] => Ok(Number::ring_of([number])?.map(Domain::Finite)),
        _ => field(arguments),
    }
}

pub(super) fn zero(arguments: &[Value], _: &Options) -> Made {
    integer_around(arguments, 0)
}

/// Returns a `number` in the ring that is given as itself or by one of its elements.
pub(super) fn integer_around(arguments: &[Value], number: i64) -> Made {
    let number = field_around(arguments)?.map(|domain| within(domain, Number::Integer(number)));
    Ok(number.transpose()?.map(Value::Number))
}
