//! A matrix group that can be written over a smaller field, perhaps only modulo scalars.
//!
//! The traces of commutators show the field. A basis that is made from the derived subgroup alone,
//! with no scalar from outside that field, writes the group over it (Glasby, Leedham-Green and
//! O'Brien, 2006).

use super::generic::{Layer, Splitting, View, split};
use super::scalars;
use crate::algebra::module::{Finding, Module};
use crate::algebra::normal::Conjugator;
use crate::algebra::space::{Basis, Space};
use crate::element::{Embedding, Finite, Scalar};
use crate::error::Pass;
use crate::method::node::{Node, Task};

const METHOD: &str = "smaller field";

pub(super) fn find(task: &Task<'_>) -> Result<Node, Pass> {
    let space = Space::of(task.ambient).filter(|x| x.field.degree() > 1 && x.dimension > 1);
    let space = space.ok_or(Pass::NotApplicable)?;
    task.afford(50)?;
    let mut source = Conjugator::new(task.ambient, task.generators, task.settings.seed);
    let (generators, field) = (&source.derived(), space.field);
    let traces = Vec::from_iter(generators.iter().map(|x| space.trace(x)));
    let degrees = (1..field.degree()).filter(|&e| field.degree().is_multiple_of(e));
    for small in degrees.filter_map(|e| Finite::field(field.characteristic().pow(e).into())) {
        let is_inside = |entries: &[Scalar]| lie_in(field, small, entries);
        if !is_inside(&traces) {
            continue;
        }
        let is_allowed = |f: &[Scalar]| f.len() == 2 && is_inside(f);
        let derived = Module::new(&space, generators);
        if let Finding::Irreducible(witness) =
            derived.examine(is_allowed, &mut source.dice, task.watch)?
            && let Some(basis) = Basis::new(&space, &witness.basis)
        {
            match rewrite(task, &space, basis, small) {
                Err(Pass::NotApplicable) => {}
                found => return found,
            }
        }
    }
    Err(Pass::NotApplicable)
}

fn lie_in(field: Finite, subfield: Finite, entries: &[Scalar]) -> bool {
    Embedding::new(field, subfield).is_some_and(|map| entries.iter().all(|&x| map.of(x).is_some()))
}

/// Splits a group whose matrices in this `basis` are multiples of those over the `small` field.
fn rewrite(task: &Task<'_>, space: &Space, basis: Basis, small: Finite) -> Result<Node, Pass> {
    let entries = |x| basis.express(space, x).numbers().unwrap_or_default();
    let is_exact = (task.generators.iter()).all(|x| lie_in(space.field, small, &entries(x)));
    let target = space
        .like(small, space.dimension)
        .ok_or(Pass::NotApplicable)?;
    let (large, shape, n) = (space.clone(), target.ambient.shape(), space.dimension);
    let layer = Layer::group(
        format!("over {small:?}"),
        &target.ambient,
        move |g: &View| {
            let leading = *g.entries.iter().find(|&&entry| entry != 0)?;
            let factor = if is_exact {
                1
            } else {
                large.field.invert(leading)?
            };
            (large.tabulate(|i, j| large.field.multiply(g.entries[i * n + j], factor)))
                .convert(shape)
        },
    );
    let splitting = match is_exact {
        true => Splitting::isomorphism(METHOD, layer),
        false => Splitting::new(METHOD, vec![layer.modulo_scalars(), scalars::layer(space)]),
    };
    split(task, splitting.in_basis(space, basis), None)
}
