//! The method for Aₙ and Sₙ on n points.
//!
//! A power of a random element is a 3-cycle (a b c). If the stabiliser of a and b is transitive on
//! the other points, its Schreier tree conjugates that into every (a b i). These generate Aₙ, which
//! is the proof, and sort a permutation in about n products.

mod solver;

use num_bigint::BigUint;
use num_integer::Integer;

use self::solver::Giant;
use crate::algebra::blocks::{block_of, least_block};
use crate::algebra::points::{all_divide_last, cycle_lengths, cycles, images, orbits};
use crate::algebra::power::large_power;
use crate::algebra::random::RandomElements;
use crate::element::Element;
use crate::error::{Error, Pass};
use crate::method::node::{Node, Standing, Task};
use crate::program::trace::{Trace, Traced, Tracing};
use crate::recognise::names;
use crate::stabilisers::{Level, Point, Stabilisers};

/// On fewer points a stabiliser chain is quicker, and its programs are as short.
const LEAST_DEGREE: usize = 12;

/// On so few points any group gets a stabiliser chain, so the search for a giant cannot wait for that to fail.
pub(super) const FEW_POINTS: usize = 128;

/// What the cycles of a few short words in the generators suggest.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Impression {
    Giant,
    /// In each, all lengths divide the longest. So it is in most other primitive groups, but also in a
    /// giant whose generators are nearly those of a cyclic or dihedral group.
    Regular,
    Unclear,
}

pub(in crate::method) fn find(task: &Task<'_>) -> Result<Node, Pass> {
    find_if(task, |_| true)
}

/// [`find`] for the groups that are likelier to be giants than to have a short stabiliser chain.
pub(in crate::method) fn find_likely(task: &Task<'_>) -> Result<Node, Pass> {
    find_if(task, |impression| impression != Impression::Regular)
}

/// [`find`] for the other groups.
pub(in crate::method) fn find_unlikely(task: &Task<'_>) -> Result<Node, Pass> {
    find_if(task, |impression| impression == Impression::Regular)
}

fn find_if(task: &Task<'_>, is_wanted: fn(Impression) -> bool) -> Result<Node, Pass> {
    let pass = Err(Pass::NotApplicable);
    let Some(degree @ LEAST_DEGREE..) = task.generators[0].degree() else {
        return pass;
    };
    task.afford(24)?;
    let share_block = |pair| block_of(task.generators, pair, degree / 2).is_some();
    // With a transposition or a 3-cycle whose points share no block, the group is a giant (Jordan).
    let is_short = |x: &&Element| matches!(x.moved_points().take(4).count(), 2 | 3);
    let short = task.generators.iter().find(is_short);
    let first = short.unwrap_or(&task.generators[0]).moved_points().next();
    if orbits(task.generators).len() > 1 || first.is_some_and(|pair| share_block(pair.into())) {
        return pass;
    }
    let impression = short.map_or_else(|| first_impression(task, degree), |_| Impression::Giant);
    if !is_wanted(impression) || impression != Impression::Giant && !looks_giant(task, degree)? {
        return pass;
    }
    let found = three_cycle(task, degree)?;
    let Some((word, points)) = found.filter(|&(_, [a, b, _])| !share_block([a, b])) else {
        return pass;
    };
    let is_transitive = |levels: &[Level]| levels[2].len() == degree - 2;
    for mixings in 1..=mixings(degree) + 1 {
        let base = points.map(Point::Number);
        let mut chain = Stabilisers::new(task.ambient, task.watch, &base, task.settings.seed);
        chain.mixings = mixings;
        chain.generate(task.generators, |levels| {
            is_transitive(levels) || levels.len() > 3
        })?;
        if is_transitive(&chain.levels) {
            let (identity, giant) = (
                names::giant(degree, task.generators),
                Giant::new(task, &word, points, &chain.levels[2]),
            );
            return Ok(Node::leaf("giant", identity, Standing::Proved, giant));
        }
    }
    pass
}

