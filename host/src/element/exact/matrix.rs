//! A matrix over a cyclotomic field, in a normal form. A number is a matrix of dimension 1.
//!
//! With ζ a root of unity of order n, each power of ζ is a product of roots whose orders are powers of
//! the primes p of n. The basis has those in which no factor's exponent has p − 1 as its highest digit.
//! It spans the algebraic integers, and the basis of a subfield is a part of it.

use std::ops::{AddAssign, Mul, SubAssign};

use num_bigint::BigInt;
use num_integer::Integer;
use num_prime::nt_funcs::factorize64;

use crate::meter;

/// A multiple of a power of ζ, in one place of a matrix.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Term<T = BigInt> {
    pub(super) row: u16,
    pub(super) column: u16,
    pub(super) exponent: u32,
    pub(super) coefficient: T,
}

/// The sum of some terms, over a denominator. Equal matrices with one conductor are equal values.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Exact {
    /// The order of ζ.
    pub(crate) conductor: u32,
    pub(crate) dimension: usize,
    /// It is positive, and has no divisor in common with all the coefficients.
    pub(crate) denominator: BigInt,
    /// They are in the basis, not zero, and in the order of their rows, columns and exponents.
    pub(super) terms: Vec<Term>,
}

/// Returns each prime p of the `conductor`, and the test for an exponent whose factor for p is outside the
/// basis. Such a power is minus the sum of its multiples by the other p-th roots of unity.
fn primes(conductor: u32) -> impl Iterator<Item = (u32, impl Fn(u32) -> bool)> {
    let factors = (conductor > 1).then(|| factorize64(conductor.into()));
    factors.into_iter().flatten().map(move |(p, k)| {
        let (p, part) = (p as u32, p.pow(k as u32) as u32);
        let inverse = i64::from(conductor / part).extended_gcd(&part.into()).x;
        let inverse = inverse.rem_euclid(part.into()) as u32;
        (p, move |exponent| {
            exponent * inverse % part / (part / p) == p - 1
        })
    })
}

impl Exact {
    /// Returns the normal form of a matrix whose terms may have any exponents below its conductor.
    pub(super) fn normalised(mut self) -> Self {
        let n = self.conductor;
        self.merge();
        for (p, is_outside) in primes(n) {
            for term in Vec::from_iter(self.terms.extract_if(.., |x| is_outside(x.exponent))) {
                meter::spend(p as usize * size_of::<Term>());
                self.terms.extend((1..p).map(|step| Term {
                    exponent: (term.exponent + step * (n / p)) % n,
                    coefficient: -&term.coefficient,
                    ..term
                }));
            }
            self.merge();
        }
        self.in_lowest_terms()
    }

    fn in_lowest_terms(mut self) -> Self {
        let mut common = self.denominator.clone();
        for term in &self.terms {
            if common.bits() == 1 {
                break;
            }
            // The library's binary method is slow for small numbers, and for two of unlike sizes.
            let rest = &term.coefficient % &common;
            common = match (i64::try_from(&common), i64::try_from(&rest)) {
                (Ok(common), Ok(rest)) => common.gcd(&rest).into(),
                _ => common.gcd(&rest),
            };
        }
        if common.bits() > 1 {
            self.denominator /= &common;
            (self.terms.iter_mut()).for_each(|term| term.coefficient /= &common);
        }
        self
    }

    fn merge(&mut self) {
        let key = |term: &Term| (term.row, term.column, term.exponent);
        self.terms.sort_by_key(key);
        self.terms.dedup_by(|next, first| {
            let is_alike = key(next) == key(first);
            if is_alike {
                first.coefficient += &next.coefficient;
            }
            is_alike
        });
        self.terms.retain(|term| term.coefficient.bits() > 0);
    }

    pub(crate) fn identity(conductor: u32, dimension: usize) -> Self {
        let one = |place| Term {
            row: place,
            column: place,
            exponent: 0,
            coefficient: 1.into(),
        };
        Self {
            conductor,
            dimension,
            denominator: 1.into(),
            terms: (0..dimension as u16).map(one).collect(),
        }
    }

    /// Makes a matrix from its `entries`, row after row, whose conductors divide this one.
    pub(crate) fn from_entries(conductor: u32, entries: &[Self]) -> Self {
        let (dimension, mut terms) = (entries.len().isqrt(), Vec::new());
        let denominator = (entries.iter()).fold(BigInt::from(1), |lcm, x| lcm.lcm(&x.denominator));
        for (place, x) in entries.iter().enumerate() {
            let factor = &denominator / &x.denominator;
            meter::spend(x.terms.len() * factor.bits() as usize);
            terms.extend(x.terms.iter().map(|term| Term {
                row: (place / dimension) as u16,
                column: (place % dimension) as u16,
                exponent: term.exponent * (conductor / x.conductor),
                coefficient: &term.coefficient * &factor,
            }));
        }
        Self {
            conductor,
            dimension,
            denominator,
            terms,
        }
    }

    /// Returns the entries, row after row, each with the same conductor.
    pub(crate) fn entries(&self) -> Vec<Self> {
        let mut entries = vec![Self::sum(self.conductor, 1.into(), []); self.dimension.pow(2)];
        for terms in self
            .terms
            .chunk_by(|x, y| (x.row, x.column) == (y.row, y.column))
        {
            let place = usize::from(terms[0].row) * self.dimension + usize::from(terms[0].column);
            entries[place] = self.number_of(terms.iter());
        }
        entries
    }

    pub(crate) fn trace(&self) -> Self {
        self.number_of(self.terms.iter().filter(|term| term.row == term.column))
    }

