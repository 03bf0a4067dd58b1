//! What the test crates share: the data, runs of the tool and of GAP, and random elements.
#![allow(dead_code)] // Each crate uses a part.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use groupsift::element::{Element, Shape};
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::Value;

pub const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
pub const TOOL: &str = env!("CARGO_BIN_EXE_groupsift");

/// GAP's generators of M11, which are not standard.
pub const M11: &str = "[ (1,2,3,4,5,6,7,8,9,10,11), (3,7,11,8)(4,10,5,6) ]\n";

/// The groups whose `fast` chains begin with a reduction.
pub const REDUCED: [&str; 9] = ["Ru", "O'N", "HN", "Ly", "Th", "Fi23", "Co1", "J4", "Fi24'"];

/// Returns a path under the reference material.
pub fn shared(path: &str) -> PathBuf {
    format!("{ROOT}/../shared/{path}").into()
}

pub fn data(path: &str) -> String {
    format!("{ROOT}/../shared/data/{path}")
}

#[derive(Debug, PartialEq)]
pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Run {
    /// Runs `command` to its end, with `input` on its standard input.
    pub fn of(command: &mut Command, input: &[u8]) -> Self {
        let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = piped.stderr(Stdio::piped()).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            // The command may rightly end before it has read everything.
            scope.spawn(move || stdin.write_all(input));
            child.wait_with_output().unwrap()
        });
        Self {
            status: output.status.code().expect("no signal ended it"),
            out: String::from_utf8(output.stdout).unwrap(),
            err: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// Returns the output of a run that must have ended with `status`.
    #[track_caller]
    pub fn ending(self, status: i32) -> String {
        assert_eq!(self.status, status, "{}{}", self.out, self.err);
        self.out
    }

    /// Returns the one object that was printed.
    #[track_caller]
    pub fn object(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("no JSON in {self:?}"))
    }

    /// Asserts exit status 2, no results, and this text among the messages.
    #[track_caller]
    pub fn assert_refused(&self, message: &str) {
        assert_eq!((self.status, &*self.out), (2, ""), "{}", self.err);
        assert!(self.err.contains(message), "{}", self.err);
    }

    pub fn json(&self) -> Vec<Value> {
        self.out
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }

    #[track_caller]
    pub fn succeeded(self) -> Self {
        assert_eq!(self.status, 0, "{}{}", self.out, self.err);
        self
    }

    /// Asserts exit status 2, no results, and one message that has all these parts.
    #[track_caller]
    pub fn refused(&self, parts: &[&str]) {
        assert_eq!(self.err.lines().count(), 1, "{}", self.err);
        parts.iter().for_each(|part| self.assert_refused(part));
    }
}

/// A temporary folder.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().to_owned()
    }

    pub fn file(&self, name: &str, contents: impl AsRef<[u8]>) -> String {
        std::fs::write(self.path(name), contents).unwrap();
        self.path(name)
    }

    pub fn files(&self) -> usize {
        std::fs::read_dir(self.0.path()).unwrap().count()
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
        Run::of(&mut self.command(TOOL, arguments), input.as_ref())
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
        self.file("test.g", format!("{check}\n{code}\nQUIT_GAP(0);\n"));
        let mut command = self.command("gap", "-q -A --quitonbreak test.g");
        command.env("GROUPSIFT", TOOL);
        Run::of(&mut command, b"QUIT_GAP(3);")
    }
}

pub struct Random(Xoshiro256PlusPlus);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.0.next_u64() % bound as u64) as usize
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    pub fn images(&mut self, degree: usize) -> Vec<u32> {
        let mut images: Vec<u32> = (0..degree as u32).collect();
        for i in 1..degree {
            images.swap(i, self.below(i + 1));
        }
        images
    }

    /// Returns a permutation, or an invertible matrix.
    pub fn invertible(&mut self, shape: Shape) -> Element {
        let mut elements = std::iter::repeat_with(|| self.element(shape));
        elements.find(Element::is_invertible).unwrap()
    }

    /// Returns a permutation, or a matrix that may be singular.
    pub fn element(&mut self, shape: Shape) -> Element {
        match shape {
            Shape::Matrix { field, dimension } => {
                let entries = (0..dimension * dimension).map(|_| self.below(field.into()) as u8);
                Element::matrix(field, dimension, &entries.collect::<Vec<_>>()).unwrap()
            }
            Shape::Permutation { degree } => Element::permutation(self.images(degree)).unwrap(),
            _ => unreachable!("no test uses {shape}"),
        }
    }
}
