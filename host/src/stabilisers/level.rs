//! One level of a stabiliser chain: an orbit, its generators, and a shallow Schreier tree.

use groupsift_core::order::power;
use groupsift_core::{BasePoint, Group, GroupAction};

use super::orbit::Orbit;
use super::point::Point;
use super::tree::Tree;
use crate::algebra::word::{Traced, Tracing};
use crate::element::{Ambient, Element};
use crate::error::Error;
use crate::limits::Watch;

/// An element that labels edges of the tree.
pub(crate) struct Edge {
    pub(crate) element: Traced<Element>,
    /// Where it takes each point.
    images: Vec<u32>,
    /// The index of the edge that undoes it.
    pub(crate) inverse: usize,
}

pub(crate) struct Level {
    pub(super) orbit: Orbit,
    /// The elements that had to be added to reach the whole orbit, each with its table.
    pub(super) generators: Vec<(Traced<Element>, Vec<u32>)>,
    /// The generators, short cuts made from them, and the inverses of both.
    pub(crate) edges: Vec<Edge>,
    pub(crate) tree: Tree,
}

impl Level {
    pub(super) fn new(ambient: &Ambient, base: Point) -> Self {
        Self {
            orbit: Orbit::new(ambient, base),
            generators: Vec::new(),
            edges: Vec::new(),
            tree: Tree::new(0, 1, &[]),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.orbit.len()
    }

    pub(crate) fn base(&self) -> &Point {
        &self.orbit.base
    }

    /// Returns the point of a permutation that has this number in the orbit.
    pub(crate) fn point(&self, number: u32) -> usize {
        self.orbit.keys[number as usize] as usize
    }

    /// Returns what a chain file calls the point with this number.
    pub(crate) fn key(&self, ambient: &Ambient, number: u32) -> u64 {
        match (self.base(), self.orbit.keys[number as usize]) {
            (Point::Number(_), point) => ambient.name_of(point as u32).into(),
            (Point::Rows { .. }, key) => key,
        }
    }

    /// Returns the point with this number, as a chain file has it.
    pub(super) fn view(&self, ambient: &Ambient, number: u32) -> BasePoint<'_> {
        match self.base() {
            Point::Number(_) => BasePoint::Point(self.key(ambient, number) as u32),
            base => base.with_rows(self.orbit.rows_of(number)),
        }
    }

    /// Returns the number of the image of a point under `x`, if that lies in the orbit.
    pub(crate) fn image(&mut self, ambient: &Ambient, number: u32, x: &Element) -> Option<u32> {
        self.orbit.image(ambient, number, x).ok()
    }

    pub(super) fn bytes(&self, element: usize) -> usize {
        self.orbit.bytes() + (self.generators.len() + self.edges.len()) * element
    }

    /// Tells whether `x` is seen to lead out of the orbit, on up to `probes` spread points.
    pub(super) fn is_left_by(&mut self, ambient: &Ambient, x: &Element, probes: usize) -> bool {
        let mut points = (0..self.len() as u32).step_by(self.len().div_ceil(probes));
        points.any(|point| self.orbit.image(ambient, point, x).is_err())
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
        for (x, images) in self.generators.clone() {
            self.add_edges(ambient, x, images);
        }
        let bits = self.len().ilog2();
        for _ in 0..2 * bits {
            self.grow();
            if self.tree.depth() <= bits + 2 {
                return Ok(());
            }
            // Half of the longest path, with each run of one edge as a power.
            let path: Vec<_> = self
                .tree
                .path(self.tree.downwards[self.len() - 1])
                .collect();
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
        if undone.value == element.value {
            return self.edges.push(Edge {
                element,
                images,
                inverse: own,
            });
        }
        let mut back = vec![0; images.len()];
        (images.iter().zip(0..)).for_each(|(&image, point)| back[image as usize] = point);
        self.edges.push(Edge {
            element,
            images,
            inverse: own + 1,
        });
        self.edges.push(Edge {
            element: undone,
            images: back,
            inverse: own,
        });
    }

    fn grow(&mut self) {
        let undone = |edge: &Edge| &self.edges[edge.inverse].images[..];
        self.tree = Tree::new(
            0,
            self.len(),
            &Vec::from_iter(self.edges.iter().map(undone)),
        );
    }

    /// Multiplies `x` by the edges that take `point` to the root, and returns their number.
    pub(super) fn climb(&self, ambient: &Ambient, x: &mut Traced<Element>, point: u32) -> u32 {
        let mut edges = self
            .tree
            .path(point)
            .map(|edge| &self.edges[edge].element)
            .fuse();
        while let Some(y) = edges.next() {
            x.multiply_by(ambient, y, edges.next());
        }
        self.tree.links[point as usize].depth
    }

    /// Makes `x` fix the base point, and returns the products that this took. Returns `None` if
    /// it takes the base point out of the orbit.
    pub(super) fn strip(&mut self, ambient: &Ambient, x: &mut Traced<Element>) -> Option<u32> {
        let point = self.orbit.image(ambient, 0, &x.value).ok()?;
        Some(self.climb(ambient, x, point))
    }

    /// Like [`strip`](Self::strip) without a word, and tells whether it succeeded.
    pub(super) fn strip_bare(&mut self, ambient: &Ambient, x: &mut Element) -> bool {
        let Ok(point) = self.orbit.image(ambient, 0, x) else {
            return false;
        };
        let mut edges = (self
            .tree
            .path(point)
            .map(|edge| &self.edges[edge].element.value))
        .fuse();
        while let Some(y) = edges.next() {
            ambient.multiply_by(x, y, edges.next());
        }
        true
    }
}
