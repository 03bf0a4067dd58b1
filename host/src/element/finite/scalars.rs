//! The one type for the scalars of every finite ring, over which all algorithms are written.

use std::collections::BTreeMap;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{Mutex, OnceLock, PoisonError};

use num_integer::Integer;
use num_prime::nt_funcs::factorize64;

use super::extension::{Binary, Odd};
use super::modulus::Modulus;
use crate::element::ring::{MODULUS_LIMIT, Ring};
use crate::meter;

/// An element of a [`Finite`] ring. In GF(pᵏ) its digits in base p are the coefficients of a polynomial
/// in a root z of the Conway polynomial, as in the MeatAxe.
pub(crate) type Scalar = u32;

/// The largest field that has tables of logarithms. Of the prime fields, only those up to 256 have them.
const LARGEST_TABLE: u64 = 1 << 16;

/// A finite field, or the integers modulo n. Each is made once in a process.
#[derive(Clone, Copy)]
pub(crate) struct Finite(pub(super) &'static Inner);

pub(super) struct Inner {
    ring: Ring,
    order: u64,
    degree: u32,
    pub(super) characteristic: Modulus,
    pub(super) kind: Kind,
    /// The primes of a field's number of units, with their exponents, and the unit z that generates them.
    unit_primes: Vec<(u32, u32)>,
    root: Scalar,
    pub(super) tables: Option<Tables>,
}

pub(super) enum Kind {
    Residues,
    Binary(Binary),
    Odd(Odd),
}

/// The logarithms to the base z. That of 0 is twice the number of units, so that a product needs no test.
pub(super) struct Tables {
    pub(super) logarithms: Vec<u32>,
    /// Two periods of the powers, and then zeros.
    pub(super) powers: Vec<u16>,
    /// In an [`Odd`] field, one period of them as spread numbers, and then a zero.
    pub(super) spread: Vec<u64>,
}

impl Finite {
    /// Returns the scalars of `ring`, if it is finite and supported.
    pub(crate) fn new(ring: Ring) -> Option<Self> {
        static SMALL: [OnceLock<Option<Finite>>; 257] = [const { OnceLock::new() }; 257];
        static LARGE: Mutex<BTreeMap<(bool, u64), Finite>> = Mutex::new(BTreeMap::new());
        let key = (matches!(ring, Ring::Field(_)), ring.order());
        if let (true, order @ ..=256) = key {
            return *SMALL[order as usize].get_or_init(|| Self::make(ring));
        }
        let large = || LARGE.lock().unwrap_or_else(PoisonError::into_inner);
        let known = large().get(&key).copied();
        known.or_else(|| Self::make(ring).map(|made| *large().entry(key).or_insert(made)))
    }

    pub(crate) fn field(order: u64) -> Option<Self> {
        Self::new(Ring::Field(order))
    }

    fn make(ring: Ring) -> Option<Self> {
        let order = ring.order();
        let (characteristic, degree) = match (ring, Ring::prime_power(order)) {
            (Ring::Field(_), parts) => parts?,
            (_, Some((_, 1))) => return Self::field(order),
            _ => (
                (2..MODULUS_LIMIT)
                    .contains(&order)
                    .then_some(order as u32)?,
                1,
            ),
        };
        let modulus = Modulus::new(characteristic);
        let units = factorize64(order - 1).into_iter();
        let mut inner = Inner {
            ring,
            order,
            degree,
            characteristic: modulus,
            kind: match (characteristic, degree) {
                (_, 1) => Kind::Residues,
                (2, _) => Kind::Binary(Binary::new(degree)),
                _ => Kind::Odd(Odd::new(modulus, degree)),
            },
            unit_primes: units.map(|(prime, k)| (prime as u32, k as u32)).collect(),
            root: characteristic,
            tables: None,
        };
        if ring == Ring::Field(characteristic.into()) {
            inner.root = (1..characteristic).find(|&x| inner.unit_order(x) == order - 1)?;
        }
        if ring == Ring::Field(order) && order <= if degree == 1 { 256 } else { LARGEST_TABLE } {
            inner.tables = Some(inner.tabulate());
        }
        Some(Self(Box::leak(inner.into())))
    }

    #[inline]
    pub(crate) fn ring(self) -> Ring {
        self.0.ring
    }

    #[inline]
    pub(crate) fn order(self) -> u64 {
        self.0.order
    }

    #[inline]
    pub(crate) fn characteristic(self) -> u32 {
        self.0.characteristic.value
    }

    /// Returns the degree over the prime field, or 1 for the integers modulo n.
    #[inline]
    pub(crate) fn degree(self) -> u32 {
        self.0.degree
    }

    pub(crate) fn is_field(self) -> bool {
        matches!(self.0.ring, Ring::Field(_))
    }

    /// Returns the number of units of a field.
    pub(crate) fn units(self) -> u32 {
        (self.0.order - 1) as u32
    }

    /// Returns the primes of that number, ascending, with their exponents.
    pub(crate) fn unit_primes(self) -> &'static [(u32, u32)] {
        &self.0.unit_primes
    }

    /// Returns the prime field.
    pub(crate) fn prime_field(self) -> Self {
        Self::field(self.characteristic().into()).unwrap_or(self)
    }

    /// Returns the coordinates of `x` over the prime field.
    pub(crate) fn digits(self, x: Scalar) -> impl Iterator<Item = Scalar> {
        (0..self.0.degree).scan(x.into(), move |rest, _| {
            let digit;
            (*rest, digit) = self.0.characteristic.divide(*rest);
            Some(digit)
        })
    }

    /// Returns the sum of so many 1s.
    #[inline]
    pub(crate) fn integer(self, number: i64) -> Scalar {
        number.rem_euclid(self.characteristic().into()) as Scalar
    }

    #[inline]
    pub(crate) fn add(self, x: Scalar, y: Scalar) -> Scalar {
        let p = self.0.characteristic;
        match (&self.0.kind, &self.0.tables) {
            (Kind::Residues, _) => p.trim(x + y),
            (Kind::Binary(_), _) => x ^ y,
            (Kind::Odd(field), None) => field.add(x, y),
            _ if x == 0 => y,
            // x + y = x(y/x + 1), and adding 1 changes only the lowest digit.
            (Kind::Odd(_), Some(tables)) => {
                let (logarithms, powers) = (&tables.logarithms, &tables.powers);
                let own = logarithms[x as usize];
                let next =
                    u32::from(powers[(logarithms[y as usize] + self.units() - own) as usize]) + 1;
                let carry = if p.reduce(next.into()) == 0 {
                    p.value
                } else {
                    0
                };
                powers[(own + logarithms[(next - carry) as usize]) as usize].into()
            }
        }
    }

    #[inline]
    pub(crate) fn negate(self, x: Scalar) -> Scalar {
        match self.0.kind {
            Kind::Residues => self.0.characteristic.trim(self.characteristic() - x),
            Kind::Binary(_) => x,
            Kind::Odd(_) => self.multiply(x, self.characteristic() - 1),
        }
    }

    #[inline]
    pub(crate) fn subtract(self, x: Scalar, y: Scalar) -> Scalar {
        self.add(x, self.negate(y))
    }

    #[inline]
    pub(crate) fn multiply(self, x: Scalar, y: Scalar) -> Scalar {
        self.0.multiply(x, y)
    }

    /// Returns `xy + z`.
    #[inline]
    pub(crate) fn multiply_add(self, x: Scalar, y: Scalar, z: Scalar) -> Scalar {
        match (&self.0.kind, &self.0.tables) {
            (Kind::Residues, _) => {
                (self.0.characteristic).reduce(u64::from(x) * u64::from(y) + u64::from(z))
            }
            (Kind::Odd(field), None) => field.multiply_add(x, y, z),
            _ => self.add(self.multiply(x, y), z),
        }
    }

    /// Adds `scalar` times `other` to `row`.
    #[inline(always)]
    pub(crate) fn add_multiple(self, row: &mut [Scalar], scalar: Scalar, other: &[Scalar]) {
        self.update(row.iter_mut().zip(other), scalar, |x| *x, |x| x);
    }

    /// The same for `pairs` of entries in any stored form.
    #[inline(always)]
    pub(super) fn update<'a, T: 'a>(
        self,
        pairs: impl Iterator<Item = (&'a mut T, &'a T)>,
        scalar: Scalar,
        read: impl Fn(&T) -> Scalar,
        write: impl Fn(Scalar) -> T,
    ) {
        let modulus = self.0.characteristic;
        match self.0.kind {
            _ if scalar == 0 => {}
            _ if scalar == 1 && modulus.value == 2 => {
                pairs.for_each(|(x, y)| *x = write(read(x) ^ read(y)))
            }
            Kind::Residues => {
                let times = modulus.times(scalar);
                for (x, y) in pairs {
                    *x = write(modulus.trim(read(x) + times(read(y))));
                }
            }
            _ => {
                for (x, y) in pairs.filter(|(_, y)| read(y) != 0) {
                    *x = write(self.multiply_add(scalar, read(y), read(x)));
                }
            }
        }
    }

    /// Returns `1/x`, if `x` is a unit.
    #[inline]
    pub(crate) fn invert(self, x: Scalar) -> Option<Scalar> {
        match (&self.0.kind, &self.0.tables) {
            _ if x == 0 => None,
            (_, Some(tables)) => {
                Some(tables.powers[(self.units() - tables.logarithms[x as usize]) as usize].into())
            }
            (Kind::Residues, _) => {
                let euclid = i64::from(x).extended_gcd(&self.characteristic().into());
                (euclid.gcd == 1).then(|| self.integer(euclid.x))
            }
            _ => Some(self.power(x, self.order() - 2)),
        }
    }

    /// Returns `x / y`, or zero if `y` is no unit.
    #[inline]
    pub(crate) fn ratio(self, x: Scalar, y: Scalar) -> Scalar {
        self.multiply(x, self.invert(y).unwrap_or(0))
    }

    #[inline]
    pub(crate) fn power(self, x: Scalar, exponent: u64) -> Scalar {
        self.0.power(x, exponent)
    }

    /// Returns z to the power `exponent`, which GAP writes `Z(q)^exponent`.
    pub(crate) fn primitive_power(self, exponent: u64) -> Scalar {
        self.power(self.0.root, exponent)
    }

    /// Returns the order of a field's unit `x`.
    pub(crate) fn unit_order(self, x: Scalar) -> u32 {
        self.0.unit_order(x) as u32
    }

    /// Returns the logarithm of the unit `x`, if the field has a table of them.
    #[inline]
    pub(crate) fn tabled_logarithm(self, x: Scalar) -> Option<u32> {
        Some(self.0.tables.as_ref()?.logarithms[x as usize]).filter(|_| x != 0)
    }

    /// Returns the value at `x` of the polynomial with these `coefficients`, the constant one first.
    pub(crate) fn evaluate(self, coefficients: &[Scalar], x: Scalar) -> Scalar {
        (coefficients.iter()).rfold(0, |sum, &next| self.multiply_add(sum, x, next))
    }

    /// Returns about how many bytes could be gone through in the time of one product and sum.
    #[inline]
    pub(crate) fn work(self) -> usize {
        match (&self.0.kind, &self.0.tables) {
            (Kind::Odd(_), None) => 64 * self.0.degree as usize,
            (Kind::Residues, _) => 4,
            _ => 16,
        }
    }
}

