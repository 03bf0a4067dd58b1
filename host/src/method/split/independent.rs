//! Permutations whose generators fall into sets that move different points, as those of a graph with
//! many parts do. The group is the direct product of their groups, so there is no kernel to find, and
//! no element of the whole degree is ever multiplied.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::algebra::blocks::Classes;
use crate::algebra::generators::Generated;
use crate::element::Element;
use crate::error::{Error, Pass};
use crate::method::node::{
    Child, Content, Node, Part, Proof, Sifted, Solver, Standing, Task, Verdict, Workspace,
};
use crate::program::lines::{Append, Program};
use crate::recognise::names::{Core, Identity, product};

#[derive(Clone, Debug)]
struct Product {
    generators: usize,
    /// For each point that is moved, the number of its factor and its own number there.
    places: Vec<Option<(u32, u32)>>,
    factors: Vec<Factor>,
    /// Factors that are written alike share one node.
    kinds: Vec<Child>,
}

#[derive(Clone, Debug, Default)]
struct Factor {
    degree: usize,
    /// The numbers of its generators.
    inputs: Vec<u32>,
    kind: usize,
}

pub(in crate::method) fn find(task: &Task<'_>) -> Result<Node, Pass> {
    let degree = task.generators[0].degree().ok_or(Pass::NotApplicable)?;
    let first_point = |x: &Element| x.moved_points().next().map(|(point, _)| point);
    let mut classes = Classes::new(degree);
    for x in task.generators {
        let first = first_point(x).unwrap_or(0);
        x.moved_points()
            .for_each(|(point, _)| _ = classes.join(first, point));
    }
    let mut by_leader = BTreeMap::<u32, Factor>::new();
    for (x, number) in task.generators.iter().zip(0..) {
        if let Some(point) = first_point(x) {
            let factor = by_leader.entry(classes.leader(point)).or_default();
            factor.inputs.push(number);
        }
    }
    if by_leader.len() < 2 {
        return Err(Pass::NotApplicable);
    }
    let (mut places, mut factors) = (vec![None; degree], Vec::from_iter(by_leader.into_values()));
    let mut lists = IndexSet::<Vec<Element>, FxBuildHasher>::default();
    for (factor, number) in factors.iter_mut().zip(0..) {
        let own = || factor.inputs.iter().map(|&x| &task.generators[x as usize]);
        let mut degree = 0;
        for (point, _) in own().flat_map(Element::moved_points) {
            if places[point as usize].is_none() {
                places[point as usize] = Some((number, degree as u32));
                degree += 1;
            }
        }
        let local = |point: u32| places[point as usize].map_or(0, |(_, own)| own);
        let restricted = |x: &Element| {
            let moved = x
                .moved_points()
                .map(|(point, image)| (local(point), local(image)));
            Element::from_moved(degree, moved.collect())
        };
        let kind = lists.insert_full(own().map(restricted).collect()).0;
        (factor.degree, factor.kind) = (degree, kind);
    }
    let mut kinds = Vec::new();
    for generators in lists {
        let group = Generated::with_support(&generators, task.watch.limits.memory)?.0;
        let node = task.part(&group, None).map_err(|pass| {
            let (degree, reason) = (
                generators[0].degree().unwrap_or(0),
                pass.into_error().to_string(),
            );
            Pass::OutOfReach(format!(
                "it splits into {} independent factors, among them\n  \
                 on {degree} points: out of reach: {}",
                factors.len(),
                reason.replace('\n', "\n  ")
            ))
        })?;
        kinds.push(Child::new(group, node));
    }
    let generators = task.generators.len();
    Ok(Product {
        generators,
        places,
        factors,
        kinds,
    }
    .into_node())
}

impl Product {
    fn into_node(self) -> Node {
        let order = |factor: &Factor| self.kinds[factor.kind].node.identity.order.clone();
        let is_proved = (self.kinds.iter()).all(|kind| kind.node.standing == Standing::Proved);
        Node {
            method: "independent factors",
            identity: Identity {
                order: product(&self.factors, &order),
                name: None,
                core: Core::Unknown,
            },
            standing: match is_proved {
                true => Standing::Proved,
                false => Standing::LowerBound,
            },
            inputs: None,
            packed: None,
            solver: Box::new(self),
        }
    }

    /// Hands each factor that `g` moves to `ask`, with its node and the action of `g` there, until
    /// one is no member.
    fn each_factor(
        &self,
        g: &Element,
        mut ask: impl FnMut(&Factor, &Node, &Element) -> Result<Sifted, Error>,
    ) -> Result<Sifted, Error> {
        let mut moved = BTreeMap::<u32, Vec<(u32, u32)>>::new();
        for (point, image) in g.moved_points() {
            match [point, image].map(|point| self.places[point as usize]) {
                [Some((factor, point)), Some((other, image))] if factor == other => {
                    moved.entry(factor).or_default().push((point, image));
                }
                _ => return Ok(Sifted::Outside),
            }
        }
        for (factor, moved) in moved {
            let factor = &self.factors[factor as usize];
            let node = &self.kinds[factor.kind].node;
            match ask(factor, node, &Element::from_moved(factor.degree, moved))? {
                Sifted::Member => {}
                Sifted::Failed if node.standing == Standing::Proved => return Ok(Sifted::Outside),
                other => return Ok(other),
            }
        }
        Ok(Sifted::Member)
    }
}

impl Solver for Product {
    fn solve(&self, g: &Element, seed: u64, work: &mut Workspace) -> Result<Sifted, Error> {
        let (mut whole, mut product) = (Program::new(self.generators), None);
        let sifted = self.each_factor(g, |factor, node, action| {
            let sifted = node.solve(action, seed, work)?;
            if sifted == Sifted::Member {
                let value = whole.call(work.answer.program(), &factor.inputs);
                product = whole.multiply(product, value);
            }
            Ok(sifted)
        })?;
        whole.set_output(product);
        *work.answer.begin(0) = whole;
        Ok(sifted)
    }

    fn contains(&self, g: &Element, seed: u64, work: &mut Workspace) -> Result<Sifted, Error> {
        self.each_factor(g, |_, node, action| {
            node.solver.contains(action, seed, work)
        })
    }

    fn parts(&self) -> Vec<Part<'_>> {
        let mut factors = Vec::from_iter(&self.factors);
        factors.sort_by_key(|factor| (factor.degree, factor.kind));
        let part = |factor: &Factor| Part {
            role: format!("on {} points", factor.degree),
            content: Content::Node {
                child: &self.kinds[factor.kind],
                surplus: 1,
            },
        };
        factors.into_iter().map(part).collect()
    }

    fn prove_by_parts(&self, task: &Task<'_>) -> Option<Proof> {
        let (mut proved, mut gap) = (self.clone(), None);
        for kind in &mut proved.kinds {
            kind.prove(task);
            gap = gap.or_else(|| kind.gap("a factor"));
        }
        let verdict = gap.unwrap_or(Verdict::Proved("its parts"));
        Some(Proof::instead(proved.into_node(), verdict))
    }
}
