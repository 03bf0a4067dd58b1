//! Checks a stabiliser chain: its orbits against a chain on the same base that is proved from the
//! generators, and its trees node by node.

use groupsift_core::chain::layout::{Node, Orbit, Test};
use groupsift_core::{Group, GroupAction};
use num_bigint::BigUint;
use rustc_hash::FxHashSet;

use super::fault::{Fault, Unsound};
use super::trial;
use crate::algebra::generators::Generated;
use crate::chain::file::ChainFile;
use crate::chain::stored::{DEFAULT_EPSILON, Stored};
use crate::element::{Ambient, Element};
use crate::limits::Watch;
use crate::stabilisers::{BasicOrbit, Point, Stabilisers};

/// Returns how many random members were sifted at the end, if the chain is sound.
pub(crate) fn verify_trees(
    file: &ChainFile,
    group @ Generated { ambient, .. }: &Generated,
    watch: &Watch,
) -> Result<usize, Unsound> {
    let stored = Stored::new(file.clone(), group, DEFAULT_EPSILON, watch).map_err(Fault::from)?;
    let elements = stored.into_parts().elements;
    let mut proved = Stabilisers::proved(group, &Point::base_of(file, &group.ambient), watch, 0)
        .map_err(Fault::from)?;
    let fixes = |y: &Element, orbit: &Orbit<'_>| {
        ambient.locate(&orbit.point, y) == ambient.locate(&orbit.point, &ambient.identity())
    };
    let (mut levels, mut above) = (proved.levels.iter_mut(), Vec::new());
    for (index, ((labels, orbit), step)) in file.orbits().zip(file.chain().steps()).enumerate() {
        let misfit =
            || Fault::Malformed("the generators do not act on the base point".into()).at(index);
        let point = Point::read(ambient, &orbit.point).ok_or_else(misfit)?;
        // Between the file's levels stand those of the subspaces that its points are taken modulo.
        let level = levels.find(|level| *level.base() == point || level.len() > 1);
        let level = level
            .filter(|level| *level.base() == point)
            .ok_or_else(misfit)?;
        let (stated, found) = (step.p.1 as usize, level.len());
        if stated != found {
            return Err(Fault::OrbitLength { stated, found }.at(index));
        }
        let labels = &elements[labels.range()];
        if !labels
            .iter()
            .all(|y| above.iter().all(|orbit| fixes(y, orbit)))
        {
            return Err(Fault::Tree("a label moves an earlier base point").at(index));
        }
        check_tree(ambient, &mut level.orbit, &orbit, labels, watch)
            .map_err(|fault| fault.at(index))?;
        above.push(orbit);
    }
    // The last step must list all that is left: the stabiliser of the base points. Every element of
    // the chain is a member, so it is enough to count the different ones that fix them.
    let left: BigUint = levels.map(|level| level.len()).product();
    let lists_all = |list: &[Element]| {
        let fixing = list
            .iter()
            .filter(|y| above.iter().all(|orbit| fixes(y, orbit)));
        BigUint::from(fixing.collect::<FxHashSet<_>>().len()) == left
    };
    let rest: Vec<_> = file
        .chain()
        .steps()
        .skip(above.len())
        .map(|step| step.test)
        .collect();
    if !matches!(rest[..], [Test::Equals(list)] if lists_all(&elements[list.range()])) {
        return Err(Fault::ShortBase.at(above.len()));
    }
    Ok(trial::sift(file, group, watch, None)?)
}

/// Checks that from each point of `level`, the labels of `orbit` lead to the root.
fn check_tree(
    ambient: &Ambient,
    level: &mut BasicOrbit,
    orbit: &Orbit<'_>,
    labels: &[Element],
    watch: &Watch,
) -> Result<(), Fault> {
    for point in 0..level.len() as u32 {
        watch.report(|| "checking the trees".into())?;
        let (_, node) =
            (orbit.find(level.key(ambient, point))).ok_or(Fault::Tree("it lacks a point"))?;
        let is_root = |node: &Node| node.label == Node::ROOT;
        let parent = |node: &Node| orbit.node(node.parent as usize).filter(|_| !is_root(node));
        let mut way = std::iter::successors(Some(node), parent).take(usize::from(orbit.depth) + 1);
        if !way.any(|node| is_root(&node)) || is_root(&node) != (point == 0) {
            return Err(Fault::Tree(
                "a point does not reach the root within the depth",
            ));
        }
        let image =
            (labels.get(usize::from(node.label))).and_then(|y| level.image(ambient, point, y).ok());
        let slot = image.and_then(|image| orbit.find(level.key(ambient, image)));
        if !is_root(&node) && slot.map(|(slot, _)| slot) != Some(node.parent as usize) {
            return Err(Fault::Tree("a label does not take its point to the parent"));
        }
    }
    Ok(())
}
