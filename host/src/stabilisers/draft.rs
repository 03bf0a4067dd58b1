//! The file of a stabiliser chain, written level by level.

use groupsift_core::chain::layout::{
    Body, Corrections, Fraction, Optional, Orbit, Search, Span, Step, Targets, Test, Tries,
};
use groupsift_core::{BasePoint, Error as CoreError};

use super::labelling::Labelling;
use crate::algebra::forest::Forest;
use crate::chain::file::ChainFile;
use crate::chain::plan::{MAX_VALUES, list_bytes, to_bytes};
use crate::error::Error;
use crate::program::lines::{Append, Value};
use crate::program::writer::Writer;

pub(super) struct Draft {
    pub(super) writer: Writer,
    /// The most labels to a level, where single edges are no more than that.
    most: usize,
    /// Whether the hash tables are to be as small as they can.
    is_tight: bool,
    elements: Vec<Value>,
    steps: Vec<u8>,
    orbits: Vec<u8>,
    /// The lines that only labels of several edges need, in all and for one answer.
    label_lines: usize,
    per_answer: usize,
    products: usize,
}

impl Draft {
    pub(super) fn new(writer: Writer, most: usize, is_tight: bool) -> Self {
        Self {
            writer,
            most,
            is_tight,
            elements: vec![None],
            steps: Vec::new(),
            orbits: Vec::new(),
            label_lines: 0,
            per_answer: 0,
            products: 0,
        }
    }

    /// Adds the step that fixes `point`, the root of `tree`.
    pub(super) fn level(
        &mut self,
        (point, tree): (BasePoint<'_>, &Forest),
        key: impl Fn(u32) -> u64,
        value_of_edge: impl Fn(usize) -> u32,
    ) -> Result<(), CoreError> {
        let (labelling, reach) = Labelling::even(tree, self.most);
        let start = self.elements.len();
        self.elements.reserve(labelling.labels.len());
        for &(edge, rest) in &labelling.labels {
            let edge = Some(value_of_edge(edge));
            let (before, rest) = (
                self.writer.len(),
                rest.and_then(|x| self.elements[start + x]),
            );
            self.elements.push(self.writer.multiply(edge, rest));
            self.label_lines += self.writer.len() - before;
        }
        let offset = u32::try_from(self.orbits.len()).map_err(|_| CoreError::StorageFull)?;
        self.step(
            tree.len(),
            Search::Tree(Tries(self.since(start)?)),
            Test::Fixes(offset),
        )?;
        let depth = tree.depth().div_ceil(reach) as usize;
        self.per_answer += tree.depth() as usize;
        self.products += depth;
        let mut keys = Vec::with_capacity(tree.len());
        keys.extend(tree.points().map(|point| (point, key(point))));
        self.orbits.extend(to_bytes(&Orbit {
            point,
            depth: narrow(depth)?,
            slots: &labelling.slots(&keys, self.is_tight),
        })?);
        Ok(())
    }

    /// Returns the file, whose last step compares with all of the `last` group. An empty list stands
    /// for the trivial one.
    pub(super) fn finish(mut self, group: &str, last: &[Value]) -> Result<ChainFile, Error> {
        self.elements.extend(last);
        let targets = match last.len() {
            0 => Span { start: 0, len: 1 },
            len => self.since(self.elements.len() - len)?,
        };
        let (search, test) = (
            Search::Cover(Tries::default()),
            Test::Equals(Targets(targets)),
        );
        self.step(targets.len.into(), search, test)?;
        let program = self.writer.finish();
        // A sift numbers its own lines after the whole table: one for each label, and two to end with.
        if program.values() + self.products + 2 > MAX_VALUES {
            return Err(CoreError::ProgramFull.into());
        }
        let (table, values) = list_bytes(&program, &self.elements)?;
        let lines = program.lines().len();
        let needed = lines.min(lines - self.label_lines + self.per_answer);
        ChainFile::from_body(Body {
            group,
            name: "stabiliser",
            generators: program.inputs() as u16,
            table: &table,
            elements: &values,
            stored: narrow(self.elements.len())?,
            table_lines_per_answer: narrow(needed + self.products)?,
            conditions: &[],
            steps: &self.steps,
            notes: &[],
            orbits: &self.orbits,
        })
    }

    /// Returns the elements from `start` on.
    fn since(&self, start: usize) -> Result<Span, CoreError> {
        Ok(Span {
            start: narrow(start)?,
            len: narrow(self.elements.len() - start)?,
        })
    }

    fn step(&mut self, index: usize, search: Search, test: Test) -> Result<(), CoreError> {
        self.steps.extend(to_bytes(&Step {
            conjugate: Optional::default(),
            p: Fraction(1, index as u32),
            search,
            test,
            corrections: Corrections::default(),
            branch: None,
        })?);
        Ok(())
    }
}

fn narrow(count: usize) -> Result<u16, CoreError> {
    u16::try_from(count).map_err(|_| CoreError::ProgramFull)
}
