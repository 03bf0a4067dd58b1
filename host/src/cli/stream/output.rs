//! Answers on standard output; progress and a summary on standard error.

use std::io::{self, IsTerminal};
use std::time::Duration;

use groupsift_core::Outcome;
use indicatif::{HumanCount, ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use crate::cli::console::{Failure, Unheard, note, print, with_flags};
use crate::cli::generators::note_guess;
use crate::cli::words::add_keys;
use crate::error::Error;
use crate::format::Style;
use crate::program::lines::Program;
use crate::sifter::Word;

/// A run shorter than this shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(500);

/// The answers to one batch. Writing empties it, to be used again.
#[derive(Default)]
pub(super) struct Answers {
    text: Vec<u8>,
    /// The numbers of members, non-members and undecided elements.
    counts: [u64; 3],
    /// What the reader has guessed, and the line to tell if an answer lacks its proof.
    pub(super) guesses: Vec<String>,
    caveat: Option<String>,
    /// The messages for the elements that were bad, or got no word.
    errors: Vec<String>,
    pub(super) progress: u64,
    /// Why no more answers follow.
    pub(super) fault: Option<Failure>,
}

impl Answers {
    #[inline]
    pub(super) fn add(
        &mut self,
        style: Style,
        index: u64,
        answer: Result<&Program, Outcome>,
    ) -> Result<(), Failure> {
        let written = style.write_outcome(&mut self.text, index, answer);
        written.map_err(|error| format!("element {index}: {error}"))?;
        self.counts[match answer {
            Ok(_) => 0,
            Err(Outcome::NotMember) => 1,
            Err(_) => 2,
        }] += 1;
        Ok(())
    }

    /// Adds a member by its word, or if that is out of reach, by its `program` and the reason.
    pub(super) fn add_word(
        &mut self,
        style: Style,
        index: u64,
        word: Result<Word, Error>,
        program: &Program,
    ) -> Result<(), Failure> {
        let word = word.map_err(with_flags);
        match (&word, style) {
            (Ok(word), Style::Word) => self.text.extend(format!("{word}\n").bytes()),
            (Err(reason), Style::Word) => self.text.extend(format!("member  # {reason}\n").bytes()),
            (Ok(word), _) => self.add(
                style,
                index,
                Ok(&Program::from_word(program.inputs(), word.syllables())?),
            )?,
            (Err(_), _) => self.add(style, index, Ok(program))?,
        }
        self.counts[0] += u64::from(style == Style::Word);
        match word {
            Ok(word) => add_keys(style, &mut self.text, &word),
            Err(reason) => {
                style.add_key(&mut self.text, "reason", &*reason);
                self.errors.push(format!("element {index}: {reason}"));
            }
        }
        Ok(())
    }

    /// Adds to the latest answer, which had this `outcome`, what it assumes, or why it is undecided.
    pub(super) fn add_caveat(&mut self, style: Style, outcome: Outcome, caveat: &str) {
        let (key, lead) = match outcome {
            Outcome::Undecided => ("reason", "an element that does not sift is undecided, as"),
            _ => ("assumes", "not-member is not proved: it assumes that"),
        };
        style.add_key(&mut self.text, key, with_flags(caveat));
        self.caveat
            .get_or_insert_with(|| format!("warning: {lead} {caveat}"));
    }

    pub(super) fn add_error(&mut self, style: Style, index: u64, message: String) {
        style.write_error(&mut self.text, index, &message);
        self.errors.push(message);
    }
}

pub(super) struct Output {
    counts: [u64; 3],
    errors: u64,
    /// Whether the caveat has been told. A run has one proof, and so one caveat.
    warned: bool,
    /// It counts from the start, but is hidden at first.
    bar: ProgressBar,
    /// Whether the bar is still to be shown.
    pending: bool,
}

impl Output {
    /// Starts a run whose progress will reach `size`, if that is known.
    pub(super) fn new(size: Option<u64>) -> Self {
        let template = match size {
            Some(_) => "{wide_bar} {percent}%, {msg}, {eta} left",
            None => "{spinner} {msg} in {elapsed}",
        };
        let bar = ProgressBar::with_draw_target(size, ProgressDrawTarget::hidden())
            .with_style(ProgressStyle::with_template(template).expect("the template is valid"))
            .with_finish(ProgressFinish::AndClear);
        // Someone who is typing elements does not want a bar among them.
        let is_typed = size.is_none() && io::stdin().is_terminal();
        Self {
            counts: [0; 3],
            errors: 0,
            warned: false,
            bar,
            pending: io::stderr().is_terminal() && !is_typed,
        }
    }

    /// Writes `answers`, then reports the fault that ended them, if any.
    pub(super) fn write(&mut self, answers: &mut Answers) -> Result<(), Failure> {
        for guess in answers.guesses.drain(..) {
            self.bar.suspend(|| note_guess(guess));
        }
        if let Some(caveat) = answers.caveat.take().filter(|_| !self.warned) {
            self.warned = true;
            self.bar.suspend(|| note(caveat));
        }
        let written = if !self.bar.is_hidden() && io::stdout().is_terminal() {
            self.bar.suspend(|| print(&answers.text))
        } else {
            print(&answers.text)
        };
        answers.text.clear();
        for (total, count) in self.counts.iter_mut().zip(&mut answers.counts) {
            *total += std::mem::take(count);
        }
        for message in answers.errors.drain(..) {
            self.errors += 1;
            self.bar
                .suspend(|| note(format_args!("groupsift: {message}")));
        }
        self.show(answers.progress);
        answers.fault.take().map_or(Ok(()), Err)?;
        written.map_err(|error| match (error.kind(), self.errors, self.counts) {
            (io::ErrorKind::BrokenPipe, 0, [_, 0, 0]) => Unheard(0).into(),
            (io::ErrorKind::BrokenPipe, 0, _) => Unheard(1).into(),
            (io::ErrorKind::BrokenPipe, ..) => Unheard(2).into(),
            _ => format!("standard output: {error}").into(),
        })
    }

    fn show(&mut self, progress: u64) {
        if self.pending && self.bar.elapsed() >= PATIENCE {
            self.pending = false;
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar
            .set_message(format!("{} sifted", HumanCount(self.counts.iter().sum())));
        self.bar.set_position(progress);
    }

    /// Returns whether every element was a member, and gives the counts if not. Bad elements
    /// make the run a failure.
    pub(super) fn finish(self) -> Result<bool, Failure> {
        drop(self.bar);
        let [members, others, undecided] = self.counts;
        let counts = format!("{members} member, {others} not-member, {undecided} undecided");
        if self.errors > 0 {
            return Err(format!("{counts}, {} error", self.errors).into());
        } else if others + undecided > 0 {
            note(counts);
        }
        Ok(others + undecided == 0)
    }
}
