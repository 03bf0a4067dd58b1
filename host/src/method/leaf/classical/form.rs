//! The form that a group keeps up to scalars, and what it tells of an element.

use groupsift_core::Group;
use rand_core::{Rng, SeedableRng};

use crate::algebra::echelon::Echelon;
use crate::algebra::module::{Finding, MIXED, Module, Witness};
use crate::algebra::polynomial::Polynomials;
use crate::algebra::power::commutator;
use crate::algebra::random::{Dice, RandomElements};
use crate::algebra::space::{Basis, Space, Vector};
use crate::element::{Element, Scalar};
use crate::error::Error;
use crate::method::node::Task;
use crate::recognise::lie::{Family, Lie};

/// A form B that is zero, or else not degenerate. It is twisted by a field automorphism σ if it is unitary.
#[derive(Clone, Debug)]
pub(super) struct Form {
    pub(super) space: Space,
    pub(super) family: Family,
    /// B(x, y) is the dot product of x with the image of yᐞσ under this. SL has none.
    gram: Option<Element>,
    /// For an orthogonal group of characteristic 2, the matrix U of its quadratic form xUxᵀ.
    quadratic: Option<Element>,
}

impl Form {
    /// Returns the form of the group of `task`, or `None` if that is seen to be no classical group of this method.
    pub(super) fn find(task: &Task<'_>, space: &Space) -> Result<Option<Self>, Error> {
        let (ambient, dice) = (task.ambient, &mut Dice::seed_from_u64(task.settings.seed));
        let of_family = |family| Self {
            space: space.clone(),
            family,
            gram: None,
            quadratic: None,
        };
        let twists = [Family::Symplectic, Family::Unitary].into_iter();
        let mut suspects = Vec::from_iter(
            twists
                .take(2 - space.field.degree() as usize % 2)
                .map(of_family),
        );
        suspects.retain(|_| space.dimension > 2);
        // Commutators keep the form itself, so each has the twisted trace of its inverse.
        let mut random = RandomElements::unmixed(ambient, task.generators, dice.next_u64());
        random.mix(task.watch)?;
        let (mut derived, mut inverses) = (Vec::new(), Vec::new());
        while !suspects.is_empty() && derived.len() < MIXED {
            let x = commutator(ambient, &random.element(), &random.element());
            let inverse = ambient.invert(&x);
            suspects.retain(|form| space.trace(&x) == form.twisted(space.trace(&inverse)));
            derived.push(x);
            inverses.push(inverse);
        }
        let module = Module::new(space, &derived);
        if !suspects.is_empty() {
            let Finding::Irreducible(witness) = module.examine(|_| true, dice, task.watch)? else {
                return Ok(None);
            };
            for form in suspects {
                let dual = Vec::from_iter(inverses.iter().map(|x| form.adjoint(x)));
                match &module.homomorphisms(&witness, Module::new(space, &dual), dice)[..] {
                    [] => {}
                    [images] => return Ok(form.completed(task, (module, &witness), images)),
                    _ => return Ok(None),
                }
            }
        }
        Ok(Some(of_family(Family::Linear)))
    }

