//! Reading ATLAS text, whose labels are reused, into programs whose values are not.

use std::io::Read;
use std::path::Path;

use rustc_hash::FxHashMap;

use super::program::{Line, Script};
use super::word;
use crate::error::format::{Cause, FormatError, quote};
use crate::format::bounds::{ANSWER_COMMENT, MAX_PROGRAM_LINES};
use crate::format::names::Names;
use crate::format::read::source::{LOOKAHEAD, Source, open};

/// The longest word or answer in JSON that is read, which is far above what the sift writes.
const MAX_LINE: usize = 16 << 20;

/// A program in the course of being read.
struct Draft {
    script: Script,
    /// The value that each label now stands for.
    labels: FxHashMap<Vec<u8>, usize>,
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
        let (line, target) = match *words {
            [b"oup" | b"op", count, ref labels @ ..] => return self.add_outputs(count, labels),
            _ if self.stage == Stage::Outputs => {
                return Err(Cause::syntax(
                    "`oup`, or `inp` to begin another program",
                    quote(words[0]),
                ));
            }
            [b"cp", x, to] => {
                let value = self.value(x)?;
                return self.assign(to.to_vec(), value);
            }
            [b"mu", x, y, to] => (Line::Multiply(self.value(x)?, self.value(y)?), to),
            [b"iv", x, to] => (Line::Power(self.value(x)?, -1), to),
            [b"pwr", exponent, x, to] => {
                (Line::Power(self.value(x)?, parse_exponent(exponent)?), to)
            }
            [b"cj", x, y, to] | [b"cjr", x @ to, y] => {
                (Line::Conjugate(self.value(x)?, self.value(y)?), to)
            }
            [b"com", x, y, to] => (Line::Commutator(self.value(x)?, self.value(y)?), to),
            _ => return Err(Cause::syntax(usage(words[0]), quote(&words.join(&b' ')))),
        };
        room(self.script.lines.len() + 1, "the number of lines")?;
        self.assign(
            target.to_vec(),
            self.script.inputs + self.script.lines.len(),
        )?;
        self.script.lines.push(line);
        Ok(())
    }

    fn add_inputs(&mut self, count: &[u8], labels: &[&[u8]]) -> Result<(), Cause> {
        self.stage = Stage::Inputs;
        for label in listed_labels(count, labels)? {
            if self.labels.contains_key(&label) {
                return Err(Cause::invalid(format!(
                    "two inputs have the label {}",
                    quote(&label)
                )));
            }
            self.assign(label, self.script.inputs)?;
            self.script.inputs += 1;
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

    fn assign(&mut self, label: Vec<u8>, value: usize) -> Result<(), Cause> {
        self.labels.insert(label, value);
        room(self.labels.len(), "the number of labels")
    }

    fn value(&self, label: &[u8]) -> Result<usize, Cause> {
        let undefined = || Cause::invalid(format!("the label {} has no value yet", quote(label)));
        self.labels.get(label).copied().ok_or_else(undefined)
    }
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
            inputs: 0,
            lines: Vec::new(),
            outputs: Vec::new(),
        };
        let mut draft = Draft {
            script,
            labels: FxHashMap::default(),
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
            if let Some(names) = names.filter(|names| word::is_word(line, names)) {
                self.answered = true;
                let text = whole_line(&mut self.source)?;
                let parsed = word::parse(&String::from_utf8_lossy(&text), names);
                let Some((lines, output)) = parsed.map_err(|cause| cause.at(position))? else {
                    continue;
                };
                let (inputs, outputs) = (names.all().len(), vec![output]);
                return Ok(Some(Script {
                    start: position,
                    inputs,
                    lines,
                    outputs,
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
        let line = whole_line(&mut self.source)?;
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

/// Takes the rest of the line, which may be longer than the source looks ahead.
fn whole_line(source: &mut Source<'_>) -> Result<Vec<u8>, FormatError> {
    let (start, mut line) = (source.position(), Vec::new());
    while let Some(byte) = source.next_if(|byte| byte != b'\n') {
        line.push(byte);
        if line.len() > MAX_LINE {
            return Err(Cause::limit("the length of the line", MAX_LINE).at(start));
        }
    }
    Ok(line)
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
