//! Small phases for a chip, which has room for few moves.

use super::action::Action;
use super::phase::{Phase, Search};
use super::whole::{Phases, acting};
use crate::algebra::space::Space;
use crate::error::Error;
use crate::limits::Watch;
use crate::program::syllables::Syllable;
use crate::stabilisers::{BasicOrbit, Point};
use crate::words::alphabet::{Alphabet, Move};

/// One phase as a chip needs it.
pub(in crate::words) struct Descent {
    pub(in crate::words) base: Vec<Point>,
    pub(in crate::words) moves: Vec<Vec<Syllable>>,
    /// For each coset but the first, an earlier one and the move from there.
    pub(in crate::words) links: Vec<(u32, u16)>,
}

/// Phases whose moves are still to be chosen.
pub(in crate::words) struct Outline {
    /// Each with its first orbit, and with its moves in the order of their use.
    phases: Vec<(Phase, BasicOrbit, Vec<Move>)>,
    /// The action whose phases they are, if any, and the letters in it.
    action: Option<(Action, Alphabet)>,
}

impl Outline {
    /// The phases have at most so many `cosets` together, unless they are single orbits.
    pub(in crate::words) fn new(
        alphabet: &Alphabet,
        cosets: usize,
        seed: u64,
        watch: &Watch,
    ) -> Result<Self, Error> {
        let (Phases { phases, action }, orbits) =
            Phases::with_orbits(alphabet, None, (cosets, 1, seed), watch)?;
        let ranked = |(phase, orbit): (Phase, _)| {
            let moves = phase.moves_by_use();
            (phase, orbit, moves)
        };
        Ok(Self {
            phases: phases.into_iter().zip(orbits).map(ranked).collect(),
            action: action
                .and_then(|action| acting(&action, alphabet, watch).map(|own| (action, own))),
        })
    }

    /// Returns the number of cosets in each phase.
    pub(in crate::words) fn indices(&self) -> Vec<usize> {
        self.phases
            .iter()
            .map(|(phase, ..)| phase.cosets.index)
            .collect()
    }

    /// Returns the moves of each phase and their syllables, if it keeps the `most` useful ones.
    pub(in crate::words) fn sizes(&self, most: usize) -> impl Iterator<Item = (usize, usize)> {
        let kept = self
            .phases
            .iter()
            .map(move |(.., moves)| &moves[..most.min(moves.len())]);
        kept.map(|moves| (moves.len(), moves.iter().map(|x| x.word.len()).sum()))
    }

    /// Makes the phases again with those moves, and with more where they do not reach every coset.
    pub(in crate::words) fn descents(
        &mut self,
        alphabet: &Alphabet,
        most: usize,
    ) -> Option<Vec<Descent>> {
        let (action, space) = (self.action.as_ref(), Space::of(&alphabet.group.ambient));
        let own = action.map_or(alphabet, |(_, own)| own);
        let native = |point: &Point| match (action, &space) {
            (Some((action, _)), Some(space)) => action.base_point(space, point.number()?),
            _ => Some(point.clone()),
        };
        let descent = |(phase, orbit, ranked): &mut (Phase, BasicOrbit, Vec<Move>)| {
            let counts = std::iter::successors(Some(most), |&count| {
                (count < ranked.len()).then_some(count + count / 4 + 1)
            });
            let thin = counts
                .map(|count| count.min(ranked.len()))
                .find_map(|count| {
                    let mut moves = ranked[..count].to_vec();
                    moves.sort_by_key(|x| x.cost);
                    let mut search = Search::new(own, (phase.cosets.clone(), orbit), 0, 0);
                    search.explore(moves, usize::MAX, 0);
                    search.is_complete().then(|| search.finish(0).0)
                })?;
            Some(Descent {
                base: thin.cosets.base.iter().map(native).collect::<Option<_>>()?,
                links: thin.links().collect::<Option<_>>()?,
                moves: thin.moves.into_iter().map(|x| x.word).collect(),
            })
        };
        self.phases.iter_mut().map(descent).collect()
    }
}
