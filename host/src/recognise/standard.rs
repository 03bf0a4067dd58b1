//! Finds standard generators from any generators, by a black-box search.
//!
//! Powers of random elements give candidates for `a` and `b`, mostly of the right classes. Random
//! conjugates of the candidates are then tried against the chain's conditions. In the built-in
//! groups, a pair from the right classes is standard with probability 1/750 or more.

use groupsift_core::chain::Condition;
use groupsift_core::order::power;
use groupsift_core::{Chain, Group};
use rand_core::SeedableRng;

use super::orders::LARGEST_ORDER;
use crate::algebra::generators::Generated;
use crate::algebra::random::{Dice, RandomElements, below, choose};
use crate::algebra::small_order::SmallOrders;
use crate::chain::catalogue::Known;
use crate::element::Element;
use crate::limits::Watch;
use crate::program::trace::{Traced, Tracing};

/// How many random elements are drawn before the search gives up.
const ROUNDS: usize = 1000;

/// How many candidates of each kind each of them conjugates.
const CONJUGATES: usize = 2;

/// How many conditions a pair must seem to satisfy before it is checked in full.
const SCREENS: usize = 3;

/// How many candidates of each kind are kept.
const KEPT: usize = 16;

/// The elements that the search holds at a time, beside the generators.
pub(crate) const WORKING_ELEMENTS: usize = 2 * KEPT + 20;

/// Returns elements that satisfy the conditions of `chain`, which is one of the `known` group's,
/// unless the search gives up or the time is over.
pub(crate) fn search(
    Generated {
        ambient,
        generators,
    }: &Generated,
    (known, chain): (&Known, &Chain<'_>),
    seed: u64,
    watch: &Watch,
) -> Option<[Traced<Element>; 2]> {
    let order_of = |word: &[u8]| chain.conditions().find(|c| c.word() == word);
    let wanted = [order_of(&[0])?.order(), order_of(&[1])?.order()];
    let orders = SmallOrders::new(ambient, LARGEST_ORDER);
    // The words after a and b turn down nearly every wrong pair, at little cost.
    let words = Vec::from_iter(chain.conditions().skip(2).take(SCREENS));

    let group = Tracing(ambient);
    let mut random = RandomElements::unmixed(&group, &Traced::generators(generators), seed);
    let mut dice = Dice::seed_from_u64(!seed);
    let mut candidates = [Vec::new(), Vec::new()];
    for _ in 0..ROUNDS + 10 * generators.len() {
        watch
            .report(|| "looking for standard generators".into())
            .ok()?;
        let x = random.element();
        let n = orders.of(&x.value)?;
        for ((list, wanted), roots) in candidates.iter_mut().zip(wanted).zip(known.roots) {
            if n.is_multiple_of(wanted) && (roots.is_empty() || roots.contains(&n)) {
                keep(list, power(&group, &x, n / wanted), &mut dice);
            }
        }
        if candidates.iter().any(Vec::is_empty) {
            continue;
        }
        // Each conjugate that is kept meets several of the other kind, at one product for a pair.
        let inverse = group.invert(&x);
        for list in &mut candidates {
            for _ in 0..CONJUGATES {
                let conjugate =
                    group.multiply(&group.multiply(&inverse, choose(&mut dice, list)), &x);
                keep(list, conjugate, &mut dice);
            }
        }
        let [first, second] = &candidates;
        let fresh = |list: &[_]| list.len() - CONJUGATES;
        for (i, a) in first.iter().enumerate() {
            for b in &second[if i < fresh(first) { fresh(second) } else { 0 }..] {
                let holds = |condition: &Condition<'_>| {
                    let letters = condition.word().iter();
                    let factors = Vec::from_iter(letters.map(|&x| &[a, b][usize::from(x)].value));
                    orders.of_product(&factors, condition.order()) == Some(condition.order())
                };
                if words.iter().all(holds) {
                    let pair = [a.value.clone(), b.value.clone()];
                    if chain.check_generators(ambient, &pair).is_ok() {
                        return Some([a.clone(), b.clone()]);
                    }
                }
            }
        }
    }
    None
}

fn keep<T>(list: &mut Vec<T>, item: T, dice: &mut Dice) {
    if list.len() == KEPT {
        list.remove(below(dice, KEPT - CONJUGATES));
    }
    list.push(item);
}
