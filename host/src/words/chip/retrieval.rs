//! Solves the equations by which core finds a coset's entry without storing its key.
//!
//! A table is the solution of a banded system of linear equations, as in ribbon retrieval.

use groupsift_core::words::layout::{BAND, equation, shard};

use crate::meter;

/// The mean number of keys in a shard. Larger ones need more spare unknowns, and smaller ones more starts.
const SHARD_KEYS: usize = 1024;

/// A shard that has no solution with so many tries, each with more unknowns, has one key with two entries.
const TRIES: u32 = 200;

/// Returns about the bytes for so many `keys` with entries of so many `bits`.
pub(super) fn bytes(keys: usize, bits: u32) -> usize {
    (keys + keys / 40 + 3 * 32) * bits as usize / 8 + 4 * (keys / SHARD_KEYS + 2)
}

/// Returns where each shard begins, and the solution, for these keys with `entries` of so many `bits`.
pub(super) fn solve(mut entries: Vec<(u64, u16)>, bits: u32) -> Option<[Vec<u32>; 2]> {
    let count = entries.len().div_ceil(SHARD_KEYS) as u32;
    entries.sort_unstable_by_key(|&(key, _)| shard(key, count));
    let (mut starts, mut unknowns, mut rest) = (vec![0], Vec::new(), &entries[..]);
    for number in 0..count {
        let own;
        (own, rest) = rest.split_at(rest.partition_point(|&(key, _)| shard(key, count) == number));
        // Another number of unknowns makes other equations.
        let least = own.len() as u32 + own.len() as u32 / 80;
        unknowns.extend((1..TRIES).find_map(|more| solve_shard(own, least + 3 * more))?);
        starts.push(unknowns.len() as u32);
    }
    // An equation is read from three numbers in a row.
    unknowns.resize(unknowns.len().next_multiple_of(32) + BAND as usize, 0);
    let planes = |block: &[u16]| {
        let plane = |bit| {
            block
                .iter()
                .rfold(0, |plane, x| plane << 1 | u32::from(x >> bit & 1))
        };
        Vec::from_iter((0..bits).map(plane))
    };
    Some([starts, unknowns.chunks(32).flat_map(planes).collect()])
}

/// Gaussian elimination, in which each row stays within its band.
fn solve_shard(entries: &[(u64, u16)], unknowns: u32) -> Option<Vec<u16>> {
    meter::spend(64 * entries.len());
    let mut rows = vec![(0_u64, 0_u16); unknowns as usize];
    for &(key, mut entry) in entries {
        let (first, mut coefficients) = equation(key, unknowns);
        let mut first = first as usize;
        while coefficients != 0 {
            first += coefficients.trailing_zeros() as usize;
            coefficients >>= coefficients.trailing_zeros();
            if rows[first].0 == 0 {
                rows[first] = (coefficients, entry);
            }
            (coefficients, entry) = (coefficients ^ rows[first].0, entry ^ rows[first].1);
        }
        (entry == 0).then_some(())?;
    }
    let mut values = vec![0; rows.len()];
    for (first, &(coefficients, entry)) in rows.iter().enumerate().rev() {
        let later = values[first..]
            .iter()
            .zip(0..BAND)
            .filter(|(_, k)| coefficients >> k & 1 == 1);
        values[first] = later.fold(entry, |sum, (value, _)| sum ^ value);
    }
    Some(values)
}
