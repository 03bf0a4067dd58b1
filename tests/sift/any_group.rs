//! Groups that are not built in, from their generators alone.

use std::path::Path;

use groupsift::element::Element;

use crate::support::*;

/// Checks a group of the data against its files, and returns the number of its outsiders.
fn check(stem: &str, generators: &[Element], order: &str, seed: u64) -> usize {
    let sifter = sifter_for(generators, seed);
    let elements = |end| {
        let path = format!("{stem}.{end}");
        let elements = Path::new(&path).exists().then(|| read(&[&path]));
        elements.unwrap_or_default()
    };
    let (members, outsiders) = (elements("members"), elements("outsiders"));
    assert!(!members.is_empty());
    for g in &members {
        assert_member(&sifter, &mut sifter.worker(), g, 0);
    }
    outsiders.iter().for_each(|g| assert_outsider(&sifter, g));
    let info = sifter.info();
    assert!(info.proved, "{stem}: {info:?}");
    assert!(
        order == "unknown" || order == info.order,
        "{stem}: {info:?}"
    );
    outsiders.len()
}

#[test]
#[ignore = "needs ../shared"]
fn every_group_of_the_data_is_answered_on_its_own_and_on_random_generators() {
    let (groups, mut outsiders) = (orders("groups"), 0);
    for (name, order) in &groups {
        let stem = data(&format!("groups/{name}"));
        let own = read(&[format!("{stem}.gens")]);
        outsiders += check(&stem, &own, order, 0);
        // So many generate the whole group, even one that needs all of its own.
        let sifter = sifter_for(&own, 1);
        let random: Vec<_> = sifter.random_elements().take(own.len() + 20).collect();
        check(&stem, &random, order, 2);
    }
    assert!(groups.len() >= 26 && outsiders > 26);
}

#[test]
#[ignore = "needs ../shared"]
fn the_quick_challenges_are_solved_and_proved() {
    let quick = [1, 4, 5, 9, 11, 12].map(|number| format!("challenge{number}"));
    let orders = orders("challenges");
    for name in quick {
        let (_, order) = orders.iter().find(|(own, _)| *own == name).unwrap();
        let stem = data(&format!("challenges/{name}"));
        check(&stem, &read(&[format!("{stem}.gens")]), order, 0);
    }
}

/// Rubik's pocket cube, as a file.
fn cube() -> String {
    format!("{ROOT}/tests/fixtures/format-2/cube2.gens")
}

#[test]
fn info_gives_the_order_the_name_the_method_and_the_proof() {
    let folder = Folder::new();
    let symmetric = "[(1,2), (1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22)]";
    for (generators, order, name, method) in [
        ("[()]", "1", None, "stabiliser chain"),
        ("[(1,2), (1,2,3)]", "6", Some("S3"), "stabiliser chain"),
        ("[(1,2,3,4), (1,3)]", "8", None, "stabiliser chain"),
        (M11, "7920", Some("M11"), "built-in chain"),
        (symmetric, "1124000727777607680000", Some("S22"), "giant"),
    ] {
        folder.file("gens", generators);
        let info = folder.tool("info --gens gens --format json", "").object();
        let expected = serde_json::json!([order, name, method, true]);
        let found = ["order", "name", "method", "proved"].map(|key| info[key].clone());
        assert_eq!(expected, serde_json::json!(found), "{generators}");
    }
}

#[test]
fn one_seed_gives_one_output_on_any_number_of_threads() {
    let folder = Folder::new();
    let mut random = Random::new(1);
    let mut text = Vec::new();
    let sifter = sifter_for(&read(&[cube()]), 0);
    for member in sifter.random_elements().take(3000) {
        let stranger = random.element(member.shape());
        groupsift::format::write_meataxe(&mut text, random.pick(&[&member, &member, &stranger]));
    }
    folder.file("gens", std::fs::read(cube()).unwrap());
    let run = |options| {
        folder
            .tool(&format!("sift --gens gens - {options}"), &text)
            .ending(1)
    };
    let one = run("--seed 5 --threads 1");
    assert_eq!(one, run("--seed 5 --threads 4"));
    assert_ne!(one, run("--seed 6 --threads 1"));
}

/// Their proofs look at a few points only.
#[test]
fn groups_of_large_degree_with_small_stabilisers_are_proved() {
    let n: u32 = 30_011;
    let map = |f: &dyn Fn(u32) -> u32| Element::permutation((0..n).map(f).collect()).unwrap();
    let (turn, flip) = (map(&|i| (i + 1) % n), map(&|i| (n - i) % n));
    let other_flip = map(&|i| (n + 7 - i) % n);
    for (generators, order) in [(vec![turn], n), (vec![flip, other_flip], 2 * n)] {
        let sifter = sifter_for(&generators, 0);
        assert_eq!(
            (sifter.info().order, sifter.info().proved),
            (order.to_string(), true)
        );
        assert_outsider(&sifter, &map(&|i| 2 * i % n));
    }
}
