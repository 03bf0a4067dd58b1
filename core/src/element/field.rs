//! The finite fields of order at most 256, by tables of logarithms.

use core::fmt;
use core::num::NonZero;

/// The Conway polynomials, as the order of the field and the coefficients below the leading one,
/// constant term first.
const CONWAY: [(u16, &[u8]); 16] = [
    (4, &[1, 1]),
    (8, &[1, 1, 0]),
    (9, &[2, 2]),
    (16, &[1, 1, 0, 0]),
    (25, &[2, 4]),
    (27, &[1, 2, 0]),
    (32, &[1, 0, 1, 0, 0]),
    (49, &[3, 6]),
    (64, &[1, 1, 0, 1, 1, 0]),
    (81, &[2, 0, 0, 2]),
    (121, &[2, 7]),
    (125, &[3, 3, 0]),
    (128, &[1, 1, 0, 0, 0, 0, 0]),
    (169, &[2, 12]),
    (243, &[1, 2, 0, 0, 0]),
    (256, &[1, 0, 1, 1, 1, 0, 0, 0]),
];

/// A finite field of order at most 256.
///
/// Its elements are numbered as in the MeatAxe: with z a root of the Conway polynomial, the
/// digits of a number in base p are the coefficients of 1, z, z², and so on. A number that is not
/// below the order gives meaningless results, but no panic.
///
/// ```
/// use groupsift_core::element::Field;
///
/// let field = Field::new(9).unwrap();
/// let z = field.primitive_power(1);
/// assert_eq!(field.multiply(z, z), field.add(z, 1));
/// assert!(Field::new(6).is_none());
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Field {
    order: u16,
    characteristic: u8,
    powers: [u8; 256],
    logarithms: [u8; 256],
}

impl Field {
    /// Returns GF(`order`), or `None` unless `order` is a prime power up to 256.
    pub const fn new(order: u16) -> Option<Self> {
        let Some(characteristic) = characteristic(order) else {
            return None;
        };
        let mut field = Self {
            order,
            characteristic,
            powers: [0; 256],
            logarithms: [0; 256],
        };
        // In a prime field z is the least primitive root, which is the root of x + (p - z).
        let mut constant = characteristic - 1;
        while !field.tabulate(match conway(order) {
            Some(polynomial) => polynomial,
            None => core::slice::from_ref(&constant),
        }) {
            constant -= 1;
        }
        Some(field)
    }

    /// Fills the tables with the powers of a root of `polynomial`, and tells whether it is primitive.
    const fn tabulate(&mut self, polynomial: &[u8]) -> bool {
        let (mut power, mut exponent) = (1, 0);
        while exponent + 1 < self.order {
            if power == 1 && exponent > 0 {
                return false;
            }
            self.powers[exponent as u8 as usize] = power;
            self.logarithms[power as usize] = exponent as u8;
            power = self.times_root(power, polynomial);
            exponent += 1;
        }
        true
    }

    /// Multiplies `x` by a root of the monic `polynomial`.
    const fn times_root(&self, x: u8, polynomial: &[u8]) -> u8 {
        let (Some(p), Some(order)) = (
            NonZero::new(self.characteristic()),
            NonZero::new(self.order),
        ) else {
            return 0;
        };
        let (p, mut rest) = (p.get(), x as u16 * p.get());
        let (overflow, mut product, mut place, mut i) = (rest / order.get(), 0, 1, 0);
        while i < polynomial.len() {
            product += (rest % p + overflow * (p - polynomial[i] as u16)) % p * place;
            (rest, place, i) = (rest / p, place * p, i + 1);
        }
        product as u8
    }

    /// Returns the number of elements.
    #[inline]
    pub const fn order(&self) -> u16 {
        self.order
    }

    /// Returns the prime of which the order is a power.
    #[inline]
    pub const fn characteristic(&self) -> u16 {
        self.characteristic as u16
    }

    /// Returns `x + y`.
    #[inline]
    pub fn add(&self, x: u8, y: u8) -> u8 {
        let p = self.characteristic();
        if p == 2 {
            return x ^ y;
        }
        if p == self.order {
            let sum = u16::from(x) + u16::from(y);
            return sum.min(sum.wrapping_sub(p)) as u8;
        }
        let Some(inverse) = self.invert(x) else {
            return y;
        };
        // x + y = x(y/x + 1), and adding 1 changes only the lowest digit.
        let ratio = u16::from(self.multiply(y, inverse)) + 1;
        let carry = if ratio.is_multiple_of(p) { p } else { 0 };
        self.multiply(x, (ratio - carry) as u8)
    }

    /// Returns `-x`.
    #[inline]
    pub fn negate(&self, x: u8) -> u8 {
        self.multiply(x, self.characteristic - 1)
    }

    /// Returns `xy`.
    #[inline]
    pub const fn multiply(&self, x: u8, y: u8) -> u8 {
        match (self.logarithm(x), self.logarithm(y)) {
            (Some(i), Some(j)) => self.small_power(i + j),
            _ => 0,
        }
    }

    /// Returns `1/x`, or `None` for zero.
    #[inline]
    pub fn invert(&self, x: u8) -> Option<u8> {
        Some(self.small_power(self.units() - self.logarithm(x)?))
    }

    /// Returns z to the power `exponent`, which GAP writes `Z(q)^exponent`.
    pub fn primitive_power(&self, exponent: u32) -> u8 {
        self.small_power(exponent % self.units())
    }

    /// Returns the least exponent for which `x` is a power of z, or `None` for zero and for a
    /// number outside the field.
    #[inline]
    pub const fn logarithm(&self, x: u8) -> Option<u32> {
        match x != 0 && (x as u16) < self.order {
            true => Some(self.logarithms[x as usize] as u32),
            false => None,
        }
    }

    #[inline]
    const fn units(&self) -> u32 {
        self.order as u32 - 1
    }

    /// A power of z whose exponent is below twice the number of units, which needs no division.
    #[inline]
    const fn small_power(&self, exponent: u32) -> u8 {
        let excess = if exponent < self.units() {
            0
        } else {
            self.units()
        };
        self.powers[(exponent - excess) as u8 as usize]
    }
}

impl fmt::Debug for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "GF({})", self.order)
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Field {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "GF({})", self.order);
    }
}

/// Returns the characteristic of GF(`order`) if there is such a [`Field`], without building it.
pub const fn characteristic(order: u16) -> Option<u8> {
    let mut p = 2;
    while p < 251 && !order.is_multiple_of(p) {
        p += 1;
    }
    match order == p || conway(order).is_some() {
        true => Some(p as u8),
        false => None,
    }
}

const fn conway(order: u16) -> Option<&'static [u8]> {
    let mut rest = CONWAY.as_slice();
    while let [(own, polynomial), later @ ..] = rest {
        if *own == order {
            return Some(polynomial);
        }
        rest = later;
    }
    None
}
