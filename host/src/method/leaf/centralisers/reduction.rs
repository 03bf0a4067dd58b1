//! Ryba's reduction of membership to three centralisers of involutions.
//!
//! Let u be the element times a random member, z the involution among its powers, and a a stored one. If az
//! has even order, its involution y commutes with both. So y gets its program in the centraliser of a, then z
//! in that of y, and u in that of z. An involution that has a program is conjugated to a stored one first.
//!
//! Core runs the same idea on a chain, with small orders and one class.

use std::ops::Range;

use groupsift_core::Group;
use num_bigint::BigUint;

use super::class::{Class, PARTNERS};
use crate::algebra::involution::{Products, kind};
use crate::algebra::power::{conjugate, large_power};
use crate::algebra::random::RandomElements;
use crate::algebra::space::Space;
use crate::element::Element;
use crate::error::Error;
use crate::method::node::{Inputs, Node, Sifted, Solver, Standing, Task, Workspace};
use crate::program::trace::{Trace, Traced, Tracing, Words};
use crate::program::writer::Writer;
use crate::recognise::names::Identity;

pub(in crate::method) const METHOD: &str = "centralisers";

/// The random members that are kept to make others.
const MOVERS: usize = 6;

/// So many members are tried for an involution z of a stored kind, and so many conjugates of z for y.
const TRIES: usize = 400;
const CONJUGATES: usize = 60;

/// Most outsiders lie in a far larger group, and show it by their orders. So many tries look at those,
/// after as many that do not.
const ORDERS: usize = 4;

#[derive(Debug)]
struct Reduction {
    space: Space,
    order: BigUint,
    /// The first inputs are the movers, and the involution of each centraliser. Those of their nodes follow.
    first_inputs: Vec<Element>,
    inputs: usize,
    centralisers: Vec<Centraliser>,
}

#[derive(Debug)]
struct Centraliser {
    kind: usize,
    node: Node,
    inputs: Range<usize>,
}

pub(super) fn node(
    task: &Task<'_>,
    space: &Space,
    (identity, standing): (Identity, Standing),
    classes: Vec<Class>,
) -> Node {
    let generators = Traced::generators(task.generators);
    let mut random = RandomElements::new(&Tracing(task.ambient), &generators, task.settings.seed);
    let mut inputs = Vec::from_iter((0..MOVERS).map(|_| random.element()));
    inputs.extend(classes.iter().map(|class| class.involution.clone()));
    let first_inputs = inputs.iter().map(|x| x.value.clone()).collect();
    let centraliser = |class: Class| {
        let start = inputs.len();
        inputs.extend(class.inputs);
        Centraliser {
            kind: class.kind,
            node: class.node,
            inputs: start..inputs.len(),
        }
    };
    let centralisers = classes.into_iter().map(centraliser).collect();
    Node {
        method: METHOD,
        standing,
        inputs: Some(Inputs::new(task.group, &inputs)),
        packed: None,
        solver: Box::new(Reduction {
            space: space.clone(),
            order: identity.order.clone(),
            first_inputs,
            inputs: inputs.len(),
            centralisers,
        }),
        identity,
    }
}

/// Why a round ends early.
enum Halt {
    Unlucky,
    /// Something that would be a member if the element were one is not.
    Outside,
    Error(Error),
}

/// The work on one element.
struct Rounds<'a> {
    reduction: &'a Reduction,
    group: Tracing<'a>,
    products: Products<'a>,
    involutions: &'a [Traced<Element>],
    random: RandomElements<Tracing<'a>>,
    seed: u64,
    work: &'a mut Workspace,
}

