//! Products over GF(5) and GF(7), by tables of the combinations of two rows, in a nibble to an entry.
//!
//! A `GROUP` of such rows is added before a nibble could overflow, and then goes into two sums of
//! bytes: that of the whole bytes, which wraps, and that of their high nibbles.

use super::shuffles::Shuffles;
use super::vector::Simd;
use crate::element::kernel::bytes::kernel::ByteKernel;

/// The rows of all tables that are used together. They fit the first cache.
const ROWS: usize = 512;

/// Returns the words of scratch: a number for each pair of entries, and four vectors for each row.
pub(in crate::element::kernel) fn scratch_len(dimension: usize, stride: usize) -> usize {
    dimension.next_multiple_of(4) * (stride / 16 + 16) + 8
}

/// Writes the product `xy`, unless the field is another.
#[inline(always)]
pub(in crate::element::kernel) fn multiply<S: Simd>(
    simd: S,
    kernel: &ByteKernel,
    (x, y): (&[u8], &[u8]),
    product: &mut [u8],
    scratch: &mut [u64],
) -> Option<()> {
    let (rows, stride, p) = (Shuffles(simd, kernel), kernel.stride, kernel.field.order());
    let (numbers, sums) = scratch.split_at_mut_checked(x.len() / 16 + 4)?;
    let pairs = x.as_chunks::<32>().0.as_chunks::<2>().0;
    for (numbers, &[first, second]) in numbers.as_chunks_mut::<4>().0.iter_mut().zip(pairs) {
        let (first, second) = (number(simd, p, first), number(simd, p, second));
        *numbers = simd.store(simd.narrow(first, second));
    }
    let (x, sums) = (
        bytemuck::cast_slice(numbers),
        bytemuck::pod_align_to_mut(sums).1,
    );
    for start in (0..stride).step_by(128) {
        let (y, product) = (y.get(start..)?, product.get_mut(start..)?);
        let width = 128.min(stride - start);
        match (p, width) {
            (5, ..=64) => strip::<S, 5, 3, 6, 1>(rows, width, (x, y), product, sums),
            (5, _) => strip::<S, 5, 3, 5, 2>(rows, width, (x, y), product, sums),
            (7, ..=64) => strip::<S, 7, 2, 5, 1>(rows, width, (x, y), product, sums),
            (7, _) => strip::<S, 7, 2, 4, 2>(rows, width, (x, y), product, sums),
            _ => None,
        }?;
    }
    Some(())
}

/// Returns `ap + b` for each pair of entries `a` and `b`.
#[inline(always)]
fn number<S: Simd>(simd: S, p: u16, pairs: [u8; 32]) -> S::V {
    simd.shr16::<8>(simd.mul16(simd.load(pairs), simd.splat16(256 * p + 1)))
}

