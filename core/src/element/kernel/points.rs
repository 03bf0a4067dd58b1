//! Permutations as slices of images.

use super::instruction_set::InstructionSet;
use super::probe;
#[cfg(vectors)]
use super::simd::vector::Simd;
use crate::action::BasePoint;

/// An integer type that holds a point.
pub trait Point: Copy + Into<u32> {
    /// Converts `index`, which must fit.
    fn from_index(index: usize) -> Self;
}

impl Point for u16 {
    #[inline]
    fn from_index(index: usize) -> Self {
        index as u16
    }
}

impl Point for u32 {
    #[inline]
    fn from_index(index: usize) -> Self {
        index as u32
    }
}

/// Returns the image of `point` under `x`, which fixes the points beyond its degree.
#[inline]
pub fn image<P: Point>(point: P, x: &[P]) -> P {
    x.get(point.into() as usize).copied().unwrap_or(point)
}

/// Replaces each of `points` by its image under `map`.
///
/// Scalar loads outrun the gather instructions of AVX2, once the loop is unrolled.
#[inline]
pub fn apply<P: Point>(points: &mut [P], map: impl Fn(P) -> P) {
    let (fours, rest) = points.as_chunks_mut::<4>();
    for four in fours {
        four.iter_mut().for_each(|point| *point = map(*point));
    }
    rest.iter_mut().for_each(|point| *point = map(*point));
}

/// Writes the `product` of two permutations of its length.
#[inline]
pub fn multiply<P: Point>(x: &[P], y: &[P], product: &mut [P]) {
    let ((fours, rest), own) = (product.as_chunks_mut::<4>(), x.as_chunks::<4>());
    for (images, points) in fours.iter_mut().zip(own.0) {
        (images.iter_mut().zip(points))
            .for_each(|(image, &point)| *image = y[point.into() as usize]);
    }
    (rest.iter_mut().zip(own.1)).for_each(|(image, &point)| *image = y[point.into() as usize]);
}

/// The most factors that one pass over a permutation takes.
pub const PASS: usize = 4;

/// Multiplies the permutation `x` by the `factors`, which must be of its length.
///
/// The loads set the pace, so a pass over several factors is quicker than one for each.
#[inline]
pub fn multiply_by<P: Point>(x: &mut [P], factors: &[&[P]]) {
    for factors in factors.chunks(PASS) {
        match *factors {
            [a] => pass(x, [a]),
            [a, b] => pass(x, [a, b]),
            [a, b, c] => pass(x, [a, b, c]),
            [a, b, c, d] => pass(x, [a, b, c, d]),
            _ => {}
        }
    }
}

fn pass<P: Point, const N: usize>(x: &mut [P], factors: [&[P]; N]) {
    let factors = factors.map(|factor| &factor[..x.len()]);
    let (eights, rest) = x.as_chunks_mut::<8>();
    for eight in eights {
        let mut points = *eight;
        for factor in factors {
            (points.iter_mut()).for_each(|point| *point = factor[(*point).into() as usize]);
        }
        *eight = points;
    }
    for point in rest {
        *point = (factors.iter()).fold(*point, |point, factor| factor[point.into() as usize]);
    }
}

/// The points that [`multiply_blocks`] takes at once.
pub const BLOCK: usize = 64;

/// [`multiply_by`] for lengths that are a multiple of [`BLOCK`].
#[inline]
pub fn multiply_blocks(set: InstructionSet, x: &mut [u16], factors: &[&[u16]]) {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx512) = set
        .avx512()
        .filter(|_| x.len() <= super::x86::points::MOST_BLOCKS * BLOCK)
    {
        return avx512.enable(
            #[inline(always)]
            || match x.as_chunks_mut().0 {
                x if x.len() > 4 => avx512.multiply_blocks(x, factors),
                // For so few it does not pay to take the bytes apart.
                x => {
                    for block in x {
                        *block = avx512.images(*block, factors);
                    }
                }
            },
        );
    }
    let _ = set;
    multiply_by(x, factors);
}

/// A permutation of up to 64 points, with fixed points after them.
pub type Bytes = [u8; 64];

/// Multiplies each of `all` by the `factor` that is chosen for it.
#[inline]
pub fn apply_bytes<'a>(
    set: InstructionSet,
    all: &mut [Bytes],
    factor: impl Fn(&Bytes) -> &'a Bytes,
) {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx512) = set.avx512() {
        return avx512.enable(
            #[inline(always)]
            || {
                for x in all {
                    *x = avx512.permute(*x, *factor(x));
                }
            },
        );
    }
    #[cfg(vectors)]
    if let Some(simd) = set.simd() {
        return super::vectorised(
            set,
            #[inline(always)]
            || {
                for x in all {
                    shuffle(simd, x, factor(x));
                }
            },
        );
    }
    let _ = set;
    for x in all {
        let y = factor(x);
        *x = x.map(|point| y[usize::from(point) % 64]);
    }
}

