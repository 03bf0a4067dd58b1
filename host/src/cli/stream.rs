//! `groupsift sift`: from files of elements to answers.

use std::io::Write;

use super::Failure;
use super::arguments::Sift;
use crate::Answer;
use crate::format::Reader;

/// Returns whether every element was a member.
pub(super) fn run(arguments: &Sift) -> Result<bool, Failure> {
    let generators = &arguments.source.generators;
    let sifter = generators.sifter(arguments.sifting.apply(arguments.source.options()?))?;
    let shape = sifter.ambient().shape();
    let mut worker = sifter.worker();
    let (mut index, mut members) = (0, 0);
    let mut answer = |element: &_| -> Result<bool, Failure> {
        let (outcome, program) = match worker.sift(element, index)? {
            Answer::Member(program) => (groupsift_core::Outcome::Member, Some(program)),
            Answer::NotMember => (groupsift_core::Outcome::NotMember, None),
            Answer::Undecided => (groupsift_core::Outcome::Undecided, None),
        };
        let mut text = Vec::new();
        let empty = groupsift_core::Program::<0>::new(0);
        arguments
            .format
            .write_answer(&mut text, index, outcome, program.unwrap_or(&empty))?;
        std::io::stdout().write_all(&text)?;
        index += 1;
        members += u64::from(program.is_some());
        Ok(program.is_some())
    };
    let count = arguments.random.unwrap_or(0);
    for (element, _) in sifter.random_elements().zip(0..count) {
        answer(&element)?;
    }
    for path in &arguments.files {
        let mut reader = Reader::open(path, generators.reading()?.with_generators(shape))?;
        while let Some(mut located) = reader.next().transpose()? {
            located.fit(shape, reader.name())?;
            located.check_invertible(reader.name())?;
            answer(&located.element)?;
        }
    }
    Ok(members == index)
}
