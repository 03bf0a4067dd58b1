//! `not-member` rests on a proof, or the answer says what it assumes.

use std::collections::BTreeSet;

use crate::common::{Folder, Run, data};

const A: &[&[usize]] = &[&[1, 2, 3], &[4, 5, 7, 6]];
const B: &[&[usize]] = &[&[1, 2, 3], &[4, 5, 8, 7]];

/// Writes permutations of 8 points that act alike on so many `copies` of them.
fn text(permutations: &[&[&[usize]]], copies: usize) -> String {
    let mut text = String::new();
    for cycles in permutations {
        for copy in 0..copies {
            for cycle in *cycles {
                let points: Vec<_> = cycle.iter().map(|x| (x + 8 * copy).to_string()).collect();
                text += &format!("({})", points.join(","));
            }
        }
        text += ";\n";
    }
    text
}

/// Returns a folder with the generators `ab` and their `chain`.
fn with_chain(options: &str) -> Folder {
    let folder = Folder::new();
    folder.file("ab", text(&[A, B], 1));
    let build = format!("chain build --gens ab --output chain {options}");
    folder.tool(&build, "").succeeded();
    folder
}

fn statuses(run: &Run) -> Vec<String> {
    let status = |answer: &serde_json::Value| answer["status"].as_str().unwrap().to_owned();
    run.json().iter().map(status).collect()
}

#[test]
fn a_chain_on_swapped_generators_loses_no_member() {
    for options in ["", "--stabiliser"] {
        let folder = with_chain(options);
        folder.file("ba", text(&[B, A], 1));
        let programs = folder.tool("sift --gens ab --random 2000", "").ending(0);
        let members = folder.tool("eval - --gens ab --format gap", programs);
        let members: BTreeSet<_> = members.out.split_inclusive('\n').collect();
        assert_eq!(members.len(), 60);
        let members: String = members.into_iter().collect();

        let mut answered = 0;
        for seed in 0..12 {
            let sift = format!("sift --gens ba --chain chain --seed {seed} --format json -");
            let run = folder.tool(&sift, format!("{members}(1,2);\n"));
            // The random sifts may show at once that the chain is for other generators.
            if run.status == 2 {
                run.refused(&["do not correspond"]);
                continue;
            }
            let expected = [vec!["member"; 60], vec!["not-member"]].concat();
            assert_eq!(statuses(&run), expected);
            assert!(!run.out.contains("assumes") && !run.err.contains("warning"));
            let values = folder.tool("eval - --gens ba --format gap", run.ending(1));
            assert_eq!(values.ending(0), members);
            answered += 1;
        }
        assert!(answered > 0 || !options.is_empty());
    }
}

/// Sifts members and others in the least memory that holds the chain, which leaves too little for
/// the proof. Checks what all such runs share, and returns the one with JSON.
fn without_room_for_a_proof(options: &str, key: &str) -> Run {
    const COPIES: usize = 4000;
    let folder = with_chain(options);
    folder.file("gens", text(&[A, B], COPIES));
    folder.file("elements", text(&[A, &[&[1, 2]], B, &[&[4, 5]]], COPIES));
    let sift = |memory: usize, rest: &str| {
        let source = format!("--gens gens --chain chain --memory-limit {memory}");
        folder.tool(&format!("sift {source} {rest}"), "")
    };
    let fits = |&memory: &usize| sift(memory, "--random 1").status == 0;
    let least = (1..64).find(fits).unwrap();
    assert_eq!(sift(least, "--random 1").err, "", "members need no proof");

    let run = sift(least, "--format json --threads 1 elements");
    assert_eq!(run, sift(least, "--format json --threads 4 elements"));
    let answers = run.json();
    let caveat = answers[1][key].as_str().unwrap();
    let has_caveat = answers.iter().map(|answer| answer.get(key).is_some());
    assert!(has_caveat.eq([false, true, false, true]));
    assert_eq!((run.status, run.err.matches(caveat).count()), (1, 1));
    assert_eq!(sift(least, "--format gap elements").err, run.err);
    let values = folder.tool("eval - --gens gens --format gap", &run.out);
    assert_eq!(values.ending(0).matches(';').count(), 2);

    let proved = sift(1024, "--format json elements");
    assert_eq!(statuses(&proved), ["member", "not-member"].repeat(2));
    assert!(!proved.out.contains(key) && !proved.err.contains("warning"));
    run
}

#[test]
fn a_non_member_without_a_proof_says_what_it_assumes() {
    let run = without_room_for_a_proof("", "assumes");
    assert_eq!(statuses(&run), ["member", "not-member"].repeat(2));
    assert!(run.err.contains("it assumes that the chain fits"));
}

#[test]
fn an_answer_that_is_undecided_for_want_of_a_proof_gives_the_reason() {
    let run = without_room_for_a_proof("--stabiliser", "reason");
    assert_eq!(statuses(&run), ["member", "undecided"].repeat(2));
    assert!(run.err.contains("--memory-limit"));
}

#[test]
#[ignore = "needs ../shared"]
fn non_members_of_ly_are_proved_unless_the_papers_chain_runs() {
    let [a, b] = [1, 2].map(|number| data(&format!("atlas/LyG1-f5r111B0.m{number}")));
    let outsiders = data("cases/LyG1-f5r111B0.outsiders");
    for (chain, is_proved) in [("fast", true), ("paper", false)] {
        let sift = format!("sift --gens {a} --gens {b} --chain {chain} --format json {outsiders}");
        let run = Folder::new().tool(&sift, "");
        let answers = run.json();
        assert!(!is_proved || answers.iter().all(|x| x["status"] == "not-member"));
        for answer in answers {
            let is_assumed = answer.get("assumes").is_some();
            assert_eq!(is_assumed, answer["status"] == "not-member" && !is_proved);
        }
    }
}
