//! Proves that a stabiliser chain is complete, or completes it, by Sims' test.
//!
//! From the lowest level up: let K be the group of the levels below, which is known exactly, and β
//! the base point. Give each point λ of the orbit the coset K·u(λ), where u(δk) = u(δ)k for the
//! root δ of each K-orbit. Then K is the whole stabiliser of β if the level's group permutes these
//! cosets, which takes far fewer tests than there are Schreier generators:
//!
//! 1. K does, if u(δ) conjugates the stabiliser of δ in K into K.
//! 2. A generator z does, if it conjugates into K some subgroup L of K, and K·u(λ)z = K·u(λz) for
//!    one λ in each L-orbit. L is the stabiliser of the point that z takes to β.
//!
//! Each test strips an element that fixes β, and compares the result with the identity in full.

use groupsift_core::Group;
use rand_core::Rng;

use super::level::Level;
use super::point::Point;
use super::schreier::Stabilisers;
use crate::algebra::random::below;
use crate::algebra::word::{Traced, Tracing};
use crate::chain::file::ChainFile;
use crate::element::{Ambient, Element};
use crate::error::Error;
use crate::limits::Watch;

/// Up to so many Schreier generators are tested as they are. Beyond that, a chain finds fewer.
const SCHREIER_GENERATORS: usize = 100;

/// Any subgroup will do as L, so it takes at most so many generators.
const GENERATORS_OF_L: usize = 8;

/// An element, and where it takes each point of the orbit.
type Mover = (Traced<Element>, Vec<u32>);

/// Why the test of a level ended early.
enum Stop {
    /// This element of the level's group does not sift.
    Missing(Traced<Element>),
    Limit(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Limit(error)
    }
}

/// The orbits of some movers.
struct Forest {
    movers: Vec<Mover>,
    /// The orbits, each with its root first.
    orbits: Vec<Vec<u32>>,
    /// For each point its orbit, and unless it is a root, the point and the mover that lead to it.
    links: Vec<(u32, Option<(u32, u32)>)>,
}

impl Forest {
    fn new(points: usize, movers: Vec<Mover>) -> Self {
        let (mut links, mut orbits) = (vec![(u32::MAX, None); points], Vec::new());
        for root in 0..points {
            if links[root].0 != u32::MAX {
                continue;
            }
            let (number, mut orbit, mut next) = (orbits.len() as u32, vec![root as u32], 0);
            links[root].0 = number;
            while let Some(&point) = orbit.get(next) {
                for ((_, images), mover) in movers.iter().zip(0..) {
                    let image = images[point as usize];
                    if links[image as usize].0 == u32::MAX {
                        links[image as usize] = (number, Some((point, mover)));
                        orbit.push(image);
                    }
                }
                next += 1;
            }
            orbits.push(orbit);
        }
        Self {
            movers,
            orbits,
            links,
        }
    }

    fn root(&self, point: u32) -> u32 {
        self.orbits[self.links[point as usize].0 as usize][0]
    }
}

/// The test of one level.
struct Test<'c, 'a> {
    chain: &'c mut Stabilisers<'a>,
    index: usize,
    group: Tracing<'a>,
}

