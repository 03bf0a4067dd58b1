//! The sifter, with the buffers and tables that its calls reuse.

use std::collections::HashMap;
use std::num::NonZeroU32;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use groupsift::element::{Element, Shape};
use groupsift::format::{self, Cause, Reader};
use groupsift::{Answer, ChainFile, Error, Instruction, Options, Speller, WordOptions, Worker};
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};
use self_cell::self_cell;

use crate::batch::for_pieces;
use crate::elements::{self, Given, Numbers, field_in};
use crate::errors::{bad_input, raise};
use crate::generators::{Generators, reading};
use crate::interrupt::{self, is_interrupted};

self_cell!(
    struct Hand {
        owner: Arc<groupsift::Sifter>,
        #[covariant]
        dependent: Worker,
    }
);

self_cell!(
    struct Spelling {
        owner: Arc<groupsift::Sifter>,
        #[covariant]
        dependent: Speller,
    }
);

/// Whether words are shortest, whether they have inverses, and the effort.
type Wishes = (bool, bool, NonZeroU32);

/// An answer for Python: 0 for a member, with its program as 16-bit words; or 1 for no member, or 2
/// for undecided, with the caveat. The words are the output and then two for each line, where
/// 65535 is the identity or marks an inversion.
type Reply = (u8, Vec<u8>, Option<String>);

const MEMBER: u8 = 0;
const NOT_MEMBER: u8 = 1;
const UNDECIDED: u8 = 2;

struct Ready {
    sifter: Arc<groupsift::Sifter>,
    hands: Mutex<Vec<Hand>>,
    spellings: Mutex<HashMap<Wishes, Arc<Spelling>>>,
}

#[pyclass(frozen, module = "groupsift._native")]
pub struct Sifter {
    options: Options,
    shape: Shape,
    points_from: u8,
    /// It is dropped after an interrupt, which may have cut a proof short.
    ready: Mutex<Option<Arc<Ready>>>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Ready {
    fn new(options: &Options) -> Result<Arc<Self>, Error> {
        let sifter = Arc::new(groupsift::Sifter::new(options.clone())?);
        Ok(Arc::new(Self {
            sifter,
            hands: Mutex::default(),
            spellings: Mutex::default(),
        }))
    }

    fn with_worker<T>(&self, work: impl FnOnce(&mut Worker<'_>) -> T) -> T {
        let spare = lock(&self.hands).pop();
        let mut hand =
            spare.unwrap_or_else(|| Hand::new(self.sifter.clone(), |sifter| sifter.worker()));
        let result = hand.with_dependent_mut(|_, worker| work(worker));
        lock(&self.hands).push(hand);
        result
    }
}

/// Sifts `g`, which is `None` if its shape shows it to be no member.
fn reply(worker: &mut Worker<'_>, g: Option<&Element>, with_program: bool) -> Result<Reply, Error> {
    let Some(g) = g else {
        return Ok((NOT_MEMBER, Vec::new(), None));
    };
    let status = match worker.sift(g, 0)? {
        Answer::Member(_) if !with_program => return Ok((MEMBER, Vec::new(), None)),
        Answer::Member(program) => {
            let mut words = vec![0; 2 + 4 * program.len()];
            words[..2].copy_from_slice(&program.output().unwrap_or(u16::MAX).to_le_bytes());
            for (bytes, line) in words[2..].as_chunks_mut().0.iter_mut().zip(program.lines()) {
                let second = if let Instruction::Multiply(_, y) = line {
                    y
                } else {
                    u16::MAX
                };
                *bytes = (u32::from(line.operands()[0]) | u32::from(second) << 16).to_le_bytes();
            }
            return Ok((MEMBER, words, None));
        }
        Answer::NotMember => NOT_MEMBER,
        Answer::Undecided => UNDECIDED,
    };
    check_invertible(g)?;
    Ok((status, Vec::new(), worker.caveat().map(str::to_owned)))
}

fn check_invertible(g: &Element) -> Result<(), Error> {
    g.is_invertible()
        .then_some(())
        .ok_or_else(|| Error::Generators(Cause::Singular.to_string()))
}

impl Sifter {
    /// Runs `work` without the GIL.
    fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Ready) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        let result = interrupt::run(py, || {
            let known = lock(&self.ready).clone();
            let remake =
                || Ready::new(&self.options).map(|ready| lock(&self.ready).insert(ready).clone());
            work(&*known.map_or_else(remake, Ok)?)
        });
        result
            .inspect_err(|_| *lock(&self.ready) = None)?
            .map_err(raise)
    }

