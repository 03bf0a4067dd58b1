//! One line of a program, and the four bytes that hold it in memory and in a chain file.

use core::hint::select_unpredictable;

/// The number of one of a program's values, or `None` for the identity, which needs no line.
pub type Value = Option<u16>;

/// Two little-endian operands. [`NONE`] as the second marks an inversion.
pub(crate) type Line = [u8; 4];

/// No value: every value's number is smaller.
pub(crate) const NONE: u16 = u16::MAX;

/// The most values that a program can have, which leaves two numbers free as markers.
pub(crate) const MAX_VALUES: usize = NONE as usize - 1;

/// What a line computes from earlier values.
///
/// The list is complete for good, so that code which writes programs out can rely on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Instruction {
    /// The product of two values, in this order.
    Multiply(u16, u16),
    /// The inverse of a value.
    Invert(u16),
}

impl Instruction {
    /// Returns the values that the line reads. An inversion gives its operand twice.
    #[inline]
    pub fn operands(self) -> [u16; 2] {
        match self {
            Self::Multiply(x, y) => [x, y],
            Self::Invert(x) => [x, x],
        }
    }

    /// Returns the same line with `name(x)` in place of each operand `x`.
    #[inline]
    pub fn rename(self, name: impl Fn(u16) -> u16) -> Self {
        match self {
            Self::Multiply(x, y) => Self::Multiply(name(x), name(y)),
            Self::Invert(x) => Self::Invert(name(x)),
        }
    }

    #[inline]
    pub(crate) fn encode(self) -> Line {
        match self {
            Self::Multiply(x, y) => join(x, y),
            Self::Invert(x) => join(x, NONE),
        }
    }

    #[inline]
    pub(crate) fn decode(line: Line) -> Self {
        match halves(line) {
            [x, NONE] => Self::Invert(x),
            [x, y] => Self::Multiply(x, y),
        }
    }
}

/// Returns the line's [`Instruction::operands`], without a branch.
#[cfg_attr(roomy, inline(always))]
pub(super) fn operands(line: Line) -> [u16; 2] {
    let [x, y] = halves(line);
    [x, select_unpredictable(y == NONE, x, y)]
}

#[cfg_attr(roomy, inline(always))]
pub(super) fn halves([a, b, c, d]: Line) -> [u16; 2] {
    [u16::from_le_bytes([a, b]), u16::from_le_bytes([c, d])]
}

#[cfg_attr(roomy, inline(always))]
pub(super) fn join(x: u16, y: u16) -> Line {
    (u32::from(x) | u32::from(y) << 16).to_le_bytes()
}

/// The lines of a program or of a chain's table. Each reads only earlier values.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Listing<'a> {
    pub(crate) inputs: u16,
    pub(crate) lines: &'a [Line],
}

impl Listing<'_> {
    #[inline]
    pub(crate) fn values(&self) -> usize {
        usize::from(self.inputs) + self.lines.len()
    }

    /// Returns the index of the line that defines `value`, or `None` for an input.
    #[inline]
    pub(crate) fn line_of(&self, value: u16) -> Option<usize> {
        value.checked_sub(self.inputs).map(usize::from)
    }
}
