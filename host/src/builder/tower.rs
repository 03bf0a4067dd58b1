//! Chooses the stages: elements `a₁, a₂, …`, each in the centraliser of those before it, whose
//! classes are cheap to sift through and whose common centraliser is small.

use groupsift_core::Group;
use groupsift_core::order::{order, power};

use super::cost::{self, Kind};
use super::sample::Sample;
use super::state::Builder;
use crate::algebra::mover::{Action, Orbits};
use crate::element::Element;
use crate::error::Error;

/// Classes and groups up to this size are all considered. Larger ones are a last resort.
const SMALL: usize = 6000;

/// A group of at most this order is never worth another stage.
const TINY: usize = 64;

/// After so many subgroups, the search follows only the most promising class of each.
const BROAD_SEARCH: usize = 40;

/// Where an element has more bytes than this, it does so from the start, and looks at fewer classes.
const HEAVY: usize = 1 << 14;

/// Elements of larger order are not powered.
pub(super) const LARGEST_ORDER: u32 = 2000;

/// One stage's `a`, and the size of its class in the stage's group.
#[derive(Clone, Debug)]
pub(super) struct Level {
    pub(super) a: Element,
    pub(super) size: usize,
    /// How many of the class commute with `a`.
    pub(super) commuting: usize,
}

/// The stages, and the order of the group that is left after them.
#[derive(Clone, Debug)]
pub(super) struct Tower {
    pub(super) levels: Vec<Level>,
    pub(super) last: usize,
}

impl Tower {
    /// Returns the order of the group of the stage with this index.
    pub(super) fn order(&self, stage: usize) -> Result<u128, Error> {
        let mut sizes = self.levels[stage..].iter().map(|level| level.size as u128);
        let order = sizes.try_fold(self.last as u128, u128::checked_mul);
        order.ok_or_else(|| Error::Limit("the group's order is above 2^128".into()))
    }

    fn kinds(&self, price: f64) -> Vec<Kind> {
        let steps = |level: &Level| cost::through_class(level.size, level.commuting, price);
        let last = Kind::Last { states: self.last };
        self.levels.iter().flat_map(steps).chain([last]).collect()
    }

    /// Returns the price of a stored element at which the tower fits `budget`.
    pub(super) fn price(&self, budget: f64) -> f64 {
        cost::price(budget, |price| cost::sum(&self.kinds(price), price).1)
    }

    /// Returns the expected multiplications, made very large if the tower cannot fit `budget`.
    fn cost(&self, budget: f64) -> f64 {
        let price = self.price(budget);
        let (multiplications, stored) = cost::sum(&self.kinds(price), price);
        multiplications + 1e6 * (stored - budget).max(0.0)
    }
}

