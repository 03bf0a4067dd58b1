//! What a method returns: the means to answer for one element after another.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use groupsift_core::{Error, Outcome, ProgramView};

use crate::chain::file::ChainFile;
use crate::element::Element;
use crate::recognise::names::Identity;
use crate::recognise::standard::Standard;

/// Which method it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    File,
    BuiltIn,
    BlackBox,
    Giant,
    Classical,
    Stabiliser,
}

impl Kind {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::File => "chain file",
            Self::BuiltIn => "built-in chain",
            Self::BlackBox => "black-box chain",
            Self::Giant => "giant",
            Self::Classical => "classical",
            Self::Stabiliser => "stabiliser chain",
        }
    }
}

/// A method's result.
#[derive(Debug)]
pub(crate) struct Found {
    pub(crate) solver: Box<dyn Solver>,
    /// The inputs of the solver's programs, unless those are the user's generators.
    pub(crate) standard: Option<Standard>,
    pub(crate) method: Kind,
    pub(crate) identity: Identity,
    /// Whether the order is proved already, and with it every `NotMember`.
    pub(crate) proved: bool,
    /// A built-in group's chain for every representation, if the solver runs one for this alone.
    pub(crate) portable: Option<ChainFile>,
}

/// It is shared between threads, each of which brings its own [`Workspace`].
pub(crate) trait Solver: Debug + Send + Sync + UnwindSafe + RefUnwindSafe {
    fn file(&self) -> &ChainFile;

    /// Returns the length of the scratch that [`solve`](Self::solve) needs.
    fn scratch_len(&self) -> usize;

    /// Leaves a program for `g` in `work` if it is a member. `seed` starts any random numbers.
    fn solve(&self, g: &Element, seed: u64, work: &mut Workspace) -> Result<Outcome, Error>;
}

/// One thread's buffers.
#[derive(Debug)]
pub(crate) struct Workspace {
    pub(crate) program: Box<ProgramView>,
    pub(crate) scratch: Vec<u16>,
    /// In black-box mode, the multiplications and the comparisons so far.
    pub(crate) counts: Option<(u64, u64)>,
}
