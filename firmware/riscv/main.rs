//! Checks programs and words for the pocket cube, with nothing but two of Linux's system calls.
#![no_std]
#![no_main]

#[allow(dead_code)]
#[path = "../../tests/fixtures/emitted-1/cube2.rs"]
mod programs;
#[path = "../../tests/fixtures/emitted-words-1/cube.rs"]
mod words;

use groupsift_core::program::scratch_len;
use groupsift_core::rand_core::{Rng, SeedableRng};
use groupsift_core::words::Move;
use groupsift_core::{Group, Outcome, Program};
use rand_xoshiro::Xoroshiro64Star;

const MEMBERS: usize = 200;
const WRITE: usize = 64;
const EXIT: usize = 93;

fn system_call(number: usize, [a, b, c]: [usize; 3]) {
    // SAFETY: the two calls that are made write no memory, and change no register but a0.
    unsafe {
        core::arch::asm!("ecall", in("a7") number, inout("a0") a => _, in("a1") b, in("a2") c)
    }
}

fn exit(status: usize) -> ! {
    loop {
        system_call(EXIT, [status, 0, 0]);
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    exit(1)
}

fn check_programs(rng: &mut impl Rng) {
    use programs::{GENERATORS, GROUP, IDENTITY, PROGRAM_LINES};
    let (mut g, mut program) = (IDENTITY, Program::<PROGRAM_LINES>::new(0));
    for _ in 0..MEMBERS {
        g = GROUP.multiply(&g, &GENERATORS[rng.next_u32() as usize % GENERATORS.len()]);
        assert!(programs::sift(&g, rng, &mut program) == Ok(Outcome::Member));
        let (slots, scratch) = (
            &mut [IDENTITY; PROGRAM_LINES],
            &mut [0; scratch_len(PROGRAM_LINES)],
        );
        assert!(
            program
                .evaluate(&GROUP, &GENERATORS, slots, scratch)
                .as_ref()
                == Ok(&g)
        );
    }
}

fn check_words(rng: &mut impl Rng) {
    use words::{GENERATORS, GROUP, IDENTITY, LONGEST};
    let (mut g, room) = (IDENTITY, &mut [Move::NONE; LONGEST]);
    for _ in 0..MEMBERS {
        g = GROUP.multiply(&g, &GENERATORS[rng.next_u32() as usize % GENERATORS.len()]);
        let moves = words::word(&g, room).unwrap().unwrap().iter();
        // Each generator has order 4.
        let turns = moves.flat_map(|x| {
            (0..x.exponent.rem_euclid(4)).map(|_| &GENERATORS[usize::from(x.generator)])
        });
        assert!(turns.fold(IDENTITY, |product, x| GROUP.multiply(&product, x)) == g);
    }
}

// SAFETY: nothing else in this program has the name.
#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    let rng = &mut Xoroshiro64Star::from_seed(*b"any seed");
    check_programs(rng);
    check_words(rng);
    let text = "200 programs and 200 words are right\n";
    system_call(WRITE, [1, text.as_ptr().expose_provenance(), text.len()]);
    exit(0)
}
