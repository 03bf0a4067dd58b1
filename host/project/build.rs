//! Finds the group's file, refuses a group that cannot fit the board, and lays out memory.

use std::path::PathBuf;
use std::{env, fs, process};

/// Each board's feature, the address of its flash, and the sizes of its flash and RAM.
const BOARDS: [(&str, u32, usize, usize); 3] = [
    ("microbit", 0, 256 << 10, 16 << 10),
    ("microbit-v2", 0, 512 << 10, 128 << 10),
    ("stm32f405", 0x0800_0000, 1024 << 10, 128 << 10),
];

/// The static data, which is the log. The stack lies below it, so that an overflow faults.
const STATICS: usize = 256;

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
    // The compiler copies each of the sift's elements about once. `firmware/measure` gives the true
    // worst case.
    let (element, lines) = (size("ELEMENT_BYTES")?, size("PROGRAM_LINES")?);
    let sift = 2 * size("SCRATCH_LEN")? + (2 * size("WORKING_ELEMENTS")? + 4) * element;
    let evaluation = 4 * lines + (size("EVALUATION_SLOTS")? + 6) * element;
    for (memory, needed, available) in [
        ("flash", CODE + size("FLASH_BYTES")?, flash),
        (
            "RAM",
            STATICS + FRAMES + 4 * lines + element + sift.max(evaluation),
            ram,
        ),
    ] {
        if needed > available {
            return Err(format!(
                "the group needs {needed} bytes of {memory}, and {board} has {available}"
            ));
        }
    }

    let stack = ram - STATICS;
    let map = format!(
        "MEMORY {{\n\
           FLASH : ORIGIN = {origin}, LENGTH = {flash}\n\
           RAM : ORIGIN = 0x20000000 + {stack}, LENGTH = {STATICS}\n\
         }}\n\
         _stack_end = 0x20000000;\n\
         _stack_start = ORIGIN(RAM);\n"
    );
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    fs::write(out.join("memory.x"), map).map_err(|error| error.to_string())?;
    println!("cargo::rustc-link-search={}", out.display());
    for argument in ["--nmagic", "-Tlink.x", "-Tdefmt.x"] {
        println!("cargo::rustc-link-arg={argument}");
    }
    Ok(())
}
