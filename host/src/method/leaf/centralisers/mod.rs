//! The method for the groups of Lie type in odd characteristic, in any irreducible representation, with any
//! scalars and automorphisms (Holmes, Linton, O'Brien, Ryba and Wilson, 2008).
//!
//! The `reduction` takes membership to the centralisers of involutions. Those are smaller and most often
//! reducible, so the list of methods takes them. All involutions are such only modulo scalars.
//!
//! The order is not proved. The primes of the element orders and the orders of the centralisers name the
//! simple group, and a centraliser shows what lies below and above it.

mod class;
mod reduction;

use std::cmp::Reverse;

use groupsift_core::Group;
use num_bigint::BigUint;
use num_integer::Integer;
use rand_core::{Rng, SeedableRng};

use super::stabiliser;
use crate::algebra::involution::{Products, kind};
use crate::algebra::module::{Finding, Module};
use crate::algebra::power::{commutator, conjugate};
use crate::algebra::random::{Dice, RandomElements};
use crate::algebra::space::Space;
use crate::element::Element;
use crate::error::Pass;
use crate::method::node::{Node, Standing, Task};
use crate::program::trace::{Traced, Tracing};
use crate::recognise::names::{Core, Identity};
use crate::recognise::suspects::{Suspect, suspects};
use class::{Class, Source};
pub(in crate::method) use reduction::METHOD;

/// A group with an orbit of so many points is proved by a stabiliser chain, if one is found.
/// The second number is for a part of a split, and the third for a part whose proof is of no use.
const FEW_POINTS: [u32; 3] = [1 << 22, 1 << 18, 1 << 12];

/// With so many times fewer points, that chain is the first choice.
const AT_ONCE: u32 = 16;

/// It may then take the memory of an orbit so many times as long, and of so many elements.
const SLACK: usize = 16;
const CHAIN_ELEMENTS: usize = 1000;

/// The outer automorphisms of a simple group have at most this derived length.
const DERIVED_LENGTH: usize = 3;

/// So many involutions show which classes are common.
const INVOLUTIONS: usize = 16;

/// The most classes whose centralisers are asked for the group's name.
const MOST_CLASSES: usize = 4;

pub(in crate::method) fn find(task: &Task<'_>) -> Result<Node, Pass> {
    let few = FEW_POINTS[usize::from(task.is_part) + usize::from(task.is_assumed)];
    find_beyond(task, few)
}

/// The same for a group of any size.
pub(in crate::method) fn find_any(task: &Task<'_>) -> Result<Node, Pass> {
    find_beyond(task, 0)
}

fn find_beyond(task: &Task<'_>, few_points: u32) -> Result<Node, Pass> {
    let space = Space::of(task.ambient).filter(|space| space.dimension > 1);
    let space = &space.ok_or(Pass::NotApplicable)?;
    task.afford(200)?;
    let dice = &mut Dice::seed_from_u64(task.settings.seed);
    let perfect = perfect_generators(task, dice);
    let values = Vec::from_iter(perfect.iter().map(|x| x.value.clone()));
    // Only then is the centre made of scalars, and the dimension a bound on the suspects.
    let module = Module::new(space, &values);
    if !matches!(module.examine(|_| true, dice, task.watch)?, Finding::Irreducible(witness) if module.homomorphisms(&witness, module, dice).len() == 1)
    {
        return Err(Pass::NotApplicable);
    }
    let mut random = RandomElements::unmixed(task.ambient, &values, dice.next_u64());
    let mut suspects = suspects(space, || random.element(), dice, task.watch)?;
    if suspects.is_empty() {
        return Err(Pass::NotApplicable);
    } else if suspects.iter().all(|x| x.characteristic == 2) {
        let names = Vec::from_iter(suspects.iter().map(|x| x.lie.to_string())).join(" or ");
        return Err(Pass::NotMine(format!(
            "its element orders are those of {names}, and the reduction to centralisers needs odd characteristic"
        )));
    }
    let least = suspects
        .iter()
        .filter_map(|x| u32::try_from(x.lie.least_degree()).ok())
        .min();
    let points = least.filter(|&points| points <= few_points);
    if let Some(node) = points
        .filter(|&points| points <= few_points / AT_ONCE)
        .and_then(|points| short_chain(task, space, points as usize))
    {
        return Ok(node);
    }
    suspects.retain(|x| x.characteristic != 2);
    let random = RandomElements::unmixed(&Tracing(task.ambient), &perfect, dice.next_u64());
    let mut source = Source {
        task: Task {
            is_assumed: true,
            ..*task
        },
        space,
        random,
    };

    let (identity, classes) = classes_and_name(&mut source, suspects)?;
    // A proof may still find a longer orbit.
    let standing = points.map_or(Standing::Assumed, |_| Standing::Sampled);
    Ok(reduction::node(task, space, (identity, standing), classes))
}

