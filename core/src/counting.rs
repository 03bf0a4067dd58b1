//! Counts group operations, which is how the paper measures cost.

use core::cell::Cell;

use crate::group::Group;

/// A group that counts its operations and offers no shortcuts: a strict black box.
#[derive(Clone, Debug)]
pub struct Counting<G> {
    group: G,
    multiplications: Cell<u64>,
    comparisons: Cell<u64>,
}

impl<G> Counting<G> {
    /// Wraps `group`, with both counts at zero.
    pub const fn new(group: G) -> Self {
        Self {
            group,
            multiplications: Cell::new(0),
            comparisons: Cell::new(0),
        }
    }

    /// Returns the number of products and inversions so far.
    pub fn multiplications(&self) -> u64 {
        self.multiplications.get()
    }

    /// Returns the number of equality tests so far.
    pub fn comparisons(&self) -> u64 {
        self.comparisons.get()
    }
}

fn count(counter: &Cell<u64>) {
    counter.set(counter.get().saturating_add(1));
}

impl<G: Group> Group for Counting<G> {
    type Element = G::Element;

    fn identity(&self) -> G::Element {
        self.group.identity()
    }

    fn multiply(&self, x: &G::Element, y: &G::Element) -> G::Element {
        count(&self.multiplications);
        self.group.multiply(x, y)
    }

    fn invert(&self, x: &G::Element) -> G::Element {
        count(&self.multiplications);
        self.group.invert(x)
    }

    fn equal(&self, x: &G::Element, y: &G::Element) -> bool {
        count(&self.comparisons);
        self.group.equal(x, y)
    }

    fn is_identity(&self, x: &G::Element) -> bool {
        count(&self.comparisons);
        self.group.is_identity(x)
    }
}
