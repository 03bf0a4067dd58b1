//! One sift with the current choice, timed and with its stack measured.

use groupsift_core::element::{BitMatrices16, BitMatrix16};
use groupsift_core::wire::Fault;
use groupsift_core::{Error, Outcome, Prepared, Program, ProgramView};
use rand_core::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::built_in::{BLACK_BOX, PROGRAM_LINES, SCRATCH_LEN, STABILISERS};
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
        let parts = match choice.uploaded {
            Some(_) => (&storage.elements[..], &storage.fingerprints[..]),
            None => (choice.built_in.elements, choice.built_in.fingerprints),
        };
        let prepared = choice.built_in.prepared(parts, choice.epsilon);
        Ok(Self {
            group: choice.group,
            prepared: prepared.map_err(fault)?,
            program: Program::new(0),
            on_heap: (storage.program.as_deref_mut()).zip(Some(&mut storage.scratch)),
        })
    }

    /// Sifts `g`. The random numbers are the host's for this `seed`, and so is the program.
    pub fn sift<B: Board>(&mut self, g: &BitMatrix16, seed: u64) -> Result<Sifted<'_>, Fault> {
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let ((outcome, ticks), stack_bytes) = memory::with_stack_use(|| {
            let start = B::ticks();
            let outcome = self.one_sift(g, rng);
            (outcome, B::ticks().wrapping_sub(start))
        });
        Ok(Sifted {
            outcome: outcome.map_err(fault)?,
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
        // The constants keep the code for an absent kind of chain out of the image.
        match STABILISERS && (!BLACK_BOX || self.prepared.chain().is_stabiliser_chain()) {
            true => (self.prepared).sift_stabilisers(&self.group, g, program, scratch),
            false => self.prepared.sift(&self.group, g, rng, program, scratch),
        }
    }
}
