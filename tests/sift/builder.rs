//! `chain build` on groups that it knows nothing about.

use groupsift::element::Element;
use groupsift::{Answer, ChainFile, Options, Sifter};

use crate::support::*;

const A7: &str = "[(1,2,3), (3,4,5,6,7)]";
const L3_4: &str = "[(1,2,6,7,11,3,10)(4,14,8,15,16,20,13)(5,18,9,19,21,17,12), \
    (3,4,5)(7,9,8)(10,14,18)(11,17,20)(12,15,21)(13,16,19)]";
const U3_3: &str = "[(1,4,2,3)(5,21,9,15)(6,19,10,22)(7,16,11,25)(8,26,12,20)(14,27,17,24), \
    (1,7,9)(2,8,10)(3,5,11)(4,6,12)(13,18,14)(15,23,22)(16,28,26)(19,24,25)(20,27,21)]";

fn build(folder: &Folder, generators: &str, options: &str) -> Run {
    let (given, output) = (
        folder.file("given.g", generators),
        folder.path("built.chain"),
    );
    groupsift(
        &format!("chain build {options}"),
        &["--gens", &given, "--output", &output],
        "",
    )
}

fn sifter(folder: &Folder, generators: Vec<Element>) -> Sifter {
    let file = ChainFile::read(folder.path("built.chain")).unwrap();
    Sifter::new(Options::new().chain_file(file).generators(generators)).unwrap()
}

fn cycle(from: u32, to: u32) -> String {
    let points: Vec<_> = (from..=to).map(|point| point.to_string()).collect();
    format!("({})", points.join(","))
}

#[test]
fn every_element_of_assorted_groups_sifts_on_a_built_chain() {
    let cyclic = format!("[{}{}{}]", cycle(1, 16), cycle(17, 43), cycle(44, 68));
    let elementary: Vec<_> = (0..10).map(|k| cycle(2 * k + 1, 2 * k + 2)).collect();
    let elementary = format!("[{}]", elementary.join(","));
    for (generators, order) in [
        ("[()]", 1),
        ("[(1,2)]", 2),
        ("[(1,2,3), (1,2)]", 6),
        (&*format!("[{}]", cycle(1, 97)), 97),
        (&cyclic, 10_800),
        (&elementary, 1024),
        (
            "[(1,2), (1,3)(2,4), (1,5)(2,6)(3,7)(4,8), (1,9)(2,10)(3,11)(4,12)(5,13)(6,14)(7,15)(8,16)]",
            32_768,
        ),
        (
            "[(1,2,3,4,5,6,7,8,9,10,11), (1,12)(2,11)(3,6)(4,8)(5,9)(7,10)]",
            660,
        ),
        (A7, 2520),
        ("[(1,2), (1,2,3,4,5,6)]", 720),
        (L3_4, 20_160),
        (U3_3, 6048),
    ] {
        let folder = Folder::new();
        let built = build(&folder, generators, "").succeeded();
        assert!(
            built.err.contains(&format!("order {order},")),
            "{}",
            built.err
        );
        let sifter = sifter(&folder, read(&[folder.path("given.g")]));
        assert!(sifter.chain().chain().is_deterministic());
        let (elements, mut worker) = (all_elements(sifter.generators()), sifter.worker());
        assert_eq!(elements.len(), order);
        for g in &elements {
            assert_member(&sifter, &mut worker, g, 0);
        }
    }
}

#[test]
fn a_chain_serves_another_representation_and_proves_non_membership() {
    let folder = Folder::new();
    build(&folder, A7, "--budget 100").succeeded();
    // A7 on two sets of seven points, numbered in opposite ways.
    let doubled = sifter(
        &folder,
        permutations("[(1,2,3)(14,13,12), (3,4,5,6,7)(12,11,10,9,8)]", 14),
    );
    assert!(doubled.chain().chain().stored_elements() <= 100);
    assert_sifts_random(&doubled, 500);
    for outsider in permutations("[(1,2,3), (1,2)(13,14), (7,8)]", 14) {
        assert_eq!(
            doubled.worker().sift(&outsider, 0).unwrap(),
            Answer::NotMember
        );
    }

    let chain = folder.path("built.chain");
    for (generators, part) in [
        ("[(3,4,5,6,7), (1,2,3)]", "`a has order 3` fails"),
        ("[(1,2,3)]", "2 generators are needed, not 1"),
    ] {
        let other = folder.file("other.g", generators);
        groupsift(
            "sift --random 1",
            &["--chain", &chain, "--gens", &other],
            "",
        )
        .refused(&[part]);
    }
    groupsift("sift --random 1 --chain", &[&chain], "").refused(&["--gens"]);
}

#[test]
fn the_same_seed_gives_the_same_file() {
    let file = |seed: u32| {
        let folder = Folder::new();
        build(&folder, A7, &format!("--seed {seed}")).succeeded();
        std::fs::read(folder.path("built.chain")).unwrap()
    };
    assert_eq!(file(1), file(1));
    assert_ne!(file(1), file(2));
}

#[test]
fn a_group_beyond_a_limit_is_reported_and_the_old_file_stays() {
    let large = format!("[(1,2,3), {}]", cycle(1, 601));
    for (generators, options, part) in [
        (A7, "--budget 4", "--budget"),
        (A7, "--time-limit 0", "--time-limit"),
        (&*large, "--memory-limit 1", "--memory-limit"),
    ] {
        let folder = Folder::new();
        let old = folder.file("built.chain", "old");
        build(&folder, generators, options).refused(&[part]);
        assert_eq!(
            (std::fs::read(old).unwrap(), folder.files()),
            (b"old".into(), 2)
        );
    }
}

#[test]
fn a_missing_folder_is_reported_before_the_search() {
    let output = Folder::new().path("built.chain");
    groupsift(
        "chain build --group M11 --time-limit 0 --output",
        &[&output],
        "",
    )
    .refused(&["built.chain", "no such folder"]);
}
