//! The general linear or symmetric group in which all elements of one shape lie.

use std::sync::Arc;

use groupsift_core::Group;
use groupsift_core::element::kernel::{BitKernel, Tile, points};
use groupsift_core::element::{BitMatrices16, BitMatrix16, InstructionSet};

use super::bytes::Bytes;
use super::error::ElementError;
use super::exact::{Exact, Reduction};
use super::finite::{Finite, Scalar, Wide};
use super::ring::Ring;
use super::scratch::with_scratch;
use super::shape::Shape;
use super::trits::{is_packed, stored, stride};
use super::value::{Element, Storage, zero_rows};
use crate::meter;

/// The group of all invertible elements of one [`Shape`]: GL(n, R) or Sym(n).
///
/// An operand of another shape is handed back as the result, and so is a singular matrix that is
/// to be inverted. Neither can therefore turn into the identity.
///
/// ```
/// use groupsift::element::{Ambient, Element};
/// use groupsift_core::Group;
///
/// let x = Element::permutation(vec![1, 2, 0])?;
/// let group = Ambient::new(x.shape())?;
/// assert_eq!(group.multiply(&x, &x), group.invert(&x));
/// # Ok::<(), groupsift::element::ElementError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Ambient {
    shape: Shape,
    set: InstructionSet,
    /// About the work of one operation on an element, which for bytes is its memory.
    bytes: usize,
    pub(super) kernel: Kernel,
    /// For permutations of some of a larger set of points: what those are called there, ascending.
    pub(super) names: Option<Arc<[u32]>>,
    /// Whether matrices count modulo scalars, each scaled so that its first entry but 0 is 1.
    pub(super) is_projective: bool,
}

/// The arithmetic for each form of [`Storage`].
#[derive(Clone, Debug)]
pub(super) enum Kernel {
    Small(BitMatrices16, BitKernel),
    Bits(BitKernel),
    Bytes(Arc<Bytes>),
    Wide(Wide),
    /// With the conductor and the dimension.
    Exact(u32, usize),
    Images(usize),
}

impl Ambient {
    /// Returns the group of `shape`, on the instruction set that the environment variable
    /// `GROUPSIFT_KERNEL` names, or else on the best that the processor has.
    pub fn new(shape: Shape) -> Result<Self, ElementError> {
        let set = match std::env::var_os("GROUPSIFT_KERNEL").filter(|name| !name.is_empty()) {
            None => InstructionSet::best(),
            Some(name) => {
                let name = name.to_string_lossy();
                InstructionSet::named(&name).ok_or_else(|| ElementError::Kernel(name.into()))?
            }
        };
        Self::with_instruction_set(shape, set)
    }

    /// Returns the group of `shape`, on the given instruction set.
    pub fn with_instruction_set(shape: Shape, set: InstructionSet) -> Result<Self, ElementError> {
        shape.check()?;
        let kernel = match shape {
            Shape::Matrix {
                field: 2,
                dimension,
            } => match BitMatrices16::with_instruction_set(dimension, set) {
                Ok(group) => Kernel::Small(group, BitKernel::new(dimension, 1, set)),
                Err(_) => Kernel::Bits(BitKernel::new(dimension, dimension.div_ceil(16), set)),
            },
            Shape::Matrix { field, dimension } => {
                let bytes = Bytes::new(field, dimension, set).ok_or(ElementError::Field(field))?;
                Kernel::Bytes(bytes.into())
            }
            Shape::OverRing {
                ring: Ring::Cyclotomic(conductor),
                dimension,
            } => Kernel::Exact(conductor, dimension),
            Shape::OverRing { ring, dimension } => Kernel::Wide(Wide {
                ring: Finite::new(ring).ok_or(ElementError::Ring(ring))?,
                dimension,
                set,
            }),
            Shape::Permutation { degree } => Kernel::Images(degree),
        };
        let bytes = match shape {
            Shape::Matrix {
                field: 2,
                dimension,
            } => 32 * dimension.div_ceil(16).pow(2),
            Shape::Matrix {
                field: 3,
                dimension,
            } => dimension * stride(dimension) / 4,
            Shape::Matrix { dimension, .. } => dimension * stride(dimension),
            Shape::OverRing { dimension, .. } => {
                dimension.pow(2) * shape.scalars().map_or(4, Finite::work)
            }
            Shape::Permutation { degree } => 4 * degree,
        };
        Ok(Self {
            shape,
            set,
            bytes,
            kernel,
            names: None,
            is_projective: false,
        })
    }

