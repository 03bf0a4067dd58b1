//! The sift on the host: from the user's generators to a prepared chain.

mod identify;
mod linker;
mod options;
mod recognise;
mod standardise;
mod stored;
mod worker;

use groupsift_core::element::{BitMatrices16, BitMatrix16};
use groupsift_core::program::scratch_len;
use groupsift_core::{Group, ProgramView};

use options::Choice;
pub(crate) use options::DEFAULT_EPSILON;
pub use options::Options;
pub(crate) use recognise::explain;
use recognise::{Recognised, Recogniser, Standard};
pub(crate) use stored::{Stored, longest_program};
pub use worker::{Answer, Worker};

use crate::element::{Ambient, Element};
use crate::random::RandomElements;
use crate::{ChainFile, Error, catalogue};

/// The most generators of one group.
const MAX_GENERATORS: usize = 1000;

/// A chain prepared for one set of generators. Threads may share it.
///
/// ```
/// use groupsift::{Answer, Options, Sifter};
///
/// let sifter = Sifter::new(Options::new().group("M12"))?;
/// let mut worker = sifter.worker();
/// for (g, index) in sifter.random_elements().zip(0..3) {
///     assert!(matches!(worker.sift(&g, index)?, Answer::Member(_)));
/// }
/// # Ok::<(), groupsift::Error>(())
/// ```
#[derive(Debug)]
pub struct Sifter {
    group: String,
    ambient: Ambient,
    generators: Vec<Element>,
    standard: Option<Standard>,
    stored: Stored<Element>,
    /// The same in the element type that fits a register, where the shape allows.
    small: Option<(BitMatrices16, Stored<BitMatrix16>)>,
    epsilon: f64,
    seed: u64,
    black_box: bool,
}

impl Sifter {
    /// Checks that the generators generate the group, finds standard generators if they are not
    /// standard, and prepares the chain.
    pub fn new(mut options: Options) -> Result<Self, Error> {
        if !(options.epsilon > 0.0 && options.epsilon < 0.5) {
            return Err(groupsift_core::Error::ErrorBound.into());
        }
        let generators = generators(&mut options)?;
        let ambient = ambient(&generators)?;
        let recogniser = Recogniser {
            ambient: &ambient,
            generators: &generators,
            seed: options.seed,
        };
        let Recognised { stored, standard } = recognise(&options, &recogniser)?;
        let small = ambient.small().and_then(|group| {
            let stored = stored.convert(|x| x.as_small().copied())?;
            Some((group, stored))
        });
        Ok(Self {
            group: stored.file.chain().group().to_owned(),
            ambient,
            generators,
            standard,
            stored,
            small,
            epsilon: options.epsilon,
            seed: options.seed,
            black_box: options.black_box,
        })
    }

    /// Returns the group's name.
    pub fn group(&self) -> &str {
        &self.group
    }

    /// Returns the chain.
    pub fn chain(&self) -> &ChainFile {
        &self.stored.file
    }

    /// Returns the generators, which are the inputs of every answer.
    pub fn generators(&self) -> &[Element] {
        &self.generators
    }

    /// Returns the elements in which the chain is written: the generators if they are standard,
    /// and otherwise the standard generators that were found.
    pub fn standard_generators(&self) -> &[Element] {
        (self.standard.as_ref()).map_or(&self.generators, |standard| &standard.elements)
    }

    /// Returns the arithmetic of the generators' shape.
    pub fn ambient(&self) -> &Ambient {
        &self.ambient
    }

    /// Returns the buffers for one thread.
    pub fn worker(&self) -> Worker<'_> {
        Worker::new(self).expect("the chain and the error bound were checked")
    }

    /// Returns endless random members, the same ones for the same seed.
    pub fn random_elements(&self) -> impl Iterator<Item = Element> + Send {
        let mut random = RandomElements::new(&self.ambient, &self.generators, !self.seed);
        std::iter::repeat_with(move || random.element())
    }

    /// Evaluates `program` in the generators.
    pub fn evaluate(&self, program: &ProgramView) -> Result<Element, Error> {
        let scratch = &mut vec![0; scratch_len(program.len())];
        let mut slots = vec![self.ambient.identity(); program.slots(scratch)?];
        Ok(program.evaluate(&self.ambient, &self.generators, &mut slots, scratch)?)
    }

    /// Returns a program in the generators for the standard generator with this index.
    pub(crate) fn standard_program(&self, index: u16) -> Result<Box<ProgramView>, Error> {
        let mut program = longest_program();
        program.reset(self.generators.len() as u16);
        let mut output = Some(index);
        if let Some(standard) = &self.standard {
            standard.write(&mut program)?;
            output = standard.values.get(usize::from(index)).copied();
        }
        program.set_output(output)?;
        let values = self.generators.len() + program.len();
        program.remove_dead_lines(&mut vec![0; scratch_len(values)])?;
        Ok(program)
    }
}

