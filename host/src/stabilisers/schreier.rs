//! The randomised Schreier–Sims method, arranged for short programs.
//!
//! Candidates go down the levels together. A level takes as generators the cheapest of them that
//! extend its orbit, and adds a few of its own Schreier generators, which need few lines. Among the
//! candidates are a few random elements of the whole group, the *tests*. One that makes the chain grow
//! is replaced, and the work ends when [`TESTS`] of them have sifted. That is no proof.

use groupsift_core::Group;
use num_bigint::BigUint;
use rand_core::{Rng, SeedableRng};

use super::flag::base_point;
use super::level::Level;
use super::point::Point;
use crate::algebra::generators::Generated;
use crate::algebra::meataxe::Series;
use crate::algebra::points::in_longest_orbit;
use crate::algebra::random::{Dice, RandomElements, below};
use crate::algebra::space::Space;
use crate::element::{Ambient, Element};
use crate::error::Error;
use crate::limits::Watch;
use crate::program::trace::{Trace, Traced, Tracing};

/// A chain that lacks half of the group passes so many tests with probability 1/4096.
const TESTS: usize = 12;

/// So many tests go down with the first candidates. The others are sifted afterwards, which costs less.
const ESCORTS: usize = 3;

/// Among more vectors a badly chosen base point may have a huge orbit, so all the tests take part.
const VAST: usize = 1 << 20;

/// The fewest candidates by which a base point is chosen.
const SAMPLE: usize = 6;

/// The Schreier generators that a level hands down, and the most that go on to the next.
const FRESH: usize = 3;
const CARRIED: usize = 8;

/// A test as a generator adds a hundred lines to the programs. So first the level above is asked this
/// often for twice as many Schreier generators.
const RETRIES: usize = 2;

/// The points on which a candidate is checked not to leave an orbit, and those for a test: first for
/// matrices, and then for permutations. Sifting alone would seldom show that an orbit lacks just a few.
const PROBES: [[usize; 2]; 2] = [[3, 48], [64, 4096]];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    /// It must sift.
    Given,
    /// It may be dropped.
    Spare,
    Test,
}

/// An element that fixes the base points above its level.
struct Candidate {
    element: Traced<Element>,
    role: Role,
    /// About the lines that it would add to the program.
    cost: u32,
}

/// More than that of any other candidate.
const TEST_COST: u32 = u32::MAX / 2;

/// How many tests have made one level grow.
#[derive(Default)]
struct Used {
    /// Those that became generators.
    taken: usize,
    /// Those that only showed that Schreier generators were missing.
    as_hints: usize,
}

/// A stabiliser chain for a subgroup, which is seldom a proper one until it is proved not to be.
pub(crate) struct Stabilisers<'a> {
    pub(super) ambient: &'a Ambient,
    pub(super) watch: &'a Watch,
    pub(crate) levels: Vec<Level>,
    pub(super) dice: Dice,
    /// How many times the tests are mixed. Each time may add a hundred lines to the programs.
    pub(crate) mixings: u32,
    /// The most bytes that one level may take.
    pub(crate) level_room: usize,
    /// For matrices, the source of base points, once one has been needed.
    flag: Option<Series>,
    /// The candidates at each level.
    waiting: Vec<Vec<Candidate>>,
    /// The bytes of one element, and those taken outside the levels.
    element_bytes: usize,
    pub(super) spent: usize,
    /// The words that the proof has shown to be the identity, if they are wanted.
    pub(super) relators: Option<Vec<Trace>>,
}

impl<'a> Stabilisers<'a> {
    /// Returns the chain of the trivial group, whose base begins with these points.
    pub(crate) fn new(ambient: &'a Ambient, watch: &'a Watch, base: &[Point], seed: u64) -> Self {
        let mut chain = Self {
            ambient,
            watch,
            levels: Vec::new(),
            dice: Dice::seed_from_u64(seed),
            mixings: 1,
            level_room: usize::MAX,
            flag: None,
            waiting: Vec::new(),
            element_bytes: ambient.identity().bytes(),
            spent: 0,
            relators: None,
        };
        base.iter().for_each(|point| chain.push(point.clone()));
        chain
    }

    /// Returns a chain that is in all likelihood that of the whole group.
    pub(crate) fn of(
        Generated {
            ambient,
            generators,
        }: &'a Generated,
        watch: &'a Watch,
        base: &[Point],
        seed: u64,
    ) -> Result<Self, Error> {
        let mut chain = Self::new(ambient, watch, base, seed);
        chain.generate(generators, |_| false)?;
        Ok(chain)
    }

    /// Tells whether `x` sifts.
    pub(crate) fn contains(&mut self, x: &Element) -> bool {
        let (ambient, mut rest) = (self.ambient, x.clone());
        (self.levels.iter_mut()).all(|level| level.strip_bare(ambient, &mut rest))
            && ambient.is_identity(&rest)
    }

