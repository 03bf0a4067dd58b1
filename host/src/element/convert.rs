//! The same element in another shape: over a subfield or an extension, or on more or fewer points.

use groupsift_core::element::Field;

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
            (Shape::Matrix { field: from, .. }, Shape::Matrix { field, dimension }) => {
                let numbers = renumbering(&Field::new(from)?, &Field::new(field)?)?;
                let entries = self.entries()?.into_iter().map(|x| numbers[usize::from(x)]);
                Self::matrix(field, dimension, &entries.collect::<Option<Vec<_>>>()?).ok()
            }
            (Shape::Permutation { .. }, Shape::Permutation { degree }) => {
                let moved: Vec<_> = self.moved_points().collect();
                let fits = moved
                    .last()
                    .is_none_or(|&(point, _)| (point as usize) < degree);
                fits.then(|| Self::from_moved(degree, moved))
            }
            _ => None,
        }
    }
}

/// The number in `to` of each element of `from` that lies in both fields.
fn renumbering(from: &Field, to: &Field) -> Option<Vec<Option<u8>>> {
    if from.characteristic() != to.characteristic() {
        return None;
    }
    // Conway polynomials are compatible: Z(q)^i is Z(r)^j just when i/(q - 1) is j/(r - 1).
    let (old, new) = (u32::from(from.order()) - 1, u32::from(to.order()) - 1);
    let renumber = |x| match from.logarithm(x as u8) {
        None => Some(0),
        Some(i) => (i * new)
            .is_multiple_of(old)
            .then(|| to.primitive_power(i * new / old)),
    };
    Some((0..from.order()).map(renumber).collect())
}
