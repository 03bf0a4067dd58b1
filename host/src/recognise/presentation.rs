//! Checks a presentation of a simple group on two generators.
//!
//! Elements other than 1 that satisfy its relators generate a quotient, and so that very group.

use std::iter::Peekable;
use std::str::Chars;

use groupsift_core::Group;
use groupsift_core::order::has_order;

use crate::algebra::power::{conjugate, power};
use crate::element::{Ambient, Element};

/// Tells whether each word of `text` has its order. A line such as `3 [a,b*(a*b^-1)^2]` gives both.
pub(crate) fn holds(text: &str, ambient: &Ambient, generators: &[Element]) -> bool {
    let holds = |(value, order)| has_order(ambient, &value, order);
    words(text, ambient, generators).all(|word| word.is_some_and(holds))
}

/// Returns the value and the order of each word of `text`, or `None` for a malformed line.
pub(crate) fn words<G: Group>(
    text: &str,
    group: &G,
    generators: &[G::Element],
) -> impl Iterator<Item = Option<(G::Element, u32)>> {
    text.lines().map(move |line| {
        let (order, word) = line.split_once(' ')?;
        let mut word = Evaluator {
            text: word.chars().peekable(),
            group,
            generators,
        };
        let value = word.product().filter(|_| word.text.peek().is_none())?;
        Some((value, order.parse().ok()?))
    })
}

struct Evaluator<'a, G: Group> {
    text: Peekable<Chars<'a>>,
    group: &'a G,
    generators: &'a [G::Element],
}

impl<G: Group> Evaluator<'_, G> {
    fn product(&mut self) -> Option<G::Element> {
        let mut product = self.factor()?;
        while self.text.next_if_eq(&'*').is_some() {
            product = self.group.multiply(&product, &self.factor()?);
        }
        Some(product)
    }

    fn until(&mut self, end: char) -> Option<G::Element> {
        self.product().filter(|_| self.text.next() == Some(end))
    }

    fn factor(&mut self) -> Option<G::Element> {
        let group = self.group;
        let base = match self.text.next()? {
            '(' => self.until(')')?,
            '[' => {
                let (x, y) = (self.until(',')?, self.until(']')?);
                group.multiply(&group.invert(&x), &conjugate(group, &x, &y))
            }
            letter => self.generators.get("ab".find(letter)?)?.clone(),
        };
        if self.text.next_if_eq(&'^').is_none() {
            return Some(base);
        }
        let digits = std::iter::from_fn(|| self.text.next_if(|x| matches!(x, '-' | '0'..='9')));
        Some(power(
            group,
            &base,
            digits.collect::<String>().parse().ok()?,
        ))
    }
}
