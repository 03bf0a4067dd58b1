//! Each vector kernel against the portable one, which `tests/elements` checks against the schoolbook.
//! These tests need only this crate, so they also run for ARM64 under an emulator.

extern crate std;

use std::vec;
use std::vec::Vec;

use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::instruction_set::InstructionSet;
use super::vectors::Vectors;
use super::{BitKernel, ByteKernel};
use crate::action::{BasePoint, Rows};
use crate::element::field::Field;

/// Returns what `run` gives on the portable set, if every other set gives the same.
fn agree<T: PartialEq>(label: impl core::fmt::Debug, run: impl Fn(InstructionSet) -> T) -> T {
    let expected = run(InstructionSet::PORTABLE);
    for set in InstructionSet::available().skip(1) {
        assert!(run(set) == expected, "{label:?} on {set}");
    }
    expected
}

#[test]
fn arm64_has_its_own_set() {
    assert_eq!(
        InstructionSet::named("neon").is_some(),
        cfg!(target_arch = "aarch64")
    );
}

#[test]
fn bit_kernels_agree() {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(1);
    for n in (1..=50usize).chain([63, 64, 65, 81, 112, 129, 145, 270, 530]) {
        let (side, mut inverted) = (n.div_ceil(16), false);
        while !inverted {
            let [x, y] = [(); 2].map(|()| {
                let kernel = BitKernel::new(n, side, InstructionSet::PORTABLE);
                let entries: Vec<u8> = (0..n * n).map(|_| rng.next_u32() as u8 & 1).collect();
                let mut tiles = vec![[0; 16]; side * side];
                kernel.identity(&mut tiles);
                kernel.pack(&entries, &mut tiles);
                tiles
            });
            let (_, inverse, _) = agree(n, |set| {
                let (kernel, mut product, mut inverse) =
                    (BitKernel::new(n, side, set), x.clone(), x.clone());
                kernel.multiply(&x, &y, &mut product);
                let pivots = &mut vec![0; side * BitKernel::PIVOT_WORDS];
                let is_invertible =
                    kernel.invert(&mut inverse, &mut vec![[0; 16]; side * side], pivots);
                let print = kernel
                    .fingerprint([Some(&x[..]), Some(&y)].into_iter(), &mut vec![0; 2 * side]);
                (product, is_invertible.then_some(inverse), print)
            });
            inverted = inverse.is_some();
        }
    }
}

#[test]
fn byte_kernels_agree_on_every_field() {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(2);
    for field in (2..=256).filter_map(Field::new) {
        let order = u32::from(field.order());
        let long = [3, 4, 5, 7, 43, 47, 79, 83, 169, 251, 256]
            .contains(&order)
            .then_some(261);
        // These constant entries give the largest sums before a reduction: plain, and of either sign.
        let constants = [
            None,
            Some(order - 1),
            Some(order / 2),
            Some(order.div_ceil(2)),
        ];
        let dimensions = [1usize, 5, 16, 17, 35, 50, 67].into_iter().chain(long);
        for (n, constant) in dimensions.flat_map(|n| constants.map(|x| (n, x))) {
            if constant.is_some_and(|x| x < order - 1) && (n < 67 || long.is_none()) {
                continue;
            }
            let stride = n.next_multiple_of(16);
            let [x, y] = [constant.map(|_| order - 1), constant].map(|constant| {
                let mut rows = vec![0; n.next_multiple_of(4) * stride];
                for place in (0..n * stride).filter(|place| place % stride < n) {
                    rows[place] = constant.unwrap_or_else(|| rng.next_u32() % order) as u8;
                }
                rows
            });
            agree((&field, n), |set| {
                let (kernel, mut product, mut inverse) = (
                    ByteKernel::new(field.clone(), n, stride, set),
                    x.clone(),
                    x.clone(),
                );
                kernel.multiply(&x, &y, &mut product);
                let is_invertible = n < 100 && kernel.invert(&mut inverse, &mut vec![0; n]);
                let mut row = vec![0; stride];
                kernel.apply(&x, &y, &mut row);
                assert!(row == product[..stride]);
                kernel.subtract(&mut row, y[0].into(), &y[..stride]);
                kernel.divide(&mut row, x[0].into());
                assert!(with_scratch(&kernel, &x, &y) == product, "{field:?} {n}");
                if n <= 17 {
                    check_points(&kernel, &x, &y, stride);
                }
                if order == 3 {
                    check_packed(kernel, (&x, &y), &product, stride);
                } else if order.is_multiple_of(2) && set != InstructionSet::PORTABLE {
                    check_planes(&kernel, &x, stride);
                }
                (product, is_invertible.then_some(inverse), row)
            });
        }
    }
}

fn with_scratch(kernel: &ByteKernel, x: &[u8], y: &[u8]) -> Vec<u8> {
    let mut product = x.to_vec();
    kernel.multiply_with(
        (x, y),
        &mut product,
        &mut vec![u64::MAX; kernel.scratch_len()],
    );
    product
}

/// Compares the kernel's own images of base points with those by its row operations.
fn check_points(kernel: &ByteKernel, x: &[u8], y: &[u8], stride: usize) {
    let mut unit = vec![0; stride];
    unit[0] = 1;
    for (count, modulo) in [(1, &[][..]), (2, &[]), (1, &unit), (3, &unit)] {
        let rows = Rows::new(stride as u16, &x[..count * stride], modulo);
        for point in [BasePoint::Vector(rows), BasePoint::Subspace(rows)] {
            let (mut own, mut plain) = (vec![0; count * stride], vec![0; count * stride]);
            let apply = |vector: &[u8], image: &mut [u8]| kernel.apply(vector, y, image);
            let key = super::vectors::locate(kernel, &point, apply, &mut plain);
            assert_eq!(kernel.locate(&point, y, &mut own), key);
            assert!(key.is_none() || own == plain);
        }
    }
}

fn check_planes(kernel: &ByteKernel, x: &[u8], stride: usize) {
    let (side, mut back) = (stride / 16, vec![1; x.len()]);
    let mut planes = vec![[0; 16]; 8 * side * side];
    kernel.split_bits(x, &mut planes).unwrap();
    for (place, &entry) in x.iter().enumerate() {
        let (i, j) = (place / stride, place % stride);
        let bit =
            |k: usize| (planes[(k * side + j / 16) * side + i / 16][j % 16] >> (i % 16) & 1) << k;
        assert_eq!((0..8).map(bit).sum::<u16>(), entry.into());
    }
    kernel.join_bits(&planes, &mut back).unwrap();
    assert!(back == x);
}

fn check_packed(kernel: ByteKernel, (x, y): (&[u8], &[u8]), product: &[u8], stride: usize) {
    let pack = |x: &[u8]| -> Vec<u8> {
        let byte = |place: usize| {
            (0..4)
                .map(|i| x[(place / stride * 4 + i) * stride + place % stride] << (2 * i))
                .sum()
        };
        (0..x.len() / 4).map(byte).collect()
    };
    let print = |kernel: &ByteKernel, x: &[u8], y: &[u8]| {
        kernel.fingerprint(
            [Some(x), Some(y)].into_iter(),
            &mut vec![0; 2 * stride],
            false,
        )
    };
    let (packed, mut row) = (kernel.clone().packed(), vec![0; stride]);
    packed.apply(x, &pack(y), &mut row);
    assert!(row == product[..stride]);
    assert!(with_scratch(&packed, &pack(x), &pack(y)) == pack(product));
    assert_eq!(print(&packed, &pack(x), &pack(y)), print(&kernel, x, y));
}
