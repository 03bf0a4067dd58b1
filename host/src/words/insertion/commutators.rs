//! Short words that move few pieces of one stage and none of the earlier ones.
//!
//! Two permutations that move just one piece in common have a 3-cycle for their commutator. So the
//! supports alone show which commutators of a letter with a conjugate of another are worth a look.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::stage::{Slot, Stage, inverse};
use crate::meter;
use crate::program::syllables::Syllable;
use crate::words::alphabet::Alphabet;
use crate::words::commuting::Commuting;
use crate::words::widening::prune;

/// The steps for comparing supports, each of which takes 64 pieces.
const COMPARISONS: usize = 100_000_000;

/// The most conjugates of letters, and the most pieces of a stage that a commutator's halves share.
const CONJUGATES: usize = 30_000;
const MOST_SHARED: usize = 6;

/// About what a conjugate takes beside its support.
const CONJUGATE_BYTES: usize = 1000;

/// Where no such commutator is a 3-cycle, the sparsest words are multiplied with each other's conjugates.
/// These are the most rounds of that, the words that are kept for each number of pieces, those
/// that are multiplied, and the conjugates of each.
const ROUNDS: usize = 8;
const KEPT: usize = 4;
const FACTORS: usize = 12;
const NEAREST: usize = 200;

/// No word that is inserted costs more than so many of the dearest letter.
const LONGEST: u64 = 2000;

pub(super) type Word = Vec<Syllable>;

/// What words are made with.
#[derive(Clone, Copy)]
pub(super) struct Speller<'a> {
    pub(super) alphabet: &'a Alphabet,
    pub(super) commuting: &'a Commuting,
}

impl Speller<'_> {
    pub(super) fn product(self, factors: &[&[Syllable]]) -> Word {
        let (mut word, all) = (Vec::new(), factors.iter().copied().flatten().copied());
        self.commuting.append(self.alphabet, &mut word, all);
        meter::spend(4 * size_of_val(&word[..]));
        word
    }

    pub(super) fn inverse(self, word: &[Syllable]) -> Word {
        let mut inverse = Vec::new();
        self.alphabet.append_inverse(&mut inverse, word);
        inverse
    }

    pub(super) fn conjugate(self, word: &[Syllable], by: &[Syllable]) -> Word {
        self.product(&[&self.inverse(by), word, by])
    }

    fn commutator(self, x: &[Syllable], y: &[Syllable]) -> Word {
        self.product(&[&self.inverse(x), &self.conjugate(x, y)])
    }
}

/// A conjugate of a letter, and the pieces that it moves, which are numbered stage by stage.
struct Conjugate {
    word: Word,
    support: Vec<u64>,
}

/// The pieces of all stages.
struct Pieces {
    /// The stage of each.
    stages: Vec<usize>,
    /// For each letter, the image of each.
    images: Vec<Vec<u32>>,
}

impl Pieces {
    /// Also returns the `letters` with their supports.
    fn new(stages: &[Stage], letters: &[Syllable]) -> (Self, Vec<Conjugate>) {
        let numbers = stages.iter().zip(0..);
        let of_pieces = numbers.flat_map(|(stage, number)| stage.pieces().map(move |_| number));
        let (of_pieces, mut supports) = (Vec::from_iter(of_pieces), Vec::new());
        let mut act = |&letter: &Syllable| {
            let (mut images, mut support) = (Vec::new(), vec![0; of_pieces.len().div_ceil(64)]);
            for stage in stages {
                let (first, value) = (images.len(), stage.value(&[letter]));
                let piece = |slot: usize| first + slot / stage.orientations;
                (stage.support(&value).map(piece)).for_each(|x| support[x / 64] |= 1 << (x % 64));
                images.extend(stage.pieces().map(|slot| piece(value[slot].into()) as u32));
            }
            let word = vec![letter];
            supports.push(Conjugate { word, support });
            images
        };
        let images = letters.iter().map(&mut act).collect();
        let stages = of_pieces;
        (Self { stages, images }, supports)
    }

    /// Returns the first stage that has some of these `pieces`, and how many, up to one too many.
    fn first_stage(&self, mut pieces: impl Iterator<Item = usize>) -> Option<(usize, usize)> {
        let stage = self.stages[pieces.next()?];
        let more = pieces.take_while(|&piece| self.stages[piece] == stage);
        Some((stage, 1 + more.take(MOST_SHARED).count()))
    }
}

/// Returns the members of a set that has a bit for each.
fn members(set: impl Iterator<Item = u64>) -> impl Iterator<Item = usize> {
    let of_word = |(bits, start): (u64, usize)| {
        let rests = std::iter::successors(Some(bits), |rest| Some(rest & rest.wrapping_sub(1)));
        (rests.take_while(|&rest| rest != 0))
            .map(move |rest| start + rest.trailing_zeros() as usize)
    };
    set.zip((0..).step_by(64)).flat_map(of_word)
}