    fn number_of<'a>(&self, terms: impl Iterator<Item = &'a Term>) -> Self {
        let terms = terms.map(|term| (term.exponent, term.coefficient.clone()));
        Self::sum(self.conductor, self.denominator.clone(), terms)
    }

    /// Returns the number that has these exponents of ζ and their coefficients, over a positive `denominator`.
    pub(super) fn sum(
        conductor: u32,
        denominator: BigInt,
        terms: impl IntoIterator<Item = (u32, BigInt)>,
    ) -> Self {
        let term = |(exponent, coefficient): (u32, _)| Term {
            row: 0,
            column: 0,
            exponent: exponent % conductor,
            coefficient,
        };
        let number = Self {
            conductor,
            dimension: 1,
            denominator,
            terms: terms.into_iter().map(term).collect(),
        };
        number.normalised()
    }

    /// Returns the least conductor of a field that holds all the entries.
    pub(crate) fn least_conductor(&self) -> u32 {
        self.conductor
            / (self.terms.iter()).fold(self.conductor, |gcd, term| gcd.gcd(&term.exponent))
    }

    /// Returns the same matrix with another `conductor`, which is a multiple of the least.
    pub(crate) fn over(mut self, conductor: u32) -> Self {
        for term in &mut self.terms {
            term.exponent = term.exponent * conductor / self.conductor;
        }
        Self { conductor, ..self }
    }

    /// Returns the bits of the largest coefficient.
    pub(crate) fn bits(&self) -> u64 {
        (self.terms.iter().map(|term| term.coefficient.bits()).max()).unwrap_or(0)
    }

    /// Returns the memory on the heap, near enough.
    pub(crate) fn bytes(&self) -> usize {
        let digits: u64 = self.terms.iter().map(|term| term.coefficient.bits()).sum();
        size_of::<Self>()
            + size_of_val(&*self.terms)
            + ((digits + self.denominator.bits()) / 8) as usize
    }

    /// Returns the product with a matrix of the same conductor and dimension.
    pub(crate) fn multiply(&self, other: &Self) -> Self {
        let bits = self.bits() + other.bits() + u64::from((self.terms.len() + 1).ilog2());
        let denominator = &self.denominator * &other.denominator;
        // Each of the at most five primes of the conductor may double a sum.
        let (Ok(small), ..57) = (i64::try_from(&denominator), bits) else {
            let terms = self.products(other, 4 + (bits as usize / 128).pow(2), BigInt::clone);
            return Self {
                denominator,
                terms,
                ..*self
            }
            .in_lowest_terms();
        };
        let terms = self.products(other, 1, |x| i64::try_from(x).unwrap_or(0));
        let divisor = |common: i64, term: &Term<i64>| match common {
            1 => 1,
            // Most often it divides, and one division is quicker than the library's binary method.
            _ => common.gcd(&(term.coefficient % common)),
        };
        let common = terms.iter().fold(small, divisor);
        let lowest = |term: Term<i64>| Term {
            row: term.row,
            column: term.column,
            exponent: term.exponent,
            coefficient: (term.coefficient / common).into(),
        };
        Self {
            denominator: (small / common).into(),
            terms: terms.into_iter().map(lowest).collect(),
            ..*self
        }
    }

    /// Returns the terms of a product, added up in integers of a type that holds them, and that cost so
    /// much `work` to multiply.
    fn products<T>(&self, other: &Self, work: usize, convert: impl Fn(&BigInt) -> T) -> Vec<Term<T>>
    where
        T: Clone + Default + PartialEq + AddAssign + for<'a> SubAssign<&'a T>,
        for<'a> &'a T: Mul<Output = T>,
    {
        let n = self.conductor as usize;
        let right = other.terms.iter().map(|y| {
            (
                usize::from(y.column) * n,
                y.exponent as usize,
                convert(&y.coefficient),
            )
        });
        let right = Vec::from_iter(right);
        let start = |row| other.terms.partition_point(|y| usize::from(y.row) < row);
        let starts = Vec::from_iter((0..=self.dimension).map(start));
        let (mut sums, mut terms) = (
            vec![T::default(); self.dimension * n],
            Vec::with_capacity(self.terms.len()),
        );
        let outside = Vec::from_iter(primes(self.conductor).flat_map(|(p, is_outside)| {
            (0..n)
                .filter(move |&exponent| is_outside(exponent as u32))
                .map(move |exponent| (exponent, p as usize))
        }));
        for row in self.terms.chunk_by(|x, y| x.row == y.row) {
            for x in row {
                let (own, k) = (convert(&x.coefficient), usize::from(x.column));
                meter::spend(4 * work * (starts[k + 1] - starts[k]));
                for (first, exponent, y) in &right[starts[k]..starts[k + 1]] {
                    let exponent = exponent + x.exponent as usize;
                    sums[first + exponent.min(exponent.wrapping_sub(n))] += &own * y;
                }
            }
            meter::spend(8 * sums.len());
            for (entry, column) in sums.chunks_mut(n).zip(0..) {
                for &(exponent, p) in &outside {
                    let sum = std::mem::take(&mut entry[exponent]);
                    if sum != T::default() {
                        meter::spend(work * p);
                        (1..p).for_each(|step| entry[(exponent + step * (n / p)) % n] -= &sum);
                    }
                }
                let own = entry
                    .iter_mut()
                    .zip(0..)
                    .filter(|(sum, _)| **sum != T::default());
                terms.extend(own.map(|(sum, exponent)| Term {
                    row: row[0].row,
                    column,
                    exponent,
                    coefficient: std::mem::take(sum),
                }));
            }
        }
        terms
    }
}
