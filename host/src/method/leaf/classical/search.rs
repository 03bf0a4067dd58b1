//! Finds members with a repeated eigenvalue, and members that take a vector into given hyperplanes.

use std::rc::Rc;

use groupsift_core::Group;
use rand_core::SeedableRng;

use super::form::Form;
use super::root::Root;
use super::torus::Torus;
use crate::algebra::echelon::{Echelon, null_space};
use crate::algebra::polynomial::{Polynomial, Polynomials};
use crate::algebra::power::{commutator, conjugate, large_power};
use crate::algebra::random::{Dice, RandomElements, choose};
use crate::algebra::space::{Space, Vector};
use crate::algebra::spectrum::{Krylov, semisimple_exponent};
use crate::element::{Element, Scalar};
use crate::error::Error;
use crate::method::node::Task;
use crate::program::trace::{Trace, Traced, Tracing};
use crate::recognise::lie::Family;

/// In a classical group most elements are nearly cyclic. If so many are not, the group is none.
const PATIENCE: usize = 40;

/// Conditions are met by trial if one element in so many meets them, or more.
const MOST_TRIALS: u64 = 1024;

/// The same for a repeated eigenvalue, whose trials cost more.
const MOST_EIGENVALUES: u64 = 256;

/// The sets of equations that a torus is given for one element. About one in a few has a solution.
const EQUATIONS: usize = 600;

/// A member, as it moves vectors and linear forms.
pub(super) struct Mover {
    pub(super) word: Trace,
    /// It and its inverse, and then the transposes of those.
    matrices: [Element; 2],
    transposes: [Element; 2],
}

impl Mover {
    fn new(space: &Space, x: Traced<Element>) -> Self {
        let matrices = [x.value.clone(), space.ambient.invert(&x.value)];
        Self {
            transposes: matrices.each_ref().map(|x| space.transpose(x)),
            word: x.word,
            matrices,
        }
    }

    /// Conjugates `x` by this, or by its inverse.
    pub(super) fn conjugate(&self, space: &Space, x: &Root, by_inverse: bool) -> Root {
        let side = usize::from(by_inverse);
        x.conjugate(
            |v| space.apply(v, &self.matrices[side]),
            |v| space.apply(v, &self.transposes[1 - side]),
        )
    }

    pub(super) fn matrix(&self) -> &Element {
        &self.matrices[0]
    }
}

/// A request for members that take a vector to one on which some linear forms have a given value.
pub(super) struct Query {
    vector: Vector,
    forms: Vec<Vector>,
    value: Scalar,
    /// What each mover makes of the vector, and its inverse of the forms.
    images: Vec<(Vector, Vec<Vector>)>,
    /// How many products of two movers have been tried.
    tried: usize,
}

impl Query {
    /// Asks that the `root` fix the image of `vector`, or add its target to it, times a `value`.
    pub(super) fn new(space: &Space, vector: &Vector, root: &Root, value: Scalar) -> Self {
        let forms = root
            .terms()
            .into_iter()
            .filter(|(_, centre)| space.leading(centre).is_some());
        Self {
            vector: vector.clone(),
            forms: forms.map(|(axis, _)| axis.clone()).collect(),
            value,
            images: Vec::new(),
            tried: 0,
        }
    }
}

/// A source of members that keep the form, and have determinant 1.
pub(super) struct Search<'a> {
    pub(super) task: &'a Task<'a>,
    pub(super) form: &'a Form,
    pub(super) dice: Dice,
    random: RandomElements<Tracing<'a>>,
    /// Whether all members are such. If not, commutators are taken.
    is_special: bool,
    /// Products from a pool that grows slowly cost no lines until one succeeds.
    pool: Vec<Traced<Element>>,
    movers: Vec<Rc<Mover>>,
    torus: Option<Torus>,
}

impl<'a> Search<'a> {
    /// Returns `None` if a torus is needed, and none is found.
    pub(super) fn new(task: &'a Task<'a>, form: &'a Form) -> Result<Option<Self>, Error> {
        let (space, seed) = (&form.space, task.settings.seed);
        let is_special =
            |x| space.determinant(x) == 1 && form.multiplier(x).is_none_or(|factor| factor == 1);
        let mut search = Self {
            task,
            form,
            dice: Dice::seed_from_u64(!seed),
            random: RandomElements::unmixed(
                &Tracing(task.ambient),
                &Traced::generators(task.generators),
                seed,
            ),
            is_special: task.generators.iter().all(is_special),
            pool: Vec::new(),
            movers: Vec::new(),
            torus: None,
        };
        search.random.mix(task.watch)?;
        let needs_rotation =
            form.family == Family::Minus && space.dimension <= 6 && form.fixed_order() > 8;
        if form.fixed_order() <= MOST_EIGENVALUES && search.odds() <= MOST_TRIALS && !needs_rotation
        {
            return Ok(Some(search));
        }
        // About one element in 6√d has a plane, and no summand that shares its order.
        for trial in 0..100 * space.dimension.isqrt() + 100 {
            task.watch
                .report(|| format!("looking for a torus: try {trial}"))?;
            let x = search.product(trial);
            search.torus = Torus::of(form, &x, &mut search.dice, task.watch);
            if search.torus.is_some() {
                return Ok(Some(search));
            }
        }
        Ok(None)
    }