    /// Returns the group of another `shape` on the same instruction set, if that is supported.
    pub(crate) fn like(&self, shape: Shape) -> Option<Self> {
        Self::with_instruction_set(shape, self.set).ok()
    }

    /// The same for permutations of a `degree` that is known to be supported.
    pub(crate) fn on_points(&self, degree: usize) -> Self {
        (self.like(Shape::Permutation { degree })).expect("the degree is within the limits")
    }

    /// Returns the shape of the elements.
    #[inline]
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// Returns the instruction set in use.
    pub fn instruction_set(&self) -> InstructionSet {
        self.set
    }

    /// Returns the same group on bare bit matrices, if its elements fit them.
    pub(crate) fn small(&self) -> Option<BitMatrices16> {
        match self.kernel {
            Kernel::Small(group, _) => Some(group),
            _ => None,
        }
    }

    /// Counts one operation on an element against the limits.
    #[inline]
    pub(crate) fn spend(&self) {
        meter::spend(self.bytes + size_of::<Element>());
    }

    /// Tells whether one product or inverse may outlast the limits' patience.
    #[inline]
    fn is_huge(&self) -> bool {
        self.bytes > meter::STRIDE && !matches!(self.kernel, Kernel::Images(_))
    }

    /// Tells whether `x` and `y` commute. Fingerprints settle most pairs that do not.
    pub(crate) fn commute(&self, x: &Element, y: &Element) -> bool {
        self.fingerprint(&[x, y]) == self.fingerprint(&[y, x])
            && self.multiply(x, y) == self.multiply(y, x)
    }

    /// Returns the inverse of `x`, or `None` if it is singular or of another shape.
    pub fn inverse(&self, x: &Element) -> Option<Element> {
        if self.is_huge() {
            let (ambient, x) = (self.clone(), x.clone());
            return meter::aside(move || ambient.inverse_at_once(&x));
        }
        self.spend();
        self.inverse_at_once(x)
    }

    /// Returns the determinant of an invertible matrix modulo n, where a space's elimination cannot find it.
    pub(crate) fn determinant_modulo_n(&self, x: &Element) -> Option<Scalar> {
        match (&self.kernel, &self.own(x)?.0) {
            (Kernel::Wide(wide), Storage::Wide { entries, .. }) => Some(wide.invert(entries)?.1),
            _ => None,
        }
    }

    fn inverse_at_once(&self, x: &Element) -> Option<Element> {
        if let (
            Kernel::Bytes(bytes),
            &Storage::Bytes {
                field,
                dimension,
                ref rows,
            },
        ) = (&self.kernel, &self.own(x)?.0)
        {
            let invert = |rows: &mut _| {
                with_scratch::<_, 64, _>(dimension.into(), |swaps| bytes.kernel.invert(rows, swaps))
            };
            let rows = bytes.changed(rows, invert)?;
            return Some(self.scaled(Element(Storage::Bytes {
                field,
                dimension,
                rows,
            })));
        }
        let x = &*x.dense();
        match (&self.kernel, &x.0) {
            (Kernel::Wide(wide), Storage::Wide { entries, .. }) => {
                return Some(
                    self.scaled(Element::from_scalars(wide.ring, wide.invert(entries)?.0)),
                );
            }
            (_, Storage::Exact(matrix)) => return matrix.inverse().map(Element::from),
            _ => {}
        }
        let mut inverse = x.clone();
        let invertible = match (&self.kernel, &mut inverse.0) {
            (Kernel::Small(group, _), Storage::Small { matrix, .. }) => {
                *matrix = group.inverse(matrix)?;
                true
            }
            (Kernel::Bits(kernel), Storage::Bits { tiles, .. }) => {
                with_scratch::<_, 9, _>(tiles.len(), |scratch| {
                    with_scratch::<_, 64, _>(kernel.side() * BitKernel::PIVOT_WORDS, |pivots| {
                        kernel.invert(tiles, scratch, pivots)
                    })
                })
            }
            (_, Storage::Images(images)) => {
                points::invert(x.images()?, images);
                true
            }
            _ => false,
        };
        invertible.then_some(inverse)
    }

