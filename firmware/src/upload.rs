//! A chain that the host has prepared and written into the heap, for bit matrices or permutations.
//!
//! Nothing here trusts what was written: it can give a wrong answer or an error, but no panic.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use bytemuck::{try_cast_slice, try_cast_slice_mut};
use groupsift_core::element::InstructionSet;
use groupsift_core::element::arena::{Arena, Arithmetic, Degree, Handle, MAX_SLOTS};
use groupsift_core::element::kernel::BitKernel;
use groupsift_core::wire::{Fault, Upload};
use groupsift_core::{Error, Outcome, Prepared, ProgramView, Tables};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::kind::Kind;
use crate::sifter::{Sifted, measure};
use crate::{Board, heap};

/// Beyond this no matrix fits any heap, and up to it no size overflows.
const MAX_DIMENSION: u16 = 1024;

/// The sizes of an upload that fits the heap.
pub struct Sizes {
    upload: Upload,
    kernel: Kind,
    /// In words of four bytes: the parts, and the scratch with the slots.
    written: usize,
    working: usize,
}

pub struct Uploaded<'a> {
    pub sizes: &'a Sizes,
    memory: Vec<u32>,
    handles: Vec<Handle<'static>>,
    program: Box<ProgramView>,
}

impl Sizes {
    pub fn new(upload: Upload, has_points: bool) -> Result<Self, Fault> {
        if upload.dimension == 0 || upload.dimension > MAX_DIMENSION && !has_points {
            return Err(Fault::Dimension);
        }
        let dimension = usize::from(upload.dimension);
        let kernel = match has_points {
            true => Kind::Points(Degree(dimension)),
            false => Kind::Bits(BitKernel::new(
                dimension,
                dimension.div_ceil(16),
                InstructionSet::PORTABLE,
            )),
        };
        let bounded = |size: u32| size.min(1 << 27) as usize;
        let written = upload
            .parts
            .iter()
            .map(|&part| bounded(part))
            .sum::<usize>()
            .div_ceil(4);
        let working = (bounded(upload.scratch)
            + kernel.memory(usize::from(upload.slots).min(MAX_SLOTS)))
        .div_ceil(2);
        let lists = usize::from(upload.stored) * size_of::<Handle<'_>>()
            + heap::program_bytes(upload.lines.into());
        heap::afford(4 * (written + working) + lists + 3 * heap::SLACK)?;
        Ok(Self {
            upload,
            kernel,
            written,
            working,
        })
    }

    pub fn lines(&self) -> u32 {
        self.upload.lines.into()
    }

    pub fn dimension(&self) -> usize {
        self.upload.dimension.into()
    }

    #[inline(never)]
    pub fn allocate(&self) -> Uploaded<'_> {
        let mut handles = Vec::with_capacity(self.upload.stored.into());
        handles.extend((0..self.upload.stored.into()).map(Handle::stored));
        Uploaded {
            sizes: self,
            memory: vec![0; self.written + self.working],
            handles,
            program: heap::program(self.upload.lines.into()),
        }
    }
}

impl Uploaded<'_> {
    pub fn write(&mut self, offset: u32, bytes: &[u8]) -> Option<()> {
        let room = try_cast_slice_mut(self.memory.get_mut(..self.sizes.written)?).ok()?;
        let place = room.get_mut(offset as usize..)?.get_mut(..bytes.len())?;
        place.copy_from_slice(bytes);
        Some(())
    }

    pub fn sift<B: Board>(&mut self, seed: u64) -> Result<Sifted<'_>, Fault> {
        let sift = |rng: &mut _| self.uploaded_sift(rng).unwrap_or(Err(Error::DamagedChain));
        let (outcome, ticks, stack_bytes) = measure::<B>(seed, sift)?;
        Ok(Sifted {
            outcome,
            program: &self.program,
            ticks,
            stack_bytes,
        })
    }

    #[inline(never)]
    fn uploaded_sift(&mut self, rng: &mut Xoshiro256PlusPlus) -> Option<Result<Outcome, Error>> {
        let Sizes {
            upload,
            kernel,
            written,
            ..
        } = self.sizes;
        let (parts, working) = self.memory.split_at_mut_checked(*written)?;
        let mut rest: &[u8] = try_cast_slice(parts).ok()?;
        let mut parts = [&[][..]; 8];
        for (part, &length) in parts.iter_mut().zip(&upload.parts) {
            (*part, rest) = rest.split_at_checked(length as usize)?;
        }
        let [trials, index, given, stored, table, values, steps, orbits] = parts;
        let tables = Tables {
            generators: upload.generators,
            table,
            lines_per_answer: 0,
            is_whole: false,
            values,
            steps,
            orbits,
            index: try_cast_slice(index).ok()?,
            trials: try_cast_slice(trials).ok()?,
        };
        let working: &mut [u16] = try_cast_slice_mut(working).ok()?;
        let (scratch, slots) = working.split_at_mut_checked(upload.scratch as usize)?;
        let users = Default::default();
        let group = Arena::new(kernel, try_cast_slice(stored).ok()?, slots, &users);
        let (prepared, g) = (
            Prepared::from_tables(tables, &self.handles),
            group.load(try_cast_slice(given).ok()?)?,
        );
        let outcome = match orbits {
            // A small heap has no room for a group that needs a reduction, so its code is left out.
            [] if heap::BYTES < 16 << 10 => {
                prepared.sift_unreduced(&group, &g, rng, &mut self.program, scratch)
            }
            [] => prepared.sift(&group, &g, rng, &mut self.program, scratch),
            _ => prepared.sift_stabilisers(&group, &g, &mut self.program, scratch),
        };
        Some(group.check().and(outcome))
    }
}
