//! Runs one step's search from every state that can reach it, which gives the exact `p`.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use groupsift_core::Group;
use groupsift_core::chain::layout::Search;
use rustc_hash::FxHashSet;

use super::cost::StepCost;
use super::fault::Fault;
use super::link::{Elements, Link};
use super::listing::{Lister, Set};
use super::membership::Membership;
use super::share::Share;
use crate::algebra::mover::Mover;
use crate::element::Element;

/// A subject that passed a test, and the index that it matched.
pub(super) type Match = (Element, u16);

/// One step, on all its states.
pub(super) struct Simulation<'a> {
    lister: &'a Lister<'a>,
    link: &'a Link<'a>,
    test: &'a Membership<'a>,
    states: &'a Set,
    /// Whether the states are all that the stage has, so that no try can lead out of them.
    closed: bool,
    /// What each state matches.
    verdicts: Vec<Option<u16>>,
    /// The fingerprints of all that a try can pass with, where these are known.
    passing: Option<FxHashSet<Option<u32>>>,
}

/// What a step does to its states.
pub(super) struct Passage {
    pub(super) p: Share,
    /// The subjects that the step can end on, before any correction.
    pub(super) accepted: Vec<Match>,
    /// The most multiplications for one state, if the step is deterministic.
    pub(super) worst: Option<u64>,
}

/// The stored tries from one state.
#[derive(Default)]
struct Run {
    /// The place of the first try that the sift would take, and the index that it matches.
    success: Option<(usize, u16)>,
    /// Whether a try led out of the states.
    escaped: bool,
}

impl<'a> Simulation<'a> {
    pub(super) fn new(
        lister: &'a Lister<'a>,
        link: &'a Link<'a>,
        test: &'a Membership<'a>,
        states: &'a Set,
        closed: bool,
    ) -> Self {
        let verdicts = lister.map(states.len(), |i| test.matches(lister, &states[i]));
        let fingerprint = |x: &Element| lister.ambient.fingerprint(&[x]);
        let accepted = states.iter().zip(&verdicts).filter(|(_, v)| v.is_some());
        let passing = match test {
            Membership::Equals(list) => Some(list.keys().map(|x| fingerprint(x)).collect()),
            _ => closed.then(|| accepted.map(|(x, _)| fingerprint(x)).collect()),
        };
        Self {
            lister,
            link,
            test,
            states,
            closed,
            verdicts,
            passing,
        }
    }

    /// Returns the states that the test rejects.
    pub(super) fn rejected(&self) -> impl Iterator<Item = &Element> {
        let states = self.states.iter().zip(&self.verdicts);
        states.filter_map(|(x, verdict)| verdict.is_none().then_some(x))
    }

    /// `handed` holds the states with what the step before matched, if the search needs that.
    pub(super) fn run(&self, handed: &[Match], cost: &StepCost) -> Result<Passage, Fault> {
        let step = &self.link.step;
        let identity = self.lister.ambient.identity();
        let mut tries = step.search.elements().clone();
        if let Search::Cover(pairs) = &step.search {
            self.check_pairs(pairs)?;
            tries.insert(0, &identity);
        }
        let tries = self.lister.movers(tries, self.link.action());
        let mut passage = match step.search {
            Search::Random(_) => self.random(&tries)?,
            Search::Handed(_) => self.stored(&tries, Some(handed), cost)?,
            _ => self.stored(&tries, None, cost)?,
        };
        let states = self.states.iter().zip(&self.verdicts);
        let accepted = states.filter_map(|(x, verdict)| verdict.map(|index| (x.clone(), index)));
        passage.accepted.extend(accepted);
        Ok(passage)
    }

    fn check_pairs(&self, pairs: &Elements<'_>) -> Result<(), Fault> {
        let ambient = self.lister.ambient;
        let is_wrong =
            |pair: &[&Element]| !ambient.is_identity(&ambient.multiply(pair[0], pair[1]));
        match pairs.chunks(2).position(is_wrong) {
            Some(pair) => Err(Fault::NotInverses(2 * pair)),
            None => Ok(()),
        }
    }

