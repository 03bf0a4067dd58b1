//! The cycles of a permutation, and the orbits of several.

use super::forest::Forest;
use crate::element::Element;

/// Returns the cycles, fixed points included, each as its least point and its length.
pub(crate) fn cycles(x: &Element) -> Vec<(u32, usize)> {
    let images = x.images().unwrap_or_default();
    let (mut seen, mut cycles) = (vec![false; images.len()], Vec::new());
    for first in 0..images.len() {
        let (mut point, mut length) = (first, 0);
        while !std::mem::replace(&mut seen[point], true) {
            (point, length) = (images[point] as usize, length + 1);
        }
        cycles.extend((length > 0).then_some((first as u32, length)));
    }
    cycles
}

pub(crate) fn is_odd(x: &Element) -> bool {
    (x.images().unwrap_or_default().len() - cycles(x).len()) % 2 == 1
}

/// Returns the orbits in the same form as [`cycles`]. Matrices have none.
pub(crate) fn orbits<'a>(generators: impl IntoIterator<Item = &'a Element>) -> Vec<(u32, usize)> {
    let generators: Vec<_> = generators.into_iter().filter_map(Element::images).collect();
    let degree = generators.first().map_or(0, |images| images.len());
    let forest = Forest::of_all(degree, &generators);
    (forest.orbits().map(|orbit| (orbit[0], orbit.len()))).collect()
}

/// Returns the inverse of the permutation that has these `images`.
pub(crate) fn inverse(images: &[u32]) -> Vec<u32> {
    let mut preimages = vec![0; images.len()];
    for (&image, point) in images.iter().zip(0..) {
        preimages[image as usize] = point;
    }
    preimages
}
