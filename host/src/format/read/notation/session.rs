//! A pasted session: what the reply to a command means.

use crate::element::{Element, Shape};
use crate::format::entries::{self, Field};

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
}

impl Command {
    /// Returns the field of a matrix that the reply may show as plain rows.
    pub(super) fn field(&self) -> Option<Field> {
        let Self::Evaluated(elements) = self else {
            return None;
        };
        match elements.first()?.shape() {
            Shape::Matrix { field, .. } => entries::field(field.into()).ok(),
            _ => None,
        }
    }

    pub(super) fn has_elements(&self) -> bool {
        matches!(self, Self::Evaluated(elements) if !elements.is_empty())
    }
}
