//! Sp(d, q), and the groups between it and its similarities.
//!
//! With B the form, write t(u, c) for x ↦ x + cB(x, u)u. The centres b₀, b₁, … of some conjugates
//! are the basis, and their axes give B. Multiples of the t(bᵢ, c) clear the coordinates of any
//! vector u one by one, and so *steer* it to b₀. That makes t(u, c) a conjugate of a t(b₀, c′), and
//! an element is a product of at most 2d transvections.

use groupsift_core::Group;
use rand_core::SeedableRng;

use super::form::{Form, Mover, form};
use super::multiples::Multiples;
use super::quotient::Quotient;
use super::root_group::{RootGroup, root_group};
use super::steinberg::Steinberg;
use super::transvection::Conjugates;
use crate::algebra::random::{Dice, below};
use crate::algebra::space::Vector;
use crate::algebra::units::units_generated;
use crate::element::Element;
use crate::error::Error;
use crate::method::leaf::elimination::{self, Eliminator};
use crate::method::node::{Node, Sifted, Task};
use crate::program::lines::{Append, Program, Value};
use crate::program::substitution::Substitution;
use crate::program::writer::Writer;
use crate::recognise::names;

/// Steering can get stuck, over GF(2) about every other time. It then starts again from the image
/// under one of so many random elements, up to so many times.
const SHAKERS: usize = 8;
const SHAKES: usize = 200;

pub(super) fn find(
    task: &Task<'_>,
    conjugates: &mut Conjugates<'_>,
) -> Result<Option<Node>, Error> {
    let space = conjugates.space;
    let Some((form, movers)) = form(task, conjugates)? else {
        return Ok(None);
    };
    let multipliers: Option<Vec<_>> = task.generators.iter().map(|x| form.multiplier(x)).collect();
    let Some(multipliers) = multipliers else {
        return Ok(None);
    };
    // The conjugates beyond those that the basis was chosen from.
    let seen = conjugates.others.len();
    conjugates.reach(seen + SHAKERS, task)?;
    let field = &space.field;
    let needs_others = field.characteristic() == 2 && field.order() > 2;
    let others = conjugates.others[seen..].iter().filter(|_| needs_others);
    let others: Vec<_> = others.map(|(conjugator, _)| &conjugator.element).collect();
    let Some(roots) = root_group(&form, &conjugates.first.word, &movers, &others, task.watch)
    else {
        task.watch.check()?;
        return Ok(None);
    };
    let identity = names::symplectic(
        space,
        units_generated(&space.field, multipliers.iter().copied()),
    );
    let (symplectic, table) =
        Symplectic::new(task, form, conjugates, (&roots, &movers), &multipliers);

    // Over GF(2) the group may yet be an orthogonal or a symmetric one.
    let dice = &mut Dice::seed_from_u64(0);
    for centre in symplectic.form.generating_centres() {
        task.watch
            .report(|| "proving that the group is symplectic".into())?;
        if symplectic.steer(centre, dice).is_none() {
            return Ok(None);
        }
    }
    Ok(Some(elimination::node(
        "classical",
        identity,
        symplectic,
        table,
    )))
}

#[derive(Debug)]
struct Symplectic {
    form: Form,
    /// The rows of the inverse of the Gram matrix: uᵢ with B(uᵢ, bⱼ) = 1 if i = j, and else 0.
    duals: Vec<Vector>,
    /// For each bᵢ its transvections, and the c whose t(bᵢ, c) is the conjugate of t(b₀, 1).
    roots: Vec<(Multiples, u8)>,
    coordinates: Vec<Vec<u8>>,
    /// Each in the basis, with its value and its multiplier.
    shakers: Vec<(Element, Value, u8)>,
    quotient: Quotient,
}

/// The way from a vector to μb₀: the shakers with these indices, and then each t(bᵢ, c).
struct Course {
    shakes: Vec<usize>,
    moves: Vec<(usize, u8)>,
    /// The factor by which conjugation along it multiplies the c of a transvection.
    factor: u8,
}

impl Symplectic {
    fn new(
        task: &Task<'_>,
        form: Form,
        conjugates: &Conjugates<'_>,
        (group, movers): (&RootGroup, &[Mover]),
        multipliers: &[u8],
    ) -> (Self, Program) {
        let (space, mut writer) = (&form.space, Writer::new(task.generators.len()));
        let (mut roots, mut shakers) = (Vec::new(), Vec::new());
        for (mover, c) in movers {
            let values = group
                .words
                .iter()
                .map(|word| writer.write(&word.conjugate(mover)));
            let values = values.collect::<Vec<_>>();
            let p = space.field.characteristic();
            roots.push((Multiples::new(&mut writer, &values, p, space.dimension), *c));
        }
        for (conjugator, _) in &conjugates.others[..SHAKERS] {
            let x = &conjugator.element;
            let multiplier = form.multiplier(&x.value).unwrap_or(1);
            shakers.push((
                form.basis.express(space, &x.value),
                writer.write(&x.word),
                multiplier,
            ));
        }
        let symplectic = Self {
            duals: space.rows(&space.ambient.invert(&form.gram)),
            roots,
            coordinates: group.coordinates.clone(),
            shakers,
            quotient: Quotient::new(space, task.generators, multipliers, &mut writer),
            form,
        };
        (symplectic, writer.finish())
    }

