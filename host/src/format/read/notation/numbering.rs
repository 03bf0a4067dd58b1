//! How the generators of a group are numbered. Sage sorts those of a permutation group.

use std::cmp::Ordering;

use super::language::{Habit, not_evident};
use super::parser::Parser;
use super::scope::Purpose;
use super::tokens::Parsed;
use super::value::{Item, Value};
use crate::element::Element;
use crate::error::format::Cause;
use crate::format::read::notes::Guess;

impl Parser<'_> {
    /// Returns the generator of a group, or the item of a list, that the file calls `number`.
    pub(super) fn numbered(&mut self, owner: &Value, number: usize) -> Parsed<Value> {
        let Some(first) = self.tokens.language.reading(|rules| rules.first_index) else {
            let readings = "generators count from 1 in GAP and Magma, and from 0 in Sage";
            return Err(self.tokens.here(not_evident(readings)));
        };
        let order = self.order_of(owner)?;
        let place = number.checked_sub(first).and_then(|at| order.get(at));
        let missing = || Cause::Invalid(format!("{} has no number {number} here", owner.kind()));
        let value = place.map(|&at| owner.items()[at].value.clone());
        self.made(value.ok_or_else(missing))
    }

    /// Returns the places of the items of `owner`, in the order that its language gives them.
    pub(super) fn order_of(&self, owner: &Value) -> Parsed<Vec<usize>> {
        let is_sorted = self.sorted && matches!(owner, Value::Group(_));
        match is_sorted.then(|| self.sage_order(owner.items())).flatten() {
            None => Ok((0..owner.items().len()).collect()),
            Some(_) if self.unsorted => Err(self.tokens.here(Cause::Program)),
            Some(order) => Ok(order),
        }
    }

    /// Says so if Sage would renumber the `generators` of a new group, unless it is to `keep` them.
    pub(super) fn note_sorting(&mut self, generators: &[Item], keep: bool) {
        if self.sage_order(generators).is_none() {
            return;
        }
        (self.sorted, self.unsorted) = (self.sorted || !keep, self.unsorted || keep);
        if !keep && self.purpose == Purpose::Generators {
            let text = "Sage sorts these generators and drops repeats, so its numbers differ from \
                        those used here, which follow the file; in Sage, pass canonicalize=False";
            self.notes.add(Guess::Sorted, generators[0].position, text);
        }
    }

    /// Returns the places of `generators` by their lists of images, without repeats, if they are
    /// Sage's permutations and that is a new order.
    fn sage_order(&self, generators: &[Item]) -> Option<Vec<usize>> {
        let language = self.tokens.language;
        let mut candidates = language.candidates();
        candidates.find(|rules| rules.habits.contains(&Habit::Sorts))?;
        let elements = generators.iter().map(|item| match &item.value {
            // Where it may be either, a point 0 shows SymPy.
            Value::Element(_, counting)
                if counting.shows_zero() == Some(true) && !language.has(Habit::Sorts) =>
            {
                None
            }
            Value::Element(element, _) => element.degree().map(|_| element),
            _ => None,
        });
        let elements: Vec<_> = elements.collect::<Option<_>>()?;
        let mut order: Vec<_> = (0..elements.len()).collect();
        order.sort_by(|&x, &y| compare(elements[x], elements[y]));
        order.dedup_by(|x, y| compare(elements[*x], elements[*y]).is_eq());
        Some(order).filter(|order| !order.iter().copied().eq(0..elements.len()))
    }
}

/// Compares two permutations by their lists of images.
fn compare(x: &Element, y: &Element) -> Ordering {
    let [x, y] = [x, y].map(|x| x.moved_points().chain([(u32::MAX, u32::MAX)]));
    match x.zip(y).find(|(x, y)| x != y) {
        None => Ordering::Equal,
        Some(((p, i), (q, j))) if p == q => i.cmp(&j),
        // They agree so far, so the one that moves the earlier point gives it a greater image.
        Some(((p, _), (q, _))) => q.cmp(&p),
    }
}
