//! The method for Aₙ and Sₙ on n points.
//!
//! A power of a random element is a 3-cycle (a b c). If the stabiliser of a and b is transitive on
//! the other points, its Schreier tree conjugates that into every (a b i). These generate Aₙ, which
//! is the proof, and sort a permutation in about n products.

use groupsift_core::Group;
use num_bigint::BigUint;
use num_integer::Integer;

use super::elimination::{self, Eliminator};
use super::presentation::{Outer, Standard, extend};
use crate::algebra::blocks::{block_of, least_block};
use crate::algebra::points::{cycles, images, is_odd, orbits};
use crate::algebra::power::large_power;
use crate::algebra::random::RandomElements;
use crate::element::{Element, Shape};
use crate::error::{Error, Pass};
use crate::method::node::{Node, Sifted, Task};
use crate::program::lines::{Append, Program, Value};
use crate::program::substitution::Substitution;
use crate::program::trace::{Trace, Traced, Tracing};
use crate::program::writer::Writer;
use crate::recognise::names;
use crate::stabilisers::{Level, Point, Stabilisers};

/// On fewer points a stabiliser chain is quicker, and its programs are as short.
const LEAST_DEGREE: usize = 12;

pub(in crate::method) fn find(task: &Task<'_>) -> Result<Node, Pass> {
    let Shape::Permutation {
        degree: degree @ LEAST_DEGREE..,
    } = task.ambient.shape()
    else {
        return Err(Pass::NotApplicable);
    };
    let pass = Err(Pass::NotApplicable);
    task.afford(24)?;
    let share_block = |pair| block_of(task.generators, pair, degree / 2).is_some();
    let first = task.generators[0].moved_points().next();
    if orbits(task.generators).len() > 1
        || first.is_some_and(|pair| share_block(pair.into()))
        || !looks_giant(task, degree)?
    {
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
            let identity = names::giant(degree, task.generators);
            let (sorter, table) = Sorter::new(task, &word, points, &chain.levels[2]);
            return Ok(elimination::node("giant", identity, sorter, table));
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
    random.mix(task.watch)?;
    // Even before they are well mixed, few elements of a giant have all their cycles divide a repeated one.
    let is_regular = |lengths: Vec<usize>| match lengths[..] {
        [.., next, last] => next == last && last > 2 && lengths.iter().all(|n| last % n == 0),
        _ => false,
    };
    if degree > 100
        && (0..10)
            .filter(|_| is_regular(cycle_lengths(&random.element())))
            .count()
            >= 7
    {
        return Ok(false);
    }
    for _ in 1..mixings(degree) {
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

/// Returns the lengths of the cycles, ascending.
fn cycle_lengths(x: &Element) -> Vec<usize> {
    let mut lengths = Vec::from_iter(cycles(x).into_iter().map(|(_, length)| length));
    lengths.sort_unstable();
    lengths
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

/// Sorts a permutation by the 3-cycles (a b i), which all pass through the same two points.
#[derive(Debug)]
struct Sorter {
    /// The points a and b.
    shared_points: [usize; 2],
    /// For each other point i, the value of (a b i).
    cycles: Vec<Value>,
    /// The value of an odd generator, and its inverse.
    odd: Option<(u32, Element)>,
}

impl Sorter {
    /// Conjugates the 3-`cycle` (a b c) along the tree of `level`, whose group fixes a and b.
    fn new(task: &Task<'_>, cycle: &Trace, [a, b, c]: [u32; 3], level: &Level) -> (Self, Program) {
        let mut writer = Writer::new(task.generators.len());
        let mut cycles = vec![None; level.len() + 2];
        cycles[c as usize] = writer.write(cycle);
        for &number in &level.tree.downwards[1..] {
            let link = level.tree.links[number as usize];
            let edge = &level.edges[link.edge as usize];
            let up = writer.write(&edge.element.word);
            let down = writer.write(&level.edges[edge.inverse].element.word);
            let half = writer.multiply(up, cycles[level.point(link.parent)]);
            cycles[level.point(number)] = writer.multiply(half, down);
        }
        let odd = task.generators.iter().zip(0..).find(|(x, _)| is_odd(x));
        let odd = odd.map(|(x, value)| (value, task.ambient.invert(x)));
        let shared_points = [a as usize, b as usize];
        (
            Self {
                shared_points,
                cycles,
                odd,
            },
            writer.finish(),
        )
    }
}

impl Eliminator for Sorter {
    fn contains(&self, g: &Element) -> bool {
        self.odd.is_some() || !is_odd(g)
    }

    fn eliminate(&self, g: &Element, program: &mut Program) -> Result<Value, Sifted> {
        // Each point holds a token, which names the point where it belongs. The product of the
        // 3-cycles that put all tokens there is the even part of g.
        let mut tokens = images(g).to_vec();
        let odd_part = match (is_odd(g), &self.odd) {
            (false, _) => None,
            (true, None) => return Err(Sifted::Failed),
            (true, Some((value, inverse))) => {
                let inverse = images(inverse);
                tokens.iter_mut().for_each(|x| *x = inverse[*x as usize]);
                Some(*value)
            }
        };
        let ([a, b], mut product) = (self.shared_points, None);
        // The tokens on a and b change at every step, so they are held apart from the list.
        let (mut on_a, mut on_b) = (tokens[a], tokens[b]);
        (tokens[a], tokens[b]) = (a as u32, b as u32);
        let mut first_unsorted = 0;
        loop {
            // (a b i) moves the token on b to i, so i is the point where that token belongs. If it
            // belongs on a or b, it is swapped for any token that is out of place.
            let mut point = on_b as usize;
            if point == a || point == b {
                match (first_unsorted..tokens.len()).find(|&i| tokens[i] as usize != i) {
                    Some(unsorted) => (point, first_unsorted) = (unsorted, unsorted),
                    None => break,
                }
            }
            (on_a, on_b, tokens[point]) = (tokens[point], on_a, on_b);
            product = program.multiply(product, self.cycles[point]);
        }
        // Every other point is sorted, so this completes the comparison with the identity.
        if [on_a, on_b] != [a as u32, b as u32] {
            return Err(Sifted::Undecided);
        }
        Ok(program.multiply(product, odd_part))
    }

    fn relators(&self, task: &Task<'_>, mut table: Program) -> Result<Option<Substitution>, Error> {
        let standard = Carmichael::new(self, &mut table);
        let outer = self.odd.as_ref().map(|&(input, _)| Outer {
            element: task.generators[input as usize].clone(),
            value: Some(input),
            cosets: 2,
        });
        Ok(standard
            .and_then(|standard| extend(task, table, &standard, outer, |x| Some(is_odd(x).into()))))
    }
}

/// Carmichael's presentation of Aₙ: the 3-cycles (a b i) have order 3, and their products order 2.
/// They are taken as the conjugates of one by a long cycle, so that about n/2 relators are left.
struct Carmichael {
    /// It writes members in those conjugates.
    sorter: Sorter,
    /// The first 3-cycle and the long one.
    generators: [Element; 2],
    long_cycle: Value,
}

impl Carmichael {
    fn new(given: &Sorter, table: &mut Program) -> Option<Self> {
        let ([a, b], degree) = (given.shared_points.map(|x| x as u32), given.cycles.len());
        let others = Vec::from_iter((0..degree as u32).filter(|point| ![a, b].contains(point)));
        let along = others
            .iter()
            .copied()
            .zip(others.iter().copied().cycle().skip(1));
        // On an even number of points the cycle is odd, so it swaps a and b as well.
        let is_even = degree % 2 == 0;
        let swap = [(a, b), (b, a)].into_iter().filter(|_| is_even);
        let long = Element::from_moved(degree, along.chain(swap).collect());
        let short = Element::from_moved(degree, vec![(a, b), (b, others[0]), (others[0], a)]);
        let long_cycle = given.eliminate(&long, table).ok()?;
        let mut cycles = given.cycles.clone();
        for pair in others.windows(2) {
            let moved = table.conjugate(cycles[pair[0] as usize], long_cycle);
            cycles[pair[1] as usize] = table.power(moved, if is_even { -1 } else { 1 });
        }
        Some(Self {
            sorter: Sorter {
                shared_points: given.shared_points,
                cycles,
                odd: None,
            },
            generators: [short.dense().into_owned(), long],
            long_cycle,
        })
    }
}

impl Standard for Carmichael {
    fn relators(&self, program: &mut Program) -> Option<Vec<Value>> {
        let cycles = Vec::from_iter(self.sorter.cycles.iter().copied().filter(Option::is_some));
        let mut relators = vec![
            program.power(cycles[0], 3),
            program.power(self.long_cycle, cycles.len() as i128),
        ];
        for &other in &cycles[1..=cycles.len() / 2] {
            let product = program.multiply(cycles[0], other);
            relators.push(program.power(product, 2));
        }
        Some(relators)
    }

    fn generators(&self) -> Vec<Element> {
        self.generators.to_vec()
    }

    fn express(&self, g: &Element, program: &mut Program) -> Option<Value> {
        self.sorter.eliminate(g, program).ok()
    }
}
