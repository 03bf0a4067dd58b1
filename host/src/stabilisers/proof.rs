//! Proves that a stabiliser chain is complete, or completes it, by Sims' test.
//!
//! From the lowest level up: let K be the group of the levels below, which is known exactly, and β
//! the base point. Give each point λ of the orbit the coset K·u(λ), where u(δk) = u(δ)k for the
//! root δ of each K-orbit. Then K is the whole stabiliser of β if the level's group permutes these
//! cosets, which takes far fewer tests than there are Schreier generators:
//!
//! 1. K does, if u(δ) conjugates the stabiliser of δ in K into K. If K fixes δ, that follows
//!    where K·u(δ) holds a product of others for which it is known.
//! 2. A generator z does, if it conjugates into K some subgroup L of K, and K·u(λ)z = K·u(λz) for
//!    one λ in each L-orbit. L is the stabiliser of the point that z takes to β.
//!
//! Each test strips an element that fixes β, and compares the result with the identity. Where K is
//! small, the tests in 2 are many, but need only look at a few [`Witnesses`].

use groupsift_core::Group;
use num_bigint::BigUint;
use rand_core::Rng;

use super::level::Level;
use super::point::Point;
use super::schreier::Stabilisers;
use super::witnesses::Witnesses;
use crate::algebra::forest::Forest;
use crate::algebra::generators::Generated;
use crate::algebra::random::below;
use crate::element::Element;
use crate::error::Error;
use crate::limits::Watch;
use crate::program::substitution::Substitution;
use crate::program::trace::{Trace, Traced, Tracing};

/// Up to so many Schreier generators are tested as they are. Beyond that, a chain finds fewer.
const SCHREIER_GENERATORS: usize = 100;

/// Any subgroup will do as L, so it takes at most so many generators.
const GENERATORS_OF_L: usize = 8;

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

/// A subgroup of the level's group, with its orbits on the level's orbit.
struct Subgroup {
    generators: Vec<Traced<Element>>,
    /// Where each generator takes each point.
    tables: Vec<Vec<u32>>,
    forest: Forest,
}

impl Subgroup {
    /// Returns the generators that take the root of its orbit to `point`, in order.
    fn way_to(&self, point: u32) -> Vec<&Traced<Element>> {
        let mut way = Vec::from_iter(self.forest.path(point).map(|k| &self.generators[k]));
        way.reverse();
        way
    }
}

/// The test of one level.
struct Test<'c, 'a> {
    chain: &'c mut Stabilisers<'a>,
    index: usize,
    group: Tracing<'a>,
}

impl<'a> Stabilisers<'a> {
    /// Returns the proved chain of `group`, whose `base` begins so.
    pub(crate) fn proved(
        group: &'a Generated,
        base: &[Point],
        watch: &'a Watch,
        seed: u64,
    ) -> Result<Self, Error> {
        let mut chain = Self::of(group, watch, base, seed)?;
        chain.prove()?;
        Ok(chain)
    }

    /// Returns relators that define the `group`, and its order. The proof of such a chain uses nothing
    /// but the words that it finds to be the identity, so it holds for any group in which they are.
    pub(crate) fn presentation(
        group: &'a Generated,
        base: &[Point],
        watch: &'a Watch,
        seed: u64,
    ) -> Result<(Substitution, BigUint), Error> {
        let mut chain = Self::of(group, watch, base, seed)?;
        chain.relators = Some(Vec::new());
        chain.prove()?;
        for x in Traced::generators(&group.generators) {
            // The chain was made for the generators, so they do sift.
            _ = must_sift(
                Tracing(&group.ambient),
                &[&x],
                &mut chain.levels,
                &mut chain.relators,
            );
        }
        let relators = Substitution::new(group.generators.len(), chain.relators.iter().flatten());
        Ok((relators, chain.order_from(0)))
    }

