//! Tells the built-in groups apart by the orders of random elements.

use std::collections::BTreeSet;
use std::fmt;

use groupsift_core::order::order;

use crate::algebra::random::RandomElements;
use crate::chain::catalogue::{GROUPS, Known};
use crate::element::{Ambient, Element};

/// A common order is missing from so many samples with probability below 10⁻⁸.
const SAMPLES: usize = 256;

/// The largest element order in any built-in group.
pub(crate) const LARGEST_ORDER: u32 = 67;

/// The element orders seen in a group.
#[derive(Debug, Default)]
pub(crate) struct Orders {
    seen: BTreeSet<u32>,
    /// Whether some element's order was above [`LARGEST_ORDER`].
    larger: bool,
}

impl Orders {
    /// Looks at the generators and at random elements.
    pub(crate) fn sample(ambient: &Ambient, generators: &[Element], seed: u64) -> Self {
        let mut random = RandomElements::new(ambient, generators, seed);
        let samples = (0..SAMPLES).map(|_| random.element());
        let mut orders = Self::default();
        for x in generators.iter().cloned().chain(samples) {
            let Some(n) = order(ambient, &x, LARGEST_ORDER) else {
                orders.larger = true;
                break;
            };
            orders.seen.insert(n);
        }
        orders
    }

    /// Tells whether `group` has all the orders seen, and all its common orders were seen.
    pub(crate) fn fit(&self, group: &Known) -> bool {
        !self.larger
            && self
                .seen
                .iter()
                .all(|n| *n == 1 || group.orders.contains(n))
            && group.common_orders.iter().all(|n| self.seen.contains(n))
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
