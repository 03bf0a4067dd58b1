//! Logical operations on rows of bits, in a machine word or in a vector.

use bytemuck::Pod;

#[cfg(vectors)]
use super::simd::vector::Simd;

pub(super) trait Logic: Copy {
    type Bits: Pod;

    /// Returns the same for rows of half the length, if those are quicker.
    fn shorter(self) -> impl Logic;
    fn each_byte(self, byte: u8) -> Self::Bits;
    fn both(self, x: Self::Bits, y: Self::Bits) -> Self::Bits;
    fn either(self, x: Self::Bits, y: Self::Bits) -> Self::Bits;
    fn differ(self, x: Self::Bits, y: Self::Bits) -> Self::Bits;
    /// Shifts each byte. What comes in at its end means nothing.
    fn up<const BITS: i32>(self, x: Self::Bits) -> Self::Bits;
    fn down<const BITS: i32>(self, x: Self::Bits) -> Self::Bits;

    /// In each byte, swaps bit `j` of row `i` with bit `i` of row `j`.
    #[inline(always)]
    fn transpose(self, rows: &mut [Self::Bits; 8]) {
        swap::<_, 4>(self, rows, 0x0f);
        swap::<_, 2>(self, rows, 0x33);
        swap::<_, 1>(self, rows, 0x55);
    }
}

#[inline(always)]
fn swap<L: Logic, const STEP: i32>(logic: L, rows: &mut [L::Bits; 8], mask: u8) {
    let step = STEP as usize;
    for pair in 0..4 {
        let i = pair / step * 2 * step + pair % step;
        let change = logic.differ(logic.down::<STEP>(rows[i]), rows[i + step]);
        let change = logic.both(change, logic.each_byte(mask));
        rows[i + step] = logic.differ(rows[i + step], change);
        rows[i] = logic.differ(rows[i], logic.up::<STEP>(change));
    }
}

/// Rows of 64 bits.
#[derive(Clone, Copy)]
pub(super) struct Word;

macro_rules! operations {
    ($own:ident; $(fn $name:ident$(<$shift:ident>)?($($argument:ident: $kind:ty),*) = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name$(<const $shift: i32>)?($own, $($argument: $kind),*) -> Self::Bits {
            $body
        }
    )*};
}

impl Logic for Word {
    type Bits = u64;

    #[inline(always)]
    fn shorter(self) -> impl Logic {
        self
    }

    operations! {
        self;
        fn each_byte(byte: u8) = u64::from_le_bytes([byte; 8]);
        fn both(x: u64, y: u64) = x & y;
        fn either(x: u64, y: u64) = x | y;
        fn differ(x: u64, y: u64) = x ^ y;
        fn up<BITS>(x: u64) = x << BITS;
        fn down<BITS>(x: u64) = x >> BITS;
    }
}

#[cfg(vectors)]
impl<S: Simd> Logic for S {
    type Bits = S::V;

    #[inline(always)]
    fn shorter(self) -> impl Logic {
        Half(self)
    }

    operations! {
        self;
        fn each_byte(byte: u8) = self.splat8(byte);
        fn both(x: S::V, y: S::V) = self.and(x, y);
        fn either(x: S::V, y: S::V) = self.or(x, y);
        fn differ(x: S::V, y: S::V) = self.xor(x, y);
        fn up<BITS>(x: S::V) = self.mul16(x, self.splat16(1 << BITS));
        fn down<BITS>(x: S::V) = self.shr16::<BITS>(x);
    }
}

/// Rows of half a vector.
#[cfg(vectors)]
#[derive(Clone, Copy)]
struct Half<S>(S);

#[cfg(vectors)]
impl<S: Simd> Logic for Half<S> {
    type Bits = S::Half;

    #[inline(always)]
    fn shorter(self) -> impl Logic {
        self
    }

    operations! {
        self;
        fn each_byte(byte: u8) = self.0.first_half(self.0.splat8(byte));
        fn both(x: S::Half, y: S::Half) = self.0.first_half(self.0.and(self.0.whole(x), self.0.whole(y)));
        fn either(x: S::Half, y: S::Half) = self.0.first_half(self.0.or(self.0.whole(x), self.0.whole(y)));
        fn differ(x: S::Half, y: S::Half) = self.0.first_half(self.0.xor(self.0.whole(x), self.0.whole(y)));
        fn up<BITS>(x: S::Half) = self.0.first_half(self.0.up::<BITS>(self.0.whole(x)));
        fn down<BITS>(x: S::Half) = self.0.first_half(self.0.down::<BITS>(self.0.whole(x)));
    }
}
