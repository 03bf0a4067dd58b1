//! A few points or vectors whose images stand for an element, in far fewer bytes.

use groupsift_core::Group;
use rand_core::SeedableRng;
use serde::{Deserialize, Serialize};

use super::alphabet::Alphabet;
use crate::algebra::echelon::Echelon;
use crate::algebra::random::{Dice, choose};
use crate::algebra::space::Space;
use crate::algebra::spectrum::random_vector;
use crate::element::{Ambient, Element};
use crate::stabilisers::BasicOrbit;

/// Equal elements have equal images. The converse may fail, which makes no word wrong and no proof
/// of shortness false: distances can only shrink, and each word is evaluated.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub(super) struct Probe {
    /// The images under the identity.
    pub(super) start: Vec<u8>,
    /// The bytes of one point or vector.
    width: usize,
    /// Whether it is a label for each point instead, which an element carries to the point's image.
    is_labels: bool,
}

impl Probe {
    /// Returns one for the members of a group whose order has so many `bits`. Permutations may come with a `chain`.
    pub(super) fn of_members(alphabet: &Alphabet, bits: u64, chain: Option<&[BasicOrbit]>) -> Self {
        let degree = alphabet.group.generators[0].degree().unwrap_or(0);
        match (Space::free_module(&alphabet.group.ambient), chain) {
            (Some(space), _) => Self::of_vectors(&space, alphabet, bits),
            (_, Some(chain)) => Self::of_points(chain.iter().flat_map(|x| x.base.number()), degree),
            (None, None) => Self::of_points(0..degree as u32, degree),
        }
    }

    fn of_points(points: impl Iterator<Item = u32>, degree: usize) -> Self {
        let width = [1, 2]
            .into_iter()
            .find(|bytes| degree <= 1 << (8 * bytes))
            .unwrap_or(4);
        let bytes = points.flat_map(|point| point.to_le_bytes().into_iter().take(width));
        Self {
            start: bytes.collect(),
            width,
            is_labels: false,
        }
    }

    /// Takes `labels` that are all below `limit`, or else the largest number.
    pub(super) fn of_labels(labels: &[u32], limit: u32) -> Self {
        Self {
            is_labels: true,
            ..Self::of_points(
                labels.iter().map(|label| label.wrapping_add(1)),
                limit as usize + 1,
            )
        }
    }

    /// Returns the labels in a `state`.
    #[inline]
    pub(super) fn labels(&self, state: &[u8]) -> impl Iterator<Item = u32> {
        let number = |bytes: &[u8]| {
            bytes
                .iter()
                .rfold(0, |sum, &byte| sum << 8 | u32::from(byte))
        };
        state
            .chunks(self.width)
            .map(move |bytes| number(bytes).wrapping_sub(1))
    }

    /// Takes a basis, or fewer random vectors if only the identity is likely to fix them all in a
    /// group whose order has so many `bits`.
    fn of_vectors(space: &Space, alphabet: &Alphabet, bits: u64) -> Self {
        let (d, q) = (space.dimension, space.field.order());
        let is_sampled = d > 16 && bits < 64 && space.field.is_field();
        // Elements of prime order fix the most, and small powers of short words often are such.
        let ambient = &space.ambient;
        let (dice, mut x, mut moved) = (&mut Dice::seed_from_u64(0), ambient.identity(), d);
        for _ in 0..if is_sampled { 40 } else { 0 } {
            let generators = &alphabet.group.generators;
            x = ambient.multiply(&x, choose(dice, generators));
            let powers = std::iter::successors(Some(x.clone()), |y| Some(ambient.multiply(y, &x)));
            let powers: Vec<_> = powers
                .take(60)
                .take_while(|y| !ambient.is_identity(y))
                .collect();
            let half = powers
                .get(powers.len() / 2)
                .into_iter()
                .chain(generators.first());
            moved = half
                .map(|y| Echelon::of(space, space.changes(y)).rows.len())
                .filter(|&rank| rank > 0)
                .fold(moved, usize::min);
        }
        let count = ((bits + 24) as f64 / (moved as f64 * (q as f64).log2())).ceil() as usize;
        let vectors: Vec<_> = match is_sampled && count + 1 < d {
            true => (0..=count).map(|_| random_vector(space, dice)).collect(),
            false => space.units().collect(),
        };
        Self {
            width: vectors[0].len(),
            start: vectors.concat(),
            is_labels: false,
        }
    }

    /// Writes the images of `state` under `x`.
    #[inline]
    pub(super) fn apply(&self, ambient: &Ambient, state: &[u8], x: &Element, image: &mut [u8]) {
        match (x.images(), self.width) {
            (Some(x), 1) if self.is_labels => {
                (x.iter().zip(state)).for_each(|(&to, &label)| image[to as usize] = label)
            }
            (Some(x), width) if self.is_labels => {
                for (&to, label) in x.iter().zip(state.chunks(width)) {
                    image[to as usize * width..][..width].copy_from_slice(label);
                }
            }
            (Some(x), 1) => points::<1>(state, x, image),
            (Some(x), 2) => points::<2>(state, x, image),
            (Some(x), _) => points::<4>(state, x, image),
            (None, width) => {
                let pairs = state.chunks_exact(width).zip(image.chunks_exact_mut(width));
                pairs.for_each(|(vector, image)| ambient.apply(vector, x, image));
            }
        }
    }

    /// Returns about how many times longer than on a short base one [`apply`](Self::apply) takes.
    pub(super) fn work(&self, ambient: &Ambient) -> usize {
        1 + match ambient.shape().dimension() {
            Some(dimension) => {
                self.start.len() / self.width * dimension * self.width.div_ceil(16) / 200
            }
            _ => self.start.len() / 100,
        }
    }
}

#[inline]
fn points<const WIDTH: usize>(state: &[u8], x: &[u32], image: &mut [u8]) {
    let pairs = state
        .as_chunks::<WIDTH>()
        .0
        .iter()
        .zip(image.as_chunks_mut::<WIDTH>().0);
    for (point, image) in pairs {
        let mut bytes = [0; 4];
        bytes[..WIDTH].copy_from_slice(point);
        image.copy_from_slice(&x[u32::from_le_bytes(bytes) as usize].to_le_bytes()[..WIDTH]);
    }
}
