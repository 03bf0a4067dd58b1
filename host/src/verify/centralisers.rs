//! Sims' test that each stage's group is the whole centraliser of the earlier stages' `a`s.
//!
//! By Schreier's lemma, the Schreier generators of a stage's class generate the centraliser of its
//! `a`. If each strips through the later stages, their groups hold all of that centraliser, and
//! the order of the whole group is the product of the stages' sizes.

use std::borrow::Cow;

use groupsift_core::Group;
use rand_core::SeedableRng;

use super::fault::{Fault, Unsound};
use super::listing::{Lister, Set};
use crate::algebra::mover::{Action, Mover, Orbits};
use crate::algebra::random::{Dice, below};
use crate::element::{Ambient, Element};

/// How many points' Schreier generators are stripped where not all are.
const SAMPLED_POINTS: usize = 64;

/// Orbits under conjugation, with the way back from each point to its root.
pub(super) struct Class {
    pub(super) orbits: Orbits,
    /// The ways back from the first points, which shorten those from the rest.
    known: Vec<Element>,
}

impl Class {
    pub(super) fn new(ambient: &Ambient, orbits: Orbits) -> Self {
        Self {
            orbits,
            known: vec![ambient.identity()],
        }
    }

    /// Returns an element that conjugates `point` to the root of its orbit.
    pub(super) fn way_back(&self, ambient: &Ambient, point: usize) -> Cow<'_, Element> {
        let (mut point, mut path) = (point, Vec::new());
        while point >= self.known.len() {
            let (parent, generator) = self.orbits.parent(point).unzip();
            path.extend(generator.and_then(|k| self.orbits.generators[k].inverse.as_ref()));
            point = parent.unwrap_or(0);
        }
        let start = Cow::Borrowed(&self.known[point]);
        (path.iter().rev()).fold(start, |way, y| Cow::Owned(ambient.multiply(y, &way)))
    }

    fn remember(&mut self, ambient: &Ambient, points: usize) {
        for point in self.known.len()..points.min(self.orbits.len()) {
            self.known.push(self.way_back(ambient, point).into_owned());
        }
    }
}

/// All the states at the start of a stage.
pub(super) enum Level {
    /// The class of `a`.
    Class(Class),
    /// The last stage's whole group.
    Group(Set),
    /// A class too large to list, with some random elements of the centraliser of its `a`.
    Sampled(Vec<Element>),
}

impl Level {
    pub(super) fn states(&self) -> Option<&Set> {
        match self {
            Self::Class(class) => Some(&class.orbits.points),
            Self::Group(elements) => Some(elements),
            Self::Sampled(_) => None,
        }
    }
}

/// Runs the test. `starts` are the indices of the stages' first steps, and `extras` are for each
/// stage the elements that must lie in its group but are not among its generators.
pub(super) fn check(
    lister: &Lister<'_>,
    levels: &mut [Level],
    starts: &[usize],
    extras: &[Vec<&Element>],
) -> Result<(), Unsound> {
    // One sampled stage ends the proof, so the others are spared its cost.
    let complete = levels.iter().all(|level| level.states().is_some());
    for level in levels.iter_mut() {
        if let (Level::Class(class), true) = (level, complete) {
            class.remember(lister.ambient, lister.capacity / 8);
        }
    }
    for (stage, level) in levels.iter().enumerate().rev() {
        let blamed = match level {
            Level::Class(class) => schreier_generators(
                lister,
                class,
                &extras[stage],
                &levels[stage + 1..],
                complete,
            ),
            Level::Sampled(elements) => (elements.iter())
                .find_map(|h| strip(lister.ambient, h.clone(), &levels[stage + 1..]))
                .map(|depth| depth + 1),
            Level::Group(elements) => {
                (extras[stage].iter().any(|&y| !elements.contains(y))).then_some(0)
            }
        };
        match blamed.map(|depth| stage + depth) {
            Some(0) => return Err(Fault::SmallGroup("it is not the whole group").at(0)),
            Some(stage) => {
                let fault = Fault::SmallGroup("it is not the whole centraliser");
                return Err(fault.at(starts[stage]));
            }
            None => {}
        }
    }
    Ok(())
}

/// Returns how many stages after that of `class` a group is too small, if one is.
fn schreier_generators(
    lister: &Lister<'_>,
    class: &Class,
    extras: &[&Element],
    later: &[Level],
    complete: bool,
) -> Option<usize> {
    let (ambient, orbits) = (lister.ambient, &class.orbits);
    let extras = lister.movers(extras.iter().copied(), Action::Conjugation);
    let at_point = |point: usize| {
        let there = ambient.invert(&class.way_back(ambient, point));
        let movers = orbits.generators.iter().chain(&extras);
        movers.enumerate().find_map(|(k, y)| {
            let image = match k < orbits.generators.len() {
                true => Some(orbits.image(point, k)),
                false => (orbits.points).get_index_of(&y.apply(ambient, &orbits.points[point])),
            };
            let Some(image) = image else {
                return Some(0);
            };
            if orbits.parent(image) == Some((point, k)) {
                return None;
            }
            let across = ambient.multiply(&there, &y.element);
            let h = ambient.multiply(&across, &class.way_back(ambient, image));
            strip(ambient, h, later).map(|depth| depth + 1)
        })
    };
    if complete {
        let blamed = lister.map(orbits.len(), at_point);
        return blamed.into_iter().flatten().min();
    }
    let mut dice = Dice::seed_from_u64(0);
    (0..SAMPLED_POINTS).find_map(|_| at_point(below(&mut dice, orbits.len())))
}

/// Returns the place of the level whose group lacks what is left of `h`, if there is one.
fn strip(ambient: &Ambient, mut h: Element, levels: &[Level]) -> Option<usize> {
    levels.iter().position(|level| match level {
        Level::Class(class) => {
            let points = &class.orbits.points;
            let image = Mover::new(ambient, &h, Action::Conjugation).apply(ambient, &points[0]);
            let point = points.get_index_of(&image);
            if let Some(point) = point {
                h = ambient.multiply(&h, &class.way_back(ambient, point));
            }
            point.is_none()
        }
        _ => level
            .states()
            .is_some_and(|elements| !elements.contains(&h)),
    })
}
