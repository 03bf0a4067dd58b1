//! The arithmetic of single cyclotomic numbers, and the elimination that rests on it.

use std::f64::consts::TAU;
use std::fmt;

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_prime::nt_funcs::factorize64;

use super::matrix::Exact;
use crate::element::ring::MAX_CONDUCTOR;

impl Exact {
    pub(crate) fn integer(number: impl Into<BigInt>) -> Self {
        Self::sum(1, 1.into(), [(0, number.into())])
    }

    /// Returns GAP's `E(order)`, unless that is beyond the limit.
    pub(crate) fn root_of_unity(order: u64) -> Option<Self> {
        let order = u32::try_from(order)
            .ok()
            .filter(|n| (1..=2 * MAX_CONDUCTOR).contains(n))?;
        Some(Self::sum(order, 1.into(), [(1, 1.into())]).shrunk())
            .filter(|x| x.conductor <= MAX_CONDUCTOR)
    }

    /// Returns the square root of an integer that is positive, or i times such, unless its field is beyond the limit.
    pub(crate) fn square_root(number: i64) -> Option<Self> {
        let mut root = Self::integer(number.signum().abs());
        let mut quarter_turns = u32::from(number < 0);
        for (p, k) in factorize64(number.unsigned_abs().max(1)) {
            root = root.combined(&Self::integer(p.pow(k as u32 / 2)), Self::multiply)?;
            if k % 2 == 0 {
                continue;
            }
            // Gauss's sum of the ζ^(x²) is √p, or i√p if p is 3 modulo 4.
            let p = u32::try_from(p).ok().filter(|&p| p <= MAX_CONDUCTOR)?;
            let own = match p {
                2 => Self::sum(8, 1.into(), [(1, 1.into()), (7, 1.into())]),
                _ => Self::sum(p, 1.into(), (0..p).map(|x| (x * x, 1.into()))),
            };
            root = root.combined(&own, Self::multiply)?;
            quarter_turns += if p % 4 == 3 { 3 } else { 0 };
        }
        root.combined(
            &Self::sum(4, 1.into(), [(quarter_turns, 1.into())]).shrunk(),
            Self::multiply,
        )
    }

    /// Returns the same with its least conductor.
    pub(crate) fn shrunk(self) -> Self {
        let least = self.least_conductor();
        self.over(least)
    }

    /// Applies `operation` in the least field that holds both, unless that is beyond the limit.
    pub(crate) fn combined(
        &self,
        other: &Self,
        operation: impl Fn(&Self, &Self) -> Self,
    ) -> Option<Self> {
        let conductor =
            Some(self.conductor.lcm(&other.conductor)).filter(|&n| n <= MAX_CONDUCTOR)?;
        let [x, y] = [self, other].map(|x| x.clone().over(conductor));
        Some(operation(&x, &y).shrunk())
    }

    /// Returns the sum with a matrix of the same conductor and dimension.
    pub(crate) fn add(&self, other: &Self) -> Self {
        let (mut sum, mut other) = (self.clone(), other.clone());
        (sum.terms.iter_mut()).for_each(|term| term.coefficient *= &other.denominator);
        (other.terms.iter_mut()).for_each(|term| term.coefficient *= &sum.denominator);
        sum.denominator *= other.denominator;
        sum.terms.extend(other.terms);
        sum.normalised()
    }

    /// Returns the numerator of a rational number.
    pub(crate) fn numerator(&self) -> Option<BigInt> {
        match &self.terms[..] {
            [] => Some(BigInt::ZERO),
            [term] if term.exponent == 0 => Some(term.coefficient.clone()),
            _ => None,
        }
    }

    pub(crate) fn is_integral(&self) -> bool {
        self.denominator.bits() == 1
    }

    /// Returns the image under the automorphism that raises ζ to this `power`.
    fn conjugate(&self, power: u32) -> Self {
        let mut image = self.clone();
        (image.terms.iter_mut())
            .for_each(|term| term.exponent = term.exponent * power % self.conductor);
        image.normalised()
    }

    /// Returns the powers that give all the automorphisms.
    fn automorphisms(&self) -> impl DoubleEndedIterator<Item = u32> + use<> {
        let n = self.conductor;
        (1..=n).filter(move |power| power.gcd(&n) == 1)
    }

