//! The checks on a list of generators.

use crate::element::{Ambient, Element};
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
