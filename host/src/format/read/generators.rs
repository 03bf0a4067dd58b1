//! Generators: all of their files, brought to one shape and one counting of points.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::lexicon::Lexicon;
use super::located::Found;
use super::named_list;
use super::notation::{Definitions, Purpose};
use super::notes::Notes;
use super::options::Options;
use super::points::{Counting, Origin, Points};
use super::puzzle::{PuzzleDefinition, is_definition, is_json};
use super::reader::Reader;
use super::source::LOOKAHEAD;
use crate::element::{Element, Shape};
use crate::error::Error;
use crate::error::format::{Cause, FormatError};
use crate::format::bounds::MAX_VALUE_BYTES;
use crate::format::entries;
use crate::format::names::Names;

/// JSON of up to so many bytes is searched for a list of names.
const NAMED_LIST_BYTES: usize = 64 << 20;

/// Generators, with what else their files say.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct NamedGenerators {
    /// The generators, all of one shape.
    pub elements: Vec<Element>,
    /// The name that each has in its file, if any. It may be any text. A label that several
    /// generators have is the name of none.
    pub names: Vec<Option<String>>,
    /// What the reader has guessed, as from [`Reader::take_notes`].
    pub notes: Vec<String>,
    /// The puzzle whose moves they are, if their file defines one.
    pub puzzle: Option<PuzzleDefinition>,
    origin: Origin,
    definitions: Definitions,
}

impl NamedGenerators {
    /// Reads generators from files, and brings them to one shape: the largest of their degrees, or
    /// the smallest field that contains theirs.
    ///
    /// # Errors
    /// A file cannot be read, has a fault, or holds no element; or a matrix is singular; or kinds,
    /// dimensions or characteristics are mixed.
    pub fn read(paths: &[impl AsRef<Path>], options: Options) -> Result<Self, FormatError> {
        Self::from_readers(
            paths.iter().map(|path| Reader::open(path, options)),
            options,
        )
    }

    /// Like [`read`](Self::read), from the `texts` of files.
    ///
    /// # Errors
    /// As for that.
    pub fn parse(texts: &[impl AsRef<str>], options: Options) -> Result<Self, FormatError> {
        let readers = texts.iter().zip(1..texts.len() + 1).map(|(text, number)| {
            Ok(Reader::new(
                &format!("text {number}"),
                text.as_ref().as_bytes(),
                options,
            ))
        });
        Self::from_readers(readers, options)
    }

