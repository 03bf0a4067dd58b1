//! The groups that contain SL(d, q).
//!
//! The transvections with one centre form an elementary abelian group, and so do those with one
//! axis. In a suitable basis they add the first row to the others, and the others to the first.
//! Both groups are made from commutators, and together they generate SL(d, q).

use super::multiples::Multiples;
use super::quotient::Quotient;
use super::steinberg::Steinberg;
use super::transvection::{AXIS, CENTRE, Conjugates, Transvection};
use crate::algebra::echelon::Echelon;
use crate::algebra::space::{Basis, Space, Vector};
use crate::algebra::units::{degree, digits, units_generated};
use crate::element::Element;
use crate::error::Error;
use crate::method::leaf::elimination::{self, Eliminator};
use crate::method::node::{Node, Sifted, Task};
use crate::program::lines::{Append, Program, Value};
use crate::program::substitution::Substitution;
use crate::program::trace::Trace;
use crate::program::writer::Writer;
use crate::recognise::names;

/// Transvections that share one of their vectors, each by the other and by its word.
type Family = Vec<(Vector, Trace)>;

pub(super) fn find(
    task: &Task<'_>,
    conjugates: &mut Conjugates<'_>,
) -> Result<Option<Node>, Error> {
    let (space, first) = (conjugates.space, conjugates.first.clone());
    let Some(columns) = family(task, conjugates, CENTRE)? else {
        return Ok(None);
    };
    // The group of the rows is made beside the same transvection, and then moved off its centre.
    let pairing = |t: &Transvection| space.dot(&t.vectors[AXIS], &first.vectors[CENTRE]);
    let rows = family(task, conjugates, AXIS)?;
    conjugates.reach(40, task)?;
    let (Some(rows), Some((mover, moved))) = (
        rows,
        conjugates.others.iter().find(|(_, t)| pairing(t) != 0),
    ) else {
        return Ok(None);
    };
    let (y, scale) = (&mover.element, pairing(moved));
    let shift = |(w, word): &(Vector, Trace)| {
        (
            space.scaled(scale, &space.apply(w, &y.value)),
            word.conjugate(&y.word),
        )
    };
    let rows: Family = rows.iter().map(shift).collect();

    let determinants: Vec<_> = task
        .generators
        .iter()
        .map(|x| space.determinant(x))
        .collect();
    let identity = names::linear(
        space,
        units_generated(&space.field, determinants.iter().copied()),
    );
    let centre = &first.vectors[CENTRE];
    let linear = Linear::new(task, space, centre, [columns, rows], &determinants);
    Ok(linear.map(|(linear, table)| elimination::node("classical", identity, linear, table)))
}

/// Returns a basis, over the prime field, of the transvections that share the vector `side` with
/// the first one, `a`.
///
/// If `b` is a conjugate whose other vector is orthogonal to that one, [a, b] is among them. One
/// conjugate in q is such, and those by products of two conjugators are tested in one dot product.
fn family(
    task: &Task<'_>,
    conjugates: &mut Conjugates<'_>,
    side: usize,
) -> Result<Option<Family>, Error> {
    let (space, a, other) = (conjugates.space, conjugates.first.clone(), 1 - side);
    let (q, e) = (usize::from(space.field.order()), degree(&space.field));
    let Some(over_prime) = space.like(space.field.characteristic(), space.dimension * e) else {
        return Ok(None);
    };
    let (mut span, mut family, mut fruitless) = (Echelon::new(&over_prime), Vec::new(), 0);
    for newest in 0.. {
        conjugates.reach(newest, task)?;
        for (i, j) in (0..=newest).flat_map(|old| [(old, newest), (newest, old)]) {
            let (t, y) = (&conjugates.others[i].1, &conjugates.others[j].0);
            fruitless += 1;
            if space.dot(&t.vectors[other], &y.preimages[side]) != 0 {
                continue;
            }
            let b = y.conjugate(space, t);
            let scalar = space.dot(&b.vectors[side], &a.vectors[other]);
            let scalar = if side == CENTRE {
                space.field.negate(scalar)
            } else {
                scalar
            };
            let free = space.scaled(scalar, &b.vectors[other]);
            if span.insert(
                over_prime.vector(space.entries(&free).flat_map(|x| digits(&space.field, x))),
            ) {
                family.push((free, a.word.inverse().times(&a.word.conjugate(&b.word))));
                fruitless = 0;
            }
            if family.len() == (space.dimension - 1) * e {
                return Ok(Some(family));
            }
        }
        if fruitless > 60 * q + 200 {
            break;
        }
    }
    Ok(None)
}

/// The matrices that differ from the identity only in the first column, or only in the first row.
#[derive(Debug)]
struct Operations {
    /// The vectors of their entries, over the prime field.
    space: Space,
    /// It takes such a vector to its coordinates in the basis that was found.
    coordinates: Element,
    multiples: Multiples,
}

#[derive(Debug)]
struct Linear {
    space: Space,
    basis: Basis,
    columns: Operations,
    rows: Operations,
    quotient: Quotient,
}

