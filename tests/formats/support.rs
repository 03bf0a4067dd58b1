//! What the format tests share.

use std::io::{self, Read};

use groupsift::element::Element;
use groupsift::format::{self, FormatError, NamedGenerators, Options, Reader};

use crate::common::Folder;
pub use crate::common::{Random, shared};

pub fn over(field: u64) -> Options {
    Options::default().with_field(field).unwrap()
}

pub fn try_read(input: impl Read, options: Options) -> Result<Vec<Element>, FormatError> {
    Reader::new("input", input, options)
        .map(|located| Ok(located?.element))
        .collect()
}

#[track_caller]
pub fn read(text: impl AsRef<[u8]>, options: Options) -> Vec<Element> {
    match try_read(text.as_ref(), options) {
        Ok(elements) => elements,
        Err(error) => panic!("{error} in\n{}", String::from_utf8_lossy(text.as_ref())),
    }
}

pub fn generators(text: &str, options: Options) -> Result<NamedGenerators, FormatError> {
    let folder = Folder::new();
    NamedGenerators::read(&[folder.file("gens", text)], options)
}

/// Reads `text` as the tool does after these generators. Returns the notes of both files too.
pub fn elements(
    gens: &str,
    text: &str,
    options: Options,
) -> Result<(Vec<Element>, Vec<String>), FormatError> {
    let generators = generators(gens, options)?;
    let options = options.with_generators(generators.elements[0].shape());
    let mut reader = generators.applied_to(Reader::new("input", text.as_bytes(), options));
    let elements = reader.by_ref().map(|located| Ok(located?.element));
    let elements = elements.collect::<Result<_, FormatError>>()?;
    Ok((elements, [generators.notes, reader.take_notes()].concat()))
}

/// Writes permutations in cycles from 1, and matrices as their entries, with blanks between them.
pub fn show(elements: &[Element]) -> String {
    let show = |element: &Element| match element.entries() {
        Some(entries) => entries.iter().map(u8::to_string).collect(),
        None if element.images().is_some() => gap(element),
        None => gap(element).replace([' ', '\n'], ""),
    };
    elements.iter().map(show).collect::<Vec<_>>().join(" ")
}

/// Checks every case, and then fails with all that the check has complained of.
#[track_caller]
pub fn check_all<T: std::fmt::Debug>(cases: &[T], complaint: impl Fn(&T) -> Option<String>) {
    let complain = |case| Some(format!("{case:?}\n    gave {}", complaint(case)?));
    let complaints: Vec<_> = cases.iter().filter_map(complain).collect();
    assert!(complaints.is_empty(), "{}", complaints.join("\n"));
}

pub fn matrix(field: u16, entries: &[u8]) -> Element {
    Element::matrix(field, entries.len().isqrt(), entries).unwrap()
}

/// Makes a permutation from images that count from 1.
pub fn permutation(images: &[u32]) -> Element {
    Element::permutation(images.iter().map(|image| image - 1).collect()).unwrap()
}

pub fn meataxe(elements: &[Element]) -> Vec<u8> {
    let mut text = Vec::new();
    elements
        .iter()
        .for_each(|element| format::write_meataxe(&mut text, element));
    text
}

pub fn gap(element: &Element) -> String {
    let mut text = Vec::new();
    format::write_gap(&mut text, element);
    String::from_utf8(text).unwrap()
}

/// Asserts that the lists agree, but for the fields and degrees that they are written in.
#[track_caller]
pub fn assert_same(found: &[Element], expected: &[Element]) {
    assert_eq!(found.len(), expected.len());
    for (found, expected) in found.iter().zip(expected) {
        assert_eq!(
            found.convert(expected.shape()).as_ref(),
            Some(expected),
            "{found:?}"
        );
    }
}

/// Gives its bytes a few at a time, as a slow pipe does.
pub struct Trickle<'a>(pub &'a [u8], pub usize);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = buffer.len().min(self.1);
        self.0.read(&mut buffer[..count])
    }
}
