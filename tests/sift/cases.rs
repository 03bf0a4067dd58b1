//! The members and outsiders in `../shared/data/cases`, on every chain, through the command line.

use crate::support::*;

fn chains(group: &str) -> Vec<String> {
    let list = groupsift("chain list --format json --group", &[group], "").succeeded();
    let name = |chain: &serde_json::Value| chain["chain"].as_str().unwrap().to_owned();
    list.json().iter().map(name).collect()
}

#[test]
#[ignore = "needs ../shared and Python"]
fn an_independent_evaluator_accepts_every_members_program() {
    let checker = format!("{ROOT}/../shared/tools/check_programs.py");
    for representation in REPRESENTATIONS {
        let group = group_of(representation);
        let members = data(&format!("cases/{representation}.members"));
        let [a, b] = generator_files(representation);
        for chain in chains(group) {
            let command = format!("sift --format json --group {group} --chain {chain}");
            let answers = on(representation, &command, &[&members]).succeeded();
            let check = run("python3", &[&checker, &members, &a, &b], &answers.out).succeeded();
            assert_eq!(
                check.out,
                "20 elements, 20 answers, 20 programs, wrong: none\n"
            );
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn no_outsider_is_a_member_and_deterministic_chains_prove_it() {
    for representation in REPRESENTATIONS {
        let group = group_of(representation);
        let outsiders = data(&format!("cases/{representation}.outsiders"));
        let count = read(&[&outsiders]).len();
        for chain in chains(group) {
            let command = format!("sift --format json --group {group} --chain {chain}");
            let answers = on(representation, &command, &[&outsiders]);
            assert_eq!(
                (answers.status, answers.json().len()),
                (1, count),
                "{answers:?}"
            );
            for answer in answers.json() {
                let may_give_up = chain != "fast" || group == "Ly";
                let status = answer["status"].as_str().unwrap();
                let is_right = status == "not-member" || (may_give_up && status == "undecided");
                assert!(is_right, "{representation} {chain}: {answer}");
            }
        }
    }
}

#[test]
#[ignore = "needs ../shared and GNU time"]
fn a_sift_of_ly_on_the_papers_chain_stays_within_64_mib() {
    let [a, b] = generator_files("LyG1-f5r111B0");
    let command = "sift --group Ly --chain paper-1 --random 2 --gens".split(' ');
    let arguments: Vec<_> = ["-f", "%M", TOOL].into_iter().chain(command).collect();
    let sift = run("time", &[&arguments[..], &[&a, "--gens", &b]].concat(), "").succeeded();
    let kib: u64 = sift.err.lines().last().unwrap().parse().unwrap();
    assert!(kib <= 64 << 10, "{kib} KiB");
}
