//! Writes programs in which no line occurs twice, such as the table of a chain's elements.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::ledger::{Ledger, Operation, Place, with_ledger};
use super::lines::{Append, Line, Program, Value};
use super::trace::Trace;
use crate::meter;

/// A program as it grows, with an index of its lines.
pub(crate) struct Writer {
    program: Program,
    known: FxHashMap<u64, u32>,
    /// What it marks the parts of traces with that have a line. No other writer has the same.
    mark: u64,
    /// The parts of a trace that wait for their operands. They may be far more than the stack holds.
    pending: Vec<Place>,
}

impl Writer {
    /// Begins a program on so many `inputs`.
    pub(crate) fn new(inputs: usize) -> Self {
        Self::continuing(Program::new(inputs), 0)
    }

    /// Goes on from `program`, whose values keep their numbers, with room for so many `more` lines.
    pub(crate) fn continuing(program: Program, more: usize) -> Self {
        static MARKS: AtomicU64 = AtomicU64::new(1);
        let mut known = FxHashMap::default();
        known.reserve(program.lines().len() + more);
        for (&line, value) in program.lines().iter().zip(program.inputs()..) {
            known.entry(key(line)).or_insert(value);
        }
        Self {
            program,
            known,
            mark: MARKS.fetch_add(1, Relaxed),
            pending: Vec::new(),
        }
    }

    /// Returns the number of lines so far.
    pub(crate) fn len(&self) -> usize {
        self.program.lines().len()
    }

    pub(crate) fn finish(self) -> Program {
        self.program
    }

    /// Returns the value of `word`, in which generator `i` stands for the program's value `i`.
    pub(crate) fn write(&mut self, word: &Trace) -> Value {
        if let known @ Some(_) = with_ledger(|ledger| self.value(ledger, word.0)) {
            return known;
        }
        let (mut value, mut top) = (None, word.0);
        // The meter may have stopped an earlier word halfway.
        self.pending.clear();
        while let Some(line) = with_ledger(|ledger| self.first_line(ledger, &mut top)) {
            let written = (self.mark, *value.insert(self.push(line)));
            with_ledger(|ledger| ledger.entries[top as usize].written = written);
            let Some(user) = self.pending.pop() else {
                break;
            };
            top = user;
        }
        value
    }

    /// Goes down from `top`, which has no line yet, to an operation whose operands have. Returns its line.
    #[inline]
    fn first_line(&mut self, ledger: &Ledger, top: &mut Place) -> Option<Line> {
        loop {
            let value = |place| self.value(ledger, place).ok_or(place);
            let line = match ledger.entries.get(*top as usize)?.operation {
                Operation::Generator(_) => return None,
                Operation::Inverse(x) => value(x).map(Line::Invert),
                Operation::Product(x, y) => value(x).and_then(|x| Ok(Line::Multiply(x, value(y)?))),
            };
            match line {
                Ok(line) => return Some(line),
                Err(missing) => self.pending.push(std::mem::replace(top, missing)),
            }
        }
    }

    /// Returns the value of the operation at `place`, if there is one and it has been written.
    #[inline]
    fn value(&self, ledger: &Ledger, place: Place) -> Value {
        let entry = ledger.entries.get(place as usize)?;
        match (entry.operation, entry.written) {
            (Operation::Generator(index), _) => Some(index),
            (_, (mark, value)) => (mark == self.mark).then_some(value),
        }
    }
}

/// Returns a number that no other line has.
#[inline]
fn key(line: Line) -> u64 {
    match line {
        Line::Multiply(x, y) => u64::from(x) << 32 | u64::from(y),
        Line::Invert(x) => u64::from(x) << 32 | u64::from(u32::MAX),
    }
}

impl Append for Writer {
    #[inline]
    fn push(&mut self, line: Line) -> u32 {
        meter::spend_entry::<(u64, u32)>(self.known.len(), self.known.capacity());
        *(self.known.entry(key(line))).or_insert_with(|| self.program.push(line))
    }
}

impl Program {
    /// Returns the values of the lines that `roots` need, each after its operands, and as soon
    /// after them as possible, which keeps the evaluation's intermediate values few.
    pub(crate) fn closure(&self, roots: &[Value]) -> IndexSet<u32, FxBuildHasher> {
        let mut done = IndexSet::default();
        let mut opened = FxHashSet::default();
        let mut stack: Vec<u32> = roots.iter().rev().flatten().copied().collect();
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

    /// Returns the [closure](Self::closure) of `roots` as a program, and their values in it.
    pub(crate) fn extract(&self, roots: &[Value]) -> (Self, Vec<Value>) {
        let mut writer = Writer::new(self.inputs() as usize);
        let mut names: Vec<u32> = (0..self.values() as u32).collect();
        for value in self.closure(roots) {
            let line = self.lines()[(value - self.inputs()) as usize];
            names[value as usize] = writer.push(line.rename(|x| names[x as usize]));
        }
        let rename = |root: &Value| root.map(|value| names[value as usize]);
        (writer.finish(), roots.iter().map(rename).collect())
    }
}
