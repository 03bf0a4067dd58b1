//! `Sift`, Algorithm 1 of the paper.
//!
//! A chain is a descending series of subsets `G₀ = S₀ ⊃ S₁ ⊃ … ⊃ Sₖ`, with one *step* for each.
//! Given `gx` in `Sᵢ`, step `i` finds an element `sᵢ` that takes it into the next subset, and `x`
//! becomes `xsᵢ`. That search is the paper's `BasicSiftᵢ`, and its test is `IsMember`.
//!
//! | file | what it holds |
//! |---|---|
//! | `basic_sift` | Algorithms 2 and 3, `BasicSiftRandom` and `BasicSiftCosetReps` |
//! | `is_member` | Algorithms 4 and 5, `IsMemberConjugates` and `IsMemberOrders`, and the other tests |
//! | `trials` | the formulas that turn the error bounds `εᵢ` into numbers of trials |
//! | `stabiliser`, `reduction` | two basic sifts that are not the paper's: Sims's and Ryba's |
//! | `state` | `x`, `gx`, and what else a sift carries from step to step |
//! | `prepared`, `entry` | a chain with its elements, and the public ways to sift with it |
//! | `steps`, `index`, `candidate` | shortcuts, none of which changes an answer |

mod basic_sift;
mod candidate;
mod entry;
mod index;
mod is_member;
mod prepared;
mod reduction;
mod stabiliser;
mod state;
mod steps;
mod trials;

pub use prepared::{Prepared, Tables};
use state::{Chance, Sift, Verdict};
pub use steps::Steps;
use trials::Trials;

use crate::chain::layout::{Reader, Step, Targets, Test};
use crate::error::Error;
use crate::group::Group;
use crate::outcome::Outcome;

impl<G: Group, C: Chance> Sift<'_, G, C> {
    /// `Sift`, from step `first` on. For a member, the program's output becomes `g`.
    ///
    /// `basic_sift` is `BasicSiftᵢ(gx, εᵢ)` followed by `x = xsᵢ`. It is given `i` and the step, and
    /// finds `εᵢ` in [`trials`](Self::trials).
    #[inline(always)]
    fn sift(
        &mut self,
        mut first: usize,
        mut basic_sift: impl FnMut(&mut Self, usize, &Step) -> Result<Verdict, Error>,
    ) -> Result<Outcome, Error> {
        let prepared = self.prepared;
        let mut reader = Reader::new(prepared.steps.rest);
        let (mut bounds, mut last_subset) = (prepared.trials.iter(), Targets::default());
        // x = 1 to begin with. For i = 0 to k:
        for i in 0.. {
            let buffer = &mut None;
            let Some(step) = prepared.steps.get(i, &mut reader, buffer) else {
                break;
            };
            // Take εᵢ, which is 0 for a deterministic step. A step that is skipped forfeits its own.
            if C::IS_RANDOM && step.is_randomised() {
                self.trials = *bounds.next().unwrap_or(&Trials::NONE);
            }
            if i < first {
                continue;
            }
            // sᵢ = BasicSiftᵢ(gx, εᵢ). If that fails, so does the sift. Otherwise x = xsᵢ.
            match basic_sift(self, i, step)? {
                Verdict::Fail => return Ok(self.failure),
                Verdict::Found => {}
                Verdict::SkipTo(later) => first = later,
            }
            if let Test::Equals(targets) = step.test {
                last_subset = targets;
            }
        }
        // The paper ends by checking that gx = 1. Here the last step has compared gx in full with a
        // stored element s, so g = sx⁻¹ whatever errors the randomised steps have made.
        let s = prepared.value(usize::from(last_subset.start) + self.matched);
        let x_inverse = self.program.invert(self.x)?;
        let g = self.program.multiply(s, x_inverse)?;
        self.program.set_output(g)?;
        Ok(Outcome::Member)
    }
}
