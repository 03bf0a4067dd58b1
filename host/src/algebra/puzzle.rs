//! Labelled points that a permutation is to carry to a goal.

use super::points::images;
use crate::element::Element;

/// In a goal, it matches any label.
pub(crate) const ANY: u32 = u32::MAX;

/// A permutation carries the label on each point to that point's image.
#[derive(Clone, Debug)]
pub(crate) struct Puzzle {
    /// The labels are numbered from 0.
    pub(crate) state: Vec<u32>,
    pub(crate) goal: Vec<u32>,
    /// So many points may differ.
    pub(crate) wildcards: usize,
}

impl Puzzle {
    /// Tells whether each point's label in turn is near enough to the goal.
    pub(crate) fn is_met(&self, labels: impl Iterator<Item = u32>) -> bool {
        self.is_near(labels.zip(self.goal.iter().copied()))
    }

    pub(crate) fn is_solved_by(&self, g: &Element) -> bool {
        self.is_near(self.carried_by(g))
    }

    /// Tells whether the wildcards cover those `pairs` of a label and a wanted one that do not fit.
    fn is_near(&self, pairs: impl Iterator<Item = (u32, u32)>) -> bool {
        let mut misses = pairs.filter(|&(label, wanted)| !fits(label, wanted));
        misses.nth(self.wildcards).is_none()
    }

    /// Returns each label of the state with the one that is wanted where `g` takes it.
    fn carried_by(&self, g: &Element) -> impl Iterator<Item = (u32, u32)> {
        let wanted = images(g).iter().map(|&point| self.goal[point as usize]);
        self.state.iter().copied().zip(wanted)
    }

    /// Returns the labels as far as they matter to the solution `g`: [`ANY`] where it needs none.
    pub(crate) fn needed_by(&self, g: &Element) -> Vec<u32> {
        let needed = |(label, wanted)| if label == wanted { label } else { ANY };
        self.carried_by(g).map(needed).collect()
    }

    /// Returns a state that has the same solutions, all of which take it to the goal itself, if there is one.
    pub(crate) fn exact_state(&self) -> Option<Vec<u32>> {
        let wanted = rustc_hash::FxHashSet::from_iter(&self.goal);
        let state = Vec::from_iter(
            self.state
                .iter()
                .map(|x| if wanted.contains(x) { *x } else { ANY }),
        );
        let [mut one, mut other] = [state.clone(), self.goal.clone()];
        one.sort_unstable();
        other.sort_unstable();
        (self.wildcards == 0 && one == other).then_some(state)
    }
}

#[inline]
pub(crate) fn fits(label: u32, wanted: u32) -> bool {
    wanted == label || wanted == ANY
}
