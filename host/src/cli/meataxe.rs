//! Elements as MeatAxe text on standard output, or each in a file of its own.

use std::fs::File;
use std::io::Write;
use std::path::PathBuf;

use clap::Args;

use super::console::{Failure, print};
use crate::element::Element;
use crate::format::write::{write_in_words, write_meataxe, write_numeric};

#[derive(Debug, Args)]
pub(super) struct Split {
    /// Write MeatAxe text to the new files STEM.m1, STEM.m2, ..., one for each element.
    #[arg(long = "split", value_name = "STEM")]
    stem: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    /// A numeric header for each element, after its comment.
    Numeric,
    /// AtlasRep reads one header, in the first line.
    OneHeader,
    Words,
}

pub(super) struct MeatAxeOutput<'a> {
    layout: Layout,
    stem: Option<&'a PathBuf>,
    count: usize,
    /// What waits for a header that counts it, and the comments that will follow.
    held: Vec<Element>,
    comments: String,
}

impl<'a> MeatAxeOutput<'a> {
    /// Returns `None` if there is no `layout`, as the format is not the MeatAxe's.
    pub(super) fn new(layout: Option<Layout>, split: &'a Split) -> Result<Option<Self>, Failure> {
        if layout.is_none() && split.stem.is_some() {
            return Err("--split writes MeatAxe text, which this --format is not".into());
        }
        Ok(layout.map(|layout| Self {
            layout,
            stem: split.stem.as_ref(),
            count: 0,
            held: Vec::new(),
            comments: String::new(),
        }))
    }

    /// Writes `element` with a `comment` of whole lines.
    pub(super) fn add(&mut self, element: Element, comment: &str) -> Result<(), Failure> {
        self.count += 1;
        if self.layout == Layout::OneHeader && self.stem.is_none() {
            if element.degree().is_none() && self.count > 1 {
                return Err("AtlasRep reads one matrix from a file: pass --split STEM".into());
            }
            self.held.push(element);
            self.comments += comment;
            return Ok(());
        }
        let leads = self.layout == Layout::Numeric && self.stem.is_none();
        let (before, after) = if leads { (comment, "") } else { ("", comment) };
        let mut text = before.as_bytes().to_vec();
        match self.layout {
            Layout::Words => write_in_words(&mut text, &element),
            _ => write_meataxe(&mut text, &element),
        }
        text.extend(after.bytes());
        let Some(stem) = self.stem else {
            return Ok(print(text)?);
        };
        let mut path = stem.clone().into_os_string();
        path.push(format!(".m{}", self.count));
        // A file that exists may be one of the generators.
        let written = File::create_new(&path).and_then(|mut file| file.write_all(&text));
        written.map_err(|error| format!("{}: {error}", path.display()).into())
    }

    pub(super) fn finish(self) -> Result<(), Failure> {
        let mut text = Vec::new();
        write_numeric(&mut text, &self.held);
        text.extend(self.comments.bytes());
        Ok(print(text)?)
    }
}
