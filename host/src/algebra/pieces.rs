//! The pieces of a puzzle: sets of points that every conjugate of a generator moves together, as it
//! does the three stickers of a corner of Rubik's cube.

use std::hash::Hash;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::points::{images, orbit_numbers};
use crate::element::Element;
use crate::meter;

/// Returns the number of each point's piece. The pieces are blocks of the group.
///
/// Points are first told apart by the generators that move them, and then by the pieces of their
/// images, until that tells no more apart.
pub(crate) fn piece_numbers(generators: &[Element]) -> Vec<u32> {
    let tables = Vec::from_iter(generators.iter().map(images));
    let points = || 0..tables.first().map_or(0, |table| table.len());
    let mut pieces = vec![0; points().len()];
    for x in &tables {
        pieces = numbered(points().map(|point| (pieces[point], x[point] as usize == point)));
    }
    loop {
        let count = pieces.iter().copied().max();
        for x in &tables {
            pieces = numbered(points().map(|point| (pieces[point], pieces[x[point] as usize])));
        }
        if pieces.iter().copied().max() == count {
            return pieces;
        }
    }
}

/// Gives two points one number if they lie in one orbit, and they and their pieces have the same `labels`.
pub(crate) fn kinds(generators: &[Element], labels: &[u32]) -> Vec<u32> {
    let (pieces, orbits) = (piece_numbers(generators), orbit_numbers(generators));
    let mut contents = vec![Vec::new(); pieces.len()];
    for ((&piece, orbit), label) in pieces.iter().zip(&orbits).zip(labels) {
        contents[piece as usize].push((orbit, label));
    }
    contents
        .iter_mut()
        .for_each(|content| content.sort_unstable());
    let contents = numbered(contents.iter());
    numbered((0..labels.len()).map(|x| (orbits[x], labels[x], contents[pieces[x] as usize])))
}

/// Gives equal `items` equal numbers, from 0 and in the order in which they first appear.
pub(crate) fn numbered<T: Hash + Eq>(items: impl Iterator<Item = T>) -> Vec<u32> {
    let mut known = IndexSet::with_hasher(FxBuildHasher);
    let numbers = Vec::from_iter(items.map(|item| known.insert_full(item).0 as u32));
    meter::spend(16 * numbers.len());
    numbers
}
