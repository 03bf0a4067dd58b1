//! `groupsift sift`: from files of elements to answers, a batch at a time and in input order.

mod input;
mod output;
mod threads;

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::thread::available_parallelism;

use super::Failure;
use super::arguments::Sift;
use crate::element::Shape;
use crate::format::Style;
use crate::{Answer, Sifter, Worker};
use input::{Batch, Elements, Input};
use output::{Answers, Output};

/// Returns whether every element was a member.
pub(super) fn run(arguments: &Sift) -> Result<bool, Failure> {
    let generators = &arguments.source.generators;
    let sifter = generators.sifter(arguments.sifting.apply(arguments.source.options()?))?;
    let input = match arguments.random {
        Some(count) => Input::Random(count),
        None => {
            let options = generators
                .reading()?
                .with_generators(sifter.ambient().shape());
            Input::Files(arguments.files.clone(), options)
        }
    };
    let mut output = Output::new(input.size());
    let threads = arguments.threads.or_else(|| available_parallelism().ok());
    match threads.map_or(1, NonZeroUsize::get) {
        1 => on_this_thread(&sifter, &input, arguments.format, &mut output)?,
        count => threads::run(sifter, input, arguments.format, count, &mut output)?,
    }
    Ok(output.finish())
}

fn on_this_thread(
    sifter: &Sifter,
    input: &Input,
    style: Style,
    output: &mut Output,
) -> Result<(), Failure> {
    let mut answerer = Answerer::new(sifter, style);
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
    result
}

/// One thread's means to turn batches into text.
struct Answerer<'a> {
    worker: Worker<'a>,
    shape: Shape,
    style: Style,
}

impl<'a> Answerer<'a> {
    fn new(sifter: &'a Sifter, style: Style) -> Self {
        Self {
            worker: sifter.worker(),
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
                    answers.add(self.style, index, self.worker.sift(element, index)?)?;
                }
            }
            Elements::Read(file, mut elements) => {
                for (located, index) in elements.iter_mut().zip(indices) {
                    let answer = if located.fit(self.shape, &file)? {
                        self.worker.sift(&located.element, index)?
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
