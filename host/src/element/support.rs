//! Permutations on their moved points alone, so that the others cost nothing.

use std::sync::Arc;

use super::ambient::Ambient;
use super::error::ElementError;
use super::shape::Shape;
use super::value::{Element, Storage};

/// The points that some generators move.
#[derive(Debug)]
pub(crate) struct Support {
    points: Arc<[u32]>,
    /// For each point of the whole degree, its place among those, counted from 1, or else 0. The
    /// pages that hold only zeros take no memory.
    places: Vec<u32>,
}

impl Support {
    /// Returns `None` for matrices, and for permutations that move every point.
    pub(crate) fn of(generators: &[Element]) -> Option<Self> {
        let mut places = vec![0; generators.first()?.degree()?];
        for x in generators {
            x.moved_points()
                .for_each(|(point, _)| places[point as usize] = 1);
        }
        let moved = (0..).zip(&places).filter(|&(_, &mark)| mark != 0);
        let mut points: Vec<u32> = moved.map(|(point, _)| point).collect();
        // Even the trivial group needs a point to act on.
        points.resize(points.len().max(1), 0);
        for (&point, place) in points.iter().zip(1..) {
            places[point as usize] = place;
        }
        let points: Arc<[u32]> = points.into();
        (points.len() < places.len()).then_some(Self { points, places })
    }

    /// Returns the symmetric group on these points.
    pub(crate) fn ambient(&self) -> Result<Ambient, ElementError> {
        let degree = self.points.len();
        let mut ambient = Ambient::new(Shape::Permutation { degree })?;
        ambient.names = Some(Arc::clone(&self.points));
        Ok(ambient)
    }

    /// Returns `x`, which has the whole degree, on these points, unless it moves another.
    pub(crate) fn restrict(&self, x: &Element) -> Option<Element> {
        let place = |point: u32| self.places[point as usize].checked_sub(1);
        let Storage::Images(images) = &x.0 else {
            let moved = x
                .moved_points()
                .map(|(point, image)| Some((place(point)?, place(image)?)));
            return Some(Element::from_moved(
                self.points.len(),
                moved.collect::<Option<_>>()?,
            ));
        };
        // To count the moved points twice is quicker than to look each one up.
        let is_moved = |&point: &u32| images[point as usize] != point;
        let moved = images
            .iter()
            .zip(0..)
            .filter(|&(&image, point)| image != point);
        if moved.count() != self.points.iter().copied().filter(is_moved).count() {
            return None;
        }
        let image = |&point: &u32| self.places[images[point as usize] as usize] - 1;
        Some(Element(Storage::Images(
            self.points.iter().map(image).collect(),
        )))
    }

    /// Returns `x`, which acts on these points, on the whole degree.
    pub(crate) fn extend(&self, x: &Element) -> Element {
        let name = |point: u32| self.points[point as usize];
        let moved = x
            .moved_points()
            .map(|(point, image)| (name(point), name(image)));
        Element::from_moved(self.places.len(), moved.collect())
    }
}