    /// Returns once the chain is proved to be that of the group of its generators.
    pub(crate) fn prove(&mut self) -> Result<(), Error> {
        if self.relators.is_none() && self.passes_in_bytes() {
            return Ok(());
        }
        let mut proved = self.levels.len();
        while let Some(index) = proved.checked_sub(1) {
            let (group, chain) = (Tracing(self.ambient), &mut *self);
            let test = Test {
                chain,
                index,
                group,
            };
            match test.run() {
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
        let cosets = self.subgroup(movers.cloned().collect())?;
        let undone: Vec<_> = (cosets.generators.iter().map(|x| self.group.invert(x))).collect();

        self.test_fixed_points(&cosets, &undone)?;
        let generators = self.chain.levels[index].generators.clone();
        let origin =
            |images: &[u32]| images.iter().position(|&image| image == 0).unwrap_or(0) as u32;
        // The point that each generator takes to β, and the root of its K-orbit.
        let origins = generators.iter().map(|(_, images)| origin(images));
        let origins: Vec<_> = origins
            .map(|point| (point, cosets.forest.root(point)))
            .collect();
        let mut subgroups = vec![Vec::new(); generators.len()];
        for orbit in cosets.forest.orbits() {
            let mut wanted: Vec<_> = (origins.iter().zip(&mut subgroups))
                .filter(|((_, root), _)| *root == orbit[0])
                .map(|(&(origin, _), subgroup)| (origin, subgroup))
                .collect();
            if orbit.len() == 1 && wanted.is_empty() {
                continue;
            }
            let stabiliser = self.stabiliser(&cosets, orbit)?;
            if orbit.len() > 1 && !stabiliser.is_empty() {
                self.test_conjugates((&cosets, &undone), orbit[0], &stabiliser)?;
            }
            for (origin, subgroup) in &mut wanted {
                let k = product(self.group, &cosets.way_to(*origin));
                let undo = self.group.invert(&k);
                let few = self.few(&stabiliser);
                let conjugate = |x| product(self.group, &[&undo, &x, &k]);
                **subgroup = few.into_iter().map(conjugate).collect();
            }
        }

        let witnesses = Witnesses::new(&self.chain.levels[index..], self.chain.watch)
            .filter(|_| self.chain.relators.is_none());
        for ((z, images), subgroup) in generators.iter().zip(subgroups) {
            let undo = self.group.invert(z);
            (subgroup.iter()).try_for_each(|x| self.must_sift(&[&undo, x, z]))?;
            let forest = self.subgroup(subgroup)?.forest;
            let (upper, lower) = self.chain.levels.split_at_mut(index + 1);
            for orbit in forest.orbits() {
                report(self.chain.watch, index)?;
                let [[from, _], [_, back]] = [orbit[0], images[orbit[0] as usize]]
                    .map(|point| transversal(&upper[index], (&cosets, &undone), point));
                let factors = [from, vec![z], back].concat();
                if !witnesses
                    .as_ref()
                    .is_some_and(|few| few.sift(&factors, lower))
                {
                    must_sift(self.group, &factors, lower, &mut self.chain.relators)?;
                }
            }
        }
        Ok(())
    }

    /// Shows that u(δ) normalises K for each δ that K fixes.
    fn test_fixed_points(
        &mut self,
        cosets: &Subgroup,
        undone: &[Traced<Element>],
    ) -> Result<(), Stop> {
        if cosets.generators.is_empty() {
            return Ok(());
        }
        let mut normaliser = self.subgroup(Vec::new())?;
        let mut is_reached = vec![false; cosets.forest.len()];
        let fixed = cosets.forest.orbits().filter(|orbit| orbit.len() == 1);
        for point in fixed.skip(1).map(|orbit| orbit[0]) {
            if !is_reached[point as usize] {
                let u = self.test_conjugates((cosets, undone), point, &cosets.generators)?;
                normaliser = self.subgroup([normaliser.generators, vec![u]].concat())?;
                let reached = normaliser.forest.orbits().take(1).flatten();
                reached.for_each(|&point| is_reached[point as usize] = true);
            }
        }
        let (upper, lower) = self.chain.levels.split_at_mut(self.index + 1);
        for &point in normaliser.forest.orbits().take(1).flatten() {
            let link = normaliser.forest.links[point as usize];
            // The generators themselves take β to their points.
            if link.depth > 1 {
                report(self.chain.watch, self.index)?;
                let [[from, _], [_, back]] = [link.parent, point]
                    .map(|point| transversal(&upper[self.index], (cosets, undone), point));
                let z = &normaliser.generators[link.edge as usize];
                let factors = [from, vec![z], back].concat();
                must_sift(self.group, &factors, lower, &mut self.chain.relators)?;
            }
        }
        Ok(())
    }

    /// Shows that u(`point`) conjugates these `elements` into K, and returns it.
    fn test_conjugates(
        &mut self,
        cosets: (&Subgroup, &[Traced<Element>]),
        point: u32,
        elements: &[Traced<Element>],
    ) -> Result<Traced<Element>, Stop> {
        let [u, undo] = transversal(&self.chain.levels[self.index], cosets, point)
            .map(|factors| product(self.group, &factors));
        (elements.iter()).try_for_each(|x| self.must_sift(&[&u, x, &undo]))?;
        Ok(u)
    }

    /// Returns the group of the `generators`, which must preserve the level's orbit.
    fn subgroup(&mut self, generators: Vec<Traced<Element>>) -> Result<Subgroup, Stop> {
        let (ambient, (watch, spent)) = (self.chain.ambient, self.chain.limits(usize::MAX));
        let level = &mut self.chain.levels[self.index];
        watch.afford(
            spent + (4 * generators.len() + 24) * level.len(),
            "the proof",
        )?;
        let mut tables = Vec::new();
        for x in &generators {
            let mut images = Vec::with_capacity(level.len());
            for point in 0..level.len() as u32 {
                if point % 256 == 0 {
                    watch.check()?;
                }
                let Ok(image) = level.orbit.image(ambient, point, &x.value) else {
                    let mut back = self.group.identity();
                    level.climb(ambient, &mut back, point);
                    return Err(Stop::Missing(
                        self.group.multiply(&self.group.invert(&back), x),
                    ));
                };
                images.push(image);
            }
            tables.push(images);
        }
        let forest = Forest::of_all(level.len(), &tables);
        Ok(Subgroup {
            generators,
            tables,
            forest,
        })
    }

    /// Returns generators of the whole stabiliser in K of the root of `orbit`.
    fn stabiliser(
        &mut self,
        cosets: &Subgroup,
        orbit: &[u32],
    ) -> Result<Vec<Traced<Element>>, Stop> {
        let (group, ambient) = (self.group, self.chain.ambient);
        let order = self.chain.order_from(self.index + 1) / orbit.len();
        let mut generators = Vec::new();
        if order == 1u8.into() {
            return Ok(generators);
        }
        let home = |x: Traced<Element>, point: u32| {
            let k = product(group, &cosets.way_to(point));
            group.multiply(&x, &group.invert(&k))
        };
        if orbit.len() == 1 || orbit.len() * cosets.generators.len() <= SCHREIER_GENERATORS {
            for &point in orbit {
                let k = product(group, &cosets.way_to(point));
                for (x, images) in cosets.generators.iter().zip(&cosets.tables) {
                    generators.push(home(group.multiply(&k, x), images[point as usize]));
                }
            }
            generators.retain(|x| !ambient.is_identity(&x.value));
            return Ok(generators);
        }

        // If the next base point lies in the orbit, the levels below that generate a conjugate.
        let (own, lower) = (
            &self.chain.levels[self.index],
            &self.chain.levels[self.index + 1..],
        );
        if let Some(next) = lower[0]
            .base()
            .number()
            .and_then(|x| own.orbit.find(x.into()))
            && cosets.forest.root(next) == orbit[0]
        {
            let k = product(group, &cosets.way_to(next));
            let (undo, known) = (
                group.invert(&k),
                lower[1..].iter().flat_map(|x| &x.generators),
            );
            return Ok(known
                .map(|(x, _)| product(group, &[&k, x, &undo]))
                .collect());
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
                let point = below(&mut self.chain.dice, level.len());
                level.climb(ambient, &mut x, point as u32);
            }
            let image = self.chain.levels[self.index]
                .orbit
                .image(ambient, orbit[0], &x.value);
            let (x, before) = (home(x, image.unwrap_or(0)), chain.order_from(0));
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

    fn must_sift(&mut self, factors: &[&Traced<Element>]) -> Result<(), Stop> {
        report(self.chain.watch, self.index)?;
        let lower = &mut self.chain.levels[self.index + 1..];
        must_sift(self.group, factors, lower, &mut self.chain.relators)
    }
}

fn report(watch: &Watch, index: usize) -> Result<(), Error> {
    watch.report(|| format!("proving the stabiliser chain: level {}", index + 1))
}

/// Returns the factors of u(`point`), and those of its inverse. `undone` inverts K's generators.
fn transversal<'a>(
    level: &'a Level,
    (cosets, undone): (&'a Subgroup, &'a [Traced<Element>]),
    point: u32,
) -> [Vec<&'a Traced<Element>>; 2] {
    let edges = level.tree.path(cosets.forest.root(point));
    let edges: Vec<_> = edges.map(|edge| &level.edges[edge]).collect();
    let down = (edges.iter().rev()).map(|edge| &level.edges[edge.inverse].element);
    let back = cosets.forest.path(point).map(|k| &undone[k]);
    [
        down.chain(cosets.way_to(point)).collect(),
        back.chain(edges.iter().map(|edge| &edge.element)).collect(),
    ]
}

fn product(group: Tracing<'_>, factors: &[&Traced<Element>]) -> Traced<Element> {
    let Some((&first, rest)) = factors.split_first() else {
        return group.identity();
    };
    let mut x = first.clone();
    x.multiply_by(group.0, rest.iter().copied());
    x
}

/// Checks that the product of `factors`, which fixes the base point, lies in K. Its word is made
/// only if it does not, or if it is wanted among the `relators`.
fn must_sift(
    group @ Tracing(ambient): Tracing<'_>,
    factors: &[&Traced<Element>],
    lower: &mut [Level],
    relators: &mut Option<Vec<Trace>>,
) -> Result<(), Stop> {
    if let Some(relators) = relators {
        let mut x = product(group, factors);
        if (lower.iter_mut()).all(|level| level.strip(ambient, &mut x).is_some())
            && ambient.is_identity(&x.value)
        {
            relators.push(x.word);
            return Ok(());
        }
    }
    let Some((first, rest)) = factors.split_first() else {
        return Ok(());
    };
    let mut x = first.value.clone();
    ambient.multiply_by_all(&mut x, rest.iter().map(|y| &y.value));
    let is_stripped = (lower.iter_mut()).all(|level| level.strip_bare(ambient, &mut x));
    match is_stripped && ambient.is_identity(&x) {
        true => Ok(()),
        false => Err(Stop::Missing(product(group, factors))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::element::Ambient;
    use crate::limits::Limits;

    /// Random elements would complete these chains, so each is made from its first level alone.
    #[test]
    fn the_proof_mends_a_chain_whose_missing_elements_fix_nearly_every_point() {
        let cycle = |points: std::ops::Range<usize>| {
            let mut images: Vec<u32> = (0..104).collect();
            images[points].rotate_left(1);
            Element::permutation(images).unwrap()
        };
        let (ambient, watch) = (
            &Ambient::new(cycle(0..1).shape()).unwrap(),
            &Limits::default().start(),
        );
        // A long cycle beside a short one; and two turns of a ring of pairs, one of which swaps a pair.
        let beside = vec![ambient.multiply(&cycle(0..101), &cycle(101..104))];
        let pairs = |twisted: u32| {
            let image = |i: u32| ((i + 2) % 104) ^ u32::from(i / 2 == twisted);
            Element::permutation((0..104).map(image).collect()).unwrap()
        };
        let wreath = BigUint::from(52u8) << 52;
        for (generators, order) in [
            (beside, 303u16.into()),
            (vec![pairs(30), pairs(999)], wreath),
        ] {
            let mut chain = Stabilisers::new(ambient, watch, &[Point::Number(0)], 0);
            for x in Traced::generators(&generators) {
                chain.levels[0].extend(ambient, x, (watch, 0)).unwrap();
            }
            chain.levels[0].plant(ambient, (watch, 0)).unwrap();
            assert!(Witnesses::new(&chain.levels, watch).is_some() && chain.order_from(0) < order);
            chain.prove().unwrap();
            assert_eq!(chain.order_from(0), order);
        }
    }
}
