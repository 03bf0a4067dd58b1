//! Polynomials in one indeterminate, with which a file may define its own field.

use super::number::Number;
use crate::error::format::Cause;
use crate::format::entries::{self, Field, Numbering};

/// The largest degree of a supported field over its prime field.
const MAX_DEGREE: usize = 8;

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
        for (sum, &term) in self.0.iter_mut().zip(&other.0) {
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
            for (sum, &y) in product[i..].iter_mut().zip(&other.0) {
                *sum = sum.add(x.multiply(y)?)?;
            }
        }
        Ok(Self(product))
    }

    /// Returns the field that a root generates over `base`, and the first power of `Z(q)` that is a
    /// root. Any other root would give a conjugate of each element under one field automorphism.
    pub(super) fn root(&self, base: Field) -> Result<(Field, u8), Cause> {
        let degree = self.0.len().saturating_sub(1) as u32;
        let field = entries::field(entries::order(base).saturating_pow(degree))?;
        let coefficients = self
            .0
            .iter()
            .rev()
            .map(|x| x.entry(field, Numbering::Residue));
        let coefficients = coefficients.collect::<Result<Vec<_>, _>>()?;
        let at = |x| (coefficients.iter()).fold(0, |sum, &c| field.add(field.multiply(sum, x), c));
        // The polynomial is irreducible just if a root lies in no smaller field over the base.
        let (q, units) = (u32::from(base.order()), u32::from(field.order()) - 1);
        let generates = |n: &u32| (1..degree).all(|d| !(n * (q.pow(d) - 1)).is_multiple_of(units));
        let mut roots = (1..=units)
            .filter(generates)
            .map(|n| field.primitive_power(n));
        let root = roots.find(|&x| coefficients[0] != 0 && at(x) == 0);
        let reducible = || format!("the polynomial is not irreducible over {base:?}");
        Ok((field, root.ok_or_else(|| Cause::Invalid(reducible()))?))
    }
}
