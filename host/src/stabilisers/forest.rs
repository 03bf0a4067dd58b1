//! The orbits of a subgroup within a level's orbit, each with a tree.

use crate::algebra::word::Traced;
use crate::element::Element;

/// An element, and where it takes each point of the orbit.
type Mover = (Traced<Element>, Vec<u32>);

/// The orbits of some movers.
pub(super) struct Forest {
    pub(super) movers: Vec<Mover>,
    /// The orbits, each with its root first.
    pub(super) orbits: Vec<Vec<u32>>,
    /// For each point its orbit, and unless it is a root, the point and the mover that lead to it.
    links: Vec<(u32, Option<(u32, u32)>)>,
}

impl Forest {
    pub(super) fn new(points: usize, movers: Vec<Mover>) -> Self {
        let (mut links, mut orbits) = (vec![(u32::MAX, None); points], Vec::new());
        for root in 0..points {
            if links[root].0 != u32::MAX {
                continue;
            }
            let (number, mut orbit, mut next) = (orbits.len() as u32, vec![root as u32], 0);
            links[root].0 = number;
            while let Some(&point) = orbit.get(next) {
                for ((_, images), mover) in movers.iter().zip(0..) {
                    let image = images[point as usize];
                    if links[image as usize].0 == u32::MAX {
                        links[image as usize] = (number, Some((point, mover)));
                        orbit.push(image);
                    }
                }
                next += 1;
            }
            orbits.push(orbit);
        }
        Self {
            movers,
            orbits,
            links,
        }
    }

    pub(super) fn root(&self, point: u32) -> u32 {
        self.orbits[self.links[point as usize].0 as usize][0]
    }

    /// Returns the movers that take the root of its orbit to `point`, in order.
    pub(super) fn way_to(&self, point: u32) -> Vec<usize> {
        let link = |point: u32| self.links[point as usize].1;
        let links = std::iter::successors(link(point), |&(from, _)| link(from));
        let mut way: Vec<_> = links.map(|(_, mover)| mover as usize).collect();
        way.reverse();
        way
    }
}
