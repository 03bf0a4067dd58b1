//! The roots and the trigonometric values that are cyclotomic numbers.

use super::number::Number;
use crate::element::Exact;
use crate::error::format::Cause;

/// Returns GAP's `E(order)`.
pub(super) fn root_of_unity(order: i64) -> Result<Number, Cause> {
    match order {
        ..=0 => Err(Cause::invalid(
            "the order of a root of unity must be positive",
        )),
        _ => Number::exact(Exact::root_of_unity(order.unsigned_abs())),
    }
}

/// Returns the square root of a rational number: the positive one, or i times that.
pub(super) fn square_root(x: &Number) -> Result<Number, Cause> {
    let (above, below) = x
        .as_fraction()
        .ok_or_else(|| Cause::ring("the square root of anything but a small fraction"))?;
    let [above, below] = [above, below].map(|x| Number::exact(Exact::square_root(x)));
    above?.divide(&below?)
}

/// Returns e to the power iπ times `half_turns`.
pub(super) fn rotation(half_turns: &Number) -> Result<Number, Cause> {
    let (above, below) = half_turns.as_fraction().ok_or_else(transcendental)?;
    root_of_unity(below.saturating_mul(2))?.power(above)
}

/// Returns the cosine of π times `half_turns`.
pub(super) fn cosine(half_turns: &Number) -> Result<Number, Cause> {
    let rotation = rotation(half_turns)?;
    rotation
        .add(&rotation.power(-1)?)?
        .divide(&Number::Integer(2))
}

/// Evaluates such powers as `2^(1/2)` and `(-1)^(1/4)`.
pub(super) fn rational_power(base: &Number, exponent: &Number) -> Result<Number, Cause> {
    match (base.as_integer(), exponent.as_fraction()) {
        (Some(-1), _) => rotation(exponent),
        (_, Some((above, 2))) => square_root(base)?.power(above),
        _ => Err(Cause::ring(
            "a power whose exponent is neither a small integer nor half of one",
        )),
    }
}

pub(super) fn transcendental() -> Cause {
    Cause::ring("the field of real or complex numbers")
}
