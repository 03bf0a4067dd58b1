//! What a word costs.

use std::sync::Arc;

use crate::program::syllables::Syllable;

/// The most that one generator may cost.
pub(crate) const MOST: u32 = 10_000;

#[derive(Clone, Debug, Default)]
pub(crate) struct Costs {
    /// For each generator. Without them, each costs 1.
    pub(crate) each: Option<Arc<[u32]>>,
    /// Whether every power of a generator costs what the generator does.
    pub(crate) any_power: bool,
}

impl Costs {
    #[inline]
    pub(super) fn of_syllable(&self, (generator, exponent): Syllable) -> u64 {
        let letters = if self.any_power {
            exponent.signum()
        } else {
            exponent
        };
        let each = self
            .each
            .as_ref()
            .map_or(1, |each| each[usize::from(generator)]);
        u64::from(letters.unsigned_abs()) * u64::from(each)
    }

    pub(crate) fn of(&self, word: &[Syllable]) -> u64 {
        word.iter()
            .map(|&syllable| self.of_syllable(syllable))
            .sum()
    }
}
