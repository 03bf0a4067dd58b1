//! The reasons for which a chain is refused.

use std::fmt;

use super::share::{Ratio, Share};
use crate::error::{Error, Pass};

/// A fault, and the step in which it lies.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Unsound {
    /// Counted from 1, as in the paper's tables.
    pub(crate) step: Option<usize>,
    pub(crate) fault: Fault,
}

impl Unsound {
    /// Tells whether the chain was only beyond the verifier, so that it may yet be sound.
    pub(crate) fn is_limit(&self) -> bool {
        matches!(
            self.fault,
            Fault::TooLarge(_) | Fault::Unsupported(_) | Fault::Limit(_)
        )
    }
}

impl fmt::Display for Unsound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.step {
            Some(step) => write!(f, "step {step}: {}", self.fault),
            None => self.fault.fmt(f),
        }
    }
}

impl std::error::Error for Unsound {}

impl From<Fault> for Unsound {
    fn from(fault: Fault) -> Self {
        Self { step: None, fault }
    }
}

/// What is wrong.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum Fault {
    #[error("{0}")]
    Malformed(String),
    #[error("{0} would not fit in memory; verify the chain in a smaller representation")]
    TooLarge(&'static str),
    #[error("{0}")]
    Limit(String),
    #[error("{0} cannot be verified")]
    Unsupported(&'static str),
    #[error("a stored element does not commute with the a of step {0}, and so undoes that stage")]
    UndoesStage(usize),
    #[error("the stage's group is too small: {0}")]
    SmallGroup(&'static str),
    #[error("stored tries {} and {} of the covering set are not inverses", .0 + 1, .0 + 2)]
    NotInverses(usize),
    #[error("no try succeeds for {stuck} of the {states} states")]
    Stuck { stuck: usize, states: usize },
    #[error("{0} leads out of the step's states")]
    Escapes(&'static str),
    #[error("the stated p = {stated} is above the true one, {found}")]
    LargeP { stated: Ratio, found: Share },
    #[error("the stated p0 = {stated} is above the true one, {found}")]
    LargeP0 { stated: Ratio, found: Share },
    #[error("the subgroup has an element of order {0}, which the order test rejects")]
    OrderInSubgroup(u32),
    #[error("the subgroup does not have the stated order {0}")]
    SubgroupOrder(u128),
    #[error("the test accepts a state outside the subgroup, or its correction is wrong")]
    OutsideSubgroup,
    #[error("the test rejects an element of the subgroup")]
    RejectsSubgroup,
    #[error("the subgroup does not preserve the states that pass the test")]
    NotInvariant,
    #[error("the stage ends with {0} of its states other than a")]
    NotAtA(usize),
    #[error("a branch leaves the stage with a state other than a, or skips a stage")]
    Branch,
    #[error("the group has order {found}, not the stated {stated}")]
    GroupOrder { stated: u128, found: u128 },
    #[error("the stated order of the group implies p = {implied}, but the sample gives {sampled}")]
    Inconsistent { implied: Ratio, sampled: Share },
    #[error("the bound on an answer's table lines is stated as {stated}, but it is {found}")]
    LineBound { stated: usize, found: usize },
    #[error("the reduction is wrong: {0}")]
    Reduction(&'static str),
    #[error("the centraliser has order {known} by the ATLAS, and the later steps reach {found}")]
    Centraliser { known: u128, found: u128 },
    #[error("the subset after the step has {found} elements, not the stated {stated}")]
    Size { stated: u128, found: u128 },
    #[error("the tree is wrong: {0}")]
    Tree(&'static str),
    #[error("the orbit has {found} points, not the stated {stated}")]
    OrbitLength { stated: usize, found: usize },
    #[error("an element other than 1 fixes all the base points")]
    ShortBase,
    #[error("a trial sift of a random member {0}")]
    Trial(String),
}

impl Fault {
    /// Places the fault in the step with this index.
    pub(super) fn at(self, index: usize) -> Unsound {
        Unsound {
            step: Some(index + 1),
            fault: self,
        }
    }
}

impl From<groupsift_core::Error> for Fault {
    fn from(error: groupsift_core::Error) -> Self {
        Self::Malformed(error.to_string())
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        match error {
            Error::Limit(limit) => Self::Limit(limit),
            other => Self::Malformed(other.to_string()),
        }
    }
}

impl From<Pass> for Fault {
    fn from(pass: Pass) -> Self {
        pass.into_error().into()
    }
}
