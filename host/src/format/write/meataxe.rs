//! Elements as MeatAxe text, in the layouts that its readers want.

use super::element::{number, rows};
use crate::element::{Element, Shape};

/// How many entries stand on a line for `zcv`, which reads only so much of one.
const ENTRIES_PER_LINE: usize = 20;

/// Appends `element` as MeatAxe text with a numeric header: mode 1, 6 or 12.
pub fn write_meataxe(out: &mut Vec<u8>, element: &Element) {
    write_numeric(out, std::slice::from_ref(element));
}

/// Appends one matrix, or permutations of one degree, after a single numeric header.
pub(crate) fn write_numeric(out: &mut Vec<u8>, elements: &[Element]) {
    let Some(shape) = elements.first().map(Element::shape) else {
        return;
    };
    let (header, packed) = match shape {
        Shape::Matrix {
            field,
            dimension: n,
        } if field < 10 => (format!("1 {field} {n} {n}\n"), true),
        Shape::Matrix {
            field,
            dimension: n,
        } => (format!("6 {field} {n} {n}\n"), false),
        Shape::Permutation { degree } => (format!("12 1 {degree} {}\n", elements.len()), false),
    };
    out.extend(header.bytes());
    for element in elements {
        write_entries(out, element, packed, usize::MAX);
    }
}

/// Appends `element` after a header in words, as version 2.5 of the C MeatAxe needs it.
pub(crate) fn write_in_words(out: &mut Vec<u8>, element: &Element) {
    let (header, packed) = match element.shape() {
        // That version takes digits with no blanks between them only up to GF(8).
        Shape::Matrix {
            field,
            dimension: n,
        } => (
            format!("matrix field={field} rows={n} cols={n}\n"),
            field < 9,
        ),
        Shape::Permutation { degree } => (format!("permutation degree={degree}\n"), false),
    };
    out.extend(header.bytes());
    write_entries(
        out,
        element,
        packed,
        ENTRIES_PER_LINE * if packed { 4 } else { 1 },
    );
}

fn write_entries(out: &mut Vec<u8>, element: &Element, packed: bool, per_line: usize) {
    for &image in element.dense().images().unwrap_or_default() {
        number(out, image + 1, "\n");
    }
    for line in rows(element).iter().flat_map(|row| row.chunks(per_line)) {
        for &entry in line {
            number(out, entry.into(), if packed { "" } else { " " });
        }
        out.truncate(out.len() - usize::from(!packed));
        out.push(b'\n');
    }
}
