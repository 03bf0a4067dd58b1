//! What becomes of a statement's value.
//!
//! A value with a name is held in the scope, and is owed as an element until a later statement uses
//! it. A bare or labelled value is handed out at once, after all that is owed. In a file of
//! generators everything is held, and `choice` decides at the end.

use super::choice;
use super::elements::Elements;
use super::language::Habit;
use super::lines::names_generators;
use super::number::Number;
use super::parser::Parser;
use super::scope::{Claim, Purpose, WINDOW};
use super::session::Command;
use super::tokens::Parsed;
use super::value::{Item, Value};
use crate::error::format::{Cause, FormatError, Position, quote};
use crate::format::entries::Domain;
use crate::format::read::notes::Guess;

/// The left side of an assignment, or a label.
pub(super) struct Target {
    pub(super) name: String,
    pub(super) position: Position,
    /// The `x` and `y` of Magma's `G<x, y> := ..`.
    pub(super) generators: Vec<String>,
    /// A label names an element and leaves it one, whatever uses it later.
    pub(super) is_label: bool,
}

pub(super) struct Ledger<'a> {
    pub(super) parser: Parser<'a>,
    pub(super) ready: Elements,
    /// Whether the current statement follows a prompt, and whether any has.
    pub(super) prompted: bool,
    pub(super) in_session: bool,
    pub(super) command: Command,
    /// The `G` of the first `x in G`. What such a file does not ask about is no element.
    pub(super) asked: Option<String>,
}

