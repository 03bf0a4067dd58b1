//! The composition factors of a group that has a stabiliser chain.
//!
//! A section is cut by the normal closure of a commutator, or of a power of a random element. Where no
//! such closure is proper, and a simple group has that order, the section is taken to be that group.

use std::collections::{BTreeMap, BTreeSet};

use groupsift_core::Group;
use num_bigint::BigUint;

use super::simple;
use crate::algebra::generators::Generated;
use crate::algebra::normal::{Conjugator, last_power};
use crate::algebra::order::element_order;
use crate::algebra::power::{commutator, conjugate, large_power};
use crate::algebra::primes::{divide_out, primes_of};
use crate::element::{Ambient, Element};
use crate::error::Error;
use crate::limits::Watch;
use crate::stabilisers::{Point, Stabilisers};

/// The random elements whose powers are tried on a section that has the order of a simple group, and
/// on one that has not.
const ELEMENTS: [usize; 2] = [6, 200];

/// How often each factor occurs, by its order and its name. One with no name was not taken apart.
#[derive(Clone, Debug, Default)]
pub(crate) struct Composition(pub(crate) BTreeMap<(BigUint, Option<String>), usize>);

impl Composition {
    pub(crate) fn add(&mut self, order: BigUint, name: Option<String>, count: usize) {
        if order.bits() > 1 && count > 0 {
            *self.0.entry((order, name)).or_default() += count;
        }
    }

    pub(crate) fn add_cyclic(&mut self, prime: BigUint, count: usize) {
        self.add(prime.clone(), Some(format!("C{prime}")), count);
    }

    /// Takes away so many cyclic factors, as far as there are any.
    pub(crate) fn remove_cyclic(&mut self, prime: u32, count: usize) {
        let key = (prime.into(), Some(format!("C{prime}")));
        let left = self.0.remove(&key).unwrap_or(0).saturating_sub(count);
        self.add(key.0, key.1, left);
    }

    /// Returns the product of the factors' orders.
    pub(crate) fn order(&self) -> BigUint {
        let powers = (self.0.iter()).map(|((order, _), &count)| order.pow(count as u32));
        powers.product()
    }

    /// Returns the factors of `group`.
    pub(crate) fn of(group: &Generated, seed: u64, watch: &Watch) -> Result<Self, Error> {
        let whole = Stabilisers::proved(group, &[], watch, seed)?;
        let lengths = whole.levels.iter().flat_map(|level| primes_of(level.len()));
        let mut search = Search {
            ambient: &group.ambient,
            base: whole
                .levels
                .iter()
                .map(|level| level.base().clone())
                .collect(),
            primes: Vec::from_iter(BTreeSet::from_iter(lengths.map(|(prime, _)| prime))),
            found: Self::default(),
            seed,
            watch,
        };
        let mut series = vec![Subgroup {
            generators: group.generators.clone(),
            chain: whole,
        }];
        let mut lower = Subgroup {
            generators: Vec::new(),
            chain: Stabilisers::new(&group.ambient, watch, &[], seed),
        };
        while let Some(upper) = series.pop() {
            match search.cut(&upper, &mut lower)? {
                Some(middle) => series.extend([upper, middle]),
                None => lower = upper,
            }
        }
        Ok(search.found)
    }
}

struct Subgroup<'a> {
    generators: Vec<Element>,
    chain: Stabilisers<'a>,
}

struct Search<'a> {
    ambient: &'a Ambient,
    base: Vec<Point>,
    /// Those of the group's order, ascending.
    primes: Vec<u32>,
    found: Composition,
    seed: u64,
    watch: &'a Watch,
}

