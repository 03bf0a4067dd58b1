//! From a batch of elements to the text of their answers.

use super::input::{Batch, Elements};
use super::output::Answers;
use crate::answer::Answer;
use crate::cli::console::Failure;
use crate::element::{Element, Shape};
use crate::format::{FormatError, Style};
use crate::sifter::{Sifter, Worker};

/// What answers for one element: a worker here, or a device.
pub(in crate::cli) trait Engine {
    /// Sifts `element`, which has the generators' shape and this `index` in the input.
    fn sift(&mut self, element: &Element, index: u64) -> Result<Answer<'_>, Failure>;

    /// Returns what the latest answer assumes, or why it was undecided, for want of a proof.
    fn caveat(&self) -> Option<&str> {
        None
    }
}

impl Engine for Worker<'_> {
    #[inline]
    fn sift(&mut self, element: &Element, index: u64) -> Result<Answer<'_>, Failure> {
        Ok(Worker::sift(self, element, index)?)
    }

    fn caveat(&self) -> Option<&str> {
        Worker::caveat(self)
    }
}

/// One thread's means to turn batches into text.
pub(super) struct Answerer<E> {
    engine: E,
    shape: Shape,
    style: Style,
    keep_going: bool,
}

impl<E: Engine> Answerer<E> {
    pub(super) fn new(sifter: &Sifter, engine: E, style: Style, keep_going: bool) -> Self {
        Self {
            engine,
            shape: sifter.ambient().shape(),
            style,
            keep_going,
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
                    self.sift(answers, index, element, || Ok(()))?;
                }
            }
            Elements::Read(file, mut elements) => {
                for (located, index) in elements.iter_mut().zip(indices) {
                    let fits = located.fit(self.shape, &file);
                    let check = || located.check_invertible(&file);
                    match fits {
                        Ok(true) => self.sift(answers, index, &located.element, check)?,
                        Ok(false) => match check() {
                            Ok(()) => answers.add(self.style, index, Answer::NotMember)?,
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

    /// Answers for `element`. A member has an inverse, so only the others pay for the `check`.
    #[inline]
    fn sift(
        &mut self,
        answers: &mut Answers,
        index: u64,
        element: &Element,
        check: impl FnOnce() -> Result<(), FormatError>,
    ) -> Result<(), Failure> {
        let answer = match self.engine.sift(element, index)? {
            member @ Answer::Member(_) => {
                let added = answers.add(self.style, index, member);
                return added.or_else(|fault| self.refuse(answers, index, fault));
            }
            Answer::NotMember => Answer::NotMember,
            Answer::Undecided => Answer::Undecided,
        };
        if let Err(error) = check() {
            return self.refuse(answers, index, error.into());
        }
        answers.add(self.style, index, answer)?;
        if let Some(caveat) = self.engine.caveat() {
            answers.add_caveat(self.style, answer, caveat);
        }
        Ok(())
    }

    /// Ends the run with the `fault` of one element, or makes that its answer.
    #[cold]
    fn refuse(&self, answers: &mut Answers, index: u64, fault: Failure) -> Result<(), Failure> {
        if !self.keep_going {
            return Err(fault);
        }
        answers.add_error(self.style, index, fault.to_string());
        Ok(())
    }
}
