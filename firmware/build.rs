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
    let boards: Vec<_> = features.split(',').filter(|&x| x != "default").collect();
    let [board] = boards[..] else {
        return Err("choose one board, with --no-default-features --features BOARD".into());
    };
    let path = Path::new("boards").join(board).with_extension("x");
    println!("cargo::rerun-if-changed={}", path.display());
    Ok(fs::read_to_string(path)?)
}

/// Returns the chain files that the variable `CHAINS` lists, or else the built-in ones.
fn files() -> Result<Vec<Vec<u8>>, Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=CHAINS");
    let Some(paths) = env::var_os("CHAINS") else {
        let is_wanted = |file: &&[u8]| Chain::decode(file).is_ok_and(|x| generators(&x).is_ok());
        let files = built_in::ALL.iter().copied().filter(is_wanted);
        return Ok(files.map(Vec::from).collect());
    };
    let read = |path: PathBuf| {
        println!("cargo::rerun-if-changed={}", path.display());
        fs::read(&path).map_err(|error| format!("{}: {error}", path.display()).into())
    };
    env::split_paths(&paths).map(read).collect()
}

fn generators(chain: &Chain<'_>) -> Result<[BitMatrix16; 2], String> {
    let found = GROUPS.iter().find(|(name, _)| *name == chain.group());
    let missing = || {
        format!(
            "add the generators of {} to GROUPS in build.rs",
            chain.group()
        )
    };
    Ok(found.ok_or_else(missing)?.1)
}

/// Returns the items that `src/built_in.rs` includes.
fn chains() -> Result<String, Box<dyn Error>> {
    // The fingerprints must be those that the board computes.
    let group = BitMatrices16::with_instruction_set(DIMENSION, InstructionSet::PORTABLE)?;
    let mut entries = String::new();
    let (mut lines, mut scratch_len) = (0, 0);
    let (mut stabilisers, mut black_box, mut randomised) = (false, false, false);
    for file in files()? {
        let chain = Chain::decode(&file)?;
        let generators = &generators(&chain)?;
        stabilisers |= chain.is_stabiliser_chain();
        black_box |= !chain.is_stabiliser_chain();
        randomised |= !chain.is_deterministic();
        let scratch = &mut vec![0; chain.scratch_len()];
        let slots = chain.slots(scratch)?;
        let mut elements = vec![BitMatrix16::IDENTITY; slots];
        let mut prints = vec![0; chain.stored_elements()];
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
            literals(&elements[..prints.len()]),
        )?;
    }
    Ok(format!(
        "/// The dimension of the representations in flash.\n\
         pub const DIMENSION: usize = {DIMENSION};\n\
         /// The longest program that a deterministic chain can write.\n\
         pub const PROGRAM_LINES: usize = {lines};\n\
         /// The most scratch that a deterministic chain can need.\n\
         pub const SCRATCH_LEN: usize = {scratch_len};\n\
         /// Whether there is a stabiliser chain.\n\
         pub const STABILISERS: bool = {stabilisers};\n\
         /// Whether there is a black-box chain.\n\
         pub const BLACK_BOX: bool = {black_box};\n\
         /// Whether there is a randomised chain.\n\
         pub const RANDOMISED: bool = {randomised};\n\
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