impl<'a> Stabilisers<'a> {
    /// Returns the proved chain of the `generators`, on the base of `file` if that has one.
    pub(crate) fn proved(
        (ambient, generators): (&'a Ambient, &[Element]),
        file: &ChainFile,
        watch: &'a Watch,
        seed: u64,
    ) -> Result<Self, Error> {
        let points = file
            .orbits()
            .map_while(|(_, orbit)| Point::read(ambient, &orbit.point));
        let mut chain = Self::new(ambient, watch, &points.collect::<Vec<_>>(), seed);
        chain.generate(generators, |_| false)?;
        chain.prove()?;
        Ok(chain)
    }

    /// Returns once the chain is proved to be that of the group of its generators.
    pub(crate) fn prove(&mut self) -> Result<(), Error> {
        let mut proved = self.levels.len();
        while let Some(index) = proved.checked_sub(1) {
            let group = Tracing(self.ambient);
            match (Test {
                chain: self,
                index,
                group,
            })
            .run()
            {
                Ok(()) => proved = index,
                Err(Stop::Limit(error)) => return Err(error),
                Err(Stop::Missing(x)) => {
                    let counts: Vec<_> = self.levels.iter().map(Level::len).collect();
                    self.absorb(index, x)?;
                    let has_grown =
                        |&level: &usize| counts.get(level) != Some(&self.levels[level].len());
                    proved = (0..self.levels.len()).rfind(has_grown).unwrap_or(index) + 1;
                }
            }
        }
        Ok(())
    }
}

impl Test<'_, '_> {
    fn run(mut self) -> Result<(), Stop> {
        let (index, lower) = (self.index, &self.chain.levels[self.index + 1..]);
        // The next level's short cuts keep the paths short where K is nearly cyclic.
        let edges = lower.iter().take(1).flat_map(|level| &level.edges);
        let generators = lower.iter().skip(1).flat_map(|level| &level.generators);
        let movers = (edges.map(|edge| &edge.element)).chain(generators.map(|(x, _)| x));
        let cosets = self.forest(movers.cloned().collect())?;

        let generators = self.chain.levels[index].generators.clone();
        let origin =
            |images: &[u32]| images.iter().position(|&image| image == 0).unwrap_or(0) as u32;
        let mut subgroups = vec![Vec::new(); generators.len()];
        for orbit in &cosets.orbits {
            let mut wanted: Vec<_> = (generators.iter().zip(&mut subgroups))
                .map(|((_, images), subgroup)| (origin(images), subgroup))
                .filter(|&(origin, _)| cosets.root(origin) == orbit[0])
                .collect();
            if orbit[0] == 0 && wanted.is_empty() {
                continue;
            }
            let stabiliser = self.stabiliser(&cosets, orbit)?;
            if !stabiliser.is_empty() {
                let u = self.transversal(&cosets, orbit[0]);
                let undo = self.group.invert(&u);
                (stabiliser.iter())
                    .try_for_each(|x| self.must_sift(self.product([&u, x, &undo])))?;
            }
            for (origin, subgroup) in &mut wanted {
                let k = self.descend(&cosets, self.group.identity(), *origin);
                let undo = self.group.invert(&k);
                let few = self.few(&stabiliser);
                **subgroup = few.iter().map(|x| self.product([&undo, x, &k])).collect();
            }
        }

        for ((z, images), subgroup) in generators.iter().zip(subgroups) {
            let undo = self.group.invert(z);
            (subgroup.iter()).try_for_each(|x| self.must_sift(self.product([&undo, x, z])))?;
            for orbit in self.forest(subgroup)?.orbits {
                let [from, to] =
                    [orbit[0], images[orbit[0] as usize]].map(|x| self.transversal(&cosets, x));
                self.must_sift(self.product([&from, z, &self.group.invert(&to)]))?;
            }
        }
        Ok(())
    }

    /// Returns the orbits of `elements` on the level's orbit, which they must preserve.
    fn forest(&mut self, elements: Vec<Traced<Element>>) -> Result<Forest, Stop> {
        let (ambient, (watch, spent)) = (self.chain.ambient, self.chain.limits(usize::MAX));
        let level = &mut self.chain.levels[self.index];
        watch.afford(spent + (4 * elements.len() + 24) * level.len(), "the proof")?;
        let mut movers = Vec::new();
        for x in elements {
            let mut images = Vec::with_capacity(level.len());
            for point in 0..level.len() as u32 {
                if point % 256 == 0 {
                    watch.check()?;
                }
                let Ok(image) = level.orbit.image(ambient, point, &x.value) else {
                    let mut back = self.group.identity();
                    level.climb(ambient, &mut back, point);
                    return Err(Stop::Missing(
                        self.group.multiply(&self.group.invert(&back), &x),
                    ));
                };
                images.push(image);
            }
            movers.push((x, images));
        }
        Ok(Forest::new(level.len(), movers))
    }

    /// Multiplies `x` by the element of K that takes the root of its orbit to `point`.
    fn descend(&self, forest: &Forest, x: Traced<Element>, point: u32) -> Traced<Element> {
        let link = |point: u32| forest.links[point as usize].1;
        let path: Vec<_> = std::iter::successors(link(point), |&(from, _)| link(from)).collect();
        let movers = path
            .iter()
            .rev()
            .map(|&(_, mover)| &forest.movers[mover as usize].0);
        movers.fold(x, |x, y| self.group.multiply(&x, y))
    }

