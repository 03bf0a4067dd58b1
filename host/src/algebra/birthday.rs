//! The size of a set that is too large to list, from the repeats among random draws. By the
//! birthday paradox these begin after about the square root of its size.

use std::hash::Hash;

use rustc_hash::FxHashSet;

use crate::limits::Watch;

/// What the draws so far have shown.
#[derive(Default)]
pub(crate) struct Tally {
    pub(crate) draws: usize,
    /// The draws that gave a value which had been drawn before.
    pub(crate) repeats: usize,
    /// The pairs of a draw and a value drawn before it. In a set of n, one pair in n is a repeat.
    pub(crate) pairs: usize,
}

/// Draws values until the tally `is_enough`, or the time is over.
pub(crate) fn tally<T: Hash + Eq>(
    mut draw: impl FnMut() -> T,
    is_enough: impl Fn(&Tally) -> bool,
    watch: &Watch,
) -> Tally {
    let (mut seen, mut tally) = (FxHashSet::default(), Tally::default());
    while !(is_enough(&tally) || tally.draws % 64 == 0 && watch.is_expired()) {
        tally.draws += 1;
        tally.pairs += seen.len();
        tally.repeats += usize::from(!seen.insert(draw()));
    }
    tally
}
