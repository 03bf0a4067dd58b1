//! The answer for one element.

use groupsift_core::ProgramView;

/// What a sift found. These three cases are complete for good.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer<'a> {
    /// The element is the value of this program in the generators. This is always right.
    Member(&'a ProgramView),
    /// The element is no member. This is proved, unless [`Worker::caveat`](crate::Worker::caveat)
    /// says what it assumes.
    NotMember,
    /// A randomised step gave up, which for a member is at most as likely as the error bound. Or
    /// the element did not sift, and the proof that every member does is beyond the limits.
    Undecided,
}