/// Returns the group's name, and the one or two classes that the reduction needs.
fn classes_and_name(
    source: &mut Source<'_>,
    mut suspects: Vec<Suspect>,
) -> Result<(Identity, Vec<Class>), Pass> {
    let (group, space) = (Tracing(source.task.ambient), source.space);
    let mut common = involutions(source, |x| x);
    let first = source
        .first_class(&mut common, &[])?
        .ok_or(Pass::NotApplicable)?;
    // The reduction also meets the involutions that commute with two of these.
    let a = first.involution.clone();
    let mut central = involutions(source, |y| group.multiply(&a, &conjugate(&group, &a, &y)));
    let mut classes = vec![first];
    let is_known = |x: &&Traced<Element>| source.is_conjugate(x, &a);
    if central
        .iter()
        .filter(is_known)
        .take(INVOLUTIONS / 4)
        .count()
        < INVOLUTIONS / 4
    {
        classes.extend(source.first_class(&mut central, &classes)?);
    }
    // More centralisers are made only while they may rule out a suspect.
    let (needed, centre) = (classes.len(), classes[0].centre);
    common.extend(central);
    loop {
        suspects.retain(|x| {
            classes
                .iter()
                .all(|class| x.has_centraliser(&(&class.perfect_order / centre)))
        });
        common.retain(|x| {
            classes
                .iter()
                .all(|class| class.kind != kind(space, &x.value))
        });
        if suspects.iter().all(|x| x.order == suspects[0].order) || classes.len() == MOST_CLASSES {
            break;
        }
        let Some(class) = source.first_class(&mut common, &classes)? else {
            break;
        };
        classes.push(class);
    }
    let identity = identity(&suspects, &classes[0]).ok_or_else(|| {
        Pass::NotMine("its centralisers of involutions are those of no group of Lie type".into())
    })?;
    classes.truncate(needed);
    Ok((identity, classes))
}

/// Returns a stabiliser chain, if an orbit is found that is not much longer than so many `points`.
fn short_chain(task: &Task<'_>, space: &Space, points: usize) -> Option<Node> {
    let elements = CHAIN_ELEMENTS * task.generators[0].bytes();
    let memory = SLACK
        .saturating_mul(points)
        .saturating_mul(space.vectors().width() + 32)
        .saturating_add(elements);
    let attempt = task
        .watch
        .with_memory(memory.max(1 << 23))
        .until(0.5)
        .run(|watch| stabiliser::find(&Task { watch, ..*task }));
    attempt.ok()?.ok()
}

/// Returns random members of the last term of the derived series, if the group is almost simple modulo scalars.
fn perfect_generators(task: &Task<'_>, dice: &mut Dice) -> Vec<Traced<Element>> {
    let group = Tracing(task.ambient);
    let mut random = RandomElements::new(
        &group,
        &Traced::generators(task.generators),
        dice.next_u64(),
    );
    let mut generators = Vec::new();
    for _ in 0..DERIVED_LENGTH {
        generators = Vec::from_iter(
            (0..10).map(|_| commutator(&group, &random.element(), &random.element())),
        );
        random = RandomElements::unmixed(&group, &generators, dice.next_u64());
    }
    generators
}

/// Returns involutions that are powers of what `make` makes of random elements, the commonest kind first.
fn involutions(
    source: &mut Source<'_>,
    make: impl Fn(Traced<Element>) -> Traced<Element>,
) -> Vec<Traced<Element>> {
    let (group, products) = (
        Tracing(source.task.ambient),
        Products::modulo_scalars(source.space),
    );
    let elements = (0..20 * INVOLUTIONS).map(|_| make(source.random.element()));
    let found = elements
        .filter_map(|x| products.central(&group, &x, |x| &x.value))
        .take(INVOLUTIONS);
    let mut found = Vec::from_iter(found.map(|x| (kind(source.space, &x.value), x)));
    let kinds = Vec::from_iter(found.iter().map(|x| x.0));
    found.sort_by_key(|(kind, _)| {
        (
            Reverse(kinds.iter().filter(|other| *other == kind).count()),
            *kind,
        )
    });
    found.into_iter().map(|(_, x)| x).collect()
}

/// Names the group after the smallest of the `suspects`. The others hold what it holds, and more that was not seen.
fn identity(suspects: &[Suspect], class: &Class) -> Option<Identity> {
    let centraliser = &class.perfect_order / class.centre;
    let mut alike = suspects.iter().take_while(|x| x.order == suspects[0].order);
    let simple = alike
        .find(|x| x.lie.may_have_centraliser(&centraliser))
        .or(suspects.first())?;
    let (index, rest) = class.node.identity.order.div_rem(&class.perfect_order);
    let is_shown = |number: &BigUint| number.bits() > 1;
    let below = Some(class.centre.into())
        .filter(is_shown)
        .map_or(String::new(), |x| format!("{x}."));
    let above = Some(&index)
        .filter(|x| is_shown(x))
        .map_or(String::new(), |x| format!(".{x}"));
    (rest == BigUint::ZERO).then(|| Identity {
        order: &simple.order * class.centre * &index,
        name: Some(format!("{below}{}{above}", simple.lie)),
        core: Core::Simple(simple.lie.to_string(), simple.order.clone()),
    })
}
