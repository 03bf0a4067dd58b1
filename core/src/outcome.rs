//! The three ways in which a sift can end.

/// What a sift found. These three cases are complete for good.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Outcome {
    /// The element is a member, and the program evaluates to it. This is always right.
    Member,
    /// The element is no member, given that the generators generate the chain's group.
    NotMember,
    /// A randomised step gave up or may have erred. For a member, the probability of this is at
    /// most the error bound.
    Undecided,
}