    /// Adds a level, after one for the subspace that its point is taken modulo.
    fn push(&mut self, point: Point) {
        let is_new = |guard: &Point| self.levels.iter().all(|level| level.base() != guard);
        for point in point.guard().filter(is_new).into_iter().chain([point]) {
            // An orbit is seldom much longer than the one above it.
            let room = self.levels.last().map_or(256, Level::len).clamp(4, 256);
            self.levels.push(Level::new(self.ambient, point, room));
        }
    }

    /// Returns the order of the group at this level.
    pub(crate) fn order_from(&self, level: usize) -> BigUint {
        self.levels[level..].iter().map(Level::len).product()
    }

    /// Returns the watch, and the memory that is taken beside the level with this index.
    pub(super) fn limits(&self, index: usize) -> (&'a Watch, usize) {
        let others = (0..self.levels.len()).filter(|&other| other != index);
        let bytes = others.map(|other| self.levels[other].bytes(self.element_bytes));
        let withheld = self.watch.limits.memory.saturating_sub(self.level_room);
        (self.watch, withheld.max(self.spent + bytes.sum::<usize>()))
    }

    /// Grows the chain to the group of the `generators`, in all likelihood, or until `is_enough`.
    pub(crate) fn generate(
        &mut self,
        generators: &[Element],
        is_enough: impl Fn(&[Level]) -> bool,
    ) -> Result<(), Error> {
        // The generators are candidates, and stand in the pool of the random elements.
        self.spent = (3 * generators.len() + 4 * TESTS) * self.element_bytes;
        self.watch
            .afford(self.spent, "the generators and some random elements")?;
        let (group, generators) = (Tracing(self.ambient), Traced::generators(generators));
        let mut random = RandomElements::unmixed(&group, &generators, self.dice.next_u64());
        for _ in 0..self.mixings {
            random.mix(self.watch)?;
        }
        generators
            .into_iter()
            .for_each(|x| self.wait(0, x, Role::Given, 0));
        // The tests that are to join the candidates now, and those that are kept for the end.
        let is_vast = Space::free_module(self.ambient).is_some_and(|x| x.size() > VAST);
        let escorts = if is_vast { TESTS } else { ESCORTS };
        let (mut wanted, mut kept) = (escorts, TESTS - escorts);
        while !is_enough(&self.levels) {
            (0..wanted).for_each(|_| self.catch_up(random.element()));
            if let Some(Used { taken, as_hints }) = self.advance()? {
                (wanted, kept) = (taken, (kept + as_hints).min(TESTS));
                continue;
            }
            let mut last = (0..std::mem::replace(&mut kept, TESTS)).map(|_| random.element());
            let Some(x) = last.find(|x| !self.contains(&x.value)) else {
                break;
            };
            self.catch_up(x);
            wanted = escorts - 1;
        }
        Ok(())
    }

    /// Takes a `test` down to the highest candidates, unless it fails on the way.
    fn catch_up(&mut self, mut test: Traced<Element>) {
        let highest = self.waiting.iter().position(|pool| !pool.is_empty());
        let levels = self.levels.iter_mut().take(highest.unwrap_or(usize::MAX));
        let passed = levels
            .map_while(|level| level.strip(self.ambient, &mut test))
            .count();
        self.wait(passed, test, Role::Test, TEST_COST);
    }

    /// Grows the chain until `x`, which fixes the base points above this `level`, sifts.
    pub(super) fn absorb(&mut self, level: usize, x: Traced<Element>) -> Result<(), Error> {
        self.wait(level, x, Role::Given, 0);
        while self.advance()?.is_some() {}
        Ok(())
    }

    fn wait(&mut self, level: usize, element: Traced<Element>, role: Role, cost: u32) {
        if !self.ambient.is_identity(&element.value) {
            self.waiting
                .resize_with(self.waiting.len().max(level + 1), Vec::new);
            self.waiting[level].push(Candidate {
                element,
                role,
                cost,
            });
        }
    }

