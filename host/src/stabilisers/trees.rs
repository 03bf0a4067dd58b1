//! A finished stabiliser chain: its trees, with every edge as a value of one table.

use super::level::Level;
use super::orbit::BasicOrbit;
use super::point::Point;
use super::schreier::Stabilisers;
use crate::algebra::forest::Forest;
use crate::element::{Ambient, Element};
use crate::program::factors::Factors;
use crate::program::lines::Program;
use crate::program::writer::Writer;

/// All that is needed to [run](super::Runner) a chain, or to [write its file](Self::encode).
#[derive(Debug)]
pub(crate) struct Trees {
    pub(super) ambient: Ambient,
    /// There is at least one: even the trivial group has an orbit, by which its file is known for what it is.
    pub(super) levels: Vec<Tree>,
    /// The edges that the trees use, level by level.
    pub(super) edges: Factors,
    /// The bytes that stored elements may take.
    pub(super) room: usize,
}

#[derive(Debug)]
pub(super) struct Tree {
    pub(super) orbit: BasicOrbit,
    pub(super) forest: Forest,
    /// For each edge of the forest that is used, its number among all.
    pub(super) numbers: Vec<u32>,
}

impl Stabilisers<'_> {
    /// Returns the trees, for a group with so many `generators`, and the elements on their edges.
    pub(crate) fn finish(mut self, generators: usize) -> (Trees, Vec<Element>) {
        let (watch, spent) = self.limits(usize::MAX);
        self.levels.retain(|level| level.len() > 1);
        if self.levels.is_empty() {
            (self.levels).push(Level::new(self.ambient, Point::first(self.ambient), 1));
        }
        let mut writer = Writer::continuing(Program::new(generators), 32 * self.levels.len());
        // Nearly every answer needs the ancestors of the deepest generators. At the start of the
        // table, they are copied as one block.
        for (x, _) in self.levels.iter().flat_map(|level| &level.generators) {
            writer.write(&x.word);
        }
        let (mut values, mut elements) = (Vec::new(), Vec::new());
        let tree = |level: Level| {
            let (mut orbit, forest) = (level.orbit, level.tree);
            let mut numbers = vec![u32::MAX; level.edges.len()];
            (forest.links[1..].iter()).for_each(|link| numbers[link.edge as usize] = 0);
            for (edge, number) in level.edges.into_iter().zip(&mut numbers) {
                if *number == 0
                    && let Some(value) = writer.write(&edge.element.word)
                {
                    *number = values.len() as u32;
                    values.push(value);
                    elements.push(edge.element.value);
                }
            }
            orbit.forget_rows();
            Tree {
                orbit,
                forest,
                numbers,
            }
        };
        let trees = Trees {
            ambient: self.ambient.clone(),
            levels: self.levels.into_iter().map(tree).collect(),
            edges: Factors::new(writer.finish(), values),
            room: watch.limits.memory.saturating_sub(spent) / 2,
        };
        (trees, elements)
    }
}

impl Trees {
    pub(crate) fn base(&self) -> Vec<Point> {
        self.levels
            .iter()
            .map(|level| level.orbit.base.clone())
            .collect()
    }
}
