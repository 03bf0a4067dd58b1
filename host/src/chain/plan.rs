//! A chain in the form that tools make and inspect, and its conversion to and from a chain file.

use groupsift_core::chain::layout::{self, Body, IDENTITY, Span, Step};
use groupsift_core::{Chain, Error};
use serde::{Deserialize, Serialize};

use super::file::ChainFile;
use crate::program::lines::{Line, Program, Value};

/// The most values in a chain file's table, and in any of core's programs.
pub(crate) const MAX_VALUES: usize = 65_534;

/// Elements, as values of the plan's table.
pub(crate) type List = Vec<Value>;

/// A word in the generators and its order. It is encoded as core's `Condition`.
pub(crate) type WordOrder = (Vec<u8>, u32);

/// A whole chain.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Plan {
    pub(crate) group: String,
    pub(crate) name: String,
    /// The order of the group, or 0 if it is not known.
    pub(crate) order: u128,
    pub(crate) table: Program,
    pub(crate) conditions: Vec<WordOrder>,
    pub(crate) steps: Vec<(Step<List>, Note<List>)>,
    /// For each step, how many elements its subset has. The paper's chains do not state this.
    pub(crate) sizes: Vec<u128>,
}

/// What a step claims, for `chain verify` to check and `chain show` to print.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Note<L> {
    /// Generators of `L_(i-1)`. On a stage's first step that is the stage's whole group.
    pub(crate) group: L,
    /// Generators of `L_i`.
    pub(crate) subgroup: L,
    pub(crate) subgroup_order: u128,
    /// The class of `a`, the name of `L_i` and the test, joined by `"; "`.
    pub(crate) label: String,
}

impl<L> Note<L> {
    pub(crate) fn map<M>(&self, mut name: impl FnMut(&L) -> M) -> Note<M> {
        Note {
            group: name(&self.group),
            subgroup: name(&self.subgroup),
            subgroup_order: self.subgroup_order,
            label: self.label.clone(),
        }
    }
}

/// The `notes` of a chain file: the group's order, and a note for each step. The sizes may follow.
type Notes = (u128, Vec<Note<Span>>);

impl Plan {
    /// Reads the plan out of a chain.
    pub(crate) fn decode(chain: &Chain<'_>) -> Result<Self, Error> {
        let body = chain.body();
        let ((order, notes), rest): (Notes, _) =
            postcard::take_from_bytes(body.notes).map_err(|_| Error::DamagedChain)?;
        let sizes: Vec<u128> = postcard::from_bytes(rest).unwrap_or_default();
        let mut spans = notes.iter().flat_map(|note| [note.group, note.subgroup]);
        if notes.len() != chain.steps().count()
            || ![0, notes.len()].contains(&sizes.len())
            || spans.any(|span| span.range().end > body.elements.len() / 2)
        {
            return Err(Error::DamagedChain);
        }
        let list = |span: &Span| {
            span.range()
                .map(|index| body.value(index).map(u32::from))
                .collect()
        };
        Ok(Self {
            group: body.group.to_owned(),
            name: body.name.to_owned(),
            order,
            table: table_of(body)?,
            conditions: chain
                .conditions()
                .map(|condition| (condition.word().to_vec(), condition.order()))
                .collect(),
            steps: (chain.steps().zip(notes))
                .map(|(step, note)| (step.map(list), note.map(list)))
                .collect(),
            sizes,
        })
    }

    /// Returns the chain file, without the table's dead lines and with equal lists stored once.
    pub(crate) fn encode(&self) -> Result<ChainFile, crate::error::Error> {
        let mut elements = Elements::default();
        let mut lists = Vec::new();
        for (step, _) in &self.steps {
            step.map(|list| lists.push(list.clone()));
        }
        // Long lists go first, so that short ones may be found inside them.
        lists.sort_by_key(|list| std::cmp::Reverse(list.len()));
        for list in &lists {
            elements.span(list);
        }
        let stored = elements.0.len();
        let mut steps = Vec::new();
        let mut notes: Notes = (self.order, Vec::new());
        for (step, note) in &self.steps {
            steps.extend(to_bytes(&step.map(|list| elements.span(list)))?);
            notes.1.push(note.map(|list| elements.span(list)));
        }
        let mut conditions = Vec::new();
        for condition in &self.conditions {
            conditions.extend(to_bytes(condition)?);
        }
        let (table, values) = self.table.extract(&elements.0);
        let narrow = |count: usize| u16::try_from(count).map_err(|_| Error::ProgramFull);
        narrow(values.len())?;
        let (lines, values) = list_bytes(&table, &values)?;
        let mut notes = to_bytes(&notes)?;
        if !self.sizes.is_empty() {
            notes.extend(to_bytes(&self.sizes)?);
        }
        ChainFile::from_body(Body {
            group: &self.group,
            name: &self.name,
            generators: table.inputs() as u16,
            table: &lines,
            elements: &values,
            stored: narrow(stored)?,
            table_lines_per_answer: narrow(self.table_lines_per_answer())?,
            conditions: &conditions,
            steps: &steps,
            notes: &notes,
            orbits: &[],
        })
    }
}

/// The list of elements of a chain file, as it grows.
#[derive(Default)]
struct Elements(List);

impl Elements {
    fn span(&mut self, list: &[Value]) -> Span {
        if list.is_empty() {
            return Span::default();
        }
        let found = self.0.windows(list.len()).position(|run| run == list);
        let start = found.unwrap_or_else(|| {
            self.0.extend(list);
            self.0.len() - list.len()
        });
        // The caller refuses a list of elements too long for these casts.
        Span {
            start: start as u16,
            len: list.len() as u16,
        }
    }
}

/// Returns the program that makes a chain's elements.
pub(crate) fn table_of(body: &Body<'_>) -> Result<Program, Error> {
    Program::from_lines(body.generators.into(), body.lines().map(Line::from), None)
}

/// Returns the bytes of a table, and of a list of its values, if a chain file can number them.
pub(crate) fn list_bytes(table: &Program, values: &[Value]) -> Result<(Vec<u8>, Vec<u8>), Error> {
    if table.values() > MAX_VALUES {
        return Err(Error::ProgramFull);
    }
    let lines = table
        .lines()
        .iter()
        .flat_map(|line| layout::encode(line.narrow()));
    let values = values
        .iter()
        .flat_map(|value| value.map_or(IDENTITY, |x| x as u16).to_le_bytes());
    Ok((lines.collect(), values.collect()))
}

pub(crate) fn to_bytes(record: &impl Serialize) -> Result<Vec<u8>, Error> {
    postcard::to_allocvec(record).map_err(|_| Error::StorageFull)
}