    /// Takes the isomorphism to the dual module, as the `images` of the basis of the `witness`. Returns the
    /// form if it is of some family, and the generators keep it.
    fn completed(
        mut self,
        task: &Task<'_>,
        (module, witness): (Module<'_>, &Witness),
        images: &[Vector],
    ) -> Option<Self> {
        let (space, field) = (module.space, module.space.field);
        let basis = Basis::new(space, &witness.basis)?;
        let map = space
            .ambient
            .multiply(&basis.inverse, &space.matrix(images));
        let gram = space.transpose(&self.adjoint(&map));
        let symmetry =
            ratio(space, &self.adjoint(&gram), &gram).filter(|_| gram.is_invertible())?;
        let is_alternating = diagonal(space, &gram).all(|x| x == 0) && symmetry == field.negate(1);
        self.gram = Some(gram);
        let is_kept = |form: &Self| task.generators.iter().all(|x| form.multiplier(x).is_some());
        if self.family == Family::Unitary {
            return Some(self).filter(is_kept);
        } else if field.characteristic() == 2 {
            self.quadratic = self.quadratic_form(module, &basis);
            if !is_kept(&self) {
                self.quadratic = None;
            }
            is_alternating.then_some(())?;
        }
        if self.quadratic.is_some() || !is_alternating {
            self.family = self.orthogonal_family();
        }
        // O⁺(4, q) is a tensor product.
        Some(self)
            .filter(|form| (form.family, space.dimension) != (Family::Plus, 4) && is_kept(form))
    }

    /// Returns the only quadratic form that the `module` can keep. It has one value on all of the `basis`,
    /// which are images of each other.
    fn quadratic_form(&self, module: Module<'_>, basis: &Basis) -> Option<Element> {
        let (space, field) = (&self.space, self.space.field);
        let products = self.moved(self.gram.as_ref()?, &basis.matrix).numbers()?;
        let with_value = |value| {
            let upper = space.tabulate(|i, j| {
                if i < j {
                    products[i * space.dimension + j]
                } else if i == j {
                    value
                } else {
                    0
                }
            });
            self.moved(&upper, &basis.inverse)
        };
        let (without, vectors) = (with_value(0), space.rows(&basis.matrix));
        let mut images = (module.generators.iter())
            .flat_map(|x| vectors.iter().map(|vector| space.apply(vector, x)));
        let value = images.find_map(|image| {
            let sum = (space.entries(&space.apply(&image, &basis.inverse)))
                .fold(1, |sum, x| field.add(sum, x));
            (sum != 0).then(|| {
                field.ratio(
                    space.dot(&space.apply(&image, &without), &image),
                    field.multiply(sum, sum),
                )
            })
        });
        value.map(with_value)
    }

    /// Tells the two types of even dimension apart, by the discriminant or by Arf's invariant.
    fn orthogonal_family(&self) -> Family {
        let (field, d) = (self.space.field, self.space.dimension);
        let is_plus = match (&self.gram, &self.quadratic) {
            _ if d % 2 == 1 => return Family::Orthogonal,
            (Some(gram), None) => {
                let sign = field.power(field.negate(1), d as u64 / 2);
                self.is_square(field.multiply(sign, self.space.determinant(gram)))
            }
            _ => {
                let pairs = self.hyperbolic_pairs().into_iter();
                let arf = pairs.fold(0, |sum, [e, f]| {
                    field.multiply_add(self.norm(&e), self.norm(&f), sum)
                });
                (0..field.degree()).fold(0, |trace, _| field.multiply_add(trace, trace, arf)) == 0
            }
        };
        if is_plus { Family::Plus } else { Family::Minus }
    }

    fn is_square(&self, x: Scalar) -> bool {
        self.space.field.power(x, self.space.field.order() / 2) == 1
    }

    /// Returns the group's type.
    pub(super) fn lie(&self) -> Lie {
        Lie::new(
            self.family,
            self.space.dimension as u32,
            self.fixed_order().into(),
        )
    }

    pub(super) fn is_orthogonal(&self) -> bool {
        matches!(
            self.family,
            Family::Orthogonal | Family::Plus | Family::Minus
        )
    }

    /// Returns the order of the field that σ fixes.
    pub(super) fn fixed_order(&self) -> u64 {
        match self.family {
            Family::Unitary => self.space.field.order().isqrt(),
            _ => self.space.field.order(),
        }
    }

    /// Applies σ.
    pub(super) fn twisted(&self, x: Scalar) -> Scalar {
        match self.family {
            Family::Unitary => self.space.field.power(x, self.fixed_order()),
            _ => x,
        }
    }

    /// Returns the transpose, with σ applied.
    fn adjoint(&self, x: &Element) -> Element {
        let entries = x.numbers().unwrap_or_default();
        (self.space).tabulate(|i, j| self.twisted(entries[j * self.space.dimension + i]))
    }

    /// Returns the matrix of the same form on the rows of `x`.
    fn moved(&self, form: &Element, x: &Element) -> Element {
        let (space, ambient) = (&self.space, &self.space.ambient);
        ambient.multiply(
            &ambient.multiply(&space.transpose(&self.adjoint(x)), form),
            &space.transpose(x),
        )
    }

    /// Returns the linear form B(·, y).
    pub(super) fn functional(&self, y: &[u8]) -> Vector {
        let space = &self.space;
        let twisted = space.vector(space.entries(y).map(|x| self.twisted(x)));
        (self.gram.as_ref()).map_or_else(|| space.zero(), |gram| space.apply(&twisted, gram))
    }

    /// Returns the value of the quadratic form, or else B(x, x).
    pub(super) fn norm(&self, x: &[u8]) -> Scalar {
        match &self.quadratic {
            Some(form) => self.space.dot(&self.space.apply(x, form), x),
            None => self.space.dot(x, &self.functional(x)),
        }
    }

    /// Returns a singular vector in the span of an orthogonal group's `plane`, if there is one.
    pub(super) fn singular_vector(&self, plane: &[Vector]) -> Option<Vector> {
        let (space, field, [x, y]) = (&self.space, self.space.field, plane) else {
            return None;
        };
        let [first, last, sum] = [x, y, &space.combine([1, 1], plane)].map(|v| self.norm(v));
        if last == 0 {
            return Some(y.clone());
        }
        let roots =
            Polynomials(field).roots(&[first, field.subtract(sum, field.add(first, last)), last]);
        Some(space.combine([1, *roots.first()?], plane))
    }

    /// Returns the factor by which `x` multiplies the form, if it keeps it up to one.
    pub(super) fn multiplier(&self, x: &Element) -> Option<Scalar> {
        let (space, gram) = (&self.space, self.gram.as_ref()?);
        let factor = ratio(space, &self.moved(gram, x), gram)?;
        let keeps = |form: &Element| {
            let scaled = diagonal(space, form).map(|x| space.field.multiply(factor, x));
            scaled.eq(diagonal(space, &self.moved(form, x)))
        };
        self.quadratic.as_ref().is_none_or(keeps).then_some(factor)
    }

    /// Returns Dickson's invariant of an isometry: whether it is a product of an odd number of reflections.
    pub(super) fn is_odd(&self, x: &Element) -> bool {
        Echelon::of(&self.space, self.space.changes(x)).rows.len() % 2 == 1
    }

    /// Tells whether the spinor norm of an even isometry is no square. It is the discriminant of Wall's
    /// form on the image of `x` − 1.
    pub(super) fn has_spinor_norm(&self, x: &Element) -> bool {
        let (space, mut span) = (&self.space, Echelon::new(&self.space));
        let rows = space
            .changes(x)
            .into_iter()
            .enumerate()
            .filter(|(_, row)| span.insert(row.clone()));
        let rows = Vec::from_iter(rows.map(|(place, row)| (place, self.functional(&row))));
        !rows.is_empty() && {
            let image = space.part(rows.len());
            !self.is_square(
                image.determinant(&image.tabulate(|i, j| space.entry(&rows[j].1, rows[i].0))),
            )
        }
    }

    /// Returns, for an alternating form, pairs with B(e, f) = 1 that are orthogonal to each other and span the space.
    pub(super) fn hyperbolic_pairs(&self) -> Vec<[Vector; 2]> {
        let (space, mut pairs) = (&self.space, Vec::new());
        let mut rest = Vec::from_iter(space.units());
        while let Some(f) = rest.pop() {
            let with_f = self.functional(&f);
            let place = rest.iter().position(|e| space.dot(e, &with_f) != 0);
            let e = rest.swap_remove(place.expect("the form is not degenerate"));
            let e = space.scaled(space.field.ratio(1, space.dot(&e, &with_f)), &e);
            let with_e = self.functional(&e);
            for x in &mut rest {
                let (along_e, along_f) = (
                    space.field.negate(space.dot(x, &with_f)),
                    space.dot(x, &with_e),
                );
                space.add(x, along_e, &e);
                space.add(x, along_f, &f);
            }
            pairs.push([e, f]);
        }
        pairs
    }
}

fn diagonal(space: &Space, x: &Element) -> impl Iterator<Item = Scalar> + use<> {
    x.numbers()
        .unwrap_or_default()
        .into_iter()
        .step_by(space.dimension + 1)
}

/// Returns the scalar other than 0 by which `x` is a multiple of `y`, if there is one.
fn ratio(space: &Space, x: &Element, y: &Element) -> Option<Scalar> {
    let (x, y, field) = (x.numbers()?, y.numbers()?, space.field);
    let (&above, &below) = x.iter().zip(&y).find(|&(_, &y)| y != 0)?;
    let factor = field.ratio(above, below);
    (factor != 0
        && x.iter()
            .zip(y)
            .all(|(&x, y)| x == field.multiply(factor, y)))
    .then_some(factor)
}
