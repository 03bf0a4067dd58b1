//! Tests of fields, matrices and permutations, on every instruction set that the processor has.

#[path = "../common.rs"]
mod common;

mod conversions;
mod fields;
mod fingerprints;
mod fixed;
mod large_rings;
mod matrices;
mod naive;
mod permutations;
mod refusals;
