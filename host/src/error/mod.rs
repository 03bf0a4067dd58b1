//! The library's errors. They may name elements, and use nothing else.

pub(crate) mod format;

use std::io;
use std::path::PathBuf;

use format::FormatError;
use groupsift_core::built_in;
use groupsift_core::chain::layout::Body;

use crate::element::ElementError;

/// The reason why a request could not be carried out. It displays as one message for the user.
///
/// A message that advises an option calls it what [`Options`](crate::Options) or
/// [`WordOptions`](crate::WordOptions) does, as in "the option `time_limit`".
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file of elements or programs is unreadable or malformed.
    #[error(transparent)]
    Format(#[from] FormatError),
    /// An element is malformed or beyond a limit.
    #[error(transparent)]
    Element(#[from] ElementError),
    /// A capacity is exceeded, a chain is damaged, or the error bound is out of range.
    #[error(transparent)]
    Core(#[from] groupsift_core::Error),
    /// A file cannot be read or written.
    #[error("{}: {source}", path.display())]
    #[non_exhaustive]
    Io {
        /// The file.
        path: PathBuf,
        /// What the system reported.
        source: io::Error,
    },
    /// A file is no valid chain file.
    #[error("{}: {source}", path.display())]
    #[non_exhaustive]
    ChainFile {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        source: groupsift_core::Error,
    },
    /// No built-in group has this name.
    #[error(
        "unknown group `{0}`: the built-in groups are {names}; \
         for another, pass the option `generators` alone",
        names = built_in_names()
    )]
    UnknownGroup(String),
    /// The group has no built-in chain of this name.
    #[error("{group} has no chain `{name}`: its chains are {available}")]
    #[non_exhaustive]
    UnknownChain {
        /// The group.
        group: String,
        /// The name asked for.
        name: String,
        /// The names of the group's chains.
        available: String,
    },
    /// The chain is for another group than the one named.
    #[error("the chain is for {chain}, not for {named}")]
    #[non_exhaustive]
    WrongChain {
        /// The chain's group.
        chain: String,
        /// The group that was named.
        named: String,
    },
    /// Generators are needed and none were given. The text says which.
    #[error("{0}")]
    MissingGenerators(String),
    /// The generators do not suit the group or the chain. The text says what was observed.
    #[error("{0}")]
    Generators(String),
    /// The group is beyond a limit. The text says which.
    #[error("{0}")]
    Limit(String),
    /// The element has no program or word, as it is no member. That is proved.
    #[error("the element is no member")]
    NotMember,
    /// The element seems to be no member, but no proof is within reach. The text says what that
    /// answer assumes.
    #[error("the element is no member, assuming that {0}")]
    AssumedNotMember(String),
    /// It is not known whether the element is a member. The text says why.
    #[error("the element is undecided: {0}")]
    Undecided(String),
    /// No member takes the state to the goal. That is proved.
    #[error("the goal is unreachable")]
    Unreachable,
}

/// Why a method found nothing. Another may yet succeed.
#[derive(Debug)]
pub(crate) enum Pass {
    /// It is for elements of another kind or size, which is not worth telling.
    NotApplicable,
    /// The group is not the method's, as this fact shows.
    NotMine(String),
    /// The work was stopped, usually by a limit.
    Beyond(Error),
    /// Every method has passed on the group, or on a part of it. The text says what they found.
    OutOfReach(String),
}

impl<E: Into<Error>> From<E> for Pass {
    fn from(error: E) -> Self {
        Self::Beyond(error.into())
    }
}

impl Pass {
    /// Returns the error for a user who asked for this very method.
    pub(crate) fn into_error(self) -> Error {
        match self {
            Self::NotApplicable => Error::Generators("the method does not apply to them".into()),
            Self::NotMine(fact) => Error::Generators(fact),
            Self::Beyond(error) => error,
            Self::OutOfReach(facts) => Error::Limit(facts),
        }
    }
}

impl Error {
    pub(crate) fn no_generators() -> Self {
        Self::MissingGenerators(
            "name a group with the option `group`, or pass the option `generators`".into(),
        )
    }
}

/// Returns the built-in groups' names, as a list for a message.
pub(crate) fn built_in_names() -> String {
    let bodies = built_in::ALL.iter().flat_map(|bytes| Body::read(bytes));
    let mut names: Vec<_> = bodies.map(|(body, _)| body.group).collect();
    names.dedup();
    names.join(", ")
}
