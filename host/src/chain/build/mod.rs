//! `chain build`: searches for a chain that needs few multiplications and no random numbers.
//!
//! `docs/fast-chains.md` explains the method. The search is randomised and may go wrong, by
//! missing part of a centraliser for one; what it returns has passed `chain verify`.

mod cost;
mod cover;
mod leg;
mod opening;
mod sample;
mod space;
mod stages;
mod tower;

use std::time::{Duration, Instant};

use groupsift_core::chain::layout::Step;
use groupsift_core::{Chain, Group};
use indicatif::ProgressBar;
use rand_core::SeedableRng;

use super::conditions;
use super::plan::{Note, Plan, WordOrder};
use super::table::Table;
use super::verify::verify;
use crate::element::{Ambient, Element};
use crate::random::Dice;
use crate::word::{Traced, Word, Writer};
use crate::{ChainFile, Error};
use leg::{Leg, Words};
use stages::Subgroup;

/// How often the search starts afresh after bad luck.
const ATTEMPTS: usize = 5;

/// No class is listed beyond this size, however much memory there is: no cover of it would fit.
const MOST_POINTS: usize = 1 << 21;

/// What to build, and within which limits.
#[derive(Clone, Debug)]
pub(crate) struct Request {
    /// The name to record for the group.
    pub(crate) group: String,
    /// The most stored elements.
    pub(crate) budget: usize,
    pub(crate) seed: u64,
    pub(crate) time_limit: Duration,
    /// The most bytes for one listed class.
    pub(crate) memory_limit: usize,
    /// A chain to take the first centraliser from, where no class can be listed.
    pub(crate) known: Option<Plan>,
}

/// Returns a verified chain for the group that `generators` generate.
pub(crate) fn build(
    ambient: &Ambient,
    generators: &[Element],
    request: &Request,
    progress: &ProgressBar,
) -> Result<ChainFile, Error> {
    // A listed point also takes its places in the hash table, the Schreier tree and the moves.
    let point_bytes = ambient.identity().bytes() + 256;
    let mut builder = Builder {
        ambient,
        generators,
        request,
        progress,
        conditions: conditions::observe(ambient, generators),
        dice: Dice::seed_from_u64(request.seed),
        start: Instant::now(),
        most_points: (request.memory_limit / point_bytes).clamp(1, MOST_POINTS),
    };
    let mut fault = "the search went astray".to_owned();
    for _ in 0..ATTEMPTS {
        let file = match builder.attempt() {
            Ok(file) => file,
            Err(Setback::Unlucky) => continue,
            Err(Setback::Final(error)) => return Err(error),
        };
        builder.report("verifying".into())?;
        match verify(&file, ambient, generators, progress) {
            Ok(_) => return Ok(file),
            Err(unsound) => fault = unsound.to_string(),
        }
    }
    Err(Error::Limit(format!(
        "no sound chain was found in {ATTEMPTS} attempts ({fault}); try another --seed"
    )))
}

/// Why an attempt ended early.
enum Setback {
    /// A randomised computation proved wrong, and another attempt may succeed.
    Unlucky,
    Final(Error),
}

impl<E: Into<Error>> From<E> for Setback {
    fn from(error: E) -> Self {
        Self::Final(error.into())
    }
}

struct Builder<'a> {
    ambient: &'a Ambient,
    generators: &'a [Element],
    request: &'a Request,
    progress: &'a ProgressBar,
    conditions: Vec<WordOrder>,
    dice: Dice,
    start: Instant,
    most_points: usize,
}

