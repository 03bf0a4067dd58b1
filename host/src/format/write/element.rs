//! Elements as GAP text, and the pieces that MeatAxe text shares with it.

use std::fmt;

use super::text::Text;
use crate::element::{Element, Shape};
use crate::format::entries;

/// Appends `element` as a GAP expression, in cycles or as rows of powers of `Z(q)`, with no line
/// end after it.
pub fn write_gap(out: &mut Vec<u8>, element: &Element) {
    let Shape::Matrix { field: order, .. } = element.shape() else {
        return write_cycles(out, element.dense().images().unwrap_or_default());
    };
    let field = entries::field(order.into()).ok();
    let name = |entry| match field.and_then(|field| field.logarithm(entry as u8)) {
        Some(exponent) => format!("Z({order})^{exponent}"),
        None => format!("0*Z({order})"),
    };
    let names: Vec<_> = (0..order).map(name).collect();
    for (number, row) in rows(element).into_iter().enumerate() {
        let row: Vec<_> = row
            .into_iter()
            .map(|entry| &*names[usize::from(entry)])
            .collect();
        out.extend(if number == 0 { "[ [ " } else { ",\n  [ " }.bytes());
        out.extend(row.join(", ").bytes().chain(*b" ]"));
    }
    out.extend(b" ]");
}

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        write_gap(&mut text, self);
        f.write_str(&String::from_utf8_lossy(&text))
    }
}

fn write_cycles(out: &mut Vec<u8>, images: &[u32]) {
    let start = out.len();
    let mut seen = vec![false; images.len()];
    for first in 0..images.len() {
        if seen[first] || images[first] as usize == first {
            continue;
        }
        out.push(b'(');
        let mut point = first;
        while !std::mem::replace(&mut seen[point], true) {
            let next = images[point] as usize;
            number(out, point as u32 + 1, if next == first { ")" } else { "," });
            point = next;
        }
    }
    if out.len() == start {
        out.extend(b"()");
    }
}

/// Returns the rows of a matrix. A permutation has none.
pub(super) fn rows(element: &Element) -> Vec<Vec<u8>> {
    let entries = element.entries().unwrap_or_default();
    entries
        .chunks(entries.len().isqrt().max(1))
        .map(<[u8]>::to_vec)
        .collect()
}

pub(super) fn number(out: &mut Vec<u8>, number: u32, after: &str) {
    Text::append(out, Text::NUMBER + after.len(), |text| {
        _ = text.number(number.into()).put(after)
    });
}
