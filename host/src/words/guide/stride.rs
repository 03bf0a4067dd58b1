//! The moves of the search.

use crate::element::Element;
use crate::program::syllables::Syllable;
use crate::words::alphabet::Alphabet;

/// A point, or what stands on one.
pub(super) type Token = u16;

/// Two points, the lesser first; or a point and its image.
pub(super) type Pair = (Token, Token);

/// The most images that the powers of all generators may have together.
const MOST_IMAGES: usize = 1 << 18;

/// A letter, or a run of one letter.
#[derive(Debug)]
pub(super) struct Stride {
    pub(super) syllable: Syllable,
    /// The number of its letters.
    pub(super) length: usize,
    pub(super) cost: i64,
    /// The points that it moves, with their images.
    pub(super) moved: Vec<Pair>,
}

impl Stride {
    fn new(alphabet: &Alphabet, (syllable, length): (Syllable, usize), value: &Element) -> Self {
        let pair = |(point, image)| (point as Token, image as Token);
        Self {
            syllable,
            length,
            cost: alphabet.cost(&[syllable]) as i64,
            moved: value.moved_points().map(pair).collect(),
        }
    }

    pub(super) fn letters(alphabet: &Alphabet) -> Vec<Self> {
        let letters = alphabet.letters.iter();
        (letters.map(|x| Self::new(alphabet, (x.word[0], 1), &x.value))).collect()
    }

    /// Returns all powers of the generators, if they are not too many and some have a large order. The
    /// search can then turn a long ring without judging the states on the way.
    pub(super) fn runs(alphabet: &Alphabet, degree: usize) -> Option<Vec<Self>> {
        let generators = 0..alphabet.group.generators.len() as u16;
        let is_long = |generator| alphabet.small_order(generator).is_none();
        (!alphabet.costs.any_power && generators.clone().any(is_long)).then_some(())?;
        let mut powers = Vec::new();
        for generator in generators {
            let order = alphabet.order(generator)?;
            ((powers.len() + order as usize) * degree <= MOST_IMAGES).then_some(())?;
            powers.extend((1..order).map(|k| (generator, alphabet.reduce(generator, k.into()))));
        }
        let run = |power: Syllable| {
            let length = power.1.unsigned_abs() as usize;
            Self::new(alphabet, (power, length), &alphabet.value(power))
        };
        (powers.len() < u16::MAX.into()).then(|| powers.into_iter().map(run).collect())
    }

    /// Moves the tokens in a `copy` of those `before`.
    #[inline]
    pub(super) fn play(&self, before: &[Token], copy: &mut [Token]) {
        for &(point, image) in &self.moved {
            copy[usize::from(image)] = before[usize::from(point)];
        }
    }
}
