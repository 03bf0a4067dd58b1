//! The manual is true: its sessions run as shown, its links lead somewhere, and `--help` agrees with it.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::common::{Folder, ROOT, Run, TOOL};

fn pages() -> Vec<(PathBuf, String)> {
    let docs = fs::read_dir(format!("{ROOT}/docs"))
        .unwrap()
        .map(|x| x.unwrap().path());
    let paths = docs.chain([Path::new(ROOT).join("README.md")]);
    let read = |path: PathBuf| (path.clone(), fs::read_to_string(path).unwrap());
    paths
        .filter(|x| x.extension().unwrap() == "md")
        .map(read)
        .collect()
}

fn blocks<'a>(text: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    let fenced = text.split("```").skip(1).step_by(2);
    fenced.filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

/// Runs `script` in a shell that finds the tool.
fn shell(folder: &Folder, script: &str) -> Run {
    let path = format!(
        "{}:{}",
        Path::new(TOOL).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    Run::of(
        folder.command("bash", "-c").arg(script).env("PATH", path),
        b"",
    )
}

/// A session's `cat` makes the file that it shows, and a line `…` stands for any lines.
#[test]
fn the_sessions_print_what_they_show() {
    let mut count = 0;
    for (_, text) in pages() {
        let folder = Folder::new();
        for step in blocks(&text, "console").flat_map(|block| block[2..].split_inclusive("\n$ ")) {
            let (command, shown) = step.trim_end_matches("$ ").split_once('\n').unwrap();
            if let Some(name) = command.strip_prefix("cat ") {
                folder.file(name, shown);
                continue;
            }
            let run = shell(&folder, command);
            let (mut parts, mut rest) = (shown.split("…\n"), &*run.out);
            rest = rest
                .strip_prefix(parts.next().unwrap())
                .unwrap_or_else(|| panic!("{command}: {run:?}"));
            for part in parts {
                rest = rest
                    .split_once(part)
                    .unwrap_or_else(|| panic!("{command}: {run:?}"))
                    .1;
            }
            assert!(
                run.status < 2 && (rest.is_empty() || shown.ends_with("…\n")),
                "{command}: {run:?}"
            );
            count += 1;
        }
    }
    assert!(count >= 10);
}

#[test]
#[ignore = "needs GAP"]
fn the_sessions_in_gap_print_what_they_show() {
    let (folder, pages) = (Folder::new(), pages());
    let sessions = Vec::from_iter(pages.iter().flat_map(|(_, text)| blocks(text, "gap")));
    folder.file("manual.tst", sessions.concat());
    let test =
        r#"groupsift gap-init > groupsift.g && gap -q -A -c 'QUIT_GAP(Test("manual.tst"));'"#;
    shell(&folder, test).ending(0);
    assert!(!sessions.is_empty());
}

#[test]
fn the_example_in_rust_is_the_library_s_own_test() {
    let library = fs::read_to_string(format!("{ROOT}/host/src/lib.rs")).unwrap();
    let readme = fs::read_to_string(format!("{ROOT}/README.md")).unwrap();
    let example = blocks(&readme, "rust").next().unwrap();
    assert!(library.replace("//! ", "").contains(example));
}

fn flags(text: &str) -> BTreeSet<String> {
    let words = text.split(|c: char| !c.is_ascii_alphabetic() && c != '-');
    let is_flag = |word: &&str| {
        word.strip_prefix("--")
            .is_some_and(|x| x.starts_with(char::is_alphabetic))
    };
    words.filter(is_flag).map(String::from).collect()
}

#[test]
fn help_and_the_manual_have_the_same_commands_and_options() {
    let (folder, manual) = (
        Folder::new(),
        String::from_iter(pages().into_iter().map(|x| x.1)),
    );
    let (mut pending, mut commands) = (vec![String::new()], Vec::new());
    while let Some(command) = pending.pop() {
        let help = folder.tool(&format!("{command} --help"), "").ending(0);
        let listed = help.split_once("Commands:\n").map_or("", |x| x.1).lines();
        let names = listed.map_while(|line| line.split_whitespace().next());
        pending.extend(
            names
                .filter(|&x| x != "help")
                .map(|x| format!("{command} {x}")),
        );
        commands.push((format!("groupsift{command} "), flags(&help)));
    }
    let documented = flags(&manual);
    for (command, options) in &commands {
        let name = command.trim_start_matches("groupsift").trim();
        assert!(
            manual.contains(&format!("`{name}")) || name.is_empty(),
            "{name}"
        );
        assert!(
            options.is_subset(&documented),
            "{command}: {:?}",
            options.difference(&documented)
        );
    }
    // The longest name that a line begins with is its command.
    for start in manual
        .match_indices("groupsift ")
        .map(|(start, _)| &manual[start..])
    {
        let line = start.split(['\n', '`', '|', '#', '$']).next().unwrap();
        let known = commands.iter().filter(|x| line.starts_with(&x.0));
        let (command, options) = known.max_by_key(|x| x.0.len()).unwrap();
        assert!(
            command == "groupsift " || flags(line).is_subset(options),
            "{line}"
        );
    }
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    for (page, text) in pages() {
        let targets = text
            .split("](")
            .skip(1)
            .map(|rest| rest.split(')').next().unwrap());
        for target in targets.filter(|x| !x.starts_with("https:")) {
            let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
            let path = if file.is_empty() {
                page.clone()
            } else {
                page.with_file_name(file)
            };
            let linked = fs::read_to_string(path).unwrap_or_else(|_| panic!("{page:?}: {target}"));
            let slug = |heading: &str| {
                let title = heading.trim_start_matches(['#', ' ']).to_lowercase();
                title
                    .replace(|c: char| !c.is_alphanumeric() && !"- ".contains(c), "")
                    .replace(' ', "-")
            };
            let mut headings = linked.lines().filter(|line| line.starts_with('#'));
            assert!(
                anchor.is_empty() || headings.any(|x| slug(x) == anchor),
                "{page:?}: {target}"
            );
        }
    }
}
