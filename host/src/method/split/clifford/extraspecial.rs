//! The normalisers of extraspecial groups, such as the Clifford groups.
//!
//! In dimension rᵐ, N is modulo scalars a vector space of dimension 2m over GF(r), and the commutators
//! are a symplectic form on it. The group acts there by conjugation, and the kernel is N with scalars.

use std::sync::Arc;

use groupsift_core::Group;

use super::super::generic::{Layer, Splitting, View};
use super::super::scalars;
use super::normal::Normal;
use crate::algebra::normal::Conjugator;
use crate::algebra::power::{commutator, conjugate, power};
use crate::algebra::primes::primes_of;
use crate::algebra::space::Space;
use crate::element::{Element, Finite};
use crate::error::Pass;

/// The random elements of N that are tried for each vector of its basis.
const ATTEMPTS: usize = 20;

/// Some elements that commute up to r-th roots of 1, in pairs e, f whose commutator is the first root.
struct Frame {
    space: Space,
    prime: u32,
    basis: Vec<Element>,
}

pub(super) fn find(normal: &Normal<'_>, source: &mut Conjugator<'_>) -> Result<Splitting, Pass> {
    let (space, generators) = (normal.space, &normal.generators);
    let [(prime, m)] = Vec::from_iter(primes_of(space.dimension))[..] else {
        return Err(Pass::NotApplicable);
    };
    let are_close =
        |x: &Element, y: &Element| space.scalar(&commutator(&space.ambient, x, y)).is_some();
    if !space.field.units().is_multiple_of(prime)
        || !generators[1..].iter().all(|x| are_close(x, &generators[0]))
    {
        return Err(Pass::NotApplicable);
    }
    let size = 2 * m as usize;
    let frame =
        Frame::new(space, prime, size, normal.seed, source).filter(|Frame { basis, .. }| {
            (0..size).all(|i| basis[..i].iter().all(|x| are_close(x, &basis[i])))
        });
    let (Some(frame), Some(image)) = (
        frame.map(Arc::new),
        Finite::field(prime.into()).and_then(|field| space.like(field, size)),
    ) else {
        return Err(Pass::NotApplicable);
    };
    let (acting, inside, ambient) = (
        Arc::clone(&frame),
        Arc::clone(&frame),
        image.ambient.clone(),
    );
    let action = move |g: &View| {
        let rows = acting.conjugates(g).map(|x| acting.coordinates(&x));
        let rows = rows.collect::<Option<Vec<_>>>()?;
        Some(image.tabulate(|row, column| rows[row][column]))
    };
    let name = format!("{prime}^(1+{size})");
    let layers = vec![
        Layer::group(format!("on {name} modulo scalars"), &ambient, action),
        Layer::vectors(format!("within {name}"), (prime, size), move |g: &View| {
            inside.coordinates(&g.element)
        }),
        scalars::layer(space),
    ];
    let normalises = move |g: &View| {
        let is_inside = |x| {
            frame
                .rest(x)
                .is_some_and(|x| frame.space.scalar(&x).is_some())
        };
        g.element.is_invertible() && frame.conjugates(g).all(is_inside)
    };
    Ok(Splitting::new("extraspecial", layers).admitting(normalises))
}

impl Frame {
    /// Finds so many elements among the products of conjugates of `seed`, as Gram and Schmidt would.
    fn new(
        space: &Space,
        prime: u32,
        size: usize,
        seed: &Element,
        source: &mut Conjugator<'_>,
    ) -> Option<Self> {
        let mut frame = Self {
            space: space.clone(),
            prime,
            basis: Vec::new(),
        };
        let (mut x, mut single) = (seed.clone(), None);
        for _ in 0..ATTEMPTS * size {
            x = source.conjugate(&space.ambient.multiply(&x, seed));
            let rest = frame.rest(x.clone())?;
            match &single {
                None => single = space.scalar(&rest).is_none().then_some(rest),
                Some(e) => {
                    let pairing = frame.pairing(e, &rest)?;
                    if let Some(inverse) = (1..prime).find(|k| k * pairing % prime == 1) {
                        frame.basis.extend(single.take());
                        frame
                            .basis
                            .push(power(&space.ambient, &rest, inverse.into()));
                    }
                }
            }
            if frame.basis.len() == size {
                return Some(frame);
            }
        }
        None
    }

    /// Returns the k for which xy is yx times the k-th root of 1, as far as one entry shows.
    fn pairing(&self, x: &Element, y: &Element) -> Option<u32> {
        let (space, unit) = (&self.space, self.space.unit(0));
        let [xy, yx] = [(x, y), (y, x)].map(|(x, y)| space.apply(&space.apply(&unit, x), y));
        let pivot = space.vectors().pivot(&yx)?;
        let root = space
            .field
            .ratio(space.entry(&xy, pivot), space.entry(&yx, pivot));
        let first = space
            .field
            .primitive_power((space.field.units() / self.prime).into());
        (0..self.prime).find(|&k| space.field.power(first, k.into()) == root)
    }

    /// Returns the exponents of the basis in `x`, if it is a product of those and a scalar.
    fn coordinates(&self, x: &Element) -> Option<Vec<u32>> {
        let pairs = self.basis.chunks(2);
        (pairs.flat_map(|pair| [self.pairing(x, &pair[1]), self.pairing(&pair[0], x)])).collect()
    }

    /// Multiplies `x` by the basis until it commutes with that.
    fn rest(&self, mut x: Element) -> Option<Element> {
        let ambient = &self.space.ambient;
        for (y, exponent) in self.basis.iter().zip(self.coordinates(&x)?) {
            if exponent > 0 {
                x = ambient.multiply(&x, &power(ambient, y, (self.prime - exponent).into()));
            }
        }
        Some(x)
    }

    fn conjugates(&self, g: &View) -> impl Iterator<Item = Element> {
        (self.basis.iter()).map(|x| conjugate(&self.space.ambient, x, &g.element))
    }
}
