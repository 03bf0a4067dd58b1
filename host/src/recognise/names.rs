//! The groups that are as large as their degree or dimension allows, whose order is their proof.

use num_bigint::BigUint;

use crate::algebra::points::is_odd;
use crate::algebra::space::Space;
use crate::algebra::units::units_generated;
use crate::element::{Ambient, Element, Shape};
use crate::meter;

/// A group's order, and its name if it has one.
#[derive(Clone, Debug)]
pub(crate) struct Identity {
    pub(crate) order: BigUint,
    pub(crate) name: Option<String>,
}

/// Returns Sₙ if a generator is odd, and otherwise Aₙ.
pub(crate) fn giant(degree: usize, generators: &[Element]) -> Identity {
    let (letter, first) = if generators.iter().any(is_odd) {
        ('S', 2)
    } else {
        ('A', 3)
    };
    Identity {
        // From here on, its last few products take long.
        order: match degree {
            ..100_000 => product(first..degree + 1),
            _ => meter::aside(move || product(first..degree + 1)),
        },
        name: Some(format!("{letter}{degree}")),
    }
}

/// Returns the product of the `numbers`. Halves of equal size keep a large factorial quick.
fn product(numbers: std::ops::Range<usize>) -> BigUint {
    let middle = numbers.start.midpoint(numbers.end);
    match numbers.len() {
        ..64 => numbers.product(),
        _ => product(numbers.start..middle) * product(middle..numbers.end),
    }
}

/// Returns the group between SL(d, q) and GL(d, q) that has so many `determinants`.
pub(crate) fn linear(space: &Space, determinants: u32) -> Identity {
    let (d, q) = (space.dimension as u32, u32::from(space.field.order()));
    let units: BigUint = (2..=d).map(|i| BigUint::from(q).pow(i) - 1u8).product();
    Identity {
        order: units * BigUint::from(q).pow(d * (d - 1) / 2) * determinants,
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
    Identity {
        order: units * q.pow(d * d / 4) * multipliers,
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
