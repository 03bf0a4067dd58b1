//! The stream of answers from `groupsift sift`, and bad input at the command line.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Command, Stdio};

use crate::common::{Folder, M11, Run, TOOL};
use crate::samples::files;
use crate::support::shared;

/// A 10×10 matrix over GF(2) that takes 11 lines: the identity, with another first row.
fn matrix_with_first_row(row: &str) -> String {
    let rest: String = (1..10).map(|i| format!("{:010b}\n", 512 >> i)).collect();
    format!("1 2 10 10\n{row}\n{rest}")
}

#[track_caller]
fn assert_refused(run: &Run, place: &str, cause: &str) {
    let messages: Vec<_> = run
        .err
        .lines()
        .filter(|line| line.contains(place))
        .collect();
    let is_right = matches!(messages[..], [message] if message.contains(cause));
    assert!(run.status == 2 && is_right, "{:?}: {}", run.status, run.err);
}

#[test]
fn eval_turns_the_answers_back_into_the_elements() {
    let folder = Folder::new();
    let members = folder.members("M12", 3000);
    let (first, second) = members.split_at(members.len() / 3);
    folder.file("first", first);
    folder.file("outsider", matrix_with_first_row("1100000000"));
    for style in ["atlas", "json"] {
        let arguments = format!("sift --group M12 --format {style} first outsider -");
        let answers = folder.tool(&arguments, second).ending(1);
        let is_member = |index| {
            [": member", ", \"status\": \"member"]
                .iter()
                .any(|status| answers.contains(&format!(" {index}{status}")))
        };
        assert_eq!([999, 1000, 1001].map(is_member), [true, false, true]);
        assert_eq!(
            folder.tool("eval - --group M12", answers).ending(0),
            members
        );
    }
}

#[test]
fn any_number_of_threads_gives_the_same_output() {
    let folder = Folder::new();
    folder.file("members", folder.members("M11", 5000));
    for input in ["members", "--random 5000"] {
        let arguments = format!("sift --group M11 --chain paper-1 --seed 7 --format json {input}");
        let [one, two, five] = [1, 2, 5].map(|threads| {
            folder
                .tool(&format!("{arguments} --threads {threads}"), "")
                .ending(0)
        });
        assert_eq!(one.lines().count(), 5000);
        assert!(
            one.lines()
                .enumerate()
                .all(|(index, line)| line.starts_with(&format!("{{\"index\": {index},")))
        );
        assert!(one == two && one == five);
    }
}

#[test]
fn a_bad_element_late_in_a_stream_is_placed_and_all_before_it_are_answered() {
    let folder = Folder::new();
    let members = folder.members("M12", 5000);
    let cases = [
        (matrix_with_first_row("0100000000"), 55_001, "singular"),
        (matrix_with_first_row("1000000002"), 55_002, "the entry 2"),
        ("1 2 10 10\n1000000000\n".to_owned(), 55_003, "truncated"),
        ("1 2 10 9\n".to_owned(), 55_001, "not square"),
        (
            "1 2 2 2\n10\n01\n".to_owned(),
            55_001,
            "the dimensions differ",
        ),
        (
            matrix_with_first_row("1000000000").replace("1 2", "1 3"),
            55_001,
            "the fields differ",
        ),
        (
            matrix_with_first_row("2000000000")
                .replace("1 2", "1 4")
                .replace("0000000001", "0000000000"),
            55_001,
            "singular",
        ),
    ];
    for ((bad, line, cause), threads) in cases
        .into_iter()
        .flat_map(|case| [(case.clone(), 1), (case, 3)])
    {
        folder.file("elements", format!("{members}{bad}{members}"));
        let run = folder.tool(
            &format!("sift --group M12 --format json --threads {threads} elements"),
            "",
        );
        assert_refused(&run, &format!("elements, line {line}: "), cause);
        assert_eq!(run.out.lines().count(), 5000);
    }
}

