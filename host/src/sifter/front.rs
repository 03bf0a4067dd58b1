//! From the user's generators, through the list of methods, to a node and its answers.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use groupsift_core::{Outcome, ProgramView};

use super::exact::Original;
use super::options::Options;
use crate::algebra::generators::Generated;
use crate::builder::{Request, build_either};
use crate::chain::catalogue;
use crate::chain::file::{ChainFile, check_storable};
use crate::element::{Ambient, Compacting, Element, Support};
use crate::error::Error;
use crate::limits::Budget;
use crate::method::node::{Chains, Inputs, Node, Proof, Sifted, Verdict, Workspace};
use crate::method::settings::{Choice, Settings, Splits};
use crate::method::{self, packing};
use crate::program::lines::Program;
use crate::program::substitution::Substitution;
use crate::stabilisers::{Stabilisers, Storage};

/// What a caller wants to know of an element.
#[derive(Clone, Copy)]
pub(super) enum Need {
    Membership,
    Program,
}

/// The sift, prepared for one set of generators. Threads may share it.
///
/// A [`Group`](crate::Group) is easier to use. This gives control over the buffers and the random numbers.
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
    standard: OnceLock<Option<Vec<Element>>>,
    ambient: Ambient,
    /// The group on the points that it moves, and those points unless they are all.
    pub(crate) group: Generated,
    support: Option<Support>,
    /// In characteristic 0, the group of which that is the image modulo a prime.
    original: Option<Original>,
    pub(crate) settings: Settings,
    pub(crate) node: Node,
    /// What the preparation has left for the proof, and the proof once it has been needed.
    pub(crate) budget: Arc<Budget>,
    proof: OnceLock<Proof>,
    /// What [`chain`](Self::chain) gives if no node has one.
    other_chain: OnceLock<ChainFile>,
    /// See [`charted`](Self::charted).
    recognised: OnceLock<Option<Node>>,
}

impl Sifter {
    /// Chooses a method for the group that the generators generate, and prepares it: a built-in
    /// chain, elimination for an alternating, symmetric or classical group, a stabiliser
    /// chain, discrete logarithms, centralisers of involutions, or a split into parts that these
    /// methods take. A group that none of them reaches within the limits is an [`Error::Limit`], and
    /// one that is proved infinite an [`Error::Generators`].
    pub fn new(options: Options) -> Result<Self, Error> {
        let Options {
            mut generators,
            settings,
        } = options;
        if !(settings.epsilon > 0.0 && settings.epsilon < 0.5) {
            return Err(groupsift_core::Error::ErrorBound.into());
        }
        let budget = Budget::new(settings.limits);
        let proof = OnceLock::new();
        let (group, support, original, node) = budget.run(|watch| {
            if generators.is_empty() {
                generators = built_in_generators(&settings)?;
            }
            let original = Original::of(&generators)?;
            let images = original
                .as_ref()
                .map(|own| Vec::from_iter(generators.iter().filter_map(|x| own.reduce(x))));
            let (group, support) = Generated::with_support(
                images.as_ref().unwrap_or(&generators),
                settings.limits.memory,
            )?;
            let task = &method::task(&group, &settings, watch);
            let node = method::find(task)?;
            if let Some(original) = &original {
                // A stabiliser chain is proved as its presentation is made, and a split must be before.
                let proved = (!node.solver.parts().is_empty())
                    .then(|| proof.get_or_init(|| node.prove(task)));
                let last = proved.and_then(|proof| proof.instead.as_deref());
                if let Some(verdict) = original.prove_finite(task, last.unwrap_or(&node))? {
                    proof.get_or_init(|| verdict.into());
                }
            }
            Ok::<_, Error>((group, support, original, node))
        })??;
        Ok(Self {
            ambient: Ambient::new(generators[0].shape())?,
            budget: budget.into(),
            standard: OnceLock::new(),
            recognised: OnceLock::new(),
            proof,
            original,
            other_chain: OnceLock::new(),
            generators,
            group,
            support,
            settings,
            node,
        })
    }

    /// Returns the node that is found without any split, within the limits afresh.
    fn unsplit(&self) -> Option<Node> {
        let settings = &Settings {
            splits: Splits::Never,
            ..self.settings.clone()
        };
        let find = |watch: &_| method::find(&method::task(&self.group, settings, watch));
        settings.limits.start().run(find).flatten().ok()
    }

