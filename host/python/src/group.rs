//! The library's group, called without the GIL.

use std::num::NonZeroU32;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use groupsift::element::{Element, Ring, Shape};
use groupsift::format::{Reader, read_word};
use groupsift::{ChainFile, Error, Factor, Goal, Options, Program, Word, WordOptions};
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};

use crate::arrays::Stack;
use crate::batch::for_pieces;
use crate::elements::{self, Given, Numbers, degree_in};
use crate::errors::{bad_input, raise};
use crate::generators::{Generators, reading};
use crate::interrupt::{self, is_interrupted};
use crate::programs::encode;

/// The bytes of a number, the least significant first.
type Number = Vec<u8>;

/// A node's order; its role, count, method, name, standing and proof; its text; and how many parts it has.
type TreeRow = (
    Number,
    (String, usize, &'static str, Option<String>, bool, String),
    String,
    usize,
);

/// Shortest, inverses, any power, and the effort.
type Wishes = (bool, bool, bool, NonZeroU32);

/// The costs of the generators, unless each costs 1, and the file for the tables of words.
type Terms = (Option<Vec<u32>>, Option<PathBuf>);

/// A word's syllables, whether it is proved cheapest, its text and its cost.
type Spelled = (Vec<(u16, i32)>, bool, String, u64);

/// An answer for Python: a status, a member's result, and what is assumed or why it is undecided.
type Reply<T> = (u8, Option<T>, Option<String>);

/// An element's index and status, and what that assumes or why it is undecided.
type Doubt = (usize, u8, String);

/// What a word is wanted for.
enum Subject {
    Element(Element),
    Word(Program),
}

const MEMBER: u8 = 0;
const NOT_MEMBER: u8 = 1;
const UNDECIDED: u8 = 2;

#[pyclass(frozen, module = "groupsift._native")]
pub struct Group {
    options: Options,
    terms: Terms,
    inputs: usize,
    shape: Shape,
    points_from: u8,
    /// It is dropped after an interrupt, which may have cut a proof short.
    ready: Mutex<Option<Arc<groupsift::Group>>>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn prepare(options: &Options, (costs, tables): &Terms) -> Result<groupsift::Group, Error> {
    let mut group = groupsift::Group::with_options(options.clone())?;
    if let Some(costs) = costs {
        group = group.with_costs(costs.iter().copied())?;
    }
    match tables {
        Some(path) => group.with_tables(path),
        None => Ok(group),
    }
}

/// Turns the errors that are answers into a reply.
fn reply<T>(result: Result<Option<T>, Error>) -> Result<Reply<T>, Error> {
    Ok(match result {
        Err(Error::NotMember | Error::Unreachable) => (NOT_MEMBER, None, None),
        Err(Error::AssumedNotMember(assumption)) => (NOT_MEMBER, None, Some(assumption)),
        Err(Error::Undecided(reason)) => (UNDECIDED, None, Some(reason)),
        member => (MEMBER, member?, None),
    })
}

fn word_options((shortest, inverses, any_power, effort): Wishes) -> WordOptions {
    WordOptions::new()
        .shortest(shortest)
        .inverses(inverses)
        .any_power(any_power)
        .effort(effort)
}

fn spelled(word: Result<Word, Error>, names: &[Option<String>]) -> Result<Reply<Spelled>, Error> {
    reply(word.and_then(|word| {
        let (syllables, text) = (word.syllables().to_vec(), word.written_in(names)?);
        Ok(Some((syllables, word.is_shortest(), text, word.cost())))
    }))
}

/// Answers for `g`, with its encoded program if that is wanted.
fn sift(
    group: &groupsift::Group,
    g: &Element,
    with_program: bool,
) -> Result<Reply<Vec<u8>>, Error> {
    reply(match with_program {
        true => group.program(g).map(|program| Some(encode(&program))),
        false => {
            (group.contains(g)).and_then(|is_in| is_in.then_some(None).ok_or(Error::NotMember))
        }
    })
}

/// Returns how many elements a thread takes at a time.
fn piece(group: &groupsift::Group) -> usize {
    (1 << 14) / group.sifter().generators()[0].bytes() + 1
}

impl Group {
    /// Runs `work` without the GIL.
    fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&groupsift::Group) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        let result = interrupt::run(py, || {
            let known = lock(&self.ready).clone();
            let remake = || {
                prepare(&self.options, &self.terms)
                    .map(|group| lock(&self.ready).insert(group.into()).clone())
            };
            work(&*known.map_or_else(remake, Ok)?)
        });
        result
            .inspect_err(|_| *lock(&self.ready) = None)?
            .map_err(raise)
    }

    /// Reads a text as the generators would have it.
    fn parse(&self, py: Python<'_>, given: Given) -> PyResult<Element> {
        // A large batch takes long to read.
        py.check_signals()?;
        Ok(match given {
            Given::Element(element, _) => element,
            Given::Text(text) => {
                let options =
                    reading((None, None), Some(self.points_from))?.with_generators(self.shape);
                let mut reader = Reader::new("the element", text.as_bytes(), options);
                let read: Vec<_> = reader
                    .by_ref()
                    .collect::<Result<_, _>>()
                    .map_err(bad_input)?;
                for note in reader.take_notes() {
                    py.import("warnings")?.call_method1("warn", (note,))?;
                }
                let [one] = read
                    .try_into()
                    .map_err(|_| bad_input("the string holds more than one element"))?;
                one.element
            }
        })
    }

    fn element(&self, object: &Bound<'_, PyAny>) -> PyResult<Element> {
        self.parse(object.py(), elements::read(object, self.shape.ring())?)
    }

    /// Reads a word in the generators with these `names`, or else an element.
    fn subject(&self, object: &Bound<'_, PyAny>, names: &[Option<String>]) -> PyResult<Subject> {
        let text = object.extract::<&str>().ok();
        let text = text.filter(|text| text.contains(|c: char| c.is_alphabetic() || c == '"'));
        let mut names = names.to_vec();
        names.resize(self.inputs, None);
        match text.map(|text| (text, read_word(text, &names))) {
            Some((_, Ok(program))) => Ok(Subject::Word(program)),
            Some((text, Err(fault))) if !text.contains([',', '\n']) => {
                (self.element(object).map(Subject::Element)).map_err(|_| bad_input(fault))
            }
            _ => self.element(object).map(Subject::Element),
        }
    }

    /// Reads a list of elements, or an array that is a stack of them.
    fn elements(&self, batch: &Bound<'_, PyAny>) -> PyResult<Vec<Element>> {
        if batch.is_instance_of::<PyList>() || batch.is_instance_of::<PyTuple>() {
            return batch.try_iter()?.map(|item| self.element(&item?)).collect();
        }
        let (numbers, ring) = (Numbers::read(batch)?, self.shape.ring());
        let shape = numbers
            .shape
            .get(1..)
            .filter(|shape| shape.len() == 1 + usize::from(ring.is_some()));
        let shape = shape.ok_or_else(|| {
            bad_input(format!(
                "an array of shape {:?} is no stack of elements",
                numbers.shape
            ))
        })?;
        let each = numbers
            .values
            .chunks(shape.iter().product::<usize>().max(1));
        each.map(|values| self.parse(batch.py(), numbers.element(shape, values, ring)?))
            .collect()
    }
}

