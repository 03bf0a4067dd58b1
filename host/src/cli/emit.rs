//! `groupsift chain emit`: a group with its chain or its tables of words, as one source file.

use clap::{Args, ValueEnum};

use super::console::{Failure, note, print};
use super::source::{Searching, Source};
use super::words::Pricing;
use crate::chain::stored::DEFAULT_EPSILON;
use crate::emit::{
    Embedding, Wish, WordTables, write_c, write_c_words, write_rust, write_rust_words,
};

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Language {
    /// It needs only the crate groupsift-core.
    Rust,
    /// It needs groupsift.h and libgroupsift.a, from core/c.
    C,
}

#[derive(Debug, Args)]
#[command(mut_arg("chain", |x| x.help(
    "A chain file; stabiliser; or for a built-in group fast, paper-1 or paper-2 [default: the smallest]"
)))]
#[command(after_help = "\
Examples:
  groupsift chain emit --gens cube.g --words --lang rust > group.rs
  groupsift chain emit --group M12 --chain fast --lang c --prefix m12 > m12.c")]
pub(super) struct Arguments {
    #[command(flatten)]
    content: Content,
    /// The language of the file.
    #[arg(long, value_enum)]
    lang: Language,
    /// How the names in a C file begin.
    #[arg(long, value_name = "NAME", default_value = "group", value_parser = identifier)]
    prefix: String,
    /// Write tables that give an element's moves, in place of a chain that gives its program.
    #[arg(long, conflicts_with = "chain")]
    words: bool,
}

/// The group and what is wanted of it, which `new` shares.
#[derive(Debug, Args)]
pub(super) struct Content {
    #[command(flatten)]
    pub(super) source: Source,
    /// The most that the probability of `undecided` may be for a member, in (0, 1/2) [default: 1e-9]
    #[arg(long, value_name = "E", default_value_t = DEFAULT_EPSILON, hide_default_value = true)]
    epsilon: f64,
    #[command(flatten)]
    searching: Searching,
    /// The most flash for the tables of words. More buys shorter words [default: for an image of 64 KiB, or with `new` what the board allows]
    #[arg(long, value_name = "KIB", value_parser = clap::value_parser!(u32).range(1..=1 << 16))]
    flash: Option<u32>,
    #[command(flatten)]
    pricing: Pricing,
}

fn identifier(text: &str) -> Result<String, &'static str> {
    let is_word = text.chars().all(|x| x.is_ascii_alphanumeric() || x == '_');
    match is_word && text.starts_with(|x: char| x.is_ascii_alphabetic()) && text != "groupsift" {
        true => Ok(text.into()),
        false => {
            Err("expected a letter and then letters, digits or underscores, other than `groupsift`")
        }
    }
}

impl Content {
    /// Tells whether an option is given that only words have.
    pub(super) fn asks_for_words(&self) -> bool {
        self.flash.is_some() || self.pricing.is_given()
    }

    /// Returns tables of words, which take so many KiB of `flash` unless the user says otherwise.
    pub(super) fn words(&self, flash: Option<u32>) -> Result<WordTables, Failure> {
        if self.source.chain.is_some() {
            return Err("--chain is for programs, and cannot go with the options for words".into());
        }
        let generators = &self.source.generators;
        let sifter = generators.sifter(self.searching.options(&self.source)?)?;
        let names = self.pricing.names(generators, &sifter)?;
        let terms = (!self.pricing.no_inverses, &self.pricing.costs(&names)?);
        let words = WordTables::new(
            &sifter,
            &names,
            terms,
            self.flash.or(flash).map(|kib| (kib as usize) << 10),
        )?;
        note(format_args!(
            "The tables take {} bytes. A word costs {:.1} on average{}, and has at most {} moves.",
            words.bytes(),
            words.tables.mean_cost,
            if words.tables.is_cheapest {
                ", which is the least"
            } else {
                ""
            },
            words.tables.longest,
        ));
        Ok(words)
    }

    pub(super) fn chain(mut self) -> Result<Embedding, Failure> {
        let source = &mut self.source;
        let wish = match source
            .chain
            .take_if(|name| name.as_os_str() == "stabiliser")
        {
            Some(_) => Wish::Stabiliser,
            None if source.chain.is_some() => Wish::Given,
            None => Wish::Best(usize::MAX),
        };
        let options = self.searching.options(source)?;
        let sifter = source
            .generators
            .sifter(options.epsilon(self.epsilon).unsplit())?;
        let embedding = Embedding::choose(&sifter, wish)?;
        let (name, stored) = (embedding.file.chain().name(), embedding.elements.len());
        note(format_args!(
            "The chain `{name}` takes {} bytes, with {stored} stored elements.",
            embedding.bytes()
        ));
        Ok(embedding)
    }
}

pub(super) fn run(
    Arguments {
        content,
        lang,
        prefix,
        words,
    }: Arguments,
) -> Result<(), Failure> {
    Ok(print(match (lang, words || content.asks_for_words()) {
        (Language::Rust, true) => write_rust_words(&content.words(None)?)?,
        (Language::C, true) => write_c_words(&content.words(None)?, &prefix),
        (Language::Rust, false) => write_rust(&content.chain()?)?,
        (Language::C, false) => write_c(&content.chain()?, &prefix),
    })?)
}
