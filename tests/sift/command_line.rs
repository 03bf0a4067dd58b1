//! The command line's contract, and what it says about wrong arguments.

use crate::support::*;

#[test]
fn the_main_job_needs_no_file_and_eval_undoes_it() {
    let programs = groupsift("sift --group m11 --random 3", &[], "")
        .succeeded()
        .out;
    let elements = groupsift("eval - --group M11", &[], &programs)
        .succeeded()
        .out;
    assert_eq!(elements.matches("1 2 10 10\n").count(), 3);
    assert_eq!(
        groupsift("sift --group M11 -", &[], &elements)
            .succeeded()
            .out,
        programs
    );
}

#[test]
fn the_seed_decides_the_output() {
    let sift = |seed| {
        groupsift(
            "sift --group M12 --chain paper-1 --random 5 --seed",
            &[seed],
            "",
        )
        .out
    };
    assert_eq!(sift("1"), sift("1"));
    assert_ne!(sift("1"), sift("2"));
}

#[test]
fn bench_reports_every_figure_of_the_contract() {
    let report = &groupsift("bench --group M11 --count 7 --format json", &[], "").json()[0];
    assert_eq!(
        (&report["calls"], &report["failures"]),
        (&7.into(), &0.into())
    );
    for name in [
        "ns_per_call",
        "program_lines",
        "stored_elements",
        "prepare_ns",
    ] {
        assert!(report[name].as_f64().unwrap() > 0.0, "{name}");
    }
    assert!(report.get("multiplications").is_none());
}

#[test]
fn wrong_arguments_get_status_2_and_one_message() {
    for (command, parts) in [
        (
            "sift --group M13 --random 1",
            &["unknown group `M13`", "M11, M12"][..],
        ),
        ("eval - --group M13", &["unknown group `M13`"]),
        (
            "sift --group M12 --chain paper-2 --random 1",
            &["no chain `paper-2`", "fast, paper-1"],
        ),
        (
            "sift --group M12 --chain absent.chain --random 1",
            &["absent.chain"],
        ),
        (
            "sift --group Ly --random 1",
            &["LyG1-f5r111B0.m1", "LyG1-f5r111B0.m2"],
        ),
        ("sift --random 1", &["--group", "--gens"]),
        ("sift --group M11 --field 6 --random 1", &["--field"]),
    ] {
        groupsift(command, &[], "").refused(parts);
    }
    for epsilon in ["0", "0.5", "-0.1", "7", "nan", "inf"] {
        let sift = groupsift("sift --group M11 --random 1 --epsilon", &[epsilon], "");
        sift.refused(&["error bound", "1/2"]);
    }
}

#[test]
fn the_smallest_error_bound_works() {
    groupsift(
        "sift --group J2 --chain paper-2 --random 3 --epsilon 5e-324",
        &[],
        "",
    )
    .succeeded();
}

#[test]
fn a_chain_file_that_does_not_suit_is_refused_by_name() {
    let folder = Folder::new();
    let bytes = groupsift_core::built_in::M11_FAST;
    for (contents, part) in [
        (&b"hello"[..], "not a chain file"),
        (&bytes[..100], "truncated or damaged"),
        (b"GSFT\x09", "format 9 needs a newer groupsift"),
    ] {
        let file = folder.file("x.chain", contents);
        groupsift("sift --random 1 --chain", &[&file], "").refused(&["x.chain", part]);
    }
    let file = folder.file("x.chain", bytes);
    groupsift("sift --random 1 --group M12 --chain", &[&file], "")
        .refused(&["for M11, not for M12"]);
}

#[test]
fn help_has_examples_and_completions_name_the_commands() {
    for command in ["", "sift", "eval", "bench", "standardise", "chain build"] {
        assert!(
            groupsift(command, &["--help"], "")
                .succeeded()
                .out
                .contains("Example")
        );
    }
    for shell in ["bash", "zsh", "fish"] {
        assert!(
            groupsift("completions", &[shell], "")
                .succeeded()
                .out
                .contains("standardise")
        );
    }
}

#[test]
fn short_generators_and_elements_may_stand_in_place_of_their_files() {
    let folder = Folder::new();
    let sift = |element: &str| {
        folder.tool(
            &format!("sift --gens (1,2,3),(1,2) --format word {element}"),
            "",
        )
    };
    assert_eq!(sift("(1,3,2)").ending(0), "a^-1\n");
    assert!(sift("(1,3,x)").err.contains("the argument, line 1"));
    assert!(
        sift("elements(2)")
            .err
            .contains("elements(2): No such file")
    );
    folder.file("(1,3,2)", "(1,2)");
    assert_eq!(sift("(1,3,2)").ending(0), "b\n");
}

#[test]
fn a_fault_in_generators_that_are_an_argument_does_not_repeat_them() {
    let run = groupsift("info --field 5 --gens", &["[[1,2],[2,4]]"], "");
    run.refused(&["the argument"]);
    assert!(!run.err.contains("[[1,2]"), "{}", run.err);
    let infinite = groupsift("info --field 0 --gens", &["[[1,1],[0,1]]"], "");
    infinite.refused(&["the argument: ", "infinite"]);
}

#[test]
fn the_server_takes_a_word_for_an_element() {
    let ask = |element| format!("{{\"ask\": \"word\", \"element\": \"{element}\"}}\n");
    let requests = ["a*b*a*b", "(1,2,3)", "a*c"].map(ask).concat();
    let answers = groupsift("serve --gens", &["(1,2), (2,3)"], &requests).json();
    assert_eq!(
        (&answers[1], &answers[1]["letters"]),
        (&answers[2], &2.into())
    );
    assert_eq!(answers[3]["status"], "error");
}