#[pymethods]
impl Group {
    /// `chain` is the name of a built-in chain, or the bytes of a file. The limits are seconds and MiB.
    #[new]
    fn new(
        generators: &Bound<'_, Generators>,
        group: Option<&str>,
        chain: Option<&Bound<'_, PyAny>>,
        chance: (u64, f64),
        limits: (f64, usize),
        terms: Terms,
    ) -> PyResult<Self> {
        let ((seed, epsilon), (seconds, memory)) = (chance, limits);
        let time = Duration::try_from_secs_f64(seconds.min(1e15)).map_err(bad_input)?;
        let mut options = Options::new()
            .generators(generators.get().elements.clone())
            .seed(seed)
            .epsilon(epsilon);
        options = options
            .time_limit(time)
            .memory_limit(memory.saturating_mul(1 << 20))
            .interrupt(is_interrupted);
        if let Some(name) = group {
            options = options.group(name);
        }
        if let Some(chain) = chain {
            options = match chain.extract::<&str>() {
                Ok(name) => options.chain_name(name),
                Err(_) => {
                    options.chain_file(ChainFile::from_bytes(chain.extract()?).map_err(raise)?)
                }
            };
        }
        let ready =
            interrupt::run(generators.py(), || prepare(&options, &terms))?.map_err(raise)?;
        let (shape, points_from) = (
            ready.sifter().ambient().shape(),
            generators.get().points_from,
        );
        Ok(Self {
            options,
            terms,
            inputs: ready.sifter().generators().len(),
            shape,
            points_from,
            ready: Mutex::new(Some(ready.into())),
        })
    }

