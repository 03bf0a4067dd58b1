//! A space of row vectors, and the matrices that act on it.

use groupsift_core::Group;
use groupsift_core::element::kernel::vectors::Vectors;

use crate::element::{Ambient, Element, Finite, Scalar, Shape};
use crate::meter;

/// A row vector in the kernels' form. An entry takes a bit over GF(2), a byte over the other fields of
/// order up to 256, and otherwise four.
pub(crate) type Vector = Vec<u8>;

/// The natural module of GL(n, q).
#[derive(Clone, Debug)]
pub(crate) struct Space {
    pub(crate) ambient: Ambient,
    pub(crate) field: Finite,
    pub(crate) dimension: usize,
    /// The bits of an entry in a vector.
    bits: usize,
}

impl Space {
    /// Returns the space on which `ambient` acts, if it is of matrices over a finite field.
    pub(crate) fn of(ambient: &Ambient) -> Option<Self> {
        Self::free_module(ambient).filter(|space| space.field.is_field())
    }

    /// The same over any finite ring. Modulo n, vectors can be made and moved, but not eliminated.
    pub(crate) fn free_module(ambient: &Ambient) -> Option<Self> {
        let shape = ambient.shape();
        Some(Self {
            field: shape.scalars()?,
            dimension: shape.dimension()?,
            bits: match shape {
                Shape::Matrix { field: 2, .. } => 1,
                Shape::Matrix { .. } => 8,
                _ => 32,
            },
            ambient: ambient.clone(),
        })
    }

    /// Returns another space, unless it is too large.
    pub(crate) fn like(&self, field: Finite, dimension: usize) -> Option<Self> {
        Self::of(&self.ambient.like(Shape::matrix(field.ring(), dimension))?)
    }

    /// Returns the space of a positive `dimension` that is no larger, over the same field.
    pub(crate) fn part(&self, dimension: usize) -> Self {
        (self.like(self.field, dimension)).expect("a smaller space is within the limits")
    }

    #[inline]
    pub(crate) fn vectors(&self) -> &dyn Vectors {
        // Each use is one row operation.
        meter::spend(self.dimension);
        self.ambient.vectors().expect("a space has matrices")
    }

    /// Returns the number of vectors, as far as that can be counted.
    pub(crate) fn size(&self) -> usize {
        usize::try_from(self.field.order().saturating_pow(self.dimension as u32))
            .unwrap_or(usize::MAX)
    }

    /// The same for the 1-spaces, give or take one.
    pub(crate) fn one_spaces(&self) -> usize {
        self.size() / self.field.units() as usize
    }

    /// Returns the k for which the order of every unipotent matrix divides pᵏ.
    pub(crate) fn unipotent_depth(&self) -> u32 {
        self.dimension.ilog(self.field.characteristic() as usize) + 1
    }

    pub(crate) fn vector(&self, entries: impl IntoIterator<Item = Scalar>) -> Vector {
        let mut vector = self.zero();
        self.pack(entries.into_iter().take(self.dimension), &mut vector);
        vector
    }

    /// Writes any number of `entries` into a `vector` of zeros that is long enough.
    #[inline]
    pub(super) fn pack(&self, entries: impl Iterator<Item = Scalar>, vector: &mut [u8]) {
        match self.bits {
            1 => (entries.enumerate()).for_each(|(i, x)| vector[i / 8] |= (x as u8) << (i % 8)),
            8 => (vector.iter_mut().zip(entries)).for_each(|(byte, x)| *byte = x as u8),
            _ => (vector.as_chunks_mut().0.iter_mut().zip(entries))
                .for_each(|(bytes, x)| *bytes = x.to_le_bytes()),
        }
    }

    /// Returns the bytes that so many entries take.
    pub(super) fn bytes(&self, entries: usize) -> usize {
        (entries * self.bits).div_ceil(8)
    }

    pub(crate) fn zero(&self) -> Vector {
        vec![0; self.vectors().width()]
    }

    pub(crate) fn unit(&self, index: usize) -> Vector {
        let (mut vector, bit) = (self.zero(), index * self.bits);
        if index < self.dimension {
            vector[bit / 8] = 1 << (bit % 8);
        }
        vector
    }

    /// Returns the standard basis.
    pub(crate) fn units(&self) -> impl Iterator<Item = Vector> {
        (0..self.dimension).map(|index| self.unit(index))
    }

    #[inline]
    pub(crate) fn entry(&self, vector: &[u8], index: usize) -> Scalar {
        match self.bits {
            1 => (vector[index / 8] >> (index % 8) & 1).into(),
            8 => vector[index].into(),
            _ => Scalar::from_le_bytes(vector.as_chunks().0[index]),
        }
    }

    pub(crate) fn entries<'a>(&'a self, vector: &'a [u8]) -> impl Iterator<Item = Scalar> + 'a {
        (0..self.dimension).map(|index| self.entry(vector, index))
    }

