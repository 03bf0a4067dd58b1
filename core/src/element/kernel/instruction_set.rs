//! The choice of instruction set, which is made at run time.

use core::fmt;

#[cfg(neon)]
use super::neon::vector::Neon;
#[cfg(target_arch = "x86_64")]
use super::x86::token::{Avx2, Avx512, Gfni};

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
pub struct InstructionSet(pub(super) Level);

/// Each level includes the instructions of those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) enum Level {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Gfni(Gfni),
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
    #[cfg(neon)]
    Neon,
}

impl InstructionSet {
    /// Plain Rust, which runs everywhere.
    pub const PORTABLE: Self = Self(Level::Portable);

    /// Returns the fastest set that this processor has.
    #[inline]
    pub fn best() -> Self {
        // In a virtual machine each detection takes tens of microseconds, so the first success ends them.
        #[cfg(target_arch = "x86_64")]
        return (Avx512::detect().map(Level::Avx512))
            .or_else(|| Gfni::detect().map(Level::Gfni))
            .or_else(|| Avx2::detect().map(Level::Avx2))
            .map_or(Self::PORTABLE, Self);
        #[cfg(not(target_arch = "x86_64"))]
        Self::available().last().unwrap_or(Self::PORTABLE)
    }

    /// Lists the sets that this processor has, slowest first.
    #[inline]
    pub fn available() -> impl Iterator<Item = Self> {
        let levels = [
            Some(Level::Portable),
            #[cfg(target_arch = "x86_64")]
            Avx2::detect().map(Level::Avx2),
            #[cfg(target_arch = "x86_64")]
            Gfni::detect().map(Level::Gfni),
            #[cfg(target_arch = "x86_64")]
            Avx512::detect().map(Level::Avx512),
            #[cfg(neon)]
            Some(Level::Neon),
        ];
        levels.into_iter().flatten().map(Self)
    }

    /// Returns the set with this [`name`](Self::name), if the processor has it.
    pub fn named(name: &str) -> Option<Self> {
        Self::available().find(|set| set.name() == name)
    }

    /// Returns the name: `portable`, `avx2`, `gfni`, `avx512` or `neon`.
    pub fn name(self) -> &'static str {
        match self.0 {
            Level::Portable => "portable",
            #[cfg(target_arch = "x86_64")]
            Level::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Level::Gfni(_) => "gfni",
            #[cfg(target_arch = "x86_64")]
            Level::Avx512(_) => "avx512",
            #[cfg(neon)]
            Level::Neon => "neon",
        }
    }

    #[cfg(neon)]
    #[inline]
    pub(super) fn simd(self) -> Option<Neon> {
        (self.0 == Level::Neon).then_some(Neon)
    }

    #[cfg(target_arch = "x86_64")]
    #[inline]
    pub(super) fn avx512(self) -> Option<Avx512> {
        match self.0 {
            Level::Avx512(avx512) => Some(avx512),
            _ => None,
        }
    }

    #[cfg(target_arch = "x86_64")]
    #[inline]
    pub(super) fn simd(self) -> Option<Avx2> {
        match self.0 {
            Level::Avx2(avx2) => Some(avx2),
            _ => self.gfni().map(Gfni::avx2),
        }
    }

    #[cfg(target_arch = "x86_64")]
    #[inline]
    pub(super) fn gfni(self) -> Option<Gfni> {
        match self.0 {
            Level::Gfni(gfni) => Some(gfni),
            Level::Avx512(avx512) => Some(avx512.gfni()),
            _ => None,
        }
    }
}

/// Runs plain Rust `work`, compiled for the vectors of `set` as far as it is inlined.
#[inline(always)]
pub fn vectorised<R>(set: InstructionSet, work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = set.simd() {
        return avx2.enable(work);
    }
    let _ = set;
    work()
}

impl fmt::Display for InstructionSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
