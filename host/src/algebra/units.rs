//! The units of a field, which are a cyclic group: determinants, multipliers and scalars.

use groupsift_core::Group;
use num_integer::Integer;

use super::logarithm::{Logarithms, Walk};
use crate::element::{Finite, Scalar};
use crate::meter;

/// Returns the order of the group that these `units` generate.
pub(crate) fn units_generated(field: Finite, units: impl IntoIterator<Item = Scalar>) -> u32 {
    (units.into_iter().filter(|&x| x > 1)).fold(1, |order, x| order.lcm(&field.unit_order(x)))
}

#[derive(Clone, Copy, Debug)]
struct Units(Finite);

impl Group for Units {
    type Element = Scalar;

    fn identity(&self) -> Scalar {
        1
    }

    fn multiply(&self, &x: &Scalar, &y: &Scalar) -> Scalar {
        meter::spend(self.0.work());
        self.0.multiply(x, y)
    }

    fn invert(&self, &x: &Scalar) -> Scalar {
        self.0.ratio(1, x)
    }

    fn equal(&self, x: &Scalar, y: &Scalar) -> bool {
        x == y
    }
}

impl Walk for Units {
    fn walk(&self, &start: &Scalar, step: Scalar) -> impl Iterator<Item = u64> {
        std::iter::successors(Some(start), move |x| Some(self.multiply(x, &step))).map(u64::from)
    }
}

/// The logarithms of a field's units to the base z. Keep one for many of them, since it makes tables.
#[derive(Debug)]
pub(crate) struct UnitLogarithms(Logarithms<Units, Scalar>);

impl UnitLogarithms {
    pub(crate) fn new(field: Finite) -> Self {
        let primes = field
            .unit_primes()
            .iter()
            .map(|&(prime, k)| (prime.into(), k));
        let primes = primes
            .filter(|_| field.tabled_logarithm(1).is_none())
            .collect();
        Self(Logarithms::new(
            Units(field),
            &field.primitive_power(1),
            primes,
            usize::MAX,
        ))
    }

    /// Returns `None` for zero.
    pub(crate) fn of(&self, x: Scalar) -> Option<u32> {
        match x {
            0 => None,
            1 => Some(0),
            _ => {
                (self.0.group.0.tabled_logarithm(x)).or_else(|| self.0.of(&x).ok()?.try_into().ok())
            }
        }
    }
}
