//! Settles which group the user's generators generate, and which chain serves them.

use groupsift_core::program::Instruction;
use groupsift_core::{Chain, Error as CoreError, ProgramView};

use super::identify::Orders;
use super::standardise;
use super::stored::Stored;
use crate::catalogue::{self, GROUPS, Known};
use crate::chain::built_in_chains;
use crate::chain::table::Table;
use crate::element::{Ambient, Element};
use crate::random::RandomElements;
use crate::word::Writer;
use crate::{ChainFile, Error};

/// If the chain's group is a proper subgroup, a random element sifts with probability at most
/// 1/2. The conditions leave little room for that anyway.
const CHECKS: usize = 16;

const ADVICE: &str = "for a group that is not built in, make a chain with `groupsift chain build`";

/// A chain, prepared for elements that generate the same group as the user's generators.
pub(super) struct Recognised {
    pub(super) stored: Stored<Element>,
    /// `None` if the user's generators are the chain's own.
    pub(super) standard: Option<Standard>,
}

/// Standard generators, with their lines and values in the user's generators.
#[derive(Clone, Debug)]
pub(crate) struct Standard {
    pub(crate) elements: Vec<Element>,
    pub(crate) lines: Vec<Instruction>,
    pub(crate) values: Vec<u16>,
}

impl Standard {
    /// Appends the lines to `program`, which has the user's generators as inputs and no lines yet.
    pub(super) fn write(&self, program: &mut ProgramView) -> Result<(), CoreError> {
        self.lines
            .iter()
            .try_for_each(|&line| program.push(line).map(drop))
    }
}

pub(super) struct Recogniser<'a> {
    pub(super) ambient: &'a Ambient,
    pub(super) generators: &'a [Element],
    pub(super) seed: u64,
}

impl Recogniser<'_> {
    /// Finds the group among the built-in ones, and prepares its best chain.
    pub(super) fn identify(&self) -> Result<Recognised, Error> {
        let mut best_chains = GROUPS.iter().flat_map(|g| built_in_chains(g.name).take(1));
        if let Some(recognised) = best_chains.find_map(|(_, file)| self.as_given(file).ok()) {
            return Ok(recognised);
        }
        let orders = Orders::sample(self.ambient, self.generators, self.seed);
        let Some(group) = orders.group() else {
            return Err(Error::Generators(format!(
                "the generators generate none of the built-in groups ({}): {orders}; {ADVICE}",
                catalogue::names()
            )));
        };
        self.standardise(group, &orders)
    }

    /// Confirms that the group is `group`, and prepares its best chain.
    pub(super) fn confirm(&self, group: &Known) -> Result<Recognised, Error> {
        let fault = match self.as_given(ChainFile::built_in(group.name, None)?) {
            Err(Error::Generators(fault)) => fault,
            other => return other,
        };
        let orders = Orders::sample(self.ambient, self.generators, self.seed);
        if orders.fit(group) {
            return self.standardise(group, &orders);
        }
        let hint = match orders.group() {
            Some(other) => format!("they fit {0}, so try `--group {0}`; {ADVICE}", other.name),
            None => ADVICE.to_owned(),
        };
        Err(Error::Generators(format!(
            "these are not standard generators of {name} ({fault}), nor do they generate {name}: \
             {orders}, and {}; {hint}",
            orders.misfit(group),
            name = group.name
        )))
    }

    /// Prepares `file` for the user's generators themselves.
    pub(super) fn as_given(&self, file: ChainFile) -> Result<Recognised, Error> {
        let stored = self.prepare(file, self.generators)?;
        let standard = None;
        Ok(Recognised { stored, standard })
    }

    /// Prepares `file`, if `generators` satisfy its conditions and their random products sift.
    fn prepare(&self, file: ChainFile, generators: &[Element]) -> Result<Stored<Element>, Error> {
        let stored = Stored::new(file.clone(), self.ambient, generators)
            .map_err(|error| explain(error, &file.chain(), generators.len()))?;
        if has_presentation(&file) {
            return Ok(stored);
        }
        let mut random = RandomElements::new(self.ambient, generators, self.seed);
        match stored.first_outsider(self.ambient, (0..CHECKS).map(|_| random.element()))? {
            None => Ok(stored),
            Some(_) => Err(Error::Generators("a product of them does not sift".into())),
        }
    }

    /// Finds standard generators of `group`, then sifts the user's generators to show that they
    /// generate nothing larger.
    fn standardise(&self, group: &Known, orders: &Orders) -> Result<Recognised, Error> {
        let refuse = |reason: &str| {
            Error::Generators(format!(
                "the generators do not generate {name}: {orders}, as in {name}, but {reason}; \
                 {ADVICE}",
                name = group.name
            ))
        };
        let file = ChainFile::built_in(group.name, None)?;
        let pair = standardise::search(self.ambient, self.generators, &file.chain(), self.seed)
            .ok_or_else(|| refuse("no standard generators were found"))?;
        let elements = pair.iter().map(|x| x.value.clone()).collect::<Vec<_>>();
        let stored = self.prepare(file, &elements).map_err(|error| match error {
            Error::Generators(_) => refuse("some of its elements do not sift"),
            other => other,
        })?;
        if let Some(place) = stored.first_outsider(self.ambient, self.generators.to_vec())? {
            let number = place + 1;
            return Err(refuse(&format!(
                "it is larger: generator {number} lies outside a subgroup {}",
                group.name
            )));
        }
        let mut writer = Writer::new(Table::new(self.generators.len() as u16));
        let mut values = Vec::new();
        for x in &pair {
            values.extend(writer.write(&x.word)?);
        }
        let lines = writer.table.lines().to_vec();
        let standard = Some(Standard {
            elements,
            lines,
            values,
        });
        Ok(Recognised { stored, standard })
    }
}

/// Tells whether the conditions of `file` define its group, so that they need no further check.
fn has_presentation(file: &ChainFile) -> bool {
    let mut chains = ["M11", "M12"].into_iter().flat_map(built_in_chains);
    chains.any(|(_, built_in)| built_in == *file)
}

/// Names the condition that `given` generators failed.
pub(crate) fn explain(error: CoreError, chain: &Chain<'_>, given: usize) -> Error {
    let failed = match error {
        CoreError::NotStandard(index) => chain.conditions().nth(usize::from(index)),
        _ => None,
    };
    match (error, failed) {
        (_, Some(condition)) => Error::Generators(format!("the condition `{condition}` fails")),
        (CoreError::GeneratorCount, _) => Error::Generators(format!(
            "{} generators are needed, not {given}",
            chain.generators()
        )),
        _ => error.into(),
    }
}
