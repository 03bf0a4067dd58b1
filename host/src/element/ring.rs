//! The rings that the entries of matrices lie in.

use std::fmt;

use num_prime::nt_funcs::factorize64;

/// The moduli of [`Ring::Residues`], and the primes of fields, are below this.
pub(super) const MODULUS_LIMIT: u64 = 1 << 31;

/// The largest order of a field, which is that of numbers of 32 bits.
const MAX_ORDER: u64 = 1 << 32;

/// The largest n of a [`Ring::Cyclotomic`].
pub(crate) const MAX_CONDUCTOR: u32 = 10_000;

/// A ring of entries. See [`Shape::matrix`](super::Shape::matrix).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ring {
    /// The field of this order: a prime below 2³¹, or a higher power of one, up to 2³².
    Field(u64),
    /// The integers modulo a number from 2 to 2³¹ − 1. For a prime that is a [`Field`](Self::Field).
    Residues(u32),
    /// The rational numbers with a root of unity of this order, which is at most 10,000.
    Cyclotomic(u32),
}

impl Ring {
    /// The rational numbers.
    pub const RATIONALS: Self = Self::Cyclotomic(1);

    /// Returns the number of elements, or 0 in characteristic 0.
    pub fn order(self) -> u64 {
        match self {
            Self::Field(order) => order,
            Self::Residues(modulus) => modulus.into(),
            Self::Cyclotomic(_) => 0,
        }
    }

    /// Returns the prime and the exponent of a field's `order`, if that field is supported.
    pub(crate) fn prime_power(order: u64) -> Option<(u32, u32)> {
        let primes = (2..=MAX_ORDER)
            .contains(&order)
            .then(|| factorize64(order))?;
        let (&prime, &exponent) = primes.first_key_value()?;
        (primes.len() == 1 && prime < MODULUS_LIMIT).then_some((prime as u32, exponent as u32))
    }
}

impl fmt::Display for Ring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Field(order) => write!(f, "GF({order})"),
            Self::Residues(modulus) => write!(f, "the integers modulo {modulus}"),
            Self::RATIONALS => f.write_str("the rationals"),
            Self::Cyclotomic(conductor) => write!(f, "CF({conductor})"),
        }
    }
}
