//! The choice of a base whose stabilisers keep many short words, as a solver of a puzzle would
//! first finish what the fewest moves disturb.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::alphabet::{Alphabet, Move};

/// Returns up to `count` of the elements nearest to 1, the nearest first, without 1 itself.
pub(super) fn short_moves(alphabet: &Alphabet, count: usize) -> Vec<Move> {
    let one = alphabet.identity();
    let mut found = IndexMap::<_, _, FxBuildHasher>::from_iter([(one.value, one.word)]);
    let mut next = 0;
    while next < found.len() && (next == 0 || found.len() < count) {
        let Some((value, word)) = found.get_index(next) else {
            break;
        };
        let x = Move::new(word.clone(), value.clone());
        for letter in &alphabet.letters {
            let y = alphabet.product(&x, letter);
            found.entry(y.value).or_insert(y.word);
        }
        next += 1;
    }
    found
        .into_iter()
        .skip(1)
        .map(|(value, word)| Move::new(word, value))
        .collect()
}

pub(super) fn moved(x: &Move) -> impl Iterator<Item = usize> + Clone {
    let images = x.value.images().unwrap_or_default().iter().enumerate();
    images
        .filter(|&(point, &image)| point != image as usize)
        .map(|(point, _)| point)
}

/// Returns all points of permutations of this `degree`, each the one that the least weight of the
/// `short` moves moves, among those that fix the points before it.
pub(super) fn order_points(alphabet: &Alphabet, short: &[Move], degree: usize) -> Vec<u32> {
    // Ties go to the point furthest from where the smallest move acts.
    let smallest = short.iter().min_by_key(|x| moved(x).count());
    let mut points: indexmap::IndexSet<usize, FxBuildHasher> =
        smallest.into_iter().flat_map(moved).collect();
    let mut next = 0;
    while let Some(&point) = points.get_index(next) {
        let letters = alphabet.letters.iter().filter_map(|x| x.value.images());
        points.extend(letters.map(|x| x[point] as usize));
        next += 1;
    }
    points.extend(0..degree);
    let mut points: Vec<_> = points.into_iter().rev().collect();

    let weigh =
        |(x, rank): (&'_ Move, u64)| ((1 << 50) / (rank + 4).pow(2), moved(x).collect::<Vec<_>>());
    let mut left: Vec<(u64, Vec<usize>)> = short.iter().zip(0..).map(weigh).collect();
    let mut weights = vec![0; degree];
    for (weight, support) in &left {
        support.iter().for_each(|&point| weights[point] += weight);
    }
    for place in 0..degree {
        // The sort is stable, so what was light before stays ahead.
        points[place..].sort_by_key(|&point| weights[point]);
        let chosen = points[place];
        for (weight, support) in
            left.extract_if(.., |(_, support)| support.binary_search(&chosen).is_ok())
        {
            support.iter().for_each(|&point| weights[point] -= weight);
        }
    }
    points.into_iter().map(|point| point as u32).collect()
}
