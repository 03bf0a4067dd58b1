//! The method for every other group that has short orbits: a stabiliser chain.

use groupsift_core::{Group, GroupAction};
use rustc_hash::{FxHashMap, FxHashSet};

use super::built_in::{self, PLAIN_DEGREES};
use super::chain::Fitted;
use super::elimination::{self, Eliminator};
use crate::algebra::points::cycles;
use crate::algebra::primes::primes_of;
use crate::algebra::random::RandomElements;
use crate::algebra::small_order::SmallOrders;
use crate::algebra::space::Space;
use crate::element::{Ambient, Element};
use crate::error::{Error, Pass};
use crate::method::node::{Node, Sifted, Standing, Task};
use crate::program::lines::{Append, Program, Value};
use crate::program::writer::Writer;
use crate::recognise::bound::at_bound;
use crate::recognise::names::{Core, Identity};
use crate::stabilisers::{Level, Point, Stabilisers, Storage};

const METHOD: &str = "stabiliser chain";

/// On so few points, or 1-spaces, a stabiliser chain is quick whatever the group.
const FEW_POINTS: usize = 128;
const FEW_SPACES: usize = 5000;

/// A larger group is small if its chain has no more levels than this. For a part of a split it is
/// the second number, since its presentation counts too.
const FEW_LEVELS: [usize; 2] = [24, 10];

/// Nor may the levels times the degree exceed this, or an orbit of vectors take more bytes.
const FEW_IMAGES: usize = 1 << 16;
const ORBIT_BYTES: usize = 1 << 20;

/// Finds the chain if it is likely to cost less than a split.
pub(in crate::method) fn find_small(task: &Task<'_>) -> Result<Node, Pass> {
    let space = Space::of(task.ambient);
    let is_tiny = match &space {
        Some(space) => space.one_spaces().max(space.field.units() as usize) <= FEW_SPACES,
        None => task.generators[0].degree() <= Some(FEW_POINTS),
    };
    if is_tiny {
        return find(task);
    }
    task.afford(12)?;
    if has_large_orders(task) {
        return Err(Pass::NotApplicable);
    }
    let mut chain = Stabilisers::new(task.ambient, task.watch, &[], task.settings.seed);
    if space.is_some() {
        chain.level_room = ORBIT_BYTES + 24 * task.generators[0].bytes();
    }
    let degree = task.generators[0].degree().unwrap_or(1);
    let most = FEW_LEVELS[usize::from(task.is_part)].min((FEW_IMAGES / degree).max(2));
    match chain.generate(task.generators, |levels| levels.len() > most) {
        Ok(()) if chain.levels.len() <= most => {
            chain.level_room = usize::MAX;
            Ok(prepare(task, chain)?)
        }
        _ => Err(Pass::NotApplicable),
    }
}

/// Tells whether a few random elements show that the group is large: a matrix by an order above
/// some thousands, and permutations by the many different lengths of their cycles.
fn has_large_orders(task: &Task<'_>) -> bool {
    let mut random = RandomElements::unmixed(task.ambient, task.generators, task.settings.seed);
    let mut sample = std::iter::repeat_with(|| random.element())
        .step_by(4)
        .skip(4)
        .take(8);
    if task.generators[0].degree().is_none() {
        let orders = SmallOrders::new(task.ambient, 2000);
        return sample.any(|x| orders.of(&x).is_none());
    }
    let lengths = FxHashSet::from_iter(sample.flat_map(|x| cycles(&x)).map(|(_, length)| length));
    let primes = lengths
        .into_iter()
        .flat_map(primes_of)
        .map(|(prime, _)| prime);
    FxHashSet::from_iter(primes).len() > 9
}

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
    let is_left_to_it =
        (task.generators[0].degree()).is_some_and(|degree| PLAIN_DEGREES.contains(&degree));
    let known = is_left_to_it
        .then(|| built_in::of_order(task, &order))
        .flatten();
    let identity = Identity {
        order,
        name: name.or(known.map(|group| group.name.into())),
        core: known.map_or(Core::Unknown, |group| {
            Core::Simple(group.name.into(), group.order.into())
        }),
    };
    let label = identity.name.as_deref().unwrap_or("G");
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
