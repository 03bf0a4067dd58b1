//! A beam search, gate by gate, that makes a matrix and its inverse sparser.
//!
//! The measure is the sum of the logarithms of the weights of all rows and columns (Goubault de Brugière
//! and others, 2021), so that a line which is nearly clear gets finished first.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::gates::Gates;
use super::state::{Column, State, mixed, sites};
use crate::meter;
use crate::words::widening::prune;

/// The search ends after so many gates that have brought no sparser matrix.
const PATIENCE: usize = 12;

/// So many times the width of the beam are measured exactly, after an estimate has picked them.
const SHORTLIST: usize = 4;

/// The weight of a block off the diagonal that is not zero. An invertible block of two coordinates
/// weighs 1 more, as it takes half a gate more to clear.
const BLOCK: u32 = 2;

/// The blocks in the columns of one site that are not as in the identity, and those that weigh more.
#[derive(Clone, Copy)]
struct Faults {
    any: u64,
    heavy: u64,
}

impl Faults {
    #[inline]
    fn of(columns: &[Column], site: usize) -> Self {
        let own = 1 << site;
        let &[[a, c], [b, d]] = columns else {
            return Self {
                any: columns[0][0] ^ own,
                heavy: 0,
            };
        };
        let (any, invertible) = (a | b | c | d, a & d ^ b & c);
        Self {
            any: any & !own | !invertible & own,
            heavy: invertible & !own | !any & own,
        }
    }

    #[inline]
    fn weight(self) -> usize {
        (BLOCK * self.any.count_ones() + self.heavy.count_ones()) as usize
    }
}

/// The measure of a line, by its weight, in integers so that every machine gives the same words.
struct Scale(Vec<i32>);

impl Scale {
    fn new(gates: &Gates) -> Self {
        // The harmonic numbers grow as the logarithm does.
        let terms = (0..(BLOCK as usize + 1) * (gates.sites.len() + 1))
            .map(|weight| (1 << 16) / (weight as i32 + 3));
        Self(
            terms
                .scan(0, |sum, term| Some(std::mem::replace(sum, *sum + term)))
                .collect(),
        )
    }

    /// Returns the measure of one matrix, and the weights of its rows.
    fn measure(&self, columns: &[Column], size: usize) -> (i32, [u8; 64]) {
        let (mut sum, mut rows) = (0, [0; 64]);
        for (columns, site) in columns.chunks(size).zip(0..) {
            let faults = Faults::of(columns, site);
            sum += self.0[faults.weight()];
            sites(faults.any).for_each(|row| rows[row] += BLOCK as u8);
            sites(faults.heavy).for_each(|row| rows[row] += 1);
        }
        let of_rows = rows[..columns.len() / size]
            .iter()
            .map(|&weight| self.0[usize::from(weight)]);
        (sum + of_rows.sum::<i32>(), rows)
    }
}

/// Returns the number of blocks that are not as in the identity.
pub(super) fn weight(gates: &Gates, state: &State) -> usize {
    let columns = state.matrices[0].chunks(gates.size).zip(0..);
    columns
        .map(|(columns, site)| Faults::of(columns, site).any.count_ones() as usize)
        .sum()
}

/// What a unit of weight adds to the measure in each row, summed over each byte of a set of rows.
struct Slopes(Vec<[i32; 256]>);

impl Slopes {
    fn new(scale: &Scale, rows: &[u8]) -> Self {
        let sums = |rows: &[u8]| {
            let mut sums = [0; 256];
            for (&weight, bit) in rows.iter().zip(0..) {
                let (below, above) = (
                    usize::from(weight).saturating_sub(1),
                    usize::from(weight) + 1,
                );
                let slope = (scale.0[above] - scale.0[below]) / (above - below) as i32;
                let (known, new) = sums.split_at_mut(1 << bit);
                new.iter_mut()
                    .zip(known)
                    .for_each(|(sum, without)| *sum = *without + slope);
            }
            sums
        };
        Self(rows.chunks(8).map(sums).collect())
    }

    #[inline]
    fn sum(&self, set: u64) -> i32 {
        (self.0.iter().zip(set.to_le_bytes()))
            .map(|(sums, byte)| sums[usize::from(byte)])
            .sum()
    }

    /// Estimates what the columns of one site add to the measure.
    #[inline]
    fn share(&self, scale: &Scale, faults: Faults) -> i32 {
        let heavy = if faults.heavy == 0 {
            0
        } else {
            self.sum(faults.heavy)
        };
        scale.0[faults.weight()] + BLOCK as i32 * self.sum(faults.any) + heavy
    }
}

/// Returns the sparsest state that is found, the steps taken, and whether only single sites are left.
pub(super) fn run(gates: &Gates, start: &State, width: usize) -> (State, usize, bool) {
    match gates.size {
        1 => search::<1>(gates, start, width),
        _ => search::<2>(gates, start, width),
    }
}

