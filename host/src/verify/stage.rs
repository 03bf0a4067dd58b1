//! Follows all the states of one stage through its steps.

use std::ops::Range;

use groupsift_core::Group;
use groupsift_core::chain::layout::{Search, Test};

use super::centralisers::{Class, Level};
use super::fault::{Fault, Unsound};
use super::link::{LARGEST_SUBGROUP, Link, stages};
use super::listing::{Lister, Set};
use super::membership::Membership;
use super::report::StepReport;
use super::sample;
use super::search::{Match, Simulation};
use super::share::Share;
use crate::algebra::mover::{Action, Mover, Orbits};
use crate::element::Element;

/// A run of steps that have the same `a`, or none.
pub(super) struct Stage<'a> {
    pub(super) lister: &'a Lister<'a>,
    /// All the steps of the chain.
    pub(super) links: &'a [Link<'a>],
    pub(super) steps: Range<usize>,
    /// The generators of the whole group.
    pub(super) generators: &'a [Element],
}

/// What one step passes on to later ones.
#[derive(Default)]
struct Flow {
    /// The next step's states, or `None` at the start of the stage.
    states: Option<Set>,
    /// The same with what they matched, if the next step is handed that.
    handed: Vec<Match>,
    /// States that have branched within the stage, and the step that they wait for.
    waiting: Vec<(usize, Element)>,
}

