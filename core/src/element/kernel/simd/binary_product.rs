//! Matrix products over the extensions of GF(2), by byte shuffles on four rows at a time.

use super::shuffles::{Shuffles, block, bytes};
use super::vector::Simd;
use crate::element::kernel::bytes::kernel::ByteKernel;

/// Writes the product `xy`, or returns `None` if the matrices lack their rows of padding.
#[inline(always)]
pub(in crate::element::kernel) fn multiply<S: Simd>(
    simd: S,
    kernel: &ByteKernel,
    x: &[u8],
    y: &[u8],
    product: &mut [u8],
) -> Option<()> {
    match kernel.field.order() {
        4 => bands::<S, false, 2>(Shuffles(simd, kernel), x, y, product),
        ..=16 => bands::<S, false, 1>(Shuffles(simd, kernel), x, y, product),
        _ => bands::<S, true, 1>(Shuffles(simd, kernel), x, y, product),
    }
}

/// One look-up serves `DEPTH` rows of `y`: two, where a nibble holds two entries.
#[inline(always)]
fn bands<S: Simd, const WIDE: bool, const DEPTH: usize>(
    rows: Shuffles<'_, S, true, WIDE>,
    x: &[u8],
    y: &[u8],
    product: &mut [u8],
) -> Option<()> {
    let (n, stride) = (rows.1.dimension, rows.1.stride);
    let (area, width) = (n.next_multiple_of(4) * stride, n.next_multiple_of(16));
    let (x, y, product) = (x.get(..area)?, y.get(..area)?, product.get_mut(..area)?);
    for start in (0..width).step_by(64) {
        for (x, product) in x
            .chunks_exact(4 * stride)
            .zip(product.chunks_exact_mut(4 * stride))
        {
            let (y, product) = (y.get(start..)?, product.get_mut(start..)?);
            match width - start {
                16 => band::<S, WIDE, DEPTH, 16>(rows, x, y, product),
                32 => band::<S, WIDE, DEPTH, 32>(rows, x, y, product),
                48 => band::<S, WIDE, DEPTH, 48>(rows, x, y, product),
                _ => band::<S, WIDE, DEPTH, 64>(rows, x, y, product),
            }?;
        }
    }
    Some(())
}

/// Writes the first `N` columns of the product of four rows `x` with `y`.
#[inline(always)]
fn band<S: Simd, const WIDE: bool, const DEPTH: usize, const N: usize>(
    rows: Shuffles<'_, S, true, WIDE>,
    x: &[u8],
    y: &[u8],
    product: &mut [u8],
) -> Option<()> {
    let (simd, stride, steps) = (rows.0, rows.1.stride, rows.1.dimension.div_ceil(DEPTH));
    let mut scalars: [&[[u8; DEPTH]]; 4] = [&[]; 4];
    for (i, row) in scalars.iter_mut().enumerate() {
        *row = x.get(i * stride..)?.as_chunks().0.get(..steps)?;
    }
    let (mut sums, mut rest) = ([[simd.zeros(); 2]; 4], y);
    for k in 0..steps {
        let mut entries = block::<S, N>(simd, rest)?;
        if DEPTH == 2 {
            for (first, second) in entries
                .iter_mut()
                .zip(block::<S, N>(simd, rest.get(stride..)?)?)
            {
                *first = simd.xor(*first, simd.mul16(second, simd.splat16(4)));
            }
        }
        let indices = [rows.indices(entries[0]), rows.indices(entries[1])];
        for (sums, row) in sums.iter_mut().zip(scalars) {
            let scalar = row[k].iter().rfold(0, |both, entry| both << 2 | entry);
            for (sum, indices) in sums.iter_mut().zip(indices).take(N.div_ceil(32)) {
                *sum = simd.xor(*sum, rows.look_up(scalar, indices));
            }
        }
        rest = rest.get(DEPTH * stride..).unwrap_or_default();
    }
    for (i, sums) in sums.into_iter().enumerate() {
        *product.get_mut(i * stride..)?.first_chunk_mut::<N>()? = bytes(simd, sums)?;
    }
    Some(())
}
