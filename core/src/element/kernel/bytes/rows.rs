//! Linear combinations of rows of bytes, in plain loops that compilers vectorise.

use crate::element::field::Field;

/// A scalar, and a slice that starts with the row that it multiplies.
pub(in crate::element::kernel) type Term<'a> = (u8, &'a [u8]);

/// The row operations of one kind of field on one instruction set.
pub(in crate::element::kernel) trait RowArithmetic: Copy {
    /// Whether a row operation is so quick that the cost of its loop matters.
    const UNROLL: bool = false;

    /// Adds `scalar` times `row` to `sum`.
    fn add_multiple(self, sum: &mut [u8], scalar: u8, row: &[u8]);

    /// Multiplies `row` by `scalar`.
    #[inline(always)]
    fn scale(self, row: &mut [u8], scalar: u8) {
        for block in row.chunks_mut(64) {
            let scaled = &mut [0; 64][..block.len()];
            self.add_multiple(scaled, scalar, block);
            block.copy_from_slice(scaled);
        }
    }

    /// Writes the sum of `terms`.
    #[inline(always)]
    fn combine<'a>(self, terms: impl Iterator<Item = Term<'a>> + Clone, sum: &mut [u8]) {
        self.combine_rows(terms, sum, 0);
    }

    /// Writes the entries of the sum of `terms` from `start` on, a term at a time.
    #[inline(always)]
    fn combine_rows<'a>(self, terms: impl Iterator<Item = Term<'a>>, sum: &mut [u8], start: usize) {
        sum.fill(0);
        for (scalar, row) in terms {
            self.add_multiple(sum, scalar, row.get(start..).unwrap_or_default());
        }
    }
}

/// Row operations that can keep a block of a sum in registers.
pub(in crate::element::kernel) trait Blocks: RowArithmetic {
    /// Returns the `N` entries of the sum of `terms` from `start` on. `N` is 16, 32, 48 or 64.
    fn block<'a, const N: usize>(
        self,
        terms: impl Iterator<Item = Term<'a>>,
        start: usize,
    ) -> Option<[u8; N]>;

    /// Writes the sum of `terms`, block by block.
    #[inline(always)]
    fn combine_blocks<'a>(
        self,
        terms: impl Iterator<Item = Term<'a>> + Clone,
        sum: &mut [u8],
    ) -> Option<()> {
        let mut start = 0;
        while let Some(rest @ [_, ..]) = sum.get_mut(start..) {
            let terms = terms.clone();
            match rest.len() {
                64.. => *rest.first_chunk_mut()? = self.block::<64>(terms, start)?,
                48 => *rest.first_chunk_mut()? = self.block::<48>(terms, start)?,
                32 => *rest.first_chunk_mut()? = self.block::<32>(terms, start)?,
                16 => *rest.first_chunk_mut()? = self.block::<16>(terms, start)?,
                _ => self.combine_rows(terms, rest, start),
            }
            start += 64;
        }
        Some(())
    }
}

/// Arithmetic modulo a prime, without division. It is also the [`RowArithmetic`] of a prime field.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(in crate::element::kernel) struct Modulus {
    pub p: u16,
    /// 2¹⁶/p, rounded down.
    pub reciprocal: u16,
    /// How many products can be added to a residue within 16 bits.
    pub word_products: u16,
    /// How many products can be added to a residue within 8 bits.
    byte_products: u16,
    /// How many residues can be added to a residue within 8 bits.
    #[cfg_attr(not(vectors), allow(dead_code))] // Only the vector kernels use it.
    pub byte_residues: u8,
}

impl Modulus {
    pub(super) const fn new(p: u16) -> Self {
        // No prime is smaller, and this tells the compiler that no divisor is zero.
        let largest = if p < 2 || p > 256 { 1 } else { p - 1 };
        Self {
            p,
            reciprocal: (0x1_0000 / (largest as u32 + 1)) as u16,
            word_products: (u16::MAX - largest) / largest / largest,
            byte_products: (255 - largest) / largest / largest,
            byte_residues: ((255 - largest) / largest) as u8,
        }
    }

