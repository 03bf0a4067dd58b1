//! `groupsift chain emit`: a group and its chain as one source file.

use clap::{Args, ValueEnum};

use super::console::{Failure, note, print};
use super::source::{Searching, Source};
use crate::chain::stored::DEFAULT_EPSILON;
use crate::emit::{Embedding, Wish, write_c, write_rust};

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
  groupsift chain emit --gens cube.g --lang rust > group.rs
  groupsift chain emit --group M12 --chain fast --lang c --prefix m12 > m12.c")]
pub(super) struct Arguments {
    #[command(flatten)]
    source: Source,
    /// The language of the file.
    #[arg(long, value_enum)]
    lang: Language,
    /// How the names in a C file begin.
    #[arg(long, value_name = "NAME", default_value = "group", value_parser = identifier)]
    prefix: String,
    /// The most that the probability of `undecided` may be for a member, in (0, 1/2) [default: 1e-9]
    #[arg(long, value_name = "E", default_value_t = DEFAULT_EPSILON, hide_default_value = true)]
    epsilon: f64,
    #[command(flatten)]
    searching: Searching,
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

pub(super) fn run(mut arguments: Arguments) -> Result<(), Failure> {
    let source = &mut arguments.source;
    let wish = match source
        .chain
        .take_if(|name| name.as_os_str() == "stabiliser")
    {
        Some(_) => Wish::Stabiliser,
        None if source.chain.is_some() => Wish::Given,
        None => Wish::Best(usize::MAX),
    };
    let options = arguments.searching.options(source)?;
    let sifter = source
        .generators
        .sifter(options.epsilon(arguments.epsilon).unsplit())?;
    let embedding = Embedding::choose(&sifter, wish)?;
    print(match arguments.lang {
        Language::Rust => write_rust(&embedding)?,
        Language::C => write_c(&embedding, &arguments.prefix),
    })?;
    let (name, stored) = (embedding.file.chain().name(), embedding.elements.len());
    note(format_args!(
        "The chain `{name}` takes {} bytes, with {stored} stored elements.",
        embedding.bytes()
    ));
    Ok(())
}
