//! The finite fields of order at most 256, by tables of logarithms.

use core::fmt;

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
    pub fn new(order: u16) -> Option<Self> {
        let characteristic = characteristic(order)?;
        let p = u16::from(characteristic);
        let mut field = Self {
            order,
            characteristic,
            powers: [0; 256],
            logarithms: [0; 256],
        };
        let primitive = match CONWAY.iter().find(|entry| entry.0 == order) {
            Some((_, polynomial)) => field.tabulate(|x| times_root(x, p, polynomial)),
            // In a prime field z is the least primitive root.
            None => (1..p).any(|z| field.tabulate(|x| x * z % p)),
        };
        primitive.then_some(field)
    }

    /// Fills the tables with the powers of some z, and tells whether z is primitive.
    fn tabulate(&mut self, times_z: impl Fn(u16) -> u16) -> bool {
        let mut power = 1;
        for exponent in 0..=(self.order - 2) as u8 {
            if power == 1 && exponent > 0 {
                return false;
            }
            self.powers[usize::from(exponent)] = power;
            self.logarithms[usize::from(power)] = exponent;
            power = times_z(power.into()) as u8;
        }
        true
    }

    /// Returns the number of elements.
    #[inline]
    pub fn order(&self) -> u16 {
        self.order
    }

    /// Returns the prime of which the order is a power.
    #[inline]
    pub fn characteristic(&self) -> u16 {
        self.characteristic.into()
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
    pub fn multiply(&self, x: u8, y: u8) -> u8 {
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
    pub fn logarithm(&self, x: u8) -> Option<u32> {
        (x != 0 && u16::from(x) < self.order).then(|| self.logarithms[usize::from(x)].into())
    }

    #[inline]
    fn units(&self) -> u32 {
        u32::from(self.order) - 1
    }

    /// A power of z whose exponent is below twice the number of units, which needs no division.
    #[inline]
    fn small_power(&self, exponent: u32) -> u8 {
        let reduced = exponent.min(exponent.wrapping_sub(self.units()));
        self.powers[usize::from(reduced as u8)]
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
pub fn characteristic(order: u16) -> Option<u8> {
    let p = (2..=251).find(|&p| order.is_multiple_of(u16::from(p)))?;
    (order == p.into() || CONWAY.iter().any(|entry| entry.0 == order)).then_some(p)
}

/// Multiplies `x` by a root of the monic `polynomial` over GF(`p`).
fn times_root(x: u16, p: u16, polynomial: &[u8]) -> u16 {
    let shifted = x * p;
    let overflow = shifted / p.pow(polynomial.len() as u32);
    let (mut product, mut place) = (0, 1);
    for &coefficient in polynomial {
        product += (shifted / place + overflow * (p - u16::from(coefficient))) % p * place;
        place *= p;
    }
    product
}
