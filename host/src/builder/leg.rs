//! One step of the chain in the making: its states are fixed, its stored elements not yet.

use groupsift_core::chain::layout::{
    Corrections, Fraction, Optional, Search, Step, Targets, Test, Tries,
};

use super::cost::Kind;
use super::cover::Cover;
use super::space::Space;
use crate::algebra::word::Word;
use crate::chain::plan::Note;

pub(super) type Words = Vec<Word>;

pub(super) struct Leg {
    pub(super) space: Space,
    pub(super) goal: Goal,
    pub(super) note: Note<Words>,
}

pub(super) enum Goal {
    /// A conjugate of `a` that commutes with `z`, as the `accepted` states do.
    Filter {
        a: Word,
        z: Word,
        accepted: Vec<bool>,
    },
    /// `a` itself. `homeward` takes each orbit's root there.
    Lookup { a: Word, homeward: Words },
    /// The identity, which is the root.
    Last,
}

/// Returns for each `y` the word for `yxy⁻¹`, which `y` conjugates to `x`.
pub(super) fn preimages(x: &Word, corrections: &[Word]) -> Targets<Words> {
    let preimage = |y: &Word| y.times(x).times(&y.inverse());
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
    pub(super) fn step(&self, targets: usize, most_tries: usize) -> Option<Step<Words>> {
        let (conjugate, test, corrections, accepted) = match &self.goal {
            Goal::Filter { a, z, accepted } => {
                let mut cover = Cover::new(&self.space, accepted, false);
                let mut corrections = vec![Word::default()];
                corrections.extend(cover.by_ref().take(targets - 1));
                let test = Test::Commutes(preimages(z, &corrections));
                (vec![a.clone()], test, corrections, cover.covered())
            }
            Goal::Lookup { a, homeward } => {
                let (states, accepted) = self.nearest(targets);
                let home =
                    |(orbit, x): (usize, u32)| self.space.word_to_root(x).times(&homeward[orbit]);
                let corrections: Words = states.into_iter().map(home).collect();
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
        let moves: Words = Cover::new(&self.space, &accepted, paired)
            .take(most_tries + 1)
            .collect();
        let with_inverse = |y: &Word| [y.clone(), y.inverse()];
        let search: Search<Words> = match paired {
            true => Search::Cover(Tries(moves.iter().flat_map(with_inverse).collect())),
            false => Search::CosetReps(Tries([Word::default()].into_iter().chain(moves).collect())),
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