    fn steer(&self, mut start: Vector, dice: &mut Dice) -> Option<Course> {
        let (space, field, rows) = (
            &self.form.space,
            &self.form.space.field,
            &self.form.gram_rows,
        );
        let (mut shakes, mut multiplier) = (Vec::new(), 1);
        while shakes.len() < SHAKES {
            // The coordinates of the vector, and its B(·, bᵢ).
            let (mut x, mut pairings) = (
                space.entries(&start).collect::<Vec<_>>(),
                space.apply(&start, &self.form.gram),
            );
            let (mut moves, mut open): (_, Vec<_>) =
                (Vec::new(), (1..x.len()).filter(|&i| x[i] != 0).collect());
            while !open.is_empty() {
                // If no coordinate can be cleared, a step along b₀ changes every pairing.
                let place = open.iter().rposition(|&i| space.entry(&pairings, i) != 0);
                let i = place.map_or(0, |place| open.swap_remove(place));
                let pairing @ 1.. = space.entry(&pairings, i) else {
                    break;
                };
                let change = if i == 0 { pairing } else { field.negate(x[i]) };
                x[i] = field.add(x[i], change);
                space.add(&mut pairings, change, &rows[i]);
                moves.push((i, space.ratio(change, pairing)));
            }
            if open.is_empty() {
                let factor = space.ratio(field.multiply(x[0], x[0]), multiplier);
                return Some(Course {
                    shakes,
                    moves,
                    factor,
                });
            }
            shakes.push(below(dice, SHAKERS));
            let (shaker, _, own) = &self.shakers[shakes[shakes.len() - 1]];
            (start, multiplier) = (
                space.apply(&start, shaker),
                field.multiply(multiplier, *own),
            );
        }
        None
    }

    /// Returns the value of t(u, c), unless `u` cannot be steered.
    fn transvection(
        &self,
        u: Vector,
        c: u8,
        dice: &mut Dice,
        program: &mut Program,
    ) -> Option<Value> {
        let course = self.steer(u, dice)?;
        let (space, mut way) = (&self.form.space, None);
        let append = |program: &mut Program, product, (i, c): (usize, u8)| {
            let (multiples, unit) = &self.roots[i];
            let coordinates = &self.coordinates[usize::from(space.ratio(c, *unit))];
            multiples.append(program, product, coordinates.iter().copied())
        };
        for &shake in &course.shakes {
            way = program.multiply(way, self.shakers[shake].1);
        }
        for &step in &course.moves {
            way = append(program, way, step);
        }
        let there = append(program, way, (0, space.field.multiply(c, course.factor)));
        let back = program.invert(way);
        Some(program.multiply(there, back))
    }
}

impl Eliminator for Symplectic {
    fn relators(&self, task: &Task<'_>, mut table: Program) -> Option<Substitution> {
        let solve = |g: &Element, program: &mut Program| self.eliminate(g, program).ok();
        let basis = self.form.standard_basis()?;
        let standard = Steinberg::new((&self.form.space, &basis, true), &mut table, solve)?;
        (self.quotient).extend(task, table, &standard, |g| self.form.multiplier(g))
    }

    fn contains(&self, g: &Element) -> bool {
        (self.form.multiplier(g)).is_some_and(|factor| self.quotient.has(factor))
    }

    fn eliminate(&self, g: &Element, program: &mut Program) -> Result<Value, Sifted> {
        let (form, space, field) = (&self.form, &self.form.space, &self.form.space.field);
        let split = form
            .multiplier(g)
            .and_then(|factor| self.quotient.split(space, g, factor));
        let Some((isometry, mut product)) = split else {
            return Err(Sifted::Failed);
        };
        let mut columns = space.rows(&space.transpose(&form.basis.express(space, &isometry)));
        let dice = &mut Dice::seed_from_u64(0);
        // Each basis vector in turn comes to be fixed. The differences of the vectors on its way are
        // orthogonal to the earlier ones, so that those stay fixed.
        for i in 0..space.dimension {
            let (mut x, goal) = (
                space.vector(columns.iter().map(|column| space.entry(column, i))),
                space.unit(i),
            );
            let mut stops = Vec::from_iter((x != goal).then(|| goal.clone()));
            if x != goal && form.pair(&x, &goal) == 0 {
                let j = (i..space.dimension)
                    .find(|&j| space.entry(&x, j) != 0)
                    .unwrap_or(i);
                let detour = [goal, self.duals[i].clone(), self.duals[j].clone()];
                stops.insert(0, space.combine([1, 1, u8::from(j != i)], &detour));
            }
            for stop in stops {
                let c = space.ratio(1, form.pair(&x, &stop));
                let u = space.combine([1, field.negate(1)], &[stop.clone(), x]);
                // Multiplying by t(u, c) adds a multiple of one column to each of the others.
                let pairings = space.apply(&u, &form.gram);
                let column = space.combine(space.entries(&pairings), &columns);
                for (own, entry) in columns.iter_mut().zip(space.entries(&u)) {
                    space.add(own, field.negate(field.multiply(c, entry)), &column);
                }
                let Some(inverse) = self.transvection(u, field.negate(c), dice, program) else {
                    return Err(Sifted::Undecided);
                };
                (product, x) = (program.multiply(inverse, product), stop);
            }
        }
        let is_identity = (columns.iter().enumerate()).all(|(i, column)| *column == space.unit(i));
        is_identity.then_some(product).ok_or(Sifted::Undecided)
    }
}
