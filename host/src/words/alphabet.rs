//! The generators as letters, and the arithmetic of reduced words in them.

use groupsift_core::Group;
use rustc_hash::FxHashSet;

use super::costs::Costs;
use crate::algebra::generators::Generated;
use crate::algebra::order::element_order;
use crate::algebra::power::power;
use crate::element::Element;
use crate::error::Error;
use crate::limits::Watch;
use crate::meter;
use crate::program::syllables::Syllable;
use crate::stabilisers::{BasicOrbit, Point, Stabilisers};

/// With `any_power`, the most letters that all the generators' powers may make.
const MOST_POWERS: usize = 4096;

/// A word with its value.
#[derive(Clone, Debug)]
pub(super) struct Move {
    pub(super) word: Vec<Syllable>,
    pub(super) cost: u32,
    pub(super) value: Element,
}

impl Move {
    pub(super) fn bytes(&self) -> usize {
        self.value.bytes() + size_of::<Syllable>() * self.word.capacity() + size_of::<Self>()
    }
}

#[derive(Debug)]
pub(super) struct Alphabet {
    pub(super) group: Generated,
    /// The words of one letter, with different values other than 1, the cheapest first. Where any
    /// power costs the same, each is a letter.
    pub(super) letters: Vec<Move>,
    /// Whether no such power has been left out.
    pub(super) is_complete: bool,
    pub(super) costs: Costs,
    /// The inverse of each letter's value.
    pub(super) undoers: Vec<Element>,
    /// `None` for a generator whose order is beyond any exponent.
    orders: Vec<Option<i32>>,
    inverses: bool,
}

impl Alphabet {
    /// Words have negative exponents only if `inverses` are allowed.
    pub(super) fn new(
        group @ Generated {
            ambient,
            generators,
        }: &Generated,
        (inverses, costs): (bool, &Costs),
        watch: &Watch,
    ) -> Self {
        let order = |x| i32::try_from(element_order(ambient, x, watch)?).ok();
        let mut alphabet = Self {
            group: group.clone(),
            letters: Vec::new(),
            is_complete: true,
            costs: costs.clone(),
            undoers: Vec::new(),
            orders: generators.iter().map(order).collect(),
            inverses,
        };
        // A generator that is the inverse of another is written under its own name.
        let numbers = || 0..generators.len() as u16;
        let signs = [1, -1].into_iter().take(1 + usize::from(inverses));
        let mut syllables =
            Vec::from_iter(signs.flat_map(|sign| numbers().map(move |x| (x, sign))));
        let most = (MOST_POWERS.min(watch.limits.memory / 16 / ambient.identity().bytes()))
            / generators.len();
        for generator in numbers().filter(|_| costs.any_power) {
            let order =
                alphabet.orders[usize::from(generator)].filter(|&n| n as usize <= most.max(3));
            alphabet.is_complete &= order.is_some();
            let exponents = (2..order.unwrap_or(0)).map(|k| alphabet.reduce(generator, k.into()));
            syllables.extend(exponents.map(|exponent| (generator, exponent)));
        }
        syllables.sort_by_key(|&syllable| costs.of_syllable(syllable));
        let mut seen = FxHashSet::from_iter([ambient.identity()]);
        for (generator, exponent) in syllables {
            let x = generators[usize::from(generator)].dense();
            let value = power(ambient, &x, exponent.into());
            if seen.insert(value.clone()) {
                alphabet.undoers.push(ambient.invert(&value));
                (alphabet.letters).push(alphabet.priced(vec![(generator, exponent)], value));
            }
        }
        alphabet
    }

    pub(super) fn cost(&self, word: &[Syllable]) -> u64 {
        self.costs.of(word)
    }

    /// Returns the move with this `word` and `value`.
    pub(super) fn priced(&self, word: Vec<Syllable>, value: Element) -> Move {
        let cost = self.cost(&word).try_into().unwrap_or(u32::MAX);
        // Words can be far larger than elements.
        meter::spend(size_of_val(&word[..]));
        Move { word, cost, value }
    }

    /// Returns the orbits of a stabiliser chain whose base begins with these points. The words need
    /// nothing else of it.
    pub(super) fn chain(
        &self,
        base: &[Point],
        seed: u64,
        watch: &Watch,
    ) -> Result<Vec<BasicOrbit>, Error> {
        let chain = Stabilisers::of(&self.group, watch, base, seed)?;
        Ok(chain.levels.into_iter().map(|level| level.orbit).collect())
    }

    /// Tells whether every word has an inverse.
    pub(super) fn can_invert(&self) -> bool {
        self.inverses || self.orders.iter().all(Option::is_some)
    }

    /// Tells whether `word` keeps to the signs that are allowed.
    pub(super) fn allows(&self, word: &[Syllable]) -> bool {
        self.inverses || word.iter().all(|&(_, exponent)| exponent > 0)
    }

    /// Multiplies the reduced `word` by `more`, and reduces exponents by the generators' orders.
    pub(super) fn append(
        &self,
        word: &mut Vec<Syllable>,
        more: impl IntoIterator<Item = Syllable>,
    ) {
        for (generator, exponent) in more {
            let earlier = word
                .pop_if(|last| last.0 == generator)
                .map_or(0, |last| last.1);
            let exponent = self.reduce(generator, i64::from(earlier) + i64::from(exponent));
            word.extend((exponent != 0).then_some((generator, exponent)));
        }
    }

    fn reduce(&self, generator: u16, exponent: i64) -> i32 {
        let Some(order) = self.orders[usize::from(generator)].map(i64::from) else {
            return exponent.clamp(-i64::from(i32::MAX), i32::MAX.into()) as i32;
        };
        match exponent.rem_euclid(order) {
            rest if self.inverses && 2 * rest > order => (rest - order) as i32,
            rest => rest as i32,
        }
    }

    /// Multiplies the reduced `word` by the inverse of `other`.
    pub(super) fn append_inverse(&self, word: &mut Vec<Syllable>, other: &[Syllable]) {
        let undo = |&(generator, exponent): &Syllable| (generator, -exponent);
        self.append(word, other.iter().rev().map(undo));
    }

    /// Returns the cost that cancels where `y` follows `x`.
    pub(super) fn overlap(&self, x: &[Syllable], y: &[Syllable]) -> u32 {
        let mut saved = 0;
        for (&(generator, left), &(other, right)) in x.iter().rev().zip(y) {
            if generator != other {
                break;
            }
            let joined = self.reduce(generator, i64::from(left) + i64::from(right));
            let [left, right, both] =
                [left, right, joined].map(|k| self.costs.of_syllable((generator, k)));
            saved += (left + right).saturating_sub(both);
            if joined != 0 {
                break;
            }
        }
        saved.try_into().unwrap_or(u32::MAX)
    }

    /// Returns the word whose letters have these numbers, not yet reduced.
    pub(super) fn spell(&self, numbers: impl Iterator<Item = usize>) -> Vec<Syllable> {
        numbers.map(|number| self.letters[number].word[0]).collect()
    }

    pub(super) fn identity(&self) -> Move {
        self.priced(Vec::new(), self.group.ambient.identity())
    }

    pub(super) fn product(&self, x: &Move, y: &Move) -> Move {
        let mut word = x.word.clone();
        self.append(&mut word, y.word.iter().copied());
        self.priced(word, self.group.ambient.multiply(&x.value, &y.value))
    }

    pub(super) fn inverse(&self, x: &Move) -> Move {
        let mut word = Vec::new();
        self.append_inverse(&mut word, &x.word);
        self.priced(word, self.group.ambient.invert(&x.value))
    }
}
