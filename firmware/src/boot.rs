//! The self-test at boot: random members and an outsider, with each group's default chain.

use alloc::vec;

use groupsift_core::element::{BitMatrices16, BitMatrix16};
use groupsift_core::program::scratch_len;
use groupsift_core::wire::Fault;
use groupsift_core::{Error, Outcome, ProductReplacement, ProgramView};
use rand_core::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::built_in::CHAINS;
use crate::choice::{Choice, fault};
use crate::sifter::Sifter;
use crate::{Board, memory};

const MEMBERS: u32 = 20;
/// A default chain is deterministic, so any valid bound will do.
const EPSILON: f64 = 0.01;

/// The steps of product replacement from one element to the next.
const STRIDE: u32 = 8;

/// A transvection. Every involution of M11 and M12 fixes a smaller subspace.
const OUTSIDER: BitMatrix16 = {
    let mut rows = BitMatrix16::IDENTITY.rows();
    rows[0] |= 2;
    BitMatrix16::from_rows(rows)
};

/// Logs what it finds. A board that fails still serves the host, which checks every answer.
#[inline(never)]
pub fn self_test<B: Board>() {
    let (mut passed, mut previous) = (true, None);
    for (built_in, index) in CHAINS.iter().zip(0..) {
        let group = built_in.chain.group();
        if previous.replace(group) != Some(group) {
            passed &= test::<B>(index) == Ok(true);
        }
    }
    let (peak, size) = (memory::stack_peak(), memory::stack_bytes());
    defmt::info!("stack high-water mark: {=u32} of {=u32} bytes", peak, size);
    match passed {
        true => defmt::info!("self-test passed"),
        false => defmt::error!("self-test failed"),
    }
}

fn test<B: Board>(index: u8) -> Result<bool, Fault> {
    let choice = Choice::new(index, EPSILON, None)?;
    let mut storage = choice.allocate()?;
    let mut sifter = Sifter::new(&choice, &mut storage)?;
    let (group, generators) = (&choice.group, &choice.built_in.generators);

    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(index.into());
    let mut random = ProductReplacement::new();
    for generator in generators.iter().cycle().take(4) {
        random.add(generator, None).map_err(fault)?;
    }
    let (mut correct, mut lines, mut stack) = (0, 0, 0);
    for seed in 0..MEMBERS {
        for _ in 1..STRIDE {
            random.step(group, rng).map_err(fault)?;
        }
        let g = random.step(group, rng).map_err(fault)?;
        let sifted = sifter.sift::<B>(g, seed.into())?;
        let is_member = sifted.outcome == Outcome::Member;
        correct += u32::from(is_member && evaluate(sifted.program, group, generators) == Ok(*g));
        lines = sifted.program.len().max(lines);
        stack = sifted.stack_bytes.max(stack);
    }
    let name = &choice.built_in.chain;
    defmt::info!(
        "{}: {=u32} of {=u32} random elements sifted and evaluated, \
         in at most {=usize} lines and {=u32} bytes of stack",
        name,
        correct,
        MEMBERS,
        lines,
        stack
    );
    let outcome = sifter.sift::<B>(&OUTSIDER, 0)?.outcome;
    defmt::info!("{}: a transvection is {}", name, outcome);
    Ok(correct == MEMBERS && outcome == Outcome::NotMember)
}

fn evaluate(
    program: &ProgramView,
    group: &BitMatrices16,
    generators: &[BitMatrix16],
) -> Result<BitMatrix16, Error> {
    let scratch = &mut vec![0; scratch_len(program.len())];
    let slots = &mut vec![BitMatrix16::IDENTITY; program.slots(scratch)?];
    program.evaluate(group, generators, slots, scratch)
}
