//! The self-test of a group that gives straight-line programs.

use groupsift_core::program::scratch_len;
use groupsift_core::rand_core::{Rng, SeedableRng};
use groupsift_core::{Group, GroupAction, Outcome, Program, ProgramView};
use rand_xoshiro::Xoroshiro64Star;

use crate::group::{self, EVALUATION_SLOTS, Element, GENERATORS, GROUP, IDENTITY, PROGRAM_LINES};

/// Fewer large elements are tried.
const MEMBERS: u32 = if size_of::<Element>() < 256 { 100 } else { 10 };

/// Sifts random members, evaluates their programs, and logs the result.
#[inline(always)]
pub fn self_test() {
    let rng = &mut Xoroshiro64Star::from_seed(*b"any seed");
    let mut program = Program::<PROGRAM_LINES>::new(0);
    let (mut g, mut correct, mut undecided, mut lines) = (IDENTITY, 0, 0, 0);
    for _ in 0..MEMBERS {
        walk(&mut g, rng);
        match one_sift(&g, rng, &mut program) {
            Some(Outcome::Member) => correct += u32::from(gives(&program, &g)),
            Some(Outcome::Undecided) => undecided += 1,
            _ => {}
        }
        lines = program.len().max(lines);
    }
    defmt::info!(
        "{=u32} sifted, {=u32} correct, {=u32} undecided, in at most {=usize} lines",
        MEMBERS,
        correct,
        undecided,
        lines
    );
    match correct + undecided == MEMBERS && correct > undecided {
        true => defmt::info!("self-test passed"),
        false => defmt::error!("self-test failed"),
    }
}

/// Multiplies `g` by random generators.
#[inline(never)]
fn walk(g: &mut Element, rng: &mut impl Rng) {
    for _ in 0..64 {
        let place = ((rng.next_u32() >> 16) as usize * GENERATORS.len()) >> 16;
        GROUP.multiply_by(g, GENERATORS.get(place).unwrap_or(&GENERATORS[0]), None);
    }
}

// groupsift's measurements count the instructions and the stack of this function.
#[inline(never)]
fn one_sift(g: &Element, rng: &mut impl Rng, program: &mut ProgramView) -> Option<Outcome> {
    group::sift(g, rng, program).ok()
}

#[inline(never)]
fn gives(program: &ProgramView, g: &Element) -> bool {
    let slots = &mut [IDENTITY; EVALUATION_SLOTS];
    let scratch = &mut [0; scratch_len(PROGRAM_LINES)];
    (program.evaluate(&GROUP, &GENERATORS, slots, scratch)).is_ok_and(|x| GROUP.equal(&x, g))
}
