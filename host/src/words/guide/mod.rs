//! Words for permutations by a beam search, letter by letter, that a rough distance guides.
//!
//! Each point holds a token: its label in a puzzle, or else the point's image, which is its home. Every
//! distance is tried in narrow beams, and the best of them in wide ones.

mod beam;
mod bonds;
mod distance;
mod stride;

use beam::{Beam, Journey};
use bonds::Bonds;
use distance::{Distance, Table, steps_between};
use stride::{Stride, Token};

use super::alphabet::Alphabet;
use super::widening::widths;
use crate::algebra::pieces::numbered;
use crate::algebra::points::{images, orbit_numbers};
use crate::algebra::puzzle::{Puzzle, fits};
use crate::algebra::random::{Dice, below};
use crate::element::Element;
use crate::limits::Watch;
use crate::meter;
use crate::program::syllables::Syllable;
use rand_core::SeedableRng;

/// The most points, and about the bytes that the distances take for each pair of them.
const MOST_POINTS: usize = 2400;
const PAIR_BYTES: usize = 32;

/// On more points, the distances from home lead to no element unless some letter moves only a few.
const COARSE_POINTS: usize = 256;

/// With the usual effort: the steps that the widest beam may take when each distance is tried, and
/// then with the best one. The labels of a puzzle leave more to hope for.
const TRIAL_STEPS: [usize; 2] = [400_000, 20_000_000];
const STEPS: [usize; 2] = [120_000_000, 400_000_000];

/// The steps with bonds, and the patience. They get the more steps if a state has no more than this percentage
/// of the distance that it has after so many random letters.
const BOND_STEPS: [usize; 2] = [40_000_000, 600_000_000];
const BOND_PATIENCE: usize = 6;
const SCRAMBLED: i64 = 95;
const MIXING_LETTERS: usize = 2000;

/// Wide beams are run only if the narrow ones cost no more than so many times a word that is known.
const PROMISING: u64 = 2;

/// The least patience of a search. It is at least its longest stride.
const PATIENCE: usize = 24;

/// What a token adds for its steps from home. A power above 1 gives the furthest the right of way. With
/// labels, it may count more that a token is not home at all, and with runs nothing else does.
const POWERS: [fn(i32) -> i32; 3] = [|d| d * d, |d| d * (256 * d).isqrt(), |d| d * (d + 12)];
const LABEL_POWERS: [fn(i32) -> i32; 3] = [|d| d.signum(), |d| 256 * d / (d + 1), |d| d * (d + 12)];

#[derive(Debug)]
pub(super) struct Guides {
    letters: Vec<Stride>,
    runs: Option<Vec<Stride>>,
    /// The fewest letters from each point to each other.
    steps: Table,
    by_neighbours: Option<Distance>,
    bonds: Option<Bonds>,
}

impl Guides {
    /// Returns `None` unless the letters are permutations of few points.
    pub(super) fn new(alphabet: &Alphabet, watch: &Watch) -> Option<Self> {
        let degree = alphabet.letters.first()?.value.degree()?;
        let is_small =
            degree <= MOST_POINTS && 4 * PAIR_BYTES * degree * degree <= watch.limits.memory;
        (is_small && alphabet.letters.len() < u16::MAX.into()).then_some(())?;
        let letters = Stride::letters(alphabet);
        Some(Self {
            bonds: (!beam::is_fine(&letters))
                .then(|| Bonds::new(alphabet, degree))
                .flatten(),
            runs: Stride::runs(alphabet, degree),
            steps: steps_between(&letters, degree),
            by_neighbours: Distance::by_neighbours(alphabet, &letters, degree),
            letters,
        })
    }

    /// Tells whether some letter moves only a few points.
    pub(super) fn is_fine(&self) -> bool {
        beam::is_fine(&self.letters)
    }

    /// Returns the cheapest word for `g` that the searches find, or else one that comes near. A word
    /// of some cost may be `known`.
    pub(super) fn word(
        &self,
        alphabet: &Alphabet,
        g: &Element,
        known: Option<u64>,
        (effort, watch): (usize, &Watch),
    ) -> Option<Vec<Syllable>> {
        (self.is_fine() || self.steps.len() <= COARSE_POINTS).then_some(())?;
        let beam = Beam {
            strides: &self.letters,
            start: images(g).iter().map(|&home| home as Token).collect(),
            has_arrived: &|tokens| tokens.is_sorted(),
            homing: homing(&self.steps, &self.letters),
            patience: PATIENCE,
            is_worth_widening: self.is_fine(),
        };
        let distances = POWERS.map(|power| Distance::by_tokens(&self.steps, power, &self.letters));
        let steps = [TRIAL_STEPS[0], STEPS[0].saturating_mul(effort)];
        best(
            (alphabet, &beam),
            distances.iter().chain(&self.by_neighbours),
            (steps, known),
            watch,
        )
    }

    /// The same for any solution of a `puzzle`.
    pub(super) fn solution(
        &self,
        alphabet: &Alphabet,
        puzzle: &Puzzle,
        known: Option<u64>,
        (effort, watch): (usize, &Watch),
    ) -> Option<Vec<Syllable>> {
        let Labelled {
            start,
            labels,
            steps,
        } = self.labelled(alphabet, puzzle);
        let strides = self.runs.as_ref().unwrap_or(&self.letters);
        let beam = Beam {
            strides,
            has_arrived: &|tokens| puzzle.is_met(tokens.iter().map(|&x| labels[usize::from(x)])),
            homing: homing(&steps, strides),
            patience: (strides.iter().map(|x| x.length)).fold(PATIENCE, usize::max),
            is_worth_widening: self.runs.is_some() || self.is_fine(),
            start,
        };
        let powers = if self.runs.is_some() {
            &LABEL_POWERS[..1]
        } else {
            &LABEL_POWERS
        };
        let distances = Vec::from_iter(
            powers
                .iter()
                .map(|&x| Distance::by_tokens(&steps, x, strides)),
        );
        let steps = [TRIAL_STEPS[1], STEPS[1].saturating_mul(effort)];
        best((alphabet, &beam), &distances, (steps, known), watch)
    }

