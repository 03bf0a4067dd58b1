//! The method for the classical groups in their natural representation, in any basis and over any finite
//! field: from SL, Sp, SU or Ω up to all the similarities of the `form`, which for SL is zero.
//!
//! A power of a suitable element is a `root` element. Its commutators fill the unipotent `radical` of the
//! stabiliser of a singular 1-space, and the opposite one. These two are all the operations that the
//! `elimination` needs. They generate SL, Sp, SU or Ω, so their making proves the group's order.
//!
//! On the way, elements must meet one or two linear conditions. Over a small field the `search` tries
//! many, and over a large one it solves for powers of a `torus`.

mod elimination;
mod form;
mod multiples;
mod quotient;
mod radical;
mod rank_one;
mod root;
mod search;
mod steinberg;
mod torus;

use elimination::Classical;
use form::Form;
use search::Search;

use crate::algebra::random::RandomElements;
use crate::algebra::small_order::SmallOrders;
use crate::algebra::space::Space;
use crate::error::Pass;
use crate::method::node::{Node, Task};

pub(in crate::method) const METHOD: &str = "classical";

/// With no more 1-spaces than this, a stabiliser chain is quicker. For a part of a split it is the
/// second number, since its presentation counts too.
const FEW_POINTS: [usize; 2] = [5000, 1000];

pub(in crate::method) fn find(task: &Task<'_>) -> Result<Node, Pass> {
    let few = FEW_POINTS[usize::from(task.is_part)];
    // Over a larger field a chain has orbits as long as the field, even where the 1-spaces are few.
    let is_large = |x: &Space| x.dimension > 1 && (x.one_spaces() > few || x.field.order() > 256);
    Space::of(task.ambient)
        .filter(is_large)
        .filter(|space| !has_only_small_orders(task, space))
        .ok_or(Pass::NotApplicable)?;
    find_any(task)
}

/// From dimension 4 on, a third or more of a classical group has orders above 2q + 2. Over the
/// middling fields it is much quicker to miss those than to miss a root element.
fn has_only_small_orders(task: &Task<'_>, space: &Space) -> bool {
    let q = space.field.order();
    (4..=8).contains(&space.dimension) && (16..=256).contains(&q) && {
        let orders = SmallOrders::new(task.ambient, 2 * q as u32 + 2);
        let mut random = RandomElements::unmixed(task.ambient, task.generators, task.settings.seed);
        (0..30 + 10 * task.generators.len()).all(|_| orders.of(&random.element()).is_some())
    }
}

/// Does what [`find`] does, for a group of any size.
pub(in crate::method) fn find_any(task: &Task<'_>) -> Result<Node, Pass> {
    let space = Space::of(task.ambient).ok_or(Pass::NotApplicable)?;
    let pass = |fact: &str| Pass::NotMine(fact.to_owned());
    task.afford(100)?;
    let form = Form::find(task, &space)?.ok_or(Pass::NotApplicable)?;
    let no_root = || pass("no root element was found, so it seems to be no classical group");
    let mut search = Search::new(task, &form)?.ok_or_else(no_root)?;
    let root = search.root()?.ok_or_else(no_root)?;
    let radicals = radical::opposite_pair(&mut search, &root)?;
    let node = radicals.and_then(|radicals| Classical::node((task, METHOD), &form, radicals));
    node.ok_or_else(|| pass("it has root elements, but they seem to generate no classical group"))
}
