//! One sift with a chain in flash, timed and with its stack measured.

use groupsift_core::element::{BitMatrices16, BitMatrix16};
use groupsift_core::wire::Fault;
use groupsift_core::{Error, Outcome, Prepared, Program, ProgramView};
use rand_core::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::built_in::{PROGRAM_LINES, SCRATCH_LEN};
use crate::choice::{Choice, Storage, fault};
use crate::{Board, memory};

/// A prepared chain and its buffers.
pub struct Sifter<'a> {
    pub group: BitMatrices16,
    pub prepared: Prepared<'a, BitMatrix16>,
    /// The program of a deterministic chain, whose worst case is known when the image is built.
    program: Program<PROGRAM_LINES>,
    /// The program and scratch of a randomised chain, whose sizes follow from the error bound.
    on_heap: Option<(&'a mut ProgramView, &'a mut [u16])>,
}

/// What a sift found, and its cost.
pub struct Sifted<'a> {
    pub outcome: Outcome,
    pub program: &'a ProgramView,
    pub ticks: u32,
    pub stack_bytes: u32,
}

impl<'a> Sifter<'a> {
    pub fn new(choice: &Choice, storage: &'a mut Storage) -> Result<Self, Fault> {
        let (elements, fingerprints) = match choice.uploaded {
            Some(_) => (&storage.elements[..], &storage.fingerprints[..]),
            None => (choice.built_in.elements, choice.built_in.fingerprints),
        };
        let prepared = Prepared::new(
            choice.built_in.chain,
            elements,
            fingerprints,
            choice.epsilon,
        );
        Ok(Self {
            group: choice.group,
            prepared: prepared.map_err(fault)?,
            program: Program::new(0),
            on_heap: (storage.program.as_deref_mut()).zip(Some(&mut storage.scratch)),
        })
    }

    /// Sifts `g`. The random numbers are the host's for this `seed`, and so is the program.
    pub fn sift<B: Board>(&mut self, g: &BitMatrix16, seed: u64) -> Result<Sifted<'_>, Fault> {
        let (outcome, ticks, stack_bytes) = measure::<B>(seed, |rng| self.one_sift(g, rng))?;
        Ok(Sifted {
            outcome,
            program: (self.on_heap.as_ref()).map_or(&self.program, |(program, _)| program),
            ticks,
            stack_bytes,
        })
    }

    // Both measures of the stack, by painting and from the call graph, start at this frame.
    #[inline(never)]
    fn one_sift(
        &mut self,
        g: &BitMatrix16,
        rng: &mut Xoshiro256PlusPlus,
    ) -> Result<Outcome, Error> {
        let mut scratch = [0; SCRATCH_LEN];
        let (program, scratch): (&mut ProgramView, &mut [u16]) = match &mut self.on_heap {
            Some((program, scratch)) => (program, scratch),
            None => (&mut self.program, &mut scratch),
        };
        self.prepared
            .sift_unreduced(&self.group, g, rng, program, scratch)
    }
}

/// Runs `sift`, which must not be inlined, and also returns its ticks and the stack that it used.
pub fn measure<B: Board>(
    seed: u64,
    sift: impl FnOnce(&mut Xoshiro256PlusPlus) -> Result<Outcome, Error>,
) -> Result<(Outcome, u32, u32), Fault> {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let ((outcome, ticks), stack_bytes) = memory::with_stack_use(|| {
        let start = B::ticks();
        (sift(rng), B::ticks().wrapping_sub(start))
    });
    Ok((outcome.map_err(fault)?, ticks, stack_bytes))
}
