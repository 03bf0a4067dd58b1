//! Finds stored elements by their fingerprints.
//!
//! The index is a sorted list with a word for each element: its fingerprint folded to 16 bits,
//! above its place.

use crate::Group;

#[inline]
fn key(fingerprint: u32) -> u32 {
    (fingerprint ^ fingerprint << 16) & 0xffff_0000
}

/// Fills `index` for as many of the `elements`.
// Sorting by insertion is quick enough for a few thousand, and takes little flash.
pub(crate) fn build<G: Group>(group: &G, elements: &[G::Element], index: &mut [u32]) {
    for (place, element) in elements.iter().enumerate().take(index.len()) {
        let entry = key(group.fingerprint(&[element]).unwrap_or(0)) | place as u32;
        let gap = index[..place].partition_point(|&other| other < entry);
        index.copy_within(gap..place, gap + 1);
        index[gap] = entry;
    }
}

/// Returns, in ascending order, the places of the elements that may have this fingerprint.
#[inline]
pub(super) fn places(index: &[u32], fingerprint: u32) -> impl Iterator<Item = usize> {
    let key = key(fingerprint);
    let first = index.partition_point(|&entry| entry < key);
    let places = index[first..].iter().map(move |&entry| entry ^ key);
    places
        .take_while(|&place| place <= 0xffff)
        .map(|place| place as usize)
}
