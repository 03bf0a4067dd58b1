//! The stabiliser chains that built-in groups run by default, where a maximal subgroup fixes a point.

use groupsift::element::{Element, Shape};
use groupsift::{Answer, Options, Sifter};
use groupsift_core::Group;
use serde_json::Value;

use crate::support::*;

const GROUPS: [&str; 12] = [
    "M11", "M12", "J1", "M22", "J2", "M23", "Tits", "HS", "M24", "McL", "He", "Fi22",
];

fn named(group: &str) -> Sifter {
    Sifter::new(Options::new().group(group)).unwrap()
}

fn bench(generators: &[Element], options: &str) -> Value {
    let mut text = Vec::new();
    generators
        .iter()
        .for_each(|x| groupsift::format::write_meataxe(&mut text, x));
    let folder = Folder::new();
    folder.file("gens", text);
    let command = format!("bench --format json --count 200 --gens gens {options}");
    let report = folder.tool(&command, "").succeeded().object();
    assert_eq!(report["failures"], 0);
    report
}

#[test]
fn each_action_has_a_subgroup_of_its_index() {
    let order = |sifter: &Sifter| sifter.info().order.parse::<u64>().unwrap();
    // The last two have one action each, which the next test runs.
    for &group in &GROUPS[..10] {
        let whole = named(group);
        let text =
            std::fs::read_to_string(format!("{ROOT}/host/data/actions/{group}.txt")).unwrap();
        for fields in text.lines().map(|line| line.split('|').collect::<Vec<_>>()) {
            let mut values = whole.generators().to_vec();
            for (x, y) in fields[1]
                .split(' ')
                .map(|line| line.split_once('*').unwrap())
            {
                let [x, y] = [x, y].map(|value| &values[value.parse::<usize>().unwrap()]);
                values.push(whole.ambient().multiply(x, y));
            }
            let subgroup = fields[2]
                .split(' ')
                .map(|x| values[x.parse::<usize>().unwrap()].clone());
            let subgroup = Sifter::new(Options::new().generators(subgroup.collect())).unwrap();
            assert_eq!(
                (order(&whole) / order(&subgroup)).to_string(),
                fields[0],
                "{group}"
            );
        }
    }
}

#[test]
fn the_default_has_shorter_programs_and_the_other_chains_keep_their_meaning() {
    for group in GROUPS {
        let sifter = named(group);
        assert_sifts_random(&sifter, 2000);
        assert_eq!(sifter.chain().chain().name(), "fast");
        let info = sifter.info();
        assert_eq!(
            (info.name.as_deref(), info.method, info.proved),
            (Some(group), "built-in chain", true)
        );

        let [own, fast, black_box] =
            ["", "--chain fast", "--black-box"].map(|x| bench(sifter.generators(), x));
        assert_eq!(
            [&own["chain"], &fast["chain"], &black_box["chain"]],
            ["stabiliser", "fast", "fast"]
        );
        assert!(
            own["program_lines"].as_f64() < fast["program_lines"].as_f64(),
            "{own}"
        );
    }
}

#[test]
fn all_of_m12_sifts_and_nothing_else() {
    let (m11, m12) = (named("M11"), named("M12"));
    let mut worker = m12.worker();
    for (g, index) in all_elements(m12.generators()).iter().zip(0..) {
        assert_member(&m12, &mut worker, g, index);
    }
    let members: std::collections::HashSet<_> =
        all_elements(m11.generators()).into_iter().collect();
    let (mut worker, mut random) = (m11.worker(), Random::new(1));
    for g in &members {
        assert_member(&m11, &mut worker, g, 0);
        let mut entries = g.entries().unwrap();
        entries[random.below(100)] ^= 1;
        let near = Element::matrix(2, 10, &entries).unwrap();
        assert_eq!(
            matches!(worker.sift(&near, 0).unwrap(), Answer::NotMember),
            !members.contains(&near)
        );
    }
}

/// Returns the action of `x` on ordered pairs of distinct points.
fn on_pairs(x: &Element) -> Element {
    let (images, n) = (x.images().unwrap(), x.images().unwrap().len() as u32);
    let pairs = (0..n).flat_map(|i| (0..n).map(move |j| (i, j)));
    let image = |(i, j): (u32, u32)| match i == j {
        true => i * n + j,
        false => images[i as usize] * n + images[j as usize],
    };
    Element::permutation(pairs.map(image).collect()).unwrap()
}

#[test]
#[ignore = "needs ../shared"]
fn a_representation_in_which_no_maximal_subgroup_fixes_a_point_gets_the_fast_chain() {
    let natural = read(&generator_files("M11-p11"));
    assert_eq!(bench(&natural, "")["chain"], "stabiliser");
    assert_eq!(
        bench(&Vec::from_iter(natural.iter().map(on_pairs)), "")["chain"],
        "fast"
    );
}

#[test]
#[ignore = "needs ../shared"]
fn lines_serve_in_any_basis_over_any_field_and_on_any_generators() {
    let mut random = Random::new(2);
    for (representation, field) in [
        ("J2-f4r6", 4),
        ("M11-f3r45", 9),
        ("M12-f11r16", 121),
        ("M12-f2r44", 4),
        ("HS-f3r49", 3),
    ] {
        let given = read(&generator_files(representation));
        let Shape::Matrix { dimension, .. } = given[0].shape() else {
            unreachable!()
        };
        let group = groupsift::element::Ambient::new(Shape::Matrix { field, dimension }).unwrap();
        let basis = random.invertible(group.shape());
        let [a, b] = [0, 1].map(|i| {
            let x = given[i].convert(group.shape()).unwrap();
            group.multiply(&group.invert(&basis), &group.multiply(&x, &basis))
        });
        let generators = vec![group.multiply(&a, &b), b.clone(), group.multiply(&b, &a)];
        assert_eq!(
            bench(&generators, "")["chain"],
            "stabiliser",
            "{representation}"
        );
        let sifter = Sifter::new(Options::new().generators(generators)).unwrap();
        assert_sifts_random(&sifter, 50);
        let mut worker = sifter.worker();
        assert!(matches!(worker.sift(&basis, 0).unwrap(), Answer::NotMember));
        assert_eq!(worker.caveat(), None);
    }
}
