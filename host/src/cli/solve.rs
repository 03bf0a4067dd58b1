//! `groupsift solve`: from files of states to words that take them to a goal.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use clap::{Args, ValueEnum};

use super::console::{Failure, note, print, with_flags};
use super::source::{Searching, Source};
use super::words::{Words, add_keys};
use crate::algebra::pieces::numbered;
use crate::error::Error;
use crate::format::read::{self, States};
use crate::format::{PuzzleDefinition, Style, labels};
use crate::program::lines::Program;
use crate::sifter::{Goal, Sifter, Word};

#[derive(Debug, Args)]
#[command(after_help = "\
A state has a label for each point: with blanks, commas or semicolons between them, one character each,
or as a JSON list. A generator carries the label on a point to that point's image. For a puzzle in
KPuzzle JSON or a .tws file, a state is a pattern in either format, or a line of moves.

Exit status: 0 if every state is solved, 1 if one is unreachable or undecided, 2 for bad input.

Example:
  groupsift solve --gens cube.g --goal solved.txt scrambled.txt")]
pub(super) struct Arguments {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    searching: Searching,
    /// The file with the goal, in which ? matches any label [default: the solved pattern of a published puzzle]
    #[arg(long, value_name = "FILE")]
    goal: Option<PathBuf>,
    /// Let any so many points differ from the goal.
    #[arg(long, value_name = "N", default_value_t)]
    wildcards: usize,
    /// How many states of a file are solved at once [default: one for each processor]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// How answers are written.
    #[arg(long, value_enum, default_value = "word")]
    format: Manner,
    /// Files of states, or - for standard input.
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

/// The goal as its file has it.
enum Wanted<'a> {
    Labels(Vec<String>),
    /// The solved pattern, unless the text of another is given.
    Pattern(&'a PuzzleDefinition, Option<String>),
}

impl<'a> Wanted<'a> {
    fn read(arguments: &'a Arguments, sifter: &Sifter) -> Result<Self, Failure> {
        let puzzle = arguments.source.generators.files()?.puzzle.as_ref();
        let Some(path) = &arguments.goal else {
            let fault =
                "give --goal FILE: only KPuzzle JSON and .tws files have a goal of their own";
            return Ok(Self::Pattern(puzzle.ok_or(fault)?, None));
        };
        let mut states = States::open(path, puzzle.is_some())?;
        let lines: Vec<_> =
            (states.by_ref().map(|x| x.map(|(_, text)| text))).collect::<Result<_, _>>()?;
        let (text, file) = (lines.join("\n"), states.name);
        if let Some(puzzle) = puzzle.filter(|_| read::is_pattern(&text)) {
            (puzzle.labels("", Some(&text))).map_err(|error| format!("{file}: {error}"))?;
            return Ok(Self::Pattern(puzzle, Some(text)));
        }
        let least = sifter.generators()[0].degree().unwrap_or(0);
        let wanted = labels::parse(&text, least).map_err(|fault| format!("{file}: {fault}"))?;
        (sifter.check_goal(&Goal::new(&wanted))).map_err(|error| format!("{file}: {error}"))?;
        Ok(Self::Labels(wanted))
    }

    /// Returns the labels of a state's `text`, and the goal in the same numbers.
    fn beside(&self, text: &str) -> Result<(Vec<u32>, Goal<u32>), String> {
        match self {
            Self::Labels(wanted) => {
                let state = labels::parse(text, wanted.len())?;
                let mut numbers = numbered(state.iter().chain(wanted));
                let goal = numbers.split_off(state.len()).into_iter().zip(wanted);
                Ok((
                    numbers,
                    Goal::partial(goal.map(|(x, label)| (label != "?").then_some(x))),
                ))
            }
            Self::Pattern(puzzle, goal) => {
                let [state, goal] =
                    (puzzle.labels(text, goal.as_deref())).map_err(|x| x.to_string())?;
                Ok((state, Goal::new(goal)))
            }
        }
    }
}

/// Returns whether every state was solved.
pub(super) fn run(arguments: &Arguments) -> Result<bool, Failure> {
    let generators = &arguments.source.generators;
    let sifter = &generators.sifter(arguments.searching.options(&arguments.source)?)?;
    let (names, terms) = arguments.words.names_and_terms(generators, sifter)?;
    let wanted = Wanted::read(arguments, sifter)?;
    let made = OnceLock::new();
    let make = || Arc::new(sifter.tables((arguments.words.options(), &terms), true));
    let solve = |(place, text): &(String, String)| {
        let (state, goal) = wanted
            .beside(text)
            .map_err(|fault| format!("{place}: {fault}"))?;
        let (tables, goal) = (
            || Arc::clone(made.get_or_init(make)),
            goal.wildcards(arguments.wildcards),
        );
        match sifter.solve((tables, &names), &state, &goal, &sifter.budget) {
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
        let states = States::open(path, matches!(wanted, Wanted::Pattern(..)))?;
        let file = states.name.clone();
        let mut lines = states.map(|state| {
            let (position, text) = state.map_err(|error| error.to_string())?;
            Ok::<_, String>((format!("{file}, {position}"), text))
        });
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
            Err(error @ Error::Io { .. }) => return Err(error.to_string().into()),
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
