//! Chain files: those of every format version open, and damaged ones do no harm.

use groupsift::{ChainFile, Options, Sifter};
use groupsift_core::chain::layout::checksum;
use groupsift_core::element::{BitMatrices16, BitMatrix16};
use groupsift_core::{Chain, Error, Outcome, Prepared, Program, built_in};
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Dice;

use crate::support::*;

/// The fixtures are never made again: they stand for the files that users have kept.
#[test]
fn chain_files_of_format_1_still_sift_and_verify() {
    let fixture = |name: &str| format!("{ROOT}/tests/fixtures/format-1/{name}");
    let a7 = fixture("A7.g");
    for (name, generators) in [
        ("A7.chain", &["--gens", &a7][..]),
        ("m11-paper-2.chain", &[]),
        ("j2-paper-2.chain", &[]),
    ] {
        let path = fixture(name);
        let options = Options::new().chain_file(ChainFile::read(&path).unwrap());
        let given = generators
            .last()
            .map(|path| read(&[path]))
            .unwrap_or_default();
        assert_sifts_random(&Sifter::new(options.generators(given)).unwrap(), 200);
        groupsift(
            "chain verify --chain",
            &[&[&*path], generators].concat(),
            "",
        )
        .succeeded();
    }
    let ly = ChainFile::read(fixture("ly-paper-1.chain")).unwrap();
    assert_eq!(ly.chain().steps().next().unwrap().branch.unwrap().to, 5);
}

#[test]
fn every_truncation_and_every_changed_byte_is_noticed() {
    let bytes = built_in::M11_PAPER_1;
    for place in 0..bytes.len() {
        assert!(Chain::decode(&bytes[..place]).is_err());
        let mut changed = bytes.to_vec();
        changed[place] ^= 2;
        let expected = match place {
            0..4 => Error::NotAChain,
            4 => Error::ChainVersion(3),
            _ => Error::DamagedChain,
        };
        assert_eq!(Chain::decode(&changed).err(), Some(expected));
    }
    assert!(Chain::decode(&[bytes, &[0]].concat()).is_err());
}

#[test]
fn damage_behind_a_good_checksum_causes_no_panic_and_no_wrong_member() {
    let (group, generators) = (BitMatrices16::new(10).unwrap(), built_in::M11_GENERATORS);
    let g = groupsift_core::Group::multiply(&group, &generators[0], &generators[1]);
    let (mut dice, mut members, mut others) = (Dice::seed_from_u64(7), 0, 0);
    let (mut storage, mut scratch) = (vec![BitMatrix16::IDENTITY; 1000], vec![0; 1 << 17]);
    for bytes in [
        built_in::M11_FAST,
        built_in::M11_PAPER_1,
        built_in::M11_PAPER_2,
    ]
    .repeat(3000)
    {
        let mut bytes = bytes[..bytes.len() - 4].to_vec();
        for _ in 0..2 {
            let place = dice.next_u32() as usize % bytes.len();
            bytes[place] ^= 1 << (dice.next_u32() % 8);
        }
        bytes.extend(checksum(&bytes));
        let Ok(chain) = Chain::decode(&bytes) else {
            continue;
        };
        if chain
            .prepare(&group, &generators, &mut storage, &mut [], &mut scratch)
            .is_err()
        {
            continue;
        }
        let prepared = Prepared::new(chain, &storage, &[], 0.01).unwrap();
        let mut program = Program::<2000>::new(2);
        if prepared.sift(&group, &g, &mut dice, &mut program, &mut scratch) == Ok(Outcome::Member) {
            assert_eq!(
                program.evaluate(&group, &generators, &mut storage, &mut scratch),
                Ok(g)
            );
            members += 1;
        } else {
            others += 1;
        }
    }
    assert!(members > 100 && others > 100, "{members} {others}");
}

#[test]
fn cores_generators_are_the_hosts() {
    for (name, own) in [
        ("M11", built_in::M11_GENERATORS),
        ("M12", built_in::M12_GENERATORS),
    ] {
        let group = BitMatrices16::new(10).unwrap();
        let sifter = built_in(name, "fast");
        let hosts = sifter
            .generators()
            .iter()
            .map(|x| group.matrix(&x.entries().unwrap()).unwrap());
        assert!(hosts.eq(own));
    }
}
