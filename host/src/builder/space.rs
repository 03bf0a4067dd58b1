//! The states of one step, with short words in the step's group as permutations of them.
//!
//! Once the states are listed, the search needs no more arithmetic in the representation.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::algebra::forest::Forest;
use crate::algebra::mover::Orbits;
use crate::algebra::points::inverse;
use crate::algebra::random::{Dice, below, choose};
use crate::limits::Watch;
use crate::program::trace::Trace;

/// The moves of one space take about this many bytes at most, and half of the memory limit.
const MOVES_BYTES: usize = 1 << 29;

/// A word, and how it permutes the states.
#[derive(Clone)]
pub(super) struct Move {
    pub(super) word: Trace,
    pub(super) forward: Vec<u32>,
    pub(super) backward: Vec<u32>,
    /// The lines that the word needs beyond those of the generators.
    pub(super) lines: usize,
}

impl Move {
    fn new(word: Trace, forward: Vec<u32>, lines: usize) -> Self {
        Self {
            word,
            backward: inverse(&forward),
            forward,
            lines,
        }
    }

    pub(super) fn times(&self, other: &Self, lines: usize) -> Self {
        let forward = self.forward.iter().map(|&x| other.forward[x as usize]);
        Self::new(self.word.times(&other.word), forward.collect(), lines)
    }

    pub(super) fn inverse(&self) -> Self {
        Self::new(self.word.inverse(), self.backward.clone(), self.lines + 1)
    }
}

/// States, the moves on them, and a short way from each state to its orbit's root.
pub(super) struct Space {
    /// The identity, the generators, and then longer and longer words.
    pub(super) moves: Vec<Move>,
    /// The orbits. Edge `k` of a tree stands for move `k`, which takes a state to its parent.
    pub(super) forest: Forest,
}

impl Space {
    /// `generators` are the words for the generators of `listed`, and `roots` has one state of
    /// each of its orbits.
    pub(super) fn new(
        listed: &Orbits,
        generators: &[Trace],
        roots: &[usize],
        dice: &mut Dice,
        watch: &Watch,
    ) -> Self {
        let moves = short_moves(
            listed,
            generators,
            MOVES_BYTES.min(watch.limits.memory / 2),
            dice,
        );
        let tables: Vec<_> = moves.iter().map(|step| &step.backward[..]).collect();
        // The generators reach every state, and a few long words keep the ways short.
        let (short, long) = (generators.len() + 9, moves.len().saturating_sub(8));
        let strides = (0..moves.len()).filter(|&k| k < short || k >= long);
        let strides: Vec<_> = strides.map(|k| (k as u32, tables[k])).collect();
        let roots = roots.iter().map(|&root| root as u32);
        let forest = Forest::sparing(listed.len(), roots, &tables, strides.iter().copied());
        Self { moves, forest }
    }

    pub(super) fn len(&self) -> usize {
        self.forest.links.len()
    }

    /// Returns the moves that take `state` to its root.
    fn way(&self, state: u32) -> impl Iterator<Item = &Move> {
        self.forest.path(state).map(|k| &self.moves[k])
    }

    /// Returns a word that takes `state` to its root.
    pub(super) fn word_to_root(&self, state: u32) -> Trace {
        self.way(state)
            .fold(Trace::default(), |word, step| word.times(&step.word))
    }

    /// Returns the same word with its permutation.
    pub(super) fn move_to_root(&self, state: u32) -> Move {
        let extend = |so_far: Move, step: &Move| so_far.times(step, so_far.lines + step.lines + 1);
        self.way(state).fold(self.moves[0].clone(), extend)
    }
}

/// Returns different moves, in the order of their lines. Each one after the generators adds a line
/// to an earlier one, and uses only values that the earlier one's program has anyway.
fn short_moves(listed: &Orbits, generators: &[Trace], bytes: usize, dice: &mut Dice) -> Vec<Move> {
    let states = listed.len();
    let mut moves = vec![Move::new(Trace::default(), (0..states as u32).collect(), 0)];
    for (k, word) in generators.iter().enumerate() {
        let images = (0..states).map(|state| listed.image(state, k) as u32);
        moves.push(Move::new(word.clone(), images.collect(), 0));
    }
    let digest = |step: &Move| FxBuildHasher.hash_one(&step.forward);
    let mut known: FxHashSet<u64> = moves.iter().map(digest).collect();
    let mut at_hand: Vec<Vec<usize>> = vec![(1..moves.len()).collect(); moves.len()];

    let longest = (states.ilog2() as usize + 2).max(8);
    let per_length = (bytes / (8 * states * longest)).clamp(4, 300);
    let mut previous = 1..moves.len();
    for lines in 1..=longest {
        let start = moves.len();
        for _ in (0..8 * per_length).take_while(|_| !previous.is_empty()) {
            let x = previous.start + below(dice, previous.len());
            let y = *choose(dice, &at_hand[x]);
            let new = match below(dice, 9) {
                0 => moves[x].inverse(),
                1..=4 => moves[x].times(&moves[y], lines),
                _ => moves[y].times(&moves[x], lines),
            };
            if known.insert(digest(&new)) {
                at_hand.push([&at_hand[x][..], &[moves.len()]].concat());
                moves.push(new);
            }
            if moves.len() == start + per_length {
                break;
            }
        }
        previous = start..moves.len();
    }
    moves
}
