//! The beam search that solves one stage.
//!
//! A *token* is a slot at the start. Under a word each token runs along a track, at whose end some
//! labels are wanted. An insertion moves a few tokens onto each other's tracks, so what that gains does
//! not depend on where in the word it is done: only its cost does.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::commutators::{Speller, Word};
use super::library::Library;
use super::stage::{Slot, Stage, inverse};
use crate::algebra::pieces::numbered;
use crate::algebra::puzzle::{Puzzle, fits};
use crate::meter;
use crate::program::syllables::Syllable;
use crate::words::widening::prune;

/// What a piece adds to the distance if it is in a wrong place, and if it is turned in a right one. The
/// second is more, so that some 3-cycle always leads nearer.
const MISPLACED: u8 = 1;
const TURNED: u8 = 2;

/// The most places in a word at which insertions are tried, and the most cycles of tokens that are.
const PLACES: usize = 400;
const CYCLES: usize = 300;

/// With so few wrong pieces, even cycles that solve none of them are tried.
const FEW_WRONG: usize = 4;

/// So many times the width of the beam are spelled out, since many do the same.
const SHORTLIST: usize = 6;

/// An insert is tried only if the distance is at least one part in so many of the pieces that it moves.
const MOVED_PER_GAIN: usize = 2;

/// What a stage is to reach.
pub(super) struct Target {
    /// For a token and a slot, what the token adds to the distance if it ends there.
    misfits: Vec<Vec<u8>>,
    /// Whether the word must be odd on the pieces, unless that is free.
    pub(super) is_odd: Option<bool>,
    /// The distance that wildcards may cover.
    pub(super) allowance: usize,
}

impl Target {
    pub(super) fn new(stage: &Stage, puzzle: &Puzzle) -> Self {
        let suits = |token: usize, slot: usize| {
            let mut pairs = stage.frames[token].iter().zip(&stage.frames[slot]);
            pairs.all(|(&x, &y)| fits(puzzle.state[x as usize], puzzle.goal[y as usize]))
        };
        let misfit = |token: usize, slot: usize| {
            let mut turns = (token - token % stage.orientations..).take(stage.orientations);
            match suits(token, slot) {
                true => 0,
                false if turns.any(|turned| suits(turned, slot)) => TURNED,
                false => MISPLACED,
            }
        };
        let row = |token| {
            meter::spend(8 * stage.slots() * stage.frames[0].len());
            (0..stage.slots()).map(|slot| misfit(token, slot)).collect()
        };
        Self {
            misfits: (0..stage.slots()).map(row).collect(),
            is_odd: None,
            allowance: 0,
        }
    }

    /// Tells whether two pieces may be exchanged, so that both parities reach the goal.
    pub(super) fn has_twins(&self, stage: &Stage) -> bool {
        let column = |slot: usize| Vec::from_iter(self.misfits.iter().map(|row| row[slot]));
        let tokens = numbered(self.misfits.iter());
        [tokens, numbered((0..stage.slots()).map(column))]
            .iter()
            .any(|kinds| {
                let pieces = kinds.chunks(stage.orientations);
                let mut seen = FxHashSet::default();
                !pieces
                    .map(|piece| piece.iter().min())
                    .all(|kind| seen.insert(kind))
            })
    }
}

/// What is inserted.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Choice {
    Insert(usize),
    /// The path of a slot, and the variant of the word.
    Cycle([Slot; 3], usize),
}

/// An insertion into the entry with the number `parent`, after so many units of its word.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Try {
    cost: u64,
    parent: usize,
    place: usize,
    choice: Choice,
}

/// The cheapest tries for each rank, which orders the words by their distance and then their parity.
struct Tries {
    by_rank: Vec<Vec<Try>>,
    /// What a try must cost less than.
    bars: Vec<u64>,
    kept: usize,
}

impl Tries {
    #[inline]
    fn offer(&mut self, rank: usize, own: Try) {
        if own.cost < self.bars[rank] {
            self.by_rank[rank].push(own);
            if let Some(dropped) = prune(&mut self.by_rank[rank], self.kept) {
                self.bars[rank] = dropped.cost;
            }
        }
    }
}

