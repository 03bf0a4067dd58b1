//! All that the gates of each edge can do, for gates over GF(2) on few sites.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::layout::{Block, Gate, Layout, MOST_COORDINATES};
use crate::meter;

/// A set of sites has a bit for each.
pub(super) const MOST_SITES: usize = u64::BITS as usize;

/// A linear map on the coordinates of two sites, as the image of each vector. The first site has the low bits.
pub(super) type Map = [u8; 1 << (2 * MOST_COORDINATES)];

/// An element of the group of an edge.
#[derive(Debug)]
pub(super) struct Operation {
    /// Its action on rows, and that of the transpose of its inverse.
    pub(super) maps: [Map; 2],
    pub(super) cost: u64,
    /// The numbers of its letters among those of the edge.
    pub(super) word: Vec<u16>,
}

/// The group that the gates on two sites generate. Edges that have the same gates share it.
#[derive(Debug)]
pub(super) struct Operations {
    /// The cheapest first.
    pub(super) all: Vec<Operation>,
    /// The numbers of those with one gate on both sites, up to gates on one site afterwards.
    pub(super) steps: Vec<usize>,
}

#[derive(Debug)]
pub(super) struct Edge {
    pub(super) sites: [usize; 2],
    /// The numbers in the alphabet of the letters that act within the two.
    pub(super) letters: Vec<usize>,
    pub(super) operations: Arc<Operations>,
}

#[derive(Debug)]
pub(super) struct Gates {
    /// The coordinates of each site, of which all have the same number: their `size`.
    pub(super) sites: Vec<Vec<usize>>,
    pub(super) size: usize,
    pub(super) edges: Vec<Edge>,
    /// For each site, the set of its neighbours, and for each of those the number of the edge.
    pub(super) neighbours: Vec<u64>,
    pub(super) between: Vec<Vec<usize>>,
}

impl Gates {
    pub(super) fn new(layout: &Layout) -> Self {
        let count = layout.sites.len();
        let mut gates = Self {
            sites: layout.sites.clone(),
            size: layout.size,
            edges: Vec::new(),
            neighbours: vec![0; count],
            between: vec![vec![0; count]; count],
        };
        let mut known = FxHashMap::default();
        for link in &layout.links {
            let operations = known.entry(&link.gates);
            let operations = operations.or_insert_with_key(|own| Arc::new(Operations::of(own)));
            let [i, j] = link.sites;
            for (one, other) in [(i, j), (j, i)] {
                gates.neighbours[one] |= 1 << other;
                gates.between[one][other] = gates.edges.len();
            }
            gates.edges.push(Edge {
                sites: link.sites,
                letters: link.letters.clone(),
                operations: Arc::clone(operations),
            });
        }
        gates
    }
}

fn map_of(block: &Block) -> Map {
    let rows = block.map(|row| row.iter().rfold(0, |bits, entry| bits << 1 | entry));
    std::array::from_fn(|vector| {
        let added = (0..rows.len()).filter(|row| vector >> row & 1 == 1);
        added.fold(0, |image, row| image ^ rows[row])
    })
}

fn then(first: &Map, second: &Map) -> Map {
    first.map(|vector| second[usize::from(vector)])
}

/// Returns the map that keeps the dot product with the images under `map`.
fn dual(map: &Map) -> Map {
    let mut dual = *map;
    for image in 0..map.len() as u8 {
        let bits = (0..2 * MOST_COORDINATES)
            .map(|bit| ((map[1 << bit] & image).count_ones() as usize & 1) << bit);
        dual[bits.sum::<usize>()] = image;
    }
    dual
}

impl Operations {
    /// Lists the group by Dijkstra's method. Among words of one cost, those with fewer gates on both
    /// sites come first, and then the shorter ones.
    fn of(gates: &[Gate]) -> Self {
        let identity: Map = std::array::from_fn(|vector| vector as u8);
        let mut queue = BTreeSet::from([(0, 0, 0, Vec::new(), identity)]);
        let (mut seen, mut all, mut counts) = (FxHashSet::default(), Vec::new(), Vec::new());
        while let Some((cost, count, length, word, map)) = queue.pop_first() {
            if !seen.insert(map) {
                continue;
            }
            meter::spend(256 * gates.len());
            for (gate, number) in gates.iter().zip(0..) {
                let (next, longer) = (
                    then(&map, &map_of(&gate.block)),
                    [&word[..], &[number]].concat(),
                );
                let entry = (
                    cost + gate.cost,
                    count + u32::from(!gate.is_local),
                    length + 1,
                    longer,
                    next,
                );
                queue.extend((!seen.contains(&next)).then_some(entry));
            }
            counts.push(count);
            let maps = [map, dual(&map)];
            all.push(Operation { maps, cost, word });
        }
        let with = |count: u32| {
            (0..all.len())
                .filter(|&number| counts[number] == count)
                .collect::<Vec<_>>()
        };
        let (local, mut steps, mut covered) = (with(0), with(1), FxHashSet::default());
        steps.retain(|&step| {
            let is_new = !covered.contains(&all[step].maps[0]);
            covered.extend(
                local
                    .iter()
                    .map(|&x| then(&all[step].maps[0], &all[x].maps[0])),
            );
            is_new
        });
        Self { all, steps }
    }
}
