//! The log of a word, and the self-test of a group that gives words.

use core::hint::black_box;
use core::ptr;

use groupsift_core::rand_core::{Rng, SeedableRng};
use groupsift_core::words::Move;
use groupsift_core::{Group, GroupAction};
use rand_xoshiro::Xoroshiro64Star;

use crate::group::{self, Element, GENERATORS, GROUP, IDENTITY, LONGEST, NAMES};

const MEMBERS: u32 = 32;

/// Moves that are logged by their names, each after a blank: `U R' F2`. `groupsift eval` reads them.
pub struct Named<'a>(pub &'a [Move]);

impl defmt::Format for Named<'_> {
    fn format(&self, f: defmt::Formatter<'_>) {
        for step in self.0 {
            let name = NAMES.get(usize::from(step.generator)).unwrap_or(&"?");
            match (step.exponent, name.ends_with(|x: char| x.is_ascii_digit())) {
                (1, _) => defmt::write!(f, " {=str}", name),
                (-1, _) => defmt::write!(f, " {=str}'", name),
                (2, false) => defmt::write!(f, " {=str}2", name),
                (exponent, _) => defmt::write!(f, " {=str}^{=i16}", name, exponent),
            }
        }
    }
}

/// Finds words for random members, multiplies them out, and logs the result.
pub fn self_test(room: &mut [Move; LONGEST]) {
    let rng = &mut Xoroshiro64Star::from_seed(*b"any seed");
    let (mut pair, mut correct, mut longest) = ([IDENTITY; 2], 0, 0);
    for _ in 0..MEMBERS {
        mix(&mut pair, rng);
        if let Some(moves) = one_sift(&pair[0], room) {
            correct += u32::from(gives(moves, &pair[0]));
            longest = moves.len().max(longest);
        }
    }
    defmt::info!(
        "{=u32} words, {=u32} correct, in at most {=usize} moves",
        MEMBERS,
        correct,
        longest
    );
    match correct == MEMBERS {
        true => defmt::info!("self-test passed"),
        false => defmt::error!("self-test failed"),
    }
}

/// Multiplies two members by each other and by generators, which mixes far sooner than generators alone.
#[inline(never)]
fn mix([x, y]: &mut [Element; 2], rng: &mut impl Rng) {
    for _ in 0..32 {
        let number = rng.next_u32();
        let place = ((number >> 16) as usize * GENERATORS.len()) >> 16;
        GROUP.multiply_by(x, y, GENERATORS.get(place));
        if number & 1 << 15 == 0 {
            core::mem::swap(x, y);
        }
    }
}

// groupsift's measurements count the instructions and the stack of this function.
#[inline(never)]
fn one_sift<'a>(g: &Element, room: &'a mut [Move; LONGEST]) -> Option<&'a [Move]> {
    group::word(g, room).ok()?
}

/// Tells whether the product of the `moves` is `g`.
#[inline(never)]
fn gives(moves: &[Move], g: &Element) -> bool {
    let mut product = IDENTITY;
    for step in moves {
        let Some(x) = GENERATORS.get(usize::from(step.generator)) else {
            return false;
        };
        let x = if step.exponent < 0 {
            GROUP.invert(x)
        } else {
            x.clone()
        };
        (0..step.exponent.unsigned_abs()).for_each(|_| GROUP.multiply_by(&mut product, &x, None));
    }
    let [moves_at, g_at, generators_at] = [
        moves.as_ptr().expose_provenance(),
        ptr::from_ref(g).expose_provenance(),
        GENERATORS.as_ptr().expose_provenance(),
    ];
    witness(&[moves_at, moves.len(), g_at, generators_at]);
    GROUP.equal(&product, g)
}

// groupsift's measurements stop here, read the answer, and check it again on the host.
#[inline(never)]
fn witness(answer: &[usize; 4]) {
    black_box(answer);
}
