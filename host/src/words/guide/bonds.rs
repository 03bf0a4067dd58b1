//! The bonds of a puzzle: pairs of points that few generators part, as the stickers of two pieces that touch.
//!
//! Each turn of a twisty puzzle breaks the bonds along its cut. So the broken ones count the turns of a short
//! scramble, long after hardly a piece is left at home.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::distance::{Distance, Edge, Table};
use super::stride::{Pair, Stride, Token};
use crate::algebra::points::{images, inverse, orbit_numbers};
use crate::meter;
use crate::words::alphabet::Alphabet;

/// The most bonds for each point.
const BONDS_PER_POINT: usize = 128;

#[derive(Debug)]
pub(super) struct Bonds {
    /// The kind of each bond, from either end. Two are of one kind if a letter carries the one, whole, to the
    /// other. Kinds are told apart only among the bonds between the same two orbits.
    kinds: IndexMap<Pair, u8, FxBuildHasher>,
    /// For each letter, the bonds that it breaks and the pairs that it makes into bonds.
    effects: Vec<[Vec<Edge>; 2]>,
}

/// Returns, both ways round, each point with those that the fewest generators part it from, other than none.
fn nearest_pairs(alphabet: &Alphabet, degree: usize) -> Vec<Pair> {
    let generators = &alphabet.group.generators;
    let mut movers = vec![vec![0_u64; generators.len().div_ceil(64)]; degree];
    for (number, x) in generators.iter().enumerate() {
        (x.moved_points())
            .for_each(|(point, _)| movers[point as usize][number / 64] |= 1 << (number % 64));
    }
    let of_point = |(own, point): (&Vec<u64>, Token)| {
        meter::spend(8 * degree * own.len());
        let parting = |other: &Vec<u64>| {
            own.iter()
                .zip(other)
                .map(|(x, y)| (x ^ y).count_ones())
                .sum()
        };
        let partings: Vec<u32> = movers.iter().map(parting).collect();
        let least = partings.iter().copied().filter(|&count| count > 0).min();
        let nearest = partings
            .into_iter()
            .zip(0..)
            .filter(move |&(count, _)| Some(count) == least);
        nearest.flat_map(move |(_, other)| [(point, other), (other, point)])
    };
    movers.iter().zip(0..).flat_map(of_point).collect()
}

impl Bonds {
    pub(super) fn new(alphabet: &Alphabet, degree: usize) -> Option<Self> {
        let pairs = nearest_pairs(alphabet, degree).into_iter();
        let mut known = IndexMap::<_, _, FxBuildHasher>::from_iter(pairs.map(|pair| (pair, None)));
        (1..=BONDS_PER_POINT * degree)
            .contains(&known.len())
            .then_some(())?;
        let tables = Vec::from_iter(alphabet.letters.iter().map(|x| images(&x.value)));
        let image = |x: &[u32], (one, other): Pair| {
            (x[usize::from(one)] as Token, x[usize::from(other)] as Token)
        };
        let (orbits, mut counts) = (
            orbit_numbers(&alphabet.group.generators),
            FxHashMap::default(),
        );
        for index in 0..known.len() {
            let Some((&first, None)) = known.get_index(index) else {
                continue;
            };
            let count = counts
                .entry([first.0, first.1].map(|x| orbits[usize::from(x)]))
                .or_insert(0);
            *count = (*count + 1) % i32::BITS as u8;
            let mut pending = vec![first];
            while let Some(pair) = pending.pop() {
                if let Some(kind @ None) = known.get_mut(&pair) {
                    *kind = Some(*count);
                    meter::spend(32 * tables.len());
                    let all = tables.iter().map(|x| image(x, pair));
                    pending.extend(all.filter(|to| to.0 != pair.0 && to.1 != pair.1));
                }
            }
        }
        let kinds = IndexMap::from_iter(
            known
                .into_iter()
                .filter_map(|(pair, kind)| Some((pair, kind?))),
        );
        let mut bonds = Self {
            kinds,
            effects: Vec::new(),
        };
        let effect = |x: &&[u32]| {
            meter::spend(32 * bonds.kinds.len());
            let is_new = |&(pair, kind): &Edge| bonds.kinds.get(&pair) != Some(&kind);
            let (undo, edges) = (inverse(x), || bonds.edges());
            let broken = edges().filter(|&(pair, kind)| is_new(&(image(x, pair), kind)));
            let made = edges()
                .map(|(pair, kind)| (image(&undo, pair), kind))
                .filter(is_new);
            [broken.collect(), made.collect()]
        };
        bonds.effects = tables.iter().map(effect).collect();
        Some(bonds)
    }

    fn edges(&self) -> impl Iterator<Item = Edge> {
        self.kinds
            .iter()
            .filter(|((one, other), _)| one < other)
            .map(|(&pair, &kind)| (pair, kind))
    }

    /// Counts the bonds that hold two tokens which no bond of their kind holds in the `goal`, and the tokens that
    /// are some `steps` from home.
    pub(super) fn distance(&self, goal: &[Token], steps: &Table, letters: &[Stride]) -> Distance {
        let mut apart = vec![vec![!0; steps[0].len()]; steps[0].len()];
        for (&(one, other), kind) in &self.kinds {
            let [one, other] = [one, other].map(|point| usize::from(goal[usize::from(point)]));
            apart[one][other] &= !(1 << kind);
        }
        let distance = Distance::by_tokens(steps, i32::signum, letters);
        distance.with_edges(apart, self.edges().collect(), self.effects.iter().cloned())
    }
}
