//! Cheapest words: a ball around 1, and a search outwards from the element until the two meet.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};

use super::alphabet::Alphabet;
use super::probe::Probe;
use crate::element::Element;
use crate::limits::Watch;
use crate::meter;
use crate::program::syllables::Syllable;

/// What a state takes beside its images: its link, its place in the index, and room to grow.
pub(super) const STATE_BYTES: usize = 28;

/// The bytes beyond which the states get all their room at once.
const LARGE: usize = 1 << 19;

/// States in the order in which a search has met them, in layers of one cost each.
///
/// They lie side by side in one vector. An [`Orbit`](crate::algebra::orbit::Orbit) allocates each
/// image, and takes over twice the instructions.
#[derive(Debug, Deserialize, Serialize)]
struct Tree {
    width: usize,
    #[serde(with = "serde_bytes")]
    states: Vec<u8>,
    /// The most states that it is to hold.
    most: usize,
    /// For each state, the one that it came from and the letter.
    links: Vec<(u32, u16)>,
    #[serde(skip)]
    index: HashTable<u32>,
    /// Where each layer begins, and its cost.
    layers: Vec<(usize, u64)>,
    /// The letters of each cost, with the number of layers that they have been applied to.
    classes: Vec<(u64, Range<usize>, usize)>,
    /// Every state that costs less than this is there.
    below: u64,
}

impl Tree {
    fn new(root: &[u8], alphabet: &Alphabet, [capacity, most]: [usize; 2]) -> Self {
        let (mut classes, mut start) = (Vec::new(), 0);
        for letters in alphabet.letters.chunk_by(|x, y| x.cost == y.cost) {
            classes.push((letters[0].cost.into(), start..start + letters.len(), 0));
            start += letters.len();
        }
        let mut tree = Self {
            width: root.len(),
            states: Vec::with_capacity(capacity * root.len()),
            most,
            links: Vec::with_capacity(capacity),
            index: HashTable::with_capacity(capacity),
            layers: vec![(0, 0)],
            below: classes.first().map_or(u64::MAX, |&(cost, ..)| cost),
            classes,
        };
        tree.insert(root, (0, 0));
        tree
    }

    #[inline]
    fn state(&self, number: usize) -> &[u8] {
        &self.states[number * self.width..][..self.width]
    }

    #[inline]
    fn find(&self, state: &[u8]) -> Option<usize> {
        let is_same = |&number: &u32| self.state(number as usize) == state;
        (self.index.find(FxBuildHasher.hash_one(state), is_same)).map(|&number| number as usize)
    }

    /// Tells whether `state` is new.
    #[inline]
    fn insert(&mut self, state: &[u8], link: (u32, u16)) -> bool {
        let stored = |&number: &u32| &self.states[number as usize * self.width..][..self.width];
        let rehash = |number: &u32| FxBuildHasher.hash_one(stored(number));
        let hash = FxBuildHasher.hash_one(state);
        let Entry::Vacant(slot) = self.index.entry(hash, |x| stored(x) == state, rehash) else {
            return false;
        };
        slot.insert(self.links.len() as u32);
        // Room costs nothing until it is used, while a move to a larger vector holds all states twice.
        if self.states.len() == self.states.capacity() && self.states.len() > LARGE {
            (self.states).reserve(self.most.saturating_sub(self.links.len()) * self.width);
        }
        self.states.extend_from_slice(state);
        self.links.push(link);
        true
    }

