//! Words in permutations, some of which commute, so that letters cancel across others.

use serde::{Deserialize, Serialize};

use super::alphabet::Alphabet;
use crate::algebra::points::images;
use crate::meter;
use crate::program::syllables::Syllable;

/// A letter looks for its own generator across at most so many others.
const LOOK_BACK: usize = u32::BITS as usize;

/// Which generators commute.
#[derive(Debug, Deserialize, Serialize)]
pub(super) struct Commuting(Vec<Vec<bool>>);

impl Commuting {
    pub(super) fn new(alphabet: &Alphabet) -> Self {
        let generators = &alphabet.group.generators;
        let row = |x: &crate::element::Element| {
            let (moved, x) = (Vec::from_iter(x.moved_points()), images(x));
            meter::spend(8 * moved.len() * generators.len());
            let commutes = |y: &[u32]| {
                (moved.iter())
                    .all(|&(point, image)| y[image as usize] == x[y[point as usize] as usize])
            };
            generators.iter().map(images).map(commutes).collect()
        };
        Self(generators.iter().map(row).collect())
    }

    #[inline]
    pub(super) fn holds(&self, one: u16, other: u16) -> bool {
        self.0[usize::from(one)][usize::from(other)]
    }

    /// Returns how far from the end of `word` a letter of this `generator` would meet its like. The
    /// syllables in the set `gone`, counted from the end, are passed over.
    #[inline]
    fn partner(&self, word: &[Syllable], generator: u16, gone: u32) -> Option<usize> {
        let commutes = &self.0[usize::from(generator)];
        for (depth, &(other, _)) in word.iter().rev().take(LOOK_BACK).enumerate() {
            if gone >> depth & 1 == 0 {
                if other == generator {
                    return Some(depth);
                }
                commutes[usize::from(other)].then_some(())?;
            }
        }
        None
    }

    /// Multiplies `word` by `more`.
    pub(super) fn append(
        &self,
        alphabet: &Alphabet,
        word: &mut Vec<Syllable>,
        more: impl IntoIterator<Item = Syllable>,
    ) {
        for (generator, exponent) in more {
            let partner = self.partner(word, generator, 0);
            let earlier = partner.map_or(0, |depth| word.remove(word.len() - 1 - depth).1);
            let exponent = alphabet.reduce(generator, i64::from(earlier) + i64::from(exponent));
            word.extend((exponent != 0).then_some((generator, exponent)));
        }
    }

    /// Returns about the cost that cancels where `more` follows `word`.
    #[inline]
    pub(super) fn overlap<'a>(
        &self,
        alphabet: &Alphabet,
        word: &[Syllable],
        more: impl Iterator<Item = &'a Syllable>,
    ) -> u64 {
        let (mut saved, mut gone) = (0, 0);
        for &(generator, right) in more {
            let Some(depth) = self.partner(word, generator, gone) else {
                break;
            };
            let (saving, is_gone) = alphabet.join(word[word.len() - 1 - depth], right);
            saved += saving;
            if !is_gone {
                break;
            }
            gone |= 1 << depth;
        }
        saved
    }
}
