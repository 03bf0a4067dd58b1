//! Row operations in which byte shuffles multiply by a scalar.

use super::vector::Simd;
use crate::element::kernel::bytes::kernel::ByteKernel;
use crate::element::kernel::bytes::rows::{Blocks, RowArithmetic, Term};

/// The row operations of a field of characteristic 2 if `BINARY`, and else of an odd prime field
/// below 16. A `WIDE` byte takes a look-up for each nibble: it is an entry of a field of order above
/// 16, or four entries of GF(3). Rows must be a multiple of 16 bytes long.
#[derive(Clone, Copy)]
pub(in crate::element::kernel) struct Shuffles<'a, S, const BINARY: bool, const WIDE: bool>(
    pub S,
    pub &'a ByteKernel,
);

impl<S: Simd, const BINARY: bool, const WIDE: bool> Shuffles<'_, S, BINARY, WIDE> {
    /// Returns the indices by which `entries` are looked up.
    #[inline(always)]
    pub(super) fn indices(self, entries: S::V) -> [S::V; 2] {
        if WIDE {
            self.0.nibbles(entries)
        } else {
            [entries; 2]
        }
    }

    #[inline(always)]
    pub(super) fn look_up(self, scalar: u8, [low, high]: [S::V; 2]) -> S::V {
        let (simd, tables) = (self.0, &self.1.tables[usize::from(scalar)]);
        let first = simd.shuffle(simd.twice(tables[0]), low);
        if WIDE {
            self.accumulate(first, simd.shuffle(simd.twice(tables[1]), high))
        } else {
            first
        }
    }

    #[inline(always)]
    fn multiply(self, scalar: u8, entries: S::V) -> S::V {
        self.look_up(scalar, self.indices(entries))
    }

    /// Adds without reducing.
    #[inline(always)]
    fn accumulate(self, x: S::V, y: S::V) -> S::V {
        if BINARY {
            self.0.xor(x, y)
        } else {
            self.0.add8(x, y)
        }
    }

    /// Reduces bytes that are below 2p.
    #[inline(always)]
    fn trim(self, x: S::V) -> S::V {
        let simd = self.0;
        if BINARY {
            x
        } else {
            simd.min8(x, simd.sub8(x, simd.splat8(self.1.modulus.p as u8)))
        }
    }

    /// Reduces any bytes, a nibble at a time.
    #[inline(always)]
    pub(super) fn reduce(self, x: S::V) -> S::V {
        if BINARY {
            return x;
        }
        let (simd, [units, sixteens]) =
            (self.0, NIBBLE_RESIDUES[usize::from(self.1.modulus.p % 16)]);
        let [low, high] = simd.nibbles(x);
        self.trim(simd.add8(
            simd.shuffle(simd.twice(units), low),
            simd.shuffle(simd.twice(sixteens), high),
        ))
    }

    #[inline(always)]
    fn sum(self, x: S::V, scalar: u8, entries: S::V) -> S::V {
        let sum = self.accumulate(x, self.multiply(scalar, entries));
        if WIDE {
            self.reduce(sum)
        } else {
            self.trim(sum)
        }
    }
}

/// For each modulus below 16, the residues of a low and of a high nibble.
static NIBBLE_RESIDUES: [[[u8; 16]; 2]; 16] = {
    let (mut tables, mut place) = ([[[0; 16]; 2]; 16], 16);
    while place < 256 {
        let (p, nibble) = (place / 16, place % 16);
        (tables[p][0][nibble], tables[p][1][nibble]) =
            ((nibble % p) as u8, (16 * nibble % p) as u8);
        place += 1;
    }
    tables
};

impl<S: Simd, const BINARY: bool, const WIDE: bool> RowArithmetic
    for Shuffles<'_, S, BINARY, WIDE>
{
    const UNROLL: bool = true;

    #[inline(always)]
    fn add_multiple(self, sum: &mut [u8], scalar: u8, row: &[u8]) {
        let simd = self.0;
        let ((sums, sum_tail), (rows, row_tail)) =
            (sum.as_chunks_mut::<32>(), row.as_chunks::<32>());
        for (sum, &entries) in sums.iter_mut().zip(rows) {
            *sum = simd.store(self.sum(simd.load(*sum), scalar, simd.load(entries)));
        }
        if let (Some(sum), Some(&entries)) = (sum_tail.first_chunk_mut(), row_tail.first_chunk()) {
            [*sum, _] =
                simd.store::<[[u8; 16]; 2]>(self.sum(simd.half(*sum), scalar, simd.half(entries)));
        }
    }

    #[inline(always)]
    fn scale(self, row: &mut [u8], scalar: u8) {
        let (simd, (chunks, tail)) = (self.0, row.as_chunks_mut::<32>());
        for entries in chunks {
            *entries = simd.store(self.multiply(scalar, simd.load(*entries)));
        }
        if let Some(entries) = tail.first_chunk_mut() {
            [*entries, _] = simd.store::<[[u8; 16]; 2]>(self.multiply(scalar, simd.half(*entries)));
        }
    }

    #[inline(always)]
    fn combine<'a>(self, terms: impl Iterator<Item = Term<'a>> + Clone, sum: &mut [u8]) {
        self.combine_blocks(terms, sum);
    }
}

/// Returns the first `N` bytes of `row`, where `N` is 16, 32, 48 or 64.
#[inline(always)]
pub(super) fn block<S: Simd, const N: usize>(simd: S, row: &[u8]) -> Option<[S::V; 2]> {
    let (mut block, (chunks, tail)) =
        ([simd.zeros(); 2], row.first_chunk::<N>()?.as_chunks::<32>());
    for (vector, &entries) in block.iter_mut().zip(chunks) {
        *vector = simd.load(entries);
    }
    if let Some(&entries) = tail.first_chunk() {
        block[N / 32 % 2] = simd.half(entries);
    }
    Some(block)
}

/// Undoes [`block`].
#[inline(always)]
pub(super) fn bytes<S: Simd, const N: usize>(
    simd: S,
    [first, second]: [S::V; 2],
) -> Option<[u8; N]> {
    let bytes: [[u8; 32]; 2] = [simd.store(first), simd.store(second)];
    bytes.as_flattened().first_chunk().copied()
}

impl<S: Simd, const BINARY: bool, const WIDE: bool> Blocks for Shuffles<'_, S, BINARY, WIDE> {
    #[inline(always)]
    fn block<'a, const N: usize>(
        self,
        terms: impl Iterator<Item = Term<'a>>,
        start: usize,
    ) -> Option<[u8; N]> {
        let limit = self.1.modulus.byte_residues >> u8::from(WIDE);
        let (mut sums, mut room) = ([self.0.zeros(); 2], limit);
        for (scalar, row) in terms {
            let entries = block::<S, N>(self.0, row.get(start..)?)?;
            for (sum, entries) in sums.iter_mut().zip(entries).take(N.div_ceil(32)) {
                *sum = self.accumulate(*sum, self.multiply(scalar, entries));
            }
            room -= 1;
            if room == 0 {
                (sums, room) = ([self.reduce(sums[0]), self.reduce(sums[1])], limit);
            }
        }
        bytes(self.0, [self.reduce(sums[0]), self.reduce(sums[1])])
    }
}