/// Returns for each stage up to `count` words of two kinds: the commutators that share one piece, and
/// the cheapest others. The search takes about so many `bytes`.
pub(super) fn short_words(
    speller: Speller<'_>,
    stages: &[Stage],
    (count, bytes): (usize, usize),
) -> Vec<Vec<Word>> {
    let letters = speller.alphabet.small_powers();
    let (pieces, mut conjugates) = Pieces::new(stages, &letters);
    let width = pieces.stages.len().div_ceil(64);
    let most = (COMPARISONS / width / letters.len())
        .min(bytes / (CONJUGATE_BYTES + 8 * width))
        .min(CONJUGATES);
    let (mut seen, mut next) = (FxHashSet::default(), 0);
    while next < conjugates.len() && conjugates.len() < most {
        for (&letter, images) in letters.iter().zip(&pieces.images) {
            let Conjugate { word, support } = &conjugates[next];
            let longer = speller.conjugate(word, &[letter]);
            if longer.len() > word.len() && seen.insert(longer.clone()) {
                let mut image = vec![0; width];
                for piece in members(support.iter().copied()).map(|x| images[x] as usize) {
                    image[piece / 64] |= 1 << (piece % 64);
                }
                conjugates.push(Conjugate {
                    word: longer,
                    support: image,
                });
            }
        }
        next += 1;
    }

    // A word is noted by its cost, a conjugate, and the letter to commute that with.
    let mut noted = vec![[Vec::new(), Vec::new()]; stages.len()];
    let mut note = |stage: usize, is_cycle: bool, word: (u64, usize, Option<usize>)| {
        let list: &mut Vec<_> = &mut noted[stage][usize::from(is_cycle)];
        list.push(word);
        prune(list, count);
    };
    for (number, Conjugate { word, support }) in conjugates.iter().enumerate() {
        meter::spend(8 * width * letters.len());
        let cost = speller.alphabet.cost(word);
        if let Some((stage, _)) = pieces.first_stage(members(support.iter().copied())) {
            note(stage, false, (cost, number, None));
        }
        for (place, letter) in conjugates[..letters.len()].iter().enumerate() {
            let shared = support.iter().zip(&letter.support).map(|(x, y)| x & y);
            if let Some((stage, shared @ ..=MOST_SHARED)) = pieces.first_stage(members(shared)) {
                let cost = 2 * (cost + speller.alphabet.cost(&letter.word));
                note(stage, shared == 1, (cost, number, Some(place)));
            }
        }
    }
    let spell = |(_, number, letter): (u64, usize, Option<usize>)| match letter {
        Some(letter) => speller.commutator(&conjugates[number].word, &[letters[letter]]),
        None => conjugates[number].word.clone(),
    };
    let cheapest = |mut list: Vec<_>| {
        list.sort_unstable();
        list.into_iter().take(count).map(spell)
    };
    let of_stage = |lists: [Vec<_>; 2]| lists.into_iter().flat_map(cheapest).collect();
    noted.into_iter().map(of_stage).collect()
}

/// Returns products and commutators of the `words` of a `stage` that move ever fewer pieces.
pub(super) fn sparser(speller: Speller<'_>, stage: &Stage, words: &[Word]) -> Vec<Word> {
    let alphabet = speller.alphabet;
    let longest = LONGEST * alphabet.dearest();
    // The cheapest words for each number of pieces moved, with their values.
    let mut best = BTreeMap::<usize, Vec<(u64, Word, Vec<Slot>)>>::new();
    let offer = |best: &mut BTreeMap<_, Vec<_>>, value: Vec<Slot>, word: &dyn Fn() -> Word| {
        let moved = stage.support(&value).count();
        let largest = best.keys().nth(FACTORS).copied().unwrap_or(usize::MAX);
        if (1..largest).contains(&moved) {
            let (list, word) = (best.entry(moved).or_default(), word());
            let entry: (u64, Word, _) = (alphabet.cost(&word), word, value);
            if let Err(place) = list.binary_search(&entry)
                && entry.0 <= longest
            {
                list.insert(place, entry);
                list.truncate(KEPT);
            }
        }
    };
    for word in words {
        offer(&mut best, stage.value(word), &|| word.clone());
    }
    let then = |x: &[Slot], y: &[Slot]| Vec::from_iter(x.iter().map(|&slot| y[usize::from(slot)]));
    let mut before = Vec::new();
    for _ in 0..ROUNDS {
        let firsts = best.values().filter_map(|list| list.first().cloned());
        let factors = Vec::from_iter(firsts.take(FACTORS));
        if factors == before {
            break;
        }
        for (_, word, _) in &factors {
            for (other, y) in nearest_conjugates(speller, stage, word) {
                for (_, word, x) in &factors {
                    meter::spend(16 * x.len());
                    let (xy, yx) = (then(x, &y), then(&y, x));
                    let commutator = then(&inverse(&yx), &xy);
                    offer(&mut best, commutator, &|| speller.commutator(word, &other));
                    offer(&mut best, xy, &|| speller.product(&[word, &other]));
                }
            }
        }
        before = factors;
    }
    let all = best.into_values().flatten();
    all.map(|(_, word, _)| word).collect()
}

/// Returns a `word`, its inverse, and their conjugates by the shortest words, each with its value. Those
/// by long powers of a letter follow, which alone may tell one end of the word's support from the other.
fn nearest_conjugates(speller: Speller<'_>, stage: &Stage, word: &Word) -> Vec<(Word, Vec<Slot>)> {
    let both = [word.clone(), speller.inverse(word)];
    let mut found = IndexMap::<_, _>::from_iter(both.map(|x| (stage.value(&x), x)));
    let (letters, mut next) = (&speller.alphabet.letters, 0);
    while next < found.len() && found.len() < NEAREST {
        for letter in letters {
            let word = speller.conjugate(&found[next], &letter.word);
            found.entry(stage.value(&word)).or_insert(word);
        }
        next += 1;
    }
    found.truncate(NEAREST);
    for exponent in 2..=(NEAREST / letters.len()).min(stage.slots() / 2) as i32 {
        for &(generator, own) in letters.iter().flat_map(|letter| &letter.word) {
            let word = speller.conjugate(word, &[(generator, own * exponent)]);
            found.entry(stage.value(&word)).or_insert(word);
        }
    }
    found
        .into_iter()
        .map(|(value, word)| (word, value))
        .collect()
}
