//! A first stage for a group whose classes are all too large to list, such as Ly.
//!
//! It takes `a` and its centraliser from a known chain that starts with a random search for a
//! conjugate commuting with `a`. Testing many conjugates of `a` on each try makes that search
//! three times cheaper. The conjugates that commute with `a` are few enough to list.

use groupsift_core::Group;
use groupsift_core::chain::layout::{Corrections, Fraction, Optional, Pool, Search, Step, Test};
use groupsift_core::program::Value;
use rand_core::Rng;
use rustc_hash::FxHashSet;

use super::leg::{Words, preimages};
use super::stages::{Subgroup, note};
use super::state::{Builder, Setback};
use crate::algebra::random::RandomElements;
use crate::algebra::word::{Traced, Tracing, Word};
use crate::chain::plan::{Note, Plan};
use crate::element::Element;
use crate::error::Error;

/// The conjugates of `a` that each try is tested against.
pub(super) const TARGETS: usize = 128;

/// The share of the `p` of independent targets that the step claims. `chain verify` checks it.
const CLAIMED: f64 = 0.8;

pub(super) struct Opening {
    pub(super) step: (Step<Words>, Note<Words>),
    pub(super) a: Traced<Element>,
    pub(super) centraliser: Subgroup,
    /// Conjugates of `a` that commute with it, each with a word that conjugates it to `a`.
    pub(super) seeds: Vec<(Element, Word)>,
}

impl Builder<'_> {
    pub(super) fn opening(&mut self, known: &Plan) -> Result<Opening, Setback> {
        let unsuitable =
            || Error::Limit("the known chain must start with a random search for C(a)".into());
        let (first, first_note) = known.steps.first().ok_or_else(unsuitable)?;
        let (Search::Random(pool), Test::Commutes(z)) = (&first.search, &first.test) else {
            return Err(unsuitable().into());
        };
        if z.0 != first.conjugate.0 {
            return Err(unsuitable().into());
        }
        let (ambient, tracing) = (self.ambient, Tracing(self.ambient));
        let whole = self.whole_group(known.order);
        let values = known.table.evaluate(&tracing, &whole.generators);
        let element = |x: &Value| x.map_or(tracing.identity(), |x| values[usize::from(x)].clone());
        let a = element(&z[0]);
        let centraliser = Subgroup {
            generators: first_note.subgroup.iter().map(element).collect(),
            order: first_note.subgroup_order,
        };
        let mut seeds = vec![(a.value.clone(), Word::default())];
        if let Some(branch) = &first.branch {
            let pairs = branch.targets.iter().zip(&*branch.corrections);
            seeds.extend(pairs.map(|(x, y)| (element(x).value, element(y).word)));
        }

        // Short random words serve both as the corrections and in the search for more seeds.
        let mut corrections = vec![Word::default()];
        let mut targets = FxHashSet::from_iter([a.value.clone()]);
        let (known_seeds, most_rounds) = (seeds.len(), 100.0 / first.p.value());
        for _ in 0..most_rounds as usize {
            self.watch
                .report(|| "stage 1: looking for commuting conjugates".into())?;
            let mut random =
                RandomElements::unmixed(&tracing, &whole.generators, self.dice.next_u64());
            for length in 0..12 {
                let y = random.element();
                let ya = ambient.multiply(&y.value, &a.value);
                let x = ambient.multiply(&ya, &ambient.invert(&y.value));
                if ambient.commute(&x, &a.value) {
                    if seeds.iter().all(|(seed, _)| *seed != x) {
                        seeds.push((x, y.word));
                    }
                } else if length == 7 && targets.len() < TARGETS && targets.insert(x) {
                    corrections.push(y.word);
                }
            }
            if targets.len() == TARGETS && seeds.len() > known_seeds + 3 {
                break;
            }
        }
        seeds[known_seeds..].sort_by_key(|(_, word)| Word::lines([word]));

        let p = CLAIMED * (1.0 - (1.0 - first.p.value()).powi(targets.len() as i32));
        let step = Step {
            conjugate: Optional(vec![a.word.clone()]),
            p: Fraction(1, p.recip().ceil() as u32),
            search: Search::Random(Pool(pool.iter().map(|x| element(x).word).collect())),
            test: Test::Commutes(preimages(&a.word, &corrections)),
            corrections: Corrections(corrections),
            branch: None,
        };
        let label = format!(
            "{}; C(a); commutes with a stored element",
            self.class_label(&a.value)
        );
        Ok(Opening {
            step: (step, note(&whole, Some(&centraliser), label)),
            a,
            centraliser,
            seeds,
        })
    }
}
