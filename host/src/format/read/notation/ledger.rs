//! What becomes of a statement's value: it is named, held, handed out, or found to repeat another.

use super::choice;
use super::elements::{Elements, are_same};
use super::lines::names_generators;
use super::number::Number;
use super::parser::Parser;
use super::scope::Claim;
use super::session::Command;
use super::tokens::Parsed;
use super::value::{Item, Value};
use crate::element::Element;
use crate::error::format::{Cause, FormatError, Position, quote};
use crate::format::read::notes::Guess;

/// How many bytes of values are held back while streaming, in case a later statement or a final
/// scalar changes what they mean.
pub(super) const WINDOW: usize = 16 << 20;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::format::read) enum Purpose {
    /// Elements, each as soon as its meaning is settled.
    Stream,
    /// Elements, for a caller who keeps them all anyway, so that every name stays defined.
    Whole,
    Generators,
}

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
    pub(super) purpose: Purpose,
    pub(super) ready: Elements,
    /// Whether the current statement follows a prompt, and whether any has.
    pub(super) prompted: bool,
    pub(super) in_session: bool,
    pub(super) command: Command,
    /// The `G` of the first `x in G`. What such a file does not ask about is no element.
    pub(super) asked: Option<String>,
}

/// Tells whether `elements` cost little to keep while their line goes on.
fn is_small(elements: &[Element]) -> bool {
    elements.len() <= 1000 && elements.iter().map(Element::bytes).sum::<usize>() <= WINDOW
}

