//! Permutations that move few of their points, held as those points alone.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use groupsift_core::Group;

use super::ambient::Ambient;
use super::shape::Shape;
use super::value::{Element, Sparse, Storage};

/// Up to this degree a list of images is small enough, and quicker.
const SMALL_DEGREE: usize = 256;

/// Beyond it, a permutation is sparse if it moves at most one point in so many.
const RARITY: usize = 16;

impl Element {
    /// Returns the largest degree at which a permutation that moves so many points is a list of images.
    pub(crate) fn largest_dense_degree(moved: usize) -> usize {
        SMALL_DEGREE.max(RARITY * moved)
    }

    /// Makes the permutation with these pairs of a point and its image, in the form that suits it.
    /// The pairs must permute their points, which are below `degree`.
    pub(crate) fn from_moved(degree: usize, mut moved: Vec<(u32, u32)>) -> Self {
        moved.retain(|(point, image)| point != image);
        let is_sparse = degree > Self::largest_dense_degree(moved.len());
        let mut sparse = Sparse {
            degree,
            moved: moved.into(),
            images: OnceLock::new(),
        };
        if !is_sparse {
            return Self(Storage::Images(sparse.spread()));
        }
        sparse.moved.sort_unstable();
        Self(Storage::Sparse(Arc::new(sparse)))
    }

    /// Returns the degree, if this is a permutation.
    pub(crate) fn degree(&self) -> Option<usize> {
        match self.shape() {
            Shape::Permutation { degree } => Some(degree),
            _ => None,
        }
    }

    pub(crate) fn is_sparse(&self) -> bool {
        matches!(self.0, Storage::Sparse(_))
    }

    /// Returns each point that a permutation moves, ascending, with its image.
    pub(crate) fn moved_points(&self) -> impl Iterator<Item = (u32, u32)> + Clone {
        let (listed, images): (&[_], &[_]) = match &self.0 {
            Storage::Sparse(sparse) => (&sparse.moved, &[]),
            Storage::Images(images) => (&[], images),
            _ => (&[], &[]),
        };
        let pairs = (0..).zip(images.iter().copied());
        (listed.iter().copied()).chain(pairs.filter(|(point, image)| point != image))
    }

    /// Returns the element in the form that takes less memory.
    pub(crate) fn compact(self) -> Self {
        let Storage::Images(images) = &self.0 else {
            return self;
        };
        match images.len() <= SMALL_DEGREE
            || self.moved_points().nth(images.len() / RARITY).is_some()
        {
            true => self,
            false => Self::from_moved(images.len(), self.moved_points().collect()),
        }
    }

    /// Returns an element with the same cycles or entries, but without a sparse one's fixed points.
    pub(crate) fn trimmed(&self) -> Cow<'_, Self> {
        let Storage::Sparse(sparse) = &self.0 else {
            return Cow::Borrowed(self);
        };
        let moved = &sparse.moved;
        let place = |&(_, image): &(u32, u32)| moved.partition_point(|pair| pair.0 < image) as u32;
        // One fixed point stays, so that the identity has a degree.
        let images = moved.iter().map(place).chain([moved.len() as u32]);
        Cow::Owned(Self(Storage::Images(images.collect())))
    }
}

/// A group that keeps its results [compact](Element::compact), for work that holds many at a time.
pub(crate) struct Compacting<'a>(pub(crate) &'a Ambient);

impl Group for Compacting<'_> {
    type Element = Element;

    fn identity(&self) -> Element {
        self.0.identity().compact()
    }

    fn multiply(&self, x: &Element, y: &Element) -> Element {
        self.0.multiply(x, y).compact()
    }

    fn invert(&self, x: &Element) -> Element {
        self.0.invert(x).compact()
    }

    fn equal(&self, x: &Element, y: &Element) -> bool {
        x == y
    }
}
