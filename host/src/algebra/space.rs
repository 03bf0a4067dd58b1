//! A space of row vectors, and the matrices that act on it.

use groupsift_core::Group;
use groupsift_core::element::kernel::vectors::Vectors;

use crate::element::{Ambient, Element, Field, Shape};
use crate::meter;

/// A row vector in the kernels' form: a bit for each entry over GF(2), and otherwise a byte.
pub(crate) type Vector = Vec<u8>;

/// The natural module of GL(n, q).
#[derive(Clone, Debug)]
pub(crate) struct Space {
    pub(crate) ambient: Ambient,
    pub(crate) field: Field,
    pub(crate) dimension: usize,
}

impl Space {
    /// Returns the space on which `ambient` acts, or `None` for permutations.
    pub(crate) fn of(ambient: &Ambient) -> Option<Self> {
        let Shape::Matrix { field, dimension } = ambient.shape() else {
            return None;
        };
        let (ambient, field) = (ambient.clone(), Field::new(field)?);
        Some(Self {
            ambient,
            field,
            dimension,
        })
    }

    /// Returns another space, unless it is too large.
    pub(crate) fn like(&self, field: u16, dimension: usize) -> Option<Self> {
        Self::of(&self.ambient.like(Shape::Matrix { field, dimension })?)
    }

    /// Returns the space of a positive `dimension` that is no larger, over the same field.
    pub(crate) fn part(&self, dimension: usize) -> Self {
        (self.like(self.field.order(), dimension)).expect("a smaller space is within the limits")
    }

    #[inline]
    pub(crate) fn vectors(&self) -> &dyn Vectors {
        // Each use is one row operation.
        meter::spend(self.dimension);
        self.ambient.vectors().expect("a space has matrices")
    }

    /// Returns the number of vectors, as far as that can be counted.
    pub(crate) fn size(&self) -> usize {
        usize::from(self.field.order()).saturating_pow(self.dimension as u32)
    }

    /// The same for the 1-spaces, give or take one.
    pub(crate) fn one_spaces(&self) -> usize {
        self.size() / usize::from(self.field.order() - 1)
    }

    pub(crate) fn vector(&self, entries: impl IntoIterator<Item = u8>) -> Vector {
        let mut vector = vec![0; self.vectors().width()];
        for (index, entry) in entries.into_iter().enumerate().take(self.dimension) {
            match self.field.order() {
                2 => vector[index / 8] |= entry << (index % 8),
                _ => vector[index] = entry,
            }
        }
        vector
    }

    pub(crate) fn zero(&self) -> Vector {
        self.vector([])
    }

    pub(crate) fn unit(&self, index: usize) -> Vector {
        let mut vector = self.zero();
        match self.field.order() {
            _ if index >= self.dimension => {}
            2 => vector[index / 8] = 1 << (index % 8),
            _ => vector[index] = 1,
        }
        vector
    }

    /// Returns the standard basis.
    pub(crate) fn units(&self) -> impl Iterator<Item = Vector> {
        (0..self.dimension).map(|index| self.unit(index))
    }

    #[inline]
    pub(crate) fn entry(&self, vector: &[u8], index: usize) -> u8 {
        match self.field.order() {
            2 => vector[index / 8] >> (index % 8) & 1,
            _ => vector[index],
        }
    }

    pub(crate) fn entries<'a>(&'a self, vector: &'a [u8]) -> impl Iterator<Item = u8> + 'a {
        (0..self.dimension).map(|index| self.entry(vector, index))
    }

    /// Adds `scalar` times `other`.
    #[inline]
    pub(crate) fn add(&self, vector: &mut [u8], scalar: u8, other: &[u8]) {
        if scalar != 0 {
            self.vectors()
                .subtract(vector, self.field.negate(scalar), other);
        }
    }

    /// Returns the sum of `vectors` with these `coefficients`.
    pub(crate) fn combine(
        &self,
        coefficients: impl IntoIterator<Item = u8>,
        vectors: &[Vector],
    ) -> Vector {
        let mut sum = self.zero();
        for (scalar, vector) in coefficients.into_iter().zip(vectors) {
            self.add(&mut sum, scalar, vector);
        }
        sum
    }

    pub(crate) fn scaled(&self, scalar: u8, vector: &[u8]) -> Vector {
        let mut multiple = self.zero();
        self.add(&mut multiple, scalar, vector);
        multiple
    }

    /// Returns the multiple of `vector` whose first entry other than 0 is 1.
    pub(crate) fn normalised(&self, mut vector: Vector) -> Vector {
        let leading = self
            .vectors()
            .pivot(&vector)
            .map_or(0, |i| self.entry(&vector, i));
        self.vectors().divide(&mut vector, leading);
        vector
    }

