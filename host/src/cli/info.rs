//! `groupsift info`: what was read, and the group's order.

use std::fmt::Write;

use clap::Args;
use num_bigint::BigUint;
use serde::Serialize;

use super::console::{Failure, ReportStyle, print, with_flags};
use super::source::{Searching, Source};
use crate::sifter::Sifter;

#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  groupsift info --gens cube.g
  groupsift info --group M24 --format json")]
pub(super) struct Arguments {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    searching: Searching,
    /// How the facts are written.
    #[arg(long, value_enum, default_value = "text")]
    format: ReportStyle,
}

#[derive(Serialize)]
struct Report {
    order: String,
    name: Option<String>,
    method: &'static str,
    proved: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    caveat: Option<String>,
    representation: String,
    generators: Vec<Generator>,
}

#[derive(Serialize)]
struct Generator {
    name: Option<String>,
    /// In decimal, unless it is beyond the limits.
    order: Option<String>,
}

pub(super) fn run(
    Arguments {
        source,
        searching,
        format,
    }: &Arguments,
) -> Result<(), Failure> {
    let options = searching.options(source)?;
    let names = &source.generators.files()?.names;
    let sifter = Sifter::new(options).map_err(|error| source.generators.blame(error))?;
    let info = sifter.info();
    let generator = |(order, place): (Option<BigUint>, usize)| Generator {
        name: names.get(place).cloned().flatten(),
        order: order.map(|order| order.to_string()),
    };
    let report = Report {
        order: info.order,
        name: info.name,
        method: info.method,
        proved: info.proved,
        caveat: info.caveat.map(with_flags),
        representation: sifter.ambient().shape().to_string(),
        generators: sifter
            .generator_orders()
            .into_iter()
            .zip(0..)
            .map(generator)
            .collect(),
    };
    Ok(print(match format {
        ReportStyle::Json => serde_json::to_string(&report)? + "\n",
        ReportStyle::Text => report.text()?,
    })?)
}

/// Escapes what a terminal would obey or hide, and leaves the quotes of a move such as `U'`.
fn harmless(name: &str) -> String {
    let escape = |character: char| match character {
        '\'' | '"' => character.to_string(),
        _ => character.escape_debug().to_string(),
    };
    name.chars().map(escape).collect()
}

impl Report {
    fn text(&self) -> Result<String, std::fmt::Error> {
        let mut text = format!("order       {}\n", self.order);
        if let Some(name) = &self.name {
            writeln!(text, "name        {name}")?;
        }
        writeln!(text, "method      {}", self.method)?;
        match &self.caveat {
            None => writeln!(text, "proved      yes")?,
            Some(caveat) => writeln!(text, "proved      no: {caveat}")?,
        }
        writeln!(
            text,
            "generators  {}, each a {}",
            self.generators.len(),
            self.representation
        )?;
        for (Generator { name, order }, number) in self.generators.iter().zip(1..) {
            let name = name
                .as_ref()
                .map_or(String::new(), |name| format!("{}, ", harmless(name)));
            writeln!(
                text,
                "{number:>10}  {name}order {}",
                order.as_deref().unwrap_or("not found")
            )?;
        }
        Ok(text)
    }
}
