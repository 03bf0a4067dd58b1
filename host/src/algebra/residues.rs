//! Spans of vectors over the integers modulo a prime, of any length and for any prime below 2³².

use std::sync::Arc;

use num_integer::Integer;

use super::space::Space;
use crate::element::{Ambient, Shape};
use crate::meter;

/// Packed vectors are padded to a multiple of so many bytes, as the kernels need.
const BLOCK: usize = 64;

/// The span of some independent vectors, in which others get their coordinates.
#[derive(Clone, Debug)]
pub(crate) struct Span {
    prime: u32,
    /// The row operations of a prime that the kernels have. Any other takes four bytes for an entry.
    small: Option<Arc<Space>>,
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
        let kernels = u16::try_from(prime).ok().and_then(|field| {
            let dimension = BLOCK;
            ambient.like(Shape::Matrix { field, dimension })
        });
        Self {
            prime,
            small: kernels.as_ref().and_then(Space::of).map(Arc::new),
            rows: Vec::new(),
        }
    }

    pub(crate) fn rank(&self) -> usize {
        self.rows.len()
    }

    /// Adds `vector`, and tells whether the span has grown.
    pub(crate) fn insert(&mut self, vector: &[u32]) -> bool {
        let (rest, origin) = self.reduce(vector);
        let Some(pivot) = (0..vector.len()).find(|&i| self.entry(&rest, i) != 0) else {
            return false;
        };
        let (prime, leading) = (i64::from(self.prime), self.entry(&rest, pivot));
        let minus_inverse = (-i64::from(leading).extended_gcd(&prime).x).rem_euclid(prime);
        let divided = |packed: Vec<u8>| {
            let mut quotient = vec![0; packed.len()];
            self.subtract(&mut quotient, minus_inverse as u32, &packed);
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
        let negated = |i| (self.prime - self.entry(&origin, i)) % self.prime;
        (rest.iter().all(|&byte| byte == 0)).then(|| (0..self.rank()).map(negated).collect())
    }

    /// Clears the pivots in `vector`. Returns what is left, and its coordinates, of which the last
    /// is that on `vector` itself.
    fn reduce(&self, vector: &[u32]) -> (Vec<u8>, Vec<u8>) {
        let mut unit = vec![0; self.rank() + 1];
        unit[self.rank()] = 1;
        let (mut rest, mut origin) = (self.pack(vector), self.pack(&unit));
        for row in &self.rows {
            if let scalar @ 1.. = self.entry(&rest, row.pivot) {
                let start = row.pivot * self.bits() / 8 / BLOCK * BLOCK;
                self.subtract(&mut rest[start..], scalar, &row.entries[start..]);
                self.subtract(&mut origin[..row.origin.len()], scalar, &row.origin);
            }
        }
        (rest, origin)
    }

    /// Returns the bits that an entry takes.
    fn bits(&self) -> usize {
        match self.prime {
            2 => 1,
            _ if self.small.is_some() => 8,
            _ => 32,
        }
    }

    fn pack(&self, vector: &[u32]) -> Vec<u8> {
        let byte = |bits: &[u32]| bits.iter().rfold(0, |byte, &bit| byte << 1 | bit as u8);
        let mut packed: Vec<u8> = match self.bits() {
            1 => vector.chunks(8).map(byte).collect(),
            8 => vector.iter().map(|&entry| entry as u8).collect(),
            _ => vector
                .iter()
                .flat_map(|entry| entry.to_le_bytes())
                .collect(),
        };
        packed.resize(packed.len().next_multiple_of(BLOCK), 0);
        packed
    }

    fn entry(&self, packed: &[u8], index: usize) -> u32 {
        match &self.small {
            Some(space) => space.entry(packed, index).into(),
            None => u32::from_le_bytes(packed.as_chunks().0[index]),
        }
    }

    /// Subtracts `scalar` times `other`.
    fn subtract(&self, packed: &mut [u8], scalar: u32, other: &[u8]) {
        meter::spend(packed.len());
        if let Some(space) = &self.small {
            return space.vectors().subtract(packed, scalar as u8, other);
        }
        let (prime, wide) = (u64::from(self.prime), |x| u64::from(u32::from_le_bytes(x)));
        for (x, &y) in packed.as_chunks_mut().0.iter_mut().zip(other.as_chunks().0) {
            let sum = wide(*x) + (prime - u64::from(scalar)) * wide(y);
            *x = ((sum % prime) as u32).to_le_bytes();
        }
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
        for prime in [2, 3, 7, 251, 257, 4_294_967_291] {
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