impl Inner {
    #[inline]
    fn multiply(&self, x: Scalar, y: Scalar) -> Scalar {
        match (&self.kind, &self.tables) {
            (Kind::Residues, _) => self.characteristic.reduce(u64::from(x) * u64::from(y)),
            (_, Some(tables)) => {
                let exponent = tables.logarithms[x as usize] + tables.logarithms[y as usize];
                tables.powers[exponent as usize].into()
            }
            (Kind::Binary(field), None) => field.dot([(x, y)].into_iter()),
            (Kind::Odd(field), None) => field.multiply_add(x, y, 0),
        }
    }

    fn power(&self, x: Scalar, exponent: u64) -> Scalar {
        if let (Some(tables), 1..) = (&self.tables, x) {
            let (logarithm, units) = (u64::from(tables.logarithms[x as usize]), self.order - 1);
            return tables.powers[(exponent % units * logarithm % units) as usize].into();
        }
        meter::spend(256 * self.degree as usize);
        (0..u64::BITS - exponent.leading_zeros()).rfold(1, |power, bit| {
            let square = self.multiply(power, power);
            if exponent >> bit & 1 == 1 {
                self.multiply(square, x)
            } else {
                square
            }
        })
    }

    fn unit_order(&self, x: Scalar) -> u64 {
        let mut order = self.order - 1;
        for prime in self.unit_primes.iter().map(|&(prime, _)| u64::from(prime)) {
            while order.is_multiple_of(prime) && self.power(x, order / prime) == 1 {
                order /= prime;
            }
        }
        order
    }

    fn tabulate(&self) -> Tables {
        let units = self.order as usize - 1;
        let mut spread = Vec::new();
        let period: Vec<_> = match &self.kind {
            Kind::Odd(field) => {
                spread.extend(field.spread_powers().take(units).chain([0]));
                spread[..units].iter().map(|&x| field.gather(x)).collect()
            }
            Kind::Binary(field) => field.powers().take(units).collect(),
            _ => (std::iter::successors(Some(1), |&x| Some(self.multiply(x, self.root)))
                .take(units))
            .collect(),
        };
        let (mut logarithms, mut powers) =
            (vec![2 * units as u32; units + 1], vec![0; 4 * units + 1]);
        for (exponent, x) in period.into_iter().enumerate() {
            logarithms[x as usize] = exponent as u32;
            (powers[exponent], powers[units + exponent]) = (x as u16, x as u16);
        }
        Tables {
            logarithms,
            powers,
            spread,
        }
    }
}

impl PartialEq for Finite {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0.ring == other.0.ring
    }
}

impl Eq for Finite {}

impl Hash for Finite {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.order.hash(state);
    }
}

impl fmt::Debug for Finite {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0.ring, f)
    }
}
