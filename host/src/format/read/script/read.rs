//! Reading ATLAS text, whose labels are reused, into programs whose values are not.

use std::io::Read;
use std::path::Path;

use rustc_hash::FxHashMap;

use super::program::Script;
use super::word::{is_status, is_word, parse_word};
use crate::error::format::{Cause, FormatError, quote};
use crate::format::bounds::{ANSWER_COMMENT, MAX_PROGRAM_LINES};
use crate::format::names::Names;
use crate::format::read::source::{LOOKAHEAD, Source, open};
use crate::program::lines::{Append, Program, Value};

/// A program in the course of being read.
struct Draft {
    script: Script,
    /// The labels from 1 to this stand for the values in order, unless they are among the others.
    numbered: u32,
    /// The value that each other label now stands for.
    labels: FxHashMap<Vec<u8>, Value>,
    /// The lines of text that have given a label a value.
    lines: usize,
    stage: Stage,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Stage {
    Nothing,
    Inputs,
    Body,
    Outputs,
}

impl Draft {
    fn add(&mut self, words: &[&[u8]]) -> Result<(), Cause> {
        if let [b"inp", count, labels @ ..] = words {
            if self.stage > Stage::Inputs {
                return Err(Cause::invalid("`inp` comes after the program has begun"));
            }
            return self.add_inputs(count, labels);
        }
        if self.stage == Stage::Nothing {
            self.add_inputs(b"2", &[])?;
        }
        self.stage = if self.stage < Stage::Body {
            Stage::Body
        } else {
            self.stage
        };
        let (value, target) = match *words {
            [b"oup" | b"op", count, ref labels @ ..] => return self.add_outputs(count, labels),
            _ if self.stage == Stage::Outputs => {
                return Err(Cause::syntax(
                    "`oup`, or `inp` to begin another program",
                    quote(words[0]),
                ));
            }
            [b"cp", x, to] => (self.value(x)?, to),
            [b"mu", x, y, to] => (self.combine(x, y, Program::multiply)?, to),
            [b"iv", x, to] => (self.power(x, -1)?, to),
            [b"pwr", exponent, x, to] => (self.power(x, parse_exponent(exponent)?)?, to),
            [b"cj", x, y, to] | [b"cjr", x @ to, y] => {
                (self.combine(x, y, Program::conjugate)?, to)
            }
            [b"com", x, y, to] => (self.combine(x, y, Program::commutator)?, to),
            _ => return Err(Cause::syntax(usage(words[0]), quote(&words.join(&b' ')))),
        };
        self.lines += 1;
        self.assign(target, value)
    }

    fn combine(
        &mut self,
        x: &[u8],
        y: &[u8],
        operation: fn(&mut Program, Value, Value) -> Value,
    ) -> Result<Value, Cause> {
        let (x, y) = (self.value(x)?, self.value(y)?);
        Ok(operation(&mut self.script.program, x, y))
    }

    fn power(&mut self, x: &[u8], exponent: i128) -> Result<Value, Cause> {
        let x = self.value(x)?;
        Ok(self.script.program.power(x, exponent))
    }

    fn add_inputs(&mut self, count: &[u8], labels: &[&[u8]]) -> Result<(), Cause> {
        self.stage = Stage::Inputs;
        for label in listed_labels(count, labels)? {
            if self.value(&label).is_ok() {
                return Err(Cause::invalid(format!(
                    "two inputs have the label {}",
                    quote(&label)
                )));
            }
            let inputs = self.script.inputs();
            room(inputs + 1, "the number of inputs")?;
            self.assign(&label, Some(inputs as u32))?;
            self.script.program.reset(inputs + 1);
        }
        Ok(())
    }

    fn add_outputs(&mut self, count: &[u8], labels: &[&[u8]]) -> Result<(), Cause> {
        self.stage = Stage::Outputs;
        for label in listed_labels(count, labels)? {
            self.script.outputs.push(self.value(&label)?);
        }
        room(self.script.outputs.len(), "the number of outputs")
    }

