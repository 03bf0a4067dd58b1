//! Schoolbook arithmetic to compare the kernels with, and seeded random elements.

use groupsift::element::{Ambient, Element, Field, InstructionSet, Shape};

pub use crate::common::Random;

/// The n×n matrices over a field, as plain lists of entries.
pub struct Naive {
    pub field: Field,
    pub n: usize,
}

impl Naive {
    pub fn new(order: u16, n: usize) -> Self {
        let field = Field::new(order).unwrap();
        Self { field, n }
    }

    pub fn shape(&self) -> Shape {
        matrix_shape(self.field.order(), self.n)
    }

    pub fn element(&self, entries: &[u8]) -> Element {
        Element::matrix(self.field.order(), self.n, entries).unwrap()
    }

    pub fn random(&self, random: &mut Random) -> Vec<u8> {
        let order = self.field.order().into();
        (0..self.n * self.n)
            .map(|_| random.below(order) as u8)
            .collect()
    }

    pub fn invertible(&self, random: &mut Random) -> Vec<u8> {
        std::iter::repeat_with(|| self.random(random))
            .find(|x| self.inverse(x).is_some())
            .unwrap()
    }

    pub fn permutation_matrix(&self, images: &[u32]) -> Vec<u8> {
        let row = |&image| (0..self.n as u32).map(move |j| u8::from(j == image));
        images.iter().flat_map(row).collect()
    }

    pub fn identity(&self) -> Vec<u8> {
        self.permutation_matrix(&(0..self.n as u32).collect::<Vec<_>>())
    }

    fn add_multiple(&self, sum: &mut [u8], scalar: u8, row: &[u8]) {
        for (sum, &entry) in sum.iter_mut().zip(row) {
            *sum = self.field.add(*sum, self.field.multiply(scalar, entry));
        }
    }

    /// Multiplies any number of rows by the matrix `y`.
    pub fn multiply(&self, x: &[u8], y: &[u8]) -> Vec<u8> {
        let mut product = vec![0; x.len()];
        for (sum, scalars) in product.chunks_mut(self.n).zip(x.chunks(self.n)) {
            for (&scalar, row) in scalars.iter().zip(y.chunks(self.n)) {
                self.add_multiple(sum, scalar, row);
            }
        }
        product
    }

    pub fn inverse(&self, x: &[u8]) -> Option<Vec<u8>> {
        let (n, identity) = (self.n, self.identity());
        let pairs = x.chunks(n).zip(identity.chunks(n));
        let mut rows: Vec<_> = pairs.map(|(left, right)| [left, right].concat()).collect();
        for k in 0..n {
            let found = (k..n).find(|&i| rows[i][k] != 0)?;
            rows.swap(k, found);
            let mut pivot = vec![0; 2 * n];
            self.add_multiple(&mut pivot, self.field.invert(rows[k][k])?, &rows[k]);
            for row in &mut rows {
                let scalar = self.field.negate(row[k]);
                self.add_multiple(row, scalar, &pivot);
            }
            rows[k] = pivot;
        }
        Some(rows.iter().flat_map(|row| &row[n..]).copied().collect())
    }
}

pub fn matrix_shape(field: u16, dimension: usize) -> Shape {
    Shape::Matrix { field, dimension }
}

pub fn fields() -> impl Iterator<Item = Field> {
    (0..=300).filter_map(Field::new)
}

/// The group of `shape` on each instruction set, with a label for failures.
pub fn paths(shape: Shape) -> impl Iterator<Item = (Ambient, String)> {
    InstructionSet::available().map(move |set| {
        (
            Ambient::with_instruction_set(shape, set).unwrap(),
            format!("{shape} on {set}"),
        )
    })
}
