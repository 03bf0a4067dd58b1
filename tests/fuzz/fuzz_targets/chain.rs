//! No chain file makes loading, preparing or sifting panic, or gives a wrong program.
//!
//! Random bytes would not get past the checksum and the conditions on the generators. So the input
//! is also read as changes to a sound chain, whose checksum is then put right.
#![no_main]

use groupsift_core::built_in::{ALL, M11_GENERATORS, M12_GENERATORS};
use groupsift_core::chain::layout::checksum;
use groupsift_core::element::{BitMatrices16, BitMatrix16};
use groupsift_core::program::scratch_len;
use groupsift_core::{Chain, Error, Group, Outcome, Prepared, Program};
use rand_core::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

const CAPACITY: usize = 4096;
const STABILISERS: &[u8] = include_bytes!("../../fixtures/format-2/M12.chain");

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let _ = sift(data);
    let Some((&choice, changes)) = data.split_first() else {
        return;
    };
    let is_mathieu = |file: &&&[u8]| {
        Chain::decode(file).is_ok_and(|chain| ["M11", "M12"].contains(&chain.group()))
    };
    let files: Vec<_> = ALL
        .iter()
        .chain([&STABILISERS])
        .filter(|file| file.len() < 1 << 12)
        .filter(is_mathieu)
        .collect();
    let original = files[usize::from(choice) % files.len()];
    let mut file = original[..original.len() - 4].to_vec();
    for &[low, high, byte] in changes.as_chunks().0 {
        let place = usize::from(u16::from_le_bytes([low, high])) % file.len();
        file[place] = byte;
    }
    file.extend(checksum(&file));
    let _ = sift(&file);
});

fn sift(file: &[u8]) -> Result<(), Error> {
    let chain = Chain::decode(file)?;
    let group = BitMatrices16::new(10).unwrap();
    let generators = if chain.group() == "M12" {
        M12_GENERATORS
    } else {
        M11_GENERATORS
    };

    let mut scratch = vec![0; chain.scratch_len()];
    let mut elements = vec![group.identity(); chain.slots(&mut scratch)?];
    let mut fingerprints = vec![0; chain.stored_elements()];
    chain.prepare(
        &group,
        &generators,
        &mut elements,
        &mut fingerprints,
        &mut scratch,
    )?;
    let prepared = Prepared::new(chain, &elements, &fingerprints, 0.1)?;

    let mut program = Program::<CAPACITY>::new(0);
    let mut scratch = vec![0; prepared.scratch_len().max(scratch_len(CAPACITY + 2))];
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let [a, b] = generators;
    for g in [
        a,
        group.multiply(&a, &b),
        group.multiply(&M11_GENERATORS[1], &M12_GENERATORS[1]),
    ] {
        let outcome = match chain.is_stabiliser_chain() {
            true => prepared.sift_stabilisers(&group, &g, &mut program, &mut scratch)?,
            false => prepared.sift(&group, &g, &mut rng, &mut program, &mut scratch)?,
        };
        if outcome == Outcome::Member {
            let mut slots = vec![BitMatrix16::IDENTITY; program.slots(&mut scratch).unwrap()];
            assert_eq!(
                program.evaluate(&group, &generators, &mut slots, &mut scratch),
                Ok(g)
            );
        }
    }
    Ok(())
}
