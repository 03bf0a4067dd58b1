//! Searches of growing width and effort.

use crate::limits::Watch;

/// Each beam is so many times wider than the one before.
const GROWTH: usize = 3;

/// Keeps only the least `count` of the `tries`, once there are over twice as many. It then returns the
/// least that it dropped, which a later try must beat.
#[inline]
pub(super) fn prune<T: Copy + Ord>(tries: &mut Vec<T>, count: usize) -> Option<T> {
    let dropped = (tries.len() > 2 * count).then(|| *tries.select_nth_unstable(count).1)?;
    tries.truncate(count);
    Some(dropped)
}

/// Runs `search` at the widths 1, 3, 9, …, up to the `widest`, for as long as the next is likely to take
/// no more than so many `steps`. It returns the steps that it took, or `None` to have done.
pub(super) fn widths(
    (steps, widest): (usize, usize),
    watch: &Watch,
    mut search: impl FnMut(usize) -> Option<usize>,
) {
    let (mut width, mut before) = (1, 0);
    // A search that takes no more steps than the last has seen all that there is.
    while let Some(taken) = search(width).filter(|&taken| taken != before) {
        (width, before) = (GROWTH * width, taken);
        if GROWTH * taken > steps || width > widest || watch.is_expired() {
            break;
        }
    }
}

/// Returns the efforts 1, 2, 4, … up to `effort`. A search that runs at each does no worse with more.
pub(super) fn efforts(effort: usize) -> impl Iterator<Item = usize> {
    (0..=effort.ilog2()).map(|doublings| 1 << doublings)
}
