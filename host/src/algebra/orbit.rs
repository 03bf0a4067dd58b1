//! The orbit algorithm, for any kind of point under any action.
//!
//! Points that are numbers already, with the generators as tables, have the quicker
//! [`Forest`](super::forest::Forest).

use std::hash::Hash;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::limits::Watch;
use crate::meter;

/// The orbits of some roots, as far as a breadth-first search has found them, with their Schreier
/// trees. Points and generators are numbered from 0.
pub(crate) struct Orbit<Point, Generator> {
    pub(crate) generators: Vec<Generator>,
    /// In the order in which they were found.
    pub(crate) points: IndexSet<Point, FxBuildHasher>,
    /// The numbers of the points that were given rather than found, ascending.
    pub(crate) roots: Vec<usize>,
    /// The point and the generator by which each point was found.
    parents: Vec<Option<(u32, u32)>>,
    /// So many points have had the generators applied to them, with these images.
    done: usize,
    images: Vec<u32>,
}

impl<Point: Hash + Eq, Generator> Orbit<Point, Generator> {
    /// Returns a search that has not yet begun.
    pub(crate) fn new(
        generators: impl IntoIterator<Item = Generator>,
        roots: impl IntoIterator<Item = Point>,
    ) -> Self {
        let points = IndexSet::from_iter(roots);
        Self {
            generators: generators.into_iter().collect(),
            roots: (0..points.len()).collect(),
            parents: vec![None; points.len()],
            points,
            done: 0,
            images: Vec::new(),
        }
    }

    /// Makes room for so many more points.
    pub(crate) fn reserve(&mut self, points: usize) {
        self.points.reserve(points);
        self.parents.reserve(points);
        self.images.reserve(points * self.generators.len());
    }

    /// Makes `point` a root unless it is known, and returns its number.
    pub(crate) fn add_root(&mut self, point: Point) -> usize {
        let (number, is_new) = self.points.insert_full(point);
        if is_new {
            self.roots.push(number);
            self.parents.push(None);
        }
        number
    }

    /// Applies each generator to the next point, and returns that point's number. Returns `None`
    /// if no point is left, or the time is over.
    pub(crate) fn step(
        &mut self,
        act: impl Fn(&Point, &Generator) -> Point,
        watch: &Watch,
    ) -> Option<usize> {
        let from = self.done;
        if from == self.len() || from % 64 == 63 && watch.is_expired() {
            return None;
        }
        meter::spend(self.generators.len() * size_of::<Point>());
        for (generator, by) in self.generators.iter().zip(0..) {
            let (image, is_new) = self.points.insert_full(act(&self.points[from], generator));
            self.images.push(image as u32);
            if is_new {
                self.parents.push(Some((from as u32, by)));
            }
        }
        self.done += 1;
        Some(from)
    }

    /// Steps until the orbits are whole. Returns `None` after the step that leaves more than
    /// `limit` points, or once the time is over.
    pub(crate) fn close(
        &mut self,
        act: impl Fn(&Point, &Generator) -> Point,
        limit: usize,
        watch: &Watch,
    ) -> Option<()> {
        while self.step(&act, watch).is_some() {
            (self.len() <= limit).then_some(())?;
        }
        (self.done == self.len()).then_some(())
    }

    pub(crate) fn len(&self) -> usize {
        self.points.len()
    }

    /// Returns the image of a point that has had its step.
    pub(crate) fn image(&self, point: usize, generator: usize) -> usize {
        self.images[point * self.generators.len() + generator] as usize
    }

    /// Returns the point and the generator by which `point` was found, or `None` for a root.
    pub(crate) fn parent(&self, point: usize) -> Option<(usize, usize)> {
        self.parents[point].map(|(from, by)| (from as usize, by as usize))
    }

    /// Returns generators which, applied in this order, take a root to `point`.
    pub(crate) fn path(&self, point: usize) -> Vec<&Generator> {
        let edges = std::iter::successors(self.parent(point), |&(from, _)| self.parent(from));
        let mut path: Vec<_> = edges.map(|(_, by)| &self.generators[by]).collect();
        path.reverse();
        path
    }
}
