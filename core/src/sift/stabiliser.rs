//! Sims's sift as a basic sift: the image of a base point names the sifting element, so there is
//! nothing to search.

use super::candidate::Candidate;
use super::prepared::Prepared;
use super::state::Sift;
use crate::action::GroupAction;
use crate::chain::layout::{Search, Step, Test};
use crate::error::Error;

impl<G: GroupAction> Sift<'_, G, ()> {
    /// Multiplies `x` by an element that makes `gx` fix the step's base point, and tells whether
    /// there is one. The chain and the group are the sift's own: as arguments, the compiler sees
    /// whether they are constants.
    #[inline]
    pub(super) fn stabilise(
        &mut self,
        (prepared, group): (&Prepared<'_, G::Element>, &G),
        index: usize,
        step: &Step,
    ) -> Result<bool, Error> {
        let body = prepared.chain.body();
        let (labels, orbit) = match (step.search, step.test) {
            (Search::Tree(labels), Test::Fixes(offset)) => (labels, prepared.orbit(index, offset)),
            (Search::Cover(_), Test::Equals(targets)) if !body.orbits.is_empty() => {
                let matched = match cfg!(roomy) && targets.len > 1 {
                    true => {
                        prepared.find(&mut Candidate::new(group, None, &self.gx, None), targets)
                    }
                    false => {
                        (prepared.list(*targets).iter()).position(|s| group.equal(&self.gx, s))
                    }
                };
                return Ok(matched.map(|matched| self.matched = matched).is_some());
            }
            _ => return Err(Error::KindOfChain),
        };
        let orbit = orbit.ok_or(Error::DamagedChain)?;
        let key = group.locate(&orbit.point, &self.gx);
        let Some(mut node) = key.and_then(|key| orbit.find(key)).map(|(_, node)| node) else {
            return Ok(false);
        };
        // Labels are multiplied in pairs.
        let mut held = None;
        // The depth ends even a forged tree, and the last step judges whatever comes of it.
        for _ in 0..orbit.depth {
            let Some(index) = labels.range().nth(node.label.into()) else {
                break;
            };
            self.x = self.program.multiply(self.x, body.value(index))?;
            match (held.take(), prepared.element(index)?) {
                (Some(y), z) => group.multiply_by(&mut self.gx, y, Some(z)),
                (None, y) => held = Some(y),
            }
            node = orbit
                .node(node.parent as usize)
                .ok_or(Error::DamagedChain)?;
        }
        if let Some(y) = held {
            group.multiply_by(&mut self.gx, y, None);
        }
        Ok(true)
    }
}
