//! Elements that are known by four vectors, so that thousands can be looked at.

use super::form::Form;
use crate::algebra::echelon::Echelon;
use crate::algebra::space::{Space, Vector};
use crate::element::{Element, Scalar};

/// The map x ↦ x + (x · pull) target + (x · source) push, where all but pull and push are orthogonal.
///
/// Those with one target and one source are a group. If the source is B(·, target), it is the unipotent
/// radical of the stabiliser of the target. In SL a radical has only a target, or only a source.
#[derive(Clone, Debug)]
pub(super) struct Root {
    pub(super) pull: Vector,
    pub(super) target: Vector,
    pub(super) source: Vector,
    pub(super) push: Vector,
}

impl Root {
    /// Returns `x` if it has this `target` and `source`, one of which may be zero.
    pub(super) fn of(space: &Space, x: &Element, target: &Vector, source: &Vector) -> Option<Self> {
        let (field, mut rows) = (space.field, space.changes(x));
        let push = match space.vectors().pivot(source) {
            Some(place) => space.scaled(field.ratio(1, space.entry(source, place)), &rows[place]),
            None => space.zero(),
        };
        let (place, mut pull) = (space.vectors().pivot(target).unwrap_or(0), Vec::new());
        let inverse = field.ratio(1, space.entry(target, place));
        for (row, weight) in rows.iter_mut().zip(space.entries(source)) {
            space.add(row, field.negate(weight), &push);
            pull.push(field.multiply(space.entry(row, place), inverse));
            space.add(row, field.negate(pull[pull.len() - 1]), target);
            space.leading(row).is_none().then_some(())?;
        }
        let pull = space.vector(pull);
        let pairs = [(target, &pull), (target, source), (&push, source)];
        pairs
            .iter()
            .all(|(x, y)| space.dot(x, y) == 0)
            .then(|| Self {
                pull: pull.clone(),
                target: target.clone(),
                source: source.clone(),
                push: push.clone(),
            })
    }

    /// Returns `x` if it is a transvection, or in an orthogonal group one of Siegel's transformations.
    pub(super) fn recognised(form: &Form, x: &Element) -> Option<Self> {
        let (space, field, mut image) = (&form.space, form.space.field, Echelon::new(&form.space));
        for row in space.changes(x) {
            (!image.insert(row) || image.rows.len() <= 2).then_some(())?;
        }
        match (&image.rows[..], form.is_orthogonal()) {
            ([centre], false) => Self::of(space, x, centre, &space.zero()),
            ([one, other], true) => {
                let change = |v: &Vector| {
                    space.combine([1, field.negate(1)], &[space.apply(v, x), v.clone()])
                };
                // In characteristic 2 the square root of the norm is linear on the image.
                let roots = [other, one].map(|v| field.power(form.norm(v), field.order() / 2));
                let targets = [
                    change(one),
                    change(other),
                    space.combine(roots, &image.rows),
                    one.clone(),
                ];
                let mut singular = targets
                    .iter()
                    .filter(|v| space.leading(v).is_some() && form.norm(v) == 0);
                singular.find_map(|target| Self::of(space, x, target, &form.functional(target)))
            }
            _ => None,
        }
    }

    /// Returns each linear form with the vector that it weighs.
    pub(super) fn terms(&self) -> [(&Vector, &Vector); 2] {
        [(&self.pull, &self.target), (&self.source, &self.push)]
    }

    /// Returns the image of a `vector`.
    pub(super) fn apply(&self, space: &Space, vector: &Vector) -> Vector {
        let mut image = vector.clone();
        (self.terms().iter())
            .for_each(|(axis, centre)| space.add(&mut image, space.dot(vector, axis), centre));
        image
    }

    /// Returns the same map on linear forms.
    pub(super) fn transposed(&self) -> Self {
        Self {
            pull: self.push.clone(),
            target: self.source.clone(),
            source: self.target.clone(),
            push: self.pull.clone(),
        }
    }

    pub(super) fn matrix(&self, space: &Space) -> Element {
        space.matrix(&Vec::from_iter(
            space.units().map(|unit| self.apply(space, &unit)),
        ))
    }

    /// Returns the identity with the same target and source.
    pub(super) fn cleared(&self, space: &Space) -> Self {
        Self {
            pull: space.zero(),
            push: space.zero(),
            ..self.clone()
        }
    }

    /// Multiplies by a power of another that has the same target and source. The `exponent` is in the prime field.
    pub(super) fn multiply_by(&mut self, space: &Space, other: &Self, exponent: Scalar) {
        if exponent == 0 {
            return;
        }
        // Each factor adds to the corner what it pulls of the pushes before it.
        let (field, pairs) = (
            space.field,
            i64::from(exponent) * (i64::from(exponent) - 1) / 2,
        );
        let mut corner = field.multiply(exponent, space.dot(&self.push, &other.pull));
        if pairs > 0 {
            corner = field.multiply_add(
                field.integer(pairs),
                space.dot(&other.push, &other.pull),
                corner,
            );
        }
        space.add(&mut self.pull, exponent, &other.pull);
        space.add(&mut self.pull, corner, &other.source);
        space.add(&mut self.push, exponent, &other.push);
    }

    pub(super) fn inverse(&self, space: &Space) -> Self {
        let [mut pull, push] =
            [&self.pull, &self.push].map(|x| space.scaled(space.field.negate(1), x));
        space.add(&mut pull, space.dot(&self.push, &self.pull), &self.source);
        Self {
            pull,
            push,
            ..self.clone()
        }
    }

    /// Returns the conjugate by an element, given what that does to vectors and to linear forms.
    pub(super) fn conjugate(
        &self,
        on_vectors: impl Fn(&Vector) -> Vector,
        on_forms: impl Fn(&Vector) -> Vector,
    ) -> Self {
        Self {
            pull: on_forms(&self.pull),
            target: on_vectors(&self.target),
            source: on_forms(&self.source),
            push: on_vectors(&self.push),
        }
    }
}
