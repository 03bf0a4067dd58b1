//! Proves that the kernels of a split are whole, or grows them until they are.
//!
//! Let Kᵢ be the group that the levels from i on generate. If Kᵢ₊₁ is normal in Kᵢ, and holds what
//! the relators of level i's image give on its generators, then Kᵢ₊₁ is all that layer i leaves of
//! Kᵢ. Each condition is a member that must sift. Written out, they are a presentation of the group.
//!
//! Levels that have reached their bounds hold all that comes to them, so no test goes further.

use std::sync::Arc;

use groupsift_core::Group;
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::growth::Growth;
use super::layer::Target;
use super::level::{Image, Reading, divide};
use crate::algebra::power::{commutator, conjugate, power};
use crate::element::Element;
use crate::error::Pass;
use crate::method::node::{BY_BOUNDS, Sifted, Verdict};
use crate::program::trace::{Trace, Traced};

/// After so many members have failed, the kernels grow before the tests go on.
const FAILURES: usize = 8;

/// One pass through the tests.
struct Tests<'g, 'a> {
    growth: &'g mut Growth<'a>,
    missing: Vec<Traced<Element>>,
    /// The words that the tests show to be the identity, if they are wanted.
    relators: Option<Vec<Trace>>,
    /// Whether some image has no presentation.
    has_gap: bool,
}

impl Growth<'_> {
    /// Proves the images and the kernels. `sampled` is what must be assumed of the kernels if an
    /// image has no presentation.
    pub(super) fn prove(&mut self, sampled: &str) -> Result<Verdict, Pass> {
        loop {
            let gap = self.prove_images();
            self.skip_full_levels();
            self.skip_levels_within_bounds();
            if self.depth <= 1 {
                return Ok(gap.unwrap_or(Verdict::Proved(BY_BOUNDS)));
            }
            let tests = Tests::run(self, None)?;
            let (missing, has_gap) = (tests.missing, tests.has_gap);
            if !missing.is_empty() {
                self.include(missing)?;
                continue;
            }
            return Ok(match gap {
                Some(Verdict::Assuming(claim)) if has_gap => {
                    Verdict::Assuming(format!("{claim}, and {sampled}"))
                }
                None if has_gap => Verdict::Assuming(sampled.into()),
                gap => gap.unwrap_or(Verdict::Proved("its parts and their presentations")),
            });
        }
    }

    /// Returns a presentation in the generators, if the split is proved and all its images have one.
    pub(super) fn relators(&mut self) -> Result<Option<Vec<Trace>>, Pass> {
        self.prove_images();
        self.depth = self.levels.len();
        let tests = Tests::run(self, Some(Vec::new()))?;
        Ok((tests.relators).filter(|_| tests.missing.is_empty() && !tests.has_gap))
    }

    /// Proves each image that has not been tried, and returns the first verdict that is no proof.
    fn prove_images(&mut self) -> Option<Verdict> {
        let mut gap = None;
        for index in 0..self.levels.len() {
            let Image::Node(child) = &mut self.levels[index].image else {
                continue;
            };
            let is_replaced = child.prove(&self.task);
            gap = gap.or_else(|| child.gap(&self.splitting.layers[index].role));
            if is_replaced {
                self.lift(index);
            }
        }
        gap
    }

    /// Skips the last levels as far as each is all of the group that is known to hold it.
    fn skip_levels_within_bounds(&mut self) {
        let mut orders = FxHashMap::default();
        while let Some(index @ 1..) = self.depth.checked_sub(1)
            && let (layer, image) = (&self.splitting.layers[index], &self.levels[index].image)
            && let (Target::Group(elements), Some(_)) = (&layer.target, image.node())
            && let Some((group, divisor)) = &elements.bound.within
        {
            let proved = || -> Option<BigUint> {
                let node = self.task.part(group, None).ok()?;
                let proof = node.prove(&self.task.in_part(group));
                let order = &proof.instead.as_deref().unwrap_or(&node).identity.order;
                matches!(proof.verdict, Verdict::Proved(_)).then(|| order / divisor)
            };
            if *orders.entry(Arc::as_ptr(group)).or_insert_with(proved) != Some(image.order(layer))
            {
                break;
            }
            self.depth = index;
            self.skip_full_levels();
        }
    }

    /// Clears from each generator of a stage what the later levels of that stage can. Where the
    /// stage is a direct product, generators of different levels then commute.
    fn separate(&mut self, stage: std::ops::Range<usize>) -> Result<(), Pass> {
        for index in stage.clone().rev().skip(1) {
            let mut has_changed = false;
            for place in 0..self.levels[index].generators.len() {
                let mut x = self.levels[index].generators[place].clone();
                let mut view = self.splitting.view(x.value.clone());
                for later in index + 1..stage.end {
                    if self.read(later, &view, true)? == Reading::Sifted(Sifted::Member) {
                        let lift = (&*self.work.answer.program(), self.levels[later].lifts());
                        x = divide(&self.group, &x, lift);
                        (view, has_changed) = (self.splitting.view(x.value.clone()), true);
                    }
                }
                self.levels[index].generators[place] = x;
            }
            if has_changed {
                self.lift(index);
            }
        }
        Ok(())
    }
}

