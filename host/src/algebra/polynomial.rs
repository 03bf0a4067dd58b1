//! Polynomials over a finite field, and their irreducible factors.

use num_bigint::BigUint;
use rand_core::SeedableRng;

use super::power::square_and_multiply;
use super::random::{Dice, scalar};
use crate::element::{Finite, Scalar};
use crate::error::Error;
use crate::limits::Watch;
use crate::meter;

/// The coefficients, from the constant term to the last that is not zero.
pub(crate) type Polynomial = Vec<Scalar>;

/// The ring of polynomials over a field.
#[derive(Clone, Copy)]
pub(crate) struct Polynomials(pub(crate) Finite);

impl Polynomials {
    /// Adds `scalar` times `g`, shifted up by `shift` places.
    fn add(self, f: &mut Polynomial, scalar: Scalar, shift: usize, g: &[Scalar]) {
        meter::spend(g.len() * self.0.work());
        f.resize(f.len().max(shift + g.len()), 0);
        self.0.add_multiple(&mut f[shift..], scalar, g);
        while f.pop_if(|last| *last == 0).is_some() {}
    }

    /// Returns the quotient and the remainder.
    pub(crate) fn divide(self, mut f: Polynomial, g: &[Scalar]) -> (Polynomial, Polynomial) {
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

    pub(crate) fn derivative(self, f: &[Scalar]) -> Polynomial {
        let factors = (0..self.0.characteristic()).cycle();
        let terms = f.iter().zip(factors).skip(1);
        let terms: Vec<_> = terms.map(|(&x, n)| self.0.multiply(x, n)).collect();
        let mut derivative = Vec::new();
        self.add(&mut derivative, 1, 0, &terms);
        derivative
    }

    /// Tells whether xˡ − 1 divides `f`, where l is this `length`.
    pub(crate) fn is_multiple_of_cycle(self, f: &[Scalar], length: usize) -> bool {
        let mut remainder = Vec::new();
        (f.chunks(length)).for_each(|terms| self.add(&mut remainder, 1, 0, terms));
        remainder.is_empty()
    }

    pub(crate) fn times(self, f: &[Scalar], g: &[Scalar]) -> Polynomial {
        let mut product = Vec::with_capacity(f.len() + g.len());
        for (shift, &scalar) in f.iter().enumerate() {
            self.add(&mut product, scalar, shift, g);
        }
        product
    }

    pub(super) fn multiply(self, f: &[Scalar], g: &[Scalar], modulus: &[Scalar]) -> Polynomial {
        self.divide(self.times(f, g), modulus).1
    }

    pub(super) fn power(
        self,
        f: &Polynomial,
        exponent: &BigUint,
        modulus: &[Scalar],
    ) -> Polynomial {
        square_and_multiply(f, exponent, |f, g| self.multiply(f, g, modulus)).unwrap_or(vec![1])
    }

    /// Returns the sum of these multiples.
    pub(crate) fn combine<'a>(
        self,
        terms: impl IntoIterator<Item = (Scalar, &'a Polynomial)>,
    ) -> Polynomial {
        let mut sum = Vec::new();
        (terms.into_iter()).for_each(|(scalar, f)| self.add(&mut sum, scalar, 0, f));
        sum
    }

    /// Returns each degree that an irreducible factor of the monic `f` has, ascending, with the product of the
    /// different factors of that degree.
    pub(crate) fn parts_by_degree(
        self,
        mut f: Polynomial,
    ) -> impl Iterator<Item = (usize, Polynomial)> {
        let (q, mut frobenius, mut degree) = (BigUint::from(self.0.order()), vec![0, 1], 0);
        // To raise to the power q is linear. Over a large field the images of the powers of x repay their making.
        let mut images = Vec::new();
        std::iter::from_fn(move || {
            while f.len() > 2 * (degree + 1) {
                degree += 1;
                if degree == 3 && q.bits() > 4 {
                    let step = self.power(&vec![0, 1], &q, &f);
                    images.extend(
                        std::iter::successors(Some(vec![1]), |x| Some(self.multiply(x, &step, &f)))
                            .take(f.len()),
                    );
                }
                frobenius = match images.is_empty() {
                    true => self.power(&frobenius, &q, &f),
                    false => self.combine(
                        self.divide(std::mem::take(&mut frobenius), &f)
                            .1
                            .into_iter()
                            .zip(&images),
                    ),
                };
                // The irreducible polynomials whose degree divides k multiply to x^(q^k) - x.
                let mut all = frobenius.clone();
                self.add(&mut all, self.0.negate(1), 1, &[1]);
                let part = self.gcd(f.clone(), all);
                let mut common = part.clone();
                while common.len() > 1 {
                    f = self.divide(std::mem::take(&mut f), &common).0;
                    common = self.gcd(f.clone(), common);
                }
                if part.len() > 1 {
                    return Some((degree, part));
                }
            }
            (f.len() > 1).then(|| (f.len() - 1, std::mem::take(&mut f)))
        })
    }

    /// Returns the different irreducible factors of the monic `f` by ascending degree. It stops
    /// after the degree at which there are `enough`.
    pub(crate) fn factors(
        self,
        f: Polynomial,
        enough: usize,
        dice: &mut Dice,
        watch: &Watch,
    ) -> Result<Vec<Polynomial>, Error> {
        let (mut factors, mut parts) = (Vec::new(), self.parts_by_degree(f));
        while factors.len() < enough
            && let Some((degree, part)) = parts.next()
        {
            watch.check()?;
            self.split(part, degree, dice, &mut factors);
        }
        Ok(factors)
    }

    /// Returns the different roots of `f`, which is not zero, in ascending order.
    pub(crate) fn roots(self, f: &[Scalar]) -> Vec<Scalar> {
        let mut all = self.power(&vec![0, 1], &self.0.order().into(), f);
        self.add(&mut all, self.0.negate(1), 1, &[1]);
        let mut factors = Vec::new();
        self.split(
            self.gcd(f.to_vec(), all),
            1,
            &mut Dice::seed_from_u64(0),
            &mut factors,
        );
        let mut roots = Vec::from_iter(factors.iter().map(|f| self.0.negate(f[0])));
        roots.sort_unstable();
        roots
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
            let random: Vec<_> = (1..f.len()).map(|_| scalar(dice, self.0)).collect();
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