impl Ledger<'_> {
    /// Tells whether the current statement may be the reply to a command.
    pub(super) fn is_reply(&self) -> bool {
        !self.prompted && !matches!(self.command, Command::None)
    }

    /// Assigns or releases the value of a complete statement.
    pub(super) fn conclude(&mut self, mut item: Item, mut target: Option<Target>) -> Parsed<()> {
        let mut claim = match item.value {
            Value::Group(_) => Claim::Written,
            _ => Claim::None,
        };
        let is_reply = self.is_reply() && target.is_none();
        // One line may have several commands, and then has several replies.
        let mut unanswered = Vec::new();
        match std::mem::take(&mut self.command) {
            Command::Evaluated(shown) if self.prompted && is_small(&shown) => unanswered = shown,
            Command::Evaluated(mut shown) if is_reply && !shown.is_empty() => {
                let reply = Elements::of(&item, &self.parser.options);
                let mut runs = shown.windows(reply.len().max(1));
                let start = runs.position(|run| are_same(run, &reply));
                if start.is_some() || claim != Claim::None {
                    shown.drain(..start.map_or(shown.len(), |start| start + reply.len()));
                    if !shown.is_empty() {
                        self.command = Command::Evaluated(shown);
                    }
                    return Ok(());
                }
            }
            Command::PassedOver { faults, generators } if is_reply => {
                target = self.answer(&faults, !item.value.is_incidental());
                if generators || claim != Claim::None {
                    claim = Claim::Printed;
                }
            }
            _ => {}
        }
        // GAP replies to a command unless it ends in two semicolons.
        let source = &mut self.parser.tokens.source;
        let is_shown = self.prompted && !(source.eat(b';') && source.eat(b';'));
        if is_shown {
            unanswered.extend(Elements::of(&item, &self.parser.options));
        }
        if is_shown || !unanswered.is_empty() {
            self.command = Command::Evaluated(unanswered);
        }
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
            self.parser.field = Number::field_of([number]).ok().flatten();
        }
        self.commit_uses(&item, claim);
        let is_general = target.is_label && names_generators(&target.name) && !is_list;
        item.name = Some(target.name).filter(|_| !is_general);
        let is_due = target.is_label && self.purpose != Purpose::Generators;
        if is_due {
            self.release_assignments();
            self.hand_out(item.clone());
        }
        let is_group = self.purpose == Purpose::Generators && matches!(item.value, Value::Space(_));
        let owed = !is_due && (is_group || !item.value.is_incidental());
        self.hold(item, owed, claim)
    }

    /// Settles the `faults` of a command that has a reply, and returns what it assigns to.
    pub(super) fn answer(&mut self, faults: &[usize], with_elements: bool) -> Option<Target> {
        let (&own, others) = faults.split_last()?;
        let assignments = &mut self.parser.scope.assignments;
        for &fault in others.iter().filter(|_| with_elements) {
            assignments[fault].owed = false;
        }
        assignments[own].owed = false;
        Some(Target {
            name: assignments[own].item.name.clone()?,
            position: assignments[own].item.position,
            generators: Vec::new(),
            is_label: false,
        })
    }

    fn name_generators(&mut self, item: &mut Item, target: &Target) -> Parsed<()> {
        for (number, name) in target.generators.iter().enumerate() {
            let missing = || format!("`{}` has no generator to call `{name}`", target.name);
            let value = item.value.generator(number);
            let value = value.ok_or_else(|| Cause::Invalid(missing()).at(item.position))?;
            if let Value::Group(items) | Value::List(items) = &mut item.value {
                items[number].name = Some(name.clone());
            }
            let (position, name) = (item.position, Some(name.clone()));
            self.parser.charge(value.bytes())?;
            self.parser.scope.assign(
                Item {
                    position,
                    name,
                    value,
                },
                false,
                Claim::None,
            );
        }
        Ok(())
    }

    /// Marks what went into `item` as used, and says so where that takes an element away.
    fn commit_uses(&mut self, item: &Item, claim: Claim) {
        let Parser { scope, notes, .. } = &mut self.parser;
        for index in std::mem::take(&mut scope.uses) {
            let used = &mut scope.assignments[index];
            let is_group = matches!(used.item.value, Value::Group(_));
            let is_replaced = claim != Claim::None || !is_group && !item.value.items().is_empty();
            let is_lost = match is_group {
                true => used.claim != Claim::None && matches!(item.value, Value::Group(_)),
                false => used.owed && used.item.value.is_element() && item.value.is_element(),
            };
            if let Some(name) = used
                .item
                .name
                .as_ref()
                .filter(|_| is_lost && item.name.is_none())
            {
                let name = quote(name.as_bytes());
                let text = format_args!("{name} is used here, so it does not count on its own");
                notes.add(Guess::Intermediate, item.position, text);
            }
            used.owed &= item.value.is_incidental() && !used.item.value.is_incidental();
            if is_replaced {
                used.claim = Claim::None;
            }
        }
    }

    /// Deals with a value that has no name of its own.
    fn release(&mut self, item: Item, claim: Claim) -> Parsed<()> {
        let scope = &mut self.parser.scope;
        if self.purpose == Purpose::Generators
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
        } else if self.purpose == Purpose::Generators {
            return self.hold(item, true, claim);
        }
        self.release_assignments();
        self.hand_out(item);
        Ok(())
    }

    pub(super) fn hold(&mut self, item: Item, owed: bool, claim: Claim) -> Parsed<()> {
        self.parser.scope.assign(item, owed, claim);
        self.parser.scope.current = 0;
        self.parser.charge(0)?;
        if self.purpose == Purpose::Stream && self.parser.scope.held > WINDOW {
            self.release_assignments();
            self.parser.scope.forget();
            self.command = Command::None;
        }
        Ok(())
    }

    /// Hands out the `x` of `x in group`. A file of generators has no use for it.
    pub(super) fn ask(&mut self, item: Item, group: &[String]) {
        self.parser.scope.commit_uses();
        if self.prompted {
            self.command = Command::Evaluated(Vec::new());
        }
        if self.purpose == Purpose::Generators {
            let text = "ignored, like every question in a file of generators";
            self.parser.notes.add(Guess::Ignored, item.position, text);
        } else {
            let first = self.asked.get_or_insert_with(|| group.concat());
            if group != std::slice::from_ref(first) {
                let text = "every `in` is answered for the group of the generators";
                self.parser.notes.add(Guess::Question, item.position, text);
            }
            self.hand_out(item);
        }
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

    fn hand_out(&mut self, item: Item) {
        let Parser { options, notes, .. } = &mut self.parser;
        let generators = self.purpose == Purpose::Generators;
        self.ready.add_statement(item, generators, options, notes);
    }

    pub(super) fn release_assignments(&mut self) {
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
            ..
        } = &mut self.parser;
        if self.purpose == Purpose::Generators {
            let generators = choice::generators(scope, options, notes);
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