fn search<const SIZE: usize>(gates: &Gates, start: &State, width: usize) -> (State, usize, bool) {
    let scale = Scale::new(gates);
    // A symplectic matrix has the weights of its transposed inverse.
    let [own, dual] = [0, 1].map(|matrix| scale.measure(&start.matrices[matrix], SIZE));
    let matrices = if SIZE > 1 && own == dual { 1 } else { 2 };
    let measure = |state: &State| {
        (0..matrices)
            .map(|x| scale.measure(&state.matrices[x], SIZE).0)
            .sum::<i32>()
    };
    let (mut beam, mut seen) = (vec![(measure(start), start.clone())], FxHashSet::default());
    let (mut best, mut idle, mut steps) = (beam[0].clone(), 0, 0);
    let (mut tries, mut estimates) = (Vec::new(), Vec::new());
    let moves = Vec::from_iter(gates.edges.iter().zip(0..).flat_map(|(own, edge)| {
        own.operations
            .steps
            .iter()
            .map(move |&operation| (edge, operation))
    }));
    while best.0 > 0 && idle < PATIENCE && !beam.is_empty() {
        let sides = beam
            .drain(..)
            .flat_map(|(own, state)| [(own, state.inverted(gates)), (own, state)]);
        let (sides, mut bar) = (Vec::from_iter(sides), i32::MAX);
        for (place, (own, state)) in sides.iter().enumerate() {
            estimates.clear();
            estimates.resize(moves.len(), *own);
            (0..matrices).for_each(|matrix| {
                estimate::<SIZE>(gates, &scale, (state, matrix), &mut estimates)
            });
            let hopeful = estimates
                .iter()
                .zip(0..)
                .filter(|&(&estimate, _)| estimate < bar);
            tries.extend(hopeful.map(|(&estimate, number): (_, usize)| (estimate, place, number)));
            bar = prune(&mut tries, SHORTLIST * width).map_or(bar, |(estimate, ..)| estimate);
            meter::spend(64 * moves.len());
            steps += moves.len() * matrices * SIZE + 16 * gates.sites.len();
        }
        tries.sort_unstable();
        for (_, place, number) in tries.drain(..).take(SHORTLIST * width) {
            let (mut child, (edge, operation)) = (sides[place].1.clone(), moves[number]);
            child.play(gates, edge, operation);
            beam.push((measure(&child), child));
        }
        beam.sort_by_key(|(own, state)| (*own, state.cost));
        let mut room = width;
        beam.retain(|(_, state)| {
            let is_kept = room > 0 && seen.insert(pattern::<SIZE>(gates, state));
            room -= usize::from(is_kept);
            is_kept
        });
        idle += 1;
        if let Some(first) = beam.first().filter(|first| first.0 < best.0) {
            (best, idle) = (first.clone(), 0);
        }
    }
    (best.1, steps, best.0 == 0)
}

/// Returns a hash that is the same for the two sides of a state, and for gates on single sites.
fn pattern<const SIZE: usize>(gates: &Gates, state: &State) -> u64 {
    let other = state.is_inverted.then(|| state.inverted(gates));
    let columns = other.as_ref().unwrap_or(state).matrices[0]
        .chunks(SIZE)
        .zip(0..);
    let faults = columns.map(|(columns, site)| Faults::of(columns, site));
    faults.fold(0, |hash, faults| {
        FxBuildHasher.hash_one((hash, faults.any, faults.heavy))
    })
}

/// Adds to each of the `estimates` about what its gate does to the measure of one `matrix`.
fn estimate<const SIZE: usize>(
    gates: &Gates,
    scale: &Scale,
    (state, matrix): (&State, usize),
    estimates: &mut [i32],
) {
    let columns = &state.matrices[matrix];
    let slopes = Slopes::new(scale, &scale.measure(columns, SIZE).1[..gates.sites.len()]);
    let share = |columns: &[Column], site: usize| slopes.share(scale, Faults::of(columns, site));
    let shares = Vec::from_iter(
        columns
            .chunks(SIZE)
            .zip(0..)
            .map(|(columns, site)| share(columns, site)),
    );
    let mut estimates = estimates.iter_mut();
    for edge in &gates.edges {
        let ([i, j], pair) = (edge.sites, state.pair(matrix, edge.sites, SIZE));
        for (&operation, estimate) in edge.operations.steps.iter().zip(&mut estimates) {
            let new = mixed(&pair, &edge.operations.all[operation].maps[matrix], SIZE);
            *estimate +=
                share(&new[..SIZE], i) + share(&new[SIZE..2 * SIZE], j) - shares[i] - shares[j];
        }
    }
}
