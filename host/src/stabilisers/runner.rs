//! Sims's sift on the trees of a chain that was made in this process.
//!
//! Core runs the file of a chain, in little memory. This needs no file, so it is sooner ready and takes
//! programs of any length. The programs of both are the same products of edges.

use groupsift_core::{Error, Group, GroupAction};

use super::labelling::Labelling;
use super::orbit::BasicOrbit;
use super::trees::{Tree, Trees};
use crate::element::{Element, Packed};
use crate::program::buffer::Buffer;

/// The labels to a level, for each level of the chain. They then take about a fifth of the set-up, and
/// repay that within some hundreds of sifts.
const LABELS: usize = 16;

/// The fewest and the most to a level, and between these the most bytes of one level's and of all.
const FEWEST: usize = 24;
const MOST: usize = 126;
const LEVEL_BYTES: usize = 400_000;
const BYTES: usize = 4_000_000;

/// The trees with their labels, each of which stands for several edges in a row.
#[derive(Debug)]
pub(crate) struct Runner {
    pub(crate) trees: Trees,
    /// For each level and point, its label and the point that this takes it to.
    jumps: Vec<Vec<(u32, u32)>>,
    /// The edges of all labels, and where each label's begin.
    edges: Vec<u32>,
    starts: Vec<usize>,
    labels: Labels,
}

#[derive(Debug)]
enum Labels {
    Packed(Packed),
    Elements(Vec<Element>),
}

impl Runner {
    /// Takes what [`finish`](super::Stabilisers::finish) returns.
    pub(crate) fn new((trees, on_edges): (Trees, Vec<Element>)) -> Self {
        let ambient = &trees.ambient;
        let bytes = Packed::bytes(ambient).unwrap_or_else(|| ambient.identity().bytes());
        let levels = trees.levels.len();
        let most = (LABELS * levels).min(LEVEL_BYTES.min(BYTES / levels) / bytes);
        let most = most.clamp(FEWEST, MOST).min(trees.room / bytes / levels);
        let labelling = |level: &Tree| Labelling::new(&level.forest, u32::MAX, most);
        let labellings = Vec::from_iter(trees.levels.iter().map(labelling));
        let count = labellings.iter().map(|x| x.labels.len()).sum();
        let mut labels = match Packed::new(ambient, count) {
            Some(packed) => Labels::Packed(packed),
            None => Labels::Elements(Vec::with_capacity(count)),
        };
        let (mut edges, mut starts) =
            (Vec::with_capacity(4 * count), Vec::with_capacity(count + 1));
        starts.push(0);
        let mut jumps = Vec::with_capacity(levels);
        for (Tree { numbers, .. }, mut labelling) in trees.levels.iter().zip(labellings) {
            let first = starts.len() - 1;
            for (edge, rest) in labelling.labels {
                let (edge, rest) = (numbers[edge], rest.map(|label| first + label));
                let element = &on_edges[edge as usize];
                match &mut labels {
                    Labels::Packed(all) => all.push(element, rest),
                    Labels::Elements(all) => all.push(match rest {
                        Some(rest) => ambient.multiply(element, &all[rest]),
                        None => element.clone(),
                    }),
                }
                edges.push(edge);
                rest.inspect(|&rest| edges.extend_from_within(starts[rest]..starts[rest + 1]));
                starts.push(edges.len());
            }
            (labelling.jumps[1..].iter_mut()).for_each(|(label, _)| *label += first as u32);
            jumps.push(labelling.jumps);
        }
        Self {
            trees,
            jumps,
            edges,
            starts,
            labels,
        }
    }

    /// Tells whether `g`, which is not sparse, sifts, and lists the `edges` that it is multiplied by.
    /// `images` is scratch.
    pub(crate) fn sift(&self, g: &Element, images: &mut Vec<u16>, edges: &mut Vec<u32>) -> bool {
        edges.clear();
        let ambient = &self.trees.ambient;
        match &self.labels {
            Labels::Packed(labels) => labels.begin(g, images).is_some_and(|mut rest| {
                self.strip(
                    &mut rest,
                    |rest, orbit| Some(rest.image(orbit.keys[0] as usize).into()),
                    |rest, label| rest.multiply_by(label),
                    edges,
                ) && rest.is_identity()
            }),
            Labels::Elements(labels) => {
                let mut rest = g.clone();
                self.strip(
                    &mut rest,
                    |rest, orbit| match orbit.base.number() {
                        Some(point) => Some((*rest.images()?.get(point as usize)?).into()),
                        None => ambient.locate(&orbit.base.view(ambient), rest),
                    },
                    |rest, label| ambient.multiply_by_all(rest, [&labels[label]]),
                    edges,
                ) && ambient.is_identity(&rest)
            }
        }
    }

    /// Leaves in `answer` the program of the member that has sifted by these `edges`.
    pub(crate) fn write(&self, edges: &[u32], answer: &mut Buffer) -> Result<(), Error> {
        self.trees.edges.write(edges, true, answer)
    }

    /// Makes `rest` fix one base point after another, and notes the `edges` that this takes. Tells
    /// whether each image lay in its orbit.
    #[inline]
    fn strip<R>(
        &self,
        rest: &mut R,
        locate: impl Fn(&R, &BasicOrbit) -> Option<u64>,
        multiply_by: impl Fn(&mut R, usize),
        edges: &mut Vec<u32>,
    ) -> bool {
        for (Tree { orbit, .. }, jumps) in self.trees.levels.iter().zip(&self.jumps) {
            let Some(mut point) = locate(rest, orbit).and_then(|key| orbit.find(key)) else {
                return false;
            };
            while point != 0 {
                let (label, next) = jumps[point as usize];
                let label = label as usize;
                multiply_by(rest, label);
                edges.extend_from_slice(&self.edges[self.starts[label]..self.starts[label + 1]]);
                point = next;
            }
        }
        true
    }
}
