//! The method for Aₙ and Sₙ on n points.
//!
//! A power of a random element is a 3-cycle (a b c). If the stabiliser of a and b is transitive on
//! the other points, its Schreier tree conjugates that into every (a b i). These generate Aₙ, which
//! is the proof, and sort a permutation in about n products.

use groupsift_core::Group;
use num_bigint::BigUint;
use num_integer::Integer;

use super::presentation::{Outer, Standard, extend};
use crate::algebra::blocks::{block_of, least_block};
use crate::algebra::points::{cycles, images, is_odd, orbits};
use crate::algebra::power::large_power;
use crate::algebra::random::RandomElements;
use crate::element::{Element, Shape};
use crate::error::{Error, Pass};
use crate::method::node::{Node, Sifted, Solver, Standing, Task, Workspace};
use crate::program::factors::Factors;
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

/// Tells giants from other primitive groups, in whose elements most points lie in cycles that
/// share their length with another, or in one cycle. In a giant few elements are like that.
fn looks_giant(task: &Task<'_>, degree: usize) -> Result<bool, Error> {
    let mut random = RandomElements::unmixed(task.ambient, task.generators, task.settings.seed);
    random.stir(2);
    // Mixing is needed only to be sure that a group is no giant.
    for _ in 0..2 {
        let (mut evidence, mut is_regular) = (0_i32, degree > 100);
        for _ in 0..40 {
            let x = random.element();
            let mut cycles = cycles(&x);
            cycles.sort_unstable_by_key(|&(_, length)| length);
            let runs = || {
                cycles
                    .chunk_by(|x, y| x.1 == y.1)
                    .filter(|run| run[0].1 > 1)
            };
            let repeated = || runs().filter(|run| run.len() > 1);
            let longest = cycles[cycles.len() - 1].1;
            let is_one_cycle = degree > 50 && runs().flatten().count() == 1;
            let is_odd_one =
                is_one_cycle || 2 * repeated().flatten().map(|x| x.1).sum::<usize>() > degree;
            // Even before they are mixed, few elements of a giant have all their cycles divide a repeated one.
            is_regular &= is_odd_one && cycles.iter().all(|x| longest % x.1 == 0);
            evidence += if is_odd_one { -1 } else { 1 };
            match evidence {
                3 => return Ok(true),
                -5 if is_regular => return Ok(false),
                -5 => break,
                _ => {}
            }
        }
        (0..mixings(degree)).try_for_each(|_| random.mix(task.watch))?;
    }
    Ok(false)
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

/// Writes members as products of 3-cycles, and of an odd generator if they need one.
#[derive(Debug)]
struct Giant {
    sorter: Sorter,
    /// Each 3-cycle has the number of its own point, and the odd generator that of the point a.
    factors: Factors,
    /// The number of an odd generator, and its inverse.
    odd: Option<(u32, Element)>,
}

impl Giant {
    /// Conjugates the 3-`cycle` (a b c) along the tree of `level`, whose group fixes a and b.
    fn new(task: &Task<'_>, cycle: &Trace, [a, b, c]: [u32; 3], level: &Level) -> Self {
        let mut writer = Writer::continuing(Program::new(task.generators.len()), 256);
        let mut cycles = vec![None; level.len() + 2];
        cycles[c as usize] = writer.write(cycle);
        let edges = Vec::from_iter(
            level
                .edges
                .iter()
                .map(|edge| writer.write(&edge.element.word)),
        );
        let mut table = writer.finish();
        for &number in &level.tree.downwards[1..] {
            let link = level.tree.links[number as usize];
            let (up, down) = (link.edge as usize, level.edges[link.edge as usize].inverse);
            let half = table.multiply(edges[up], cycles[level.point(link.parent)]);
            cycles[level.point(number)] = table.multiply(half, edges[down]);
        }
        let odd = task.generators.iter().zip(0..).find(|(x, _)| is_odd(x));
        let values =
            (cycles.iter()).map(|value| value.or(odd.map(|(_, input)| input)).unwrap_or(0));
        Self {
            factors: Factors::new(table, values.collect()),
            odd: odd.map(|(x, input)| (input, task.ambient.invert(x))),
            sorter: Sorter {
                shared_points: [a as usize, b as usize],
                cycles,
            },
        }
    }
}

impl Solver for Giant {
    fn solve(&self, g: &Element, _: u64, work: &mut Workspace) -> Result<Sifted, Error> {
        let (tokens, odd_part) = match (is_odd(g), &self.odd) {
            (false, _) => (images(g).to_vec(), None),
            (true, None) => return Ok(Sifted::Failed),
            (true, Some((_, inverse))) => {
                let (inverse, a) = (images(inverse), self.sorter.shared_points[0]);
                (
                    images(g).iter().map(|&x| inverse[x as usize]).collect(),
                    Some(a as u32),
                )
            }
        };
        let numbers = &mut work.tracks.factors;
        numbers.clear();
        if !self.sorter.sort(tokens, |point| numbers.push(point as u32)) {
            return Ok(Sifted::Undecided);
        }
        numbers.extend(odd_part);
        self.factors.write(numbers, false, &mut work.answer)?;
        Ok(Sifted::Member)
    }

    fn contains(&self, g: &Element, _: u64, _: &mut Workspace) -> Result<Sifted, Error> {
        Ok(Sifted::of(self.odd.is_some() || !is_odd(g)))
    }

    fn relators(&self, task: &Task<'_>) -> Result<Option<Substitution>, Error> {
        let mut table = self.factors.table.clone();
        let standard = Carmichael::new(&self.sorter, &mut table);
        let outer = self.odd.as_ref().map(|&(input, _)| Outer {
            element: task.generators[input as usize].clone(),
            value: Some(input),
            cosets: 2,
        });
        Ok(standard
            .and_then(|standard| extend(task, table, &standard, outer, |x| Some(is_odd(x).into()))))
    }
}

/// Sorts a permutation by the 3-cycles (a b i), which all pass through the same two points.
#[derive(Debug)]
struct Sorter {
    /// The points a and b.
    shared_points: [usize; 2],
    /// For each other point i, the value of (a b i).
    cycles: Vec<Value>,
}

impl Sorter {
    /// Appends the lines of `g`, and returns its value, if it is even.
    fn express(&self, g: &Element, program: &mut Program) -> Option<Value> {
        let mut product = None;
        let multiply = |point: usize| product = program.multiply(product, self.cycles[point]);
        self.sort(images(g).to_vec(), multiply).then_some(product)
    }

    /// Each point holds a token, which names the point where it belongs. This reports the point i of
    /// one 3-cycle after another, and tells whether their product puts all `tokens` there.
    #[inline]
    fn sort(&self, mut tokens: Vec<u32>, mut report: impl FnMut(usize)) -> bool {
        let [a, b] = self.shared_points;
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
            report(point);
        }
        // Every other point is sorted, so this completes the comparison with the identity.
        [on_a, on_b] == [a as u32, b as u32]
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
        let long_cycle = given.express(&long, table)?;
        let mut cycles = given.cycles.clone();
        for pair in others.windows(2) {
            let moved = table.conjugate(cycles[pair[0] as usize], long_cycle);
            cycles[pair[1] as usize] = table.power(moved, if is_even { -1 } else { 1 });
        }
        Some(Self {
            sorter: Sorter {
                shared_points: given.shared_points,
                cycles,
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
        self.sorter.express(g, program)
    }
}
