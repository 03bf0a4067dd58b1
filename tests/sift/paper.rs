//! The counts that the project promises: against the paper's, and for the `fast` chains.

use serde_json::Value;

use crate::support::*;

fn figure(report: &Value, name: &str) -> f64 {
    report[name].as_f64().unwrap()
}

/// Counts do not depend on the representation, so these tests use the built-in or the smallest.
fn bench(group: &str, options: &str) -> Value {
    let command = format!("bench --black-box --format json --group {group} {options}");
    let atlas = [
        "J1G1-f11r7B0",
        "McLG1-f3r21B0",
        "Co3G1-f2r22B0",
        "Co2G1-f2r22B0",
        "LyG1-f5r111B0",
    ];
    let run = match atlas.into_iter().find(|name| group_of(name) == group) {
        Some(representation) => on(representation, &command, &[]),
        None => groupsift(&command, &[], ""),
    };
    run.succeeded().json().remove(0)
}

fn assert_like_the_paper(group: &str, chain: &str, paper: f64, count: u32) {
    let report = bench(
        group,
        &format!("--chain {chain} --epsilon 0.01 --count {count}"),
    );
    assert!(
        figure(&report, "multiplications") <= 1.1 * paper,
        "{report}"
    );
    // Three standard deviations above the most failures that the bound allows on average.
    let expected = 0.01 * f64::from(count);
    assert!(
        figure(&report, "failures") <= expected + 3.0 * expected.sqrt(),
        "{report}"
    );
}

#[test]
fn m11_and_m12_cost_what_the_paper_says_and_keep_the_error_bound() {
    assert_like_the_paper("M11", "paper-1", 116.0, 100_000);
    assert_like_the_paper("M11", "paper-2", 185.0, 100_000);
    assert_like_the_paper("M12", "paper-1", 238.0, 100_000);
}

#[test]
#[ignore = "takes ten seconds or more"]
fn m22_j2_and_hs_cost_what_the_paper_says_and_keep_the_error_bound() {
    assert_like_the_paper("M22", "paper-1", 1670.0, 30_000);
    assert_like_the_paper("J2", "paper-1", 908.0, 30_000);
    assert_like_the_paper("J2", "paper-2", 846.0, 30_000);
    assert_like_the_paper("HS", "paper-1", 13923.0, 5_000);
    assert_like_the_paper("HS", "paper-2", 2783.0, 30_000);
}

#[test]
#[ignore = "needs ../shared"]
fn ly_costs_what_the_paper_says() {
    assert_like_the_paper("Ly", "paper-1", 7416.0, 150);
}

fn assert_fast(group: &str, [multiplications, lines, stored]: [f64; 3], count: u32) {
    let report = bench(group, &format!("--count {count}"));
    assert_eq!(
        (&report["chain"], figure(&report, "failures")),
        (&"fast".into(), 0.0)
    );
    assert!(
        figure(&report, "multiplications") <= multiplications,
        "{report}"
    );
    assert!(figure(&report, "program_lines") <= lines, "{report}");
    assert!(figure(&report, "stored_elements") <= stored, "{report}");
}

#[test]
fn the_fast_chains_meet_their_targets() {
    assert_fast("M11", [58.0, 40.0, 128.0], 2000);
    assert_fast("M12", [110.0, 50.0, 128.0], 2000);
    assert_fast("M22", [200.0, 80.0, 1024.0], 2000);
    assert_fast("J2", [200.0, 80.0, 1024.0], 2000);
    assert_fast("HS", [400.0, 120.0, 1024.0], 2000);
    assert_fast("M23", [1000.0, 200.0, 1024.0], 2000);
    assert_fast("M24", [1000.0, 200.0, 1024.0], 2000);
}

#[test]
#[ignore = "needs ../shared"]
fn the_fast_chains_of_the_atlas_groups_meet_their_targets() {
    assert_fast("J1", [1000.0, 200.0, 1024.0], 2000);
    assert_fast("McL", [1000.0, 200.0, 1024.0], 2000);
    assert_fast("Co3", [3000.0, 300.0, 2048.0], 2000);
    assert_fast("Co2", [3000.0, 300.0, 2048.0], 2000);
    assert_fast("Ly", [3700.0, 500.0, 1024.0], 60);
}

#[test]
fn every_fast_chain_but_the_reductions_is_deterministic() {
    let chains = groupsift("chain list --format json", &[], "")
        .succeeded()
        .json();
    let fast: Vec<_> = chains
        .iter()
        .filter(|chain| chain["chain"] == "fast")
        .collect();
    assert_eq!((chains.len(), fast.len()), (34, 25));
    for chain in fast {
        assert_eq!(chain["default"], true);
        assert_eq!(
            chain["deterministic"],
            !REDUCED.iter().any(|x| chain["group"] == *x)
        );
    }
}

#[test]
#[ignore = "needs ../shared and GAP"]
fn the_recipes_and_the_builder_reproduce_the_built_in_chains() {
    let folder = Folder::new();
    let (tool, rebuild) = (
        format!("GROUPSIFT={TOOL}"),
        format!("{ROOT}/host/recipes/rebuild"),
    );
    run(
        "env",
        &[&tool, &rebuild, &folder.path(""), "M11", "M12", "M22", "J2"],
        "",
    )
    .succeeded();
    assert_eq!(folder.files(), 10);
    for file in std::fs::read_dir(folder.path(""))
        .unwrap()
        .map(Result::unwrap)
    {
        let name = file.file_name().into_string().unwrap();
        let committed = std::fs::read(format!("{ROOT}/core/chains/{name}")).unwrap();
        assert!(
            std::fs::read(file.path()).unwrap() == committed,
            "{name} differs"
        );
    }
}

#[test]
#[ignore = "needs GAP"]
fn the_conditions_for_m11_and_m12_are_presentations() {
    for (group, order) in [("M11", "7920\n"), ("M12", "95040\n")] {
        let file = groupsift::ChainFile::built_in(group, None).unwrap();
        let relator = |condition: groupsift_core::chain::Condition<'_>| {
            let letters: Vec<_> = condition
                .word()
                .iter()
                .map(|x| format!("F.{}", x + 1))
                .collect();
            format!("({})^{}", letters.join("*"), condition.order())
        };
        let relators: Vec<_> = file.chain().conditions().map(relator).collect();
        let script = format!(
            "F := FreeGroup(2);; Print(Size(F/[{}]), \"\\n\");",
            relators.join(",")
        );
        assert_eq!(run("gap", &["-q", "-A"], &script).succeeded().out, order);
    }
}
