//! The kernels for x86-64, and the tokens that make them safe to call.
//!
//! A token exists only after the processor has been found to have its instructions. Memory is
//! reached only through references to arrays, so no length is taken on trust.

#[cfg(target_feature = "sse2")]
pub(super) mod baseline;
mod dots;
pub(super) mod prime_product;
mod shuffles;
mod tile_rows;
mod tiles;

use core::arch::x86_64::{__m128i, __m256i, __m512i};
use core::mem::transmute;

pub(super) use shuffles::Shuffles;
pub(super) use tiles::multiply_tiles;

macro_rules! token {
    ($(#[$doc:meta])* $name:ident, $detector:ident, $($feature:tt),+) => {
        cpufeatures::new!($detector, $($feature),+);

        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub(super) struct $name(());

        impl $name {
            #[inline]
            pub(super) fn detect() -> Option<Self> {
                $detector::get().then_some(Self(()))
            }

            /// Runs `work`, compiled for these instructions as far as it is inlined.
            #[inline(always)]
            pub(super) fn enable<R>(self, work: impl FnOnce() -> R) -> R {
                $(#[target_feature(enable = $feature)])+
                fn enabled<R>(work: impl FnOnce() -> R) -> R {
                    work()
                }
                // SAFETY: `self` proves that the processor has these features.
                unsafe { enabled(work) }
            }
        }
    };
}

token!(
    /// Proof that the processor has AVX2.
    Avx2, has_avx2, "avx2"
);
token!(
    /// Proof that the processor has AVX2 and GFNI.
    Gfni, has_gfni, "avx2", "gfni"
);
token!(
    /// Proof that the processor also has AVX-512 with byte permutations and dot products.
    Avx512, has_avx512, "avx2", "gfni", "avx512f", "avx512bw", "avx512vl", "avx512vbmi", "avx512vnni"
);

impl Gfni {
    #[inline(always)]
    pub(super) fn avx2(self) -> Avx2 {
        Avx2(())
    }
}

impl From<Gfni> for Avx2 {
    #[inline(always)]
    fn from(gfni: Gfni) -> Self {
        gfni.avx2()
    }
}

impl Avx512 {
    #[inline(always)]
    pub(super) fn gfni(self) -> Gfni {
        Gfni(())
    }
}

/// Defines a safe conversion between two types of one size in which every bit pattern is a value.
macro_rules! cast {
    ($name:ident, $from:ty, $to:ty) => {
        #[inline(always)]
        const fn $name(value: $from) -> $to {
            // SAFETY: both types are plain integers or vectors of them, and the sizes are checked.
            unsafe { transmute::<$from, $to>(value) }
        }
    };
}

cast!(load_half, [u8; 16], __m128i);
cast!(store_half, __m128i, [u8; 16]);
cast!(load, [u8; 32], __m256i);
cast!(store, __m256i, [u8; 32]);
cast!(halves, [u16; 16], [__m128i; 2]);
cast!(load_words, [u16; 16], __m256i);
cast!(store_words, __m256i, [u16; 16]);
cast!(in_both_lanes, [[u8; 16]; 2], __m256i);
cast!(in_four_lanes, [[u8; 16]; 4], __m512i);
cast!(lanes, __m256i, [[u8; 16]; 2]);
cast!(load_rows, [u64; 4], __m256i);
cast!(store_rows, __m256i, [u64; 4]);
