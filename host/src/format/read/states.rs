//! Cutting a file into states: lines, or the patterns of a published puzzle.

use std::path::Path;

use super::puzzle::{is_json, is_pattern};
use super::source::{Source, open};
use crate::error::format::{Cause, FormatError, Position};
use crate::format::bounds::MAX_VALUE_BYTES;

/// The text of each state of a file, with its place.
pub(crate) struct States {
    pub(crate) name: String,
    source: Source<'static>,
    has_patterns: bool,
}

impl States {
    /// A file that `has_patterns` may also have comments.
    pub(crate) fn open(path: &Path, has_patterns: bool) -> Result<Self, FormatError> {
        let (name, input) = open(path)?;
        Ok(Self {
            name,
            source: Source::new(input),
            has_patterns,
        })
    }

    fn line(&mut self) -> Result<Option<(Position, String)>, FormatError> {
        self.source.eat(b'\n');
        if self.source.byte_ahead(0).is_none() {
            return Ok(None);
        }
        let (position, line) = (self.source.position(), self.source.whole_line()?);
        let line = String::from_utf8(line)
            .map_err(|_| Cause::invalid("the line is not UTF-8").at(position))?;
        Ok(Some((position, line)))
    }

    fn read(&mut self) -> Result<Option<(Position, String)>, FormatError> {
        let (start, mut text) = loop {
            let is_remark = |line: &str| line.starts_with('#') || line.starts_with("//");
            let has_patterns = self.has_patterns;
            match self.line()? {
                Some((_, line))
                    if line.trim().is_empty() || has_patterns && is_remark(line.trim()) => {}
                Some(first) => break first,
                None => return Ok(None),
            }
        };
        if self.has_patterns && is_pattern(&text) {
            let depth =
                |line: &str| line.matches('{').count() as i64 - line.matches('}').count() as i64;
            let (is_json, mut open) = (is_json(&text), depth(&text));
            let mut is_whole = is_json && open <= 0;
            while !is_whole {
                let line = self.line()?.filter(|_| text.len() < MAX_VALUE_BYTES);
                let (_, line) =
                    line.ok_or_else(|| Cause::invalid("this pattern never ends").at(start))?;
                open += depth(&line);
                is_whole = if is_json {
                    open <= 0
                } else {
                    line.split_whitespace().next() == Some("End")
                };
                text.extend(["\n", &line]);
            }
        }
        Ok(Some((start, text)))
    }
}

impl Iterator for States {
    type Item = Result<(Position, String), FormatError>;

    fn next(&mut self) -> Option<Self::Item> {
        let state = self.read();
        let state = self.source.check().and(state);
        state.map_err(|error| error.in_file(&self.name)).transpose()
    }
}
