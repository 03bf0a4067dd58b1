//! The presentation of SL(d, q) and Sp(d, q) by Curtis, Steinberg and Tits.
//!
//! A root (i, j) has the matrices x(t) = 1 + tEᵢⱼ, to which Sp adds the mirror image that keeps its
//! form. It is enough to have Steinberg's commutator relations within the subsystem of each two simple
//! roots (Babai, Goodman, Kantor, Luks and Pálfy, 1997). The simple roots (k, k + 1) are conjugates by
//! a cycle, so only the first, and the long root of Sp, need relations with the others.

use std::collections::hash_map::Entry;

use groupsift_core::Group;
use rustc_hash::FxHashMap;

use crate::algebra::power::commutator;
use crate::algebra::space::{Basis, Space, Vector};
use crate::element::{Element, Scalar};
use crate::method::leaf::presentation::Standard;
use crate::program::lines::{Append, Program, Value};

type Root = (usize, usize);

pub(super) struct Steinberg<'a> {
    space: &'a Space,
    /// For Sp, it pairs each vector with the one as far from the end.
    basis: &'a Basis,
    is_symplectic: bool,
    /// The vectors that the cycle permutes.
    cycled: usize,
    /// The subsystems of rank 2 that are not made of orthogonal roots, up to the cycle.
    subsystems: Vec<Vec<Root>>,
    /// The standard generators: x(t) for each t in a basis of the field.
    standard: FxHashMap<Root, Vec<Value>>,
    /// For every root, a simple one, an element that conjugates it there, its inverse, and the factor of t.
    conjugates: FxHashMap<Root, (Root, [Value; 2], Scalar)>,
}

impl<'a> Steinberg<'a> {
    /// `solve` writes any member as a value of the `program`. The dimension is at least 3.
    pub(super) fn new(
        (space, basis, is_symplectic): (&'a Space, &'a Basis, bool),
        program: &mut Program,
        solve: impl Fn(&Element, &mut Program) -> Option<Value>,
    ) -> Option<Self> {
        let m = space.dimension >> usize::from(is_symplectic);
        let both_ways =
            |roots: &[Root]| Vec::from_iter(roots.iter().flat_map(|&(i, j)| [(i, j), (j, i)]));
        let mut subsystems = Vec::from_iter((m > 2).then(|| both_ways(&[(0, 1), (1, 2), (0, 2)])));
        if is_symplectic {
            subsystems.push(both_ways(&[
                (m - 2, m - 1),
                (m - 2, m),
                (m - 1, m),
                (m - 2, m + 1),
            ]));
        }
        let mut own = Self {
            space,
            basis,
            is_symplectic,
            cycled: m,
            subsystems,
            standard: FxHashMap::default(),
            conjugates: FxHashMap::default(),
        };
        let cycle = solve(&own.original(&own.cycle()), program)?;
        for k in 0..m - 1 {
            for (root, before) in [
                ((k, k + 1), (k.wrapping_sub(1), k)),
                ((k + 1, k), (k, k.wrapping_sub(1))),
            ] {
                let values = match own.standard.get(&before) {
                    Some(values) => values
                        .iter()
                        .map(|&x| program.conjugate(x, cycle))
                        .collect(),
                    None => own.solved(root, program, &solve)?,
                };
                own.standard.insert(root, values);
            }
        }
        for root in own.subsystems.concat() {
            if !own.standard.contains_key(&root) {
                own.standard
                    .insert(root, own.solved(root, program, &solve)?);
            }
        }
        own.conjugate_to_all_roots(program)?;
        Some(own)
    }

    fn solved(
        &self,
        root: Root,
        program: &mut Program,
        solve: impl Fn(&Element, &mut Program) -> Option<Value>,
    ) -> Option<Vec<Value>> {
        (field_basis(self.space).map(|t| solve(&self.original(&self.matrix(root, t)), program)))
            .collect()
    }

    /// Returns the positive simple roots: those along the cycle, and then the long one.
    fn simple_roots(&self) -> impl Iterator<Item = Root> + use<> {
        (1..self.cycled + usize::from(self.is_symplectic)).map(|k| (k - 1, k))
    }

    /// Returns the simple roots of which the others are conjugates by the cycle: the long one, and the first.
    fn leading_roots(&self) -> impl Iterator<Item = Root> + use<> {
        let long = self.is_symplectic.then_some((self.cycled - 1, self.cycled));
        long.into_iter().chain([(0, 1)])
    }