    fn assign(&mut self, label: &[u8], value: Value) -> Result<(), Cause> {
        if value == Some(self.numbered)
            && numbered_value(label) == value
            && !self.labels.contains_key(label)
        {
            self.numbered += 1;
            return Ok(());
        }
        self.labels.insert(label.to_vec(), value);
        room(self.lines, "the number of lines")
    }

    fn value(&self, label: &[u8]) -> Result<Value, Cause> {
        let numbered = || {
            numbered_value(label)
                .filter(|&x| x < self.numbered)
                .map(Some)
        };
        let undefined = || Cause::invalid(format!("the label {} has no value yet", quote(label)));
        self.labels
            .get(label)
            .copied()
            .or_else(numbered)
            .ok_or_else(undefined)
    }
}

/// Returns the value that a label stands for if values are numbered in order from 1.
fn numbered_value(label: &[u8]) -> Value {
    parse::<u32>(label)
        .filter(|_| matches!(label, [b'1'..=b'9', ..]))
        .map(|number| number - 1)
}

fn room(count: usize, what: &str) -> Result<(), Cause> {
    if count > MAX_PROGRAM_LINES {
        Err(Cause::limit(what, MAX_PROGRAM_LINES))
    } else {
        Ok(())
    }
}

fn usage(instruction: &[u8]) -> &'static str {
    match instruction {
        b"mu" | b"cj" | b"com" => "three labels after the instruction",
        b"iv" | b"cp" | b"cjr" => "two labels after the instruction",
        b"pwr" => "an exponent and two labels after the instruction",
        b"inp" | b"oup" => "a count after the instruction",
        _ => "an ATLAS instruction (inp, mu, iv, pwr, cp, cj, cjr, com, echo or oup)",
    }
}

fn parse<T: std::str::FromStr>(word: &[u8]) -> Option<T> {
    str::from_utf8(word).ok()?.parse().ok()
}

fn parse_exponent(word: &[u8]) -> Result<i128, Cause> {
    parse(word)
        .ok_or_else(|| Cause::syntax("an integer exponent of at most 38 digits", quote(word)))
}

/// Returns the labels of an `inp` or `oup` line: those given, or else 1 to `count`.
fn listed_labels(count: &[u8], labels: &[&[u8]]) -> Result<Vec<Vec<u8>>, Cause> {
    let count: usize = parse(count).ok_or_else(|| Cause::syntax("a count", quote(count)))?;
    room(count, "the count")?;
    match labels.len() {
        0 => Ok((1..=count)
            .map(|label| label.to_string().into_bytes())
            .collect()),
        given if given == count => Ok(labels.iter().map(|label| label.to_vec()).collect()),
        given => Err(Cause::syntax(format!("{count} labels"), given.to_string())),
    }
}

/// The programs of one ATLAS text file, read one at a time.
///
/// A file from the ATLAS holds one. The output of `groupsift sift`, as ATLAS text or JSON, holds one
/// for each member: an `inp` line after an `oup` line begins the next. Nothing follows an error.
pub struct Scripts<'a> {
    name: String,
    source: Source<'a>,
    /// Whether the file has shown a program or an answer. If not, it is the empty program, which
    /// the manual defines to return its two inputs.
    answered: bool,
    failed: bool,
    /// With these, a line may also be a word.
    names: Option<Names>,
}

impl<'a> Scripts<'a> {
    /// Reads from `input`, which messages call `name`.
    pub fn new(name: &str, input: impl Read + 'a) -> Self {
        Self {
            name: name.to_owned(),
            source: Source::new(input),
            answered: false,
            failed: false,
            names: None,
        }
    }

