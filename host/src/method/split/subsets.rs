//! The large primitive groups: Aₘ and Sₘ on k-subsets, and their wreath products in product action.
//!
//! A point is a tuple of subsets. Two are neighbours if one element x of one subset is exchanged for
//! another, and those of a point are its shortest suborbit. The points that are nearer to it than to
//! a neighbour hold x. The images of that set of points are the natural points, on which the group
//! is a giant or imprimitive.

use rand_core::{Rng, SeedableRng};
use rustc_hash::FxHashMap;

use super::generic::{Layer, Splitting, View, split};
use crate::algebra::blocks::Suborbits;
use crate::algebra::orbit::Orbit;
use crate::algebra::points::{images, orbits};
use crate::algebra::random::{Dice, choose};
use crate::element::Element;
use crate::error::Pass;
use crate::method::node::{Node, Task};

/// The groups that are too large for a stabiliser chain have no more suborbits than this.
const MOST_SUBORBITS: usize = 64;

/// So many neighbours vote on the points that hold x.
const VOTERS: usize = 15;

pub(super) fn find(task: &Task<'_>) -> Result<Node, Pass> {
    let degree = task.generators[0].degree().ok_or(Pass::NotApplicable)?;
    if orbits(task.generators).len() > 1 {
        return Err(Pass::NotApplicable);
    }
    task.afford(40)?;
    let dice = &mut Dice::seed_from_u64(task.settings.seed);
    let suborbits = Suborbits::new(task.group, dice.next_u64());
    let holders = holders(task, &suborbits, dice).ok_or(Pass::NotApplicable)?;
    let moved = |set: &Vec<u32>, x: &&Element| {
        let mut image = Vec::from_iter(set.iter().map(|&point| images(x)[point as usize]));
        image.sort_unstable();
        image
    };
    // A point is a tuple of fewer elements than it has bits.
    let most = (degree * degree.ilog2() as usize / holders.len()).min(degree - 1);
    let mut sets = Orbit::new(task.generators, [holders]);
    (sets.close(moved, most, task.watch)).ok_or(Pass::NotApplicable)?;
    let natural = Natural::new(degree, sets.points.into_iter().collect(), dice);
    let natural = natural.ok_or(Pass::NotApplicable)?;
    let count = natural.sets.len();
    let role = format!("on {count} natural points");
    let layer = Layer::group(role, &task.ambient.on_points(count), move |g: &View| {
        natural.action(images(&g.element))
    });
    split(task, Splitting::isomorphism("subsets", layer), None)
}

/// Returns the points that hold one element of the point 0, ascending, if the group is of this kind.
fn holders(task: &Task<'_>, suborbits: &Suborbits<'_>, dice: &mut Dice) -> Option<Vec<u32>> {
    let orbits = &suborbits.orbits;
    (3..=MOST_SUBORBITS).contains(&orbits.len()).then_some(())?;
    let (neighbours, degree) = (&orbits[1], orbits.iter().map(Vec::len).sum());
    let mut suborbit = vec![0; degree];
    for (orbit, number) in orbits.iter().zip(0..) {
        orbit
            .iter()
            .for_each(|&point| suborbit[point as usize] = number);
    }
    let (mut distances, mut reached) = (vec![usize::MAX; orbits.len()], vec![0]);
    distances[0] = 0;
    for next in 0..orbits.len() {
        let from = *reached.get(next)?;
        let mover = suborbits.mover(orbits[from][0]);
        for &point in neighbours {
            let to = suborbit[images(&mover)[point as usize] as usize];
            if distances[to] == usize::MAX {
                distances[to] = distances[from] + 1;
                reached.push(to);
            }
        }
    }
    let distance = |point: u32| distances[suborbit[point as usize]];
    let nearer_than = |neighbour: u32| {
        let back = task.ambient.inverse(&suborbits.mover(neighbour));
        let pairs = (0..).zip(back.iter().flat_map(images));
        Vec::from_iter(pairs.map(|(point, &moved)| distance(point) < distance(moved)))
    };
    // Each neighbour misses the points that hold what it has in place of x. Those that it is not
    // further from than 0 is have nearly all lost the same x.
    let first = nearer_than(neighbours[0]);
    let voters = Vec::from_iter(neighbours.iter().filter(|&&point| !first[point as usize]));
    let mut votes = vec![0; degree];
    for _ in 0..VOTERS {
        let ballot = nearer_than(**choose(dice, &voters));
        (votes.iter_mut().zip(ballot)).for_each(|(sum, vote)| *sum += usize::from(vote));
    }
    Some(
        (0..degree as u32)
            .filter(|&x| 2 * votes[x as usize] > VOTERS)
            .collect(),
    )
}

/// Sets of points that the group permutes, and that tell all points apart.
struct Natural {
    sets: Vec<Vec<u32>>,
    /// A random number for each point. A set is looked up by the sum of its points' numbers.
    keys: Vec<u64>,
    numbers: FxHashMap<u64, u32>,
    /// For each point, the numbers of the sets that hold it, ascending.
    tuples: Vec<Vec<u32>>,
}

impl Natural {
    /// Returns `None` if two points lie in the same `sets`.
    fn new(degree: usize, sets: Vec<Vec<u32>>, dice: &mut Dice) -> Option<Self> {
        let mut natural = Self {
            keys: (0..degree).map(|_| dice.next_u64()).collect(),
            numbers: FxHashMap::default(),
            tuples: vec![Vec::new(); degree],
            sets,
        };
        for (set, number) in natural.sets.iter().zip(0..) {
            let key = natural.key(set.iter().copied());
            natural.numbers.insert(key, number);
            (set.iter()).for_each(|&point| natural.tuples[point as usize].push(number));
        }
        let different = rustc_hash::FxHashSet::from_iter(&natural.tuples).len();
        (different == degree).then_some(natural)
    }

    fn key(&self, points: impl Iterator<Item = u32>) -> u64 {
        points.fold(0, |sum, point| sum.wrapping_add(self.keys[point as usize]))
    }

    /// Returns the permutation of the sets, if `g` permutes them.
    fn action(&self, g: &[u32]) -> Option<Element> {
        let image = |set: &Vec<u32>| {
            let moved = || set.iter().map(|&point| g[point as usize]);
            let number = *self.numbers.get(&self.key(moved()))?;
            let is_inside = |point: u32| self.tuples[point as usize].contains(&number);
            moved().all(is_inside).then_some(number)
        };
        Element::permutation(self.sets.iter().map(image).collect::<Option<_>>()?).ok()
    }
}
