//! Working memory that is seldom allocated.

/// Lends `work` a slice of `length` items, which is on the stack if there are at most `STACK`.
#[inline]
pub(super) fn with_scratch<T: Copy + Default, const STACK: usize, R>(
    length: usize,
    work: impl FnOnce(&mut [T]) -> R,
) -> R {
    let (mut stack, mut heap);
    work(if length <= STACK {
        stack = [T::default(); STACK];
        &mut stack[..length]
    } else {
        heap = vec![T::default(); length];
        &mut heap
    })
}
