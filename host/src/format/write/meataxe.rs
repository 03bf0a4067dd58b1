//! Elements as MeatAxe text, in the layouts that its readers want.

use super::element::{number, write_gap};
use crate::element::{Element, Ring, Shape};

/// How many entries stand on a line for `zcv`, which reads only so much of one.
const ENTRIES_PER_LINE: usize = 20;

/// Appends `element` as MeatAxe text with a numeric header: mode 1, 6 or 12. The MeatAxe has only
/// finite fields, so a matrix over another ring is written as by [`write_gap`].
pub fn write_meataxe(out: &mut Vec<u8>, element: &Element) {
    if is_writable(element.shape()) {
        return write_numeric(out, std::slice::from_ref(element));
    }
    write_gap(out, element);
    out.extend(b";\n");
}

/// Tells whether the MeatAxe has elements of this `shape`.
pub(crate) fn is_writable(shape: Shape) -> bool {
    matches!(shape.ring(), None | Some(Ring::Field(_)))
}

/// Returns the order of the field, or 1 for a permutation, and the dimension or the degree.
fn size(element: &Element) -> (u64, usize) {
    let shape = element.shape();
    (
        shape.ring().map_or(1, Ring::order),
        shape.dimension().or(element.degree()).unwrap_or(0),
    )
}

/// Appends one matrix, or permutations of one degree, after a single numeric header.
pub(crate) fn write_numeric(out: &mut Vec<u8>, elements: &[Element]) {
    let (header, packed) = match elements.first().map(size) {
        None => return,
        Some((1, degree)) => (format!("12 1 {degree} {}\n", elements.len()), false),
        Some((field @ ..10, n)) => (format!("1 {field} {n} {n}\n"), true),
        Some((field, n)) => (format!("6 {field} {n} {n}\n"), false),
    };
    out.extend(header.bytes());
    for element in elements {
        write_entries(out, element, packed, usize::MAX);
    }
}

/// Appends `element` after a header in words, as version 2.5 of the C MeatAxe needs it.
pub(crate) fn write_in_words(out: &mut Vec<u8>, element: &Element) {
    let (header, packed) = match size(element) {
        (1, degree) => (format!("permutation degree={degree}\n"), false),
        // That version takes digits with no blanks between them only up to GF(8).
        (field, n) => (
            format!("matrix field={field} rows={n} cols={n}\n"),
            field < 9,
        ),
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
    let entries = element.numbers().unwrap_or_default();
    let rows = entries.chunks(entries.len().isqrt().max(1));
    for line in rows.flat_map(|row| row.chunks(per_line)) {
        for &entry in line {
            number(out, entry, if packed { "" } else { " " });
        }
        out.truncate(out.len() - usize::from(!packed));
        out.push(b'\n');
    }
}
