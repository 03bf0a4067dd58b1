//! Elements that remember how they were made.
//!
//! A search makes millions of elements and keeps a few. So each holds a counted reference to the
//! operation that made it, which is freed with the element, and only those that are kept are
//! [written](super::writer::Writer::write) into a program.

use std::cell::Cell;
use std::rc::Rc;

use groupsift_core::{Group, GroupAction};
use rustc_hash::FxHashSet;

use crate::element::{Ambient, Element};

/// How an element was computed. The default is the identity.
#[derive(Clone, Debug, Default)]
pub(crate) struct Trace(pub(super) Option<Rc<Made>>);

#[derive(Debug)]
pub(super) struct Made {
    pub(super) by: Operation,
    /// The latest writer that has given it a line, and that line's value.
    pub(super) written: Cell<(u64, u32)>,
}

#[derive(Debug)]
pub(super) enum Operation {
    Generator(u32),
    Product(Trace, Trace),
    Inverse(Trace),
}

/// A word may be far deeper than the stack, so nothing here recurses.
impl Drop for Trace {
    fn drop(&mut self) {
        let (mut next, mut later) = (self.0.take(), Vec::new());
        while let Some(operation) = next.take().or_else(|| later.pop()) {
            match Rc::into_inner(operation).map(|made| made.by) {
                Some(Operation::Product(mut x, mut y)) => {
                    next = x.0.take();
                    later.extend(y.0.take().filter(|y| Rc::strong_count(y) == 1));
                }
                Some(Operation::Inverse(mut x)) => next = x.0.take(),
                _ => {}
            }
        }
    }
}

impl Trace {
    fn made(by: Operation) -> Self {
        let written = Cell::default();
        Self(Some(Rc::new(Made { by, written })))
    }

    fn operation(&self) -> Option<&Operation> {
        self.0.as_ref().map(|made| &made.by)
    }

    pub(crate) fn generator(index: u32) -> Self {
        Self::made(Operation::Generator(index))
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            (None, _) => other.clone(),
            (_, None) => self.clone(),
            _ => Self::made(Operation::Product(self.clone(), other.clone())),
        }
    }

    pub(crate) fn inverse(&self) -> Self {
        match self.operation() {
            None => Self::default(),
            Some(Operation::Inverse(x)) => x.clone(),
            Some(_) => Self::made(Operation::Inverse(self.clone())),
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
            match word.operation() {
                Some(operation @ Operation::Product(x, y))
                    if seen.insert(&raw const *operation) =>
                {
                    stack.extend([x, y])
                }
                Some(operation @ Operation::Inverse(x)) if seen.insert(&raw const *operation) => {
                    stack.push(x)
                }
                _ => {}
            }
        }
        seen.len()
    }
}

/// An element with a word for it.
#[derive(Clone, Debug)]
pub(crate) struct Traced<E> {
    pub(crate) value: E,
    pub(crate) word: Trace,
}

impl<E: Clone> Traced<E> {
    /// Returns another form of the same element.
    pub(crate) fn with<F>(&self, value: F) -> Traced<F> {
        let word = self.word.clone();
        Traced { value, word }
    }

    /// Returns the generators, each with its own letter as its word.
    pub(crate) fn generators(generators: &[E]) -> Vec<Self> {
        let traced = |(value, index): (&E, u32)| Self {
            value: value.clone(),
            word: Trace::generator(index),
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
            word: Trace::default(),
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

    fn is_identity(&self, x: &Self::Element) -> bool {
        self.0.is_identity(&x.value)
    }
}

/// The free group of the words alone.
pub(crate) struct Words;

impl Group for Words {
    type Element = Trace;

    fn identity(&self) -> Trace {
        Trace::default()
    }

    fn multiply(&self, x: &Trace, y: &Trace) -> Trace {
        x.times(y)
    }

    fn invert(&self, x: &Trace) -> Trace {
        x.inverse()
    }

    /// Only the very same trace counts as equal.
    fn equal(&self, x: &Trace, y: &Trace) -> bool {
        x.0.as_ref().map(Rc::as_ptr) == y.0.as_ref().map(Rc::as_ptr)
    }
}
