//! Products of permutations, eight points at a time.

use core::arch::x86_64::{_mm256_i32gather_epi32, _mm256_min_epu32, _mm256_set1_epi32};

use super::cast::{load_points, store_points};
use super::token::Avx2;

/// Replaces each of `points` by its image under `x`. Returns `None` if `x` is empty or too long.
#[inline]
pub(in crate::element::kernel) fn apply(
    avx2: Avx2,
    points: &mut [[u32; 8]],
    x: &[u32],
) -> Option<()> {
    let last = i32::try_from(x.len().checked_sub(1)?).ok()?;
    avx2.enable(
        #[inline(always)]
        || {
            for eight in points {
                // SAFETY: `avx2` proves AVX2, and no index is above that of the last item of `x`.
                *eight = store_points(unsafe {
                    let indices = _mm256_min_epu32(load_points(*eight), _mm256_set1_epi32(last));
                    _mm256_i32gather_epi32::<4>(x.as_ptr().cast(), indices)
                });
            }
        },
    );
    Some(())
}
