//! Stabiliser chains as files: built, stored, damaged, and run by core alone.

use groupsift::element::{Element, Field};
use groupsift::{ChainFile, Options, Sifter};
use groupsift_core::chain::layout::checksum;
use groupsift_core::element::{BitMatrices, BitMatrices16, Matrices, Permutations};
use groupsift_core::{Chain, Error, GroupAction, Outcome, Prepared, Program};
use rand_core::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus as Dice;

use crate::support::*;

/// The fixtures are never made again: they stand for the files that users have kept.
fn fixture(name: &str) -> String {
    format!("{ROOT}/tests/fixtures/format-2/{name}")
}

fn stored(name: &str) -> (ChainFile, Vec<Element>) {
    let generators = match name {
        "M11" | "M12" => built_in(name, "fast").generators().to_vec(),
        _ => read(&[fixture(&format!("{name}.gens"))]),
    };
    (
        ChainFile::read(fixture(&format!("{name}.chain"))).unwrap(),
        generators,
    )
}

#[test]
fn chain_files_of_format_2_still_sift_and_verify() {
    for (name, order) in [
        ("M11", "7920"),
        ("M12", "95040"),
        ("cube2", "88179840"),
        ("GL2_5wrS4", "1274019840000"),
    ] {
        let (file, generators) = stored(name);
        assert_eq!(file.bytes()[4], 2);
        let sifter = Sifter::new(Options::new().chain_file(file).generators(generators)).unwrap();
        assert_sifts_random(&sifter, 200);
        assert_eq!((&*sifter.info().order, sifter.info().proved), (order, true));
    }
    for name in ["cube2", "GL2_5wrS4"] {
        let [chain, gens] = ["chain", "gens"].map(|end| fixture(&format!("{name}.{end}")));
        groupsift("chain verify", &["--chain", &chain, "--gens", &gens], "").succeeded();
        let table = groupsift("chain show", &["--chain", &chain], "").ending(0);
        assert!(
            table.contains("tree (") && table.contains("fixes "),
            "{table}"
        );
    }
}

/// Sifts members and strangers in one of core's own types, with the buffers that core asks for.
fn run_in_core<G: GroupAction>(name: &str, group: &G, convert: impl Fn(&Element) -> G::Element) {
    let (file, generators) = stored(name);
    let (chain, host) = (file.chain(), sifter_for(&generators, 0));
    let generators: Vec<_> = generators.iter().map(&convert).collect();
    let scratch = &mut vec![0; chain.scratch_len()];
    let mut elements = vec![group.identity(); chain.slots(scratch).unwrap()];
    (chain.prepare(group, &generators, &mut elements, &mut [], scratch)).unwrap();
    let prepared = Prepared::deterministic(chain, &elements, &[]).unwrap();
    let (mut program, scratch) = (Program::<400>::new(0), &mut vec![0; prepared.scratch_len()]);
    assert!(prepared.program_capacity() <= 400);
    let (mut random, mut slots) = (Random::new(1), vec![group.identity(); 400]);
    for member in host.random_elements().take(100) {
        let (g, stranger) = (convert(&member), random.element(member.shape()));
        assert_eq!(
            prepared.sift_stabilisers(group, &g, &mut program, scratch),
            Ok(Outcome::Member)
        );
        assert!(program.len() <= prepared.program_capacity());
        let value = program.evaluate(group, &generators, &mut slots, &mut [0; 2000]);
        assert!(group.equal(&value.unwrap(), &g));
        let outcome = prepared.sift_stabilisers(group, &convert(&stranger), &mut program, scratch);
        assert_eq!(outcome, Ok(Outcome::NotMember));
    }
    let dice = &mut Dice::seed_from_u64(0);
    let as_black_box = prepared.sift(group, &generators[0], dice, &mut program, scratch);
    assert_eq!(as_black_box, Err(Error::KindOfChain));
}

#[test]
fn core_runs_them_on_each_of_its_element_types() {
    let group = Permutations::<32>::new(24).unwrap();
    run_in_core("cube2", &group, |x| {
        let images: Vec<_> = x
            .images()
            .unwrap()
            .iter()
            .map(|&point| point as u16)
            .collect();
        group.permutation(&images).unwrap()
    });
    let group = BitMatrices16::new(10).unwrap();
    run_in_core("M11", &group, |x| {
        group.matrix(&x.entries().unwrap()).unwrap()
    });
    let group = BitMatrices::<2>::new(10).unwrap();
    run_in_core("M12", &group, |x| {
        group.matrix(&x.entries().unwrap()).unwrap()
    });
    let group = Matrices::<8>::new(Field::new(5).unwrap(), 8).unwrap();
    run_in_core("GL2_5wrS4", &group, |x| {
        group.matrix(&x.entries().unwrap()).unwrap()
    });
}

