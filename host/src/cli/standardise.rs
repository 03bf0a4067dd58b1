//! `groupsift standardise`: standard generators, with their programs in the user's generators.

use clap::{Args, ValueEnum};

use super::console::{Failure, print};
use super::generators::Generators;
use super::meataxe::{Layout, MeatAxeOutput, Split};
use super::source::PATIENT;
use crate::format::{Style, write_gap, write_meataxe};
use crate::sifter::Sifter;

#[derive(Debug, Args)]
pub(super) struct Standardise {
    #[command(flatten)]
    generators: Generators,
    /// The seed of the search.
    #[arg(long, value_name = "N", default_value_t)]
    seed: u64,
    /// How the generators and their programs are written.
    #[arg(long, value_enum, default_value = "atlas")]
    format: StandardStyle,
    #[command(flatten)]
    split: Split,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum StandardStyle {
    /// MeatAxe text, with ATLAS programs in comments.
    Atlas,
    /// The same with one header, for AtlasRep's ScanMeatAxeFile.
    Atlasrep,
    /// The same with headers in words, for the C MeatAxe 2.5.
    Zcv,
    /// A GAP record.
    Gap,
    /// One object for each generator.
    Json,
}

/// Finds the built-in group. To name its chain keeps every other method from being tried.
fn recognise(generators: &Generators, seed: u64) -> Result<Sifter, Failure> {
    let options = generators.options()?.chain_name("fast");
    let sifter = generators.sifter(options.seed(seed).limits(PATIENT).unsplit());
    // The advice with which a refusal ends is for `sift`.
    sifter.map_err(
        |failure| match failure.to_string().split_once("; any other group") {
            Some((refusal, _)) => format!(
                "{refusal}; only the built-in groups have standard generators here, \
             and `groupsift sift` needs none"
            )
            .into(),
            None => failure,
        },
    )
}

pub(super) fn run(arguments: &Standardise) -> Result<(), Failure> {
    let layout = match arguments.format {
        StandardStyle::Atlas => Some(Layout::Numeric),
        StandardStyle::Atlasrep => Some(Layout::OneHeader),
        StandardStyle::Zcv => Some(Layout::Words),
        StandardStyle::Gap | StandardStyle::Json => None,
    };
    let mut output = MeatAxeOutput::new(layout, &arguments.split)?;
    let sifter = recognise(&arguments.generators, arguments.seed)?;
    let group = sifter.group();
    let (mut elements, mut programs) = (Vec::new(), Vec::new());
    for ((element, index), name) in sifter.standard_generators().iter().zip(0..).zip('a'..) {
        let (mut element_text, mut program_text) = (Vec::new(), Vec::new());
        let program = sifter.standard_substitution().program(index);
        if let StandardStyle::Gap = arguments.format {
            write_gap(&mut element_text, element);
            Style::Gap.write(&mut program_text, &program)?;
        } else {
            write_meataxe(&mut element_text, element);
            Style::Atlas.write(&mut program_text, &program)?;
        }
        let (text, program) = (
            String::from_utf8(element_text)?,
            String::from_utf8(program_text)?,
        );
        if let Some(output) = &mut output {
            // The programs are comments, so that the whole is a file of generators.
            let program: String = program.lines().map(|line| format!("# {line}\n")).collect();
            let comment = format!("# standard generator {name} of {group}\n{program}");
            output.add(element.clone(), &comment)?;
        }
        elements.push(text);
        programs.push(program);
    }
    if let Some(output) = output {
        return output.finish();
    }

    let named = ('a'..).zip(elements.iter().zip(&programs));
    let text: String = match arguments.format {
        StandardStyle::Json => named
            .map(|(name, (element, program))| {
                let object = serde_json::json!({
                    "group": group, "generator": name, "element": element, "program": program
                });
                format!("{object}\n")
            })
            .collect(),
        _ => format!(
            "standard := rec(group := \"{group}\",\ngenerators := [\n{}],\nprograms := [\n{}]);\n",
            elements.join(",\n"),
            programs.join(",\n")
        ),
    };
    Ok(print(text)?)
}