impl Stage<'_> {
    /// Checks the stage and appends a report on each step. Returns the states that it starts with.
    pub(super) fn check(&self, reports: &mut Vec<StepReport>) -> Result<Level, Unsound> {
        let start = self.steps.start;
        self.announce(start, "listing the states");
        let mut level = self.level().map_err(|fault| fault.at(start))?;
        for index in self.steps.clone() {
            self.check_factors(index, &level)?;
        }
        let mut flow = Flow::default();
        for index in self.steps.clone() {
            let report = self.step(index, &mut level, &mut flow);
            reports.push(report.map_err(|fault| fault.at(index))?);
        }
        Ok(level)
    }

    fn a(&self) -> Option<&Element> {
        self.links[self.steps.start].step.conjugate.first().copied()
    }

    fn announce(&self, index: usize, task: &str) {
        let (number, count) = (index + 1, self.links.len());
        (self.lister).announce(format!("verifying step {number} of {count}: {task}"));
    }

    fn level(&self) -> Result<Level, Fault> {
        let (lister, first) = (self.lister, &self.links[self.steps.start]);
        let ambient = lister.ambient;
        for (index, earlier) in self.links[..self.steps.start].iter().enumerate() {
            let Some(a) = earlier.step.conjugate.first() else {
                return Err(Fault::Unsupported("a stage after one that has no a"));
            };
            if !first.group.iter().all(|y| lister.ambient.commute(y, a)) {
                return Err(Fault::UndoesStage(index + 1));
            }
        }
        let Some(a) = self.a() else {
            let group = lister.group(&first.group, usize::MAX);
            let group = group.ok_or(Fault::TooLarge("the stage's group"))?;
            return Ok(Level::Group(group.elements));
        };
        if self.steps.start == 0
            && matches!(first.step.search, Search::Random(_))
            && sample::is_too_large(lister, a, self.generators)
        {
            return Ok(Level::Sampled(Vec::new()));
        }
        let mut class = Orbits::under(ambient, Action::Conjugation, first.group.iter().copied());
        let added = class.add(ambient, a.clone(), lister.capacity, lister.watch);
        added.ok_or(Fault::TooLarge("the class of a"))?;
        Ok(Level::Class(Class::new(ambient, class)))
    }

    /// Checks that all by which the step may multiply `g` keeps the earlier stages' work. Sims'
    /// test then puts it in the stage's group, so that it permutes the stage's states.
    fn check_factors(&self, index: usize, level: &Level) -> Result<(), Unsound> {
        let (lister, step) = (self.lister, &self.links[index].step);
        let branched = step.branch.iter().flat_map(|branch| &branch.corrections.0);
        let factors = step.search.elements().iter().chain(&step.corrections.0);
        let earlier = stages(&self.links[..self.steps.start]);
        for &y in factors.chain(branched) {
            for start in earlier.iter().map(|steps| steps.start) {
                let conjugate = &self.links[start].step.conjugate;
                if !conjugate.iter().all(|a| lister.ambient.commute(y, a)) {
                    return Err(Fault::UndoesStage(start + 1).at(index));
                }
            }
            let mover = Mover::new(lister.ambient, y, self.links[index].action());
            if let Some(states) = level.states()
                && !states.contains(&mover.apply(lister.ambient, &states[0]))
            {
                return Err(Fault::SmallGroup("it lacks a stored element").at(self.steps.start));
            }
        }
        Ok(())
    }

    fn step(&self, index: usize, level: &mut Level, flow: &mut Flow) -> Result<StepReport, Fault> {
        let (lister, link) = (self.lister, &self.links[index]);
        let (states, handed) = (flow.states.take(), std::mem::take(&mut flow.handed));
        if self.is_handed(index) && !self.can_be_handed(index, level) {
            return Err(Fault::Unsupported(
                "a match handed across a stage, branch or sample",
            ));
        }
        self.announce(index, "trying each state");
        let test = Membership::new(lister, &link.step.test)?;
        let (mut report, results, simulation);
        if let Some(own) = states.as_ref().or(level.states()) {
            let running = Simulation::new(lister, link, &test, own, states.is_none());
            let passage = running.run(&handed, &link.cost)?;
            report = self.report(index, Some(own.len()), passage.p)?;
            report.worst_multiplications = passage.worst;
            if let Membership::Orders(test) = &test {
                self.announce(index, "counting element orders");
                let shares = test.check(lister, own, link.action())?;
                report.p0_is_exact = shares.iter().all(|share| share.is_exact());
                report.p0 = Share::least(shares);
            }
            results = self.correct(index, passage.accepted, &mut flow.handed);
            simulation = Some(running);
        } else if matches!(test, Membership::Orders(_)) {
            return Err(Fault::TooLarge("the class of a"));
        } else {
            let links = &self.links[self.steps.clone()];
            let sample = sample::first_step(lister, links, &test, self.generators)?;
            report = self.report(index, None, sample.p)?;
            *level = Level::Sampled(sample.centralising);
            (results, simulation) = (sample.results, None);
        }
        report.results = results.len();
        self.announce(index, "checking the subgroup");
        let is_last = index + 1 == self.steps.end;
        let rejected = simulation.iter().flat_map(Simulation::rejected);
        self.check_subgroup(
            link,
            &test,
            (!is_last).then_some(&results),
            rejected,
            &mut report,
        )?;
        let results = self.branch(index, results, &mut flow.waiting)?;
        if let (true, Some(a)) = (is_last, self.a()) {
            let others = results.iter().filter(|&x| x != a).count();
            if others > 0 {
                return Err(Fault::NotAtA(others));
            }
        }
        flow.states = Some(results);
        Ok(report)
    }

    fn is_handed(&self, index: usize) -> bool {
        (self.links.get(index)).is_some_and(|link| matches!(link.step.search, Search::Handed(_)))
    }

    /// Tells whether the step's states all come, listed, from the test of the step before.
    fn can_be_handed(&self, index: usize, level: &Level) -> bool {
        let first_listed = self.steps.start + usize::from(level.states().is_none());
        let mut branches = self.links.iter().flat_map(|link| &link.step.branch);
        index > first_listed && branches.all(|branch| usize::from(branch.to) != index)
    }

    fn report(&self, index: usize, states: Option<usize>, p: Share) -> Result<StepReport, Fault> {
        let link = &self.links[index];
        let stated = link.step.p.into();
        if !p.allows(stated) {
            return Err(Fault::LargeP { stated, found: p });
        }
        Ok(StepReport {
            step: index + 1,
            states,
            results: 0,
            classes: 1,
            stated_p: stated,
            p,
            implied_p: None,
            stated_p0: match link.step.test {
                Test::Orders { p0, .. } => Some(p0.into()),
                _ => None,
            },
            p0: None,
            p0_is_exact: true,
            subgroup_order: link.subgroup_order,
            subgroup_listed: false,
            worst_multiplications: None,
        })
    }

    /// Returns the accepted subjects after their corrections.
    fn correct(&self, index: usize, accepted: Vec<Match>, handed: &mut Vec<Match>) -> Set {
        let (lister, link) = (self.lister, &self.links[index]);
        let corrections = lister.movers(link.step.corrections.iter().copied(), link.action());
        let branches = |x: &Element| link.step.branch.iter().any(|b| b.targets.contains(&x));
        let corrected = |(x, matched): Match| {
            let correction = corrections.get(usize::from(matched));
            let x = correction.map(|y| y.apply(lister.ambient, &x)).unwrap_or(x);
            if self.is_handed(index + 1) && !branches(&x) {
                handed.push((x.clone(), matched));
            }
            x
        };
        accepted.into_iter().map(corrected).collect()
    }

    /// Checks the note's `L_i`, and that the step sifts into it. A stage's last step is given no
    /// `results`, since it goes beyond its subgroup, to `a` or to the end of the sift.
    fn check_subgroup<'x>(
        &self,
        link: &Link<'_>,
        test: &Membership<'_>,
        results: Option<&Set>,
        mut rejected: impl Iterator<Item = &'x Element>,
        report: &mut StepReport,
    ) -> Result<(), Fault> {
        let lister = self.lister;
        let order = usize::try_from(link.subgroup_order).unwrap_or(usize::MAX);
        report.subgroup_listed = order <= LARGEST_SUBGROUP.min(lister.capacity);
        let mut subgroup = None;
        if report.subgroup_listed {
            let listed = lister.group(&link.subgroup, order).map(|l| l.elements);
            let listed = listed.filter(|elements| elements.len() == order);
            subgroup = Some(listed.ok_or(Fault::SubgroupOrder(link.subgroup_order))?);
        }
        let Some(results) = results else {
            return Ok(());
        };
        let rejects = match &subgroup {
            Some(subgroup) if !results.is_subset(subgroup) => return Err(Fault::OutsideSubgroup),
            Some(subgroup) => {
                link.step.corrections.is_empty() && rejected.any(|x| subgroup.contains(x))
            }
            None => (link.subgroup.iter()).any(|y| test.matches(lister, y).is_none()),
        };
        if rejects {
            return Err(Fault::RejectsSubgroup);
        }
        let movers = lister.movers(link.subgroup.iter().copied(), link.action());
        let forest = lister.orbits(results, &movers, false);
        report.classes = forest.ok_or(Fault::NotInvariant)?.orbits().count();
        Ok(())
    }

    /// Takes out of `results` those that branch, and adds those that have branched to the next step.
    fn branch(
        &self,
        index: usize,
        mut results: Set,
        waiting: &mut Vec<(usize, Element)>,
    ) -> Result<Set, Fault> {
        let (ambient, link) = (self.lister.ambient, &self.links[index]);
        if let Some(branch) = &link.step.branch {
            let to = usize::from(branch.to);
            for (&target, y) in branch.targets.iter().zip(&branch.corrections.0) {
                if !results.swap_remove(target) {
                    continue;
                }
                let x = Mover::new(ambient, y, link.action()).apply(ambient, target);
                if to < self.steps.end {
                    waiting.push((to, x));
                } else if to > self.steps.end || self.a().is_none_or(|a| !ambient.equal(a, &x)) {
                    return Err(Fault::Branch);
                }
            }
        }
        let arriving = waiting.extract_if(.., |(to, _)| *to == index + 1);
        results.extend(arriving.map(|(_, x)| x));
        Ok(results)
    }
}
