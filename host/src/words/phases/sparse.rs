//! Permutations that move few points. Their conjugates by short words are the short moves of the
//! deep stabilisers, which products of earlier moves would reach only at great length.

use indexmap::IndexMap;
use num_integer::Integer;
use rustc_hash::FxBuildHasher;

use super::base::moved;
use crate::algebra::orbit::Orbit;
use crate::algebra::points::cycles;
use crate::algebra::power::power;
use crate::element::Element;
use crate::limits::Watch;
use crate::program::syllables::letters;
use crate::words::alphabet::{Alphabet, Move};

/// The most points that a sparse permutation moves.
const MOST_POINTS: usize = 16;

/// The most letters in a power that is worth a look.
const LONGEST_POWER: usize = 3000;

/// What a listed conjugate takes beside its pairs.
const MEMBER_BYTES: usize = 100;

/// The points that a permutation moves, ascending, each with its image.
type Pairs = Vec<(u32, u32)>;

fn pairs(x: &Move) -> Pairs {
    x.value.moved_points().collect()
}

/// Returns the cheapest power of one of the `short` moves for each number of points moved.
pub(super) fn powers(alphabet: &Alphabet, short: &[Move]) -> Vec<Move> {
    let mut best = IndexMap::<_, (usize, &Move, usize), FxBuildHasher>::default();
    for x in short {
        let lengths: Vec<_> = cycles(&x.value)
            .into_iter()
            .map(|(_, length)| length)
            .collect();
        // Each exponent kills all the cycles but those of some one length.
        let mut kinds = lengths.clone();
        kinds.sort_unstable();
        kinds.dedup();
        for &spared in &kinds {
            let mut others = kinds.iter().filter(|&&length| length != spared);
            let exponent = others.try_fold(1, |lcm, length| {
                Some(length.lcm(&lcm)).filter(|&lcm| lcm <= LONGEST_POWER)
            });
            let Some(exponent) = exponent.filter(|exponent| exponent % spared != 0) else {
                continue;
            };
            let support = spared * lengths.iter().filter(|&&length| length == spared).count();
            let own = (exponent * letters(&x.word) as usize, x, exponent);
            let entry = best.entry((support, spared)).or_insert(own);
            *entry = if own.0 < entry.0 { own } else { *entry };
        }
    }
    let raise = |(_, x, exponent): (usize, &Move, usize)| {
        let mut word = Vec::new();
        (0..exponent).for_each(|_| alphabet.append(&mut word, x.word.iter().copied()));
        alphabet.priced(
            word,
            power(&alphabet.group.ambient, &x.value, exponent as i128),
        )
    };
    best.into_values()
        .filter(|&(cost, ..)| cost <= LONGEST_POWER)
        .map(raise)
        .collect()
}

/// The nearest conjugates of one permutation.
struct Class<'a> {
    seed: Move,
    /// Its orbit under conjugation by the letters.
    members: Orbit<Pairs, &'a Move>,
}

impl<'a> Class<'a> {
    /// Lists as many as so many `steps` allow. A step conjugates one pair. They take about
    /// so many `bytes` at most.
    fn new(
        alphabet: &'a Alphabet,
        seed: Move,
        (steps, bytes): (usize, usize),
        watch: &Watch,
    ) -> Self {
        let conjugate = |pairs: &Pairs, letter: &&Move| {
            let x = letter.value.images().unwrap_or_default();
            let rename = |&(point, image): &(u32, u32)| (x[point as usize], x[image as usize]);
            let mut pairs: Pairs = pairs.iter().map(rename).collect();
            pairs.sort_unstable();
            pairs
        };
        let members = Orbit::new(&alphabet.letters, [pairs(&seed)]);
        let most = steps / moved(&seed).count() / alphabet.letters.len();
        let mut class = Self { seed, members };
        for _ in 0..most {
            if class.bytes() > bytes || class.members.step(conjugate, watch).is_none() {
                break;
            }
        }
        class
    }

    fn bytes(&self) -> usize {
        self.members.len() * (MEMBER_BYTES + size_of_val(&self.members.points[0][..]))
    }

    /// Returns the member with this `number` and these `pairs`, with its word.
    fn member(&self, alphabet: &Alphabet, number: usize, pairs: &Pairs) -> Option<Move> {
        let by = Vec::from_iter(
            self.members
                .path(number)
                .iter()
                .map(|letter| letter.word[0]),
        );
        let mut word = Vec::new();
        alphabet.append_inverse(&mut word, &by);
        alphabet.append(&mut word, self.seed.word.iter().copied().chain(by));
        let mut images: Vec<_> = (0..self.seed.value.images()?.len() as u32).collect();
        pairs
            .iter()
            .for_each(|&(point, image)| images[point as usize] = image);
        Some(alphabet.priced(word, Element::permutation(images).ok()?))
    }
}

/// The classes that have been listed so far.
pub(super) struct Classes<'a> {
    classes: Vec<Class<'a>>,
    /// For each point, the phase that fixes it, if one does.
    phases: Vec<usize>,
    /// The steps that are left for listing, and the most for one class.
    steps: usize,
    share: usize,
    /// The memory that is left, of which a class may take half.
    bytes: usize,
}

impl<'a> Classes<'a> {
    pub(super) fn new(phases: Vec<usize>, steps: usize, bytes: usize) -> Self {
        Self {
            classes: Vec::new(),
            phases,
            steps,
            share: steps / 8,
            bytes,
        }
    }

    fn phase_of(&self, points: impl Iterator<Item = usize>) -> Option<usize> {
        points.map(|point| self.phases[point]).min()
    }

    /// Lists the classes of the sparsest moves of this `phase` in `pool`, which is sorted by cost.
    /// Returns up to `count` of the cheapest members of each class that belong to the phase.
    pub(super) fn moves(
        &mut self,
        alphabet: &'a Alphabet,
        phase: usize,
        pool: &[Move],
        count: usize,
        watch: &Watch,
    ) -> Vec<Move> {
        let (mut fewest, mut front) = (MOST_POINTS + 1, Vec::new());
        for x in pool
            .iter()
            .filter(|x| self.phase_of(moved(x)) == Some(phase))
        {
            if moved(x).count() < fewest {
                fewest = moved(x).count();
                front.push(x);
            }
        }
        for &seed in front.iter().rev().take(3) {
            let own = pairs(seed);
            let is_known = |class: &Class<'_>| {
                class.members.points.contains(&own) && class.seed.cost <= seed.cost
            };
            if self.steps > 0 && !self.classes.iter().any(is_known) {
                let class = Class::new(alphabet, seed.clone(), (self.share, self.bytes / 2), watch);
                let spent =
                    (class.members.len() * own.len() * alphabet.letters.len()).min(self.share);
                self.steps = self.steps.saturating_sub(spent);
                self.bytes = self.bytes.saturating_sub(class.bytes());
                self.classes.push(class);
            }
        }
        let mut moves = Vec::new();
        for class in &self.classes {
            let belongs = |(_, pairs): &(usize, &Pairs)| {
                self.phase_of(pairs.iter().map(|&(point, _)| point as usize)) == Some(phase)
            };
            let members = class
                .members
                .points
                .iter()
                .enumerate()
                .filter(belongs)
                .take(count);
            moves.extend(
                members.filter_map(|(number, pairs)| class.member(alphabet, number, pairs)),
            );
        }
        moves
    }
}
