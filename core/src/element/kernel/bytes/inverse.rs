//! Gauss–Jordan elimination in place, on rows of bytes.

use super::rows::RowArithmetic;
use crate::element::field::Field;

/// Inverts `x`, which has a row for each word of `swaps`, or returns `None` if it is singular.
#[inline(always)]
pub(super) fn invert<R: RowArithmetic>(
    rows: R,
    field: &Field,
    stride: usize,
    x: &mut [u8],
    swaps: &mut [u16],
) -> Option<()> {
    // A constant stride lets the compiler unroll the row operations.
    match stride {
        16 if R::UNROLL => eliminate(rows, field, 16, x, swaps),
        32 if R::UNROLL => eliminate(rows, field, 32, x, swaps),
        48 if R::UNROLL => eliminate(rows, field, 48, x, swaps),
        64 if R::UNROLL => eliminate(rows, field, 64, x, swaps),
        _ => eliminate(rows, field, stride, x, swaps),
    }
}

#[inline(always)]
fn eliminate(
    rows: impl RowArithmetic,
    field: &Field,
    stride: usize,
    x: &mut [u8],
    swaps: &mut [u16],
) -> Option<()> {
    let x = x.get_mut(..swaps.len() * stride)?;
    for (k, swap) in swaps.iter_mut().enumerate() {
        let (above, rest) = x.split_at_mut(k * stride);
        let (pivot, below) = rest.split_at_mut(stride);
        *swap = k as u16;
        if pivot[k] == 0 {
            let mut candidates = below.chunks_exact_mut(stride).zip(k + 1..);
            let (row, i) = candidates.find(|(row, _)| row[k] != 0)?;
            pivot.swap_with_slice(row);
            *swap = i as u16;
        }
        // Column k of the inverse takes the place of column k of x. With d the pivot, the row is
        // scaled by -1/d and has -(1 + 1/d) in that column, so that adding c times it to a row
        // with c there leaves -c/d.
        let inverse = field.invert(pivot[k])?;
        pivot[k] = field.add(pivot[k], 1);
        rows.scale(pivot, field.negate(inverse));
        for others in [below, above] {
            for row in others.chunks_exact_mut(stride) {
                rows.add_multiple(row, row[k], pivot);
            }
        }
        rows.scale(pivot, field.negate(1));
        pivot[k] = inverse;
    }
    for (k, &swap) in swaps.iter().enumerate().rev() {
        if usize::from(swap) != k {
            x.chunks_exact_mut(stride)
                .for_each(|row| row.swap(k, swap.into()));
        }
    }
    Some(())
}
