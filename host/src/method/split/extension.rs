//! A built-in group that is extended by an automorphism, such as McL.2 or 6.Suz.2.
//!
//! None has more outer automorphisms than two, so the squares generate it, with some scalars. What is
//! left is an elementary abelian 2-group, and an element's coset is found by trying each.

use groupsift_core::Group;

use super::generic::{Bound, Layer, Splitting, View, split};
use crate::algebra::power::conjugate;
use crate::algebra::random::RandomElements;
use crate::element::Element;
use crate::error::Pass;
use crate::method::leaf::built_in;
use crate::method::node::{Node, Proof, Sifted, TRIES, Task, Workspace};

/// The random squares that stand for all.
const SQUARES: usize = 4;

/// The automorphism and a scalar.
const MOST_GENERATORS: usize = 2;

pub(super) fn find(task: &Task<'_>) -> Result<Node, Pass> {
    let ambient = task.ambient.clone();
    task.afford(20)?;
    let mut random = RandomElements::new(&ambient, task.generators, task.settings.seed);
    let squares = (0..SQUARES)
        .map(|_| random.element())
        .map(|x| ambient.multiply(&x, &x));
    let normal = task.group.with_generators(squares.collect());
    let node = match built_in::find(&task.in_part(&normal)) {
        Err(Pass::NotMine(_)) => Err(Pass::NotApplicable),
        found => found,
    }?;
    // To be in no coset means nothing until every member is known to sift.
    let Proof { instead, verdict } = node.prove(&task.in_part(&normal));
    let node = instead.map_or(node, |proved| *proved);
    let (name, order) = (node.identity.name.clone(), node.identity.order.clone());
    // Each coset, by the inverse of an element. Its number's bits are its vector.
    let coset_of = move |cosets: &[Element], g: &Element| {
        let work = &mut Workspace::default();
        cosets.iter().position(|undo| {
            let x = ambient.multiply(undo, g);
            let tries = (0..TRIES).map(|seed| node.solver.contains(&x, seed, work).ok());
            tries.flatten().find(|&x| x != Sifted::Undecided) == Some(Sifted::Member)
        })
    };
    let (ambient, mut cosets) = (task.ambient, vec![task.ambient.identity()]);
    let mut outer = Vec::new();
    for x in task.generators {
        if coset_of(&cosets, x).is_none() {
            (outer.len() < MOST_GENERATORS)
                .then_some(())
                .ok_or(Pass::NotApplicable)?;
            let undo = ambient.invert(x);
            cosets.extend(cosets.clone().iter().map(|y| ambient.multiply(y, &undo)));
            outer.push(x);
        }
    }
    let mut inner = Vec::new();
    for x in &outer {
        inner.extend(normal.generators.iter().map(|y| conjugate(ambient, y, x)));
        let products = outer
            .iter()
            .map(|y| ambient.multiply(x, y))
            .chain([(*x).clone()]);
        inner.extend(products.map(|y| ambient.multiply(&y, &y)));
    }
    if outer.is_empty() || inner.iter().any(|x| coset_of(&cosets[..1], x).is_none()) {
        return Err(Pass::NotApplicable);
    }
    let (rank, name) = (outer.len(), name.unwrap_or_default());
    let vector = move |g: &View| {
        let number = coset_of(&cosets, &g.element)? as u32;
        Some((0..rank).map(|bit| number >> bit & 1).collect())
    };
    let itself = Layer::group("a normal subgroup", ambient, |g: &View| {
        Some(g.element.clone())
    });
    let layers = vec![
        Layer::vectors(format!("modulo {name}"), (2, rank), vector),
        itself.bounded(Bound::order(order)),
    ];
    let mut splitting = Splitting::new("automorphisms", layers);
    splitting.is_top_assumed = verdict.caveat().is_some();
    let mut node = split(task, splitting, None)?;
    node.identity.name = (rank == 1).then(|| format!("{name}.2"));
    Ok(node)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::generators::Generated;
    use crate::chain::catalogue;
    use crate::limits::Limits;
    use crate::method::settings::Settings;

    #[test]
    fn to_lie_in_no_coset_is_a_proof_only_if_the_normal_subgroup_has_one() {
        // Co1 beside a swap of two more coordinates. Its stabiliser chain takes over 10 MiB.
        let beside = |x: &Element, corner: [u8; 4]| {
            let own = x.entries().unwrap();
            let entry = |place: usize| match (place / 26, place % 26) {
                (i @ ..24, j @ ..24) => own[24 * i + j],
                (i @ 24.., j @ 24..) => corner[2 * (i - 24) + j - 24],
                _ => 0,
            };
            Element::matrix(2, 26, &Vec::from_iter((0..26 * 26).map(entry))).unwrap()
        };
        let given = catalogue::find("Co1").unwrap().generators().unwrap();
        let generators = [
            beside(&given[0], [1, 0, 0, 1]),
            beside(&given[1], [0, 1, 1, 0]),
        ];
        let (group, settings) = (Generated::new(&generators).unwrap(), Settings::default());
        for (memory, expected) in [(8 << 20, Sifted::Failed), (1 << 30, Sifted::Outside)] {
            let watch = Limits {
                memory,
                ..Limits::default()
            }
            .start();
            let node = find(&crate::method::task(&group, &settings, &watch)).unwrap();
            let sift = |g: &Element| {
                node.solver
                    .contains(g, 0, &mut Workspace::default())
                    .unwrap()
            };
            assert_eq!(sift(&generators[1]), Sifted::Member);
            assert_eq!(sift(&beside(&given[0], [1, 1, 0, 1])), expected);
        }
    }
}
