//! The elements of fixed capacity, against the schoolbook and the host's elements.

use std::fmt::Debug;

use groupsift::element::{Ambient, Element, Field, InstructionSet};
use groupsift_core::Group;
use groupsift_core::element::{
    BitMatrices, BitMatrices16, BitMatrix16, ElementError, Matrices, Permutations,
};

use crate::naive::{Naive, Random};

/// Checks that `convert` carries the host's arithmetic on `x` and `y` over to `group`.
fn check<G: Group<Element: PartialEq + Debug>>(
    group: &G,
    x: &Element,
    y: &Element,
    convert: impl Fn(&Element) -> G::Element,
) {
    let host = Ambient::with_instruction_set(x.shape(), InstructionSet::PORTABLE).unwrap();
    let (a, b) = (convert(x), convert(y));
    assert_eq!(group.identity(), convert(&host.identity()));
    assert_eq!(group.multiply(&a, &b), convert(&host.multiply(x, y)));
    assert_eq!(group.invert(&a), convert(&host.invert(x)));
    assert_eq!(group.invert(&b), convert(&host.invert(y)));
    assert_eq!(group.equal(&a, &b), x == y);
    assert_eq!(group.fingerprint(&[&a]), host.fingerprint(&[x]));
    assert_eq!(
        group.fingerprint(&[&a, &b, &a]),
        host.fingerprint(&[x, y, x])
    );
}

fn operands(naive: &Naive, random: &mut Random) -> [Element; 2] {
    [naive.invertible(random), naive.random(random)].map(|entries| naive.element(&entries))
}

fn check_bit_matrices<const TILES: usize>(random: &mut Random) {
    for n in 1..=16 * TILES {
        let [x, y] = operands(&Naive::new(2, n), random);
        for set in InstructionSet::available() {
            let group = BitMatrices::<TILES>::with_instruction_set(n, set).unwrap();
            let convert = |x: &Element| group.matrix(&x.entries().unwrap()).unwrap();
            check(&group, &x, &y, convert);
            assert_eq!(convert(&x).inverse(), Some(group.invert(&convert(&x))));
            assert_eq!(group.contains(&convert(&y)), y.is_invertible());
            assert_eq!(
                convert(&x).entry(n - 1, 0),
                Some(x.entries().unwrap()[(n - 1) * n])
            );
        }
    }
}

fn check_matrices<const N: usize>(random: &mut Random) {
    for (order, n) in [2, 3, 4, 9, 11, 251]
        .into_iter()
        .flat_map(|q| [1, 5, N / 2, N - 1, N].map(|n| (q, n)))
    {
        let naive = Naive::new(order, n);
        let [x, y] = operands(&naive, random);
        for set in InstructionSet::available() {
            let group = Matrices::<N>::with_instruction_set(naive.field.clone(), n, set).unwrap();
            let convert = |x: &Element| group.matrix(&x.entries().unwrap()).unwrap();
            if order == 2 {
                // The host keeps these as bits, whose fingerprints are different.
                let product = naive.multiply(&x.entries().unwrap(), &y.entries().unwrap());
                assert_eq!(
                    Ok(group.multiply(&convert(&x), &convert(&y))),
                    group.matrix(&product)
                );
                assert!(
                    group.is_identity(&group.multiply(&convert(&x), &group.invert(&convert(&x))))
                );
            } else {
                check(&group, &x, &y, convert);
            }
        }
    }
}

#[test]
fn bit_matrices_agree_with_the_host() {
    let random = &mut Random::new(10);
    check_bit_matrices::<1>(random);
    check_bit_matrices::<2>(random);
    check_bit_matrices::<5>(random);
}

#[test]
fn matrices_agree_with_the_host() {
    let random = &mut Random::new(11);
    check_matrices::<6>(random);
    check_matrices::<16>(random);
    check_matrices::<21>(random);
    check_matrices::<48>(random);
    check_matrices::<70>(random);
}

#[test]
fn permutations_agree_with_the_host() {
    let random = &mut Random::new(12);
    for degree in 1..=24 {
        let group = Permutations::<24>::new(degree).unwrap();
        let [x, y] = [(); 2].map(|()| Element::permutation(random.images(degree)).unwrap());
        check(&group, &x, &y, |x| {
            let images: Vec<_> = x
                .images()
                .unwrap()
                .iter()
                .map(|&image| image as u16)
                .collect();
            group.permutation(&images).unwrap()
        });
    }
}

#[test]
fn rows_hold_column_j_in_bit_j() {
    let group = BitMatrices16::new(2).unwrap();
    let mut rows = BitMatrix16::IDENTITY.rows();
    rows[0] = 0b11;
    assert_eq!(
        group.matrix(&[1, 1, 0, 1]),
        Ok(BitMatrix16::from_rows(rows))
    );
    assert!(group.contains(&BitMatrix16::from_rows(rows)));
    assert_eq!(size_of::<BitMatrix16>(), 32);
    for (row, bits) in [(0, 0b101), (15, 0x8001), (2, 0)] {
        let mut stray = rows;
        stray[row] = bits;
        assert!(!group.contains(&BitMatrix16::from_rows(stray)));
    }
}

#[test]
fn overflow_and_bad_entries_are_errors() {
    let field = || Field::new(3).unwrap();
    let capacity = Some(ElementError::Capacity);
    assert_eq!(BitMatrices16::new(17).err(), capacity);
    assert_eq!(BitMatrices16::new(0).err(), capacity);
    assert_eq!(BitMatrices::<0>::new(1).err(), capacity);
    assert_eq!(Matrices::<4>::new(field(), 5).err(), capacity);
    assert_eq!(Permutations::<4>::new(5).err(), capacity);
    assert_eq!(Permutations::<65_537>::new(5).err(), capacity);

    let matrices = Matrices::<4>::new(field(), 2).unwrap();
    assert_eq!(matrices.matrix(&[1, 0, 0]), Err(ElementError::Length));
    assert_eq!(matrices.matrix(&[1, 0, 0, 3]), Err(ElementError::Entry));
    assert_eq!(
        BitMatrices16::new(1).unwrap().matrix(&[2]),
        Err(ElementError::Entry)
    );
    let permutations = Permutations::<4>::new(2).unwrap();
    assert_eq!(permutations.permutation(&[0]), Err(ElementError::Length));
    assert_eq!(permutations.permutation(&[0, 0]), Err(ElementError::Image));
    assert_eq!(permutations.permutation(&[0, 2]), Err(ElementError::Image));
}

#[test]
fn a_matrix_of_another_group_causes_no_panic() {
    let random = &mut Random::new(13);
    let naive = Naive::new(256, 32);
    let foreign = Matrices::<32>::new(naive.field.clone(), 32).unwrap();
    let x = foreign.matrix(&naive.random(random)).unwrap();
    for (field, set) in crate::naive::fields()
        .flat_map(|f| InstructionSet::available().map(move |set| (f.clone(), set)))
    {
        let group = Matrices::<32>::with_instruction_set(field, 20, set).unwrap();
        let product = group.multiply(&x, &group.invert(&x));
        assert!(group.fingerprint(&[&x, &product]).is_some());
    }
}
