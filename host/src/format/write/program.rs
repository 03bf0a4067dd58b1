//! Programs and whole answers in each output style.

use std::fmt;

use groupsift_core::{Outcome, ProgramView};

use super::text::Text;
use super::word::{WordTooLong, write_word};
use crate::answer::Answer;
use crate::format::bounds::ANSWER_COMMENT;
use crate::program::lines::{Line, Program};

/// A way of writing programs. A stream of answers in one style is a file that its system reads.
///
/// ```
/// use groupsift::format::Style;
/// use groupsift_core::Program;
///
/// let mut program = Program::<4>::new(2);
/// let product = program.multiply(Some(0), Some(1))?;
/// program.set_output(product)?;
///
/// let mut out = Vec::new();
/// Style::Atlas.write_program(&mut out, &program)?;
/// Style::Word.write_program(&mut out, &program)?;
/// assert_eq!(out, b"inp 2\nmu 1 2 3\noup 1 3\na*b\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// ATLAS straight-line programs, each after a comment line
    #[default]
    Atlas,
    /// GAP statements that fill the list `programs`
    Gap,
    /// Magma statements that fill the list `programs`
    Magma,
    /// One word in a, b, ... on each line
    Word,
    /// One JSON object on each line
    Json,
}

/// The most that one line of a program takes in any style.
const LINE: usize = 56;

/// The most that the rest of an answer takes.
const FRAME: usize = 192;

/// AtlasRep takes a whole file for one program, and would make a wrong one of several. It refuses
/// a program with more outputs than this line has names of classes, and still reads each alone.
const ONE_OUTPUT: &str = "echo \"Classes cut_this_file_into_its_programs\"\n";

impl Style {
    /// Appends `program` and a line end. In Magma, the last statement assigns it to `program`.
    ///
    /// # Errors
    /// The style is [`Word`](Self::Word) and the word is too long. Nothing is appended.
    pub fn write_program(
        self,
        out: &mut Vec<u8>,
        program: &ProgramView,
    ) -> Result<(), WordTooLong> {
        self.write(out, &program.into())
    }

    /// The same for a program of any length.
    ///
    /// # Errors
    /// As for [`write_program`](Self::write_program).
    pub fn write(self, out: &mut Vec<u8>, program: &Program) -> Result<(), WordTooLong> {
        let room = FRAME + LINE * program.lines().len();
        match self {
            Self::Atlas => Text::append(out, room, |text| atlas(text, program, "\n")),
            Self::Gap => Text::append(out, room, |text| _ = gap(text, program).put("\n")),
            Self::Magma => {
                Text::append(out, room, |text| magma(text, program, "program := ", ";\n"))
            }
            Self::Word => write_word(out, program)?,
            Self::Json => Text::append(out, room, |text| _ = json(text, program).put("\n")),
        }
        Ok(())
    }

    /// Appends the `answer` for the element at `index`, which counts from 0.
    ///
    /// # Errors
    /// As for [`write_program`](Self::write_program).
    pub fn write_answer(
        self,
        out: &mut Vec<u8>,
        index: u64,
        answer: Answer<'_>,
    ) -> Result<(), WordTooLong> {
        match answer {
            Answer::Member(program) => self.write_outcome(out, index, Ok(&program.into())),
            Answer::NotMember => self.write_outcome(out, index, Err(Outcome::NotMember)),
            Answer::Undecided => self.write_outcome(out, index, Err(Outcome::Undecided)),
        }
    }

    /// The same for a member's program of any length, or else the outcome.
    pub(crate) fn write_outcome(
        self,
        out: &mut Vec<u8>,
        index: u64,
        answer: Result<&Program, Outcome>,
    ) -> Result<(), WordTooLong> {
        let (status, program) = match answer {
            Ok(program) => ("member", Some(program)),
            Err(Outcome::NotMember) => ("not-member", None),
            Err(_) => ("undecided", None),
        };
        let room = FRAME + LINE * program.map_or(0, |program| program.lines().len());
        // Each style has a `Text` of its own, which can then live in registers.
        match (self, program) {
            (Self::Atlas, _) => Text::append(out, room, |text| {
                Self::Atlas.begin(text, index).put(status).put("\n");
                if let Some(program) = program {
                    atlas(text, program, "\n");
                }
            }),
            (Self::Gap, _) => Text::append(out, room, |text| {
                Self::Gap.begin(text, index);
                match answer {
                    Ok(program) => gap(text, program).put(";\n"),
                    Err(Outcome::NotMember) => text.put("fail;  # not-member\n"),
                    Err(_) => text.put("\"undecided\";\n"),
                };
            }),
            (Self::Magma, _) => Text::append(out, room, |text| {
                Self::Magma.begin(text, index);
                match program {
                    Some(program) => magma(text, program, "Append(~programs, ", ");\n"),
                    None => _ = text.put("Append(~programs, \"").put(status).put("\");\n"),
                }
            }),
            (Self::Word, Some(program)) => write_word(out, program)?,
            (Self::Word, None) => Text::append(out, room, |text| _ = text.put(status).put("\n")),
            (Self::Json, _) => Text::append(out, room, |text| {
                Self::Json.begin(text, index).put(status).put("\"");
                if let Some(program) = program {
                    json(text.put(", \"program\": "), program);
                }
                text.put("}\n");
            }),
        }
        Ok(())
    }

