//! The subgroups that some powers of the generators generate, as half turns do in Rubik's cube.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use num_bigint::BigUint;
use rustc_hash::FxHashSet;

use crate::algebra::generators::Generated;
use crate::algebra::points::{images, orbit_numbers};
use crate::element::Element;
use crate::limits::Watch;
use crate::stabilisers::Stabilisers;
use crate::words::alphabet::Alphabet;

/// The most bits of a subgroup's order and of its index, and the most beyond half of the group's.
pub(super) const MOST_BITS: u64 = 38;
const IMBALANCE: u64 = 4;

/// The most subgroups whose orders are found.
const LOOKS: usize = 600;

/// Tells whether `x` keeps each of the `orbits`.
pub(super) fn keeps(x: &Element, orbits: &[u32]) -> bool {
    (images(x).iter().zip(orbits)).all(|(&image, &orbit)| orbits[image as usize] == orbit)
}

/// Returns the subgroups whose order and index are near the square root of the group's `order`, those with
/// the most powers first. Each holds all those that keep its orbits.
pub(super) fn subgroups(
    alphabet: &Alphabet,
    order: &BigUint,
    seed: u64,
    watch: &Watch,
) -> Vec<Generated> {
    let powers = Vec::from_iter(
        alphabet
            .small_powers()
            .into_iter()
            .map(|x| alphabet.value(x)),
    );
    let (mut seen, mut kinds, mut found) = (FxHashSet::default(), FxHashSet::default(), Vec::new());
    let most = MOST_BITS.min(order.bits() / 2 + IMBALANCE);
    // The subgroup with the most powers grows first.
    let mut growing = BinaryHeap::from([(0, Vec::<usize>::new())]);
    while let Some((_, own)) = growing.pop().filter(|_| seen.len() < LOOKS) {
        for more in (0..powers.len()).filter(|more| !own.contains(more)) {
            let orbits = orbit_numbers(own.iter().chain([&more]).map(|&x| &powers[x]));
            let closed = Vec::from_iter((0..powers.len()).filter(|&x| keeps(&powers[x], &orbits)));
            if !seen.insert(closed.clone()) {
                continue;
            }
            let generators = closed.iter().map(|&x| powers[x].clone());
            let subgroup = alphabet.group.with_generators(generators.collect());
            let Ok(own) = Stabilisers::of(&subgroup, watch, &[], seed).map(|x| x.order_from(0))
            else {
                return Vec::new();
            };
            if own.bits() <= most {
                // Subgroups that agree in this much are taken to be images of each other under a symmetry.
                let is_wanted = (order / &own).bits() <= most && kinds.insert((own, closed.len()));
                found.extend(is_wanted.then_some(subgroup));
                growing.push((closed.len(), closed));
            }
        }
    }
    found.sort_by_key(|subgroup| Reverse(subgroup.generators.len()));
    found
}