/// A word, cut in two.
struct Cut {
    left: Word,
    /// From the end backwards.
    right: Word,
    keeps_powers: bool,
}

impl Cut {
    fn new(word: &[Syllable], keeps_powers: bool) -> Self {
        Self {
            left: Vec::with_capacity(word.len()),
            right: word.iter().rev().copied().collect(),
            keeps_powers,
        }
    }

    /// Moves the cut on by one unit, and returns that: a letter, or a power if that costs the same.
    #[inline]
    fn advance(&mut self) -> Option<Syllable> {
        let (generator, exponent) = self.right.pop()?;
        let unit = if self.keeps_powers {
            exponent
        } else {
            exponent.signum()
        };
        self.right
            .extend((unit != exponent).then_some((generator, exponent - unit)));
        let earlier = self.left.pop_if(|last| last.0 == generator);
        self.left
            .push((generator, earlier.map_or(0, |last| last.1) + unit));
        Some((generator, unit))
    }
}

pub(super) struct Search<'a> {
    pub(super) speller: Speller<'a>,
    pub(super) stage: &'a Stage,
    pub(super) library: &'a Library,
    pub(super) target: &'a Target,
    /// What the wrong parity adds to the rank, in which a misplaced piece counts 2. It is odd.
    pub(super) penalty: usize,
    /// It chooses the stretch of a long word in which insertions are tried.
    pub(super) offset: usize,
}

/// Where the tokens end under a word.
struct Ending {
    slots: Vec<Slot>,
    distance: usize,
    has_wrong_parity: bool,
}

