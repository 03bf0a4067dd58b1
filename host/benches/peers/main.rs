//! Measures groupsift beside its peers, and writes the tables and the plots into the manual.
//!
//! `cargo bench --bench peers` does all of it, and `cargo bench --bench peers -- paper` one table.

mod any_group;
mod boards;
mod challenges;
mod counts;
mod gap;
mod idle;
mod limits;
mod parts;
mod plot;
mod products;
mod rings;
mod sporadic;
mod stream;
mod table;
mod tool;
mod words;

use std::process::Command;

use tool::output;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// A table's name, its page, and how it is measured.
type Section = (&'static str, &'static str, fn() -> Result<String>);

const SECTIONS: [Section; 18] = [
    ("machine", "speed.md", machine),
    ("groups", "speed.md", any_group::groups),
    ("orders", "speed.md", any_group::orders),
    ("genss", "speed.md", any_group::genss),
    ("rings", "speed.md", rings::table),
    ("products", "speed.md", products::table),
    ("parts", "speed.md", parts::beside_recog),
    ("parts-growth", "speed.md", parts::growth),
    ("challenges", "speed.md", challenges::table),
    ("stream", "speed.md", stream::table),
    ("words", "words.md", words::lengths),
    ("shortest", "words.md", words::shortest),
    ("sporadic", "sporadic.md", sporadic::table),
    ("paper", "paper.md", counts::paper),
    ("limits", "methods.md", limits::sweep),
    ("server", "firmware.md", boards::server),
    ("embedded", "embedding.md", boards::embedded),
    ("moves", "embedding.md", boards::moves),
];

/// The tables whose peers only conda-forge's GAP has.
const WITH_PACKAGES: [&str; 9] = [
    "genss",
    "parts",
    "rings",
    "groups",
    "orders",
    "challenges",
    "products",
    "words",
    "shortest",
];

fn main() -> Result<()> {
    let (flags, wanted): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|x| x.starts_with('-'));
    // `cargo test --all-targets` runs this program too, unoptimised and without the flag.
    if !flags.iter().any(|flag| flag == "--bench") {
        return Ok(());
    }
    let names = SECTIONS.map(|(name, ..)| name);
    if let Some(unknown) = wanted.iter().find(|name| !names.contains(&name.as_str())) {
        return Err(format!("no table `{unknown}`: the tables are {}", names.join(", ")).into());
    }
    let mut faults = Vec::new();
    for (name, page, measure) in SECTIONS {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            println!("\n{name}, for docs/{page}\n");
            if WITH_PACKAGES.contains(&name) && !gap::has_packages() {
                println!("Skipped: GROUPSIFT_GAP must name a GAP with genss, recog and cvec.");
                continue;
            }
            match idle::alone(measure) {
                Ok(text) => table::publish(page, name, &text)?,
                Err(error) => faults.push(format!("{name} is not written: {error}")),
            }
        }
    }
    match faults.is_empty() {
        true => Ok(()),
        false => Err(faults.join("; ").into()),
    }
}

fn machine() -> Result<String> {
    let processors = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = processors
        .lines()
        .find_map(|line| line.strip_prefix("model name"));
    let model = model
        .unwrap_or(std::env::consts::ARCH)
        .trim_start_matches([' ', '\t', ':']);
    let rust = output(Command::new("rustc").arg("--version"))?;
    let gap = output(gap::gap().args(["-q", "-A", "-c", "Print(GAPInfo.Version, \"\\n\");"]))?;
    let cores = std::thread::available_parallelism()?;
    let rust = rust.split(' ').nth(1).unwrap_or_default();
    let text = format!(
        "Measured on {cores} cores of an {model}, with Rust {rust} and GAP {}.\n",
        gap.trim()
    );
    print!("{text}");
    Ok(text)
}
