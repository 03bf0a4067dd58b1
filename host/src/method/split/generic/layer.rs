//! What a kind of split has to supply.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use groupsift_core::Group;
use num_bigint::BigUint;

use crate::algebra::generators::Generated;
use crate::algebra::space::{Basis, Space};
use crate::element::{Ambient, Element, Scalar};
use crate::method::node::Method;

/// A function of an element that threads may share.
pub(in crate::method::split) trait Reader<T>:
    Fn(&View) -> T + Send + Sync + UnwindSafe + RefUnwindSafe + 'static
{
}

impl<T, F: Fn(&View) -> T + Send + Sync + UnwindSafe + RefUnwindSafe + 'static> Reader<T> for F {}

/// An element as the layers see it.
pub(in crate::method::split) struct View {
    pub(in crate::method::split) element: Element,
    /// If the splitting has a basis, the entries of the matrix in it, row by row.
    pub(in crate::method::split) entries: Vec<Scalar>,
}

/// A structure that a group keeps, and the homomorphisms that it gives.
pub(in crate::method::split) struct Splitting {
    pub(super) method: &'static str,
    pub(super) layers: Vec<Layer>,
    basis: Option<(Space, Basis)>,
    /// Whether there is one layer, which takes no two elements to one image, outsiders included.
    pub(super) is_isomorphism: bool,
    /// Whether the first layer's map rests on an unproved order, so that being undefined proves nothing.
    pub(in crate::method::split) is_top_assumed: bool,
    /// Tells whether an element keeps the structure, as far as the first layer does not tell.
    pub(super) admits: Box<dyn Reader<bool>>,
}

impl Splitting {
    pub(in crate::method::split) fn new(method: &'static str, layers: Vec<Layer>) -> Self {
        Self {
            method,
            layers,
            basis: None,
            is_isomorphism: false,
            is_top_assumed: false,
            admits: Box::new(|_: &View| true),
        }
    }

    /// Returns the splitting that only rewrites the group. An element's image then has the last word.
    pub(in crate::method::split) fn isomorphism(method: &'static str, layer: Layer) -> Self {
        Self {
            is_isomorphism: true,
            ..Self::new(method, vec![layer])
        }
    }

    /// Shows the layers each matrix in this `basis`.
    pub(in crate::method::split) fn in_basis(mut self, space: &Space, basis: Basis) -> Self {
        self.basis = Some((space.clone(), basis));
        self
    }

    /// Keeps from the layers every element that fails this test.
    pub(in crate::method::split) fn admitting(mut self, test: impl Reader<bool>) -> Self {
        self.admits = Box::new(test);
        self
    }

    pub(super) fn view(&self, element: Element) -> View {
        let entries = |(space, basis): &(Space, Basis)| basis.express(space, &element).numbers();
        View {
            entries: self.basis.as_ref().and_then(entries).unwrap_or_default(),
            element,
        }
    }
}

impl fmt::Debug for Splitting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} in {} layers", self.method, self.layers.len())
    }
}

/// One homomorphism. Its map gives `None` for an element on which it is not defined.
///
/// Layers come in *stages*. The kernel that a stage leaves must be normal in the whole group, and
/// each of its layers must be defined on all of the kernel that the stage is given.
pub(in crate::method::split) struct Layer {
    /// What it measures, such as `on the 10 blocks`.
    pub(super) role: String,
    /// Whether it is in the stage of the layer before it.
    pub(super) continues_stage: bool,
    pub(super) target: Target,
}

pub(super) enum Target {
    /// Vectors modulo a prime, under addition. Such a layer is a stage by itself.
    Vectors {
        prime: u32,
        length: usize,
        map: Box<dyn Reader<Option<Vec<u32>>>>,
    },
    Group(Elements),
}

/// Permutations or matrices, for whose group a node is found.
pub(super) struct Elements {
    pub(super) ambient: Ambient,
    pub(super) map: Box<dyn Reader<Option<Element>>>,
    /// If images are defined only up to scalars, their space. The node's group then holds all scalars.
    pub(super) scalars: Option<Box<Space>>,
    pub(super) bound: Bound,
    /// The method for the image, unless it is the whole list.
    pub(super) method: Option<Method>,
}

/// What the image of a layer cannot exceed. A kernel that reaches its bounds needs no other proof.
#[derive(Clone, Default)]
pub(in crate::method::split) struct Bound {
    pub(in crate::method::split) order: Option<Arc<BigUint>>,
    /// The order of this group, divided by this number. Only a proof takes the time to find it.
    pub(in crate::method::split) within: Option<(Arc<Generated>, u8)>,
}

impl Bound {
    pub(in crate::method::split) fn order(order: BigUint) -> Self {
        Self {
            order: Some(order.into()),
            within: None,
        }
    }
}

impl Layer {
    pub(in crate::method::split) fn vectors(
        role: impl Into<String>,
        (prime, length): (u32, usize),
        map: impl Reader<Option<Vec<u32>>>,
    ) -> Self {
        let map = Box::new(map);
        Self {
            role: role.into(),
            continues_stage: false,
            target: Target::Vectors { prime, length, map },
        }
    }

    pub(in crate::method::split) fn group(
        role: impl Into<String>,
        ambient: &Ambient,
        map: impl Reader<Option<Element>>,
    ) -> Self {
        Self {
            role: role.into(),
            continues_stage: false,
            target: Target::Group(Elements {
                ambient: ambient.clone(),
                map: Box::new(map),
                scalars: None,
                bound: Bound::default(),
                method: None,
            }),
        }
    }

    /// Puts the layer into the stage of the one before it, if `condition` holds.
    pub(in crate::method::split) fn continuing(mut self, condition: bool) -> Self {
        self.continues_stage = condition;
        self
    }

    pub(in crate::method::split) fn bounded(self, bound: Bound) -> Self {
        self.changed(|elements| elements.bound = bound)
    }

    /// Each image is scaled to one form. Otherwise its lift could depend on the scalar in an element, and take
    /// that away before the next layer sees it.
    pub(in crate::method::split) fn modulo_scalars(self) -> Self {
        self.changed(|x| {
            if let Some(projective) = x.ambient.projective() {
                let map = std::mem::replace(&mut x.map, Box::new(|_: &View| None));
                x.map = Box::new(move |g: &View| map(g).map(|image| projective.scaled(image)));
                x.scalars = Space::of(&x.ambient).map(Box::new);
            }
        })
    }

    pub(in crate::method::split) fn found_by(self, method: Method) -> Self {
        self.changed(|elements| elements.method = Some(method))
    }

    fn changed(mut self, change: impl FnOnce(&mut Elements)) -> Self {
        if let Target::Group(elements) = &mut self.target {
            change(elements);
        }
        self
    }
}

impl Elements {
    pub(super) fn is_trivial(&self, image: &Element) -> bool {
        match &self.scalars {
            Some(space) => space.scalar(image).is_some(),
            None => self.ambient.is_identity(image),
        }
    }

    /// Returns the number of scalars that the node has and the image has not.
    pub(super) fn surplus(&self) -> u32 {
        (self.scalars.as_ref()).map_or(1, |space| space.field.units())
    }
}
