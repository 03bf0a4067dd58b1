//! Gauss–Jordan elimination in place, on rows of bytes.

use super::rows::RowArithmetic;
use crate::element::field::Field;
use crate::element::kernel::vectors::rows_mut;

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
        let (above, rest) = x.split_at_mut_checked(k * stride)?;
        let (pivot, below) = rest.split_at_mut_checked(stride)?;
        *swap = k as u16;
        if *pivot.get(k)? == 0 {
            let mut candidates = rows_mut(below, stride).zip(k + 1..);
            let (row, i) = candidates.find(|(row, _)| row.get(k) != Some(&0))?;
            pivot
                .iter_mut()
                .zip(row)
                .for_each(|(x, y)| core::mem::swap(x, y));
            *swap = i as u16;
        }
        // Column k of the inverse takes the place of column k of x. With d the pivot, the row is
        // scaled by -1/d and has -(1 + 1/d) in that column, so that adding c times it to a row
        // with c there leaves -c/d.
        let entry = pivot.get_mut(k)?;
        let inverse = field.invert(*entry)?;
        *entry = field.add(*entry, 1);
        rows.scale(pivot, field.negate(inverse));
        for others in [below, above] {
            for row in rows_mut(others, stride) {
                rows.add_multiple(row, *row.get(k)?, pivot);
            }
        }
        rows.scale(pivot, field.negate(1));
        *pivot.get_mut(k)? = inverse;
    }
    for (k, &swap) in swaps.iter().enumerate().rev() {
        for row in rows_mut(x, stride).take_while(|_| usize::from(swap) != k) {
            let [x, y] = row.get_disjoint_mut([k, swap.into()]).ok()?;
            core::mem::swap(x, y);
        }
    }
    Some(())
}