/// These degrees lie at the ends of a block of images, of the vector kernel, and of 16 bits.
#[test]
fn a_new_chain_looks_at_every_point_and_agrees_with_its_file() {
    for n in [63, 64, 65, 1536, 1537, 65_536, 65_537] {
        let map = |image: &dyn Fn(u32) -> u32| Element::permutation((0..n).map(image).collect());
        let dihedral = [map(&|i| (i + 1) % n), map(&|i| n - 1 - i)].map(Result::unwrap);
        let new = Sifter::new(unhurried(&dihedral)).unwrap();
        let stored = Sifter::new(unhurried(&dihedral).chain_file(new.chain().clone())).unwrap();
        assert_eq!(new.info().method, "stabiliser chain");
        for g in new.random_elements().take(10) {
            for sifter in [&new, &stored] {
                assert_member(sifter, &mut sifter.worker(), &g, 0);
            }
            let mut images = g.images().unwrap().to_vec();
            images.swap(n as usize - 2, n as usize - 1);
            assert_outsider(&new, &Element::permutation(images).unwrap());
        }
    }
}

#[test]
fn a_randomised_chain_is_not_taken_as_deterministic() {
    let chain = Chain::decode(groupsift_core::built_in::M11_PAPER_1).unwrap();
    let prepared = Prepared::<()>::deterministic(chain, &[(); 1000], &[]);
    assert_eq!(prepared.err(), Some(Error::KindOfChain));
}

#[test]
fn a_forged_file_gives_no_panic_and_no_wrong_answer() {
    let (mut random, mut answered, mut refused) = (Random::new(3), 0, 0);
    for name in ["cube2", "GL2_5wrS4", "M12"] {
        let (file, generators) = stored(name);
        let members: Vec<_> = sifter_for(&generators, 0)
            .random_elements()
            .take(20)
            .collect();
        for _ in 0..400 {
            let mut bytes = file.bytes()[..file.bytes().len() - 4].to_vec();
            // Half of the damage falls near the start, where the table and the steps are.
            for end in [bytes.len(), 1500] {
                bytes[random.below(end)] ^= (random.below(2) << random.below(8)) as u8;
            }
            bytes.extend(checksum(&bytes));
            let options = |file| {
                Options::new()
                    .chain_file(file)
                    .generators(generators.clone())
            };
            let Ok(sifter) =
                ChainFile::from_bytes(bytes).and_then(|file| Sifter::new(options(file)))
            else {
                refused += 1;
                continue;
            };
            for g in &members {
                match sifter.worker().sift(g, 0) {
                    Ok(groupsift::Answer::Member(program)) => {
                        assert_eq!(&sifter.evaluate(program).unwrap(), g);
                        answered += 1;
                    }
                    other => assert!(!matches!(other, Ok(groupsift::Answer::NotMember))),
                }
            }
        }
    }
    assert!(answered > 2000 && refused > 100, "{answered} {refused}");
}

#[test]
fn verify_refuses_a_tree_that_lacks_a_point_and_other_generators() {
    let (folder, (file, _)) = (Folder::new(), stored("cube2"));
    folder.file("gens", std::fs::read(fixture("cube2.gens")).unwrap());
    let orbit = file.chain().body().orbit(0).unwrap();
    let slot = (0..orbit.capacity())
        .rfind(|&slot| orbit.node(slot).is_some())
        .unwrap();
    let start = orbit.slots.as_ptr() as usize - file.bytes().as_ptr() as usize + 14 * slot;
    let mut bytes = file.bytes()[..file.bytes().len() - 4].to_vec();
    bytes[start..start + 14].fill(u8::MAX);
    bytes.extend(checksum(&bytes));
    folder.file("lacking", bytes);
    let run = folder.tool("chain verify --chain lacking --gens gens", "");
    assert!(run.status != 0 && (run.out + &run.err).contains("point"));

    folder.file("whole", file.bytes());
    let mut text = Vec::new();
    let generators = read(&[fixture("cube2.gens")]);
    (generators.iter().rev()).for_each(|x| groupsift::format::write_meataxe(&mut text, x));
    folder.file("reversed", text);
    assert_eq!(
        folder
            .tool("chain verify --chain whole --gens gens", "")
            .status,
        0
    );
    assert_ne!(
        folder
            .tool("chain verify --chain whole --gens reversed", "")
            .status,
        0
    );
}

#[test]
fn chain_build_falls_back_on_a_stabiliser_chain_and_says_so() {
    let folder = Folder::new();
    let swaps: Vec<_> = (0..16)
        .map(|i| format!("({},{})", 2 * i + 1, 2 * i + 2))
        .collect();
    folder.file("gens", format!("[{}]", swaps.join(", ")));
    let built = folder
        .tool("chain build --gens gens --output chain --budget 64", "")
        .succeeded();
    for part in [
        "No black-box chain",
        "order 65536",
        "one representation only",
    ] {
        assert!(built.err.contains(part), "{}", built.err);
    }
    let answers = folder
        .tool(
            "sift --gens gens --chain chain --format json -",
            "(1,2)(31,32)\n(2,3)\n",
        )
        .json();
    assert_eq!(
        [&answers[0]["status"], &answers[1]["status"]],
        ["member", "not-member"]
    );
}
