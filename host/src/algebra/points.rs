//! The cycles of a permutation, and the orbits of several.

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

/// Returns the lengths of the cycles, ascending.
pub(crate) fn cycle_lengths(x: &Element) -> Vec<usize> {
    let mut lengths = Vec::from_iter(cycles(x).into_iter().map(|(_, length)| length));
    lengths.sort_unstable();
    lengths
}

/// Tells whether the longest of those `lengths` is the order of the permutation.
pub(crate) fn all_divide_last(lengths: &[usize]) -> bool {
    let longest = lengths.last().copied().unwrap_or(1);
    lengths.iter().all(|&length| longest.is_multiple_of(length))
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
    let (mut flood, mut orbits) = (Flood::new(generators), Vec::new());
    while let Some(orbit) = flood.next_orbit(usize::MAX) {
        orbits.push((orbit[0], orbit.len()));
    }
    orbits
}

/// Returns, for each point, the least point of its orbit.
pub(crate) fn orbit_numbers<'a>(generators: impl IntoIterator<Item = &'a Element>) -> Vec<u32> {
    let mut flood = Flood::new(generators);
    let mut numbers = vec![0; flood.left];
    while let Some(orbit) = flood.next_orbit(usize::MAX) {
        (orbit.iter()).for_each(|&point| numbers[point as usize] = orbit[0]);
    }
    numbers
}

/// Returns the least point of the first among the longest orbits, unless all points are fixed.
pub(crate) fn in_longest_orbit<'a>(
    generators: impl IntoIterator<Item = &'a Element>,
) -> Option<u32> {
    let (mut flood, mut best) = (Flood::new(generators), None);
    flood.is_seen.fill(true);
    for images in &flood.tables {
        let pairs = flood.is_seen.iter_mut().zip(*images).zip(0..u32::MAX);
        pairs.for_each(|((is_fixed, &image), point)| *is_fixed &= image == point);
    }
    flood.left = flood
        .is_seen
        .iter()
        .map(|&is_fixed| usize::from(!is_fixed))
        .sum();
    let mut longest = 0;
    // An orbit that holds half of the points that are left is not outdone by another among them.
    while let left = flood.left
        && left > longest
        && let Some(orbit) = flood.next_orbit(left.div_ceil(2).max(longest + 1))
    {
        if orbit.len() > longest {
            (best, longest) = (Some(orbit[0]), orbit.len());
        }
    }
    best
}

/// Lists orbits without their trees, which takes half of the time of a [`Forest`](super::forest::Forest).
struct Flood<'a> {
    tables: Vec<&'a [u32]>,
    is_seen: Vec<bool>,
    /// The number of the other points, none of which is less than `least`.
    left: usize,
    least: usize,
    orbit: Vec<u32>,
}

impl<'a> Flood<'a> {
    fn new(generators: impl IntoIterator<Item = &'a Element>) -> Self {
        let tables: Vec<_> = generators.into_iter().filter_map(Element::images).collect();
        let degree = tables.first().map_or(0, |images| images.len());
        Self {
            tables,
            is_seen: vec![false; degree],
            left: degree,
            least: 0,
            orbit: vec![0; degree + 1],
        }
    }

    /// Returns the orbit of the least point that is left, or as much of it as is `enough`.
    fn next_orbit(&mut self, enough: usize) -> Option<&[u32]> {
        self.least += self.is_seen[self.least..]
            .iter()
            .position(|&is_seen| !is_seen)?;
        let (is_seen, orbit) = (&mut self.is_seen[..], &mut self.orbit[..]);
        (is_seen[self.least], orbit[0]) = (true, self.least as u32);
        let (mut next, mut len) = (0, 1);
        while next < len && len < enough.min(self.left) {
            let point = orbit[next] as usize;
            // No processor could predict which images are new, so there is no jump on that.
            for image in self.tables.iter().map(|images| images[point]) {
                orbit[len] = image;
                len += usize::from(!std::mem::replace(&mut is_seen[image as usize], true));
            }
            next += 1;
        }
        self.left -= len;
        Some(&orbit[..len])
    }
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
