//! The one split of a group into the image and the kernel of a homomorphism.
//!
//! An element is mapped, and solved in the image. The same program, run on the group's own elements,
//! gives a *lift*, which differs from the element by one of the kernel. That is solved in turn.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use groupsift_core::Group;
use num_bigint::BigUint;

use crate::algebra::power::conjugate;
use crate::algebra::random::RandomElements;
use crate::element::{Ambient, Element};
use crate::error::{Error, Pass};
use crate::method::node::{Inputs, Node, Sifted, Solver, Standing, Workspace};
use crate::method::task::Task;
use crate::program::lines::Append;
use crate::program::trace::{Trace, Traced, Tracing};
use crate::recognise::names::Identity;

/// Without a presentation of the image, so many random members must lie in the kernel that was
/// found. Each shows a kernel that is too small with probability 1/2 or more.
const SAMPLES: usize = 30;

/// The first random elements are short words, and no fair sample.
const UNMIXED: usize = 20;

/// A homomorphism from the group, which is all that a kind of split has to supply.
pub(super) trait Homomorphism:
    Debug + Send + Sync + UnwindSafe + RefUnwindSafe + 'static
{
    /// Returns the image of `g`, or `None` if `g` breaks a structure that the group keeps.
    fn map(&self, g: &Element) -> Option<Element>;

    /// Returns a node for the group of `task`, which lies in the kernel.
    fn find_kernel(&self, task: &Task<'_>) -> Result<Node, Pass>;

    /// Returns an order that the kernel cannot exceed.
    fn kernel_bound(&self) -> BigUint;

    /// Returns the group's name, given those of the parts.
    fn name(&self, image: &Identity, kernel: &Identity) -> Option<String>;
}

#[derive(Debug)]
struct Split<H> {
    homomorphism: H,
    ambient: Ambient,
    image: Node,
    /// Preimages of the image's inputs. They are the split's first inputs, and the kernel's follow.
    lifts: Vec<Element>,
    /// The node and the number of its inputs, unless it is trivial.
    kernel: Option<(Node, usize)>,
}

/// Returns the node of the group of `task`, given that of its `image`, which was found for the images
/// of the generators.
pub(super) fn split(
    task: &Task<'_>,
    homomorphism: impl Homomorphism,
    image: Node,
) -> Result<Node, Pass> {
    let (group, generators) = (Tracing(task.ambient), Traced::generators(task.generators));
    let lifts = traced_inputs(&image, &group, &generators);
    let mut search = KernelSearch {
        task,
        homomorphism: &homomorphism,
        image: &image,
        lifts: &lifts,
        generators: Vec::new(),
        node: None,
        work: Workspace::default(),
    };
    // The kernel is the normal closure of the relators of a presentation, run on the lifts, and of
    // what the generators differ by from their own lifts.
    let relators = image.solver.relators();
    let mut values = (relators.iter())
        .flat_map(|x| x.elements(&group, &lifts))
        .collect::<Vec<_>>();
    values.sort_by_cached_key(|x| Trace::lines([&x.word]));
    let is_presented = relators.is_some() && image.standing == Standing::Proved;
    let mut random = RandomElements::unmixed(&group, &generators, task.settings.seed);
    let samples = std::iter::repeat_with(|| random.element()).skip(UNMIXED);
    let samples = samples.take(if is_presented { 0 } else { SAMPLES });
    for x in values {
        search.include(x, &generators)?;
    }
    for x in generators.iter().cloned().chain(samples) {
        if search.order() == homomorphism.kernel_bound() {
            break;
        }
        let residue = search.residue(&x)?;
        search.include(residue, &generators)?;
    }

    let (kernel, kernel_generators) = (search.node, search.generators);
    let (mut inputs, mut identity) = (lifts.clone(), image.identity.clone());
    if let Some(kernel) = &kernel {
        inputs.extend(traced_inputs(kernel, &group, &kernel_generators));
        identity.name = homomorphism.name(&image.identity, &kernel.identity);
        identity.order *= &kernel.identity.order;
    }
    let is_proved = is_presented && kernel.iter().all(|x| x.standing == Standing::Proved);
    Ok(Node {
        method: image.method,
        identity,
        standing: match image.standing {
            _ if is_proved => Standing::Proved,
            Standing::Assumed => Standing::Assumed,
            _ => Standing::Sampled,
        },
        inputs: Some(Inputs::new(task.group, &inputs)),
        solver: Box::new(Split {
            homomorphism,
            ambient: task.ambient.clone(),
            image,
            kernel: kernel.map(|node| (node, inputs.len() - lifts.len())),
            lifts: lifts.into_iter().map(|x| x.value).collect(),
        }),
    })
}

/// Returns what the inputs of `node` become if its generators are taken to be these.
fn traced_inputs(
    node: &Node,
    group: &Tracing<'_>,
    generators: &[Traced<Element>],
) -> Vec<Traced<Element>> {
    match &node.inputs {
        Some(inputs) => inputs.substitution.elements(group, generators),
        None => generators.to_vec(),
    }
}

/// The part of the kernel that has been found so far, which is a normal subgroup.
struct KernelSearch<'a, H> {
    task: &'a Task<'a>,
    homomorphism: &'a H,
    image: &'a Node,
    lifts: &'a [Traced<Element>],
    generators: Vec<Traced<Element>>,
    node: Option<Node>,
    work: Workspace,
}