/// Takes the generators out of `options`, or finds the built-in ones.
fn generators(options: &mut Options) -> Result<Vec<Element>, Error> {
    if !options.generators.is_empty() {
        return Ok(std::mem::take(&mut options.generators));
    }
    match (&options.group, &options.chain) {
        (Some(name), Choice::BuiltIn(_)) => catalogue::find(name)?.generators(),
        (_, Choice::File(file)) => match catalogue::find(file.chain().group()) {
            Ok(group) => group.generators(),
            Err(_) => Err(Error::MissingGenerators(
                "this chain needs its generators: pass them with `--gens`".into(),
            )),
        },
        (None, Choice::BuiltIn(_)) => Err(Error::no_generators()),
    }
}

/// Returns the group that `generators` lie in, if they are invertible and of one shape.
pub(crate) fn ambient(generators: &[Element]) -> Result<Ambient, Error> {
    let refuse = |reason: String| Err(Error::Generators(reason));
    let Some(shape) = generators.first().map(Element::shape) else {
        return refuse("there are no generators".into());
    };
    if generators.len() > MAX_GENERATORS {
        return refuse(format!("there are more than {MAX_GENERATORS} generators"));
    }
    for (x, number) in generators.iter().zip(1..) {
        if x.shape() != shape {
            let own = x.shape();
            return refuse(format!(
                "generator {number} is a {own}, but the first is a {shape}"
            ));
        }
        if !x.is_invertible() {
            return refuse(format!("generator {number} is singular"));
        }
    }
    Ok(Ambient::new(shape)?)
}

fn recognise(options: &Options, recogniser: &Recogniser<'_>) -> Result<Recognised, Error> {
    match &options.chain {
        Choice::File(file) => with_own_chain(file, options.group.as_deref(), recogniser),
        Choice::BuiltIn(name) => {
            let best = match &options.group {
                Some(group) => {
                    ChainFile::built_in(group, name.as_deref())?;
                    recogniser.confirm(catalogue::find(group)?)?
                }
                None => recogniser.identify()?,
            };
            let file = ChainFile::built_in(best.stored.file.chain().group(), name.as_deref())?;
            change_chain(best, file, recogniser)
        }
    }
}

fn with_own_chain(
    file: &ChainFile,
    named: Option<&str>,
    recogniser: &Recogniser<'_>,
) -> Result<Recognised, Error> {
    file.check_group(named)?;
    let chain = file.chain();
    let fault = match recogniser.as_given(file.clone()) {
        Err(Error::Generators(fault)) => fault,
        other => return other,
    };
    // A chain in a built-in group's standard generators serves any generators of that group.
    if let Ok(best) = ChainFile::built_in(chain.group(), None)
        && best.chain().conditions().eq(chain.conditions())
    {
        let best = recogniser.confirm(catalogue::find(chain.group())?)?;
        if best.standard.is_some() {
            return change_chain(best, file.clone(), recogniser);
        }
    }
    Err(Error::Generators(format!(
        "the generators do not correspond to those that the chain was built for: {fault}; \
         make a chain for them with `groupsift chain build`"
    )))
}

/// Prepares another chain for the standard generators that were recognised.
fn change_chain(
    recognised: Recognised,
    file: ChainFile,
    recogniser: &Recogniser<'_>,
) -> Result<Recognised, Error> {
    if recognised.stored.file == file {
        return Ok(recognised);
    }
    let Recognised { stored, standard } = recognised;
    drop(stored);
    let generators = (standard.as_ref()).map_or(recogniser.generators, |found| &found.elements);
    let stored = Stored::new(file, recogniser.ambient, generators)?;
    Ok(Recognised { stored, standard })
}