    #[getter]
    fn field(&self) -> Option<u64> {
        (self.shape.ring().map(Ring::order)).filter(|_| self.modulus().is_none())
    }

    #[getter]
    fn modulus(&self) -> Option<u32> {
        match self.shape.ring()? {
            Ring::Residues(modulus) => Some(modulus),
            _ => None,
        }
    }

    #[getter]
    fn degree(&self) -> Option<usize> {
        degree_in(self.shape)
    }

    #[getter]
    fn representation(&self) -> String {
        self.shape.to_string()
    }

    fn generators(&self, py: Python<'_>) -> PyResult<Vec<Py<PyAny>>> {
        let generators = self.run(py, |ready| Ok(ready.sifter().generators().to_vec()))?;
        generators.iter().map(|x| elements::write(py, x)).collect()
    }

    /// Returns the number of generators, and the name in the chain.
    fn outline(&self, py: Python<'_>) -> PyResult<(usize, String)> {
        self.run(py, |ready| Ok((self.inputs, ready.sifter().group().into())))
    }

    /// Returns the order in decimal, the name, the method, and the caveat unless they are proved.
    fn info(
        &self,
        py: Python<'_>,
    ) -> PyResult<(String, Option<String>, &'static str, Option<String>)> {
        let info = self.run(py, |ready| Ok(ready.sifter().info()))?;
        Ok((info.order, info.name, info.method, info.caveat))
    }

    /// Returns each composition factor's name, order and count.
    fn factors(&self, py: Python<'_>) -> PyResult<Vec<(Option<String>, Number, usize)>> {
        let factors = self.run(py, |ready| Ok(ready.sifter().factors()))?;
        let row = |factor: Factor| (factor.name, factor.order.to_bytes_le(), factor.count);
        Ok(factors.into_iter().map(row).collect())
    }

    /// Returns the nodes of the tree, each before its parts.
    fn tree(&self, py: Python<'_>) -> PyResult<Vec<TreeRow>> {
        let (mut pending, mut rows) = (
            vec![self.run(py, |ready| Ok(ready.sifter().tree()))?],
            Vec::new(),
        );
        while let Some(tree) = pending.pop() {
            let (text, order) = (tree.to_string(), tree.order.to_bytes_le());
            let facts = (
                tree.role,
                tree.count,
                tree.method,
                tree.name,
                tree.proved,
                tree.proof,
            );
            rows.push((order, facts, text, tree.parts.len()));
            pending.extend(tree.parts.into_iter().rev());
        }
        Ok(rows)
    }

    fn sift(&self, element: &Bound<'_, PyAny>, with_program: bool) -> PyResult<Reply<Vec<u8>>> {
        let g = self.element(element)?;
        self.run(element.py(), |ready| sift(ready, &g, with_program))
    }

    fn programs(&self, batch: &Bound<'_, PyAny>) -> PyResult<Vec<Reply<Vec<u8>>>> {
        let mut items: Vec<_> = self
            .elements(batch)?
            .into_iter()
            .map(|g| (g, None))
            .collect();
        self.run(batch.py(), |ready| {
            for_pieces(&mut items, piece(ready), |items| {
                for (g, answer) in items {
                    *answer = Some(sift(ready, g, true));
                }
            });
            items.into_iter().filter_map(|(_, answer)| answer).collect()
        })
    }

