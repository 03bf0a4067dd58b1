//! The first step of a chain whose first class is too large to list, as that of Ly is.

use groupsift_core::Group;
use groupsift_core::chain::layout::{Search, Test};
use groupsift_core::order::{order, power};

use super::centralisers::Class;
use super::fault::Fault;
use super::link::Link;
use super::listing::{Lister, Set};
use super::membership::Membership;
use super::share::Share;
use crate::algebra::birthday::tally;
use crate::algebra::mover::{Action, Mover, Orbits};
use crate::algebra::power::conjugate;
use crate::algebra::random::RandomElements;
use crate::element::Element;

/// The number of samples is chosen to give about this many successes, within the limits below.
const SUCCESSES: f64 = 200.0;
const FEWEST_SAMPLES: usize = 20_000;
const MOST_SAMPLES: usize = 1_000_000;

/// How many random states there are. Each random try is made on each of them.
const STATES: usize = 500;

/// How many elements of the centraliser are kept for Sims' test.
const CENTRALISING: usize = 64;

/// The largest order of `a` for which its powers are considered.
const LARGEST_ORDER: u32 = 1000;

/// What the sample showed.
pub(super) struct Sample {
    pub(super) p: Share,
    /// The orbits of `L_1` that the step was seen to end in, after corrections.
    pub(super) results: Set,
    /// Random elements of the centraliser of `a`.
    pub(super) centralising: Vec<Element>,
}

/// Tells whether the class of `a` is far too large to list, without listing it: random conjugates
/// would repeat some 20 times in a class that just fits, and they repeat less than 3 times.
pub(super) fn is_too_large(lister: &Lister<'_>, a: &Element, group: &[Element]) -> bool {
    let ambient = lister.ambient;
    let mut random = RandomElements::new(ambient, group, 0);
    let draws = (40 * lister.capacity).isqrt();
    let draw = || conjugate(ambient, a, &random.element());
    let drawn = tally(draw, |t| t.draws == draws || t.repeats == 3, lister.watch);
    drawn.draws == draws && drawn.repeats < 3
}

/// Samples the first of the stage's `links`. `group` generates the whole group.
pub(super) fn first_step(
    lister: &Lister<'_>,
    links: &[Link<'_>],
    test: &Membership<'_>,
    group: &[Element],
) -> Result<Sample, Fault> {
    let (ambient, link) = (lister.ambient, &links[0]);
    let (Search::Random(pool), Some(&a)) = (&link.step.search, link.step.conjugate.first()) else {
        return Err(Fault::TooLarge("the class of a"));
    };
    if lister.capacity < 4 * STATES {
        return Err(Fault::TooLarge("a sample of the class of a"));
    }
    let wanted = (SUCCESSES / link.step.p.value()) as usize;
    let count = wanted.clamp(FEWEST_SAMPLES, MOST_SAMPLES).div_ceil(STATES);
    let random = |generators: &[Element], seed, count| -> Vec<Mover> {
        let mut random = RandomElements::new(ambient, generators, seed);
        let mover = |_| Mover::new(ambient, &random.element(), Action::Conjugation);
        (0..count).map(mover).collect()
    };
    let starts = random(group, 1, STATES);
    let states: Vec<Element> = starts.iter().map(|g| g.apply(ambient, a)).collect();
    let pool: Vec<Element> = pool.iter().map(|&y| y.clone()).collect();
    let tries = random(&pool, 2, count);
    // Over a whole class these are independent in pairs, so their variance is the binomial one.
    let subject = |i: usize| tries[i / STATES].apply(ambient, &states[i % STATES]);
    let verdicts = lister.map(count * STATES, |i| test.matches(lister, &subject(i)));

    // The orbits of `L_1` on the successes, after their corrections.
    let mut results = Orbits::under(ambient, Action::Conjugation, link.subgroup.iter().copied());
    let corrections = lister.movers(link.step.corrections.iter().copied(), Action::Conjugation);
    let add = |results: &mut Orbits, x: Element, matched: u16| {
        let correction = corrections.get(usize::from(matched));
        let x = correction.map(|y| y.apply(ambient, &x)).unwrap_or(x);
        let point = results.add(ambient, x, lister.capacity, lister.watch);
        point.ok_or(Fault::TooLarge("the states after the step"))
    };
    let add_if_accepted = |results: &mut Orbits, x: Element| {
        let matched = test.matches(lister, &x);
        matched.map(|matched| add(results, x, matched)).transpose()
    };
    let mut routes = Vec::new();
    for (i, verdict) in verdicts.iter().enumerate() {
        let Some(matched) = *verdict else { continue };
        let point = add(&mut results, subject(i), matched)?;
        if routes.len() <= CENTRALISING {
            let mut g = ambient.multiply(&starts[i % STATES].element, &tries[i / STATES].element);
            if let Some(correction) = link.step.corrections.get(usize::from(matched)) {
                g = ambient.multiply(&g, correction);
            }
            routes.push((g, point));
        }
    }
    // The sample misses small orbits. These are the places where they tend to lie.
    for x in named_conjugates(lister, links, a) {
        add_if_accepted(&mut results, x.clone())?;
    }
    for k in 2..order(ambient, a, LARGEST_ORDER).unwrap_or(0) {
        let points = &results.points;
        let is_rational = |&root: &usize| points.contains(&power(ambient, &points[root], k));
        if results.roots.iter().any(is_rational) {
            add_if_accepted(&mut results, power(ambient, a, k))?;
        }
    }
    let class = Class::new(ambient, results);
    Ok(Sample {
        p: Share::sampled(verdicts.iter().flatten().count(), verdicts.len()),
        centralising: centralising(lister, &class, &routes),
        results: class.orbits.points,
    })
}

/// Returns `a`, and the elements that the stage's tests and branches correct to `a`.
fn named_conjugates<'a>(
    lister: &Lister<'_>,
    links: &[Link<'a>],
    a: &'a Element,
) -> Vec<&'a Element> {
    let mut pairs = Vec::new();
    for Link { step, .. } in links {
        if let Test::Equals(targets) = &step.test {
            pairs.extend(targets.iter().zip(&step.corrections.0));
        }
        if let Some(branch) = &step.branch {
            pairs.extend(branch.targets.iter().zip(&branch.corrections.0));
        }
    }
    let ambient = lister.ambient;
    pairs.retain(|(x, y)| ambient.multiply(x, y) == ambient.multiply(y, a));
    pairs.into_iter().map(|(&x, _)| x).chain([a]).collect()
}

/// Each route is an element that conjugates `a` to a point. Two routes into one orbit differ by an
/// element of the centraliser, which is as random as they are.
fn centralising(lister: &Lister<'_>, class: &Class, routes: &[(Element, usize)]) -> Vec<Element> {
    let ambient = lister.ambient;
    let mut latest = vec![None; class.orbits.roots.len()];
    let mut elements = Vec::new();
    for (g, point) in routes {
        let orbit = class.orbits.roots.partition_point(|root| root <= point) - 1;
        let to_root = ambient.multiply(g, &class.way_back(ambient, *point));
        if let Some(back) = latest[orbit].replace(ambient.invert(&to_root)) {
            elements.push(ambient.multiply(&to_root, &back));
        }
    }
    elements
}
