//! Matrices with one byte to an entry, stored row after row and padded with zeros.

mod inverse;
pub(super) mod kernel;
pub(super) mod rows;

use self::kernel::ByteKernel;
use self::rows::{Binary, Digits, RowArithmetic};
use super::probe;
use super::vectors::{self, Vectors};
#[cfg(target_arch = "x86_64")]
use super::x86::{prime_product, shuffles::Shuffles};

/// Evaluates `$body` with `$rows` as the best [`RowArithmetic`] for the field and instruction set.
macro_rules! dispatch {
    ($kernel:expr, |$rows:ident| $body:expr) => {{
        #[allow(unused_labels)] // Only x86-64 has a choice.
        'done: {
            #[cfg(target_arch = "x86_64")]
            if let Some(avx2) = $kernel.set.avx2() {
                if let Some($rows) = Shuffles::<false>::new(avx2, $kernel) {
                    break 'done avx2.enable(#[inline(always)] move || $body);
                } else if let Some($rows) = Shuffles::<true>::new(avx2, $kernel) {
                    break 'done avx2.enable(#[inline(always)] move || $body);
                }
                break 'done avx2.enable(#[inline(always)] move || dispatch!(@plain $kernel, |$rows| $body));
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
        #[cfg(target_arch = "x86_64")]
        if prime_product::multiply(self, x, y, product).is_some() {
            return;
        }
        let rows = vectors::rows(x, self.stride).take(self.dimension);
        for (row, image) in rows.zip(vectors::rows_mut(product, self.stride)) {
            self.apply(row, y, image);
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
        let row = |i: usize| (1, x.get(i * self.stride..).unwrap_or_default());
        let terms = probe::support(self.dimension).map(row);
        dispatch!(self, |rows| rows.combine(terms, image));
    }

    /// Writes the image of `vector` under `x`.
    pub fn apply(&self, vector: &[u8], x: &[u8], image: &mut [u8]) {
        let vector = vector.get(..self.dimension).unwrap_or_default();
        let width = self.dimension.next_multiple_of(16).min(image.len());
        let image = &mut image[..width];
        let terms = vector.iter().copied().zip(vectors::rows(x, self.stride));
        dispatch!(self, |rows| rows.combine(terms, image));
    }
}

impl Vectors for ByteKernel {
    #[inline]
    fn width(&self) -> usize {
        self.dimension.next_multiple_of(16).min(self.stride)
    }

    #[inline]
    fn entry(&self, vector: &[u8], index: usize) -> u8 {
        vector.get(index).copied().unwrap_or(0)
    }

    #[inline]
    fn pivot(&self, vector: &[u8]) -> Option<usize> {
        vector.iter().position(|&entry| entry != 0)
    }

    fn subtract(&self, vector: &mut [u8], scalar: u8, other: &[u8]) {
        if scalar != 0 {
            let scalar = self.field.negate(scalar);
            dispatch!(self, |rows| rows.add_multiple(vector, scalar, other));
        }
    }

    fn divide(&self, vector: &mut [u8], scalar: u8) {
        if let Some(inverse @ 2..) = self.field.invert(scalar) {
            dispatch!(self, |rows| rows.scale(vector, inverse));
        }
    }
}
