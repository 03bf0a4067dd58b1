//! What a word is made of.

/// A power of a generator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(C)]
pub struct Move {
    /// The generator, counted from 0.
    pub generator: u16,
    /// The exponent, which in a word is never 0.
    pub exponent: i16,
}

impl Move {
    /// What a buffer may be filled with at first.
    pub const NONE: Self = Self {
        generator: 0,
        exponent: 0,
    };
}
