//! The cyclic quotient of a group by its SL or Sp: its determinants, or the multipliers of its form.

use groupsift_core::order::power;
use groupsift_core::program::Value;
use groupsift_core::{Error, Group};

use crate::algebra::space::Space;
use crate::algebra::word::{Traced, Tracing, Writer};
use crate::element::Element;
use crate::recognise::names::units_generated;

#[derive(Debug)]
pub(super) struct Quotient {
    /// The inverse of an element δ whose image generates the quotient.
    undo: Element,
    /// For each power of δ below the quotient's order, its image and its value.
    powers: Vec<(u8, Value)>,
}

impl Quotient {
    /// The `generators` have these `images` among the units of the field.
    pub(super) fn new(
        space: &Space,
        generators: &[Element],
        images: &[u8],
        writer: &mut Writer,
    ) -> Result<Self, Error> {
        let (group, field) = (Tracing(&space.ambient), &space.field);
        let (mut delta, mut image) = (group.identity(), 1);
        for (x, &own) in Traced::generators(generators).iter().zip(images) {
            // In a cyclic group, some δxᵏ generates all that δ and x do.
            let (wanted, mut exponent) = (units_generated(space, [image, own]), 0);
            while units_generated(space, [image]) < wanted {
                (image, exponent) = (field.multiply(image, own), exponent + 1);
            }
            if exponent > 0 {
                delta = group.multiply(&delta, &power(&group, x, exponent));
            }
        }
        let mut powers = vec![(1, None), (image, writer.write(&delta.word)?)];
        for k in 2..units_generated(space, [image]) as usize {
            let ((x, left), (y, right)) = (powers[k / 2], powers[k - k / 2]);
            powers.push((field.multiply(x, y), writer.table.multiply(left, right)?));
        }
        powers.dedup_by_key(|&mut (image, _)| image);
        Ok(Self {
            undo: space.ambient.invert(&delta.value),
            powers,
        })
    }

    /// Writes `g`, which has this `image`, as an element with image 1 times a value, if the group
    /// has that image.
    pub(super) fn split(&self, space: &Space, g: &Element, image: u8) -> Option<(Element, Value)> {
        let k = self.powers.iter().position(|&(own, _)| own == image)?;
        let rest = space
            .ambient
            .multiply(g, &power(&space.ambient, &self.undo, k as u32));
        Some((rest, self.powers[k].1))
    }
}
