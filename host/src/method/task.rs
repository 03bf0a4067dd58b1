//! What a method is given.

use crate::algebra::random::RandomElements;
use crate::chain::catalogue;
use crate::chain::file::{ChainFile, built_in_chains};
use crate::chain::stored::Stored;
use crate::element::{Ambient, Element};
use crate::error::Error;

/// If the chain's group is a proper subgroup, a random element sifts with probability at most
/// 1/2. The conditions leave little room for that anyway.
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
}

pub(crate) struct Task<'a> {
    pub(crate) ambient: &'a Ambient,
    pub(crate) generators: &'a [Element],
    pub(crate) settings: &'a Settings,
}

impl Task<'_> {
    /// Prepares `file`, if `generators` satisfy its conditions and their random products sift.
    pub(super) fn prepare(
        &self,
        file: ChainFile,
        generators: &[Element],
    ) -> Result<Stored<Element>, Error> {
        let is_presented = catalogue::find(file.chain().group()).is_ok_and(|group| {
            group.presented && built_in_chains(group.name).any(|(_, own)| own == file)
        });
        let stored = Stored::new(file, self.ambient, generators, self.settings.epsilon)?;
        if is_presented {
            return Ok(stored);
        }
        let mut random = RandomElements::new(self.ambient, generators, self.settings.seed);
        match stored.first_outsider(self.ambient, (0..CHECKS).map(|_| random.element()))? {
            None => Ok(stored),
            Some(_) => Err(Error::Generators("a product of them does not sift".into())),
        }
    }
}