    /// Returns about how many random members there are to one that meets a [`Query`].
    fn odds(&self) -> u64 {
        let is_double = self.form.is_orthogonal() || self.form.family == Family::Unitary;
        self.form
            .fixed_order()
            .saturating_pow(1 + u32::from(is_double))
    }

    fn fill(&mut self, size: usize) {
        while self.pool.len() < size {
            let x = self.random.element();
            self.pool.push(match self.is_special {
                true => x,
                false => commutator(&Tracing(self.task.ambient), &x, &self.random.element()),
            });
        }
    }

    /// Returns three members of the pool, which grows with the number of the `trial`.
    fn triple(&mut self, trial: usize) -> [Traced<Element>; 3] {
        self.fill(6 + trial.isqrt());
        [(); 3].map(|()| choose(&mut self.dice, &self.pool).clone())
    }

    fn product(&mut self, trial: usize) -> Traced<Element> {
        let (group, [x, y, z]) = (Tracing(self.task.ambient), self.triple(trial));
        group.multiply(&group.multiply(&x, &y), &z)
    }

    /// Returns the random member with this `index`.
    pub(super) fn mover(&mut self, index: usize) -> Result<Rc<Mover>, Error> {
        self.fill(index + 1);
        while self.movers.len() <= index {
            self.task.afford(5 * self.pool.len())?;
            (self.movers)
                .push(Mover::new(&self.form.space, self.pool[self.movers.len()].clone()).into());
        }
        Ok(self.movers[index].clone())
    }

    /// Returns a root element whose conjugates often fix its target.
    pub(super) fn root(&mut self) -> Result<Option<Traced<Root>>, Error> {
        let (form, space) = (self.form, &self.form.space);
        let Some(t) = self.torus.as_ref().map(Torus::generator) else {
            return self.any_root();
        };
        // Ω⁻(4) has no long root elements, and those of Ω⁻(6) fix too few singular vectors.
        let (x, fixed) = match (form.family, space.dimension) {
            (Family::Minus, 4) => (
                t.clone(),
                form.singular_vector(&null_space(space, space.changes(&t.value))),
            ),
            (Family::Minus, 6) => match self.any_root()? {
                Some(root) => (root.with(root.value.matrix(space)), Some(root.value.target)),
                None => return Ok(None),
            },
            _ => return self.any_root(),
        };
        let Some(vector) = fixed else { return Ok(None) };
        // The commutator with a conjugate of t that fixes the vector is a short root element.
        let forms = Echelon::of(space, space.changes(&t.value))
            .rows
            .iter()
            .map(|row| form.functional(row))
            .collect();
        let (mut query, group) = (
            Query {
                vector,
                forms,
                value: 0,
                images: Vec::new(),
                tried: 0,
            },
            Tracing(self.task.ambient),
        );
        for _ in 0..PATIENCE {
            let Some(z) = self.member(&mut query)? else {
                break;
            };
            let y = commutator(&group, &x, &conjugate(&group, &t, &group.invert(&z)));
            if let Some(root) =
                Root::recognised(form, &y.value).filter(|root| form.norm(&root.push) != 0)
            {
                return Ok(Some(y.with(root)));
            }
        }
        Ok(None)
    }

