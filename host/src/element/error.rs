//! Why an element or its ambient group could not be made.

use groupsift_core::element::InstructionSet;

use super::ring::Ring;

/// The largest dimension of a matrix.
pub const MAX_DIMENSION: usize = 8192;

/// The largest degree of a permutation.
pub const MAX_DEGREE: usize = 1 << 24;

/// Why an [`Element`](super::Element) or an [`Ambient`](super::Ambient) could not be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ElementError {
    /// No field with a byte to an entry has this order.
    #[error("GF({0}) is not supported: the order must be a prime power up to 256")]
    Field(u16),
    /// The dimension is zero or above [`MAX_DIMENSION`].
    #[error("the dimension {0} is not between 1 and {MAX_DIMENSION}")]
    Dimension(usize),
    /// The degree is zero or above [`MAX_DEGREE`].
    #[error("the degree {0} is not between 1 and {MAX_DEGREE}")]
    Degree(usize),
    /// The entries do not fill a square matrix of the given dimension.
    #[error("a {dimension}x{dimension} matrix cannot have {found} entries")]
    Length {
        /// The dimension.
        dimension: usize,
        /// The number of entries given.
        found: usize,
    },
    /// An entry is no element of the field.
    #[error("the entry {value} in row {}, column {} is not in GF({field})", row + 1, column + 1)]
    Entry {
        /// The row, from 0. The message counts from 1.
        row: usize,
        /// The column, from 0. The message counts from 1.
        column: usize,
        /// The entry.
        value: u8,
        /// The order of the field.
        field: u16,
    },
    /// The images do not form a permutation.
    #[error("not a permutation: the image of point {} is repeated or out of range", point + 1)]
    Image {
        /// The first point with such an image, from 0. The message counts from 1.
        point: usize,
    },
    /// `GROUPSIFT_KERNEL` names no instruction set that this processor has.
    #[error("GROUPSIFT_KERNEL is `{0}`, but this processor offers only: {offered}", offered = offered())]
    Kernel(String),
    /// The ring is beyond the limits that [`Ring`] states.
    #[error("matrices over {0} are not supported")]
    Ring(Ring),
    /// An entry is no element of the finite ring.
    #[error("the entry {0} is not in {1}")]
    NotInRing(u32, Ring),
}

fn offered() -> String {
    let names: Vec<_> = InstructionSet::available()
        .map(InstructionSet::name)
        .collect();
    names.join(", ")
}
