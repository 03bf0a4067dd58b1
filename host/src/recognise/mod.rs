//! Names a built-in group, and finds its standard generators. It may use `chain`.

pub(crate) mod orders;
pub(crate) mod standard;
