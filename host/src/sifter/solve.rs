//! Words that take a state to a goal.

use std::hash::Hash;
use std::sync::Arc;

use groupsift_core::Outcome;
use indexmap::IndexSet;

use super::front::{Need, Sifter};
use super::speller::{Tables, Word};
use crate::algebra::puzzle::{ANY, Puzzle, fits};
use crate::error::Error;
use crate::format::names::Names;
use crate::limits::Budget;
use crate::method::node::{Sifted, Workspace};
use crate::stabilisers::backtrack;
use crate::words::{Aim, Freedom};

/// The label that each point is to get. See [`Group::solve`](crate::Group::solve).
#[derive(Clone, Debug)]
#[must_use]
pub struct Goal<L> {
    labels: Vec<Option<L>>,
    wildcards: usize,
}

impl<L> Goal<L> {
    /// Wants these `labels` on the points, in order.
    pub fn new(labels: impl IntoIterator<Item = L>) -> Self {
        Self::partial(labels.into_iter().map(Some))
    }

    /// The same, where `None` matches any label.
    pub fn partial(labels: impl IntoIterator<Item = Option<L>>) -> Self {
        Self {
            labels: labels.into_iter().collect(),
            wildcards: 0,
        }
    }

    /// Lets any so many points differ from the goal.
    pub fn wildcards(mut self, count: usize) -> Self {
        self.wildcards = count;
        self
    }
}

impl Sifter {
    /// Fails unless the group permutes points, each of which the `goal` has a label for.
    pub(crate) fn check_goal<L>(&self, goal: &Goal<L>) -> Result<(), Error> {
        let (ambient, count) = (&self.group.ambient, goal.labels.len());
        let Some(degree) = self.group.generators[0].degree() else {
            return Err(Error::Generators(
                "a state is solved by permutations, and the generators are matrices".into(),
            ));
        };
        match ambient.name_of(degree as u32 - 1) as usize + 1 {
            needed if needed > count => Err(Error::Generators(format!(
                "the goal has {count} labels, but the generators act on {needed} points"
            ))),
            _ => Ok(()),
        }
    }

    /// Returns the puzzle on the points that the group moves.
    fn puzzle<L: Eq + Hash>(&self, state: &[L], goal: &Goal<L>) -> Result<Puzzle, Error> {
        self.check_goal(goal)?;
        let (count, wanted) = (state.len(), goal.labels.len());
        if count != wanted {
            return Err(Error::Generators(format!(
                "the state has {count} labels, but the goal has {wanted}"
            )));
        }
        let mut known = IndexSet::new();
        let mut number = |label| known.insert_full(label).0 as u32;
        let (mut puzzle, mut misses) = (
            Puzzle {
                state: Vec::new(),
                goal: Vec::new(),
                wildcards: 0,
            },
            0,
        );
        for ((label, wanted), point) in state.iter().zip(&goal.labels).zip(0..) {
            let (label, wanted) = (number(label), wanted.as_ref().map_or(ANY, &mut number));
            if self.group.ambient.point_named(point).is_some() {
                puzzle.state.push(label);
                puzzle.goal.push(wanted);
            } else {
                misses += usize::from(!fits(label, wanted));
            }
        }
        puzzle.wildcards = goal
            .wildcards
            .checked_sub(misses)
            .ok_or(Error::Unreachable)?;
        Ok(puzzle)
    }

    /// Returns a word that takes `state` to `goal`. The `tables` are made only if there is one, which
    /// is found out within the `budget`.
    pub(crate) fn solve<L: Eq + Hash>(
        &self,
        (tables, names): (impl FnOnce() -> Arc<Tables>, &Arc<Names>),
        state: &[L],
        goal: &Goal<L>,
        budget: &Budget,
    ) -> Result<Word, Error> {
        let (puzzle, seed) = (&self.puzzle(state, goal)?, self.settings.seed);
        let found = budget.run_for_one(|watch| backtrack::solve(&self.group, puzzle, seed, watch));
        let found = found
            .flatten()
            .map_err(|limit| Error::Undecided(limit.to_string()))?;
        let (g, work) = (&found.ok_or(Error::Unreachable)?, &mut Workspace::default());
        let freedom = &|| {
            let (solver, work) = (&self.node.solver, &mut Workspace::default());
            let is_member = |x: &_| matches!(solver.contains(x, 0, work), Ok(Sifted::Member));
            Freedom::new(&self.group, &puzzle.needed_by(g), is_member)
        };
        if self
            .decide(&self.extend(g.clone()), 0, Need::Program, work)?
            .0
            != Outcome::Member
        {
            return Err(Error::Undecided("a randomised step gave up".into()));
        }
        let aim = Aim {
            g,
            program: work.answer.program(),
            puzzle: Some(puzzle),
            freedom,
        };
        Word::find((&tables(), names), aim)
    }
}