#[test]
fn bad_generators_and_missing_files_are_named() {
    let folder = Folder::new();
    folder.file("a", matrix_with_first_row("1100000000"));
    for (b, line, cause) in [
        (matrix_with_first_row("0000000000"), 1, "singular"),
        (
            matrix_with_first_row("1000000000")[..50].to_owned(),
            5,
            "truncated",
        ),
        ("# b\n1 2 10 11\n".to_owned(), 2, "not square"),
        ("[[Z(2)]]".to_owned(), 1, "the dimensions differ"),
        (
            matrix_with_first_row("1000000000").replace("1 2", "1 5"),
            1,
            "the fields differ",
        ),
    ] {
        folder.file("b", b);
        let run = folder.tool("sift --group M11 --gens a --gens b --random 1", "");
        assert_refused(&run, &format!("b, line {line}: "), cause);
        assert_eq!((run.out.as_str(), run.err.lines().count()), ("", 1));
    }
    assert_refused(
        &folder.tool("sift --group M11 absent", ""),
        "absent: ",
        "os error",
    );
    assert_refused(
        &folder.tool("sift --group M11 -", ""),
        "standard input: ",
        "no matrix",
    );
}

#[test]
fn elements_may_be_written_unlike_the_generators() {
    let folder = Folder::new();
    folder.file("gens", M11);
    let statuses = |input: &str| {
        let answers = folder.tool("sift --gens gens --format json -", input).out;
        answers
            .lines()
            .map(|line| line.contains("\"member\""))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        statuses("()\n(1,12)\n(3,7,11,8)(4,10,5,6)(20)\n"),
        [true, false, true]
    );
    assert_eq!(statuses("2 3 4 5 6 7 8 9 10 11 1\n2 1\n"), [true, false]);

    let member = folder.members("M11", 1);
    let rows = member
        .lines()
        .skip(1)
        .map(|row| row.replace("", " ") + "\n")
        .collect::<String>();
    let answer = |input: &str| folder.tool("sift --group M11 -", input).ending(0);
    assert_eq!(answer(&rows), answer(&member));
    assert_eq!(answer(&member.replace("1 2", "1 4")), answer(&member));
}

#[test]
fn each_answer_comes_before_the_next_element_is_complete() {
    let (folder, identity) = (Folder::new(), matrix_with_first_row("1000000000"));
    for threads in [1, 2] {
        let mut command = folder.command(
            TOOL,
            &format!("sift --group M11 --format json --threads {threads} -"),
        );
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let mut input = child.stdin.take().unwrap();
        let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
        let (head, tail) = identity.split_at(30);
        input.write_all(head.as_bytes()).unwrap();
        for _ in 0..3 {
            input.write_all(format!("{tail}{head}").as_bytes()).unwrap();
            assert!(answers.next().unwrap().unwrap().contains("\"member\""));
        }
        // A fault ends the tool although its input stays open.
        input
            .write_all(format!("{tail}{}", matrix_with_first_row("0000000000")).as_bytes())
            .unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(2));
    }
}

#[test]
fn a_co_process_gets_each_answer_before_it_sends_the_next_line() {
    let folder = Folder::new();
    folder.file("gens", M11);
    let long = "(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11)(100, 101)(102, 103)";
    let lines = [
        ("[2,3,1]", "not-member"),
        ("[2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 1]", "member"),
        ("[2 3 1]", "not-member"),
        ("2 1 4 3", "not-member"),
        ("{2, 3, 1}", "not-member"),
        ("a: \"(1,2)\"", "not-member"),
        ("(1,2) in G;", "not-member"),
        (long, "not-member"),
        ("[2,2,1]", "error"),
        ("(1,x)", "error"),
    ];
    for first in 0..lines.len() {
        let mut command = folder.command(TOOL, "sift --gens gens --keep-going --format json -");
        let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = piped.stderr(Stdio::null()).spawn().unwrap();
        let mut input = child.stdin.take().unwrap();
        let (sender, answers) = std::sync::mpsc::channel();
        let output = BufReader::new(child.stdout.take().unwrap()).lines();
        std::thread::spawn(move || {
            output
                .map_while(Result::ok)
                .try_for_each(|x| sender.send(x))
        });
        for (line, status) in lines[first..].iter().chain(&lines[..first]) {
            writeln!(input, "{line}").unwrap();
            // The wait only keeps a failure from hanging.
            let answer = answers.recv_timeout(std::time::Duration::from_secs(120));
            assert!(
                answer
                    .expect(line)
                    .contains(&format!("\"status\": \"{status}\"")),
                "{line}"
            );
        }
        drop(input);
        assert_eq!(child.wait().unwrap().code(), Some(2));
    }
}

