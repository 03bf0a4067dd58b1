//! Finds a member that solves a puzzle, or shows that there is none, by a search through the images
//! of the base points.
//!
//! A branch ends when some orbit of the remaining stabiliser lacks labels that its image wants. If a
//! search takes long, it begins again with the orbit in which it failed last at the front of the base.

use groupsift_core::Group;
use rustc_hash::FxHashMap;

use super::point::Point;
use super::schreier::Stabilisers;
use crate::algebra::blocks::Classes;
use crate::algebra::generators::Generated;
use crate::algebra::points::{images, orbit_numbers};
use crate::algebra::puzzle::{ANY, Puzzle, fits};
use crate::element::Element;
use crate::error::Error;
use crate::limits::Watch;
use crate::program::trace::{Traced, Tracing};

/// The first search tries so many branches for each point, and each later one half as many more.
const BRANCHES: usize = 16;

/// Each base point has a table of all the points. Beyond so many entries, the chain chooses the rest.
const TABLE_ENTRIES: usize = 1 << 23;

/// Returns a member of the permutation `group` that solves the `puzzle`, or `None` if there is none.
pub(crate) fn solve(
    group: &Generated,
    puzzle: &Puzzle,
    seed: u64,
    watch: &Watch,
) -> Result<Option<Element>, Error> {
    let orbits = orbit_numbers(&group.generators);
    if !has_enough(puzzle, &orbits, &group.ambient.identity()) {
        return Ok(None);
    }
    // Labels that the goal wants least often leave the least choice. Those that it does not want come last.
    let wanted = count_labels(&orbits, &puzzle.goal);
    let mut base = Vec::from_iter(0..orbits.len());
    base.sort_by_key(|&x| {
        (
            wanted
                .get(&(orbits[x], puzzle.state[x]))
                .unwrap_or(&usize::MAX),
            orbits[x],
        )
    });
    let mut branches = BRANCHES * orbits.len();
    loop {
        let chosen = base.iter().take(TABLE_ENTRIES / base.len());
        let points = Vec::from_iter(chosen.map(|&point| Point::Number(point as u32)));
        let mut chain = Stabilisers::of(group, watch, &points, seed)?;
        let mut end = search(&chain, puzzle, branches)?;
        if let End::Exhausted = end {
            let order = chain.order_from(0);
            chain.prove()?;
            if chain.order_from(0) > order {
                end = search(&chain, puzzle, branches)?;
            }
        }
        match end {
            End::Found(g) => return Ok(Some(g)),
            End::Exhausted => return Ok(None),
            End::Stuck(point) => base.sort_by_key(|&x| orbits[x] != orbits[point]),
        }
        branches += branches / 2;
    }
}

enum End {
    Found(Element),
    Exhausted,
    /// The branches ran out. None got past this base point.
    Stuck(usize),
}

fn search(chain: &Stabilisers<'_>, puzzle: &Puzzle, mut branches: usize) -> Result<End, Error> {
    let (ambient, degree) = (chain.ambient, puzzle.state.len());
    let levels = Vec::from_iter(chain.levels.iter().filter(|level| level.len() > 1));
    (chain.watch).afford(16 * degree * levels.len(), "the search for a solution")?;
    // The orbits of the stabiliser below each level.
    let (mut classes, mut below) = (Classes::new(degree), Vec::new());
    for level in levels.iter().rev() {
        below.push(Vec::from_iter(
            (0..degree as u32).map(|point| classes.leader(point)),
        ));
        for (x, _) in &level.generators {
            x.value
                .moved_points()
                .for_each(|(point, image)| _ = classes.join(point, image));
        }
    }
    below.reverse();
    // A branch is the inverse of a member: it takes each place to the point whose label goes there.
    let choices = |depth: usize, back: &Element| {
        let Some(level) = levels.get(depth) else {
            return Vec::new();
        };
        let (point, mut choices) = (level.point(0), Vec::new());
        for (&source, &wanted) in images(back).iter().zip(&puzzle.goal) {
            let is_miss = !fits(puzzle.state[point], wanted);
            let number = level
                .orbit
                .find(source.into())
                .filter(|_| !is_miss || puzzle.wildcards > 0);
            choices.extend(
                number.map(|number| (is_miss, level.tree.links[number as usize].depth, number)),
            );
        }
        // The best is last: no miss, and the least change.
        choices.sort_unstable_by(|x, y| y.cmp(x));
        choices
    };
    let identity = Tracing(ambient).identity();
    let (mut stack, mut deepest) = (vec![(choices(0, &identity.value), identity)], 0);
    while let Some(depth) = stack.len().checked_sub(1) {
        let (left, back) = &mut stack[depth];
        if depth == levels.len() {
            return Ok(End::Found(ambient.invert(&back.value)));
        }
        let Some((.., number)) = left.pop() else {
            stack.pop();
            continue;
        };
        chain.watch.report(|| "looking for a solution".into())?;
        (branches, deepest) = (branches - 1, deepest.max(depth));
        if branches == 0 {
            return Ok(End::Stuck(levels[deepest].point(0)));
        }
        let mut next = Traced {
            value: back.value.clone(),
            word: Default::default(),
        };
        levels[depth].climb(ambient, &mut next, number);
        if has_enough(puzzle, &below[depth], &next.value) {
            stack.push((choices(depth + 1, &next.value), next));
        }
    }
    Ok(End::Exhausted)
}

/// Returns how often each of the `orbits` has each of the `labels`.
fn count_labels(orbits: &[u32], labels: &[u32]) -> FxHashMap<(u32, u32), usize> {
    let mut counts = FxHashMap::with_capacity_and_hasher(orbits.len(), Default::default());
    for (&orbit, &label) in orbits.iter().zip(labels) {
        *counts.entry((orbit, label)).or_default() += 1;
    }
    counts
}

/// Tells whether each of the `orbits` has the labels that are wanted in the places which `back` takes
/// into it, but for the wildcards.
fn has_enough(puzzle: &Puzzle, orbits: &[u32], back: &Element) -> bool {
    let mut stock = count_labels(orbits, &puzzle.state);
    let mut misses = images(back)
        .iter()
        .zip(&puzzle.goal)
        .filter(|&(&source, &wanted)| {
            let left = stock
                .get_mut(&(orbits[source as usize], wanted))
                .filter(|left| **left > 0);
            wanted != ANY && left.map(|left| *left -= 1).is_none()
        });
    misses.nth(puzzle.wildcards).is_none()
}