impl Linear {
    /// Returns `None` if the centres are no basis.
    fn new(
        task: &Task<'_>,
        space: &Space,
        centre: &Vector,
        [columns, rows]: [Family; 2],
        determinants: &[u8],
    ) -> Option<(Self, Program)> {
        // With centres as the basis, adding one row to the first takes one or two lines.
        let mut span = Echelon::new(space);
        let vectors = [centre].into_iter().chain(rows.iter().map(|(w, _)| w));
        let vectors: Vec<_> = vectors
            .filter(|&w| span.insert(w.clone()))
            .cloned()
            .collect();
        let basis = Basis::new(space, &vectors)?;

        let mut writer = Writer::new(task.generators.len());
        let (field, d) = (&space.field, space.dimension);
        let mut operations = |family: Family, to_entries: &Element, uses: usize| {
            let over_prime = space.like(field.characteristic(), family.len())?;
            let entries = |(v, _): &(Vector, Trace)| {
                let entries = space.apply(v, to_entries);
                over_prime.vector(
                    space
                        .entries(&entries)
                        .skip(1)
                        .flat_map(|x| digits(field, x)),
                )
            };
            let coordinates =
                Basis::new(&over_prime, &family.iter().map(entries).collect::<Vec<_>>())?.inverse;
            let values: Vec<_> = family.iter().map(|(_, word)| writer.write(word)).collect();
            let multiples = Multiples::new(&mut writer, &values, field.characteristic(), uses);
            Some(Operations {
                space: over_prime,
                coordinates,
                multiples,
            })
        };
        let columns = operations(columns, &space.transpose(&basis.matrix), d)?;
        let rows = operations(rows, &basis.inverse, if degree(field) == 1 { 1 } else { d })?;
        let quotient = Quotient::new(space, task.generators, determinants, &mut writer);
        Some((
            Self {
                space: space.clone(),
                basis,
                columns,
                rows,
                quotient,
            },
            writer.finish(),
        ))
    }

    /// Returns `product` times the inverse of the operation with these `entries` after the first.
    fn undo(
        &self,
        operations: &Operations,
        entries: impl Iterator<Item = u8>,
        product: Value,
        program: &mut Program,
    ) -> Value {
        let (field, over_prime) = (&self.space.field, &operations.space);
        let vector = match degree(field) {
            1 => over_prime.vector(entries.map(|x| field.negate(x))),
            _ => over_prime.vector(entries.flat_map(|x| digits(field, field.negate(x)))),
        };
        let coordinates = over_prime.apply(&vector, &operations.coordinates);
        (operations.multiples).append(program, product, over_prime.entries(&coordinates))
    }
}

impl Eliminator for Linear {
    fn relators(&self, task: &Task<'_>, mut table: Program) -> Option<Substitution> {
        let solve = |g: &Element, program: &mut Program| self.eliminate(g, program).ok();
        let standard = Steinberg::new((&self.space, &self.basis, false), &mut table, solve)?;
        (self.quotient).extend(task, table, &standard, |g| Some(self.space.determinant(g)))
    }

    fn contains(&self, g: &Element) -> bool {
        self.quotient.has(self.space.determinant(g))
    }

    fn eliminate(&self, g: &Element, program: &mut Program) -> Result<Value, Sifted> {
        let (space, field, d) = (&self.space, &self.space.field, self.space.dimension);
        let Some((special, last)) = self.quotient.split(space, g, space.determinant(g)) else {
            return Err(Sifted::Failed);
        };
        let mut rows = space.rows(&self.basis.express(space, &special));
        let (first, others) = rows.split_at_mut(1);
        let (first, mut product, mut scalars) = (&mut first[0], None, Vec::with_capacity(d));
        let single =
            |i: usize, scalar: u8| (1..d).map(move |place| if place == i { scalar } else { 0 });
        // The columns become those of the identity, the first one last.
        for j in (1..d).chain([0]) {
            if space.entry(first, j) == 0 {
                // The matrix is invertible, and a row from j on leaves the finished columns alone.
                let i = (j.max(1)..d)
                    .find(|&i| space.entry(&others[i - 1], j) != 0)
                    .unwrap_or(1);
                space.add(first, 1, &others[i - 1]);
                product = self.undo(&self.rows, single(i, 1), product, program);
            }
            let minus_pivot = field.negate(space.entry(first, j));
            scalars.clear();
            for (row, i) in others.iter_mut().zip(1..) {
                let excess = field.add(space.entry(row, j), field.negate(u8::from(i == j)));
                scalars.push(space.ratio(excess, minus_pivot));
                space.add(row, scalars[i - 1], first);
            }
            product = self.undo(&self.columns, scalars.iter().copied(), product, program);
            if j > 0 {
                space.add(first, minus_pivot, &others[j - 1]);
                product = self.undo(&self.rows, single(j, minus_pivot), product, program);
            }
        }
        if (rows.iter().enumerate()).any(|(i, row)| *row != space.unit(i)) {
            return Err(Sifted::Undecided);
        }
        Ok(program.multiply(product, last))
    }
}