    /// Adds the next layer, and calls `visit` with each new state until that says to stop. Returns
    /// whether the layer is whole. Each of the `steps` that are left makes one image.
    fn grow<'a>(
        &mut self,
        (probe, alphabet): (&Probe, &Alphabet),
        value: impl Fn(usize) -> &'a Element,
        (steps, watch): (&mut usize, &Watch),
        mut visit: impl FnMut(usize, &[u8]) -> bool,
    ) -> bool {
        let (cost, mut image) = (self.below, vec![0; self.width]);
        if cost > 0 {
            self.layers.push((self.links.len(), cost));
        }
        // The letters that cost nothing come last, and go on until the layer is closed.
        for class in (0..self.classes.len()).rev() {
            let (price, letters, done) = self.classes[class].clone();
            let layer = if price == 0 {
                self.layers.len() - 1
            } else {
                done
            };
            let Some(&(mut from, _)) = self.layers.get(layer).filter(|x| x.1 + price == cost)
            else {
                continue;
            };
            self.classes[class].2 += 1;
            let end = self
                .layers
                .get(layer + 1)
                .map_or(usize::MAX, |&(start, _)| start);
            while from < end.min(self.links.len()) {
                meter::spend(letters.len() * (self.width + STATE_BYTES));
                if from % 64 == 63 && watch.is_expired() {
                    return false;
                }
                for letter in letters.clone() {
                    probe.apply(
                        &alphabet.group.ambient,
                        self.state(from),
                        value(letter),
                        &mut image,
                    );
                    let is_new = self.insert(&image, (from as u32, letter as u16));
                    *steps = steps.saturating_sub(1);
                    if is_new && !visit(self.links.len() - 1, &image) || *steps == 0 {
                        return false;
                    }
                }
                from += 1;
            }
        }
        self.layers
            .pop_if(|&mut (start, _)| start == self.links.len());
        let priced = self.classes.iter().filter(|&&(price, ..)| price > 0);
        let due = priced.filter_map(|(price, _, done)| Some(self.layers.get(*done)?.1 + price));
        self.below = due.min().unwrap_or(u64::MAX);
        true
    }

    fn is_exhausted(&self) -> bool {
        self.below == u64::MAX
    }

    fn cost(&self, number: usize) -> u64 {
        self.layers[self.layers.partition_point(|&(start, _)| start <= number) - 1].1
    }

    /// Returns the letters on the way from a state back to the root.
    fn way(&self, number: usize) -> impl Iterator<Item = usize> {
        let numbers = std::iter::successors(Some(number), |&x| Some(self.links[x].0 as usize));
        numbers
            .take_while(|&x| x > 0)
            .map(|x| self.links[x].1.into())
    }
}

/// How far a search may go.
#[derive(Clone, Copy, Debug, Serialize)]
pub(super) struct Reach {
    pub(super) states: usize,
    pub(super) steps: usize,
}

/// Every element below some cost, and some that have just that cost.
#[derive(Debug, Deserialize, Serialize)]
pub(super) struct Ball {
    probe: Probe,
    tree: Tree,
}

impl Ball {
    pub(super) fn new(probe: Probe, alphabet: &Alphabet, reach: Reach, watch: &Watch) -> Self {
        Self::until(probe, alphabet, (reach, watch), |_| false).0
    }

    /// The same, but it stops at a state that `is_wanted`, and also returns a cheapest word for that.
    pub(super) fn until(
        probe: Probe,
        alphabet: &Alphabet,
        (Reach { states, mut steps }, watch): (Reach, &Watch),
        is_wanted: impl Fn(&[u8]) -> bool,
    ) -> (Self, Option<Vec<Syllable>>) {
        let mut tree = Tree::new(&probe.start, alphabet, [states.min(steps) + 1; 2]);
        let value = |letter: usize| &alphabet.letters[letter].value;
        let goes_on = |number, state: &[u8]| number < states && !is_wanted(state);
        while !is_wanted(&probe.start)
            && !tree.is_exhausted()
            && tree.grow((&probe, alphabet), value, (&mut steps, watch), goes_on)
        {}
        let (last, ball) = (tree.links.len() - 1, Self { probe, tree });
        let word = is_wanted(ball.tree.state(last)).then(|| ball.word(alphabet, last));
        (ball, word)
    }

    /// Makes the index again if the ball was stored, which is done without it.
    pub(super) fn indexed(mut self) -> Self {
        if self.tree.index.is_empty() {
            let (tree, mut index) = (&self.tree, HashTable::with_capacity(self.tree.links.len()));
            let hash = |&number: &u32| FxBuildHasher.hash_one(tree.state(number as usize));
            for number in 0..tree.links.len() as u32 {
                meter::spend(tree.width + STATE_BYTES);
                index.insert_unique(hash(&number), number, hash);
            }
            self.tree.index = index;
        }
        self
    }

    /// Returns for each state the one that it came from, and the letter.
    pub(super) fn into_links(self) -> Vec<(u32, u16)> {
        self.tree.links
    }

