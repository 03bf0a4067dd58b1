//! Tensor products, and tensor-induced groups, which permute the factors of one.
//!
//! If the space is a sum of copies of an absolutely irreducible W, it is a tensor product with W. If
//! N is irreducible, but a central product, each of its factors gives one factor of the space.

use groupsift_core::Group;

use super::super::generic::{Bound, Layer, Splitting, View};
use super::super::scalars;
use super::normal::Normal;
use crate::algebra::echelon::meet;
use crate::algebra::module::Module;
use crate::algebra::normal::Conjugator;
use crate::algebra::space::{Basis, Space, Vector};
use crate::element::{Element, Scalar};
use crate::error::Pass;
use crate::recognise::bound;

/// The conjugates that are tried for each factor.
const CONJUGATES: usize = 12;

pub(super) fn find(normal: &Normal<'_>, _: &mut Conjugator<'_>) -> Result<Splitting, Pass> {
    let dimensions = [normal.copies.len(), normal.part.space.dimension];
    let applies = normal.is_homogeneous() && normal.degree == 1 && !dimensions.contains(&1);
    applies
        .then(|| splitting(normal.space, &normal.copies.concat(), &dimensions, false))
        .flatten()
        .ok_or(Pass::NotApplicable)
}

pub(super) fn find_induced(
    normal: &Normal<'_>,
    source: &mut Conjugator<'_>,
) -> Result<Splitting, Pass> {
    let (space, ambient, x) = (normal.space, &normal.space.ambient, normal.seed);
    let count_for = |dimension: usize| {
        let count = space.dimension.checked_ilog(dimension)?;
        (count > 1 && dimension.pow(count) == space.dimension).then_some(count as usize)
    };
    if !normal.is_absolutely_irreducible()
        || !(2..=space.dimension.isqrt()).any(|dimension| count_for(dimension).is_some())
        || !(0..CONJUGATES).any(|_| ambient.commute(x, &source.conjugate(x)))
    {
        return Err(Pass::NotApplicable);
    }
    let mut inner = Conjugator::new(ambient, &normal.generators, normal.task.settings.seed);
    let Some(first) = Normal::new(normal.task, space, x, &mut inner)? else {
        return Err(Pass::NotApplicable);
    };
    let dimension = first.part.space.dimension;
    let Some(count) = count_for(dimension).filter(|_| first.witness.degree() == 1) else {
        return Err(Pass::NotApplicable);
    };
    let mut factors = vec![first.generators.clone()];
    for _ in 0..CONJUGATES * count {
        let y = source.random.element();
        let undo = ambient.invert(&y);
        let conjugate = |x| ambient.multiply(&ambient.multiply(&undo, x), &y);
        let sample = conjugate(&first.generators[0]);
        if factors.len() < count
            && factors
                .iter()
                .flatten()
                .all(|x| ambient.commute(x, &sample))
        {
            factors.push(first.generators.iter().map(conjugate).collect());
        }
    }
    // One vector is the first of every factor's basis, and each factor's recipe goes on from there.
    let modules = || {
        factors
            .iter()
            .map(|generators| Module::new(space, generators))
    };
    let mut vectors = Vec::from_iter(space.units());
    for module in modules() {
        vectors = meet(space, vectors, first.witness.null_space(module));
    }
    if factors.len() < count || vectors.len() != 1 {
        return Err(Pass::NotApplicable);
    }
    for module in modules() {
        let follow = |vector| first.witness.follow(module, vector);
        vectors = vectors.into_iter().flat_map(follow).collect();
    }
    splitting(space, &vectors, &vec![dimension; count], true).ok_or(Pass::NotApplicable)
}

