//! What can be read off a permutation of the parts of a block as a number modulo a prime. Each is a
//! homomorphism where the digits of the earlier layers are zero.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::algebra::points::{images, is_odd_list};
use crate::algebra::primes::primes_of;
use crate::element::Element;

#[derive(Clone)]
pub(super) enum Digit {
    Sign,
    /// For x ↦ ax + b modulo a prime: a digit of the logarithm of a, and then b.
    Multiplier {
        logarithms: Arc<FxHashMap<u32, u32>>,
        prime: u32,
        unit: u32,
    },
    Translation(u32),
    /// For an even permutation of four points: how it turns their three pairings, and then a bit of the
    /// image of 0.
    Pairing,
    Bit(u32),
}

/// The digits of A₄.
pub(super) const TETRAHEDRAL: [Digit; 3] = [Digit::Pairing, Digit::Bit(0), Digit::Bit(1)];

/// The digits that make one layer. The layers come in the order of their keys.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Key {
    round: u8,
    pub(super) prime: u32,
    unit: u32,
}

impl Key {
    pub(super) fn name(self) -> &'static str {
        match (self.round, self.prime, self.unit) {
            (0, 2, 1) => "signs",
            (0, ..) => "multipliers",
            (1, ..) => "pairings",
            _ => "rotations",
        }
    }
}

impl Digit {
    pub(super) fn layer(&self) -> Key {
        let (round, prime, unit) = match *self {
            Self::Sign => (0, 2, 1),
            Self::Multiplier { prime, unit, .. } => (0, prime, unit),
            Self::Pairing => (1, 3, 1),
            Self::Translation(prime) => (2, prime, 1),
            Self::Bit(_) => (2, 2, 1),
        };
        Key { round, prime, unit }
    }

    /// Tells whether it is the first that its layer reads of a block.
    pub(super) fn is_first(&self) -> bool {
        !matches!(self, Self::Bit(1))
    }

    /// Reads the permutation of so many `parts` that takes each to its `image`.
    #[inline]
    pub(super) fn read(&self, parts: u32, image: impl Fn(u32) -> u32) -> Option<u32> {
        Some(match self {
            Self::Sign if parts == 2 => image(0),
            Self::Sign => is_odd_list(&Vec::from_iter((0..parts).map(image))).into(),
            Self::Multiplier {
                logarithms,
                prime,
                unit,
            } => logarithms.get(&((image(1) + parts - image(0)) % parts))? / unit % prime,
            Self::Translation(_) => image(0),
            Self::Pairing => (image(0) ^ image(1)).checked_sub(1)?,
            Self::Bit(place) => image(0) >> place & 1,
        })
    }
}

/// Returns the digits of a group of prime degree, if its `generators` are affine maps.
pub(super) fn affine(generators: &[Element]) -> Option<Vec<Digit>> {
    let p = images(&generators[0]).len() as u64;
    let powers =
        |a: u64| std::iter::successors(Some(1), move |x| Some(x * a % p).filter(|&y| y != 1));
    let mut count = 1;
    for x in generators.iter().map(images) {
        let (a, b) = ((u64::from(x[1]) + p - u64::from(x[0])) % p, u64::from(x[0]));
        (0..p)
            .map(|i| (a * i + b) % p)
            .eq(x.iter().map(|&y| u64::from(y)))
            .then_some(())?;
        count = num_integer::lcm(count, powers(a).count());
    }
    // The multipliers are the only subgroup of the units that has their order.
    let mut candidates = (1..p).map(|a| {
        powers(a)
            .step_by((p as usize - 1) / count)
            .nth(1)
            .unwrap_or(1)
    });
    let generator = candidates.find(|&a| powers(a).count() == count)?;
    let logarithms = Arc::new(FxHashMap::from_iter(
        powers(generator).map(|x| x as u32).zip(0..),
    ));
    let mut digits = Vec::new();
    for (prime, exponent) in primes_of(count) {
        digits.extend((0..exponent).map(|place| Digit::Multiplier {
            logarithms: Arc::clone(&logarithms),
            prime,
            unit: prime.pow(place),
        }));
    }
    digits.push(if p == 2 {
        Digit::Sign
    } else {
        Digit::Translation(p as u32)
    });
    Some(digits)
}