    /// Tells whether this number is surely no sum of so many roots of unity: it is no algebraic integer,
    /// or one of its conjugates is too large. Small coefficients are not looked into.
    pub(crate) fn exceeds(&self, roots: usize) -> bool {
        let terms = || {
            self.terms.iter().map(|x| {
                (
                    x.exponent,
                    i64::try_from(&x.coefficient).map_or(f64::INFINITY, |x| x as f64),
                )
            })
        };
        let total: f64 = terms().map(|(_, coefficient)| coefficient.abs()).sum();
        let is_large = |power: u32| {
            let (x, y) = terms().fold((0.0, 0.0), |(x, y), (exponent, coefficient)| {
                let turn = f64::from(exponent * power % self.conductor) / f64::from(self.conductor);
                (
                    x + coefficient * (TAU * turn).cos(),
                    y + coefficient * (TAU * turn).sin(),
                )
            });
            f64::hypot(x, y) > roots as f64 + 1e-9 * total
        };
        // Within the limits no sum of roots has coefficients of 64 bits.
        !self.is_integral()
            || total.is_infinite()
            || total > roots as f64 && self.automorphisms().any(is_large)
    }

    /// Returns the inverse of a number: the product of its other conjugates, over its norm.
    pub(crate) fn reciprocal(&self) -> Option<Self> {
        let (mut norm, mut cofactor) = (self.clone(), Self::identity(self.conductor, 1));
        for power in self.automorphisms().rev() {
            if norm.numerator().is_some() {
                break;
            }
            let conjugates =
                std::iter::successors(Some(norm.conjugate(power)), |x| Some(x.conjugate(power)));
            let others = conjugates
                .take_while(|x| *x != norm)
                .reduce(|x, y| x.multiply(&y));
            if let Some(others) = others {
                (norm, cofactor) = (norm.multiply(&others), cofactor.multiply(&others));
            }
        }
        let (sign, size) = norm.numerator().filter(|x| x.bits() > 0)?.into_parts();
        let upper = BigInt::from_biguint(sign, norm.denominator.into_parts().1);
        Some(cofactor.multiply(&Self::sum(self.conductor, size.into(), [(0, upper)])))
    }

    /// Returns the inverse of a matrix, by Gauss and Jordan's elimination.
    pub(crate) fn inverse(&self) -> Option<Self> {
        let (n, entries) = (self.dimension, self.entries());
        let units = Self::identity(self.conductor, n).entries();
        let mut rows = Vec::from_iter(
            entries
                .chunks(n)
                .zip(units.chunks(n))
                .map(|(x, y)| [x, y].concat()),
        );
        let minus_one = Self::integer(-1).over(self.conductor);
        for column in 0..n {
            let place = (column..n).find(|&row| !rows[row][column].terms.is_empty())?;
            rows.swap(place, column);
            let inverse = rows[column][column].reciprocal()?;
            let pivot = Vec::from_iter(rows[column].iter().map(|x| x.multiply(&inverse)));
            for row in rows.iter_mut().filter(|row| !row[column].terms.is_empty()) {
                let factor = row[column].multiply(&minus_one);
                for (x, y) in row
                    .iter_mut()
                    .zip(&pivot)
                    .filter(|(_, y)| !y.terms.is_empty())
                {
                    *x = x.add(&y.multiply(&factor));
                }
            }
            rows[column] = pivot;
        }
        let entries = Vec::from_iter(rows.into_iter().flat_map(|mut row| row.split_off(n)));
        Some(Self::from_entries(self.conductor, &entries))
    }

    /// Returns the terms of a number: each coefficient's numerator and denominator, and the order and the
    /// exponent of its root of unity, all in lowest terms.
    pub(crate) fn summands(&self) -> impl Iterator<Item = ([BigInt; 2], [u32; 2])> {
        self.terms.iter().map(|term| {
            let (common, step) = (
                term.coefficient.gcd(&self.denominator),
                term.exponent.gcd(&self.conductor),
            );
            (
                [&term.coefficient / &common, &self.denominator / &common],
                [self.conductor / step, term.exponent / step],
            )
        })
    }
}

/// A number prints as GAP reads it.
impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.terms.is_empty() {
            return f.write_str("0");
        }
        for (([numerator, denominator], [order, exponent]), place) in self.summands().zip(0..) {
            let sign = if numerator.sign() == Sign::Minus {
                "-"
            } else if place > 0 {
                "+"
            } else {
                ""
            };
            let size = match denominator.bits() {
                1 => numerator.magnitude().to_string(),
                _ => format!("{}/{denominator}", numerator.magnitude()),
            };
            match (&*size, exponent) {
                (_, 0) => write!(f, "{sign}{size}")?,
                ("1", _) => write!(f, "{sign}E({order})")?,
                _ => write!(f, "{sign}{size}*E({order})")?,
            }
            if exponent > 1 {
                write!(f, "^{exponent}")?;
            }
        }
        Ok(())
    }
}
