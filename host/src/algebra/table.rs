//! The one straight-line program that computes all the elements of a chain.

use groupsift_core::program::{Instruction, Value, scratch_len};
use groupsift_core::{Error, Group, Program, ProgramView};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

/// A program with as many lines as can be numbered.
pub(crate) fn longest_program() -> Box<ProgramView> {
    Box::new(Program::<{ u16::MAX as usize }>::new(0))
}

/// Returns the value of `program` on these generators.
pub(crate) fn evaluate<G: Group>(
    program: &ProgramView,
    group: &G,
    generators: &[G::Element],
) -> Result<G::Element, Error> {
    let scratch = &mut vec![0; scratch_len(program.len())];
    let slots = &mut vec![group.identity(); program.slots(scratch)?];
    program.evaluate(group, generators, slots, scratch)
}

/// Lines in the generators, numbered as in a program. No line occurs twice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Table {
    inputs: u16,
    lines: Vec<Instruction>,
    known: FxHashMap<Instruction, u16>,
}

impl Table {
    pub(crate) fn new(inputs: u16) -> Self {
        Self {
            inputs,
            lines: Vec::new(),
            known: FxHashMap::default(),
        }
    }

    /// Takes `lines` as they are, so that every value keeps its number.
    pub(crate) fn from_lines(
        inputs: u16,
        lines: impl IntoIterator<Item = Instruction>,
    ) -> Result<Self, Error> {
        let mut table = Self::new(inputs);
        for line in lines {
            table.append(line)?;
        }
        Ok(table)
    }

    /// Makes room for so many `more` lines.
    pub(crate) fn reserve(&mut self, more: usize) {
        self.lines.reserve(more);
        self.known.reserve(more);
    }

    pub(crate) fn inputs(&self) -> u16 {
        self.inputs
    }

    pub(crate) fn lines(&self) -> &[Instruction] {
        &self.lines
    }

    /// Returns the value of `line`, appending it if it is new.
    pub(crate) fn push(&mut self, line: Instruction) -> Result<u16, Error> {
        match self.known.get(&line) {
            Some(&value) => Ok(value),
            None => self.append(line),
        }
    }

    /// Returns the value `xy`.
    pub(crate) fn multiply(&mut self, x: Value, y: Value) -> Result<Value, Error> {
        match (x, y) {
            (Some(x), Some(y)) => self.push(Instruction::Multiply(x, y)).map(Some),
            _ => Ok(x.or(y)),
        }
    }

    fn append(&mut self, line: Instruction) -> Result<u16, Error> {
        let value = u16::try_from(usize::from(self.inputs) + self.lines.len())
            .ok()
            .filter(|&value| value < u16::MAX - 1)
            .ok_or(Error::ProgramFull)?;
        if line.operands().iter().any(|&operand| operand >= value) {
            return Err(Error::UnknownValue);
        }
        self.lines.push(line);
        self.known.entry(line).or_insert(value);
        Ok(value)
    }

    /// Returns the line that defines `value`, or `None` for a generator.
    fn line(&self, value: u16) -> Option<Instruction> {
        let index = value.checked_sub(self.inputs)?;
        self.lines.get(usize::from(index)).copied()
    }

    /// Returns the values of the lines that `roots` need, each after its operands, and as soon
    /// after them as possible, which keeps the evaluation's intermediate values few.
    pub(crate) fn closure(&self, roots: &[Value]) -> IndexSet<u16, FxBuildHasher> {
        let mut done = IndexSet::default();
        let mut opened = FxHashSet::default();
        let mut stack: Vec<u16> = roots.iter().rev().flatten().copied().collect();
        while let Some(value) = stack.pop() {
            let Some(line) = self.line(value) else {
                continue;
            };
            if opened.insert(value) {
                let [x, y] = line.operands();
                stack.extend([value, y, x]);
            } else {
                done.insert(value);
            }
        }
        done
    }

    /// Returns the table with only the lines that `roots` need, and their values in it.
    pub(crate) fn extract(&self, roots: &[Value]) -> Result<(Self, Vec<Value>), Error> {
        let mut table = Self::new(self.inputs);
        let mut names: FxHashMap<u16, u16> = (0..self.inputs).map(|x| (x, x)).collect();
        for value in self.closure(roots) {
            let line = self.line(value).ok_or(Error::UnknownValue)?;
            let name = table.push(line.rename(|operand| names[&operand]))?;
            names.insert(value, name);
        }
        let rename = |value: u16| names.get(&value).copied().ok_or(Error::UnknownValue);
        let roots = roots.iter().map(|root| root.map(rename).transpose());
        Ok((table, roots.collect::<Result<_, _>>()?))
    }

    /// Returns every value, the generators first.
    pub(crate) fn evaluate<G: Group>(
        &self,
        group: &G,
        generators: &[G::Element],
    ) -> Vec<G::Element> {
        all_values(&self.lines, group, generators)
    }
}

/// Returns the `generators`, and then the value of each of the `lines`.
pub(crate) fn all_values<G: Group>(
    lines: &[Instruction],
    group: &G,
    generators: &[G::Element],
) -> Vec<G::Element> {
    let mut values = Vec::with_capacity(generators.len() + lines.len());
    values.extend_from_slice(generators);
    for &line in lines {
        let read = |value: u16| &values[usize::from(value)];
        values.push(match line {
            Instruction::Multiply(x, y) => group.multiply(read(x), read(y)),
            Instruction::Invert(x) => group.invert(read(x)),
        });
    }
    values
}
