//! Gaussian elimination on a graph. One site after another gets its rows, and those of the transposed
//! inverse, pushed into it along a Steiner tree. After that no other site is mixed with it. A beam
//! search chooses the order of the sites, and the side.

use super::gates::Gates;
use super::state::{State, sites};
use crate::meter;

/// Returns the state in which nothing is left, unless some step is beyond the gates, and the steps taken.
pub(super) fn run(gates: &Gates, start: &State, width: usize) -> (Option<State>, usize) {
    let count = gates.sites.len();
    let (mut beam, mut steps) = (vec![(start.clone(), u64::MAX >> (64 - count))], 0);
    for _ in 1..count {
        let mut next = Vec::new();
        for (state, open) in &beam {
            let sides = [state.clone(), state.inverted(gates)];
            for site in sites(*open).filter(|&site| is_dispensable(gates, site, *open)) {
                for (side, first) in sides.iter().flat_map(|side| [(side, 0), (side, 1)]) {
                    let mut child = side.clone();
                    let is_done = isolate(gates, &mut child, (site, *open), first, &mut steps);
                    next.extend(is_done.map(|()| (score(&child), child, open & !(1 << site))));
                }
            }
            if next.len() > 4 * width {
                next.sort_by_key(|&(score, ..)| score);
                next.truncate(2 * width);
            }
        }
        next.sort_by_key(|&(score, ..)| score);
        next.dedup_by(|(_, one, _), (_, other, _)| one.matrices == other.matrices);
        beam = next
            .into_iter()
            .take(width)
            .map(|(_, state, open)| (state, open))
            .collect();
    }
    let done = beam
        .into_iter()
        .filter_map(|(state, _)| settle(gates, state));
    (done.min_by_key(|state| state.cost), steps)
}

/// So many entries other than 0 are reckoned to cost one more gate.
const ENTRIES_PER_GATE: u64 = 16;

fn score(state: &State) -> u64 {
    let entries = state
        .matrices
        .iter()
        .flatten()
        .flatten()
        .map(|bits| u64::from(bits.count_ones()));
    ENTRIES_PER_GATE * state.cost + entries.sum::<u64>()
}

/// Returns the sites that have a neighbour in `set`.
fn around(gates: &Gates, set: u64) -> u64 {
    sites(set).fold(0, |all, site| all | gates.neighbours[site])
}

/// Tells whether the neighbours of `site` stay connected without it, among the `open` sites.
fn is_dispensable(gates: &Gates, site: usize, open: u64) -> bool {
    let (rest, neighbours) = (open & !(1 << site), gates.neighbours[site] & open);
    let (mut reached, mut frontier) = (0, neighbours & neighbours.wrapping_neg());
    while frontier != 0 {
        reached |= frontier;
        frontier = around(gates, frontier) & rest & !reached;
    }
    neighbours & !reached == 0
}

/// Returns the edges of a small tree among the `open` sites that joins the `terminals` to the `root`, each
/// as a child and its parent, and after the edge above it. The nearest terminal is joined first.
fn steiner_tree(
    gates: &Gates,
    root: usize,
    terminals: u64,
    open: u64,
) -> Option<Vec<(usize, usize)>> {
    let (mut tree, mut edges) = (1 << root, Vec::new());
    while terminals & !tree != 0 {
        // The sites by their distance from the terminals that are left.
        let (mut rings, mut seen) = (vec![terminals & !tree], terminals & !tree);
        let beside = around(gates, tree);
        while rings[rings.len() - 1] & beside == 0 {
            let ring = around(gates, rings[rings.len() - 1]) & open & !seen;
            (ring != 0).then_some(())?;
            seen |= ring;
            rings.push(ring);
        }
        let mut from = tree;
        for ring in rings.into_iter().rev() {
            let gain = |&site: &usize| (gates.neighbours[site] & terminals & !tree).count_ones();
            let child = sites(ring & around(gates, from)).max_by_key(gain)?;
            edges.push((child, sites(gates.neighbours[child] & from).next()?));
            (from, tree) = (1 << child, tree | 1 << child);
        }
    }
    Some(edges)
}

/// Returns a row of the matrix on the coordinates of an edge.
fn row(
    gates: &Gates,
    state: &State,
    edge: usize,
    (matrix, site, coordinate): (usize, usize, usize),
) -> usize {
    let pair = state.pair(matrix, gates.edges[edge].sites, gates.size);
    (pair.iter().rev()).fold(0, |bits, column| {
        bits << 1 | (column[coordinate] >> site & 1) as usize
    })
}

/// Pushes each row of `site` into it, beginning with the `first` matrix.
fn isolate(
    gates: &Gates,
    state: &mut State,
    (site, open): (usize, u64),
    first: usize,
    steps: &mut usize,
) -> Option<()> {
    let (size, mut rows) = (gates.size, Vec::new());
    for (matrix, coordinate) in [first, 1 - first]
        .into_iter()
        .flat_map(|x| (0..size).map(move |k| (x, k)))
    {
        rows.push((matrix, site, coordinate));
        let blocks = state.matrices[matrix].chunks(size).zip(0..);
        let touched = blocks.filter(|(block, _)| {
            block
                .iter()
                .any(|column| column[coordinate] >> site & 1 == 1)
        });
        let terminals = touched.fold(0, |set, (_, other): (_, usize)| set | 1 << other);
        for (child, parent) in steiner_tree(gates, site, terminals, open)?
            .into_iter()
            .rev()
        {
            let edge = gates.between[child][parent];
            let mask =
                ((1 << size) - 1) << (size * usize::from(gates.edges[edge].sites[1] == child));
            let vectors = Vec::from_iter(
                rows.iter()
                    .map(|&own| (own.0, row(gates, state, edge, own))),
            );
            let mut operations = gates.edges[edge].operations.all.iter();
            let operation = operations.position(|x| {
                vectors
                    .iter()
                    .all(|&(matrix, v)| x.maps[matrix][v] & mask == 0)
            })?;
            state.play(gates, edge, operation);
            *steps += 4 + operation / 64;
        }
    }
    meter::spend(16 * state.bytes());
    *steps += gates.sites.len();
    Some(())
}

/// Undoes what is left on each single site.
fn settle(gates: &Gates, mut state: State) -> Option<State> {
    for (edge, own) in gates.edges.iter().enumerate() {
        let places = own
            .sites
            .into_iter()
            .flat_map(|site| (0..gates.size).map(move |k| (0, site, k)));
        let rows = Vec::from_iter(places.map(|place| row(gates, &state, edge, place)));
        let undoes = |map: &[u8]| {
            rows.iter()
                .zip(0..)
                .all(|(&vector, bit)| map[vector] == 1 << bit)
        };
        let operation = own.operations.all.iter().position(|x| undoes(&x.maps[0]))?;
        if operation > 0 {
            state.play(gates, edge, operation);
        }
    }
    Some(state)
}
