//! Computing in groups: powers, orders, random elements, orbits and linear algebra. It may use
//! elements, errors and limits.

pub(crate) mod birthday;
pub(crate) mod blocks;
pub(crate) mod echelon;
pub(crate) mod forest;
pub(crate) mod generators;
pub(crate) mod involution;
pub(crate) mod logarithm;
pub(crate) mod meataxe;
pub(crate) mod module;
pub(crate) mod mover;
pub(crate) mod normal;
pub(crate) mod orbit;
pub(crate) mod order;
pub(crate) mod pieces;
pub(crate) mod points;
pub(crate) mod polynomial;
pub(crate) mod power;
pub(crate) mod primes;
pub(crate) mod puzzle;
pub(crate) mod random;
pub(crate) mod residues;
pub(crate) mod restriction;
pub(crate) mod small_order;
pub(crate) mod space;
pub(crate) mod spectrum;
pub(crate) mod units;
