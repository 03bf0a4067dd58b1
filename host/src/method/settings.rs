//! The user's choices, apart from the generators.

use crate::chain::file::ChainFile;
use crate::chain::stored::DEFAULT_EPSILON;
use crate::limits::Limits;

/// Which chain the user asked for.
#[derive(Clone, Debug)]
pub(crate) enum Choice {
    /// By name, or the group's best.
    BuiltIn(Option<String>),
    File(ChainFile),
}

/// All the choices.
#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub(crate) group: Option<String>,
    pub(crate) chain: Choice,
    pub(crate) epsilon: f64,
    pub(crate) seed: u64,
    pub(crate) black_box: bool,
    pub(crate) splits: Splits,
    pub(crate) limits: Limits,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            group: None,
            chain: Choice::BuiltIn(None),
            epsilon: DEFAULT_EPSILON,
            seed: 0,
            black_box: false,
            splits: Splits::ByCost,
            limits: Limits::default(),
        }
    }
}

/// When a group is taken apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Splits {
    /// Where that is likely to cost less than a stabiliser chain.
    ByCost,
    /// A chain is wanted.
    Never,
    /// Before any other method is tried.
    Always,
    /// The same, and no random element helps to find a kernel. That tests the proofs, which must then.
    Unaided,
    /// The group goes to the leaf with this name alone, however small it is. Its parts are free.
    Only(&'static str),
}