#[test]
fn meataxe_text_is_written_in_each_layout_and_overwrites_no_file() {
    let folder = Folder::new();
    folder.file("points", "(1,2,3), (1,2)");
    folder.file("nine", "1 9 2 2\n83\n01\n1 9 2 2\n01\n10\n");
    // The empty program returns its two inputs.
    let eval = |arguments: &str| folder.tool(&format!("eval - --gens {arguments}"), "");
    assert_eq!(
        eval("points --format atlasrep").ending(0),
        "12 1 3 2\n2\n3\n1\n2\n1\n3\n"
    );
    assert_eq!(
        eval("points --format zcv").ending(0),
        "permutation degree=3\n2\n3\n1\npermutation degree=3\n2\n1\n3\n"
    );
    assert_eq!(
        eval("nine --format zcv").ending(0),
        "matrix field=9 rows=2 cols=2\n8 3\n0 1\nmatrix field=9 rows=2 cols=2\n0 1\n1 0\n"
    );
    eval("nine --format atlasrep").assert_refused("--split");
    eval("nine --format gap --split x").assert_refused("--split");
    assert_eq!(eval("nine --split x").ending(0), "");
    eval("x.m2 --gens x.m1 --split x").assert_refused("x.m1: ");
    let file = |name| std::fs::read_to_string(folder.path(name)).unwrap();
    assert_eq!(file("x.m1") + &file("x.m2"), file("nine"));

    // A failure leaves nothing that would block the next try.
    folder.file("y.m2", "in the way");
    let before = folder.files();
    eval("nine --split y").assert_refused("y.m2: ");
    assert_eq!((folder.files(), &*file("y.m2")), (before, "in the way"));
    std::fs::remove_file(folder.path("y.m2")).unwrap();
    assert_eq!(eval("nine --split y").ending(0), "");
}

#[test]
fn a_closed_pipe_ends_the_tool_quietly_with_the_status_so_far() {
    let folder = Folder::new();
    folder.file("gens", M11);
    folder.file(
        "outsider-first",
        "(1,2)\n".to_owned() + &"(3,7,11,8)(4,10,5,6)\n".repeat(100_000),
    );
    let cases = [
        ("--group M11 --random 100000000000", 0),
        ("--group M11 --gens gens outsider-first", 1),
    ];
    for ((input, status), threads) in cases.into_iter().flat_map(|x| [(x, 1), (x, 2)]) {
        let mut command = folder.command(TOOL, &format!("sift {input} --threads {threads}"));
        let mut child = command
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child
            .stdout
            .take()
            .unwrap()
            .read_exact(&mut [0; 100])
            .unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!(
            (output.status.code(), output.stderr.as_slice()),
            (Some(status), &b""[..])
        );
    }
}

/// Runs the tool with 48 MiB of address space.
#[cfg(target_os = "linux")]
fn capped(arguments: &str, input: &[u8]) -> Run {
    let mut command = Command::new("sh");
    command
        .args(["-c", "ulimit -v 49152 && exec \"$0\" \"$@\"", TOOL])
        .args(arguments.split(' '));
    Run::of(&mut command, input)
}

