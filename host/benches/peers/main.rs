//! Measures groupsift beside its peers, and writes the tables and the plot into the manual.
//!
//! `cargo bench --bench peers` does all of it, and `cargo bench --bench peers -- paper` one table.

mod any_group;
mod boards;
mod challenges;
mod counts;
mod fields;
mod gap;
mod limits;
mod parts;
mod plot;
mod products;
mod rings;
mod scale;
mod sporadic;
mod table;
mod tool;
mod words;

use std::process::Command;

use tool::output;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// A table's name, its page, and how it is measured.
type Section = (&'static str, &'static str, fn() -> Result<String>);

const SECTIONS: [Section; 23] = [
    ("machine", "speed.md", machine),
    ("genss", "speed.md", any_group::genss),
    ("extensions", "speed.md", fields::extensions),
    ("groups", "speed.md", any_group::groups),
    ("challenges", "speed.md", challenges::table),
    ("parts", "speed.md", parts::beside_recog),
    ("parts-growth", "speed.md", parts::growth),
    ("rings", "speed.md", rings::table),
    ("large-fields", "speed.md", products::over_large_fields),
    ("methods", "speed.md", scale::methods),
    ("sift", "speed.md", gap::sifts),
    ("first-sift", "speed.md", gap::first_sifts),
    ("products", "speed.md", products::table),
    ("server", "firmware.md", boards::server),
    ("embedded", "embedding.md", boards::embedded),
    ("moves", "embedding.md", boards::moves),
    ("stream", "speed.md", scale::stream),
    ("growth", "speed.md", scale::growth),
    ("limits", "methods.md", limits::sweep),
    ("words", "words.md", words::lengths),
    ("shortest", "words.md", words::shortest),
    ("sporadic", "sporadic.md", sporadic::table),
    ("paper", "paper.md", counts::paper),
];

/// The tables whose peers only conda-forge's GAP has.
const WITH_PACKAGES: [&str; 8] = [
    "genss",
    "parts",
    "rings",
    "groups",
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
    for (name, page, measure) in SECTIONS {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            println!("\n{name}, for docs/{page}\n");
            if WITH_PACKAGES.contains(&name) && !any_group::has_packages() {
                println!("Skipped: GROUPSIFT_GAP must name a GAP with genss, recog and cvec.");
                continue;
            }
            table::publish(page, name, &measure()?)?;
        }
    }
    Ok(())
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
    let gap =
        output(Command::new("gap").args(["-q", "-A", "-c", "Print(GAPInfo.Version, \"\\n\");"]))?;
    let cores = std::thread::available_parallelism()?;
    let rust = rust.split(' ').nth(1).unwrap_or_default();
    let text = format!(
        "Measured on {cores} cores of an {model}, with Rust {rust} and GAP {}.\n",
        gap.trim()
    );
    print!("{text}");
    Ok(text)
}