    /// Returns `xy` for the shapes that allocate, and any operand of another shape.
    fn multiply_on_heap(&self, x: &Element, y: &Element) -> Element {
        if let Some(stranger) = [x, y].into_iter().find(|x| self.own(x).is_none()) {
            return stranger.clone();
        } else if x.is_sparse() || y.is_sparse() {
            return self.multiply_on_heap(&x.dense(), &y.dense());
        }
        self.scaled(Element(match (&self.kernel, &x.0, &y.0) {
            (
                Kernel::Bits(kernel),
                &Storage::Bits {
                    dimension,
                    tiles: ref x,
                },
                Storage::Bits { tiles: y, .. },
            ) => {
                // A copy is the cheapest way to get memory that is initialised.
                let mut tiles = x.clone();
                kernel.multiply(x, y, &mut tiles);
                Storage::Bits { dimension, tiles }
            }
            (
                Kernel::Bytes(bytes),
                &Storage::Bytes {
                    field,
                    dimension,
                    rows: ref x,
                },
                Storage::Bytes { rows: y, .. },
            ) => {
                let rows = bytes.multiply(x, y);
                Storage::Bytes {
                    field,
                    dimension,
                    rows,
                }
            }
            (
                Kernel::Wide(wide),
                &Storage::Wide {
                    ring,
                    dimension,
                    entries: ref x,
                },
                Storage::Wide { entries: y, .. },
            ) => {
                meter::spend(self.bytes * wide.dimension / 8);
                let entries = wide.multiply(x, y);
                Storage::Wide {
                    ring,
                    dimension,
                    entries,
                }
            }
            (_, Storage::Exact(x), Storage::Exact(y)) => Storage::Exact(x.multiply(y).into()),
            (_, Storage::Images(x), Storage::Images(y)) => product_of_images(x, y),
            (_, x, _) => x.clone(),
        }))
    }

    /// Returns the form in which this group holds `x`: modulo scalars, if it is projective.
    #[inline]
    pub(crate) fn scaled(&self, mut x: Element) -> Element {
        if self.is_projective
            && x.leading_entry() > Some(1)
            && let (Kernel::Bytes(bytes), Storage::Bytes { rows, .. }) = (&self.kernel, &mut x.0)
        {
            let normalise = |rows: &mut _| {
                bytes.kernel.normalise(rows);
                true
            };
            *rows = bytes.changed(rows, normalise).unwrap_or_default();
        } else if self.is_projective
            && let (Kernel::Wide(wide), Storage::Wide { entries, .. }) = (&self.kernel, &mut x.0)
        {
            wide.normalise(entries);
        }
        x
    }

    /// Returns `x` if it has this group's shape.
    #[inline]
    pub(super) fn own<'a>(&self, x: &'a Element) -> Option<&'a Element> {
        (x.shape() == self.shape).then_some(x)
    }
}

impl Element {
    /// Tells whether this has an inverse, which only a singular matrix does not.
    pub fn is_invertible(&self) -> bool {
        // An inverse modulo a prime is quicker to find, and nearly always there.
        let reduced = |x| {
            let reduction = Reduction::new(1 << 16, std::iter::once(x))?;
            Some(Self::from_scalars(reduction.field, reduction.of(x)?))
        };
        matches!(self.shape(), Shape::Permutation { .. })
            || self
                .exact()
                .and_then(reduced)
                .is_some_and(|x| x.is_invertible())
            || Ambient::with_instruction_set(self.shape(), InstructionSet::best())
                .is_ok_and(|ambient| ambient.inverse(self).is_some())
    }
}

impl Group for Ambient {
    type Element = Element;

    fn identity(&self) -> Element {
        self.spend();
        match &self.kernel {
            Kernel::Small(group, _) => Element::small(group.dimension(), BitMatrix16::IDENTITY),
            Kernel::Bits(kernel) => Element::bit_matrix(kernel.dimension(), &[]),
            Kernel::Bytes(bytes) => {
                let (kernel, n) = (&bytes.kernel, bytes.kernel.dimension());
                let mut rows = zero_rows(n);
                rows.iter_mut()
                    .step_by(stride(n) + 1)
                    .take(n)
                    .for_each(|entry| *entry = 1);
                let (field, dimension) = (kernel.field().order(), n as u16);
                let rows = stored(field, n, rows);
                Element(Storage::Bytes {
                    field,
                    dimension,
                    rows,
                })
            }
            &Kernel::Wide(Wide {
                ring, dimension: n, ..
            }) => {
                let mut entries = vec![0; n * n];
                entries
                    .iter_mut()
                    .step_by(n + 1)
                    .for_each(|entry| *entry = 1);
                Element::from_scalars(ring, entries)
            }
            &Kernel::Exact(conductor, dimension) => Exact::identity(conductor, dimension).into(),
            Kernel::Images(degree) => Element(Storage::Images((0..*degree as u32).collect())),
        }
    }

