//! Short words in the generators, from tables that `groupsift chain emit --words` has made.
//!
//! A stabiliser chain is cut into *phases*. Each has a table that tells, for any coset, a move that leads
//! nearer to the phase's stabiliser. Where one phase takes in the whole group, the word is a cheapest one.
//! Otherwise many *openings* are tried in each phase, which are short words to begin with.

#[doc(hidden)]
pub mod layout;
mod moves;
mod walk;

use layout::Layout;
pub use moves::Move;
use walk::Walk;

use crate::action::GroupAction;
use crate::error::Error;

/// Only so many phases have openings.
const OPENED_PHASES: usize = 16;

/// Tables of words, as an emitted file holds them.
#[derive(Debug)]
pub struct Words<'a, E> {
    tables: &'a [u8],
    undoers: &'a [E],
}

impl<'a, E: Clone> Words<'a, E> {
    /// Joins the `tables` with the inverse of each of their letters.
    pub const fn new(tables: &'a [u8], undoers: &'a [E]) -> Self {
        Self { tables, undoers }
    }

    /// Returns moves whose product is `g`, or `None` if it is no member. They are written into `moves`,
    /// which must have room for the longest word that the emitted file states.
    ///
    /// # Errors
    /// [`Error::BadElement`]; [`Error::StorageFull`] if `moves` is too short; or the tables are damaged.
    pub fn spell<'m, G: GroupAction<Element = E>>(
        &self,
        group: &G,
        g: &E,
        moves: &'m mut [Move],
    ) -> Result<Option<&'m [Move]>, Error> {
        let layout = Layout::read(self.tables).ok_or(Error::DamagedChain)?;
        let moves = moves.get_mut(..layout.longest).ok_or(Error::StorageFull)?;
        if !group.is_element(g) {
            return Err(Error::BadElement);
        }
        let length = search(
            Walk::new((group, &layout, self.undoers), g.clone(), moves),
            &layout,
        );
        Ok(length.and_then(|length| moves.get(..length)))
    }
}

/// Takes the `walk` to the identity, and returns the length of its word.
fn search<G: GroupAction>(mut walk: Walk<'_, G>, layout: &Layout<'_>) -> Option<usize> {
    let (mut openings, mut phases) = ([0; OPENED_PHASES], layout.phases.clone());
    let mut slots = openings.iter_mut();
    while let Some(phase) = phases.next() {
        if let Some(opening) = slots.next() {
            *opening = walk.best_opening(&phase, &phases);
            walk.open(&phase, *opening)?;
        }
        walk.descend(&phase)?;
    }
    walk.is_home().then_some(())?;
    // The word has been written from its end, so the first phase's opening comes last.
    for (number, &opening) in openings.iter().enumerate().rev() {
        if opening > 0 {
            walk.write_opening(&layout.phases.clone().nth(number)?, opening)?;
        }
    }
    Some(walk.finish())
}
