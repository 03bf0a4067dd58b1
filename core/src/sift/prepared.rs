//! A chain together with its elements in one representation, and the memory that a sift needs.

use super::index::{self, Index};
use super::steps::{StepList, Steps};
use super::trials::Trials;
use crate::chain::Chain;
use crate::chain::layout::{Body, MAX_RANDOMISED, RESTART_FACTORS, Search, Span, Step};
use crate::error::Error;
use crate::group::Group;
use crate::program::{MAX_VALUES, Value};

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
    /// The stored elements. A step names them by their places in this list.
    pub(super) elements: &'a [E],
    pub(super) index: Index<'a>,
    pub(super) steps: StepList<'a>,
    /// See [`Tables::is_whole`].
    pub(super) is_whole: bool,
    /// One entry for each randomised step, in order.
    pub(super) trials: [Trials; MAX_RANDOMISED],
}

/// A prepared chain without its elements, as `groupsift chain emit` writes it into a program.
///
/// `docs/chain-files.md` gives the form of the lists. Nothing checks them: wrong ones give wrong
/// answers or errors, but no panic.
#[derive(Clone, Copy, Debug)]
pub struct Tables<'a> {
    /// The number of generators.
    pub generators: u16,
    /// The lines of the one program that computes all the elements.
    pub table: &'a [u8],
    /// A bound on how many of them one answer needs.
    pub lines_per_answer: u16,
    /// Whether every answer begins with the whole table. That leaves dead lines in it, and saves the
    /// time and the code for finding them.
    pub is_whole: bool,
    /// Each element's value in that program.
    pub values: &'a [u8],
    /// The steps.
    pub steps: &'a [u8],
    /// The orbits, if it is a stabiliser chain.
    pub orbits: &'a [u8],
    /// The elements by their fingerprints, as a hash table. It may be empty.
    pub index: &'a [u32],
    /// For each randomised step: the most tries, and the samples of its order test.
    pub trials: &'a [[u32; 2]],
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
        for (trials, step) in prepared.trials.iter_mut().zip(randomised()) {
            *trials = Trials::new(&step, share);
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

    /// Joins the parts, with no trials yet for the randomised steps.
    #[inline(always)]
    fn join(chain: Chain<'a>, elements: &'a [E], fingerprints: &'a [u32]) -> Result<Self, Error> {
        let elements = (elements.get(..chain.stored_elements())).ok_or(Error::StorageFull)?;
        let index = Index::new(chain.body(), fingerprints)?;
        Ok(Self {
            chain,
            elements,
            index,
            steps: StepList::new(chain.body()),
            is_whole: false,
            trials: [Trials::NONE; MAX_RANDOMISED],
        })
    }

    /// Joins `tables` with their `elements`. As a `static` the result takes no RAM, and brings no
    /// floating point into an image.
    pub const fn from_tables(tables: Tables<'a>, elements: &'a [E]) -> Self {
        let (mut trials, mut step) = ([Trials::NONE; MAX_RANDOMISED], 0);
        while step < tables.trials.len() && step < MAX_RANDOMISED {
            let [tries, samples] = tables.trials[step];
            trials[step] = Trials { tries, samples };
            step += 1;
        }
        Self {
            chain: Chain::from_body(Body {
                group: "",
                name: "",
                generators: tables.generators,
                table: tables.table,
                elements: tables.values,
                stored: elements.len() as u16,
                table_lines_per_answer: tables.lines_per_answer,
                conditions: &[],
                steps: tables.steps,
                notes: &[],
                orbits: tables.orbits,
            }),
            elements,
            index: Index::of_table(tables.index),
            steps: StepList::from_parts(&[], &[], tables.steps),
            is_whole: tables.is_whole,
            trials,
        }
    }

    /// Takes the chain's steps as they were decoded in a constant. An image in which this is a
    /// `static` then has no code to decode them.
    pub const fn with_steps<const N: usize, const ORBITS: usize>(
        mut self,
        steps: &'a Steps<'a, N, ORBITS>,
    ) -> Self {
        self.steps = StepList::from_parts(&steps.0, &steps.1, &[]);
        self
    }

    /// Returns what [`Tables::trials`] holds for this error bound.
    #[doc(hidden)]
    pub fn trials(&self) -> impl Iterator<Item = [u32; 2]> {
        let randomised = self.chain.steps().filter(Step::is_randomised);
        randomised
            .zip(self.trials)
            .map(|(_, x)| [x.tries, x.samples])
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
        let needed = (table + table.div_ceil(16) + self.program_capacity() + 1)
            .max(self.index.scratch_len());
        if self.is_whole { 0 } else { needed }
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
        // A round of a reduction runs the later steps twice, and then they run for gx itself.
        if self.chain.is_reduction() {
            lines = lines.saturating_mul(3).saturating_add(ROUND_LINES);
        }
        lines.min(MAX_VALUES)
    }

    /// Returns a run of stored elements.
    #[inline]
    pub(super) fn list(&self, span: Span) -> &'a [E] {
        self.elements.get(span.range()).unwrap_or_default()
    }

    /// Returns the stored element at `place`.
    #[inline]
    pub(super) fn element(&self, place: usize) -> Result<&'a E, Error> {
        self.elements.get(place).ok_or(Error::DamagedChain)
    }

    /// Returns the value that a sift's program has for the stored element at `place`.
    #[inline(always)]
    pub(super) fn value(&self, place: usize) -> Value {
        self.chain.body().value(place)
    }
}
