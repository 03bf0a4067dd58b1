//! One step of the chain in the making: its states are fixed, its stored elements not yet.

use groupsift_core::chain::layout::{
    Corrections, Fraction, Optional, Search, Step, Targets, Test, Tries,
};

use super::cost::Kind;
use super::cover::Cover;
use super::space::Space;
use crate::chain::plan::Note;
use crate::program::trace::Trace;

pub(super) type Traces = Vec<Trace>;

pub(super) struct Leg {
    pub(super) space: Space,
    pub(super) goal: Goal,
    pub(super) note: Note<Traces>,
}

pub(super) enum Goal {
    /// A conjugate of `a` that commutes with `z`, as the `accepted` states do.
    Filter {
        a: Trace,
        z: Trace,
        accepted: Vec<bool>,
    },
    /// `a` itself. `homeward` takes each orbit's root there.
    Lookup { a: Trace, homeward: Traces },
    /// The identity, which is the root.
    Last,
}

/// Returns for each `y` the word for `yxy⁻¹`, which `y` conjugates to `x`.
pub(super) fn preimages(x: &Trace, corrections: &[Trace]) -> Targets<Traces> {
    let preimage = |y: &Trace| y.times(x).times(&y.inverse());
    Targets(corrections.iter().map(preimage).collect())
}

impl Leg {
    pub(super) fn kind(&self) -> Kind {
        let states = self.space.len();
        match &self.goal {
            Goal::Filter { accepted, .. } => {
                let accepted = accepted.iter().filter(|&&yes| yes).count();
                Kind::Filter { states, accepted }
            }
            Goal::Lookup { .. } => Kind::Lookup { states },
            Goal::Last => Kind::Last { states },
        }
    }

    /// Returns the step with about so many targets, or `None` if it needs more than `most_tries`.
    pub(super) fn step(&self, targets: usize, most_tries: usize) -> Option<Step<Traces>> {
        let (conjugate, test, corrections, accepted) = match &self.goal {
            Goal::Filter { a, z, accepted } => {
                let mut cover = Cover::new(&self.space, accepted, false);
                let mut corrections = vec![Trace::default()];
                corrections.extend(cover.by_ref().take(targets - 1));
                let test = Test::Commutes(preimages(z, &corrections));
                (vec![a.clone()], test, corrections, cover.covered())
            }
            Goal::Lookup { a, homeward } => {
                let (states, accepted) = self.nearest(targets);
                let home =
                    |(orbit, x): (usize, u32)| self.space.word_to_root(x).times(&homeward[orbit]);
                let corrections: Traces = states.into_iter().map(home).collect();
                let test = Test::Equals(preimages(a, &corrections));
                (vec![a.clone()], test, corrections, accepted)
            }
            Goal::Last => {
                let (states, _) = self.nearest(targets);
                // The inverses of those states have the short words.
                let mut accepted = vec![false; self.space.len()];
                let root = self.space.forest.downwards[0] as usize;
                let words = states.into_iter().map(|(_, x)| {
                    let step = self.space.move_to_root(x);
                    accepted[step.forward[root] as usize] = true;
                    step.word
                });
                let test = Test::Equals(Targets(words.collect()));
                (Vec::new(), test, Vec::new(), accepted)
            }
        };

        let paired = !conjugate.is_empty();
        let moves: Traces = Cover::new(&self.space, &accepted, paired)
            .take(most_tries + 1)
            .collect();
        let with_inverse = |y: &Trace| [y.clone(), y.inverse()];
        let search: Search<Traces> = match paired {
            true => Search::Cover(Tries(moves.iter().flat_map(with_inverse).collect())),
            false => {
                Search::CosetReps(Tries([Trace::default()].into_iter().chain(moves).collect()))
            }
        };
        let tries = search.elements().len() + usize::from(paired);
        (tries <= most_tries).then_some(Step {
            conjugate: Optional(conjugate),
            p: Fraction(1, tries as u32),
            search,
            test,
            corrections: Corrections(corrections),
            branch: None,
        })
    }

    /// Returns about `count` states with their orbits: those nearest to the roots, from each orbit
    /// in proportion to its length. Also returns them as a set.
    fn nearest(&self, count: usize) -> (Vec<(usize, u32)>, Vec<bool>) {
        let (mut states, mut set) = (Vec::new(), vec![false; self.space.len()]);
        for (orbit, members) in self.space.forest.orbits().enumerate() {
            for &state in &members[..(count * members.len()).div_ceil(self.space.len())] {
                states.push((orbit, state));
                set[state as usize] = true;
            }
        }
        (states, set)
    }
}
