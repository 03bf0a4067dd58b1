//! What the reader has guessed. Each kind of guess is told once for a file, at its first place.

use std::fmt::Display;

use crate::error::format::Position;

#[derive(Clone, Copy)]
pub(super) enum Guess {
    Title,
    JoinedLines,
    SeparateLines,
    FromZero,
    CompactCycles,
    Tuples,
    SeveralCycles,
    Images,
    NameCell,
    Ignored,
    NotRun,
    Intermediate,
    Gathered,
    Cycle,
    Tab,
    Heading,
    Identity,
    EmptyList,
    Question,
    Sorted,
    OwnField,
}

#[derive(Default)]
pub(super) struct Notes {
    /// A bit for each kind of guess that has been made.
    made: u32,
    untold: Vec<String>,
}

impl Notes {
    pub(super) fn add(&mut self, guess: Guess, position: Position, text: impl Display) {
        if !self.has(guess) {
            self.made |= 1 << guess as u16;
            self.untold.push(format!("{position}: {text}"));
        }
    }

    pub(super) fn has(&self, guess: Guess) -> bool {
        self.made & 1 << guess as u16 != 0
    }

    #[inline]
    pub(super) fn are_untold(&self) -> bool {
        !self.untold.is_empty()
    }

    /// Returns the notes that have not been taken before, each after the name of the `file`.
    pub(super) fn take(&mut self, file: &str) -> Vec<String> {
        let notes = self.untold.drain(..);
        notes.map(|note| format!("{file}, {note}")).collect()
    }
}
