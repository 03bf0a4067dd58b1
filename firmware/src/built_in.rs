//! The chains in flash, which `build.rs` has prepared for the generators in GL(10, 2).

use groupsift_core::Chain;
use groupsift_core::chain::layout::Body;
use groupsift_core::element::BitMatrix16;
use groupsift_core::wire::Fault;

/// A chain, and what `Chain::prepare` computed from it.
pub struct BuiltIn {
    pub chain: Chain<'static>,
    pub generators: [BitMatrix16; 2],
    pub elements: &'static [BitMatrix16],
    pub fingerprints: &'static [u32],
    /// The storage that preparing it again takes, in elements.
    pub slots: usize,
}

include!(concat!(env!("OUT_DIR"), "/chains.rs"));

/// Returns the chain with this index.
pub fn get(index: u8) -> Result<&'static BuiltIn, Fault> {
    CHAINS.get(usize::from(index)).ok_or(Fault::UnknownChain)
}
