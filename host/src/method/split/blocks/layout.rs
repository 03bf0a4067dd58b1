//! An order of the points in which every orbit and every block is an interval.

use std::ops::Range;

use super::step::Step;
use crate::algebra::blocks::least_block;
use crate::algebra::forest::Forest;
use crate::algebra::generators::Generated;
use crate::algebra::points::{images, inverse};
use crate::element::Element;

pub(super) struct Layout {
    /// The point in each place, and the place of each point.
    points: Vec<u32>,
    places: Vec<u32>,
    /// The shortest first: if that is faithful, the long ones need no node.
    pub(super) orbits: Vec<Orbit>,
}

pub(super) struct Orbit {
    places: Range<usize>,
    /// From the largest blocks down to the points.
    pub(super) steps: Vec<Step>,
}

/// A block, or an orbit, that begins at this place and has so many `parts` of one `size`.
#[derive(Clone, Copy)]
pub(super) struct Block {
    start: u32,
    pub(super) parts: u32,
    pub(super) size: u32,
}

impl Layout {
    pub(super) fn new(group: &Generated, seed: u64) -> Self {
        let tables = Vec::from_iter(group.generators.iter().map(images));
        let forest = Forest::of_all(tables[0].len(), &tables);
        let mut lists = Vec::from_iter(forest.orbits());
        lists.sort_by_key(|list| list.len());
        let (numbers, mut points, mut orbits) = (inverse(&lists.concat()), Vec::new(), Vec::new());
        for list in lists {
            let start = points.len();
            let restricted = |x: &&[u32]| {
                let image = |&point: &u32| numbers[x[point as usize] as usize] - start as u32;
                list.iter().map(image).collect()
            };
            let (order, steps) = chain(group, tables.iter().map(restricted).collect(), seed);
            points.extend(order.into_iter().map(|number| list[number as usize]));
            let places = start..points.len();
            orbits.push(Orbit { places, steps });
        }
        Self {
            places: inverse(&points),
            points,
            orbits,
        }
    }

    /// Returns the place to which `g` takes the point in this `place`.
    #[inline]
    fn image(&self, g: &Element, place: u32) -> u32 {
        self.places[images(g)[self.points[place as usize] as usize] as usize]
    }

    /// Returns the part to which `g` takes one `part` of a `block` that it fixes as a whole. For an
    /// outsider that does not, it is still some part.
    #[inline]
    pub(super) fn image_of_part(&self, g: &Element, block: Block, part: u32) -> u32 {
        let offset = self
            .image(g, block.start + part * block.size)
            .wrapping_sub(block.start);
        let image = if block.size == 1 {
            offset
        } else {
            offset / block.size
        };
        image.min(block.parts - 1)
    }

    /// Tells whether `g` fixes each orbit, and permutes the blocks of each size.
    pub(super) fn is_kept_by(&self, g: &Element) -> bool {
        let moved = Vec::from_iter(
            (0..self.points.len() as u32).map(|place| self.image(g, place) as usize),
        );
        self.orbits.iter().all(|Orbit { places, steps }| {
            let (moved, mut size) = (&moved[places.clone()], places.len());
            moved.iter().all(|image| places.contains(image))
                && steps.iter().all(|step| {
                    size /= step.parts;
                    size == 1
                        || moved.chunks(size).all(|block| {
                            let first = block[0] - (block[0] - places.start) % size;
                            block
                                .iter()
                                .all(|image| (first..first + size).contains(image))
                        })
                })
        })
    }
}

impl Orbit {
    /// Returns the step of this `depth` with its blocks, if the chain is so long.
    pub(super) fn blocks(&self, depth: usize) -> Option<(&Step, Vec<Block>)> {
        let (step, below) = self.steps.get(depth..)?.split_first()?;
        let size: usize = below.iter().map(|step| step.parts).product();
        let block = |start: usize| Block {
            start: start as u32,
            parts: step.parts as u32,
            size: size as u32,
        };
        Some((
            step,
            self.places
                .clone()
                .step_by(step.parts * size)
                .map(block)
                .collect(),
        ))
    }
}

/// Returns the points of a transitive group in the order of a [`Layout`], and its steps from the top.
fn chain(whole: &Generated, mut generators: Vec<Vec<u32>>, seed: u64) -> (Vec<u32>, Vec<Step>) {
    let mut found = Vec::new();
    while generators[0].len() > 1 {
        let group = whole.of_permutations(generators.iter().cloned());
        let (step, order) = Step::new(&group, &least_block(&group, seed));
        let places = inverse(&order);
        for x in &mut generators {
            let image = |block: &[u32]| places[x[block[0] as usize] as usize] / step.parts as u32;
            *x = order.chunks(step.parts).map(image).collect();
        }
        found.push((step, order));
    }
    let mut points = vec![0];
    for (step, order) in found.iter().rev() {
        let parts = |&block: &u32| &order[block as usize * step.parts..][..step.parts];
        points = points.iter().flat_map(parts).copied().collect();
    }
    (
        points,
        found.into_iter().rev().map(|(step, _)| step).collect(),
    )
}
