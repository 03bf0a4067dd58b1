//! Words in the generators that share their common parts, and elements that remember theirs.

use std::rc::Rc;

use groupsift_core::program::{Instruction, Value};
use groupsift_core::{Error, Group};
use rustc_hash::{FxHashMap, FxHashSet};

use super::table::Table;

/// How an element was computed. The default is the identity.
#[derive(Clone, Debug, Default)]
pub(crate) struct Word(Option<Rc<Node>>);

#[derive(Debug)]
enum Node {
    Generator(u16),
    Product(Rc<Node>, Rc<Node>),
    Inverse(Rc<Node>),
}

impl Word {
    pub(crate) fn generator(index: u16) -> Self {
        Self(Some(Rc::new(Node::Generator(index))))
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        Self(match (self.0.clone(), other.0.clone()) {
            (Some(x), Some(y)) => Some(Rc::new(Node::Product(x, y))),
            (x, y) => x.or(y),
        })
    }

    pub(crate) fn inverse(&self) -> Self {
        Self(self.0.as_ref().map(|node| match &**node {
            Node::Inverse(x) => x.clone(),
            _ => Rc::new(Node::Inverse(node.clone())),
        }))
    }

    /// Returns the number of lines in one program for all these words.
    pub(crate) fn lines<'a>(words: impl IntoIterator<Item = &'a Self>) -> usize {
        let mut stack: Vec<&Node> = words.into_iter().filter_map(|w| w.0.as_deref()).collect();
        let mut seen = FxHashSet::default();
        while let Some(node) = stack.pop() {
            match node {
                Node::Product(x, y) if seen.insert(&raw const *node) => stack.extend([&**x, &**y]),
                Node::Inverse(x) if seen.insert(&raw const *node) => stack.push(x),
                _ => {}
            }
        }
        seen.len()
    }
}

/// Writes words into a table, each shared part once.
pub(crate) struct Writer {
    pub(crate) table: Table,
    /// Holding each node keeps its address from being used again.
    written: FxHashMap<*const Node, (Rc<Node>, u16)>,
}

impl Writer {
    pub(crate) fn new(table: Table) -> Self {
        let written = FxHashMap::default();
        Self { table, written }
    }

    /// Returns the value of `word`, in which generator `i` stands for the table's value `i`.
    pub(crate) fn write(&mut self, word: &Word) -> Result<Value, Error> {
        word.0.as_ref().map(|node| self.node(node)).transpose()
    }

    fn node(&mut self, node: &Rc<Node>) -> Result<u16, Error> {
        if let Some(&(_, value)) = self.written.get(&Rc::as_ptr(node)) {
            return Ok(value);
        }
        let line = match &**node {
            Node::Generator(index) => return Ok(*index),
            Node::Product(x, y) => Instruction::Multiply(self.node(x)?, self.node(y)?),
            Node::Inverse(x) => Instruction::Invert(self.node(x)?),
        };
        let value = self.table.push(line)?;
        self.written.insert(Rc::as_ptr(node), (node.clone(), value));
        Ok(value)
    }
}

/// An element with a word for it.
#[derive(Clone, Debug)]
pub(crate) struct Traced<E> {
    pub(crate) value: E,
    pub(crate) word: Word,
}

impl<E: Clone> Traced<E> {
    /// Returns the generators, each with its own letter as its word.
    pub(crate) fn generators(generators: &[E]) -> Vec<Self> {
        let traced = |(value, index): (&E, u16)| Self {
            value: value.clone(),
            word: Word::generator(index),
        };
        generators.iter().zip(0..).map(traced).collect()
    }
}

/// A group whose elements are [`Traced`], so that any black-box algorithm also gives words.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tracing<'a, G>(pub(crate) &'a G);

impl<G: Group> Group for Tracing<'_, G> {
    type Element = Traced<G::Element>;

    fn identity(&self) -> Self::Element {
        Traced {
            value: self.0.identity(),
            word: Word::default(),
        }
    }

    fn multiply(&self, x: &Self::Element, y: &Self::Element) -> Self::Element {
        Traced {
            value: self.0.multiply(&x.value, &y.value),
            word: x.word.times(&y.word),
        }
    }

    fn invert(&self, x: &Self::Element) -> Self::Element {
        Traced {
            value: self.0.invert(&x.value),
            word: x.word.inverse(),
        }
    }

    fn equal(&self, x: &Self::Element, y: &Self::Element) -> bool {
        self.0.equal(&x.value, &y.value)
    }
}