    /// Tells which elements of a batch are members, and gives the reply for each that is not proved either way.
    fn test_all(&self, batch: &Bound<'_, PyAny>) -> PyResult<(Vec<bool>, Vec<Doubt>)> {
        let stack = match degree_in(self.shape) {
            Some(_) => {
                Stack::of(batch)?.filter(|x| matches!(x.shape[..], [_, degree] if degree > 0))
            }
            None => None,
        };
        let listed = match &stack {
            Some(_) => Vec::new(),
            None => self.elements(batch)?,
        };
        let count = stack.as_ref().map_or(listed.len(), Stack::len);
        let mut items = Vec::from_iter((0..count).map(|index| (index, false)));
        let (doubts, fault) = (Mutex::new(Vec::new()), Mutex::new(None));
        self.run(batch.py(), |ready| {
            let test = |index: usize| {
                let made = stack.as_ref().map(|stack| stack.permutation(index));
                let made = made
                    .transpose()
                    .map_err(|x| Error::Generators(x.to_string()))?;
                let (status, _, caveat) = sift(
                    ready,
                    made.as_ref().unwrap_or_else(|| &listed[index]),
                    false,
                )?;
                if let Some(caveat) = caveat {
                    lock(&doubts).push((index, status, caveat));
                }
                Ok(status == MEMBER)
            };
            for_pieces(&mut items, piece(ready), |items| {
                for (index, is_member) in items {
                    match test(*index) {
                        Ok(answer) => *is_member = answer,
                        Err(error) => _ = lock(&fault).get_or_insert(error),
                    }
                }
            });
            lock(&fault).take().map_or(Ok(()), Err)
        })?;
        let mut doubts = std::mem::take(&mut *lock(&doubts));
        doubts.sort();
        Ok((
            items.into_iter().map(|(_, is_member)| is_member).collect(),
            doubts,
        ))
    }

    /// The labels are numbered, and `None` in the `goal` matches any.
    fn solve(
        &self,
        py: Python<'_>,
        puzzle: (Vec<u32>, Vec<Option<u32>>, usize),
        wishes: Wishes,
        names: Vec<Option<String>>,
    ) -> PyResult<Reply<Spelled>> {
        let (state, goal, wildcards) = puzzle;
        let goal = Goal::partial(goal).wildcards(wildcards);
        self.run(py, |ready| {
            spelled(ready.solve(&state, &goal, word_options(wishes)), &names)
        })
    }

    fn words(
        &self,
        batch: &Bound<'_, PyAny>,
        wishes: Wishes,
        names: Vec<Option<String>>,
    ) -> PyResult<Vec<Reply<Spelled>>> {
        let options = word_options(wishes);
        let subjects: Vec<_> = if batch.is_instance_of::<PyList>() {
            (batch.try_iter()?.map(|item| self.subject(&item?, &names))).collect::<PyResult<_>>()?
        } else {
            self.elements(batch)?
                .into_iter()
                .map(Subject::Element)
                .collect()
        };
        let mut items = Vec::from_iter(subjects.into_iter().map(|subject| (subject, None)));
        self.run(batch.py(), |ready| {
            let spell = |items: &mut [(Subject, _)]| {
                for (subject, answer) in items {
                    let word = match subject {
                        Subject::Element(g) => ready.word_with(g, options),
                        Subject::Word(program) => ready.shorten(program, options),
                    };
                    *answer = Some(spelled(word, &names));
                }
            };
            // The first makes the tables, which the threads then share.
            let count = items.len().min(1);
            let (first, rest) = items.split_at_mut(count);
            spell(first);
            for_pieces(rest, 1, spell);
            items.into_iter().filter_map(|(_, answer)| answer).collect()
        })
    }

    fn save_chain(&self, py: Python<'_>, path: PathBuf, budget: u16) -> PyResult<()> {
        self.run(py, |ready| {
            let file = ready.sifter().build_chain(budget)?;
            if is_interrupted() {
                Ok(())
            } else {
                file.write(path)
            }
        })
    }
}
