//! A chain for a group whose classes are all too large to list: a first step that reduces to the
//! centraliser of an involution, and then a chain for that centraliser.

use groupsift_core::chain::layout::{
    Corrections, Dihedral, Fraction, Optional, Search, Step, Targets, Test, Tries,
};
use rand_core::Rng;

use super::leg::preimages;
use super::state::{Builder, Request, Setback};
use crate::algebra::generators::Generated;
use crate::algebra::involution::Products;
use crate::algebra::power::conjugate;
use crate::algebra::random::RandomElements;
use crate::algebra::restriction::Restriction;
use crate::chain::file::{ChainFile, known_by};
use crate::chain::plan::{List, Note, Plan};
use crate::element::Element;
use crate::error::Error;
use crate::program::lines::{Append, Value};
use crate::program::trace::{Trace, Traced, Tracing};
use crate::program::writer::Writer;

/// The random conjugates from which the shares of the orders of products are estimated.
const SURVEYED: usize = 128;

/// Odd orders, and the even ones that serve, must each have at least this share.
const LEAST_SHARE: f64 = 0.06;

/// With this many conjugates over the smaller share, a search fails about one time in 150.
const PATIENCE: f64 = 5.0;

/// Random words become involutions to try, after the generators, and conjugate them.
const CANDIDATES: usize = 24;

/// The share of the rounds that is claimed to succeed. `chain verify` checks it.
const CLAIMED: Fraction = Fraction(1, 2);

/// An involution that serves, with what the step stores.
struct Choice {
    a: Traced<Element>,
    corrections: Vec<Trace>,
    halves: u32,
}

