//! Any element of an elementary abelian group, in a few lines.
//!
//! Its coordinates are written in binary, and the bits are cut into chunks. A table has the product
//! for every chunk, as in the method of the four Russians. An answer keeps the lines that it uses.

use crate::program::lines::{Append, Program, Value};
use crate::program::writer::Writer;

#[derive(Debug)]
pub(super) struct Multiples {
    /// The bits in a coordinate, and in a chunk.
    width: usize,
    chunk: usize,
    /// For each chunk, the product for each of its values.
    products: Vec<Vec<Value>>,
}

impl Multiples {
    /// Tabulates the group with this `basis` of elements of order `p`, for so many `uses` in one
    /// answer.
    pub(super) fn new(table: &mut Writer, basis: &[Value], p: u32, uses: usize) -> Self {
        let (width, mut bits) = ((p - 1).ilog2() as usize + 1, Vec::new());
        for &element in basis {
            bits.push(element);
            for _ in 1..width {
                let last = bits[bits.len() - 1];
                bits.push(table.multiply(last, last));
            }
        }
        let lines = |&chunk: &usize| bits.len().div_ceil(chunk) * (uses + (1 << chunk) - chunk - 1);
        let (chunk, mut products) = ((1..=8).min_by_key(lines).unwrap_or(1), Vec::new());
        for factors in bits.chunks(chunk) {
            let mut row = vec![None];
            for &factor in factors {
                for earlier in 0..row.len() {
                    row.push(table.multiply(row[earlier], factor));
                }
            }
            products.push(row);
        }
        Self {
            width,
            chunk,
            products,
        }
    }

    /// Returns `product` times the element with these `coordinates`.
    pub(super) fn append(
        &self,
        program: &mut Program,
        mut product: Value,
        coordinates: impl IntoIterator<Item = u32>,
    ) -> Value {
        let (mut coordinates, mut bits, mut count) = (coordinates.into_iter(), 0, 0);
        for row in &self.products {
            while count < self.chunk {
                bits |= (coordinates.next().unwrap_or(0) as usize) << count;
                count += self.width;
            }
            product = program.multiply(product, row[bits & (row.len() - 1)]);
            (bits, count) = (bits >> self.chunk, count - self.chunk);
        }
        product
    }
}
