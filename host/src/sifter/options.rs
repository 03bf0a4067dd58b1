//! What a [`Sifter`](super::Sifter) is made from.

use std::time::Duration;

use crate::chain::file::ChainFile;
use crate::element::Element;
use crate::error::Error;
use crate::limits::Limits;
use crate::method::settings::{Choice, Settings, Splits};

/// The choices for a [`Sifter`](super::Sifter). At least the group or its generators are needed.
#[derive(Clone, Debug)]
#[must_use]
pub struct Options {
    pub(super) generators: Vec<Element>,
    pub(super) settings: Settings,
}

impl Options {
    /// Returns the defaults.
    pub fn new() -> Self {
        Self {
            generators: Vec::new(),
            settings: Settings::default(),
        }
    }

    /// Names a built-in group, in any case. By default it is identified from the generators.
    pub fn group(mut self, name: &str) -> Self {
        self.settings.group = Some(name.to_owned());
        self
    }

    /// Sets the generators, all of one shape. For a built-in group any generating set will do, and
    /// the default is its built-in standard generators.
    pub fn generators(mut self, generators: Vec<Element>) -> Self {
        self.generators = generators;
        self
    }

    /// Chooses a built-in chain, such as `paper-1`. The default is the group's best.
    pub fn chain_name(mut self, name: &str) -> Self {
        self.settings.chain = Choice::BuiltIn(Some(name.to_owned()));
        self
    }

    /// Chooses a chain of your own.
    pub fn chain_file(mut self, file: ChainFile) -> Self {
        self.settings.chain = Choice::File(file);
        self
    }

    /// Bounds the probability that a member is undecided. The default is 10⁻⁹.
    pub fn epsilon(mut self, epsilon: f64) -> Self {
        self.settings.epsilon = epsilon;
        self
    }

    /// Seeds the random numbers. The default is 0.
    pub fn seed(mut self, seed: u64) -> Self {
        self.settings.seed = seed;
        self
    }

    /// Turns off the representation's shortcuts, and counts operations. No answer changes,
    /// but a group that is not built in must be small enough for a black-box chain to be found.
    pub fn black_box(mut self, black_box: bool) -> Self {
        self.settings.black_box = black_box;
        self
    }

    /// Limits the time for preparing the sift and for the proof behind a `NotMember`, together, and
    /// afresh that for words. The default is 60 seconds.
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.settings.limits.time = limit;
        self
    }

    /// Limits the memory for each of those two, as far as it can be estimated. The default is 1 GiB.
    pub fn memory_limit(mut self, bytes: usize) -> Self {
        self.settings.limits.memory = bytes;
        self
    }

    /// Long work asks `is_interrupted` often, and ends as at a limit once it says yes. The sifter may
    /// then keep a proof or a table of words as out of reach, so make a new one afterwards.
    pub fn interrupt(mut self, is_interrupted: fn() -> bool) -> Self {
        self.settings.limits.is_interrupted = is_interrupted;
        self
    }

    /// Runs other `work` of the library's, such as reading or arithmetic, and stops it at the time limit
    /// or the interrupt. It is stopped by unwinding, so it should keep no state half changed.
    ///
    /// # Errors
    /// An [`Error::Limit`] if it was stopped.
    pub fn enforce<T>(&self, work: impl FnOnce() -> T) -> Result<T, Error> {
        self.settings.limits.start().run(|_| work())
    }

    /// For tests: takes even a small group apart, and if `unaided` leaves its kernels to the proof.
    #[doc(hidden)]
    pub fn always_split(mut self, unaided: bool) -> Self {
        self.settings.splits = if unaided {
            Splits::Unaided
        } else {
            Splits::Always
        };
        self
    }

    /// For tests: gives even a small group to the `method` of this name, `classical` or `centralisers`.
    #[doc(hidden)]
    pub fn only(mut self, method: &'static str) -> Self {
        self.settings.splits = Splits::Only(method);
        self
    }

    /// Takes no group apart, for a caller that needs its chain.
    #[doc(hidden)]
    pub fn unsplit(mut self) -> Self {
        self.settings.splits = Splits::Never;
        self
    }

    pub(crate) fn limits(mut self, limits: Limits) -> Self {
        self.settings.limits = limits;
        self
    }

    pub(crate) fn without_progress(mut self) -> Self {
        self.settings.limits.progress = |_| ();
        self
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}
