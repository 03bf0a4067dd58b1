//! Running the command-line tool, and GAP, in a folder of their own.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use tempfile::TempDir;

pub const TOOL: &str = env!("CARGO_BIN_EXE_groupsift");

/// GAP's generators of M11, which are not standard.
pub const M11: &str = "[ (1,2,3,4,5,6,7,8,9,10,11), (3,7,11,8)(4,10,5,6) ]\n";

#[derive(Debug, PartialEq)]
pub struct Run {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Run {
    /// Runs `command` to its end, with `input` on its standard input.
    pub fn of(mut command: Command, input: &[u8]) -> Self {
        let piped = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = piped.spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            // The command may rightly end before it has read everything.
            scope.spawn(move || stdin.write_all(input));
            child.wait_with_output().unwrap()
        });
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code(),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }

    /// Returns the output of a run that must have ended with `status`.
    #[track_caller]
    pub fn ending(self, status: i32) -> String {
        assert_eq!(self.status, Some(status), "{}", self.err);
        self.out
    }
}

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    /// Makes a command with the words of `arguments`.
    pub fn command(&self, program: &str, arguments: &str) -> Command {
        let mut command = Command::new(program);
        command
            .args(arguments.split_whitespace())
            .current_dir(self.0.path());
        command
    }

    pub fn tool(&self, arguments: &str, input: impl AsRef<[u8]>) -> Run {
        Run::of(self.command(TOOL, arguments), input.as_ref())
    }

    /// Returns `count` random elements of a built-in group as MeatAxe text.
    pub fn members(&self, group: &str, count: usize) -> String {
        let programs = self
            .tool(&format!("sift --group {group} --random {count}"), "")
            .ending(0);
        self.tool(&format!("eval - --group {group}"), programs)
            .ending(0)
    }

    /// Runs GAP on `code`, in which `Check(condition)` is an error unless the condition holds.
    pub fn gap(&self, code: &str) -> Run {
        let check = "Check := function(x) if x <> true then Error(\"check failed\"); fi; end;;";
        self.write("test.g", format!("{check}\n{code}\nQUIT_GAP(0);\n"));
        let mut command = self.command("gap", "-q -A --quitonbreak test.g");
        command.env("GROUPSIFT", TOOL);
        Run::of(command, b"QUIT_GAP(3);")
    }
}
