//! From a batch of elements to the text of their answers.

use super::input::{Batch, Elements};
use super::output::Answers;
use crate::answer::Answer;
use crate::cli::console::Failure;
use crate::element::{Element, Shape};
use crate::format::Style;
use crate::sifter::{Sifter, Worker};

/// What answers for one element: a worker here, or a device.
pub(in crate::cli) trait Engine {
    /// Sifts `element`, which has the generators' shape and this `index` in the input.
    fn sift(&mut self, element: &Element, index: u64) -> Result<Answer<'_>, Failure>;
}

impl Engine for Worker<'_> {
    #[inline]
    fn sift(&mut self, element: &Element, index: u64) -> Result<Answer<'_>, Failure> {
        Ok(Worker::sift(self, element, index)?)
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
    pub(super) fn answer(&mut self, batch: Batch, answers: &mut Answers) {
        answers.progress = batch.progress;
        answers.fault = self.answer_all(batch, answers).err();
    }

    fn answer_all(&mut self, batch: Batch, answers: &mut Answers) -> Result<(), Failure> {
        let indices = batch.first..;
        match batch.elements {
            Elements::Random(elements) => {
                for (element, index) in elements.iter().zip(indices) {
                    if let Err(fault) =
                        answers.add(self.style, index, self.engine.sift(element, index)?)
                    {
                        self.refuse(answers, index, fault)?;
                    }
                }
            }
            Elements::Read(file, mut elements) => {
                for (located, index) in elements.iter_mut().zip(indices) {
                    let answer = match located.fit(self.shape, &file) {
                        Ok(true) => self.engine.sift(&located.element, index)?,
                        Ok(false) => Answer::NotMember,
                        Err(error) => {
                            self.refuse(answers, index, error.into())?;
                            continue;
                        }
                    };
                    // A member has an inverse, so only the others pay for the test.
                    if !matches!(answer, Answer::Member(_))
                        && let Err(error) = located.check_invertible(&file)
                    {
                        self.refuse(answers, index, error.into())?;
                    } else if let Err(fault) = answers.add(self.style, index, answer) {
                        self.refuse(answers, index, fault)?;
                    }
                }
            }
            Elements::Bad(error) => self.refuse(answers, batch.first, error.into())?,
            Elements::Fault(error) => return Err(error.into()),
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
