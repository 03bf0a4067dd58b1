//! Row operations over fields of order at most 16, where a byte shuffle multiplies by a scalar.

use core::arch::x86_64::*;

use super::cast::{in_both_lanes, load, load_half, store, store_half};
use super::token::Avx2;
use crate::element::kernel::bytes::kernel::ByteKernel;
use crate::element::kernel::bytes::rows::{Blocks, RowArithmetic, Term};

/// The row operations of a field of characteristic 2 if `BINARY`, and else of an odd prime field.
/// Rows must be a multiple of 16 bytes long.
#[derive(Clone, Copy)]
pub(in crate::element::kernel) struct Shuffles<'a, const BINARY: bool> {
    avx2: Avx2,
    kernel: &'a ByteKernel,
}

impl<'a, const BINARY: bool> Shuffles<'a, BINARY> {
    /// Returns these operations if they suit the field and the stride of `kernel`.
    #[inline(always)]
    pub(in crate::element::kernel) fn new(avx2: Avx2, kernel: &'a ByteKernel) -> Option<Self> {
        let (order, p) = (kernel.field.order(), kernel.modulus.p);
        let suits = if BINARY { p == 2 } else { p == order && p != 2 };
        (suits && order <= 16 && kernel.stride.is_multiple_of(16)).then_some(Self { avx2, kernel })
    }

    #[inline(always)]
    fn multiply(self, scalar: u8, entries: __m256i) -> __m256i {
        let table = load_half(self.kernel.multiples[usize::from(scalar % 16)]);
        // SAFETY: `self.avx2` proves AVX2.
        unsafe { _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(table), entries) }
    }

    /// Adds without reducing.
    #[inline(always)]
    fn accumulate(self, x: __m256i, y: __m256i) -> __m256i {
        // SAFETY: `self.avx2` proves AVX2.
        unsafe {
            if BINARY {
                _mm256_xor_si256(x, y)
            } else {
                _mm256_add_epi8(x, y)
            }
        }
    }

    /// Reduces bytes that are below 2p.
    #[inline(always)]
    fn trim(self, x: __m256i) -> __m256i {
        if BINARY {
            return x;
        }
        // SAFETY: `self.avx2` proves AVX2.
        unsafe {
            _mm256_min_epu8(
                x,
                _mm256_sub_epi8(x, _mm256_set1_epi8(self.kernel.modulus.p as i8)),
            )
        }
    }

    /// Reduces any bytes, a nibble at a time.
    #[inline(always)]
    fn reduce(self, x: __m256i) -> __m256i {
        if BINARY {
            return x;
        }
        let p = usize::from(self.kernel.modulus.p % 16);
        let [units, sixteens] = NIBBLE_RESIDUES[p];
        // SAFETY: `self.avx2` proves AVX2.
        unsafe {
            let nibble = _mm256_set1_epi8(15);
            let high = _mm256_and_si256(_mm256_srli_epi16::<4>(x), nibble);
            let low = _mm256_shuffle_epi8(units, _mm256_and_si256(x, nibble));
            self.trim(_mm256_add_epi8(low, _mm256_shuffle_epi8(sixteens, high)))
        }
    }
}

/// For each modulus below 16, the residues of a low and of a high nibble.
static NIBBLE_RESIDUES: [[__m256i; 2]; 16] = {
    let mut tables = [[load([0; 32]); 2]; 16];
    let mut p = 1;
    while p < 16 {
        let (mut low, mut high, mut nibble) = ([0; 16], [0; 16], 0);
        while nibble < 16 {
            (low[nibble], high[nibble]) = ((nibble % p) as u8, (16 * nibble % p) as u8);
            nibble += 1;
        }
        tables[p] = [in_both_lanes([low; 2]), in_both_lanes([high; 2])];
        p += 1;
    }
    tables
};

impl Avx2 {
    #[inline(always)]
    fn widen(self, entries: [u8; 16]) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_zextsi128_si256(load_half(entries)) }
    }

    #[inline(always)]
    fn narrow(self, entries: __m256i) -> [u8; 16] {
        // SAFETY: `self` proves AVX2.
        store_half(unsafe { _mm256_castsi256_si128(entries) })
    }
}

impl<const BINARY: bool> RowArithmetic for Shuffles<'_, BINARY> {
    const UNROLL: bool = true;

    #[inline(always)]
    fn add_multiple(self, sum: &mut [u8], scalar: u8, row: &[u8]) {
        let avx2 = self.avx2;
        let ((sums, sum_tail), (rows, row_tail)) = (sum.as_chunks_mut(), row.as_chunks());
        for (sum, &entries) in sums.iter_mut().zip(rows) {
            let term = self.multiply(scalar, load(entries));
            *sum = store(self.trim(self.accumulate(load(*sum), term)));
        }
        if let (Some(sum), Some(&entries)) = (sum_tail.first_chunk_mut(), row_tail.first_chunk()) {
            let term = self.multiply(scalar, avx2.widen(entries));
            *sum = avx2.narrow(self.trim(self.accumulate(avx2.widen(*sum), term)));
        }
    }

    #[inline(always)]
    fn scale(self, row: &mut [u8], scalar: u8) {
        let (chunks, tail) = row.as_chunks_mut();
        for entries in chunks {
            *entries = store(self.multiply(scalar, load(*entries)));
        }
        if let Some(entries) = tail.first_chunk_mut() {
            *entries = self
                .avx2
                .narrow(self.multiply(scalar, self.avx2.widen(*entries)));
        }
    }

    #[inline(always)]
    fn combine<'a>(self, terms: impl Iterator<Item = Term<'a>> + Clone, sum: &mut [u8]) {
        self.combine_blocks(terms, sum);
    }
}

impl<const BINARY: bool> Blocks for Shuffles<'_, BINARY> {
    #[inline(always)]
    fn block<'a, const N: usize>(
        self,
        terms: impl Iterator<Item = Term<'a>>,
        start: usize,
    ) -> Option<[u8; N]> {
        let limit = self.kernel.modulus.byte_residues;
        let (mut sums, mut room) = ([load([0; 32]); 2], limit);
        for (scalar, row) in terms {
            let (chunks, tail) = row.get(start..)?.first_chunk::<N>()?.as_chunks();
            for (sum, &entries) in sums.iter_mut().zip(chunks) {
                *sum = self.accumulate(*sum, self.multiply(scalar, load(entries)));
            }
            if let Some(&entries) = tail.first_chunk() {
                let sum = &mut sums[N / 32 % 2];
                *sum = self.accumulate(*sum, self.multiply(scalar, self.avx2.widen(entries)));
            }
            room -= 1;
            if room == 0 {
                (sums, room) = ([self.reduce(sums[0]), self.reduce(sums[1])], limit);
            }
        }
        let sums = [store(self.reduce(sums[0])), store(self.reduce(sums[1]))];
        sums.as_flattened().first_chunk().copied()
    }
}
