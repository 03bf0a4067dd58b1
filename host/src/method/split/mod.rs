//! The methods that split a group by homomorphisms. All but `independent` supply only those, and
//! `generic` does the rest.

mod blocks;
mod clifford;
mod deleted;
mod diagonal;
mod extension;
mod generic;
pub(super) mod independent;
pub(super) mod residues;
pub(super) mod scalars;
mod subfield;
mod submodules;
mod subsets;

use super::leaf::cyclic;
use super::node::{Method, Node, Task};
use crate::error::Pass;

/// The splits, in the order in which they are tried. Those after `submodules` expect an irreducible
/// group, and so does the leaf for an abelian one.
pub(super) const SPLITS: [Method; 9] = [
    independent::find,
    blocks::find,
    subsets::find,
    submodules::find,
    cyclic::find,
    subfield::find,
    extension::find,
    deleted::find,
    clifford::find,
];

/// Returns the node of the first of them that finds one.
pub(super) fn any(task: &Task<'_>) -> Result<Node, Pass> {
    (SPLITS
        .iter()
        .chain(&[residues::find as Method])
        .find_map(|method| method(task).ok()))
    .ok_or(Pass::NotApplicable)
}
