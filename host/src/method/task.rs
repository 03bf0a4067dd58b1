//! What a method is given.

use crate::algebra::generators::Generated;
use crate::algebra::random::RandomElements;
use crate::chain::catalogue::Fit;
use crate::chain::file::ChainFile;
use crate::chain::stored::Stored;
use crate::element::{Ambient, Element};
use crate::error::Error;
use crate::limits::{Limits, Watch};
use crate::recognise::presentation;

/// If the chain's group is a proper subgroup, a random element sifts with probability at most
/// 1/2. This catches most wrong generators early; the proof comes when an element fails.
const CHECKS: usize = 16;

/// Which chain the user asked for.
#[derive(Clone, Debug)]
pub(crate) enum Choice {
    /// By name, or the group's best.
    BuiltIn(Option<String>),
    File(ChainFile),
}

/// The user's choices, apart from the generators.
#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub(crate) group: Option<String>,
    pub(crate) chain: Choice,
    pub(crate) epsilon: f64,
    pub(crate) seed: u64,
    pub(crate) black_box: bool,
    pub(crate) limits: Limits,
}

#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub(crate) ambient: &'a Ambient,
    pub(crate) generators: &'a [Element],
    pub(crate) settings: &'a Settings,
    pub(crate) watch: &'a Watch,
}

impl<'a> Task<'a> {
    pub(crate) fn new(group: &'a Generated, settings: &'a Settings, watch: &'a Watch) -> Self {
        Self {
            ambient: &group.ambient,
            generators: &group.generators,
            settings,
            watch,
        }
    }

    /// Returns the same task for other generators.
    pub(super) fn in_group(self, (ambient, generators): &'a (Ambient, Vec<Element>)) -> Self {
        Self {
            ambient,
            generators,
            ..self
        }
    }

    /// Evaluates the elements of `file` in `generators`, if those satisfy its conditions.
    pub(super) fn store(
        &self,
        file: ChainFile,
        generators: &[Element],
    ) -> Result<Stored<Element>, Error> {
        Stored::new(
            file,
            (self.ambient, generators),
            self.settings.epsilon,
            self.watch,
        )
    }

    /// Like [`store`](Self::store), and random products of the `generators` must sift.
    pub(super) fn prepare(
        &self,
        file: ChainFile,
        generators: &[Element],
    ) -> Result<Stored<Element>, Error> {
        let fit = file.known_group().filter(|_| file.is_built_in());
        let stored = self.store(file, generators)?;
        match fit.map(|group| group.fit) {
            Some(Fit::Conditions) => return Ok(stored),
            Some(Fit::Presentation(text))
                if presentation::holds(text, self.ambient, generators) =>
            {
                return Ok(stored);
            }
            _ => {}
        }
        let mut random = RandomElements::unmixed(self.ambient, generators, self.settings.seed);
        random.mix(self.watch)?;
        // A reduction sifts three elements for each.
        let checks = CHECKS.div_ceil(if stored.file().chain().is_reduction() {
            3
        } else {
            1
        });
        match stored.first_outsider(
            self.ambient,
            (0..checks).map(|_| random.element()),
            self.watch,
        )? {
            None => Ok(stored),
            Some(_) => Err(Error::Generators("a product of them does not sift".into())),
        }
    }

    /// Fails unless there is memory for the generators, their copies and so many `more` elements.
    pub(super) fn afford(&self, more: usize) -> Result<(), Error> {
        let count = 3 * self.generators.len() + more;
        self.watch.afford(
            count * self.generators[0].bytes(),
            "the generators and some random elements",
        )
    }
}
