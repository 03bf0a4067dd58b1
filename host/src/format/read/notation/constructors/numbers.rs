//! The numbers and the rings of characteristic 0.

use crate::error::format::Cause;
use crate::format::entries::Domain;
use crate::format::read::notation::number::Number;
use crate::format::read::notation::radicals::{
    cosine, root_of_unity, rotation, square_root, transcendental,
};
use crate::format::read::notation::value::{Made, Value};
use crate::format::read::options::Options;

/// Any ring of characteristic 0. The entries of a matrix show which is needed.
pub(super) const ALL: Value = Value::Field(Domain::Numbers, None);

/// Returns the value of a name that the systems have for a number, or for a ring of them.
pub(in crate::format::read::notation) fn constant(name: &str) -> Option<Value> {
    let number = match name
        .strip_prefix("sympy.")
        .or(name.strip_prefix("sp."))
        .unwrap_or(name)
    {
        "ZZ" | "QQ" | "AA" | "QQbar" | "SR" | "UCF" | "Rationals" | "Cyclotomics"
        | "GaussianRationals" | "GaussianIntegers" => return Some(ALL),
        "pi" => return Some(Value::Angle(Number::Integer(1))),
        "I" => root_of_unity(4),
        "S.Half" => Number::Integer(2).power(-1),
        // Sage calls the generators of its cyclotomic fields `zeta8` and so on, and Magma `zeta_8`.
        other => root_of_unity(
            other
                .strip_prefix("zeta")?
                .trim_start_matches('_')
                .parse()
                .ok()?,
        ),
    };
    number.ok().map(Value::Number)
}

/// Applies `function` to the one number among `arguments`. A ring may stand beside it, and a name.
fn of_number(arguments: &[Value], function: impl Fn(&Number) -> Result<Value, Cause>) -> Made {
    let is_other = |x: &&Value| matches!(x, Value::Field(Domain::Numbers, _) | Value::Text(_));
    match Vec::from_iter(arguments.iter().filter(|x| !is_other(x)))[..] {
        [Value::Number(number)] => function(number).map(Some),
        _ => Ok(None),
    }
}

fn root_of_order(order: &Number) -> Result<Number, Cause> {
    root_of_unity(order.as_integer().unwrap_or(0))
}

pub(super) fn unity(arguments: &[Value], _: &Options) -> Made {
    match arguments {
        // Sage's `E(n, k)` is a power.
        [
            Value::Number(order),
            Value::Number(Number::Integer(exponent)),
        ] => Ok(Some(Value::Number(root_of_order(order)?.power(*exponent)?))),
        _ => of_number(arguments, |order| root_of_order(order).map(Value::Number)),
    }
}

pub(super) fn radical(arguments: &[Value], _: &Options) -> Made {
    of_number(arguments, |x| square_root(x).map(Value::Number))
}

/// GAP's `EI(n)`, the ATLAS's iₙ.
pub(super) fn imaginary_radical(arguments: &[Value], _: &Options) -> Made {
    of_number(arguments, |x| {
        square_root(&x.multiply(&Number::Integer(-1))?).map(Value::Number)
    })
}

/// GAP's `EB(n)`, the ATLAS's bₙ: half of √±n − 1, with the sign that makes it an algebraic integer.
pub(super) fn half_gauss_sum(arguments: &[Value], _: &Options) -> Made {
    of_number(arguments, |x| {
        let n = (x.as_integer().filter(|n| n % 2 == 1))
            .ok_or_else(|| Cause::invalid("`EB` takes a positive odd number"))?;
        let root = square_root(&Number::Integer(if n % 4 == 1 { n } else { -n }))?;
        root.add(&Number::Integer(-1))?
            .divide(&Number::Integer(2))
            .map(Value::Number)
    })
}

pub(super) fn fraction(arguments: &[Value], _: &Options) -> Made {
    match arguments {
        [whole @ Value::Number(_)] => Ok(Some(whole.clone())),
        [Value::Number(above), Value::Number(below)] => {
            above.divide(below).map(|x| Some(Value::Number(x)))
        }
        _ => Ok(None),
    }
}

pub(super) fn exponential(arguments: &[Value], _: &Options) -> Made {
    let [Value::Angle(angle)] = arguments else {
        return Err(transcendental());
    };
    rotation(&angle.divide(&root_of_unity(4)?)?).map(|x| Some(Value::Number(x)))
}

/// Returns the cosine of an angle and so many more quarter turns.
pub(super) fn cosine_after(arguments: &[Value], quarter_turns: i64) -> Made {
    let [Value::Angle(angle)] = arguments else {
        return Err(transcendental());
    };
    let shift = Number::Integer(quarter_turns).divide(&Number::Integer(2))?;
    cosine(&angle.add(&shift)?).map(|x| Some(Value::Number(x)))
}

pub(super) fn cyclotomic_field(arguments: &[Value], _: &Options) -> Made {
    of_number(arguments, |order| {
        Ok(Value::Field(Domain::Numbers, Some(root_of_order(order)?)))
    })
}

pub(super) fn quadratic_field(arguments: &[Value], _: &Options) -> Made {
    of_number(arguments, |square| {
        Ok(Value::Field(Domain::Numbers, Some(square_root(square)?)))
    })
}