/// Writes the first `width` columns of the product over GF(`P`), which are at most 64 `W`. A pass uses
/// so many `GROUPS` of tables.
#[inline(always)]
fn strip<S: Simd, const P: usize, const GROUP: usize, const GROUPS: usize, const W: usize>(
    rows: Shuffles<'_, S, false, false>,
    width: usize,
    (numbers, y): (&[u8], &[u8]),
    product: &mut [u8],
    sums: &mut [[S::V; 2]],
) -> Option<()> {
    let (simd, n, stride) = (rows.0, rows.1.dimension, rows.1.stride);
    let sums = sums.as_chunks_mut::<W>().0.get_mut(..n)?;
    sums.fill([[simd.zeros(); 2]; W]);
    let (count, mut tables) = (GROUP * GROUPS, [[simd.zeros(); W]; ROWS]);
    // So many passes fit in a byte, on top of a residue.
    let room = (255 / (P - 1) - 1) / count;
    for (pass, first) in (0..n).step_by(2 * count).enumerate() {
        let groups = (n - first).div_ceil(2 * GROUP).min(GROUPS);
        let row = |k: usize| {
            y.get(k * stride..)
                .and_then(|y| y.get(..width))
                .unwrap_or_default()
        };
        for (table, k) in tables.chunks_exact_mut(P * P).zip(0..groups * GROUP) {
            tabulate::<S, P, W>(simd, table, [row(first + 2 * k), row(first + 2 * k + 1)])?;
        }
        for (i, sums) in sums.iter_mut().enumerate() {
            // What lies beyond a row meets tables of zeros, or none.
            let numbers = numbers
                .get((i * stride + first) / 2..)?
                .as_chunks::<GROUP>()
                .0;
            let mut wide = *sums;
            for (group, numbers) in numbers.first_chunk::<GROUPS>()?.iter().enumerate() {
                if group == groups {
                    break;
                }
                for (w, [whole, high]) in wide.iter_mut().enumerate() {
                    let mut narrow = simd.zeros();
                    for (k, &number) in numbers.iter().enumerate() {
                        let number = usize::from(number) % (P * P).next_power_of_two();
                        narrow = simd.add8(narrow, tables[(group * GROUP + k) * P * P + number][w]);
                    }
                    (*whole, *high) = (
                        simd.add8(*whole, narrow),
                        simd.add8(*high, simd.nibbles(narrow)[1]),
                    );
                }
            }
            *sums = wide;
        }
        let is_last = first + 2 * count >= n;
        if is_last || pass % room == room - 1 {
            for [whole, high] in sums.as_flattened_mut() {
                let low = rows.reduce(simd.sub8(*whole, raised(simd, *high)));
                *high = rows.reduce(*high);
                *whole = if is_last {
                    low
                } else {
                    simd.or(low, raised(simd, *high))
                };
            }
        }
    }
    for (sums, row) in sums.iter().zip(product.chunks_mut(stride)) {
        let entries: &[u8] = bytemuck::cast_slice(&sums[..]);
        row.get_mut(..width)?.copy_from_slice(entries.get(..width)?);
    }
    Some(())
}

/// Returns 16 times each byte.
#[inline(always)]
fn raised<S: Simd>(simd: S, x: S::V) -> S::V {
    simd.mul16(simd.nibbles(x)[0], simd.splat16(16))
}

/// Writes `a` times the first of the `rows` and `b` times the second at place `aP + b`.
#[inline(always)]
fn tabulate<S: Simd, const P: usize, const W: usize>(
    simd: S,
    table: &mut [[S::V; W]],
    rows: [&[u8]; 2],
) -> Option<()> {
    let table = table.as_chunks_mut::<P>().0.first_chunk_mut::<P>()?;
    for w in 0..W {
        let (first, second) = (pack(simd, rows[0], 4 * w), pack(simd, rows[1], 4 * w));
        let mut sums = [simd.zeros(); P];
        for b in 1..P {
            sums[b] = add::<S, P>(simd, sums[b - 1], second);
        }
        for (a, part) in table.iter_mut().enumerate() {
            for (row, sum) in part.iter_mut().zip(&mut sums) {
                if a > 0 {
                    *sum = add::<S, P>(simd, *sum, first);
                }
                row[w] = *sum;
            }
        }
    }
    Some(())
}

/// Returns 64 entries of `row`, from 16 times `start` on.
#[inline(always)]
fn pack<S: Simd>(simd: S, row: &[u8], start: usize) -> S::V {
    let part = |i: usize| {
        row.as_chunks::<16>()
            .0
            .get(start + i)
            .copied()
            .unwrap_or_default()
    };
    let (low, high) = (simd.load([part(0), part(1)]), simd.load([part(2), part(3)]));
    simd.add8(low, simd.mul16(high, simd.splat16(16)))
}

/// Adds nibbles modulo `P`.
#[inline(always)]
fn add<S: Simd, const P: usize>(simd: S, x: S::V, y: S::V) -> S::V {
    let sum = simd.add8(x, y);
    let is_large = simd.and(
        simd.add8(sum, simd.splat8(0x11 * (8 - P as u8))),
        simd.splat8(0x88),
    );
    simd.sub8(sum, simd.high16(is_large, simd.splat16((P as u16) << 13)))
}
