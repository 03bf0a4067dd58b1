//! The method for every other group that has short orbits: a stabiliser chain.

use groupsift_core::{Group, GroupAction};
use rustc_hash::FxHashMap;

use super::chain::Fitted;
use super::elimination::{self, Eliminator};
use crate::element::{Ambient, Element};
use crate::error::{Error, Pass};
use crate::method::node::{Node, Sifted, Standing};
use crate::method::task::Task;
use crate::program::lines::{Append, Program, Value};
use crate::program::writer::Writer;
use crate::recognise::names::{Identity, at_bound};
use crate::stabilisers::{Level, Point, Stabilisers, Storage};

const METHOD: &str = "stabiliser chain";

pub(in crate::method) fn find(task: &Task<'_>) -> Result<Node, Pass> {
    let mut chain = Stabilisers::new(task.ambient, task.watch, &[], task.settings.seed);
    match chain.generate(task.generators, |_| false) {
        Err(Error::Limit(limit)) if chain.order_from(0) >= 10u8.into() => {
            let digits = chain.order_from(0).to_string().len() - 1;
            Err(Error::Limit(format!("its order is at least 10^{digits}; {limit}")).into())
        }
        result => Ok(result.and_then(|()| prepare(task, chain))?),
    }
}

/// Returns the node of a `chain` for the generators of `task`. Core runs it if it fits a chain file.
pub(in crate::method) fn prepare(task: &Task<'_>, chain: Stabilisers<'_>) -> Result<Node, Error> {
    let order = chain.order_from(0);
    let name = at_bound(task.ambient, task.generators, &order);
    let standing = match name {
        Some(_) => Standing::Proved,
        None => Standing::LowerBound,
    };
    let label = name.as_deref().unwrap_or("G");
    let identity = Identity {
        order,
        name: name.clone(),
    };
    let node = match chain.encode(label, task.generators.len(), Storage::Ample) {
        Ok(file) => {
            drop(chain);
            Fitted::new(task, file, standing)
                .map_err(Pass::into_error)?
                .into_node(task, METHOD)?
        }
        Err(_) => {
            let mut writer = Writer::new(task.generators.len());
            let level = |level| LongLevel::new(task.ambient, level, &mut writer);
            let long = LongChain {
                ambient: task.ambient.clone(),
                levels: chain.levels.into_iter().map(level).collect(),
            };
            elimination::node(METHOD, identity.clone(), long, writer.finish())
        }
    };
    Ok(Node {
        identity,
        standing,
        ..node
    })
}

/// A stabiliser chain whose programs have more lines than a chain file can number.
#[derive(Debug)]
struct LongChain {
    ambient: Ambient,
    levels: Vec<LongLevel>,
}

#[derive(Debug)]
struct LongLevel {
    base: Point,
    /// The elements on the edges of the Schreier tree, each with its value in the table.
    edges: Vec<(Element, Value)>,
    /// For the key of each point but the base point, the edge that leads towards that, and the key
    /// of the point that it leads to.
    towards_base: FxHashMap<u64, (u32, u64)>,
}

impl LongLevel {
    fn new(ambient: &Ambient, level: Level, writer: &mut Writer) -> Self {
        let step = |number: u32| {
            let link = level.tree.links[number as usize];
            (
                level.orbit.key(ambient, number),
                (link.edge, level.orbit.key(ambient, link.parent)),
            )
        };
        Self {
            base: level.base().clone(),
            towards_base: (1..level.len() as u32).map(step).collect(),
            edges: (level.edges.into_iter())
                .map(|edge| (edge.element.value, writer.write(&edge.element.word)))
                .collect(),
        }
    }
}

impl LongChain {
    /// Multiplies `g` by edges, whose values it reports, and tells whether that gives the identity.
    fn strip(&self, g: &Element, mut report: impl FnMut(Value)) -> bool {
        let mut rest = g.dense().into_owned();
        for level in &self.levels {
            let mut key = self.ambient.locate(&level.base.view(&self.ambient), &rest);
            while let Some(&(edge, parent)) = key.and_then(|key| level.towards_base.get(&key)) {
                let (element, value) = &level.edges[edge as usize];
                self.ambient.multiply_by(&mut rest, element, None);
                report(*value);
                key = Some(parent);
            }
        }
        self.ambient.is_identity(&rest)
    }
}

impl Eliminator for LongChain {
    fn contains(&self, g: &Element) -> bool {
        self.strip(g, |_| ())
    }

    fn eliminate(&self, g: &Element, program: &mut Program) -> Result<Value, Sifted> {
        let mut inverse = None;
        match self.strip(g, |edge| inverse = program.multiply(inverse, edge)) {
            true => Ok(program.invert(inverse)),
            false => Err(Sifted::Failed),
        }
    }
}
