//! An imprimitive matrix group: the copies of W span a summand, whose images the group permutes.

use super::super::diagonal;
use super::super::generic::{Layer, Splitting, View};
use super::normal::Normal;
use crate::algebra::echelon::Echelon;
use crate::algebra::normal::Conjugator;
use crate::algebra::space::Basis;
use crate::element::{Element, Scalar};
use crate::error::Pass;

pub(super) fn find(normal: &Normal<'_>, _: &mut Conjugator<'_>) -> Result<Splitting, Pass> {
    (!normal.is_homogeneous())
        .then(|| splitting(normal))
        .flatten()
        .ok_or(Pass::NotApplicable)
}

fn splitting(normal: &Normal<'_>) -> Option<Splitting> {
    let (space, mut vectors) = (normal.space, normal.copies.concat());
    let (n, size, mut span) = (
        space.dimension,
        vectors.len(),
        Echelon::of(space, vectors.clone()),
    );
    for start in (0..n).step_by(size) {
        for x in normal.task.generators {
            let summand = vectors.get(start..start + size)?;
            let first = space.apply(&summand[0], x);
            if span.insert(first.clone()) {
                let rest = Vec::from_iter(summand[1..].iter().map(|vector| space.apply(vector, x)));
                rest.iter()
                    .all(|vector| span.insert(vector.clone()))
                    .then_some(())?;
                vectors.extend([first].into_iter().chain(rest));
            }
        }
    }
    let (basis, count) = (Basis::new(space, &vectors)?, n / size);
    // Where all the rows of each summand go, if that is into one summand.
    let action = move |g: &View| {
        let image = |rows: &[Scalar]| {
            let summand = rows.iter().position(|&entry| entry != 0)? % n / size;
            let mut pieces = rows.chunks(size).zip((0..count).cycle());
            let is_inside =
                |(piece, own): (&[Scalar], usize)| own == summand || piece.iter().all(|&x| x == 0);
            pieces.all(is_inside).then_some(summand as u32)
        };
        Element::permutation(
            g.entries
                .chunks(size * n)
                .map(image)
                .collect::<Option<_>>()?,
        )
        .ok()
    };
    let role = format!("on {count} summands of dimension {size}");
    let mut layers = vec![Layer::group(role, &space.ambient.on_points(count), action)];
    let places = Vec::from_iter((0..n).step_by(size).map(|start| start..start + size));
    layers.extend(diagonal::layers(space, &places, "summand"));
    Some(Splitting::new("summands", layers).in_basis(space, basis))
}