    /// Returns the place and the entry that keep the form of Sp, beside `t` in the place of a root.
    fn mirrored(&self, (i, j): Root, t: Scalar) -> (Root, Scalar) {
        let last = self.space.dimension - 1;
        let is_across = (i < self.cycled) != (j < self.cycled);
        let entry = if is_across {
            t
        } else {
            self.space.field.negate(t)
        };
        ((last - j, last - i), entry)
    }

    /// Multiplies a matrix from the left by x(t).
    fn operate(&self, rows: &mut [Vector], root: Root, t: Scalar) {
        let mut add = |((to, from), scalar): (Root, Scalar)| {
            let other = rows[from].clone();
            self.space.add(&mut rows[to], scalar, &other);
        };
        add((root, t));
        if self.is_symplectic && root.0 + root.1 != self.space.dimension - 1 {
            add(self.mirrored(root, t));
        }
    }

    fn matrix(&self, root: Root, t: Scalar) -> Element {
        let mut rows = Vec::from_iter(self.space.units());
        self.operate(&mut rows, root, t);
        self.space.matrix(&rows)
    }

    /// Returns the member that takes each of the cycled vectors to the next.
    fn cycle(&self) -> Element {
        let (m, last, field) = (self.cycled, self.space.dimension - 1, &self.space.field);
        let sign = if m % 2 == 0 { field.negate(1) } else { 1 };
        self.space.tabulate(|i, j| {
            let (i, j) = if i < m { (i, j) } else { (last - i, last - j) };
            match j == (i + 1) % m {
                true if j == 0 => sign,
                is_image => is_image.into(),
            }
        })
    }

    /// Returns the matrix, in the user's basis, of the one that is `x` in the standard basis.
    fn original(&self, x: &Element) -> Element {
        let ambient = &self.space.ambient;
        ambient.multiply(
            &ambient.multiply(&self.basis.inverse, x),
            &self.basis.matrix,
        )
    }

    /// Returns x(t) for a root that has standard generators.
    fn standard_value(&self, root: Root, t: Scalar, program: &mut Program) -> Value {
        let terms = self.standard[&root].iter().zip(self.space.field.digits(t));
        terms.fold(None, |product, (&x, digit)| {
            let power = program.power(x, digit.into());
            program.multiply(product, power)
        })
    }

    /// Reaches every root from a simple one by the reflections x(1) y(−1) x(1), where y is opposite to x.
    fn conjugate_to_all_roots(&mut self, program: &mut Program) -> Option<()> {
        let (space, field, mut reflections) = (self.space, &self.space.field, Vec::new());
        for (i, j) in self.simple_roots() {
            let (mut rows, mut value) = (Vec::from_iter(space.units()), None);
            for (root, t) in [((i, j), 1), ((j, i), field.negate(1)), ((i, j), 1)] {
                self.operate(&mut rows, root, t);
                let factor = self.standard_value(root, t, program);
                value = program.multiply(factor, value);
            }
            let image = |row: &Vector| space.vectors().pivot(row).map(|k| (k, space.entry(row, k)));
            let images = rows.iter().map(image).collect::<Option<Vec<_>>>()?;
            reflections.push((images, [value, program.invert(value)]));
        }
        let mut reached = Vec::from_iter(self.simple_roots().flat_map(|(i, j)| [(i, j), (j, i)]));
        (self.conjugates).extend(reached.iter().map(|&root| (root, (root, [None; 2], 1))));
        for next in 0.. {
            let Some(&(i, j)) = reached.get(next) else {
                break;
            };
            let (simple, [there, back], sign) = self.conjugates[&(i, j)];
            for (images, [value, inverse]) in &reflections {
                if let Entry::Vacant(place) = self.conjugates.entry((images[i].0, images[j].0)) {
                    reached.push(*place.key());
                    let ways = [
                        program.multiply(there, *value),
                        program.multiply(*inverse, back),
                    ];
                    place.insert((
                        simple,
                        ways,
                        field.multiply(sign, field.multiply(images[i].1, images[j].1)),
                    ));
                }
            }
        }
        Some(())
    }

    /// Returns x(t) for any root, in the simple roots alone.
    fn value(&self, root: Root, t: Scalar, program: &mut Program) -> Option<Value> {
        let field = &self.space.field;
        // With only two cycled vectors, a short root may have been reached under its other name.
        let mut names = [(root, t), self.mirrored(root, t)].into_iter();
        let (&(simple, [there, back], sign), t) =
            names.find_map(|(root, t)| Some((self.conjugates.get(&root)?, t)))?;
        let value = self.standard_value(simple, field.multiply(sign, t), program);
        let half = program.multiply(back, value);
        Some(program.multiply(half, there))
    }

