//! What the tests share: the tool, the data, and the check of one answer.

use std::collections::HashSet;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use groupsift::element::{Ambient, Element};
use groupsift::format::{self, Reader};
use groupsift::{Answer, Options, Sifter, Worker};
use groupsift_core::Group;

pub use crate::common::*;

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

pub fn run(program: &str, arguments: &[&str], input: &str) -> Run {
    Run::of(Command::new(program).args(arguments), input.as_bytes())
}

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

pub fn sifter_for(generators: &[Element], seed: u64) -> Sifter {
    Sifter::new(Options::new().generators(generators.to_vec()).seed(seed)).unwrap()
}

/// Work is counted in steps, and a slow machine must not cut it short.
pub fn unhurried(generators: &[Element]) -> Options {
    let options = Options::new().time_limit(Duration::from_secs(3600));
    options.generators(generators.to_vec())
}

/// Asserts that `g` is proved to be no member.
pub fn assert_outsider(sifter: &Sifter, g: &Element) {
    let mut worker = sifter.worker();
    assert_eq!(worker.sift(g, 0).unwrap(), Answer::NotMember, "{g:?}");
    assert_eq!(worker.caveat(), None);
}

/// Returns the names and the orders that a folder of the data lists.
pub fn orders(folder: &str) -> Vec<(String, String)> {
    let text = std::fs::read_to_string(data(&format!("{folder}/orders.txt"))).unwrap();
    let rows = text.lines().map(|line| line.split_once(' ').unwrap());
    rows.map(|(name, order)| (name.into(), order.into()))
        .collect()
}

pub fn group_on(generators: &[Element]) -> groupsift::Group {
    groupsift::Group::with_options(unhurried(generators)).unwrap()
}

/// Returns the labels of a `state` where `x` takes them.
pub fn carried<L: Copy>(state: &[L], x: &Element) -> Vec<L> {
    let mut image = state.to_vec();
    (x.images().unwrap().iter().zip(state))
        .for_each(|(&point, &label)| image[point as usize] = label);
    image
}
