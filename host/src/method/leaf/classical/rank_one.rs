//! The presentation of SL(2, q), as the amalgam of its triangular and its monomial matrices.
//!
//! The standard generators are the upper and the lower transvections x(t) and y(t), for t in a basis of the field.

use super::steinberg::field_basis;
use crate::algebra::space::Space;
use crate::element::{Element, Scalar};
use crate::method::leaf::presentation::Standard;
use crate::program::lines::{Append, Program, Value};

const X: usize = 0;
const Y: usize = 1;

pub(super) struct RankOne<'a> {
    space: &'a Space,
    standard: [Vec<Value>; 2],
}

impl<'a> RankOne<'a> {
    /// `solve` writes any member as a value of the `program`.
    pub(super) fn new(
        space: &'a Space,
        program: &mut Program,
        solve: impl Fn(&Element, &mut Program) -> Option<Value>,
    ) -> Option<Self> {
        let [upper, lower] = [X, Y].map(|side| {
            transvections(space, side)
                .map(|x| solve(&x, program))
                .collect::<Option<_>>()
        });
        Some(Self {
            space,
            standard: [upper?, lower?],
        })
    }

    /// Returns a product of transvections, each given by its side and its entry.
    fn product(&self, factors: &[(usize, Scalar)], program: &mut Program) -> Value {
        let terms = factors
            .iter()
            .flat_map(|&(side, t)| self.standard[side].iter().zip(self.space.field.digits(t)));
        terms.fold(None, |product, (&x, digit)| {
            let power = program.power(x, digit.into());
            program.multiply(product, power)
        })
    }
}

fn transvections(space: &Space, side: usize) -> impl Iterator<Item = Element> {
    let entry = move |t| {
        move |i, j| {
            if i == j {
                1
            } else if i == side {
                t
            } else {
                0
            }
        }
    };
    field_basis(space).map(move |t| space.tabulate(entry(t)))
}

impl Standard for RankOne<'_> {
    fn relators(&self, program: &mut Program) -> Option<Vec<Value>> {
        let (field, z) = (self.space.field, self.space.field.primitive_power(1));
        // The torus has two orbits on the x(t) at most, so these two words say what w does to all of them.
        let [w, other] = [1, z].map(|t| {
            self.product(
                &[(X, t), (Y, field.ratio(field.negate(1), t)), (X, t)],
                program,
            )
        });
        let undo = program.invert(w);
        let diagonal = program.multiply(other, undo);
        let half = if field.characteristic() == 2 {
            0
        } else {
            field.units() / 2
        };
        let mut equations = vec![
            [program.power(diagonal, field.units().into()), None],
            [program.conjugate(diagonal, w), program.invert(diagonal)],
            [program.power(w, 2), program.power(diagonal, half.into())],
        ];
        for (place, (&x, t)) in self.standard[X]
            .iter()
            .zip(field_basis(self.space))
            .enumerate()
        {
            equations.extend([
                [program.power(x, field.characteristic().into()), None],
                [
                    program.conjugate(x, w),
                    self.product(&[(Y, field.negate(t))], program),
                ],
                [
                    program.conjugate(x, diagonal),
                    self.product(&[(X, field.ratio(t, field.multiply(z, z)))], program),
                ],
            ]);
            equations.extend(
                self.standard[X][..place]
                    .iter()
                    .map(|&y| [program.commutator(x, y), None]),
            );
        }
        // The word for y(−t) is a power of the generator y(t), which it defines only if that has order p.
        equations.extend(
            self.standard[Y]
                .iter()
                .map(|&y| [program.power(y, field.characteristic().into()), None]),
        );
        let relator = |[left, right]: [Value; 2]| {
            let undo = program.invert(right);
            program.multiply(left, undo)
        };
        Some(equations.into_iter().map(relator).collect())
    }

    fn generators(&self) -> Vec<Element> {
        [X, Y]
            .into_iter()
            .flat_map(|side| transvections(self.space, side))
            .collect()
    }

    fn express(&self, g: &Element, program: &mut Program) -> Option<Value> {
        let (field, [a, b, c, d]) = (self.space.field, g.numbers()?.try_into().ok()?);
        (self.space.determinant(g) == 1).then_some(())?;
        // The entry below the diagonal must not be zero, so y(1) may go first.
        let shift = Scalar::from(c == 0);
        let (c, d) = (
            field.multiply_add(shift, a, c),
            field.multiply_add(shift, b, d),
        );
        let [left, right] = [a, d].map(|x| field.ratio(field.subtract(x, 1), c));
        Some(self.product(
            &[(Y, field.negate(shift)), (X, left), (Y, c), (X, right)],
            program,
        ))
    }
}
