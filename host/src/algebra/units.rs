//! Subgroups of the units of a field, which are cyclic: determinants, multipliers and scalars.
//! Also the field as a vector space.

use groupsift_core::Group;
use groupsift_core::order::power;
use num_integer::Integer;

use crate::element::Field;

/// Returns the order of the group that these `units` generate.
pub(crate) fn units_generated(field: &Field, units: impl IntoIterator<Item = u8>) -> u32 {
    let all = u32::from(field.order()) - 1;
    let logarithms = units.into_iter().filter_map(|x| field.logarithm(x));
    all / logarithms.fold(all, |step, logarithm| step.gcd(&logarithm))
}

/// Returns the different powers of `unit`, from the zeroth on.
pub(crate) fn powers(field: &Field, unit: u8) -> Vec<u8> {
    let next = |&x: &u8| Some(field.multiply(x, unit)).filter(|&y| y > 1);
    std::iter::successors(Some(1), next).collect()
}

/// A homomorphism takes the `generators` to these `images` among the units. Returns a product of the
/// generators whose image generates all of those, and that image.
pub(crate) fn cyclic_generator<G: Group>(
    field: &Field,
    group: &G,
    generators: &[G::Element],
    images: &[u8],
) -> (G::Element, u8) {
    let (mut product, mut image) = (group.identity(), 1);
    for (x, &own) in generators.iter().zip(images) {
        // In a cyclic group, some yxᵏ generates all that y and x do.
        let (wanted, mut exponent) = (units_generated(field, [image, own]), 0);
        while units_generated(field, [image]) < wanted {
            (image, exponent) = (field.multiply(image, own), exponent + 1);
        }
        if exponent > 0 {
            product = group.multiply(&product, &power(group, x, exponent));
        }
    }
    (product, image)
}

/// Returns the coordinates of a field element over the prime field.
pub(crate) fn digits(field: &Field, x: u8) -> impl Iterator<Item = u8> + use<> {
    let (p, x) = (field.characteristic(), u16::from(x));
    (0..degree(field) as u32).map(move |place| (x / p.pow(place) % p) as u8)
}

/// Returns the degree of a field over its prime field.
pub(crate) fn degree(field: &Field) -> usize {
    field.order().ilog(field.characteristic()) as usize
}