impl Search<'_> {
    /// Returns the cheapest word that is found to solve the stage, and the steps taken.
    ///
    /// Every insertion must lower the rank. So the ranks are taken from the top down, and each keeps
    /// the `width` cheapest words that have come to it.
    pub(super) fn run(&self, start: &[Syllable], width: usize) -> (Option<Word>, usize) {
        let ending = self.ending(start);
        let top = self.rank(ending.distance, ending.has_wrong_parity);
        let mut tries = Tries {
            by_rank: vec![Vec::new(); top],
            bars: vec![u64::MAX; top],
            kept: SHORTLIST * width,
        };
        let (mut entries, mut done, mut steps) = (vec![start.to_vec()], 0, 0);
        for rank in (0..top).rev() {
            for (parent, word) in entries.iter().enumerate().skip(done) {
                steps += self.expand((parent, word), &mut tries);
            }
            let best = self.cheapest(&entries, rank, &mut tries, width);
            done = entries.len();
            entries.extend(best);
        }
        (entries.into_iter().nth(done), steps)
    }

    #[inline]
    fn rank(&self, distance: usize, has_wrong_parity: bool) -> usize {
        2 * distance.saturating_sub(self.target.allowance)
            + self.penalty * usize::from(has_wrong_parity)
    }

    fn ending(&self, word: &[Syllable]) -> Ending {
        let slots = self.stage.value(word);
        let misfit = |token: usize| self.target.misfits[token][usize::from(slots[token])];
        Ending {
            distance: self.stage.pieces().map(misfit).map(usize::from).sum(),
            has_wrong_parity: (self.target.is_odd).is_some_and(|x| x != self.stage.is_odd(&slots)),
            slots,
        }
    }

    /// Returns the cheapest words of this `rank`, each with another effect.
    fn cheapest(
        &self,
        entries: &[Word],
        rank: usize,
        tries: &mut Tries,
        width: usize,
    ) -> Vec<Word> {
        // A word is of no use if one that is nearer, and of the right parity, costs no more.
        let nearer = tries.by_rank[..rank].iter().step_by(2).flatten();
        let bar = nearer.map(|other| other.cost).min().unwrap_or(u64::MAX);
        let own = std::mem::take(&mut tries.by_rank[rank]).into_iter();
        let own = own.filter(|own| own.cost < bar);
        let mut words = Vec::from_iter(own.map(|own| self.spell(&entries[own.parent], own)));
        words.sort_by_cached_key(|word| self.speller.alphabet.cost(word));
        let mut seen = FxHashSet::default();
        let is_new = |word: &Word| seen.insert(self.stage.value(word));
        words.into_iter().filter(is_new).take(width).collect()
    }

    fn cut(&self, word: &[Syllable]) -> Cut {
        Cut::new(word, self.speller.alphabet.costs.any_power)
    }

    fn spell(&self, word: &[Syllable], Try { place, choice, .. }: Try) -> Word {
        let mut cut = self.cut(word);
        (0..place).for_each(|_| _ = cut.advance());
        cut.right.reverse();
        let inserted = match (choice, &self.library.cycles) {
            (Choice::Insert(number), _) => self.library.inserts[number].word.clone(),
            (Choice::Cycle(path, variant), cycles) => (cycles.iter())
                .flat_map(|cycles| cycles.word(self.speller, self.stage, (path, variant)))
                .collect(),
        };
        self.speller.product(&[&cut.left, &inserted, &cut.right])
    }

    /// Returns the cycles of tokens that gain most, each with the distance that it leaves.
    fn good_cycles(&self, ending: &Ending, length: usize) -> Vec<(usize, [Slot; 3])> {
        let (stage, all) = (self.stage, 0..self.stage.slots());
        let misfit = |token: usize, track: usize| {
            usize::from(self.target.misfits[token][usize::from(ending.slots[track])])
        };
        let solves =
            |token: usize, track: usize| misfit(token, track) == 0 && misfit(track, track) > 0;
        let piece = |token: usize| token / stage.orientations;
        let wrong = Vec::from_iter(stage.pieces().filter(|&token| misfit(token, token) > 0));
        let mut cycles = Vec::new();
        for &b in &wrong {
            let is_hopeful =
                |&a: &usize| solves(a, b) || wrong.len() <= FEW_WRONG && misfit(a, a) > 0;
            for a in all
                .clone()
                .filter(is_hopeful)
                .filter(|&a| piece(a) != piece(b))
            {
                meter::spend(16 * all.len());
                for c in if length == 2 { a..a + 1 } else { all.clone() } {
                    // Of the three ways to write a cycle, only one is taken.
                    let is_first = !solves(c, a) || solves(b, c) && b < a.min(c);
                    if length == 3 && (piece(c) == piece(a) || piece(c) == piece(b) || !is_first) {
                        continue;
                    }
                    let path = [a, b, c, a];
                    let edges = path[..=length].windows(2);
                    let before: usize = edges.clone().map(|x| misfit(x[1], x[1])).sum();
                    let after: usize = edges.map(|x| misfit(x[0], x[1])).sum();
                    if after < before {
                        let path = [a, b, c].map(|token| token as Slot);
                        cycles.push((ending.distance + after - before, path));
                        prune(&mut cycles, CYCLES);
                    }
                }
            }
        }
        cycles.sort_unstable_by_key(|&(distance, path)| (distance, Reverse(path)));
        cycles.truncate(CYCLES);
        cycles
    }

    /// Offers the insertions into one entry, and returns the steps taken.
    fn expand(&self, (parent, word): (usize, &Word), tries: &mut Tries) -> usize {
        let (ending, mut cut) = (self.ending(word), self.cut(word));
        let table = self.library.cycles.as_ref();
        let cycles = table.map_or(Vec::new(), |x| self.good_cycles(&ending, x.length));
        let entry = Entry {
            parent,
            cost: self.speller.alphabet.cost(word),
            rank: self.rank(ending.distance, ending.has_wrong_parity),
            ending,
        };
        // A letter that leaves the stage alone makes no new place.
        let (mut counter, mut places) = (self.cut(word), vec![0]);
        let units = std::iter::from_fn(|| counter.advance()).zip(1..);
        places.extend(units.filter_map(|(x, place)| self.stage.is_moved_by(x.0).then_some(place)));
        let first = self.offset % (places.len().saturating_sub(PLACES) + 1);
        let (mut slots, mut passed) = (self.stage.value(&[]), 0);
        let mut steps = (word.len() + entry.ending.distance * slots.len() / 2) * slots.len();
        for place in places.into_iter().skip(first).take(PLACES) {
            for unit in std::iter::from_fn(|| cut.advance()).take(place - passed) {
                self.stage.advance(&mut slots, unit);
            }
            passed = place;
            let own = self.offer_cycles(&entry, &cycles, (place, &cut, &slots), tries)
                + self.offer_inserts(&entry, (place, &cut, &slots), tries);
            meter::spend(4 * own);
            steps += own;
        }
        steps
    }

    /// Returns what a word of this `cost` adds, when it is inserted at a `cut` into an `entry`.
    #[inline]
    fn cost_with(&self, entry: &Entry, cut: &Cut, (cost, word): (u64, &[Syllable])) -> u64 {
        let Speller {
            alphabet,
            commuting,
        } = self.speller;
        let saved = commuting.overlap(alphabet, &cut.left, word.iter())
            + commuting.overlap(alphabet, &cut.right, word.iter().rev());
        // A short word may be seen to cancel on both sides, but it cancels only once.
        (entry.cost + cost).saturating_sub(saved.min(2 * cost))
    }

    /// Offers the `cycles` of tokens at a `place`, where the tokens are in these `slots`.
    fn offer_cycles(
        &self,
        entry: &Entry,
        cycles: &[(usize, [Slot; 3])],
        (place, cut, slots): (usize, &Cut, &[Slot]),
        tries: &mut Tries,
    ) -> usize {
        let Some(table) = &self.library.cycles else {
            return 0;
        };
        let mut steps = 4 * cycles.len();
        for &(distance, tokens) in cycles {
            let rank = self.rank(distance, entry.ending.has_wrong_parity);
            let path = tokens.map(|token| slots[usize::from(token)]);
            let Some((cost, words)) = table.find(path).filter(|_| rank < entry.rank) else {
                continue;
            };
            let mut offer = |cost: u64, variant: usize| {
                tries.offer(rank, entry.child(cost, place, Choice::Cycle(path, variant)))
            };
            offer(entry.cost + cost, 0);
            steps += 12 * words.len();
            for (variant, (own, word)) in words.iter().enumerate() {
                match self.cost_with(entry, cut, (*own, word)) {
                    total if total < entry.cost + cost => offer(total, variant),
                    _ => {}
                }
            }
        }
        steps
    }

    /// The same for the other inserts.
    fn offer_inserts(
        &self,
        entry: &Entry,
        (place, cut, slots): (usize, &Cut, &[Slot]),
        tries: &mut Tries,
    ) -> usize {
        let (ending, tokens) = (&entry.ending, inverse(slots));
        // For each slot: the misfits of the token there, and the end of its track.
        let here = Vec::from_iter(tokens.iter().map(|&token| {
            let (row, end) = (
                &self.target.misfits[usize::from(token)],
                ending.slots[usize::from(token)],
            );
            (&row[..], usize::from(end), row[usize::from(end)])
        }));
        let mut steps = 4 * slots.len();
        for (number, insert) in self.library.inserts.iter().enumerate() {
            let turns_parity = insert.is_odd && self.target.is_odd.is_some();
            let is_needed = turns_parity && ending.has_wrong_parity;
            if insert.moved.len() > MOVED_PER_GAIN * ending.distance + FEW_WRONG && !is_needed {
                continue;
            }
            steps += 2 + insert.moved.len();
            let mut distance = ending.distance;
            for &(from, to) in &insert.moved {
                let ((row, _, before), (_, end, _)) =
                    (here[usize::from(from)], here[usize::from(to)]);
                distance = distance + usize::from(row[end]) - usize::from(before);
            }
            let rank = self.rank(distance, ending.has_wrong_parity != turns_parity);
            // It seldom cancels by more than it costs.
            if rank < entry.rank && entry.cost <= tries.bars[rank] {
                steps += 12;
                let cost = self.cost_with(entry, cut, (insert.cost, &insert.word));
                tries.offer(rank, entry.child(cost, place, Choice::Insert(number)));
            }
        }
        steps
    }
}

/// A word of the beam, as its insertions see it.
struct Entry {
    parent: usize,
    cost: u64,
    rank: usize,
    ending: Ending,
}

impl Entry {
    #[inline]
    fn child(&self, cost: u64, place: usize, choice: Choice) -> Try {
        Try {
            cost,
            parent: self.parent,
            place,
            choice,
        }
    }
}
