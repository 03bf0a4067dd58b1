//! Greedy covers: a few moves such that, from every state, one of them leads to an accepted state.

use super::space::{Move, Space};
use crate::program::trace::Trace;

/// A move is judged on at most this many of the states that are left.
const JUDGED_ON: usize = 4096;

/// The share of its gain that a move forfeits for each line, since lines end up in the answers.
const LINE_PENALTY: f64 = 0.02;

/// A cover in the making.
pub(super) struct Cover<'a> {
    space: &'a Space,
    accepted: &'a [bool],
    /// Whether a move comes with its inverse.
    paired: bool,
    /// The states from which no move so far leads to an accepted one.
    left: Vec<u32>,
}

impl<'a> Cover<'a> {
    /// Starts with the identity as the only move. Each orbit must have an accepted state.
    pub(super) fn new(space: &'a Space, accepted: &'a [bool], paired: bool) -> Self {
        let states = 0..space.len() as u32;
        Self {
            space,
            accepted,
            paired,
            left: states.filter(|&x| !accepted[x as usize]).collect(),
        }
    }

    /// Returns, for each state, whether it is covered so far.
    pub(super) fn covered(&self) -> Vec<bool> {
        let mut covered = vec![true; self.space.len()];
        for &state in &self.left {
            covered[state as usize] = false;
        }
        covered
    }

    fn serves(&self, step: &Move, state: u32) -> bool {
        let accepts = |images: &[u32]| self.accepted[images[state as usize] as usize];
        accepts(&step.forward) || (self.paired && accepts(&step.backward))
    }

    /// Returns a move that takes `state` to an accepted state of its orbit.
    fn made_for(&self, state: u32) -> Move {
        let there = self.space.move_to_root(state);
        let root = there.forward[state as usize];
        let orbit = self
            .space
            .forest
            .orbits()
            .filter(|states| states[0] == root);
        let goal = orbit.flatten().find(|&&x| self.accepted[x as usize]);
        let back = self
            .space
            .move_to_root(*goal.expect("each orbit has an accepted state"));
        there.times(&back.inverse(), 0)
    }
}

impl Iterator for Cover<'_> {
    type Item = Trace;

    /// Adds the move that covers most of the states that are left.
    fn next(&mut self) -> Option<Trace> {
        let &first = self.left.first()?;
        let judges = self
            .left
            .iter()
            .step_by(self.left.len().div_ceil(JUDGED_ON));
        let judges: Vec<u32> = judges.copied().collect();
        let scored = self.space.moves.iter().map(|step| {
            let gain = judges.iter().filter(|&&x| self.serves(step, x)).count();
            (gain as f64 / (1.0 + LINE_PENALTY * step.lines as f64), step)
        });
        let made;
        let best = match scored.max_by(|x, y| x.0.total_cmp(&y.0)) {
            Some((score, step)) if score > 0.0 => step,
            _ => {
                made = self.made_for(first);
                &made
            }
        };
        let mut left = std::mem::take(&mut self.left);
        left.retain(|&x| !self.serves(best, x));
        self.left = left;
        Some(best.word.clone())
    }
}
