//! The checks on load, which let the sift index a chain's lists without fear of a panic.
//!
//! They concern the form alone. That the group theory is right is for `chain verify` to show.

use super::condition::Condition;
use super::layout::{
    Body, Fraction, MAX_RANDOMISED, MAX_SHUFFLED, Records, Search, Span, Step, Test,
};
use crate::program::{Instruction, MAX_VALUES};
use crate::random::POOL;

pub(super) fn is_well_formed(body: &Body<'_>) -> bool {
    let table = body.table();
    let reads_earlier_values = |(index, &line)| {
        let [x, y] = Instruction::decode(line).operands();
        usize::from(x.max(y)) < usize::from(body.generators) + index
    };
    let elements = body.elements.len() / 2;
    let mut conditions = Records::<Condition>::new(body.conditions);
    body.table.len().is_multiple_of(4)
        && body.elements.len().is_multiple_of(2)
        && table.values() <= MAX_VALUES
        && table.lines.iter().enumerate().all(reads_earlier_values)
        && usize::from(body.stored) <= elements
        && (0..elements)
            .filter_map(|index| body.value(index))
            .all(|value| usize::from(value) < table.values())
        && conditions.all(|condition| {
            let is_generator = |&letter| u16::from(letter) < body.generators;
            condition.word().iter().all(is_generator)
        })
        && conditions.rest.is_empty()
        && steps_are_well_formed(body)
}

fn steps_are_well_formed(body: &Body<'_>) -> bool {
    let mut steps = body.steps();
    let (mut count, mut randomised, mut furthest_jump) = (0, 0, 0);
    let (mut previous, mut is_reduced) = (None::<Step>, false);
    for step in &mut steps {
        let mut in_store = true;
        step.map(|span| in_store &= span.range().end <= usize::from(body.stored));
        if !in_store || !fits(&step, previous.as_ref()) || !suits_orbits(&step, body) {
            return false;
        }
        if let Some(branch) = step.branch {
            if usize::from(branch.to) <= count {
                return false;
            }
            furthest_jump = furthest_jump.max(usize::from(branch.to));
        }
        is_reduced |= matches!(step.search, Search::Restart(_));
        count += 1;
        randomised += usize::from(step.is_randomised());
        previous = Some(step);
    }
    // The last step is the sift's final check, on which every `member` answer rests.
    let ends_in_equality = previous.is_some_and(|last| {
        matches!(last.test, Test::Equals(_)) && last.conjugate.len == 0 && last.corrections.len == 0
    });
    steps.is_finished()
        && ends_in_equality
        && furthest_jump < count
        && randomised <= if is_reduced { 1 } else { MAX_RANDOMISED }
}

/// A chain with orbits has only trees, and at the end a comparison. Any other chain has no tree.
fn suits_orbits(step: &Step, body: &Body<'_>) -> bool {
    let is_plain = step.conjugate.len == 0 && step.corrections.len == 0 && step.branch.is_none();
    match (step.search, step.test) {
        (Search::Tree(_), Test::Fixes(offset)) => {
            is_plain && (body.orbit(offset)).is_some_and(|orbit| orbit.is_well_formed())
        }
        (Search::Tree(_), _) | (_, Test::Fixes(_)) => false,
        (Search::Cover(pairs), Test::Equals(_)) if is_plain && pairs.len == 0 => true,
        _ => body.orbits.is_empty(),
    }
}

fn fits(step: &Step, previous: Option<&Step>) -> bool {
    let len = |span: Span| usize::from(span.len);
    let by_orders = matches!(step.test, Test::Orders { .. });
    let search_fits = match step.search {
        Search::Random(pool) => (2..=POOL).contains(&len(*pool)),
        Search::CosetReps(tries) => tries.len > 0 && !(by_orders && len(*tries) > MAX_SHUFFLED),
        Search::Cover(pairs) => pairs.len.is_multiple_of(2) && !by_orders,
        Search::Tree(_) => true,
        Search::Restart(tries) => {
            (1..=256).contains(&tries.len) && matches!(step.test, Test::Dihedral(_))
        }
        Search::Handed(tries) => {
            !by_orders && previous.is_some_and(|previous| matches(&previous.test) == tries.len)
        }
    };
    let test_fits = match step.test {
        Test::Normalises { element, .. } => element.len == 1,
        Test::Orders {
            generators,
            orders,
            p0,
        } => (1..POOL).contains(&len(*generators)) && orders > 1 && is_probability(p0),
        Test::Dihedral(_) => {
            let is_first = previous.is_none() && matches!(step.search, Search::Restart(_));
            is_first && step.conjugate.len == 1 && step.corrections.len > 0
        }
        _ => true,
    };
    search_fits
        && test_fits
        && is_probability(step.p)
        && step.conjugate.len <= 1
        && matches(&step.test) > 0
        && [0, matches(&step.test)].contains(&step.corrections.len)
        && step.branch.is_none_or(|branch| {
            branch.targets.len == branch.corrections.len && step.corrections.len == 0
        })
}

/// Returns the number of different indices that a test can report.
fn matches(test: &Test) -> u16 {
    match test {
        Test::Commutes(list) | Test::Equals(list) | Test::Normalises { images: list, .. } => {
            list.len
        }
        Test::Dihedral(test) => test.conjugates.len,
        Test::Orders { .. } | Test::OrderDivides(_) | Test::Fixes(_) => 1,
    }
}

fn is_probability(Fraction(numerator, denominator): Fraction) -> bool {
    (1..=denominator).contains(&numerator)
}
