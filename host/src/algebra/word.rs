//! Words in the generators that share their common parts, and elements that remember theirs.

use std::rc::Rc;

use groupsift_core::program::{Instruction, Value};
use groupsift_core::{Error, Group, GroupAction};
use rustc_hash::{FxHashMap, FxHashSet};

use super::table::Table;
use crate::element::{Ambient, Element};

/// How an element was computed. The default is the identity.
#[derive(Clone, Debug, Default)]
pub(crate) struct Word(Option<Rc<Node>>);

#[derive(Debug)]
enum Node {
    Generator(u16),
    Product(Word, Word),
    Inverse(Word),
}

/// A word may be far deeper than the stack, so nothing here recurses.
impl Drop for Word {
    fn drop(&mut self) {
        let (mut next, mut later) = (self.0.take(), Vec::new());
        while let Some(node) = next.take().or_else(|| later.pop()) {
            match Rc::into_inner(node) {
                Some(Node::Product(mut x, mut y)) => {
                    next = x.0.take();
                    later.extend(y.0.take().filter(|y| Rc::strong_count(y) == 1));
                }
                Some(Node::Inverse(mut x)) => next = x.0.take(),
                _ => {}
            }
        }
    }
}

impl Word {
    pub(crate) fn generator(index: u16) -> Self {
        Self(Some(Rc::new(Node::Generator(index))))
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            (None, _) => other.clone(),
            (_, None) => self.clone(),
            _ => Self(Some(Rc::new(Node::Product(self.clone(), other.clone())))),
        }
    }

    pub(crate) fn inverse(&self) -> Self {
        match self.0.as_deref() {
            None => Self::default(),
            Some(Node::Inverse(x)) => x.clone(),
            Some(_) => Self(Some(Rc::new(Node::Inverse(self.clone())))),
        }
    }

    /// Returns the word for `y⁻¹xy`, where this is `x`.
    pub(crate) fn conjugate(&self, y: &Self) -> Self {
        y.inverse().times(self).times(y)
    }

    /// Returns the number of lines in one program for all these words.
    pub(crate) fn lines<'a>(words: impl IntoIterator<Item = &'a Self>) -> usize {
        let mut stack: Vec<&Self> = words.into_iter().collect();
        let mut seen = FxHashSet::default();
        while let Some(word) = stack.pop() {
            match word.0.as_deref() {
                Some(node @ Node::Product(x, y)) if seen.insert(&raw const *node) => {
                    stack.extend([x, y])
                }
                Some(node @ Node::Inverse(x)) if seen.insert(&raw const *node) => stack.push(x),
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
    written: FxHashMap<*const Node, (Word, u16)>,
}

impl Writer {
    pub(crate) fn new(table: Table) -> Self {
        let written = FxHashMap::default();
        Self { table, written }
    }

    /// Returns the value of `word`, in which generator `i` stands for the table's value `i`.
    pub(crate) fn write(&mut self, word: &Word) -> Result<Value, Error> {
        let mut pending = vec![word];
        while let Some(&top) = pending.last() {
            let operands = match top.0.as_deref() {
                _ if self.value(top).is_some() => None,
                Some(Node::Product(x, y)) => Some([x, y]),
                Some(Node::Inverse(x)) => Some([x, x]),
                _ => None,
            };
            match (
                operands.map(|pair| pair.map(|x| self.value(x).ok_or(x))),
                &top.0,
            ) {
                (Some([Err(missing), _] | [_, Err(missing)]), _) => pending.push(missing),
                (Some([Ok(x), Ok(y)]), Some(node)) => {
                    let value = self.table.push(match **node {
                        Node::Product(..) => Instruction::Multiply(x, y),
                        _ => Instruction::Invert(x),
                    })?;
                    self.written.insert(Rc::as_ptr(node), (top.clone(), value));
                    pending.pop();
                }
                _ => _ = pending.pop(),
            }
        }
        Ok(self.value(word))
    }

    fn value(&self, word: &Word) -> Value {
        match word.0.as_deref()? {
            Node::Generator(index) => Some(*index),
            node => self.written.get(&&raw const *node).map(|&(_, value)| value),
        }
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

impl Traced<Element> {
    /// Multiplies by `y`, and then by `z` if there is one.
    pub(crate) fn multiply_by(&mut self, ambient: &Ambient, y: &Self, z: Option<&Self>) {
        ambient.multiply_by(&mut self.value, &y.value, z.map(|z| &z.value));
        for factor in [y].into_iter().chain(z) {
            self.word = self.word.times(&factor.word);
        }
    }
}

/// A group whose elements are [`Traced`], so that any black-box algorithm also gives words.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tracing<'a>(pub(crate) &'a Ambient);

impl Group for Tracing<'_> {
    type Element = Traced<Element>;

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
