//! Tells the built-in groups apart by the orders of random elements.

use std::collections::BTreeSet;
use std::fmt;

use groupsift_core::Group;
use groupsift_core::order::power;

use crate::algebra::generators::Generated;
use crate::algebra::points::{is_odd, orbits};
use crate::algebra::random::RandomElements;
use crate::algebra::small_order::SmallOrders;
use crate::chain::catalogue::{GROUPS, Known};
use crate::element::{Ambient, Element};
use crate::error::Error;
use crate::limits::Watch;

/// A common order is missing from so many samples with probability below 10⁻⁸.
const SAMPLES: usize = 400;

/// After so many, a larger group has shown an order that a smaller one lacks, but for 10⁻⁵.
const ENOUGH: usize = 128;

/// The largest element order in any built-in group.
pub(crate) const LARGEST_ORDER: u32 = 67;

/// So many short words come before the mixed elements. They rule out most groups at less cost.
const UNMIXED: usize = 8;

/// Returns the built-in groups that may have a representation like that of the `generators`.
pub(crate) fn suspects(ambient: &Ambient, generators: &[Element]) -> Vec<&'static Known> {
    let orbits = orbits(generators);
    let fits = |group: &&Known| match ambient.shape().dimension() {
        Some(dimension) => dimension >= group.least.1,
        None => (orbits.iter()).all(|&(_, length)| {
            length >= group.least.0 && group.order.is_multiple_of(length as u128)
        }),
    };
    let mut suspects = Vec::from_iter(GROUPS.iter().filter(fits));
    // A simple group has no odd permutation.
    if !suspects.is_empty() && !orbits.is_empty() && generators.iter().take(8).any(is_odd) {
        suspects.clear();
    }
    suspects
}

/// The element orders seen in a group, modulo its scalars.
#[derive(Debug, Default)]
pub(crate) struct Orders {
    seen: BTreeSet<u32>,
    /// Whether some element's order was above [`LARGEST_ORDER`].
    larger: bool,
    /// Whether a power of some element was a scalar other than 1.
    pub(crate) has_scalars: bool,
}

impl Orders {
    /// Looks at the generators and at random elements. It stops early once the orders rule out
    /// all the `suspects`, if there are any, or if the caller `is_settled`. Such a caller waits for
    /// some orders to turn up, for which the elements need no mixing.
    pub(crate) fn sample(
        Generated {
            ambient,
            generators,
        }: &Generated,
        suspects: &[&Known],
        is_settled: Option<&dyn Fn(&Self) -> bool>,
        seed: u64,
        watch: &Watch,
    ) -> Result<Self, Error> {
        let mut random = RandomElements::unmixed(ambient, generators, seed);
        let (mut orders, projective) = (Self::default(), ambient.projective());
        let quotient = projective.as_ref().unwrap_or(ambient);
        let [exact, modulo] = [ambient, quotient].map(|x| SmallOrders::new(x, LARGEST_ORDER));
        let mixed = generators.len() + UNMIXED;
        for place in 0..mixed + SAMPLES {
            watch.report(|| "looking at element orders".into())?;
            if place == mixed && is_settled.is_none() {
                random.mix(watch)?;
            }
            let x = (generators.get(place).cloned()).unwrap_or_else(|| random.element());
            let Some(n) = modulo.of(&x) else {
                orders.larger = true;
                break;
            };
            let is_news = orders.seen.insert(n) && !suspects.is_empty();
            if is_news && !suspects.iter().any(|group| orders.occur_in(group)) {
                break;
            }
            if projective.is_some() && !orders.has_scalars && exact.of(&x) != Some(n) {
                orders.has_scalars = quotient.is_identity(&quotient.scaled(power(ambient, &x, n)));
            }
            if place >= mixed + ENOUGH && orders.group().is_some()
                || is_settled.is_some_and(|test| test(&orders))
            {
                break;
            }
        }
        Ok(orders)
    }

    fn occur_in(&self, group: &Known) -> bool {
        !self.larger && (self.seen.iter()).all(|n| *n == 1 || group.orders.contains(n))
    }

    /// Tells whether `group` has all the orders seen, and all its common orders were seen.
    pub(crate) fn fit(&self, group: &Known) -> bool {
        self.occur_in(group) && group.common_orders.iter().all(|n| self.seen.contains(n))
    }

    /// Returns the built-in group that the orders fit. No two groups fit one sample.
    pub(crate) fn group(&self) -> Option<&'static Known> {
        GROUPS.iter().find(|group| self.fit(group))
    }

    /// Says why the orders do not fit `group`.
    pub(crate) fn misfit(&self, group: &Known) -> String {
        let name = group.name;
        let foreign = |n: &&u32| **n > 1 && !group.orders.contains(n);
        let missing = group.common_orders.iter().find(|n| !self.seen.contains(n));
        match (self.seen.iter().find(foreign), missing) {
            (Some(n), _) => format!("{name} has no element of order {n}"),
            (None, Some(n)) if !self.larger => {
                format!("order {n} is common in {name}, so this may be a proper subgroup")
            }
            _ => format!("{name} has no element of so large an order"),
        }
    }
}

impl fmt::Display for Orders {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut orders: Vec<String> = self.seen.iter().map(u32::to_string).collect();
        orders.extend(self.larger.then(|| format!("above {LARGEST_ORDER}")));
        write!(f, "the element orders seen are {}", orders.join(", "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_sample_fits_two_groups() {
        for (place, x) in GROUPS.iter().enumerate() {
            for y in &GROUPS[place + 1..] {
                let seen = x.common_orders.iter().chain(y.common_orders).copied();
                let least = Orders {
                    seen: seen.collect(),
                    ..Orders::default()
                };
                assert!(!(least.fit(x) && least.fit(y)), "{} {}", x.name, y.name);
            }
        }
    }
}
