//! The probe vector and the hash that fingerprints are made of.

/// Where the probe vector is 1, in 256ths of the dimension.
const PLACES: [u8; 4] = [250, 20, 150, 100];

/// The coordinates in which the probe vector is 1: up to four, distinct, and unevenly spread so
/// that a direct sum or a permutation module does not fix the vector.
#[inline]
pub(super) fn support(dimension: usize) -> impl Iterator<Item = usize> + Clone {
    let places = PLACES.iter().take(dimension.div_ceil(2));
    places.map(move |&place| (dimension * usize::from(place)) >> 8)
}

/// Returns the probe vector as bits, for a dimension of at most 16.
#[inline]
pub(super) const fn bits(dimension: usize) -> u16 {
    let (mut vector, mut i) = (0, 0);
    while i < PLACES.len() && 2 * i < dimension {
        vector ^= 1 << (((dimension * PLACES[i] as usize) >> 8) % 16);
        i += 1;
    }
    vector
}

/// Folds `word` into `hash`. For each hash this is one-to-one, and it needs only 32-bit arithmetic.
#[inline]
pub(super) fn mix(hash: u32, word: u32) -> u32 {
    let product = (hash ^ word).wrapping_mul(0x9e37_79b1);
    product ^ (product >> 15)
}

/// Hashes `bytes`, as if zeros brought their number up to a multiple of eight.
#[inline]
pub(super) fn hash_bytes(bytes: &[u8]) -> u32 {
    let mix = |hash: u64, word: u64| {
        (hash ^ word)
            .wrapping_mul(0x9e37_79b9_7f4a_7c15)
            .rotate_left(29)
    };
    let (words, rest) = bytes.as_chunks();
    let mut hash = words
        .iter()
        .map(|&word| u64::from_le_bytes(word))
        .fold(0, mix);
    if !rest.is_empty() {
        hash = mix(
            hash,
            rest.iter()
                .rfold(0, |word, &byte| word << 8 | u64::from(byte)),
        );
    }
    (hash ^ (hash >> 32)) as u32
}

/// Returns the image of the probe vector under `factors`, or `None` if there are none or one is
/// missing. `scratch` has room for two vectors.
#[inline]
pub(super) fn image<M, T>(
    mut factors: impl Iterator<Item = Option<M>>,
    scratch: &mut [T],
    first: impl FnOnce(M, &mut [T]),
    apply: impl Fn(&[T], M, &mut [T]),
) -> Option<&mut [T]> {
    let (mut vector, mut next) = scratch.split_at_mut_checked(scratch.len() / 2)?;
    first(factors.next()??, vector);
    for factor in factors {
        apply(vector, factor?, next);
        (vector, next) = (next, vector);
    }
    Some(vector)
}
