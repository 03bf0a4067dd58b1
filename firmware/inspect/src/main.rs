//! Reads groupsift's firmware images on the host.

#[cfg(feature = "chip")]
mod chip;
mod cycles;
mod debugger;
mod image;
mod log;
mod measure;
mod stack;
mod thumb;
mod witness;

use std::path::Path;
use std::{env, fs};

use anyhow::{Result, bail};

use image::Image;

const USAGE: &str = "\
usage: groupsift-inspect boot IMAGE MACHINE   start the image in QEMU, and show its log
       groupsift-inspect log IMAGE DUMP       show the log in a dump of RAM from 0x20000000
       groupsift-inspect memory IMAGE         show its sizes, and its worst-case stack
       groupsift-inspect measure IMAGE MACHINE GROUP [CHAIN]
                                              run a minimal image, and print its figures
       groupsift-inspect chip IMAGE CHIP      check it against probe-rs (feature `chip`)";

fn main() -> Result<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let [command, path, rest @ ..] = &arguments[..] else {
        bail!(USAGE);
    };
    let bytes = fs::read(path)?;
    let image = Image::parse(&bytes)?;
    match (*command, rest) {
        ("boot", [machine]) => log::boot(&image, Path::new(path), machine),
        ("log", [dump]) => log::decode(&image, &fs::read(dump)?, 0).map(|text| print!("{text}")),
        ("measure", [machine, group, chain @ ..]) => measure::run(
            &image,
            Path::new(path),
            machine,
            &fs::read_to_string(group)?,
            chain.is_empty(),
        ),
        ("memory", []) => memory(&image),
        #[cfg(feature = "chip")]
        ("chip", [name]) => chip::check(&image, name),
        _ => bail!(USAGE),
    }
}

fn memory(image: &Image<'_>) -> Result<()> {
    let flash = image.flash()?;
    let statics = image.statics()?.len();
    println!("flash {flash}\nstatics {statics}");
    println!("stack {}", image.stack()?.len());

    let graph = stack::CallGraph::new(image)?;
    let interrupt = graph.interrupt()?;
    println!("interrupt {interrupt}");
    println!("worst_stack {}", graph.depth("Reset", &[])? + interrupt);
    println!("worst_sift {}", graph.depth("one_sift", &[])?);
    // A deterministic chain has no step that calls these.
    let randomised = ["basic_sift_random", "is_member_orders", "reduce"];
    let deterministic = graph.depth("one_sift", &randomised)?;
    println!("worst_deterministic_sift {deterministic}");
    let panics = [graph.panics("one_sift")?, graph.panics("uploaded_sift")?].concat();
    println!("panics {}", panics.len());
    panics.iter().for_each(|name| eprintln!("{name} can panic"));
    Ok(())
}
