//! Cutting the input into batches. A batch ends when it is full, and also before each read, which
//! may wait: so whatever has arrived from a terminal or a slow pipe is answered at once.

use std::cell::RefCell;
use std::io::{self, Read};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use groupsift_core::Group;
use rustc_hash::FxHashSet;

use super::arguments::Sift;
use crate::algebra::generators::ambient;
use crate::cli::console::{Failure, note};
use crate::element::Element;
use crate::format::names::Names;
use crate::format::read::Lexicon;
use crate::format::{self, FormatError, Located, NamedGenerators, Options, Reader, Style};
use crate::sifter::Sifter;

/// The memory for the elements of a batch. The time of a sift grows with the size of an element,
/// so this keeps batches short, yet long enough to be worth handing to another thread.
const BATCH_BYTES: usize = 64 << 10;

/// A word can take a good part of a second, so a batch has only a few.
const WORD_WEIGHT: usize = BATCH_BYTES / 4;

/// Some number of random elements, or else those of some files.
pub(super) struct Input {
    random: Option<u64>,
    paths: Vec<PathBuf>,
    options: Options,
    generators: Arc<NamedGenerators>,
    /// Unless two generators have one name.
    names: Option<Names>,
    keep_going: bool,
    /// The least that an element counts in a batch. A short permutation grows to fit the generators.
    weight: usize,
}

pub(super) struct Batch {
    /// The index of the first element.
    pub(super) first: u64,
    pub(super) elements: Elements,
    /// What the reader has guessed. It is told with the answers, in one order on any threads.
    pub(super) guesses: Vec<String>,
    /// How much of [`Input::size`] is done once the batch is.
    pub(super) progress: u64,
}

pub(super) enum Elements {
    Random(Vec<Element>),
    /// From the file with this name.
    Read(String, Vec<Located>),
    /// One element that could not be read, after which the input goes on.
    Bad(FormatError),
    /// The input ends badly.
    Fault(FormatError),
}

/// Takes a batch, and says whether more are wanted.
type Consumer<'a> = &'a mut dyn FnMut(Batch) -> ControlFlow<()>;

impl Input {
    pub(super) fn new(arguments: &Sift, sifter: &Sifter) -> Result<Self, Failure> {
        let options = arguments
            .source
            .generators
            .reading()?
            .with_generators(sifter.ambient().shape());
        let generators = arguments.source.generators.files()?;
        if arguments.format == Style::Magma {
            warn_of_dropped_generators(&generators.elements);
        }
        let least = if arguments.word_options().is_some() {
            WORD_WEIGHT
        } else {
            1
        };
        Ok(Self {
            random: arguments.random,
            paths: arguments.files.clone(),
            options,
            generators: Arc::clone(generators),
            names: (arguments
                .words
                .pricing
                .names(&arguments.source.generators, sifter))
            .ok(),
            keep_going: arguments.keep_going,
            weight: sifter
                .generators()
                .iter()
                .map(Element::bytes)
                .fold(least, usize::max),
        })
    }

    /// Returns the number of random elements or of bytes in the files, if that is known.
    pub(super) fn size(&self) -> Option<u64> {
        let length = |path: &PathBuf| {
            let file = path
                .metadata()
                .ok()
                .filter(|file| file.is_file() && path != Path::new("-"));
            file.map(|file| file.len())
        };
        self.random.or_else(|| self.paths.iter().map(length).sum())
    }

    /// Gives `consumer` the batches in order.
    pub(super) fn produce(&self, sifter: &Sifter, consumer: Consumer<'_>) {
        if let Some(count) = self.random {
            return self.produce_random(count, sifter, consumer);
        }
        let batcher = RefCell::new(Batcher {
            consumer: Some(consumer),
            file: String::new(),
            elements: Vec::new(),
            guesses: Vec::new(),
            bytes: 0,
            first: 0,
            progress: 0,
        });
        let lexicon =
            (self.names.clone()).map(|names| self.generators.lexicon(sifter.generators(), names));
        if let Err(error) = self
            .paths
            .iter()
            .try_for_each(|path| self.read(path, lexicon.as_ref(), &batcher))
        {
            batcher.borrow_mut().submit(Elements::Fault(error));
        }
    }

