//! The presentation of a group that is a known one, extended by a cyclic group, as Sₙ is Aₙ and GL is SL.

use groupsift_core::Group;

use crate::algebra::power::{conjugate, power};
use crate::element::Element;
use crate::method::node::Task;
use crate::program::lines::{Append, Program, Value};
use crate::program::substitution::Substitution;

/// A normal subgroup on standard generators, which are values of a program in the given ones.
pub(super) trait Standard {
    /// Returns relators that define the group of the standard generators.
    fn relators(&self, program: &mut Program) -> Option<Vec<Value>>;

    /// Returns a few elements that generate the subgroup.
    fn generators(&self) -> Vec<Element>;

    /// Writes `g` in the standard generators alone, if it lies in the subgroup.
    fn express(&self, g: &Element, program: &mut Program) -> Option<Value>;
}

/// An element whose powers are the cosets of the subgroup.
pub(super) struct Outer {
    pub(super) element: Element,
    pub(super) value: Value,
    pub(super) cosets: usize,
}

/// Returns relators in the generators of `task`. A member lies in the coset of the power `coset(member)`.
pub(super) fn extend(
    task: &Task<'_>,
    mut table: Program,
    normal: &impl Standard,
    outer: Option<Outer>,
    coset: impl Fn(&Element) -> Option<usize>,
) -> Option<Substitution> {
    let (ambient, mut relators) = (task.ambient, normal.relators(&mut table)?);
    // Elements of the subgroup, each with a value that must equal its standard one.
    let mut inner = Vec::new();
    for (x, input) in task.generators.iter().zip(0..) {
        inner.push(match &outer {
            None => (x.clone(), Some(input)),
            Some(outer) => {
                let back = -(coset(x)? as i128);
                let undo = table.power(outer.value, back);
                let element = ambient.multiply(x, &power(ambient, &outer.element, back));
                (element, table.multiply(Some(input), undo))
            }
        });
    }
    if let Some(outer) = &outer {
        let cosets = outer.cosets as i128;
        inner.push((
            power(ambient, &outer.element, cosets),
            table.power(outer.value, cosets),
        ));
        for x in normal.generators() {
            let value = normal.express(&x, &mut table)?;
            inner.push((
                conjugate(ambient, &x, &outer.element),
                table.conjugate(value, outer.value),
            ));
        }
    }
    for (x, value) in inner {
        let standard = normal.express(&x, &mut table)?;
        let undo = table.invert(standard);
        relators.push(table.multiply(undo, value));
    }
    let values = relators.into_iter().flatten().collect();
    Some(Substitution { table, values })
}
