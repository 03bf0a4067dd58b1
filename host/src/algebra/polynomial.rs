//! Polynomials over a finite field, and their irreducible factors.

use num_bigint::BigUint;

use super::power::square_and_multiply;
use super::random::{Dice, below};
use crate::element::Field;
use crate::error::Error;
use crate::limits::Watch;
use crate::meter;

/// The coefficients, from the constant term to the last that is not zero.
pub(crate) type Polynomial = Vec<u8>;

/// The ring of polynomials over a field.
#[derive(Clone, Copy)]
pub(crate) struct Polynomials<'a>(pub(crate) &'a Field);

impl Polynomials<'_> {
    /// Adds `scalar` times `g`, shifted up by `shift` places.
    fn add(self, f: &mut Polynomial, scalar: u8, shift: usize, g: &[u8]) {
        meter::spend(g.len());
        f.resize(f.len().max(shift + g.len()), 0);
        if scalar != 0 {
            for (x, &y) in f[shift..].iter_mut().zip(g) {
                *x = self.0.add(*x, self.0.multiply(scalar, y));
            }
        }
        while f.pop_if(|last| *last == 0).is_some() {}
    }

    /// Returns the quotient and the remainder.
    pub(crate) fn divide(self, mut f: Polynomial, g: &[u8]) -> (Polynomial, Polynomial) {
        let inverse = g.last().and_then(|&leading| self.0.invert(leading));
        let mut quotient = vec![0; (f.len() + 1).saturating_sub(g.len())];
        while let (Some(shift), Some(inverse)) = (f.len().checked_sub(g.len()), inverse) {
            quotient[shift] = self.0.multiply(f[f.len() - 1], inverse);
            self.add(&mut f, self.0.negate(quotient[shift]), shift, g);
        }
        (quotient, f)
    }

    /// Returns the monic greatest common divisor.
    pub(crate) fn gcd(self, mut f: Polynomial, mut g: Polynomial) -> Polynomial {
        while !g.is_empty() {
            let remainder = self.divide(f, &g).1;
            (f, g) = (g, remainder);
        }
        let leading = f.last().map_or(1, |&leading| leading);
        self.divide(f, &[leading]).0
    }

    pub(crate) fn derivative(self, f: &[u8]) -> Polynomial {
        let factors = (0..self.0.characteristic()).cycle();
        let terms = f.iter().zip(factors).skip(1);
        let terms: Vec<_> = terms.map(|(&x, n)| self.0.multiply(x, n as u8)).collect();
        let mut derivative = Vec::new();
        self.add(&mut derivative, 1, 0, &terms);
        derivative
    }

    pub(crate) fn times_x_minus_1(self, f: &[u8]) -> Polynomial {
        let mut product = [&[0], f].concat();
        self.add(&mut product, self.0.negate(1), 0, f);
        product
    }

    /// Tells whether xˡ − 1 divides `f`, where l is this `length`.
    pub(crate) fn is_multiple_of_cycle(self, f: &[u8], length: usize) -> bool {
        let mut remainder = Vec::new();
        (f.chunks(length)).for_each(|terms| self.add(&mut remainder, 1, 0, terms));
        remainder.is_empty()
    }

    fn multiply(self, f: &[u8], g: &[u8], modulus: &[u8]) -> Polynomial {
        let mut product = Vec::with_capacity(f.len() + g.len());
        for (shift, &scalar) in f.iter().enumerate() {
            self.add(&mut product, scalar, shift, g);
        }
        self.divide(product, modulus).1
    }

    fn power(self, f: &Polynomial, exponent: &BigUint, modulus: &[u8]) -> Polynomial {
        square_and_multiply(f, exponent, |f, g| self.multiply(f, g, modulus)).unwrap_or(vec![1])
    }

    /// Returns the different irreducible factors of the monic `f` by ascending degree. It stops
    /// after the degree at which there are `enough`.
    pub(crate) fn factors(
        self,
        mut f: Polynomial,
        enough: usize,
        dice: &mut Dice,
        watch: &Watch,
    ) -> Result<Vec<Polynomial>, Error> {
        let (mut factors, mut frobenius, mut degree) = (Vec::new(), vec![0, 1], 1);
        while f.len() > 2 * degree && factors.len() < enough {
            watch.check()?;
            frobenius = self.power(&frobenius, &self.0.order().into(), &f);
            // The irreducible polynomials whose degree divides k multiply to x^(q^k) - x.
            let mut all = frobenius.clone();
            self.add(&mut all, self.0.negate(1), 1, &[1]);
            let mut common = self.gcd(f.clone(), all);
            self.split(common.clone(), degree, dice, &mut factors);
            while common.len() > 1 {
                f = self.divide(f, &common).0;
                common = self.gcd(f.clone(), common);
            }
            degree += 1;
        }
        factors.extend((f.len() > 1 && f.len() <= 2 * degree).then_some(f));
        Ok(factors)
    }

    /// Splits a product of different irreducible polynomials of one `degree`, by the method of
    /// Cantor and Zassenhaus.
    fn split(self, f: Polynomial, degree: usize, dice: &mut Dice, factors: &mut Vec<Polynomial>) {
        let (q, mut pending) = (self.0.order(), vec![f]);
        while let Some(f) = pending.pop() {
            if f.len() <= degree + 1 {
                factors.extend((f.len() > 1).then_some(f));
                continue;
            }
            let random: Vec<_> = (1..f.len()).map(|_| below(dice, q.into()) as u8).collect();
            let mut g = Vec::new();
            if q % 2 == 1 {
                g = self.power(&random, &(BigUint::from(q).pow(degree as u32) >> 1), &f);
                self.add(&mut g, 1, 0, &[1]);
            } else {
                // The trace to GF(2).
                for _ in 0..degree * q.ilog2() as usize {
                    g = self.multiply(&g, &g, &f);
                    self.add(&mut g, 1, 0, &random);
                }
            }
            let part = self.gcd(f.clone(), g);
            pending.extend([self.divide(f, &part).0, part]);
        }
    }
}
