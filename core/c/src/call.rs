//! From C's pointers to core's slices, and back.

use core::mem::MaybeUninit;
use core::{ptr, slice};

use bytemuck::{Pod, try_cast_slice_mut};
use groupsift_core::element::arena::{self, Arena, Arithmetic, Degree};
use groupsift_core::element::kernel::{BitKernel, ByteKernel};
use groupsift_core::element::{Field, InstructionSet};
use groupsift_core::program::Instruction;
use groupsift_core::words::{self, Words};
use groupsift_core::{Outcome as Found, Prepared, ProgramView, Tables};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::SeedableRng;

use crate::types::{Chain, Handle, Move, Outcome, Program, Word};

/// Room for the head of a program, on any target. Emitted files count on this number.
const PROGRAM_HEAD: usize = 32;

const _: () = assert!(size_of::<groupsift_core::Program<0>>() + 8 <= PROGRAM_HEAD);
const _: () = assert!(size_of::<Handle>() == size_of::<arena::Handle<'_>>());

const _: () = assert!(size_of::<Move>() == size_of::<words::Move>());

impl Chain {
    pub(crate) fn bits(&self) -> Option<BitKernel> {
        let dimension = self.size as usize;
        Some(BitKernel::new(
            dimension,
            dimension.div_ceil(16),
            InstructionSet::PORTABLE,
        ))
    }

    pub(crate) fn bytes(&self) -> Option<ByteKernel> {
        let (field, dimension) = (Field::new(self.field)?, self.size as usize);
        Some(ByteKernel::new(
            field,
            dimension,
            dimension,
            InstructionSet::PORTABLE,
        ))
    }

    pub(crate) fn points(&self) -> Option<Degree> {
        Some(Degree(self.size as usize))
    }

    /// # Safety
    ///
    /// Each list must have its stated length, and each handle must be a stored element's.
    unsafe fn prepared(&self) -> Prepared<'_, arena::Handle<'_>> {
        // SAFETY: the caller promises the lengths. Both kinds of handle are a `repr(C)` pair of an
        // index and a pointer, which is null here.
        unsafe {
            let tables = Tables {
                generators: self.generators,
                table: list(self.table, self.table_len),
                lines_per_answer: 0,
                is_whole: false,
                values: list(self.values, self.values_len),
                steps: list(self.steps, self.steps_len),
                orbits: list(self.orbits, self.orbits_len),
                index: list(self.index, self.index_len),
                trials: list(self.trials, self.trials_len).as_chunks().0,
            };
            Prepared::from_tables(tables, list(self.handles.cast(), self.handles_len))
        }
    }
}

/// # Safety
///
/// Unless `start` is null, it must point to `len` items that outlive the result.
unsafe fn list<'a, T>(start: *const T, len: usize) -> &'a [T] {
    match start.is_null() {
        true => &[],
        // SAFETY: the caller promises it.
        false => unsafe { slice::from_raw_parts(start, len) },
    }
}

/// Cuts `workspace` into a program of so many `lines` and the rest.
fn split(workspace: &mut [u64], lines: usize) -> Option<(&mut ProgramView, &mut [u16])> {
    let words: &mut [u16] = try_cast_slice_mut(workspace).ok()?;
    let (room, rest) =
        words.split_at_mut_checked(lines.checked_mul(2)?.checked_add(PROGRAM_HEAD / 2)?)?;
    let start = room.as_mut_ptr().cast::<groupsift_core::Program<0>>();
    // SAFETY: `room` is aligned as a `u64` is. A view is a program whose last field is a slice of
    // uninitialised lines, so its other fields lie as in `Program<0>`, and `room` holds it all.
    unsafe {
        start.write(groupsift_core::Program::new(0));
        Some((
            &mut *(ptr::slice_from_raw_parts_mut(start, lines) as *mut ProgramView),
            rest,
        ))
    }
}

/// # Safety
///
/// As for `groupsift_sift_bits`.
#[inline(always)]
pub(crate) unsafe fn sift<A: Arithmetic<Word: Pod>, const STABILISERS: bool>(
    chain: &Chain,
    arithmetic: Option<A>,
    element: *const A::Word,
    seed: u64,
    (workspace, words): (*mut u64, usize),
    answer: &mut MaybeUninit<Program>,
) -> Outcome {
    let Some(arithmetic) = &arithmetic else {
        return Outcome::GROUPSIFT_ERROR;
    };
    // SAFETY: the caller's promise is the same.
    let (prepared, (stored, given, workspace)) = unsafe {
        (
            chain.prepared(),
            slices(chain, arithmetic, element, (workspace, words)),
        )
    };
    let mut run = || {
        let (program, rest) = split(workspace, chain.program_lines as usize)?;
        let (scratch, memory) = rest.split_at_mut_checked(chain.scratch_len as usize)?;
        let users = Default::default();
        let group = Arena::new(arithmetic, stored, try_cast_slice_mut(memory).ok()?, &users);
        let Some(g) = group.load(given) else {
            return group.check().ok().map(|()| Outcome::GROUPSIFT_BAD_ELEMENT);
        };
        let found = match STABILISERS {
            true => prepared.sift_stabilisers(&group, &g, program, scratch),
            false => prepared.sift(
                &group,
                &g,
                &mut Xoshiro256PlusPlus::seed_from_u64(seed),
                program,
                scratch,
            ),
        };
        Some(match group.check().and(found).ok()? {
            Found::Member => {
                answer.write(export(program, scratch)?);
                Outcome::GROUPSIFT_MEMBER
            }
            Found::NotMember => Outcome::GROUPSIFT_NOT_MEMBER,
            Found::Undecided => Outcome::GROUPSIFT_UNDECIDED,
        })
    };
    run().unwrap_or(Outcome::GROUPSIFT_ERROR)
}

/// # Safety
///
/// As for `groupsift_sift_bits`.
#[inline(always)]
pub(crate) unsafe fn spell<A: Arithmetic<Word: Pod>>(
    chain: &Chain,
    arithmetic: Option<A>,
    element: *const A::Word,
    workspace: (*mut u64, usize),
    answer: &mut MaybeUninit<Word>,
) -> Outcome {
    let Some(arithmetic) = &arithmetic else {
        return Outcome::GROUPSIFT_ERROR;
    };
    // SAFETY: the caller's promise is the same, and the handles are as in `Chain::prepared`.
    let (tables, (stored, given, workspace)) = unsafe {
        let undoers = list(chain.handles.cast(), chain.handles_len);
        let tables = Words::new(list(chain.table, chain.table_len), undoers);
        (tables, slices(chain, arithmetic, element, workspace))
    };
    let mut run = || {
        let halves: &mut [u16] = try_cast_slice_mut(workspace).ok()?;
        let (moves, memory) =
            halves.split_at_mut_checked((chain.program_lines as usize).checked_mul(2)?)?;
        // SAFETY: a move is two numbers of 16 bits, with any values, and is aligned as they are.
        let moves =
            unsafe { slice::from_raw_parts_mut(moves.as_mut_ptr().cast(), moves.len() / 2) };
        let users = Default::default();
        let group = Arena::new(arithmetic, stored, try_cast_slice_mut(memory).ok()?, &users);
        let Some(g) = group.load(given) else {
            return group.check().ok().map(|()| Outcome::GROUPSIFT_BAD_ELEMENT);
        };
        let found = tables.spell(&group, &g, moves);
        let Some(moves) = group.check().and(found).ok()? else {
            return Some(Outcome::GROUPSIFT_NOT_MEMBER);
        };
        answer.write(Word {
            moves: moves.as_ptr().cast(),
            length: moves.len(),
        });
        Some(Outcome::GROUPSIFT_MEMBER)
    };
    run().unwrap_or(Outcome::GROUPSIFT_ERROR)
}

/// Returns the stored elements, the given one, and the workspace, which is cleared. A null one is empty.
///
/// # Safety
///
/// As for `groupsift_sift_bits`.
#[inline(always)]
unsafe fn slices<'a, A: Arithmetic>(
    chain: &Chain,
    arithmetic: &A,
    element: *const A::Word,
    (workspace, words): (*mut u64, usize),
) -> (&'a [A::Word], &'a [A::Word], &'a mut [u64]) {
    // SAFETY: the caller promises all three. The workspace is initialised before it is a slice.
    unsafe {
        let workspace = if workspace.is_null() {
            &mut []
        } else {
            workspace.write_bytes(0, words);
            slice::from_raw_parts_mut(workspace, words)
        };
        let stored = list(
            chain.elements.cast(),
            chain.handles_len * arithmetic.words(),
        );
        (stored, list(element, arithmetic.given_words()), workspace)
    }
}

/// Writes the lines into `scratch`, which the sift has done with.
fn export(program: &ProgramView, scratch: &mut [u16]) -> Option<Program> {
    let pairs = scratch.as_chunks_mut().0.get_mut(..program.len())?;
    for (pair, line) in pairs.iter_mut().zip(program.lines()) {
        *pair = match line {
            Instruction::Multiply(x, y) => [x, y],
            Instruction::Invert(x) => [x, u16::MAX],
        };
    }
    Some(Program {
        lines: pairs.as_ptr().cast(),
        length: pairs.len() as u16,
        output: program.output().unwrap_or(u16::MAX),
    })
}
