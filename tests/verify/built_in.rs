//! Every built-in chain is sound, and the paper's have the fractions that GAP gives.

use serde_json::Value;

use crate::common::REDUCED;
use crate::support::{built_in_chains, chain, choice, data};

/// The true p of each step, computed independently in GAP; for Ly, the paper's. Its steps 5 and 9
/// are the exception: see `docs/chains.md`.
const FRACTIONS: [(&str, &str, &str); 9] = [
    ("M11", "paper-1", "13/165 1/6 1/3 1/6 1/8"),
    ("M11", "paper-2", "1/12 1/12 1/5 1/11"),
    ("M12", "paper-1", "1/33 1/3 1/2 1/2 1/6 1/4 1/10"),
    ("M22", "paper-1", "3/11 5/21 1/60 1/24 1/16"),
    ("J2", "paper-1", "1/140 1/5 1/27 1/4 1/8"),
    ("J2", "paper-2", "1/7 1/3 1/5 1/3 1/10 1/6 1/2 1/16"),
    ("HS", "paper-1", "1/88 1/63 1/125 1/4 1/16"),
    (
        "HS",
        "paper-2",
        "1/5 3/11 1/7 1/3 1/5 1/3 1/2 1/15 1/2 1/8 1/16",
    ),
    (
        "Ly",
        "paper-1",
        "15401/9606125 1/275 11/56 1/10 1 1/275 11/56 1/10 1 1/81 1/12 1/10 1/9",
    ),
];

/// The generators that are not built in.
const ATLAS: [&str; 4] = [
    "atlas/LyG1-f5r111B0",
    "sporadic/published/RuG1-f2r28B0",
    "sporadic/published/ThG1-f2r248B0",
    "sporadic/published/J4G1-f2r112B0",
];

/// Verifies the chains that are `wanted`, of which there must be some.
fn verify_each(wanted: impl Fn(&Value) -> bool) {
    let chains: Vec<Value> = built_in_chains().into_iter().filter(wanted).collect();
    assert!(!chains.is_empty());
    for listed in chains {
        let group = listed["group"].as_str().unwrap();
        let atlas = ATLAS
            .iter()
            .find(|name| name.contains(&format!("/{group}G1")));
        let gens = |name: &&str| [1, 2].map(|i| format!("--gens={}.m{i}", data(name)));
        let gens: Vec<String> = atlas.into_iter().flat_map(gens).collect();
        let gens: Vec<&str> = gens.iter().map(String::as_str).collect();
        let run = chain(&format!("verify {} --format json", choice(&listed)), &gens);
        assert_eq!(run.status, 0, "{listed}: {run:?}");
        check_report(&listed, &run.object());
    }
}

fn check_report(listed: &Value, report: &Value) {
    let (group, name) = (&listed["group"], &listed["chain"]);
    assert_eq!(report["sound"], true);
    let is_sampled = REDUCED.iter().any(|x| group == x) || (group == "HS" && name != "fast");
    assert_eq!(report["exact"], !is_sampled, "{report}");
    assert_eq!(report["worst_case"].is_object(), listed["deterministic"]);
    let steps = report["steps"].as_array().unwrap();
    for step in steps.iter().filter(|step| step["p0"]["exact"].is_string()) {
        assert_eq!(step["p0"]["exact"], step["stated_p0"], "{report}");
    }
    if name != "fast" {
        let p = |step: &'_ Value| {
            let exact = step["p"]["exact"].as_str();
            exact.or(step["implied_p"].as_str()).unwrap().to_owned()
        };
        let found: Vec<String> = steps.iter().map(p).collect();
        let known = FRACTIONS
            .iter()
            .find(|known| group == known.0 && name == known.1);
        assert_eq!(found.join(" "), known.unwrap().2, "{listed}");
    }
}

fn is_quick(listed: &Value) -> bool {
    let groups = [
        "M11", "M12", "J1", "M22", "J2", "M23", "Tits", "HS", "M24", "McL", "Co2",
    ];
    groups.iter().any(|group| listed["group"] == *group)
        && (listed["group"] != "HS" || listed["chain"] != "paper-1")
}

#[test]
fn the_chains_of_the_smaller_groups_are_sound() {
    verify_each(is_quick);
}

#[test]
#[ignore = "needs 2 GB: it lists a class of 2,772,000 elements"]
fn the_other_chains_with_built_in_generators_are_sound() {
    // These two take minutes, and were verified when they were built.
    let is_slow = |x: &Value| x["group"] == "Fi23" || x["group"] == "Fi24'";
    verify_each(|x| x["built_in_generators"] == true && !is_quick(x) && !is_slow(x));
}

#[test]
#[ignore = "needs the ATLAS generators in ../shared, and 2 GB for Ly"]
fn chains_in_atlas_generators_are_sound() {
    verify_each(|listed| listed["built_in_generators"] == false);
}

#[test]
fn the_report_prints_exact_fractions_and_says_what_was_sampled() {
    let exact = chain("verify --group m11 --chain paper-1", &[]);
    let first: Vec<&str> = exact
        .out
        .lines()
        .nth(1)
        .unwrap()
        .split_whitespace()
        .collect();
    assert_eq!(
        first[..7],
        ["1", "165", "13", "2", "48", "13/165", "13/165"]
    );
    assert!(
        exact
            .out
            .ends_with("M11 paper-1 is sound (nothing was sampled).\n")
    );
    let sampled = chain("verify --group HS --chain paper-2", &[]).out;
    assert!(sampled.contains("99.99% confidence"), "{sampled}");
    assert!(sampled.ends_with("HS paper-2 is sound (in part by sampling).\n"));
}

#[test]
fn generators_need_not_be_standard() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "[(1,2,3,4,5,6,7,8,9,10,11), (3,7,11,8)(4,10,5,6)]").unwrap();
    let run = chain(
        "verify --chain paper-2 --format json --gens",
        &[file.path().to_str().unwrap()],
    );
    assert_eq!((run.status, &run.object()["order"]), (0, &7920.into()));
}
