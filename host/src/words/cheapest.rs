//! The searches that prove a word cheapest, and how many steps each is worth.

use std::sync::Mutex;

use num_bigint::BigUint;

use super::alphabet::Alphabet;
use super::ball::{Ball, Reach, STATE_BYTES};
use super::probe::Probe;
use super::states;
use super::store::Store;
use super::wishes::Wishes;
use crate::algebra::puzzle::Puzzle;

use crate::element::Element;
use crate::error::Error;
use crate::limits::Watch;
use crate::program::syllables::Syllable;
use crate::stabilisers::BasicOrbit;

/// With the usual effort, a group of up to so many bits of order gets shortest words. So may a puzzle with
/// up to so many bits of states.
const SHORTEST_BITS: u64 = 37;
const STATE_BITS: u64 = 42;

/// With the usual effort: the steps of a search that is meant to succeed, those of a look for a word
/// of a few letters, and those for replacing subwords.
const SEARCH: usize = 1 << 22;
const LOOK: usize = 1 << 16;
const REPLACEMENTS: usize = 1 << 19;

/// With the usual effort, the steps from each end in the search through the states of a puzzle.
const STATE_SEARCH: usize = 1 << 21;

/// A search is hopeless if it is expected to reach less than one member in so many.
const HOPELESS: f64 = 64.0;

#[derive(Debug)]
pub(super) struct Cheapest {
    ball: Ball,
    wishes: Wishes,
    /// How far a search from an element goes.
    reach: Reach,
    /// Where that is hopeless for most elements, about the most letters that it finds.
    horizon: Option<u64>,
    /// How many times dearer a step is than on a short base.
    work: usize,
    /// Large searches take turns, so that the memory does not grow with the threads.
    turn: Mutex<()>,
}

impl Cheapest {
    /// Lists the ball, for a group of this `order`. Permutations may come with a stabiliser `chain`.
    pub(super) fn new(
        alphabet: &Alphabet,
        (order, chain): (&BigUint, Option<&[BasicOrbit]>),
        (wishes, store): (Wishes, &Store),
        watch: &Watch,
    ) -> Result<Self, Error> {
        let (ambient, bits) = (&alphabet.group.ambient, order.bits());
        let probe = Probe::of_members(alphabet, bits, chain);
        let (count, work) = (alphabet.letters.len(), probe.work(ambient));
        let effort = |steps: usize| steps.saturating_mul(wishes.effort) / work;
        // The ball gets a third of the memory, and so does a search or else the other tables.
        let room = (watch.limits.memory / 3 / (probe.start.len() + STATE_BYTES)).min(1 << 31);
        let root = u128::try_from(order).map_or(usize::MAX, |order| order.isqrt() as usize);
        // Growth slows down towards the diameter, so the ball is well above the square root.
        let mut wanted = root.saturating_mul(bits as usize).max(count + 1);
        // Letters that cost nothing make each layer far larger.
        if alphabet.letters.first().is_some_and(|x| x.cost == 0) {
            wanted = usize::try_from(order).unwrap_or(usize::MAX);
        }
        let is_meant = bits <= SHORTEST_BITS + 2 * u64::from(wishes.effort.ilog2());
        // The ball's states and steps, and the steps of a search from an element.
        let (states, steps, search) = if wishes.shortest {
            (wanted.min(room), usize::MAX, usize::MAX)
        } else if is_meant {
            (wanted.min(room), 4 * effort(SEARCH), effort(SEARCH))
        } else {
            // Two whole layers on each side find every word of four letters.
            let search = effort(LOOK).max((count * count + 2 * count).min(effort(SEARCH)));
            (room, search.max(effort(16 * LOOK)), search)
        };
        let (own, early) = (Reach { states, steps }, &watch.until(0.5));
        let make = || Ok(Ball::new(probe, alphabet, own, early));
        let ball = store.keep(("ball", own), early, make)?.indexed();
        let is_even = alphabet
            .letters
            .iter()
            .all(|x| u64::from(x.cost) == alphabet.dearest());
        let horizon = (is_meant && is_even && !wishes.shortest)
            .then(|| horizon(&ball.layer_sizes(), search / count.max(1), bits));
        Ok(Self {
            ball,
            wishes,
            reach: Reach {
                states: room,
                steps: search,
            },
            horizon: horizon.flatten(),
            work,
            turn: Mutex::new(()),
        })
    }

