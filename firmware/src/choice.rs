//! A chain, an error bound and generators: checked first, and only then given memory.
//!
//! The heap has no room for two uploads. So everything that can refuse a choice happens while the
//! previous one is intact, and [`Choice::allocate`] starts from an empty heap that is known to be
//! large enough. For the same reason the heap never fragments.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use groupsift_core::element::{BitMatrices16, BitMatrix16};
use groupsift_core::wire::{Fault, Matrix};
use groupsift_core::{Error, Prepared, ProgramView};

use crate::built_in::{self, BuiltIn, DIMENSION};
use crate::heap;

/// A request to select that has passed every check.
pub struct Choice {
    pub built_in: &'static BuiltIn,
    pub group: BitMatrices16,
    pub epsilon: f64,
    pub uploaded: Option<[BitMatrix16; 2]>,
    /// The length of the program on the heap. A deterministic chain needs none.
    lines: usize,
    scratch_len: usize,
}

/// What a choice keeps on the heap. For a deterministic chain in flash, that is nothing.
#[derive(Default)]
pub struct Storage {
    pub elements: Vec<BitMatrix16>,
    pub fingerprints: Vec<u32>,
    pub scratch: Vec<u16>,
    pub program: Option<Box<ProgramView>>,
}

impl Choice {
    #[inline(never)]
    pub fn new(index: u8, epsilon: f64, generators: Option<&[Matrix; 2]>) -> Result<Self, Fault> {
        let built_in = built_in::get(index)?;
        let chain = &built_in.chain;
        let prepared = Prepared::new(*chain, built_in.elements, &[], epsilon).map_err(fault)?;
        let dimension = generators.map_or(DIMENSION, |[a, _]| a.0.len());
        let mut choice = Self {
            built_in,
            group: BitMatrices16::new(dimension).map_err(|_| Fault::Dimension)?,
            epsilon,
            uploaded: None,
            lines: 0,
            scratch_len: 0,
        };
        if !chain.is_deterministic() {
            choice.lines = prepared.program_capacity();
            choice.scratch_len = prepared.scratch_len();
        }
        if let Some([a, b]) = generators {
            let generators = [a.element(dimension)?, b.element(dimension)?];
            (chain.check_generators(&choice.group, &generators)).map_err(fault)?;
            choice.uploaded = Some(generators);
            choice.scratch_len = choice.scratch_len.max(chain.scratch_len());
        }
        heap::afford(choice.heap_bytes()).map(|()| choice)
    }

    /// Returns the most that [`allocate`](Self::allocate) takes, in its four blocks.
    fn heap_bytes(&self) -> usize {
        let upload = self.built_in.slots * size_of::<BitMatrix16>()
            + size_of_val(self.built_in.fingerprints);
        self.uploaded.map_or(0, |_| upload)
            + self.scratch_len * size_of::<u16>()
            + heap::program_bytes(self.lines)
            + 4 * heap::SLACK
    }

    /// Allocates the buffers, and prepares the chain if generators were uploaded.
    #[inline(never)]
    pub fn allocate(&self) -> Result<Storage, Fault> {
        let mut storage = Storage {
            scratch: vec![0; self.scratch_len],
            program: (self.lines > 0).then(|| heap::program(self.lines)),
            ..Storage::default()
        };
        if let Some(generators) = &self.uploaded {
            storage.elements = vec![BitMatrix16::IDENTITY; self.built_in.slots];
            storage.fingerprints = vec![0; self.built_in.fingerprints.len()];
            let prepared = self.built_in.chain.prepare(
                &self.group,
                generators,
                &mut storage.elements,
                &mut storage.fingerprints,
                &mut storage.scratch,
            );
            prepared.map_err(fault)?;
        }
        Ok(storage)
    }
}

/// Returns what the host is told about `error`.
pub fn fault(error: Error) -> Fault {
    match error {
        Error::ErrorBound => Fault::ErrorBound,
        Error::KindOfChain => Fault::UnknownChain,
        Error::NotStandard(index) => Fault::NotStandard(index),
        _ => {
            defmt::error!("{}", error);
            Fault::Internal
        }
    }
}
