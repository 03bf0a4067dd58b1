//! Finds the targets of equality tests by their fingerprints.
//!
//! The index is its own length, followed by a hash table with linear probing. An entry has 16 bits
//! of a target's fingerprint above its place among the stored elements.

use crate::chain::layout::Test;
use crate::{Chain, Error, Group};

const EMPTY: u32 = u32::MAX;

/// Fills `index`, unless it is empty.
pub(crate) fn build<G: Group>(
    chain: &Chain<'_>,
    group: &G,
    elements: &[G::Element],
    index: &mut [u32],
) -> Result<(), Error> {
    let Some((length, table)) = index.split_first_mut() else {
        return Ok(());
    };
    table.fill(EMPTY);
    *length = table.len() as u32 + 1;
    for step in chain.steps() {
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
    Ok(())
}

/// Returns the hash table. A part of an index would lose targets, so it is refused.
pub(super) fn table(index: &[u32]) -> Result<&[u32], Error> {
    match index.split_first() {
        Some((&length, _)) if length as usize != index.len() => Err(Error::StorageFull),
        Some((_, table)) => Ok(table),
        None => Ok(&[]),
    }
}

/// Returns the places of the targets that may have this fingerprint, in the order of their step.
#[inline]
pub(super) fn places(table: &[u32], fingerprint: u32) -> impl Iterator<Item = usize> {
    let (slots, key) = probe(table.len(), fingerprint);
    let entries = slots
        .map(|slot| table[slot])
        .take_while(|&entry| entry != EMPTY);
    entries
        .map(move |entry| (entry ^ key) as usize)
        .filter(|&place| place <= 0xffff)
}

/// Returns every slot, starting from the fingerprint's own, and the upper half of its entries.
#[inline]
fn probe(slots: usize, fingerprint: u32) -> (impl Iterator<Item = usize>, u32) {
    let hash = fingerprint.wrapping_mul(0x9e37_79b1);
    let first = ((hash >> 16) as usize * slots.min(0xffff)) >> 16;
    let wrap = move |slot| if slot < slots { slot } else { slot - slots };
    ((first..first + slots).map(wrap), hash << 16)
}