#[test]
#[cfg(target_os = "linux")]
fn huge_headers_are_refused_under_a_memory_cap() {
    let binary = |words: [i32; 3]| words.map(i32::to_le_bytes).concat();
    for (input, cause) in [
        (&b"1 2 1000000 1000000\n01\n"[..], "too large"),
        (b"permutation degree=4000000000\n1\n", "too large"),
        (b"(1,2000000000)", "too large"),
        (b"MatrixGroup<1000000, GF(2) | [1]>", "too large"),
        (&binary([2, i32::MAX, i32::MAX]), "too large"),
        (b"1 2 8192 8192\n01\n", "truncated"),
        (b"2 2 8192 8192\n1\n", "truncated"),
        (b"12 1 16000000 4000000000\n1\n", "truncated"),
        (&binary([251, 8192, 8192]), "truncated"),
        (&binary([-1, 16_000_000, 1]), "truncated"),
    ] {
        for arguments in ["sift --group M11 -", "sift --gens - --random 1"] {
            assert_refused(&capped(arguments, input), "standard input, ", cause);
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_stream_larger_than_the_memory_cap_is_sifted() {
    let members = Folder::new().members("M11", 1000).repeat(420);
    assert!(members.len() > 48 << 20);
    let answers = capped(
        "sift --group M11 --format gap --threads 2 -",
        members.as_bytes(),
    )
    .ending(0);
    assert!(
        answers
            .lines()
            .last()
            .unwrap()
            .starts_with("programs[420000] := Straight")
    );
}

#[test]
#[ignore = "needs ../shared and Python"]
fn the_independent_checker_accepts_programs_and_elements() {
    let folder = Folder::new();
    let mut checked = 0;
    for path in files("typed")
        .iter()
        .filter(|path| path.to_string_lossy().contains("M1"))
    {
        folder.file("typed", std::fs::read(path).unwrap());
        // The empty program returns its two inputs.
        folder.file("gens", folder.tool("eval - --gens typed", "").ending(0));
        let programs = folder.tool("sift --gens typed --random 5", "").ending(0);
        folder.file(
            "elements",
            folder
                .tool(
                    "eval - --gens typed",
                    programs + "inp 2\npwr 0 1 3\noup 3\n",
                )
                .ending(0),
        );
        let answers = folder
            .tool("sift --gens typed --format json elements", "")
            .ending(0);

        let mut python = folder.command("python3", "");
        python
            .arg(shared("tools/check_programs.py"))
            .args(["elements", "gens"]);
        let report = Run::of(&mut python, answers.as_bytes()).ending(0);
        assert_eq!(report, "8 elements, 8 answers, 8 programs, wrong: none\n");
        checked += 1;
    }
    assert_eq!(checked, 5);
}

#[test]
#[cfg(unix)]
#[ignore = "needs Python"]
fn a_long_run_shows_a_progress_bar_on_a_terminal() {
    let script = "
import os, pty, signal, subprocess, sys
signal.alarm(120)
terminal, stderr = pty.openpty()
arguments = 'sift --group M11 --random 100000000000'.split()
tool = subprocess.Popen([sys.argv[1], *arguments], stdout=subprocess.PIPE, stderr=stderr)
os.set_blocking(terminal, False)
shown = b''
while b'left' not in shown and tool.stdout.read(1 << 16):
    try:
        shown += os.read(terminal, 1 << 16)
    except BlockingIOError:
        pass
tool.kill()
print(shown.decode(errors='replace'))";
    let mut python = Command::new("python3");
    python
        .args(["-c", script, TOOL])
        .env("TERM", "xterm")
        .env_remove("NO_COLOR");
    let shown = Run::of(&mut python, b"").ending(0);
    assert!(
        shown.contains("0%, ") && shown.contains(" sifted"),
        "{shown}"
    );
}