impl Builder<'_> {
    /// Returns the cheapest tower found for the group.
    pub(super) fn choose_tower(&mut self, budget: f64) -> Result<Tower, Error> {
        let sample = Sample::new((self.ambient, self.watch), self.generators, &mut self.dice);
        let towers = self.explore(&sample, 30.0 / budget, &mut 0)?;
        let costed = towers.into_iter().map(|tower| (tower.cost(budget), tower));
        let best = costed.min_by(|x, y| x.0.total_cmp(&y.0));
        let (_, tower) = best.ok_or_else(|| self.too_large())?;
        match cost::is_hopeless(&tower.kinds(cost::HIGHEST_PRICE), self.request.budget) {
            true => Err(self.over_budget(tower.order(0)?)),
            false => Ok(tower),
        }
    }

    fn is_heavy(&self) -> bool {
        self.generators[0].bytes() > HEAVY
    }

    fn explore(
        &mut self,
        sample: &Sample<'_>,
        price: f64,
        visited: &mut usize,
    ) -> Result<Vec<Tower>, Error> {
        *visited += 1;
        self.watch
            .report(|| format!("choosing stages: subgroup {visited}"))?;
        let is_hopeless =
            |&states: &usize| cost::is_hopeless(&[Kind::Last { states }], self.request.budget);
        let mut sizes = std::iter::successors(Some(SMALL), |&size| Some(size + size / 4));
        let largest_last = sizes.find(is_hopeless).unwrap_or(SMALL);
        let (mut limit, mut whole, mut classes) = (SMALL.min(self.most_points), None, Vec::new());
        loop {
            let identity = self.ambient.identity();
            let guess =
                sample.guess_length(Action::Multiplication, &identity, limit, &mut self.dice);
            if guess.is_some() && (limit <= SMALL || !sample.seems_above(limit.min(largest_last))) {
                whole = sample.list(Action::Multiplication, &identity, limit);
            }
            if whole.as_ref().is_none_or(|group| group.len() > TINY) {
                classes = self.classes(sample, limit)?;
            }
            if whole.is_some() || !classes.is_empty() || limit == self.most_points {
                break;
            }
            limit = (limit * 8).min(self.most_points);
        }
        let as_last = |group: Orbits| Tower {
            levels: Vec::new(),
            last: group.len(),
        };
        let mut towers: Vec<Tower> = whole.map(as_last).into_iter().collect();

        // The best classes are those that cost least for each bit of the group's order they settle.
        let rate = |(level, _): &(Level, Orbits)| {
            let steps = cost::through_class(level.size, level.commuting, price);
            steps.iter().map(|kind| kind.total(price)).sum::<f64>() / (level.size as f64).ln()
        };
        classes.sort_by(|x, y| rate(x).total_cmp(&rate(y)));
        classes.dedup_by_key(|(level, _)| level.size);
        classes.truncate(if towers.is_empty() { 3 } else { 1 });
        for (place, (level, class)) in classes.into_iter().enumerate() {
            if place > 0 && (*visited > BROAD_SEARCH || self.is_heavy()) {
                break;
            }
            let centraliser = sample.centraliser(&class, &mut self.dice);
            drop(class);
            for mut tower in self.explore(&centraliser, price, visited)? {
                tower.levels.insert(0, level.clone());
                towers.push(tower);
            }
        }
        Ok(towers)
    }

    /// Returns the non-central classes of at most `limit` elements that the sample's powers meet.
    /// Above [`SMALL`] it returns only the one that seems smallest.
    fn classes(
        &mut self,
        sample: &Sample<'_>,
        limit: usize,
    ) -> Result<Vec<(Level, Orbits)>, Error> {
        let ambient = self.ambient;
        let mut candidates = Vec::new();
        let is_heavy = self.is_heavy();
        for x in sample.elements() {
            self.watch.check()?;
            let n = order(ambient, x, LARGEST_ORDER).unwrap_or(1);
            // The smallest classes are nearly always those of order 2, 3 or 4.
            let is_tried = |&d: &u32| n.is_multiple_of(d) && (!is_heavy || n / d <= 4);
            for divisor in (1..=(n / 2).max(1)).filter(is_tried) {
                let a = power(ambient, x, divisor);
                let guess = sample.guess_length(Action::Conjugation, &a, limit, &mut self.dice);
                candidates.extend(guess.map(|guess| (guess, a)));
            }
        }
        candidates.sort_by_key(|&(guess, _)| guess);

        let (mut classes, mut failures) = (Vec::<(Level, Orbits)>::new(), 0);
        for (_, a) in candidates {
            self.watch.check()?;
            if classes.iter().any(|(_, class)| class.points.contains(&a)) {
                continue;
            }
            match sample.list(Action::Conjugation, &a, limit) {
                None => failures += 1,
                Some(class) if class.len() > 1 => {
                    let points = class.points.iter();
                    let commuting = points.filter(|x| ambient.commute(x, &a)).count();
                    let size = class.len();
                    classes.push((Level { a, size, commuting }, class));
                }
                Some(_) => {}
            }
            let listed: usize = classes.iter().map(|(level, _)| level.size).sum();
            if failures > 2 || listed > SMALL.min(self.most_points) {
                break;
            }
        }
        Ok(classes)
    }

    /// Returns the order of the subgroup that `generators` generate inside the group of `stage`.
    /// The result is never too large, and seldom too small.
    pub(super) fn order_along(
        &mut self,
        generators: &[Element],
        tower: &Tower,
        stage: usize,
    ) -> u128 {
        let mut sample = Sample::new((self.ambient, self.watch), generators, &mut self.dice);
        let mut order = 1;
        for level in &tower.levels[stage..] {
            let Some(class) = sample.list(Action::Conjugation, &level.a, level.size) else {
                return 0;
            };
            order *= class.len() as u128;
            sample = sample.centraliser(&class, &mut self.dice);
        }
        let last = sample.list(Action::Multiplication, &self.ambient.identity(), tower.last);
        last.map_or(0, |group| order * group.len() as u128)
    }
}
