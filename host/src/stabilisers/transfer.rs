//! Carries the stabiliser chain of a built-in action over to another representation.
//!
//! A point, vector or 1-space that a maximal subgroup fixes has that subgroup's cosets as its orbit. So
//! the action's base and short words serve there too, with no search, and only the keys are new.

use super::draft::Draft;
use super::level::Level;
use super::point::Point;
use crate::algebra::forest::Forest;
use crate::algebra::generators::Generated;
use crate::algebra::orbit::Orbit;
use crate::algebra::points::inverse;
use crate::algebra::space::Space;
use crate::algebra::spectrum::common_eigenvector;
use crate::chain::actions::Action;
use crate::chain::catalogue::Known;
use crate::chain::file::ChainFile;
use crate::element::{Ambient, Element};
use crate::error::Error;
use crate::limits::Watch;
use crate::program::lines::{Append, Line, Value};
use crate::program::trace::Traced;
use crate::program::writer::Writer;

/// An orbit of up to so many points takes one product.
const LABELS: usize = 400;

/// The largest order of the last stabiliser.
const LISTED: usize = 160;

/// Returns the complete chain of `action` for these `generators`, which must be proved to be standard
/// ones of `group`. Returns `None` if no orbit is like that of the action.
pub(crate) fn transfer(
    (group, action): (&Known, &Action),
    Generated {
        ambient,
        generators,
    }: &Generated,
    watch: &Watch,
) -> Result<Option<ChainFile>, Error> {
    // Beside the program's values, elimination takes as much as 16 matrices in two bits to an entry.
    watch.afford(
        (action.program.lines().len() + 16) * generators[0].bytes(),
        "a subgroup",
    )?;
    let Some(root) = fixed_point(action, ambient, generators, watch)? else {
        return Ok(None);
    };
    let mut top = Level::new(ambient, root, action.degree);
    for x in Traced::generators(generators) {
        top.extend(ambient, x, (watch, 0))?;
    }
    let tables = [0, 1].map(|place| &top.generators[place].1[..]);
    let point_of =
        |way: &str| (way.bytes()).fold(0, |point, x| tables[usize::from(x - b'a')][point as usize]);
    let preimages = preimages(&tables, action.program.lines());

    // Every value of the program that lies in a level's group is an edge there.
    let mut values: Vec<_> = (0..).zip(preimages.iter().map(Vec::as_slice)).collect();
    let writer = Writer::continuing(action.program.clone(), action.degree.min(LABELS) + LISTED);
    let mut draft = Draft::new(writer, LABELS, false);
    for base in [0].into_iter().chain(action.base().map(point_of)) {
        let edges: Vec<_> = values.iter().map(|&(_, preimages)| preimages).collect();
        let tree = Forest::new(top.len(), [base], &edges);
        draft.level(
            (top.orbit.view(ambient, base), &tree),
            |point| top.orbit.key(ambient, point),
            |edge| values[edge].0,
        )?;
        values.retain(|(_, preimages)| preimages[base as usize] == base);
    }
    let base: Vec<_> = action.last_base().map(point_of).collect();
    let last = list(&mut draft.writer, &values, &base, watch)?;
    let file = draft.finish(group.name, &last)?;
    let lengths = file.chain().steps().map(|step| u128::from(step.p.1));
    Ok((lengths.product::<u128>() == group.order).then_some(file))
}

/// Returns a point that the action's point stabiliser fixes, and the group does not.
fn fixed_point(
    action: &Action,
    ambient: &Ambient,
    generators: &[Element],
    watch: &Watch,
) -> Result<Option<Point>, Error> {
    let subgroup = action
        .program
        .values_of(&action.stabiliser, ambient, generators);
    let subgroup: Vec<_> = subgroup.iter().collect();
    let Some(space) = Space::of(ambient) else {
        let fixes =
            |x: &Element, point: u32| x.images().is_some_and(|x| x[point as usize] == point);
        let is_wanted = |&point: &u32| {
            subgroup.iter().all(|x| fixes(x, point)) && !generators.iter().all(|x| fixes(x, point))
        };
        let degree = generators[0].images().map_or(0, <[_]>::len);
        return Ok((0..degree as u32).find(is_wanted).map(Point::Number));
    };
    let fixes = |x: &Element, vector: &[u8]| space.apply(vector, x) == vector;
    let is_moved = |vector: &[u8]| !generators.iter().all(|x| fixes(x, vector));
    let vector = common_eigenvector(&space, &subgroup, action.exponent, is_moved, watch)?;
    Ok(vector.and_then(|vector| {
        let is_span = !subgroup.iter().all(|x| fixes(x, &vector));
        Point::new(&space, is_span, &[vector], &[])
    }))
}

/// Returns what each value of a program of products takes to each point, given the `images` of its
/// inputs.
fn preimages(images: &[&[u32]], lines: &[Line]) -> Vec<Vec<u32>> {
    let mut all: Vec<_> = images.iter().map(|images| inverse(images)).collect();
    for line in lines {
        let [x, y] = line.operands().map(|value| &all[value as usize]);
        all.push(y.iter().map(|&point| x[point as usize]).collect());
    }
    all
}

/// Appends a line for each element of the group that the `generators` generate, and returns their
/// values. The elements differ on the `base`, which has at most 8 points.
fn list(
    table: &mut Writer,
    generators: &[(u32, &[u32])],
    base: &[u32],
    watch: &Watch,
) -> Result<Vec<Value>, Error> {
    // An element is known by what it takes to the base, in 16 bits for each point.
    let act = |&points: &u128, (_, preimages): &&(u32, &[u32])| {
        let point = |place: usize| usize::from((points >> (16 * place)) as u16);
        pack((0..base.len()).map(|place| preimages[point(place)]))
    };
    let mut orbit = Orbit::new(generators, [pack(base.iter().copied())]);
    orbit.reserve(LISTED);
    if orbit.close(act, usize::MAX, watch).is_none() {
        watch.check()?;
    }
    let mut values = vec![None];
    for (parent, by) in (1..orbit.len()).filter_map(|element| orbit.parent(element)) {
        values.push(table.multiply(Some(generators[by].0), values[parent]));
    }
    Ok(values)
}

/// Returns up to 8 points as one number, the first in its lowest bits.
fn pack(points: impl DoubleEndedIterator<Item = u32>) -> u128 {
    points.rfold(0, |packed, point| packed << 16 | u128::from(point as u16))
}
