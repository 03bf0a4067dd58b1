//! A group of characteristic 0, which is worked on modulo a prime.
//!
//! The reduction is faithful if the group is finite, and the group is finite just if the relators of its image
//! hold in it (Detinko, Flannery and O'Brien, 2013). Another matrix may have the image of a member, so each
//! member's program is run on the generators themselves.

use std::cell::OnceCell;

use groupsift_core::Group;

use crate::algebra::generators::{Generated, ambient};
use crate::algebra::random::{RandomElements, Reusing};
use crate::element::{Ambient, Element, Reduction};
use crate::error::Error;
use crate::method::node::{Node, Task, Verdict};
use crate::program::lines::{Program, Value};

/// So many random products are looked at first. In nearly every infinite group one of them shows it.
const SAMPLE: usize = 8;

#[derive(Debug)]
pub(super) struct Original {
    pub(super) group: Generated,
    /// The generators, and then their inverses.
    letters: Vec<Element>,
    reduction: Reduction,
}

impl Original {
    /// Returns `None` unless the `generators` are of characteristic 0.
    pub(super) fn of(generators: &[Element]) -> Result<Option<Self>, Error> {
        let ambient = match generators.first().and_then(Element::exact) {
            Some(_) => ambient(generators)?,
            None => return Ok(None),
        };
        let group = Bounded::new(&ambient, 0);
        generators.iter().for_each(|x| group.check(x));
        let mut random = RandomElements::unmixed(&&group, generators, 0);
        (0..SAMPLE).for_each(|_| _ = random.element());
        group.finish()?;
        let reduction = Reduction::new(3, generators.iter().filter_map(Element::exact));
        let reduction =
            reduction.ok_or_else(|| Error::Limit("no prime suits these denominators".into()))?;
        let inverses = Vec::from_iter(generators.iter().map(|x| ambient.invert(x)));
        let original = Self {
            letters: [generators, &inverses].concat(),
            group: Generated {
                ambient,
                generators: generators.to_vec(),
            },
            reduction,
        };
        match inverses.iter().all(|x| original.reduce(x).is_some()) {
            true => Ok(Some(original)),
            false => Err(infinite(
                "a generator's determinant is no root of unity".into(),
            )),
        }
    }

    /// Returns the image of a matrix of the generators' shape. All members have one.
    pub(super) fn reduce(&self, x: &Element) -> Option<Element> {
        Some(Element::from_scalars(
            self.reduction.field,
            self.reduction.of(x.exact()?)?,
        ))
    }

    /// Returns the `wanted` values of a `program` in the generators.
    pub(super) fn values(&self, program: &Program, wanted: &[Value]) -> Vec<Element> {
        let (program, wanted) = program.without_inverses(wanted);
        program.values_of(&wanted, &self.group.ambient, &self.letters)
    }

    /// Proves that the group is finite, given a proved `node` for the image, which is the group of `task`.
    /// Returns the verdict on the node's order, if that has come out on the way.
    pub(super) fn prove_finite(
        &self,
        task: &Task<'_>,
        node: &Node,
    ) -> Result<Option<Verdict>, Error> {
        let unproved = |limit| Error::Limit(format!("the group is not proved finite: {limit}"));
        let (relators, verdict) = node.presentation(task).map_err(unproved)?;
        let (program, wanted) = (relators.table)
            .without_inverses(&Vec::from_iter(relators.values.iter().copied().map(Some)));
        (task.watch)
            .afford(wanted.len() * self.letters[0].bytes(), "the relators")
            .map_err(unproved)?;
        let group = Bounded::new(&self.group.ambient, 16);
        let values = program.values_of(&wanted, &&group, &self.letters);
        group.finish()?;
        let p = self.reduction.field.characteristic();
        match values.iter().all(|x| self.group.ambient.is_identity(x)) {
            true => Ok(verdict),
            false => Err(infinite(format!(
                "a member other than 1 is 1 modulo {p}, and so has infinite order"
            ))),
        }
    }
}

fn infinite(reason: String) -> Error {
    Error::Generators(format!(
        "the group is infinite: {reason}; if the entries are meant in a finite ring, name it with the option `field` or the option `modulus`"
    ))
}

/// A group that stops multiplying at the first product whose trace shows an infinite order. That keeps the
/// entries from growing faster than those of a unipotent matrix do.
struct Bounded<'a> {
    ambient: &'a Ambient,
    /// Products whose coefficients have no more bits are not looked at.
    harmless_bits: u64,
    trace: OnceCell<String>,
}

impl<'a> Bounded<'a> {
    fn new(ambient: &'a Ambient, harmless_bits: u64) -> Self {
        let trace = OnceCell::new();
        Self {
            ambient,
            harmless_bits,
            trace,
        }
    }

    fn check(&self, x: &Element) {
        if let Some(trace) = x
            .exact()
            .and_then(|x| Some(x.trace()).filter(|trace| trace.exceeds(x.dimension)))
        {
            self.trace.get_or_init(|| trace.to_string());
        }
    }

    fn finish(&self) -> Result<(), Error> {
        let Some(trace) = self.trace.get() else {
            return Ok(());
        };
        let shown = if trace.len() > 60 {
            "a trace".into()
        } else {
            format!("the trace {trace},")
        };
        Err(infinite(format!(
            "a member has {shown} which no matrix of its size and of finite order has"
        )))
    }
}

impl Reusing for &Bounded<'_> {}

impl Group for &Bounded<'_> {
    type Element = Element;

    fn identity(&self) -> Element {
        self.ambient.identity()
    }

    fn multiply(&self, x: &Element, y: &Element) -> Element {
        if self.trace.get().is_some() {
            return x.clone();
        }
        let product = self.ambient.multiply(x, y);
        if product
            .exact()
            .is_some_and(|x| x.bits() > self.harmless_bits)
        {
            self.check(&product);
        }
        product
    }

    fn invert(&self, x: &Element) -> Element {
        self.ambient.invert(x)
    }

    fn equal(&self, x: &Element, y: &Element) -> bool {
        x == y
    }
}
