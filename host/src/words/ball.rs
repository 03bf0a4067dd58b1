//! Shortest words: a ball around 1, and a search outwards from the element until the two meet.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

use super::alphabet::Alphabet;
use super::probe::Probe;
use crate::element::Element;
use crate::limits::Watch;
use crate::meter;
use crate::program::syllables::Syllable;

/// What a state takes beside its images: its link, its place in the index, and room to grow.
pub(super) const STATE_BYTES: usize = 28;

/// States in the order in which a search, breadth first, has met them.
///
/// They lie side by side in one vector. An [`Orbit`](crate::algebra::orbit::Orbit) allocates each
/// image, and takes over twice the instructions.
#[derive(Debug)]
struct Tree {
    width: usize,
    states: Vec<u8>,
    /// For each state, the one that it came from and the letter.
    links: Vec<(u32, u16)>,
    index: HashTable<u32>,
    /// Where each layer begins.
    layers: Vec<usize>,
}

impl Tree {
    fn new(root: &[u8], capacity: usize) -> Self {
        let mut tree = Self {
            width: root.len(),
            states: Vec::with_capacity(capacity * root.len()),
            links: Vec::with_capacity(capacity),
            index: HashTable::with_capacity(capacity),
            layers: vec![0],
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
        self.states.extend_from_slice(state);
        self.links.push(link);
        true
    }

    /// Adds the next layer, and calls `visit` with each new state until that says to stop. Returns
    /// whether the layer is whole. Each of the `steps` that are left makes one image.
    fn grow<'a>(
        &mut self,
        (probe, alphabet): (&Probe, &Alphabet),
        values: impl Iterator<Item = &'a Element> + Clone,
        (steps, watch): (&mut usize, &Watch),
        mut visit: impl FnMut(usize, &[u8]) -> bool,
    ) -> bool {
        let layer = self.layers[self.layers.len() - 1]..self.links.len();
        self.layers.push(layer.end);
        let mut image = vec![0; self.width];
        for from in layer {
            meter::spend(alphabet.letters.len() * (self.width + STATE_BYTES));
            if from % 64 == 63 && watch.is_expired() {
                return false;
            }
            for (x, letter) in values.clone().zip(0..) {
                probe.apply(&alphabet.group.ambient, self.state(from), x, &mut image);
                let is_new = self.insert(&image, (from as u32, letter));
                *steps = steps.saturating_sub(1);
                if is_new && !visit(self.links.len() - 1, &image) || *steps == 0 {
                    return false;
                }
            }
        }
        true
    }

    fn is_exhausted(&self) -> bool {
        self.layers.last() == Some(&self.links.len())
    }

    fn depth(&self, number: usize) -> usize {
        self.layers.partition_point(|&start| start <= number) - 1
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
#[derive(Clone, Copy, Debug)]
pub(super) struct Reach {
    pub(super) states: usize,
    pub(super) steps: usize,
}

/// Every element up to some length, and some that have one letter more.
#[derive(Debug)]
pub(super) struct Ball {
    probe: Probe,
    tree: Tree,
    radius: usize,
}

impl Ball {
    pub(super) fn new(
        probe: Probe,
        alphabet: &Alphabet,
        Reach { states, mut steps }: Reach,
        watch: &Watch,
    ) -> Self {
        let (mut tree, mut radius) = (Tree::new(&probe.start, states.min(steps) + 1), 0);
        let values = alphabet.letters.iter().map(|letter| &letter.value);
        while !tree.is_exhausted()
            && tree.grow(
                (&probe, alphabet),
                values.clone(),
                (&mut steps, watch),
                |number, _| number < states,
            )
        {
            radius += 1;
        }
        Self {
            probe,
            tree,
            radius,
        }
    }

    fn word(&self, alphabet: &Alphabet, number: usize) -> Vec<Syllable> {
        let mut word = alphabet.spell(self.tree.way(number));
        word.reverse();
        word
    }

    /// Returns a shortest word, not yet reduced, for the probe's images under `g`.
    pub(super) fn shortest(
        &self,
        alphabet: &Alphabet,
        g: &Element,
        Reach { states, mut steps }: Reach,
        watch: &Watch,
    ) -> Option<Vec<Syllable>> {
        let mut root = self.probe.start.clone();
        (self.probe).apply(&alphabet.group.ambient, &self.probe.start, g, &mut root);
        if let Some(number) = self.tree.find(&root) {
            return Some(self.word(alphabet, number));
        }
        // No earlier layer has met the ball, so nothing beats a meeting within the radius. One in
        // the ball's partial layer must wait for the end of its own.
        let mut tree = Tree::new(&root, states.min(self.tree.links.len() / 8));
        let (mut best, mut is_least) = (None, false);
        while best.is_none() && !tree.is_exhausted() {
            let visit = |own: usize, state: &[u8]| {
                if let Some(number) = self.tree.find(state) {
                    is_least = self.tree.depth(number) <= self.radius;
                    best = best.filter(|_| !is_least).or(Some((number, own)));
                }
                !is_least && own < states
            };
            let is_whole = tree.grow(
                (&self.probe, alphabet),
                alphabet.undoers.iter(),
                (&mut steps, watch),
                visit,
            );
            (is_whole || is_least).then_some(())?;
        }
        let (number, own) = best?;
        let mut word = self.word(alphabet, number);
        word.extend(alphabet.spell(tree.way(own)));
        Some(word)
    }

    /// Returns `word` with some of its subwords replaced by shorter ones from the ball, not yet
    /// reduced. It takes about so many `steps`.
    pub(super) fn shorten(
        &self,
        alphabet: &Alphabet,
        word: &[Syllable],
        steps: usize,
    ) -> Option<Vec<Syllable>> {
        let mut letters = Vec::new();
        for &(generator, exponent) in word {
            let (one, count) = (
                [(generator, exponent.signum())],
                exponent.unsigned_abs() as usize,
            );
            let letter = alphabet.letters.iter().find(|letter| letter.word == one)?;
            (letters.len() + count <= steps).then_some(())?;
            letters.extend(std::iter::repeat_n(letter, count));
        }
        // For each prefix, its least length, and the start and the state of its last piece.
        let mut best = vec![(usize::MAX, 0, 0); letters.len() + 1];
        best[0].0 = 0;
        let (window, mut image) = (steps / letters.len().max(1), self.probe.start.clone());
        for start in 0..letters.len() {
            meter::spend(window.min(letters.len()) * (image.len() + STATE_BYTES));
            let mut state = self.probe.start.clone();
            for (letter, end) in letters[start..].iter().take(window).zip(start + 1..) {
                (self.probe).apply(&alphabet.group.ambient, &state, &letter.value, &mut image);
                std::mem::swap(&mut state, &mut image);
                if let Some(number) = self.tree.find(&state) {
                    let length = best[start].0.saturating_add(self.tree.depth(number));
                    best[end] = best[end].min((length, start, number));
                }
            }
        }
        (best[letters.len()].0 < letters.len()).then_some(())?;
        let ends = std::iter::successors(Some(letters.len()), |&end| Some(best[end].1));
        let ends: Vec<_> = ends.take_while(|&end| end > 0).collect();
        let piece = |&end: &usize| self.word(alphabet, best[end].2);
        Some(ends.iter().rev().flat_map(piece).collect())
    }
}
