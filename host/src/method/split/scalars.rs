//! A matrix group modulo its scalars, as 2.Suz is Suz. The kernel is cyclic.

use num_bigint::BigUint;

use super::generic::{Homomorphism, split};
use crate::algebra::space::Space;
use crate::algebra::units::{cyclic_generator, powers};
use crate::element::{Ambient, Element};
use crate::error::{Error, Pass};
use crate::method::node::{Inputs, Node, Sifted, Solver, Standing, Workspace};
use crate::method::task::Task;
use crate::program::lines::Append;
use crate::program::trace::{Traced, Tracing};
use crate::recognise::names::Identity;

/// Returns the node of the group of `task`, given that of its `image` in the projective `quotient`.
pub(in crate::method) fn find(
    task: &Task<'_>,
    quotient: Ambient,
    image: Node,
) -> Result<Node, Pass> {
    let space = Space::of(task.ambient).ok_or(Pass::NotApplicable)?;
    split(task, ModuloScalars { space, quotient }, image)
}

#[derive(Debug)]
struct ModuloScalars {
    space: Space,
    quotient: Ambient,
}

impl Homomorphism for ModuloScalars {
    fn map(&self, g: &Element) -> Option<Element> {
        Some(self.quotient.scaled(g.clone()))
    }

    fn find_kernel(&self, task: &Task<'_>) -> Result<Node, Pass> {
        let entries: Option<Vec<_>> = task
            .generators
            .iter()
            .map(|x| self.space.scalar(x))
            .collect();
        let entries = entries.ok_or(Pass::NotMine(
            "they are no such group modulo scalars".into(),
        ))?;
        let (field, generators) = (&self.space.field, Traced::generators(task.generators));
        let (generator, entry) =
            cyclic_generator(field, &Tracing(task.ambient), &generators, &entries);
        let powers = powers(field, entry);
        Ok(Node {
            method: "scalars",
            identity: Identity {
                order: powers.len().into(),
                name: None,
            },
            standing: Standing::Proved,
            inputs: Some(Inputs::new(task.group, &[generator])),
            solver: Box::new(Scalars {
                space: self.space.clone(),
                powers,
            }),
        })
    }

    fn kernel_bound(&self) -> BigUint {
        (self.space.field.order() - 1).into()
    }

    fn name(&self, image: &Identity, kernel: &Identity) -> Option<String> {
        Some(format!("{}.{}", kernel.order, image.name.as_ref()?))
    }
}

/// A group of scalar matrices, whose one input generates it.
#[derive(Debug)]
struct Scalars {
    space: Space,
    /// The diagonal entry of each power of the input.
    powers: Vec<u8>,
}

impl Solver for Scalars {
    fn solve(&self, g: &Element, _: u64, work: &mut Workspace) -> Result<Sifted, Error> {
        let entry = self.space.scalar(g);
        let Some(exponent) = self.powers.iter().position(|&x| Some(x) == entry) else {
            return Ok(Sifted::Failed);
        };
        let program = work.answer.begin(1);
        let power = program.power(Some(0), exponent as i128);
        program.set_output(power);
        Ok(Sifted::Member)
    }
}
