//! Matrices of fixed capacity over any small field.

use super::error::{ElementError, check_entries, check_size};
use super::field::Field;
use super::kernel::ByteKernel;
use super::kernel::instruction_set::InstructionSet;
use super::kernel::vectors;
use crate::action::{BasePoint, GroupAction};
use crate::group::Group;

/// A matrix of dimension at most `N` over a [`Field`], one byte to an entry.
///
/// The vector kernels need `N` to be a multiple of 16.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Matrix<const N: usize>([[u8; N]; N]);

impl<const N: usize> Matrix<N> {
    const ZERO: Self = Self([[0; N]; N]);

    /// Takes the `rows` as they are. [`Matrices::matrix`] checks that the entries lie in the field.
    pub const fn from_rows(rows: [[u8; N]; N]) -> Self {
        Self(rows)
    }

    /// Returns the entry in `row` and `column`: zero beyond the dimension, and `None` beyond the
    /// capacity.
    pub fn entry(&self, row: usize, column: usize) -> Option<u8> {
        self.0.get(row)?.get(column).copied()
    }
}

/// The group GL(n, q), for n at most `N`.
///
/// ```
/// use groupsift_core::Group;
/// use groupsift_core::element::{Field, Matrices};
///
/// let group = Matrices::<16>::new(Field::new(5).unwrap(), 2)?;
/// let x = group.matrix(&[1, 1, 0, 1])?;
/// assert_eq!(group.invert(&x), group.matrix(&[1, 4, 0, 1])?);
/// # Ok::<(), groupsift_core::element::ElementError>(())
/// ```
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Matrices<const N: usize>(ByteKernel);

impl<const N: usize> Matrices<N> {
    /// Returns GL(`dimension`, `field`), on the best instruction set that the processor has.
    pub fn new(field: Field, dimension: usize) -> Result<Self, ElementError> {
        Self::with_instruction_set(field, dimension, InstructionSet::best())
    }

    /// Returns GL(`dimension`, `field`), on the given instruction set.
    pub fn with_instruction_set(
        field: Field,
        dimension: usize,
        set: InstructionSet,
    ) -> Result<Self, ElementError> {
        check_size(dimension, N)?;
        Ok(Self(ByteKernel::new(field, dimension, N, set)))
    }

    /// Returns GL(`N`, `order`) on the portable instructions, if there is such a field. Unlike
    /// [`new`](Self::new), it can make a constant.
    pub const fn portable(order: u16) -> Option<Self> {
        match Field::new(order) {
            Some(field) if N > 0 => {
                Some(Self(ByteKernel::new(field, N, N, InstructionSet::PORTABLE)))
            }
            _ => None,
        }
    }

    /// Returns the field.
    pub fn field(&self) -> &Field {
        self.0.field()
    }

    /// Returns the dimension.
    pub fn dimension(&self) -> usize {
        self.0.dimension()
    }

    /// Makes a matrix from its `entries`, row after row. It may be singular.
    pub fn matrix(&self, entries: &[u8]) -> Result<Matrix<N>, ElementError> {
        let dimension = self.dimension();
        check_entries(entries, dimension, self.field().order())?;
        let mut matrix = Matrix::ZERO;
        for (row, given) in matrix.0.iter_mut().zip(entries.chunks(dimension)) {
            row[..dimension].copy_from_slice(given);
        }
        Ok(matrix)
    }

    /// Returns the inverse of `x`, or `None` if it is singular.
    pub fn inverse(&self, x: &Matrix<N>) -> Option<Matrix<N>> {
        let mut inverse = x.clone();
        let invertible = self.0.invert(inverse.0.as_flattened_mut(), &mut [0; N]);
        invertible.then_some(inverse)
    }
}

impl<const N: usize> Group for Matrices<N> {
    type Element = Matrix<N>;

    fn identity(&self) -> Matrix<N> {
        let mut identity = Matrix::ZERO;
        for (i, row) in identity.0.iter_mut().enumerate().take(self.dimension()) {
            row[i] = 1;
        }
        identity
    }

    fn multiply(&self, x: &Matrix<N>, y: &Matrix<N>) -> Matrix<N> {
        let mut product = Matrix::ZERO;
        let (x, y) = (x.0.as_flattened(), y.0.as_flattened());
        self.0.multiply(x, y, product.0.as_flattened_mut());
        product
    }

    fn invert(&self, x: &Matrix<N>) -> Matrix<N> {
        self.inverse(x).unwrap_or_else(|| x.clone())
    }

    fn equal(&self, x: &Matrix<N>, y: &Matrix<N>) -> bool {
        x == y
    }

    fn is_element(&self, x: &Matrix<N>) -> bool {
        (x.0.as_flattened().iter()).all(|&entry| u16::from(entry) < self.field().order())
    }

    fn fingerprint(&self, factors: &[&Matrix<N>]) -> Option<u32> {
        let factors = factors.iter().map(|x| Some(x.0.as_flattened()));
        self.0
            .fingerprint(factors, [[0; N]; 2].as_flattened_mut(), false)
    }
}

impl<const N: usize> GroupAction for Matrices<N> {
    fn locate(&self, point: &BasePoint<'_>, x: &Matrix<N>) -> Option<u64> {
        let apply =
            |vector: &[u8], image: &mut [u8]| self.0.apply(vector, x.0.as_flattened(), image);
        vectors::locate(&self.0, point, apply, [[0; N]; N].as_flattened_mut())
    }
}
