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
use crate::algebra::units::{degree, units_generated};
use crate::element::{Element, Field};
use crate::error::Pass;
use crate::method::node::{Node, Task};

const METHOD: &str = "smaller field";

pub(super) fn find(task: &Task<'_>) -> Result<Node, Pass> {
    let space = Space::of(task.ambient).filter(|x| degree(&x.field) > 1 && x.dimension > 1);
    let space = space.ok_or(Pass::NotApplicable)?;
    task.afford(50)?;
    let mut source = Conjugator::new(task.ambient, task.generators, task.settings.seed);
    let (generators, field, n) = (&source.derived(), &space.field, space.dimension);
    let trace = |x: &Element| {
        let entries = x.entries().unwrap_or_default().into_iter();
        entries
            .step_by(n + 1)
            .fold(0, |sum, entry| field.add(sum, entry))
    };
    let traces = Vec::from_iter(generators.iter().map(trace));
    let orders = (1..degree(field) as u32).map(|e| field.characteristic().pow(e));
    for small in orders.filter(|q| (field.order() - 1).is_multiple_of(q - 1)) {
        let is_inside = |entries: &[u8]| lie_in(field, small, entries);
        if !is_inside(&traces) {
            continue;
        }
        let is_allowed = |f: &[u8]| f.len() == 2 && is_inside(f);
        let derived = Module {
            space: &space,
            generators,
        };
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

fn lie_in(field: &Field, subfield: u16, entries: &[u8]) -> bool {
    u32::from(subfield - 1).is_multiple_of(units_generated(field, entries.iter().copied()))
}

/// Splits a group whose matrices in this `basis` are multiples of those over the `small` field.
fn rewrite(task: &Task<'_>, space: &Space, basis: Basis, small: u16) -> Result<Node, Pass> {
    let entries = |x| basis.express(space, x).entries().unwrap_or_default();
    let is_exact = (task.generators.iter()).all(|x| lie_in(&space.field, small, &entries(x)));
    let target = space
        .like(small, space.dimension)
        .ok_or(Pass::NotApplicable)?;
    let (large, shape, n) = (space.clone(), target.ambient.shape(), space.dimension);
    let layer = Layer::group(
        format!("over GF({small})"),
        &target.ambient,
        move |g: &View| {
            let leading = *g.entries.iter().find(|&&entry| entry != 0)?;
            let divisor = if is_exact { 1 } else { leading };
            (large.tabulate(|i, j| large.ratio(g.entries[i * n + j], divisor))).convert(shape)
        },
    );
    let splitting = match is_exact {
        true => Splitting::isomorphism(METHOD, layer),
        false => Splitting::new(METHOD, vec![layer.modulo_scalars(), scalars::layer(space)]),
    };
    split(task, splitting.in_basis(space, basis), None)
}
