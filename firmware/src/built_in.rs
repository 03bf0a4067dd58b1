//! The chains in flash, which `build.rs` has prepared for the generators in GL(10, 2).

use groupsift_core::chain::layout::Body;
use groupsift_core::element::BitMatrix16;
use groupsift_core::wire::Fault;
use groupsift_core::{Chain, Error, Prepared};

/// A chain, and what `Chain::prepare` computed from it.
pub struct BuiltIn {
    pub chain: Chain<'static>,
    pub generators: [BitMatrix16; 2],
    pub elements: &'static [BitMatrix16],
    pub fingerprints: &'static [u32],
    /// The storage that preparing it again takes, in elements.
    pub slots: usize,
}

impl BuiltIn {
    /// Joins the chain with its elements, in an image that has only the code for its own chains.
    pub fn prepared<'a>(
        &self,
        (elements, fingerprints): (&'a [BitMatrix16], &'a [u32]),
        epsilon: f64,
    ) -> Result<Prepared<'a, BitMatrix16>, Error> {
        match RANDOMISED {
            true => Prepared::new(self.chain, elements, fingerprints, epsilon),
            false => Prepared::deterministic(self.chain, elements, fingerprints),
        }
    }
}

include!(concat!(env!("OUT_DIR"), "/chains.rs"));

/// Returns the chain with this index.
pub fn get(index: u8) -> Result<&'static BuiltIn, Fault> {
    CHAINS.get(usize::from(index)).ok_or(Fault::UnknownChain)
}
