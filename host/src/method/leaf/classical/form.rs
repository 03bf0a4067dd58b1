//! The symplectic form that the conjugates of a transvection give away.

use groupsift_core::Group;

use super::transvection::{AXIS, CENTRE, Conjugates, Transvection};
use crate::algebra::echelon::Echelon;
use crate::algebra::space::{Basis, Space, Vector};
use crate::element::Element;
use crate::error::Error;
use crate::method::node::Task;
use crate::program::trace::Trace;

/// The word that conjugates t(b₀, 1) to t(bᵢ, c), and that c.
pub(super) type Mover = (Trace, u8);

/// A basis, and the matrix of the form in it.
#[derive(Debug)]
pub(super) struct Form {
    pub(super) space: Space,
    pub(super) basis: Basis,
    pub(super) gram: Element,
    pub(super) gram_rows: Vec<Vector>,
}

impl Form {
    /// Returns the factor by which `x` multiplies the form, if it preserves it up to one.
    pub(super) fn multiplier(&self, x: &Element) -> Option<u8> {
        let (space, ambient) = (&self.space, &self.space.ambient);
        let x = self.basis.express(space, x);
        let rows =
            space.rows(&ambient.multiply(&ambient.multiply(&x, &self.gram), &space.transpose(&x)));
        let factor = space.ratio(space.entry(&rows[0], 1), space.entry(&self.gram_rows[0], 1));
        let scaled = self.gram_rows.iter().map(|row| space.scaled(factor, row));
        (factor != 0 && scaled.eq(rows)).then_some(factor)
    }

    /// Returns B(x, y).
    pub(super) fn pair(&self, x: &[u8], y: &[u8]) -> u8 {
        self.space.dot(&self.space.apply(x, &self.gram), y)
    }

    /// Returns centres whose transvections generate Sp(d, q): for a symplectic basis, each eᵢ, each
    /// fᵢ and each eᵢ + eᵢ₊₁, as in Lickorish's twists.
    pub(super) fn generating_centres(&self) -> Vec<Vector> {
        let (mut centres, mut previous) = (Vec::new(), None);
        for [e, f] in self.hyperbolic_pairs() {
            let sum = |other| self.space.combine([1, 1], &[other, e.clone()]);
            centres.extend(previous.replace(e.clone()).map(sum));
            centres.extend([e, f]);
        }
        centres
    }

    /// Returns the basis e₁, e₂, …, f₂, f₁ of the user's space.
    pub(super) fn standard_basis(&self) -> Option<Basis> {
        let (space, pairs) = (&self.space, self.hyperbolic_pairs());
        let vectors = (pairs.iter().map(|[e, _]| e)).chain(pairs.iter().rev().map(|[_, f]| f));
        Basis::new(
            space,
            &Vec::from_iter(vectors.map(|v| space.apply(v, &self.basis.matrix))),
        )
    }

    /// Returns pairs with B(e, f) = 1 that are orthogonal to each other and span the space.
    fn hyperbolic_pairs(&self) -> Vec<[Vector; 2]> {
        let (space, mut pairs) = (&self.space, Vec::new());
        let mut rest = Vec::from_iter(space.units());
        while let Some(e) = rest.pop() {
            let with_e = space.apply(&e, &self.gram);
            let place = rest.iter().position(|f| space.dot(&with_e, f) != 0);
            let f = rest.swap_remove(place.expect("the form is not degenerate"));
            let f = space.scaled(space.ratio(1, space.dot(&with_e, &f)), &f);
            let with_f = space.apply(&f, &self.gram);
            for x in &mut rest {
                let (along_e, along_f) = (
                    space.dot(&with_f, x),
                    space.field.negate(space.dot(&with_e, x)),
                );
                space.add(x, along_e, &e);
                space.add(x, along_f, &f);
            }
            pairs.push([e, f]);
        }
        pairs
    }
}

/// Returns the only form that the group can preserve, and a mover for each basis vector.
pub(super) fn form(
    task: &Task<'_>,
    conjugates: &mut Conjugates<'_>,
) -> Result<Option<(Form, Vec<Mover>)>, Error> {
    let (space, first) = (conjugates.space, conjugates.first.clone());
    let (mut span, mut chosen) = (Echelon::new(space), vec![(Trace::default(), 1)]);
    let (mut centres, mut axes) = (
        vec![first.vectors[CENTRE].clone()],
        vec![first.vectors[AXIS].clone()],
    );
    span.insert(centres[0].clone());
    let mut fruitless = 0;
    for index in 0.. {
        if centres.len() == space.dimension || fruitless > 200 {
            break;
        }
        conjugates.reach(index, task)?;
        let (
            conjugator,
            Transvection {
                vectors: [centre, axis],
                ..
            },
        ) = &conjugates.others[index];
        // An element with multiplier m turns t(u, 1) into t(u′, 1/m), so the axis is scaled to fit.
        let (forth, back) = (space.dot(&centres[0], axis), space.dot(centre, &axes[0]));
        fruitless += 1;
        if forth != 0 && back != 0 && span.insert(centre.clone()) {
            centres.push(centre.clone());
            let c = space.field.negate(space.ratio(forth, back));
            axes.push(space.scaled(space.ratio(1, c), axis));
            chosen.push((conjugator.element.word.clone(), c));
            fruitless = 0;
            let (last, before) = (centres.len() - 1, centres.len() - 2);
            let [x, y] =
                [(last, before), (before, last)].map(|(i, j)| space.dot(&centres[i], &axes[j]));
            if space.field.add(x, y) != 0 {
                return Ok(None);
            }
        }
    }
    let Some(basis) = (centres.len() == space.dimension)
        .then(|| Basis::new(space, &centres))
        .flatten()
    else {
        return Ok(None);
    };
    let gram = space
        .ambient
        .multiply(&basis.matrix, &space.transpose(&space.matrix(&axes)));
    let gram_rows = space.rows(&gram);
    let negated = gram_rows
        .iter()
        .map(|row| space.scaled(space.field.negate(1), row));
    let is_form = negated.eq(space.rows(&space.transpose(&gram))) && gram.is_invertible();
    Ok(is_form.then(|| {
        (
            Form {
                space: space.clone(),
                basis,
                gram,
                gram_rows,
            },
            chosen,
        )
    }))
}
