//! The choice of instruction set, which is made at run time.

use core::fmt;

/// The instructions that a group's arithmetic uses. All sets give the same results.
///
/// A value exists only for a set that this processor has.
///
/// ```
/// use groupsift_core::element::InstructionSet;
///
/// assert_eq!(InstructionSet::named("portable"), Some(InstructionSet::PORTABLE));
/// assert_eq!(InstructionSet::available().last(), Some(InstructionSet::best()));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct InstructionSet(Level);

/// Each level includes the instructions of those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) enum Level {
    Portable,
}

impl InstructionSet {
    /// Plain Rust, which runs everywhere.
    pub const PORTABLE: Self = Self(Level::Portable);

    /// Returns the fastest set that this processor has.
    #[inline]
    pub fn best() -> Self {
        Self::available().last().unwrap_or(Self::PORTABLE)
    }

    /// Lists the sets that this processor has, slowest first.
    #[inline]
    pub fn available() -> impl Iterator<Item = Self> {
        [Self::PORTABLE].into_iter()
    }

    /// Returns the set with this [`name`](Self::name), if the processor has it.
    pub fn named(name: &str) -> Option<Self> {
        Self::available().find(|set| set.name() == name)
    }

    /// Returns the name: `portable`, `avx2`, `gfni` or `avx512`.
    pub fn name(self) -> &'static str {
        match self.0 {
            Level::Portable => "portable",
        }
    }
}

impl fmt::Display for InstructionSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
