//! After a fault: whether it counts, what it spoils, and where the next statement begins.

use super::constructors::Constructor;
use super::elements::is_plain_element;
use super::ledger::{Purpose, Target};
use super::lines::{QUERIES, names_generators};
use super::parser::Parser;
use super::scope::Claim;
use super::session::Command;
use super::skip::{BLOCKS, Mention, is_among, skip_item, skip_statement};
use super::state::{Next, Rest, Statements};
use super::table::Table;
use super::tokens::Token::{self, Symbol};
use super::value::{Item, Value};
use crate::error::format::{Cause, FormatError};
use crate::format::read::notes::Guess;

impl Statements<'_> {
    pub(super) fn skip_rest(&mut self) {
        let tokens = &mut self.ledger.parser.tokens;
        match self.rest.take() {
            Some(Rest::Line) => tokens.source.skip_line(),
            Some(Rest::Item) if !skip_item(tokens) => (self.open, self.target) = (None, None),
            Some(Rest::Statement) => _ = skip_statement(tokens, self.start, false, |_| {}),
            _ => {}
        }
    }

    /// Reports `error`, or holds it back in case nothing needs its statement.
    #[cold]
    pub(super) fn fault(&mut self, error: FormatError) {
        let error = self.source().illustrate(error);
        if self.ledger.parser.scope.is_full() || matches!(error.cause(), Cause::Unrecognised(_)) {
            self.end = Some(Next::End);
            return self.ledger.refuse(error);
        }
        let is_command = self.ledger.prompted || self.ledger.is_reply();
        let may_wait = self.ledger.purpose == Purpose::Generators
            || error.cause().needs_running()
                && (is_command
                    || self.open.is_none() && self.target.as_ref().is_some_and(|x| !x.is_label));
        if !may_wait && self.release_settled_items() {
            self.rest = Some(Rest::Item);
            return self.ledger.refuse(error);
        }
        self.open = None;
        let is_first = self.spoil_table();
        if self.in_row || matches!(self.start.token, Symbol(b'"' | b'\'')) {
            self.rest = Some(Rest::Line);
        } else if may_wait || self.start.token == Token::Name {
            return self.pass_over(error, may_wait, is_first);
        } else {
            self.rest = Some(Rest::Statement);
        }
        (self.target, self.started) = (None, true);
        if may_wait {
            self.hold_fault(error, None, Claim::None);
        } else if is_first {
            self.ledger.refuse(error);
        }
    }

    /// Hands out what the open list held before a fault, and tells whether it is a list of elements.
    fn release_settled_items(&mut self) -> bool {
        let options = self.ledger.parser.options;
        let Some(open) = &mut self.open else {
            return false;
        };
        let is_settled = |item: &Item| {
            item.value.is_element()
                || self.target.is_none() && is_plain_element(&item.value, &options)
        };
        let items = &open.list.items;
        let of_elements = open.of_elements || open.released.is_some() || !items.is_empty();
        if !of_elements || !items.iter().all(is_settled) {
            return false;
        }
        (open.released, open.list.begun) = (open.released.or(Some(true)), true);
        self.release_items().is_ok()
    }

    /// Counts a faulty row of a matrix, and tells whether the matrix has no earlier fault.
    fn spoil_table(&mut self) -> bool {
        let (field, options) = (self.field(), self.ledger.parser.options);
        if self.table.is_none() && field.is_some() && self.in_row {
            let width = options.dimension().unwrap_or(1);
            self.table = Some((Table::new(self.start.position, field, width), None));
        }
        let Some((table, _)) = self
            .table
            .as_mut()
            .filter(|(table, _)| table.field.is_some())
        else {
            // The rows before the fault come before it. They take no more memory than they did.
            _ = self.close_table();
            return true;
        };
        let is_first = table.spoil();
        if table.is_complete() {
            self.table = None;
        }
        is_first
    }

    /// Skips a statement that has `error`, and takes away the values that it may have changed.
    fn pass_over(&mut self, mut error: FormatError, may_wait: bool, is_first: bool) {
        let is_block = matches!(error.cause(), Cause::UnknownName(name) if is_among(name, BLOCKS));
        if is_block {
            error = Cause::Program.at(self.start.position);
            error = self.source().illustrate(error);
        }
        let (target, in_gap) = (self.target.take(), self.ledger.ready.in_gap);
        let is_query = is_among(self.head.rsplit('.').next().unwrap_or_default(), QUERIES);
        let is_reply = self.ledger.is_reply() && target.is_none();
        let Parser {
            tokens,
            scope,
            makes_group,
            ..
        } = &mut self.ledger.parser;
        let (mut used, mut changed) = (std::mem::take(&mut scope.uses), Vec::new());
        used.extend(scope.index(&self.head));
        let head = scope.index(&self.head);
        let is_closed = skip_statement(tokens, self.start, is_block, |mention| match mention {
            Mention::Used(name) => {
                *makes_group |= matches!(Constructor::named(name), Some(Constructor::Group(_)));
                used.extend(scope.index(name).filter(|index| used.last() != Some(index)));
            }
            Mention::Assigned(name, colon) if colon || !in_gap => {
                changed.extend(if name.is_empty() {
                    head
                } else {
                    scope.index(name)
                });
            }
            Mention::Assigned(..) => {}
        });
        let may_change = is_block || target.is_none() && !is_query && !is_reply;
        let is_mutable =
            |&index: &usize| may_change && scope.assignments[index].item.value.is_mutable();
        changed.extend(used.iter().copied().filter(is_mutable));
        changed
            .into_iter()
            .for_each(|index| scope.spoil(index, &error));
        // What is hidden here may be the group.
        let claim = match !is_closed || *makes_group && (is_block || target.is_some()) {
            true => Claim::Written,
            false => Claim::None,
        };
        if !may_wait {
            scope.uses = used;
            scope.commit_uses();
            self.started = true;
            if is_first {
                self.ledger.refuse(error);
            }
        } else if is_reply && error.cause().needs_running() && !self.ledger.command.has_elements() {
            self.answer_in_words();
        } else if is_reply && self.ledger.purpose != Purpose::Generators {
            self.ledger.refuse(error);
        } else {
            let is_unread = |&index: &usize| {
                matches!(
                    scope.assignments[index].item.value,
                    Value::Fault(_) | Value::Space(_)
                )
            };
            let mut faults: Vec<_> = used.into_iter().filter(is_unread).collect();
            faults.push(scope.assignments.len());
            if self.ledger.prompted {
                let generators = names_generators(&self.head);
                self.ledger.command = Command::PassedOver { faults, generators };
                let (position, text) = (
                    self.start.position,
                    "a command is not run: only its reply is read",
                );
                self.notes().add(Guess::NotRun, position, text);
            }
            self.hold_fault(error, target, claim);
        }
    }

    /// A command whose reply shows no element has none, unless it is an assignment.
    pub(super) fn answer_in_words(&mut self) {
        if let Command::PassedOver { faults, .. } = &self.ledger.command
            && let Some(&own) = faults.last()
        {
            let own = &mut self.ledger.parser.scope.assignments[own];
            own.owed &= own.item.name.is_some();
        }
    }

    fn hold_fault(&mut self, error: FormatError, target: Option<Target>, claim: Claim) {
        self.excuse.get_or_insert_with(|| error.clone());
        let item = Item {
            name: target.map(|target| target.name),
            ..Item::new(self.start.position, Value::Fault(error))
        };
        let owed = self.ledger.purpose == Purpose::Generators || !self.ledger.prompted;
        if let Err(error) = self.ledger.hold(item, owed, claim) {
            self.fault(error);
        }
    }
}
