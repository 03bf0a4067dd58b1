//! The operations on vectors, on AVX2.

use core::arch::x86_64::*;

use bytemuck::cast;

use super::token::Avx2;
use crate::element::kernel::bits::rows::pack;
use crate::element::kernel::grid::Tile;
use crate::element::kernel::simd::vector::Simd;

/// Defines methods whose bodies are instructions on registers.
macro_rules! operations {
    ($(fn $name:ident($($argument:ident: $kind:ty),*) -> $result:ty = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: $kind),*) -> $result {
            // SAFETY: `self` proves AVX2.
            unsafe { $body }
        }
    )*};
}

type V = __m256i;

/// The compiler takes the intrinsic for a product in 32 bits, and in a loop may really form that.
#[inline]
#[target_feature(enable = "avx2")]
fn high_halves(x: V, y: V) -> V {
    let halves;
    // SAFETY: this instruction of AVX2 only reads two registers and writes a third.
    unsafe {
        core::arch::asm!(
            "vpmulhuw {}, {}, {}",
            lateout(ymm_reg) halves,
            in(ymm_reg) x,
            in(ymm_reg) y,
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    halves
}

impl Simd for Avx2 {
    type V = V;
    type Half = __m128i;

    operations! {
        fn whole(half: __m128i) -> V = _mm256_castsi128_si256(half);
        fn first_half(x: V) -> __m128i = _mm256_castsi256_si128(x);
        fn twice(bytes: [u8; 16]) -> V = _mm256_broadcastsi128_si256(cast(bytes));
        fn half(bytes: [u8; 16]) -> V = _mm256_zextsi128_si256(cast(bytes));
        fn widen(bytes: [u8; 16]) -> V = _mm256_cvtepu8_epi16(cast(bytes));
        fn narrow(x: V, y: V) -> V = _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_packus_epi16(x, y));
        fn splat8(lane: u8) -> V = _mm256_set1_epi8(lane as i8);
        fn splat16(lane: u16) -> V = _mm256_set1_epi16(lane as i16);
        fn and(x: V, y: V) -> V = _mm256_and_si256(x, y);
        fn or(x: V, y: V) -> V = _mm256_or_si256(x, y);
        fn xor(x: V, y: V) -> V = _mm256_xor_si256(x, y);
        fn add8(x: V, y: V) -> V = _mm256_add_epi8(x, y);
        fn sub8(x: V, y: V) -> V = _mm256_sub_epi8(x, y);
        fn min8(x: V, y: V) -> V = _mm256_min_epu8(x, y);
        fn add16(x: V, y: V) -> V = _mm256_add_epi16(x, y);
        fn sub16(x: V, y: V) -> V = _mm256_sub_epi16(x, y);
        fn min16(x: V, y: V) -> V = _mm256_min_epu16(x, y);
        fn mul16(x: V, y: V) -> V = _mm256_mullo_epi16(x, y);
        fn high16(x: V, y: V) -> V = high_halves(x, y);
        fn test16(x: V, bit: V) -> V = _mm256_cmpeq_epi16(_mm256_and_si256(x, bit), bit);
        fn test64(x: V, bit: V) -> V = _mm256_cmpeq_epi64(_mm256_and_si256(x, bit), bit);
        fn shuffle(table: V, indices: V) -> V = _mm256_shuffle_epi8(table, indices);
        fn zip16(x: V, y: V) -> [V; 2] = [_mm256_unpacklo_epi16(x, y), _mm256_unpackhi_epi16(x, y)];
        fn transpose64(x: V) -> V = _mm256_permute4x64_epi64::<0b11_01_10_00>(x);
        fn unzip64(x: V) -> [V; 2] =
            [_mm256_permute4x64_epi64::<0b10_00_10_00>(x), _mm256_permute4x64_epi64::<0b11_01_11_01>(x)];
        fn fold64(x: V) -> u64 = {
            let half = _mm_xor_si128(_mm256_castsi256_si128(x), _mm256_extracti128_si256::<1>(x));
            _mm_cvtsi128_si64(_mm_xor_si128(half, _mm_unpackhi_epi64(half, half))) as u64
        };
        fn tile_column(x: &Tile, j: usize) -> u16 = {
            let ([top, bottom], shift) = (cast::<_, [__m128i; 2]>(*x), _mm_cvtsi32_si128(15 - j as i32));
            _mm_movemask_epi8(_mm_packs_epi16(_mm_sll_epi16(top, shift), _mm_sll_epi16(bottom, shift))) as u16
        };
    }

    #[inline(always)]
    fn shr16<const BITS: i32>(self, x: V) -> V {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_srli_epi16::<BITS>(x) }
    }

    /// Code without AVX has often just copied `x` in halves, and one wide load would wait for both
    /// stores to finish.
    #[inline(always)]
    fn reload(self, x: &Tile) -> Tile {
        let top = x.as_ptr().cast::<__m128i>();
        // SAFETY: `self` proves AVX2, `x` is 32 bytes long, and these loads need no alignment.
        cast(unsafe { _mm256_set_m128i(_mm_lddqu_si128(top.add(1)), _mm_lddqu_si128(top)) })
    }

    #[inline(always)]
    fn strip_rows(self, strip: &[Tile]) -> [u64; 16] {
        let mut rows = [0; 16];
        for (k, group) in rows.as_chunks_mut::<4>().0.iter_mut().enumerate() {
            let mut wide = self.zeros();
            for tile in strip.iter().rev() {
                let narrow = pack(tile.as_chunks().0[k]) as i64;
                // SAFETY: `self` proves AVX2.
                wide = unsafe {
                    _mm256_or_si256(
                        _mm256_slli_epi64::<16>(wide),
                        _mm256_cvtepu16_epi64(_mm_cvtsi64_si128(narrow)),
                    )
                };
            }
            *group = cast(wide);
        }
        rows
    }
}