    /// Returns `x` modulo p, by Barrett's method.
    #[inline(always)]
    fn reduce(self, x: u16) -> u16 {
        let near = x.wrapping_sub(high_product(x, self.reciprocal).wrapping_mul(self.p));
        // Signed, because SSE2 has no unsigned minimum of words.
        let less = near.wrapping_sub(self.p) as i16;
        less.wrapping_add((less >> 15) & self.p as i16) as u16
    }

    /// Returns the quotient and remainder of `x`, which is below 256, by p.
    #[inline(always)]
    fn divide(self, x: u16) -> (u16, u16) {
        let quotient = high_product(x, self.reciprocal + 1);
        (quotient, x.wrapping_sub(quotient.wrapping_mul(self.p)))
    }
}

#[inline(always)]
fn high_product(x: u16, y: u16) -> u16 {
    ((u32::from(x) * u32::from(y)) >> 16) as u16
}

impl RowArithmetic for Modulus {
    #[inline(always)]
    fn add_multiple(self, sum: &mut [u8], scalar: u8, row: &[u8]) {
        if scalar == 0 {
            return;
        }
        let pairs = sum.iter_mut().zip(row);
        if self.byte_products > 0 {
            // The sum fits in a byte and is below 16p.
            let steps = [8, 4, 2, 1].map(|times| (times * self.p) as u8);
            for (sum, &entry) in pairs {
                let total = sum.wrapping_add(scalar.wrapping_mul(entry));
                *sum = steps
                    .iter()
                    .fold(total, |x, &step| x.min(x.wrapping_sub(step)));
            }
        } else {
            for (sum, &entry) in pairs {
                *sum = self.reduce(u16::from(*sum) + u16::from(scalar) * u16::from(entry)) as u8;
            }
        }
    }

    #[inline(always)]
    fn combine<'a>(self, terms: impl Iterator<Item = Term<'a>> + Clone, sum: &mut [u8]) {
        if self.word_products < 8 {
            self.combine_rows(terms, sum, 0);
        } else {
            self.combine_blocks(terms, sum);
        }
    }
}

/// The bytes of a word that have even positions.
const EVEN: u64 = u64::MAX / 0xffff * 0xff;

impl Modulus {
    /// Reduces the 16-bit sums of the entries in even and in odd positions into `block`.
    // As a loop of unknown length this is vectorised reliably.
    #[inline(never)]
    fn interleave(self, even: &[[u8; 2]], odd: &[[u8; 2]], block: &mut [[u8; 2]]) {
        for ((pair, &even), &odd) in block.iter_mut().zip(even).zip(odd) {
            let [even, odd] = [even, odd].map(|sum| self.reduce(u16::from_le_bytes(sum)));
            *pair = (even | odd << 8).to_le_bytes();
        }
    }
}

impl Blocks for Modulus {
    /// One 64-bit multiplication serves eight entries if several products fit in a byte, and four
    /// if not.
    #[inline(always)]
    fn block<'a, const N: usize>(
        self,
        mut terms: impl Iterator<Item = Term<'a>>,
        start: usize,
    ) -> Option<[u8; N]> {
        let words = |row: &'a [u8]| Some(row.get(start..)?.first_chunk::<N>()?.as_chunks::<8>().0);
        let (mut block, mut done) = ([0; N], false);
        while !done {
            let (mut even, mut odd) = ([0u64; 8], [0u64; 8]);
            let mut spread = |i: usize, word: u64, scalar: u64| {
                even[i] = even[i].wrapping_add((word & EVEN).wrapping_mul(scalar));
                odd[i] = odd[i].wrapping_add(((word >> 8) & EVEN).wrapping_mul(scalar));
            };
            for (i, &word) in block.as_chunks().0.iter().enumerate() {
                spread(i, u64::from_le_bytes(word), 1);
            }
            let mut room = self.word_products;
            if self.byte_products >= 4 {
                while !done && room >= self.byte_products {
                    let mut sums = [0u64; 8];
                    for _ in 0..self.byte_products {
                        let Some((scalar, row)) = terms.next() else {
                            done = true;
                            break;
                        };
                        for (sum, &word) in sums.iter_mut().zip(words(row)?) {
                            *sum = sum
                                .wrapping_add(u64::from_le_bytes(word).wrapping_mul(scalar.into()));
                        }
                    }
                    (0..N / 8).for_each(|i| spread(i, sums[i], 1));
                    room -= self.byte_products;
                }
            } else {
                for (scalar, row) in terms.by_ref().take(room.into()) {
                    for (i, &word) in words(row)?.iter().enumerate() {
                        spread(i, u64::from_le_bytes(word), scalar.into());
                    }
                    room -= 1;
                }
                done = room > 0;
            }
            let (even, odd) = (even.map(u64::to_le_bytes), odd.map(u64::to_le_bytes));
            self.interleave(
                even.as_flattened().as_chunks().0,
                odd.as_flattened().as_chunks().0,
                block.as_chunks_mut().0,
            );
        }
        Some(block)
    }
}