    /// Returns the node whose chain and standard generators users see. If a built-in group runs a plain
    /// stabiliser chain, the first call recognises it.
    fn charted(&self) -> &Node {
        let is_plain = |chains: Chains<'_>| {
            !chains.portable.is_built_in() && matches!(self.settings.chain, Choice::BuiltIn(_))
        };
        let is_known = self
            .name()
            .is_some_and(|name| catalogue::find(name).is_ok());
        let recognised = (is_known && self.node.solver.chains().is_some_and(is_plain))
            .then(|| self.recognised.get_or_init(|| self.unsplit()).as_ref());
        recognised.flatten().unwrap_or(&self.node)
    }

    /// Returns the elements that a chain is written in, unless they are the generators.
    fn standard_inputs(&self) -> Option<&Inputs> {
        let node = self.charted();
        match node.first_chains() {
            Some(_) => node.inputs.as_ref(),
            None => node.packed.as_ref(),
        }
    }

    /// Returns the outcome for `element`, and what it assumes or why it is undecided. A member's
    /// program is left in `work` if that is the `need`.
    #[inline]
    pub(super) fn decide(
        &self,
        element: &Element,
        index: u64,
        need: Need,
        work: &mut Workspace,
    ) -> Result<(Outcome, Option<&str>), Error> {
        let Some(g) = self.restrict(element) else {
            return Ok((Outcome::NotMember, None));
        };
        let seed = self.settings.seed.rotate_left(32) ^ index;
        let ask = |node: &Node, work: &mut Workspace| match need {
            _ if self.original.is_some() => match node.solve(&g, seed, work)? {
                Sifted::Member if !self.is_value(element, work.answer.program())? => {
                    Ok(Sifted::Outside)
                }
                sifted => Ok(sifted),
            },
            Need::Membership => node.solver.contains(&g, seed, work),
            Need::Program => node.solve(&g, seed, work),
        };
        let sifted = ask(&self.node, work)?;
        if !matches!(sifted, Sifted::Failed | Sifted::GaveUp) {
            return Ok((sifted.into(), None));
        }
        let (proof, mut sifted) = (self.proof(), sifted);
        if let Some(proved) = &proof.instead {
            // The proof's work is no part of the paper's counts.
            let counts = work.counts.take();
            let again = ask(proved, work);
            work.counts = counts;
            sifted = again?;
        }
        Ok(match (&proof.verdict, sifted) {
            (Verdict::Missing(reason), Sifted::Failed | Sifted::GaveUp) => {
                (Outcome::Undecided, Some(reason))
            }
            (Verdict::Assuming(assumption), Sifted::Failed) => {
                (Outcome::NotMember, Some(assumption))
            }
            _ => (sifted.into(), None),
        })
    }

    fn is_value(&self, element: &Element, program: &Program) -> Result<bool, Error> {
        Ok(element.convert(self.ambient.shape()) == Some(self.value_of(program)?))
    }

    /// Returns `element` in the shape that the node works on, unless that shows it to be no member.
    #[inline]
    pub(super) fn restrict<'e>(&self, element: &'e Element) -> Option<Cow<'e, Element>> {
        let fitted = match element.shape() == self.ambient.shape() {
            true => Cow::Borrowed(element),
            false => Cow::Owned(element.convert(self.ambient.shape())?),
        };
        match (&self.support, &self.original) {
            (Some(support), _) => support.restrict(&fitted).map(Cow::Owned),
            (_, Some(original)) => original.reduce(&fitted).map(Cow::Owned),
            _ => Some(fitted),
        }
    }

    /// Returns `x` in the shape of the generators as they were given.
    pub(super) fn extend(&self, x: Element) -> Element {
        match &self.support {
            Some(support) => support.extend(&x),
            None => x,
        }
    }

    /// Returns the proof that every member sifts, which the first call must find.
    pub(super) fn proof(&self) -> &Proof {
        self.proof.get_or_init(|| {
            let prove = |watch: &_| {
                self.node
                    .prove(&method::task(&self.group, &self.settings, watch))
            };
            (self.budget.run(prove))
                .unwrap_or_else(|limit| Verdict::Missing(limit.to_string()).into())
        })
    }

    /// Returns the group's name: that which its chain file records, or `G` if it has none.
    pub fn group(&self) -> &str {
        let recorded = (self.node.with_images()).find_map(|node| node.solver.group_name());
        recorded.or(self.name()).unwrap_or("G")
    }

    /// Returns the name that the group was recognised by.
    pub(crate) fn name(&self) -> Option<&str> {
        self.node.identity.name.as_deref()
    }

    /// Returns what a failed sift assumes where the chain has no proof at hand to fall back on.
    pub(crate) fn caveat_alone(&self) -> Result<Option<String>, Error> {
        let proof = self.proof();
        match (&proof.instead, &proof.verdict) {
            (None, Verdict::Proved(_)) => Ok(None),
            (None, Verdict::Assuming(assumption)) => Ok(Some(assumption.clone())),
            (Some(proved), _)
                if ![&proved.identity.order, &0u8.into()].contains(&&self.node.identity.order) =>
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

    /// Returns the chain. For a group that is taken apart, the first call makes a stabiliser chain.
    /// If that is out of reach, or the group is answered by elimination, it is the chain of the
    /// trivial subgroup.
    ///
    /// For a built-in group this is a chain that serves every representation, though the sift may
    /// run a stabiliser chain that is quicker in this one.
    pub fn chain(&self) -> &ChainFile {
        let whole = || {
            let node = self.unsplit()?;
            Some(
                node.solver
                    .chains()
                    .filter(|_| node.inputs.is_none())?
                    .portable
                    .clone(),
            )
        };
        let trivial = || {
            let watch = &self.settings.limits.start();
            let chain = Stabilisers::new(&self.group.ambient, watch, &[], 0);
            let file = chain
                .finish(self.generators.len())
                .0
                .encode(self.group(), Storage::Ample);
            file.expect("a chain with no lines fits a file")
        };
        match self.charted().first_chains() {
            Some(chains) => chains.portable,
            None => self
                .other_chain
                .get_or_init(|| whole().unwrap_or_else(trivial)),
        }
    }

    /// Returns the chains that the sift runs, or that its image modulo scalars does.
    pub(crate) fn chains(&self) -> Option<Chains<'_>> {
        self.node.first_chains()
    }

    /// Returns the generators, which are the inputs of every answer.
    pub fn generators(&self) -> &[Element] {
        &self.generators
    }

    /// Returns the elements in which the chain is written: the generators if they are standard,
    /// and otherwise the standard generators that were found. A group that is a built-in one modulo
    /// scalars has a third, which generates its scalars.
    pub fn standard_generators(&self) -> &[Element] {
        let in_given_shape = |inputs: &Inputs| match &self.original {
            Some(own) => (inputs.substitution).elements(&own.group.ambient, &own.group.generators),
            None => {
                Vec::from_iter((inputs.group.generators.iter()).map(|x| self.extend(x.clone())))
            }
        };
        let standard = (self.standard).get_or_init(|| self.standard_inputs().map(in_given_shape));
        standard.as_ref().unwrap_or(&self.generators)
    }

    /// Returns the arithmetic of the generators' shape.
    pub fn ambient(&self) -> &Ambient {
        &self.ambient
    }

    /// Returns endless random members, the same ones for the same seed.
    pub fn random_elements(&self) -> impl Iterator<Item = Element> + Send {
        let (group, seed) = (&self.group, !self.settings.seed);
        let few = self.node.packed.as_ref().map_or(group, |few| &few.group);
        let mut random =
            packing::random_elements(self.original.as_ref().map_or(few, |own| &own.group), seed);
        std::iter::repeat_with(move || self.extend(random()))
    }

    /// Evaluates `program` in the generators.
    pub fn evaluate(&self, program: &ProgramView) -> Result<Element, Error> {
        self.value_of(&program.into())
    }

    pub(crate) fn value_of(&self, program: &Program) -> Result<Element, Error> {
        if let Some(original) = self
            .original
            .as_ref()
            .filter(|_| program.inputs() as usize == self.generators.len())
        {
            return Ok(original.values(program, &[program.output()]).swap_remove(0));
        }
        let value = program.evaluate(&Compacting(&self.group.ambient), &self.group.generators)?;
        Ok(self.extend(value))
    }

    /// Searches for a verified chain of at most `budget` stored elements in these generators, as
    /// `groupsift chain build` does. It is a black-box chain if one is found within the sifter's
    /// limits, and otherwise a stabiliser chain.
    pub fn build_chain(&self, budget: u16) -> Result<ChainFile, Error> {
        check_storable(self.ambient.shape())?;
        let request = Request {
            budget: budget.into(),
            seed: self.settings.seed,
            ..Request::default()
        };
        Ok(build_either(&self.group, &request, false, &self.settings.limits.start())?.0)
    }

    /// Returns the [standard generators](Self::standard_generators) in terms of the given ones.
    pub(crate) fn standard_substitution(&self) -> Cow<'_, Substitution> {
        match self.standard_inputs() {
            Some(inputs) => Cow::Borrowed(&inputs.substitution),
            None => Cow::Owned(Substitution::identity(self.generators.len())),
        }
    }
}

fn built_in_generators(settings: &Settings) -> Result<Vec<Element>, Error> {
    match (&settings.group, &settings.chain) {
        (_, Choice::File(file)) => catalogue::generators_for(&file.chain()),
        (Some(name), _) => catalogue::find(name)?.generators(),
        (None, _) => Err(Error::no_generators()),
    }
}
