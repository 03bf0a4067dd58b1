//! The one elimination for all four families.
//!
//! The basis is e, b₁, …, bₘ and, with a form, f. The *lower* radical adds any vector of the b's to e, and
//! the *upper* one adds multiples of e to the b's. One operation of each takes the image of bᵢ to λe + bᵢ, and then to bᵢ.
//! As they keep the form, they leave the earlier b's alone. What remains acts on e and f only.

use rand_core::SeedableRng;

use super::form::Form;
use super::multiples::Multiples;
use super::quotient::Quotient;
use super::radical::Radical;
use super::rank_one::RankOne;
use super::root::Root;
use super::steinberg::Steinberg;
use crate::algebra::echelon::Echelon;
use crate::algebra::polynomial::Polynomials;
use crate::algebra::random::{Dice, scalar};
use crate::algebra::residues::Span;
use crate::algebra::space::{Basis, Space, Vector};
use crate::element::{Element, Scalar};
use crate::error::Error;
use crate::method::leaf::elimination::{self, Eliminator};
use crate::method::node::{Node, Sifted, Task};
use crate::program::lines::{Append, Program, Value};
use crate::program::substitution::Substitution;
use crate::program::trace::Traced;
use crate::program::writer::Writer;
use crate::recognise::lie::Family;

/// The sides, as indices.
const LOWER: usize = 0;
const UPPER: usize = 1;

/// The random operations that are tried for one step, and the fresh starts after that. Only over the
/// smallest fields is a step ever stuck.
const TRIES: usize = 30;

/// With up to so many 1-spaces, a stabiliser chain gives the presentation that Steinberg does not.
const MOST_POINTS: usize = 1 << 15;

#[derive(Debug)]
pub(super) struct Classical {
    form: Form,
    basis: Basis,
    /// The number of the b's.
    middle: usize,
    sides: [Side; 2],
    quotient: Quotient,
}

/// A radical in the basis. An operation is known by its *key*, which is what it adds to e or what each b
/// gains of e, and by its *corner*, which is what e gains of f, or f of e.
#[derive(Debug)]
struct Side {
    outer: Vec<Root>,
    /// The keys over the prime field, and the matrix that takes them to their coordinates.
    keys: Space,
    coordinates: Element,
    multiples: Multiples,
    /// If there are operations whose key is zero: one of them, the span of their corners, and their table.
    centre: Option<(Root, Span, Multiples)>,
}

impl Classical {
    pub(super) fn node(
        (task, method): (&Task<'_>, &'static str),
        form: &Form,
        radicals: [Radical; 2],
    ) -> Option<Node> {
        let (space, field) = (&form.space, form.space.field);
        let [lower, upper] = radicals.each_ref().map(|radical| &radical.outer[0].value);
        let dual_to = |vector: &Vector, form: &Vector| {
            space.scaled(field.ratio(1, space.dot(vector, form)), form)
        };
        let (of_e, of_f) = (
            dual_to(&upper.target, &lower.source),
            dual_to(&lower.target, &upper.source),
        );
        // If the b's are dual to what the upper radical pulls, its operations take a line or two.
        let pulls = radicals[UPPER].outer.iter().map(|x| {
            let along = field.negate(space.dot(&lower.target, &x.value.pull));
            space.combine([1, along], &[x.value.pull.clone(), of_f.clone()])
        });
        let mut span = Echelon::new(space);
        let forms = [of_e].into_iter().chain(pulls).chain([of_f.clone()]);
        let forms = Vec::from_iter(forms.filter(|x| span.insert(x.clone())));
        let dual = (forms.len() == space.dimension).then(|| Basis::new(space, &forms))??;
        let basis = Basis {
            matrix: space.transpose(&dual.inverse),
            inverse: space.transpose(&dual.matrix),
        };
        let (middle, mut writer) = (
            radicals[LOWER].outer.len() / field.degree() as usize,
            Writer::new(task.generators.len()),
        );
        let in_basis = |x: &Traced<Root>| {
            x.with(x.value.conjugate(
                |v| space.apply(v, &basis.inverse),
                |v| space.apply(v, &dual.inverse),
            ))
        };
        let [lower, upper] = [LOWER, UPPER].map(|side| {
            let [outer, central] = [&radicals[side].outer, &radicals[side].central]
                .map(|x| Vec::from_iter(x.iter().map(in_basis)));
            Side::new(space, side, (outer, central), &mut writer)
        });
        let quotient = Quotient::new(form, task.generators, &mut writer)?;
        let identity = form.lie().extended(&quotient.orders());
        let classical = Self {
            form: form.clone(),
            basis,
            middle,
            sides: [lower?, upper?],
            quotient,
        };
        Some(elimination::node(
            method,
            identity,
            classical,
            writer.finish(),
        ))
    }
}

