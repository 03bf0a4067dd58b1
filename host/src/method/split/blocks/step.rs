//! One step in a chain of block systems: how the parts of the blocks can be permuted.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::super::generic::Bound;
use super::digit::{self, Digit};
use crate::algebra::generators::Generated;
use crate::algebra::points::{cycles, images, inverse, is_odd};
use crate::algebra::power::commutator;
use crate::algebra::primes::is_small_prime;
use crate::element::Element;
use crate::recognise::names;

/// Above this degree, an action is not compared with the order of the alternating group.
const LARGEST_GIANT: usize = 20_000;

pub(super) struct Step {
    pub(super) parts: usize,
    /// It holds the way in which any member takes the parts of any block to those of another.
    pub(super) holder: Generated,
    /// What linear algebra can read of that, and whether that is all of it.
    pub(super) digits: Vec<Digit>,
    pub(super) is_soluble: bool,
}

impl Step {
    /// Returns the step from a `block` of the transitive `group` to its points, and all the points
    /// block by block.
    pub(super) fn new(group: &Generated, block: &[u32]) -> (Self, Vec<u32>) {
        let (parts, mut order) = (block.len(), spread(group, block));
        let mut holder = holder(group, &order, parts);
        // A soluble group of prime degree is affine, if its points are numbered along a translation.
        let mut digits = None;
        if is_small_prime(parts)
            && let Some(turn) = full_cycle(&holder)
        {
            let along = std::iter::successors(Some(0), |&part| Some(images(&turn)[part as usize]));
            order = spread(
                group,
                &Vec::from_iter(along.take(parts).map(|part| block[part as usize])),
            );
            holder = self::holder(group, &order, parts);
            digits = digit::affine(&holder.generators);
        }
        let signs = Vec::from_iter(holder.generators.iter().any(is_odd).then_some(Digit::Sign));
        if parts == 4 {
            digits = Some([&signs[..], &digit::TETRAHEDRAL].concat());
        }
        let step = Self {
            parts,
            holder,
            is_soluble: digits.is_some(),
            digits: digits.unwrap_or(signs),
        };
        (step, order)
    }

    /// Returns what the action on one block cannot exceed, once the signs are gone if it `has_signs`.
    pub(super) fn bound(&self, has_signs: bool) -> Bound {
        let odd = if has_signs {
            &[]
        } else {
            &self.holder.generators[..]
        };
        Bound {
            order: (self.parts <= LARGEST_GIANT)
                .then(|| names::giant(self.parts, odd).order.into()),
            within: Some((self.holder.clone().into(), 1 + u8::from(has_signs))),
        }
    }
}

/// Returns all the images of a `block` in one list, each in the order that it is carried there in.
fn spread(group: &Generated, block: &[u32]) -> Vec<u32> {
    let degree = images(&group.generators[0]).len();
    let (mut order, mut is_placed) = (block.to_vec(), vec![false; degree]);
    (block.iter()).for_each(|&point| is_placed[point as usize] = true);
    for start in (0..degree).step_by(block.len()) {
        for x in group.generators.iter().map(images) {
            if !is_placed[x[order[start] as usize] as usize] {
                for place in start..start + block.len() {
                    order.push(x[order[place] as usize]);
                    is_placed[x[order[place] as usize] as usize] = true;
                }
            }
        }
    }
    order
}

/// Returns the group of all the ways in which a generator takes one block's points to another's.
fn holder(group: &Generated, order: &[u32], parts: usize) -> Generated {
    let (places, mut ways) = (
        inverse(order),
        IndexSet::<Vec<u32>, FxBuildHasher>::default(),
    );
    for x in group.generators.iter().map(images) {
        let part = |&point: &u32| places[x[point as usize] as usize] % parts as u32;
        ways.extend(
            order
                .chunks(parts)
                .map(|block| block.iter().map(part).collect()),
        );
    }
    ways.retain(|way| !way.is_sorted());
    group.of_permutations(ways)
}

/// Returns a cycle through all the points. If the group is affine, there is one among its generators
/// and their commutators with the first.
fn full_cycle(
    Generated {
        ambient,
        generators,
    }: &Generated,
) -> Option<Element> {
    let commutators = generators
        .iter()
        .map(|x| commutator(ambient, x, &generators[0]));
    let mut candidates = generators.iter().cloned().chain(commutators);
    candidates.find(|x| cycles(x).len() == 1)
}
