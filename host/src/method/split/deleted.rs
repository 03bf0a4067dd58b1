//! Aₙ and Sₙ, with any scalars, on the deleted permutation module of dimension n − 1 or n − 2.
//!
//! A power of a random element is a 3-cycle, which moves only a plane. The planes of two that share two
//! points a and b meet in the 1-space of eₐ − e_b. The group permutes its images as it does pairs.

use groupsift_core::Group;
use num_bigint::BigUint;
use num_integer::Integer;

use super::generic::{Layer, Splitting, View, split};
use super::scalars;
use crate::algebra::echelon::{Echelon, meet};
use crate::algebra::normal::Conjugator;
use crate::algebra::orbit::Orbit;
use crate::algebra::polynomial::Polynomials;
use crate::algebra::power::{commutator, large_power};
use crate::algebra::space::{Space, Vector};
use crate::algebra::spectrum::Krylov;
use crate::element::Element;
use crate::error::{Error, Pass};
use crate::method::node::{Node, Task};

/// Below this dimension there are short orbits that a stabiliser chain finds.
const LEAST_DIMENSION: usize = 6;

/// If the orders of so many elements in a row are not those that their cycles would give, the group
/// is no such one.
const PATIENCE: usize = 16;

pub(super) fn find(task: &Task<'_>) -> Result<Node, Pass> {
    let space = Space::of(task.ambient).filter(|space| space.dimension >= LEAST_DIMENSION);
    let space = space.ok_or(Pass::NotApplicable)?;
    task.afford(50)?;
    let mut source = Conjugator::new(task.ambient, task.generators, task.settings.seed);
    let cycle = three_cycle(task, &space, &mut source)?.ok_or(Pass::NotApplicable)?;
    let root = shared_vector(&space, &cycle, &mut source).ok_or(Pass::NotApplicable)?;
    let (own, n) = (space.clone(), space.dimension + 2);
    let act = move |vector: &Vector, x: &&Element| own.normalised(own.apply(vector, x));
    let pairs = n * (n - 1) / 2;
    (task.watch).afford(pairs * (root.len() + 64), "the pairs of points")?;
    let mut orbit = Orbit::new(task.generators, [space.normalised(root)]);
    (orbit.close(&act, pairs, task.watch)).ok_or(Pass::NotApplicable)?;
    let roots = orbit.points;
    if ![pairs, pairs - (n - 1)].contains(&roots.len()) {
        return Err(Pass::NotApplicable);
    }
    let (role, ambient) = (
        format!("on {} 1-spaces", roots.len()),
        task.ambient.on_points(roots.len()),
    );
    let action = move |g: &View| {
        let image = |root| Some(roots.get_index_of(&act(root, &&g.element))? as u32);
        Element::permutation(roots.iter().map(image).collect::<Option<_>>()?).ok()
    };
    let layers = vec![
        Layer::group(role, &ambient, action),
        scalars::unbounded_layer(&space),
    ];
    split(task, Splitting::new("deleted module", layers), None)
}

/// Returns an element of order 3 that moves only a plane, unless the element orders are not those of Aₙ.
fn three_cycle(
    task: &Task<'_>,
    space: &Space,
    source: &mut Conjugator<'_>,
) -> Result<Option<Element>, Error> {
    let (ambient, n) = (task.ambient, space.dimension + 2);
    let (ring, mut misfits) = (Polynomials(space.field), 0);
    // About one element in 4∛n has a 3-cycle, and no other cycle whose length 3 divides.
    for attempt in 0..60 * (n as f64).cbrt() as usize {
        task.watch.report(|| "looking for a 3-cycle".into())?;
        // A cycle of length l gives the minimal polynomial the factors of xˡ − 1, but for one or two.
        let x = source.commutator();
        let f = Krylov::new(space, &mut source.dice, |vector| space.apply(vector, &x)).polynomial;
        let f = ring.times(&f, &[1, space.field.integer(-2), 1]);
        let lengths = (2..=n).filter(|&length| ring.is_multiple_of_cycle(&f, length));
        let (threes, others): (Vec<_>, Vec<_>) = lengths.partition(|length| length % 3 == 0);
        if threes == [3] || attempt < PATIENCE {
            let lcm = |lengths: &[usize]| {
                lengths
                    .iter()
                    .fold(BigUint::from(1u8), |lcm, &l| lcm.lcm(&l.into()))
            };
            let y = large_power(ambient, &x, &lcm(&others));
            if !ambient.is_identity(&large_power(ambient, &y, &lcm(&threes))) {
                misfits += 1;
            } else if threes == [3] && Echelon::of(space, space.changes(&y)).rows.len() == 2 {
                return Ok(Some(y));
            }
        }
        if misfits == PATIENCE && attempt < PATIENCE {
            break;
        }
    }
    Ok(None)
}

/// Returns some eₐ − e_b. If a conjugate of the 3-`cycle` shares one point with it, their commutator
/// shares two.
fn shared_vector(space: &Space, cycle: &Element, source: &mut Conjugator<'_>) -> Option<Vector> {
    let plane = |x: &Element| Echelon::of(space, space.changes(x)).rows;
    let (own, mut other) = (plane(cycle), cycle.clone());
    for _ in 0..20 * space.dimension {
        other = source.conjugate(&other);
        if own
            .iter()
            .all(|vector| space.apply(vector, &other) == *vector)
        {
            continue;
        }
        let third = plane(&commutator(&space.ambient, cycle, &other));
        if third.len() == 2
            && let [shared] = &meet(space, own.clone(), third)[..]
        {
            return Some(shared.clone());
        }
    }
    None
}
