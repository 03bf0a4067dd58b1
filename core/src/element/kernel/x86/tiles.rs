//! Products of tiles: table look-ups by byte shuffles on AVX2, and 8×8 blocks on GFNI.

use core::arch::x86_64::*;

use super::cast::{halves, in_both_lanes, load_words, store_words};
use super::token::{Avx2, Gfni};
use crate::element::kernel::bits::product::TileArithmetic;
use crate::element::kernel::bits::rows::TileRows;
use crate::element::kernel::grid::{Grid, Tile};

const fn shuffle(indices: [u8; 16]) -> __m256i {
    in_both_lanes([indices; 2])
}

/// Turns eight rows into their low bytes and then their high bytes: two 8×8 blocks.
const SPLIT: __m256i = shuffle([0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15]);
/// Undoes [`SPLIT`].
const JOIN: __m256i = shuffle([0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15]);

/// For each nibble, picks by two of its bits, from `shift` on, among nothing and the three bytes
/// a, b and a + b at `start`.
const fn pick(start: u8, shift: u8) -> __m256i {
    let mut indices = [0; 16];
    let mut nibble = 0;
    while nibble < 16 {
        indices[nibble as usize] = match (nibble >> shift) & 3 {
            0 => 0x80,
            pair => start + pair - 1,
        };
        nibble += 1;
    }
    shuffle(indices)
}

/// A sum has the low bytes of its 16 rows in the low lane, and the high bytes in the high lane.
impl TileArithmetic for Avx2 {
    const COLUMNS: usize = 4;
    /// Each nibble of the 16 rows, in both lanes.
    type Left = [__m256i; 4];
    /// For each nibble, the 16 sums of the four rows that it picks from.
    type Right<const W: usize> = [[__m256i; 4]; W];
    type Sum<const W: usize> = [__m256i; W];

    #[inline(always)]
    fn left(self, x: &Tile) -> Self::Left {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let blocks = _mm256_shuffle_epi8(load_words(*x), SPLIT);
            let low = _mm256_permute4x64_epi64::<0b10_00_10_00>(blocks);
            let high = _mm256_permute4x64_epi64::<0b11_01_11_01>(blocks);
            let nibble = _mm256_set1_epi8(15);
            [
                _mm256_and_si256(low, nibble),
                _mm256_and_si256(_mm256_srli_epi16::<4>(low), nibble),
                _mm256_and_si256(high, nibble),
                _mm256_and_si256(_mm256_srli_epi16::<4>(high), nibble),
            ]
        }
    }

    #[inline(always)]
    fn right<const W: usize>(self, y: &[Tile; W]) -> Self::Right<W> {
        const PICKS: [[__m256i; 2]; 2] = [[pick(0, 0), pick(4, 2)], [pick(8, 0), pick(12, 2)]];
        let mut strip = [self.zero::<4>(); W];
        for (tables, y) in strip.iter_mut().zip(y) {
            // SAFETY: `self` proves AVX2.
            unsafe {
                let blocks = _mm256_shuffle_epi8(load_words(*y), SPLIT);
                let rows = _mm256_permute4x64_epi64::<0b11_01_10_00>(blocks);
                let sums = _mm256_xor_si256(rows, _mm256_srli_epi16::<8>(rows));
                let pairs = [
                    _mm256_unpacklo_epi16(rows, sums),
                    _mm256_unpackhi_epi16(rows, sums),
                ];
                for (k, table) in tables.iter_mut().enumerate() {
                    let (pairs, [low, high]) = (pairs[k / 2], PICKS[k % 2]);
                    *table = _mm256_xor_si256(
                        _mm256_shuffle_epi8(pairs, low),
                        _mm256_shuffle_epi8(pairs, high),
                    );
                }
            }
        }
        strip
    }

    #[inline(always)]
    fn zero<const W: usize>(self) -> Self::Sum<W> {
        [shuffle([0; 16]); W]
    }

    #[inline(always)]
    fn add_product<const W: usize>(
        self,
        depth: usize,
        sum: &mut Self::Sum<W>,
        x: &Self::Left,
        y: &Self::Right<W>,
    ) {
        for (sum, tables) in sum.iter_mut().zip(y) {
            for (&table, &nibbles) in tables.iter().zip(x).take(depth / Self::COLUMNS) {
                // SAFETY: `self` proves AVX2.
                *sum = unsafe { _mm256_xor_si256(*sum, _mm256_shuffle_epi8(table, nibbles)) };
            }
        }
    }

    #[inline(always)]
    fn finish<const W: usize>(self, sum: &Self::Sum<W>) -> [Tile; W] {
        let mut blocks = *sum;
        for blocks in &mut blocks {
            // SAFETY: `self` proves AVX2.
            *blocks = unsafe { _mm256_permute4x64_epi64::<0b11_01_10_00>(*blocks) };
        }
        self.join(&blocks)
    }

    #[inline(always)]
    fn rows(self) -> impl TileRows {
        self
    }
}

