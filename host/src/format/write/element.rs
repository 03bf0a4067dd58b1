//! Elements as GAP text, and the pieces that MeatAxe text shares with it.

use std::fmt;

use super::text::Text;
use crate::algebra::units::UnitLogarithms;
use crate::element::{Element, Exact, Finite, Scalar};

/// GAP writes the elements of fields up to this order as powers of `Z(q)`.
const LARGEST_POWERS: u64 = 1 << 16;

/// Appends `element` as a GAP expression, in cycles or as rows, with no line end after it.
pub fn write_gap(out: &mut Vec<u8>, element: &Element) {
    let shape = element.shape();
    let entries: Vec<_> = match (element.exact(), shape.scalars()) {
        (Some(matrix), _) => matrix.entries().iter().map(Exact::to_string).collect(),
        (_, Some(ring)) => element
            .numbers()
            .into_iter()
            .flatten()
            .map(speller(ring))
            .collect(),
        _ => return write_cycles(out, element.dense().images().unwrap_or_default()),
    };
    for (number, row) in entries.chunks(entries.len().isqrt()).enumerate() {
        out.extend(if number == 0 { "[ [ " } else { ",\n  [ " }.bytes());
        out.extend(row.join(", ").bytes().chain(*b" ]"));
    }
    out.extend(b" ]");
}

/// Returns the function that writes the elements of `ring`. Each shows the ring, even where it lies in a smaller one.
fn speller(ring: Finite) -> impl Fn(Scalar) -> String {
    let (q, p, k) = (ring.order(), ring.characteristic(), ring.degree());
    let logarithms = (ring.is_field() && q <= LARGEST_POWERS).then(|| UnitLogarithms::new(ring));
    move |x| match logarithms.as_ref().map(|logarithms| logarithms.of(x)) {
        Some(Some(exponent)) => format!("Z({q})^{exponent}"),
        Some(None) => format!("0*Z({q})"),
        None if !ring.is_field() => format!("ZmodnZObj({x},{p})"),
        None if k == 1 => format!("ZmodpZObj({x},{p})"),
        None => {
            let terms = ring
                .digits(x)
                .enumerate()
                .filter(|&(i, digit)| digit > 0 || i == 0 && x == 0);
            Vec::from_iter(terms.map(|(i, digit)| format!("{digit}*Z({p},{k})^{i}"))).join("+")
        }
    }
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

pub(super) fn number(out: &mut Vec<u8>, number: u32, after: &str) {
    Text::append(out, Text::NUMBER + after.len(), |text| {
        _ = text.number(number.into()).put(after)
    });
}