impl Builder<'_> {
    /// Each later `attempt` takes more generators for the centraliser, and in the given representation.
    pub(super) fn by_reduction(&mut self, attempt: usize) -> Result<ChainFile, Setback> {
        let known = known_by(&self.request.group, &self.conditions);
        let limit = known.map_or(u8::MAX.into(), |group| group.largest_order());
        let (mut tried, mut setback) = (Vec::new(), None);
        for a in self.involutions(limit) {
            self.watch.report(|| "choosing an involution".into())?;
            let Some(choice) = self.survey(a, limit, &mut tried) else {
                continue;
            };
            match self.centraliser_chain(&choice, limit, attempt) {
                Err(Setback::Final(error)) => setback = Some(error),
                Err(Setback::Unlucky) => return Err(Setback::Unlucky),
                Ok((generators, inner)) => {
                    let order = known.map_or(self.request.order, |group| group.order);
                    let bound = (limit as u8, known.is_some());
                    return Ok(self
                        .join(&choice, bound, &generators, &inner, order)?
                        .encode()?);
                }
            }
        }
        let none = "no involution was found whose products with its conjugates are often odd, and \
                    often lead back to its class";
        Err(setback.unwrap_or_else(|| Error::Limit(none.into())).into())
    }

    /// Returns involutions with short words.
    fn involutions(&mut self, limit: u32) -> Vec<Traced<Element>> {
        let (group, products) = (
            Tracing(self.ambient),
            Products::new(self.ambient, 8 * limit),
        );
        let generators = Traced::generators(self.generators);
        let mut random = RandomElements::unmixed(&group, &generators, self.dice.next_u64());
        let words = generators
            .iter()
            .cloned()
            .chain((0..CANDIDATES).map(|_| random.element()));
        words
            .filter_map(|x| products.central(&group, &x, |x| &x.value))
            .collect()
    }

    /// Returns `None` if `a` does not serve, or is conjugate to one that has been `tried`.
    fn survey(
        &mut self,
        a: Traced<Element>,
        limit: u32,
        tried: &mut Vec<Element>,
    ) -> Option<Choice> {
        let (ambient, seed) = (self.ambient, self.dice.next_u64());
        let products = Products::new(ambient, limit);
        let mut random = RandomElements::new(ambient, self.generators, seed);
        let mut conjugate = || conjugate(ambient, &a.value, &random.element());
        let witnesses: Vec<_> = (0..CANDIDATES).map(|_| conjugate()).collect();
        if tried
            .iter()
            .any(|x| products.odd_partner(&witnesses, x).is_some())
        {
            return None;
        }
        tried.push(a.value.clone());

        // For each half of an even order: how often it led back to the class, and how often not.
        let (mut odd, mut even) = (0, [[0; 2]; u32::BITS as usize]);
        for _ in (0..SURVEYED).take_while(|_| !self.watch.is_expired()) {
            match products.product(&a.value, &conjugate()) {
                Some((order, _)) if order % 2 == 1 => odd += 1,
                Some((order @ ..64, half)) => {
                    let is_other = products.odd_partner(&witnesses, &half).is_none();
                    even[order as usize / 2][usize::from(is_other)] += 1;
                }
                _ => {}
            }
        }
        let serving = (0..).zip(even).filter(|(_, [own, other])| *own > 4 * other);
        let halves = serving.clone().fold(0, |set, (half, _)| set | 1 << half);
        let own: u32 = serving.map(|(_, [own, _])| own).sum();
        let share = f64::from(odd.min(own)) / SURVEYED as f64;
        if share < LEAST_SHARE {
            return None;
        }

        // Successive words share their lines, and the first are too short to count as random.
        let (group, generators) = (Tracing(ambient), Traced::generators(self.generators));
        let mut random = RandomElements::unmixed(&group, &generators, seed);
        let words = std::iter::repeat_with(|| random.element().word).skip(6);
        let count = (PATIENCE / share).ceil() as usize;
        let corrections = [Trace::default()].into_iter().chain(words.take(count));
        Some(Choice {
            corrections: corrections.collect(),
            halves,
            a,
        })
    }

    /// Returns words that are likely to generate the centraliser, and a chain in those.
    fn centraliser_chain(
        &mut self,
        Choice { a, corrections, .. }: &Choice,
        limit: u32,
        attempt: usize,
    ) -> Result<(Vec<Trace>, Plan), Setback> {
        let (ambient, group) = (self.ambient, Tracing(self.ambient));
        let products = Products::new(ambient, limit);
        let generators = Traced::generators(self.generators);
        let mut random = RandomElements::unmixed(&group, &generators, self.dice.next_u64());
        let elements = (0..100 * CANDIDATES).map(|_| random.element()).skip(8);
        let found = elements.filter_map(|y| products.conjugator(&group, [a, a], &y, |x| &x.value));
        let (mut values, words): (Vec<_>, Vec<_>) =
            found.take(4 << attempt).map(|x| (x.value, x.word)).unzip();

        let restriction = Restriction::new(ambient, &a.value).filter(|_| attempt == 0);
        if let Some(restriction) = &restriction {
            values = values.iter().map(|x| restriction.of(x)).collect();
        }
        let budget = self.request.budget.checked_sub(2 * corrections.len());
        let request = Request {
            budget: (budget.filter(|_| !values.is_empty()))
                .ok_or_else(|| self.over_budget(self.request.order))?,
            seed: self.dice.next_u64(),
            ..Request::default()
        };
        let ambient = restriction.as_ref().map_or(ambient, Restriction::ambient);
        let group = Generated {
            ambient: ambient.clone(),
            generators: values,
        };
        let file = Builder::new(&group, &request, self.watch)?.by_classes()?;
        Ok((words, Plan::decode(&file.chain())?))
    }

    /// Puts the reduction before the `inner` chain, which is written in these `generators`.
    fn join(
        &self,
        Choice {
            a,
            corrections,
            halves,
        }: &Choice,
        (limit, is_bound): (u8, bool),
        generators: &[Trace],
        inner: &Plan,
        order: u128,
    ) -> Result<Plan, Error> {
        let inputs = self.generators.len() as u32;
        let mut writer = Writer::new(self.generators.len());
        let mut list = |words: &[Trace]| words.iter().map(|x| writer.write(x)).collect::<List>();
        let conjugates = list(&preimages(&a.word, corrections).0);
        let (corrections, centraliser) = (list(corrections), list(generators));
        let step = Step {
            conjugate: Optional(conjugates[..1].to_vec()),
            p: CLAIMED,
            search: Search::Restart(Tries(corrections[1..].to_vec())),
            test: Test::Dihedral(Dihedral {
                conjugates: Targets(conjugates),
                halves: *halves,
                limit,
                is_bound,
            }),
            corrections: Corrections(corrections),
            branch: None,
        };
        let note = Note {
            group: (0..inputs).map(Some).collect(),
            subgroup: centraliser.clone(),
            subgroup_order: inner.order,
            label: "order 2; C(a); dihedral groups".into(),
        };

        let arguments: Option<Vec<_>> = centraliser.into_iter().collect();
        let names = writer.append(
            &inner.table,
            &arguments.ok_or(groupsift_core::Error::UnknownValue)?,
        );
        let name = |value: &Value| value.map(|x| names[x as usize]);
        let rename = |list: &List| -> List { list.iter().map(name).collect() };
        let later = inner
            .steps
            .iter()
            .map(|(step, note)| (step.map(rename), note.map(rename)));
        Ok(Plan {
            group: self.request.group.clone(),
            name: "fast".into(),
            order,
            conditions: self.conditions.clone(),
            steps: [(step, note)].into_iter().chain(later).collect(),
            sizes: [&[inner.order], &inner.sizes[..]].concat(),
            table: writer.finish(),
        })
    }
}
