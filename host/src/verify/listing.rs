//! The verifier's means: lists of elements within a memory limit, and loops on all processors.

use std::sync::{Mutex, OnceLock};

use groupsift_core::Group;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::algebra::forest::Forest;
use crate::algebra::mover::{Action, Mover};
use crate::element::{Ambient, Element};
use crate::error::Error;
use crate::limits::Watch;

/// Distinct elements, each with an index.
pub(super) type Set = IndexSet<Element, FxBuildHasher>;

/// What a list spends on an element beside the element itself.
pub(super) const OVERHEAD: usize = 64;

/// A thread takes this many items of a loop at a time.
const BATCH: usize = 128;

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
    /// The limit at which a thread of [`map`](Self::map) was stopped.
    pub(super) stopped: OnceLock<Error>,
}

impl<'a> Lister<'a> {
    /// No list will take more than the limit on memory.
    pub(super) fn new(ambient: &'a Ambient, watch: &'a Watch) -> Self {
        Self {
            ambient,
            capacity: watch.limits.memory / (ambient.identity().bytes() + OVERHEAD),
            watch,
            stopped: OnceLock::new(),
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
        action: Action,
    ) -> Vec<Mover> {
        let mover = |y| Mover::new(self.ambient, y, action);
        elements.into_iter().map(mover).collect()
    }

    /// Returns `work(0)`, …, `work(count - 1)`. Beyond a limit the rest are defaults, so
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
                .filter(|_| !self.watch.is_expired() && self.stopped.get().is_none())
        };
        let drain = || {
            let ran = self.watch.run(|_| {
                while let Some((batch, start)) = next() {
                    for (result, index) in batch.iter_mut().zip(start..) {
                        *result = work(index);
                    }
                }
            });
            _ = ran.map_err(|limit| self.stopped.set(limit));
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
    /// An orbit would take one for each element and generator.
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

    /// Returns the orbits on the indices of the `states`, or `None` if a mover leads out of the
    /// states. If they are known to be `closed`, the work ends once there is only one orbit.
    pub(super) fn orbits(&self, states: &Set, movers: &[Mover], closed: bool) -> Option<Forest> {
        let (mut tables, mut count) = (Vec::<Vec<u32>>::new(), states.len());
        let mut forest = Forest::of_all(states.len(), &tables);
        for mover in movers {
            if closed && count == 1 {
                break;
            }
            let image = |i: usize| states.get_index_of(&mover.apply(self.ambient, &states[i]));
            let images = self.map(states.len(), image).into_iter();
            let table: Option<_> = images.map(|image| Some(image? as u32)).collect();
            tables.push(table?);
            forest = Forest::of_all(states.len(), &tables);
            // A table that joins no orbits is not worth its memory.
            if std::mem::replace(&mut count, forest.orbits().count()) == count {
                tables.pop();
            }
        }
        Some(forest)
    }
}
