//! The reference samples.

use std::fs;
use std::path::PathBuf;

use groupsift::element::Element;
use groupsift::format::{self, Options};

use crate::support::{meataxe, read, shared};

pub fn files(folder: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(shared("data").join(folder)).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    assert!(!paths.is_empty());
    paths
}

fn generators(names: &[String]) -> Vec<Element> {
    let paths: Vec<_> = names.iter().map(|name| shared("data").join(name)).collect();
    format::read_generators(&paths, Options::default()).unwrap()
}

#[test]
#[ignore = "needs ../shared"]
fn every_sample_is_read_and_survives_a_round_trip() {
    for path in ["atlas", "cases", "generated", "meataxe", "typed"]
        .into_iter()
        .flat_map(files)
    {
        let located = format::read_file(&path, Options::default()).unwrap();
        let elements: Vec<_> = located.into_iter().map(|located| located.element).collect();
        if path
            .extension()
            .is_some_and(|extension| extension == "members")
        {
            assert_eq!(elements.len(), 20, "{path:?}");
        }
        assert_eq!(
            read(meataxe(&elements), Options::default()),
            elements,
            "{path:?}"
        );
    }
}

#[test]
#[ignore = "needs ../shared"]
fn binary_samples_equal_their_text_twins() {
    let binaries = files("meataxe")
        .into_iter()
        .filter(|path| path.extension().is_none_or(|extension| extension != "txt"));
    let compared = binaries.inspect(|binary| {
        let text = fs::read(format!("{}.txt", binary.display())).unwrap();
        assert_eq!(
            read(fs::read(binary).unwrap(), Options::default()),
            read(text, Options::default())
        );
    });
    assert_eq!(compared.count(), 6);
}

#[test]
#[ignore = "needs ../shared"]
fn typed_samples_equal_their_meataxe_twins() {
    let typed = [
        "J2-f4r6.printed.g",
        "M11-f2r10.integers.g",
        "M11-f2r10.printed.g",
        "M12-f11r16.printed.g",
        "M12-p12.magma",
        "M22-f3r21.magma",
    ];
    for name in typed {
        let stem = name.split('.').next().unwrap();
        let twins = ["m1", "m2"].map(|suffix| format!("generated/{stem}.{suffix}"));
        assert_eq!(
            generators(&[format!("typed/{name}")]),
            generators(&twins),
            "{name}"
        );
    }
}
