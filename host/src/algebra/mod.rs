//! Computing in groups: random elements, orbits, and words that remember how an element was made.
//! It may use elements and errors.

pub(crate) mod generators;
pub(crate) mod orbit;
pub(crate) mod power;
pub(crate) mod random;
pub(crate) mod table;
pub(crate) mod word;