    /// Gives the answer with which `out` ends one more `key`, in the style that has keys.
    pub(crate) fn add_key(self, out: &mut Vec<u8>, key: &str, value: impl Into<serde_json::Value>) {
        if self == Self::Json {
            out.truncate(out.len() - "}\n".len());
            out.extend(format!(", \"{key}\": {}}}\n", value.into()).bytes());
        }
    }

    /// Appends the answer for an element that is bad, with a `message` that stays text.
    pub(crate) fn write_error(self, out: &mut Vec<u8>, index: u64, message: &str) {
        Text::append(out, FRAME, |text| _ = self.begin(text, index));
        // A final backslash would take the next line into the comment.
        let line = message.replace(char::is_control, " ");
        let line = line.trim_end_matches(['\\', ' ']);
        let rest = match self {
            Self::Atlas => format!("error\n# {line}\n"),
            Self::Gap => format!("\"error\";  # {line}\n"),
            Self::Magma => format!("Append(~programs, \"error\");  // {line}\n"),
            Self::Word => format!("error  # {line}\n"),
            Self::Json => format!(
                "error\", \"message\": {}}}\n",
                serde_json::Value::from(message)
            ),
        };
        out.extend(rest.bytes());
    }

    /// Writes what every answer begins with.
    #[inline(always)]
    fn begin<'t, 'a>(self, text: &'t mut Text<'a>, index: u64) -> &'t mut Text<'a> {
        match (self, index) {
            (Self::Atlas, 1) => text.put(ONE_OUTPUT),
            (Self::Gap, 0) => text.put("programs := [];\n"),
            (Self::Magma, 0) => text.put("programs := [* *];\n"),
            _ => text,
        };
        match self {
            Self::Atlas => text.put(ANSWER_COMMENT).number(index).put(": "),
            Self::Gap => text
                .put("programs[")
                .number(index.saturating_add(1))
                .put("] := "),
            Self::Json => text
                .put("{\"index\": ")
                .number(index)
                .put(", \"status\": \""),
            Self::Magma | Self::Word => text,
        }
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        Style::Atlas
            .write(&mut text, self)
            .map_err(|_| fmt::Error)?;
        f.write_str(String::from_utf8_lossy(&text).trim_end())
    }
}

/// Every style counts values from 1.
#[inline(always)]
fn label(value: u32) -> u64 {
    u64::from(value) + 1
}

#[inline(always)]
fn atlas(text: &mut Text<'_>, program: &Program, end: &str) {
    let mut last = u64::from(program.inputs());
    text.put("inp ").number(last).put(end);
    for &line in program.lines() {
        match line {
            Line::Multiply(x, y) => text.put("mu ").number(label(x)).put(" ").number(label(y)),
            Line::Invert(x) => text.put("iv ").number(label(x)),
        };
        last += 1;
        text.put(" ").number(last).put(end);
    }
    if program.output().is_none() {
        // Not every reader takes a zeroth power.
        text.put("iv 1 ").number(last + 1).put(end);
        text.put("mu 1 ")
            .number(last + 1)
            .put(" ")
            .number(last + 2)
            .put(end);
    }
    text.put("oup 1 ")
        .number(program.output().map_or(last + 2, label))
        .put(end);
}

#[inline(always)]
fn json<'t, 'a>(text: &'t mut Text<'a>, program: &Program) -> &'t mut Text<'a> {
    atlas(text.put("\""), program, "\\n");
    text.put("\"")
}

#[inline(always)]
fn gap<'t, 'a>(text: &'t mut Text<'a>, program: &Program) -> &'t mut Text<'a> {
    text.put("StraightLineProgram([");
    for &line in program.lines() {
        match line {
            Line::Multiply(x, y) => text
                .put("[")
                .number(label(x))
                .put(",1,")
                .number(label(y))
                .put(",1],"),
            Line::Invert(x) => text.put("[").number(label(x)).put(",-1],"),
        };
    }
    // The result is that of the last line.
    match program.output() {
        Some(output) => text.put("[").number(label(output)).put(",1]"),
        None => text.put("[1,0]"),
    };
    text.put("], ").number(program.inputs().into()).put(")")
}

/// Writes statements that compute an element of an `SLPGroup`, which the last has between
/// `before` and `after`.
fn magma(text: &mut Text<'_>, program: &Program, before: &str, after: &str) {
    let inputs = u64::from(program.inputs());
    text.put("slp_group := SLPGroup(").number(inputs);
    text.put("); slp := [slp_group.i : i in [1..")
        .number(inputs)
        .put("]];\n");
    for (&line, target) in program.lines().iter().zip(inputs + 1..) {
        text.put("slp[").number(target).put("] := slp[");
        match line {
            Line::Multiply(x, y) => text
                .number(label(x))
                .put("]*slp[")
                .number(label(y))
                .put("];\n"),
            Line::Invert(x) => text.number(label(x)).put("]^-1;\n"),
        };
    }
    match program.output() {
        Some(output) => text.put(before).put("slp[").number(label(output)).put("]"),
        None => text.put(before).put("Id(slp_group)"),
    };
    text.put(after);
}
