//! Checks a reduction to the centraliser of an involution, and the later steps as a chain for that
//! centraliser.

use groupsift_core::Group;
use groupsift_core::chain::layout::{Dihedral, RESTART_FACTORS, Step, Test};
use groupsift_core::order::has_order;
use rand_core::SeedableRng;

use super::fault::{Fault, Unsound};
use super::link::{Elements, Values};
use super::listing::Lister;
use super::report::ReductionReport;
use super::share::Share;
use super::stages::Stages;
use super::trial;
use crate::algebra::generators::Generated;
use crate::algebra::involution::Products;
use crate::algebra::power::conjugate;
use crate::algebra::random::{Dice, RandomElements, choose};
use crate::algebra::restriction::Restriction;
use crate::chain::catalogue::Known;
use crate::chain::file::ChainFile;
use crate::chain::plan::Plan;
use crate::element::{Ambient, Element};

/// The rounds that are simulated.
const ROUNDS: usize = 100;

/// The random elements of a centraliser that must sift. Each misses a proper subgroup with
/// probability at least 1/2.
const CENTRALISING: usize = 40;

pub(super) fn check(
    file: &ChainFile,
    plan: &Plan,
    values: &Values,
    group @ Generated { generators, .. }: &Generated,
    lister: &Lister<'_>,
) -> Result<(Stages, ReductionReport), Unsound> {
    let (ambient, (step, note)) = (lister.ambient, &plan.steps[0]);
    let step = step.map(|list| values.list(list));
    let wrong = |fault| Fault::Reduction(fault).at(0);
    let (Test::Dihedral(test), &[a]) = (&step.test, &step.conjugate[..]) else {
        return Err(wrong("it has no involution"));
    };
    let is_corrected =
        |(x, y): (&&Element, &&Element)| ambient.multiply(x, y) == ambient.multiply(y, a);
    if !has_order(ambient, a, 2) {
        return Err(wrong("a is no involution"));
    } else if !test
        .conjugates
        .iter()
        .zip(&step.corrections.0)
        .all(is_corrected)
    {
        return Err(wrong("a correction does not take its conjugate to a"));
    } else if !values
        .list(&Values::named(plan, 1))
        .iter()
        .all(|x| ambient.commute(x, a))
    {
        return Err(wrong("an element of a later step does not commute with a"));
    }

    let (known, order) = (file.known_group(), note.subgroup_order);
    let mut literature = Vec::new();
    if let Some(Known { name, order, .. }) = known {
        if *order != plan.order {
            let (stated, found) = (plan.order, *order);
            return Err(Fault::GroupOrder { stated, found }.into());
        }
        literature.push(format!("{name} has order {order}"));
    }
    if test.is_bound {
        let largest = known
            .map(Known::largest_order)
            .filter(|&n| n <= test.limit.into());
        let largest =
            largest.ok_or_else(|| wrong("its bound on the element orders is unfounded"))?;
        literature.push(format!("no element has order above {largest}"));
    }
    let centraliser = known
        .filter(|_| *a == generators[0])
        .map(|group| group.centraliser);
    if let Some(known) = centraliser {
        if known != order {
            return Err(Fault::Centraliser {
                known,
                found: order,
            }
            .at(0));
        }
        literature.push(format!(
            "the first standard generator has a centraliser of order {known}"
        ));
    }

    let later = |lister: &Lister<'_>, values: &Values| {
        let group: Vec<_> = values
            .list(&plan.steps[1].1.group)
            .into_iter()
            .cloned()
            .collect();
        let links = values.links(plan, &file.chain(), 1);
        Stages::check(lister, &links, &group, order, centraliser.is_some())
    };
    // A representation in which the centraliser reaches its known order is faithful.
    let restricted = Restriction::new(ambient, a)
        .filter(|_| centraliser.is_some())
        .and_then(|part| {
            let named = Values::named(plan, 1).into_iter();
            let values = Values(named.map(|x| (x, part.of(&values.0[&x]))).collect());
            later(&Lister::new(part.ambient(), lister.watch), &values).ok()
        });
    let mut stages = restricted
        .map_or_else(|| later(lister, values), Ok)
        .map_err(|mut unsound| {
            unsound.step = unsound.step.map(|step| step + 1);
            unsound
        })?;
    stages.steps.iter_mut().for_each(|report| report.step += 1);

    lister.announce("verifying the reduction".into());
    let products = Products::new(ambient, test.limit.into());
    let mut random = RandomElements::new(ambient, generators, 1);
    let samples = (0..ROUNDS).map(|_| random.element()).collect::<Vec<_>>();
    let succeeds = |index: usize| {
        round(
            ambient,
            (&products, a),
            (&step, test),
            &samples[index],
            index,
        )
    };
    let hits = lister.map(ROUNDS, succeeds).into_iter().flatten().count();
    let (stated, p) = (step.p.into(), Share::sampled(hits, ROUNDS));
    if !p.allows(stated) {
        return Err(Fault::LargeP { stated, found: p }.at(0));
    }
    let centraliser_samples = if centraliser.is_some() {
        0
    } else {
        CENTRALISING
    };
    if centraliser.is_none() {
        let elements = (0..100 * CENTRALISING).map(|_| random.element());
        let elements = elements.filter_map(|y| products.conjugator(ambient, [a, a], &y, |x| x));
        let elements: Vec<_> = elements.take(CENTRALISING).collect();

        let is_enough = elements.len() == CENTRALISING;
        if !(is_enough && trial::all_sift(file, group, elements, lister.watch)?) {
            return Err(Fault::SmallGroup("it is not the whole centraliser").at(1));
        }
    }
    let report = ReductionReport {
        stated_p: stated,
        p,
        centraliser_order: order,
        literature,
        centraliser_samples,
    };
    Ok((stages, report))
}

/// Returns `None` if a round that begins from `g` finds no stored conjugate to go on with.
fn round(
    ambient: &Ambient,
    (products, a): (&Products<'_>, &Element),
    (step, test): (&Step<Elements<'_>>, &Dihedral<Elements<'_>>),
    g: &Element,
    seed: usize,
) -> Option<()> {
    let dice = &mut Dice::seed_from_u64(seed as u64);
    let factors = (0..RESTART_FACTORS).map(|_| choose(dice, step.search.elements()));
    let c = conjugate(
        ambient,
        a,
        &factors.fold(g.clone(), |x, y| ambient.multiply(&x, y)),
    );
    let (m, y) = test
        .conjugates
        .iter()
        .zip(&step.corrections.0)
        .find_map(|(x, y)| {
            let (order, half) = products.product(x, &c)?;
            let serves = order % 2 == 0 && test.halves.unbounded_shr(order / 2) & 1 == 1;
            serves.then_some((half, y))
        })?;
    let partner = |x: &Element| products.odd_partner(test.conjugates.iter().copied(), x);
    let (place, z) = partner(&conjugate(ambient, &m, y))?;
    let whole = ambient.multiply(&ambient.multiply(y, &z), step.corrections[place]);
    partner(&conjugate(ambient, &c, &whole)).map(drop)
}
