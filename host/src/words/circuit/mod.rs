//! Words in gates: matrices that each act on one or two *sites*, as CNOT and Clifford gates act on qubits.
//!
//! Over GF(2), a beam search multiplies gates onto both sides for as long as the matrix gets sparser.
//! Elimination along trees in the graph of the gates does the rest, or all of it where that is cheaper.
//! Other fields and many sites get plain elimination.

mod descent;
mod elimination;
mod gates;
mod layout;
mod plain;
mod state;
mod transvections;

use gates::{Gates, MOST_SITES};
pub(super) use layout::Layout;
pub(super) use plain::eliminate;
use state::State;
pub(super) use transvections::by_row_operations;

use super::alphabet::Alphabet;
use super::widening::widths;
use crate::element::{Element, Shape};
use crate::limits::Watch;
use crate::program::syllables::Syllable;

/// With the usual effort, the steps that the widest descent and the widest elimination may take.
const DESCENT_STEPS: usize = 60_000_000;
const ELIMINATION_STEPS: usize = 12_000_000;

#[derive(Debug)]
pub(super) struct Circuits {
    gates: Gates,
}

impl Circuits {
    /// Returns `None` unless the gates are over GF(2), and on few sites.
    pub(super) fn new(alphabet: &Alphabet, layout: &Layout) -> Option<Self> {
        let is_binary = matches!(
            alphabet.group.ambient.shape(),
            Shape::Matrix { field: 2, .. }
        );
        (is_binary && layout.sites.len() <= MOST_SITES).then(|| Self {
            gates: Gates::new(layout),
        })
    }

    /// Returns the cheapest word for the member `g` that the searches find.
    pub(super) fn word(
        &self,
        alphabet: &Alphabet,
        g: &Element,
        (effort, watch): (usize, &Watch),
    ) -> Option<Vec<Syllable>> {
        let gates = &self.gates;
        let start = State::new(gates, g, &alphabet.group.ambient.inverse(g)?)?;
        let (room, mut best) = (watch.limits.memory / 16 / start.bytes(), None::<State>);
        let mut finish = |state: &State, width: usize| {
            let (done, steps) = elimination::run(gates, state, width);
            best = best
                .take()
                .into_iter()
                .chain(done)
                .min_by_key(|state| state.cost);
            steps
        };
        let steps = ELIMINATION_STEPS.saturating_mul(effort);
        widths((steps, room), watch, |width| Some(finish(&start, width)));
        let mut stalls = 0;
        widths(
            (DESCENT_STEPS.saturating_mul(effort), room),
            watch,
            |width| {
                let (sparsest, steps, has_arrived) = descent::run(gates, &start, width);
                finish(&sparsest, if has_arrived { 1 } else { 4 });
                // On a sparse graph the descent gets nowhere, at any width.
                stalls += usize::from(
                    2 * descent::weight(gates, &sparsest) > descent::weight(gates, &start),
                );
                (stalls < 4).then_some(steps)
            },
        );
        Some(best?.word(gates, alphabet))
    }
}
