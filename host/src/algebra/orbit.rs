//! Lists orbits: conjugacy classes, and whole subgroups.

use groupsift_core::Group;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::element::{Ambient, Element};
use crate::limits::Watch;

/// How a generator `y` moves a point `x`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    /// To `y⁻¹xy`.
    Conjugation,
    /// To `xy`, so that the orbit of the identity is the whole group.
    Multiplication,
}

/// Some orbits of one group, found breadth first, with the generators as permutations of them.
pub(crate) struct Orbits {
    /// The points. Those of one orbit are neighbours, and its root comes first.
    pub(crate) points: IndexSet<Element, FxBuildHasher>,
    /// The index of each orbit's root.
    pub(crate) roots: Vec<usize>,
    /// `images[k][i]` is the point to which generator `k` moves point `i`.
    pub(crate) images: Vec<Vec<u32>>,
    /// The point and the generator by which each point was found: the Schreier tree.
    parents: Vec<Option<(u32, u16)>>,
    action: Action,
    /// Each generator with its inverse.
    generators: Vec<(Element, Element)>,
}

impl Orbits {
    /// Returns no orbits yet.
    pub(crate) fn new<'a>(
        ambient: &Ambient,
        action: Action,
        generators: impl IntoIterator<Item = &'a Element>,
    ) -> Self {
        let with_inverse = |y: &Element| (y.clone(), ambient.invert(y));
        let generators: Vec<_> = generators.into_iter().map(with_inverse).collect();
        Self {
            points: IndexSet::default(),
            roots: Vec::new(),
            images: vec![Vec::new(); generators.len()],
            parents: Vec::new(),
            action,
            generators,
        }
    }

    /// Adds the orbit of `root` unless it is there. Returns `None` as soon as there are more than
    /// `limit` points in all, or the time is over.
    pub(crate) fn with(
        mut self,
        ambient: &Ambient,
        root: &Element,
        limit: usize,
        watch: &Watch,
    ) -> Option<Self> {
        let (mut next, new) = self.points.insert_full(root.clone());
        if !new {
            return Some(self);
        }
        self.roots.push(next);
        self.parents.push(None);
        while next < self.points.len() {
            for (k, (y, inverse)) in self.generators.iter().enumerate() {
                let mut image = ambient.multiply(&self.points[next], y);
                if self.action == Action::Conjugation {
                    image = ambient.multiply(inverse, &image);
                }
                let (index, new) = self.points.insert_full(image);
                self.images[k].push(index as u32);
                if new {
                    self.parents.push(Some((next as u32, k as u16)));
                }
            }
            if self.points.len() > limit || next % 64 == 63 && watch.is_expired() {
                return None;
            }
            next += 1;
        }
        Some(self)
    }

    pub(crate) fn len(&self) -> usize {
        self.points.len()
    }

    /// Returns the point and the generator by which `point` was found, or `None` for a root.
    pub(crate) fn parent(&self, point: usize) -> Option<(usize, usize)> {
        self.parents[point].map(|(from, k)| (from as usize, usize::from(k)))
    }

    /// Returns generators which, applied in this order, move its orbit's root to `point`.
    pub(crate) fn path(&self, point: usize) -> Vec<usize> {
        let edges = std::iter::successors(self.parent(point), |&(from, _)| self.parent(from));
        let mut path: Vec<usize> = edges.map(|(_, k)| k).collect();
        path.reverse();
        path
    }
}
