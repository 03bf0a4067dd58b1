//! A matrix group modulo its scalars, as 2.Suz is Suz. The kernel is cyclic.

use super::generic::{Bound, Layer, Splitting, View, split};
use crate::algebra::generators::Generated;
use crate::algebra::space::Space;
use crate::error::Pass;
use crate::method::leaf::cyclic;
use crate::method::node::{Node, Task};

/// Returns the node of the group of `task`, given that of its `image`, the projective `quotient`.
pub(in crate::method) fn find(
    task: &Task<'_>,
    quotient: Generated,
    image: Node,
) -> Result<Node, Pass> {
    let space = Space::of(task.ambient).ok_or(Pass::NotApplicable)?;
    let projective = quotient.ambient.clone();
    let scaled = move |g: &View| Some(projective.scaled(g.element.clone()));
    let layers = vec![
        Layer::group("modulo scalars", &quotient.ambient, scaled),
        layer(&space),
    ];
    match split(
        task,
        Splitting::new("scalars", layers),
        Some((quotient, image)),
    ) {
        Err(Pass::NotApplicable) => Err(Pass::NotMine(
            "they are no such group modulo scalars".into(),
        )),
        found => found,
    }
}

/// Returns the last layer of a split that is known to leave only scalars.
pub(super) fn layer(space: &Space) -> Layer {
    unbounded_layer(space).bounded(Bound::order((space.field.order() - 1).into()))
}

/// The same where that is yet to be shown.
pub(super) fn unbounded_layer(space: &Space) -> Layer {
    let (space, line) = (space.clone(), space.part(1));
    let ambient = line.ambient.clone();
    let entry = move |g: &View| Some(line.scalar_matrix(space.scalar(&g.element)?));
    Layer::group("scalars", &ambient, entry).found_by(cyclic::find)
}