/// Returns the key of `x` between the entries for e and f, and its corner.
fn key_and_corner(space: &Space, side: usize, x: &Root) -> (Vector, Scalar) {
    let key = if side == LOWER {
        x.clone()
    } else {
        x.transposed()
    }
    .apply(space, &space.unit(0));
    let corner = space.entry(&key, space.dimension - 1);
    (key, corner)
}

impl Side {
    fn new(
        space: &Space,
        side: usize,
        (outer, central): (Vec<Traced<Root>>, Vec<Traced<Root>>),
        writer: &mut Writer,
    ) -> Option<Self> {
        let (field, p) = (space.field, space.field.characteristic());
        let keys = space.like(field.prime_field(), outer.len())?;
        let digits = |x: &Traced<Root>| {
            keys.vector(
                space
                    .entries(&key_and_corner(space, side, &x.value).0)
                    .skip(1)
                    .flat_map(|x| field.digits(x)),
            )
        };
        let mut table = |basis: &[Traced<Root>], uses: usize| {
            let values = Vec::from_iter(basis.iter().map(|x| writer.write(&x.word)));
            Multiples::new(writer, &values, p, uses)
        };
        let uses = if side == UPPER && field.degree() == 1 {
            1
        } else {
            space.dimension
        };
        let mut corners = Span::new(p, &space.ambient);
        for x in &central {
            corners.insert(&Vec::from_iter(
                field.digits(key_and_corner(space, side, &x.value).1),
            ));
        }
        Some(Self {
            coordinates: Basis::new(&keys, &Vec::from_iter(outer.iter().map(digits)))?.inverse,
            multiples: table(&outer, uses),
            centre: central
                .first()
                .map(|x| (x.value.clone(), corners, table(&central, uses))),
            outer: outer.into_iter().map(|x| x.value).collect(),
            keys,
        })
    }
}

/// A matrix on its way to the identity.
struct Reducing<'a> {
    group: &'a Classical,
    space: &'a Space,
    columns: Vec<Vector>,
    program: &'a mut Program,
    /// The product of the operations so far.
    product: Value,
    dice: Dice,
}

