//! The quotient of a group by its SL, Sp, SU or Ω. It is cut into cyclic steps by invariants, each of
//! which is a homomorphism on the kernel of those before it.

use groupsift_core::Group;
use num_integer::Integer;

use super::form::Form;
use crate::algebra::power::{commutator, power};
use crate::algebra::units::UnitLogarithms;
use crate::element::Element;
use crate::method::leaf::presentation::{Outer, Standard, extend};
use crate::method::node::Task;
use crate::program::lines::{Append, Program, Value};
use crate::program::substitution::Substitution;
use crate::program::trace::{Traced, Tracing};
use crate::program::writer::Writer;
use crate::recognise::lie::Family;

#[derive(Clone, Copy, Debug)]
enum Invariant {
    Multiplier,
    Determinant,
    Dickson,
    SpinorNorm,
}

#[derive(Debug)]
pub(super) struct Quotient {
    logarithms: UnitLogarithms,
    steps: Vec<Step>,
}

#[derive(Debug)]
struct Step {
    invariant: Invariant,
    /// The inverse of an element δ whose invariant generates all that members have, and the value of δ.
    undo: Element,
    value: Value,
    /// That invariant, as a logarithm modulo this number.
    image: i64,
    modulus: i64,
}

impl Step {
    fn order(&self) -> i64 {
        self.modulus / self.image.gcd(&self.modulus)
    }

    /// Returns the exponent of δ that has this `image`, if there is one.
    fn exponent(&self, image: i64) -> Option<i128> {
        let euclid = self.image.extended_gcd(&self.modulus);
        let exponent = i128::from(image / euclid.gcd) * i128::from(euclid.x);
        (image % euclid.gcd == 0).then(|| exponent.rem_euclid(self.order().into()))
    }
}

impl Quotient {
    pub(super) fn new(form: &Form, generators: &[Element], writer: &mut Writer) -> Option<Self> {
        use Invariant::{Determinant, Dickson, Multiplier, SpinorNorm};
        let (group, field) = (Tracing(&form.space.ambient), form.space.field);
        let invariants: &[_] = match form.family {
            Family::Linear => &[Determinant],
            Family::Symplectic => &[Multiplier],
            Family::Unitary => &[Multiplier, Determinant],
            _ if field.characteristic() == 2 => &[Multiplier, Dickson],
            _ => &[Multiplier, Dickson, SpinorNorm],
        };
        let mut quotient = Self {
            logarithms: UnitLogarithms::new(field),
            steps: Vec::new(),
        };
        // Their normal closure is the kernel so far, modulo that of all the invariants.
        let (mut members, mut deltas) = (Traced::generators(generators), Vec::new());
        for &invariant in invariants {
            let modulus = if matches!(invariant, Dickson | SpinorNorm) {
                2
            } else {
                field.units().into()
            };
            let images = members
                .iter()
                .map(|x| quotient.image(form, invariant, &x.value));
            let (images, mut delta, mut image) =
                (images.collect::<Option<Vec<_>>>()?, group.identity(), 0_i64);
            for (x, own) in members.iter().zip(&images) {
                // In a cyclic group, some yxᵏ generates all that y and x do.
                let wanted = image.gcd(own).gcd(&modulus);
                let exponent = (0..).find(|k| (image + k * own).gcd(&modulus) == wanted)?;
                if exponent > 0 {
                    (delta, image) = (
                        group.multiply(&delta, &power(&group, x, exponent.into())),
                        (image + exponent * own) % modulus,
                    );
                }
            }
            let undo = group.invert(&delta);
            let step = Step {
                invariant,
                undo: undo.value.clone(),
                value: writer.write(&delta.word),
                image,
                modulus,
            };
            if step.order() > 1 && quotient.steps.len() + 1 < invariants.len() {
                for (x, own) in members.iter_mut().zip(images) {
                    *x = group.multiply(x, &power(&group, &undo, step.exponent(own)?));
                }
                members.push(power(&group, &delta, step.order().into()));
                members.extend(deltas.iter().map(|other| commutator(&group, &delta, other)));
                deltas.push(delta);
            }
            quotient.steps.push(step);
        }
        Some(quotient)
    }

    fn image(&self, form: &Form, invariant: Invariant, x: &Element) -> Option<i64> {
        let logarithm = |unit| self.logarithms.of(unit).map(i64::from);
        match invariant {
            Invariant::Multiplier => logarithm(form.multiplier(x)?),
            Invariant::Determinant => logarithm(form.space.determinant(x)),
            Invariant::Dickson => Some(form.is_odd(x).into()),
            Invariant::SpinorNorm => Some(form.has_spinor_norm(x).into()),
        }
    }

    /// Returns the order of each step.
    pub(super) fn orders(&self) -> Vec<u64> {
        self.steps.iter().map(|step| step.order() as u64).collect()
    }

    /// Divides a member by powers of the δ's until its invariants are trivial. Returns it with their exponents.
    pub(super) fn split(&self, form: &Form, g: &Element) -> Option<(Element, Vec<i128>)> {
        let (ambient, mut rest, mut exponents) = (&form.space.ambient, g.clone(), Vec::new());
        for step in &self.steps {
            let exponent = step.exponent(self.image(form, step.invariant, &rest)?)?;
            if exponent > 0 {
                rest = ambient.multiply(&rest, &power(ambient, &step.undo, exponent));
            }
            exponents.push(exponent);
        }
        Some((rest, exponents))
    }

    /// Returns the value of the member that [`split`](Self::split) has left this value of.
    pub(super) fn restore(&self, rest: Value, exponents: &[i128], program: &mut Program) -> Value {
        self.steps
            .iter()
            .zip(exponents)
            .rfold(rest, |product, (step, &exponent)| {
                let power = program.power(step.value, exponent);
                program.multiply(product, power)
            })
    }

    /// Returns the presentation of a group that has one step, given that of its `kernel`.
    pub(super) fn extend(
        &self,
        (task, form): (&Task<'_>, &Form),
        table: Program,
        kernel: &impl Standard,
    ) -> Option<Substitution> {
        let [step] = &self.steps[..] else { return None };
        let outer = (step.order() > 1).then(|| Outer {
            element: task.ambient.invert(&step.undo),
            value: step.value,
            cosets: step.order() as usize,
        });
        extend(task, table, kernel, outer, |g| {
            Some(self.split(form, g)?.1[0] as usize)
        })
    }
}