impl<H: Homomorphism> KernelSearch<'_, H> {
    fn order(&self) -> BigUint {
        (self.node.as_ref()).map_or(1u8.into(), |node| node.identity.order.clone())
    }

    /// Returns the member `x` divided by the lift of its image.
    fn residue(&mut self, x: &Traced<Element>) -> Result<Traced<Element>, Pass> {
        let (group, work) = (Tracing(self.task.ambient), &mut self.work);
        let image = self.homomorphism.map(&x.value);
        let sifted = image.map(|y| self.image.solver.solve(&y, 0, work));
        if sifted.transpose()? != Some(Sifted::Member) {
            return Err(Pass::NotMine("the image of a member does not sift".into()));
        }
        let lift = work.answer.program().value(&group, self.lifts);
        Ok(group.multiply(&group.invert(&lift), x))
    }

    /// Grows the subgroup until it holds `x` and its conjugates under the `whole` group.
    fn include(&mut self, x: Traced<Element>, whole: &[Traced<Element>]) -> Result<(), Pass> {
        let (task, mut pending) = (self.task, vec![x]);
        while let Some(x) = pending.pop() {
            task.watch.report(|| "looking for the kernel".into())?;
            let is_known = match &self.node {
                Some(node) => node.solver.contains(&x.value, 0, &mut self.work)? == Sifted::Member,
                None => task.ambient.is_identity(&x.value),
            };
            if !is_known {
                pending.extend(
                    whole
                        .iter()
                        .map(|y| conjugate(&Tracing(task.ambient), &x, y)),
                );
                self.generators.push(x);
                let values = self.generators.iter().map(|x| x.value.clone());
                let subgroup = task.group.with_generators(values.collect());
                self.node = Some(self.homomorphism.find_kernel(&task.in_group(&subgroup))?);
            }
        }
        Ok(())
    }
}

impl<H: Homomorphism> Solver for Split<H> {
    fn solve(&self, g: &Element, seed: u64, work: &mut Workspace) -> Result<Sifted, Error> {
        let Some(image) = self.homomorphism.map(g) else {
            return Ok(Sifted::Failed);
        };
        match self.image.solver.solve(&image, seed, work)? {
            Sifted::Member => {}
            other => return Ok(other),
        }
        let of_lift = std::mem::take(work.answer.program());
        let lift = of_lift.value(&self.ambient, &self.lifts);
        let residue = self.ambient.multiply(&self.ambient.invert(&lift), g);
        if let Some((multiplications, _)) = &mut work.counts {
            *multiplications += of_lift.lines().len() as u64 + 2;
        }
        let of_residue = match &self.kernel {
            Some((kernel, _)) => match kernel.solver.solve(&residue, seed, work)? {
                Sifted::Member => std::mem::take(work.answer.program()),
                other => return Ok(other),
            },
            None if self.ambient.is_identity(&residue) => Default::default(),
            None => return Ok(Sifted::Failed),
        };
        let count = self.lifts.len() + self.kernel.as_ref().map_or(0, |&(_, count)| count);
        let (program, inputs) = (work.answer.begin(count), Vec::from_iter(0..count as u32));
        let (upper, lower) = inputs.split_at(self.lifts.len());
        let [lift, residue] = [(of_lift, upper), (of_residue, lower)].map(|(part, inputs)| {
            let names = program.append(&part, inputs);
            part.output().map(|value| names[value as usize])
        });
        let product = program.multiply(lift, residue);
        program.set_output(product);
        Ok(Sifted::Member)
    }

    fn image(&self) -> Option<&Node> {
        Some(&self.image)
    }
}
