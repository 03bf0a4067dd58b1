//! One phase: a short word for each coset of a stabiliser, found by Dijkstra's method over a set of
//! moves. Where two ways meet, their quotient is a move for the later phases.

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;

use groupsift_core::{Group, GroupAction};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::cosets::Cosets;
use crate::element::{Ambient, Element};
use crate::meter;
use crate::program::syllables::Syllable;
use crate::stabilisers::BasicOrbit;
use crate::words::alphabet::{Alphabet, Move};
use crate::words::plain::{deserialize_all, serialize_all};

/// A coset, by the one before it and the move from there.
#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
pub(super) struct Node {
    parent: u32,
    by: u32,
    /// About the cost of its word.
    pub(super) cost: u32,
}

#[derive(Debug, Deserialize, Serialize)]
pub(super) struct Phase {
    pub(super) cosets: Cosets,
    /// By rising cost, except for those that completed the table.
    pub(super) moves: Vec<Move>,
    /// The inverse of each move's value.
    #[serde(serialize_with = "serialize_all", deserialize_with = "deserialize_all")]
    pub(super) undoers: Vec<Element>,
    pub(super) nodes: Vec<Node>,
    numbers: FxHashMap<u64, u32>,
}

impl Phase {
    /// Returns the node of the coset of `x`.
    #[inline]
    pub(super) fn find(&self, ambient: &Ambient, x: &Element) -> Option<u32> {
        self.numbers.get(&self.cosets.locate(ambient, x)?).copied()
    }

    /// Returns the moves of a node's word, the last first.
    #[inline]
    fn way(&self, node: u32) -> impl Iterator<Item = usize> {
        let nodes = std::iter::successors(Some(node), |&x| Some(self.nodes[x as usize].parent));
        nodes
            .take_while(|&x| x > 0)
            .map(|x| self.nodes[x as usize].by as usize)
    }

    /// Returns the parent and the move of each node, if that move's number is small.
    pub(super) fn links(&self) -> impl Iterator<Item = Option<(u32, u16)>> {
        self.nodes
            .iter()
            .map(|node| Some((node.parent, node.by.try_into().ok()?)))
    }

    /// Returns the moves that the nodes' words use, those that most do first.
    pub(super) fn moves_by_use(&self) -> Vec<Move> {
        let (mut below, mut uses) = (vec![1; self.nodes.len()], vec![0_usize; self.moves.len()]);
        for (number, node) in self.nodes.iter().enumerate().skip(1).rev() {
            below[node.parent as usize] += below[number];
            uses[node.by as usize] += below[number];
        }
        let mut ranked = Vec::from_iter(
            uses.into_iter()
                .zip(&self.moves)
                .filter(|&(uses, _)| uses > 0),
        );
        ranked.sort_by_key(|&(uses, _)| std::cmp::Reverse(uses));
        ranked.into_iter().map(|(_, x)| x.clone()).collect()
    }

    /// Divides `x` on the right by a node's value.
    #[inline]
    pub(super) fn divide(&self, ambient: &Ambient, x: &mut Element, node: u32) {
        let mut undoers = self.way(node).map(|by| &self.undoers[by]).fuse();
        while let Some(y) = undoers.next() {
            ambient.multiply_by(x, y, undoers.next());
        }
    }

    pub(super) fn word(&self, alphabet: &Alphabet, node: u32) -> Vec<Syllable> {
        let (way, mut word): (Vec<_>, _) = (self.way(node).collect(), Vec::new());
        for &by in way.iter().rev() {
            alphabet.append(&mut word, self.moves[by].word.iter().copied());
        }
        word
    }

    /// Returns `x` divided by the word of its coset.
    pub(super) fn strip(&self, alphabet: &Alphabet, mut x: Move) -> Option<Move> {
        let node = self.find(&alphabet.group.ambient, &x.value)?;
        self.divide(&alphabet.group.ambient, &mut x.value, node);
        alphabet.append_inverse(&mut x.word, &self.word(alphabet, node));
        Some(alphabet.priced(x.word, x.value))
    }
}

