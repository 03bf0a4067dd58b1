//! From a batch of elements to the text of their answers.

use std::sync::Arc;

use groupsift_core::Outcome;

use super::arguments::Sift;
use super::input::{Batch, Elements};
use super::output::Answers;
use crate::cli::console::{Failure, with_flags};
use crate::element::Element;
use crate::format::names::Names;
use crate::format::{FormatError, Style};
use crate::program::lines::Program;
use crate::sifter::{Sifter, Tables, Worker};

/// What answers for one element: a worker here, or a device.
pub(in crate::cli) trait Engine {
    /// Sifts `element`, which has the generators' shape and this `index` in the input.
    fn sift(&mut self, element: &Element, index: u64) -> Result<Outcome, Failure>;

    /// Returns the program of the latest member.
    fn program(&mut self) -> &Program;

    /// Returns what the latest answer assumes, or why it was undecided, for want of a proof.
    fn caveat(&self) -> Option<&str> {
        None
    }
}

impl Engine for Worker<'_> {
    #[inline]
    fn sift(&mut self, element: &Element, index: u64) -> Result<Outcome, Failure> {
        Ok(self.solve(element, index)?)
    }

    #[inline]
    fn program(&mut self) -> &Program {
        self.work.answer.program()
    }

    fn caveat(&self) -> Option<&str> {
        Worker::caveat(self)
    }
}

/// How the elements of one run are answered.
pub(super) struct Manner {
    style: Style,
    keep_going: bool,
    words: Option<(Tables, Arc<Names>)>,
}

impl Manner {
    pub(super) fn new(arguments: &Sift, sifter: &Sifter) -> Result<Self, Failure> {
        let words = |options| {
            let (names, terms) =
                (arguments.words).names_and_terms(&arguments.source.generators, sifter)?;
            Ok::<_, Failure>((sifter.tables((options, &terms), true), names))
        };
        Ok(Self {
            style: arguments.format,
            keep_going: arguments.keep_going,
            words: arguments.word_options().map(words).transpose()?,
        })
    }
}

/// One thread's means to turn batches into text.
pub(super) struct Answerer<'a, E> {
    engine: E,
    sifter: &'a Sifter,
    manner: &'a Manner,
}

impl<'a, E: Engine> Answerer<'a, E> {
    pub(super) fn new(sifter: &'a Sifter, engine: E, manner: &'a Manner) -> Self {
        Self {
            engine,
            sifter,
            manner,
        }
    }

    /// Fills the empty `answers`, as far as the first fault.
    pub(super) fn answer(&mut self, mut batch: Batch, answers: &mut Answers) {
        answers.progress = batch.progress;
        answers.guesses.append(&mut batch.guesses);
        answers.fault = self.answer_all(batch, answers).err();
    }

    fn answer_all(&mut self, batch: Batch, answers: &mut Answers) -> Result<(), Failure> {
        let indices = batch.first..;
        match batch.elements {
            Elements::Random(elements) => {
                for (element, index) in elements.iter().zip(indices) {
                    self.sift(answers, index, (element, None), || Ok(()))?;
                }
            }
            Elements::Read(file, mut elements) => {
                for (located, index) in elements.iter_mut().zip(indices) {
                    let fits = located.fit(self.sifter.ambient().shape(), &file);
                    let check = || located.check_invertible(&file);
                    match fits {
                        Ok(true) => self.sift(
                            answers,
                            index,
                            (&located.element, located.word.as_deref()),
                            check,
                        )?,
                        Ok(false) => match check() {
                            Ok(()) => {
                                answers.add(self.manner.style, index, Err(Outcome::NotMember))?
                            }
                            Err(error) => self.refuse(answers, index, error.into())?,
                        },
                        Err(error) => self.refuse(answers, index, error.into())?,
                    }
                }
            }
            Elements::Bad(error) => self.refuse(answers, batch.first, error.into())?,
            Elements::Fault(error) => return Err(error.into()),
        }
        Ok(())
    }

    /// Answers for `element`, which may have been given as a `word`. A member has an inverse, so only the others pay for the `check`.
    #[inline]
    fn sift(
        &mut self,
        answers: &mut Answers,
        index: u64,
        (element, word): (&Element, Option<&Program>),
        check: impl FnOnce() -> Result<(), FormatError>,
    ) -> Result<(), Failure> {
        let outcome = self.engine.sift(element, index)?;
        // Where words are asked for, the one that is given is a start, and proves membership.
        let given = word.filter(|_| self.manner.words.is_some());
        if outcome == Outcome::Member || given.is_some() {
            let program = given.unwrap_or_else(|| self.engine.program());
            let Some((tables, names)) = &self.manner.words else {
                return answers.add(self.manner.style, index, Ok(program));
            };
            let word = self.sifter.spell((tables, names), element, program);
            return answers.add_word(self.manner.style, index, word, program);
        }
        if let Err(error) = check() {
            return self.refuse(answers, index, error.into());
        }
        answers.add(self.manner.style, index, Err(outcome))?;
        if let Some(caveat) = self.engine.caveat() {
            answers.add_caveat(self.manner.style, outcome, caveat);
        }
        Ok(())
    }

    /// Ends the run with the `fault` of one element, or makes that its answer.
    #[cold]
    fn refuse(&self, answers: &mut Answers, index: u64, fault: Failure) -> Result<(), Failure> {
        if !self.manner.keep_going {
            return Err(fault);
        }
        answers.add_error(self.manner.style, index, with_flags(fault));
        Ok(())
    }
}
