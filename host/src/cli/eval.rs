//! `groupsift eval`: from programs to elements.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::console::{Failure, print};
use super::generators::Generators;
use crate::algebra::generators::ambient;
use crate::format::{Scripts, write_gap, write_meataxe};

#[derive(Debug, Args)]
pub(super) struct Eval {
    /// A file of ATLAS programs, or - for standard input.
    program: PathBuf,
    #[command(flatten)]
    generators: Generators,
    /// How the results are written.
    #[arg(long, value_enum, default_value = "meataxe")]
    format: ElementStyle,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum ElementStyle {
    /// MeatAxe text.
    Meataxe,
    /// A GAP expression.
    Gap,
}

pub(super) fn run(arguments: &Eval) -> Result<(), Failure> {
    let generators = arguments.generators.given_or_built_in()?;
    let ambient = ambient(&generators)?;
    for script in Scripts::open(&arguments.program)? {
        let mut text = Vec::new();
        for element in script?.evaluate(&ambient, &generators)? {
            match arguments.format {
                ElementStyle::Meataxe => write_meataxe(&mut text, &element),
                ElementStyle::Gap => {
                    write_gap(&mut text, &element);
                    text.extend(b";\n");
                }
            }
        }
        print(text)?;
    }
    Ok(())
}
