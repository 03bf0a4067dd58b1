//! `groupsift serve`: one prepared group, which answers a line of JSON with a line of JSON.

use std::io::{self, BufRead};
use std::num::NonZeroU32;

use clap::Args;
use serde::Deserialize;
use serde_json::{Value, json};

use super::console::{Failure, ReportStyle, Unheard, print, with_flags};
use super::info::describe;
use super::source::{Sifting, Source};
use super::words::Words;
use crate::element::Element;
use crate::error::Error;
use crate::format::Reader;
use crate::program::lines::Program;
use crate::sifter::{Goal, Group, Sifter, Word};

#[derive(Debug, Args)]
#[command(
    after_help = r#"The first line has the status `ready` or `error`. After it, each line of standard input gets one line.
The options for words are the defaults of each request.

Example:
  echo '{"ask": "word", "element": "(1,3)"}' | groupsift serve --gens '(1,2,3), (1,2)'"#
)]
pub(super) struct Arguments {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    sifting: Sifting,
    #[command(flatten)]
    words: Words,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Request {
    ask: Question,
    element: Option<String>,
    state: Option<Vec<u32>>,
    /// `null` matches any label.
    goal: Option<Vec<Option<u32>>>,
    #[serde(default)]
    wildcards: usize,
    shortest: Option<bool>,
    no_inverses: Option<bool>,
    any_power: Option<bool>,
    effort: Option<NonZeroU32>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Question {
    Order,
    Info,
    Contains,
    Program,
    Word,
    Solve,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let reply = |answer: Result<String, Failure>| {
        let fault = |error| json!({"status": "error", "message": with_flags(error)}).to_string();
        print(answer.unwrap_or_else(fault).trim_end().to_owned() + "\n")
    };
    let server = match Server::new(arguments) {
        Ok(server) => server,
        Err(failure) => {
            reply(Err(failure))?;
            return Err(Unheard(2).into());
        }
    };
    reply(Ok(json!({"status": "ready"}).to_string()))?;
    // A terminal that its owner has closed fails, where a pipe would end.
    for line in io::stdin().lock().split(b'\n').map_while(Result::ok) {
        reply(server.answer(&line))?;
    }
    Ok(())
}

struct Server<'a> {
    arguments: &'a Arguments,
    group: Group,
}

impl<'a> Server<'a> {
    fn new(arguments: &'a Arguments) -> Result<Self, Failure> {
        let generators = &arguments.source.generators;
        let options = arguments.sifting.options(&arguments.source)?;
        // Standard error may be the terminal of the program that asks.
        let sifter = Sifter::new(options.without_progress())?;
        let words = arguments.words.names_and_terms(generators, &sifter)?;
        let group = Group::around(sifter, words);
        Ok(Self { arguments, group })
    }

    fn answer(&self, line: &[u8]) -> Result<String, Failure> {
        let (request, group): (Request, _) = (serde_json::from_slice(line)?, &self.group);
        let mut wishes = self.arguments.words.options();
        wishes = request.shortest.map_or(wishes, |x| wishes.shortest(x));
        wishes = request.no_inverses.map_or(wishes, |x| wishes.inverses(!x));
        wishes = request.any_power.map_or(wishes, |x| wishes.any_power(x));
        wishes = request.effort.map_or(wishes, |x| wishes.effort(x));
        let answer = match request.ask {
            Question::Order => {
                let info = group.sifter().info();
                Ok(
                    json!({"order": info.order, "proved": info.proved, "caveat": info.caveat.map(with_flags)}),
                )
            }
            Question::Info => {
                let names = &self.arguments.source.generators.files()?.names;
                return describe(group.sifter(), names, ReportStyle::Json, false);
            }
            Question::Contains => match group.contains(&self.element(&request)?) {
                Ok(true) => Ok(json!({"status": "member"})),
                // What is singular, or of another kind, is no member either.
                Ok(false) | Err(Error::Generators(_)) => Err(Error::NotMember),
                Err(other) => Err(other),
            },
            Question::Program => (group.program(&self.element(&request)?))
                .map(|program| json!({"status": "member", "program": format!("{program}\n")})),
            Question::Word => (group.word_with(&self.element(&request)?, wishes))
                .and_then(|word| self.spelled("member", &word)),
            Question::Solve => {
                let (state, goal) =
                    (request.state.zip(request.goal)).ok_or("`state` or `goal` is missing")?;
                (group.solve(
                    &state,
                    &Goal::partial(goal).wildcards(request.wildcards),
                    wishes,
                ))
                .and_then(|word| self.spelled("solved", &word))
            }
        };
        let reply = match answer {
            Ok(reply) => reply,
            Err(Error::NotMember) => json!({"status": "not-member"}),
            Err(Error::AssumedNotMember(claim)) => {
                json!({"status": "not-member", "assumes": with_flags(claim)})
            }
            Err(Error::Unreachable) => json!({"status": "unreachable"}),
            Err(Error::Undecided(reason)) => {
                json!({"status": "undecided", "reason": with_flags(reason)})
            }
            Err(fault) => return Err(fault.into()),
        };
        Ok(reply.to_string())
    }

    fn element(&self, request: &Request) -> Result<Element, Failure> {
        let text = request.element.as_ref().ok_or("`element` is missing")?;
        let is_named = text.contains(char::is_alphabetic) && !text.contains(',');
        if let Some(Ok(word)) = is_named.then(|| self.group.read_word(text)) {
            return Ok(self.group.evaluate(&word)?);
        }
        let generators = &self.arguments.source.generators;
        let options =
            (generators.reading()?).with_generators(self.group.sifter().ambient().shape());
        let mut reader =
            (generators.files()?).applied_to(Reader::new("the element", text.as_bytes(), options));
        match (reader.next().transpose()?, reader.next().transpose()?) {
            (Some(one), None) => Ok(one.element),
            _ => Err("`element` must hold one element".into()),
        }
    }

    fn spelled(&self, status: &str, word: &Word) -> Result<Value, Error> {
        let inputs = self.group.sifter().generators().len() as u32;
        Ok(json!({
            "status": status,
            "program": format!("{}\n", Program::from_word(inputs, word.syllables())?),
            "word": word.syllables(),
            "letters": word.letters(),
            "cost": word.cost(),
            "shortest": word.is_shortest(),
        }))
    }
}
