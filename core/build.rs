//! Sets `cfg(roomy)`, the one rule by which core trades size for speed.
//!
//! A 64-bit target is roomy: flash is no concern there. So the tries and tests of the sift are
//! inlined into each search by `#[cfg_attr(roomy, inline(always))]`, which saves a fifth of its
//! time, steps are kept decoded, and loops are unrolled. Elsewhere the code stays compact, and
//! `#[cfg_attr(not(roomy), inline(never))]` keeps one copy of what is called from many places. Apart
//! from that, `#[inline]` marks small functions that other crates call in their loops, and
//! `#[inline(always)]` code that must be compiled for its caller's instruction set.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(roomy)");
    if std::env::var("CARGO_CFG_TARGET_POINTER_WIDTH").is_ok_and(|bits| bits == "64") {
        println!("cargo::rustc-cfg=roomy");
    }
}
