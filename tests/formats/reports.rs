//! Inputs as users write them, through the tool, against what each case expects.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::common::{Run, TOOL};
use crate::samples::files;
use crate::support::check_all;

fn complaint(folder: &Path) -> Option<String> {
    let expected: Value =
        serde_json::from_slice(&fs::read(folder.join("expected.json")).unwrap()).unwrap();
    let file = |stem: &str| {
        let mut paths = fs::read_dir(folder)
            .unwrap()
            .map(|entry| entry.unwrap().path());
        paths
            .find(|path| path.file_stem().unwrap() == stem)
            .unwrap()
    };
    let styled = |command: &str, style: &str| {
        let options = expected["options"].as_array().into_iter().flatten();
        let mut tool = Command::new(TOOL);
        tool.args([command, "--format", style, "--gens"])
            .arg(file("gens"));
        tool.args(options.filter_map(Value::as_str));
        tool
    };
    let tool = |command: &str| styled(command, "json");
    let accepts = |what| expected["accept"].as_str().unwrap().contains(what);
    let run = Run::of(tool("sift").arg(file("elements")), b"");
    if run.status == 2 {
        return (!accepts("refusal") || !run.err.contains(", line ")).then_some(run.err);
    }
    let answers = run.json();
    let members: Vec<_> = answers.iter().map(|x| x["status"] == "member").collect();
    let has_inputs = |answer: &Value| match (answer["program"].as_str(), expected.get("inputs")) {
        (Some(program), Some(inputs)) => program.starts_with(&format!("inp {inputs}\n")),
        _ => answer["status"] != "undecided",
    };
    let status = i32::from(members.contains(&false));
    if !accepts("answers")
        || expected["members"] != Value::from(members)
        || run.status != status
        || !answers.iter().all(has_inputs)
    {
        return Some(format!("{run:?}"));
    }
    let words = || Run::of(tool("sift").arg("--words").arg(file("elements")), b"").json();
    let is_shortest = |(answer, letters): (Value, &Value)| {
        answer["letters"] == *letters && (letters.is_null() || answer["shortest"] == true)
    };
    if let Some(shortest) = expected["shortest"].as_array()
        && !words().into_iter().zip(shortest).all(is_shortest)
    {
        return Some(format!("{:?}", words()));
    }
    if let Some(words) = expected.get("words") {
        let run = Run::of(styled("sift", "word").arg(file("elements")), b"");
        if *words != run.out.lines().collect::<Value>() {
            return Some(format!("{run:?}"));
        }
    }
    let info = Run::of(&mut tool("info"), b"");
    (info.status != 0 || info.object()["order"] != expected["order"]).then(|| format!("{info:?}"))
}

#[test]
#[ignore = "needs ../shared"]
fn every_report_gives_what_it_expects() {
    let cases = files("reports");
    assert!(cases.len() >= 32);
    check_all(&cases, |folder| complaint(folder));
}

#[test]
#[ignore = "needs ../shared"]
fn every_pasted_notation_gives_what_it_expects() {
    let cases = files("pasted/notations");
    assert!(cases.len() >= 23);
    check_all(&cases, |folder| complaint(folder));
}

#[test]
#[ignore = "needs ../shared"]
fn every_pasted_ring_gives_what_it_expects() {
    let cases = files("pasted/rings");
    assert!(cases.len() >= 3);
    check_all(&cases, |folder| complaint(folder));
}