impl Reducing<'_> {
    fn row(&self, index: usize) -> Vector {
        (self.space).vector(
            self.columns
                .iter()
                .map(|column| self.space.entry(column, index)),
        )
    }

    fn entry(&self, row: usize, column: usize) -> Scalar {
        self.space.entry(&self.columns[column], row)
    }

    /// Returns an operation with this `key`, and its coordinates. The entries for e and f do not count.
    fn operation(&self, side: usize, key: &Vector) -> (Root, Vector) {
        let (space, own) = (self.space, &self.group.sides[side]);
        let entries = || space.entries(key).skip(1).take(self.group.middle);
        let coordinates = own.keys.apply(
            &own.keys
                .vector(entries().flat_map(|x| space.field.digits(x))),
            &own.coordinates,
        );
        let mut x = own.outer[0].cleared(space);
        if self.group.form.family == Family::Linear {
            // There is no corner to keep track of.
            let (scale, part) = if side == LOWER {
                (&x.source, &mut x.push)
            } else {
                (&x.target, &mut x.pull)
            };
            *part = space.scaled(
                space.field.ratio(1, space.entry(scale, 0)),
                &space.vector([0].into_iter().chain(entries())),
            );
        } else {
            (own.outer.iter().zip(own.keys.entries(&coordinates)))
                .for_each(|(y, exponent)| x.multiply_by(space, y, exponent));
        }
        (x, coordinates)
    }

    fn multiply_by(&mut self, x: &Root) {
        let space = self.space;
        let sums = x
            .terms()
            .map(|(axis, _)| space.combine(space.entries(axis), &self.columns));
        for ((_, centre), sum) in x
            .terms()
            .iter()
            .zip(sums)
            .filter(|(_, sum)| space.leading(sum).is_some())
        {
            (self.columns.iter_mut().zip(space.entries(centre)))
                .for_each(|(column, weight)| space.add(column, weight, &sum));
        }
    }

    /// Multiplies by the operation whose key is `factor` times this one.
    fn operate(&mut self, side: usize, factor: Scalar, key: &Vector) {
        let ((x, coordinates), own) = (
            self.operation(side, &self.space.scaled(factor, key)),
            &self.group.sides[side],
        );
        self.multiply_by(&x);
        self.product =
            (own.multiples).append(self.program, self.product, own.keys.entries(&coordinates));
    }

    /// Multiplies by the central operation with this `corner`, if the group has one.
    fn shear(&mut self, side: usize, corner: Scalar) -> Option<()> {
        let (space, field) = (self.space, self.space.field);
        if corner != 0 {
            let (sample, corners, multiples) = self.group.sides[side].centre.as_ref()?;
            let factor = field.ratio(corner, key_and_corner(space, side, sample).1);
            let [pull, push] = [&sample.pull, &sample.push].map(|x| space.scaled(factor, x));
            self.multiply_by(&Root {
                pull,
                push,
                ..sample.clone()
            });
            let coordinates = corners.coordinates(&Vec::from_iter(field.digits(corner)))?;
            self.product = multiples.append(self.program, self.product, coordinates);
        }
        Some(())
    }

    /// Returns the corner of one central operation, or 0 if there are none.
    fn some_corner(&self, side: usize) -> Scalar {
        (self.group.sides[side].centre.as_ref())
            .map_or(0, |(x, ..)| key_and_corner(self.space, side, x).1)
    }

    /// Returns a random key that is zero before this `index`.
    fn random_key(&mut self, index: usize) -> Vector {
        let space = self.space;
        space.vector((0..space.dimension).map(|place| {
            if place < index {
                0
            } else {
                scalar(&mut self.dice, space.field)
            }
        }))
    }

    /// Takes the row of the b with this `index` to that b.
    fn fix(&mut self, index: usize) -> Option<()> {
        let (space, field, last) = (self.space, self.space.field, self.space.dimension - 1);
        let (mut row, unit) = (self.row(index), space.unit(index));
        if row == unit {
            return Some(());
        } else if space.entry(&row, 0) == 0 {
            // The lower radical needs a share of e to work with.
            let cheapest = (index..=self.group.middle).find(|&j| space.entry(&row, j) != 0);
            let mut keys = cheapest.map(|j| space.unit(j)).into_iter();
            if space.entry(&row, last) != 0 && self.some_corner(UPPER) != 0 {
                self.shear(UPPER, self.some_corner(UPPER))?;
            } else {
                let key = (0..TRIES).find_map(|_| {
                    let key = keys.next().unwrap_or_else(|| self.random_key(index));
                    (space.entry(&self.operation(UPPER, &key).0.apply(space, &row), 0) != 0)
                        .then_some(key)
                })?;
                self.operate(UPPER, 1, &key);
            }
            row = self.row(index);
        }
        let share = space.entry(&row, 0);
        space.add(&mut row, field.negate(1), &unit);
        self.operate(LOWER, field.ratio(field.negate(1), share), &row);
        if last > self.group.middle {
            self.shear(
                LOWER,
                field.ratio(field.negate(self.entry(index, last)), share),
            )?;
        }
        self.operate(UPPER, field.negate(share), &unit);
        Some(())
    }

    /// Once the b's are fixed, makes the share of e in its own row 1. That takes two opposite operations within
    /// an SL(2), or in an orthogonal group within an Ω(3).
    fn scale(&mut self) -> Option<()> {
        let (space, field, last) = (self.space, self.space.field, self.space.dimension - 1);
        if !self.group.form.is_orthogonal() {
            if self.entry(0, last) == 0 {
                self.shear(LOWER, self.some_corner(LOWER))?;
            }
            return self.shear(
                UPPER,
                field.ratio(field.subtract(1, self.entry(0, 0)), self.entry(0, last)),
            );
        }
        let (key, down) = (0..TRIES).find_map(|_| {
            let key = self.random_key(1);
            let down = self.operation(LOWER, &key).0;
            (key_and_corner(space, LOWER, &down).1 != 0).then_some((key, down))
        })?;
        self.operate(LOWER, 1, &key);
        // The opposite operations pull as this one does, and their corners grow as the squares of their keys.
        let (key, row) = (
            down.transposed().apply(space, &space.unit(last)),
            self.row(0),
        );
        let (own, corner) = key_and_corner(space, UPPER, &self.operation(UPPER, &key).0);
        let (share, square) = (
            space.entry(&row, 0),
            field.multiply(corner, space.entry(&row, last)),
        );
        let linear = field.subtract(space.dot(&row, &own), field.add(share, square));
        let factor = *Polynomials(field)
            .roots(&[field.subtract(share, 1), linear, square])
            .first()?;
        self.operate(UPPER, factor, &key);
        Some(())
    }

    /// Reduces a member of SL, Sp, SU or Ω, unless a step is stuck.
    fn reduce(&mut self) -> Option<()> {
        let (minus, last) = (self.space.field.negate(1), self.space.dimension - 1);
        (1..=self.group.middle).try_for_each(|index| self.fix(index))?;
        if self.entry(0, 0) != 1 {
            self.scale()?;
        }
        self.operate(LOWER, minus, &self.row(0));
        if last > self.group.middle {
            self.shear(LOWER, self.space.field.negate(self.entry(0, last)))?;
            self.operate(UPPER, minus, &self.columns[0].clone());
            self.shear(UPPER, self.space.field.negate(self.entry(last, 0)))?;
        }
        (self.columns.iter().cloned().eq(self.space.units())).then_some(())
    }
}

