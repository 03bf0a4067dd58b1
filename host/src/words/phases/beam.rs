//! The beam search through the phases.
//!
//! Each entry is a word with the rest that it leaves: g = rest · word. A *try* divides the rest by a
//! short word, its *opening*, and then by the word of its coset. It is judged by the cost so far and
//! what the next phase's table would add.

use groupsift_core::GroupAction;
use rand_core::SeedableRng;
use rustc_hash::FxHashSet;

use super::phase::Phase;
use crate::algebra::random::{Dice, choose};
use crate::element::Element;
use crate::limits::Watch;
use crate::program::syllables::Syllable;
use crate::words::alphabet::{Alphabet, Move};
use crate::words::freedom::Freedom;

/// With the usual effort and small elements, the tries in all phases together; and the bytes of the
/// memory limit that allow one in each.
const TRIES: usize = 300_000;
const TRY_BYTES: usize = 1024;

/// The moves that may be an opening. An entry gets about as many again from the table's own words.
pub(super) const OPENINGS: usize = 100;

/// So many times the width of the beam are spelled out, to see what cancels.
const SHORTLIST: usize = 4;

/// The changes that are tried on an entry, where labels are alike.
const CLIMB: usize = 100;

/// Returns a short word for the member `g`, or for any other that the `freedom` allows.
pub(super) fn word(
    phases: &[Phase],
    alphabet: &Alphabet,
    (g, mut freedom): (&Element, Freedom),
    (effort, watch): (usize, &Watch),
) -> Option<Vec<Syllable>> {
    let tries = TRIES.saturating_mul(effort) / alphabet.weight() / phases.len().max(1);
    let tries = tries.min(watch.limits.memory / TRY_BYTES);
    let (dice, mut beam) = (
        &mut Dice::seed_from_u64(0),
        vec![alphabet.priced(Vec::new(), g.clone())],
    );
    for (index, phase) in phases.iter().enumerate() {
        let step = Step {
            alphabet,
            phase,
            next: phases.get(index + 1),
            tries,
            width: (tries / (2 * OPENINGS)).max(1),
        };
        let points = Vec::from_iter(phase.cosets.points());
        if freedom.touches(&points) {
            beam = step.varied(&beam, (&freedom, &points), dice)?;
            freedom = freedom.without(&points);
        }
        beam = step.taken(&beam)?;
    }
    beam.into_iter().next().map(|entry| entry.word)
}

/// What a try begins with: the word of a coset, or a move.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Opening {
    Node(u32),
    Move(u32),
}

/// The way of a beam through one phase.
struct Step<'a> {
    alphabet: &'a Alphabet,
    phase: &'a Phase,
    next: Option<&'a Phase>,
    tries: usize,
    width: usize,
}

impl Step<'_> {
    /// Returns what the table of a `phase` adds for the `rest`.
    fn price(&self, phase: Option<&Phase>, rest: &Element) -> Option<u32> {
        let Some(phase) = phase else { return Some(0) };
        Some(phase.nodes[phase.find(&self.alphabet.group.ambient, rest)? as usize].cost)
    }

    /// Returns the best of some `scored` entries, each with another rest.
    fn best(&self, mut scored: Vec<(u32, Move)>) -> Vec<Move> {
        scored.sort_by_key(|&(score, _)| score);
        let (entries, mut seen) = (scored.into_iter().map(|(_, x)| x), FxHashSet::default());
        let is_new = |entry: &Move| seen.insert(entry.value.clone());
        entries.filter(is_new).take(self.width).collect()
    }

    /// Returns the entries that come cheapest through the phase, among those which the `freedom` at its
    /// `points` makes of the `beam`. Each entry climbs by random changes that cost no more.
    fn varied(
        &self,
        beam: &[Move],
        (freedom, points): (&Freedom, &[usize]),
        dice: &mut Dice,
    ) -> Option<Vec<Move>> {
        let (price, mut climbed) = (
            |rest: &Element| self.price(Some(self.phase), rest),
            Vec::new(),
        );
        for entry in beam.iter().cycle().take(2 * self.width) {
            let (mut rest, mut least) = (entry.value.clone(), u32::MAX);
            for _ in 0..CLIMB {
                if let Some(other) = freedom.vary(&rest, *choose(dice, points), dice)
                    && let own = price(&other)?
                    && own <= least
                {
                    (least, rest) = (own, other);
                }
            }
            for value in [entry.value.clone(), rest] {
                let score = entry.cost.saturating_add(price(&value)?);
                climbed.push((
                    score,
                    Move {
                        value,
                        ..entry.clone()
                    },
                ));
            }
        }
        Some(self.best(climbed))
    }

    /// Returns the rest that a try leaves, the node that it ends with, and its cost.
    fn attempt(&self, entry: &Move, opening: Opening) -> Option<(Element, u32, u64)> {
        let (phase, ambient) = (self.phase, &self.alphabet.group.ambient);
        let mut rest = entry.value.clone();
        let cost = match opening {
            Opening::Move(by) => {
                ambient.multiply_by(&mut rest, &phase.undoers[by as usize], None);
                phase.moves[by as usize].cost
            }
            Opening::Node(node) => {
                phase.divide(ambient, &mut rest, node);
                phase.nodes[node as usize].cost
            }
        };
        let node = phase.find(ambient, &rest)?;
        phase.divide(ambient, &mut rest, node);
        Some((
            rest,
            node,
            u64::from(cost) + u64::from(phase.nodes[node as usize].cost),
        ))
    }

    /// Returns the best entries that the tries make of the `beam`.
    fn taken(&self, beam: &[Move]) -> Option<Vec<Move>> {
        let (alphabet, phase) = (self.alphabet, self.phase);
        let share = (self.tries / beam.len()).max(2);
        let moves = phase.moves.len().min(OPENINGS).min(share / 2);
        let nodes = (0..phase.nodes.len().min(share - moves) as u32).map(Opening::Node);
        let openings = nodes.chain((0..moves as u32).map(Opening::Move));
        let mut tries = Vec::new();
        for (place, entry) in beam.iter().enumerate() {
            for opening in openings.clone() {
                let (rest, _, cost) = self.attempt(entry, opening)?;
                let score = u64::from(entry.cost) + cost + u64::from(self.price(self.next, &rest)?);
                tries.push((score, place, opening));
            }
        }
        tries.sort_unstable();
        let mut spelled = Vec::new();
        for &(_, place, opening) in tries.iter().take(SHORTLIST * self.width) {
            let (rest, node, _) = self.attempt(&beam[place], opening)?;
            let mut word = phase.word(alphabet, node);
            let opening = match opening {
                Opening::Move(by) => phase.moves[by as usize].word.clone(),
                Opening::Node(own) => phase.word(alphabet, own),
            };
            alphabet.append(
                &mut word,
                opening.into_iter().chain(beam[place].word.iter().copied()),
            );
            let entry = alphabet.priced(word, rest);
            spelled.push((
                entry
                    .cost
                    .saturating_add(self.price(self.next, &entry.value)?),
                entry,
            ));
        }
        Some(self.best(spelled))
    }
}
