//! Transitive permutation groups: the orbits of a point stabiliser, and blocks of imprimitivity.

use groupsift_core::Group;

use super::forest::Forest;
use super::generators::Generated;
use super::points::images;
use super::primes::is_small_prime;
use super::random::RandomElements;
use crate::element::{Ambient, Element};
use crate::meter;

/// The random elements that keep the Schreier tree shallow, and those of the stabiliser.
const SAMPLE: usize = 8;

/// After so many points that lead to no smaller block, the search ends.
const PATIENCE: usize = 64;

/// The orbits of some random elements that fix the point 0. They are seldom finer than those of
/// the whole stabiliser.
pub(crate) struct Suborbits<'a> {
    ambient: &'a Ambient,
    edges: Vec<Element>,
    tree: Forest,
    /// The shortest first, and so the point 0 first of all.
    pub(crate) orbits: Vec<Vec<u32>>,
}

impl<'a> Suborbits<'a> {
    pub(crate) fn new(group: &'a Generated, seed: u64) -> Self {
        let ambient = &group.ambient;
        let mut random = RandomElements::new(ambient, &group.generators, seed);
        let mut edges = Vec::from_iter((0..SAMPLE).map(|_| random.element()));
        edges.extend_from_slice(&group.generators);
        let tables = Vec::from_iter(edges.iter().map(images));
        let degree = tables[0].len();
        let mut found = Self {
            ambient,
            tree: Forest::new(degree, [0], &tables),
            edges,
            orbits: Vec::new(),
        };
        let fixing =
            |x: Element| ambient.multiply(&x, &ambient.invert(&found.mover(images(&x)[0])));
        let sample = Vec::from_iter((0..SAMPLE).map(|_| fixing(random.element())));
        let orbits = Forest::of_all(degree, &Vec::from_iter(sample.iter().map(images)));
        found.orbits = orbits.orbits().map(<[u32]>::to_vec).collect();
        found.orbits.sort_by_key(Vec::len);
        found
    }

    /// Returns a member that takes 0 to `point`.
    pub(crate) fn mover(&self, point: u32) -> Element {
        let path = self.tree.path(point).map(|edge| &self.edges[edge]);
        path.fold(self.ambient.identity(), |x, y| self.ambient.multiply(y, &x))
    }
}

/// Returns a block of the transitive `group` that holds 0 and another point, ascending. It is
/// minimal unless the search has missed one, and all the points if the group is primitive.
pub(crate) fn least_block(group: &Generated, seed: u64) -> Vec<u32> {
    let degree = images(&group.generators[0]).len();
    let mut best = Vec::from_iter(0..degree as u32);
    if is_small_prime(best.len()) {
        return best;
    }
    let mut failures = 0;
    // A block that holds 0 is a union of suborbits.
    for orbit in &Suborbits::new(group, seed).orbits[1..] {
        if 2 * (orbit.len() + 1) > best.len() || failures == PATIENCE || is_small_prime(best.len())
        {
            break;
        } else if best.binary_search(&orbit[0]).is_ok() {
            match block_of(&group.generators, [0, orbit[0]], best.len() / 2) {
                Some(block) => best = block,
                None => failures += 1,
            }
        }
    }
    best
}

/// Returns the least block that holds two points, unless it has more than `limit` points. This is
/// Atkinson's algorithm: if two points are in one class, so are their images.
pub(crate) fn block_of(
    generators: &[Element],
    [one, other]: [u32; 2],
    limit: usize,
) -> Option<Vec<u32>> {
    let degree = images(&generators[0]).len();
    let (mut classes, mut pending) = (Classes::new(degree), vec![(one, other)]);
    classes.join(one, other);
    while let Some((one, other)) = pending.pop() {
        meter::spend(64 * generators.len());
        for x in generators.iter().map(images) {
            let pair = (x[one as usize], x[other as usize]);
            if let Some(size) = classes.join(pair.0, pair.1) {
                (size <= limit).then_some(())?;
                pending.push(pair);
            }
        }
    }
    let own = classes.leader(one);
    Some(
        (0..degree as u32)
            .filter(|&x| classes.leader(x) == own)
            .collect(),
    )
}

/// A partition of some points, whose classes can be joined.
pub(crate) struct Classes {
    parents: Vec<u32>,
    sizes: Vec<u32>,
}

impl Classes {
    /// Puts each point in a class of its own.
    pub(crate) fn new(points: usize) -> Self {
        Self {
            parents: (0..points as u32).collect(),
            sizes: vec![1; points],
        }
    }

    /// Returns the point that stands for the class of `point`.
    pub(crate) fn leader(&mut self, mut point: u32) -> u32 {
        while self.parents[point as usize] != point {
            let above = self.parents[self.parents[point as usize] as usize];
            self.parents[point as usize] = above;
            point = above;
        }
        point
    }

    /// Joins the classes of two points. Returns the size of the new class, unless they were one.
    pub(crate) fn join(&mut self, one: u32, other: u32) -> Option<usize> {
        let (mut small, mut large) = (self.leader(one) as usize, self.leader(other) as usize);
        (small != large).then(|| {
            if self.sizes[small] > self.sizes[large] {
                (small, large) = (large, small);
            }
            self.parents[small] = large as u32;
            self.sizes[large] += self.sizes[small];
            self.sizes[large] as usize
        })
    }
}