impl Solver for Reduction {
    fn solve(&self, g: &Element, seed: u64, work: &mut Workspace) -> Result<Sifted, Error> {
        let (ambient, first_inputs) = (&self.space.ambient, Traced::generators(&self.first_inputs));
        let (group, (movers, involutions)) = (Tracing(ambient), first_inputs.split_at(MOVERS));
        let mut rounds = Rounds {
            reduction: self,
            group,
            products: Products::modulo_scalars(&self.space),
            involutions,
            random: RandomElements::unmixed(&group, movers, seed),
            seed,
            work,
        };
        for trial in 0..TRIES {
            let h = rounds.random.element();
            let u = ambient.multiply(g, &h.value);
            if trial / ORDERS == 1 && !ambient.is_identity(&large_power(ambient, &u, &self.order)) {
                return Ok(Sifted::Failed);
            }
            match rounds.word(&u) {
                Ok(word) => {
                    let mut writer = Writer::new(self.inputs);
                    let output = writer.write(&word.times(&h.word.inverse()));
                    let program = work.answer.begin(0);
                    *program = writer.finish();
                    program.set_output(output);
                    return Ok(Sifted::Member);
                }
                Err(Halt::Unlucky) => {}
                Err(Halt::Outside) => return Ok(Sifted::Failed),
                Err(Halt::Error(error)) => return Err(error),
            }
        }
        Ok(Sifted::GaveUp)
    }
}

impl Rounds<'_> {
    fn word(&mut self, u: &Element) -> Result<Trace, Halt> {
        let (ambient, a) = (self.group.0, &self.involutions[0].value);
        let z = self.involution(u).ok_or(Halt::Unlucky)?;
        let (r, z, y) = (0..CONJUGATES)
            .find_map(|_| {
                let r = self.random.element();
                let z = conjugate(ambient, &z, &r.value);
                let y = self.involution(&ambient.multiply(a, &z))?;
                Some((r, z, y))
            })
            .ok_or(Halt::Unlucky)?;
        let y = Traced {
            word: self.sift(0, &y)?,
            value: y,
        };
        let z = Traced {
            word: self.commuting_with(&y, &z)?,
            value: z,
        };
        let word = self.commuting_with(&z, &conjugate(ambient, u, &r.value))?;
        Ok(word.conjugate(&r.word.inverse()))
    }

    /// Returns the involution among the powers of `x`, if there is one of a stored kind.
    fn involution(&self, x: &Element) -> Option<Element> {
        let z = self.products.central(self.group.0, x, |x| x)?;
        self.classes(&z).next().map(|_| z)
    }

    /// Returns the places of the stored involutions that `x` may be conjugate to.
    fn classes(&self, x: &Element) -> impl Iterator<Item = usize> + Clone + use<> {
        let own = kind(&self.reduction.space, x);
        let places = self.reduction.centralisers.iter().enumerate();
        Vec::from_iter(
            places
                .filter(|(_, x)| x.kind == own)
                .map(|(place, _)| place),
        )
        .into_iter()
    }

    /// Returns a word for `x`, which commutes with the `involution`.
    fn commuting_with(&mut self, involution: &Traced<Element>, x: &Element) -> Result<Trace, Halt> {
        let mut classes = self.classes(&involution.value).cycle().take(PARTNERS / 2);
        let found = classes.find_map(|place| {
            let pair = [involution, &self.involutions[place]];
            Some((
                place,
                (self.products)
                    .conjugator(&self.group, pair, &self.random.element(), |x| &x.value)?,
            ))
        });
        let (place, w) = found.ok_or(Halt::Unlucky)?;
        let word = self.sift(place, &conjugate(self.group.0, x, &w.value))?;
        Ok(word.conjugate(&w.word.inverse()))
    }

    /// Returns a word for `x` in the centraliser at this `place`.
    fn sift(&mut self, place: usize, x: &Element) -> Result<Trace, Halt> {
        let Centraliser { node, inputs, .. } = &self.reduction.centralisers[place];
        self.seed = self.seed.wrapping_add(1);
        match node
            .solver
            .solve(x, self.seed, self.work)
            .map_err(Halt::Error)?
        {
            Sifted::Member => {
                let letters =
                    Vec::from_iter(inputs.clone().map(|input| Trace::generator(input as u32)));
                Ok(self.work.answer.program().value(&Words, &letters))
            }
            Sifted::Undecided => Err(Halt::Unlucky),
            _ => Err(Halt::Outside),
        }
    }
}
