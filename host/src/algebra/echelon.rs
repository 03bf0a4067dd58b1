//! Subspaces by Gaussian elimination: spans, null spaces and submodules.

use super::space::{Space, Vector};
use crate::element::Element;

/// A basis in which each vector is 1 at its pivot, and 0 at the pivots of those before it.
pub(crate) struct Echelon<'a> {
    space: &'a Space,
    pub(crate) rows: Vec<Vector>,
    pub(crate) pivots: Vec<usize>,
    /// What undergoes the same operations as each row, if anything.
    shadows: Vec<Vector>,
}

impl<'a> Echelon<'a> {
    pub(crate) fn new(space: &'a Space) -> Self {
        Self {
            space,
            rows: Vec::with_capacity(space.dimension),
            pivots: Vec::with_capacity(space.dimension),
            shadows: Vec::with_capacity(space.dimension),
        }
    }

    /// Returns the span of the `vectors`.
    pub(crate) fn of(space: &'a Space, vectors: impl IntoIterator<Item = Vector>) -> Self {
        let mut span = Self::new(space);
        vectors
            .into_iter()
            .for_each(|vector| _ = span.insert(vector));
        span
    }

    /// Adds `vector`, and tells whether the span has grown.
    pub(crate) fn insert(&mut self, vector: Vector) -> bool {
        self.relation(vector, Vec::new()).is_none()
    }

    /// Adds `vector`. If it is in the span already, returns what is left of its `shadow`.
    pub(crate) fn relation(&mut self, mut vector: Vector, mut shadow: Vector) -> Option<Vector> {
        let vectors = self.space.vectors();
        for ((row, own), &pivot) in self.rows.iter().zip(&self.shadows).zip(&self.pivots) {
            if let scalar @ 1.. = self.space.entry(&vector, pivot) {
                vectors.subtract(&mut vector, scalar, row);
                vectors.subtract(&mut shadow, scalar, own);
            }
        }
        let Some(pivot) = vectors.pivot(&vector) else {
            return Some(shadow);
        };
        let scalar = self.space.entry(&vector, pivot);
        vectors.divide(&mut vector, scalar);
        vectors.divide(&mut shadow, scalar);
        self.rows.push(vector);
        self.shadows.push(shadow);
        self.pivots.push(pivot);
        None
    }

    /// Returns the least subspace that holds `seed` and that the `generators` preserve.
    pub(crate) fn spin(space: &'a Space, seed: Vector, generators: &[Element]) -> Self {
        let (mut span, mut next) = (Self::of(space, [seed]), 0);
        while next < span.rows.len() && span.rows.len() < space.dimension {
            for x in generators {
                span.insert(space.apply(&span.rows[next], x));
            }
            next += 1;
        }
        span
    }
}

/// Returns a basis of the intersection of two subspaces, given their bases.
pub(crate) fn meet(space: &Space, one: Vec<Vector>, other: Vec<Vector>) -> Vec<Vector> {
    let mut sum = Echelon::new(space);
    for vector in one {
        sum.relation(vector.clone(), vector);
    }
    let shared = |vector| sum.relation(vector, space.zero());
    other.into_iter().filter_map(shared).collect()
}

/// Returns a basis of the vectors that the matrix with these `rows` takes to zero.
pub(crate) fn null_space(space: &Space, rows: Vec<Vector>) -> Vec<Vector> {
    let mut span = Echelon::new(space);
    let relation = |(index, row)| span.relation(row, space.unit(index));
    rows.into_iter().enumerate().filter_map(relation).collect()
}
