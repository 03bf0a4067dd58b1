//! Labelled points that a permutation is to carry to a goal.

use super::pieces::kinds;
use super::points::{images, orbit_numbers};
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
    /// Returns the puzzle whose only solution is `g`: each label is the point where it belongs.
    pub(crate) fn of_element(g: &Element) -> Self {
        Self {
            state: images(g).to_vec(),
            goal: (0..images(g).len() as u32).collect(),
            wildcards: 0,
        }
    }

    /// Returns the puzzle in which the places that the solution `g` misses want any label, and so need no
    /// wildcards.
    pub(crate) fn as_met_by(&self, g: &Element) -> Self {
        let mut met = self.clone();
        for (&label, &place) in self.state.iter().zip(images(g)) {
            if !fits(label, self.goal[place as usize]) {
                met.goal[place as usize] = ANY;
                met.wildcards -= 1;
            }
        }
        met
    }

    /// Returns the points of the `generators`' orbits in which some label does not fit some place.
    pub(crate) fn needed_points(&self, generators: &[Element]) -> Vec<u32> {
        let orbits = orbit_numbers(generators);
        let (mut is_mixed, mut is_needed) = (vec![false; orbits.len()], vec![false; orbits.len()]);
        for (&orbit, &label) in orbits.iter().zip(&self.state) {
            is_mixed[orbit as usize] |= label != self.state[orbit as usize];
        }
        for (orbit, &wanted) in orbits.iter().map(|&x| x as usize).zip(&self.goal) {
            is_needed[orbit] |= wanted != ANY && (is_mixed[orbit] || wanted != self.state[orbit]);
        }
        let points = 0..orbits.len() as u32;
        points
            .filter(|&point| is_needed[orbits[point as usize] as usize])
            .collect()
    }

    /// Returns the puzzle on some of its `points`.
    pub(crate) fn on(&self, points: &[u32]) -> Self {
        let [state, goal] =
            [&self.state, &self.goal].map(|all| points.iter().map(|&x| all[x as usize]).collect());
        Self {
            state,
            goal,
            wildcards: self.wildcards,
        }
    }

    /// Returns a bound on the bits of the number of solutions, given one of them and the group's `generators`.
    pub(crate) fn solution_bits(&self, generators: &[Element], g: &Element) -> u64 {
        let mut kinds = kinds(generators, &self.needed_by(g));
        kinds.sort_unstable();
        let alike = kinds.chunk_by(u32::eq).flat_map(|run| 1..=run.len());
        let bits: f64 = alike.map(|factor| (factor as f64).log2()).sum();
        bits.ceil() as u64 + 2 * self.wildcards as u64 * u64::from(kinds.len().ilog2())
    }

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
