//! From the user's generators, through the list of methods, to a prepared chain.

use std::sync::OnceLock;
use std::time::{Duration, Instant};

use groupsift_core::{Program, ProgramView};

use super::options::Options;
use crate::algebra::generators::Generated;
use crate::algebra::random::RandomElements;
use crate::algebra::table::{evaluate, longest_program};
use crate::builder::{Request, build_either};
use crate::chain::catalogue;
use crate::chain::file::ChainFile;
use crate::element::{Ambient, Element};
use crate::error::Error;
use crate::method;
use crate::method::proof::{Proof, prove};
use crate::method::solver::{Found, Kind};
use crate::method::task::{Choice, Settings, Task};
use crate::recognise::standard::Standard;

/// The sift, prepared for one set of generators. Threads may share it.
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
    /// The generators as they were given, the standard generators in that shape, and its arithmetic.
    generators: Vec<Element>,
    standard: Option<Vec<Element>>,
    ambient: Ambient,
    pub(super) group: Generated,
    pub(super) settings: Settings,
    pub(super) found: Found,
    /// The time that the proof may take, and the proof once it has been needed.
    time_left: Duration,
    proof: OnceLock<Proof>,
}

impl Sifter {
    /// Chooses a method for the group that the generators generate, and prepares it: a built-in
    /// chain, elimination for an alternating, symmetric, linear or symplectic group, or a
    /// stabiliser chain. A group that none of them reaches within the limits is an [`Error::Limit`].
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
        let (start, group) = (Instant::now(), Generated::new(&generators)?);
        let found = method::find(&Task::new(&group, &settings, &settings.limits.start()))?;
        let extend = |standard: &Standard| {
            standard
                .elements
                .iter()
                .map(|x| group.extend(x.clone()))
                .collect()
        };
        Ok(Self {
            ambient: Ambient::new(generators[0].shape())?,
            standard: found.standard.as_ref().map(extend),
            time_left: settings.limits.time.saturating_sub(start.elapsed()),
            proof: OnceLock::new(),
            generators,
            group,
            settings,
            found,
        })
    }

    /// Returns the proof that every member sifts, which the first call must find.
    pub(super) fn proof(&self) -> &Proof {
        self.proof.get_or_init(|| {
            let watch = self.settings.limits.resume(self.time_left);
            prove(&Task::new(&self.group, &self.settings, &watch), &self.found)
        })
    }

    /// Returns the group's name: that which its chain file records, or `G` if it has none.
    pub fn group(&self) -> &str {
        self.chain().chain().group()
    }

    /// Returns the name that the group was recognised by.
    pub(crate) fn name(&self) -> Option<&str> {
        self.found.identity.name.as_deref()
    }

    /// Returns what a failed sift assumes where the chain has no proof at hand to fall back on.
    pub(crate) fn caveat_alone(&self) -> Result<Option<String>, Error> {
        match self.proof() {
            Proof::Complete => Ok(None),
            Proof::Assuming(assumption) => Ok(Some(assumption.clone())),
            Proof::Instead(proved)
                if ![&proved.identity.order, &0u8.into()].contains(&&self.found.identity.order) =>
            {
                Err(Error::Generators(format!(
                    "the group has order {}, which is not the chain's",
                    proved.identity.order
                )))
            }
            _ => Ok(Some(
                "the chain fits these generators, which `groupsift chain verify` checks".into(),
            )),
        }
    }

    pub(crate) fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Returns the generators on the points that they move.
    pub(crate) fn generated(&self) -> &Generated {
        &self.group
    }

    pub(crate) fn method(&self) -> Kind {
        self.found.method
    }

    /// Returns the chain. An alternating, symmetric, linear or symplectic group that is answered
    /// by elimination has no use for one, and gives that of its trivial subgroup.
    ///
    /// For a built-in group this is a chain that serves every representation, though the sift may
    /// run a stabiliser chain that is quicker in this one.
    pub fn chain(&self) -> &ChainFile {
        self.found.portable.as_ref().unwrap_or(self.running())
    }

    /// Returns the chain that the sift runs.
    pub(crate) fn running(&self) -> &ChainFile {
        self.found.solver.file()
    }

    /// Returns the generators, which are the inputs of every answer.
    pub fn generators(&self) -> &[Element] {
        &self.generators
    }

    /// Returns the elements in which the chain is written: the generators if they are standard,
    /// and otherwise the standard generators that were found. A group that is a built-in one modulo
    /// scalars has a third, which generates its scalars.
    pub fn standard_generators(&self) -> &[Element] {
        self.standard.as_ref().unwrap_or(&self.generators)
    }

    /// Returns the arithmetic of the generators' shape.
    pub fn ambient(&self) -> &Ambient {
        &self.ambient
    }

    /// Returns endless random members, the same ones for the same seed.
    pub fn random_elements(&self) -> impl Iterator<Item = Element> + Send {
        let Generated {
            ambient,
            generators,
            ..
        } = &self.group;
        let mut random = RandomElements::new(ambient, generators, !self.settings.seed);
        std::iter::repeat_with(move || self.group.extend(random.element()))
    }

    /// Evaluates `program` in the generators.
    pub fn evaluate(&self, program: &ProgramView) -> Result<Element, Error> {
        let (ambient, generators) = self.group.parts();
        Ok(self.group.extend(evaluate(program, ambient, generators)?))
    }

    /// Searches for a verified chain of at most `budget` stored elements in these generators, as
    /// `groupsift chain build` does. It is a black-box chain if one is found within the sifter's
    /// limits, and otherwise a stabiliser chain.
    pub fn build_chain(&self, budget: u16) -> Result<ChainFile, Error> {
        let request = Request {
            budget: budget.into(),
            seed: self.settings.seed,
            ..Request::default()
        };
        Ok(build_either(
            self.group.parts(),
            &request,
            false,
            &self.settings.limits.start(),
        )?
        .0)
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
