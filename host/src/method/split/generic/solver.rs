//! The node of a split.

use std::sync::Arc;

use groupsift_core::Group;

use super::growth::Growth;
use super::layer::{Splitting, Target};
use super::level::{Level, Reading, divide};
use crate::algebra::generators::Generated;
use crate::element::{Ambient, Element};
use crate::error::{Error, Pass};
use crate::method::node::{
    Child, Inputs, Node, Part, Proof, Sifted, Solver, Standing, Task, Verdict, Workspace,
};
use crate::program::lines::{Append, Program};
use crate::program::substitution::Substitution;
use crate::program::trace::{Trace, Traced, Words};
use crate::recognise::names::{Core, Identity};

/// The random members that must sift before a split is used, and before one is assumed to be whole.
const TESTS: usize = 4;
const THOROUGH_TESTS: usize = 30;

const SAMPLED: &str = "the parts and kernels are whole, as 30 random members suggest \
    (the chance of an error is about 10^-9)";

/// Returns the node of the group of `task`. If it is a *cover*, the node of the first layer's image
/// is known, for the images of the generators.
pub(in crate::method::split) fn split(
    task: &Task<'_>,
    splitting: Splitting,
    cover_of: Option<(Generated, Node)>,
) -> Result<Node, Pass> {
    let is_admitted = |x: &Element| (splitting.admits)(&splitting.view(x.clone()));
    if !task.generators.iter().all(is_admitted) {
        return Err(Pass::NotApplicable);
    }
    task.afford(40)?;
    let (splitting, is_cover) = (&Arc::new(splitting), cover_of.is_some());
    let mut growth = Growth::new(task, splitting, task.settings.seed);
    let mut tests = TESTS;
    if let Some((group, node)) = cover_of {
        // No proof of the split will follow unless the image is proved.
        if node.standing != Standing::Proved {
            tests = THOROUGH_TESTS;
        }
        growth.levels[0].generators = growth.generators.clone();
        growth.set_child(0, Child::new(group, node));
    }
    growth.include(growth.generators.clone())?;
    growth.test(tests)?;
    Ok(Split::node(&growth, is_cover))
}

#[derive(Debug)]
struct Split {
    splitting: Arc<Splitting>,
    ambient: Ambient,
    /// The lifts of all the levels, in order, are the node's inputs.
    levels: Vec<Level<Element>>,
    inputs: usize,
    /// The elements of the levels in terms of the generators, from which a proof goes on.
    words: Substitution,
    is_cover: bool,
}

impl Split {
    fn node(growth: &Growth<'_>, is_cover: bool) -> Node {
        let (task, splitting, levels) = (&growth.task, growth.splitting, &growth.levels);
        let layers = || levels.iter().zip(&splitting.layers);
        let nodes = || levels.iter().filter_map(|level| level.image.node());
        let mut lifts = Vec::from_iter(levels.iter().flat_map(Level::lifts).cloned());
        if lifts.is_empty() {
            lifts.push(growth.generators[0].clone());
        }
        let mut identity = Identity {
            order: layers().map(|(x, layer)| x.image.order(layer)).product(),
            name: None,
            core: Core::Unknown,
        };
        // A group that is all of one part, or a cover of it, is named after that.
        let mut parts = layers().filter(|(level, _)| !level.lifts().is_empty());
        if let Some((level, layer)) = parts.next()
            && let (Some(node), Target::Group(elements)) = (level.image.node(), &layer.target)
            && let (Some(name), 1) = (&node.identity.name, elements.surplus())
        {
            identity.name = match parts.next() {
                None => Some(name.clone()),
                Some(_) => {
                    is_cover.then(|| format!("{}.{name}", &identity.order / &node.identity.order))
                }
            };
        }
        let first = nodes().next().filter(|_| is_cover);
        let words = levels.iter().flat_map(Level::elements).map(|x| &x.word);
        Node {
            method: first.map_or(splitting.method, |node| node.method),
            identity,
            standing: match first.map(|node| node.standing) {
                _ if growth.depth <= 1 && nodes().all(|x| x.standing == Standing::Proved) => {
                    Standing::Proved
                }
                Some(standing @ (Standing::Sampled | Standing::Assumed)) => standing,
                _ => Standing::LowerBound,
            },
            inputs: Some(Inputs::new(task.group, &lifts)),
            packed: None,
            solver: Box::new(Self {
                splitting: Arc::clone(splitting),
                ambient: task.ambient.clone(),
                levels: levels.iter().map(|x| x.map(|x| x.value.clone())).collect(),
                inputs: lifts.len(),
                words: Substitution::new(task.generators.len(), words),
                is_cover,
            }),
        }
    }

    /// Returns the levels in the form in which they can grow, with new random numbers.
    fn resume<'a>(&'a self, task: &Task<'a>) -> Growth<'a> {
        let mut growth = Growth::new(task, &self.splitting, !task.settings.seed);
        let letters = Vec::from_iter((0..task.generators.len() as u32).map(Trace::generator));
        let mut words = self.words.elements(&Words, &letters).into_iter();
        let mut traced = |value: &Element| Traced {
            value: value.clone(),
            word: words.next().unwrap_or_default(),
        };
        growth.levels = self.levels.iter().map(|x| x.map(&mut traced)).collect();
        growth
    }

