//! The members that change nothing in a state, as they only move labels that are alike. A solution may
//! begin with any of them for nothing.

use std::collections::BTreeMap;

use crate::algebra::generators::Generated;
use crate::algebra::points::{images, orbit_numbers};
use crate::algebra::random::{Dice, below};
use crate::element::Element;

/// Sets of points on which the group has the whole symmetric or alternating group.
#[derive(Clone, Debug, Default)]
pub(crate) struct Freedom {
    /// Each with the length of the least cycle that is allowed: 2 or 3.
    classes: Vec<(Vec<u32>, usize)>,
}

/// Returns the permutation of this `degree` that is one cycle through the `points`.
fn cycle(degree: usize, points: &[u32]) -> Element {
    let images = points.iter().cycle().skip(1).copied();
    Element::from_moved(degree, points.iter().copied().zip(images).collect())
}

impl Freedom {
    /// Looks among the points of one orbit that have one of these `labels`.
    pub(crate) fn new(
        group: &Generated,
        labels: &[u32],
        mut is_member: impl FnMut(&Element) -> bool,
    ) -> Self {
        let mut alike = BTreeMap::<_, Vec<u32>>::new();
        for (key, point) in orbit_numbers(&group.generators)
            .into_iter()
            .zip(labels)
            .zip(0..)
        {
            alike.entry(key).or_default().push(point);
        }
        let allowed = |points: Vec<u32>| {
            let mut lengths = (2..=3).filter(|&length| length <= points.len());
            let length = lengths.find(|&length| {
                points
                    .windows(length)
                    .all(|x| is_member(&cycle(labels.len(), x)))
            })?;
            Some((points, length))
        };
        Self {
            classes: alike.into_values().filter_map(allowed).collect(),
        }
    }

    /// Leaves out the `points`, which are settled from now on.
    pub(super) fn without(&self, points: &[usize]) -> Self {
        let rest = |(class, length): &(Vec<u32>, usize)| {
            let rest = Vec::from_iter(
                class
                    .iter()
                    .copied()
                    .filter(|&x| !points.contains(&(x as usize))),
            );
            (rest.len() >= *length).then_some((rest, *length))
        };
        Self {
            classes: self.classes.iter().filter_map(rest).collect(),
        }
    }

    /// Tells whether one of the `points` can be moved.
    pub(super) fn touches(&self, points: &[usize]) -> bool {
        (self.classes.iter().flat_map(|(class, _)| class)).any(|&x| points.contains(&(x as usize)))
    }

    /// Returns `g` after a random short cycle through `point`, if there is any.
    pub(super) fn vary(&self, g: &Element, point: usize, dice: &mut Dice) -> Option<Element> {
        let (class, length) = self
            .classes
            .iter()
            .find(|(class, _)| class.contains(&(point as u32)))?;
        let mut points = vec![point];
        while points.len() < *length {
            let other = class[below(dice, class.len())] as usize;
            points.extend((!points.contains(&other)).then_some(other));
        }
        let mut varied = images(g).to_vec();
        points[1..]
            .iter()
            .for_each(|&other| varied.swap(point, other));
        Element::permutation(varied).ok()
    }
}
