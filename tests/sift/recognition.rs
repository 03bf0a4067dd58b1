//! Any generators of a built-in group will do, and those of any other group are refused under its name.

use groupsift::element::Element;
use groupsift::{Error, Options, Sifter};
use groupsift_core::Group;

use crate::support::*;

fn assert_recognised(generators: Vec<Element>, group: &str, seed: u64) {
    let sifter = Sifter::new(Options::new().generators(generators).seed(seed)).unwrap();
    assert_eq!(sifter.group(), group);
    assert_sifts_random(&sifter, 3);
}

/// Returns other generators of the same group: random elements, and then what they may lack.
fn scrambled(sifter: &Sifter) -> Vec<Element> {
    let mut generators: Vec<_> = sifter.random_elements().take(3).collect();
    for (x, k) in sifter.generators().iter().zip(0..) {
        generators.push(sifter.ambient().multiply(x, &generators[k]));
    }
    generators
}

#[test]
fn random_generators_of_each_built_in_group_are_recognised() {
    for group in ["M11", "M12", "M22", "M23", "M24", "J2", "HS"] {
        for seed in 0..12 {
            let sifter = Sifter::new(Options::new().group(group).seed(seed)).unwrap();
            assert_recognised(scrambled(&sifter), group, seed);
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn random_generators_of_the_atlas_groups_are_recognised() {
    for (representation, seeds) in [
        ("J1G1-f11r7B0", 12),
        ("McLG1-f3r21B0", 12),
        ("Co3G1-f2r22B0", 12),
        ("Co2G1-f2r22B0", 12),
        ("LyG1-f5r111B0", 3),
    ] {
        for seed in 0..seeds {
            let generators = read(&generator_files(representation));
            let sifter = Sifter::new(Options::new().generators(generators).seed(seed)).unwrap();
            assert_recognised(scrambled(&sifter), group_of(representation), seed);
        }
    }
}

#[test]
fn many_generators_with_repeats_and_identities_will_do() {
    let mut generators = permutations("()", 11);
    generators.extend(std::iter::repeat_n(permutations(M11, 11).remove(1), 300));
    generators.extend(permutations(M11, 11));
    assert_recognised(generators, "M11", 0);
}

#[test]
#[ignore = "needs ../shared"]
fn every_set_of_generators_in_the_data_sifts_without_a_group_name() {
    let mut sets = vec![(
        "M11".to_owned(),
        vec![data("meataxe/m11.1"), data("meataxe/m11.2")],
    )];
    sets.push((
        "M11".to_owned(),
        vec![data("meataxe/m11.1.txt"), data("meataxe/m11.2.txt")],
    ));
    for folder in ["atlas", "generated", "typed"] {
        for file in std::fs::read_dir(data(folder)).unwrap() {
            let name = file.unwrap().file_name().into_string().unwrap();
            let group = group_of(name.split('.').next().unwrap()).to_owned();
            match name.strip_suffix(".m1") {
                Some(representation) => sets.push((group, generator_files(representation).into())),
                None if folder == "typed" => {
                    sets.push((group, vec![data(&format!("typed/{name}"))]))
                }
                None => {}
            }
        }
    }
    assert_eq!(sets.len(), 37);
    for (group, files) in sets {
        let gens: Vec<&str> = files.iter().flat_map(|file| ["--gens", file]).collect();
        let sift = groupsift("sift --random 3 --format json", &gens, "").succeeded();
        assert!(
            sift.err.contains(&format!("The group is {group}.")),
            "{files:?}: {}",
            sift.err
        );
        assert_eq!(sift.json().len(), 3);
        assert_recognised(read(&files), &group, 1);
    }
}

#[test]
fn standardise_prints_standard_generators_and_programs_for_them() {
    let folder = Folder::new();
    let given = folder.file("M11.g", M11);
    let found = groupsift("standardise --format json --gens", &[&given], "")
        .succeeded()
        .json();
    assert_eq!(found.len(), 2);
    for generator in &found {
        let value = groupsift(
            "eval - --gens",
            &[&given],
            generator["program"].as_str().unwrap(),
        );
        assert_eq!(
            value.succeeded().out,
            generator["element"].as_str().unwrap()
        );
    }
    let text = groupsift("standardise --gens", &[&given], "")
        .succeeded()
        .out;
    let standard = read(&[folder.file("standard", text)]);
    let sifter = Sifter::new(Options::new().generators(standard.clone())).unwrap();
    let conditions = sifter
        .chain()
        .chain()
        .check_generators(sifter.ambient(), &standard);
    assert_eq!(conditions, Ok(()));
}

#[test]
fn other_groups_are_refused_with_what_was_seen() {
    let m12 =
        "[(1,2,3,4,5,6,7,8,9,10,11), (3,7,11,8)(4,10,5,6), (1,12)(2,11)(3,6)(4,8)(5,9)(7,10)]";
    let twice_m11 = "[(1,2,3,4,5,6,7,8,9,10,11), (3,7,11,8)(4,10,5,6), (12,13)]";
    let m22_2 = "[(1,2,3,4,5,6,7,8,9,10,11)(12,13,14,15,16,17,18,19,20,21,22), \
                 (1,4,5,9,3)(2,8,10,7,6)(12,15,16,20,14)(13,19,21,18,17), \
                 (1,21)(2,10,8,6)(3,13,4,17)(5,19,9,18)(11,22)(12,14,16,20), \
                 (2,9,4,14)(3,8,13,19)(5,6)(7,21,11,22)(10,17,12,18)]";
    let folder = Folder::new();
    for (generators, name, parts) in [
        (m12, "M11", &["no element of order 10", "--group M12"][..]),
        (M11, "M12", &["`a has order 2` fails", "--group M11"]),
        (twice_m11, "M11", &["22", "M11 has no element of order"]),
        (m22_2, "M22", &["14", "M22 has no element of order 10"]),
        (
            "[(1,2,3,4,5,6,7,8,9,10,11), (2,4,10,6,5)(3,7,8,11,9)]",
            "M11",
            &["proper subgroup"],
        ),
        (
            "[(1,2), (1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20)]",
            "M24",
            &["above 67"],
        ),
        ("[()]", "M11", &["orders seen are 1,"]),
    ] {
        let file = folder.file("given.g", generators);
        let named = groupsift("sift --random 1 --gens", &[&file, "--group", name], "");
        named.refused(&[parts, &["given.g", "orders seen", "chain build"]].concat());
        if ![m12, M11].contains(&generators) {
            let unnamed = groupsift("sift --random 1 --gens", &[&file], "").succeeded();
            assert!(!unnamed.err.contains("The group is M"), "{}", unnamed.err);
            let unnamed = groupsift("sift --random 1 --chain fast --gens", &[&file], "");
            unnamed.refused(&["none of the built-in groups", "chain build"]);
        }
    }
}

#[test]
fn the_library_refuses_mixed_and_singular_generators() {
    let matrix = |entries: &[u8]| Element::matrix(3, 2, entries).unwrap();
    for (generators, reason) in [
        (
            vec![matrix(&[1, 0, 0, 1]), matrix(&[1, 1, 1, 1])],
            "generator 2 is singular",
        ),
        (
            vec![matrix(&[1, 0, 0, 1]), permutations("(1,2)", 2).remove(0)],
            "generator 2 is a perm",
        ),
    ] {
        let error = Sifter::new(Options::new().generators(generators)).unwrap_err();
        assert!(
            matches!(&error, Error::Generators(text) if text.starts_with(reason)),
            "{error}"
        );
    }
}
