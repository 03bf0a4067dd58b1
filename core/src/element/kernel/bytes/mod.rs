//! Matrices with one byte to an entry, stored row after row and padded with zeros.

mod inverse;
pub(super) mod kernel;
mod large;
pub(super) mod rows;
mod short;
mod ternary;

use self::kernel::ByteKernel;
use self::rows::{Binary, Digits, RowArithmetic, Term, Trits};
use self::short::Short;
use super::probe;
#[cfg(vectors)]
use super::simd::{binary_product, lanes::Lanes, shuffles::Shuffles};
use super::vectors::{self, Vectors};
use crate::action::BasePoint;

/// Evaluates `$body` with `$rows` as the best [`RowArithmetic`] for the field and instruction set.
macro_rules! dispatch {
    ($kernel:expr, |$rows:ident| $body:expr) => {{
        #[allow(unused_labels)] // Not every target has a choice.
        'done: {
            #[cfg(vectors)]
            if let Some(simd) = $kernel.set.simd().filter(|_| $kernel.stride.is_multiple_of(16)) {
                macro_rules! with {
                    ($kind:expr) => {
                        simd.enable(#[inline(always)] move || {
                            let $rows = $kind(simd, $kernel);
                            $body
                        })
                    };
                }
                break 'done match $kernel.field.order() {
                    2 | 4 | 8 | 16 => with!(Shuffles::<_, true, false>),
                    32 | 64 | 128 | 256 => with!(Shuffles::<_, true, true>),
                    3 | 5 | 7 | 11 | 13 => with!(Shuffles::<_, false, false>),
                    9 | 25 | 49 | 121 | 169 => with!(Lanes::<_, 2>),
                    27 | 125 => with!(Lanes::<_, 3>),
                    81 => with!(Lanes::<_, 4>),
                    243 => with!(Lanes::<_, 5>),
                    _ => with!(Lanes::<_, 1>),
                };
            }
            dispatch!(@plain $kernel, |$rows| $body)
        }
    }};
    (@plain $kernel:expr, |$rows:ident| $body:expr) => {
        if $kernel.modulus.p == $kernel.field.order() {
            let $rows = $kernel.modulus;
            $body
        } else if $kernel.modulus.p == 2 {
            let $rows = Binary(&$kernel.field);
            $body
        } else {
            let $rows = Digits(&$kernel.field, $kernel.modulus);
            $body
        }
    };
}

impl ByteKernel {
    /// Writes the product `xy` over a matrix whose padding is zero.
    pub fn multiply(&self, x: &[u8], y: &[u8], product: &mut [u8]) {
        #[cfg(vectors)]
        if let Some(simd) = self.set.simd().filter(|_| self.stride.is_multiple_of(16)) {
            let done = match self.modulus.p {
                2 => simd.enable(
                    #[inline(always)]
                    || binary_product::multiply(simd, self, x, y, product),
                ),
                p if p == self.field.order() => simd.prime_product(self, x, y, product),
                _ => None,
            };
            if done.is_some() {
                return;
            }
        }
        let rows = vectors::rows(x, self.stride).take(self.dimension);
        for (row, image) in rows.zip(vectors::rows_mut(product, self.stride)) {
            self.apply_to_bytes(row, y, image);
        }
    }

    /// Inverts `x` in place, and tells whether it was invertible. `swaps` has a word for each row.
    pub fn invert(&self, x: &mut [u8], swaps: &mut [u16]) -> bool {
        let Some(swaps) = swaps.get_mut(..self.dimension) else {
            return false;
        };
        dispatch!(self, |rows| inverse::invert(
            rows,
            &self.field,
            self.stride,
            x,
            swaps
        ))
        .is_some()
    }

    /// Scales a vector or a matrix so that its first entry other than 0 is 1.
    pub fn normalise(&self, entries: &mut [u8]) {
        if let Some(pivot) = self.pivot(entries) {
            self.divide(entries, self.entry(entries, pivot));
        }
    }