/// GF(3) where a scalar and each byte of a row hold four entries, whose dot product is added.
#[derive(Clone, Copy)]
pub(super) struct Trits;

impl RowArithmetic for Trits {
    #[inline(always)]
    fn add_multiple(self, sum: &mut [u8], scalar: u8, row: &[u8]) {
        for (sum, &four) in sum.iter_mut().zip(row) {
            let total = [0, 2, 4, 6]
                .iter()
                .fold(*sum, |total, i| total + (scalar >> i & 3) * (four >> i & 3));
            *sum = [12, 6, 3]
                .iter()
                .fold(total, |x, &step| x.min(x.wrapping_sub(step)));
        }
    }
}

/// An extension of GF(2): a multiple is the sum of the multiples of each bit.
#[derive(Clone, Copy)]
pub(super) struct Binary<'a>(pub &'a Field);

impl RowArithmetic for Binary<'_> {
    #[inline(always)]
    fn add_multiple(self, sum: &mut [u8], scalar: u8, row: &[u8]) {
        for bit in (0..self.0.order().trailing_zeros()).map(|place| 1 << place) {
            let multiple = self.0.multiply(scalar, bit);
            for (sum, &entry) in sum.iter_mut().zip(row) {
                *sum ^= if entry & bit != 0 { multiple } else { 0 };
            }
        }
    }
}

/// An extension of an odd prime field: multiplying is a linear map of the digits in base p.
#[derive(Clone, Copy)]
pub(super) struct Digits<'a>(pub &'a Field, pub Modulus);

impl Digits<'_> {
    #[inline(always)]
    fn digits<const DEGREE: usize>(self, x: u8) -> [u16; DEGREE] {
        let (mut digits, mut rest) = ([0; DEGREE], u16::from(x));
        for digit in &mut digits[..DEGREE - 1] {
            (rest, *digit) = self.1.divide(rest);
        }
        digits[DEGREE - 1] = rest;
        digits
    }

    #[inline(always)]
    fn add_multiple_of_degree<const DEGREE: usize>(
        self,
        sum: &mut [u8],
        mut scalar: u8,
        row: &[u8],
    ) {
        let Self(field, modulus) = self;
        let mut map = [[0; DEGREE]; DEGREE];
        for image in &mut map {
            *image = self.digits(scalar);
            scalar = field.multiply(scalar, modulus.p as u8);
        }
        for (sum, &entry) in sum.iter_mut().zip(row) {
            let (old, entry) = (self.digits::<DEGREE>(*sum), self.digits::<DEGREE>(entry));
            let mut number = 0u16;
            for place in (0..DEGREE).rev() {
                let mut digit = old[place];
                for i in 0..DEGREE {
                    digit = digit.wrapping_add(entry[i].wrapping_mul(map[i][place]));
                }
                number = number
                    .wrapping_mul(modulus.p)
                    .wrapping_add(modulus.reduce(digit));
            }
            *sum = number as u8;
        }
    }
}

impl RowArithmetic for Digits<'_> {
    #[inline(always)]
    fn add_multiple(self, sum: &mut [u8], scalar: u8, row: &[u8]) {
        match self.0.order() {
            _ if scalar == 0 => {}
            243 => self.add_multiple_of_degree::<5>(sum, scalar, row),
            81 => self.add_multiple_of_degree::<4>(sum, scalar, row),
            27 | 125 => self.add_multiple_of_degree::<3>(sum, scalar, row),
            _ => self.add_multiple_of_degree::<2>(sum, scalar, row),
        }
    }
}
