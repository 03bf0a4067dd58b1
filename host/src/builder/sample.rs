//! A subgroup known by random elements: its classes, and the centralisers in it.

use groupsift_core::Group;
use rand_core::Rng;
use rustc_hash::FxHashSet;

use crate::algebra::orbit::{Action, Orbits};
use crate::algebra::random::{Dice, RandomElements, choose};
use crate::element::{Ambient, Element};
use crate::limits::Watch;

/// So many random elements generate a group unless it needs nearly as many generators.
const SIZE: usize = 48;

/// Random elements of a subgroup.
pub(super) struct Sample<'a> {
    ambient: &'a Ambient,
    watch: &'a Watch,
    /// Each with its inverse.
    elements: Vec<(Element, Element)>,
}

/// One orbit, with the generators that it was listed under.
pub(super) struct Listed {
    pub(super) orbit: Orbits,
    /// The inverses of those generators.
    inverses: Vec<Element>,
}

impl<'a> Sample<'a> {
    pub(super) fn new(
        (ambient, watch): (&'a Ambient, &'a Watch),
        generators: &[Element],
        dice: &mut Dice,
    ) -> Self {
        let mut random = RandomElements::new(ambient, generators, dice.next_u64());
        let with_inverse = |x: Element| (x.clone(), ambient.invert(&x));
        let elements = (0..SIZE).map(|_| with_inverse(random.element())).collect();
        Self {
            ambient,
            watch,
            elements,
        }
    }

    pub(super) fn elements(&self) -> impl Iterator<Item = &Element> {
        self.elements.iter().map(|(x, _)| x)
    }

    fn image(&self, action: Action, x: &Element, (y, inverse): &(Element, Element)) -> Element {
        let xy = self.ambient.multiply(x, y);
        match action {
            Action::Conjugation => self.ambient.multiply(inverse, &xy),
            Action::Multiplication => xy,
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
        let (mut seen, mut x) = (FxHashSet::default(), root.clone());
        let (mut steps, mut repeats) = (0, 0);
        while steps < 5 * limit.isqrt() + 16
            && repeats < 16
            && (steps % 64 > 0 || !self.watch.is_expired())
        {
            x = self.image(action, &x, choose(dice, &self.elements));
            repeats += usize::from(!seen.insert(x.clone()));
            steps += 1;
        }
        (repeats >= 5).then(|| steps * steps / (2 * repeats))
    }

    /// Tells whether the subgroup seems to have well over `order` elements. A walk would not show
    /// that among commuting involutions, where it often steps back.
    pub(super) fn seems_above(&self, order: usize) -> bool {
        let elements: Vec<_> = self.elements().cloned().collect();
        let (mut random, mut seen) = (
            RandomElements::new(self.ambient, &elements, 0),
            FxHashSet::default(),
        );
        // So many give 32 repeats in a group of that order.
        let draws = (0..8 * order.isqrt()).take_while(|_| !self.watch.is_expired());
        draws.filter(|_| !seen.insert(random.element())).count() < 16
    }

    /// Lists the orbit of `root` under as few of the elements as it takes, unless it is longer
    /// than `limit`.
    pub(super) fn list(&self, action: Action, root: &Element, limit: usize) -> Option<Listed> {
        let mut chosen: Vec<_> = self.elements.iter().take(2).collect();
        loop {
            let orbit = Orbits::new(self.ambient, action, chosen.iter().map(|(y, _)| y));
            let orbit = orbit.with(self.ambient, root, limit, self.watch)?;
            let leaves = |y: &&_| !orbit.points.contains(&self.image(action, root, y));
            let Some(more) = self.elements.iter().find(leaves) else {
                let inverses = chosen.iter().map(|(_, inverse)| inverse.clone()).collect();
                return Some(Listed { orbit, inverses });
            };
            chosen.push(more);
        }
    }

    /// Returns the centraliser of the root of `class`. A random element, times the element of the
    /// Schreier tree that undoes its action on the root, is a random element of it.
    pub(super) fn centraliser(&self, class: &Listed, dice: &mut Dice) -> Self {
        let strip = |y: &(Element, Element)| {
            let image = self.image(Action::Conjugation, &class.orbit.points[0], y);
            let point = class.orbit.points.get_index_of(&image);
            let path = class.orbit.path(point.expect("the class is closed"));
            let back = path.iter().rev().map(|&k| &class.inverses[k]);
            back.fold(y.0.clone(), |x, y| self.ambient.multiply(&x, y))
        };
        let generators: Vec<_> = self.elements.iter().map(strip).collect();
        Self::new((self.ambient, self.watch), &generators, dice)
    }
}