    /// Takes the highest candidates down one level. Returns `None` if there are none.
    fn advance(&mut self) -> Result<Option<Used>, Error> {
        let Some(index) = self.waiting.iter().position(|pool| !pool.is_empty()) else {
            return Ok(None);
        };
        self.watch
            .report(|| format!("finding a stabiliser chain: level {}", index + 1))?;
        let mut pool = std::mem::take(&mut self.waiting[index]);
        pool.sort_by_key(|candidate| (candidate.cost, candidate.role));
        let mut spares = 0;
        pool.retain(|candidate| {
            spares += usize::from(candidate.role == Role::Spare);
            candidate.role != Role::Spare || spares <= CARRIED
        });
        if index == self.levels.len() {
            let point = self.choose(&pool)?;
            self.push(point);
        }
        self.waiting
            .resize_with(self.waiting.len().max(index + 2), Vec::new);
        self.waiting[index + 1].reserve(pool.len() + FRESH);

        let (ambient, mut used, mut limits) = (self.ambient, Used::default(), None);
        let [few, many] = PROBES[usize::from(ambient.vectors().is_none())];
        while let Some(place) = pool.iter().position(|x| {
            let probes = if x.role == Role::Test { many } else { few };
            (self.levels[index].orbit).is_left_by(ambient, &x.element.value, probes)
        }) {
            let is_test = pool[place].role == Role::Test;
            if is_test && index > 0 && used.as_hints < RETRIES {
                used.as_hints += 1;
                self.hand_down(index - 1, &[], 2 * FRESH);
                pool.splice(place..place, self.waiting[index].drain(..));
                continue;
            }
            let limits = *limits.get_or_insert_with(|| self.limits(index));
            self.levels[index].extend(ambient, pool.remove(place).element, limits)?;
            used.taken += usize::from(is_test);
        }
        if let Some(limits) = limits {
            self.levels[index].plant(ambient, limits)?;
            let bytes = limits.1 + self.levels[index].bytes(self.element_bytes);
            self.watch.afford(bytes, "the stabiliser chain")?;
            self.hand_down(index, &pool, FRESH);
        }
        for mut x in pool {
            let products = self.levels[index].strip(ambient, &mut x.element);
            if products == Some(0) || !ambient.is_identity(&x.element.value) {
                x.cost += products.unwrap_or(0);
                self.waiting[index + 1].push(x);
            }
        }
        Ok(Some(used))
    }

    /// Adds up to `count` Schreier generators of a level: products of its generators and of the cheapest other
    /// candidates, each built on the one before so that they soon leave the tree.
    fn hand_down(&mut self, index: usize, pool: &[Candidate], count: usize) {
        let (ambient, level) = (self.ambient, &mut self.levels[index]);
        let cheap = pool.iter().filter(|x| x.role != Role::Test).take(2);
        let cheap = Vec::from_iter(cheap);
        let given = cheap.len() + level.generators.len();
        let tries = (2 * count + level.len().ilog2() as usize) * usize::from(given > 0);
        let mut products: Vec<(Traced<Element>, u32)> = Vec::with_capacity(tries);
        let mut fresh: Vec<(Traced<Element>, u32)> = Vec::with_capacity(count);
        while products.len() < tries && fresh.len() < count {
            let factor = |place: usize| match (cheap.get(place), place.checked_sub(given)) {
                (Some(x), _) => (&x.element, x.cost),
                (_, Some(place)) => (&products[place].0, products[place].1),
                _ => (&level.generators[place - cheap.len()].0, 0),
            };
            let factors = given + products.len();
            let ((x, own), (y, other)) =
                (factor(factors - 1), factor(below(&mut self.dice, factors)));
            let (product, cost) = (Tracing(ambient).multiply(x, y), own.max(other) + 1);
            // A candidate that was checked on a few points may yet lead out of the orbit.
            if let Ok(point) = level.orbit.image(ambient, 0, &product.value) {
                let mut x = product.clone();
                let edges = level.climb(ambient, &mut x, point);
                if !ambient.is_identity(&x.value) && fresh.iter().all(|(y, _)| x.value != y.value) {
                    fresh.push((x, cost + edges));
                }
            }
            products.push((product, cost));
        }
        for (x, cost) in fresh {
            self.wait(index + 1, x, Role::Spare, cost);
        }
    }

    /// Returns a base point that one of the candidates moves.
    fn choose(&mut self, pool: &[Candidate]) -> Result<Point, Error> {
        // The tests come last, and are the fairest sample of the group.
        let tests = pool.iter().filter(|x| x.role == Role::Test).count();
        let sample = pool.iter().rev().take(tests.max(SAMPLE));
        let sample = sample.map(|x| &x.element.value);
        let limits = self.limits(usize::MAX);
        if self.flag.is_none() {
            self.flag = Space::free_module(self.ambient).map(Series::new);
        }
        match &mut self.flag {
            Some(flag) => base_point(flag, &Vec::from_iter(sample), &mut self.dice, limits),
            // The longest orbits make the shortest base.
            None => Ok(Point::Number(in_longest_orbit(sample).unwrap_or(0))),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::limits::Limits;

    /// A transvection and a cycle mix slowly, and many of their subgroups have orbits that lack one point.
    #[test]
    fn a_chain_is_seldom_short_of_a_few_points() {
        let matrix = |entry: &dyn Fn(usize, usize) -> bool| {
            let entries = (0..25).map(|place| u8::from(entry(place / 5, place % 5)));
            Element::matrix(2, 5, &Vec::from_iter(entries)).unwrap()
        };
        let generators = [
            matrix(&|i, j| i == j || (i, j) == (0, 1)),
            matrix(&|i, j| j == (i + 1) % 5),
        ];
        let (group, watch) = (
            Generated::new(&generators).unwrap(),
            Limits::default().start(),
        );
        let order = |seed| {
            Stabilisers::of(&group, &watch, &[], seed)
                .unwrap()
                .order_from(0)
        };
        let short = (0..300).filter(|&seed| order(seed) != 9_999_360u32.into());
        assert!(short.count() <= 3);
    }
}
