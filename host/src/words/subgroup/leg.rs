//! One leg of the way: from any state to those in which each token is in its own class. Tables of
//! distances in pairs of coordinates bound a depth-first search from below.

use std::ops::ControlFlow;

use serde::{Deserialize, Serialize};

use super::coordinate::{Coordinate, Tokens, carried};
use crate::algebra::points::{images, orbit_numbers};
use crate::limits::Watch;
use crate::meter;
use crate::program::syllables::Syllable;
use crate::words::alphabet::Alphabet;
use crate::words::commuting::Commuting;

const MOST_COORDINATES: usize = 6;

/// The most entries in one table of distances, and in all of one leg.
const TABLE_ENTRIES: usize = 1 << 23;
const ENTRIES: usize = 3 << 23;

/// The distance of a pair that is not reached.
const FAR: u8 = u8::MAX;

pub(super) type Place = [u16; MOST_COORDINATES];

/// A power of a generator.
#[derive(Debug, Deserialize, Serialize)]
pub(super) struct Letter {
    pub(super) syllable: Syllable,
    cost: u8,
    images: Tokens,
    /// Whether it keeps the classes.
    is_idle: bool,
}

#[derive(Debug, Deserialize, Serialize)]
struct Table {
    coordinates: [usize; 2],
    /// The number of values of the second.
    stride: usize,
    #[serde(with = "serde_bytes")]
    distances: Vec<u8>,
}

#[derive(Debug, Deserialize, Serialize)]
pub(super) struct Leg {
    pub(super) letters: Vec<Letter>,
    /// The letters that may follow each, so that commuting ones come in one order; and last, all of them.
    successors: Vec<Vec<u8>>,
    coordinates: Vec<Coordinate>,
    tables: Vec<Table>,
}

impl Leg {
    /// Takes powers of generators, each with its cost, and a class for each point.
    pub(super) fn new(
        alphabet: &Alphabet,
        powers: &[(Syllable, u8)],
        classes: &[u32],
        watch: &Watch,
    ) -> Option<Self> {
        let values = Vec::from_iter(powers.iter().map(|&(power, _)| alphabet.value(power)));
        let tables = values
            .iter()
            .map(|x| images(x).iter().map(|&image| image as u8).collect());
        let tables: Vec<Tokens> = tables.collect();
        let coordinates = Coordinate::all(&tables, [&orbit_numbers(&values), classes], watch)?;
        (1..=MOST_COORDINATES)
            .contains(&coordinates.len())
            .then_some(())?;
        let letter = |((&(syllable, cost), images), value)| Letter {
            syllable,
            cost,
            images,
            is_idle: super::choice::keeps(value, classes),
        };
        let commuting = Commuting::new(alphabet);
        let after = |last: Option<u16>| {
            let may_follow = |own: u16| last.is_none_or(|x| x < own || !commuting.holds(x, own));
            let numbered = powers.iter().zip(0..);
            numbered
                .filter_map(|(((own, _), _), number)| may_follow(*own).then_some(number))
                .collect()
        };
        let lasts = powers.iter().map(|((generator, _), _)| Some(*generator));
        let mut leg = Self {
            letters: powers.iter().zip(tables).zip(&values).map(letter).collect(),
            successors: lasts.chain([None]).map(after).collect(),
            coordinates,
            tables: Vec::new(),
        };
        leg.tabulate(watch.limits.memory / 16);
        Some(leg)
    }

    /// Makes the largest tables that fit in so many `bytes`, and one for each coordinate that is in none.
    fn tabulate(&mut self, bytes: usize) {
        let count = self.coordinates.len();
        let pairs = (0..count).flat_map(|i| (i + 1..count).map(move |j| [i, j]));
        let size = |pair: &[usize; 2]| {
            pair.map(|x| self.coordinates[x].len())
                .iter()
                .product::<usize>()
        };
        let (mut pairs, mut room) = (Vec::from_iter(pairs), ENTRIES.min(bytes));
        pairs.sort_by_key(|pair| std::cmp::Reverse(size(pair)));
        pairs.retain(|pair| {
            let fits = size(pair) <= TABLE_ENTRIES.min(room);
            room -= if fits { size(pair) } else { 0 };
            fits
        });
        let alone = Vec::from_iter((0..count).filter(|x| !pairs.as_flattened().contains(x)));
        pairs.extend(alone.into_iter().map(|x| [x, x]));
        self.tables = pairs.into_iter().map(|pair| self.table(pair)).collect();
    }

