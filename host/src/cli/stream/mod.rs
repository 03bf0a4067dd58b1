//! `groupsift sift`: from files of elements to answers, a batch at a time and in input order.

mod input;
mod output;
mod threads;

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::thread::available_parallelism;

use super::Failure;
use super::arguments::Sift;
use crate::element::{Element, Shape};
use crate::format::Style;
use crate::{Answer, Sifter, Worker};
use input::{Batch, Elements, Input};
use output::{Answers, Output};

/// What answers for one element: a worker here, or a device.
pub(super) trait Engine {
    /// Sifts `element`, which has the generators' shape and this `index` in the input.
    fn sift(&mut self, element: &Element, index: u64) -> Result<Answer<'_>, Failure>;
}

impl Engine for Worker<'_> {
    #[inline]
    fn sift(&mut self, element: &Element, index: u64) -> Result<Answer<'_>, Failure> {
        Ok(Worker::sift(self, element, index)?)
    }
}

/// Returns whether every element was a member.
pub(super) fn run(arguments: &Sift) -> Result<bool, Failure> {
    let generators = &arguments.source.generators;
    let sifter = generators.sifter(arguments.sifting.apply(arguments.source.options()?))?;
    let threads = arguments.threads.or_else(|| available_parallelism().ok());
    match threads.map_or(1, NonZeroUsize::get) {
        1 => run_on(arguments, &sifter, sifter.worker()),
        workers => {
            let input = Input::new(arguments, &sifter)?;
            threads::run(sifter, input, arguments.format, workers)
        }
    }
}

/// As [`run`], on this thread alone and with `engine` for the sifts.
pub(super) fn run_on(
    arguments: &Sift,
    sifter: &Sifter,
    engine: impl Engine,
) -> Result<bool, Failure> {
    let input = Input::new(arguments, sifter)?;
    let mut output = Output::new(input.size());
    let mut answerer = Answerer::new(sifter, engine, arguments.format);
    let (mut answers, mut result) = (Answers::default(), Ok(()));
    input.produce(sifter, &mut |batch| {
        answerer.answer(batch, &mut answers);
        result = output.write(&mut answers);
        if result.is_ok() {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    });
    result.map(|()| output.finish())
}

/// One thread's means to turn batches into text.
struct Answerer<E> {
    engine: E,
    shape: Shape,
    style: Style,
}

impl<E: Engine> Answerer<E> {
    fn new(sifter: &Sifter, engine: E, style: Style) -> Self {
        Self {
            engine,
            shape: sifter.ambient().shape(),
            style,
        }
    }

    /// Fills the empty `answers`, as far as the first fault.
    fn answer(&mut self, batch: Batch, answers: &mut Answers) {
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
