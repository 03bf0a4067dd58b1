//! Dot products of bytes on NEON, with sums of 8, 16 or 32 bits.

use core::arch::aarch64::*;

use bytemuck::{Zeroable, cast};

use super::vector::{Neon, V, operations};
use crate::element::kernel::bytes::kernel::ByteKernel;
use crate::element::kernel::bytes::rows::Modulus;
use crate::element::kernel::simd::prime_product::{Dots, NARROW, multiply, reciprocal};
use crate::element::kernel::simd::vector::Simd;

impl Neon {
    /// Writes the product `xy` over an odd prime field.
    #[inline]
    pub(in crate::element::kernel) fn prime_product(
        self,
        kernel: &ByteKernel,
        x: &[u8],
        y: &[u8],
        product: &mut [u8],
    ) -> Option<()> {
        match kernel.modulus.p {
            ..=7 => self.enable(
                #[inline(always)]
                || multiply(Bits::<8>, kernel, x, y, product),
            ),
            8..=NARROW => self.enable(
                #[inline(always)]
                || multiply(Bits::<16>, kernel, x, y, product),
            ),
            _ => self.enable(
                #[inline(always)]
                || multiply(Bits::<32>, kernel, x, y, product),
            ),
        }
    }
}

#[derive(Clone, Copy)]
struct Bits<const SUM: u32>;

/// The methods that all three share.
macro_rules! common {
    () => {
        type Simd = Neon;

        #[inline(always)]
        fn simd(self) -> Neon {
            Neon
        }

        #[inline(always)]
        fn zero(self) -> Self::Sum {
            Zeroable::zeroed()
        }
    };
}

/// The entries of each column stand side by side, and each keeps a sum of its own.
impl Dots for Bits<8> {
    type Quad = [uint8x16_t; 4];
    type Sum = [uint8x16_t; 4];
    common!();

    #[inline(always)]
    fn depth(modulus: Modulus) -> usize {
        usize::from(255 / (modulus.p - 1).pow(2).max(1))
    }

    operations! {
        fn quad(rows: [[u8; 16]; 4]) -> Self::Quad = {
            let [a, b, c, d]: [uint8x16_t; 4] = cast(rows);
            let [first, second] = Neon.zip16([vzip1q_u8(a, b), vzip2q_u8(a, b)], [vzip1q_u8(c, d), vzip2q_u8(c, d)]);
            [first[0], second[0], first[1], second[1]]
        };
        fn add_dots(sum: Self::Sum, scalars: [u8; 4], quad: Self::Quad) -> Self::Sum = {
            let scalars = cast(vdupq_n_u32(u32::from_le_bytes(scalars)));
            let add = |i: usize| vmlaq_u8(sum[i], quad[i], scalars);
            [add(0), add(1), add(2), add(3)]
        };
        fn totals(sum: Self::Sum, _modulus: Modulus) -> V = {
            let eight = |i: usize| cast(vpaddq_u16(vpaddlq_u8(sum[i]), vpaddlq_u8(sum[i + 1])));
            [eight(0), eight(2)]
        };
    }
}

impl Dots for Bits<16> {
    type Quad = [uint8x16_t; 4];
    type Sum = [uint16x8_t; 2];
    common!();

    #[inline(always)]
    fn quad(self, rows: [[u8; 16]; 4]) -> Self::Quad {
        cast(rows)
    }

    operations! {
        fn add_dots(sum: Self::Sum, scalars: [u8; 4], quad: Self::Quad) -> Self::Sum = {
            let ([mut low, mut high], scalars) = (sum, cast(vdupq_n_u32(u32::from_le_bytes(scalars))));
            let each = [vdupq_laneq_u8::<0>(scalars), vdupq_laneq_u8::<1>(scalars), vdupq_laneq_u8::<2>(scalars), vdupq_laneq_u8::<3>(scalars)];
            for (row, scalar) in quad.into_iter().zip(each) {
                (low, high) = (vmlal_u8(low, vget_low_u8(row), vget_low_u8(scalar)), vmlal_high_u8(high, row, scalar));
            }
            [low, high]
        };
    }

    #[inline(always)]
    fn totals(self, sum: Self::Sum, _: Modulus) -> V {
        cast(sum)
    }
}

impl Dots for Bits<32> {
    type Quad = [[uint16x4_t; 4]; 4];
    type Sum = [uint32x4_t; 4];
    const IS_WIDE: bool = true;
    common!();

    #[inline(always)]
    fn quad(self, [a, b, c, d]: [[u8; 16]; 4]) -> Self::Quad {
        cast([Neon.widen(a), Neon.widen(b), Neon.widen(c), Neon.widen(d)])
    }

    operations! {
        fn add_dots(sum: Self::Sum, scalars: [u8; 4], quad: Self::Quad) -> Self::Sum = {
            let scalars = vget_low_u16(vmovl_u8(cast(vdup_n_u32(u32::from_le_bytes(scalars)))));
            let add = |i: usize| {
                let two = vmlal_lane_u16::<1>(vmlal_lane_u16::<0>(sum[i], quad[0][i], scalars), quad[1][i], scalars);
                vmlal_lane_u16::<3>(vmlal_lane_u16::<2>(two, quad[2][i], scalars), quad[3][i], scalars)
            };
            [add(0), add(1), add(2), add(3)]
        };
        fn totals(sum: Self::Sum, modulus: Modulus) -> V = {
            let near = |i: usize| {
                let quotients = vcvtq_u32_f32(vmulq_n_f32(vcvtq_f32_u32(sum[i]), reciprocal(modulus)));
                cast(vmlsq_n_u32(sum[i], quotients, modulus.p.into()))
            };
            [cast(vuzp1q_u16(near(0), near(1))), cast(vuzp1q_u16(near(2), near(3)))]
        };
    }
}