    /// The same by mending the bonds, which undoes a short scramble. The solution `g` tells what the goal leaves open.
    pub(super) fn unscrambling(
        &self,
        alphabet: &Alphabet,
        (puzzle, g): (&Puzzle, &Element),
        (effort, watch): (usize, &Watch),
    ) -> Option<Vec<Syllable>> {
        let bonds = self.bonds.as_ref()?;
        let Labelled {
            start,
            labels,
            steps,
        } = self.labelled(alphabet, puzzle);
        let mut goal = start.clone();
        (images(g).iter().zip(&start)).for_each(|(&point, &token)| goal[point as usize] = token);
        let beam = Beam {
            strides: &self.letters,
            has_arrived: &|tokens| puzzle.is_met(tokens.iter().map(|&x| labels[usize::from(x)])),
            homing: homing(&steps, &self.letters),
            patience: BOND_PATIENCE,
            is_worth_widening: false,
            start,
        };
        let distance = bonds.distance(&goal, &steps, &self.letters);
        let (mut mixed, dice) = (beam.start.clone(), &mut Dice::seed_from_u64(0));
        for _ in 0..MIXING_LETTERS {
            self.letters[below(dice, self.letters.len())].play(&mixed.clone(), &mut mixed);
        }
        let is_hopeful = 100 * distance.of(&beam.start) <= SCRAMBLED * distance.of(&mixed);
        let steps = [
            BOND_STEPS[usize::from(is_hopeful)].saturating_mul(effort),
            0,
        ];
        best((alphabet, &beam), [&distance], (steps, None), watch)
    }

    fn labelled(&self, alphabet: &Alphabet, puzzle: &Puzzle) -> Labelled {
        let orbits = orbit_numbers(&alphabet.group.generators);
        let numbers = numbered(puzzle.state.iter().zip(&orbits));
        let (mut labels, mut homes) = (Vec::new(), Vec::new());
        for ((&number, &label), orbit) in numbers.iter().zip(&puzzle.state).zip(&orbits) {
            if number as usize == labels.len() {
                let is_home =
                    |&place: &usize| orbits[place] == *orbit && fits(label, puzzle.goal[place]);
                homes.push(Vec::from_iter((0..numbers.len()).filter(is_home)));
                labels.push(label);
            }
        }
        let nearest = |steps: &Vec<i32>| {
            let of_token = |homes: &Vec<usize>| {
                meter::spend(4 * homes.len());
                homes.iter().map(|&home| steps[home]).min().unwrap_or(0)
            };
            homes.iter().map(of_token).collect()
        };
        Labelled {
            start: numbers.into_iter().map(|x| x as Token).collect(),
            steps: self.steps.iter().map(nearest).collect(),
            labels,
        }
    }
}

/// A puzzle, with a token for each label in each orbit.
struct Labelled {
    start: Vec<Token>,
    labels: Vec<u32>,
    /// The fewest letters from each point to one that wants each token.
    steps: Table,
}

fn homing(steps: &Table, strides: &[Stride]) -> Distance {
    Distance::by_tokens(steps, |steps| steps + steps.signum(), strides)
}

/// Returns the cheapest word that arrives, or else the one that comes nearest, if any comes near.
fn best<'a>(
    (alphabet, beam): (&Alphabet, &Beam<'_>),
    distances: impl IntoIterator<Item = &'a Distance>,
    ([trial_steps, steps], known): ([usize; 2], Option<u64>),
    watch: &Watch,
) -> Option<Vec<Syllable>> {
    // A beam keeps a link and a hash for each of its entries, over all the letters of the word.
    let room = watch.limits.memory / 4 / (8 * beam.start.len().pow(2) + 256 * beam.strides.len());
    // Returns the distance's best word, after what it leaves of the way and its cost.
    let follow = |distance: &Distance, steps: usize| {
        let (mut price, mut found) = (0, Vec::new());
        widths((steps, room), watch, |width| {
            let Journey { word, left, steps } = beam.journey(distance, (width, price));
            let cost = alphabet.cost(&word);
            if left == Some(0) {
                price = distance.of(&beam.start) / (cost as i64).max(1);
            }
            // Three widths in a row that agree have most likely found the best word.
            found.extend(left.map(|left| (left, cost, word)));
            let is_same = |last: &[(_, _, _); 3]| last.iter().all(|x| (x.0, x.1) == (0, cost));
            (beam.is_worth_widening || !found.last_chunk().is_some_and(is_same)).then_some(steps)
        });
        found.into_iter().min()
    };
    let tried = (distances.into_iter()).filter_map(|x| Some((follow(x, trial_steps)?, x)));
    let (first, leader) = tried.min_by_key(|&((left, cost, _), _)| (left, cost))?;

    let may_arrive = steps > trial_steps && (first.0 == 0 || beam.is_worth_widening);
    let is_promising = may_arrive && known.is_none_or(|known| first.1 <= PROMISING * known);
    let wide = is_promising.then(|| follow(leader, steps)).flatten();
    let (.., word) = wide.into_iter().fold(first, Ord::min);
    Some(word)
}
