//! From the user's generators, through the list of methods, to a prepared chain.

use groupsift_core::program::scratch_len;
use groupsift_core::{Group, Program, ProgramView};

use super::options::Options;
use crate::algebra::generators::ambient;
use crate::algebra::random::RandomElements;
use crate::algebra::table::longest_program;
use crate::chain::catalogue;
use crate::chain::file::ChainFile;
use crate::element::{Ambient, Element};
use crate::error::Error;
use crate::method;
use crate::method::solver::Found;
use crate::method::task::{Choice, Settings, Task};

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
    ambient: Ambient,
    generators: Vec<Element>,
    pub(super) settings: Settings,
    pub(super) found: Found,
}

impl Sifter {
    /// Checks that the generators generate the group, finds standard generators if they are not
    /// standard, and prepares the chain.
    pub fn new(options: Options) -> Result<Self, Error> {
        let Options {
            mut generators,
            settings,
        } = options;
        if !(settings.epsilon > 0.0 && settings.epsilon < 0.5) {
            return Err(groupsift_core::Error::ErrorBound.into());
        }
        if generators.is_empty() {
            generators = built_in_generators(&settings)?;
        }
        let ambient = ambient(&generators)?;
        let found = method::find(&Task {
            ambient: &ambient,
            generators: &generators,
            settings: &settings,
        })?;
        Ok(Self {
            ambient,
            generators,
            settings,
            found,
        })
    }

    /// Returns the group's name.
    pub fn group(&self) -> &str {
        self.chain().chain().group()
    }

    /// Returns the chain.
    pub fn chain(&self) -> &ChainFile {
        self.found.solver.file()
    }

    /// Returns the generators, which are the inputs of every answer.
    pub fn generators(&self) -> &[Element] {
        &self.generators
    }

    /// Returns the elements in which the chain is written: the generators if they are standard,
    /// and otherwise the standard generators that were found.
    pub fn standard_generators(&self) -> &[Element] {
        (self.found.standard.as_ref()).map_or(&self.generators, |standard| &standard.elements)
    }

    /// Returns the arithmetic of the generators' shape.
    pub fn ambient(&self) -> &Ambient {
        &self.ambient
    }

    /// Returns endless random members, the same ones for the same seed.
    pub fn random_elements(&self) -> impl Iterator<Item = Element> + Send {
        let mut random = RandomElements::new(&self.ambient, &self.generators, !self.settings.seed);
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
        let mut input = Program::<0>::new(self.standard_generators().len() as u16);
        input.set_output(Some(index))?;
        let Some(standard) = &self.found.standard else {
            return Ok(Box::new(input));
        };
        let mut program = longest_program();
        standard.rewrite(&input, &mut program, &mut Vec::new())?;
        Ok(program)
    }
}

fn built_in_generators(settings: &Settings) -> Result<Vec<Element>, Error> {
    match (&settings.group, &settings.chain) {
        (_, Choice::File(file)) => catalogue::generators_for(&file.chain()),
        (Some(name), _) => catalogue::find(name)?.generators(),
        (None, _) => Err(Error::no_generators()),
    }
}