    /// Returns a cheapest word for `g`, if one is found. A word of so many `letters` may be known.
    pub(super) fn word(
        &self,
        alphabet: &Alphabet,
        (g, letters): (&Element, Option<u64>),
        watch: &Watch,
    ) -> Option<Vec<Syllable>> {
        let is_hopeful = self
            .horizon
            .is_none_or(|most| letters.is_some_and(|x| x <= most));
        let most = if is_hopeful { self.reach.steps } else { LOOK };
        let steps = most.min(self.reach.states / 16);
        let found = (self.ball).shortest(
            alphabet,
            g,
            Reach {
                steps,
                ..self.reach
            },
            watch,
        );
        if found.is_some() || steps == most || !is_hopeful {
            return found;
        }
        let _turn = self.turn.lock();
        self.ball.shortest(alphabet, g, self.reach, watch)
    }

    /// Tells whether [`word`](Self::word) searches further once it knows a word of so many `letters`.
    pub(super) fn is_encouraged_by(&self, letters: u64) -> bool {
        self.horizon.is_some_and(|most| letters <= most)
    }

    /// Returns a cheapest solution of a `puzzle` that has at least so many `bits` of states, if one is found.
    pub(super) fn solution(
        &self,
        alphabet: &Alphabet,
        (puzzle, bits): (&Puzzle, u64),
        watch: &Watch,
    ) -> Option<Vec<Syllable>> {
        let effort = self.wishes.effort;
        let steps = match bits <= STATE_BITS + 2 * u64::from(effort.ilog2()) {
            _ if self.wishes.shortest => usize::MAX,
            true => STATE_SEARCH.saturating_mul(effort),
            false => (2 * LOOK).saturating_mul(effort),
        };
        let _turn = self.turn.lock();
        states::cheapest(alphabet, puzzle, steps, watch)
    }

    /// Returns `word` with some of its subwords replaced by cheaper ones, not yet reduced.
    pub(super) fn shorten(&self, alphabet: &Alphabet, word: &[Syllable]) -> Option<Vec<Syllable>> {
        let steps = REPLACEMENTS.saturating_mul(self.wishes.effort) / self.work;
        self.ball.shorten(alphabet, word, steps)
    }
}

/// Returns how many letters a ball with these `layers` and a search of so many `states` reach together, if
/// that is hopeless in a group whose order has so many `bits`.
///
/// The layers of a Coxeter group grow ever more slowly. The rate of growth is taken to go on falling as it has.
fn horizon(layers: &[usize], states: usize, bits: u64) -> Option<u64> {
    // Involutions make the layers alternate, so rates are taken over two of them.
    let [earliest, _, earlier, _, last] = layers.last_chunk()?.map(|size| size as f64);
    let mut rate = (last / earlier).sqrt();
    let fall = (rate / (earlier / earliest).sqrt()).sqrt().min(1.0);
    let mut size = last;
    let further = std::iter::repeat_with(|| {
        rate *= fall;
        size *= rate;
        size
    });
    let sizes = layers
        .iter()
        .map(|&size| size as f64)
        .chain(further)
        .take(16 * layers.len());
    let totals = Vec::from_iter(sizes.scan(0.0, |total, size| {
        *total += size;
        Some(*total)
    }));
    let letters = layers.len() + totals.partition_point(|&total| total <= states as f64);
    (HOPELESS * totals.get(letters)? < (bits as f64).exp2()).then_some(letters as u64)
}
