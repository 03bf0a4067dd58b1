//! Every text but the MeatAxe's: GAP, Magma, Python, Sage, Julia, Mathematica, JSON and plain rows.
//! Their ways of writing elements hardly conflict, so one grammar reads them all. Nothing is run: a
//! table of constructors and the arithmetic of fields and groups are evaluated.
//!
//! Text goes through `tokens`, `parser` and `statements`. It becomes a `value`, which the `ledger`
//! keeps in the `scope` or hands out as `elements`.

mod brackets;
mod calls;
mod choice;
mod constructors;
mod cycles;
mod elements;
mod ledger;
mod lines;
mod list;
mod number;
mod open_list;
mod parentheses;
mod parser;
mod questions;
mod recovery;
mod right_side;
mod rows;
mod scope;
mod session;
mod skip;
mod state;
mod statements;
mod table;
mod titles;
mod tokens;
mod value;
mod wrap;

pub(super) use ledger::Purpose;
pub(super) use state::{Next, Statements};
