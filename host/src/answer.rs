//! The answer for one element.

use groupsift_core::ProgramView;

/// What a sift found. These three cases are complete for good.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer<'a> {
    /// The element is the value of this program in the generators. This is always right.
    Member(&'a ProgramView),
    /// The element is no member.
    NotMember,
    /// A randomised step gave up. For a member, the probability of this is at most the error bound.
    Undecided,
}
