//! Rough distances of some tokens from their goal.
//!
//! One kind sums how far each token is from home, which suits swaps along the edges of a graph. The
//! other counts the neighbours that hold tokens of no neighbours, where the letters nearly keep a graph,
//! as reversals keep a path.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::stride::{Pair, Stride, Token};
use crate::algebra::pieces::numbered;
use crate::algebra::points::images;
use crate::element::Element;
use crate::meter;
use crate::words::alphabet::Alphabet;

/// A number for each point and token.
pub(super) type Table = Vec<Vec<i32>>;

/// Two points, and the kind of the edge between them.
pub(super) type Edge = (Pair, u8);

/// A distance from the identity, in the form that tells quickly what a letter does to it.
#[derive(Debug)]
pub(super) struct Distance {
    /// What each token adds on each point.
    away: Table,
    /// For each pair of tokens, a bit for each kind of edge on whose ends it adds 1.
    apart: Table,
    edges: Vec<Edge>,
    pub(super) effects: Vec<Effect>,
}

/// The terms of a distance that one letter changes.
#[derive(Debug, Default)]
pub(super) struct Effect {
    moved: Vec<Pair>,
    /// The edges that it takes to no edge, and the other pairs that it takes to one.
    broken: Vec<Edge>,
    made: Vec<Edge>,
}

/// Returns for each point the fewest letters that take it to each other.
pub(super) fn steps_between(letters: &[Stride], degree: usize) -> Table {
    let mut successors = vec![Vec::new(); degree];
    for (point, image) in FxHashSet::from_iter(letters.iter().flat_map(|x| &x.moved).copied()) {
        successors[usize::from(point)].push(usize::from(image));
    }
    let from = |start: usize| {
        let (mut steps, mut queue) = (vec![0; degree], VecDeque::from([start]));
        while let Some(point) = queue.pop_front() {
            meter::spend(8 * successors[point].len());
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
    (one.min(other) as Token, one.max(other) as Token)
}

impl Distance {
    /// Adds up a `power` of the `steps` that each token is from a point that wants it.
    pub(super) fn by_tokens(steps: &Table, power: fn(i32) -> i32, strides: &[Stride]) -> Self {
        let row = |row: &Vec<i32>| row.iter().copied().map(power).collect();
        let away = Table::from_iter(steps.iter().map(row));
        // A move between points that are alike for every token changes nothing.
        let kinds = numbered(away.iter());
        let matters = |&(x, y): &Pair| kinds[usize::from(x)] != kinds[usize::from(y)];
        let effect = |stride: &Stride| Effect {
            moved: stride.moved.iter().copied().filter(matters).collect(),
            ..Effect::default()
        };
        Self {
            effects: strides.iter().map(effect).collect(),
            away,
            apart: Vec::new(),
            edges: Vec::new(),
        }
    }

    /// Adds the `edges` whose tokens are `apart`. Each letter has the `effect` of breaking some and making some.
    pub(super) fn with_edges(
        mut self,
        apart: Table,
        edges: Vec<Edge>,
        effects: impl Iterator<Item = [Vec<Edge>; 2]>,
    ) -> Self {
        for (effect, [broken, made]) in self.effects.iter_mut().zip(effects) {
            (effect.broken, effect.made) = (broken, made);
        }
        Self {
            apart,
            edges,
            ..self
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
        letters: &[Stride],
        degree: usize,
    ) -> Option<Self> {
        let tables = Vec::from_iter(alphabet.letters.iter().map(|x| images(&x.value)));
        let image =
            |x: &[u32], (one, other): Pair| ordered(x[usize::from(one)], x[usize::from(other)]);
        let &(one, other) = letters
            .iter()
            .min_by_key(|x| x.moved.len())?
            .moved
            .first()?;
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

        let mut apart = vec![vec![1; degree]; degree];
        for (one, other) in edges.iter().map(|&(x, y)| (usize::from(x), usize::from(y))) {
            (apart[one][other], apart[other][one]) = (0, 0);
        }
        let is_edge = |&(one, other): &Pair| apart[usize::from(one)][usize::from(other)] == 0;
        // The point that is moved least tells the graph from its mirror image.
        let movers = |&point: &usize| tables.iter().filter(|x| x[point] as usize != point).count();
        let (anchor, mut away) = (
            (0..degree).min_by_key(movers)?,
            vec![vec![0; degree]; degree],
        );
        away[anchor] = (0..degree).map(|token| (token != anchor).into()).collect();
        let plain = |pair| (pair, 0);
        let effect = |(x, undo): (&&[u32], &Element)| {
            let broken = edges
                .iter()
                .copied()
                .filter(|&pair| !is_edge(&image(x, pair)));
            let made = edges.iter().map(|&pair| image(images(undo), pair));
            [
                broken.map(plain).collect(),
                made.filter(|pair| !is_edge(pair)).map(plain).collect(),
            ]
        };
        let effects = Vec::from_iter(tables.iter().zip(&alphabet.undoers).map(effect));
        let edges = edges.into_iter().map(plain).collect();
        Some(Self::by_tokens(&away, |x| x, letters).with_edges(apart, edges, effects.into_iter()))
    }

    #[inline]
    fn gaps(&self, edges: &[Edge], tokens: &[Token]) -> i64 {
        let token = |point: Token| usize::from(tokens[usize::from(point)]);
        edges
            .iter()
            .map(|&((one, other), kind)| {
                i64::from(self.apart[token(one)][token(other)] >> kind & 1)
            })
            .sum()
    }

    /// Returns the number of `tokens` that are away from home.
    pub(super) fn strays(&self, tokens: &[Token]) -> usize {
        let terms = self.away.iter().zip(tokens);
        terms
            .filter(|&(away, &token)| away[usize::from(token)] > 0)
            .count()
    }

    pub(super) fn of(&self, tokens: &[Token]) -> i64 {
        let terms = self
            .away
            .iter()
            .zip(tokens)
            .map(|(away, &token)| i64::from(away[usize::from(token)]));
        terms.sum::<i64>() + self.gaps(&self.edges, tokens)
    }

    #[inline]
    pub(super) fn change(&self, effect: &Effect, tokens: &[Token]) -> i64 {
        let carried = effect.moved.iter().map(|&(point, image)| {
            let (point, token) = (usize::from(point), usize::from(tokens[usize::from(point)]));
            i64::from(self.away[usize::from(image)][token] - self.away[point][token])
        });
        carried.sum::<i64>() + self.gaps(&effect.made, tokens) - self.gaps(&effect.broken, tokens)
    }
}
