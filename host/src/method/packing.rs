//! Replaces thousands of generators, as graph tools list them, by a few products of them.
//!
//! Every method spends time and memory on each generator. So it gets a few elements, and each
//! generator is then tested for membership in their group. Those that fail are multiplied together
//! into further elements, until none fails. That test is the proof that the group is the same.

use groupsift_core::Group;
use rand_core::SeedableRng;

use super::node::{Inputs, Method, Node, Sifted, Task, Workspace};
use crate::algebra::generators::Generated;
use crate::algebra::points::orbit_numbers;
use crate::algebra::random::{Dice, RandomElements, below};
use crate::element::Element;
use crate::error::{Error, Pass};
use crate::program::trace::{Traced, Tracing};

/// Up to so many generators go to the methods as they are, unless some are sparse.
const MANY: usize = 1000;

/// The elements that the first round takes. Each later one takes twice as many.
const FEW: usize = 8;

/// Tells whether the `generators` are too many for the methods.
pub(crate) fn is_needed(generators: &[Element]) -> bool {
    generators.len() > MANY || generators.iter().any(Element::is_sparse)
}

/// Returns the node that `method` finds for a few elements that generate the same group.
pub(super) fn find(task: &Task<'_>, method: Method) -> Result<Node, Pass> {
    let dice = &mut Dice::seed_from_u64(task.settings.seed);
    let mut outside = Traced::generators(task.generators);
    // Often the first few generate the group, and then programs are as short as ever.
    let first = outside.drain(..FEW.min(outside.len()));
    let mut chosen = Vec::new();
    for x in first {
        chosen.push(product(task, &[x], chosen.len())?);
    }
    let (mut count, work) = (FEW, &mut Workspace::default());
    loop {
        // Orbits show at little cost that a generator is missing, and the group of too few may be
        // much harder than the whole.
        let orbit = orbit_numbers(chosen.iter().map(|x| &x.value));
        let joins = |(point, image): (u32, u32)| orbit[point as usize] != orbit[image as usize];
        let joining = outside.iter().filter(|x| x.value.moved_points().any(joins));
        let mut missing: Vec<_> = joining.cloned().collect();
        if missing.is_empty() {
            let inputs = Inputs::new(task.group, &chosen);
            let node = method(&task.in_group(&inputs.group))?;
            for x in std::mem::take(&mut outside) {
                task.watch.report(|| "checking the generators".into())?;
                if node.solver.contains(&x.value, 0, work)? != Sifted::Member {
                    outside.push(x);
                }
            }
            if outside.is_empty() {
                return Ok(node.within(inputs));
            }
            (missing, count) = (outside.clone(), 2 * count);
        }
        // The first goes in alone, so that every round makes progress whatever cancels.
        let mut parts = vec![Vec::new(); count.min(missing.len())];
        for (index, x) in missing.into_iter().enumerate() {
            let part = match index < parts.len() {
                true => index,
                false => 1 + below(dice, parts.len() - 1),
            };
            parts[part].push(x);
        }
        for part in parts {
            chosen.push(product(task, &part, chosen.len())?);
        }
    }
}

/// Returns a source of random members. Generators that are too many for a pool enter as products of
/// random halves of them: some to fill the pool, and a new one for each member.
pub(crate) fn random_elements(group: &Generated, seed: u64) -> impl FnMut() -> Element + Send {
    let (is_large, mut dice) = (is_needed(&group.generators), Dice::seed_from_u64(seed));
    let mut times_half = move |mut product: Element| {
        for x in group
            .generators
            .iter()
            .filter(|_| is_large && below(&mut dice, 2) == 0)
        {
            group.ambient.premultiply(x, &mut product);
        }
        product
    };
    let halves = (0..2 * FEW)
        .filter(|_| is_large)
        .map(|_| times_half(group.ambient.identity()));
    let halves = Vec::from_iter(halves);
    let mut random = RandomElements::new(
        &group.ambient,
        if is_large { &halves } else { &group.generators },
        seed,
    );
    move || times_half(random.element())
}

/// Returns the product of the `factors`, the last one first, beside so many `others` in memory. A
/// permutation costs only the points that it moves.
fn product(
    task: &Task<'_>,
    factors: &[Traced<Element>],
    others: usize,
) -> Result<Traced<Element>, Error> {
    let mut product = Tracing(task.ambient).identity();
    (task.watch).afford((others + 2) * product.value.bytes(), "the generators")?;
    for x in factors {
        task.watch.check()?;
        task.ambient.premultiply(&x.value, &mut product.value);
        product.word = x.word.times(&product.word);
    }
    Ok(product)
}
