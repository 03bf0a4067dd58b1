//! New generators in terms of old ones.

use groupsift_core::Group;

use super::buffer::Buffer;
use super::lines::{Append, Program};
use super::trace::Trace;
use super::writer::Writer;

/// Some elements as values of one program in the generators. It turns a program in those elements
/// into one in the generators.
#[derive(Clone, Debug)]
pub(crate) struct Substitution {
    pub(crate) table: Program,
    pub(crate) values: Vec<u32>,
}

impl Substitution {
    /// Keeps the elements that have these `words` in so many `generators`.
    pub(crate) fn new<'a>(generators: usize, words: impl IntoIterator<Item = &'a Trace>) -> Self {
        let mut writer = Writer::new(generators);
        let value = |word| {
            // An input of a program is a value, so the identity needs lines here.
            let value = writer.write(word);
            value.or_else(|| writer.commutator(Some(0), Some(0)))
        };
        Self {
            values: words.into_iter().filter_map(value).collect(),
            table: writer.finish(),
        }
    }

    /// Returns the substitution of each of so many `generators` for itself.
    pub(crate) fn identity(generators: usize) -> Self {
        Self {
            table: Program::new(generators),
            values: (0..generators as u32).collect(),
        }
    }

    /// Returns the elements of `next`, which is written in these, in terms of the generators.
    pub(crate) fn then(mut self, next: &Self) -> Self {
        let names = self.table.append(&next.table, &self.values);
        self.values = next.values.iter().map(|&x| names[x as usize]).collect();
        self
    }

    /// Returns the elements, for these `generators` of any group.
    pub(crate) fn elements<G: Group>(
        &self,
        group: &G,
        generators: &[G::Element],
    ) -> Vec<G::Element> {
        let wanted: Vec<_> = self.values.iter().copied().map(Some).collect();
        self.table.values_of(&wanted, group, generators)
    }

    /// Rewrites the program in `buffer`, whose inputs are the elements, in the generators.
    pub(crate) fn apply(&self, buffer: &mut Buffer) {
        buffer.link(&self.table, |input| self.values[input as usize]);
    }

    /// Returns a program for the element with this `index`.
    pub(crate) fn program(&self, index: u32) -> Program {
        let mut buffer = Buffer::default();
        buffer.begin(self.values.len()).set_output(Some(index));
        self.apply(&mut buffer);
        std::mem::take(buffer.program())
    }
}

/// Returns `program` on only its first so many `inputs`, unless it uses the others.
pub(crate) fn narrowed(program: &Program, inputs: usize) -> Option<Program> {
    let dropped = inputs as u32..program.inputs();
    let operands = program.lines().iter().flat_map(|line| line.operands());
    (!operands
        .chain(program.output())
        .any(|x| dropped.contains(&x)))
    .then_some(())?;
    let mut narrow = Program::new(inputs);
    let output = narrow.call(program, &Vec::from_iter(0..program.inputs()));
    narrow.set_output(output);
    Some(narrow)
}
