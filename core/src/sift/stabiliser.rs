//! Sims's sift as a basic sift: the image of a base point names the sifting element, so there is
//! nothing to search.
//!
//! The subsets are the stabilisers of ever more base points. A step finds the image of its point
//! under `gx` in a Schreier tree, and the labels on the way to the root take it back.

use super::candidate::Candidate;
use super::prepared::Prepared;
use super::state::{Sift, Verdict};
use crate::action::GroupAction;
use crate::chain::layout::{Search, Step, Test};
use crate::error::Error;

impl<G: GroupAction> Sift<'_, G, ()> {
    /// `BasicSiftᵢ` for a stabiliser chain: multiplies `x` by an element that makes `gx` fix the
    /// step's base point.
    // The chain and the group are the sift's own. As arguments, the compiler sees whether they are
    // constants.
    #[inline]
    pub(super) fn basic_sift_stabiliser(
        &mut self,
        prepared: &Prepared<'_, G::Element>,
        group: &G,
        i: usize,
        step: &Step,
    ) -> Result<Verdict, Error> {
        let orbits = prepared.chain.body().orbits;
        let (labels, orbit) = match (step.search, step.test) {
            (Search::Tree(list), Test::Fixes(at)) => (list, prepared.steps.orbit(i, orbits, at)),
            // The last step looks gx up in what is left of the group, which is stored whole.
            (Search::Cover(_), Test::Equals(list)) if !orbits.is_empty() => {
                let matched = match cfg!(roomy) && list.len > 1 {
                    true => prepared.find(&mut Candidate::new(group, None, &self.gx, None), list),
                    false => (prepared.list(*list).iter()).position(|s| group.equal(&self.gx, s)),
                };
                let Some(matched) = matched else {
                    return Ok(Verdict::Fail);
                };
                self.matched = matched;
                return Ok(Verdict::Found);
            }
            _ => return Err(Error::KindOfChain),
        };
        let orbit = orbit.ok_or(Error::DamagedChain)?;
        let key = group.locate(&orbit.point, &self.gx);
        let Some(mut node) = key.and_then(|key| orbit.find(key)).map(|(_, node)| node) else {
            return Ok(Verdict::Fail);
        };
        // A label waits here for the next, because a permutation takes two factors in one pass.
        let mut held = None;
        // The depth ends even a forged tree, and the last step judges whatever comes of it.
        for _ in 0..orbit.depth {
            // The root has no label.
            let Some(place) = labels.range().nth(node.label.into()) else {
                break;
            };
            self.x = self.program.multiply(self.x, prepared.value(place))?;
            match (held.take(), prepared.element(place)?) {
                (Some(y), z) => group.multiply_by(&mut self.gx, y, Some(z)),
                (None, y) => held = Some(y),
            }
            node = (orbit.node(node.parent as usize)).ok_or(Error::DamagedChain)?;
        }
        if let Some(y) = held {
            group.multiply_by(&mut self.gx, y, None);
        }
        Ok(Verdict::Found)
    }
}
