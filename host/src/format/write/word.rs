//! Words as products of powers, which GAP and Magma both read.

use thiserror::Error;

use crate::format::bounds::MAX_WORD_LETTERS;
use crate::format::names::Names;
use crate::program::lines::Program;
use crate::program::syllables::{Syllable, from_program};

/// A program's word would have more than [`MAX_WORD_LETTERS`] letters.
#[derive(Clone, Copy, Debug, Error, PartialEq, Eq)]
#[error(
    "the word is too long, with more than {MAX_WORD_LETTERS} letters: \
     ask for a straight-line program instead"
)]
#[non_exhaustive]
pub struct WordTooLong;

pub(super) fn write_word(out: &mut Vec<u8>, program: &Program) -> Result<(), WordTooLong> {
    let word = from_program(program, MAX_WORD_LETTERS).ok_or(WordTooLong)?;
    write_syllables(out, &word, &Names::plain(program.inputs() as usize));
    Ok(())
}

/// Appends `word` and a line end.
pub(crate) fn write_syllables(out: &mut Vec<u8>, word: &[Syllable], names: &Names) {
    let identity = [(0, 0)];
    let syllables = if word.is_empty() { &identity } else { word };
    let factors = syllables
        .iter()
        .map(|&(generator, exponent)| match exponent {
            1 => names.written(generator).to_owned(),
            _ => format!("{}^{exponent}", names.written(generator)),
        });
    out.extend(factors.collect::<Vec<_>>().join("*").bytes().chain(*b"\n"));
}
