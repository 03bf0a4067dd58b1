//! An irreducible matrix group with a normal subgroup N that is not scalar. By Clifford's theorem the
//! way in which N acts is a structure that the group keeps. Each kind of structure has its file.
//!
//! N is guessed: it is the normal closure of a commutator, or of a power of a random element. A wrong
//! guess does no harm, since the generators are tested on the structure that comes of it.

mod extraspecial;
mod field;
mod normal;
mod summands;
mod tensor;

use normal::Normal;

use super::generic::{Splitting, split};
use crate::algebra::normal::{Conjugator, exponent, last_power};
use crate::algebra::power::commutator;
use crate::algebra::primes::components;
use crate::algebra::space::Space;
use crate::element::Element;
use crate::error::Pass;
use crate::method::node::{Node, Task};

/// Returns the structure that a normal subgroup shows, if it is of one kind.
type Structure = fn(&Normal<'_>, &mut Conjugator<'_>) -> Result<Splitting, Pass>;

/// The kinds, in the order in which they are tried.
const STRUCTURES: [Structure; 5] = [
    summands::find,
    field::find,
    tensor::find,
    extraspecial::find,
    tensor::find_induced,
];

/// The search follows the derived series so far, and then tries so many powers of random elements.
const DERIVED_LENGTH: usize = 2;
const POWERS: usize = 48;

pub(super) fn find(task: &Task<'_>) -> Result<Node, Pass> {
    let space = &Space::of(task.ambient).filter(|space| space.dimension > 1);
    let space = space.as_ref().ok_or(Pass::NotApplicable)?;
    task.afford(100)?;
    let mut source = Conjugator::new(task.ambient, task.generators, task.settings.seed);
    let mut fact =
        "it seems to keep no subspace, direct sum, larger field or tensor product".into();
    // Splits the group by what the normal closure of an element shows.
    let mut attempt = |x: &Element, source: &mut Conjugator<'_>| -> Result<Option<Node>, Pass> {
        task.watch
            .report(|| "looking for a normal subgroup".into())?;
        let Some(normal) = Normal::new(task, space, x, source)? else {
            return Ok(None);
        };
        for structure in STRUCTURES {
            match structure(&normal, source).and_then(|splitting| split(task, splitting, None)) {
                Err(Pass::NotApplicable) => {}
                Err(Pass::NotMine(seen)) => fact = seen,
                found => return found.map(Some),
            }
        }
        Ok(None)
    };
    let mut x = source.commutator();
    for _ in 0..DERIVED_LENGTH {
        if let Some(node) = attempt(&x, &mut source)? {
            return Ok(node);
        }
        x = commutator(task.ambient, &x, &source.conjugate(&x));
    }
    let (is_scalar, mut spent) = (|y: &Element| space.scalar(y).is_some(), 0);
    while spent < POWERS {
        let x = source.random.element();
        let factors = exponent(space, &x, &mut source.dice);
        for (base, part) in components(task.ambient, &x, &factors) {
            if let Some(y) = last_power(task.ambient, part, (base, factors[base] - 1), is_scalar) {
                if let Some(node) = attempt(&y, &mut source)? {
                    return Ok(node);
                }
                // An involution may be central modulo an abelian or extraspecial group, which its
                // commutators then lie in.
                let z = commutator(task.ambient, &y, &source.random.element());
                let mut is_close =
                    |_| is_scalar(&commutator(task.ambient, &z, &source.conjugate(&z)));
                if *base == 2u8.into()
                    && (0..3).all(&mut is_close)
                    && let Some(node) = attempt(&z, &mut source)?
                {
                    return Ok(node);
                }
                // Elements of order 2 and 3 are the only way into most extraspecial groups.
                spent += usize::from(*base > 3u8.into());
            }
        }
        spent += 1;
    }
    Err(Pass::NotMine(fact))
}
