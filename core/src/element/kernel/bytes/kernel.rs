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
    /// The multiplication table of a field of order at most 16.
    #[cfg(target_arch = "x86_64")]
    pub(in crate::element::kernel) multiples: [[u8; 16]; 16],
}

impl ByteKernel {
    /// Serves matrices of the given `dimension` whose rows start `stride` bytes apart.
    ///
    /// The vector kernels need a stride that is a multiple of 16, and rows of zeros up to a
    /// multiple of 4.
    pub const fn new(field: Field, dimension: usize, stride: usize, set: InstructionSet) -> Self {
        Self {
            #[cfg(target_arch = "x86_64")]
            multiples: {
                let (mut table, mut i) = ([[0; 16]; 16], 0);
                while i < 256 {
                    table[i / 16][i % 16] = field.multiply(i as u8 / 16, i as u8 % 16);
                    i += 1;
                }
                table
            },
            modulus: Modulus::new(field.characteristic()),
            field,
            dimension,
            stride,
            set,
        }
    }

    /// Returns the field.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// Returns the dimension.
    #[inline]
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// Returns the instruction set.
    pub fn instruction_set(&self) -> InstructionSet {
        self.set
    }
}
