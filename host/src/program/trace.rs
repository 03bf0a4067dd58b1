//! Elements that remember how they were made.
//!
//! A search makes millions of elements and keeps a few. So each holds a counted reference to the
//! operation that made it, which is freed with the element, and only those that are kept are
//! [written](super::writer::Writer::write) into a program.

use std::marker::PhantomData;

use groupsift_core::Group;
use rustc_hash::FxHashSet;

use super::ledger::{NOWHERE, Operation, Place, with_ledger};
use crate::algebra::random::Reusing;
use crate::element::{Ambient, Element};

/// How an element was computed. The default is the identity. It stays on its thread.
#[derive(Debug)]
pub(crate) struct Trace(pub(super) Place, PhantomData<*const ()>);

impl Default for Trace {
    #[inline]
    fn default() -> Self {
        Self(NOWHERE, PhantomData)
    }
}

impl Clone for Trace {
    #[inline]
    fn clone(&self) -> Self {
        Self::shared(self.0)
    }
}

impl Drop for Trace {
    #[inline]
    fn drop(&mut self) {
        if self.0 != NOWHERE {
            with_ledger(|ledger| ledger.release(self.0));
        }
    }
}

impl Trace {
    #[inline]
    fn made(by: Operation) -> Self {
        Self(with_ledger(|ledger| ledger.enter(by)), PhantomData)
    }

    #[inline]
    fn shared(place: Place) -> Self {
        if place != NOWHERE {
            with_ledger(|ledger| ledger.share(place));
        }
        Self(place, PhantomData)
    }

    pub(crate) fn generator(index: u32) -> Self {
        Self::made(Operation::Generator(index))
    }

    #[inline]
    pub(crate) fn times(&self, other: &Self) -> Self {
        match (self.0, other.0) {
            (NOWHERE, place) | (place, NOWHERE) => Self::shared(place),
            (x, y) => Self::made(Operation::Product(x, y)),
        }
    }

    pub(crate) fn inverse(&self) -> Self {
        match with_ledger(|ledger| Some(ledger.entries.get(self.0 as usize)?.operation)) {
            None => Self::default(),
            Some(Operation::Inverse(x)) => Self::shared(x),
            Some(_) => Self::made(Operation::Inverse(self.0)),
        }
    }

    /// Returns the word for `y⁻¹xy`, where this is `x`.
    pub(crate) fn conjugate(&self, y: &Self) -> Self {
        y.inverse().times(self).times(y)
    }

    /// Returns the number of lines in one program for all these words.
    pub(crate) fn lines<'a>(words: impl IntoIterator<Item = &'a Self>) -> usize {
        let mut stack = Vec::from_iter(words.into_iter().map(|word| word.0));
        let mut seen = FxHashSet::default();
        while let Some(place) = stack.pop() {
            match with_ledger(|ledger| Some(ledger.entries.get(place as usize)?.operation)) {
                None | Some(Operation::Generator(_)) => {}
                Some(operation) if seen.insert(place) => stack.extend(operation.operands()),
                Some(_) => {}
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
    /// Multiplies by each of the `factors` in turn.
    #[inline]
    pub(crate) fn multiply_by<'a>(
        &mut self,
        ambient: &Ambient,
        factors: impl IntoIterator<Item = &'a Self>,
    ) {
        let value = |factor: &'a Self| {
            self.word = self.word.times(&factor.word);
            &factor.value
        };
        ambient.multiply_by_all(&mut self.value, factors.into_iter().map(value));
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

impl Reusing for Tracing<'_> {
    #[inline]
    fn multiply_into(&self, product: &mut Self::Element, x: &Self::Element, y: &Self::Element) {
        (self.0).write_product(&mut product.value, &x.value, &y.value);
        product.word = x.word.times(&y.word);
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
        x.0 == y.0
    }
}
