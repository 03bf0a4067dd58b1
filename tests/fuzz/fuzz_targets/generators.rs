//! A file of generators is refused or gives named, invertible elements of one shape, and the
//! elements after it never cause a panic.
#![no_main]

use std::sync::LazyLock;

use groupsift::format::{NamedGenerators, Options, Reader};
use tempfile::NamedTempFile;

static FILE: LazyLock<NamedTempFile> = LazyLock::new(|| NamedTempFile::new().unwrap());

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut files = data.splitn(2, |&byte| byte == b'&');
    std::fs::write(FILE.path(), files.next().unwrap()).unwrap();
    let options = match data.len() % 4 {
        0 => Options::default().with_field(3).unwrap(),
        _ => Options::default(),
    };
    let Ok(generators) = NamedGenerators::read(&[FILE.path()], options) else {
        return;
    };
    let shape = generators.elements[0].shape();
    assert_eq!(generators.elements.len(), generators.names.len());
    assert!(
        generators
            .elements
            .iter()
            .all(|x| x.shape() == shape && x.is_invertible())
    );
    let reader = Reader::new(
        "input",
        files.next().unwrap_or_default(),
        options.with_generators(shape),
    );
    for mut located in generators
        .applied_to(reader)
        .keep_going()
        .take(100)
        .flatten()
    {
        if let Ok(fits) = located.fit(shape, "input") {
            assert_eq!(fits, located.element.shape() == shape);
        }
    }
});