/// Returns how many times random elements are mixed for the slowest of generators: a transposition
/// and a long cycle need words of about n³ letters.
fn mixings(degree: usize) -> u32 {
    degree.ilog2().div_ceil(3)
}

fn first_impression(task: &Task<'_>, degree: usize) -> Impression {
    let mut random = RandomElements::unmixed(task.ambient, task.generators, task.settings.seed);
    random.stir(2);
    let (mut typical, mut is_regular) = (0, degree > FEW_POINTS);
    for count in 1..=8 {
        let lengths = cycle_lengths(&random.element());
        let longest = lengths[lengths.len() - 1];
        let divides = all_divide_last(&lengths);
        // Two thirds of a giant have a cycle through most points, and other cycles that do not divide it.
        typical += usize::from(2 * longest > degree && !divides);
        is_regular &= divides;
        match (typical, count) {
            (3, _) => return Impression::Giant,
            (_, 3) if is_regular => return Impression::Regular,
            (0, 4) => break,
            _ => {}
        }
    }
    Impression::Unclear
}

/// Tells giants from other primitive groups, in whose elements most points lie in cycles that
/// share their length with another, or in one cycle. In a giant few elements are like that.
fn looks_giant(task: &Task<'_>, degree: usize) -> Result<bool, Error> {
    if degree <= FEW_POINTS && least_block(task.group, task.settings.seed).len() < degree {
        return Ok(false);
    }
    let mut random = RandomElements::unmixed(task.ambient, task.generators, task.settings.seed);
    for _ in 0..mixings(degree) {
        random.mix(task.watch)?;
    }
    let mut evidence = 0_i32;
    for _ in 0..40 {
        let lengths = cycle_lengths(&random.element());
        let repeated = lengths
            .chunk_by(|x, y| x == y)
            .filter(|run| run.len() > 1 && run[0] > 1);
        let is_one_cycle = degree > 50 && lengths.iter().filter(|&&n| n > 1).count() == 1;
        let is_odd_one =
            is_one_cycle || 2 * repeated.flatten().sum::<usize>() > lengths.iter().sum();
        evidence += if is_odd_one { -1 } else { 1 };
        if evidence.abs() >= 5 {
            break;
        }
    }
    Ok(evidence > 0)
}

/// Returns a word for a 3-cycle, and its points in order. The generators and short words come first.
fn three_cycle(task: &Task<'_>, degree: usize) -> Result<Option<(Trace, [u32; 3])>, Error> {
    let (group, generators) = (Tracing(task.ambient), Traced::generators(task.generators));
    let mut random = RandomElements::unmixed(&group, &generators, task.settings.seed);
    // About one element in 4∛n has a 3-cycle, and no other cycle whose length 3 divides.
    let root = (1..)
        .take_while(|root| root * root * root <= degree)
        .count();
    let tries = 100 * root + 20 * generators.len().max(10);
    let candidates = (generators.iter().cloned()).chain((0..tries).map(|_| random.element()));
    for (number, x) in candidates.enumerate() {
        if number == generators.len() + 8 * root
            && least_block(task.group, task.settings.seed).len() < degree
        {
            break;
        }
        task.watch.report(|| "looking for a 3-cycle".into())?;
        let (threes, others): (Vec<_>, Vec<_>) =
            cycles(&x.value).into_iter().partition(|(_, n)| n % 3 == 0);
        if let [(a, 3)] = threes[..] {
            let exponent =
                (others.iter()).fold(BigUint::from(1u8), |lcm, &(_, n)| lcm.lcm(&n.into()));
            let cycle = large_power(&group, &x, &exponent);
            let next = |point: u32| images(&cycle.value)[point as usize];
            return Ok(Some((cycle.word.clone(), [a, next(a), next(next(a))])));
        }
    }
    Ok(None)
}
