//! Proves that two matrices are standard generators of a large built-in group, by showing that they are conjugate
//! to a known pair.
//!
//! An irreducible module has a basis that depends on nothing but the generators (Parker, 1984). So conjugate pairs
//! have the same matrices in it, and only their SHA-256 is kept.

use groupsift_core::Group;

use crate::algebra::echelon::null_space;
use crate::algebra::generators::Generated;
use crate::algebra::module::Module;
use crate::algebra::space::{Basis, Space};

/// Each line has a group, a dimension and a digest, and then says where the pair is from.
const KNOWN: &str = include_str!("../../data/modules.txt");

/// So many elements of the group algebra are tried. About one in three has nullity 1.
const ELEMENTS: usize = 60;

/// Tells whether the generators are conjugate to known standard generators of the group of this `name`.
pub(crate) fn is_known(name: &str, group: &Generated) -> bool {
    let Some(space) = Space::of(&group.ambient) else {
        return false;
    };
    let start = format!("{name} {} ", space.dimension);
    let known = Vec::from_iter(KNOWN.lines().filter_map(|line| line.strip_prefix(&start)));
    !known.is_empty()
        && digest(&space, group).is_some_and(|own| known.iter().any(|line| line.starts_with(&own)))
}

fn digest(
    space: &Space,
    Generated {
        ambient,
        generators,
    }: &Generated,
) -> Option<String> {
    let [a, b] = &generators[..] else { return None };
    // The elements are the sums of the first so many of a fixed sequence of words.
    let (mut sum, mut words) = (space.rows(a), [a.clone(), b.clone()]);
    let seed = (0..ELEMENTS).find_map(|place| {
        (sum.iter_mut().zip(space.rows(&words[1]))).for_each(|(sum, row)| space.add(sum, 1, &row));
        words[0] = ambient.multiply(
            &ambient.multiply(&words[0], &words[1]),
            &generators[place % 2],
        );
        words.swap(0, 1);
        <[_; 1]>::try_from(null_space(space, sum.clone())).ok()
    });
    let [seed] = seed?;
    let (vectors, _) = Module::new(space, generators).spin(seed);
    let (basis, mut hash) = (
        (vectors.len() == space.dimension).then(|| Basis::new(space, &vectors))??,
        hmac_sha256::Hash::new(),
    );
    // Over an extension field, the elements of the prime field keep their numbers.
    let entries = generators
        .iter()
        .flat_map(|x| basis.express(space, x).numbers())
        .flatten();
    hash.update(Vec::from_iter(
        [space.field.characteristic()]
            .into_iter()
            .chain(entries)
            .flat_map(u32::to_le_bytes),
    ));
    Some(hash.finalize().map(|byte| format!("{byte:02x}")).concat())
}
