//! The same element in another shape: over a subfield or an extension, or on more or fewer points.

use super::finite::Embedding;
use super::ring::Ring;
use super::shape::Shape;
use super::value::Element;

impl Element {
    /// Returns the same element in another `shape`, where that exists.
    ///
    /// A matrix moves to any field of its characteristic that holds all its entries. A permutation
    /// gains or loses fixed points at the end.
    ///
    /// ```
    /// use groupsift::element::{Element, Shape};
    ///
    /// let x = Element::permutation(vec![1, 0, 2])?;
    /// assert_eq!(x.convert(Shape::Permutation { degree: 2 }), Element::permutation(vec![1, 0]).ok());
    /// assert_eq!(x.convert(Shape::Permutation { degree: 1 }), None);
    /// # Ok::<(), groupsift::element::ElementError>(())
    /// ```
    pub fn convert(&self, shape: Shape) -> Option<Self> {
        shape.check().ok()?;
        match (self.shape(), shape) {
            (from, to) if from == to => Some(self.clone()),
            (from, to) if from.dimension() != to.dimension() => None,
            (
                _,
                Shape::OverRing {
                    ring: Ring::Cyclotomic(conductor),
                    ..
                },
            ) => {
                let x = self
                    .exact()
                    .filter(|x| conductor.is_multiple_of(x.least_conductor()))?;
                Some(x.clone().over(conductor).into())
            }
            (Shape::Permutation { .. }, Shape::Permutation { degree }) => {
                let moved: Vec<_> = self.moved_points().collect();
                let fits = moved
                    .last()
                    .is_none_or(|&(point, _)| (point as usize) < degree);
                fits.then(|| Self::from_moved(degree, moved))
            }
            (from, to) => {
                let (from, to) = (from.scalars()?, to.scalars()?);
                let embedding = Embedding::new(from, to)?;
                let entries = self.numbers()?.into_iter().map(|x| embedding.of(x));
                Some(Self::from_scalars(to, entries.collect::<Option<Vec<_>>>()?))
            }
        }
    }
}
