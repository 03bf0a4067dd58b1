//! The conditions that tell a chain's generators from other elements.

use core::fmt;

use serde::{Deserialize, Serialize};

use crate::group::Group;
use crate::order::has_order;

/// A word in the generators and the order that it must have. It displays as `abb has order 6`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Condition<'a> {
    word: &'a [u8],
    order: u32,
}

impl<'a> Condition<'a> {
    /// Returns the word, as indices of generators.
    pub fn word(&self) -> &'a [u8] {
        self.word
    }

    /// Returns the order that the word must have.
    pub fn order(&self) -> u32 {
        self.order
    }

    /// Tells whether `generators` satisfy the condition.
    pub fn holds<G: Group>(&self, group: &G, generators: &[G::Element]) -> bool {
        let mut product: Option<G::Element> = None;
        for &letter in self.word {
            let Some(factor) = generators.get(usize::from(letter)) else {
                return false;
            };
            product = Some(match &product {
                Some(product) => group.multiply(product, factor),
                None => factor.clone(),
            });
        }
        product.is_some_and(|x| has_order(group, &x, self.order))
    }
}

impl fmt::Display for Condition<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for &letter in self.word {
            match letter {
                0..26 => write!(f, "{}", char::from(b'a' + letter))?,
                _ => write!(f, "(generator {})", u16::from(letter) + 1)?,
            }
        }
        write!(f, " has order {}", self.order)
    }
}
