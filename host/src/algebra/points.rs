//! The cycles of a permutation, and the orbits of several.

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
    let (mut seen, mut queue, mut orbits) = (vec![false; degree], Vec::new(), Vec::new());
    for first in 0..degree as u32 {
        if std::mem::replace(&mut seen[first as usize], true) {
            continue;
        }
        let (start, mut next) = (queue.len(), queue.len());
        queue.push(first);
        // Once every point is there, nothing is left to find.
        while next < queue.len() && queue.len() < degree {
            for images in &generators {
                let image = images[queue[next] as usize];
                if !std::mem::replace(&mut seen[image as usize], true) {
                    queue.push(image);
                }
            }
            next += 1;
        }
        orbits.push((first, queue.len() - start));
    }
    orbits
}
