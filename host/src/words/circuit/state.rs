//! What is left of a matrix after gates have been multiplied onto both of its sides.

use std::rc::Rc;

use super::gates::{Gates, Map};
use super::layout::MOST_COORDINATES;
use crate::element::Element;
use crate::meter;
use crate::program::syllables::Syllable;
use crate::words::alphabet::Alphabet;

/// For each coordinate of a site, the set of sites in whose row for it a column has a 1.
pub(super) type Column = [u64; MOST_COORDINATES];

/// The columns of the two sites of an edge.
pub(super) type Pair = [Column; 2 * MOST_COORDINATES];

/// Gates act on columns only. To get at the other side, the matrix is replaced by its inverse.
#[derive(Clone)]
pub(super) struct State {
    /// The columns, site by site, of the matrix and of the transpose of its inverse.
    pub(super) matrices: [Vec<Column>; 2],
    pub(super) is_inverted: bool,
    pub(super) cost: u64,
    latest: Option<Rc<Played>>,
}

/// An operation, with those before it.
struct Played {
    edge: usize,
    operation: usize,
    is_inverted: bool,
    earlier: Option<Rc<Self>>,
}

/// The list may be far longer than the stack is deep.
impl Drop for Played {
    fn drop(&mut self) {
        let mut next = self.earlier.take();
        while let Some(mut played) = next.and_then(Rc::into_inner) {
            next = played.earlier.take();
        }
    }
}

impl State {
    pub(super) fn new(gates: &Gates, g: &Element, inverse: &Element) -> Option<Self> {
        let (entries, undone) = (g.entries()?, inverse.entries()?);
        let dimension = entries.len().isqrt();
        let columns = |entry: &dyn Fn(usize, usize) -> u8| {
            let column = |&column: &usize| {
                let mut own = Column::default();
                for (site, number) in gates.sites.iter().zip(0..) {
                    (own.iter_mut().zip(site))
                        .for_each(|(bits, &row)| *bits |= u64::from(entry(row, column)) << number);
                }
                own
            };
            gates.sites.iter().flatten().map(column).collect()
        };
        Some(Self {
            matrices: [
                columns(&|row, column| entries[row * dimension + column]),
                columns(&|row, column| undone[column * dimension + row]),
            ],
            is_inverted: false,
            cost: 0,
            latest: None,
        })
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>() + 2 * size_of_val(&self.matrices[0][..])
    }

    /// Returns the state of the inverse matrix.
    pub(super) fn inverted(&self, gates: &Gates) -> Self {
        meter::spend(8 * self.bytes());
        let transposed = |columns: &Vec<Column>| {
            let mut rows = vec![Column::default(); columns.len()];
            for (place, column) in columns.iter().enumerate() {
                let (site, own) = (place / gates.size, place % gates.size);
                for (coordinate, &bits) in column.iter().enumerate() {
                    sites(bits)
                        .for_each(|other| rows[other * gates.size + coordinate][own] |= 1 << site);
                }
            }
            rows
        };
        Self {
            matrices: [1, 0].map(|other| transposed(&self.matrices[other])),
            is_inverted: !self.is_inverted,
            cost: self.cost,
            latest: self.latest.clone(),
        }
    }

    /// Returns the columns of these two `sites` in one of the matrices.
    #[inline]
    pub(super) fn pair(&self, matrix: usize, [i, j]: [usize; 2], size: usize) -> Pair {
        let (columns, mut pair) = (&self.matrices[matrix], Pair::default());
        for coordinate in 0..size {
            pair[coordinate] = columns[i * size + coordinate];
            pair[size + coordinate] = columns[j * size + coordinate];
        }
        pair
    }

    /// Multiplies the matrix by an `operation` of an `edge`.
    pub(super) fn play(&mut self, gates: &Gates, edge: usize, operation: usize) {
        let (own, size) = (&gates.edges[edge], gates.size);
        let played = &own.operations.all[operation];
        for (matrix, map) in played.maps.iter().enumerate() {
            let pair = mixed(&self.pair(matrix, own.sites, size), map, size);
            for (site, columns) in own.sites.into_iter().zip(pair.chunks(size)) {
                self.matrices[matrix][site * size..][..size].copy_from_slice(columns);
            }
        }
        self.cost += played.cost;
        self.latest = Some(Rc::new(Played {
            edge,
            operation,
            is_inverted: self.is_inverted,
            earlier: self.latest.take(),
        }));
    }

    /// Returns the word for the first matrix, once nothing is left of it: what was multiplied onto its
    /// inverse, and then the inverse of what was multiplied onto itself.
    pub(super) fn word(&self, gates: &Gates, alphabet: &Alphabet) -> Vec<Syllable> {
        let history = std::iter::successors(self.latest.as_deref(), |x| x.earlier.as_deref());
        let mut halves = [Vec::new(), Vec::new()];
        for played in Vec::from_iter(history).into_iter().rev() {
            let edge = &gates.edges[played.edge];
            let numbers = edge.operations.all[played.operation].word.iter();
            let letters = alphabet.spell(numbers.map(|&number| edge.letters[usize::from(number)]));
            alphabet.append(&mut halves[usize::from(played.is_inverted)], letters);
        }
        let [right, mut word] = halves;
        alphabet.append_inverse(&mut word, &right);
        word
    }
}

/// Returns the columns after `map` has acted on each row.
#[inline]
pub(super) fn mixed(pair: &Pair, map: &Map, size: usize) -> Pair {
    let mut result = Pair::default();
    for (from, column) in pair.iter().enumerate().take(2 * size) {
        for to in sites(map[1 << from].into()) {
            result[to] = std::array::from_fn(|k| result[to][k] ^ column[k]);
        }
    }
    result
}

/// Returns the members of a set.
#[inline]
pub(super) fn sites(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let site = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        site
    })
}
