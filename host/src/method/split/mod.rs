//! The methods that split a group by a homomorphism. Each supplies only that: `generic` does the rest.

mod generic;
pub(super) mod scalars;
