//! `chain build`: searches for a chain that needs few multiplications and no random numbers.
//!
//! `docs/fast-chains.md` explains the method. The search is randomised and may go wrong, by
//! missing part of a centraliser for one; what it returns has passed `chain verify`. It may
//! use `verify`.

mod cost;
mod cover;
mod leg;
mod opening;
mod sample;
mod space;
mod stages;
mod state;
mod tower;

use groupsift_core::Group;
use groupsift_core::chain::layout::Step;
use rand_core::SeedableRng;

use crate::algebra::random::Dice;
use crate::algebra::table::Table;
use crate::algebra::word::{Traced, Word, Writer};
use crate::chain::conditions;
use crate::chain::file::ChainFile;
use crate::chain::plan::{Note, Plan};
use crate::element::{Ambient, Element};
use crate::error::Error;
use crate::limits::Watch;
use crate::stabilisers::{Stabilisers, Storage};
use crate::verify::verify;
use leg::{Leg, Words};
use stages::Subgroup;
pub(crate) use state::Request;
use state::{Builder, MOST_POINTS, Setback};

/// The search is not tried for a group whose order has more bits than this.
const LARGEST_ORDER_BITS: u64 = 128;

/// How often the search starts afresh after bad luck.
const ATTEMPTS: usize = 5;

/// After so many choices of the stored elements that are no smaller, the budget is out of reach.
const IDLE_FITS: usize = 2;

/// Returns a verified black-box chain, or else a proved stabiliser chain and why there is no other.
/// If the user wants that `at_once`, there is no search.
pub(crate) fn build_either(
    group @ (ambient, generators): (&Ambient, &[Element]),
    request: &Request,
    at_once: bool,
    watch: &Watch,
) -> Result<(ChainFile, Option<Error>), Error> {
    let stabilisers = |watch: &Watch| {
        let mut chain = Stabilisers::new(ambient, watch, &[], request.seed);
        chain.generate(generators, |_| false)?;
        chain.prove()?;
        chain.encode(
            &request.group,
            generators.len(),
            Storage::AtMost(request.budget),
        )
    };
    if at_once {
        return Ok((stabilisers(watch)?, None));
    } else if request.known.is_some() {
        return Ok((build(group, request, watch)?, None));
    }
    // A first look is quick where it succeeds, and may spare a long search.
    let first = stabilisers(&watch.until(0.01)).ok();
    let setback = match &first {
        Some(file) if file.order().bits() > LARGEST_ORDER_BITS => {
            Error::Limit("the group is too large for the search".into())
        }
        _ => match build(
            group,
            request,
            &watch.until(if first.is_some() { 1.0 } else { 0.75 }),
        ) {
            Ok(file) => return Ok((file, None)),
            Err(setback) => setback,
        },
    };
    match first.map_or_else(|| stabilisers(watch), Ok) {
        Ok(file) => Ok((file, Some(setback))),
        Err(other) => Err(Error::Limit(format!(
            "no black-box chain was found ({setback}), and no stabiliser chain ({other})"
        ))),
    }
}

/// Returns a verified black-box chain for the group that `generators` generate.
pub(crate) fn build(
    (ambient, generators): (&Ambient, &[Element]),
    request: &Request,
    watch: &Watch,
) -> Result<ChainFile, Error> {
    // A listed point also takes its places in the hash table, the Schreier tree and the moves.
    let point_bytes = ambient.identity().bytes() + 256;
    watch.afford(
        (request.budget + 3 * generators.len()) * point_bytes,
        "the stored elements",
    )?;
    let mut builder = Builder {
        ambient,
        generators,
        request,
        watch,
        conditions: conditions::observe(ambient, generators, watch)?,
        dice: Dice::seed_from_u64(request.seed),
        most_points: (watch.limits.memory / point_bytes).clamp(1, MOST_POINTS),
    };
    let mut fault = "the search went astray".to_owned();
    for _ in 0..ATTEMPTS {
        let file = match builder.attempt() {
            Ok(file) => file,
            Err(Setback::Unlucky) => continue,
            Err(Setback::Final(error)) => return Err(error),
        };
        watch.report(|| "verifying".into())?;
        match verify(&file, (ambient, generators), watch) {
            Ok(_) => return Ok(file),
            Err(unsound) => fault = unsound.to_string(),
        }
    }
    watch.check()?;
    Err(Error::Limit(format!(
        "no sound chain was found in {ATTEMPTS} attempts ({fault}); try another --seed"
    )))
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
        let (mut last_targets, mut least, mut idle) = (Vec::new(), usize::MAX, 0);
        while aim >= 1.0 && idle < IDLE_FITS {
            let price = cost::price(aim, |price| cost::sum(&kinds, price).1);
            let targets: Vec<usize> = kinds.iter().map(|kind| kind.best(price).targets).collect();
            aim *= 0.96;
            if targets == last_targets {
                continue;
            }
            self.watch
                .report(|| "choosing the stored elements".into())?;
            let step =
                |(leg, &targets): (&Leg, _)| Some((leg.step(targets, budget)?, leg.note.clone()));
            let steps = opening
                .iter()
                .cloned()
                .map(Some)
                .chain(legs.iter().zip(&targets).map(step));
            idle += 1;
            if let Some(steps) = steps.collect::<Option<Vec<_>>>() {
                let file = self.plan(order, &steps)?.encode()?;
                let stored = file.chain().stored_elements();
                if stored <= budget {
                    return Ok(file);
                }
                if stored < least {
                    (least, idle) = (stored, 0);
                }
                aim *= (budget as f64 / stored as f64).sqrt();
            }
            last_targets = targets;
        }
        Err(self.over_budget(order))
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
}
