//! The binary files of the C MeatAxe: three little-endian 32-bit numbers, then the entries.

use super::located::Located;
use super::source::Source;
use crate::element::Element;
use crate::error::format::{Cause, FormatError, Position};
use crate::format::entries;

/// The first number of a header for permutations. For a matrix it is the order of the field.
const PERMUTATIONS: i32 = -1;

/// The state between the elements of a binary file.
#[derive(Default)]
pub(super) struct Binary {
    degree: usize,
    /// How many more permutations the last header announced.
    permutations: u32,
}

impl Binary {
    pub(super) fn next(&mut self, source: &mut Source<'_>) -> Result<Option<Located>, FormatError> {
        let position = Position::Byte(source.offset());
        if self.permutations == 0 && source.ahead(1).is_empty() {
            return Ok(None);
        }
        let element = self
            .element(source, position)
            .map_err(|cause| match cause {
                Cause::Truncated { .. } => cause.at(Position::Byte(source.offset())),
                _ => cause.at(position),
            })?;
        Ok(Some(Located::new(element, position)))
    }

    fn element(&mut self, source: &mut Source<'_>, start: Position) -> Result<Element, Cause> {
        if self.permutations == 0 {
            let [Some(kind), Some(rows), Some(columns)] = [(); 3].map(|()| word(source)) else {
                return Err(Cause::invalid(
                    "truncated: a binary MeatAxe header has 12 bytes",
                ));
            };
            match kind.cast_signed() {
                PERMUTATIONS if columns > 0 => {
                    (self.degree, self.permutations) = (entries::degree(rows.into())?, columns);
                }
                0.. => return matrix(source, start, [kind, rows, columns].map(u64::from)),
                _ => {
                    let expected = "a permutation or a matrix over a finite field";
                    return Err(Cause::syntax(
                        expected,
                        "another kind of binary MeatAxe object",
                    ));
                }
            }
        }
        self.permutations -= 1;
        permutation(source, start, self.degree)
    }
}

fn word(source: &mut Source<'_>) -> Option<u32> {
    let word = u32::from_le_bytes(*source.ahead(4).first_chunk()?);
    source.advance(4);
    Some(word)
}

fn permutation(source: &mut Source<'_>, start: Position, degree: usize) -> Result<Element, Cause> {
    let mut words = entries::buffer(degree);
    for found in 0..degree {
        words.push(word(source).ok_or(Cause::Truncated {
            start,
            found,
            expected: degree,
        })?);
    }
    // Points count from 0 since MeatAxe 2.4, and some ATLAS files have the other byte order.
    let read = |order: fn(u32) -> u32| entries::images(words.iter().map(|&x| order(x).into()));
    read(|x| x).or_else(|cause| read(u32::swap_bytes).map_err(|_| cause))
}

fn matrix(
    source: &mut Source<'_>,
    start: Position,
    [order, rows, columns]: [u64; 3],
) -> Result<Element, Cause> {
    let field = entries::field(order)?;
    if order > 256 {
        return Err(Cause::invalid(
            "binary MeatAxe files are read up to GF(256): convert this one to text with `zpr`",
        ));
    }
    let n = entries::dimension(rows, columns)?;
    // A byte holds as many entries as fit, as digits in base `order` with the first on top.
    let per_byte = 256_u64.ilog(order);
    let places: Vec<_> = (0..per_byte).rev().map(|place| order.pow(place)).collect();
    let row_bytes = n.div_ceil(places.len());

    let mut values = entries::buffer(n * n);
    for row in 1..=n {
        let Some(bytes) = source.ahead(row_bytes).get(..row_bytes) else {
            return Err(Cause::Truncated {
                start,
                found: values.len(),
                expected: n * n,
            });
        };
        for byte in bytes.iter().copied().map(u64::from) {
            if byte / places[0] >= order {
                let message = format!("row {row} has the byte {byte}, no entries of GF({order})");
                return Err(Cause::Invalid(message));
            }
            values.extend(places.iter().map(|place| (byte / place % order) as u8));
        }
        values.truncate(row * n);
        source.advance(row_bytes);
    }
    Element::matrix(field.order() as u16, n, &values).map_err(entries::refused)
}
