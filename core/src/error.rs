//! What can go wrong with programs, chains and the sift.

use core::fmt;

/// The reason why an operation could not be carried out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error {
    /// The program has no room for another line.
    ProgramFull,
    /// A slice that the caller provided is too short.
    StorageFull,
    /// An operand is neither an input of the program nor an earlier line.
    UnknownValue,
    /// The number of generators is not the one expected.
    GeneratorCount,
    /// The generators fail the condition with this index in [`Chain::conditions`](crate::Chain::conditions).
    NotStandard(u16),
    /// The error bound is not strictly between 0 and 1/2.
    ErrorBound,
    /// The bytes do not start like a chain file.
    NotAChain,
    /// The chain file has this format version, which is newer than the library.
    ChainVersion(u8),
    /// The chain file is truncated, fails its checksum or contradicts itself.
    DamagedChain,
    /// A stabiliser chain was given to the black-box sift, or the other way round.
    KindOfChain,
    /// The images are no permutation, or an entry lies outside the field.
    BadElement,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ProgramFull => f.write_str("the program has no room for another line"),
            Self::StorageFull => f.write_str("the storage provided is too small"),
            Self::UnknownValue => f.write_str("a line uses a value that is not yet defined"),
            Self::GeneratorCount => f.write_str("the number of generators is wrong"),
            Self::NotStandard(index) => {
                write!(f, "the generators fail the chain's condition {index}")
            }
            Self::ErrorBound => f.write_str("the error bound must lie strictly between 0 and 1/2"),
            Self::NotAChain => f.write_str("this is not a chain file"),
            Self::ChainVersion(version) => {
                write!(f, "chain format {version} needs a newer groupsift")
            }
            Self::DamagedChain => f.write_str("the chain is truncated or damaged"),
            Self::BadElement => f.write_str("this is no permutation, or no matrix over the field"),
            Self::KindOfChain => f.write_str("this kind of chain needs the other kind of sift"),
        }
    }
}

impl core::error::Error for Error {}
