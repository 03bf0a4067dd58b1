//! What the arithmetic knows about its matrices.

use super::rows::Modulus;
use crate::element::field::Field;
use crate::element::kernel::instruction_set::InstructionSet;

/// The arithmetic of byte matrices of one size over one field.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct ByteKernel {
    pub(in crate::element::kernel) field: Field,
    pub(in crate::element::kernel) modulus: Modulus,
    pub(in crate::element::kernel) dimension: usize,
    pub(in crate::element::kernel) stride: usize,
    pub(super) set: InstructionSet,
    /// See [`packed`](Self::packed).
    pub(super) is_packed: bool,
    /// See [`tables`].
    #[cfg(vectors)]
    pub(in crate::element::kernel) tables: [[[u8; 16]; 2]; 256],
}

impl ByteKernel {
    /// Serves matrices of the given `dimension` whose rows start `stride` bytes apart.
    ///
    /// The vector kernels need a stride that is a multiple of 16, and rows of zeros up to a
    /// multiple of 4.
    pub const fn new(field: Field, dimension: usize, stride: usize, set: InstructionSet) -> Self {
        Self {
            #[cfg(vectors)]
            tables: tables(&field),
            is_packed: false,
            modulus: Modulus::new(field.characteristic()),
            field,
            dimension,
            stride,
            set,
        }
    }

    /// Returns the kernel of other matrices over the same field, without working out its tables again.
    pub fn resized(&self, dimension: usize, stride: usize, set: InstructionSet) -> Self {
        Self {
            dimension,
            stride,
            set,
            ..self.clone()
        }
    }

    /// Returns the kernel over GF(3) whose [`apply`](Self::apply), [`fingerprint`](Self::fingerprint)
    /// and [`multiply_with`](Self::multiply_with) take matrices with two bits to an entry: a byte holds a
    /// column of four rows, the first lowest.
    pub fn packed(self) -> Self {
        Self {
            is_packed: true,
            ..self
        }
    }

    /// Returns the field.
    #[inline]
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// Returns the dimension.
    #[inline]
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// Returns the instruction set.
    #[inline]
    pub fn instruction_set(&self) -> InstructionSet {
        self.set
    }
}

/// Returns what the vector kernels look up for each scalar.
///
/// For shuffles, that is its product with each low nibble and with each high one. Over GF(3) and
/// GF(4) a scalar holds four entries and a nibble two, and the product is their dot product. For
/// lanes, it is the scalar's digits in 16 bits each, and then its product with z.
#[cfg(vectors)]
const fn tables(field: &Field) -> [[[u8; 16]; 2]; 256] {
    let (mut tables, order, p) = (
        [[[0; 16]; 2]; 256],
        field.order() as usize,
        field.characteristic() as usize,
    );
    let mut x = 1;
    while x < if order == 3 || order == 4 { 256 } else { order } {
        let (mut i, mut digits) = (0, x);
        while i < 16 {
            let (s, y, earlier) = (x as u8, i as u8, x & (x - 1));
            if (order == 3 || order == 4) && x < 16 {
                let (first, second) = (field.multiply(s % 4, y % 4), field.multiply(s / 4, y / 4));
                tables[x][0][i] = if p == 2 {
                    first ^ second
                } else {
                    (first + second) % 3
                };
            } else if order == 3 || order == 4 {
                tables[x] = [tables[x % 16][0], tables[x / 16][0]];
                break;
            } else if p == 2 && earlier > 0 {
                tables[x][0][i] = tables[earlier][0][i] ^ tables[x - earlier][0][i];
                tables[x][1][i] = tables[earlier][1][i] ^ tables[x - earlier][1][i];
            } else if p == 2 || (p == order && p < 16) {
                (tables[x][0][i], tables[x][1][i]) =
                    (field.multiply(s, y), field.multiply(s, y << 4));
            } else if p < order && digits > 0 {
                (tables[x][0][2 * i], tables[x][1][0]) =
                    ((digits % p) as u8, field.multiply(s, p as u8));
                digits /= p;
            } else {
                break;
            }
            i += 1;
        }
        x += 1;
    }
    tables
}
