//! The cyclic quotient of a group by its SL or Sp: its determinants, or the multipliers of its form.

use groupsift_core::Group;
use groupsift_core::order::power;

use crate::algebra::space::Space;
use crate::algebra::units::{cyclic_generator, powers};
use crate::element::Element;
use crate::method::leaf::presentation::{Outer, Standard, extend};
use crate::method::node::Task;
use crate::program::lines::{Append, Program, Value};
use crate::program::substitution::Substitution;
use crate::program::trace::{Traced, Tracing};
use crate::program::writer::Writer;

#[derive(Debug)]
pub(super) struct Quotient {
    /// The inverse of an element δ whose image generates the quotient.
    undo: Element,
    /// For each power of δ below the quotient's order, its image and its value.
    images: Vec<u8>,
    values: Vec<Value>,
}

impl Quotient {
    /// The `generators` have these `images` among the units of the field.
    pub(super) fn new(
        space: &Space,
        generators: &[Element],
        images: &[u8],
        writer: &mut Writer,
    ) -> Self {
        let (group, generators) = (Tracing(&space.ambient), Traced::generators(generators));
        let (delta, image) = cyclic_generator(&space.field, &group, &generators, images);
        let (images, mut values) = (
            powers(&space.field, image),
            vec![None, writer.write(&delta.word)],
        );
        for k in 2..images.len() {
            values.push(writer.multiply(values[k / 2], values[k - k / 2]));
        }
        Self {
            undo: space.ambient.invert(&delta.value),
            images,
            values,
        }
    }

    /// Returns the presentation of the whole group, given that of the kernel of `image`.
    pub(super) fn extend(
        &self,
        task: &Task<'_>,
        table: Program,
        kernel: &impl Standard,
        image: impl Fn(&Element) -> Option<u8>,
    ) -> Option<Substitution> {
        let outer = (self.images.len() > 1).then(|| Outer {
            element: task.ambient.invert(&self.undo),
            value: self.values[1],
            cosets: self.images.len(),
        });
        let coset =
            |g: &Element| image(g).and_then(|x| self.images.iter().position(|&own| own == x));
        extend(task, table, kernel, outer, coset)
    }

    /// Tells whether some member has this `image`.
    pub(super) fn has(&self, image: u8) -> bool {
        self.images.contains(&image)
    }

    /// Writes `g`, which has this `image`, as an element with image 1 times a value, if the group
    /// has that image.
    pub(super) fn split(&self, space: &Space, g: &Element, image: u8) -> Option<(Element, Value)> {
        let k = self.images.iter().position(|&own| own == image)?;
        let rest = space
            .ambient
            .multiply(g, &power(&space.ambient, &self.undo, k as u32));
        Some((rest, self.values[k]))
    }
}
