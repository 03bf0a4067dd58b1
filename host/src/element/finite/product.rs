//! Products of matrices with 32 bits to an entry. Each sum of products is reduced only once.

use groupsift_core::element::InstructionSet;
use groupsift_core::element::kernel::vectorised;

use super::extension::{Binary, MAX_DEGREE, Odd};
use super::modulus::Modulus;
use super::scalars::{Finite, Kind, Scalar, Tables};
use crate::element::scratch::with_scratch;

/// The rows and columns of the sums that stay in registers.
const ROWS: usize = 4;
const COLUMNS: usize = 8;

/// Below this dimension nothing repays the copying of a factor.
const LEAST_PACKED: usize = 7;

/// Writes the product of `x`, which has any number of rows, and the square `y` of dimension `n`.
pub(super) fn multiply(
    (ring, set): (Finite, InstructionSet),
    n: usize,
    (x, y): (&[Scalar], &[Scalar]),
    product: &mut [Scalar],
) {
    let is_small = n < LEAST_PACKED || x.len() < ROWS * n;
    match (&ring.0.kind, &ring.0.tables) {
        (Kind::Residues, _) if is_small => by_entries(n, (x, y), product, |row, column| {
            residue_dot(ring.0.characteristic, row, column)
        }),
        (Kind::Residues, _) => {
            let modulus = ring.0.characteristic;
            let panels = Panels::new(n, n, |row, column| y[row * n + column]);
            let mut sums = vec![0; ROWS * panels.width];
            for (x, product) in x.chunks(ROWS * n).zip(product.chunks_mut(ROWS * n)) {
                panels.multiply((set, Some(modulus)), x, &mut sums);
                for (row, sums) in product.chunks_mut(n).zip(sums.chunks(panels.width)) {
                    (row.iter_mut().zip(sums)).for_each(|(x, &sum)| *x = modulus.reduce(sum));
                }
            }
        }
        (Kind::Binary(_), Some(tables)) => by_logarithms(tables, n, (x, y), product),
        (Kind::Binary(field), None) => by_bits((field, set), n, (x, y), product),
        (Kind::Odd(field), Some(tables)) if is_small || n < 12 || field.degree > 3 => {
            by_spread_powers((ring, field, tables), n, (x, y), product)
        }
        (Kind::Odd(field), _) => by_digits((field, set), n, (x, y), product),
    }
}

type Column<'a> = std::iter::StepBy<std::slice::Iter<'a, Scalar>>;

