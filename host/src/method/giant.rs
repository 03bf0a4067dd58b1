//! The method for Aₙ and Sₙ on n points.
//!
//! A power of a random element is a 3-cycle (a b c). If the stabiliser of a and b is transitive on
//! the other points, its Schreier tree conjugates that into every (a b i). These generate Aₙ, which
//! is the proof, and sort a permutation in about n products.

use groupsift_core::program::Value;
use groupsift_core::{Error as CoreError, Group, Outcome, ProgramView};
use num_bigint::BigUint;
use num_integer::Integer;

use super::direct::{Eliminator, too_long};
use super::solver::{Found, Kind};
use super::task::Task;
use crate::algebra::points::{cycles, is_odd, orbits};
use crate::algebra::power::large_power;
use crate::algebra::random::RandomElements;
use crate::algebra::table::Table;
use crate::algebra::word::{Traced, Tracing, Word, Writer};
use crate::element::{Element, Shape};
use crate::error::Error;
use crate::recognise::names;
use crate::stabilisers::{Level, Point, Stabilisers};

/// On fewer points a stabiliser chain is quicker, and its programs are as short.
const LEAST_DEGREE: usize = 12;

pub(super) fn find(task: &Task<'_>) -> Result<Result<Found, Option<String>>, Error> {
    let Shape::Permutation {
        degree: degree @ LEAST_DEGREE..,
    } = task.ambient.shape()
    else {
        return Ok(Err(None));
    };
    let pass = Ok(Err(Some("it is no alternating or symmetric group".into())));
    task.afford(24)?;
    if orbits(task.generators).len() > 1 || !looks_giant(task, degree)? {
        return pass;
    }
    let Some((word, points)) = three_cycle(task, degree)? else {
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
            let identity = names::giant(degree, task.generators);
            let sorter = Sorter::new(task, &word, points, &chain.levels[2]);
            let sorter = sorter.map_err(|_| too_long(&identity))?;
            return task.direct(sorter, Kind::Giant, identity).map(Ok);
        }
    }
    pass
}

/// Returns how many times random elements are mixed for the slowest of generators: a transposition
/// and a long cycle need words of about n³ letters.
fn mixings(degree: usize) -> u32 {
    degree.ilog2().div_ceil(3)
}

/// Tells giants from other primitive groups, in whose elements most points lie in cycles that
/// share their length with another, or in one cycle. In a giant few elements are like that.
fn looks_giant(task: &Task<'_>, degree: usize) -> Result<bool, Error> {
    let mut random = RandomElements::unmixed(task.ambient, task.generators, task.settings.seed);
    for _ in 0..mixings(degree) {
        random.mix(task.watch)?;
    }
    let mut evidence = 0_i32;
    for _ in 0..40 {
        let mut lengths: Vec<_> = cycles(&random.element())
            .into_iter()
            .map(|(_, n)| n)
            .collect();
        lengths.sort_unstable();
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
fn three_cycle(task: &Task<'_>, degree: usize) -> Result<Option<(Word, [u32; 3])>, Error> {
    let (group, generators) = (Tracing(task.ambient), Traced::generators(task.generators));
    let mut random = RandomElements::unmixed(&group, &generators, task.settings.seed);
    // About one element in 4∛n has a 3-cycle, and no other cycle whose length 3 divides.
    let tries = 100 * (degree as f64).cbrt() as usize + 20 * generators.len().max(10);
    for x in generators
        .iter()
        .cloned()
        .chain((0..tries).map(|_| random.element()))
    {
        task.watch.report(|| "looking for a 3-cycle".into())?;
        let (threes, others): (Vec<_>, Vec<_>) =
            cycles(&x.value).into_iter().partition(|(_, n)| n % 3 == 0);
        if let [(a, 3)] = threes[..] {
            let exponent =
                (others.iter()).fold(BigUint::from(1u8), |lcm, &(_, n)| lcm.lcm(&n.into()));
            let cycle = large_power(&group, &x, &exponent);
            let next = |point: u32| {
                cycle
                    .value
                    .images()
                    .map_or(point, |images| images[point as usize])
            };
            return Ok(Some((cycle.word.clone(), [a, next(a), next(next(a))])));
        }
    }
    Ok(None)
}

#[derive(Debug)]
struct Sorter {
    /// The points a and b.
    hands: [usize; 2],
    /// For each other point i, the value of (a b i).
    cycles: Vec<Value>,
    /// The value of an odd generator, and its inverse.
    odd: Option<(u16, Element)>,
}

impl Sorter {
    fn new(
        task: &Task<'_>,
        cycle: &Word,
        [a, b, c]: [u32; 3],
        level: &Level,
    ) -> Result<(Self, Table), CoreError> {
        let mut writer = Writer::new(Table::new(task.generators.len() as u16));
        let mut cycles = vec![None; level.len() + 2];
        cycles[c as usize] = writer.write(cycle)?;
        for &number in &level.tree.downwards[1..] {
            let link = level.tree.links[number as usize];
            let edge = &level.edges[link.edge as usize];
            let up = writer.write(&edge.element.word)?;
            let down = writer.write(&level.edges[edge.inverse].element.word)?;
            let half = writer
                .table
                .multiply(up, cycles[level.point(link.parent)])?;
            cycles[level.point(number)] = writer.table.multiply(half, down)?;
        }
        let odd = task.generators.iter().zip(0..).find(|(x, _)| is_odd(x));
        let odd = odd.map(|(x, value)| (value, task.ambient.invert(x)));
        Ok((
            Self {
                hands: [a as usize, b as usize],
                cycles,
                odd,
            },
            writer.table,
        ))
    }
}

impl Eliminator for Sorter {
    fn most_lines(&self) -> usize {
        // One for each point, and a few for each cycle: ample unless there are many short ones.
        self.cycles.len() * 3 / 2
    }

    fn eliminate(
        &self,
        g: &Element,
        program: &mut ProgramView,
    ) -> Result<Result<Value, Outcome>, CoreError> {
        // For each point, the one that g⁻¹ and the 3-cycles so far take to it.
        let mut origins = g.images().unwrap_or_default().to_vec();
        let last = match (is_odd(g), &self.odd) {
            (false, _) => None,
            (true, None) => return Ok(Err(Outcome::NotMember)),
            (true, Some((value, inverse))) => {
                let inverse = inverse.images().unwrap_or_default();
                origins.iter_mut().for_each(|x| *x = inverse[*x as usize]);
                Some(*value)
            }
        };
        let ([a, b], mut product, mut unsorted) = (self.hands, None, 0);
        let (mut in_a, mut in_b) = (origins[a], origins[b]);
        (origins[a], origins[b]) = (a as u32, b as u32);
        loop {
            // What is in b goes home. If its home is a hand, it goes where there is work to do.
            let mut point = in_b as usize;
            if point == a || point == b {
                let is_wrong = |&point: &usize| origins[point] as usize != point;
                unsorted = (unsorted..origins.len())
                    .find(is_wrong)
                    .unwrap_or(origins.len());
                point = if unsorted < origins.len() {
                    unsorted
                } else {
                    break;
                };
            }
            (in_a, in_b, origins[point]) = (origins[point], in_a, in_b);
            product = program.multiply(product, self.cycles[point])?;
        }
        // Every other point is sorted, so this completes the comparison with the identity.
        if [in_a, in_b] != [a as u32, b as u32] {
            return Ok(Err(Outcome::Undecided));
        }
        program.multiply(product, last).map(Ok)
    }
}
