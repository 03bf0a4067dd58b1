//! The groups that are as large as their degree or dimension allows, whose order is their proof.

use num_bigint::BigUint;

use super::lie::{Family, Lie};
use super::names::{Identity, giant};
use crate::algebra::space::Space;
use crate::algebra::units::units_generated;
use crate::element::{Ambient, Element, Shape};

/// Returns the group between SL(d, q) and GL(d, q) that has so many `determinants`.
pub(crate) fn linear(space: &Space, determinants: u32) -> Identity {
    Lie::new(
        Family::Linear,
        space.dimension as u32,
        space.field.order().into(),
    )
    .extended(&[determinants.into()])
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
            linear(&space, units_generated(space.field, determinants))
        }
        _ => return None,
    };
    bound
        .name
        .filter(|_| bound.order == *order && order.bits() > 1)
}