    fn from_readers<'a>(
        readers: impl ExactSizeIterator<Item = Result<Reader<'a>, FormatError>>,
        options: Options,
    ) -> Result<Self, FormatError> {
        let mut generators = Self::default();
        let (mut files, mut all) = (Vec::new(), Vec::new());
        let (mut common, mut bytes, mut doubt, mut is_exact) = (None, 0, None, false);
        let is_alone = readers.len() == 1;
        for reader in readers {
            let mut reader = reader?;
            let start = String::from_utf8_lossy(reader.text.source().ahead(LOOKAHEAD));
            let mut listed = Vec::new().into_iter();
            if is_definition(&start) {
                return Self::of_puzzle(&mut reader, is_alone)
                    .map_err(|error| error.in_file(reader.name()));
            } else if is_json(&start)
                && let Ok(text) = str::from_utf8(reader.text.source().ahead(NAMED_LIST_BYTES))
                && let Some((names, moves)) = named_list::split(text)
            {
                listed = names.into_iter();
                reader = Reader::new(reader.name(), std::io::Cursor::new(moves), options);
            }
            let mut reader = reader.for_purpose(Purpose::Generators);
            while let Some(mut found) = reader.next_as_written().transpose()? {
                found.name = listed.next().or(found.name);
                found.located.element = found.located.element.compact();
                let fault = |cause| found.located.fault(reader.name(), cause);
                let element = &found.located.element;
                let checked = (widen(common, element).map_err(fault)).and_then(|shape| {
                    found
                        .located
                        .check_invertible(reader.name())
                        .map(|()| shape)
                });
                is_exact |= element.exact().is_some() && found.doubt.is_none();
                doubt = doubt.or(found.doubt.take());
                common = Some(
                    checked
                        .map_err(|error| doubt.clone().filter(|_| !is_exact).unwrap_or(error))?,
                );
                charge(&mut bytes, element).map_err(fault)?;
                all.push((files.len(), found));
            }
            generators.notes.extend(reader.take_notes());
            reader.text.export(&mut generators.definitions);
            files.push(reader.name().to_owned());
        }
        doubt.filter(|_| !is_exact).map_or(Ok(()), Err)?;
        let fault = |cause| FormatError::new("the generators", None, cause);
        let shape = common.ok_or_else(|| fault(Cause::Empty))?;
        generators.place(&mut all, &files, options, shape)?;
        let named = all
            .into_iter()
            .map(|(_, found)| (found.located.element, found.name));
        (generators.elements, generators.names) = named.unzip();
        let mut counts = FxHashMap::<_, usize>::default();
        for name in &generators.names {
            *counts.entry(name.clone()).or_default() += 1;
        }
        for name in generators.names.iter_mut().filter(|name| counts[*name] > 1) {
            *name = None;
        }
        fit_together(&mut generators.elements).map_err(fault)?;
        Ok(generators)
    }

    fn of_puzzle(reader: &mut Reader<'_>, is_alone: bool) -> Result<Self, FormatError> {
        let source = reader.text.source();
        let text = String::from_utf8_lossy(source.ahead(MAX_VALUE_BYTES)).into_owned();
        source.check()?;
        if !is_alone {
            let cause =
                Cause::invalid("the definition of a puzzle must be the only file of generators");
            return Err(FormatError::new("", None, cause));
        }
        let puzzle = PuzzleDefinition::parse(&text)?;
        Ok(Self {
            elements: puzzle.moves[..puzzle.basic].to_vec(),
            names: (puzzle
                .names
                .all()
                .iter()
                .take(puzzle.basic)
                .cloned()
                .map(Some))
            .collect(),
            puzzle: Some(puzzle),
            ..Self::default()
        })
    }

    /// Keeps only the generators with these `names`, in this order. They may be derived moves of a puzzle.
    ///
    /// # Errors
    /// There is none of some name, or no name is given.
    pub fn choose(&mut self, names: &[impl AsRef<str>]) -> Result<(), Error> {
        let (known, values) = match &self.puzzle {
            Some(puzzle) => (puzzle.names.clone(), &puzzle.moves),
            None => (Names::distinct(&self.names)?, &self.elements),
        };
        let value = |name: &str| match known.all().get_index_of(name) {
            Some(index) => Ok((values[index].clone(), Some(name.to_owned()))),
            None => Err(Error::Generators(format!("no move is called {name:?}"))),
        };
        let chosen: Vec<_> = names
            .iter()
            .map(|x| value(x.as_ref()))
            .collect::<Result<_, _>>()?;
        if chosen.is_empty() {
            return Err(Error::Generators("no move is chosen".into()));
        }
        (self.elements, self.names) = chosen.into_iter().unzip();
        Ok(())
    }

    /// Returns what words mean in the `generators` with these `names`, and in the other moves of a puzzle.
    pub(crate) fn lexicon<'a>(&self, generators: &'a [Element], names: Names) -> Lexicon<'a> {
        let mut lexicon = Lexicon {
            names,
            values: generators.into(),
            generators: generators.len(),
            prefers_moves: self.puzzle.is_some(),
        };
        for (name, value) in self
            .puzzle
            .iter()
            .flat_map(|x| x.names.all().iter().zip(&x.moves))
        {
            if lexicon.names.add(name.clone()) {
                lexicon.values.to_mut().push(value.clone());
            }
        }
        lexicon
    }

    /// Counts the points of `all` in one way. Each comes with the number of its file.
    fn place(
        &mut self,
        all: &mut [(usize, Found)],
        files: &[String],
        options: Options,
        shape: Shape,
    ) -> Result<(), FormatError> {
        self.origin = Origin::of(all.iter().map(|(_, found)| found.counting));
        if options.from_zero == Some(true) && self.origin == Origin::One {
            self.origin = Origin::ZeroInCycles;
        }
        let (mut points, mut notes) = (Points::new(self.origin, true), Notes::default());
        let options = options.with_generators(shape);
        for (file, found) in all {
            let Found {
                located, counting, ..
            } = found;
            let written: (Counting, _) = (*counting, located.position);
            let placed = points.place(&mut located.element, written, &options, &mut notes);
            placed.map_err(|cause| located.fault(&files[*file], cause))?;
            self.notes.extend(notes.take(&files[*file]));
        }
        Ok(())
    }

    /// Tells whether the files count points from 0.
    pub fn counts_from_zero(&self) -> bool {
        self.origin.is_zero() == Some(true)
    }

    /// Makes `reader` read its elements as the generators' files would have them: with points
    /// counted in the same way, and with the names of their groups and fields, as in Sage's `G((1,2))`.
    #[must_use]
    pub fn applied_to<'a>(&self, mut reader: Reader<'a>) -> Reader<'a> {
        reader.points = Points::new(self.origin, false);
        reader.text.follow(&self.definitions);
        reader
    }
}

/// Brings `elements` to one shape: the largest of their degrees, or the smallest field that contains
/// theirs.
///
/// # Errors
/// Kinds, dimensions or characteristics are mixed, or the elements would take more than
/// [`MAX_VALUE_BYTES`].
pub fn fit_together(elements: &mut [Element]) -> Result<(), Cause> {
    let common = (elements.iter()).try_fold(None, |common, x| widen(common, x).map(Some))?;
    let mut bytes = 0;
    for (x, shape) in elements.iter_mut().zip(common.iter().cycle()) {
        if x.shape() != *shape {
            *x = entries::convert(x, *shape)?;
            charge(&mut bytes, x)?;
        }
    }
    Ok(())
}

/// Adds the memory of `element` to the generators' `bytes`, and checks those.
fn charge(bytes: &mut usize, element: &Element) -> Result<(), Cause> {
    *bytes += element.bytes();
    match *bytes {
        ..=MAX_VALUE_BYTES => Ok(()),
        _ => Err(Cause::limit(
            "the number of bytes that the generators take",
            MAX_VALUE_BYTES,
        )),
    }
}

fn widen(common: Option<Shape>, element: &Element) -> Result<Shape, Cause> {
    entries::common_shape(common.unwrap_or(element.shape()), element.shape())
}
