//! A few points that stand for all of a permutation's, in the test of one level.
//!
//! Let G be the level's group, K that of the levels below, and B the base of both. The witnesses
//! are the K-orbits of B, of its images under the generators, and of one point in each orbit of G.
//! If Sims' test holds on them, then the subgroup N that fixes B fixes them all. So N lies in its
//! conjugates and is normal, and a normal subgroup that fixes a point of each orbit is trivial.

use groupsift_core::element::kernel::points;

use super::level::Level;
use crate::algebra::orbit::Orbit;
use crate::algebra::points::orbits;
use crate::element::Element;
use crate::limits::Watch;
use crate::program::trace::Traced;

/// The base points come first.
pub(super) struct Witnesses(Vec<u32>);

impl Witnesses {
    /// Returns those of the first of `levels`, if they are few enough to save time.
    pub(super) fn new(levels: &[Level], watch: &Watch) -> Option<Self> {
        let generators = || levels.iter().flat_map(|level| &level.generators);
        let images = generators().map(|(x, _)| x.value.images());
        let images: Vec<_> = images.collect::<Option<_>>()?;
        let (own, lower) = images.split_at(levels[0].generators.len());
        let most = own.first()?.len() / 8;
        let base = levels.iter().map(|level| level.base().number());
        let base: Vec<_> = base.collect::<Option<_>>()?;
        let mut found = Orbit::new(lower, base.iter().copied());
        // A forged file may repeat a base point.
        if found.len() < base.len() || found.len() > most {
            return None;
        }
        let images = (own.iter()).flat_map(|x| base.iter().map(|&point| x[point as usize]));
        let orbits = orbits(generators().map(|(x, _)| &x.value)).into_iter();
        let firsts = orbits.filter_map(|(point, length)| (length > 1).then_some(point));
        images
            .chain(firsts)
            .for_each(|point| _ = found.add_root(point));
        found.close(|&point, x| x[point as usize], most, watch)?;
        Some(Self(found.points.into_iter().collect()))
    }

    /// Tells whether the product of `factors` acts on the witnesses as an element of K does.
    pub(super) fn sift(&self, factors: &[&Traced<Element>], lower: &[Level]) -> bool {
        let apply = |images: &mut [u32], x: &Traced<Element>| {
            let x = x.value.images().unwrap_or_default();
            points::apply(images, |point| x[point as usize]);
        };
        let mut images = self.0.clone();
        factors.iter().for_each(|x| apply(&mut images, x));
        for (level, place) in lower.iter().zip(1..) {
            let Some(number) = level.orbit.find(images[place].into()) else {
                return false;
            };
            level
                .way_to_root(number)
                .for_each(|x| apply(&mut images, x));
        }
        images == self.0
    }
}