    fn produce_random(&self, count: u64, sifter: &Sifter, consumer: Consumer<'_>) {
        let (length, mut elements) = (BATCH_BYTES.div_ceil(self.weight), sifter.random_elements());
        for first in (0..count).step_by(length) {
            let length = (count - first).min(length as u64);
            let elements = Elements::Random(elements.by_ref().take(length as usize).collect());
            if consumer(Batch {
                first,
                elements,
                guesses: Vec::new(),
                progress: first + length,
            })
            .is_break()
            {
                break;
            }
        }
    }

    fn read(
        &self,
        path: &Path,
        lexicon: Option<&Lexicon<'_>>,
        batcher: &RefCell<Batcher<'_>>,
    ) -> Result<(), FormatError> {
        let (name, input) = format::read::open(path)?;
        batcher.borrow_mut().file.clone_from(&name);
        let reader = Reader::new(&name, Flushing { input, batcher }, self.options);
        let mut reader = self.generators.applied_to(reader).with_words(lexicon);
        if self.keep_going {
            reader = reader.keep_going();
        }
        loop {
            let next = reader.next();
            let batcher = &mut *batcher.borrow_mut();
            if reader.has_notes() {
                batcher.guesses.extend(reader.take_notes());
            }
            let Some(Ok(located)) = next else {
                batcher.flush();
                match next {
                    Some(Err(error)) if reader.is_finished() => return Err(error),
                    Some(Err(error)) => batcher.submit(Elements::Bad(error)),
                    _ => return Ok(()),
                }
                batcher.first += 1;
                continue;
            };
            batcher.bytes += self.weight.max(located.element.bytes());
            batcher.elements.push(located);
            if batcher.bytes >= BATCH_BYTES {
                batcher.flush();
            }
        }
    }
}

/// Magma leaves the identity and repeats out of a group's generators, which renumbers the rest.
fn warn_of_dropped_generators(generators: &[Element]) {
    let identity = ambient(generators).map(|group| group.identity());
    let mut seen = FxHashSet::from_iter(&identity);
    if let Some(index) = generators
        .iter()
        .position(|generator| !seen.insert(generator))
    {
        note(format_args!(
            "warning: generator {} is the identity or repeats another, and Magma drops those from a \
             group: evaluate the programs in the sequence of all {} generators",
            index + 1,
            generators.len()
        ));
    }
}

/// The batch that is being filled.
struct Batcher<'a> {
    /// `None` once it wants no more.
    consumer: Option<Consumer<'a>>,
    file: String,
    elements: Vec<Located>,
    guesses: Vec<String>,
    bytes: usize,
    first: u64,
    progress: u64,
}

impl Batcher<'_> {
    fn flush(&mut self) {
        let count = self.elements.len();
        if count > 0 || !self.guesses.is_empty() {
            let elements = std::mem::replace(&mut self.elements, Vec::with_capacity(count));
            self.submit(Elements::Read(self.file.clone(), elements));
            (self.first, self.bytes) = (self.first + count as u64, 0);
        }
    }

    fn submit(&mut self, elements: Elements) {
        let batch = Batch {
            first: self.first,
            elements,
            guesses: std::mem::take(&mut self.guesses),
            progress: self.progress,
        };
        self.consumer.take_if(|consumer| consumer(batch).is_break());
    }
}

/// A file that sends off the current batch before each read.
struct Flushing<'b, 'a> {
    input: Box<dyn Read>,
    batcher: &'b RefCell<Batcher<'a>>,
}

impl Read for Flushing<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut batcher = self.batcher.borrow_mut();
        batcher.flush();
        if batcher.consumer.is_none() {
            return Err(io::Error::other("no more elements are wanted"));
        }
        let count = self.input.read(buffer)?;
        batcher.progress += count as u64;
        Ok(count)
    }
}
