//! The worst case of a deterministic chain, in multiplications as `Counting` counts them.

use groupsift_core::Chain;
use groupsift_core::chain::layout::{Search, Step, Targets, Test};

/// What the engine spends on the parts of one step with stored tries.
pub(super) struct StepCost {
    /// For `a^g`, unless the step before is sure to have left it.
    entry: u64,
    /// For each try: what the sift spends before it begins it, and on forming its subject.
    tries: Vec<(u64, u64)>,
    test: Test,
    /// For moving `g` by the try that succeeded, and by a correction.
    exit: u64,
}

impl StepCost {
    fn new(chain: &Chain<'_>, step: &Step, knows_conjugate: bool) -> Self {
        let conjugates = step.conjugate.len > 0;
        let is_cover = matches!(step.search, Search::Cover(_));
        let subject = match (conjugates, is_cover) {
            (false, _) => 1,
            (true, true) => 2,
            (true, false) => 3,
        };
        let stored = step.search.elements().range();
        let stored = stored.map(|index| chain.body().value(index).map_or(0, |_| subject));
        let mut spent = 0;
        let tries = (is_cover.then_some(0).into_iter().chain(stored)).map(|subject| {
            let before = spent;
            if !matches!(step.search, Search::Handed(_)) {
                spent += subject + test_cost(&step.test, None);
            }
            (before, subject)
        });
        Self {
            entry: if conjugates && !knows_conjugate { 3 } else { 0 },
            tries: tries.collect(),
            test: step.test,
            exit: u64::from(conjugates) + u64::from(corrects(step)),
        }
    }

    /// Bounds the cost if the try in this place is the first to succeed, with this match.
    pub(super) fn success(&self, place: usize, matched: u16) -> u64 {
        self.ending(place, Some(matched))
    }

    fn ending(&self, place: usize, matched: Option<u16>) -> u64 {
        let (before, subject) = self.tries[place];
        self.entry + before + subject + test_cost(&self.test, matched) + self.exit
    }

    fn bound(&self) -> u64 {
        let endings = (0..self.tries.len()).map(|place| self.ending(place, None));
        endings.max().unwrap_or(0)
    }
}

fn corrects(step: &Step) -> bool {
    step.corrections.len > 0 || step.branch.is_some()
}

/// Returns the cost of a test that matches this index, or else of one that runs to its end.
fn test_cost(test: &Test, matched: Option<u16>) -> u64 {
    let reached = |list: Targets| u64::from(matched.map_or(list.len, |index| index + 1));
    match *test {
        Test::Commutes(list) => 2 * reached(list),
        Test::Normalises { images, .. } if images.len <= 2 => 1 + reached(images),
        Test::Normalises { .. } => 3,
        Test::OrderDivides(n @ 1..) => u64::from(n.ilog2() + n.count_ones() - 1),
        _ => 0,
    }
}

/// Returns the costs of the steps. Those of randomised steps mean nothing.
pub(super) fn step_costs(chain: &Chain<'_>) -> Vec<StepCost> {
    let steps: Vec<Step> = chain.steps().collect();
    let cost = |(index, step): (usize, &Step)| {
        let jumps_here = |from: &Step| from.branch.is_some_and(|b| usize::from(b.to) == index);
        let leaves_it = |before: &Step| before.conjugate == step.conjugate && !corrects(before);
        let known = steps[..index].last().is_some_and(leaves_it) && !steps.iter().any(jumps_here);
        StepCost::new(chain, step, known)
    };
    steps.iter().enumerate().map(cost).collect()
}

/// The most that one sift by a deterministic chain can take, whatever the element.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub(crate) struct WorstCase {
    pub(crate) multiplications: u64,
    pub(crate) program_lines: usize,
}

impl WorstCase {
    /// Returns `None` for a randomised chain.
    pub(crate) fn of(chain: &Chain<'_>) -> Option<Self> {
        // The capacity depends neither on the elements nor, here, on the error bound.
        let elements = vec![(); chain.stored_elements()];
        let prepared = groupsift_core::Prepared::new(*chain, &elements, &[], 0.25).ok()?;
        let depth = |step: Step| match step.test {
            Test::Fixes(offset) => chain
                .body()
                .orbit(offset)
                .map_or(0, |orbit| orbit.depth.into()),
            _ => 0,
        };
        chain.is_deterministic().then(|| Self {
            multiplications: match chain.is_stabiliser_chain() {
                true => chain.steps().map(depth).sum(),
                false => step_costs(chain).iter().map(StepCost::bound).sum(),
            },
            program_lines: prepared.program_capacity(),
        })
    }
}

impl std::fmt::Display for WorstCase {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (multiplications, lines) = (self.multiplications, self.program_lines);
        write!(
            f,
            "{multiplications} multiplications and {lines} program lines"
        )
    }
}

#[cfg(test)]
mod tests {
    use groupsift_core::Counting;
    use groupsift_core::order::power;

    use super::*;
    use crate::element::{Ambient, Element};

    #[test]
    fn an_order_divides_test_costs_what_its_power_does() {
        let x = Element::permutation(vec![1, 2, 0]).unwrap();
        for n in 0..70 {
            let group = Counting::new(Ambient::new(x.shape()).unwrap());
            power(&group, &x, n);
            assert_eq!(
                test_cost(&Test::OrderDivides(n), None),
                group.multiplications()
            );
        }
    }
}
