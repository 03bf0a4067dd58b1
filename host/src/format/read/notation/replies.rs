//! The commands of a pasted session, and their replies. A command that could be evaluated counts,
//! and its reply does not. For any other, the reply is taken as its value.

use super::elements::Elements;
use super::language::Habit;
use super::ledger::{Ledger, Target};
use super::scope::Claim;
use super::session::Command;
use super::tokens::Parsed;
use super::value::{Item, Value};
use crate::error::format::Position;
use crate::format::read::notes::Guess;

impl Ledger<'_> {
    /// Tells whether the current statement may begin the reply to a command.
    pub(super) fn is_reply(&self) -> bool {
        !self.prompted && !matches!(self.command, Command::None | Command::Answered { .. })
    }

    /// Takes the value of a complete statement.
    pub(super) fn conclude(&mut self, item: Item, target: Option<Target>) -> Parsed<()> {
        let claim = self.claim_of(&item);
        if self.prompted {
            // GAP replies to a command unless it ends in two semicolons.
            let source = &mut self.parser.tokens.source;
            if !(source.eat(b';') && source.eat(b';')) {
                let elements = Elements::of(&item, &self.parser.options);
                self.command.expect(elements);
            } else if self.command.shown().is_empty() {
                self.command = Command::None;
            }
            return self.record(item, target, claim);
        }
        let may_reply = target.is_none() || self.parser.tokens.language.has(Habit::NamedReplies);
        match std::mem::take(&mut self.command) {
            Command::PassedOver { faults, generators } if may_reply => {
                let has_elements = !item.value.is_incidental();
                let target = self.settle(&faults, has_elements, generators).or(target);
                // Generators that were asked for count as much as a group that is written out.
                let claim = match claim {
                    _ if generators => Claim::Written,
                    Claim::None => Claim::None,
                    _ => Claim::Printed,
                };
                let index = self.parser.scope.assignments.len();
                self.record(item, target, claim)?;
                if has_elements && self.parser.scope.assignments.len() == index + 1 {
                    self.command = Command::Answered { index, claim };
                }
                Ok(())
            }
            command @ Command::Answered { index, .. }
                if target.is_none()
                    && self.parser.scope.is_owed(index)
                    && !item.value.is_incidental() =>
            {
                self.parser.scope.append(index, item);
                self.command = command;
                self.keep_within_window()
            }
            command @ Command::Evaluated(_) if may_reply => {
                self.command = command;
                let reply = Elements::of(&item, &self.parser.options);
                match self.command.is_repeated_by(&reply, claim == Claim::Written) {
                    true => Ok(()),
                    false => self.record(item, target, claim),
                }
            }
            _ => self.record(item, target, claim),
        }
    }

    /// Expects the value of a command whose fault is about to be held. It may ask for `generators`.
    pub(super) fn await_reply(&mut self, generators: bool, position: Position) {
        let (all, used) = (&self.parser.scope.assignments, &self.parser.scope.uses);
        let is_unread =
            |&at: &usize| matches!(all[at].item.value, Value::Fault(_) | Value::Space(_));
        let unread = used.iter().copied().filter(is_unread);
        let faults = unread.chain([all.len()]).collect();
        self.command = Command::PassedOver { faults, generators };
        let text = "a command is not run: only its reply is read";
        self.parser.notes.add(Guess::NotRun, position, text);
    }

    /// Settles the `faults` of a command that has a reply, and returns what it assigns to.
    fn settle(
        &mut self,
        faults: &[usize],
        with_elements: bool,
        generators: bool,
    ) -> Option<Target> {
        let (&own, others) = faults.split_last()?;
        let assignments = &mut self.parser.scope.assignments;
        for &fault in others.iter().filter(|_| with_elements) {
            assignments[fault].owed = false;
            if generators {
                assignments[fault].claim = Claim::None;
            }
        }
        assignments[own].owed = false;
        Some(Target {
            name: assignments[own].item.name.clone()?,
            position: assignments[own].item.position,
            generators: Vec::new(),
            is_label: false,
        })
    }

    /// A command whose reply shows no element has none, unless it is an assignment.
    pub(super) fn answer_in_words(&mut self) {
        if let Command::PassedOver { faults, .. } = &self.command
            && let Some(&own) = faults.last()
        {
            let own = &mut self.parser.scope.assignments[own];
            own.owed &= own.item.name.is_some();
        }
    }
}
