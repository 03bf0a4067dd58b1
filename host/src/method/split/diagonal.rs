//! The layers for the diagonal blocks of matrices: their determinants, and then each block.

use std::ops::Range;
use std::sync::Arc;

use super::generic::{Bound, Layer, View};
use crate::algebra::space::Space;
use crate::algebra::units::UnitLogarithms;
use crate::element::{Element, Scalar};
use crate::recognise::bound;

/// The rows and columns of one block, with the space that it acts on.
#[derive(Clone)]
struct Block {
    start: usize,
    space: Arc<Space>,
}

impl Block {
    /// Cuts the block out of a matrix of this `dimension`.
    fn of(&self, g: &View, dimension: usize) -> Element {
        let entry = |row, column| g.entries[(self.start + row) * dimension + self.start + column];
        self.space.tabulate(entry)
    }

    fn determinant(&self, g: &View, dimension: usize) -> Scalar {
        match self.space.dimension {
            1 => g.entries[self.start * (dimension + 1)],
            _ => self.space.determinant(&self.of(g, dimension)),
        }
    }
}

/// Returns the layers for blocks in these `places`, each of which is called a `kind`.
pub(super) fn layers(space: &Space, places: &[Range<usize>], kind: &str) -> Vec<Layer> {
    let (n, mut blocks) = (space.dimension, Vec::<Block>::new());
    for places in places {
        let mut spaces = blocks.iter().map(|block| &block.space);
        let known = spaces
            .find(|space| space.dimension == places.len())
            .cloned();
        blocks.push(Block {
            start: places.start,
            space: known.unwrap_or_else(|| space.part(places.len()).into()),
        });
    }
    let mut layers = Vec::new();
    let logarithms = Arc::new(UnitLogarithms::new(space.field));
    // The logarithms of the determinants are read one digit at a time, for each prime in turn.
    for &(prime, digits) in space.field.unit_primes() {
        for unit in (0..digits).map(|digit| prime.pow(digit)) {
            let logarithms = Arc::clone(&logarithms);
            let (own, role) = (
                blocks.clone(),
                format!("determinants on {} {kind}s", blocks.len()),
            );
            layers.push(Layer::vectors(role, (prime, own.len()), move |g: &View| {
                let digit =
                    |block: &Block| Some(logarithms.of(block.determinant(g, n))? / unit % prime);
                own.iter().map(digit).collect()
            }));
        }
    }
    let first = layers.len();
    // A small block is the easier one, and may leave nothing of the others.
    blocks.sort_by_key(|block| block.space.dimension);
    for block in blocks.into_iter().filter(|block| block.space.dimension > 1) {
        let own = Arc::clone(&block.space);
        let role = format!("on a {kind} of dimension {}", own.dimension);
        let action = move |g: &View| Some(block.of(g, n)).filter(Element::is_invertible);
        let layer = Layer::group(role, &own.ambient, action);
        let special = Bound::order(bound::linear(&own, 1).order);
        layers.push(layer.bounded(special).continuing(layers.len() > first));
    }
    layers
}
