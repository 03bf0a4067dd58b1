//! Spans of vectors over the integers modulo a prime, of any length and for any prime below 2³¹.

use std::sync::Arc;

use super::space::Space;
use crate::element::{Ambient, Ring, Shape};
use crate::meter;

/// Packed vectors are padded to a multiple of so many bytes, as the kernels need.
const BLOCK: usize = 64;

/// The span of some independent vectors, in which others get their coordinates.
#[derive(Clone, Debug)]
pub(crate) struct Span {
    /// Its row operations serve vectors of any length.
    space: Arc<Space>,
    rows: Vec<Row>,
}

/// A vector that is 1 at its pivot, and 0 before it and at the pivots of the earlier rows.
#[derive(Clone, Debug)]
struct Row {
    pivot: usize,
    entries: Vec<u8>,
    /// Its coordinates in the vectors that were inserted.
    origin: Vec<u8>,
}

impl Span {
    /// Returns the zero space, which uses the instruction set of `ambient`.
    pub(crate) fn new(prime: u32, ambient: &Ambient) -> Self {
        let kernels = ambient.like(Shape::matrix(Ring::Field(prime.into()), BLOCK));
        Self {
            space: kernels
                .as_ref()
                .and_then(Space::of)
                .expect("the prime is below 2³¹")
                .into(),
            rows: Vec::new(),
        }
    }

    pub(crate) fn rank(&self) -> usize {
        self.rows.len()
    }

    /// Adds `vector`, and tells whether the span has grown.
    pub(crate) fn insert(&mut self, vector: &[u32]) -> bool {
        if self.rank() == vector.len() {
            return false;
        }
        let (rest, origin) = self.reduce(vector);
        let Some(pivot) = (0..vector.len()).find(|&i| self.space.entry(&rest, i) != 0) else {
            return false;
        };
        let field = self.space.field;
        let minus_inverse = field.ratio(field.negate(1), self.space.entry(&rest, pivot));
        let divided = |packed: Vec<u8>| {
            let mut quotient = vec![0; packed.len()];
            (self.space.vectors()).subtract(&mut quotient, minus_inverse, &packed);
            quotient
        };
        let (entries, origin) = (divided(rest), divided(origin));
        self.rows.push(Row {
            pivot,
            entries,
            origin,
        });
        true
    }

    /// Returns the coefficients of `vector` on the vectors that were inserted, if it is in the span.
    pub(crate) fn coordinates(&self, vector: &[u32]) -> Option<Vec<u32>> {
        let (rest, origin) = self.reduce(vector);
        let negated = |i| self.space.field.negate(self.space.entry(&origin, i));
        (rest.iter().all(|&byte| byte == 0)).then(|| (0..self.rank()).map(negated).collect())
    }

    /// Clears the pivots in `vector`. Returns what is left, and its coordinates, of which the last
    /// is that on `vector` itself.
    fn reduce(&self, vector: &[u32]) -> (Vec<u8>, Vec<u8>) {
        let mut unit = vec![0; self.rank() + 1];
        unit[self.rank()] = 1;
        let (mut rest, mut origin) = (self.pack(vector), self.pack(&unit));
        let (vectors, bytes) = (self.space.vectors(), rest.len() + origin.len());
        for row in &self.rows {
            if let scalar @ 1.. = self.space.entry(&rest, row.pivot) {
                let start = self.space.bytes(row.pivot + 1).saturating_sub(1) / BLOCK * BLOCK;
                meter::spend(bytes);
                vectors.subtract(&mut rest[start..], scalar, &row.entries[start..]);
                vectors.subtract(&mut origin[..row.origin.len()], scalar, &row.origin);
            }
        }
        (rest, origin)
    }

    fn pack(&self, vector: &[u32]) -> Vec<u8> {
        let mut packed = vec![0; self.space.bytes(vector.len()).next_multiple_of(BLOCK)];
        self.space.pack(vector.iter().copied(), &mut packed);
        packed
    }
}

#[cfg(test)]
mod tests {
    use rand_core::SeedableRng;

    use super::*;
    use crate::algebra::random::{Dice, below};

    #[test]
    fn coordinates_give_back_the_coefficients_of_a_combination() {
        let ambient = Ambient::new(Shape::Permutation { degree: 1 }).unwrap();
        let dice = &mut Dice::seed_from_u64(0);
        for prime in [2, 3, 7, 251, 257, 2_147_483_647] {
            let mut random = |n| Vec::from_iter((0..n).map(|_| below(dice, prime as usize) as u32));
            let (mut span, basis) = (Span::new(prime, &ambient), [(); 70].map(|()| random(700)));
            assert!(basis.iter().all(|vector| span.insert(vector)));
            let coefficients = random(70);
            let sum = |i: usize| {
                let terms = basis.iter().zip(&coefficients);
                let terms = terms.map(|(vector, &c)| u128::from(vector[i]) * u128::from(c));
                (terms.sum::<u128>() % u128::from(prime)) as u32
            };
            let combination = Vec::from_iter((0..700).map(sum));
            assert!(!span.insert(&combination));
            assert_eq!(span.coordinates(&combination), Some(coefficients));
            assert_eq!(span.coordinates(&random(700)), None);
        }
    }
}
