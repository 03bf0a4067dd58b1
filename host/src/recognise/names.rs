//! Orders and names, and the groups that are as large as their degree or dimension allows, whose order is their proof.

use num_bigint::BigUint;
use num_integer::Integer;

use crate::algebra::points::is_odd;
use crate::algebra::primes::Factors;
use crate::algebra::space::Space;
use crate::algebra::units::units_generated;
use crate::element::{Ambient, Element, Shape};
use crate::meter;

/// A group's order, and its name if it has one.
#[derive(Clone, Debug)]
pub(crate) struct Identity {
    pub(crate) order: BigUint,
    pub(crate) name: Option<String>,
    pub(crate) core: Core,
}

/// What the recognition of a group has shown of its composition factors.
#[derive(Clone, Debug)]
pub(crate) enum Core {
    Unknown,
    /// They are cyclic, for these primes.
    Cyclic(Factors),
    /// One has this name and order, and the others are cyclic and small.
    Simple(String, BigUint),
}

/// Returns an order in full if it is short, and otherwise as about 1.2e345.
pub(crate) fn brief(order: &BigUint) -> String {
    let Some(shift @ 1..) = order.bits().checked_sub(64) else {
        return order.to_string();
    };
    let leading = u64::try_from(order >> shift).unwrap_or(u64::MAX);
    let logarithm = (leading as f64).log10() + shift as f64 * 2_f64.log10();
    let mantissa = (10_f64.powf(logarithm.fract()) * 10.0).floor() / 10.0;
    format!("about {mantissa:.1}e{}", logarithm.trunc())
}

/// Returns Sₙ if a generator is odd, and otherwise Aₙ.
pub(crate) fn giant(degree: usize, generators: &[Element]) -> Identity {
    let is_symmetric = generators.iter().any(is_odd);
    let factorial = move || product(&Vec::from_iter(3..=degree), &|&number| number.into());
    let even = match degree {
        ..100_000 => factorial(),
        // From here on, its last few products take long.
        _ => meter::aside(factorial),
    };
    Identity {
        order: &even << u8::from(is_symmetric),
        name: Some(format!("{}{degree}", if is_symmetric { 'S' } else { 'A' })),
        core: Core::Simple(format!("A{degree}"), even),
    }
}

/// Returns the product of a `number` for each of the `items`. Halves of equal size keep it quick.
pub(crate) fn product<T>(items: &[T], number: &impl Fn(&T) -> BigUint) -> BigUint {
    match items.split_at(items.len() / 2) {
        (first, second) if items.len() >= 64 => product(first, number) * product(second, number),
        _ => items.iter().map(number).product(),
    }
}

/// Returns the group between SL(d, q) and GL(d, q) that has so many `determinants`.
pub(crate) fn linear(space: &Space, determinants: u32) -> Identity {
    let (d, q) = (space.dimension as u32, u32::from(space.field.order()));
    let units: BigUint = (2..=d).map(|i| BigUint::from(q).pow(i) - 1u8).product();
    let special = units * BigUint::from(q).pow(d * (d - 1) / 2);
    Identity {
        core: Core::Simple(format!("PSL({d},{q})"), &special / d.gcd(&(q - 1))),
        order: special * determinants,
        name: Some(match determinants {
            _ if determinants == q - 1 => format!("GL({d},{q})"),
            1 => format!("SL({d},{q})"),
            _ => format!("SL({d},{q}).{determinants}"),
        }),
    }
}

/// Returns Sp(d, q), extended by so many `multipliers` of its form.
pub(crate) fn symplectic(space: &Space, multipliers: u32) -> Identity {
    let (d, q) = (space.dimension as u32, BigUint::from(space.field.order()));
    let units: BigUint = (1..=d / 2).map(|i| q.pow(2 * i) - 1u8).product();
    let special = units * q.pow(d * d / 4);
    Identity {
        core: Core::Simple(format!("PSp({d},{q})"), &special >> u8::from(q.is_odd())),
        order: special * multipliers,
        name: Some(match multipliers {
            1 => format!("Sp({d},{q})"),
            _ => format!("Sp({d},{q}).{multipliers}"),
        }),
    }
}

/// Returns the name of the group, if a subgroup of this `order` leaves no room for a larger one.
pub(crate) fn at_bound(
    ambient: &Ambient,
    generators: &[Element],
    order: &BigUint,
) -> Option<String> {
    // A bound is worked out only if it can be near.
    let bound = match (ambient.shape(), Space::of(ambient)) {
        (Shape::Permutation { degree }, _) if degree as u64 <= order.bits() + 1 => {
            giant(degree, generators)
        }
        (_, Some(space)) if space.dimension.pow(2) as u64 <= order.bits() + 2 => {
            let determinants = generators.iter().map(|x| space.determinant(x));
            linear(&space, units_generated(&space.field, determinants))
        }
        _ => return None,
    };
    bound
        .name
        .filter(|_| bound.order == *order && order.bits() > 1)
}
