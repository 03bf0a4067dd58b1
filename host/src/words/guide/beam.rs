//! The beam search for one instance.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::distance::{Distance, Pair};
use crate::meter;
use crate::words::alphabet::Alphabet;
use crate::words::widening::prune;

/// So many times the width of the beam are looked at, since many are the same.
const SHORTLIST: usize = 8;

/// A search that stalls with less than one part in so many of the distance left goes on, for up to so
/// many legs.
const NEARLY: i64 = 6;
const LEGS: usize = 16;

pub(super) struct Beam<'a> {
    pub(super) alphabet: &'a Alphabet,
    /// The points that each letter moves, with their images.
    pub(super) letters: &'a [Vec<Pair>],
    /// The token on each point.
    pub(super) start: Vec<u8>,
    pub(super) has_arrived: &'a dyn Fn(&[u8]) -> bool,
    /// It rewards a token that gets home, whatever that does to another.
    pub(super) homing: Distance,
    /// A search ends after so many letters that have brought it no nearer.
    pub(super) patience: usize,
}

/// How far a search has got.
pub(super) struct Journey {
    /// The numbers of its letters, if it has arrived.
    pub(super) letters: Option<Vec<usize>>,
    /// What `homing` leaves of it, if it has come near.
    pub(super) left: Option<i64>,
    pub(super) steps: usize,
}

impl Beam<'_> {
    /// Follows a `distance`. Where that stalls, as on a ring of tokens that each want the next point,
    /// `homing` takes a turn.
    pub(super) fn journey(&self, distance: &Distance, (width, price): (usize, i64)) -> Journey {
        let (mut tokens, mut numbers) = (self.start.clone(), Vec::new());
        let mut journey = Journey {
            letters: None,
            left: None,
            steps: 0,
        };
        for (guide, price) in [(distance, price), (&self.homing, 0)]
            .into_iter()
            .cycle()
            .take(LEGS)
        {
            let (leg, steps) = self.search(guide, &tokens, (width, price));
            journey.steps += steps;
            for &number in &leg {
                self.play(number, &tokens.clone(), &mut tokens);
            }
            let is_stuck = leg.is_empty() && !numbers.is_empty();
            numbers.extend(leg);
            if (self.has_arrived)(&tokens) {
                journey.letters = Some(numbers);
                break;
            } else if is_stuck || NEARLY * distance.of(&tokens) > distance.of(&self.start) {
                break;
            }
            journey.left = Some(self.homing.of(&tokens));
        }
        journey
    }

    /// Changes a copy of the tokens `before` as the letter with this `number` does.
    #[inline]
    fn play(&self, number: usize, before: &[u8], copy: &mut [u8]) {
        for &(point, image) in &self.letters[number] {
            copy[usize::from(image)] = before[usize::from(point)];
        }
    }

    /// Returns the numbers of the letters that lead nearest to the goal, and the steps taken. A unit
    /// of cost counts as much as this `price` in distance.
    fn search(
        &self,
        distance: &Distance,
        start: &[u8],
        (width, price): (usize, i64),
    ) -> (Vec<usize>, usize) {
        let (degree, mut seen) = (
            start.len(),
            FxHashSet::from_iter([FxBuildHasher.hash_one(start)]),
        );
        // The entries' tokens side by side, and the distance and the score of each.
        let (mut tokens, mut beam) = (
            start.to_vec(),
            vec![(distance.of(start), distance.of(start))],
        );
        let (mut links, mut tries) = (Vec::<Vec<(u32, u16)>>::new(), Vec::new());
        // The least distance so far, with the number of letters and the place of its entry.
        let (mut nearest, mut steps) = ((beam[0].0, 0, 0), 0);
        let work = distance.work() + 4 * degree;
        while links.len() < nearest.1 + self.patience && nearest.0 > 0 && !beam.is_empty() {
            let mut bar = i64::MAX;
            for ((&(own, score), tokens), place) in
                beam.iter().zip(tokens.chunks(degree)).zip(0_u32..)
            {
                meter::spend(4 * work);
                for ((effect, letter), number) in distance
                    .effects
                    .iter()
                    .zip(&self.alphabet.letters)
                    .zip(0_u16..)
                {
                    let change = distance.change(effect, tokens);
                    let score = score + change + price * i64::from(letter.cost);
                    tries.extend((score < bar).then_some((score, place, number, own + change)));
                }
                bar = prune(&mut tries, SHORTLIST * width).map_or(bar, |(score, ..)| score);
            }
            tries.sort_unstable();
            steps += work * beam.len();
            let (mut next, mut own_links) = (Vec::new(), Vec::new());
            beam.clear();
            for (score, place, number, own) in tries.drain(..) {
                let (before, end) = (&tokens[place as usize * degree..][..degree], next.len());
                next.extend_from_slice(before);
                self.play(number.into(), before, &mut next[end..]);
                if !seen.insert(FxBuildHasher.hash_one(&next[end..])) {
                    next.truncate(end);
                    continue;
                }
                let own = if (self.has_arrived)(&next[end..]) {
                    0
                } else {
                    own
                };
                if own < nearest.0 {
                    nearest = (own, links.len() + 1, beam.len());
                }
                beam.push((own, score));
                own_links.push((place, number));
                if beam.len() == width {
                    break;
                }
            }
            links.push(own_links);
            tokens = next;
        }
        let (_, length, mut place) = nearest;
        let mut numbers = Vec::from_iter(links[..length].iter().rev().map(|links| {
            let (parent, letter) = links[place];
            place = parent as usize;
            usize::from(letter)
        }));
        numbers.reverse();
        (numbers, steps)
    }
}
