//! Tests every Schreier generator of a chain on up to 64 points, with a byte to each image.
//!
//! That takes many more products than Sims' test. But a product is then one instruction or a few, so it
//! is the quicker proof unless the base is long.

use groupsift_core::element::InstructionSet;
use groupsift_core::element::kernel::points::{Bytes, apply_bytes};

use super::level::Level;
use super::schreier::Stabilisers;
use crate::element::Element;
use crate::meter;

/// The most products of all the tests.
const MOST_PRODUCTS: usize = 1 << 19;

impl Stabilisers<'_> {
    /// Tells whether this test suits the chain, and shows it to be complete.
    pub(super) fn passes_in_bytes(&self) -> bool {
        let (mut generators, mut products) = (0, 0);
        for (level, below) in self.levels.iter().rev().zip(1..) {
            generators += level.generators.len();
            products += level.len() * generators * below;
        }
        let first = self.levels.iter().flat_map(|x| &x.generators).next();
        let degree = first.and_then(|(x, _)| x.value.degree());
        if !matches!((degree, products), (Some(..=64), ..=MOST_PRODUCTS)) {
            return false;
        }
        meter::spend(16 * products);
        let set = self.ambient.instruction_set();
        let tables = Vec::from_iter(self.levels.iter().map(|level| transversal(level, set)));
        let (mut movers, mut tests, identity) = (Vec::new(), Vec::new(), narrow(&[]));
        self.levels.iter().enumerate().rev().all(|(index, level)| {
            movers.extend(level.generators.iter().map(|(x, _)| bytes_of(&x.value)));
            // The tests of one point go down the levels together, so that none waits for its last product.
            (0..level.len() as u32).all(|number| {
                let mut there = identity;
                for (&image, point) in tables[index][level.point(number)].iter().zip(0..) {
                    there[usize::from(image)] = point;
                }
                tests.clear();
                tests.resize(movers.len(), there);
                for (test, mover) in tests.chunks_mut(1).zip(&movers) {
                    apply_bytes(set, test, |_| mover);
                }
                for (lower, table) in self.levels.iter().zip(&tables).skip(index) {
                    let base = lower.point(0);
                    apply_bytes(set, &mut tests, |x| &table[usize::from(x[base])]);
                }
                tests.iter().all(|x| *x == identity)
            })
        })
    }
}

/// Returns for each point an element that takes it to the base point. Those outside the orbit get the
/// identity, and so their tests fail.
fn transversal(level: &Level, set: InstructionSet) -> Vec<Bytes> {
    let edges = Vec::from_iter(level.edges.iter().map(|x| bytes_of(&x.element.value)));
    let mut table = vec![narrow(&[]); 64];
    for &number in &level.tree.downwards[1..] {
        let link = level.tree.links[number as usize];
        let mut own = [edges[link.edge as usize]];
        apply_bytes(set, &mut own, |_| &table[level.point(link.parent)]);
        table[level.point(number)] = own[0];
    }
    table
}

fn bytes_of(x: &Element) -> Bytes {
    narrow(x.images().unwrap_or_default())
}

fn narrow(images: &[u32]) -> Bytes {
    std::array::from_fn(|point| images.get(point).map_or(point as u8, |&image| image as u8))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::generators::Generated;
    use crate::limits::Limits;

    #[test]
    fn a_chain_passes_only_with_all_its_levels() {
        let generators = [
            "(1,2,3,4)(61,62,63,64)",
            "(1,2)(63,64)",
            "(1,5)(6,7,8)(63,64)",
        ]
        .map(|x| x.parse().unwrap());
        let (group, watch) = (
            Generated::new(&generators).unwrap(),
            Limits::default().start(),
        );
        let mut chain = Stabilisers::of(&group, &watch, &[], 0).unwrap();
        assert!(chain.passes_in_bytes() && chain.levels.len() > 4);
        for _ in 0..3 {
            chain.levels.pop();
            assert!(!chain.passes_in_bytes());
        }
    }
}
