//! What `info`, `standardise` and `chain build` make of the user's files.

use std::fs;

use serde_json::json;

use crate::common::{Folder, M11};

const S8: &str = "(1,2,3,4,5,6,7,8)\n(1,2)\n";

#[test]
fn info_shows_the_generators_with_their_names_and_orders() {
    let folder = Folder::new();
    folder.file("named", r#"{"U'": [2,3,1], "a\"\u001b[2J\u000a": [2,1,3]}"#);
    folder.file("plain", "(4,5)");
    let info = "info --gens named --gens plain";
    let report = folder.tool(&format!("{info} --format json"), "").object();
    let expected = json!([
        {"name": "U'", "order": "3"},
        {"name": "a\"\u{1b}[2J\n", "order": "2"},
        {"name": null, "order": "2"},
    ]);
    assert_eq!(report["generators"], expected);
    assert_eq!(report["order"], "12");

    let text = folder.tool(info, "").ending(0);
    let lines: Vec<_> = text.lines().skip(3).map(str::trim).collect();
    let expected = [
        "generators  3, each a permutation of degree 5",
        "1  U', order 3",
        r#"2  a"\u{1b}[2J\n, order 2"#,
        "3  order 2",
        "factors     C3, C2^2",
    ];
    assert_eq!(lines, expected);
}

#[test]
fn standardise_refuses_a_group_that_is_not_built_in() {
    let folder = Folder::new();
    // `sift` answers these by elimination and by a stabiliser chain.
    for gens in [S8, "(1,2,3,4,5,6,7,8,9,10,11,12)\n(1,2)(3,12)"] {
        folder.file("gens", gens);
        folder.tool("sift --gens gens --random 1", "").succeeded();
        for options in ["", "--group M11"] {
            let run = folder.tool(&format!("standardise --gens gens {options}"), "");
            run.refused(&["gens: ", "M11", "only the built-in groups have standard"]);
            assert!(!run.err.contains("--chain"), "{}", run.err);
        }
    }
    folder.file("gens", M11);
    let standard = folder.tool("standardise --gens gens", "").ending(0);
    assert!(standard.starts_with("# standard generator a of M11\n"));
}

#[test]
fn a_chain_does_not_take_the_name_of_another_group() {
    let folder = Folder::new();
    folder.file("gens", S8);
    for options in ["--group M11", "--group m11 --stabiliser"] {
        let run = folder.tool(
            &format!("chain build --gens gens --output out {options}"),
            "",
        );
        run.refused(&["order 40320", "M11 has order 7920"]);
        assert_eq!(folder.files(), 1);
    }
}

#[test]
fn the_output_is_never_one_of_the_inputs() {
    let folder = Folder::new();
    let gens = folder.file("gens", "(1,2,3,4,5)\n(1,2,3)\n");
    fs::hard_link(&gens, folder.path("link")).unwrap();
    let build = |rest: &str| folder.tool(&format!("chain build --gens gens {rest}"), "");
    build("--output chain").succeeded();
    let contents = || ["gens", "link", "chain"].map(|name| fs::read(folder.path(name)).unwrap());
    let before = contents();
    for rest in [
        "--output gens",
        "--output ./gens --stabiliser",
        "--output link",
        &format!("--output {gens}"),
        "--output chain --start-from chain",
    ] {
        build(rest).refused(&["would overwrite the input"]);
    }
    assert_eq!(contents(), before);
}
