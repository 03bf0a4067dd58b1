//! A matrix group over the integers modulo n. It has an image modulo each prime p of n. What is 1 + pᵏX
//! modulo pᵏ⁺¹ multiplies as the X add up modulo p.

use super::generic::{Bound, Layer, Splitting, View, split};
use crate::algebra::primes::primes_of;
use crate::algebra::space::Space;
use crate::algebra::units::units_generated;
use crate::element::{Element, Finite};
use crate::error::Pass;
use crate::method::node::{Node, Task};
use crate::recognise::bound;

pub(in crate::method) fn find(task: &Task<'_>) -> Result<Node, Pass> {
    let module = Space::free_module(task.ambient).filter(|module| !module.field.is_field());
    let module = module.ok_or(Pass::NotApplicable)?;
    let (d, mut layers) = (module.dimension, Vec::new());
    // The larger primes come first, since the groups of the smaller ones are more often less than all.
    let primes = Vec::from_iter(primes_of(module.field.characteristic() as usize));
    for &(p, exponent) in primes.iter().rev() {
        let field = Finite::field(p.into()).ok_or(Pass::NotApplicable)?;
        let space = module.like(field, d).ok_or(Pass::NotApplicable)?;
        let reduce = move |x: &Element| {
            Some(Element::from_scalars(
                field,
                x.numbers()?.into_iter().map(|x| x % p),
            ))
        };
        let images = task.generators.iter().filter_map(reduce);
        let all = bound::linear(
            &space,
            units_generated(field, images.map(|x| space.determinant(&x))),
        );
        let image = move |g: &View| reduce(&g.element).filter(Element::is_invertible);
        layers.push(
            Layer::group(format!("modulo {p}"), &space.ambient, image)
                .bounded(Bound::order(all.order)),
        );
        // With determinant 1 the trace of X is 0, so that its last entry says nothing.
        let part = p.pow(exponent);
        let is_special = task.generators.iter().all(|x| {
            task.ambient
                .determinant_modulo_n(x)
                .is_some_and(|x| x % part == 1)
        });
        let length = d * d - usize::from(is_special);
        for unit in (1..exponent).map(|k| p.pow(k)) {
            let role = format!("modulo {}, of what is 1 modulo {unit}", unit * p);
            layers.push(Layer::vectors(role, (p, length), move |g: &View| {
                Some(
                    g.element.numbers()?[..length]
                        .iter()
                        .map(|x| x / unit % p)
                        .collect(),
                )
            }));
        }
    }
    split(task, Splitting::new("residues", layers), None)
}