impl Ledger<'_> {
    /// Returns how good a claim the value of this statement has to be the list of generators.
    pub(super) fn claim_of(&self, item: &Item) -> Claim {
        let Parser { scope, options, .. } = &self.parser;
        let is_element = |value: &Value| match value {
            Value::Row(_) => options.matrix_field().is_none(),
            _ => !value.is_incidental(),
        };
        let is_named = |&index: &usize| is_element(&scope.assignments[index].item.value);
        match &item.value {
            Value::Group(_) => Claim::Written,
            Value::List(items)
                if scope.uses.iter().any(is_named)
                    && items.iter().all(|x| is_element(&x.value)) =>
            {
                Claim::Listed
            }
            _ => Claim::None,
        }
    }

    /// Gives `item` its name, and keeps it until it is known whether a later statement uses it.
    pub(super) fn record(
        &mut self,
        mut item: Item,
        target: Option<Target>,
        mut claim: Claim,
    ) -> Parsed<()> {
        let Some(target) = target else {
            return self.release(item, claim);
        };
        self.name_generators(&mut item, &target)?;
        let is_list = matches!(item.value, Value::List(_) | Value::Group(_));
        if names_generators(&target.name) && is_list && !item.value.is_incidental() {
            claim = Claim::Written;
        }
        if let ("z", Value::Number(number)) = (&*target.name, &item.value) {
            // This is how GAP's `Display` names the field.
            self.parser.field = Number::ring_of([number]).ok().flatten().map(Domain::Finite);
        }
        self.commit_uses(&item, claim);
        // `Generators: (1,2)` names no single element.
        let is_general = target.is_label && names_generators(&target.name) && !is_list;
        item.name = Some(target.name).filter(|_| !is_general);
        let is_due = target.is_label && self.parser.purpose != Purpose::Generators;
        if is_due {
            self.release_assignments();
            self.hand_out(item.clone());
        }
        let is_group =
            self.parser.purpose == Purpose::Generators && matches!(item.value, Value::Space(_));
        let owed = !is_due && (is_group || !item.value.is_incidental());
        self.hold(item, owed, claim)
    }

    /// Defines the `x` and `y` of `G<x, y> := item`.
    fn name_generators(&mut self, item: &mut Item, target: &Target) -> Parsed<()> {
        if self.parser.tokens.language.has(Habit::Pairs) && !target.generators.is_empty() {
            match item.value {
                Value::Field(..) | Value::Polynomial(_) => {}
                // The second of the pair is the subgroup's embedding.
                Value::Group(_) => return Ok(()),
                _ => return Err(Cause::Program.at(item.position)),
            }
        }
        for (number, name) in target.generators.iter().enumerate() {
            let missing = || format!("`{}` has no generator to call `{name}`", target.name);
            let value = item.value.generator(number);
            let value = value.ok_or_else(|| Cause::Invalid(missing()).at(item.position))?;
            if let Value::Group(items) | Value::List(items) = &mut item.value {
                items[number].name = Some(name.clone());
            }
            self.parser.charge(value.bytes())?;
            self.parser.scope.define(name, item.position, value);
        }
        Ok(())
    }

    /// Marks what went into `item` as used, and says so where that takes an element away.
    fn commit_uses(&mut self, item: &Item, claim: Claim) {
        let Parser { scope, notes, .. } = &mut self.parser;
        for index in std::mem::take(&mut scope.uses) {
            let used = &mut scope.assignments[index];
            let (part, whole) = (&used.item.value, &item.value);
            let is_lost = match (part, whole) {
                (Value::Group(_), Value::Group(_)) => used.claim != Claim::None,
                _ => used.owed && part.is_element() && whole.is_element(),
            };
            if let (true, Some(name), None) = (is_lost, &used.item.name, &item.name) {
                let name = quote(name.as_bytes());
                let text = format_args!("{name} is used here, so it does not count on its own");
                notes.add(Guess::Intermediate, item.position, text);
                used.factor_at = whole.is_element().then_some(item.position);
            }
            // A number such as `Length(l)` does not use up the elements.
            used.owed &= whole.is_incidental() && !part.is_incidental();
            // A group takes the place of what it is made of, and a list that of a shorter list.
            if claim > Claim::Listed
                || !matches!(part, Value::Group(_)) && !whole.items().is_empty()
            {
                used.claim = Claim::None;
            }
        }
    }

    /// Deals with a value that has no name of its own.
    fn release(&mut self, item: Item, claim: Claim) -> Parsed<()> {
        let scope = &mut self.parser.scope;
        if self.parser.purpose == Purpose::Generators
            && let (Some(_), &[index]) = (&item.name, &scope.uses[..])
        {
            // A name alone changes no order, but it chooses among groups.
            let named = &mut scope.assignments[index];
            if !named.item.value.items().is_empty()
                && (named.claim != Claim::None || claim != Claim::None)
            {
                named.claim = Claim::Chosen;
            }
            if named.owed || named.claim == Claim::Chosen {
                return Ok(());
            }
        }
        self.commit_uses(&item, claim);
        if self.in_session && item.value.is_incidental() {
            return Ok(());
        } else if self.parser.purpose == Purpose::Generators {
            return self.hold(item, true, claim);
        }
        self.release_assignments();
        self.hand_out(item);
        Ok(())
    }

    /// Puts `item` in the scope, where it may be `owed` as an element.
    pub(super) fn hold(&mut self, item: Item, owed: bool, claim: Claim) -> Parsed<()> {
        self.parser.scope.assign(item, owed, claim);
        self.keep_within_window()
    }

    /// Lets a stream hand out what it owes and forget its variables, once they take too much.
    pub(super) fn keep_within_window(&mut self) -> Parsed<()> {
        self.parser.scope.current = 0;
        self.parser.charge(0)?;
        if self.parser.purpose == Purpose::Stream && self.parser.scope.held > WINDOW {
            self.release_assignments();
            self.parser.scope.forget();
            self.command = Command::None;
        }
        Ok(())
    }

    /// Hands out items of a list that is still open.
    pub(super) fn release_items(&mut self, items: Vec<Item>) {
        self.parser.scope.commit_uses();
        self.parser.scope.current = 0;
        self.release_assignments();
        let Parser { options, notes, .. } = &mut self.parser;
        for item in items {
            self.ready.add_inner(item, options, notes);
        }
    }

    pub(super) fn hand_out(&mut self, item: Item) {
        let generators = self.parser.purpose == Purpose::Generators;
        let Parser { options, notes, .. } = &mut self.parser;
        self.ready.add_statement(item, generators, options, notes);
    }

    /// Hands out all that is owed.
    fn release_assignments(&mut self) {
        let items = self.parser.scope.take_owed();
        let group = items.iter().find(|x| matches!(x.value, Value::Group(_)));
        if let Some(group) = group.filter(|_| items.len() > 1) {
            let text = "the generators of this group are read as elements too";
            self.parser.notes.add(Guess::Gathered, group.position, text);
        }
        items.into_iter().for_each(|item| self.hand_out(item));
    }

    /// Hands out `error` in its place among the elements.
    pub(super) fn refuse(&mut self, error: FormatError) {
        // A held value that is no element may be one that the faulty statement was to use.
        for item in self.parser.scope.take_owed() {
            let is_fault = matches!(item.value, Value::Fault(_));
            if is_fault || !Elements::of(&item, &self.parser.options).is_empty() {
                self.hand_out(item);
            }
        }
        self.ready.queue.push_back(Err(error));
    }

    /// Hands out what the end of the file leaves.
    pub(super) fn finish(&mut self) {
        let Parser {
            scope,
            options,
            notes,
            purpose,
            tokens,
            ..
        } = &mut self.parser;
        if *purpose == Purpose::Generators {
            let generators =
                choice::generators(scope, (tokens.language, self.in_session), options, notes);
            generators.into_iter().for_each(|item| self.hand_out(item));
        } else if self.asked.is_none() {
            self.release_assignments();
        } else if let Some(item) = scope.take_owed().first() {
            let text = "ignored, like all that the file does not ask about with `in`";
            notes.add(Guess::Ignored, item.position, text);
        }
        let Parser { scope, notes, .. } = &mut self.parser;
        if let Some(idle) = scope.assignments.iter().find(|x| x.idle) {
            let text = "ignored, like every number or string that nothing uses";
            notes.add(Guess::Ignored, idle.item.position, text);
        }
    }
}
