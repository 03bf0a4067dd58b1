//! `groupsift eval`: from programs to elements.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::console::{Failure, print};
use super::generators::{Generators, note_guess};
use super::meataxe::{Layout, MeatAxeOutput, Split};
use crate::algebra::generators::ambient;
use crate::element::Compacting;
use crate::format::write::is_writable;
use crate::format::{Scripts, write_gap};

#[derive(Debug, Args)]
pub(super) struct Eval {
    /// A file of ATLAS programs or of words, or - for standard input.
    program: PathBuf,
    #[command(flatten)]
    generators: Generators,
    /// The generators' names in words [default: those in their files, or else a, b, ...]
    #[arg(
        long,
        value_name = "A,B,...",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    names: Vec<String>,
    /// How the results are written [default: meataxe, or gap where the MeatAxe has no such ring]
    #[arg(long, value_enum)]
    format: Option<ElementStyle>,
    #[command(flatten)]
    split: Split,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum ElementStyle {
    /// MeatAxe text, with a numeric header for each element.
    Meataxe,
    /// MeatAxe text with one header, for AtlasRep's ScanMeatAxeFile.
    Atlasrep,
    /// MeatAxe text with headers in words, for the C MeatAxe 2.5.
    Zcv,
    /// A GAP expression.
    Gap,
}

pub(super) fn run(arguments: &Eval) -> Result<(), Failure> {
    let generators = arguments.generators.given_or_built_in()?;
    let ambient = ambient(&generators)?;
    let usual = if is_writable(ambient.shape()) {
        ElementStyle::Meataxe
    } else {
        ElementStyle::Gap
    };
    let layout = match arguments.format.unwrap_or(usual) {
        ElementStyle::Meataxe => Some(Layout::Numeric),
        ElementStyle::Atlasrep => Some(Layout::OneHeader),
        ElementStyle::Zcv => Some(Layout::Words),
        ElementStyle::Gap => None,
    };
    let mut output = MeatAxeOutput::new(layout, &arguments.split)?;
    if layout.is_none() && arguments.generators.files()?.counts_from_zero() {
        note_guess(
            "GAP counts points from 1, so each is written one higher than in the generators",
        );
    }
    // Names that the files repeat are no obstacle to a program.
    let names = match arguments
        .generators
        .names(&arguments.names, generators.len())
    {
        Err(fault) if !arguments.names.is_empty() => return Err(fault),
        names => names.ok(),
    };
    for script in Scripts::open(&arguments.program)?.with_words_in(names) {
        for element in script?.evaluate(&Compacting(&ambient), &generators)? {
            if let Some(output) = &mut output {
                output.add(element, "")?;
            } else {
                let mut text = Vec::new();
                write_gap(&mut text, &element);
                text.extend(b";\n");
                print(text)?;
            }
        }
    }
    output.map_or(Ok(()), MeatAxeOutput::finish)
}
