//! The states of one step, with short words in the step's group as permutations of them.
//!
//! Once the states are listed, the search needs no more arithmetic in the representation.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::algebra::orbit::Orbits;
use crate::algebra::random::{Dice, below, choose};
use crate::algebra::word::Word;

/// The moves of one space take about this many bytes at most.
const MOVES_BYTES: usize = 1 << 29;

/// A word, and how it permutes the states.
#[derive(Clone)]
pub(super) struct Move {
    pub(super) word: Word,
    pub(super) forward: Vec<u32>,
    pub(super) backward: Vec<u32>,
    /// The lines that the word needs beyond those of the generators.
    pub(super) lines: usize,
}

impl Move {
    fn new(word: Word, forward: Vec<u32>, lines: usize) -> Self {
        let mut backward = vec![0; forward.len()];
        for (state, &image) in (0..).zip(&forward) {
            backward[image as usize] = state;
        }
        Self {
            word,
            forward,
            backward,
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
    /// For each orbit its states, from its root on, by the length of their way to it.
    pub(super) orbits: Vec<Vec<u32>>,
    /// The first move on each state's way.
    first_move: Vec<u32>,
}

impl Space {
    /// `generators` are the words for the generators of `listed`, and `roots` has one state of
    /// each of its orbits.
    pub(super) fn new(
        listed: &Orbits,
        generators: &[Word],
        roots: &[usize],
        dice: &mut Dice,
    ) -> Self {
        let moves = short_moves(listed, generators, dice);
        let mut first_move = vec![u32::MAX; listed.len()];
        // The generators reach every state, and a few long words keep the ways short.
        let (short, long) = (generators.len() + 9, moves.len().saturating_sub(8));
        let strides = (0..moves.len()).filter(|&k| k < short || k >= long);
        let mut orbits = Vec::new();
        for &root in roots {
            let mut states = Vec::new();
            let mut reach = |states: &mut Vec<u32>, state: u32, by: usize| {
                if first_move[state as usize] == u32::MAX {
                    first_move[state as usize] = by as u32;
                    states.push(state);
                }
            };
            for (k, step) in moves.iter().enumerate() {
                reach(&mut states, step.backward[root], k);
            }
            let mut next = 0;
            while let Some(&state) = states.get(next) {
                for k in strides.clone() {
                    reach(&mut states, moves[k].backward[state as usize], k);
                }
                next += 1;
            }
            orbits.push(states);
        }
        Self {
            moves,
            orbits,
            first_move,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.first_move.len()
    }

    /// Returns the moves that take `state` to its root.
    fn way(&self, mut state: u32) -> impl Iterator<Item = &Move> {
        std::iter::from_fn(move || {
            let k = self.first_move[state as usize] as usize;
            state = self.moves[k].forward[state as usize];
            (k > 0).then(|| &self.moves[k])
        })
    }

    /// Returns a word that takes `state` to its root.
    pub(super) fn word_to_root(&self, state: u32) -> Word {
        self.way(state)
            .fold(Word::default(), |word, step| word.times(&step.word))
    }

    /// Returns the same word with its permutation.
    pub(super) fn move_to_root(&self, state: u32) -> Move {
        let extend = |so_far: Move, step: &Move| so_far.times(step, so_far.lines + step.lines + 1);
        self.way(state).fold(self.moves[0].clone(), extend)
    }
}

/// Returns different moves, in the order of their lines. Each one after the generators adds a line
/// to an earlier one, and uses only values that the earlier one's program has anyway.
fn short_moves(listed: &Orbits, generators: &[Word], dice: &mut Dice) -> Vec<Move> {
    let states = listed.len();
    let mut moves = vec![Move::new(Word::default(), (0..states as u32).collect(), 0)];
    for (word, images) in generators.iter().zip(&listed.images) {
        moves.push(Move::new(word.clone(), images.clone(), 0));
    }
    let digest = |step: &Move| FxBuildHasher.hash_one(&step.forward);
    let mut known: FxHashSet<u64> = moves.iter().map(digest).collect();
    let mut at_hand: Vec<Vec<usize>> = vec![(1..moves.len()).collect(); moves.len()];

    let longest = (states.ilog2() as usize + 2).max(8);
    let per_length = (MOVES_BYTES / (8 * states * longest)).clamp(4, 300);
    let mut previous = 1..moves.len();
    for lines in 1..=longest {
        let start = moves.len();
        for _ in 0..if previous.is_empty() {
            0
        } else {
            8 * per_length
        } {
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