    pub(crate) fn dot(&self, one: &[u8], other: &[u8]) -> u8 {
        let (field, pairs) = (&self.field, one.iter().zip(other));
        match field.order() {
            2 => pairs.fold(0, |sum, (x, y)| sum ^ x & y).count_ones() as u8 & 1,
            _ => pairs.fold(0, |sum, (&x, &y)| field.add(sum, field.multiply(x, y))),
        }
    }

    /// Returns `x / y`, or zero if `y` is.
    pub(crate) fn ratio(&self, x: u8, y: u8) -> u8 {
        self.field.multiply(x, self.field.invert(y).unwrap_or(0))
    }

    pub(crate) fn apply(&self, vector: &[u8], x: &Element) -> Vector {
        let mut image = vec![0; vector.len()];
        self.ambient.apply(vector, x, &mut image);
        image
    }

    pub(crate) fn rows(&self, x: &Element) -> Vec<Vector> {
        let entries = x.entries().unwrap_or_default();
        let rows = entries.chunks(self.dimension);
        rows.map(|row| self.vector(row.iter().copied())).collect()
    }

    /// Returns the rows of `x` − 1.
    pub(crate) fn changes(&self, x: &Element) -> Vec<Vector> {
        let mut rows = self.rows(x);
        for (index, row) in rows.iter_mut().enumerate() {
            self.add(row, self.field.negate(1), &self.unit(index));
        }
        rows
    }

    /// Returns the matrix with `entry(row, column)` in each place.
    pub(crate) fn tabulate(&self, entry: impl Fn(usize, usize) -> u8) -> Element {
        let (n, mut entries) = (self.dimension, Vec::with_capacity(self.dimension.pow(2)));
        (0..n).for_each(|row| entries.extend((0..n).map(|column| entry(row, column))));
        Element::matrix(self.field.order(), n, &entries).expect("the entries lie in the field")
    }

    pub(crate) fn matrix(&self, rows: &[Vector]) -> Element {
        self.tabulate(|row, column| self.entry(&rows[row], column))
    }

    pub(crate) fn scalar_matrix(&self, scalar: u8) -> Element {
        self.tabulate(|row, column| if row == column { scalar } else { 0 })
    }

    pub(crate) fn transpose(&self, x: &Element) -> Element {
        let entries = x.entries().unwrap_or_default();
        self.tabulate(|row, column| entries[column * self.dimension + row])
    }

    /// Returns the diagonal entry of `x`, if it is a scalar matrix.
    pub(crate) fn scalar(&self, x: &Element) -> Option<u8> {
        let (entries, step) = (x.entries().unwrap_or_default(), self.dimension + 1);
        let expected = |place: usize| {
            if place.is_multiple_of(step) {
                entries[0]
            } else {
                0
            }
        };
        (entries
            .iter()
            .enumerate()
            .all(|(place, &entry)| entry == expected(place)))
        .then(|| entries[0])
    }

    pub(crate) fn determinant(&self, x: &Element) -> u8 {
        let (mut rows, mut product) = (self.rows(x), 1);
        for column in 0..self.dimension {
            let Some(place) = rows.iter().position(|row| self.entry(row, column) != 0) else {
                return 0;
            };
            let pivot = rows.remove(place);
            let entry = self.entry(&pivot, column);
            let signed = if place % 2 == 1 {
                self.field.negate(entry)
            } else {
                entry
            };
            product = self.field.multiply(product, signed);
            for row in &mut rows {
                let scalar = self.ratio(self.entry(row, column), entry);
                self.vectors().subtract(row, scalar, &pivot);
            }
        }
        product
    }
}

/// A change of basis.
#[derive(Clone, Debug)]
pub(crate) struct Basis {
    /// Its rows are the basis vectors.
    pub(crate) matrix: Element,
    pub(crate) inverse: Element,
}

impl Basis {
    /// Returns `None` if the `vectors` are dependent.
    pub(crate) fn new(space: &Space, vectors: &[Vector]) -> Option<Self> {
        let matrix = space.matrix(vectors);
        let inverse = space.ambient.inverse(&matrix)?;
        Some(Self { matrix, inverse })
    }

    /// Returns the matrix of `x` in this basis.
    pub(crate) fn express(&self, space: &Space, x: &Element) -> Element {
        let ambient = &space.ambient;
        ambient.multiply(&ambient.multiply(&self.matrix, x), &self.inverse)
    }
}
