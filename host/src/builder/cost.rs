//! A model of what a step costs, by which the builder shares out the stored elements.
//!
//! Each stored element is given a price in multiplications. Every step then makes the best choice
//! for itself, and the price is raised until the chain fits its budget.

/// What a comparison counts for, in multiplications. Not zero, or the builder would trade any
/// number of them for one product.
const COMPARISON: f64 = 1.0 / 128.0;

/// The least price, so that a generous budget is not spent on next to nothing.
const LEAST_PRICE: f64 = 0.004;

/// The price at which nothing but the stored elements counts.
pub(super) const HIGHEST_PRICE: f64 = 1e4;

/// A step, by the numbers that decide its cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Until the conjugate commutes with a target, as `accepted` of the states do with each.
    Filter { states: usize, accepted: usize },
    /// Until the conjugate is a target.
    Lookup { states: usize },
    /// Until the element itself is a target.
    Last { states: usize },
}

/// A choice for one step, and what is expected of it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Estimate {
    pub(super) targets: usize,
    pub(super) multiplications: f64,
    pub(super) stored: f64,
}

impl Estimate {
    fn total(&self, price: f64) -> f64 {
        self.multiplications + price * self.stored
    }
}

impl Kind {
    /// Returns the number of targets that is cheapest at this price.
    pub(super) fn best(self, price: f64) -> Estimate {
        let most = match self {
            Self::Filter { states, accepted } => states / accepted,
            Self::Lookup { states } => states,
            // Half, so that not even a tiny group is stored whole.
            Self::Last { states } => states / 2,
        };
        let sizes = std::iter::successors(Some(1), |&n| Some(n + 1 + n / 16));
        let options = sizes.take_while(|&n| n < most).chain([most.max(1)]);
        let estimates = options.map(|targets| self.estimate(targets));
        let best = estimates.min_by(|x, y| x.total(price).total_cmp(&y.total(price)));
        best.expect("there is an option")
    }

    /// Returns the cost of the best choice, stored elements included.
    pub(super) fn total(self, price: f64) -> f64 {
        self.best(price).total(price)
    }

    /// The constants are those that greedy covers show in practice: the mean number of tries is
    /// somewhat below that of random ones, and the longest is a logarithm above.
    fn estimate(self, targets: usize) -> Estimate {
        let (Self::Filter { states, .. } | Self::Lookup { states } | Self::Last { states }) = self;
        let (n, k) = (states as f64, targets as f64);
        let covered = match self {
            Self::Filter { accepted, .. } => k * accepted as f64,
            _ => k,
        };
        let further_tries = 0.8 * (n / covered - 1.0).max(0.0);
        let stored_tries = (n / covered - 1.0).max(0.0) * (1.0 + 0.45 * covered.ln());
        let tests = k * (further_tries + 0.5);
        let (multiplications, stored) = match self {
            Self::Filter { .. } => (5.0 + 2.0 * (further_tries + tests), 2.0 * k),
            Self::Lookup { .. } => (5.0 + 2.0 * further_tries, 2.0 * k),
            Self::Last { .. } => (further_tries, k),
        };
        Estimate {
            targets,
            multiplications: multiplications + COMPARISON * tests,
            stored: stored + stored_tries,
        }
    }
}

/// Returns the cheaper way through a class of `size` elements, of which `commuting` commute with
/// its representative: a lookup, or a filter and then a lookup.
pub(super) fn through_class(size: usize, commuting: usize, price: f64) -> Vec<Kind> {
    let direct = Kind::Lookup { states: size };
    let filter = Kind::Filter {
        states: size,
        accepted: commuting,
    };
    let rest = Kind::Lookup { states: commuting };
    if filter.total(price) + rest.total(price) < direct.total(price) {
        vec![filter, rest]
    } else {
        vec![direct]
    }
}

/// Returns the least price at which `stored(price)` is within `budget`, or a very high one.
pub(super) fn price(budget: f64, stored: impl Fn(f64) -> f64) -> f64 {
    let (mut low, mut high) = (LEAST_PRICE, HIGHEST_PRICE);
    for _ in 0..24 {
        let middle = (low * high).sqrt();
        if stored(middle) <= budget {
            high = middle;
        } else {
            low = middle;
        }
    }
    high
}

/// Tells whether these steps exceed `budget` at any price, by more than the model is usually off.
pub(super) fn is_hopeless(kinds: &[Kind], budget: usize) -> bool {
    sum(kinds, HIGHEST_PRICE).1 > 1.1 * budget as f64 + 64.0
}

/// Returns the expected multiplications and stored elements of these steps.
pub(super) fn sum(kinds: &[Kind], price: f64) -> (f64, f64) {
    let estimates = kinds.iter().map(|kind| kind.best(price));
    estimates.fold((0.0, 0.0), |(m, s), e| {
        (m + e.multiplications, s + e.stored)
    })
}
