//! What the tests share: the tool, the data, and the check of one answer.

use std::collections::HashSet;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use groupsift::element::{Ambient, Element};
use groupsift::format::{self, Reader};
use groupsift::{Answer, Options, Sifter, Worker};
use groupsift_core::Group;
use serde_json::Value;

pub const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// Generators of M11 that are not standard.
pub const M11: &str = "[(1,2,3,4,5,6,7,8,9,10,11), (3,7,11,8)(4,10,5,6)]";

/// The representations of the paper's timing table, which are those of `cases/`.
pub const REPRESENTATIONS: [&str; 12] = [
    "M11-f2r10",
    "M11-f3r45",
    "M12-f2r10",
    "M12-f2r44",
    "M12-f11r16",
    "M22-f2r10",
    "M22-f3r21",
    "J2-f2r36",
    "J2G1-f5r14B0",
    "HSG1-f2r20B0",
    "HS-f3r49",
    "LyG1-f5r111B0",
];

pub fn data(path: &str) -> String {
    format!("{ROOT}/../shared/data/{path}")
}

pub fn group_of(representation: &str) -> &str {
    let name = representation.split('-').next().unwrap();
    name.strip_suffix("G1").unwrap_or(name)
}

pub fn generator_files(representation: &str) -> [String; 2] {
    let folder = if representation.contains("G1-") {
        "atlas"
    } else {
        "generated"
    };
    ["m1", "m2"].map(|end| data(&format!("{folder}/{representation}.{end}")))
}

pub fn read(paths: &[impl AsRef<Path>]) -> Vec<Element> {
    format::read_generators(paths, format::Options::default()).unwrap()
}

/// Reads permutations, and brings them to `degree`.
pub fn permutations(text: &str, degree: usize) -> Vec<Element> {
    let reader = Reader::new("test", text.as_bytes(), format::Options::default());
    let pad = |x: Element| {
        let images = x.images().unwrap().iter().copied();
        let fixed = x.images().unwrap().len() as u32..degree as u32;
        Element::permutation(images.chain(fixed).collect()).unwrap()
    };
    reader
        .map(|located| pad(located.unwrap().element))
        .collect()
}

pub fn built_in(group: &str, chain: &str) -> Sifter {
    Sifter::new(Options::new().group(group).chain_name(chain)).unwrap()
}

/// Lists a whole group, with no help from the code under test but its product.
pub fn all_elements(generators: &[Element]) -> Vec<Element> {
    let ambient = Ambient::new(generators[0].shape()).unwrap();
    let mut elements = vec![ambient.identity()];
    let mut seen: HashSet<Element> = elements.iter().cloned().collect();
    let mut next = 0;
    while next < elements.len() {
        for generator in generators {
            let product = ambient.multiply(&elements[next], generator);
            if seen.insert(product.clone()) {
                elements.push(product);
            }
        }
        next += 1;
    }
    elements
}

/// Asserts that `g` gets a program which evaluates to it, and returns the program's length.
pub fn assert_member(sifter: &Sifter, worker: &mut Worker<'_>, g: &Element, index: u64) -> usize {
    match worker.sift(g, index).unwrap() {
        Answer::Member(program) => {
            assert_eq!(&sifter.evaluate(program).unwrap(), g);
            program.len()
        }
        other => panic!("{other:?} for element {index} of {}", sifter.group()),
    }
}

pub fn assert_sifts_random(sifter: &Sifter, count: u64) {
    let mut worker = sifter.worker();
    for (g, index) in sifter.random_elements().zip(0..count) {
        assert_member(sifter, &mut worker, &g, index);
    }
}

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Run {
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
        assert_eq!((self.status, &*self.out), (2, ""), "{}", self.err);
        assert_eq!(self.err.lines().count(), 1, "{}", self.err);
        for part in parts {
            assert!(self.err.contains(part), "no `{part}` in: {}", self.err);
        }
    }
}

pub fn run(program: &str, arguments: &[&str], input: &str) -> Run {
    let mut child = Command::new(program)
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // A program that refuses its arguments never reads its input.
        scope.spawn(move || stdin.write_all(input.as_bytes()).ok());
        child.wait_with_output().unwrap()
    });
    Run {
        status: output.status.code().expect("no signal ended it"),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    }
}

pub const TOOL: &str = env!("CARGO_BIN_EXE_groupsift");

/// Runs the tool with the words of `command`, followed by `more`, which may contain spaces.
pub fn groupsift(command: &str, more: &[&str], input: &str) -> Run {
    let arguments: Vec<_> = command
        .split_whitespace()
        .chain(more.iter().copied())
        .collect();
    run(TOOL, &arguments, input)
}

/// Runs the tool on a representation's generators.
pub fn on(representation: &str, command: &str, more: &[&str]) -> Run {
    let [a, b] = generator_files(representation);
    groupsift(command, &[&["--gens", &a, "--gens", &b], more].concat(), "")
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
}
