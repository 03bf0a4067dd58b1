//! A subgroup known by random elements: its classes, and the centralisers in it.

use groupsift_core::Group;
use rand_core::Rng;

use crate::algebra::birthday::{Tally, tally};
use crate::algebra::mover::{Action, Mover, Orbits};
use crate::algebra::random::{Dice, RandomElements, choose};
use crate::element::{Ambient, Element};
use crate::limits::Watch;

/// So many random elements generate a group unless it needs nearly as many generators.
const SIZE: usize = 48;

/// Random elements of a subgroup.
pub(super) struct Sample<'a> {
    ambient: &'a Ambient,
    watch: &'a Watch,
    /// Each is ready to conjugate.
    elements: Vec<Mover>,
}

impl<'a> Sample<'a> {
    pub(super) fn new(
        (ambient, watch): (&'a Ambient, &'a Watch),
        generators: &[Element],
        dice: &mut Dice,
    ) -> Self {
        let mut random = RandomElements::new(ambient, generators, dice.next_u64());
        let mover = |_| Mover::new(ambient, &random.element(), Action::Conjugation);
        let elements = (0..SIZE).map(mover).collect();
        Self {
            ambient,
            watch,
            elements,
        }
    }

    pub(super) fn elements(&self) -> impl Iterator<Item = &Element> {
        self.elements.iter().map(|x| &x.element)
    }

    fn image(&self, action: Action, x: &Element, y: &Mover) -> Element {
        match action {
            Action::Conjugation => y.apply(self.ambient, x),
            Action::Multiplication => self.ambient.multiply(x, &y.element),
        }
    }

    /// Guesses the length of the orbit of `root` from the repeats on a random walk, which takes
    /// only the square root of `limit` steps. Returns `None` if it seems well above `limit`.
    pub(super) fn guess_length(
        &self,
        action: Action,
        root: &Element,
        limit: usize,
        dice: &mut Dice,
    ) -> Option<usize> {
        let (mut x, steps) = (root.clone(), 5 * limit.isqrt() + 16);
        let step = || {
            x = self.image(action, &x, choose(dice, &self.elements));
            x.clone()
        };
        let walk = tally(step, |t| t.draws == steps || t.repeats == 16, self.watch);
        (walk.repeats >= 5).then(|| walk.draws.pow(2) / (2 * walk.repeats))
    }

    /// Tells whether the subgroup seems to have well over `order` elements. A walk would not show
    /// that among commuting involutions, where it often steps back.
    pub(super) fn seems_above(&self, order: usize) -> bool {
        let elements: Vec<_> = self.elements().cloned().collect();
        let mut random = RandomElements::new(self.ambient, &elements, 0);
        // So many draws give 32 repeats in a group of that order.
        let is_enough = |t: &Tally| t.draws == 8 * order.isqrt() || t.repeats == 16;
        tally(|| random.element(), is_enough, self.watch).repeats < 16
    }

    /// Lists the orbit of `root` under as few of the elements as it takes, unless it is longer
    /// than `limit`.
    pub(super) fn list(&self, action: Action, root: &Element, limit: usize) -> Option<Orbits> {
        let mut chosen: Vec<_> = self.elements.iter().take(2).collect();
        loop {
            let mut orbit = Orbits::under(self.ambient, action, chosen.iter().map(|y| &y.element));
            orbit.add(self.ambient, root.clone(), limit, self.watch)?;
            let leaves = |y: &&_| !orbit.points.contains(&self.image(action, root, y));
            let Some(more) = self.elements.iter().find(leaves) else {
                return Some(orbit);
            };
            chosen.push(more);
        }
    }

    /// Returns the centraliser of the root of `class`. A random element, times the element of the
    /// Schreier tree that undoes its action on the root, is a random element of it.
    pub(super) fn centraliser(&self, class: &Orbits, dice: &mut Dice) -> Self {
        let strip = |y: &Mover| {
            let point = (class.points).get_index_of(&y.apply(self.ambient, &class.points[0]));
            let path = class.path(point.expect("the class is closed"));
            let back = path.iter().rev().flat_map(|edge| &edge.inverse);
            back.fold(y.element.clone(), |x, y| self.ambient.multiply(&x, y))
        };
        let generators: Vec<_> = self.elements.iter().map(strip).collect();
        Self::new((self.ambient, self.watch), &generators, dice)
    }
}