    /// A uniform element of the pool's group takes a state to a uniform state of its orbit.
    fn random(&self, pool: &[Mover]) -> Result<Passage, Fault> {
        let forest = self.lister.orbits(self.states, pool, self.closed);
        let forest = forest.ok_or(Fault::Escapes("the pool"))?;
        let count = |orbit: &[u32]| {
            let hits = orbit.iter().filter_map(|&x| self.verdicts[x as usize]);
            (hits.count(), orbit.len())
        };
        let counts: Vec<_> = forest.orbits().map(count).collect();
        let stuck = counts.iter().filter(|(hits, _)| *hits == 0);
        self.none_stuck(stuck.map(|(_, size)| size).sum())?;
        let shares = counts.iter().map(|&(hits, size)| Share::exact(hits, size));
        Ok(Passage {
            p: Share::least(shares).unwrap_or(Share::exact(1, 1)),
            accepted: Vec::new(),
            worst: None,
        })
    }

    /// Returns the passage with only those accepted subjects that are no states.
    fn stored(
        &self,
        tries: &[Mover],
        handed: Option<&[Match]>,
        cost: &StepCost,
    ) -> Result<Passage, Fault> {
        let ambient = self.lister.ambient;
        let fewest = AtomicUsize::new(tries.len());
        let mut runs = (self.lister).map(self.states.len(), |i| {
            self.run_tries(&self.states[i], tries, &fewest)
        });
        let mut starts: Vec<&Element> = self.states.iter().collect();
        if let Some(handed) = handed {
            starts = handed.iter().map(|(x, _)| x).collect();
            runs = handed.iter().map(|x| self.run_handed(x, tries)).collect();
        }
        self.none_stuck(runs.iter().filter(|run| run.success.is_none()).count())?;
        let randomised = self.link.step.is_randomised();
        if randomised && runs.iter().any(|run| run.escaped) {
            return Err(Fault::Escapes("a try of the order test"));
        }
        let (mut outside, mut accepted, mut worst) = (Set::default(), Vec::new(), 0);
        for (x, run) in starts.into_iter().zip(runs) {
            let Some((place, matched)) = run.success else {
                continue;
            };
            worst = worst.max(cost.success(place, matched));
            if run.escaped {
                let subject = tries[place].apply(ambient, x);
                if !self.states.contains(&subject) && outside.insert(subject.clone()) {
                    accepted.push((subject, matched));
                }
            }
        }
        Ok(Passage {
            p: Share::exact(fewest.into_inner(), tries.len()),
            accepted,
            worst: (!randomised).then_some(worst),
        })
    }

    /// Only the `fewest` hits of any state matter, so the count stops once it has reached them.
    fn run_tries(&self, x: &Element, tries: &[Mover], fewest: &AtomicUsize) -> Run {
        let (mut run, mut hits) = (Run::default(), 0);
        // An order test takes the tries in any order, so it may meet each of them.
        let shuffled = self.link.step.is_randomised();
        for (place, y) in tries.iter().enumerate() {
            if let Some(matched) = self.attempt(x, y, &mut run.escaped) {
                run.success.get_or_insert((place, matched));
                hits += 1;
                if hits >= fewest.load(Relaxed) && !shuffled {
                    return run;
                }
            }
        }
        fewest.fetch_min(hits, Relaxed);
        run
    }

    fn run_handed(&self, (x, place): &Match, tries: &[Mover]) -> Run {
        let (mut run, place) = (Run::default(), usize::from(*place));
        let matched = self.attempt(x, &tries[place], &mut run.escaped);
        run.success = matched.map(|matched| (place, matched));
        run
    }

    fn attempt(&self, x: &Element, y: &Mover, escaped: &mut bool) -> Option<u16> {
        let ambient = self.lister.ambient;
        if let Some(passing) = &self.passing
            && !passing.contains(&y.fingerprint(ambient, x))
        {
            return None;
        }
        let subject = y.apply(ambient, x);
        match self.states.get_index_of(&subject) {
            Some(index) => self.verdicts[index],
            None => {
                *escaped = true;
                self.test.matches(self.lister, &subject)
            }
        }
    }

    fn none_stuck(&self, stuck: usize) -> Result<(), Fault> {
        let states = self.states.len();
        (stuck == 0)
            .then_some(())
            .ok_or(Fault::Stuck { stuck, states })
    }
}
