//! The generators as letters, and the arithmetic of reduced words in them.

use groupsift_core::Group;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::costs::Costs;
use crate::algebra::generators::Generated;
use crate::algebra::order::element_order;
use crate::algebra::power::power;
use crate::element::Element;
use crate::error::Error;
use crate::limits::Watch;
use crate::meter;
use crate::program::lines::Program;
use crate::program::syllables::Syllable;
use crate::stabilisers::{BasicOrbit, Point, Stabilisers};

/// With `any_power`, the most letters that all the generators' powers may make.
const MOST_POWERS: usize = 4096;

/// Some searches take every power of a generator as one step, if its order is at most this.
const SMALL_ORDER: i32 = 8;

/// An element of up to so many bytes is small.
const SMALL_BYTES: usize = 400;

/// A word with its value.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub(super) struct Move {
    pub(super) word: Vec<Syllable>,
    pub(super) cost: u32,
    #[serde(with = "super::plain")]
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
    pub(super) inverses: bool,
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
            group: group
                .with_generators(generators.iter().map(|x| x.dense().into_owned()).collect()),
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
            let value = alphabet.value((generator, exponent));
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

    #[inline]
    pub(super) fn reduce(&self, generator: u16, exponent: i64) -> i32 {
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

    /// Returns the cost that cancels where a syllable meets another `exponent` of its generator, and
    /// whether nothing is left of them.
    #[inline]
    pub(super) fn join(&self, (generator, own): Syllable, exponent: i32) -> (u64, bool) {
        let joined = self.reduce(generator, i64::from(own) + i64::from(exponent));
        let [one, other, both] =
            [own, exponent, joined].map(|k| self.costs.of_syllable((generator, k)));
        ((one + other).saturating_sub(both), joined == 0)
    }

    /// Returns the cost that cancels where `y` follows `x`.
    pub(super) fn overlap(&self, x: &[Syllable], y: &[Syllable]) -> u32 {
        let mut saved = 0;
        for (&left, right) in x.iter().rev().zip(y).take_while(|(x, y)| x.0 == y.0) {
            let (saving, is_gone) = self.join(left, right.1);
            saved += saving;
            if !is_gone {
                break;
            }
        }
        saved.try_into().unwrap_or(u32::MAX)
    }

    /// Returns the cost of the dearest letter.
    pub(super) fn dearest(&self) -> u64 {
        self.letters.last().map_or(0, |letter| letter.cost.into())
    }

    /// Returns the order of a generator, unless it is beyond any exponent.
    pub(super) fn order(&self, generator: u16) -> Option<i32> {
        self.orders[usize::from(generator)]
    }

    /// The same, if it is small.
    pub(super) fn small_order(&self, generator: u16) -> Option<i32> {
        self.order(generator).filter(|&order| order <= SMALL_ORDER)
    }

    /// Returns all powers of the generators of small order, and the others with their inverses.
    pub(super) fn small_powers(&self) -> Vec<Syllable> {
        let of_generator = |generator: u16| {
            let exponents = match self.small_order(generator) {
                Some(order) => Vec::from_iter(1..order),
                None => vec![1, -1],
            };
            (exponents.into_iter()).map(move |k| (generator, self.reduce(generator, k.into())))
        };
        (0..self.orders.len() as u16)
            .flat_map(of_generator)
            .collect()
    }

    /// Returns how many small elements one of the group's counts as, where steps are counted in products.
    pub(super) fn weight(&self) -> usize {
        (self.group.ambient.identity().bytes()).div_ceil(SMALL_BYTES)
    }

    /// Returns the numbers of the letters of a `word`, unless they are over so `many` or one is no letter.
    pub(super) fn letters_of(&self, word: &[Syllable], many: usize) -> Option<Vec<usize>> {
        let known = FxHashMap::from_iter(self.letters.iter().map(|x| x.word[0]).zip(0..));
        let mut numbers = Vec::new();
        for &(generator, exponent) in word {
            let (&number, count) = match known.get(&(generator, exponent)) {
                Some(whole) => (whole, 1),
                None => (
                    known.get(&(generator, exponent.signum()))?,
                    exponent.unsigned_abs() as usize,
                ),
            };
            (numbers.len() + count <= many).then_some(())?;
            numbers.extend(std::iter::repeat_n(number, count));
        }
        Some(numbers)
    }

    /// Returns the value of a syllable.
    pub(super) fn value(&self, (generator, exponent): Syllable) -> Element {
        let x = self.group.generators[usize::from(generator)].dense();
        power(&self.group.ambient, &x, exponent.into())
    }

    /// Returns the value of a `word`.
    pub(super) fn value_of(&self, word: &[Syllable]) -> Option<Element> {
        let Generated {
            ambient,
            generators,
        } = &self.group;
        let program = Program::from_word(generators.len() as u32, word).ok()?;
        Some(program.value(ambient, generators))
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
