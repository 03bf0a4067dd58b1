//! From a tower to a chain file within the budget.

use groupsift_core::chain::layout::Step;

use super::cost;
use super::leg::{Goal, Leg, Traces};
use super::stages::Subgroup;
use super::state::{Builder, Setback};
use crate::chain::file::ChainFile;
use crate::chain::plan::{Note, Plan};
use crate::error::Error;
use crate::program::trace::Traced;
use crate::program::writer::Writer;

/// After so many choices of the stored elements that are no smaller, the budget is out of reach.
const IDLE_FITS: usize = 2;

impl Builder<'_> {
    /// Searches for a chain whose every class is listed.
    pub(super) fn by_classes(&mut self) -> Result<ChainFile, Setback> {
        let budget = self.request.budget as f64;
        let tower = self.choose_tower(budget)?;
        let (order, price) = (tower.order(0)?, tower.price(budget));
        let generators = Traced::generators(self.generators);
        let legs = self.legs(Subgroup { generators, order }, tower, price)?;
        Ok(self.fit(order, &legs)?)
    }

    /// Chooses the legs' stored elements, aiming lower until they are within the budget.
    fn fit(&self, order: u128, legs: &[Leg]) -> Result<ChainFile, Error> {
        let budget = self.request.budget;
        let kinds: Vec<_> = legs.iter().map(Leg::kind).collect();
        let mut aim = 1.1 * budget as f64;
        let (mut last_targets, mut least, mut idle) = (Vec::new(), usize::MAX, 0);
        while aim >= 1.0 && idle < IDLE_FITS {
            let price = cost::price(aim, |price| cost::sum(&kinds, price).1);
            let targets: Vec<usize> = kinds.iter().map(|kind| kind.best(price).targets).collect();
            aim *= 0.96;
            if targets == last_targets {
                continue;
            }
            self.watch
                .report(|| "choosing the stored elements".into())?;
            let step =
                |(leg, &targets): (&Leg, _)| Some((leg.step(targets, budget)?, leg.note.clone()));
            let steps = legs.iter().zip(&targets).map(step);
            idle += 1;
            if let Some(steps) = steps.collect::<Option<Vec<_>>>() {
                let file = self.plan(order, &steps, sizes(legs)).encode()?;
                let stored = file.chain().stored_elements();
                if stored <= budget {
                    return Ok(file);
                }
                if stored < least {
                    (least, idle) = (stored, 0);
                }
                aim *= (budget as f64 / stored as f64).sqrt();
            }
            last_targets = targets;
        }
        Err(self.over_budget(order))
    }

    fn plan(&self, order: u128, steps: &[(Step<Traces>, Note<Traces>)], sizes: Vec<u128>) -> Plan {
        let mut writer = Writer::new(self.generators.len());
        let mut list = |words: &Traces| words.iter().map(|word| writer.write(word)).collect();
        let steps = steps
            .iter()
            .map(|(step, note)| (step.map(&mut list), note.map(&mut list)));
        Plan {
            group: self.request.group.clone(),
            name: "fast".into(),
            order,
            conditions: self.conditions.clone(),
            steps: steps.collect(),
            table: writer.finish(),
            sizes,
        }
    }
}

/// Returns how many elements are left after each leg.
fn sizes(legs: &[Leg]) -> Vec<u128> {
    let (mut sizes, mut size, mut centraliser) = (Vec::new(), 1u128, 1);
    for leg in legs.iter().rev() {
        sizes.insert(0, size);
        if !matches!(leg.goal, Goal::Filter { .. }) {
            centraliser = size;
        }
        size = centraliser.saturating_mul(leg.space.len() as u128);
    }
    sizes
}