impl<'a> Search<'a> {
    /// Returns a subgroup between the two that is normal in `upper`, or else records their factors.
    fn cut(
        &mut self,
        upper: &Subgroup<'a>,
        lower: &mut Subgroup<'a>,
    ) -> Result<Option<Subgroup<'a>>, Error> {
        let (ambient, order) = (
            self.ambient,
            upper.chain.order_from(0) / lower.chain.order_from(0),
        );
        let mut rest = order.clone();
        let primes = (self.primes.iter()).map(|&prime| (prime, divide_out(&mut rest, prime)));
        let primes = Vec::from_iter(primes.filter(|&(_, count)| count > 0));
        // The order of a group that is not soluble has three primes, and is a multiple of 4.
        let may_be_insoluble = primes.len() > 2 && order.trailing_zeros() > Some(1);
        let outside = may_be_insoluble.then(|| self.commutator_outside(upper, lower));
        let Some((x, mut source)) = outside.flatten() else {
            for (prime, count) in primes {
                self.found.add_cyclic(prime.into(), count as usize);
            }
            return Ok(None);
        };
        if let Some(middle) = self.closure(&x, upper, lower, &mut source)? {
            return Ok(Some(middle));
        }
        let mut name = simple::name(&order, &self.primes);
        for _ in 0..ELEMENTS[usize::from(name.is_none())] {
            let x = source.random.element();
            let own = element_order(ambient, &x, self.watch).unwrap_or(1u8.into());
            for &(prime, _) in &primes {
                let mut others = own.clone();
                let (base, times) = (BigUint::from(prime), divide_out(&mut others, prime));
                let part = large_power(ambient, &x, &others);
                if let Some(y) =
                    last_power(ambient, part, (&base, times), |y| lower.chain.contains(y))
                    && let Some(middle) = self.closure(&y, upper, lower, &mut source)?
                {
                    return Ok(Some(middle));
                }
            }
        }
        // Every eighth element of A8 has order 15, and none of its twin.
        let mut has_order_15 = || {
            let x = source.random.element();
            [3_u8, 5, 15].map(|k| lower.chain.contains(&large_power(ambient, &x, &k.into())))
                == [false, false, true]
        };
        if name.as_deref() == Some("A8") && !(0..200).any(|_| has_order_15()) {
            name = Some("PSL(3,4)".into());
        }
        self.found.add(order, name, 1);
        Ok(None)
    }

    /// Returns a commutator of `upper` that is not in `lower`, unless their quotient is abelian, with a
    /// source of random members of `upper`.
    fn commutator_outside(
        &self,
        Subgroup { generators, .. }: &Subgroup<'a>,
        lower: &mut Subgroup<'a>,
    ) -> Option<(Element, Conjugator<'a>)> {
        let mut source = Conjugator::new(self.ambient, generators, self.seed);
        let with = |x| {
            generators
                .iter()
                .map(move |y| commutator(self.ambient, x, y))
        };
        let mut all = std::iter::once(source.commutator()).chain(generators.iter().flat_map(with));
        Some((all.find(|x| !lower.chain.contains(x))?, source))
    }

    /// Returns the normal closure in `upper` of `x` and `lower`, unless that is all of it.
    fn closure(
        &self,
        x: &Element,
        upper: &Subgroup<'a>,
        lower: &Subgroup<'a>,
        source: &mut Conjugator<'_>,
    ) -> Result<Option<Subgroup<'a>>, Error> {
        let (mut generators, mut new) = (lower.generators.clone(), source.closure(x));
        let whole = upper.chain.order_from(0);
        loop {
            generators.append(&mut new);
            let mut chain = Stabilisers::new(self.ambient, self.watch, &self.base, self.seed);
            chain.generate(&generators, |levels| {
                levels.iter().map(|level| level.len()).product::<BigUint>() == whole
            })?;
            if chain.order_from(0) < whole {
                chain.prove()?;
            }
            if chain.order_from(0) == whole {
                return Ok(None);
            }
            for x in &generators[lower.generators.len()..] {
                let conjugates = upper
                    .generators
                    .iter()
                    .map(|y| conjugate(self.ambient, x, y));
                new.extend(conjugates.filter(|y| !chain.contains(y)).take(1));
            }
            if new.is_empty() {
                generators.retain(|x| !self.ambient.is_identity(x));
                return Ok(Some(Subgroup { generators, chain }));
            }
        }
    }
}
