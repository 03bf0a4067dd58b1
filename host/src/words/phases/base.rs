//! The choice of a base whose stabilisers keep many short words, as a solver of a puzzle would
//! first finish what the fewest moves disturb.

use groupsift_core::Group;

use crate::algebra::orbit::Orbit;
use crate::element::Element;
use crate::limits::Watch;
use crate::words::alphabet::{Alphabet, Move};

/// Returns about `count` of the elements nearest to 1, the nearest first, without 1 itself.
pub(super) fn short_moves(alphabet: &Alphabet, count: usize, watch: &Watch) -> Vec<Move> {
    let ambient = &alphabet.group.ambient;
    let mut ball = Orbit::new(&alphabet.letters, [ambient.identity()]);
    let act = |x: &Element, letter: &&Move| ambient.multiply(x, &letter.value);
    // It is meant to be cut short, unless the group is small.
    ball.close(act, count.saturating_sub(1), watch);
    let mut words = vec![Vec::new()];
    for (parent, letter) in (1..ball.len()).filter_map(|element| ball.parent(element)) {
        let mut word = words[parent].clone();
        alphabet.append(&mut word, alphabet.letters[letter].word.iter().copied());
        words.push(word);
    }
    let moves = words.into_iter().zip(ball.points).skip(1);
    moves
        .map(|(word, value)| alphabet.priced(word, value))
        .collect()
}

/// Returns the points that a permutation moves, ascending.
pub(super) fn moved(x: &Move) -> impl Iterator<Item = usize> + Clone {
    x.value.moved_points().map(|(point, _)| point as usize)
}

/// Returns all points of permutations of this `degree`, each the one that the least weight of the
/// `short` moves moves, among those that fix the points before it.
pub(super) fn order_points(
    alphabet: &Alphabet,
    short: &[Move],
    degree: usize,
    watch: &Watch,
) -> Vec<u32> {
    // Ties go to the point furthest from where the smallest move acts.
    let smallest = short.iter().min_by_key(|x| moved(x).count());
    let letters = alphabet.letters.iter().filter_map(|x| x.value.images());
    let mut outwards = Orbit::new(letters, smallest.into_iter().flat_map(moved));
    outwards.close(|&point, x| x[point] as usize, degree, watch);
    outwards.points.extend(0..degree);
    let mut points: Vec<_> = outwards.points.into_iter().rev().collect();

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
