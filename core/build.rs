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

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let has = |key: &str, wanted: &str| {
        let values = std::env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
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
