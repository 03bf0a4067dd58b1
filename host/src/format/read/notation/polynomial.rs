//! Polynomials in one indeterminate, with which a file may define its own field.

use super::number::Number;
use crate::algebra::polynomial::Polynomials;
use crate::algebra::units::UnitLogarithms;
use crate::element::{Finite, Scalar};
use crate::error::format::Cause;
use crate::format::entries::{self, Numbering};

/// The largest degree of a supported field over its prime field.
const MAX_DEGREE: usize = 32;

const ZERO: Number = Number::Integer(0);

/// The coefficients, from the constant up.
#[derive(Clone)]
pub(super) struct Polynomial(pub(super) Vec<Number>);

impl Polynomial {
    /// Returns the indeterminate over the ring that has this `one`.
    pub(super) fn indeterminate(one: Number) -> Self {
        Self(vec![ZERO, one])
    }

    pub(super) fn add(mut self, other: &Self) -> Result<Self, Cause> {
        self.0.resize(self.0.len().max(other.0.len()), ZERO);
        for (sum, term) in self.0.iter_mut().zip(&other.0) {
            *sum = sum.add(term)?;
        }
        Ok(self)
    }

    pub(super) fn multiply(self, other: &Self) -> Result<Self, Cause> {
        let mut product = vec![ZERO; self.0.len() + other.0.len() - 1];
        if product.len() > MAX_DEGREE + 1 {
            return Err(Cause::large_field());
        }
        for (i, x) in self.0.iter().enumerate() {
            for (sum, y) in product[i..].iter_mut().zip(&other.0) {
                *sum = sum.add(&x.multiply(y)?)?;
            }
        }
        Ok(Self(product))
    }

    /// Returns the field that a root generates over `base`, and the first power of `Z(q)` that is a
    /// root. Any other root would give a conjugate of each element under one field automorphism.
    pub(super) fn root(&self, base: Finite) -> Result<(Finite, Scalar), Cause> {
        let degree = self.0.len().saturating_sub(1) as u32;
        let field = entries::field(base.order().saturating_pow(degree))?;
        let f = self.0.iter().map(|x| x.entry(field, Numbering::Residue));
        let f = f.collect::<Result<Vec<_>, _>>()?;
        // The polynomial is irreducible just if a root lies in no smaller field over the base.
        let generates =
            |&x: &Scalar| x != 0 && (1..degree).all(|d| field.power(x, base.order().pow(d)) != x);
        let roots = (base.is_field() && f.last() != Some(&0)).then(|| Polynomials(field).roots(&f));
        let logarithms = UnitLogarithms::new(field);
        let root =
            (roots.into_iter().flatten().filter(generates)).min_by_key(|&x| logarithms.of(x));
        let reducible = || format!("the polynomial is not irreducible over {base:?}");
        Ok((field, root.ok_or_else(|| Cause::Invalid(reducible()))?))
    }
}
