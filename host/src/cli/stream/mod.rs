//! `groupsift sift`: from files of elements to answers, a batch at a time and in input order.

mod answerer;
mod arguments;
mod input;
mod output;
mod threads;

use std::ops::ControlFlow;

pub(super) use answerer::Engine;
use answerer::{Answerer, Manner};
pub(super) use arguments::Sift;
use input::Input;
use output::{Answers, Output};

use super::console::Failure;
use crate::sifter::Sifter;

/// Returns whether every element was a member.
pub(super) fn run(arguments: &Sift) -> Result<bool, Failure> {
    let generators = &arguments.source.generators;
    let sifter = generators.sifter(arguments.sifting.options(&arguments.source)?)?;
    match arguments.sifting.searching.threads(arguments.threads) {
        1 => run_on(arguments, &sifter, sifter.worker()),
        workers => {
            let input = Input::new(arguments, &sifter)?;
            let manner = Manner::new(arguments, &sifter)?;
            threads::run(sifter, input, manner, workers)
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
    let manner = Manner::new(arguments, sifter)?;
    let mut output = Output::new(input.size());
    let mut answerer = Answerer::new(sifter, engine, &manner);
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
    result.and_then(|()| output.finish())
}
