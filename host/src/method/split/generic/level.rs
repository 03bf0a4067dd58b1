//! What has been found of one layer's image, and the sift of an element through all of them.

use groupsift_core::Group;
use num_bigint::BigUint;

use super::layer::{Layer, Target, View};
use crate::algebra::residues::Span;
use crate::element::Ambient;
use crate::error::Error;
use crate::method::node::{Child, Content, Node, Part, Sifted, Workspace};
use crate::program::lines::{Append, Program};

/// Members that the earlier layers take to the identity, and the group of their images.
#[derive(Clone, Debug)]
pub(super) struct Level<E> {
    /// The preimages of the image's generators.
    pub(super) generators: Vec<E>,
    /// Those of a node's inputs, unless they are its generators.
    pub(super) inputs: Vec<E>,
    pub(super) image: Image,
}

#[derive(Clone, Debug)]
pub(super) enum Image {
    Trivial,
    Span {
        span: Span,
        /// The numbers of some lifts whose normal closure holds the others.
        seeds: Vec<usize>,
    },
    Node(Child),
}

/// What a level makes of an element.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reading {
    /// Its image is the identity.
    Trivial,
    /// The layer is not defined on it.
    Undefined,
    Sifted(Sifted),
}

impl<E> Level<E> {
    pub(super) fn trivial() -> Self {
        Self {
            generators: Vec::new(),
            inputs: Vec::new(),
            image: Image::Trivial,
        }
    }

    /// Returns the same level with other forms of its elements, which are made in the order of
    /// [`elements`](Self::elements).
    pub(super) fn map<F>(&self, mut change: impl FnMut(&E) -> F) -> Level<F> {
        Level {
            generators: self.generators.iter().map(&mut change).collect(),
            inputs: self.inputs.iter().map(&mut change).collect(),
            image: self.image.clone(),
        }
    }

    pub(super) fn elements(&self) -> impl Iterator<Item = &E> {
        self.generators.iter().chain(&self.inputs)
    }

    /// Returns the preimages of what the image's programs are written in.
    pub(super) fn lifts(&self) -> &[E] {
        match self.inputs.is_empty() {
            true => &self.generators,
            false => &self.inputs,
        }
    }
}

impl Image {
    pub(super) fn node(&self) -> Option<&Node> {
        match self {
            Self::Node(child) => Some(&child.node),
            _ => None,
        }
    }

    pub(super) fn order(&self, layer: &Layer) -> BigUint {
        self.part(layer).map_or(1u8.into(), |part| part.order())
    }

    /// Tells whether the image is evidently as large as it can be.
    pub(super) fn is_full(&self, layer: &Layer) -> bool {
        match (self, &layer.target) {
            (Self::Span { span, .. }, Target::Vectors { length, .. }) => span.rank() == *length,
            (_, Target::Group(elements)) => {
                (elements.bound.order.as_deref()).is_some_and(|bound| *bound == self.order(layer))
            }
            _ => false,
        }
    }

    pub(super) fn part<'a>(&'a self, layer: &Layer) -> Option<Part<'a>> {
        let content = match (self, &layer.target) {
            (Self::Span { span, .. }, &Target::Vectors { prime, .. }) => Content::Vectors {
                prime,
                rank: span.rank(),
            },
            (Self::Node(child), Target::Group(elements)) => Content::Node {
                child,
                surplus: elements.surplus(),
            },
            _ => return None,
        };
        let role = layer.role.clone();
        Some(Part { role, content })
    }

    /// Looks for the image of `x`. If it is a member, its program in the lifts is left in `work`,
    /// unless that is not needed.
    pub(super) fn read(
        &self,
        (layer, x): (&Layer, &View),
        (seed, needs_program): (u64, bool),
        work: &mut Workspace,
    ) -> Result<Reading, Error> {
        Ok(match &layer.target {
            Target::Vectors { map, .. } => match (map(x), self) {
                (None, _) => Reading::Undefined,
                (Some(vector), _) if vector.iter().all(|&entry| entry == 0) => Reading::Trivial,
                (Some(vector), Self::Span { span, .. }) => match span.coordinates(&vector) {
                    Some(exponents) => {
                        product_of_powers(&exponents, work.answer.begin(span.rank()));
                        Reading::Sifted(Sifted::Member)
                    }
                    None => Reading::Sifted(Sifted::Failed),
                },
                _ => Reading::Sifted(Sifted::Failed),
            },
            Target::Group(elements) => match ((elements.map)(x), self.node()) {
                (None, _) => Reading::Undefined,
                (Some(image), _) if elements.is_trivial(&image) => Reading::Trivial,
                (Some(image), Some(node)) => Reading::Sifted(match needs_program {
                    true => node.solver.solve(&image, seed, work)?,
                    false => node.solver.contains(&image, seed, work)?,
                }),
                _ => Reading::Sifted(Sifted::Failed),
            },
        })
    }
}

/// Writes a product of the inputs with these `exponents`, in some order. Going down through the
/// exponents, a running product of the inputs so far is multiplied in once for each step (Yao, 1976).
fn product_of_powers(exponents: &[u32], program: &mut Program) {
    let mut terms = Vec::from_iter((exponents.iter().copied().zip(0..)).filter(|&(k, _)| k > 0));
    terms.sort_unstable();
    let (mut running, mut product) = (None, None);
    while let Some((exponent, input)) = terms.pop() {
        running = program.multiply(running, Some(input));
        let steps = exponent - terms.last().map_or(0, |&(next, _)| next);
        if steps > 0 {
            let power = program.power(running, steps.into());
            product = program.multiply(product, power);
        }
    }
    program.set_output(product);
}

/// Returns `x` divided, from the left, by the value of `program` on the `lifts`.
pub(super) fn divide<G: Group>(
    group: &G,
    x: &G::Element,
    (program, lifts): (&Program, &[G::Element]),
) -> G::Element {
    group.multiply(&group.invert(&program.value(group, lifts)), x)
}

/// Returns the empty span for a layer of vectors.
pub(super) fn empty_span(prime: u32, ambient: &Ambient) -> Image {
    Image::Span {
        span: Span::new(prime, ambient),
        seeds: Vec::new(),
    }
}
