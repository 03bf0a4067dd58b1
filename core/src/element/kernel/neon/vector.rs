//! The operations on vectors, on pairs of NEON's registers.

use core::arch::aarch64::*;

use bytemuck::cast;

use crate::element::kernel::grid::{IDENTITY, Tile};
use crate::element::kernel::simd::vector::Simd;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(in crate::element::kernel) struct Neon;

impl Neon {
    /// Runs `work` as a function of its own, as the other instruction sets must.
    #[inline(never)]
    pub(in crate::element::kernel) fn enable<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }
}

/// Defines methods whose bodies are instructions on registers.
macro_rules! operations {
    ($(fn $name:ident($($argument:ident: $kind:ty),*) -> $result:ty = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: $kind),*) -> $result {
            // SAFETY: the target has NEON.
            unsafe { $body }
        }
    )*};
}
pub(super) use operations;

/// Applies an instruction to the first halves of two vectors, and to the second.
macro_rules! both {
    ($instruction:ident, $x:expr, $y:expr) => {
        [
            cast($instruction(cast($x[0]), cast($y[0]))),
            cast($instruction(cast($x[1]), cast($y[1]))),
        ]
    };
}

pub(super) type V = [uint8x16_t; 2];

impl Simd for Neon {
    type V = V;
    type Half = uint8x16_t;

    #[inline(always)]
    fn whole(self, half: uint8x16_t) -> V {
        [half; 2]
    }

    #[inline(always)]
    fn first_half(self, x: V) -> uint8x16_t {
        x[0]
    }

    #[inline(always)]
    fn twice(self, bytes: [u8; 16]) -> V {
        [cast(bytes); 2]
    }

    operations! {
        fn half(bytes: [u8; 16]) -> V = [cast(bytes), vdupq_n_u8(0)];
        fn widen(bytes: [u8; 16]) -> V = [cast(vmovl_u8(vget_low_u8(cast(bytes)))), cast(vmovl_high_u8(cast(bytes)))];
        fn narrow(x: V, y: V) -> V = [vuzp1q_u8(x[0], x[1]), vuzp1q_u8(y[0], y[1])];
        fn splat8(lane: u8) -> V = [vdupq_n_u8(lane); 2];
        fn splat16(lane: u16) -> V = [cast(vdupq_n_u16(lane)); 2];
        fn and(x: V, y: V) -> V = both!(vandq_u8, x, y);
        fn or(x: V, y: V) -> V = both!(vorrq_u8, x, y);
        fn xor(x: V, y: V) -> V = both!(veorq_u8, x, y);
        fn add8(x: V, y: V) -> V = both!(vaddq_u8, x, y);
        fn sub8(x: V, y: V) -> V = both!(vsubq_u8, x, y);
        fn min8(x: V, y: V) -> V = both!(vminq_u8, x, y);
        fn add16(x: V, y: V) -> V = both!(vaddq_u16, x, y);
        fn sub16(x: V, y: V) -> V = both!(vsubq_u16, x, y);
        fn min16(x: V, y: V) -> V = both!(vminq_u16, x, y);
        fn mul16(x: V, y: V) -> V = both!(vmulq_u16, x, y);
        fn high16(x: V, y: V) -> V = {
            let high = |x, y| vuzp2q_u16(cast(vmull_u16(vget_low_u16(x), vget_low_u16(y))), cast(vmull_high_u16(x, y)));
            both!(high, x, y)
        };
        fn test16(x: V, bit: V) -> V = both!(vtstq_u16, x, bit);
        fn test64(x: V, bit: V) -> V = both!(vtstq_u64, x, bit);
        fn shuffle(table: V, indices: V) -> V = both!(vqtbl1q_u8, table, indices);
        fn zip16(x: V, y: V) -> [V; 2] = [both!(vzip1q_u16, x, y), both!(vzip2q_u16, x, y)];
        fn transpose64(x: V) -> V = [cast(vzip1q_u64(cast(x[0]), cast(x[1]))), cast(vzip2q_u64(cast(x[0]), cast(x[1])))];
        fn fold64(x: V) -> u64 = {
            let [low, high]: [u64; 2] = cast(veorq_u8(x[0], x[1]));
            low ^ high
        };
        fn nibbles(x: V) -> [V; 2] = [both!(vandq_u8, x, [vdupq_n_u8(15); 2]), [vshrq_n_u8::<4>(x[0]), vshrq_n_u8::<4>(x[1])]];
        fn tile_column(x: &Tile, j: usize) -> u16 = {
            let chosen: V = both!(vtstq_u16, cast::<_, V>(*x), [vdupq_n_u16(1 << j); 2]);
            let [top, bottom]: [uint16x8_t; 2] = both!(vandq_u16, chosen, cast::<_, V>(IDENTITY));
            vaddvq_u16(vorrq_u16(top, bottom))
        };
    }

    #[inline(always)]
    fn unzip64(self, x: V) -> [V; 2] {
        let [even, odd] = self.transpose64(x);
        [[even; 2], [odd; 2]]
    }

    #[inline(always)]
    fn shr16<const BITS: i32>(self, x: V) -> V {
        // SAFETY: the target has NEON.
        unsafe {
            [
                cast(vshrq_n_u16::<BITS>(cast(x[0]))),
                cast(vshrq_n_u16::<BITS>(cast(x[1]))),
            ]
        }
    }
}
