//! What a word is wanted for, and of what kind.

use super::freedom::Freedom;
use crate::algebra::puzzle::Puzzle;
use crate::element::Element;
use crate::program::lines::Program;

/// What the user asks of the words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Wishes {
    pub(crate) shortest: bool,
    pub(crate) inverses: bool,
    pub(crate) any_power: bool,
    pub(crate) effort: usize,
}

/// What a word is wanted for.
#[derive(Clone, Copy)]
pub(crate) struct Aim<'a> {
    /// A member, and a program that evaluates to it. No word costs more than that does multiplied out.
    pub(crate) g: &'a Element,
    pub(crate) program: &'a Program,
    /// If it is one solution of a puzzle, any other will do.
    pub(crate) puzzle: Option<&'a Puzzle>,
    /// It takes many sifts to find, so it is asked for only where it is used.
    pub(crate) freedom: &'a dyn Fn() -> Freedom,
}

impl Aim<'_> {
    /// Tells whether a word with this `value` will do.
    pub(super) fn is_met_by(&self, value: &Element) -> bool {
        (self.puzzle).map_or(value == self.g, |puzzle| puzzle.is_solved_by(value))
    }
}