/// A phase in the making.
pub(super) struct Search<'a> {
    alphabet: &'a Alphabet,
    /// For matrices, the orbit in which the cosets have their numbers.
    orbit: &'a mut BasicOrbit,
    phase: Phase,
    /// For each node, its key or its number in the orbit.
    states: Vec<u64>,
    /// Schreier generators of the next stabiliser, each from two ways that met in one coset.
    harvest: FxHashMap<Element, Vec<Syllable>>,
    /// How many more meetings may be looked at for those.
    looks: usize,
    /// How many more bytes their words may take.
    room: usize,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        alphabet: &'a Alphabet,
        (cosets, orbit): (Cosets, &'a mut BasicOrbit),
        looks: usize,
        room: usize,
    ) -> Self {
        let one = alphabet.group.ambient.identity();
        let key = cosets
            .locate(&alphabet.group.ambient, &one)
            .unwrap_or_default();
        let mut numbers = FxHashMap::from_iter([(key, 0)]);
        numbers.reserve(cosets.index);
        let root = Node {
            parent: 0,
            by: 0,
            cost: 0,
        };
        Self {
            alphabet,
            orbit,
            states: vec![if one.images().is_some() { key } else { 0 }],
            phase: Phase {
                cosets,
                moves: Vec::new(),
                undoers: Vec::new(),
                nodes: vec![root],
                numbers,
            },
            harvest: FxHashMap::default(),
            looks,
            room,
        }
    }

    pub(super) fn is_complete(&self) -> bool {
        self.phase.nodes.len() >= self.phase.cosets.index
    }

    fn add(&mut self, x: Move) -> usize {
        self.phase
            .undoers
            .push(self.alphabet.group.ambient.invert(&x.value));
        self.phase.moves.push(x);
        self.phase.moves.len() - 1
    }

    /// Returns the state and the key of a node's image under a move.
    #[inline]
    fn image(&mut self, node: usize, by: usize) -> Option<(u64, u64)> {
        let (x, state) = (&self.phase.moves[by].value, self.states[node]);
        let ambient = &self.alphabet.group.ambient;
        match x.images() {
            Some(x) => Some(self.phase.cosets.step(state, x)).map(|key| (key, key)),
            None => (self.orbit.image(ambient, state as u32, x).ok())
                .map(|number| (number.into(), self.orbit.key(ambient, number))),
        }
    }

    /// Makes the image of `node` under a move a node, or else returns the one that it is.
    #[inline]
    fn visit(&mut self, node: usize, by: usize) -> Option<u32> {
        meter::spend(size_of::<Node>());
        let (state, key) = self.image(node, by)?;
        let (moves, nodes) = (&self.phase.moves, &mut self.phase.nodes);
        match self.phase.numbers.entry(key) {
            Entry::Occupied(known) => return Some(*known.get()),
            Entry::Vacant(slot) => slot.insert(nodes.len() as u32),
        };
        let last = if node == 0 {
            &[][..]
        } else {
            &moves[nodes[node].by as usize].word
        };
        let cost = nodes[node].cost.saturating_add(moves[by].cost);
        let cost = cost.saturating_sub(self.alphabet.overlap(last, &moves[by].word));
        nodes.push(Node {
            parent: node as u32,
            by: by as u32,
            cost,
        });
        self.states.push(state);
        None
    }

    /// Keeps the quotient of two ways to the node `known`. Tells whether it is the identity.
    fn meet(&mut self, node: usize, by: usize, known: u32) -> bool {
        let (alphabet, phase, ambient) = (self.alphabet, &self.phase, &self.alphabet.group.ambient);
        let way: Vec<_> = phase.way(node as u32).collect();
        let mut value = ambient.identity();
        for &by in way.iter().rev().chain([&by]) {
            ambient.multiply_by(&mut value, &phase.moves[by].value, None);
        }
        phase.divide(ambient, &mut value, known);
        if ambient.is_identity(&value) {
            return true;
        }
        if let Entry::Vacant(slot) = self.harvest.entry(value)
            && self.room > 0
        {
            let mut word = phase.word(alphabet, node as u32);
            alphabet.append(&mut word, phase.moves[by].word.iter().copied());
            alphabet.append_inverse(&mut word, &phase.word(alphabet, known));
            self.room = self
                .room
                .saturating_sub(slot.key().bytes() + size_of::<Syllable>() * word.capacity());
            slot.insert(word);
        }
        false
    }

    /// Tries pairs of a node and one of the sorted `moves` by their total cost, so that it hardly
    /// matters how many moves there are. It ends after so many `steps`, or when the table is
    /// complete and `wanted` elements are harvested.
    pub(super) fn explore(&mut self, moves: Vec<Move>, mut steps: usize, wanted: usize) {
        let mut classes: Vec<(u32, Vec<usize>)> = Vec::new();
        for x in moves {
            if classes.last().is_none_or(|&(cost, _)| cost != x.cost) {
                classes.push((x.cost, Vec::new()));
            }
            let (place, by) = (classes.len() - 1, self.add(x));
            classes[place].1.push(by);
        }
        // The root comes last among equals, so that a move which others make up is seen to be idle.
        let costs: Vec<_> = classes.iter().map(|&(cost, _)| u64::from(cost)).collect();
        let mut queue = BTreeMap::<u64, Vec<(u32, u32)>>::new();
        let wait = |queue: &mut BTreeMap<_, Vec<_>>, node: usize, cost: u32, class: usize| {
            if let Some(more) = costs.get(class) {
                let time = 2 * (u64::from(cost) + more) + u64::from(node == 0);
                queue
                    .entry(time)
                    .or_default()
                    .push((node as u32, class as u32));
            }
        };
        wait(&mut queue, 0, 0, 0);
        while let Some((_, due)) = queue.pop_first() {
            for (node, class) in due.into_iter().map(|(x, y)| (x as usize, y as usize)) {
                let (before, mut idle) = (self.phase.nodes.len(), Vec::new());
                for &by in &classes[class].1 {
                    let Some(known) = self.visit(node, by) else {
                        continue;
                    };
                    let is_wanted = self.looks > 0 && self.room > 0 && self.harvest.len() < wanted;
                    self.looks = self.looks.saturating_sub(1);
                    let is_relation = (is_wanted || node == 0) && self.meet(node, by, known);
                    if is_relation && node == 0 {
                        idle.push(by);
                    }
                }
                steps = steps.saturating_sub(classes[class].1.len() + 2);
                if !idle.is_empty() {
                    classes[class]
                        .1
                        .retain(|by| idle.binary_search(by).is_err());
                }
                for new in before..self.phase.nodes.len() {
                    wait(&mut queue, new, self.phase.nodes[new].cost, 0);
                }
                wait(&mut queue, node, self.phase.nodes[node].cost, class + 1);
                if steps == 0
                    || self.is_complete()
                        && (self.looks == 0 || self.room == 0 || self.harvest.len() >= wanted)
                {
                    return;
                }
            }
        }
    }

    /// Tells whether a move leads out of the table, from one of some spread nodes.
    fn leads_out(&mut self, by: usize) -> bool {
        let mut nodes = (0..self.states.len()).step_by(self.states.len().div_ceil(200));
        nodes.any(|node| {
            self.image(node, by)
                .is_some_and(|(_, key)| !self.phase.numbers.contains_key(&key))
        })
    }

    /// Completes the table with the cheapest moves that extend it, and then with those of `supply`,
    /// which are random. Tells whether that succeeded.
    pub(super) fn complete(&mut self, mut supply: impl Iterator<Item = Move>) -> bool {
        let mut next = 0;
        while !self.is_complete() {
            let is_supplied = next == self.phase.moves.len();
            if is_supplied {
                let Some(x) = supply.next() else { return false };
                self.add(x);
            }
            // One step from each node, since a long move twice in a row would seldom be the best.
            let is_nearly_whole = self.phase.nodes.len() > self.phase.cosets.index / 100 * 99;
            if is_supplied && is_nearly_whole || self.leads_out(next) {
                (0..self.phase.nodes.len()).for_each(|node| _ = self.visit(node, next));
            }
            next += 1;
        }
        true
    }

    /// Returns the phase, with the `kept` cheapest moves and those that its table uses, and the harvest.
    pub(super) fn finish(mut self, kept: usize) -> (Phase, Vec<Move>) {
        let phase = &mut self.phase;
        let mut is_used: Vec<_> = (0..phase.moves.len()).map(|by| by < kept).collect();
        (phase.nodes[1..].iter()).for_each(|node| is_used[node.by as usize] = true);
        let places = is_used.iter().scan(0, |count, &used| {
            Some(std::mem::replace(count, *count + u32::from(used)))
        });
        let places: Vec<_> = places.collect();
        (phase.nodes[1..].iter_mut()).for_each(|node| node.by = places[node.by as usize]);
        let (mut one, mut other) = (is_used.iter(), is_used.iter());
        phase.moves.retain(|_| one.next() == Some(&true));
        phase.undoers.retain(|_| other.next() == Some(&true));
        let alphabet = self.alphabet;
        let harvest = self
            .harvest
            .into_iter()
            .map(|(value, word)| alphabet.priced(word, value));
        (self.phase, harvest.collect())
    }
}
