//! `groupsift info`: what was read, and the group's order and parts.

use std::fmt::Write;

use clap::Args;
use num_bigint::BigUint;
use serde::Serialize;

use super::console::{Failure, ReportStyle, print, with_flags};
use super::source::{Searching, Source};
use crate::sifter::{Factor, Sifter, Tree};

#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  groupsift info --gens cube.g
  groupsift info --gens cube.g --tree
  groupsift info --group M24 --format json")]
pub(super) struct Arguments {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    searching: Searching,
    /// How the facts are written.
    #[arg(long, value_enum, default_value = "text")]
    format: ReportStyle,
    /// Also show how the group is taken apart: each part with its order, method and proof.
    #[arg(long)]
    tree: bool,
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

/// The report with what only JSON gives in full.
#[derive(Serialize)]
struct Json {
    #[serde(flatten)]
    report: Report,
    factors: Vec<JsonFactor>,
    factors_proved: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    tree: Option<JsonTree>,
}

#[derive(Serialize)]
struct JsonFactor {
    name: Option<String>,
    order: Option<String>,
    count: usize,
}

#[derive(Serialize)]
struct JsonTree {
    role: String,
    count: usize,
    method: &'static str,
    order: Option<String>,
    name: Option<String>,
    proved: bool,
    proof: String,
    parts: Vec<JsonTree>,
}

impl JsonTree {
    fn new(tree: Tree, sifter: &Sifter) -> Self {
        Self {
            role: tree.role,
            count: tree.count,
            method: tree.method,
            order: sifter.decimal(&tree.order).ok(),
            name: tree.name,
            proved: tree.proved,
            proof: with_flags(tree.proof),
            parts: tree
                .parts
                .into_iter()
                .map(|x| Self::new(x, sifter))
                .collect(),
        }
    }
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
        tree,
    }: &Arguments,
) -> Result<(), Failure> {
    let options = searching.options(source)?;
    let names = &source.generators.files()?.names;
    let sifter = Sifter::new(options).map_err(|error| source.generators.blame(error))?;
    Ok(print(describe(&sifter, names, *format, *tree)?)?)
}

/// Returns all that `info` prints, for generators with these `names`.
pub(super) fn describe(
    sifter: &Sifter,
    names: &[Option<String>],
    format: ReportStyle,
    tree: bool,
) -> Result<String, Failure> {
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
    let (factors, tree) = (sifter.factors(), tree.then(|| sifter.tree()));
    Ok(match format {
        ReportStyle::Json => {
            let factor = |factor: Factor| JsonFactor {
                order: sifter.decimal(&factor.order).ok(),
                name: factor.name,
                count: factor.count,
            };
            serde_json::to_string(&Json {
                report,
                factors_proved: sifter.are_proved(&factors),
                factors: factors.into_iter().map(factor).collect(),
                tree: tree.map(|tree| JsonTree::new(tree, sifter)),
            })? + "\n"
        }
        ReportStyle::Text => report.text(&factors, tree)?,
    })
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
    fn text(&self, factors: &[Factor], tree: Option<Tree>) -> Result<String, std::fmt::Error> {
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
        if !factors.is_empty() {
            let names = Vec::from_iter(factors.iter().map(Factor::to_string));
            writeln!(text, "factors     {}", names.join(", "))?;
        }
        let tree = tree.map_or(String::new(), |tree| with_flags(tree.to_string()));
        for (index, line) in tree.lines().enumerate() {
            let label = if index == 0 { "tree" } else { "" };
            writeln!(text, "{label:12}{line}")?;
        }
        Ok(text)
    }
}
