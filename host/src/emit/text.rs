//! What the Rust and the C have in common: the opening comment, and lists of numbers.

use std::fmt::Display;

use super::embedding::Embedding;
use crate::element::{Element, Shape};

const WIDTH: usize = 96;

/// Joins `items` with spaces into lines that each begin with `start`.
pub(super) fn wrap(start: &str, items: impl IntoIterator<Item = impl Display>) -> String {
    let (mut text, mut line) = (String::new(), String::new());
    for item in items.into_iter().map(|item| item.to_string()) {
        if !line.is_empty() && start.len() + line.len() + item.len() >= WIDTH {
            text += &format!("{start}{}\n", std::mem::take(&mut line).trim_end());
        }
        line += &format!("{item} ");
    }
    if !line.is_empty() {
        text += &format!("{start}{}\n", line.trim_end());
    }
    text
}

/// Returns `items` as the lines of an array's body.
pub(super) fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    wrap("    ", items.into_iter().map(|item| format!("{item},")))
}

/// Returns a user's text as it can stand in a comment or a string of either language.
pub(super) fn harmless(text: &str) -> String {
    let is_plain = |x: char| x.is_alphanumeric() || " .,:;'()+-_^".contains(x);
    text.chars()
        .map(|x| if is_plain(x) { x } else { '_' })
        .collect()
}

/// Returns the rows of a matrix, over GF(2) with 16 entries to a number, or the one row of images.
pub(crate) fn rows(x: &Element) -> Vec<Vec<u16>> {
    let entries = x.entries().unwrap_or_default();
    let word = |bits: &[u8]| {
        bits.iter()
            .rfold(0, |word, &bit| word << 1 | u16::from(bit))
    };
    match x.shape() {
        Shape::Matrix {
            field: 2,
            dimension,
        } => entries
            .chunks(dimension)
            .map(|row| row.chunks(16).map(word).collect())
            .collect(),
        Shape::Matrix { dimension, .. } | Shape::OverRing { dimension, .. } => entries
            .chunks(dimension)
            .map(|row| row.iter().copied().map(u16::from).collect())
            .collect(),
        Shape::Permutation { .. } => {
            vec![
                x.images()
                    .unwrap_or_default()
                    .iter()
                    .map(|&x| x as u16)
                    .collect(),
            ]
        }
    }
}

/// Returns the words of `x` as core's arena stores them.
pub(crate) fn stored_words(x: &Element) -> Vec<u16> {
    x.tiles()
        .map_or_else(|| rows(x).concat(), Vec::into_flattened)
}

/// Writes bits in hexadecimal.
pub(super) fn number(shape: Shape, value: u16) -> String {
    match shape {
        Shape::Matrix { field: 2, .. } => format!("{value:#06x}"),
        _ => value.to_string(),
    }
}

impl Embedding {
    /// Returns the file's opening comment.
    pub(super) fn preface(&self) -> String {
        let (chain, count) = (self.file.chain(), self.generators.len());
        let (group, name) = (harmless(chain.group()), harmless(chain.name()));
        let order = match self.file.order() {
            order if order.bits() == 0 => String::new(),
            order => format!(", of order {order},"),
        };
        let mut text = format!(
            "The group {group}{order} on {count} generators, each a {}. `groupsift chain emit` wrote \
             this from the chain `{name}`. An answer of non-membership ",
            self.shape()
        );
        text += &self.caveat.as_ref().map_or("is a proof.".into(), |x| {
            format!("assumes that {}.", harmless(x))
        });
        if !chain.is_deterministic() {
            text += &format!(
                " A member is undecided with probability at most {:e}.",
                self.epsilon
            );
        }
        wrap("// ", text.split(' '))
    }

    /// Returns each list of bytes with its name and its description.
    pub(super) fn lists(&self) -> [(&'static str, &'static str, &[u8]); 4] {
        let tables = self.tables();
        [
            (
                "table",
                "The program that computes the stored elements: four bytes to a line.",
                tables.table,
            ),
            (
                "values",
                "Each stored element's value in that program: two bytes each.",
                tables.values,
            ),
            ("steps", "The steps, as in a chain file.", tables.steps),
            (
                "orbits",
                "The orbits of the base points, if there are any.",
                tables.orbits,
            ),
        ]
    }
}
