//! Every text but the MeatAxe's: what systems of algebra read and print, JSON, and plain rows. One
//! grammar reads them all, and asks the file's `language` wherever they differ. Nothing is run: a
//! table of constructors and the arithmetic of fields and groups are evaluated.
//!
//! Text goes through `tokens`, `parser` and `statements`. It becomes a `value`, which the `ledger`
//! keeps in the `scope` or hands out as `elements`.

mod brackets;
mod calls;
mod choice;
mod constructors;
mod cycles;
mod displays;
mod elements;
mod headings;
mod language;
mod ledger;
mod lines;
mod list;
mod number;
mod numbering;
mod open_list;
mod parentheses;
mod parser;
mod polynomial;
mod questions;
mod radicals;
mod recovery;
mod replies;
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

pub(super) use scope::Purpose;
pub(super) use state::{Definitions, Next, Statements};
