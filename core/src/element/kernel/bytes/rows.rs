//! Linear combinations of rows of bytes, in plain loops that compilers vectorise.

use crate::element::Field;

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
        sum.fill(0);
        for (scalar, row) in terms {
            self.add_multiple(sum, scalar, row);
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
                _ => {
                    rest.fill(0);
                    for (scalar, row) in terms {
                        self.add_multiple(rest, scalar, row.get(start..)?);
                    }
                }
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
    byte_products: u8,
    /// How many residues can be added to a residue within 8 bits.
    pub byte_residues: u8,
}

impl Modulus {
    pub(super) fn new(p: u16) -> Self {
        let largest = p - 1;
        Self {
            p,
            reciprocal: (0x1_0000 / u32::from(p)) as u16,
            word_products: (u16::MAX - largest) / (largest * largest),
            byte_products: ((255 - largest) / (largest * largest)) as u8,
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
        if scalar != 0 {
            for (sum, &entry) in sum.iter_mut().zip(row) {
                *sum = self.reduce(u16::from(*sum) + u16::from(scalar) * u16::from(entry)) as u8;
            }
        }
    }

    #[inline(always)]
    fn combine<'a>(self, terms: impl Iterator<Item = Term<'a>> + Clone, sum: &mut [u8]) {
        self.combine_blocks(terms, sum);
    }
}

impl Blocks for Modulus {
    #[inline(always)]
    fn block<'a, const N: usize>(
        self,
        terms: impl Iterator<Item = Term<'a>>,
        start: usize,
    ) -> Option<[u8; N]> {
        // A word of a row holds two entries. While their products fit in a byte, one
        // multiplication serves both; otherwise the even and odd entries get a word each.
        let paired = self.byte_products >= 6;
        let limit = if paired {
            self.byte_products.into()
        } else {
            self.word_products
        };
        let (mut even, mut odd) = ([0u16; 32], [0u16; 32]);
        let mut terms = terms.peekable();
        while terms.peek().is_some() {
            for (scalar, row) in terms.by_ref().take(limit.into()) {
                let pairs = row.get(start..)?.first_chunk::<N>()?.as_chunks().0;
                let scalar = u16::from(scalar);
                for (i, &pair) in pairs.iter().enumerate() {
                    let pair = u16::from_le_bytes(pair);
                    if paired {
                        even[i] = even[i].wrapping_add(pair.wrapping_mul(scalar));
                    } else {
                        even[i] = even[i].wrapping_add((pair & 255) * scalar);
                        odd[i] = odd[i].wrapping_add((pair >> 8) * scalar);
                    }
                }
            }
            for i in 0..N / 2 {
                if paired {
                    even[i] = self.divide(even[i] & 255).1 | self.divide(even[i] >> 8).1 << 8;
                } else {
                    (even[i], odd[i]) = (self.reduce(even[i]), self.reduce(odd[i]));
                }
            }
        }
        let mut block = [0; N];
        for (i, pair) in block.as_chunks_mut().0.iter_mut().enumerate() {
            *pair = (even[i] | odd[i] << 8).to_le_bytes();
        }
        Some(block)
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
