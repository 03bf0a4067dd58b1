//! The options for words, which `sift`, `solve` and `serve` share, and a word's keys in JSON.

use std::num::NonZeroU32;
use std::path::PathBuf;
use std::str::FromStr;
use std::sync::Arc;

use clap::Args;
use serde_json::json;
use wildmatch::WildMatchPattern;

use super::console::Failure;
use super::generators::Generators;
use crate::format::Style;
use crate::format::names::Names;
use crate::sifter::{Sifter, Terms, Word, WordOptions, costs_of};
use crate::words::TablesFile;
use crate::words::costs::Costs;

/// Any of these asks for words.
#[derive(Debug, Args)]
#[command(next_help_heading = "Words")]
pub(super) struct Words {
    /// Answer with short words, as --format word does. The program is then the word's.
    #[arg(long)]
    words: bool,
    /// Insist on words that are proved shortest.
    #[arg(long)]
    shortest: bool,
    #[command(flatten)]
    pub(super) pricing: Pricing,
    /// Spend this many times the usual steps on words [default: 1]
    #[arg(long, value_name = "N")]
    effort: Option<NonZeroU32>,
    /// Read the tables for words from this file if they suit, and else make and write them.
    #[arg(long, value_name = "FILE")]
    tables: Option<PathBuf>,
}

/// What words are written in, and what they cost.
#[derive(Debug, Args)]
pub(super) struct Pricing {
    /// Use no negative exponents.
    #[arg(long)]
    pub(super) no_inverses: bool,
    /// The generators' names [default: those in their files, or else a, b, ...]
    #[arg(
        long,
        value_name = "A,B,...",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    names: Vec<String>,
    /// What the generators cost, by name; * matches any text, and the last match counts [default: 1]
    #[arg(
        long,
        value_name = "PATTERN=N,...",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    costs: Vec<Price>,
    /// Let every power of a generator cost what the generator does.
    #[arg(long)]
    any_power: bool,
}

impl Pricing {
    pub(super) fn is_given(&self) -> bool {
        self.no_inverses || self.any_power || self.names.len() + self.costs.len() > 0
    }

    pub(super) fn names(&self, generators: &Generators, sifter: &Sifter) -> Result<Names, Failure> {
        generators.names(&self.names, sifter.generators().len())
    }

    pub(super) fn costs(&self, names: &Names) -> Result<Costs, Failure> {
        Ok(Costs {
            each: costs(&self.costs, names)?,
            any_power: self.any_power,
        })
    }
}

impl Words {
    pub(super) fn are_asked_for(&self) -> bool {
        self.words
            || self.shortest
            || self.effort.is_some()
            || self.tables.is_some()
            || self.pricing.is_given()
    }

    pub(super) fn options(&self) -> WordOptions {
        WordOptions::new()
            .shortest(self.shortest)
            .inverses(!self.pricing.no_inverses)
            .any_power(self.pricing.any_power)
            .effort(self.effort.unwrap_or(NonZeroU32::MIN))
    }

    pub(super) fn names_and_terms(
        &self,
        generators: &Generators,
        sifter: &Sifter,
    ) -> Result<(Arc<Names>, Terms), Failure> {
        let names = self.pricing.names(generators, sifter)?;
        let costs = self.pricing.costs(&names)?.each;
        let file = self.tables.as_deref().map(TablesFile::new).transpose()?;
        Ok((names.into(), Terms { costs, file }))
    }
}

/// Adds `word` to the latest answer in `text`, if that is JSON.
pub(super) fn add_keys(style: Style, text: &mut Vec<u8>, word: &Word) {
    style.add_key(text, "word", json!(word.syllables()));
    style.add_key(text, "letters", word.letters());
    style.add_key(text, "cost", word.cost());
    style.add_key(text, "shortest", word.is_shortest());
}

/// One `PATTERN=N`.
#[derive(Clone, Debug)]
struct Price {
    pattern: String,
    cost: u32,
}

impl FromStr for Price {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (pattern, cost) = text
            .rsplit_once('=')
            .ok_or("write a name, `=` and a cost, as in h*=0")?;
        Ok(Self {
            pattern: pattern.trim().to_owned(),
            cost: cost
                .trim()
                .parse()
                .map_err(|_| "a cost is a whole number, from 0")?,
        })
    }
}

/// Returns the cost of each generator, unless no `prices` are given.
fn costs(prices: &[Price], names: &Names) -> Result<Option<Arc<[u32]>>, Failure> {
    let mut costs = vec![1; names.len()];
    for Price { pattern, cost } in prices {
        // No character stands for any one character.
        let (matcher, mut is_used) = (WildMatchPattern::<'*', '\0'>::new(pattern), false);
        for (own, _) in costs
            .iter_mut()
            .zip(names.all())
            .filter(|(_, name)| matcher.matches(name))
        {
            (*own, is_used) = (*cost, true);
        }
        if !is_used {
            return Err(format!("--costs: no generator's name matches {pattern:?}").into());
        }
    }
    Ok((!prices.is_empty())
        .then(|| costs_of(costs, names.len()))
        .transpose()?)
}
