//! Writes programs in which no line occurs twice, such as the table of a chain's elements.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::lines::{Append, Line, Program, Value};
use super::trace::{Operation, Trace};
use crate::meter;

/// A program as it grows, with an index of its lines.
pub(crate) struct Writer {
    program: Program,
    known: FxHashMap<Line, u32>,
    /// What it marks the parts of traces with that have a line. No other writer has the same.
    mark: u64,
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
            known.entry(line).or_insert(value);
        }
        Self {
            program,
            known,
            mark: MARKS.fetch_add(1, Relaxed),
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
        if let known @ Some(_) = self.value(word) {
            return known;
        }
        // A trace may be far deeper than the stack, so this does not recurse.
        let mut pending = vec![word];
        while let Some(&top) = pending.last() {
            let unwritten = top.0.as_ref().filter(|_| self.value(top).is_none());
            let (operation, operands) = match unwritten.map(|x| (x, &x.by)) {
                Some((operation, Operation::Product(x, y))) => (operation, [x, y]),
                Some((operation, Operation::Inverse(x))) => (operation, [x, x]),
                _ => {
                    pending.pop();
                    continue;
                }
            };
            match operands.map(|x| self.value(x).ok_or(x)) {
                [Err(missing), _] | [_, Err(missing)] => pending.push(missing),
                [Ok(x), Ok(y)] => {
                    let value = self.push(match operation.by {
                        Operation::Product(..) => Line::Multiply(x, y),
                        _ => Line::Invert(x),
                    });
                    operation.written.set((self.mark, value));
                    pending.pop();
                }
            }
        }
        self.value(word)
    }

    /// Returns the value of `word` if it has been written, and is not the identity.
    fn value(&self, word: &Trace) -> Value {
        let made = word.0.as_deref()?;
        match (&made.by, made.written.get()) {
            (Operation::Generator(index), _) => Some(*index),
            (_, (mark, value)) => (mark == self.mark).then_some(value),
        }
    }
}

impl Append for Writer {
    fn push(&mut self, line: Line) -> u32 {
        meter::spend_entry::<(Line, u32)>(self.known.len(), self.known.capacity());
        *(self.known.entry(line)).or_insert_with(|| self.program.push(line))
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