    /// Returns a root element: a generator, or the unipotent part of a member with one repeated eigenvalue.
    fn any_root(&mut self) -> Result<Option<Traced<Root>>, Error> {
        let (task, form, space) = (self.task, self.form, &self.form.space);
        let (ring, d, spare) = (
            Polynomials(space.field),
            space.dimension,
            2 * usize::from(form.is_orthogonal()),
        );
        let recognised = |x: &Traced<Element>| Some(x.with(Root::recognised(form, &x.value)?));
        if let Some(given) = Traced::generators(task.generators)
            .iter()
            .find_map(recognised)
        {
            return Ok(Some(given));
        }
        let (trials, mut cyclic) = (
            if self.torus.is_some() {
                20
            } else {
                16 * form.fixed_order() as usize + 400
            },
            0,
        );
        for trial in 0..trials {
            task.watch
                .report(|| format!("looking for a root element: try {trial}"))?;
            let x = match self.torus {
                _ if trial == PATIENCE && cyclic == 0 => None,
                Some(_) => self.with_repeated_eigenvalue()?,
                None => Some(self.product(trial)),
            };
            let Some(x) = x else { break };
            let f = Krylov::new(space, &mut self.dice, |vector| {
                space.apply(vector, &x.value)
            })
            .polynomial;
            cyclic += usize::from(f.len() + 4 > d);
            // In characteristic 2 the derivative keeps the whole square.
            let most = (1 + spare / 2) << u8::from(space.field.characteristic() == 2);
            if f.len() + spare <= d
                || !(2..=most + 1).contains(&ring.gcd(f.clone(), ring.derivative(&f)).len())
            {
                continue;
            }
            let exponent =
                semisimple_exponent(space, ring.parts_by_degree(f).map(|(degree, _)| degree));
            if let Some(found) = recognised(&large_power(&Tracing(task.ambient), &x, &exponent)) {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// Returns a member whose characteristic polynomial has the double root that gives a root element.
    fn with_repeated_eigenvalue(&mut self) -> Result<Option<Traced<Element>>, Error> {
        let (form, space, field) = (self.form, &self.form.space, self.form.space.field);
        let (eigenvalue, times) = match (form.family, space.dimension) {
            (Family::Linear, 2) | (Family::Symplectic, _) => (1, 2),
            (Family::Linear, _) => (field.primitive_power(1), 2),
            (Family::Unitary, _) => (field.primitive_power(form.fixed_order() - 1), 2),
            // There is no room for a second pair of eigenvalues, and so none but 1 can be repeated.
            (_, 3) => (1, 3),
            _ => (field.primitive_power(1), 2),
        };
        let (ring, dice) = (Polynomials(field), &mut self.dice.clone());
        let divisor = (0..times).fold(vec![1], |f: Polynomial, _| {
            ring.times(&f, &[field.negate(eigenvalue), 1])
        });
        self.solved(|factors| {
            let x = (factors[1..].iter())
                .fold(factors[0].clone(), |x, y| space.ambient.multiply(&x, y));
            let f = Krylov::new(space, dice, |vector| space.apply(vector, &x)).polynomial;
            let mut rest = (f.len() > space.dimension).then(|| ring.divide(f, &divisor).1)?;
            rest.resize(times, 0);
            Some(rest)
        })
    }

    /// Returns a product of five factors for which the `values` are zero. Two are powers of the torus.
    fn solved(
        &mut self,
        mut values: impl FnMut([&Element; 5]) -> Option<Vec<Scalar>>,
    ) -> Result<Option<Traced<Element>>, Error> {
        let group = Tracing(self.task.ambient);
        for trial in 0..EQUATIONS {
            self.task
                .watch
                .report(|| "solving for a power of a torus".into())?;
            let [x, y, z] = self.triple(trial);
            let Some(torus) = &self.torus else { break };
            if let Some([s, t]) = torus.solve(self.form, &mut self.dice, |[s, t]| {
                values([&x.value, s, &y.value, t, &z.value])
            })? {
                return Ok([x, s, y, t, z]
                    .into_iter()
                    .reduce(|x, y| group.multiply(&x, &y)));
            }
        }
        Ok(None)
    }

    /// Returns another member that meets the `query`.
    pub(super) fn member(&mut self, query: &mut Query) -> Result<Option<Traced<Element>>, Error> {
        let (group, factors) = (
            Tracing(self.task.ambient),
            self.meet(query)?.into_iter().flatten(),
        );
        let factors = factors.map(|x| Traced {
            value: x.matrix().clone(),
            word: x.word.clone(),
        });
        Ok(factors.reduce(|x, y| group.multiply(&x, &y)))
    }

    /// Returns the factors of another member that meets the `query`.
    pub(super) fn meet(&mut self, query: &mut Query) -> Result<Option<Vec<Rc<Mover>>>, Error> {
        let space = &self.form.space;
        let excess = |vector: &Vector, form: &Vector, value| {
            space.field.subtract(space.dot(vector, form), value)
        };
        if self.torus.is_some() {
            query.tried += 1;
            self.fill(6 + query.tried.isqrt());
            let found = self.solved(|factors| {
                let image = factors
                    .iter()
                    .fold(query.vector.clone(), |vector, x| space.apply(&vector, x));
                Some(
                    query
                        .forms
                        .iter()
                        .map(|form| excess(&image, form, query.value))
                        .collect(),
                )
            })?;
            return Ok(found.map(|x| vec![Mover::new(space, x).into()]));
        }
        // The pairs are taken in the order of their larger index, and each costs one dot product.
        for _ in 0..60 * self.odds() + 200 {
            let newest = query.tried.isqrt();
            let (old, is_first) = (
                (query.tried - newest * newest) / 2,
                (query.tried - newest * newest) % 2 == 1,
            );
            let (i, j) = if is_first {
                (newest, old)
            } else {
                (old, newest)
            };
            if query.images.len() == newest {
                self.task
                    .watch
                    .report(|| format!("conjugating a root element: {newest}"))?;
                let x = self.mover(newest)?;
                let forms = query
                    .forms
                    .iter()
                    .map(|form| space.apply(form, &x.transposes[0]));
                query
                    .images
                    .push((space.apply(&query.vector, &x.matrices[0]), forms.collect()));
            }
            query.tried += 1;
            if (query.images[j].1.iter())
                .all(|form| excess(&query.images[i].0, form, query.value) == 0)
            {
                return Ok(Some(vec![self.mover(i)?, self.mover(j)?]));
            }
        }
        Ok(None)
    }
}
