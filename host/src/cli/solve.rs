//! `groupsift solve`: from files of states to words that take them to a goal.

use std::io::{BufRead, BufReader};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use clap::{Args, ValueEnum};

use super::console::{Failure, note, print, with_flags};
use super::source::{Searching, Source};
use super::words::{Words, add_keys};
use crate::error::Error;
use crate::format::{Style, labels, read};
use crate::program::lines::Program;
use crate::sifter::{Goal, Word};

#[derive(Debug, Args)]
#[command(after_help = "\
A state has a label for each point: with blanks, commas or semicolons between them, one character each,
or as a JSON list. A generator carries the label on a point to that point's image.

Exit status: 0 if every state is solved, 1 if one is unreachable or undecided, 2 for bad input.

Example:
  groupsift solve --gens cube.g --goal solved.txt scrambled.txt")]
pub(super) struct Arguments {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    searching: Searching,
    /// The file with the goal, in which ? matches any label.
    #[arg(long, value_name = "FILE")]
    goal: PathBuf,
    /// Let any so many points differ from the goal.
    #[arg(long, value_name = "N", default_value_t)]
    wildcards: usize,
    /// How many states of a file are solved at once [default: one for each processor]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// How answers are written.
    #[arg(long, value_enum, default_value = "word")]
    format: Manner,
    /// Files with one state on each line, or - for standard input.
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    words: Words,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Manner {
    /// One word on each line
    Word,
    /// One JSON object on each line
    Json,
}

/// Returns whether every state was solved.
pub(super) fn run(arguments: &Arguments) -> Result<bool, Failure> {
    let generators = &arguments.source.generators;
    let sifter = &generators.sifter(arguments.searching.options(&arguments.source)?)?;
    let (names, costs) = arguments.words.names_and_costs(generators, sifter)?;
    let (file, input) = read::open(&arguments.goal)?;
    let text = std::io::read_to_string(input).map_err(|error| format!("{file}: {error}"))?;
    let least = sifter.generators()[0].degree().unwrap_or(0);
    let wanted = labels::parse(&text, least).map_err(|fault| format!("{file}: {fault}"))?;
    let count = wanted.len();
    let goal = Goal::partial(
        wanted
            .into_iter()
            .map(|label| (label != "?").then_some(label)),
    );
    let goal = &goal.wildcards(arguments.wildcards);
    sifter
        .check_goal(goal)
        .map_err(|error| format!("{file}: {error}"))?;

    let made = OnceLock::new();
    let make = || Arc::new(sifter.tables((arguments.words.options(), costs.clone()), true));
    let solve = |(place, line): &(String, String)| {
        let state = labels::parse(line, count).map_err(|fault| format!("{place}: {fault}"))?;
        match sifter.solve(
            (|| Arc::clone(made.get_or_init(make)), &names),
            &state,
            goal,
            &sifter.budget,
        ) {
            Err(Error::Generators(fault)) => Err(format!("{place}: {fault}")),
            answer => Ok(answer),
        }
    };
    let mut tally = Tally::default();
    for path in &arguments.files {
        // Someone may be waiting for each answer before they write the next state.
        let threads = match read::is_stored(path) {
            true => arguments.searching.threads(arguments.threads),
            false => 1,
        };
        let (file, input) = read::open(path)?;
        let lines = BufReader::new(input)
            .lines()
            .zip(1..)
            .map(|(line, number)| {
                let place = format!("{file}, line {number}");
                line.map_err(|error| format!("{place}: {error}"))
                    .map(|line| (place, line))
            });
        let mut lines =
            lines.filter(|line| !matches!(line, Ok((_, text)) if labels::is_blank(text)));
        loop {
            let batch = Vec::from_iter(lines.by_ref().take(threads));
            if batch.is_empty() {
                break;
            }
            let answers = std::thread::scope(|scope| {
                let solve = &solve;
                let work = batch
                    .into_iter()
                    .map(|line| scope.spawn(move || solve(&line?)));
                Vec::from_iter(Vec::from_iter(work).into_iter().map(|thread| thread.join()))
            });
            for answer in answers {
                let answer = answer.map_err(|_| "a worker thread failed")??;
                print(tally.record(answer, arguments.format, names.len())?)?;
            }
        }
    }
    Ok(tally.finish())
}

/// The answers so far, by their status.
#[derive(Default)]
struct Tally {
    solved: u64,
    unreachable: u64,
    undecided: u64,
}

impl Tally {
    /// Counts an answer in so many `generators`, and returns its text.
    fn record(
        &mut self,
        answer: Result<Word, Error>,
        manner: Manner,
        generators: usize,
    ) -> Result<Vec<u8>, Failure> {
        let index = self.solved + self.unreachable + self.undecided;
        let (status, count, reason) = match &answer {
            Ok(_) => ("solved", &mut self.solved, None),
            Err(Error::Unreachable) => ("unreachable", &mut self.unreachable, None),
            Err(Error::Undecided(reason)) => {
                ("undecided", &mut self.undecided, Some(with_flags(reason)))
            }
            Err(limit) => (
                "undecided",
                &mut self.undecided,
                Some(with_flags(format!("the goal can be reached, but {limit}"))),
            ),
        };
        *count += 1;
        if let Manner::Word = manner {
            let remark = reason.map_or(String::new(), |reason| {
                format!("  # {}", reason.replace('\n', " "))
            });
            let line = match answer.map(|word| word.to_string()) {
                // A generator's name must not pass for an answer.
                Ok(name) if name == "unreachable" => format!("{name:?}"),
                Ok(word) => word,
                Err(_) => format!("{status}{remark}"),
            };
            return Ok((line + "\n").into());
        }
        let mut text = Vec::from(format!(
            "{{\"index\": {index}, \"status\": \"{status}\"}}\n"
        ));
        if let Ok(word) = &answer {
            let program = Program::from_word(generators as u32, word.syllables())?;
            Style::Json.add_key(&mut text, "program", format!("{program}\n"));
            add_keys(Style::Json, &mut text, word);
        }
        if let Some(reason) = reason {
            Style::Json.add_key(&mut text, "reason", reason);
        }
        Ok(text)
    }

    /// Sums up the answers unless every state was solved, and tells whether it was.
    fn finish(self) -> bool {
        let Self {
            solved,
            unreachable,
            undecided,
        } = self;
        if unreachable + undecided > 0 {
            note(format_args!(
                "{solved} solved, {unreachable} unreachable, {undecided} undecided"
            ));
        }
        unreachable + undecided == 0
    }
}
