//! One level of a stabiliser chain: an orbit, its generators, and a shallow Schreier tree.

use groupsift_core::Group;
use groupsift_core::order::power;

use super::orbit::BasicOrbit;
use super::point::Point;
use crate::algebra::forest::Forest;
use crate::algebra::points::inverse;
use crate::element::{Ambient, Element};
use crate::error::Error;
use crate::limits::Watch;
use crate::program::trace::{Traced, Tracing};

/// An element that labels edges of the tree.
pub(crate) struct Edge {
    pub(crate) element: Traced<Element>,
    /// Where it takes each point.
    images: Vec<u32>,
    /// The index of the edge that undoes it.
    pub(crate) inverse: usize,
}

pub(crate) struct Level {
    pub(crate) orbit: BasicOrbit,
    /// The elements that had to be added to reach the whole orbit, each with its table.
    pub(super) generators: Vec<(Traced<Element>, Vec<u32>)>,
    /// The generators, short cuts made from them, and the inverses of both.
    pub(crate) edges: Vec<Edge>,
    /// One tree, whose edges take each point to its parent.
    pub(crate) tree: Forest,
}

impl Level {
    /// Returns the level of the trivial group, with `room` for so many points.
    pub(super) fn new(ambient: &Ambient, base: Point, room: usize) -> Self {
        Self {
            orbit: BasicOrbit::new(ambient, base, room),
            generators: Vec::new(),
            edges: Vec::new(),
            tree: Forest::new(1, [0], &[]),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.orbit.len()
    }

    /// Returns the number of generators.
    pub(crate) fn generators(&self) -> usize {
        self.generators.len()
    }

    pub(crate) fn base(&self) -> &Point {
        &self.orbit.base
    }

    /// Returns the point of a permutation that has this number in the orbit.
    pub(crate) fn point(&self, number: u32) -> usize {
        self.orbit.keys[number as usize] as usize
    }

    pub(super) fn bytes(&self, element: usize) -> usize {
        self.orbit.bytes() + (self.generators.len() + self.edges.len()) * element
    }

    /// Adds a generator and closes the orbit. The tree must then be [planted](Self::plant) anew.
    pub(super) fn extend(
        &mut self,
        ambient: &Ambient,
        x: Traced<Element>,
        limits: (&Watch, usize),
    ) -> Result<(), Error> {
        self.generators.push((x, Vec::new()));
        while (self.generators.iter()).any(|(_, images)| images.len() < self.orbit.len()) {
            for (x, images) in &mut self.generators {
                self.orbit.tabulate(ambient, &x.value, images, limits)?;
            }
        }
        Ok(())
    }

    /// Makes the tree, and adds short cuts while it is deeper than a random one would be.
    pub(super) fn plant(
        &mut self,
        ambient: &Ambient,
        limits: (&Watch, usize),
    ) -> Result<(), Error> {
        self.edges.clear();
        self.edges.reserve(2 * self.generators.len() + 2);
        for place in 0..self.generators.len() {
            let (x, images) = self.generators[place].clone();
            self.add_edges(ambient, x, images);
        }
        let bits = self.len().ilog2();
        for _ in 0..2 * bits {
            self.grow();
            if self.tree.depth() <= bits + 2 {
                return Ok(());
            }
            // Half of the longest path, with each run of one edge as a power.
            let deepest = self.tree.downwards[self.len() - 1];
            let path: Vec<_> = self.tree.path(deepest).collect();
            let group = Tracing(ambient);
            let runs = path[..path.len() / 2].chunk_by(|x, y| x == y).take(64);
            let powers =
                runs.map(|run| power(&group, &self.edges[run[0]].element, run.len() as u32));
            let cut = powers.fold(group.identity(), |x, y| group.multiply(&x, &y));
            let mut images = Vec::new();
            self.orbit
                .tabulate(ambient, &cut.value, &mut images, limits)?;
            self.add_edges(ambient, cut, images);
        }
        self.grow();
        Ok(())
    }

    fn add_edges(&mut self, ambient: &Ambient, element: Traced<Element>, images: Vec<u32>) {
        let (own, undone) = (self.edges.len(), Tracing(ambient).invert(&element));
        // An involution undoes itself.
        let back = (undone.value != element.value).then(|| Edge {
            element: undone,
            images: inverse(&images),
            inverse: own,
        });
        self.edges.push(Edge {
            element,
            images,
            inverse: own + usize::from(back.is_some()),
        });
        self.edges.extend(back);
    }

    fn grow(&mut self) {
        let undone = |edge: &Edge| &self.edges[edge.inverse].images[..];
        let preimages: Vec<_> = self.edges.iter().map(undone).collect();
        self.tree = Forest::new(self.len(), [0], &preimages);
    }

    /// Returns the edges that take `point` to the root, in order.
    pub(super) fn way_to_root(&self, point: u32) -> impl Iterator<Item = &Traced<Element>> {
        self.tree.path(point).map(|edge| &self.edges[edge].element)
    }

    /// Multiplies `x` by the edges that take `point` to the root, and returns their number.
    pub(super) fn climb(&self, ambient: &Ambient, x: &mut Traced<Element>, point: u32) -> u32 {
        x.multiply_by(ambient, self.way_to_root(point));
        self.tree.links[point as usize].depth
    }

    /// Makes `x` fix the base point, and returns the products that this took. Returns `None` if
    /// it takes the base point out of the orbit.
    pub(super) fn strip(&mut self, ambient: &Ambient, x: &mut Traced<Element>) -> Option<u32> {
        let point = self.orbit.image(ambient, 0, &x.value).ok()?;
        Some(if point == 0 {
            0
        } else {
            self.climb(ambient, x, point)
        })
    }

    /// Like [`strip`](Self::strip) without a word, and tells whether it succeeded.
    pub(super) fn strip_bare(&mut self, ambient: &Ambient, x: &mut Element) -> bool {
        let Ok(point) = self.orbit.image(ambient, 0, x) else {
            return false;
        };
        if point > 0 {
            ambient.multiply_by_all(x, self.way_to_root(point).map(|y| &y.value));
        }
        true
    }
}
