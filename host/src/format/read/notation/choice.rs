//! Which values of a file are its generators: those of its group if it has one, and else all that
//! no later statement uses.

use super::elements::{Elements, are_same};
use super::scope::{Claim, Scope};
use super::value::{Item, Value};
use crate::error::format::{Cause, quote};
use crate::format::read::notes::{Guess, Notes};
use crate::format::read::options::Options;

pub(super) fn generators(scope: &mut Scope, options: &Options, notes: &mut Notes) -> Vec<Item> {
    let all = &scope.assignments;
    let best = all.iter().map(|assignment| assignment.claim).max();
    let mut groups = all
        .iter()
        .filter(|x| x.claim != Claim::None && Some(x.claim) == best);
    let Some(group) = groups.next_back().map(|assignment| &assignment.item) else {
        return gathered(scope.take_owed(), notes);
    };
    let elements = Elements::of(group, options);
    let differs = |other: &Item| {
        !std::ptr::eq(other, group) && !are_same(&elements, &Elements::of(other, options))
    };
    let mut others = groups.map(|assignment| &assignment.item);
    if best != Some(Claim::Chosen)
        && let Some(other) = others.find(|other| differs(other))
    {
        // One that could not be read has a better message of its own.
        let faulty = [other, group]
            .into_iter()
            .find(|x| Elements::of(x, options).is_empty());
        let cause = Cause::Ambiguous(format!(
            "the generators are those of {}, or of {}: keep one, or end the file with its name",
            describe(other),
            describe(group)
        ));
        let ambiguous = Item::new(group.position, Value::Fault(cause.at(group.position)));
        return vec![faulty.cloned().unwrap_or(ambiguous)];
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

fn gathered(items: Vec<Item>, notes: &mut Notes) -> Vec<Item> {
    let is_entry = |item: &Item| item.value.is_element() || item.name.is_some();
    let is_list = |item: &Item| item.value.items().iter().any(is_entry);
    if let [_, .., last] = &items[..]
        && items
            .iter()
            .any(|item| item.name.is_some() && is_list(item))
    {
        let text = "this and the earlier values are all read as generators; \
                    to choose among them, end the file with `Group(...)`";
        notes.add(Guess::Gathered, last.position, text);
    }
    items
}

fn describe(item: &Item) -> String {
    match &item.name {
        Some(name) => format!("{} at {}", quote(name.as_bytes()), item.position),
        None => format!("the group at {}", item.position),
    }
}