    /// Returns the first entry other than 0, if there is one.
    pub(crate) fn leading(&self, vector: &[u8]) -> Option<Scalar> {
        Some(self.entry(vector, self.vectors().pivot(vector)?))
    }

    /// Adds `scalar` times `other`.
    #[inline]
    pub(crate) fn add(&self, vector: &mut [u8], scalar: Scalar, other: &[u8]) {
        if scalar != 0 {
            self.vectors()
                .subtract(vector, self.field.negate(scalar), other);
        }
    }

    /// Returns the sum of `vectors` with these `coefficients`.
    pub(crate) fn combine(
        &self,
        coefficients: impl IntoIterator<Item = Scalar>,
        vectors: &[Vector],
    ) -> Vector {
        let mut sum = self.zero();
        for (scalar, vector) in coefficients.into_iter().zip(vectors) {
            self.add(&mut sum, scalar, vector);
        }
        sum
    }

    pub(crate) fn scaled(&self, scalar: Scalar, vector: &[u8]) -> Vector {
        let mut multiple = self.zero();
        self.add(&mut multiple, scalar, vector);
        multiple
    }

    /// Returns the multiple of `vector` whose first entry other than 0 is 1.
    pub(crate) fn normalised(&self, mut vector: Vector) -> Vector {
        let leading = self.leading(&vector).unwrap_or(0);
        self.vectors().divide(&mut vector, leading);
        vector
    }

    pub(crate) fn dot(&self, one: &[u8], other: &[u8]) -> Scalar {
        let (field, bytes) = (self.field, one.iter().zip(other));
        meter::spend(one.len());
        match (self.bits, field.degree()) {
            (1, _) => bytes.fold(0, |sum, (x, y)| sum ^ x & y).count_ones() & 1,
            (8, 1) => {
                bytes
                    .map(|(&x, &y)| u32::from(x) * u32::from(y))
                    .sum::<u32>()
                    % field.characteristic()
            }
            _ => (self.entries(one).zip(self.entries(other)))
                .fold(0, |sum, (x, y)| field.multiply_add(x, y, sum)),
        }
    }

    pub(crate) fn apply(&self, vector: &[u8], x: &Element) -> Vector {
        let mut image = vec![0; vector.len()];
        self.ambient.apply(vector, x, &mut image);
        image
    }

    pub(crate) fn rows(&self, x: &Element) -> Vec<Vector> {
        meter::spend(x.bytes());
        x.rows()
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
    pub(crate) fn tabulate(&self, entry: impl Fn(usize, usize) -> Scalar) -> Element {
        let (n, mut entries) = (self.dimension, Vec::with_capacity(self.dimension.pow(2)));
        (0..n).for_each(|row| entries.extend((0..n).map(|column| entry(row, column))));
        Element::from_scalars(self.field, entries)
    }

    pub(crate) fn matrix(&self, rows: &[Vector]) -> Element {
        self.tabulate(|row, column| self.entry(&rows[row], column))
    }

    pub(crate) fn scalar_matrix(&self, scalar: Scalar) -> Element {
        self.tabulate(|row, column| if row == column { scalar } else { 0 })
    }

    pub(crate) fn transpose(&self, x: &Element) -> Element {
        if let Some(transpose) = x.transposed_bits() {
            return transpose;
        }
        let entries = x.numbers().unwrap_or_default();
        self.tabulate(|row, column| entries[column * self.dimension + row])
    }

    /// Returns the diagonal entry of `x`, if it is a scalar matrix.
    pub(crate) fn scalar(&self, x: &Element) -> Option<Scalar> {
        let (entries, step) = (x.numbers()?, self.dimension + 1);
        let is_expected = |(place, &entry): (usize, _)| {
            entry
                == if place.is_multiple_of(step) {
                    entries[0]
                } else {
                    0
                }
        };
        entries
            .iter()
            .enumerate()
            .all(is_expected)
            .then(|| entries[0])
    }

    pub(crate) fn trace(&self, x: &Element) -> Scalar {
        let diagonal = x
            .numbers()
            .into_iter()
            .flatten()
            .step_by(self.dimension + 1);
        diagonal.fold(0, |sum, entry| self.field.add(sum, entry))
    }

    pub(crate) fn determinant(&self, x: &Element) -> Scalar {
        if self.field.order() == 2 {
            return self.ambient.inverse(x).is_some().into();
        }
        let (field, mut rows, mut product) = (self.field, self.rows(x), 1);
        for column in 0..self.dimension {
            let Some(place) = rows.iter().position(|row| self.entry(row, column) != 0) else {
                return 0;
            };
            let pivot = rows.remove(place);
            let entry = self.entry(&pivot, column);
            product = field.multiply(
                product,
                if place % 2 == 1 {
                    field.negate(entry)
                } else {
                    entry
                },
            );
            let inverse = field.ratio(1, entry);
            for row in &mut rows {
                let scalar = field.multiply(self.entry(row, column), inverse);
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
