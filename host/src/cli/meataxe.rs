//! Elements as MeatAxe text on standard output, or each in a file of its own.

use std::path::{Path, PathBuf};

use clap::Args;
use tempfile::TempPath;

use super::console::{Failure, print};
use crate::chain::file::written_beside;
use crate::element::Element;
use crate::format::write::{is_writable, write_in_words, write_meataxe, write_numeric};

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
    /// The files of `--split`, each under a passing name until all are whole, and the name to come.
    files: Vec<(TempPath, PathBuf)>,
}

impl<'a> MeatAxeOutput<'a> {
    /// Returns `None` if there is no `layout`, as the format is not the MeatAxe's.
    pub(super) fn new(layout: Option<Layout>, split: &'a Split) -> Result<Option<Self>, Failure> {
        if layout.is_none() && split.stem.is_some() {
            return Err(
                "--split writes MeatAxe text, which this --format or this ring rules out".into(),
            );
        }
        Ok(layout.map(|layout| Self {
            layout,
            stem: split.stem.as_ref(),
            count: 0,
            held: Vec::new(),
            comments: String::new(),
            files: Vec::new(),
        }))
    }

    /// Writes `element` with a `comment` of whole lines.
    pub(super) fn add(&mut self, element: Element, comment: &str) -> Result<(), Failure> {
        if !is_writable(element.shape()) {
            return Err(format!(
                "MeatAxe text cannot hold a {}: pass --format gap",
                element.shape()
            )
            .into());
        }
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
        let path = PathBuf::from(path);
        let file = written_beside(&path, &text).map_err(|error| blame(&path, &error))?;
        self.files.push((file, path));
        Ok(())
    }

    /// Gives the files their names, all or none, and writes what has been held.
    pub(super) fn finish(self) -> Result<(), Failure> {
        let mut named = Vec::new();
        for (file, path) in self.files {
            // A file that exists may be one of the generators.
            if let Err(failure) = file.persist_noclobber(&path) {
                named.iter().for_each(|path| _ = std::fs::remove_file(path));
                return Err(blame(&path, &failure.error));
            }
            named.push(path);
        }
        let mut text = Vec::new();
        write_numeric(&mut text, &self.held);
        text.extend(self.comments.bytes());
        Ok(print(text)?)
    }
}

fn blame(path: &Path, error: &std::io::Error) -> Failure {
    format!("{}: {error}", path.display()).into()
}
