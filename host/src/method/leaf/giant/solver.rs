//! Sorts the members of a giant by 3-cycles, and presents the group in those.

use groupsift_core::Group;

use crate::algebra::points::{images, is_odd};
use crate::element::Element;
use crate::error::Error;
use crate::method::leaf::presentation::{Outer, Standard, extend};
use crate::method::node::{Sifted, Solver, Task, Workspace};
use crate::program::factors::Factors;
use crate::program::lines::{Append, Program, Value};
use crate::program::substitution::Substitution;
use crate::program::trace::Trace;
use crate::program::writer::Writer;
use crate::stabilisers::Level;

/// Writes members as products of 3-cycles, and of an odd generator if they need one.
#[derive(Debug)]
pub(super) struct Giant {
    sorter: Sorter,
    /// Each 3-cycle has the number of its own point, and the odd generator that of the point a.
    factors: Factors,
    /// The number of an odd generator, and its inverse.
    odd: Option<(u32, Element)>,
}

impl Giant {
    /// Conjugates the 3-`cycle` (a b c) along the tree of `level`, whose group fixes a and b.
    pub(super) fn new(task: &Task<'_>, cycle: &Trace, [a, b, c]: [u32; 3], level: &Level) -> Self {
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
        let numbers = &mut work.factors;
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