    /// Sifts `g`, and appends its program to `whole` if there is one.
    fn sift(
        &self,
        g: &Element,
        seed: u64,
        work: &mut Workspace,
        mut whole: Option<&mut Program>,
    ) -> Result<Sifted, Error> {
        let mut rest = self.splitting.view(g.dense().into_owned());
        if !(self.splitting.admits)(&rest) {
            return Ok(Sifted::Outside);
        }
        let is_faithful = self.splitting.is_isomorphism;
        let (mut first_input, mut product) = (0, None);
        for (index, (level, layer)) in self.levels.iter().zip(&self.splitting.layers).enumerate() {
            let inputs = first_input..first_input + level.lifts().len() as u32;
            // The first image is that of the generators themselves, so it lacks nothing.
            let is_top = index == 0 && !self.is_cover && !self.splitting.is_top_assumed;
            first_input = inputs.end;
            let needs_program = whole.is_some() || !is_faithful;
            match level
                .image
                .read((layer, &rest), (seed, needs_program), work)?
            {
                Reading::Trivial => continue,
                Reading::Sifted(Sifted::Member) => {}
                Reading::Undefined | Reading::Sifted(Sifted::Outside) if is_top => {
                    return Ok(Sifted::Outside);
                }
                Reading::Sifted(Sifted::Failed)
                    if is_top
                        && level
                            .image
                            .node()
                            .is_none_or(|x| x.standing == Standing::Proved) =>
                {
                    return Ok(Sifted::Outside);
                }
                Reading::Undefined | Reading::Sifted(Sifted::Outside) => return Ok(Sifted::Failed),
                Reading::Sifted(other) => return Ok(other),
            }
            let program = &*work.answer.program();
            if let Some(whole) = &mut whole {
                let lift = whole.call(program, &Vec::from_iter(inputs));
                product = whole.multiply(product, lift);
                whole.set_output(product);
            }
            if let Some((multiplications, _)) = &mut work.counts {
                *multiplications += program.lines().len() as u64 + 2;
            }
            if !is_faithful {
                let quotient = divide(&self.ambient, &rest.element, (program, level.lifts()));
                rest = self.splitting.view(quotient);
            }
        }
        Ok(
            match is_faithful || self.ambient.is_identity(&rest.element) {
                true => Sifted::Member,
                false => Sifted::Failed,
            },
        )
    }
}

impl Solver for Split {
    fn solve(&self, g: &Element, seed: u64, work: &mut Workspace) -> Result<Sifted, Error> {
        let mut program = Program::new(self.inputs);
        let sifted = self.sift(g, seed, work, Some(&mut program))?;
        *work.answer.begin(0) = program;
        Ok(sifted)
    }

    fn contains(&self, g: &Element, seed: u64, work: &mut Workspace) -> Result<Sifted, Error> {
        self.sift(g, seed, work, None)
    }

    fn image(&self) -> Option<&Node> {
        self.levels.first()?.image.node().filter(|_| self.is_cover)
    }

    fn parts(&self) -> Vec<Part<'_>> {
        let layers = self.levels.iter().zip(&self.splitting.layers);
        layers
            .filter_map(|(x, layer)| x.image.part(layer))
            .collect()
    }

    fn prove_by_parts(&self, task: &Task<'_>) -> Option<Proof> {
        let unproved = |image: &Node| image.standing != Standing::Proved;
        if self.image().is_some_and(unproved) {
            return None;
        }
        // The proof leaves time for the tests that must do without it.
        let attempt = task.watch.until(0.8).run(|watch| {
            let mut growth = self.resume(&Task { watch, ..*task });
            let verdict = growth.prove(SAMPLED)?;
            if !matches!(verdict, Verdict::Proved(_)) {
                growth.depth = growth.levels.len();
                growth.test(THOROUGH_TESTS)?;
            }
            Ok::<_, Pass>((Self::node(&growth, self.is_cover), verdict))
        });
        let limit = match attempt.map_err(Pass::from).flatten() {
            Ok((_, Verdict::Missing(reason))) => reason,
            Ok((node, verdict)) => return Some(Proof::instead(node, verdict)),
            Err(pass) => pass.into_error().to_string(),
        };
        let mut growth = self.resume(task);
        Some(
            match growth.levels.len() > 1 && growth.test(THOROUGH_TESTS).is_ok() {
                true => Proof::instead(
                    Self::node(&growth, self.is_cover),
                    Verdict::Assuming(format!("{SAMPLED}; the proof is out of reach: {limit}")),
                ),
                false => Verdict::Missing(limit).into(),
            },
        )
    }

    fn relators(&self, task: &Task<'_>) -> Result<Option<Substitution>, Error> {
        let relators = self.resume(task).relators().map_err(Pass::into_error)?;
        Ok(relators.map(|words| Substitution::new(task.generators.len(), &words)))
    }
}
