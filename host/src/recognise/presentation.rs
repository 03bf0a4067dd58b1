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
    let holds = |line: &str| {
        let (order, word) = line.split_once(' ')?;
        let mut word = Evaluator {
            text: word.chars().peekable(),
            ambient,
            generators,
        };
        let value = word.product().filter(|_| word.text.peek().is_none())?;
        Some(has_order(ambient, &value, order.parse().ok()?))
    };
    text.lines().all(|line| holds(line) == Some(true))
}

struct Evaluator<'a> {
    text: Peekable<Chars<'a>>,
    ambient: &'a Ambient,
    generators: &'a [Element],
}

impl Evaluator<'_> {
    fn product(&mut self) -> Option<Element> {
        let mut product = self.factor()?;
        while self.text.next_if_eq(&'*').is_some() {
            product = self.ambient.multiply(&product, &self.factor()?);
        }
        Some(product)
    }

    fn until(&mut self, end: char) -> Option<Element> {
        self.product().filter(|_| self.text.next() == Some(end))
    }

    fn factor(&mut self) -> Option<Element> {
        let ambient = self.ambient;
        let base = match self.text.next()? {
            '(' => self.until(')')?,
            '[' => {
                let (x, y) = (self.until(',')?, self.until(']')?);
                ambient.multiply(&ambient.invert(&x), &conjugate(ambient, &x, &y))
            }
            letter => self.generators.get("ab".find(letter)?)?.clone(),
        };
        if self.text.next_if_eq(&'^').is_none() {
            return Some(base);
        }
        let digits = std::iter::from_fn(|| self.text.next_if(|x| matches!(x, '-' | '0'..='9')));
        Some(power(
            ambient,
            &base,
            digits.collect::<String>().parse().ok()?,
        ))
    }
}