    /// Returns the sizes of the whole layers.
    pub(super) fn layer_sizes(&self) -> Vec<usize> {
        let starts = self.tree.layers.windows(2);
        starts.map(|pair| pair[1].0 - pair[0].0).collect()
    }

    fn word(&self, alphabet: &Alphabet, number: usize) -> Vec<Syllable> {
        let mut word = alphabet.spell(self.tree.way(number));
        word.reverse();
        word
    }

    /// Returns a cheapest word, not yet reduced, for the probe's images under `g`.
    pub(super) fn shortest(
        &self,
        alphabet: &Alphabet,
        g: &Element,
        reach: Reach,
        watch: &Watch,
    ) -> Option<Vec<Syllable>> {
        let mut root = self.probe.start.clone();
        (self.probe).apply(&alphabet.group.ambient, &self.probe.start, g, &mut root);
        self.reach(alphabet, &root, reach, watch)
    }

    /// The same for any state.
    pub(super) fn reach(
        &self,
        alphabet: &Alphabet,
        root: &[u8],
        Reach { states, mut steps }: Reach,
        watch: &Watch,
    ) -> Option<Vec<Syllable>> {
        if let Some(number) = self.tree.find(root) {
            return Some(self.word(alphabet, number));
        }
        // A word leaves the ball's whole layers by one letter, so the two sides have met on every word
        // that costs less than `settled`.
        let dearest = alphabet.dearest();
        let settled = |below: u64| below.saturating_add(self.tree.below.saturating_sub(dearest));
        let room = [states.min(self.tree.links.len() / 8), states.min(steps) + 1];
        let mut tree = Tree::new(root, alphabet, room);
        let mut best = (u64::MAX, None);
        while best.0 > settled(tree.below) && !tree.is_exhausted() {
            let cost = tree.below;
            let visit = |own: usize, state: &[u8]| {
                if let Some(number) = self.tree.find(state)
                    && cost + self.tree.cost(number) < best.0
                {
                    best = (cost + self.tree.cost(number), Some((number, own)));
                }
                best.0 > settled(cost) && own < states
            };
            let undoer = |letter: usize| &alphabet.undoers[letter];
            let is_whole = tree.grow((&self.probe, alphabet), undoer, (&mut steps, watch), visit);
            (is_whole || best.0 <= settled(cost)).then_some(())?;
        }
        let (number, own) = best.1?;
        let mut word = self.word(alphabet, number);
        word.extend(alphabet.spell(tree.way(own)));
        Some(word)
    }

    /// Returns `word` with some of its subwords replaced by cheaper ones from the ball, not yet
    /// reduced. It takes about so many `steps`.
    pub(super) fn shorten(
        &self,
        alphabet: &Alphabet,
        word: &[Syllable],
        steps: usize,
    ) -> Option<Vec<Syllable>> {
        let numbers = alphabet.letters_of(word, steps)?.into_iter();
        let letters = Vec::from_iter(numbers.map(|number| &alphabet.letters[number]));
        // For each prefix, its least cost, and the start and the state of its last piece.
        let mut best = vec![(u64::MAX, 0, 0); letters.len() + 1];
        best[0].0 = 0;
        let (window, mut image) = (steps / letters.len().max(1), self.probe.start.clone());
        for start in 0..letters.len() {
            meter::spend(window.min(letters.len()) * (image.len() + STATE_BYTES));
            let mut state = self.probe.start.clone();
            for (letter, end) in letters[start..].iter().take(window).zip(start + 1..) {
                (self.probe).apply(&alphabet.group.ambient, &state, &letter.value, &mut image);
                std::mem::swap(&mut state, &mut image);
                if let Some(number) = self.tree.find(&state) {
                    let cost = best[start].0.saturating_add(self.tree.cost(number));
                    best[end] = best[end].min((cost, start, number));
                }
            }
        }
        (best[letters.len()].0 < alphabet.cost(word)).then_some(())?;
        let ends = std::iter::successors(Some(letters.len()), |&end| Some(best[end].1));
        let ends: Vec<_> = ends.take_while(|&end| end > 0).collect();
        let piece = |&end: &usize| self.word(alphabet, best[end].2);
        Some(ends.iter().rev().flat_map(piece).collect())
    }
}