impl Eliminator for Classical {
    fn relators(&self, task: &Task<'_>, mut table: Program) -> Result<Option<Substitution>, Error> {
        let (form, space) = (&self.form, &self.form.space);
        let solve = |g: &Element, program: &mut Program| self.eliminate(g, program).ok();
        let basis = match form.family {
            Family::Linear if space.dimension == 2 => {
                let standard = RankOne::new(space, &mut table, solve);
                return Ok(standard
                    .and_then(|standard| self.quotient.extend((task, form), table, &standard)));
            }
            Family::Linear => Some(self.basis.clone()),
            Family::Symplectic => {
                let (firsts, seconds): (Vec<_>, Vec<_>) =
                    form.hyperbolic_pairs().into_iter().map(Into::into).unzip();
                Basis::new(
                    space,
                    &Vec::from_iter(firsts.into_iter().chain(seconds.into_iter().rev())),
                )
            }
            _ if space.one_spaces() <= MOST_POINTS => return Ok(None),
            _ => {
                return Err(Error::Limit(format!(
                    "no presentation of {} is known here",
                    form.lie()
                )));
            }
        };
        let is_symplectic = form.family == Family::Symplectic;
        let standard = basis
            .as_ref()
            .and_then(|basis| Steinberg::new((space, basis, is_symplectic), &mut table, solve));
        Ok(standard.and_then(|standard| self.quotient.extend((task, form), table, &standard)))
    }

    fn contains(&self, g: &Element) -> bool {
        self.quotient.split(&self.form, g).is_some()
    }

    fn eliminate(&self, g: &Element, program: &mut Program) -> Result<Value, Sifted> {
        let space = &self.form.space;
        let (special, exponents) = self.quotient.split(&self.form, g).ok_or(Sifted::Failed)?;
        let mut matrix = Reducing {
            group: self,
            space,
            columns: space.rows(&space.transpose(&self.basis.express(space, &special))),
            program,
            product: None,
            dice: Dice::seed_from_u64(0),
        };
        for _ in 0..TRIES {
            if matrix.reduce().is_some() {
                let special = matrix.program.invert(matrix.product);
                return Ok(self.quotient.restore(special, &exponents, program));
            }
            for side in [LOWER, UPPER] {
                let key = matrix.random_key(1);
                matrix.operate(side, 1, &key);
            }
        }
        Err(Sifted::Undecided)
    }
}
