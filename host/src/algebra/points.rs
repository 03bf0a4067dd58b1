//! The cycles of a permutation, and the orbits of several.

use super::forest::Forest;
use crate::element::Element;
use crate::meter;

/// Returns the images of a permutation. A matrix has none.
pub(crate) fn images(x: &Element) -> &[u32] {
    x.images().unwrap_or_default()
}

/// Returns the cycles, fixed points included, each as its least point and its length.
pub(crate) fn cycles(x: &Element) -> Vec<(u32, usize)> {
    cycles_of_list(images(x))
}

fn cycles_of_list(images: &[u32]) -> Vec<(u32, usize)> {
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
    is_odd_list(images(&x.trimmed()))
}

/// The same for the permutation that has these `images`.
pub(crate) fn is_odd_list(images: &[u32]) -> bool {
    (images.len() - cycles_of_list(images).len()) % 2 == 1
}

/// Returns the orbits in the same form as [`cycles`]. Matrices have none.
pub(crate) fn orbits<'a>(generators: impl IntoIterator<Item = &'a Element>) -> Vec<(u32, usize)> {
    (forest(generators)
        .orbits()
        .map(|orbit| (orbit[0], orbit.len())))
    .collect()
}

/// Returns, for each point, the least point of its orbit.
pub(crate) fn orbit_numbers<'a>(generators: impl IntoIterator<Item = &'a Element>) -> Vec<u32> {
    let forest = forest(generators);
    let mut numbers = vec![0; forest.len()];
    for orbit in forest.orbits() {
        orbit
            .iter()
            .for_each(|&point| numbers[point as usize] = orbit[0]);
    }
    numbers
}

fn forest<'a>(generators: impl IntoIterator<Item = &'a Element>) -> Forest {
    let generators: Vec<_> = generators.into_iter().filter_map(Element::images).collect();
    Forest::of_all(
        generators.first().map_or(0, |images| images.len()),
        &generators,
    )
}

/// Returns the inverse of the permutation that has these `images`.
pub(crate) fn inverse(images: &[u32]) -> Vec<u32> {
    meter::spend(2 * size_of_val(images));
    let mut preimages = vec![0; images.len()];
    for (&image, point) in images.iter().zip(0..) {
        preimages[image as usize] = point;
    }
    preimages
}
