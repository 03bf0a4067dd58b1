//! The checks on a list of generators, and the form in which all work is done on them.

use crate::element::{Ambient, Element, Support};
use crate::error::Error;

/// The most generators of one group.
const MAX_GENERATORS: usize = 1000;

/// Returns the group that `generators` lie in, if they are invertible and of one shape.
pub(crate) fn ambient(generators: &[Element]) -> Result<Ambient, Error> {
    let refuse = |reason: String| Err(Error::Generators(reason));
    let Some(shape) = generators.first().map(Element::shape) else {
        return refuse("there are no generators".into());
    };
    if generators.len() > MAX_GENERATORS {
        return refuse(format!("there are more than {MAX_GENERATORS} generators"));
    }
    for (x, number) in generators.iter().zip(1..) {
        if x.shape() != shape {
            let own = x.shape();
            return refuse(format!(
                "generator {number} is a {own}, but the first is a {shape}"
            ));
        }
        if !x.is_invertible() {
            return refuse(format!("generator {number} is singular"));
        }
    }
    Ok(Ambient::new(shape)?)
}

/// Generators that have passed the checks, without the points that none of them moves.
#[derive(Debug)]
pub(crate) struct Generated {
    pub(crate) ambient: Ambient,
    pub(crate) generators: Vec<Element>,
    /// `None` if nothing was left out.
    pub(crate) support: Option<Support>,
}

impl Generated {
    pub(crate) fn new(given: &[Element]) -> Result<Self, Error> {
        let (whole, support) = (ambient(given)?, Support::of(given));
        let (ambient, generators) = match &support {
            Some(support) => {
                let restricted = given.iter().filter_map(|x| support.restrict(x));
                (support.ambient()?, restricted.collect())
            }
            None => (whole, given.to_vec()),
        };
        Ok(Self {
            ambient,
            generators,
            support,
        })
    }

    pub(crate) fn parts(&self) -> (&Ambient, &[Element]) {
        (&self.ambient, &self.generators)
    }

    /// Returns `x` in the shape of the generators as they were given.
    pub(crate) fn extend(&self, x: Element) -> Element {
        match &self.support {
            Some(support) => support.extend(&x),
            None => x,
        }
    }
}
