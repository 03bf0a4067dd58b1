//! Small element orders, read off one vector or a few points at a fraction of the cost of powering.

use groupsift_core::Group;
use num_integer::Integer;
use rand_core::SeedableRng;

use super::points::{cycles, images};
use super::random::{Dice, scalar};
use super::space::{Space, Vector};
use crate::element::{Ambient, Element};

/// Below so many vectors, a given one is too often fixed by a power other than 1.
const FEW_VECTORS: usize = 1 << 12;

/// Of a permutation of more points than that, only so many cycles are followed.
const FEW_POINTS: usize = 1024;
const PROBES: usize = 32;

/// The image of a vector takes as long as so many rows of a product.
const ROWS_TO_AN_IMAGE: usize = 5;

/// Finds orders up to a limit. For a matrix or a large permutation the result is seldom a proper divisor
/// of the order, so whatever follows from it must be confirmed.
pub(crate) struct SmallOrders<'a> {
    ambient: &'a Ambient,
    probes: Option<(Space, Vec<Vector>)>,
    limit: u32,
}

impl<'a> SmallOrders<'a> {
    pub(crate) fn new(ambient: &'a Ambient, limit: u32) -> Self {
        let dice = &mut Dice::seed_from_u64(0);
        let probes = Space::free_module(ambient).map(|space| {
            let count = 1 + usize::from(space.size() < FEW_VECTORS);
            let mut vector = |_| {
                let entries = std::iter::repeat_with(|| scalar(dice, space.field));
                space.vector([1].into_iter().chain(entries))
            };
            let vectors = (0..count).map(&mut vector).collect();
            (space, vectors)
        });
        Self {
            ambient,
            probes,
            limit,
        }
    }

    /// Returns the order of `x`, or `None` if it is above the limit.
    pub(crate) fn of(&self, x: &Element) -> Option<u32> {
        self.of_product(&[x], self.limit)
    }

    /// Returns the order of the product of one or more `factors`, or `None` if it is above `limit`.
    pub(crate) fn of_product(&self, factors: &[&Element], limit: u32) -> Option<u32> {
        let lcm = |order: u32, length: u32| Some(order.lcm(&length)).filter(|&n| n <= limit);
        let is_small = match &self.probes {
            Some((space, _)) => space.dimension < ROWS_TO_AN_IMAGE * limit as usize,
            None => factors[0].degree() <= Some(FEW_POINTS),
        };
        if let [x, y, rest @ ..] = factors
            && is_small
        {
            let times = |x, y: &&Element| self.ambient.multiply(&x, y);
            return self.of_product(
                &[&rest.iter().fold(self.ambient.multiply(x, y), times)],
                limit,
            );
        }
        let Some((space, vectors)) = &self.probes else {
            let degree = factors[0].degree()?;
            if is_small {
                let mut lengths = cycles(factors[0])
                    .into_iter()
                    .map(|(_, length)| length as u32);
                return lengths.try_fold(1, |order, length| lcm(order, length.min(limit + 1)));
            }
            let mut points = (0..degree as u32).step_by(degree / PROBES);
            return points.try_fold(1, |order, start| {
                let mut point = start;
                let mut returns = |_: &u32| {
                    point = (factors.iter()).fold(point, |point, x| images(x)[point as usize]);
                    point == start
                };
                lcm(order, (1..=limit).find(&mut returns)?)
            });
        };
        vectors.iter().try_fold(1, |order, vector| {
            let (mut image, mut next) = (vector.clone(), space.zero());
            let length = (1..=limit).find(|_| {
                for x in factors {
                    self.ambient.apply(&image, x, &mut next);
                    std::mem::swap(&mut image, &mut next);
                }
                if self.ambient.is_projective() {
                    let first = space.entry(&image, 0);
                    space.vectors().divide(&mut image, first);
                }
                image == *vector
            });
            lcm(order, length?)
        })
    }
}