#[cfg(vectors)]
#[inline(always)]
fn shuffle(simd: impl Simd, points: &mut Bytes, x: &Bytes) {
    for block in points.as_chunks_mut::<32>().0 {
        let (mut from, mut images) = (simd.load(*block), simd.zeros());
        for &table in x.as_chunks().0 {
            // An index outside the table becomes 128, which gives 0.
            let raised = simd.add8(simd.min8(from, simd.splat8(16)), simd.splat8(112));
            let index = simd.and(raised, simd.splat8(128 + 15));
            images = simd.or(images, simd.shuffle(simd.twice(table), index));
            from = simd.sub8(from, simd.splat8(16));
        }
        *block = simd.store(images);
    }
}

/// Brings a large permutation into the cache. Reading it in order is far quicker than the misses
/// that a product would meet.
#[inline]
pub fn fetch(x: &[u32]) {
    if x.len() > 1 << 11 {
        core::hint::black_box(x.iter().step_by(16).fold(0, |sum, image| sum ^ image));
    }
}

/// Writes the inverse of `x`.
#[inline]
pub fn invert<P: Point>(x: &[P], inverse: &mut [P]) {
    for (point, &image) in x.iter().enumerate() {
        if let Some(slot) = inverse.get_mut(image.into() as usize) {
            *slot = P::from_index(point);
        }
    }
}

/// Returns the image of a base point, if it is one of the points of `x`.
#[inline]
pub(in crate::element) fn locate(point: &BasePoint<'_>, x: &[u16]) -> Option<u64> {
    let &BasePoint::Point(point) = point else {
        return None;
    };
    x.get(point as usize).map(|&image| image.into())
}

/// Finds the first point whose image is repeated or out of range. `seen` is false for each point.
pub fn first_bad_image<P: Point>(images: &[P], seen: &mut [bool]) -> Option<usize> {
    images.iter().position(|&image| {
        let image = image.into() as usize;
        image >= images.len()
            || seen
                .get_mut(image)
                .is_none_or(|seen| core::mem::replace(seen, true))
    })
}

/// Hashes the images of six spread points under the product of `factors`.
#[inline]
pub fn fingerprint<'a, P: Point + 'a>(
    degree: usize,
    factors: impl Iterator<Item = Option<&'a [P]>>,
) -> Option<u32> {
    let mut points = [0, 49, 97, 139, 197, 251]
        .map(|place: u64| P::from_index(((degree as u64 * place) >> 8) as usize));
    let mut any = false;
    for factor in factors {
        let factor = factor?;
        for point in &mut points {
            *point = image(*point, factor);
        }
        any = true;
    }
    any.then(|| points.into_iter().map(P::into).fold(0, probe::mix))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kernel_multiplies_blocks() {
        check_blocks::<BLOCK>();
        check_blocks::<{ 3 * BLOCK }>();
        check_blocks::<{ 9 * BLOCK }>();
        check_blocks::<{ 24 * BLOCK }>();
    }

    fn check_blocks<const POINTS: usize>() {
        let affine = |a, b| core::array::from_fn::<_, POINTS, _>(|i| ((a * i + b) % POINTS) as u16);
        let factors = [
            affine(5, 1),
            affine(7, 9),
            affine(11, 0),
            affine(13, 70),
            affine(5, 3),
        ];
        let factors = factors.each_ref().map(|x| &x[..]);
        for set in InstructionSet::available() {
            for count in 0..=factors.len() {
                let (mut x, factors) = (affine(17, 2), &factors[..count]);
                let product = x.map(|point| factors.iter().fold(point, |point, y| image(point, y)));
                multiply_blocks(set, &mut x, factors);
                assert_eq!(x, product, "{set}");
            }
        }
    }

    #[test]
    fn every_kernel_multiplies_bytes() {
        let affine = |a, b| core::array::from_fn(|i| ((a * i + b) % 64) as u8);
        for set in InstructionSet::available() {
            let (mut all, y) = ([affine(11, 5), affine(1, 0)], affine(13, 2));
            apply_bytes(set, &mut all, |_| &y);
            assert_eq!(all, [affine(143, 67), y], "{set}");
        }
    }
}
