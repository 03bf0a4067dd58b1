//! A semilinear group: a larger field commutes with N, and the group acts on it by automorphisms.
//! Those elements that commute with it are smaller matrices over that field.

use groupsift_core::Group;

use super::super::generic::{Layer, Splitting, View};
use super::normal::Normal;
use crate::algebra::echelon::Echelon;
use crate::algebra::normal::Conjugator;
use crate::algebra::polynomial::{Polynomial, Polynomials};
use crate::algebra::power::power;
use crate::algebra::random::Dice;
use crate::algebra::space::{Basis, Space, Vector};
use crate::algebra::spectrum::{Krylov, random_vector};
use crate::element::{Element, Embedding, Finite, Scalar};
use crate::error::Pass;

/// At least half of a field's elements generate it.
const ATTEMPTS: usize = 30;

pub(super) fn find(normal: &Normal<'_>, source: &mut Conjugator<'_>) -> Result<Splitting, Pass> {
    if !normal.is_homogeneous() || normal.degree == 1 {
        return Err(Pass::NotApplicable);
    }
    let (space, degree, ambient) = (normal.space, normal.degree, normal.space.ambient.clone());
    let (generator, polynomial) = generator(normal, &mut source.dice).ok_or(Pass::NotApplicable)?;
    let frobenius = |x: &Element| Some(power(&ambient, x, space.field.order().into()));
    let conjugates = std::iter::successors(Some(generator.clone()), frobenius).take(degree);
    let conjugates = Vec::from_iter(conjugates);
    let is_linear = (normal.task.generators.iter()).all(|x| ambient.commute(x, &generator));
    // An automorphism is a rotation of the generator's conjugates.
    let automorphism = move |g: &View| {
        let moved = ambient.multiply(&conjugates[0], &g.element);
        let turn = conjugates
            .iter()
            .position(|x| ambient.multiply(&g.element, x) == moved)?;
        Element::permutation((turn as u32..degree as u32).chain(0..turn as u32).collect()).ok()
    };
    let rotations = space.ambient.on_points(degree);
    let mut layers = vec![Layer::group(
        "automorphisms of the field",
        &rotations,
        automorphism,
    )];
    let order = space.field.order().checked_pow(degree as u32);
    let Some(large) = order
        .and_then(Finite::field)
        .and_then(|field| space.like(field, space.dimension / degree))
    else {
        // The field is beyond the arithmetic, so the linear part stays as it is written.
        let itself = |g: &View| Some(g.element.clone());
        layers.push(Layer::group(
            "linear over the field",
            &space.ambient,
            itself,
        ));
        return match is_linear {
            false => Ok(Splitting::new("larger field", layers)),
            true => Err(Pass::NotMine(format!(
                "it is a group in dimension {} over GF({}^{degree}), and fields have at most 2^32 elements",
                space.dimension / degree,
                space.field.order()
            ))),
        };
    };
    let (mut span, mut vectors) = (Echelon::new(space), Vec::new());
    for unit in space.units() {
        let multiples = std::iter::successors(Some(unit), |v| Some(space.apply(v, &generator)));
        vectors.extend(
            multiples
                .take(degree)
                .take_while(|v| span.insert(v.clone())),
        );
    }
    let found = Basis::new(space, &vectors).zip(rewritten(space, large, &polynomial));
    let (basis, rewritten) = found.ok_or(Pass::NotApplicable)?;
    if is_linear {
        let own = space.ambient.clone();
        let commutes = move |g: &View| own.commute(&g.element, &generator);
        let splitting = Splitting::isomorphism("larger field", rewritten);
        return Ok(splitting.in_basis(space, basis).admitting(commutes));
    }
    layers.push(rewritten);
    Ok(Splitting::new("larger field", layers).in_basis(space, basis))
}

/// Returns a matrix that generates the field, and its minimal polynomial.
fn generator(normal: &Normal<'_>, dice: &mut Dice) -> Option<(Element, Polynomial)> {
    let (space, part, own) = (normal.space, &normal.part.space, normal.part.module());
    let maps = own.homomorphisms(&normal.witness, own, dice);
    let standard = Basis::new(part, &normal.witness.basis)?;
    let copies = Basis::new(space, &normal.copies.concat())?;
    (0..ATTEMPTS).find_map(|_| {
        let coefficients = random_vector(part, dice);
        let first = Vec::from_iter(maps.iter().map(|images| images[0].clone()));
        let images = normal
            .witness
            .follow(own, part.combine(part.entries(&coefficients), &first));
        let rows = Vec::from_iter(images.iter().map(|v| part.apply(v, &standard.inverse)));
        let on_copy = |basis: &[Vector]| {
            Vec::from_iter(
                rows.iter()
                    .map(|row| space.combine(part.entries(row), basis)),
            )
        };
        let images = Vec::from_iter(normal.copies.iter().flat_map(|basis| on_copy(basis)));
        let x = space
            .ambient
            .multiply(&copies.inverse, &space.matrix(&images));
        let polynomial = Krylov::new(space, dice, |vector| space.apply(vector, &x)).polynomial;
        (polynomial.len() == normal.degree + 1).then_some((x, polynomial))
    })
}

/// Returns the layer that writes a matrix over the `large` field. The basis comes in runs v, vz, vz², …
/// for a root z of the `polynomial`.
fn rewritten(space: &Space, large: Space, polynomial: &[Scalar]) -> Option<Layer> {
    let (n, degree, field) = (space.dimension, polynomial.len() - 1, large.field);
    let embedding = Embedding::new(space.field, field)?;
    let embedded = move |coefficients: &[Scalar]| {
        Vec::from_iter(coefficients.iter().filter_map(|&x| embedding.of(x)))
    };
    let root = *Polynomials(field).roots(&embedded(polynomial)).first()?;
    let ambient = large.ambient.clone();
    Some(Layer::group(
        format!("over {field:?}"),
        &ambient,
        move |g: &View| {
            Some(large.tabulate(|i, j| {
                field.evaluate(
                    &embedded(&g.entries[(i * n + j) * degree..][..degree]),
                    root,
                )
            }))
        },
    ))
}
