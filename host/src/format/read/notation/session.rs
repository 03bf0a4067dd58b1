//! A pasted session: what the reply to a command means.

use super::elements::are_same;
use super::scope::{Claim, WINDOW};
use crate::element::Element;
use crate::format::entries::Domain;
use crate::format::read::points::shifted;

/// The last command of a session.
#[derive(Default)]
pub(super) enum Command {
    #[default]
    None,
    /// It was evaluated here to these elements, so a reply that repeats them adds nothing.
    Evaluated(Vec<Element>),
    /// It could not be evaluated, so the reply is its value.
    PassedOver {
        /// Where its fault waits in the scope, after the other faults that it depends on.
        faults: Vec<usize>,
        /// Whether it asks for the generators of a group.
        generators: bool,
    },
    /// Its reply has begun at this `index` of the scope, and goes on until the next prompt.
    Answered { index: usize, claim: Claim },
}

impl Command {
    /// Returns the elements that a reply may repeat.
    pub(super) fn shown(&self) -> &[Element] {
        match self {
            Self::Evaluated(elements) => elements,
            _ => &[],
        }
    }

    /// Returns the claim that the reply has to be the generators.
    pub(super) fn claim(&self) -> Claim {
        match *self {
            Self::PassedOver { generators, .. } if generators => Claim::Written,
            Self::Answered { claim, .. } => claim,
            _ => Claim::None,
        }
    }

    /// Returns the field of a matrix that the reply may show as plain rows.
    pub(super) fn field(&self) -> Option<Domain> {
        Domain::of(self.shown().first()?.shape())
    }

    /// Expects a reply to show `more`, after what the earlier commands of the line will show.
    pub(super) fn expect(&mut self, more: Vec<Element>) {
        let is_small = |shown: &[Element]| {
            shown.len() <= 1000 && shown.iter().map(Element::bytes).sum::<usize>() <= WINDOW
        };
        match self {
            Self::Evaluated(shown) if is_small(shown) => shown.extend(more),
            _ => *self = Self::Evaluated(more),
        }
    }

    /// Tells whether `reply` repeats what was expected, which is then expected no longer. A group
    /// is the same whichever generators it is printed with.
    pub(super) fn is_repeated_by(&mut self, reply: &[Element], is_group: bool) -> bool {
        let Self::Evaluated(shown) = self else {
            return false;
        };
        let mut runs = shown.windows(reply.len().max(1));
        let end = runs.position(|run| !reply.is_empty() && run.iter().zip(reply).all(is_shown_as));
        let end = end.map(|start| start + reply.len());
        let end = end.or(Some(shown.len()).filter(|&all| all > 0 && is_group));
        shown.drain(..end.unwrap_or(shown.len()));
        if shown.is_empty() {
            *self = Self::None;
        }
        end.is_some()
    }
}

/// SymPy prints plain cycles for a permutation that counts from 0.
fn is_shown_as((x, y): (&Element, &Element)) -> bool {
    are_same(x, y) || y.degree().is_some() && shifted(y).is_ok_and(|y| are_same(x, &y))
}