    /// Returns u(`point`).
    fn transversal(&self, cosets: &Forest, point: u32) -> Traced<Element> {
        let level = &self.chain.levels[self.index];
        let path: Vec<_> = level.path(cosets.root(point)).collect();
        let edges = path
            .iter()
            .rev()
            .map(|&edge| &level.edges[level.edges[edge].inverse].element);
        let u = edges.fold(self.group.identity(), |x, y| self.group.multiply(&x, y));
        self.descend(cosets, u, point)
    }

    /// Returns generators of the whole stabiliser in K of the root of `orbit`.
    fn stabiliser(&mut self, cosets: &Forest, orbit: &[u32]) -> Result<Vec<Traced<Element>>, Stop> {
        let (group, ambient) = (self.group, self.chain.ambient);
        let order = self.chain.order_from(self.index + 1) / orbit.len();
        let mut generators = Vec::new();
        if order == 1u8.into() {
            return Ok(generators);
        }
        let home = |test: &Self, x: Traced<Element>, point: u32| {
            let k = test.descend(cosets, group.identity(), point);
            group.multiply(&x, &group.invert(&k))
        };
        if orbit.len() == 1 || orbit.len() * cosets.movers.len() <= SCHREIER_GENERATORS {
            for &point in orbit {
                let k = self.descend(cosets, group.identity(), point);
                for (x, images) in &cosets.movers {
                    generators.push(home(self, group.multiply(&k, x), images[point as usize]));
                }
            }
            generators.retain(|x| !ambient.is_identity(&x.value));
            return Ok(generators);
        }

        // Random elements of it make a chain on K's base, which is complete when it has the order.
        let base: Vec<_> = self.chain.levels[self.index + 1..]
            .iter()
            .map(|x| x.base().clone())
            .collect();
        let mut chain =
            Stabilisers::new(ambient, self.chain.watch, &base, self.chain.dice.next_u64());
        chain.spent = self.chain.limits(usize::MAX).1;
        while chain.order_from(0) < order {
            chain.watch.check()?;
            let mut x = group.identity();
            for level in &self.chain.levels[self.index + 1..] {
                level.climb(
                    ambient,
                    &mut x,
                    below(&mut self.chain.dice, level.len()) as u32,
                );
            }
            let image = self.chain.levels[self.index]
                .orbit
                .image(ambient, orbit[0], &x.value);
            let (x, before) = (home(self, x, image.unwrap_or(0)), chain.order_from(0));
            chain.absorb(0, x.clone())?;
            generators.extend((chain.order_from(0) > before).then_some(x));
        }
        Ok(generators)
    }

    /// Returns the `generators`, or a few random products of them.
    fn few(&mut self, generators: &[Traced<Element>]) -> Vec<Traced<Element>> {
        if generators.len() <= GENERATORS_OF_L {
            return generators.to_vec();
        }
        let (group, dice) = (self.group, &mut self.chain.dice);
        let product = |_| {
            let factors = generators.iter().filter(|_| below(dice, 2) == 0);
            factors.fold(group.identity(), |x, y| group.multiply(&x, y))
        };
        (0..GENERATORS_OF_L).map(product).collect()
    }

    fn product(&self, [x, y, z]: [&Traced<Element>; 3]) -> Traced<Element> {
        self.group.multiply(&self.group.multiply(x, y), z)
    }

    /// Checks that `x`, which fixes the base point, lies in K.
    fn must_sift(&mut self, x: Traced<Element>) -> Result<(), Stop> {
        let (ambient, number) = (self.chain.ambient, self.index + 1);
        (self.chain.watch).report(|| format!("proving the stabiliser chain: level {number}"))?;
        let (mut residue, mut lower) = (x.clone(), self.chain.levels[number..].iter_mut());
        match lower.all(|level| level.strip(ambient, &mut residue).is_some()) {
            true if ambient.is_identity(&residue.value) => Ok(()),
            _ => Err(Stop::Missing(x)),
        }
    }
}