impl Builder<'_> {
    fn attempt(&mut self) -> Result<ChainFile, Setback> {
        let budget = self.request.budget as f64;
        let Some(known) = &self.request.known else {
            let tower = self.choose_tower(self.generators, budget)?;
            let (order, price) = (tower.order(0)?, tower.price(budget));
            let (legs, _) = self.legs(self.whole_group(order), tower, price)?;
            return Ok(self.fit(order, None, &legs)?);
        };
        let opening = self.opening(known)?;
        // The opening's stage has two legs of its own to pay for.
        let tower = self.choose_tower(&opening.centraliser.values(), budget / 2.0)?;
        let price = tower.price(budget / 2.0);
        let (later, pivots) = self.legs(opening.centraliser.clone(), tower, price)?;
        let states = self.states(&opening.a, &opening.centraliser, opening.seeds)?;
        let mut legs = self.finish_stage(states, pivots.first())?;
        legs.extend(later);
        Ok(self.fit(known.order, Some(opening.step), &legs)?)
    }

    /// Chooses the legs' stored elements, aiming lower until they are within the budget.
    fn fit(
        &self,
        order: u128,
        opening: Option<(Step<Words>, Note<Words>)>,
        legs: &[Leg],
    ) -> Result<ChainFile, Error> {
        let budget = self.request.budget;
        let kinds: Vec<_> = legs.iter().map(Leg::kind).collect();
        let mut aim = 1.1 * budget as f64;
        let mut last_targets = Vec::new();
        while aim >= 1.0 {
            let price = cost::price(aim, |price| cost::sum(&kinds, price).1);
            let targets: Vec<usize> = kinds.iter().map(|kind| kind.best(price).targets).collect();
            aim *= 0.96;
            if targets == last_targets {
                continue;
            }
            self.report("choosing the stored elements".into())?;
            let step =
                |(leg, &targets): (&Leg, _)| Some((leg.step(targets, budget)?, leg.note.clone()));
            let steps = opening
                .iter()
                .cloned()
                .map(Some)
                .chain(legs.iter().zip(&targets).map(step));
            if let Some(steps) = steps.collect::<Option<Vec<_>>>() {
                let bytes = self.plan(order, &steps)?.encode()?;
                let stored = Chain::decode(&bytes)?.stored_elements();
                if stored <= budget {
                    return ChainFile::from_bytes(bytes);
                }
                aim *= (budget as f64 / stored as f64).sqrt();
            }
            last_targets = targets;
        }
        Err(Error::Limit(format!(
            "no chain was found for this group of order {order} within {budget} stored elements; \
             try a larger --budget"
        )))
    }

    fn plan(&self, order: u128, steps: &[(Step<Words>, Note<Words>)]) -> Result<Plan, Error> {
        let mut writer = self.writer();
        let mut failure = None;
        let mut list = |words: &Words| {
            let values = words.iter().map(|word| writer.write(word));
            let values = values.collect::<Result<_, _>>();
            values
                .map_err(|error| failure = Some(error))
                .unwrap_or_default()
        };
        let steps = steps
            .iter()
            .map(|(step, note)| (step.map(&mut list), note.map(&mut list)));
        let plan = Plan {
            group: self.request.group.clone(),
            name: "fast".into(),
            order,
            conditions: self.conditions.clone(),
            steps: steps.collect(),
            table: writer.table,
        };
        failure.map_or(Ok(plan), |error| Err(error.into()))
    }

    fn whole_group(&self, order: u128) -> Subgroup {
        let generators = Traced::generators(self.generators);
        Subgroup { generators, order }
    }

    fn writer(&self) -> Writer {
        Writer::new(Table::new(self.generators.len() as u16))
    }

    fn evaluate(&self, word: &Word) -> Result<Element, Error> {
        let mut writer = self.writer();
        let value = writer.write(word)?;
        let mut values = writer.table.evaluate(self.ambient, self.generators);
        Ok(value.map_or(self.ambient.identity(), |x| {
            values.swap_remove(usize::from(x))
        }))
    }

    /// Shows what is going on, and checks the time.
    fn report(&self, message: String) -> Result<(), Error> {
        self.progress.set_message(message);
        self.check_time()
    }

    fn check_time(&self) -> Result<(), Error> {
        let limit = self.request.time_limit;
        if self.start.elapsed() < limit {
            return Ok(());
        }
        Err(Error::Limit(format!(
            "no chain was found within the time limit of {limit:?}; see --time-limit"
        )))
    }

    fn too_large(&self) -> Error {
        let advice = match self.most_points {
            MOST_POINTS => "which is the most that the builder lists",
            _ => "which is the memory limit; see --memory-limit",
        };
        Error::Limit(format!(
            "the group is too large: it, or a centraliser in it, has more than {0} elements, and \
             no non-central class of at most {0} was found in that, {advice}",
            self.most_points
        ))
    }
}
