//! The verifier's means: lists of elements within a memory limit, and loops on all processors.

use std::sync::Mutex;

use groupsift_core::Group;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::element::{Ambient, Element};
use crate::limits::Watch;

/// Distinct elements, each with an index.
pub(super) type Set = IndexSet<Element, FxBuildHasher>;

/// What a list spends on an element beside the element itself.
pub(super) const OVERHEAD: usize = 64;

/// A thread takes this many items of a loop at a time.
const BATCH: usize = 128;

/// An element `y` as it acts on a stage's states.
#[derive(Clone)]
pub(super) struct Mover {
    y: Element,
    /// Present if it acts by conjugation.
    inverse: Option<Element>,
}

impl Mover {
    pub(super) fn new(ambient: &Ambient, y: &Element, conjugates: bool) -> Self {
        Self {
            y: y.clone(),
            inverse: conjugates.then(|| ambient.invert(y)),
        }
    }

    pub(super) fn element(&self) -> &Element {
        &self.y
    }

    /// Returns `y⁻¹xy` or `xy`.
    pub(super) fn apply(&self, ambient: &Ambient, x: &Element) -> Element {
        let xy = ambient.multiply(x, &self.y);
        match &self.inverse {
            Some(inverse) => ambient.multiply(inverse, &xy),
            None => xy,
        }
    }

    /// Returns the fingerprint of what [`apply`](Self::apply) would return.
    pub(super) fn fingerprint(&self, ambient: &Ambient, x: &Element) -> Option<u32> {
        match &self.inverse {
            Some(inverse) => ambient.fingerprint(&[inverse, x, &self.y]),
            None => ambient.fingerprint(&[x, &self.y]),
        }
    }
}

/// A whole subgroup.
#[derive(Clone)]
pub(super) struct Listed {
    pub(super) elements: Set,
    /// Those of the given generators that were needed.
    pub(super) generators: Vec<Element>,
}

/// The representation, and the resources that the verification may use.
pub(super) struct Lister<'a> {
    pub(super) ambient: &'a Ambient,
    /// The most elements in one list.
    pub(super) capacity: usize,
    pub(super) watch: &'a Watch,
    threads: usize,
}

impl<'a> Lister<'a> {
    /// No list will take more than the limit on memory.
    pub(super) fn new(ambient: &'a Ambient, watch: &'a Watch) -> Self {
        Self {
            ambient,
            capacity: watch.limits.memory / (ambient.identity().bytes() + OVERHEAD),
            watch,
            threads: std::thread::available_parallelism().map_or(1, usize::from),
        }
    }

    pub(super) fn announce(&self, task: String) {
        // The time is checked by the loops.
        let _ = self.watch.report(|| task);
    }

    pub(super) fn movers<'e>(
        &self,
        elements: impl IntoIterator<Item = &'e Element>,
        conjugates: bool,
    ) -> Vec<Mover> {
        let mover = |y| Mover::new(self.ambient, y, conjugates);
        elements.into_iter().map(mover).collect()
    }

    /// Returns `work(0)`, …, `work(count - 1)`. When the time is over the rest are defaults, so
    /// that the verification soon ends, and its verdict must be thrown away.
    pub(super) fn map<T: Default + Send>(
        &self,
        count: usize,
        work: impl Fn(usize) -> T + Sync,
    ) -> Vec<T> {
        let mut results: Vec<T> = std::iter::repeat_with(T::default).take(count).collect();
        let batches = Mutex::new(results.chunks_mut(BATCH).zip((0..).step_by(BATCH)));
        let next = || {
            batches
                .lock()
                .ok()?
                .next()
                .filter(|_| !self.watch.is_expired())
        };
        let drain = || {
            while let Some((batch, start)) = next() {
                for (result, index) in batch.iter_mut().zip(start..) {
                    *result = work(index);
                }
            }
        };
        std::thread::scope(|scope| {
            for _ in 1..self.threads.min(count / BATCH) {
                // If the system has no thread to spare, this one does all the work.
                let _ = std::thread::Builder::new().spawn_scoped(scope, drain);
            }
            drain();
        });
        results
    }

    /// Lists the group of `generators`, unless it has more than `limit` elements.
    pub(super) fn group(&self, generators: &[&Element], limit: usize) -> Option<Listed> {
        let trivial = Listed {
            elements: [self.ambient.identity()].into_iter().collect(),
            generators: Vec::new(),
        };
        (generators.iter()).try_fold(trivial, |group, y| self.extend(group, y, limit))
    }

    /// Lists `⟨group, y⟩` coset by coset, at one product for each element: Dimino's algorithm.
    pub(super) fn extend(&self, mut group: Listed, y: &Element, limit: usize) -> Option<Listed> {
        if group.elements.contains(y) {
            return Some(group);
        }
        let (ambient, size) = (self.ambient, group.elements.len());
        group.generators.push(y.clone());
        let mut coset = 0;
        while coset < group.elements.len() {
            for generator in &group.generators {
                let elements = &mut group.elements;
                let representative = ambient.multiply(&elements[coset], generator);
                if elements.contains(&representative) {
                    continue;
                }
                if elements.len() + size > limit.min(self.capacity) {
                    return None;
                }
                let product = |i: usize| Some(ambient.multiply(&elements[i], &representative));
                let products = self.map(size, product);
                elements.extend(products.into_iter().flatten());
            }
            coset += size;
        }
        Some(group)
    }

    /// Returns for each state the least index in its orbit, or `None` if a mover leads out of the
    /// states. If they are known to be `closed`, the work ends once there is only one orbit.
    pub(super) fn orbits(&self, states: &Set, movers: &[Mover], closed: bool) -> Option<Vec<u32>> {
        let mut parents: Vec<u32> = (0..).take(states.len()).collect();
        let mut count = states.len();
        for mover in movers {
            if closed && count == 1 {
                break;
            }
            let image = |i: usize| states.get_index_of(&mover.apply(self.ambient, &states[i]));
            for (image, point) in self.map(states.len(), image).into_iter().zip(0..) {
                let (x, y) = (root(&mut parents, point), root(&mut parents, image? as u32));
                parents[x.max(y) as usize] = x.min(y);
                count -= usize::from(x != y);
            }
        }
        let points = 0..states.len() as u32;
        Some(points.map(|point| root(&mut parents, point)).collect())
    }
}

/// Returns the indices of the orbits' first states, given the result of [`Lister::orbits`].
pub(super) fn roots(orbits: &[u32]) -> impl Iterator<Item = usize> {
    (0..orbits.len()).filter(|&index| orbits[index] as usize == index)
}

fn root(parents: &mut [u32], mut point: u32) -> u32 {
    while parents[point as usize] != point {
        let grandparent = parents[parents[point as usize] as usize];
        parents[point as usize] = grandparent;
        point = grandparent;
    }
    point
}
