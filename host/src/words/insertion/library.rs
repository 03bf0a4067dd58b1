//! The words that may be inserted for one stage: a word for every 3-cycle of its pieces, or for every
//! transposition, and a list of other cheap ones.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use serde::{Deserialize, Serialize};

use super::commutators::{Speller, Word, sparser};
use super::stage::{Slot, Stage};
use crate::meter;

/// The most steps for a table of cycles, each of which conjugates one by a letter.
const CONJUGATIONS: usize = 1 << 27;

/// The most words that are kept for one cycle. Each may cancel in other places.
const VARIANTS: usize = 12;

/// Only words of at most so many syllables are also tried in their cyclic shifts.
const SHIFTED: usize = 24;

/// The inserts are ranked by their cost times the pieces that they move, to which this is added. They are
/// kept until they move so many pieces together.
const OVERHEAD: u64 = 8;
const MOVED_PIECES: usize = 40_000;

/// A word that moves no piece of an earlier stage.
#[derive(Debug, Deserialize, Serialize)]
pub(super) struct Insert {
    pub(super) word: Word,
    pub(super) cost: u64,
    /// A slot of each piece that it moves, with its image.
    pub(super) moved: Vec<(Slot, Slot)>,
    pub(super) is_odd: bool,
}

#[derive(Debug, Deserialize, Serialize)]
pub(super) struct Library {
    /// The cheapest first.
    pub(super) inserts: Vec<Insert>,
    pub(super) cycles: Option<Cycles>,
}

impl Library {
    /// Keeps about `count` of the `words` and their shifts, in no more than so many `bytes`.
    pub(super) fn new(
        speller: Speller<'_>,
        stage: &Stage,
        mut words: Vec<Word>,
        (count, bytes): (usize, usize),
    ) -> Self {
        let cost = |word: &Word| speller.alphabet.cost(word);
        let is_cycle = |word: &Word| cycle_length(stage, &stage.value(word)).is_some();
        if !words.iter().any(is_cycle) {
            words.extend(sparser(speller, stage, &words));
        }
        words.sort_by_cached_key(cost);
        let (mut seeds, mut seen) = ([Vec::new(), Vec::new()], FxHashSet::default());
        let mut others = IndexMap::<_, _, FxBuildHasher>::default();
        for word in &words {
            let length = cycle_length(stage, &stage.value(word));
            if length.map_or(others.len(), |length| seeds[length - 2].len()) >= count {
                continue;
            }
            for shift in shifts(speller, word).filter(|shift| seen.insert(shift.clone())) {
                match (length, stage.value(&shift)) {
                    (Some(length), value) => seeds[length - 2].push((value, shift)),
                    (None, value) => _ = others.entry(value).or_insert(shift),
                }
            }
        }
        let mut classes = seeds.into_iter().zip(2..);
        let cycles = classes.find_map(|(seeds, n)| Cycles::new(speller, stage, (n, seeds), bytes));
        let insert = |(value, word): (Vec<Slot>, Word)| Insert {
            cost: cost(&word),
            moved: (stage.support(&value).map(|x| (x as Slot, value[x]))).collect(),
            is_odd: stage.is_odd(&value),
            word,
        };
        let mut inserts = Vec::from_iter(others.into_iter().map(insert));
        inserts.retain(|insert| !insert.moved.is_empty());
        inserts.sort_by_key(|insert| (insert.cost + 1) * (insert.moved.len() as u64 + OVERHEAD));
        let mut pairs = 0;

        inserts.retain(|insert| {
            pairs += insert.moved.len();
            pairs <= MOVED_PIECES || insert.word.len() == 1
        });
        Self { inserts, cycles }
    }
}

/// Returns the cyclic shifts of a `word` and of its inverse, which are conjugates that cost no more.
fn shifts<'a>(speller: Speller<'a>, word: &Word) -> impl Iterator<Item = Word> + use<'a> {
    let count = if word.len() <= SHIFTED { word.len() } else { 1 };
    let of_word =
        move |word: Word| (0..count).map(move |k| speller.product(&[&word[k..], &word[..k]]));
    ([word.clone(), speller.inverse(word)].into_iter()).flat_map(of_word)
}

/// Returns 2 for a transposition of pieces and 3 for a 3-cycle, if it has that order.
fn cycle_length(stage: &Stage, value: &[Slot]) -> Option<usize> {
    let (length, first) = (stage.support(value).count(), stage.support(value).next()?);
    let path = std::iter::successors(Some(first), |&slot| Some(value[slot].into()));
    let path = Vec::from_iter(path.take(length.min(3) + 1));
    let is_away = |slot: &usize| slot / stage.orientations != first / stage.orientations;
    let is_cycle = (2..=3).contains(&length) && path[1..length].iter().all(is_away);
    (is_cycle && path[length] == first).then_some(length)
}

