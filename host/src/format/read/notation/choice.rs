//! Which values of a file are its generators: those of its group, or else its list of named
//! elements, or else all that no later statement uses.

use super::elements::{Elements, are_same};
use super::language::Language;
use super::lines::names_generators;
use super::scope::{Claim, Scope};
use super::skip::is_among;
use super::value::{Item, Value};
use crate::error::format::{Cause, quote};
use crate::format::read::notes::{Guess, Notes};
use crate::format::read::options::Options;

/// What people call data that is no generator, though it may pass for one.
const DATA: &str = "base orbit orbits block blocks points domain labels support shape size axis form \
                    order state solved start goal target";

pub(super) fn generators(
    scope: &mut Scope,
    (language, in_session): (Language, bool),
    options: &Options,
    notes: &mut Notes,
) -> Vec<Item> {
    let all = &scope.assignments;
    let best = all.iter().map(|assignment| assignment.claim).max();
    let mut groups = all
        .iter()
        .filter(|x| x.claim != Claim::None && Some(x.claim) == best);
    let Some(group) = groups.next_back().map(|assignment| &assignment.item) else {
        if let Some(doubt) = factor_or_generator(scope) {
            return vec![doubt];
        }
        return gathered(scope.take_owed(), (language, in_session), options, notes);
    };
    let elements = Elements::of(group, options);
    let differs = |other: &Item| {
        !std::ptr::eq(other, group) && {
            let others = Elements::of(other, options);
            others.len() != elements.len()
                || !others.iter().zip(&elements).all(|(x, y)| are_same(x, y))
        }
    };
    let mut others = groups.map(|assignment| &assignment.item);
    if best != Some(Claim::Chosen)
        && let Some(other) = others.find(|other| differs(other))
    {
        // One that could not be read has a better message of its own.
        let faulty = [other, group]
            .into_iter()
            .find(|x| Elements::of(x, options).is_empty());
        return vec![faulty.cloned().unwrap_or_else(|| either(other, group))];
    }
    let mut ignored = all.iter().filter(|x| x.owed || x.claim != Claim::None);
    if let Some(first) = ignored.find(|x| !x.item.value.is_incidental() && differs(&x.item)) {
        let text = format!(
            "ignored, like all that the group does not need: the generators are those of {}",
            describe(group)
        );
        notes.add(Guess::Ignored, first.item.position, text);
    }
    vec![group.clone()]
}

/// Returns the values that stand on their own, if they are plainly generators side by side.
fn gathered(
    mut items: Vec<Item>,
    (language, in_session): (Language, bool),
    options: &Options,
    notes: &mut Notes,
) -> Vec<Item> {
    let is_numbers = |item: &Item| (item.name.is_some() || in_session) && item.value.has_integers();
    let is_permutation = |item: &&Item| {
        let mut parts = item.value.items().iter().chain([*item]);
        !is_numbers(item) && parts.any(|x| x.value.kind() == "a permutation")
    };
    if let Some(permutation) = items.iter().find(is_permutation)
        && let Some(numbers) = items.iter().find(|item| is_numbers(item))
    {
        match language.reading(|rules| rules.lists_permute) {
            Some(true) => {
                let mut lists = items.iter().filter(|item| is_numbers(item));
                if let Some(short) = lists.find(|list| !has_all_points(list, &items)) {
                    return vec![either(permutation, short)];
                }
                let text = format!("{} is read as the images of a generator", describe(numbers));
                notes.add(Guess::Images, numbers.position, text);
            }
            Some(false) => {
                let text = "ignored, since a list of numbers is no permutation in this language";
                notes.add(Guess::Ignored, numbers.position, text);
                items.retain(|item| !is_numbers(item));
            }
            None => return vec![either(permutation, numbers)],
        }
    }
    if let Some(doubt) = data_or_generator(&items) {
        return vec![doubt];
    }
    let is_entry = |item: &Item| match item.value {
        Value::Element(..) => true,
        Value::Row(_) if options.matrix_field().is_some() => false,
        _ => item.name.is_some(),
    };
    let is_list = |item: &&Item| item.name.is_some() && item.value.items().iter().any(is_entry);
    if let Some(list) = items.iter().find(is_list)
        && let Some(other) = items.iter().find(|other| !std::ptr::eq(*other, list))
        && !items
            .iter()
            .any(|item| matches!(item.value, Value::Fault(_)))
    {
        return vec![either(list, other)];
    }
    items
}

/// Returns the fault of a file that lists no generators, and has a named element only in a product.
fn factor_or_generator(scope: &Scope) -> Option<Item> {
    let all = &scope.assignments;
    if all
        .iter()
        .any(|x| x.owed && matches!(x.item.value, Value::Fault(_)))
    {
        return None;
    }
    all.iter().enumerate().find_map(|(index, factor)| {
        let (position, name) = (factor.factor_at?, factor.item.name.as_ref()?);
        let cause = Cause::Ambiguous(format!(
            "{} is a generator, or only a factor of this element: end the file with a list of the generators",
            describe(&factor.item)
        ));
        // After `a := a^2`, the name says which is meant.
        (scope.index(name) == Some(index)).then(|| Item::new(position, Value::Fault(cause.at(position))))
    })
}

/// Returns the fault of `items`, or of a record among them, of which one is named as other data.
fn data_or_generator(items: &[Item]) -> Option<Item> {
    let is_data = |item: &&Item| is_among(&stem(item), DATA);
    let settles = |item: &Item| {
        matches!(item.value, Value::Fault(_))
            || names_generators(&stem(item))
            || stem(item) == "moves"
    };
    match (
        items.iter().find(|item| !is_data(item)),
        items.iter().find(is_data),
    ) {
        _ if items.iter().any(settles) => None,
        (Some(other), Some(data)) => Some(either(other, data)),
        _ => items
            .iter()
            .find_map(|item| data_or_generator(item.value.items())),
    }
}

/// Returns the letters of an item's name.
fn stem(item: &Item) -> String {
    let name = item.name.as_deref().unwrap_or_default();
    name.replace(|x: char| !x.is_alphabetic(), "")
        .to_lowercase()
}

/// Tells whether a `list` has an image for each point of the cycles among `items`.
fn has_all_points(list: &Item, items: &[Item]) -> bool {
    let degree = |item: &Item| match item.value.clone().settled() {
        Ok(Value::Element(element, _)) => element.degree(),
        _ => None,
    };
    let mut parts = items
        .iter()
        .flat_map(|item| item.value.items().iter().chain([item]));
    matches!(&list.value, Value::Row(images) if parts.all(|x| degree(x) <= Some(images.len())))
}

/// Returns the fault of a file whose generators may be those of one value, or of both.
fn either(one: &Item, other: &Item) -> Item {
    let cause = Cause::Ambiguous(format!(
        "the generators are those of {}, or of {}, or both: end the file with the name of a group or a list that has just the generators",
        describe(one),
        describe(other)
    ));
    Item::new(other.position, Value::Fault(cause.at(other.position)))
}

fn describe(item: &Item) -> String {
    match &item.name {
        Some(name) => format!("{} at {}", quote(name.as_bytes()), item.position),
        None => format!("the value at {}", item.position),
    }
}