    /// Returns the relator for the commutator of two standard generators, as a product in `subsystem`.
    fn commutator_relator(
        &self,
        pair: [(Root, Scalar); 2],
        subsystem: &[Root],
        program: &mut Program,
    ) -> Option<Value> {
        let space = self.space;
        let [x, y] = pair.map(|(root, t)| self.standard_value(root, t, program));
        let mut relator = program.commutator(x, y);
        if subsystem.is_empty() {
            return Some(relator);
        }
        let [x, y] = pair.map(|(root, t)| self.matrix(root, t));
        let mut rows = space.rows(&commutator(&space.ambient, &x, &y));
        for &root in subsystem {
            let t = space.field.negate(space.entry(&rows[root.0], root.1));
            self.operate(&mut rows, root, t);
            let factor = self.standard_value(root, t, program);
            relator = program.multiply(factor, relator);
        }
        rows.into_iter().eq(space.units()).then_some(relator)
    }
}

impl Standard for Steinberg<'_> {
    fn relators(&self, program: &mut Program) -> Option<Vec<Value>> {
        let (mut pairs, mut relators) = (Vec::<([Root; 2], &[Root])>::new(), Vec::new());
        for subsystem in &self.subsystems {
            for (place, &(i, j)) in subsystem.iter().enumerate() {
                let p = self.space.field.characteristic().into();
                relators.extend(self.standard[&(i, j)].iter().map(|&x| program.power(x, p)));
                let others = subsystem[place..].iter().filter(|&&other| other != (j, i));
                pairs.extend(others.map(|&other| ([(i, j), other], &subsystem[..])));
            }
        }
        for (i, j) in self.leading_roots() {
            for (k, l) in self.simple_roots().filter(|&(k, _)| k.abs_diff(i) > 1) {
                let signs = [(i, j), (j, i)]
                    .map(|root| [([root, (k, l)], &[][..]), ([root, (l, k)], &[][..])]);
                pairs.extend(signs.concat());
            }
        }
        for ([x, y], subsystem) in pairs {
            for (s, t) in
                field_basis(self.space).flat_map(|s| field_basis(self.space).map(move |t| (s, t)))
            {
                relators.push(self.commutator_relator([(x, s), (y, t)], subsystem, program)?);
            }
        }
        Some(relators)
    }

    fn generators(&self) -> Vec<Element> {
        let roots = self.leading_roots().flat_map(|(i, j)| [(i, j), (j, i)]);
        let matrices =
            roots.flat_map(|root| field_basis(self.space).map(move |t| self.matrix(root, t)));
        matrices
            .chain([self.cycle()])
            .map(|x| self.original(&x))
            .collect()
    }

    fn express(&self, g: &Element, program: &mut Program) -> Option<Value> {
        let (space, field, d) = (self.space, &self.space.field, self.space.dimension);
        let (mut rows, mut product) = (space.rows(&self.basis.express(space, g)), None);
        let mut operate = |rows: &mut [Vector], root: Root, t: Scalar| {
            if t != 0 {
                self.operate(rows, root, t);
                let undo = self.value(root, field.negate(t), program)?;
                product = program.multiply(product, undo);
            }
            Some(())
        };
        let excess = |rows: &[Vector], i: usize, j: usize| {
            field.add(Scalar::from(i == j), field.negate(space.entry(&rows[i], j)))
        };
        for column in 0..self.cycled.min(d - 1) {
            let below = column + 1..if self.is_symplectic { d - column } else { d };
            if excess(&rows, column, column) != 0 {
                let other = below
                    .clone()
                    .find(|&row| space.entry(&rows[row], column) != 0);
                operate(&mut rows, (column + 1, column), other.is_none().into())?;
                let other = other.unwrap_or(column + 1);
                let t = space.field.ratio(
                    excess(&rows, column, column),
                    space.entry(&rows[other], column),
                );
                operate(&mut rows, (column, other), t)?;
            }
            for row in below {
                let t = excess(&rows, row, column);
                operate(&mut rows, (row, column), t)?;
            }
        }
        // What is left is unitriangular. An operation changes nothing nearer to the diagonal.
        for root in (1..d).flat_map(|height| (height..d).map(move |j| (j - height, j))) {
            let t = excess(&rows, root.0, root.1);
            operate(&mut rows, root, t)?;
        }
        rows.into_iter().eq(space.units()).then_some(product)
    }
}

/// Returns a basis of the field over its prime field.
pub(super) fn field_basis(space: &Space) -> impl Iterator<Item = Scalar> + use<> {
    let p = space.field.characteristic();
    (0..space.field.degree()).map(move |place| p.pow(place))
}