    fn fit(&self, py: Python<'_>, given: Given) -> PyResult<Option<Element>> {
        // A large batch takes long to read.
        py.check_signals()?;
        let element = match given {
            Given::Element(element, _) => element,
            Given::Text(text) => {
                let options = reading(None, Some(self.points_from))?.with_generators(self.shape);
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
        };
        if element.shape() == self.shape {
            return Ok(Some(element));
        }
        check_invertible(&element).map_err(raise)?;
        format::fit(&element, self.shape).map_err(bad_input)
    }

    fn element(&self, object: &Bound<'_, PyAny>) -> PyResult<Option<Element>> {
        self.fit(object.py(), elements::read(object, field_in(self.shape))?)
    }

    /// Reads a list of elements, or an array that is a stack of them.
    fn elements(&self, batch: &Bound<'_, PyAny>) -> PyResult<Vec<Option<Element>>> {
        if batch.is_instance_of::<PyList>() || batch.is_instance_of::<PyTuple>() {
            return batch.try_iter()?.map(|item| self.element(&item?)).collect();
        }
        let (numbers, field) = (Numbers::read(batch)?, field_in(self.shape));
        let shape = numbers
            .shape
            .get(1..)
            .filter(|shape| shape.len() == 1 + usize::from(field.is_some()));
        let shape = shape.ok_or_else(|| {
            bad_input(format!(
                "an array of shape {:?} is no stack of elements",
                numbers.shape
            ))
        })?;
        let each = numbers
            .values
            .chunks(shape.iter().product::<usize>().max(1));
        each.map(|values| self.fit(batch.py(), numbers.element(shape, values, field)?))
            .collect()
    }
}

#[pymethods]
impl Sifter {
    /// `chain` is the name of a built-in chain, or the bytes of a file. The limits are seconds and MiB.
    #[new]
    fn new(
        generators: &Bound<'_, Generators>,
        group: Option<&str>,
        chain: Option<&Bound<'_, PyAny>>,
        chance: (u64, f64),
        limits: (f64, usize),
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
        let ready = interrupt::run(generators.py(), || Ready::new(&options))?.map_err(raise)?;
        let (shape, points_from) = (ready.sifter.ambient().shape(), generators.get().points_from);
        Ok(Self {
            options,
            shape,
            points_from,
            ready: Mutex::new(Some(ready)),
        })
    }

    #[getter]
    fn field(&self) -> Option<u16> {
        field_in(self.shape)
    }

    #[getter]
    fn representation(&self) -> String {
        self.shape.to_string()
    }

    fn generators(&self, py: Python<'_>) -> PyResult<Vec<Py<PyAny>>> {
        let sifter = self.run(py, |ready| Ok(ready.sifter.clone()))?;
        sifter
            .generators()
            .iter()
            .map(|x| elements::write(py, x))
            .collect()
    }

    /// Returns the number of generators, and the name in the chain.
    fn outline(&self, py: Python<'_>) -> PyResult<(usize, String)> {
        self.run(py, |ready| {
            Ok((ready.sifter.generators().len(), ready.sifter.group().into()))
        })
    }

    /// Returns the order in decimal, the name, the method, and the caveat unless they are proved.
    fn info(
        &self,
        py: Python<'_>,
    ) -> PyResult<(String, Option<String>, &'static str, Option<String>)> {
        let info = self.run(py, |ready| Ok(ready.sifter.info()))?;
        Ok((info.order, info.name, info.method, info.caveat))
    }

    fn sift(&self, element: &Bound<'_, PyAny>, with_program: bool) -> PyResult<Reply> {
        let g = self.element(element)?;
        self.run(element.py(), |ready| {
            ready.with_worker(|worker| reply(worker, g.as_ref(), with_program))
        })
    }

    fn sift_all(&self, batch: &Bound<'_, PyAny>, with_program: bool) -> PyResult<Vec<Reply>> {
        let mut items: Vec<_> = self
            .elements(batch)?
            .into_iter()
            .map(|g| (g, None))
            .collect();
        self.run(batch.py(), |ready| {
            let piece = (1 << 14) / ready.sifter.generators()[0].bytes() + 1;
            for_pieces(&mut items, piece, |items| {
                ready.with_worker(|worker| {
                    for (g, answer) in items {
                        *answer = Some(reply(worker, g.as_ref(), with_program));
                    }
                });
            });
            items.into_iter().filter_map(|(_, answer)| answer).collect()
        })
    }

    /// Returns a member's syllables, whether they are proved shortest, and their text.
    #[allow(clippy::type_complexity)]
    fn word(
        &self,
        member: &Bound<'_, PyAny>,
        wishes: Wishes,
        names: Vec<Option<String>>,
    ) -> PyResult<(Vec<(u16, i32)>, bool, String)> {
        let (g, (shortest, inverses, effort)) = (self.element(member)?, wishes);
        let options = WordOptions::new()
            .shortest(shortest)
            .inverses(inverses)
            .effort(effort);
        self.run(member.py(), |ready| {
            let known = lock(&ready.spellings).get(&wishes).cloned();
            let spelling = known.unwrap_or_else(|| {
                Arc::new(Spelling::new(ready.sifter.clone(), |x| x.speller(options)))
            });
            lock(&ready.spellings).insert(wishes, spelling.clone());
            let word = g
                .map(|g| spelling.borrow_dependent().spell(&g))
                .transpose()?
                .flatten();
            let word = word.ok_or_else(|| Error::Generators("the element is no member".into()))?;
            Ok((
                word.syllables().to_vec(),
                word.is_shortest(),
                word.written_in(&names)?,
            ))
        })
    }

    fn save_chain(&self, py: Python<'_>, path: PathBuf, budget: u16) -> PyResult<()> {
        self.run(py, |ready| {
            let file = ready.sifter.build_chain(budget)?;
            if is_interrupted() {
                Ok(())
            } else {
                file.write(path)
            }
        })
    }
}
