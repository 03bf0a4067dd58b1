//! Solves one or two conditions on an element, over a field that is too large to try its values.
//!
//! An element t that moves only a plane has powers u₀ + u₁t + u₂t², where the weights u lie on a conic. So a
//! condition that is linear in a factor is linear in them, and two such factors meet two conditions at the
//! roots of a polynomial of degree 8. A discrete logarithm then gives each its word.

use groupsift_core::Group;
use num_bigint::BigUint;
use num_integer::Integer;

use super::form::Form;
use crate::algebra::echelon::Echelon;
use crate::algebra::logarithm::Logarithms;
use crate::algebra::polynomial::{Polynomial, Polynomials};
use crate::algebra::power::large_power;
use crate::algebra::primes::primes_of;
use crate::algebra::random::{Dice, scalar};
use crate::algebra::space::Space;
use crate::algebra::spectrum::Krylov;
use crate::element::{Ambient, Element, Scalar};
use crate::error::Error;
use crate::limits::Watch;
use crate::program::trace::{Trace, Traced, Tracing, Words};
use crate::recognise::lie::Family;

/// The powers of t must be at least one in so many of the points of the conic.
const MOST_INDEX: u64 = 6;

pub(super) struct Torus {
    word: Trace,
    /// The zeroth, first and second power of t.
    powers: [Element; 3],
    /// On the plane t has this trace, and determinant 1.
    trace: Scalar,
    plane: Space,
    logarithms: Logarithms<Ambient, Element>,
}

impl Torus {
    /// Returns a power of `x` that moves only a plane and has a large order, if there is one.
    ///
    /// That order divides q + 1, or q − 1 in a unitary group, and those on the other summands must not.
    pub(super) fn of(
        form: &Form,
        x: &Traced<Element>,
        dice: &mut Dice,
        watch: &Watch,
    ) -> Option<Self> {
        let (space, field, q) = (&form.space, form.space.field, form.fixed_order());
        let (ring, is_unitary) = (Polynomials(field), form.family == Family::Unitary);
        let f = Krylov::new(space, dice, |vector| space.apply(vector, &x.value)).polynomial;
        (f.len() > space.dimension).then_some(())?;
        let (mut exponent, mut has_plane) = (BigUint::from(1u8), false);
        let units = |degree: usize| BigUint::from(q).pow(degree as u32);
        for (k, part) in ring.parts_by_degree(f) {
            // A factor that is alone in its degree is its own dual.
            let (count, is_alone) = ((part.len() - 1) / k, part.len() == k + 1);
            let own = match k {
                1 if is_unitary => {
                    has_plane = ring
                        .roots(&part)
                        .iter()
                        .filter(|&&x| field.power(x, q + 1) != 1)
                        .count()
                        == 2;
                    units(1) + 1u8
                }
                _ if is_unitary => (k % 2 == 1 && is_alone).then(|| units(k) + 1u8)?,
                2 => {
                    has_plane = count == 1;
                    1u8.into()
                }
                _ if k % 2 == 1 => units(k) - 1u8,
                _ => (form.family != Family::Linear && k % 4 == 0 && is_alone)
                    .then(|| units(k / 2) + 1u8)?,
            };
            (has_plane || k == 1 && !is_unitary).then_some(())?;
            exponent = exponent.lcm(&own);
        }
        let t = has_plane.then(|| large_power(&Tracing(&space.ambient), x, &exponent))?;
        (Echelon::of(space, space.changes(&t.value)).rows.len() == 2).then_some(())?;
        let trace = field.subtract(
            space.trace(&t.value),
            field.integer(space.dimension as i64 - 2),
        );
        let plane = space.part(2);
        let companion = plane.tabulate(|i, j| [[0, 1], [field.negate(1), trace]][i][j]);
        let is_multiple = |order: u64| {
            plane
                .ambient
                .is_identity(&large_power(&plane.ambient, &companion, &order.into()))
        };
        let points = if is_unitary { q - 1 } else { q + 1 };
        let mut order = Some(points).filter(|&points| is_multiple(points))?;
        for (prime, _) in primes_of(points as usize) {
            while order.is_multiple_of(prime.into()) && is_multiple(order / u64::from(prime)) {
                order /= u64::from(prime);
            }
        }
        let primes = primes_of(order as usize).map(|(prime, k)| (prime.into(), k));
        (points / order <= MOST_INDEX).then(|| Self {
            logarithms: Logarithms::new(
                plane.ambient.clone(),
                &companion,
                primes.collect(),
                watch.limits.memory,
            ),
            powers: [
                space.ambient.identity(),
                t.value.clone(),
                space.ambient.multiply(&t.value, &t.value),
            ],
            word: t.word,
            trace,
            plane,
        })
    }

    /// Returns t.
    pub(super) fn generator(&self) -> Traced<Element> {
        Traced {
            value: self.powers[1].clone(),
            word: self.word.clone(),
        }
    }

