//! Products over the rings that do not fit a byte, against schoolbook arithmetic on polynomials.

use groupsift::element::{Element, Ring};
use groupsift_core::Group;
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::naive::paths;

/// The polynomials modulo `p`, in which z to the power `k` is the one that has the number `overflow`.
struct Polynomials {
    p: u64,
    k: usize,
    overflow: u32,
}

impl Polynomials {
    fn digits(&self, x: u32) -> Vec<u64> {
        let digit = |place| u64::from(x) / self.p.pow(place) % self.p;
        (0..self.k as u32).map(digit).collect()
    }

    fn add(&self, sum: &mut [u64], scalar: u64, other: &[u64]) {
        (sum.iter_mut().zip(other)).for_each(|(x, y)| *x = (*x + scalar * y) % self.p);
    }

    fn dot(&self, pairs: impl Iterator<Item = (u32, u32)>) -> u32 {
        let mut sum = vec![0; 2 * self.k];
        for (x, y) in pairs {
            let y = self.digits(y);
            for (place, digit) in self.digits(x).into_iter().enumerate() {
                self.add(&mut sum[place..], digit, &y);
            }
        }
        for place in (0..self.k).rev() {
            let highest = sum.pop().unwrap();
            self.add(&mut sum[place..], highest, &self.digits(self.overflow));
        }
        sum.iter().rfold(0, |number, x| number * self.p + x) as u32
    }
}

fn assert_products(ring: Ring, naive: &Polynomials) {
    let order = naive.p.pow(naive.k as u32);
    let mut random = Xoshiro256PlusPlus::seed_from_u64(order);
    for n in [1, 2, 6, 7, 11, 12, 14, 33] {
        let mut entry = |place| (random.next_u64() % order) as u32 * u32::from(place % 7 != 5);
        let mut matrix = || Vec::from_iter((0..n * n).map(&mut entry));
        // The later pairs make the largest sums of digits.
        let largest = vec![(order - 1) as u32; n * n];
        let pairs = [
            [matrix(), matrix()],
            [largest.clone(), largest.clone()],
            [largest, vec![1; n * n]],
        ];
        for [x, y] in pairs {
            let dot = |place: usize| {
                naive.dot((0..n).map(|k| (x[place / n * n + k], y[k * n + place % n])))
            };
            let product = Vec::from_iter((0..n * n).map(dot));
            let [x, y, product] = [&x, &y, &product].map(|x| Element::over(ring, n, x).unwrap());
            for (group, path) in paths(x.shape()) {
                assert_eq!(group.multiply(&x, &y), product, "{path}");
            }
        }
    }
}

#[test]
fn products_over_large_fields_are_those_of_polynomials() {
    #[rustfmt::skip]
    let fields = [
        (257u64, 1), ((1 << 31) - 1, 1), (2, 9), (2, 16), (2, 17), (2, 32), (3, 6), (3, 10), (3, 11),
        (3, 20), (5, 6), (7, 3), (13, 4), (17, 2), (251, 2), (257, 2), (65_521, 2), (1621, 3),
    ];
    for (p, k) in fields {
        let order = p.pow(k as u32);
        let power: Element = format!("[[Z({order})^{k}]]").parse().unwrap();
        let overflow = power.numbers().unwrap()[0];
        assert_products(Ring::Field(order), &Polynomials { p, k, overflow });
    }
}

#[test]
fn products_modulo_a_composite_number_are_those_of_integers() {
    for p in [4, 360, (1 << 31) - 2] {
        let (k, overflow) = (1, 0);
        assert_products(Ring::Residues(p as _), &Polynomials { p, k, overflow });
    }
}
