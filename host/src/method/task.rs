//! What a method is given, and what it returns.

use super::node::Node;
use crate::algebra::generators::Generated;
use crate::chain::file::ChainFile;
use crate::element::{Ambient, Element};
use crate::error::{Error, Pass};
use crate::limits::{Limits, Watch};

/// A way to prepare a group. It finds a node, or passes: the group is not of its kind, or is beyond
/// a limit.
pub(crate) type Method = fn(&Task<'_>) -> Result<Node, Pass>;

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

/// A group to prepare, within the limits of `watch`.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub(crate) group: &'a Generated,
    /// The group's two parts.
    pub(crate) ambient: &'a Ambient,
    pub(crate) generators: &'a [Element],
    pub(crate) settings: &'a Settings,
    pub(crate) watch: &'a Watch,
}

impl<'a> Task<'a> {
    pub(crate) fn new(group: &'a Generated, settings: &'a Settings, watch: &'a Watch) -> Self {
        Self {
            group,
            ambient: &group.ambient,
            generators: &group.generators,
            settings,
            watch,
        }
    }

    /// Returns the same task for another group.
    pub(super) fn in_group(self, group: &'a Generated) -> Self {
        Self::new(group, self.settings, self.watch)
    }

    /// Fails unless there is memory for the generators, their copies and so many `more` elements.
    pub(super) fn afford(&self, more: usize) -> Result<(), Error> {
        let count = 3 * self.generators.len() + more;
        self.watch.afford(
            count * self.generators[0].dense().bytes(),
            "the generators and some random elements",
        )
    }
}
