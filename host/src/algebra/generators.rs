//! The checks on a list of generators, and the form in which all work is done on them.

use crate::element::{Ambient, Element, Support};
use crate::error::Error;

/// The most generators of one group. A word numbers them in 16 bits.
const MAX_GENERATORS: usize = 65_000;

/// Generators that take no more bytes than this as lists of images are not left sparse.
const DENSE_BYTES: usize = 1 << 24;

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

/// A group: generators that have passed the checks, and their arithmetic.
#[derive(Clone, Debug)]
pub(crate) struct Generated {
    pub(crate) ambient: Ambient,
    pub(crate) generators: Vec<Element>,
}

impl Generated {
    /// Returns the group without the points that no generator moves.
    pub(crate) fn new(given: &[Element]) -> Result<Self, Error> {
        Ok(Self::with_support(given, usize::MAX)?.0)
    }

    /// Also returns the points that are left, unless those are all. Sparse generators stay so if they
    /// would take much of the `memory`.
    pub(crate) fn with_support(
        given: &[Element],
        memory: usize,
    ) -> Result<(Self, Option<Support>), Error> {
        let (whole, support) = (ambient(given)?, Support::of(given));
        let (ambient, mut generators) = match &support {
            Some(support) => {
                let restricted = given.iter().filter_map(|x| support.restrict(x));
                (support.ambient()?, restricted.collect())
            }
            None => (whole, given.to_vec()),
        };
        if 4 * generators[0].degree().unwrap_or(0) * generators.len()
            <= DENSE_BYTES.min(memory / 16)
        {
            for x in generators.iter_mut().filter(|x| x.is_sparse()) {
                *x = x.dense().into_owned();
            }
        }
        Ok((
            Self {
                ambient,
                generators,
            },
            support,
        ))
    }

    /// Returns the group of one or more permutations of any degree, given their lists of images.
    pub(crate) fn of_permutations(&self, lists: impl IntoIterator<Item = Vec<u32>>) -> Self {
        let generators = lists.into_iter().map(Element::permutation);
        let generators = Vec::from_iter(generators.map(|x| x.expect("the lists are permutations")));
        Self {
            ambient: self.ambient.on_points(generators[0].degree().unwrap_or(1)),
            generators,
        }
    }

    /// Returns the group of other `generators` of the same shape.
    pub(crate) fn with_generators(&self, generators: Vec<Element>) -> Self {
        let ambient = self.ambient.clone();
        Self {
            ambient,
            generators,
        }
    }
}
