//! After a fault: whether it counts, what it spoils, and where the next statement begins.
//!
//! A fault among elements is reported at once. One in a script may not matter, so it waits in the
//! scope as the value of its statement, and is reported only if an element needs that value.

use super::constructors::Constructor;
use super::elements::is_plain_element;
use super::language::Habit;
use super::lines::{QUERIES, names_generators};
use super::parser::Parser;
use super::scope::{Claim, Purpose};
use super::skip::{BLOCKS, Mention, is_among, skip_item, skip_statement};
use super::state::{Next, Rest, Statements};
use super::table::Table;
use super::tokens::Token::{self, Symbol};
use super::value::{Item, Value};
use crate::error::format::{Cause, FormatError};

impl Statements<'_> {
    /// Skips what the last fault has left. That is done late, so that the fault is told at once.
    pub(super) fn skip_rest(&mut self) {
        let tokens = &mut self.ledger.parser.tokens;
        match self.rest.take() {
            Some(Rest::Line) => tokens.source.skip_line(),
            Some(Rest::Item) if !skip_item(tokens) => (self.open, self.target) = (None, None),
            Some(Rest::Statement) => _ = skip_statement(tokens, self.start, false, |_| {}),
            _ => {}
        }
    }

    /// Deals with the `error` of the current statement.
    #[cold]
    pub(super) fn fault(&mut self, error: FormatError) {
        let mut error = self.source().illustrate(error);
        if self.ledger.parser.scope.is_full() || matches!(error.cause(), Cause::Unrecognised(_)) {
            self.end = Some(Next::End);
            return self.ledger.refuse(error);
        }
        let may_wait = self.may_wait(&error);
        if !may_wait && self.release_settled_items() {
            // In a list of elements, the fault costs only its own item.
            self.rest = Some(Rest::Item);
            return self.ledger.refuse(error);
        }
        let is_list = self.open.take().is_some();
        let is_news = self.spoil_table();
        let is_row = self.in_row || matches!(self.start.token, Symbol(b'"' | b'\''));
        let mut claim = Claim::None;
        if is_row {
            self.rest = Some(Rest::Line);
        } else if may_wait || self.start.token == Token::Name {
            claim = self.pass_over(&mut error, is_list);
        } else {
            self.rest = Some(Rest::Statement);
        }
        self.started |= is_row || !may_wait;
        let name = self.target.take().map(|target| target.name);
        if may_wait {
            self.put_off(error, name, claim);
        } else if is_news {
            self.ledger.parser.scope.commit_uses();
            self.ledger.refuse(error);
        }
    }

    /// Tells whether the file may do without the current statement. Among generators that is known
    /// only at the end. Among elements, it can be so for a command or an assignment.
    fn may_wait(&self, error: &FormatError) -> bool {
        let is_command = self.ledger.prompted || self.ledger.is_reply();
        let assigns = self.open.is_none() && self.target.as_ref().is_some_and(|x| !x.is_label);
        self.ledger.parser.purpose == Purpose::Generators
            || error.cause().needs_running() && (is_command || assigns)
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
        match &mut self.table {
            Some((table, _)) if table.field.is_some() => {
                let is_first = table.spoil();
                if table.is_complete() {
                    self.table = None;
                }
                is_first
            }
            _ => {
                // The rows before the fault come before it. They take no more memory than they did.
                _ = self.close_table();
                true
            }
        }
    }

    /// Skips a statement that has `error`, and spoils the variables that it may have changed.
    /// Returns the claim that its value would have had to be the generators.
    fn pass_over(&mut self, error: &mut FormatError, is_list: bool) -> Claim {
        let is_block = matches!(error.cause(), Cause::UnknownName(name) if is_among(name, BLOCKS));
        if is_block {
            let program = Cause::Program.at(self.start.position);
            *error = self.source().illustrate(program);
        }
        let (is_closed, mut changed) = self.skip_names(is_block);
        let is_query = is_among(self.head.rsplit('.').next().unwrap_or_default(), QUERIES);
        let assigns = self.target.is_some();
        // A call such as `Add(l, x)` is there for what it does to its arguments.
        let has_effects = is_block || !assigns && !is_query && !self.ledger.is_reply();
        let Parser {
            scope, makes_group, ..
        } = &mut self.ledger.parser;
        let used = || scope.uses.iter().map(|&at| (at, &scope.assignments[at]));
        let uses_generators = used().any(|(_, x)| x.claim == Claim::Listed);
        let mutable = used().filter(|(_, x)| has_effects && x.item.value.is_mutable());
        changed.extend(mutable.map(|(at, _)| at));
        changed.sort_unstable();
        changed.iter().for_each(|&at| scope.spoil(at, error));
        if self.ledger.prompted {
            // The reply says nothing about what the command has changed.
            scope.uses.retain(|at| changed.binary_search(at).is_err());
        }
        if !is_closed || *makes_group && (is_block || assigns) {
            Claim::Written
        } else if assigns && !is_query && !self.ledger.prompted && (is_list || uses_generators) {
            Claim::Listed
        } else {
            Claim::None
        }
    }

    /// Skips the rest of a statement or block, and counts the variables in it as used. Returns
    /// whether it has an end, and the variables to which it assigns.
    fn skip_names(&mut self, is_block: bool) -> (bool, Vec<usize>) {
        let Parser {
            tokens,
            scope,
            makes_group,
            ..
        } = &mut self.ledger.parser;
        let (head, compares) = (
            scope.index(&self.head),
            tokens.language.has(Habit::Compares),
        );
        scope.uses.extend(head);
        let mut assigned = Vec::new();
        let is_closed = skip_statement(tokens, self.start, is_block, |mention| match mention {
            Mention::Used(name) => {
                *makes_group |= matches!(Constructor::named(name), Some(Constructor::Group(_)));
                let index = scope.index(name).filter(|at| scope.uses.last() != Some(at));
                scope.uses.extend(index);
            }
            Mention::Assigned(_, false) if compares => {}
            Mention::Assigned("", _) => assigned.extend(head),
            Mention::Assigned(name, _) => assigned.extend(scope.index(name)),
        });
        (is_closed, assigned)
    }

    /// Makes `error` the value of the statement, and of the variable `name` if there is one.
    fn put_off(&mut self, error: FormatError, name: Option<String>, mut claim: Claim) {
        let (position, ledger) = (self.start.position, &mut self.ledger);
        let of_generators = ledger.parser.purpose == Purpose::Generators;
        let is_reply = ledger.is_reply() && name.is_none();
        let is_row = of_generators && self.start.token == Symbol(b'[');
        let is_words = error.cause().needs_running() && !is_row;
        if ledger.prompted {
            ledger.await_reply(names_generators(&self.head), position);
        } else if is_reply && is_words && ledger.command.shown().is_empty() {
            return ledger.answer_in_words();
        } else if is_reply && !of_generators {
            return ledger.refuse(error);
        } else if !is_words {
            // The other lines of the reply must not pass for all of them.
            claim = claim.max(ledger.command.claim());
        }
        self.excuse.get_or_insert_with(|| error.clone());
        let item = Item {
            name,
            ..Item::new(position, Value::Fault(error))
        };
        if let Err(error) = ledger.hold(item, of_generators || !ledger.prompted, claim) {
            self.fault(error);
        }
    }
}
