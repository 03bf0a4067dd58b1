//! The members and outsiders in `../shared/data/cases`, on every chain, through the command line.

use crate::support::*;

/// Returns the options for the default chain, and for each that has a name.
fn chains(group: &str) -> Vec<String> {
    let list = groupsift("chain list --format json --group", &[group], "").succeeded();
    let option =
        |chain: &serde_json::Value| format!("--chain {}", chain["chain"].as_str().unwrap());
    let mut options: Vec<_> = list.json().iter().map(option).collect();
    options.extend((group != "Ly").then(String::new));
    options
}

#[test]
#[ignore = "needs ../shared and Python"]
fn an_independent_evaluator_accepts_every_members_program() {
    let checker = format!("{ROOT}/../shared/tools/check_programs.py");
    for representation in REPRESENTATIONS {
        let group = group_of(representation);
        let [a, b] = generator_files(representation);
        for chain in chains(group) {
            let (mut members, mut count) = (data(&format!("cases/{representation}.members")), 20);
            let folder = Folder::new();
            // Python takes a quarter of a minute for each of these programs.
            if group == "Ly" && chain.contains("paper") {
                let mut text = Vec::new();
                (read(&[members])[17..].iter())
                    .for_each(|x| groupsift::format::write_meataxe(&mut text, x));
                (members, count) = (folder.file("members", text), 3);
            }
            let command = format!("sift --format json --group {group} {chain}");
            let answers = on(representation, &command, &[&members]).succeeded();
            let check = run("python3", &[&checker, &members, &a, &b], &answers.out).succeeded();
            assert_eq!(
                check.out,
                format!("{count} elements, {count} answers, {count} programs, wrong: none\n")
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
            let command = format!("sift --format json --group {group} {chain}");
            let answers = on(representation, &command, &[&outsiders]);
            assert_eq!(
                (answers.status, answers.json().len()),
                (1, count),
                "{answers:?}"
            );
            for answer in answers.json() {
                let may_give_up = chain.contains("paper") || group == "Ly";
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
