//! The probe vector and the hash that fingerprints are made of.

/// The coordinates in which the probe vector is 1: up to four, distinct, and unevenly spread so
/// that a direct sum or a permutation module does not fix the vector.
#[inline]
pub(super) fn support(dimension: usize) -> impl Iterator<Item = usize> {
    const PLACES: &[u8] = &[250, 20, 150, 90];
    let places = PLACES.iter().take(dimension.div_ceil(2));
    places.map(move |&place| (dimension * usize::from(place)) >> 8)
}

/// Folds `word` into `hash`. For each hash this is one-to-one, and it needs only 32-bit arithmetic.
#[inline]
pub(super) fn mix(hash: u32, word: u32) -> u32 {
    let product = (hash ^ word).wrapping_mul(0x9e37_79b1);
    product ^ (product >> 15)
}

/// Returns the image of the probe vector under `factors`, or `None` if there are none or one is
/// missing. `scratch` has room for two vectors.
#[inline]
pub(super) fn image<M, T>(
    mut factors: impl Iterator<Item = Option<M>>,
    scratch: &mut [T],
    first: impl FnOnce(M, &mut [T]),
    apply: impl Fn(&[T], M, &mut [T]),
) -> Option<&[T]> {
    let (mut vector, mut next) = scratch.split_at_mut(scratch.len() / 2);
    first(factors.next()??, vector);
    for factor in factors {
        apply(vector, factor?, next);
        (vector, next) = (next, vector);
    }
    Some(vector)
}