    /// Finds the distances in a pair of coordinates, or in one that is named twice.
    fn table(&self, pair @ [i, j]: [usize; 2]) -> Table {
        let count = self.letters.len();
        let preimages = |own: &Coordinate| {
            let mut preimages = vec![0; own.images.len()];
            for (index, &image) in own.images.iter().enumerate() {
                preimages[usize::from(image) * count + index % count] = index / count;
            }
            preimages
        };
        let [one, other] = pair.map(|x| preimages(&self.coordinates[x]));
        // With a stride of 0, the first of two equal coordinates does not count.
        let (rows, columns) = (
            if i == j { 1 } else { one.len() / count },
            other.len() / count,
        );
        let stride = if i == j { 0 } else { columns };
        let (mut distances, mut farthest) = (vec![FAR; rows * columns], 0);
        distances[0] = 0;
        for distance in 0..FAR {
            if distance > farthest {
                break;
            }
            for row in 0..rows {
                let own = memchr::memchr_iter(distance, &distances[row * columns..][..columns]);
                let own = Vec::from_iter(own);
                meter::spend(columns / 8 + 4 * count * own.len());
                for (number, letter) in self.letters.iter().enumerate() {
                    let further = distance.saturating_add(letter.cost);
                    let target = &mut distances[one[row * count + number] * stride..][..columns];
                    for column in &own {
                        let entry = &mut target[other[column * count + number]];
                        *entry = further.min(*entry);
                    }
                    farthest = farthest.max(if own.is_empty() { 0 } else { further });
                }
            }
        }
        Table {
            coordinates: pair,
            stride,
            distances,
        }
    }

    /// Returns the coordinates of some `tokens`, unless the letters do not reach them.
    #[inline]
    pub(super) fn place(&self, tokens: &[u8]) -> Option<Place> {
        let mut place = Place::default();
        for (value, coordinate) in place.iter_mut().zip(&self.coordinates) {
            *value = coordinate.of(tokens)?;
        }
        Some(place)
    }

    #[inline]
    fn bounds(&self, place: &Place) -> impl Iterator<Item = u8> {
        self.tables.iter().map(|table| {
            let [row, column] = table.coordinates.map(|x| usize::from(place[x]));
            table.distances[row * table.stride + column]
        })
    }

    /// Returns a lower bound on the cost from a `place` to the goal.
    #[inline]
    pub(super) fn bound(&self, place: &Place) -> u8 {
        self.bounds(place).max().unwrap_or(0)
    }

    /// Returns the `tokens` after the letters of a `path`.
    pub(super) fn play(&self, tokens: &[u8], path: &[u8]) -> Tokens {
        let letters = path
            .iter()
            .map(|&number| &self.letters[usize::from(number)]);
        letters.fold(tokens.to_vec(), |tokens, letter| {
            carried(&tokens, &letter.images)
        })
    }

    /// Calls `visit` with each way from a `place` to the goal that has just this `cost`, after the `path`
    /// so far. It breaks off when `visit` does, or when the `steps` are used up.
    pub(super) fn walk(
        &self,
        (place, cost): (&Place, u8),
        (path, steps): (&mut Vec<u8>, &mut usize),
        visit: &mut impl FnMut(&[u8], &mut usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        if cost == 0 {
            return visit(path, steps);
        }
        let count = self.letters.len();
        let successors = &self.successors[path.last().map_or(count, |&last| last.into())];
        meter::spend(16 * successors.len());
        *steps = steps.saturating_sub(successors.len());
        if *steps == 0 {
            return ControlFlow::Break(());
        }
        for &number in successors {
            let letter = &self.letters[usize::from(number)];
            // A way that ends with an idle letter had arrived before it.
            let Some(left) = cost
                .checked_sub(letter.cost)
                .filter(|&x| x > 0 || !letter.is_idle)
            else {
                continue;
            };
            let mut next = *place;
            for (value, coordinate) in next.iter_mut().zip(&self.coordinates) {
                *value = coordinate.images[usize::from(*value) * count + usize::from(number)];
            }
            if self.bounds(&next).all(|bound| bound <= left) {
                path.push(number);
                let flow = self.walk((&next, left), (path, steps), visit);
                path.pop();
                flow?;
            }
        }
        ControlFlow::Continue(())
    }
}
