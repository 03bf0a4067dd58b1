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
    fn every_kernel_multiplies_bytes() {
        let affine = |a, b| core::array::from_fn(|i| ((a * i + b) % 64) as u8);
        for set in InstructionSet::available() {
            let (mut all, y) = ([affine(11, 5), affine(1, 0)], affine(13, 2));
            apply_bytes(set, &mut all, |_| &y);
            assert_eq!(all, [affine(143, 67), y], "{set}");
        }
    }
}
