//! Permutations of fixed capacity.

use super::error::{ElementError, check_size};
use super::kernel::points;
use crate::action::{BasePoint, GroupAction};
use crate::group::Group;

/// A permutation of at most `N` points, which count from 0, padded with fixed points.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Permutation<const N: usize>([u16; N]);

impl<const N: usize> Permutation<N> {
    /// Takes the `images` as they are. [`Permutations::permutation`] checks them.
    pub const fn from_images(images: [u16; N]) -> Self {
        Self(images)
    }

    /// Returns the image of each point, padding included.
    pub fn images(&self) -> &[u16; N] {
        &self.0
    }
}

/// The symmetric group of a degree that is at most `N` and at most 65,536.
///
/// ```
/// use groupsift_core::{Group, element::Permutations};
///
/// let group = Permutations::<4>::new(3)?;
/// let (x, y) = (group.permutation(&[1, 0, 2])?, group.permutation(&[0, 2, 1])?);
/// assert_eq!(group.multiply(&x, &y).images(), &[2, 0, 1, 3]);
/// # Ok::<(), groupsift_core::element::ElementError>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Permutations<const N: usize> {
    degree: usize,
}

impl<const N: usize> Permutations<N> {
    /// Returns the symmetric group on `degree` points.
    pub fn new(degree: usize) -> Result<Self, ElementError> {
        check_size(degree, N)?;
        // Every point, padding included, must fit in an image.
        u16::try_from(N - 1).map_err(|_| ElementError::Capacity)?;
        Ok(Self { degree })
    }

    /// Returns the symmetric group on `N` points, if those fit. Unlike [`new`](Self::new), it can
    /// make a constant.
    pub const fn full() -> Option<Self> {
        match N {
            1..=65_536 => Some(Self { degree: N }),
            _ => None,
        }
    }

    /// Returns the number of points.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// Makes the permutation that takes each point `i` to `images[i]`.
    pub fn permutation(&self, images: &[u16]) -> Result<Permutation<N>, ElementError> {
        if images.len() != self.degree {
            return Err(ElementError::Length);
        }
        if points::first_bad_image(images, &mut [false; N]).is_some() {
            return Err(ElementError::Image);
        }
        let mut permutation = self.identity();
        for (image, &given) in permutation.0.iter_mut().zip(images) {
            *image = given;
        }
        Ok(permutation)
    }
}

impl<const N: usize> Group for Permutations<N> {
    type Element = Permutation<N>;

    fn identity(&self) -> Permutation<N> {
        Permutation(core::array::from_fn(|point| point as u16))
    }

    fn multiply(&self, x: &Permutation<N>, y: &Permutation<N>) -> Permutation<N> {
        Permutation(x.0.map(|point| points::image(point, &y.0)))
    }

    fn invert(&self, x: &Permutation<N>) -> Permutation<N> {
        let mut inverse = Permutation([0; N]);
        points::invert(&x.0, &mut inverse.0);
        inverse
    }

    fn equal(&self, x: &Permutation<N>, y: &Permutation<N>) -> bool {
        x == y
    }

    fn is_element(&self, x: &Permutation<N>) -> bool {
        points::first_bad_image(&x.0, &mut [false; N]).is_none()
    }

    fn fingerprint(&self, factors: &[&Permutation<N>]) -> Option<u32> {
        points::fingerprint(self.degree, factors.iter().map(|x| Some(&x.0[..])))
    }
}

impl<const N: usize> GroupAction for Permutations<N> {
    fn locate(&self, point: &BasePoint<'_>, x: &Permutation<N>) -> Option<u64> {
        points::locate(point, &x.0)
    }

    fn multiply_by(&self, x: &mut Permutation<N>, y: &Permutation<N>, z: Option<&Permutation<N>>) {
        for factor in [y].into_iter().chain(z) {
            points::apply(&mut x.0, |point| points::image(point, &factor.0));
        }
    }
}