impl Avx2 {
    /// Loads `x` in halves. Code without AVX has often just copied it in halves, and one wide load
    /// would wait for both stores to finish.
    #[inline(always)]
    fn reload(self, x: &Tile) -> Tile {
        let top = x.as_ptr().cast::<__m128i>();
        // SAFETY: `self` proves AVX2, `x` is 32 bytes long, and these loads need no alignment.
        store_words(unsafe { _mm256_set_m128i(_mm_lddqu_si128(top.add(1)), _mm_lddqu_si128(top)) })
    }

    /// Turns each four 8×8 blocks into a tile.
    #[inline(always)]
    fn join<const W: usize>(self, blocks: &[__m256i; W]) -> [Tile; W] {
        let mut strip = [[0; 16]; W];
        for (tile, &blocks) in strip.iter_mut().zip(blocks) {
            // SAFETY: `self` proves AVX2.
            *tile = store_words(unsafe { _mm256_shuffle_epi8(blocks, JOIN) });
        }
        strip
    }
}

/// A sum is four 8×8 blocks, row after row, and one instruction multiplies four pairs of blocks.
impl TileArithmetic for Gfni {
    const COLUMNS: usize = 8;
    /// Each column of blocks, with every block twice.
    type Left = [__m256i; 2];
    /// Each row of blocks, transposed as the instruction wants them, in both lanes.
    type Right<const W: usize> = [[__m256i; 2]; W];
    type Sum<const W: usize> = [__m256i; W];

    #[inline(always)]
    fn left(self, x: &Tile) -> Self::Left {
        const LOW: __m256i = shuffle([0, 2, 4, 6, 8, 10, 12, 14, 0, 2, 4, 6, 8, 10, 12, 14]);
        const HIGH: __m256i = shuffle([1, 3, 5, 7, 9, 11, 13, 15, 1, 3, 5, 7, 9, 11, 13, 15]);
        let x = load_words(*x);
        // SAFETY: `self` proves AVX2.
        unsafe { [_mm256_shuffle_epi8(x, LOW), _mm256_shuffle_epi8(x, HIGH)] }
    }

    #[inline(always)]
    fn right<const W: usize>(self, y: &[Tile; W]) -> Self::Right<W> {
        const REVERSE: __m256i = shuffle([14, 12, 10, 8, 6, 4, 2, 0, 15, 13, 11, 9, 7, 5, 3, 1]);
        const UNITS: __m256i = shuffle([128, 64, 32, 16, 8, 4, 2, 1, 128, 64, 32, 16, 8, 4, 2, 1]);
        let mut strip = [self.zero::<2>(); W];
        for (blocks, y) in strip.iter_mut().zip(y) {
            for (blocks, half) in blocks.iter_mut().zip(halves(*y)) {
                // SAFETY: `self` proves AVX2 and GFNI.
                *blocks = unsafe {
                    let reversed = _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(half), REVERSE);
                    _mm256_gf2p8affine_epi64_epi8::<0>(UNITS, reversed)
                };
            }
        }
        strip
    }

    #[inline(always)]
    fn zero<const W: usize>(self) -> Self::Sum<W> {
        self.avx2().zero()
    }

    #[inline(always)]
    fn add_product<const W: usize>(
        self,
        depth: usize,
        sum: &mut Self::Sum<W>,
        x: &Self::Left,
        y: &Self::Right<W>,
    ) {
        for (sum, y) in sum.iter_mut().zip(y) {
            for (&x, &y) in x.iter().zip(y).take(depth / Self::COLUMNS) {
                // SAFETY: `self` proves AVX2 and GFNI.
                *sum = unsafe { _mm256_xor_si256(*sum, _mm256_gf2p8affine_epi64_epi8::<0>(x, y)) };
            }
        }
    }

    #[inline(always)]
    fn finish<const W: usize>(self, sum: &Self::Sum<W>) -> [Tile; W] {
        self.avx2().join(sum)
    }

    #[inline(always)]
    fn rows(self) -> impl TileRows {
        self.avx2()
    }
}

/// Returns the product of two grids of one tile.
#[inline(always)]
pub(in crate::element::kernel) fn multiply_tiles<T: TileArithmetic + Into<Avx2>, M: Grid>(
    tiles: T,
    x: &M,
    y: &M,
) -> M {
    let mut product = *x;
    if let ([x], [y]) = (x.tiles(), y.tiles()) {
        let (x, y) = (tiles.into().reload(x), tiles.into().reload(y));
        let mut sum = tiles.zero();
        tiles.add_product(16, &mut sum, &tiles.left(&x), &tiles.right(&[y]));
        product.tiles_mut().copy_from_slice(&tiles.finish(&sum));
    }
    product
}
