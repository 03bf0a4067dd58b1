//! The method for every other group that has short orbits: a stabiliser chain.

use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::built_in::{self, PLAIN_DEGREES};
use super::giant::FEW_POINTS;
use crate::algebra::points::{all_divide_last, cycle_lengths};
use crate::algebra::primes::primes_of;
use crate::algebra::random::RandomElements;
use crate::algebra::small_order::SmallOrders;
use crate::algebra::space::Space;
use crate::chain::file::ChainFile;
use crate::element::{Ambient, Element};
use crate::error::{Error, Pass};
use crate::method::node::{Chains, Node, Sifted, Solver, Standing, Task, Workspace};
use crate::recognise::bound::at_bound;
use crate::recognise::names::{Core, Identity};
use crate::stabilisers::{Level, Point, Runner, Stabilisers, Storage};

const METHOD: &str = "stabiliser chain";

/// On so few 1-spaces, or [`FEW_POINTS`], a stabiliser chain is quick whatever the group.
const FEW_SPACES: usize = 5000;

/// A larger group is small if its chain has no more levels than this. For a part of a split it is
/// the second number, since its presentation counts too.
const FEW_LEVELS: [usize; 2] = [24, 10];

/// Matrices that need more strong generators have a large unipotent part, which a split takes better.
const MANY_GENERATORS: usize = 36;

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
    let is_long = |levels: &[Level]| {
        let generators = levels.iter().map(Level::generators).sum::<usize>();
        levels.len() > most || space.is_some() && generators > MANY_GENERATORS
    };
    match chain.generate(task.generators, is_long) {
        Ok(()) if !is_long(&chain.levels) => {
            chain.level_room = usize::MAX;
            Ok(prepare(task, chain))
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
    let (mut primes, mut is_regular) = (FxHashSet::default(), true);
    for (x, count) in sample.zip(1..) {
        let mut lengths = cycle_lengths(&x);
        lengths.dedup();
        // In a group with a short base, nearly every element has a cycle as long as its order.
        is_regular &= all_divide_last(&lengths);
        primes.extend(
            lengths
                .into_iter()
                .flat_map(primes_of)
                .map(|(prime, _)| prime),
        );
        if primes.len() > 9 || is_regular && count > 1 {
            break;
        }
    }
    primes.len() > 9
}

pub(in crate::method) fn find(task: &Task<'_>) -> Result<Node, Pass> {
    let mut chain = Stabilisers::new(task.ambient, task.watch, &[], task.settings.seed);
    match chain.generate(task.generators, |_| false) {
        Err(Error::Limit(limit)) if chain.order_from(0) >= 10u8.into() => {
            let digits = chain.order_from(0).to_string().len() - 1;
            Err(Error::Limit(format!("its order is at least 10^{digits}; {limit}")).into())
        }
        result => Ok(result.map(|()| prepare(task, chain))?),
    }
}

/// Returns the node of a `chain` for the generators of `task`.
pub(in crate::method) fn prepare(task: &Task<'_>, chain: Stabilisers<'_>) -> Node {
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
    let running = Running {
        runner: Runner::new(chain.finish(task.generators.len())),
        name: identity.name.clone().unwrap_or_else(|| "G".into()),
        file: OnceLock::new(),
    };
    Node::leaf(METHOD, identity, standing, running)
}

#[derive(Debug)]
struct Running {
    runner: Runner,
    name: String,
    /// It is written when it is first asked for. A file cannot number the lines of a very long chain.
    file: OnceLock<Option<ChainFile>>,
}

impl Solver for Running {
    fn solve(&self, g: &Element, _: u64, work: &mut Workspace) -> Result<Sifted, Error> {
        let is_member = self.runner.sift(g, &mut work.images, &mut work.factors);
        if is_member {
            self.runner.write(&work.factors, &mut work.answer)?;
        }
        Ok(Sifted::of(is_member))
    }

    fn contains(&self, g: &Element, _: u64, work: &mut Workspace) -> Result<Sifted, Error> {
        let is_member = (self.runner).sift(&g.dense(), &mut work.images, &mut work.factors);
        Ok(Sifted::of(is_member))
    }

    fn chains(&self) -> Option<Chains<'_>> {
        let encode = || self.runner.trees.encode(&self.name, Storage::Ample).ok();
        let file = self.file.get_or_init(encode).as_ref()?;
        Some(Chains {
            running: file,
            portable: file,
        })
    }

    fn group_name(&self) -> Option<&str> {
        Some(&self.name)
    }

    fn base(&self, _: &Ambient) -> Vec<Point> {
        self.runner.trees.base()
    }
}
