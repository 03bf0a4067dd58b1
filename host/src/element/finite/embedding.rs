//! The same scalar in two fields of one characteristic.

use num_integer::Integer;

use super::scalars::{Finite, Scalar};

/// The map from the common part of two fields, as the first numbers it, into the second.
pub(crate) struct Embedding {
    from: Finite,
    to: Finite,
    /// A basis of that part over the prime field, in echelon form: the place of the digit that is 1, the
    /// number in the first field, and that in the second.
    basis: Vec<(usize, Scalar, Scalar)>,
}

impl Embedding {
    /// Returns `None` unless the rings are equal, or fields of one characteristic.
    pub(crate) fn new(from: Finite, to: Finite) -> Option<Self> {
        let is_alike =
            from.is_field() && to.is_field() && from.characteristic() == to.characteristic();
        let mut embedding = (is_alike || from == to).then_some(Self {
            from,
            to,
            basis: Vec::new(),
        })?;
        // Conway polynomials are compatible: the z of a subfield is the least power of z that lies in it.
        let degree = from.degree().gcd(&to.degree());
        let units = u64::from(from.characteristic()).pow(degree) - 1;
        for exponent in 0..if from == to { 0 } else { degree.into() } {
            let [x, y] = [from, to].map(|x| x.primitive_power((x.order() - 1) / units * exponent));
            let (rest, image) = embedding.reduce(x);
            let (place, digit) = from.digits(rest).enumerate().find(|&(_, x)| x != 0)?;
            let row = (
                place,
                from.ratio(rest, digit),
                to.ratio(to.subtract(y, image), digit),
            );
            embedding.basis.push(row);
        }
        Some(embedding)
    }

    /// Returns the image of `x`, if that lies in both fields.
    #[inline]
    pub(crate) fn of(&self, x: Scalar) -> Option<Scalar> {
        // The prime field has the same numbers in each extension.
        if self.from == self.to || x < self.from.characteristic() {
            return Some(x);
        }
        let (rest, image) = self.reduce(x);
        (rest == 0).then_some(image)
    }

    /// Returns what the basis leaves of `x`, and the image of the other part.
    fn reduce(&self, x: Scalar) -> (Scalar, Scalar) {
        let (from, to) = (self.from, self.to);
        (self.basis.iter()).fold((x, 0), |(rest, image), &(place, own, other)| {
            let digit = from.digits(rest).nth(place).unwrap_or(0);
            (
                from.multiply_add(from.negate(digit), own, rest),
                to.multiply_add(digit, other, image),
            )
        })
    }
}
