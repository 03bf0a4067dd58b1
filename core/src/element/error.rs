//! Why an element or its group could not be made, and the checks that find out.

use core::fmt;

/// Why an element of fixed capacity, or its group, could not be made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum ElementError {
    /// The dimension or degree is zero or above the capacity of the type.
    Capacity,
    /// The number of entries or images is not the one that the group calls for.
    Length,
    /// An entry is no element of the field.
    Entry,
    /// An image is repeated or is no point.
    Image,
}

impl fmt::Display for ElementError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Capacity => "the size is zero or above the capacity of the element type",
            Self::Length => "the number of entries does not match the size",
            Self::Entry => "an entry is no element of the field",
            Self::Image => "an image is repeated or out of range",
        })
    }
}

impl core::error::Error for ElementError {}

pub(super) const fn check_size(size: usize, capacity: usize) -> Result<(), ElementError> {
    if size == 0 || size > capacity {
        return Err(ElementError::Capacity);
    }
    Ok(())
}

pub(super) fn check_entries(
    entries: &[u8],
    dimension: usize,
    field_order: u16,
) -> Result<(), ElementError> {
    if entries.len() != dimension * dimension {
        return Err(ElementError::Length);
    }
    if entries.iter().any(|&entry| u16::from(entry) >= field_order) {
        return Err(ElementError::Entry);
    }
    Ok(())
}
