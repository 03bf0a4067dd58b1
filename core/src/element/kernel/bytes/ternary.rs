//! Products over GF(3) in two bits to an entry, by the method of the four Russians.
//!
//! A row is sliced into two rows of bits, which six logical operations add (Boothby and Bradshaw,
//! 2009). A table holds the 81 combinations of a band: four rows, which share their bytes.

use bytemuck::Zeroable;

use crate::element::kernel::logic::Logic;

/// The tables that are used together. They fit the first cache.
const TABLES: usize = 4;

/// Which entries of a row are not 0, and which are −1.
type Row<L> = [<L as Logic>::Bits; 2];

#[inline(always)]
fn add<L: Logic>(logic: L, x: Row<L>, y: Row<L>) -> Row<L> {
    let (s, t) = (logic.differ(x[0], y[1]), logic.differ(x[1], y[0]));
    [
        logic.either(logic.differ(s, x[1]), logic.differ(t, y[1])),
        logic.both(s, t),
    ]
}

/// Returns the words of scratch for matrices of so many `bands` of `stride` bytes.
pub(super) fn scratch_len(bands: usize, stride: usize) -> usize {
    bands * (stride / 8 + if stride > 128 { 32 } else { 16 }) + 4
}

/// Writes the product `xy`. The `stride` is a multiple of 16.
#[inline(always)]
pub(super) fn multiply<L: Logic>(
    logic: L,
    stride: usize,
    (x, y): (&[u8], &[u8]),
    product: &mut [u8],
    scratch: &mut [u64],
) -> Option<()> {
    let (indices, sums) = scratch.split_at_mut_checked(x.len() / 8)?;
    for (index, &bytes) in indices.iter_mut().zip(x.as_chunks().0) {
        *index = numbers(u64::from_le_bytes(bytes)).to_le();
    }
    let (indices, most) = (bytemuck::cast_slice(indices), 8 * size_of::<L::Bits>());
    for start in (0..stride).step_by(most) {
        let (y, product) = (y.get(start..)?, product.get_mut(start..)?);
        match most.min(stride - start) {
            width if width <= most / 2 => {
                strip(logic.shorter(), (stride, width), indices, y, product, sums)
            }
            width => strip(logic, (stride, width), indices, y, product, sums),
        }?;
    }
    Some(())
}

/// Turns each four columns of a band into the numbers, in base 3, that its rows have there.
#[inline(always)]
fn numbers(mut word: u64) -> u64 {
    for (shift, mask) in [(6, 0x00cc_00cc_00cc_00cc), (12, 0x0000_f0f0_0000_f0f0)] {
        let change = (word >> shift ^ word) & mask;
        word ^= change ^ change << shift;
    }
    let pairs = word - (word >> 2 & 0x3333_3333_3333_3333);
    let high = pairs >> 4 & 0x0f0f_0f0f_0f0f_0f0f;
    pairs + high - (high << 3)
}

/// Writes the first `width` columns of the product, which fit one row of bits.
#[inline(always)]
fn strip<L: Logic>(
    logic: L,
    (stride, width): (usize, usize),
    indices: &[[[u8; 4]; TABLES]],
    y: &[u8],
    product: &mut [u8],
    sums: &mut [u64],
) -> Option<()> {
    let (bands, zero) = (y.len().div_ceil(stride), Row::<L>::zeroed());
    let sums = bytemuck::pod_align_to_mut::<_, [Row<L>; 4]>(sums)
        .1
        .get_mut(..bands)?;
    sums.fill([zero; 4]);
    let mut tables = [[zero; 81]; TABLES];
    for pass in 0..bands.div_ceil(TABLES) {
        // Past the last band every number is 0, whose row is never written.
        for (table, band) in tables.iter_mut().zip(pass * TABLES..bands) {
            tabulate(
                logic,
                table,
                slice(logic, y.get(band * stride..)?.get(..width)?),
            );
        }
        for (sums, indices) in sums.iter_mut().zip(indices.chunks_exact(stride / 16)) {
            let indices = indices.get(pass)?;
            for (i, sum) in sums.iter_mut().enumerate() {
                let mut row = *sum;
                for (table, numbers) in tables.iter().zip(indices) {
                    row = add(logic, row, *table.get(usize::from(numbers[i]))?);
                }
                *sum = row;
            }
        }
    }
    for (&sums, band) in sums.iter().zip(product.chunks_mut(stride)) {
        join(logic, sums, band.get_mut(..width)?);
    }
    Some(())
}

#[inline(always)]
fn tabulate<L: Logic>(logic: L, table: &mut [Row<L>; 81], rows: [Row<L>; 4]) {
    extend::<L, 1>(logic, table, rows[0]);
    extend::<L, 3>(logic, table, rows[1]);
    extend::<L, 9>(logic, table, rows[2]);
    extend::<L, 27>(logic, table, rows[3]);
}

/// Follows the `KNOWN` rows of `table` by their sums with `row`, and then with its negative.
#[inline(always)]
fn extend<L: Logic, const KNOWN: usize>(logic: L, table: &mut [Row<L>; 81], row: Row<L>) {
    let negative = [row[0], logic.differ(row[0], row[1])];
    for i in 0..KNOWN {
        (table[KNOWN + i], table[2 * KNOWN + i]) =
            (add(logic, table[i], row), add(logic, table[i], negative));
    }
}

/// Returns the rows of a band, with their columns in an order that [`join`] undoes.
#[inline(always)]
fn slice<L: Logic>(logic: L, band: &[u8]) -> [Row<L>; 4] {
    let mut bits = <[L::Bits; 8]>::zeroed();
    for (i, part) in bytemuck::cast_slice_mut::<_, [u8; 16]>(&mut bits)
        .iter_mut()
        .enumerate()
    {
        *part = band.as_chunks().0.get(i).copied().unwrap_or_default();
    }
    logic.transpose(&mut bits);
    let mut rows: [Row<L>; 4] = bytemuck::cast(bits);
    for [ones, twos] in &mut rows {
        *ones = logic.differ(*ones, *twos);
    }
    rows
}

#[inline(always)]
fn join<L: Logic>(logic: L, mut rows: [Row<L>; 4], band: &mut [u8]) {
    for [any, negative] in &mut rows {
        *any = logic.differ(*any, *negative);
    }
    let mut bits = bytemuck::cast(rows);
    logic.transpose(&mut bits);
    for (i, &part) in bytemuck::cast_slice::<_, [u8; 16]>(&bits)
        .iter()
        .enumerate()
    {
        if let Some(bytes) = band.as_chunks_mut().0.get_mut(i) {
            *bytes = part;
        }
    }
}
