//! Tells the built-in groups apart by the orders of random elements.

use std::collections::BTreeSet;
use std::fmt;

use groupsift_core::order::order;

use crate::algebra::points::orbits;
use crate::algebra::random::RandomElements;
use crate::chain::catalogue::{GROUPS, Known};
use crate::element::{Ambient, Element, Shape};
use crate::error::Error;
use crate::limits::Watch;

/// A common order is missing from so many samples with probability below 10⁻⁸.
const SAMPLES: usize = 256;

/// The largest element order in any built-in group.
pub(crate) const LARGEST_ORDER: u32 = 67;

/// Returns the built-in groups that have a representation as small as that of the `generators`.
pub(crate) fn suspects(ambient: &Ambient, generators: &[Element]) -> Vec<&'static Known> {
    let shortest = orbits(generators)
        .into_iter()
        .map(|(_, length)| length)
        .min();
    let fits = |group: &&Known| match ambient.shape() {
        Shape::Matrix { dimension, .. } => dimension >= group.least.1,
        Shape::Permutation { .. } => shortest >= Some(group.least.0),
    };
    GROUPS.iter().filter(fits).collect()
}

/// The element orders seen in a group.
#[derive(Debug, Default)]
pub(crate) struct Orders {
    seen: BTreeSet<u32>,
    /// Whether some element's order was above [`LARGEST_ORDER`].
    larger: bool,
}

impl Orders {
    /// Looks at the generators and at random elements. It stops early once the orders rule out
    /// all the `suspects`, if there are any.
    pub(crate) fn sample(
        (ambient, generators): (&Ambient, &[Element]),
        suspects: &[&Known],
        seed: u64,
        watch: &Watch,
    ) -> Result<Self, Error> {
        let mut random = RandomElements::unmixed(ambient, generators, seed);
        let mut orders = Self::default();
        for place in 0..generators.len() + SAMPLES {
            watch.report(|| "looking at element orders".into())?;
            if place == generators.len() {
                random.mix(watch)?;
            }
            let x = generators
                .get(place)
                .cloned()
                .unwrap_or_else(|| random.element());
            let Some(n) = order(ambient, &x, LARGEST_ORDER) else {
                orders.larger = true;
                break;
            };
            let is_news = orders.seen.insert(n) && !suspects.is_empty();
            if is_news && !suspects.iter().any(|group| orders.occur_in(group)) {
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
                    larger: false,
                };
                assert!(!(least.fit(x) && least.fit(y)), "{} {}", x.name, y.name);
            }
        }
    }
}