    /// Returns two powers of t for which some values are zero, if there are any. `values` works those out for
    /// two powers, and must be linear in each. Over the field that σ fixes, at most two may be independent.
    pub(super) fn solve(
        &self,
        form: &Form,
        dice: &mut Dice,
        mut values: impl FnMut([&Element; 2]) -> Option<Vec<Scalar>>,
    ) -> Result<Option<[Traced<Element>; 2]>, Error> {
        let (field, ring) = (form.space.field, Polynomials(form.space.field));
        let samples =
            (0..9).map(|place| values([&self.powers[place / 3], &self.powers[place % 3]]));
        let (Some(samples), Some(tables)) = (
            samples.collect::<Option<Vec<_>>>(),
            form.space.like(field, 9),
        ) else {
            return Ok(None);
        };
        let real = |x: Scalar| {
            if form.family == Family::Unitary {
                field.add(x, form.twisted(x))
            } else {
                x
            }
        };
        let parts = (0..samples[0].len())
            .flat_map(|k| [1, field.primitive_power(1)].map(|factor| (k, factor)));
        let parts = parts.map(|(k, factor)| {
            tables.vector(samples.iter().map(|x| real(field.multiply(factor, x[k]))))
        });
        let mut conditions = Echelon::of(&tables, parts);
        while conditions.rows.len() < 2 {
            conditions.insert(tables.vector(std::iter::repeat_with(|| real(scalar(dice, field)))));
        }
        let [one, other] = &conditions.rows[..] else {
            return Ok(None);
        };
        // For the first weights, each condition is a line, and the second weights are where those meet.
        let first = self.conic();
        let [x, y] = [one, other].map(|table| {
            [0, 1, 2]
                .map(|j| ring.combine((0..3).map(|i| (tables.entry(table, 3 * i + j), &first[i]))))
        });
        let minus = field.negate(1);
        let second = [(1, 2), (2, 0), (0, 1)].map(|(i, j)| {
            ring.combine([
                (1, &ring.times(&x[i], &y[j])),
                (minus, &ring.times(&x[j], &y[i])),
            ])
        });
        let [a, b, sum] = self
            .coordinates()
            .map(|row| ring.combine(row.into_iter().zip(&second)));
        let squares = [(&a, &a), (&a, &b), (&b, &b), (&sum, &sum)].map(|(x, y)| ring.times(x, y));
        let equation = ring.combine([1, self.trace, 1, minus].into_iter().zip(&squares));
        let parameters = match equation.is_empty() {
            true => vec![real(scalar(dice, field))],
            false => ring.roots(&equation),
        };
        for parameter in parameters.into_iter().filter(|&x| form.twisted(x) == x) {
            if let [Some(u), Some(v)] =
                [&first, &second].map(|weights| self.point(weights, parameter))
            {
                return Ok(Some([
                    self.power(&form.space, u)?,
                    self.power(&form.space, v)?,
                ]));
            }
        }
        Ok(None)
    }

    /// Returns what the weights contribute to a and b in the form a + bt on the plane, and to their sum.
    /// The conic is a² + ab·trace + b² = sum².
    fn coordinates(&self) -> [[Scalar; 3]; 3] {
        [
            [1, 0, self.plane.field.negate(1)],
            [0, 1, self.trace],
            [1, 1, 1],
        ]
    }

    /// Returns the weights of the conic's points as polynomials, from the lines through the identity.
    fn conic(&self) -> [Polynomial; 3] {
        let (field, ring, s) = (self.plane.field, Polynomials(self.plane.field), self.trace);
        let (minus, two) = (field.negate(1), field.integer(2));
        let (a, b, sum) = (
            vec![minus, 0, 1],
            vec![0, field.negate(two), field.negate(s)],
            vec![1, s, 1],
        );
        let share = field.ratio(1, field.subtract(two, s));
        let last = ring.combine([
            (share, &sum),
            (field.negate(share), &a),
            (field.negate(share), &b),
        ]);
        [
            ring.combine([(1, &a), (1, &last)]),
            ring.combine([(1, &b), (field.negate(s), &last)]),
            last,
        ]
    }

    /// Returns the `weights` at a `parameter` with their matrix on the plane, if that is a power of t.
    fn point(
        &self,
        weights: &[Polynomial; 3],
        parameter: Scalar,
    ) -> Option<([Scalar; 3], Element)> {
        let field = self.plane.field;
        let weights = weights.each_ref().map(|f| field.evaluate(f, parameter));
        let dot =
            |row: [Scalar; 3]| (0..3).fold(0, |sum, i| field.multiply_add(row[i], weights[i], sum));
        let [a, b, sum] = self.coordinates().map(dot);
        let (scale, rows) = (
            field.invert(sum)?,
            [
                [a, b],
                [field.negate(b), field.multiply_add(self.trace, b, a)],
            ],
        );
        let matrix = self
            .plane
            .tabulate(|i, j| field.multiply(rows[i][j], scale));
        (self.logarithms.reaches(&matrix))
            .then(|| (weights.map(|x| field.multiply(x, scale)), matrix))
    }

    fn power(
        &self,
        space: &Space,
        (weights, matrix): ([Scalar; 3], Element),
    ) -> Result<Traced<Element>, Error> {
        let entries = self
            .powers
            .each_ref()
            .map(|x| x.numbers().unwrap_or_default());
        let entry = |place: usize| {
            (0..3).fold(0, |sum, k| {
                space.field.multiply_add(weights[k], entries[k][place], sum)
            })
        };
        Ok(Traced {
            value: space.tabulate(|i, j| entry(i * space.dimension + j)),
            word: large_power(&Words, &self.word, &self.logarithms.of(&matrix)?),
        })
    }
}
