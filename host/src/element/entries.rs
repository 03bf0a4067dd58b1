//! The entries and the rows of a matrix, out of whichever form it is stored in.

use std::fmt;

use groupsift_core::element::BitMatrix16;
use groupsift_core::element::kernel::Tile;

use super::exact::Exact;
use super::finite::Scalar;
use super::shape::Shape;
use super::trits::{spread, stride};
use super::value::{Element, Storage};

impl Element {
    /// Returns the entries of a matrix over a field of order at most 256, row after row.
    pub fn entries(&self) -> Option<Vec<u8>> {
        match &self.0 {
            Storage::Small { dimension, matrix } => Some(unpack(*dimension, &[matrix.rows()])),
            Storage::Bits { dimension, tiles } => Some(unpack(*dimension, tiles)),
            Storage::Bytes {
                field,
                dimension,
                rows,
            } => {
                let n = usize::from(*dimension);
                let mut entries = Vec::with_capacity(n * n);
                for row in spread(*field, n, rows).chunks(stride(n)).take(n) {
                    entries.extend_from_slice(&row[..n]);
                }
                Some(entries)
            }
            _ => None,
        }
    }

    /// Returns the rows of a matrix over a finite ring, in the kernels' form of a vector.
    pub(crate) fn rows(&self) -> Vec<Vec<u8>> {
        let n = self.shape().dimension().unwrap_or(0);
        let of_tiles = |tiles: &[Tile]| {
            let bands = tiles.chunks(n.div_ceil(16));
            let row = |band: &[Tile], i: usize| {
                let mut row = Vec::with_capacity(2 * band.len());
                (band.iter()).for_each(|tile| row.extend(tile[i].to_le_bytes()));
                row
            };
            let mut rows = Vec::with_capacity(n);
            rows.extend(
                bands
                    .flat_map(|band| (0..16).map(move |i| row(band, i)))
                    .take(n),
            );
            rows
        };
        match &self.0 {
            Storage::Small { matrix, .. } => of_tiles(&[matrix.rows()]),
            Storage::Bits { tiles, .. } => of_tiles(tiles),
            Storage::Bytes { field, rows, .. } => (spread(*field, n, rows)
                .chunks(stride(n))
                .take(n)
                .map(<[u8]>::to_vec))
            .collect(),
            Storage::Wide { entries, .. } => {
                let row = |row: &[Scalar]| row.iter().flat_map(|x| x.to_le_bytes()).collect();
                entries.chunks(n).map(row).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Returns the transpose, if this is a matrix over GF(2).
    pub(crate) fn transposed_bits(&self) -> Option<Self> {
        let mut transpose =
            matches!(self.shape(), Shape::Matrix { field: 2, .. }).then(|| self.clone())?;
        match (&self.0, &mut transpose.0) {
            (_, Storage::Small { matrix, .. }) => {
                *matrix = BitMatrix16::from_rows(transposed(matrix.rows()))
            }
            (Storage::Bits { tiles: own, .. }, Storage::Bits { tiles, .. }) => {
                let side = own.len().isqrt();
                for (place, tile) in tiles.iter_mut().enumerate() {
                    *tile = transposed(own[place % side * side + place / side]);
                }
            }
            _ => {}
        }
        Some(transpose)
    }

    /// Returns the entries of a matrix over any finite ring, as [`over`](Self::over) takes them.
    pub fn numbers(&self) -> Option<Vec<u32>> {
        match &self.0 {
            Storage::Wide { entries, .. } => Some(entries.to_vec()),
            _ => Some(self.entries()?.into_iter().map(u32::from).collect()),
        }
    }
}

/// Swaps the two corners beside the diagonal, then those of each quarter, and so on.
fn transposed(mut tile: Tile) -> Tile {
    for (size, mask) in [(8, 0x00ff), (4, 0x0f0f), (2, 0x3333), (1, 0x5555)] {
        for i in (0..16).filter(|i| i & size == 0) {
            let change = (tile[i] >> size ^ tile[i + size]) & mask;
            (tile[i], tile[i + size]) = (tile[i] ^ change << size, tile[i + size] ^ change);
        }
    }
    tile
}

fn unpack(dimension: u16, tiles: &[Tile]) -> Vec<u8> {
    let n = usize::from(dimension);
    let mut entries = Vec::with_capacity(n * n + 16);
    for i in 0..n {
        for tile in &tiles[i / 16 * n.div_ceil(16)..][..n.div_ceil(16)] {
            for byte in tile[i % 16].to_le_bytes() {
                // Each byte of the word keeps its own bit of a copy, and the sum carries that to the top.
                let bits = (u64::from(byte) * 0x0101_0101_0101_0101) & 0x8040_2010_0804_0201;
                let tops = (bits + 0x7f7f_7f7f_7f7f_7f7f) >> 7;
                entries.extend((tops & 0x0101_0101_0101_0101).to_le_bytes());
            }
        }
        entries.truncate((i + 1) * n);
    }
    entries
}

impl fmt::Debug for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ", self.shape())?;
        match (self.exact(), self.numbers()) {
            (Some(x), _) => write!(
                f,
                "{:?}",
                Vec::from_iter(x.entries().iter().map(Exact::to_string))
            ),
            (_, Some(entries)) => write!(
                f,
                "{:?}",
                Vec::from_iter(entries.chunks(entries.len().isqrt()))
            ),
            _ => write!(f, "{:?}", self.dense().images().unwrap_or_default()),
        }
    }
}