    #[inline]
    fn multiply(&self, x: &Element, y: &Element) -> Element {
        self.spend();
        if let Kernel::Small(group, _) = &self.kernel
            && let (Some(x), Some(y)) = (self.own(x), self.own(y))
            && let (Some(x), Some(y)) = (x.as_small(), y.as_small())
        {
            return Element::small(group.dimension(), group.multiply(x, y));
        } else if let (&Kernel::Images(degree), Storage::Images(x), Storage::Images(y)) =
            (&self.kernel, &x.0, &y.0)
            && [x.len(), y.len()] == [degree; 2]
        {
            return Element(product_of_images(x, y));
        } else if self.is_huge()
            || [x, y]
                .iter()
                .any(|x| x.exact().is_some_and(|x| x.bytes() > meter::STRIDE))
        {
            let (ambient, x, y) = (self.clone(), x.clone(), y.clone());
            return meter::aside(move || ambient.multiply_on_heap(&x, &y));
        }
        self.multiply_on_heap(x, y)
    }

    fn invert(&self, x: &Element) -> Element {
        self.inverse(x).unwrap_or_else(|| x.clone())
    }

    #[inline]
    fn equal(&self, x: &Element, y: &Element) -> bool {
        x == y
    }

    #[inline]
    fn is_identity(&self, x: &Element) -> bool {
        match (&self.kernel, &x.0) {
            (&Kernel::Images(degree), Storage::Images(images)) => {
                // A sum vectorises, and a search does not.
                let is_fixed = |(run, first): (&[u32], u32)| {
                    (run.iter().zip(first..)).fold(0, |sum, (image, point)| sum | (image ^ point))
                        == 0
                };
                images.len() == degree && images.chunks(64).zip((0..).step_by(64)).all(is_fixed)
            }
            (Kernel::Small(group, _), Storage::Small { matrix, .. }) => {
                group.is_identity(matrix) && self.own(x).is_some()
            }
            // Few matrices get past their first two entries.
            (
                _,
                &Storage::Bytes {
                    field,
                    dimension,
                    ref rows,
                },
            ) if !is_packed(field, dimension.into()) && rows[..2] != [1, 0] => false,
            _ => *x == self.identity(),
        }
    }

    fn fingerprint(&self, factors: &[&Element]) -> Option<u32> {
        self.spend();
        let factors = factors.iter().map(|x| self.own(x));
        match &self.kernel {
            Kernel::Small(_, kernel) => {
                kernel.fingerprint_tiles(factors.map(|x| Some(x?.as_small()?.rows())))
            }
            Kernel::Bits(kernel) => with_scratch::<_, 16, _>(2 * kernel.side(), |scratch| {
                kernel.fingerprint(factors.map(|x| as_tiles(x?)), scratch)
            }),
            Kernel::Bytes(bytes) => {
                let kernel = &bytes.kernel;
                with_scratch::<_, 256, _>(2 * stride(kernel.dimension()), |scratch| {
                    kernel.fingerprint(factors.map(|x| as_rows(x?)), scratch, self.is_projective)
                })
            }
            Kernel::Wide(_) | Kernel::Exact(..) => None,
            Kernel::Images(degree) => points::fingerprint(*degree, factors.map(|x| x?.images())),
        }
    }
}

#[inline]
fn product_of_images(x: &[u32], y: &[u32]) -> Storage {
    points::fetch(y);
    let mut images = Box::from(x);
    points::apply(&mut images, |point| y[point as usize]);
    Storage::Images(images)
}

#[inline]
fn as_tiles(x: &Element) -> Option<&[Tile]> {
    match &x.0 {
        Storage::Bits { tiles, .. } => Some(tiles),
        _ => None,
    }
}

#[inline]
fn as_rows(x: &Element) -> Option<&[u8]> {
    match &x.0 {
        Storage::Bytes { rows, .. } => Some(rows),
        _ => None,
    }
}
