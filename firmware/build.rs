//! Prepares the chains for flash, sizes the sift's buffers, and lays out memory.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use groupsift_core::chain::layout::Body;
use groupsift_core::element::{BitMatrices16, BitMatrix16, InstructionSet};
use groupsift_core::{Chain, Prepared, built_in};

const DIMENSION: usize = 10;
const GROUPS: [(&str, [BitMatrix16; 2]); 2] = [
    ("M11", built_in::M11_GENERATORS),
    ("M12", built_in::M12_GENERATORS),
];

/// The stack lies at the bottom of RAM, so that an overflow faults and overwrites nothing.
const STACK: &str = "_stack_end = ORIGIN(STACK);\n_stack_start = ORIGIN(STACK) + LENGTH(STACK);\n";

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out.join("chains.rs"), chains()?)?;
    fs::write(out.join("memory.x"), memory_map()? + STACK)?;
    println!("cargo::rustc-link-search={}", out.display());
    println!("cargo::rustc-link-arg=--nmagic");
    println!("cargo::rustc-link-arg=-Tlink.x");
    println!("cargo::rustc-link-arg=-Tdefmt.x");
    Ok(())
}

fn memory_map() -> Result<String, Box<dyn Error>> {
    let features = env::var("CARGO_CFG_FEATURE")?;
    let boards: Vec<_> = features
        .split(',')
        .filter(|x| !["default", "pa9"].contains(x))
        .collect();
    let [board] = boards[..] else {
        return Err("choose one board, with --no-default-features --features BOARD".into());
    };
    let path = Path::new("boards").join(board).with_extension("x");
    println!("cargo::rerun-if-changed={}", path.display());
    Ok(fs::read_to_string(path)?)
}

/// Returns the items that `src/built_in.rs` includes.
fn chains() -> Result<String, Box<dyn Error>> {
    // The fingerprints must be those that the board computes.
    let group = BitMatrices16::with_instruction_set(DIMENSION, InstructionSet::PORTABLE)?;
    let mut entries = String::new();
    let (mut lines, mut scratch_len) = (0, 0);
    for file in built_in::ALL {
        let chain = Chain::decode(file)?;
        let Some((_, generators)) = GROUPS.iter().find(|(name, _)| *name == chain.group()) else {
            continue;
        };
        let scratch = &mut vec![0; chain.scratch_len()];
        let slots = chain.slots(scratch)?;
        let mut elements = vec![BitMatrix16::IDENTITY; slots];
        // The paper's chains have too few targets to repay an index.
        let stored = chain.stored_elements();
        let mut prints = vec![0; if chain.name() == "fast" { stored } else { 0 }];
        chain.prepare(&group, generators, &mut elements, &mut prints, scratch)?;
        if chain.is_deterministic() {
            let prepared = Prepared::deterministic(chain, &elements, &prints)?;
            lines = prepared.program_capacity().max(lines);
            scratch_len = prepared.scratch_len().max(scratch_len);
        }
        writeln!(
            entries,
            "BuiltIn {{ chain: {}, generators: [{}], \
             elements: &[{}], fingerprints: &{prints:?}, slots: {slots} }},",
            chain_literal(&chain),
            literals(generators),
            literals(&elements[..stored]),
        )?;
    }
    Ok(format!(
        "/// The dimension of the representations in flash.\n\
         pub const DIMENSION: usize = {DIMENSION};\n\
         /// The longest program that a deterministic chain can write.\n\
         pub const PROGRAM_LINES: usize = {lines};\n\
         /// The most scratch that a deterministic chain can need.\n\
         pub const SCRATCH_LEN: usize = {scratch_len};\n\
         /// The chains, with each group's default before its others.\n\
         pub static CHAINS: &[BuiltIn] = &[\n{entries}];\n"
    ))
}

/// The chain, decoded and so checked here, without the parts that only serve verification.
fn chain_literal(chain: &Chain<'_>) -> String {
    let body = Body {
        elements: &chain.body().elements[..2 * chain.stored_elements()],
        notes: &[],
        ..*chain.body()
    };
    format!("Chain::from_body({body:?})").replace('[', "&[")
}

fn literals(matrices: &[BitMatrix16]) -> String {
    let literal = |x: &BitMatrix16| format!("BitMatrix16::from_rows({:?}),", x.rows());
    matrices.iter().map(literal).collect()
}