/// Works out each entry by the `dot` product of a row and a column.
#[inline(always)]
fn by_entries(
    n: usize,
    (x, y): (&[Scalar], &[Scalar]),
    product: &mut [Scalar],
    dot: impl Fn(&[Scalar], Column<'_>) -> Scalar,
) {
    for (row, product) in x.chunks_exact(n).zip(product.chunks_exact_mut(n)) {
        for (column, entry) in product.iter_mut().enumerate() {
            *entry = dot(row, y[column..].iter().step_by(n));
        }
    }
}

#[inline(always)]
fn residue_dot(modulus: Modulus, row: &[Scalar], column: Column<'_>) -> Scalar {
    let square = u64::from(modulus.value).pow(2);
    modulus.reduce(row.iter().zip(column).fold(0, |sum: u64, (&x, &y)| {
        let sum = sum + u64::from(x) * u64::from(y);
        sum.min(sum.wrapping_sub(square))
    }))
}

fn by_logarithms(
    tables: &Tables,
    n: usize,
    (x, y): (&[Scalar], &[Scalar]),
    product: &mut [Scalar],
) {
    let logarithm = |&x: &Scalar| tables.logarithms[x as usize];
    if n < LEAST_PACKED || x.len() == n {
        return by_entries(n, (x, y), product, |row, column| {
            let exponents = row
                .iter()
                .zip(column)
                .map(|(x, y)| logarithm(x) + logarithm(y));
            exponents.fold(0, |sum, k| sum ^ u32::from(tables.powers[k as usize]))
        });
    }
    let y = Vec::from_iter(y.iter().map(logarithm));
    product.fill(0);
    for (row, product) in x.chunks_exact(n).zip(product.chunks_exact_mut(n)) {
        for (x, y) in row.iter().zip(y.chunks_exact(n)).filter(|(x, _)| **x != 0) {
            let multiples = &tables.powers[logarithm(x) as usize..];
            (product.iter_mut().zip(y))
                .for_each(|(sum, &y)| *sum ^= u32::from(multiples[y as usize]));
        }
    }
}

/// Each product is looked up with room between its digits, so that many add up as integers.
fn by_spread_powers(
    (ring, field, tables): (Finite, &Odd, &Tables),
    n: usize,
    (x, y): (&[Scalar], &[Scalar]),
    product: &mut [Scalar],
) {
    let (powers, units, burst) = (&tables.spread[..], ring.units(), field.most_summands());
    let dot = |(row, column): (&[u32], &[u32])| {
        // The logarithm of 0 leads to the end of the table, where 0 stands.
        let exponents = row.iter().zip(column).map(|(x, y)| x + y);
        let exponents = exponents.map(|k| k.min(k.wrapping_sub(units)).min(units));
        field.gather(exponents.map(|k| powers[k as usize]).sum())
    };
    with_scratch::<_, 32, _>(y.len() + n, |logarithms| {
        let (row, columns) = logarithms.split_at_mut(n);
        for (first, column) in columns.chunks_exact_mut(n).enumerate() {
            let entries = y[first..].iter().step_by(n);
            (column.iter_mut().zip(entries)).for_each(|(k, &y)| *k = tables.logarithms[y as usize]);
        }
        for (x, product) in x.chunks_exact(n).zip(product.chunks_exact_mut(n)) {
            (row.iter_mut().zip(x)).for_each(|(k, &x)| *k = tables.logarithms[x as usize]);
            for (entry, column) in product.iter_mut().zip(columns.chunks_exact(n)) {
                *entry = match n <= burst {
                    true => dot((row, column)),
                    false => (row.chunks(burst).zip(column.chunks(burst)))
                        .fold(0, |sum, parts| ring.add(sum, dot(parts))),
                };
            }
        }
    });
}

fn by_bits(
    (field, set): (&Binary, InstructionSet),
    n: usize,
    (x, y): (&[Scalar], &[Scalar]),
    product: &mut [Scalar],
) {
    if n < 2 * LEAST_PACKED || x.len() == n {
        return by_entries(n, (x, y), product, |row, column| {
            field.dot(row.iter().copied().zip(column.copied()))
        });
    }
    let columns = Vec::from_iter((0..n * n).map(|place| y[place % n * n + place / n]));
    for (row, product) in x.chunks_exact(n).zip(product.chunks_exact_mut(n)) {
        vectorised(
            set,
            #[inline(always)]
            || {
                for (entry, column) in product.iter_mut().zip(columns.chunks_exact(n)) {
                    *entry = field.dot(row.iter().copied().zip(column.iter().copied()));
                }
            },
        );
    }
}

/// Kronecker's substitution: a few digits of an entry make one integer, with room between them for all
/// that their products add up to.
fn by_digits(
    (field, set): (&Odd, InstructionSet),
    n: usize,
    (x, y): (&[Scalar], &[Scalar]),
    product: &mut [Scalar],
) {
    let (k, largest) = (field.degree, u64::from(field.prime.value - 1));
    let bits = (largest.pow(2) * (n * k) as u64).ilog2() as usize + 1;
    let fits = |&count: &usize| {
        bits * (2 * count - 1) <= 64 && bits * (count - 1) + (largest.ilog2() as usize) < 32
    };
    let digits = (1..=k).rfind(fits).unwrap_or(1);
    let pieces = k.div_ceil(digits);
    // Each row becomes so many rows, one for each piece of its entries.
    let split = |row: &[Scalar], rows: &mut [u32]| {
        for (column, &entry) in row.iter().enumerate() {
            for (piece, own) in field.digits(entry)[..k].chunks(digits).enumerate() {
                let packed = own
                    .iter()
                    .rfold(0, |sum, &digit| sum << bits | u64::from(digit));
                rows[piece * n + column] = packed as u32;
            }
        }
    };
    let (height, mut rows) = (pieces * n, vec![0; y.len() * pieces]);
    (y.chunks(n).zip(rows.chunks_mut(height))).for_each(|(row, rows)| split(row, rows));
    let panels = Panels::new(n, height, |row, column| rows[row * height + column]);
    let (width, mask) = (panels.width, u64::MAX >> (64 - bits));
    let mut sums = vec![0; ROWS * pieces * width];
    for (x, product) in x.chunks(ROWS * n).zip(product.chunks_mut(ROWS * n)) {
        (x.chunks(n).zip(rows.chunks_mut(height))).for_each(|(row, rows)| split(row, rows));
        let bands = rows[..x.len() * pieces].chunks(ROWS * n);
        for (band, sums) in bands.zip(sums.chunks_mut(ROWS * width)) {
            panels.multiply((set, None), band, sums);
        }
        for (product, sums) in product.chunks_mut(n).zip(sums.chunks(pieces * width)) {
            for (column, entry) in product.iter_mut().enumerate() {
                let mut polynomial = [0; 2 * MAX_DEGREE];
                for degree in 0..2 * pieces - 1 {
                    let own = degree.saturating_sub(pieces - 1)..pieces.min(degree + 1);
                    let mut sum: u64 = own
                        .map(|i| sums[i * width + (degree - i) * n + column])
                        .sum();
                    for term in polynomial[degree * digits..]
                        .iter_mut()
                        .take(2 * digits - 1)
                    {
                        (*term, sum) = (*term + (sum & mask), sum >> bits);
                    }
                }
                *entry = field.reduce(&mut polynomial, 2 * k - 1);
            }
        }
    }
}

/// A right factor in strips of [`COLUMNS`], with 64 bits to an entry as the multiplier wants them.
struct Panels {
    height: usize,
    /// The number of columns, with the padding.
    width: usize,
    strips: Vec<[u64; COLUMNS]>,
}

impl Panels {
    fn new(height: usize, columns: usize, entry: impl Fn(usize, usize) -> u32) -> Self {
        let mut strips = vec![[0; COLUMNS]; height * columns.div_ceil(COLUMNS)];
        for (strip, first) in strips.chunks_mut(height).zip((0..columns).step_by(COLUMNS)) {
            for (row, entries) in strip.iter_mut().enumerate() {
                (entries.iter_mut().zip(first..columns))
                    .for_each(|(x, j)| *x = entry(row, j).into());
            }
        }
        Self {
            height,
            width: columns.next_multiple_of(COLUMNS),
            strips,
        }
    }

    /// Writes the products with up to [`ROWS`] rows `x`, as numbers that are congruent to them for the
    /// `modulus`. Without one they must not overflow.
    fn multiply(
        &self,
        (set, modulus): (InstructionSet, Option<Modulus>),
        x: &[u32],
        sums: &mut [u64],
    ) {
        let n = self.height;
        // Once the high half of a sum is folded into the low one, so many more products fit.
        let (fold, burst) = modulus.map_or((0, n), |modulus| {
            let fold = modulus.reduce(1 << 32);
            let room = u64::MAX - (u64::from(fold) + 1) * u64::from(u32::MAX);
            (
                fold,
                (room / u64::from(modulus.value - 1).pow(2)).min(n as u64) as usize,
            )
        });
        let rows: [_; ROWS] = std::array::from_fn(|i| &x[(i * n).min(x.len() - n)..][..n]);
        let low = |x: u64| x & u64::from(u32::MAX);
        vectorised(
            set,
            #[inline(always)]
            || {
                for (strip, first) in self.strips.chunks_exact(n).zip((0..).step_by(COLUMNS)) {
                    let (mut tile, mut room) = ([[0; COLUMNS]; ROWS], burst);
                    for (k, y) in strip.iter().enumerate() {
                        if room == 0 {
                            for sum in tile.as_flattened_mut() {
                                *sum =
                                    low(*sum).wrapping_add((*sum >> 32).wrapping_mul(fold.into()));
                            }
                            room = burst;
                        }
                        room -= 1;
                        for (sums, row) in tile.iter_mut().zip(rows) {
                            for (sum, &y) in sums.iter_mut().zip(y) {
                                *sum = sum.wrapping_add(low(y).wrapping_mul(row[k].into()));
                            }
                        }
                    }
                    for (row, own) in sums.chunks_exact_mut(self.width).zip(tile) {
                        row[first..first + COLUMNS].copy_from_slice(&own);
                    }
                }
            },
        );
    }
}
