//! Words for permutations by a beam search, letter by letter, that a rough distance guides.
//!
//! Each point holds a token: its label in a puzzle, or else the point's image, which is its home. Every
//! distance is tried in narrow beams, and the best of them in wide ones.

mod beam;
mod distance;

use beam::Beam;
use distance::{Distance, MOST_POINTS, Pair, steps_between};

use super::alphabet::Alphabet;
use super::widening::widths;
use crate::algebra::points::images;
use crate::algebra::puzzle::{Puzzle, fits};
use crate::element::Element;
use crate::limits::Watch;
use crate::program::syllables::Syllable;

/// With the usual effort: the steps that the widest beam may take when each distance is tried, and
/// then with the best one. The labels of a puzzle leave more to hope for.
const TRIAL_STEPS: [usize; 2] = [400_000, 20_000_000];
const STEPS: [usize; 2] = [120_000_000, 400_000_000];

/// The least patience of a search. With labels it is the degree, since tokens may have to go all round.
const PATIENCE: usize = 24;

/// What a token adds for its steps from home. A power above 1 gives the furthest the right of way. With
/// labels, it may count more that a token is not home at all.
const POWERS: [fn(i32) -> i32; 3] = [|d| d * d, |d| d * (256 * d).isqrt(), |d| d * (d + 12)];
const LABEL_POWERS: [fn(i32) -> i32; 3] = [
    |d| d * (d + 12),
    |d| (256 * d).isqrt(),
    |d| 64 * d.signum() + d,
];

#[derive(Debug)]
pub(super) struct Guides {
    /// The points that each letter moves, with their images.
    letters: Vec<Vec<Pair>>,
    /// The fewest letters from each point to each other.
    steps: Vec<[i32; MOST_POINTS]>,
    by_neighbours: Option<Distance>,
    effort: usize,
}

impl Guides {
    /// Returns `None` unless the letters are permutations of few points.
    pub(super) fn new(alphabet: &Alphabet, effort: usize) -> Option<Self> {
        let degree = alphabet
            .letters
            .first()?
            .value
            .degree()
            .filter(|&n| n <= MOST_POINTS)?;
        let moved = |x: &Element| {
            x.moved_points()
                .map(|(point, image)| (point as u8, image as u8))
                .collect()
        };
        let letters: Vec<Vec<Pair>> = alphabet.letters.iter().map(|x| moved(&x.value)).collect();
        Some(Self {
            steps: steps_between(&letters, degree),
            by_neighbours: Distance::by_neighbours(alphabet, &letters, degree),
            letters,
            effort,
        })
    }

    /// Returns the cheapest word for `g` that the searches find, if one arrives.
    pub(super) fn word(
        &self,
        alphabet: &Alphabet,
        g: &Element,
        watch: &Watch,
    ) -> Option<Vec<Syllable>> {
        let beam = Beam {
            alphabet,
            letters: &self.letters,
            start: images(g).iter().map(|&home| home as u8).collect(),
            has_arrived: &|tokens| tokens.is_sorted(),
            homing: self.homing(&self.steps),
            patience: PATIENCE,
        };
        let distances = POWERS.map(|power| Distance::by_tokens(&self.steps, power, &self.letters));
        self.best(
            &beam,
            distances.iter().chain(&self.by_neighbours),
            [TRIAL_STEPS[0], STEPS[0]],
            watch,
        )
    }

    /// The same for any solution of a `puzzle`.
    pub(super) fn solution(
        &self,
        alphabet: &Alphabet,
        puzzle: &Puzzle,
        watch: &Watch,
    ) -> Option<Vec<Syllable>> {
        let start = puzzle.state.iter().map(|&label| u8::try_from(label).ok());
        let nearest = |(steps, point): (&[i32; MOST_POINTS], usize)| {
            std::array::from_fn(|label| {
                let places = steps.iter().zip(&puzzle.goal).zip(0..);
                let homes = places.filter(|&((&steps, &wanted), other)| {
                    fits(label as u32, wanted) && (steps > 0 || other == point)
                });
                homes.map(|((&steps, _), _)| steps).min().unwrap_or(0)
            })
        };
        let steps = Vec::from_iter(self.steps.iter().zip(0..).map(nearest));
        let beam = Beam {
            alphabet,
            letters: &self.letters,
            start: start.collect::<Option<_>>()?,
            has_arrived: &|tokens| puzzle.is_met(tokens.iter().map(|&label| label.into())),
            homing: self.homing(&steps),
            patience: PATIENCE.max(steps.len()),
        };
        let distances = LABEL_POWERS.map(|power| Distance::by_tokens(&steps, power, &self.letters));
        self.best(&beam, &distances, [TRIAL_STEPS[1], STEPS[1]], watch)
    }

    fn homing(&self, steps: &[[i32; MOST_POINTS]]) -> Distance {
        Distance::by_tokens(steps, |steps| steps + steps.signum(), &self.letters)
    }

    fn best<'a>(
        &self,
        beam: &Beam<'_>,
        distances: impl IntoIterator<Item = &'a Distance>,
        [trial_steps, steps]: [usize; 2],
        watch: &Watch,
    ) -> Option<Vec<Syllable>> {
        // A beam keeps a link and a hash for each of its entries, over all the letters of the word.
        let room =
            watch.limits.memory / 8 / (8 * beam.start.len().pow(2) + 64 * self.letters.len());
        let mut best = None::<(u64, Vec<Syllable>)>;
        // Returns how well the distance has done: by a word's cost, or else by how near it came.
        let mut follow = |distance: &Distance, steps: usize| {
            let (mut price, mut rank) = (0, (u64::MAX, i64::MAX));
            widths((steps, room), watch, |width| {
                let journey = beam.journey(distance, (width, price));
                rank.1 = rank.1.min(journey.left.unwrap_or(i64::MAX));
                if let Some(numbers) = journey.letters {
                    let word = beam.alphabet.spell(numbers.into_iter());
                    let cost = beam.alphabet.cost(&word);
                    (price, rank.0) = (
                        distance.of(&beam.start) / (cost as i64).max(1),
                        rank.0.min(cost),
                    );
                    best = best
                        .take()
                        .into_iter()
                        .chain([(cost, word)])
                        .min_by_key(|&(cost, _)| cost);
                }
                Some(journey.steps)
            });
            rank
        };
        let ranked = distances
            .into_iter()
            .map(|distance| (follow(distance, trial_steps), distance));
        let (rank, leader) = ranked.min_by_key(|&(rank, _)| rank)?;
        if rank < (u64::MAX, i64::MAX) {
            follow(leader, steps.saturating_mul(self.effort));
        }
        best.map(|(_, word)| word)
    }
}