impl<'g, 'a> Tests<'g, 'a> {
    fn run(growth: &'g mut Growth<'a>, relators: Option<Vec<Trace>>) -> Result<Self, Pass> {
        let (splitting, mut stages, mut start) = (growth.splitting, Vec::new(), 0);
        for layers in splitting.layers.chunk_by(|_, next| next.continues_stage) {
            stages.extend((start < growth.depth).then_some(start..start + layers.len()));
            start += layers.len();
        }
        for stage in &stages {
            growth.separate(stage.start..stage.end.min(growth.depth))?;
        }
        let mut tests = Self {
            growth,
            missing: Vec::new(),
            relators,
            has_gap: false,
        };
        for stage in stages.into_iter().rev() {
            tests.normality(stage.clone())?;
            for index in stage {
                let is_last = index + 1 >= tests.growth.depth;
                if !is_last || tests.relators.is_some() {
                    tests.presentation(index)?;
                }
            }
        }
        for x in tests.growth.generators.clone() {
            tests.must_sift(x)?;
        }
        Ok(tests)
    }

    /// Tests that the group normalises the `stage` with all below it, and each of its levels the later ones.
    fn normality(&mut self, stage: std::ops::Range<usize>) -> Result<(), Pass> {
        let (group, levels) = (self.growth.group, &self.growth.levels);
        let above = levels[..stage.start].iter().flat_map(|x| &x.generators);
        let mut movers = Vec::from_iter(above.cloned());
        if self.growth.generators.len() < movers.len() {
            movers = self.growth.generators.clone();
        }
        let outer = movers.len();
        for index in stage {
            let own = self.growth.levels[index].generators.clone();
            // What a full level is conjugated to within its stage is in the kernel that it lies in.
            let is_full = index >= self.growth.depth;
            for mover in &movers[..if is_full { outer } else { movers.len() }] {
                for x in &own {
                    if !group.0.commute(&x.value, &mover.value) {
                        self.must_sift(conjugate(&group, x, mover))?;
                    } else if let Some(relators) = &mut self.relators {
                        relators.push(x.word.inverse().times(&x.word.conjugate(&mover.word)));
                    }
                }
            }
            movers.extend(own);
        }
        Ok(())
    }

    /// Tests that the relators of a level's image give members of the levels below.
    fn presentation(&mut self, index: usize) -> Result<(), Pass> {
        let (group, task) = (self.growth.group, self.growth.task);
        let level = self.growth.levels[index].clone();
        match (&level.image, &self.growth.splitting.layers[index].target) {
            // The level is normal, so what holds for the seeds holds for their conjugates.
            (Image::Span { seeds, .. }, &Target::Vectors { prime, .. }) => {
                for &seed in seeds {
                    let x = &level.lifts()[seed];
                    self.must_sift(power(&group, x, prime.into()))?;
                    for (y, place) in level.lifts().iter().zip(0..) {
                        if place > seed || seeds.binary_search(&place).is_err() {
                            self.must_sift(commutator(&group, x, y))?;
                        }
                    }
                }
            }
            (Image::Node(child), _) if matches!(child.verdict, Some(Verdict::Proved(_))) => {
                let (relators, _) = child.node.presentation(&task.in_part(&child.group))?;
                let bytes = relators.values.len() * level.generators[0].value.bytes();
                task.watch.afford(bytes, "the relators of a part")?;
                for x in relators.elements(&group, &level.generators) {
                    self.must_sift(x)?;
                }
            }
            (Image::Node(_), _) => self.has_gap = true,
            _ => {}
        }
        Ok(())
    }

    fn must_sift(&mut self, x: Traced<Element>) -> Result<(), Pass> {
        if self.missing.len() >= FAILURES {
            return Ok(());
        }
        let growth = &mut *self.growth;
        (growth.task.watch)
            .report(|| format!("proving the split by {}", growth.splitting.method))?;
        let (mut rest, mut view) = (x.clone(), None);
        for index in 0..growth.depth {
            if view.is_none() && growth.task.ambient.is_identity(&rest.value) {
                break;
            }
            let seen = view.get_or_insert_with(|| growth.splitting.view(rest.value.clone()));
            let goes_on = index + 1 < growth.depth || self.relators.is_some();
            match growth.read(index, seen, goes_on)? {
                Reading::Sifted(Sifted::Member) if goes_on => {
                    let lift = (&*growth.work.answer.program(), growth.levels[index].lifts());
                    (rest, view) = (divide(&growth.group, &rest, lift), None);
                }
                Reading::Trivial | Reading::Sifted(Sifted::Member) => {}
                _ => {
                    self.missing.push(x);
                    return Ok(());
                }
            }
        }
        if let Some(relators) = &mut self.relators {
            relators.push(rest.word);
        }
        Ok(())
    }
}