    /// Opens a file, or standard input for `-`.
    ///
    /// # Errors
    /// The file cannot be opened.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, FormatError> {
        open(path.as_ref()).map(|(name, input)| Self::new(&name, input))
    }

    pub(crate) fn with_words_in(mut self, names: Option<Names>) -> Self {
        self.names = names;
        self
    }

    fn read(&mut self) -> Result<Option<Script>, FormatError> {
        let (file, start) = (self.name.clone(), self.source.position());
        let script = Script {
            file,
            start,
            program: Program::default(),
            outputs: Vec::new(),
        };
        let mut draft = Draft {
            script,
            numbered: 0,
            labels: FxHashMap::default(),
            lines: 0,
            stage: Stage::Nothing,
        };
        while self.source.byte_ahead(0).is_some() {
            let position = self.source.position();
            if draft.stage == Stage::Nothing && self.source.byte_ahead(0) == Some(b'{') {
                match self.read_json()? {
                    None => continue,
                    script => return Ok(script),
                }
            }
            let line = self.source.line_ahead(0);
            let names = self
                .names
                .as_ref()
                .filter(|_| draft.stage == Stage::Nothing);
            if let Some(names) = names.filter(|names| is_word(line, names)) {
                self.answered = true;
                let text = self.source.whole_line()?;
                let text = String::from_utf8_lossy(&text);
                if is_status(&text) {
                    continue;
                }
                let program = parse_word(&text, names).map_err(|cause| cause.at(position))?;
                return Ok(Some(Script {
                    start: position,
                    outputs: vec![program.output()],
                    program,
                    ..draft.script
                }));
            }
            self.answered |= line.starts_with(ANSWER_COMMENT.as_bytes());
            let code = line.split(|&byte| byte == b'#').next().unwrap_or_default();
            if code.len() == LOOKAHEAD {
                return Err(Cause::limit("the length of the line", LOOKAHEAD - 1).at(position));
            }
            let words = code
                .split(u8::is_ascii_whitespace)
                .filter(|word| !word.is_empty());
            let words: Vec<_> = words.collect();
            match words.first() {
                None => {}
                Some(word) if word.starts_with(b"echo") => {}
                Some(&b"inp") if draft.stage == Stage::Outputs => break,
                Some(_) => {
                    if draft.stage == Stage::Nothing {
                        draft.script.start = position;
                    }
                    draft.add(&words).map_err(|cause| cause.at(position))?;
                }
            }
            self.source.skip_line();
            self.source.eat(b'\n');
        }
        let answered = self.answered;
        self.answered = true;
        match draft.stage {
            Stage::Outputs => {}
            Stage::Nothing if answered => return Ok(None),
            // Every answer has an `oup` line, so this is no use of the manual's default.
            _ if answered => return Err(self.source.unexpected("an `oup` line")),
            _ => draft
                .add(&[b"oup", b"2"])
                .map_err(|_| self.source.unexpected("an `oup` line"))?,
        }
        Ok(Some(draft.script))
    }

    /// Reads one line of `sift --format json`, and returns its program if it has one.
    fn read_json(&mut self) -> Result<Option<Script>, FormatError> {
        #[derive(serde::Deserialize)]
        struct Answer {
            program: Option<String>,
        }
        let start = self.source.position();
        let line = self.source.whole_line()?;
        self.answered = true;
        let fault = || Cause::syntax("an answer in JSON, with ATLAS text", quote(&line)).at(start);
        let answer: Answer = serde_json::from_slice(&line).map_err(|_| fault())?;
        let Some(text) = answer.program else {
            return Ok(None);
        };
        if text.contains('{') {
            return Err(fault());
        }
        let script = Scripts::new(&self.name, text.as_bytes()).read();
        Ok(script
            .map_err(|error| error.moved_to(start))?
            .map(|script| Script { start, ..script }))
    }
}

impl Iterator for Scripts<'_> {
    type Item = Result<Script, FormatError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.failed {
            return None;
        }
        let script = self.read();
        let script = self.source.check().and(script);
        self.failed = script.is_err();
        script
            .map_err(|error| error.in_file(&self.name))
            .transpose()
    }
}