/// The `vectors` are the products of bases of factors with these `dimensions`, in lexical order.
fn splitting(
    space: &Space,
    vectors: &[Vector],
    dimensions: &[usize],
    is_induced: bool,
) -> Option<Splitting> {
    let product = Product {
        space: space.clone(),
        dimensions: dimensions.to_vec(),
        strides: (1..=dimensions.len())
            .map(|i| dimensions[i..].iter().product())
            .collect(),
    };
    let (count, mut layers) = (dimensions.len(), Vec::new());
    if is_induced {
        let (own, role) = (product.clone(), format!("on {count} tensor factors"));
        layers.push(Layer::group(
            role,
            &space.ambient.on_points(count),
            move |g: &View| {
                Element::permutation(own.permutation(g)?.into_iter().map(|j| j as u32).collect())
                    .ok()
            },
        ));
    }
    for (i, &dimension) in dimensions.iter().enumerate() {
        let (own, factor) = (product.clone(), space.part(dimension));
        let (ambient, all) = (factor.ambient.clone(), bound::linear(&factor, 1).order);
        let role = format!("on a tensor factor of dimension {dimension}");
        let layer = Layer::group(role, &ambient, move |g: &View| {
            let corner = corner(g)?;
            Some(factor.tabulate(|row, column| own.entry(g, corner, (i, row), (i, column))))
        });
        layers.push(
            layer
                .modulo_scalars()
                .bounded(Bound::order(all))
                .continuing(i > 0),
        );
    }
    layers.push(scalars::layer(space));
    let is_product = move |g: &View| {
        let permutation = product
            .permutation(g)
            .filter(|x| is_induced || x.is_sorted());
        g.element.is_invertible() && permutation.is_some_and(|x| product.is_product(g, &x))
    };
    let method = if is_induced {
        "tensor induction"
    } else {
        "tensor product"
    };
    let splitting = Splitting::new(method, layers).admitting(is_product);
    Some(splitting.in_basis(space, Basis::new(space, vectors)?))
}

/// A tensor product. The number of a basis vector has one digit for each factor.
#[derive(Clone)]
struct Product {
    space: Space,
    dimensions: Vec<usize>,
    strides: Vec<usize>,
}

/// Returns the first column in which the first row is not zero.
fn corner(g: &View) -> Option<usize> {
    g.entries.iter().position(|&entry| entry != 0)
}

impl Product {
    fn digit(&self, number: usize, factor: usize) -> usize {
        number / self.strides[factor] % self.dimensions[factor]
    }

    /// Returns the entry that differs from the `corner` in the digit `i` of its row, and `j` of its column.
    fn entry(
        &self,
        g: &View,
        corner: usize,
        (i, row): (usize, usize),
        (j, column): (usize, usize),
    ) -> Scalar {
        let column = corner + column * self.strides[j] - self.digit(corner, j) * self.strides[j];
        g.entries[row * self.strides[i] * self.space.dimension + column]
    }

    /// Returns where each factor goes, if `g` permutes them. Two rows that differ in one digit are
    /// products that differ in one factor.
    fn permutation(&self, g: &View) -> Option<Vec<usize>> {
        let (n, field, count) = (
            self.space.dimension,
            &self.space.field,
            self.dimensions.len(),
        );
        let nonzero = |row: usize| {
            g.entries[row * n..][..n]
                .iter()
                .position(|&entry| entry != 0)
        };
        let image = |i: usize| {
            let (first, second) = (nonzero(0)?, nonzero(self.strides[i])?);
            let differs = |&j: &usize| {
                let one = |column| self.entry(g, first, (i, 0), (j, column));
                let other = |column| self.entry(g, second, (i, 1), (j, column));
                let pivot = self.digit(first, j);
                let is_off = |k| {
                    field.multiply(one(k), other(pivot)) != field.multiply(other(k), one(pivot))
                };
                (0..self.dimensions[j]).any(is_off)
            };
            (0..count)
                .find(differs)
                .filter(|&j| self.dimensions[j] == self.dimensions[i])
        };
        let images = (0..count).map(image).collect::<Option<Vec<_>>>()?;
        (0..count).all(|j| images.contains(&j)).then_some(images)
    }

    /// Tells whether `g` is a product of matrices that take each factor to its image.
    fn is_product(&self, g: &View, images: &[usize]) -> bool {
        let (space, n) = (&self.space, self.space.dimension);
        corner(g).is_some_and(|corner| {
            let (pivot, inverse) = (g.entries[corner], space.field.ratio(1, g.entries[corner]));
            g.entries.iter().enumerate().all(|(place, &entry)| {
                let factors = images.iter().enumerate().map(|(i, &j)| {
                    let digits = (self.digit(place / n, i), self.digit(place % n, j));
                    space
                        .field
                        .multiply(self.entry(g, corner, (i, digits.0), (j, digits.1)), inverse)
                });
                entry == factors.fold(pivot, |x, y| space.field.multiply(x, y))
            })
        })
    }
}
