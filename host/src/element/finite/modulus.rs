//! Remainders by a fixed number, without the processor's division.

/// A number from 2 to 2³¹ − 1, with its reciprocal for Barrett's reduction.
#[derive(Clone, Copy, Debug)]
pub(super) struct Modulus {
    pub(super) value: u32,
    reciprocal: u64,
}

impl Modulus {
    pub(super) fn new(value: u32) -> Self {
        let reciprocal = u64::MAX / u64::from(value);
        Self { value, reciprocal }
    }

    /// Returns the quotient and the remainder.
    #[inline(always)]
    pub(super) fn divide(self, x: u64) -> (u64, u32) {
        // The estimate is at most 1 too small.
        let estimate = ((u128::from(x) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = x.wrapping_sub(estimate.wrapping_mul(self.value.into())) as u32;
        (estimate + u64::from(rest >= self.value), self.trim(rest))
    }

    #[inline(always)]
    pub(super) fn reduce(self, x: u64) -> u32 {
        self.divide(x).1
    }

    /// Reduces a short number by a short modulus, with two narrow products (Lemire's method).
    #[inline(always)]
    pub(super) fn reduce_short(self, x: u16) -> u32 {
        let fraction = ((self.reciprocal >> 32) as u32 + 1).wrapping_mul(x.into());
        ((u64::from(fraction) * u64::from(self.value)) >> 32) as u32
    }

    /// Reduces a number that is below twice the modulus.
    #[inline(always)]
    pub(super) fn trim(self, x: u32) -> u32 {
        x.min(x.wrapping_sub(self.value))
    }

    /// Returns the function that multiplies by `scalar`, in a form that vectorises (Shoup's).
    #[inline(always)]
    pub(super) fn times(self, scalar: u32) -> impl Fn(u32) -> u32 {
        let ratio = self.divide(u64::from(scalar) << 32).0 as u32;
        move |x| {
            let quotient = ((u64::from(ratio) * u64::from(x)) >> 32) as u32;
            self.trim((scalar.wrapping_mul(x)).wrapping_sub(quotient.wrapping_mul(self.value)))
        }
    }
}
