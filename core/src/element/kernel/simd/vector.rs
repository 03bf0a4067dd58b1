//! The operations on vectors.

use crate::element::kernel::bits::rows::{TileRows, Words};
use crate::element::kernel::grid::Tile;

/// A proof that the processor has vector instructions.
///
/// A vector is 32 bytes in two halves: one register of AVX2, or two of NEON. The number in a name
/// is the width of a lane. Lanes are unsigned, and wrap.
pub(in crate::element::kernel) trait Simd: Copy {
    type V: Copy + bytemuck::Pod;
    type Half: Copy + bytemuck::Pod;

    /// Returns a vector that begins with `half`. The compiler drops work on the rest if none is read.
    fn whole(self, half: Self::Half) -> Self::V;
    fn first_half(self, x: Self::V) -> Self::Half;

    /// Returns `bytes` in both halves.
    fn twice(self, bytes: [u8; 16]) -> Self::V;
    /// Returns `bytes` in the first half, and zeros in the second.
    fn half(self, bytes: [u8; 16]) -> Self::V;
    /// Returns `bytes` in lanes of 16 bits.
    fn widen(self, bytes: [u8; 16]) -> Self::V;
    /// Undoes [`widen`](Self::widen) for `x` and for `y`.
    fn narrow(self, x: Self::V, y: Self::V) -> Self::V;
    fn splat8(self, lane: u8) -> Self::V;
    fn splat16(self, lane: u16) -> Self::V;

    fn and(self, x: Self::V, y: Self::V) -> Self::V;
    fn or(self, x: Self::V, y: Self::V) -> Self::V;
    fn xor(self, x: Self::V, y: Self::V) -> Self::V;
    fn add8(self, x: Self::V, y: Self::V) -> Self::V;
    fn sub8(self, x: Self::V, y: Self::V) -> Self::V;
    fn min8(self, x: Self::V, y: Self::V) -> Self::V;
    fn add16(self, x: Self::V, y: Self::V) -> Self::V;
    fn sub16(self, x: Self::V, y: Self::V) -> Self::V;
    fn min16(self, x: Self::V, y: Self::V) -> Self::V;
    fn mul16(self, x: Self::V, y: Self::V) -> Self::V;
    /// Returns the upper 16 bits of each product.
    fn high16(self, x: Self::V, y: Self::V) -> Self::V;
    fn shr16<const BITS: i32>(self, x: Self::V) -> Self::V;
    /// Sets every bit of the lanes in which `x` has the one bit of `bit`.
    fn test16(self, x: Self::V, bit: Self::V) -> Self::V;
    fn test64(self, x: Self::V, bit: Self::V) -> Self::V;

    /// Looks each index up in the same half of `table`. An index of 128 gives 0.
    fn shuffle(self, table: Self::V, indices: Self::V) -> Self::V;
    /// In each half, interleaves the first four lanes of `x` and `y`, and then the last four.
    fn zip16(self, x: Self::V, y: Self::V) -> [Self::V; 2];
    /// Swaps the two middle lanes.
    fn transpose64(self, x: Self::V) -> Self::V;
    /// Returns the even lanes in both halves, and then the odd ones.
    fn unzip64(self, x: Self::V) -> [Self::V; 2];
    /// Returns the exclusive or of the lanes.
    fn fold64(self, x: Self::V) -> u64;

    /// Takes any 32 bytes.
    #[inline(always)]
    fn load(self, value: impl bytemuck::Pod) -> Self::V {
        bytemuck::cast(value)
    }

    #[inline(always)]
    fn store<T: bytemuck::Pod>(self, x: Self::V) -> T {
        bytemuck::cast(x)
    }

    #[inline(always)]
    fn zeros(self) -> Self::V {
        self.splat8(0)
    }

    /// Returns the low and the high nibble of each byte.
    #[inline(always)]
    fn nibbles(self, x: Self::V) -> [Self::V; 2] {
        let nibble = self.splat8(15);
        [self.and(x, nibble), self.and(self.shr16::<4>(x), nibble)]
    }

    /// Returns a tile that may just have been written in smaller pieces.
    #[inline(always)]
    fn reload(self, x: &Tile) -> Tile {
        *x
    }

    /// See [`TileRows::column`].
    #[inline(always)]
    fn tile_column(self, x: &Tile, j: usize) -> u16 {
        Words.column(x, j)
    }

    /// See [`TileRows::widen`].
    #[inline(always)]
    fn strip_rows(self, strip: &[Tile]) -> [u64; 16] {
        Words.widen(strip)
    }
}
