//! Rough distances of some tokens from their goal.
//!
//! One kind sums how far each token is from home, which suits swaps along the edges of a graph. The
//! other counts the neighbours that hold tokens of no neighbours, where the letters nearly keep a graph,
//! as reversals keep a path.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::algebra::points::images;
use crate::element::Element;
use crate::meter;
use crate::words::alphabet::Alphabet;

/// A token takes a byte.
pub(super) const MOST_POINTS: usize = 256;

/// Two points, the lesser first; or a point and its image.
pub(super) type Pair = (u8, u8);

/// A distance from the identity, in the form that tells quickly what a letter does to it.
#[derive(Debug)]
pub(super) struct Distance {
    /// What each token adds on each point.
    away: Vec<[i32; MOST_POINTS]>,
    /// For each pair of tokens, what it adds on the ends of an edge.
    apart: Vec<[i32; MOST_POINTS]>,
    edges: Vec<Pair>,
    pub(super) effects: Vec<Effect>,
}

/// The terms of a distance that one letter changes.
#[derive(Debug, Default)]
pub(super) struct Effect {
    moved: Vec<Pair>,
    /// The edges that it takes to no edge, and the other pairs that it takes to one.
    broken: Vec<Pair>,
    made: Vec<Pair>,
}

/// Returns for each point the fewest letters that take it to each other.
pub(super) fn steps_between(letters: &[Vec<Pair>], degree: usize) -> Vec<[i32; MOST_POINTS]> {
    let mut successors = vec![Vec::new(); degree];
    for (point, image) in FxHashSet::from_iter(letters.iter().flatten().copied()) {
        successors[usize::from(point)].push(usize::from(image));
    }
    let from = |start: usize| {
        let (mut steps, mut queue) = ([0; MOST_POINTS], VecDeque::from([start]));
        while let Some(point) = queue.pop_front() {
            for &image in &successors[point] {
                if image != start && steps[image] == 0 {
                    steps[image] = steps[point] + 1;
                    queue.push_back(image);
                }
            }
        }
        steps
    };
    (0..degree).map(from).collect()
}

fn ordered(one: u32, other: u32) -> Pair {
    (one.min(other) as u8, one.max(other) as u8)
}

impl Distance {
    /// Adds up a `power` of the `steps` that each token is from a point that wants it.
    pub(super) fn by_tokens(
        steps: &[[i32; MOST_POINTS]],
        power: fn(i32) -> i32,
        letters: &[Vec<Pair>],
    ) -> Self {
        let effect = |moved| Effect {
            moved,
            ..Effect::default()
        };
        Self {
            away: steps.iter().map(|row| row.map(power)).collect(),
            apart: Vec::new(),
            edges: Vec::new(),
            effects: letters.iter().cloned().map(effect).collect(),
        }
    }

    /// Returns about the steps that it takes to try every letter once.
    pub(super) fn work(&self) -> usize {
        self.effects
            .iter()
            .map(|x| 2 + x.moved.len() + 2 * x.made.len())
            .sum()
    }

    /// Looks for a graph that each letter nearly keeps: the pairs that a short random walk is most
    /// likely to reach from one that the smallest letter moves along.
    pub(super) fn by_neighbours(
        alphabet: &Alphabet,
        letters: &[Vec<Pair>],
        degree: usize,
    ) -> Option<Self> {
        let tables = Vec::from_iter(alphabet.letters.iter().map(|x| images(&x.value)));
        let image =
            |x: &[u32], (one, other): Pair| ordered(x[usize::from(one)], x[usize::from(other)]);
        let &(one, other) = letters.iter().min_by_key(|moved| moved.len())?.first()?;
        let mut odds = FxHashMap::from_iter([(ordered(one.into(), other.into()), 1_u64)]);
        for _ in 0..2 {
            for (pair, weight) in odds.clone() {
                meter::spend(32 * tables.len());
                tables
                    .iter()
                    .for_each(|x| *odds.entry(image(x, pair)).or_default() += weight);
            }
        }
        let mut edges = Vec::from_iter(odds.keys().copied());
        edges.sort_unstable_by_key(|pair| (std::cmp::Reverse(odds[pair]), *pair));
        // The graph ends where the odds fall most steeply.
        let fall = |&count: &usize| {
            odds[&edges[count - 1]] * 16 / edges.get(count).map_or(1, |pair| odds[pair])
        };
        edges.truncate(
            (degree / 2..=edges.len().min(2 * degree))
                .filter(|&n| n > 0)
                .max_by_key(fall)?,
        );

        let mut apart = vec![[1; MOST_POINTS]; degree];
        for (one, other) in edges.iter().map(|&(x, y)| (usize::from(x), usize::from(y))) {
            (apart[one][other], apart[other][one]) = (0, 0);
        }
        let is_edge = |&(one, other): &Pair| apart[usize::from(one)][usize::from(other)] == 0;
        // The point that is moved least tells the graph from its mirror image.
        let movers = |&point: &usize| tables.iter().filter(|x| x[point] as usize != point).count();
        let (anchor, mut away) = (
            (0..degree).min_by_key(movers)?,
            vec![[0; MOST_POINTS]; degree],
        );
        away[anchor] = std::array::from_fn(|token| (token != anchor).into());
        let effect = |((x, undo), moved): ((&&[u32], &Element), &Vec<Pair>)| Effect {
            moved: (moved.iter().copied())
                .filter(|&(from, to)| [from, to].contains(&(anchor as u8)))
                .collect(),
            broken: (edges.iter().copied())
                .filter(|&pair| !is_edge(&image(x, pair)))
                .collect(),
            made: (edges.iter().map(|&pair| image(images(undo), pair)))
                .filter(|pair| !is_edge(pair))
                .collect(),
        };
        let effects = tables
            .iter()
            .zip(&alphabet.undoers)
            .zip(letters)
            .map(effect)
            .collect();
        Some(Self {
            away,
            apart,
            edges,
            effects,
        })
    }

    #[inline]
    fn gaps(&self, pairs: &[Pair], tokens: &[u8]) -> i64 {
        let token = |point: u8| usize::from(tokens[usize::from(point)]);
        pairs
            .iter()
            .map(|&(one, other)| i64::from(self.apart[token(one)][token(other)]))
            .sum()
    }

    pub(super) fn of(&self, tokens: &[u8]) -> i64 {
        let terms = self
            .away
            .iter()
            .zip(tokens)
            .map(|(away, &token)| i64::from(away[usize::from(token)]));
        terms.sum::<i64>() + self.gaps(&self.edges, tokens)
    }

    #[inline]
    pub(super) fn change(&self, effect: &Effect, tokens: &[u8]) -> i64 {
        let carried = effect.moved.iter().map(|&(point, image)| {
            let (point, token) = (usize::from(point), usize::from(tokens[usize::from(point)]));
            i64::from(self.away[usize::from(image)][token] - self.away[point][token])
        });
        carried.sum::<i64>() + self.gaps(&effect.made, tokens) - self.gaps(&effect.broken, tokens)
    }
}
