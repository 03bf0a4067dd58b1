//! Sums of the rows of tiles on AVX2, where a tile is one register.

use core::arch::x86_64::*;

use super::cast::{halves, load_rows, load_words, store_rows, store_words};
use super::token::Avx2;
use crate::element::kernel::bits::rows::{Pivot, TileRows, Words, pack};
use crate::element::kernel::grid::Tile;
use crate::element::kernel::tile;

impl TileRows for Avx2 {
    type Picked = __m256i;

    #[inline(always)]
    fn none(self) -> __m256i {
        load_words([0; 16])
    }

    #[inline(always)]
    fn pick(self, picked: __m256i, vector: u16, x: &Tile) -> __m256i {
        let units = load_words(tile::IDENTITY);
        // SAFETY: `self` proves AVX2.
        unsafe {
            let bits = _mm256_and_si256(_mm256_set1_epi16(vector as i16), units);
            let chosen = _mm256_cmpeq_epi16(bits, units);
            _mm256_xor_si256(picked, _mm256_and_si256(chosen, load_words(*x)))
        }
    }

    #[inline(always)]
    fn total(self, picked: __m256i) -> u16 {
        let [top, bottom] = halves(store_words(picked));
        // SAFETY: `self` proves AVX2.
        Words.total(unsafe {
            let half = _mm_xor_si128(top, bottom);
            _mm_cvtsi128_si64(_mm_xor_si128(half, _mm_unpackhi_epi64(half, half))) as u64
        })
    }

    #[inline(always)]
    fn eliminate(self, x: &mut Tile, j: usize, addend: u16, own: usize) {
        let lanes = load_words([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]);
        let rows = load_words(*x);
        // SAFETY: `self` proves AVX2.
        *x = store_words(unsafe {
            let bit = _mm256_set1_epi16(1 << j);
            let own = _mm256_cmpeq_epi16(lanes, _mm256_set1_epi16(own as i16));
            let change = _mm256_blendv_epi8(_mm256_set1_epi16(addend as i16), bit, own);
            let chosen = _mm256_cmpeq_epi16(_mm256_and_si256(rows, bit), bit);
            _mm256_xor_si256(rows, _mm256_and_si256(chosen, change))
        });
    }

    #[inline(always)]
    fn add(self, x: &mut Tile, y: &Tile) {
        // SAFETY: `self` proves AVX2.
        *x = store_words(unsafe { _mm256_xor_si256(load_words(*x), load_words(*y)) });
    }

    #[inline(always)]
    fn column(self, x: &Tile, j: usize) -> u16 {
        let [top, bottom] = halves(*x);
        // SAFETY: `self` proves AVX2.
        unsafe {
            let shift = _mm_cvtsi32_si128(15 - j as i32);
            let signs = _mm_packs_epi16(_mm_sll_epi16(top, shift), _mm_sll_epi16(bottom, shift));
            _mm_movemask_epi8(signs) as u16
        }
    }

    #[inline(always)]
    fn widen(self, strip: &[Tile]) -> [u64; 16] {
        let mut rows = [0; 16];
        for (k, group) in rows.as_chunks_mut().0.iter_mut().enumerate() {
            let mut wide = self.none();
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
            *group = store_rows(wide);
        }
        rows
    }

    #[inline(always)]
    fn clear(self, rows: &mut [[u64; 4]], pivots: &[Pivot; 4]) {
        for group in rows {
            let mut rows = load_rows(*group);
            for pivot in pivots {
                let (bit, addend) = (
                    load_rows([1 << pivot.column; 4]),
                    load_rows([pivot.addend; 4]),
                );
                // SAFETY: `self` proves AVX2.
                rows = unsafe {
                    let chosen = _mm256_cmpeq_epi64(_mm256_and_si256(rows, bit), bit);
                    _mm256_xor_si256(rows, _mm256_and_si256(chosen, addend))
                };
            }
            *group = store_rows(rows);
        }
    }
}