/// How a cycle is made.
#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
enum Origin {
    /// By the words with this number.
    Seed(u16),
    /// As the conjugate of a cheaper one by the letter with this number.
    Conjugate(u16),
}

/// A cheapest conjugate of some seeds for each cycle, which is known by the path of one of its slots.
#[derive(Debug, Deserialize, Serialize)]
pub(super) struct Cycles {
    /// The number of pieces in each: 2 or 3.
    pub(super) length: usize,
    slots: usize,
    /// The cost and the origin of each, by its [`number`](Self::number).
    table: Vec<(u32, Origin)>,
    /// Words with their costs, in a list for each cycle.
    seeds: Vec<Vec<(u64, Word)>>,
}

impl Cycles {
    /// Lists the class of the `seeds` by Dijkstra's method, if it fits in so many `bytes`.
    fn new(
        speller: Speller<'_>,
        stage: &Stage,
        (length, seeds): (usize, Vec<(Vec<Slot>, Word)>),
        bytes: usize,
    ) -> Option<Self> {
        let alphabet = speller.alphabet;
        let letters = alphabet.letters.iter().zip(0..=u16::MAX);
        let letters = letters.filter(|(letter, _)| stage.is_moved_by(letter.word[0].0));
        let letters = Vec::from_iter(letters.map(|(letter, number)| {
            let both = alphabet.cost(&speller.inverse(&letter.word)) + u64::from(letter.cost);
            (stage.value(&letter.word), both, number)
        }));
        let (slots, size) = (stage.slots(), stage.slots().pow(length as u32));
        let is_small = 12 * size <= bytes && size * letters.len() <= CONJUGATIONS;
        (is_small && !seeds.is_empty()).then_some(())?;
        let mut by_value = IndexMap::<_, Vec<_>, FxBuildHasher>::default();
        for (value, word) in seeds {
            let words = by_value.entry(value).or_default();
            words.extend((words.len() < VARIANTS).then(|| (alphabet.cost(&word), word)));
        }
        let mut cycles = Self {
            length,
            slots,
            table: vec![(u32::MAX, Origin::Seed(0)); size],
            seeds: Vec::new(),
        };
        let mut queue = BTreeMap::<u64, Vec<[Slot; 3]>>::new();
        for ((value, mut words), number) in by_value.into_iter().zip(0..=u16::MAX) {
            words.sort();
            let next = |slot: Slot| value[usize::from(slot)];
            for slot in (0..slots as Slot).filter(|&slot| next(slot) != slot) {
                let path = [slot, next(slot), next(next(slot))];
                cycles.improve(path, (words[0].0, Origin::Seed(number)), &mut queue);
            }
            cycles.seeds.push(words);
        }
        while let Some((cost, paths)) = queue.pop_first() {
            for path in paths {
                meter::spend(16 * letters.len());
                for (value, more, number) in &letters {
                    let image = path.map(|slot| value[usize::from(slot)]);
                    cycles.improve(image, (cost + more, Origin::Conjugate(*number)), &mut queue);
                }
            }
        }
        Some(cycles)
    }

    #[inline]
    fn improve(
        &mut self,
        path: [Slot; 3],
        (cost, origin): (u64, Origin),
        queue: &mut BTreeMap<u64, Vec<[Slot; 3]>>,
    ) {
        let number = self.number(path);
        if cost < self.table[number].0.into() {
            self.table[number] = (cost as u32, origin);
            queue.entry(cost).or_default().push(path);
        }
    }

    #[inline]
    fn number(&self, path: [Slot; 3]) -> usize {
        let [a, b, c] = path.map(usize::from);
        match self.length {
            2 => a * self.slots + b,
            _ => (a * self.slots + b) * self.slots + c,
        }
    }

    /// Returns the cost of the cycle along a `path` if the group has it, and its words if it is a seed.
    #[inline]
    pub(super) fn find(&self, path: [Slot; 3]) -> Option<(u64, &[(u64, Word)])> {
        match self.table[self.number(path)] {
            (u32::MAX, _) => None,
            (cost, Origin::Seed(number)) => Some((cost.into(), &self.seeds[usize::from(number)])),
            (cost, Origin::Conjugate(_)) => Some((cost.into(), &[])),
        }
    }

    /// Returns a word for the cycle along a `path`, from this `variant` of its seed.
    pub(super) fn word(
        &self,
        speller: Speller<'_>,
        stage: &Stage,
        (mut path, variant): ([Slot; 3], usize),
    ) -> Word {
        let mut back = Vec::new();
        loop {
            match self.table[self.number(path)].1 {
                Origin::Seed(number) => {
                    let seed = &self.seeds[usize::from(number)][variant].1;
                    return speller.conjugate(seed, &speller.inverse(&back));
                }
                Origin::Conjugate(letter) => {
                    let (generator, exponent) =
                        speller.alphabet.letters[usize::from(letter)].word[0];
                    stage.advance(&mut path, (generator, -exponent));
                    back.push((generator, -exponent));
                }
            }
        }
    }
}