    /// Returns the fingerprint of a product, which may be `projective`: blind to scalars. `scratch`
    /// has room for two rows, and is zero.
    #[inline]
    pub fn fingerprint<'a>(
        &self,
        factors: impl Iterator<Item = Option<&'a [u8]>>,
        scratch: &mut [u8],
        projective: bool,
    ) -> Option<u32> {
        let first = |x, image: &mut [u8]| self.probe(x, image);
        let image = probe::image(factors, scratch, first, |v, x, image| {
            self.apply(v, x, image)
        })?;
        if projective {
            self.normalise(image);
        }
        let length = self.dimension.next_multiple_of(8).min(image.len());
        Some(probe::hash_bytes(&image[..length]))
    }

    /// Writes the image of the probe vector under `x`.
    fn probe(&self, x: &[u8], image: &mut [u8]) {
        let rest = |row: usize| x.get(row * self.stride..).unwrap_or_default();
        let support = probe::support(self.dimension);
        match self.is_packed {
            true => self.combine_packed(support.map(|i| (1 << (i % 4 * 2), rest(i / 4))), image),
            false => dispatch!(self, |rows| rows
                .combine(support.map(|i| (1, rest(i))), image)),
        }
    }

    /// Writes the image of `vector` under `x`.
    #[inline]
    pub fn apply(&self, vector: &[u8], x: &[u8], image: &mut [u8]) {
        if !self.is_packed {
            return self.apply_to_bytes(vector, x, image);
        }
        let fours = vector
            .get(..self.dimension.next_multiple_of(4))
            .unwrap_or_default()
            .as_chunks()
            .0;
        // The multiplier moves the two lowest bits of each byte to the top byte.
        let scalars = fours
            .iter()
            .map(|&four| (u32::from_le_bytes(four).wrapping_mul(0x0104_1040) >> 24) as u8);
        let width = self.stride.min(image.len());
        self.combine_packed(
            scalars.zip(vectors::rows(x, self.stride)),
            &mut image[..width],
        );
    }

    /// Does what [`vectors::locate`] does, for the matrix `x`.
    pub fn locate(&self, point: &BasePoint<'_>, x: &[u8], image: &mut [u8]) -> Option<u64> {
        match self.stride == short::WIDTH && !self.is_packed {
            true => dispatch!(self, |rows| Short(rows, self).locate(point, x, image)),
            false => vectors::locate(self, point, |v, image| self.apply(v, x, image), image),
        }
    }

    fn apply_to_bytes(&self, vector: &[u8], x: &[u8], image: &mut [u8]) {
        let vector = vector.get(..self.dimension).unwrap_or_default();
        let width = self.dimension.next_multiple_of(16).min(image.len());
        let image = &mut image[..width];
        let terms = vector.iter().copied().zip(vectors::rows(x, self.stride));
        dispatch!(self, |rows| rows.combine(terms, image));
    }

    fn combine_packed<'a>(&self, terms: impl Iterator<Item = Term<'a>> + Clone, sum: &mut [u8]) {
        #[cfg(vectors)]
        if let Some(simd) = self.set.simd() {
            return simd.enable(
                #[inline(always)]
                || Shuffles::<_, false, true>(simd, self).combine(terms, sum),
            );
        }
        Trits.combine(terms, sum);
    }
}

impl Vectors for ByteKernel {
    #[inline]
    fn width(&self) -> usize {
        self.dimension.next_multiple_of(16).min(self.stride)
    }

    #[inline]
    fn entry(&self, vector: &[u8], index: usize) -> u32 {
        vector.get(index).copied().unwrap_or(0).into()
    }

    #[inline]
    fn pivot(&self, vector: &[u8]) -> Option<usize> {
        vector.iter().position(|&entry| entry != 0)
    }

    fn subtract(&self, vector: &mut [u8], scalar: u32, other: &[u8]) {
        if scalar != 0 {
            let scalar = self.field.negate(scalar as u8);
            dispatch!(self, |rows| rows.add_multiple(vector, scalar, other));
        }
    }

    fn divide(&self, vector: &mut [u8], scalar: u32) {
        if let Some(inverse @ 2..) = self.field.invert(scalar as u8) {
            dispatch!(self, |rows| rows.scale(vector, inverse));
        }
    }
}
