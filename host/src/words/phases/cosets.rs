//! The cosets that one phase tells apart, each as a 64-bit key.

use groupsift_core::GroupAction;
use serde::{Deserialize, Serialize};

use crate::element::{Ambient, Element};
use crate::stabilisers::{BasicOrbit, Point};

/// Some levels of a stabiliser chain in a row. For matrices it is always one.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub(super) struct Cosets {
    pub(super) base: Vec<Point>,
    /// The number of cosets.
    pub(super) index: usize,
    /// The bits of one point in a permutation's key.
    bits: u32,
}

impl Cosets {
    /// Cuts `levels` into runs of at most `most` cosets, from the bottom up, where words are longest.
    pub(super) fn cut(levels: &[BasicOrbit], degree: Option<usize>, most: usize) -> Vec<Self> {
        let bits = degree.map_or(u64::BITS, |degree| degree.next_power_of_two().ilog2());
        let mut runs: Vec<Self> = Vec::new();
        for level in levels.iter().rev() {
            let has_room = |run: &&mut Self| {
                run.index.saturating_mul(level.len()) <= most
                    && (run.base.len() as u32 + 1) * bits <= u64::BITS
            };
            match runs.last_mut().filter(has_room) {
                Some(run) => {
                    run.base.insert(0, level.base.clone());
                    run.index *= level.len();
                }
                None => runs.push(Self {
                    base: vec![level.base.clone()],
                    index: level.len(),
                    bits,
                }),
            }
        }
        runs.reverse();
        runs
    }

    /// Returns the points of a permutation that the phase fixes.
    pub(super) fn points(&self) -> impl Iterator<Item = usize> {
        let points = self.base.iter().filter_map(Point::number);
        points.map(|point| point as usize)
    }

    /// Returns the key of the coset of `x`.
    #[inline]
    pub(super) fn locate(&self, ambient: &Ambient, x: &Element) -> Option<u64> {
        match x.images() {
            Some(x) => Some(
                self.points()
                    .fold(0, |key, point| key << self.bits | u64::from(x[point])),
            ),
            None => ambient.locate(&self.base[0].view(ambient), x),
        }
    }

    /// Returns the key of the image of a coset under the permutation `x`.
    #[inline]
    pub(super) fn step(&self, key: u64, x: &[u32]) -> u64 {
        let shifts = (0..self.base.len() as u32).map(|place| place * self.bits);
        let image = |shift| u64::from(x[(key >> shift) as usize & ((1 << self.bits) - 1)]) << shift;
        shifts.map(image).sum()
    }
}
