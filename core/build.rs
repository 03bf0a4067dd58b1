//! Sets `cfg(roomy)`, the one rule by which core trades size for speed.
//!
//! A 64-bit target is roomy: flash is no concern there. So the tries and tests of the sift are
//! inlined into each search by `#[cfg_attr(roomy, inline(always))]`, which saves a fifth of its
//! time, steps are kept decoded, and loops are unrolled. Elsewhere the code stays compact, and
//! `#[cfg_attr(not(roomy), inline(never))]` keeps one copy of what is called from many places. Apart
//! from that, `#[inline]` marks small functions that other crates call in their loops, and
//! `#[inline(always)]` code that must be compiled for its caller's instruction set.
//!
//! It also sets `cfg(vectors)` where there are vector kernels, and `cfg(neon)` where those are NEON's.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// Writes the list that becomes `SOURCE`.
fn list_source() -> io::Result<()> {
    let mut pending = Vec::from(["Cargo.toml", "build.rs", "chains", "src"].map(String::from));
    (pending.iter()).for_each(|path| println!("cargo::rerun-if-changed={path}"));
    let mut entries = Vec::new();
    while let Some(path) = pending.pop() {
        if Path::new(&path).is_dir() {
            for entry in fs::read_dir(&path)? {
                pending.push(format!("{path}/{}", entry?.file_name().to_string_lossy()));
            }
        } else {
            let whole = format!("concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/\", {path:?})");
            entries.push(format!("({path:?}, include_bytes!({whole})),"));
        }
    }
    entries.sort();
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    fs::write(out.join("source.rs"), format!("&[{}]", entries.concat()))
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("CARGO_FEATURE_SOURCE").is_some() {
        list_source().expect("the crate's files can be listed");
    }
    let has = |key: &str, wanted: &str| {
        let values = env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
        values.split(',').any(|value| value == wanted)
    };
    let roomy = has("POINTER_WIDTH", "64");
    let neon = roomy && has("ARCH", "aarch64") && has("FEATURE", "neon") && has("ENDIAN", "little");
    for (name, is_set) in [
        ("roomy", roomy),
        ("neon", neon),
        ("vectors", neon || has("ARCH", "x86_64")),
    ] {
        println!("cargo::rustc-check-cfg=cfg({name})");
        if is_set {
            println!("cargo::rustc-cfg={name}");
        }
    }
}
