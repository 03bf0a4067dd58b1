//! A chain together with its elements in one representation, and the memory that a sift needs.

use heapless::Vec;

use super::index::{self, Index};
use super::trials::Trials;
use crate::chain::Chain;
use crate::chain::layout::{MAX_RANDOMISED, RESTART_FACTORS, Records, Search, Span, Step};
use crate::error::Error;
use crate::group::Group;
use crate::program::MAX_VALUES;

/// How many steps are kept decoded: all that chains usually have, unless memory is scarce.
const DECODED: usize = if cfg!(roomy) { 128 } else { 0 };

/// The most lines that a round of a reduction writes apart from its sifts: its start, a correction,
/// and twice a product, its power of up to 127, and two factors of `x`.
const ROUND_LINES: usize = RESTART_FACTORS + 1 + 2 * (1 + 2 * 6 + 2);

impl Chain<'_> {
    /// Returns the length of `fingerprints` for [`prepare`](Self::prepare) with which the sift is
    /// quickest.
    pub fn index_len(&self) -> usize {
        index::best_len(self.body())
    }

    /// Checks `generators`, then computes the chain's elements in their representation.
    ///
    /// [`Prepared::new`] takes the first [`stored_elements`](Self::stored_elements) places of
    /// `storage`, and all of `fingerprints`, which becomes an index. That may be empty, at some
    /// cost in speed. For the built-in chains a word for each stored element is enough, and
    /// [`index_len`](Self::index_len) words are quickest. Generators that fail leave both untouched.
    pub fn prepare<G: Group>(
        &self,
        group: &G,
        generators: &[G::Element],
        storage: &mut [G::Element],
        fingerprints: &mut [u32],
        scratch: &mut [u16],
    ) -> Result<(), Error> {
        self.check_generators(group, generators)?;
        let table = self.body().table();
        table.evaluate(group, generators, self.stored_values(), storage, scratch)?;
        index::build(self.body(), group, storage, fingerprints)
    }
}

/// A chain that is ready to [`sift`](Self::sift) in one representation, with one error bound.
#[derive(Clone, Debug)]
pub struct Prepared<'a, E> {
    pub(super) chain: Chain<'a>,
    pub(super) elements: &'a [E],
    pub(super) index: Index<'a>,
    /// The first steps, decoded once.
    decoded: Vec<Step, DECODED>,
    /// The steps after those.
    later: Records<'a, Step>,
    /// One entry for each randomised step, in order.
    pub(super) trials: Vec<Trials, MAX_RANDOMISED>,
}

impl<'a, E> Prepared<'a, E> {
    /// Joins `chain` with the `elements` and `fingerprints` that [`Chain::prepare`] computed,
    /// now or at build time. A member is then undecided with probability at most `epsilon`.
    ///
    /// The `k` randomised steps get `epsilon / (k + 1)` each. The last share is held back because
    /// the paper's bound assumes independent uniform elements, which product replacement only
    /// approximates.
    pub fn new(
        chain: Chain<'a>,
        elements: &'a [E],
        fingerprints: &'a [u32],
        epsilon: f64,
    ) -> Result<Self, Error> {
        if !(epsilon > 0.0 && epsilon < 0.5) {
            return Err(Error::ErrorBound);
        }
        let randomised = || chain.steps().filter(|step| step.is_randomised());
        let share = epsilon / f64::from(randomised().count() as u32 + 1);
        let mut prepared = Self::join(chain, elements, fingerprints)?;
        for step in randomised() {
            let trials = Trials::new(&step, share);
            (prepared.trials.push(trials)).map_err(|_| Error::DamagedChain)?;
        }
        Ok(prepared)
    }

    /// Like [`new`](Self::new), for a [deterministic](Chain::is_deterministic) chain. It brings no
    /// floating point into an image.
    pub fn deterministic(
        chain: Chain<'a>,
        elements: &'a [E],
        fingerprints: &'a [u32],
    ) -> Result<Self, Error> {
        match chain.is_deterministic() {
            true => Self::join(chain, elements, fingerprints),
            false => Err(Error::KindOfChain),
        }
    }

    #[inline(always)]
    fn join(chain: Chain<'a>, elements: &'a [E], fingerprints: &'a [u32]) -> Result<Self, Error> {
        let mut later = chain.body().steps();
        let decoded = later.by_ref().take(DECODED).collect();
        Ok(Self {
            chain,
            elements: (elements.get(..chain.stored_elements())).ok_or(Error::StorageFull)?,
            index: Index::new(chain.body(), fingerprints)?,
            decoded,
            later,
            trials: Vec::new(),
        })
    }

    /// Returns the chain.
    pub fn chain(&self) -> &Chain<'a> {
        &self.chain
    }

    /// Returns a program capacity that suffices for every sift.
    pub fn program_capacity(&self) -> usize {
        usize::from(self.chain.body().table_lines_per_answer) + self.recorded_lines()
    }

    /// Returns a length of the scratch slice that suffices for every sift.
    pub fn scratch_len(&self) -> usize {
        let table = self.chain.body().table().values();
        (table + table.div_ceil(16) + self.program_capacity() + 1).max(self.index.scratch_len())
    }

    /// Returns the most lines that the sift itself writes: one for each random try and for each
    /// factor of `x` after the first, and two for the inverse at the end.
    fn recorded_lines(&self) -> usize {
        let mut trials = self.trials.iter();
        let mut lines: usize = 1;
        for step in self.chain.steps() {
            let trials = step.is_randomised().then(|| trials.next()).flatten();
            if let (Search::Random(_), Some(trials)) = (step.search, trials) {
                lines = lines.saturating_add(trials.tries as usize);
            }
            let corrected = step.corrections.len > 0 || step.branch.is_some();
            lines = lines.saturating_add(1 + usize::from(corrected));
        }
        if self.chain.is_reduction() {
            lines = lines.saturating_mul(3).saturating_add(ROUND_LINES);
        }
        lines.min(MAX_VALUES)
    }

    #[inline]
    pub(super) fn steps(&self) -> impl Iterator<Item = Step> {
        self.decoded.iter().copied().chain(self.later.clone())
    }

    #[inline]
    pub(super) fn list(&self, span: Span) -> &'a [E] {
        &self.elements[span.range()]
    }
}
