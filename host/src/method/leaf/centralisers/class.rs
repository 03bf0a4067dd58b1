//! A class of involutions of the perfect subgroup K, with a node for the centraliser in the whole group G.
//!
//! Bray's method gives random elements of the centraliser in K. If G keeps the class, each generator of G
//! differs from an element of the centraliser by one of K, and the two centralisers have the index of K in G.

use groupsift_core::Group;
use num_bigint::BigUint;
use num_integer::Integer;

use crate::algebra::involution::{Products, kind};
use crate::algebra::power::conjugate;
use crate::algebra::random::RandomElements;
use crate::algebra::space::Space;
use crate::element::Element;
use crate::error::Pass;
use crate::method::node::{Node, Sifted, TRIES, Task, Workspace};
use crate::program::trace::{Traced, Tracing};

/// A centraliser's first node is found for so many random elements, and so many more must then sift. In a
/// group that is too small each would with probability at most 1/2.
const GENERATORS: usize = 5;
const TESTS: usize = 20;

/// So many products of two involutions of one class are all but sure to have one of odd order. The share of
/// those is about 1 in the group's rank (Parker and Wilson, 2010).
pub(super) const PARTNERS: usize = 150;

/// The same where a miss does no harm.
const FEW_PARTNERS: usize = 40;

pub(super) struct Class {
    pub(super) involution: Traced<Element>,
    pub(super) kind: usize,
    pub(super) node: Node,
    /// What the node's programs are written in.
    pub(super) inputs: Vec<Traced<Element>>,
    /// The order of the centraliser in K, and the number of scalars there.
    pub(super) perfect_order: BigUint,
    pub(super) centre: u32,
}

/// Random elements of K.
pub(super) struct Source<'a> {
    pub(super) task: Task<'a>,
    pub(super) space: &'a Space,
    pub(super) random: RandomElements<Tracing<'a>>,
}

/// A subgroup, with a node that holds its generators.
struct Subgroup {
    generators: Vec<Traced<Element>>,
    node: Node,
}

impl Source<'_> {
    /// Takes `involutions` until one is in a class that G keeps, and is none of the `known`.
    pub(super) fn first_class(
        &mut self,
        involutions: &mut Vec<Traced<Element>>,
        known: &[Class],
    ) -> Result<Option<Class>, Pass> {
        while !involutions.is_empty() {
            self.task.watch.report(|| "choosing an involution".into())?;
            let a = involutions.remove(0);
            if !known
                .iter()
                .any(|class| self.is_conjugate(&a, &class.involution))
                && let Some(outer) = self.outer_elements(&a)
            {
                return self.class(a, outer).map(Some);
            }
        }
        Ok(None)
    }

    pub(super) fn is_conjugate(&mut self, x: &Traced<Element>, a: &Traced<Element>) -> bool {
        kind(self.space, &x.value) == kind(self.space, &a.value)
            && self.conjugator(x, a, FEW_PARTNERS).is_some()
    }

    fn conjugator(
        &mut self,
        x: &Traced<Element>,
        a: &Traced<Element>,
        tries: usize,
    ) -> Option<Traced<Element>> {
        let (group, products) = (
            Tracing(self.task.ambient),
            Products::modulo_scalars(self.space),
        );
        (0..tries)
            .find_map(|_| products.conjugator(&group, [x, a], &self.random.element(), |x| &x.value))
    }

    /// Returns an element of the centraliser of `a` in each generator's coset of K, if G keeps the class.
    fn outer_elements(&mut self, a: &Traced<Element>) -> Option<Vec<Traced<Element>>> {
        let (group, generators) = (
            Tracing(self.task.ambient),
            Traced::generators(self.task.generators),
        );
        let in_coset = |g: &Traced<Element>| {
            Some(group.multiply(g, &self.conjugator(&conjugate(&group, a, g), a, PARTNERS)?))
        };
        generators.iter().map(in_coset).collect()
    }

    fn class(&mut self, a: Traced<Element>, outer: Vec<Traced<Element>>) -> Result<Class, Pass> {
        let (task, space, group) = (self.task, self.space, Tracing(self.task.ambient));
        let mut members = std::iter::from_fn(|| self.conjugator(&a, &a, PARTNERS));
        let mut centraliser = Subgroup::new(&task, members.by_ref().take(GENERATORS).collect())?;
        centraliser.include(&task, members.take(TESTS))?;
        let perfect_order = centraliser.node.identity.order.clone();
        // The scalars of a perfect group have determinant 1.
        let (units, mut centre) = (space.field.units(), 1);
        let most = units.gcd(&(space.dimension as u32));
        for order in (2..=most).filter(|order| most.is_multiple_of(*order)) {
            if centraliser
                .holds(&space.scalar_matrix(space.field.primitive_power((units / order).into())))?
            {
                centre = order;
            }
        }
        centraliser.include(&task, outer.into_iter())?;
        if centraliser.node.identity.order != perfect_order {
            let mut random =
                RandomElements::new(&group, &centraliser.generators, task.settings.seed);
            centraliser.include(&task, (0..TESTS).map(|_| random.element()))?;
        }
        let Subgroup { generators, node } = centraliser;
        Ok(Class {
            kind: kind(space, &a.value),
            involution: a,
            inputs: match &node.inputs {
                Some(inputs) => inputs.substitution.elements(&group, &generators),
                None => generators,
            },
            node,
            perfect_order,
            centre,
        })
    }
}

impl Subgroup {
    fn new(task: &Task<'_>, generators: Vec<Traced<Element>>) -> Result<Self, Pass> {
        if generators.is_empty() {
            return Err(Pass::NotApplicable);
        }
        let group = task
            .group
            .with_generators(generators.iter().map(|x| x.value.clone()).collect());
        match task.part(&group, None) {
            Ok(node) => Ok(Self { generators, node }),
            Err(Pass::OutOfReach(facts)) => Err(Pass::NotMine(format!(
                "the centraliser of an involution is out of reach: {facts}"
            ))),
            Err(other) => Err(other),
        }
    }

    fn holds(&self, x: &Element) -> Result<bool, Pass> {
        let work = &mut Workspace::default();
        for seed in 0..TRIES {
            match self.node.solver.contains(x, seed, work)? {
                Sifted::Undecided => {}
                sifted => return Ok(sifted == Sifted::Member),
            }
        }
        Ok(false)
    }

    /// Takes as a generator each of the `elements` that does not sift.
    fn include(
        &mut self,
        task: &Task<'_>,
        elements: impl Iterator<Item = Traced<Element>>,
    ) -> Result<(), Pass> {
        for x in elements {
            task.watch
                .report(|| "testing the centraliser of an involution".into())?;
            if !self.holds(&x.value)? {
                self.generators.push(x);
                *self = Self::new(task, std::mem::take(&mut self.generators))?;
            }
        }
        Ok(())
    }
}
