//! The paper's formulas for `e` and `N`, which turn an error bound into numbers of trials.
//!
//! They head Algorithms 2, 3 and 5, but need floating point. So they are worked out once, when a
//! chain is prepared, and a sift only counts.

use crate::chain::layout::{Search, Step, Test};

/// How long a step goes on before it gives up or accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Trials {
    /// `N` of `BasicSiftRandom`.
    pub(super) tries: u32,
    /// `N` of `IsMemberOrders`.
    pub(super) samples: u32,
}

impl Trials {
    pub(super) const NONE: Self = Self {
        tries: 0,
        samples: 0,
    };

    /// Returns the trials that make `step` go wrong with probability at most `epsilon`.
    pub(super) fn new(step: &Step, epsilon: f64) -> Self {
        let p = step.p.value();
        let Test::Orders { p0, .. } = step.test else {
            let tries = trials(epsilon, p);
            return Self { tries, samples: 0 };
        };
        // The test can err, so it gets an error bound e of its own.
        let (tries, e) = match step.search {
            Search::Random(_) => (trials(epsilon / 2.0, p), epsilon * p / (2.0 * (1.0 - p))),
            // Algorithm 3: at least n of the k coset representatives succeed.
            _ => {
                let k = f64::from(step.search.elements().len);
                let n = p * k;
                (0, epsilon * (n + 1.0) / (k - n))
            }
        };
        let e = if e < 1.0 / 3.0 { e } else { 1.0 / 3.0 };
        let samples = trials(e, p0.value());
        Self { tries, samples }
    }
}

/// Returns `⌈log ε / log(1 − p)⌉`, the least number of independent trials with success
/// probability `p` that all fail with probability at most `ε`.
fn trials(epsilon: f64, p: f64) -> u32 {
    // A share of the smallest bounds underflows to zero, whose logarithm would mean no limit.
    let epsilon = epsilon + f64::from_bits(1);
    let exact = libm::log(epsilon) / libm::log(1.0 - p);
    (libm::ceil(exact) as u32).max(1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chain::layout::{Fraction, Pool, Span, Targets, Tries};

    fn step(search: Search, p: Fraction, test: Test) -> Step {
        Step {
            conjugate: Default::default(),
            p,
            search,
            test,
            corrections: Default::default(),
            branch: None,
        }
    }

    // The expected numbers were worked out from Algorithms 2, 3 and 5 with a calculator.
    #[test]
    fn trials_follow_the_papers_formulas() {
        let list = Span { start: 0, len: 12 };
        let orders = Test::Orders {
            generators: Pool(list),
            orders: 1 << 7,
            p0: Fraction(2, 7),
        };
        let cases = [
            (
                Search::Random(Pool(list)),
                (13, 165),
                Test::Equals(Targets(list)),
                57,
                0,
            ),
            (Search::Random(Pool(list)), (5, 21), orders, 20, 20),
            (Search::CosetReps(Tries(list)), (1, 3), orders, 0, 16),
            (
                Search::Random(Pool(list)),
                (1, 1),
                Test::Equals(Targets(list)),
                1,
                0,
            ),
        ];
        for (search, (n, d), test, tries, samples) in cases {
            let step = step(search, Fraction(n, d), test);
            assert_eq!(Trials::new(&step, 0.01), Trials { tries, samples });
        }
    }
}
