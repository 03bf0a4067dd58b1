//! Words for large puzzles, by insertion.
//!
//! The orbits on pieces are solved one after another, each as a *stage*. A word that moves no piece of
//! an earlier stage can be inserted anywhere in the word so far, which conjugates it for nothing. A beam
//! search chooses the insertions that solve most pieces for what they cost after cancelling.

mod commutators;
mod library;
mod search;
mod stage;

use commutators::{Speller, Word, short_words};
use library::Library;
use search::{Search, Target};
use serde::{Deserialize, Serialize};
use stage::Stage;

use super::alphabet::Alphabet;
use super::commuting::Commuting;
use super::widening::widths;
use crate::algebra::points::images;
use crate::algebra::puzzle::Puzzle;
use crate::element::Element;
use crate::limits::Watch;
use crate::program::syllables::Syllable;

/// The most points and generators, and the most slots in one stage.
const MOST_POINTS: usize = 1 << 15;
const MOST_GENERATORS: usize = 1 << 12;
const MOST_SLOTS: usize = 1 << 10;

/// The words that are kept for all stages together, and the least and the most for each.
const WORDS: usize = 60_000;
const STAGE_WORDS: [usize; 2] = [1000, 8000];

/// About what a kept word takes, with its share of those that are looked at.
const WORD_BYTES: usize = 1200;

/// With the usual effort, the steps of the widest beam if there is one stage, and the least if there are many.
/// Each further stage counts so many times in sharing them out, since width gains less there.
const STEPS: usize = 900_000_000;
const STAGE_STEPS: usize = 22_000_000;
const DISCOUNT: usize = 3;

/// The last 3-cycle of a stage is its dearest, so each stage gets the wildcards for one.
const SPARED_PIECES: usize = 3;

#[derive(Debug, Deserialize, Serialize)]
pub(super) struct Insertions {
    commuting: Commuting,
    stages: Vec<(Stage, Library)>,
}

impl Insertions {
    /// Returns `None` unless the letters permute pieces, not too many in each orbit.
    pub(super) fn new(alphabet: &Alphabet, watch: &Watch) -> Option<Self> {
        let (generators, bytes) = (&alphabet.group.generators, watch.limits.memory / 6);
        let degree = generators[0].degree().filter(|&n| n <= MOST_POINTS)?;
        let tables = generators.len() * (generators.len() + 32 * degree);
        (generators.len() <= MOST_GENERATORS && tables <= bytes).then_some(())?;
        (alphabet.can_invert() && !alphabet.letters.is_empty()).then_some(())?;
        let stages = Stage::all(generators)?;
        (stages.iter().all(|stage| stage.slots() <= MOST_SLOTS)).then_some(())?;
        let commuting = Commuting::new(alphabet);
        let speller = Speller {
            alphabet,
            commuting: &commuting,
        };
        let count = (WORDS / stages.len()).clamp(STAGE_WORDS[0], STAGE_WORDS[1]);
        let share = bytes / stages.len();
        let room = (count.min(share / WORD_BYTES).max(1), share);
        let words = short_words(speller, &stages, (room.0, bytes));
        let stocked = |(stage, words)| {
            let library = Library::new(speller, &stage, words, room);
            (stage, library)
        };
        let stages = stages.into_iter().zip(words).map(stocked).collect();
        Some(Self { commuting, stages })
    }

    /// Returns a word that solves the `puzzle`, of which `g` is one solution, made from a `sketch`. With
    /// the effort 0 it is the first that is found.
    pub(super) fn solution(
        &self,
        alphabet: &Alphabet,
        (puzzle, g): (&Puzzle, &Element),
        sketch: &[Syllable],
        (effort, watch): (usize, &Watch),
    ) -> Option<Word> {
        let speller = Speller {
            alphabet,
            commuting: &self.commuting,
        };
        let steps = (STEPS / (1 + DISCOUNT * (self.stages.len() - 1)))
            .max(STAGE_STEPS)
            .saturating_mul(effort);
        let mut word = speller.product(&[sketch]);
        for ((stage, library), target) in self.stages.iter().zip(self.targets(puzzle, g)?) {
            let mut search = Search {
                speller,
                stage,
                library,
                target: &target,
                penalty: 1,
                offset: word.len().wrapping_mul(0x9e37_79b9),
            };
            // A wrong parity that no good insertion mends is mended by any, before all else.
            word = [1, 8 * stage.slots() + 1].into_iter().find_map(|penalty| {
                search.penalty = penalty;
                best_of_widths(&search, &word, (steps, watch))
            })?;
        }
        Some(word)
    }

    /// Returns what each stage is to reach. It keeps the parity of `g`, which the later stages may
    /// depend on, unless those can all take either.
    fn targets(&self, puzzle: &Puzzle, g: &Element) -> Option<Vec<Target>> {
        let exact = puzzle.as_met_by(g);
        let (mut targets, mut wildcards, mut is_bound) = (Vec::new(), exact.wildcards, false);
        for (number, (stage, library)) in self.stages.iter().enumerate().rev() {
            let mut target = Target::new(stage, &exact);
            is_bound |= !target.has_twins(stage);
            if is_bound && library.cycles.as_ref().is_none_or(|x| x.length == 3) {
                target.is_odd = Some(stage.is_odd(&stage.action_of(images(g))?));
            }
            let points = stage.frames[0].len();
            let share = (wildcards / points).div_ceil(number + 1).max(SPARED_PIECES);
            target.allowance = share.min(wildcards / points);
            wildcards -= target.allowance * points;
            targets.push(target);
        }
        targets.reverse();
        Some(targets)
    }
}

fn best_of_widths(
    search: &Search<'_>,
    word: &Word,
    (steps, watch): (usize, &Watch),
) -> Option<Word> {
    // The beam keeps all its words, for each of up to four ranks for a slot.
    let bytes =
        4 * search.stage.slots() * (size_of_val(&word[..]) + 32 * search.stage.slots() + 1024);
    let mut found = Vec::new();
    widths((steps, watch.limits.memory / 8 / bytes), watch, |width| {
        let (solved, steps) = search.run(word, width);
        found.extend(solved);
        // A stage that a narrow beam cannot finish lacks the words for it.
        (!found.is_empty() || width < 9).then_some(steps)
    });
    (found.into_iter()).min_by_key(|word| search.speller.alphabet.cost(word))
}
