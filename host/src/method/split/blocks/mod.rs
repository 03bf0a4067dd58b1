//! A permutation group on its orbits, and on blocks within blocks.
//!
//! Each orbit gets a chain of block systems, with no room for another between two of them. From the
//! largest blocks down, the group permutes the parts of each block. What is linear algebra in these
//! actions is taken for all blocks at once: their signs, and the whole of those that are evidently
//! soluble. So a p-group needs nothing else. The rest is taken block by block.

mod digit;
mod layout;
mod step;

use std::collections::BTreeMap;
use std::sync::Arc;

use digit::Digit;
use layout::{Block, Layout};

use super::generic::{Layer, Splitting, View, split};
use crate::element::Element;
use crate::error::Pass;
use crate::method::node::{Node, Task};

pub(super) fn find(task: &Task<'_>) -> Result<Node, Pass> {
    task.generators[0].degree().ok_or(Pass::NotApplicable)?;
    task.afford(30)?;
    let layout = Arc::new(Layout::new(task.group, task.settings.seed));
    let depths = layout.orbits.iter().map(|orbit| orbit.steps.len()).max();
    let (method, depths) = match (layout.orbits.len(), depths.unwrap_or(0)) {
        (1, ..2) => return Err(Pass::NotApplicable),
        (1, depths) => ("blocks", depths),
        (_, depths) => ("orbits", depths),
    };
    let layers = (0..depths)
        .flat_map(|depth| layers(&layout, depth))
        .collect();
    let keeps_blocks = move |g: &View| layout.is_kept_by(&g.element);
    split(
        task,
        Splitting::new(method, layers).admitting(keeps_blocks),
        None,
    )
}

/// Returns the layers for the blocks of one `depth`, where the orbits have depth 0.
fn layers(layout: &Arc<Layout>, depth: usize) -> Vec<Layer> {
    let stage = Vec::from_iter(layout.orbits.iter().filter_map(|orbit| orbit.blocks(depth)));
    let count: usize = stage.iter().map(|(_, blocks)| blocks.len()).sum();
    let (mut readings, mut others) = (BTreeMap::<_, Vec<(Block, Digit)>>::new(), Vec::new());
    for (step, blocks) in &stage {
        // One block alone is quicker to take whole.
        let digits = if step.is_soluble || count > 1 {
            &step.digits[..]
        } else {
            &[]
        };
        for digit in digits {
            let own = blocks.iter().map(|&block| (block, digit.clone()));
            readings.entry(digit.layer()).or_default().extend(own);
        }
        others.extend((!step.is_soluble).then_some((step, blocks, !digits.is_empty())));
    }
    let mut layers = Vec::new();
    for (key, readings) in readings {
        let blocks = readings
            .iter()
            .filter(|(_, digit)| digit.is_first())
            .count();
        let kind = if depth == 0 { "orbit" } else { "block" };
        let role = match blocks {
            1 => format!("{} on one {kind}", key.name()),
            _ => format!("{} on {blocks} {kind}s", key.name()),
        };
        let layout = Arc::clone(layout);
        layers.push(Layer::vectors(
            role,
            (key.prime, readings.len()),
            move |g: &View| {
                let read = |(block, digit): &(Block, Digit)| {
                    digit.read(block.parts, |part| {
                        layout.image_of_part(&g.element, *block, part)
                    })
                };
                readings.iter().map(read).collect()
            },
        ));
    }
    let first = layers.len();
    for (step, blocks, has_signs) in others {
        let (role, bound) = (
            role(blocks[0], depth, layout.orbits.len() > 1),
            step.bound(has_signs),
        );
        for &block in blocks {
            let layout = Arc::clone(layout);
            let layer = Layer::group(&role, &step.holder.ambient, move |g: &View| {
                let image = |part| layout.image_of_part(&g.element, block, part);
                Element::permutation((0..block.parts).map(image).collect()).ok()
            });
            layers.push(
                layer
                    .bounded(bound.clone())
                    .continuing(layers.len() > first),
            );
        }
    }
    layers
}

fn role(Block { parts, size, .. }: Block, depth: usize, has_orbits: bool) -> String {
    let what = match size {
        1 => format!("{parts} points"),
        _ => format!("{parts} blocks of {size} points"),
    };
    match depth {
        0 if has_orbits => format!("on an orbit of {what}"),
        0 => format!("on {what}"),
        _ => format!("within a block, on {what}"),
    }
}
