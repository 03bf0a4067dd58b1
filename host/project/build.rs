//! Finds the group's file, refuses a group that cannot fit the board, and lays out memory.

use std::path::PathBuf;
use std::{env, fs, process};

/// Each board's feature, the address of its flash, and the sizes of its flash and RAM.
const BOARDS: [(&str, u32, usize, usize); 3] = [
    ("microbit", 0, 256 << 10, 16 << 10),
    ("microbit-v2", 0, 512 << 10, 128 << 10),
    ("stm32f405", 0x0800_0000, 1024 << 10, 128 << 10),
];

/// Room for aligning the static data, which lies above the stack so that an overflow faults.
const PADDING: usize = 64;

/// The flash that any code needs, and the stack for all but buffers and elements.
const CODE: usize = 24 << 10;
const FRAMES: usize = 1536;

fn main() {
    if let Err(message) = run() {
        println!("cargo::error={message}");
        process::exit(1);
    }
}

fn run() -> Result<(), String> {
    let features = env::var("CARGO_CFG_FEATURE").unwrap_or_default();
    let chosen = BOARDS
        .iter()
        .filter(|board| features.split(',').any(|x| x == board.0));
    let [&(board, origin, flash, ram)] = chosen.collect::<Vec<_>>()[..] else {
        return Err("choose one board, with --no-default-features --features BOARD".into());
    };
    println!("cargo::rerun-if-env-changed=GROUP");
    let path = PathBuf::from(env::var_os("GROUP").unwrap_or("group.rs".into()));
    let unreadable = |error| format!("{}: {error}", path.display());
    let text = fs::read_to_string(&path).map_err(unreadable)?;
    println!("cargo::rerun-if-changed={}", path.display());
    println!(
        "cargo::rustc-env=GROUP_FILE={}",
        path.canonicalize().map_err(unreadable)?.display()
    );

    let size = |name: &str| {
        let (_, rest) = text
            .split_once(&format!("pub const {name}: usize = "))
            .unwrap_or_default();
        let number = rest
            .split(';')
            .next()
            .and_then(|number| number.parse::<usize>().ok());
        number.ok_or(format!(
            "{} is not from `groupsift chain emit --lang rust`",
            path.display()
        ))
    };
    let has_words = size("LONGEST").is_ok();
    println!("cargo::rustc-check-cfg=cfg(words)");
    // The compiler copies each element that is worked on about once.
    let element = size("ELEMENT_BYTES")?;
    let buffers = if has_words {
        println!("cargo::rustc-cfg=words");
        4 * size("LONGEST")? + 12 * element
    } else {
        let lines = size("PROGRAM_LINES")?;
        let sift = 2 * size("SCRATCH_LEN")? + (2 * size("WORKING_ELEMENTS")? + 4) * element;
        let evaluation = 4 * lines + (size("EVALUATION_SLOTS")? + 6) * element;
        4 * lines + element + sift.max(evaluation)
    };
    let stack = FRAMES + buffers;
    for (memory, needed, available) in [
        ("flash", CODE + size("FLASH_BYTES")?, flash),
        ("RAM", stack, ram),
    ] {
        if needed > available {
            return Err(format!(
                "the group needs {needed} bytes of {memory}, and {board} has {available}"
            ));
        }
    }

    let map = format!(
        "MEMORY {{
  FLASH : ORIGIN = {origin}, LENGTH = {flash}
  RAM : ORIGIN = 0x20000000, LENGTH = {ram}
}}
SECTIONS {{
  .stack (NOLOAD) : {{
    _stack_end = .;
    . += (LENGTH(RAM) - SIZEOF(.data) - SIZEOF(.bss) - SIZEOF(.uninit) - {PADDING}) & ~7;
    _stack_start = .;
  }} > RAM
}} INSERT BEFORE .data;
ASSERT(_stack_start - _stack_end >= {stack}, \"the static data leaves less than {stack} bytes of stack\");
"
    );
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    fs::write(out.join("memory.x"), map).map_err(|error| error.to_string())?;
    println!("cargo::rustc-link-search={}", out.display());
    for argument in ["--nmagic", "-Tlink.x", "-Tdefmt.x"] {
        println!("cargo::rustc-link-arg={argument}");
    }
    Ok(())
}
