//! What spares the sift two searches: for the target of an equality test, and for the lines of the
//! table that an answer needs.
//!
//! The index is its own length, followed by a hash table with linear probing. An entry has 16 bits
//! of a target's fingerprint above its place among the stored elements. An index of exactly the
//! [best length](best_len) ends with the sets of a `Lookup`, if the table is short.

use crate::chain::layout::{Body, Test};
use crate::error::Error;
use crate::group::Group;
#[cfg(roomy)]
use crate::program::lookup::Lookup;
use crate::program::needs::Search;
use crate::program::{Listing, ProgramView};

/// A slot of the hash table that holds no entry.
const EMPTY: u32 = u32::MAX;

/// Returns the blocks of 256 lines in each set, or 0 for no sets. Beyond one block, only a stabiliser
/// chain's long answers repay them.
fn blocks(body: &Body<'_>) -> usize {
    match body.table().lines.len() {
        0..=256 => 1,
        _ if body.orbits.is_empty() => 0,
        257..=1024 => 4,
        1025..=2048 => 8,
        2049..=4096 => 16,
        _ => 0,
    }
}

/// Returns the number of words that the sets take.
fn sets_len(body: &Body<'_>) -> usize {
    8 * blocks(body) * body.table().values()
}

/// Returns the length with room for the sets, and for a hash table that is nearly empty.
pub(super) fn best_len(body: &Body<'_>) -> usize {
    1 + 8 * usize::from(body.stored) + sets_len(body)
}

/// Returns the size of the hash table in an index of `len` words, which are at least one.
fn table_len(body: &Body<'_>, len: usize) -> usize {
    match cfg!(roomy) && len == best_len(body) {
        true => len - 1 - sets_len(body),
        false => len - 1,
    }
}

/// Fills `index`, unless it is empty.
pub(super) fn build<G: Group>(
    body: &Body<'_>,
    group: &G,
    elements: &[G::Element],
    index: &mut [u32],
) -> Result<(), Error> {
    let len = index.len();
    let Some((length, rest)) = index.split_first_mut() else {
        return Ok(());
    };
    let (table, _sets) = rest.split_at_mut(table_len(body, len));
    table.fill(EMPTY);
    *length = table.len() as u32 + 1;
    for step in body.steps() {
        let Test::Equals(targets) = step.test else {
            continue;
        };
        for place in targets.range() {
            let fingerprint = group.fingerprint(&[&elements[place]]).unwrap_or(0);
            let (mut slots, key) = probe(table.len(), fingerprint);
            let free = slots.find(|&slot| table[slot] == EMPTY);
            table[free.ok_or(Error::StorageFull)?] = key | place as u32;
        }
    }
    #[cfg(roomy)]
    match blocks(body) {
        _ if _sets.is_empty() => {}
        1 => Lookup::<1>::tabulate(body.table(), _sets),
        4 => Lookup::<4>::tabulate(body.table(), _sets),
        8 => Lookup::<8>::tabulate(body.table(), _sets),
        _ => Lookup::<16>::tabulate(body.table(), _sets),
    }
    Ok(())
}

/// An index that [`build`] has filled. Either part may be empty.
#[derive(Clone, Copy, Debug)]
pub(super) struct Index<'a> {
    table: &'a [u32],
    /// The sets, and the blocks in each: 0 if there are none.
    #[cfg(roomy)]
    sets: (&'a [u32], usize),
}

impl<'a> Index<'a> {
    /// A part of an index would lose targets, so it is refused.
    pub(super) fn new(body: &Body<'_>, index: &'a [u32]) -> Result<Self, Error> {
        // Where memory is scarce there is no use for the sets, which a build script may have made.
        let fits = |length: usize| match cfg!(roomy) {
            true => length == 1 + table_len(body, index.len()),
            false => (1..=index.len()).contains(&length),
        };
        let (table, _sets) = match index.split_first() {
            None => (index, index),
            Some((&length, rest)) if fits(length as usize) => rest.split_at(length as usize - 1),
            Some(_) => return Err(Error::StorageFull),
        };
        Ok(Self {
            table,
            #[cfg(roomy)]
            sets: (_sets, if _sets.is_empty() { 0 } else { blocks(body) }),
        })
    }

    /// Takes just the hash table.
    pub(super) const fn of_table(table: &'a [u32]) -> Self {
        Self {
            table,
            #[cfg(roomy)]
            sets: (&[], 0),
        }
    }

    pub(super) fn is_empty(self) -> bool {
        self.table.is_empty()
    }

    /// Returns the places of the targets that may have this fingerprint, in the order of their step.
    #[inline]
    pub(super) fn places(self, fingerprint: u32) -> impl Iterator<Item = usize> {
        let (slots, key) = probe(self.table.len(), fingerprint);
        let entries = slots.map_while(move |slot| self.table.get(slot).copied());
        entries
            .take_while(|&entry| entry != EMPTY)
            .map(move |entry| (entry ^ key) as usize)
            .filter(|&place| place <= 0xffff)
    }

    /// Returns the scratch with which [`link`](Self::link) can use the sets.
    pub(super) fn scratch_len(self) -> usize {
        #[cfg(roomy)]
        return self.sets.1 * Lookup::<1>::NAMES;
        #[cfg(not(roomy))]
        0
    }

    /// Rewrites a program in the values of `table` as one in the generators.
    pub(super) fn link(
        self,
        table: Listing<'_>,
        program: &mut ProgramView,
        scratch: &mut [u16],
    ) -> Result<(), Error> {
        #[cfg(roomy)]
        if let Some(linked) = match self.sets.1 {
            0 => None,
            1 => program.link_by::<1>(table, self.sets.0, scratch),
            4 => program.link_by::<4>(table, self.sets.0, scratch),
            8 => program.link_by::<8>(table, self.sets.0, scratch),
            _ => program.link_by::<16>(table, self.sets.0, scratch),
        } {
            return linked;
        }
        program.link(table, Search::new(table, program.len(), scratch)?)
    }
}

/// Returns every slot, starting from the fingerprint's own, and the upper half of its entries.
#[inline]
fn probe(slots: usize, fingerprint: u32) -> (impl Iterator<Item = usize>, u32) {
    let hash = fingerprint.wrapping_mul(0x9e37_79b1);
    let first = ((hash >> 16) as usize * slots.min(0xffff)) >> 16;
    let wrap = move |slot| if slot < slots { slot } else { slot - slots };
    ((first..first + slots).map(wrap), hash << 16)
}
