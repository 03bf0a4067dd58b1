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
}

impl<E: Engine> Answerer<E> {
    pub(super) fn new(sifter: &Sifter, engine: E, style: Style) -> Self {
        Self {
            engine,
            shape: sifter.ambient().shape(),
            style,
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
                    answers.add(self.style, index, self.engine.sift(element, index)?)?;
                }
            }
            Elements::Read(file, mut elements) => {
                for (located, index) in elements.iter_mut().zip(indices) {
                    let answer = if located.fit(self.shape, &file)? {
                        self.engine.sift(&located.element, index)?
                    } else {
                        Answer::NotMember
                    };
                    // A member has an inverse, so only the others pay for the test.
                    if !matches!(answer, Answer::Member(_)) {
                        located.check_invertible(&file)?;
                    }
                    answers.add(self.style, index, answer)?;
                }
            }
            Elements::Fault(error) => return Err(error.into()),
        }
        Ok(())
    }
}
