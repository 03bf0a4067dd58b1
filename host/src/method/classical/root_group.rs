//! All the symplectic transvections that have one centre.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::form::{Form, Mover};
use super::multiples::degree;
use crate::algebra::word::Word;

/// The transvections with centre b₀.
pub(super) struct RootGroup {
    /// A basis over the prime field.
    pub(super) words: Vec<Word>,
    /// For each c, the coordinates of t(b₀, c).
    pub(super) coordinates: Vec<Vec<u8>>,
}

/// Over a prime field they are the powers of one. Otherwise, an element that takes b₀ to λb₀
/// conjugates t(b₀, 1) to t(b₀, λ²). Such elements turn up as Schreier generators, in the orbit of
/// that line under three or four of the transvections.
pub(super) fn root_group(form: &Form, first: &Word, movers: &[Mover]) -> Option<RootGroup> {
    let (space, field) = (&form.space, &form.space.field);
    let (mut words, mut known) = (Vec::new(), FxHashMap::from_iter([(0, Vec::new())]));
    let mut add = |c: u8, word: Word| {
        if !known.contains_key(&c) {
            words.push(word);
            let multiples = |(&old, digits): (&u8, &Vec<u8>)| {
                let multiple = |k: u8| {
                    (
                        field.add(old, field.multiply(k, c)),
                        [&digits[..], &[k]].concat(),
                    )
                };
                (0..field.characteristic())
                    .map(|k| multiple(k as u8))
                    .collect::<Vec<_>>()
            };
            known = known.iter().flat_map(multiples).collect();
        }
        words.len() == degree(field)
    };
    let mut is_whole = add(1, first.clone());
    let start = (1, Word::default());
    for size in [3, 4, 6].map(|size| space.dimension.min(size)) {
        let (mut lines, mut next) = (
            IndexMap::<_, _, FxBuildHasher>::from_iter([(space.unit(0), start.clone())]),
            0,
        );
        while !is_whole && next < lines.len() && lines.len() < 1 << 16 {
            let (line, (scale, word)) =
                lines.get_index(next).map(|(x, y)| (x.clone(), y.clone()))?;
            for (i, (mover, c)) in movers.iter().enumerate().take(size) {
                let mut image = line.clone();
                space.add(
                    &mut image,
                    field.multiply(*c, form.pair(&line, &space.unit(i))),
                    &space.unit(i),
                );
                let leading = space.entry(&image, space.vectors().pivot(&image)?);
                let reached = (
                    field.multiply(scale, leading),
                    word.times(&first.conjugate(mover)),
                );
                let normal = space.scaled(space.ratio(1, leading), &image);
                let (other, back) = lines.entry(normal).or_insert_with(|| reached.clone());
                let lambda = space.ratio(reached.0, *other);
                is_whole |= add(
                    field.multiply(lambda, lambda),
                    first.conjugate(&reached.1.times(&back.inverse())),
                );
            }
            next += 1;
        }
    }
    let coordinates = (0..field.order())
        .map(|c| known.remove(&(c as u8)))
        .collect::<Option<_>>()?;
    Some(RootGroup { words, coordinates })
}
