//! A group's action on its own elements, whose orbits are conjugacy classes and whole subgroups.

use groupsift_core::Group;

use super::orbit::Orbit;
use crate::element::{Ambient, Element};
use crate::limits::Watch;

/// How an element `y` moves an element `x`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    /// To `y⁻¹xy`.
    Conjugation,
    /// To `xy`, so that the orbit of the identity is the whole group.
    Multiplication,
}

/// An element that is ready to act on many others.
#[derive(Clone)]
pub(crate) struct Mover {
    pub(crate) element: Element,
    /// Present if it acts by conjugation.
    pub(crate) inverse: Option<Element>,
}

impl Mover {
    pub(crate) fn new(ambient: &Ambient, y: &Element, action: Action) -> Self {
        Self {
            element: y.clone(),
            inverse: (action == Action::Conjugation).then(|| ambient.invert(y)),
        }
    }

    /// Returns the image of `x`.
    pub(crate) fn apply(&self, ambient: &Ambient, x: &Element) -> Element {
        let xy = ambient.multiply(x, &self.element);
        match &self.inverse {
            Some(inverse) => ambient.multiply(inverse, &xy),
            None => xy,
        }
    }

    /// Returns the fingerprint of the image of `x`.
    pub(crate) fn fingerprint(&self, ambient: &Ambient, x: &Element) -> Option<u32> {
        match &self.inverse {
            Some(inverse) => ambient.fingerprint(&[inverse, x, &self.element]),
            None => ambient.fingerprint(&[x, &self.element]),
        }
    }
}

/// Whole orbits of elements, one after another, each with its root first.
pub(crate) type Orbits = Orbit<Element, Mover>;

impl Orbits {
    /// Returns no orbits yet.
    pub(crate) fn under<'a>(
        ambient: &Ambient,
        action: Action,
        generators: impl IntoIterator<Item = &'a Element>,
    ) -> Self {
        let mover = |y| Mover::new(ambient, y, action);
        Self::new(generators.into_iter().map(mover), [])
    }

    /// Adds the orbit of `x` unless it is there, and returns the number of `x`. Returns `None` as
    /// soon as there are more than `limit` points in all, or the time is over.
    pub(crate) fn add(
        &mut self,
        ambient: &Ambient,
        x: Element,
        limit: usize,
        watch: &Watch,
    ) -> Option<usize> {
        let number = self.add_root(x);
        self.close(|x, y| y.apply(ambient, x), limit, watch)?;
        Some(number)
    }
}
