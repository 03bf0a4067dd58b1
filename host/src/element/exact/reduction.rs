//! The reduction of cyclotomic matrices modulo a prime.

use num_bigint::BigInt;
use num_integer::Integer;

use super::matrix::Exact;
use crate::element::finite::{Finite, Scalar};
use crate::element::ring::Ring;

/// The homomorphism that takes ζ to a root of the same order in a finite field of odd characteristic.
/// Its kernel has no elements of finite order (Minkowski), so it is faithful on every finite group.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reduction {
    pub(crate) field: Finite,
    root: Scalar,
}

impl Reduction {
    /// Returns that into the least field, from this `order` on, that suits the `matrices`. They have
    /// one conductor.
    pub(crate) fn new<'a>(
        order: u64,
        matrices: impl Iterator<Item = &'a Exact> + Clone,
    ) -> Option<Self> {
        let conductor = u64::from(matrices.clone().next()?.conductor);
        let step = conductor.lcm(&2);
        let mut orders = (order.div_ceil(step) * step + 1..1 << 31).step_by(step as usize);
        let suits = |&order: &u64| {
            let divides = |p: u32| matrices.clone().any(|x| (&x.denominator % p).bits() == 0);
            Ring::prime_power(order).is_some_and(|(p, _)| !divides(p))
        };
        let field = Finite::field(orders.find(suits)?)?;
        let root = field.primitive_power((field.order() - 1) / conductor);
        Some(Self { field, root })
    }

    /// Returns the entries of the image, unless the prime divides the denominator.
    pub(crate) fn of(&self, x: &Exact) -> Option<Vec<Scalar>> {
        let field = self.field;
        let residue = |number: &BigInt| {
            field.integer(i64::try_from(number % field.characteristic()).unwrap_or(0))
        };
        let (inverse, mut entries) = (
            field.invert(residue(&x.denominator))?,
            vec![0; x.dimension.pow(2)],
        );
        for term in &x.terms {
            let entry =
                &mut entries[usize::from(term.row) * x.dimension + usize::from(term.column)];
            let root = field.multiply(field.power(self.root, term.exponent.into()), inverse);
            *entry = field.multiply_add(residue(&term.coefficient), root, *entry);
        }
        Some(entries)
    }
}
