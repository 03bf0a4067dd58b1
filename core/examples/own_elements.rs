//! Sifts an element type of your own: `cargo run -p groupsift-core --example own_elements`.
//!
//! The elements here are permutations of 12 points, packed four bits to a point. All memory is on
//! the stack, as it would be on a microcontroller.

use groupsift_core::{Chain, Error, Group, Outcome, Prepared, Program, built_in};
use rand_core::SeedableRng;
use rand_xoshiro::Xoshiro128PlusPlus;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Packed(u64);

impl Packed {
    fn from_fn(image: impl Fn(u64) -> u64) -> Self {
        Self((0..12).map(|point| image(point) << (4 * point)).sum())
    }

    fn from_images(images: [u64; 12]) -> Self {
        Self::from_fn(|point| images[point as usize])
    }

    fn image(self, point: u64) -> u64 {
        self.0 >> (4 * point) & 15
    }
}

struct Symmetric12;

impl Group for Symmetric12 {
    type Element = Packed;

    fn identity(&self) -> Packed {
        Packed::from_fn(|point| point)
    }

    fn multiply(&self, x: &Packed, y: &Packed) -> Packed {
        Packed::from_fn(|point| y.image(x.image(point)))
    }

    fn invert(&self, x: &Packed) -> Packed {
        Packed((0..12).map(|point| point << (4 * x.image(point))).sum())
    }

    fn equal(&self, x: &Packed, y: &Packed) -> bool {
        x == y
    }
}

fn main() -> Result<(), Error> {
    let group = Symmetric12;
    // Standard generators of M12.
    let a = Packed::from_images([2, 1, 0, 3, 4, 11, 6, 8, 7, 10, 9, 5]);
    let b = Packed::from_images([2, 7, 11, 8, 9, 4, 1, 6, 10, 5, 3, 0]);

    let chain = Chain::decode(built_in::M12_FAST)?;
    let (mut storage, mut scratch) = ([group.identity(); 160], [0; 1024]);
    chain.prepare(&group, &[a, b], &mut storage, &mut [], &mut scratch)?;
    let prepared = Prepared::new(chain, &storage, &[], 1e-9)?;

    let member = [a, b, b, a, b].iter().fold(b, |x, y| group.multiply(&x, y));
    let transposition = Packed::from_images([1, 0, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]);
    let mut rng = Xoshiro128PlusPlus::seed_from_u64(0);
    let mut program = Program::<128>::new(2);

    let outcome = prepared.sift(&group, &member, &mut rng, &mut program, &mut scratch)?;
    assert_eq!(outcome, Outcome::Member);
    let value = program.evaluate(&group, &[a, b], &mut [a; 32], &mut scratch)?;
    assert_eq!(value, member);
    println!("{member:012x?} is the last of these lines:");
    for (line, number) in program.lines().zip(2..) {
        println!("{number:>4} = {line:?}");
    }

    let outcome = prepared.sift(&group, &transposition, &mut rng, &mut program, &mut scratch)?;
    assert_eq!(outcome, Outcome::NotMember);
    println!("{transposition:012x?} is no member.");
    Ok(())
}

#[test]
fn the_example_runs() -> Result<(), Error> {
    main()
}
