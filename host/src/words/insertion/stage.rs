//! The orbits on pieces, in the order in which they are solved.

use serde::{Deserialize, Serialize};

use crate::algebra::pieces::piece_numbers;
use crate::algebra::points::{images, is_odd_list, orbit_numbers};
use crate::element::Element;
use crate::meter;
use crate::program::syllables::Syllable;

/// A piece in one of its orientations, or the place for one. Those of one piece are numbered in a row.
pub(super) type Slot = u16;

/// One orbit on pieces.
#[derive(Debug, Deserialize, Serialize)]
pub(super) struct Stage {
    /// For each slot, the points of its piece, in an order that the group keeps.
    pub(super) frames: Vec<Vec<u32>>,
    /// The slots of one piece.
    pub(super) orientations: usize,
    /// For each generator that moves a slot, the images under it and under its inverse.
    actions: Vec<Option<[Vec<Slot>; 2]>>,
}

impl Stage {
    /// Returns the stages, unless a member can fix a point of a piece and move another.
    ///
    /// Those that the fewest generators move come first, so that the later ones have letters of their
    /// own. Among equals the larger pieces come first, which are less likely to look alike.
    pub(super) fn all(generators: &[Element]) -> Option<Vec<Self>> {
        let (pieces, orbits) = (piece_numbers(generators), orbit_numbers(generators));
        let mut points_of = vec![Vec::new(); pieces.len()];
        for (&piece, point) in pieces.iter().zip(0..) {
            points_of[piece as usize].push(point);
        }
        let (mut is_taken, mut stages) = (vec![false; pieces.len()], Vec::new());
        for points in points_of.iter().filter(|points| !points.is_empty()) {
            if !is_taken[orbits[points[0] as usize] as usize] {
                (points.iter()).for_each(|&x| is_taken[orbits[x as usize] as usize] = true);
                stages.push(Self::new(generators, points.clone(), &pieces)?);
            }
        }
        stages.sort_by_key(|stage| {
            let movers = stage.actions.iter().flatten().count();
            (movers, std::cmp::Reverse(stage.frames[0].len()))
        });
        Some(stages)
    }

    fn new(generators: &[Element], first: Vec<u32>, pieces: &[u32]) -> Option<Self> {
        // A slot is known by the first point of its frame.
        let mut numbers = vec![None; pieces.len()];
        numbers[first[0] as usize] = Some(0);
        let (mut frames, mut done) = (vec![first], 0);
        while let Some(frame) = frames.get(done).cloned() {
            meter::spend(16 * frame.len() * generators.len());
            for x in generators.iter().map(images) {
                let image = Vec::from_iter(frame.iter().map(|&point| x[point as usize]));
                match *numbers[image[0] as usize].get_or_insert(frames.len()) {
                    new if new == frames.len() => frames.push(image),
                    known => (frames[known] == image).then_some(())?,
                }
            }
            done += 1;
        }
        let piece = |frame: &Vec<u32>| pieces[frame[0] as usize];
        frames.sort_by_key(piece);
        (frames.iter().enumerate()).for_each(|(slot, x)| numbers[x[0] as usize] = Some(slot));
        let action = |x: &[u32]| {
            let image = |frame: &Vec<u32>| numbers[x[frame[0] as usize] as usize];
            let forth = Vec::from_iter(frames.iter().filter_map(image).map(|slot| slot as Slot));
            (!forth.is_sorted()).then(|| [forth.clone(), inverse(&forth)])
        };
        Some(Self {
            orientations: frames.partition_point(|frame| piece(frame) == piece(&frames[0])),
            actions: generators.iter().map(images).map(action).collect(),
            frames,
        })
    }

    pub(super) fn slots(&self) -> usize {
        self.frames.len()
    }

    /// Returns the first slot of each piece.
    pub(super) fn pieces(&self) -> impl Iterator<Item = usize> + use<> {
        (0..self.slots()).step_by(self.orientations)
    }

    #[inline]
    pub(super) fn is_moved_by(&self, generator: u16) -> bool {
        self.actions[usize::from(generator)].is_some()
    }

    /// Replaces each of the `slots` by its image under a syllable.
    #[inline]
    pub(super) fn advance(&self, slots: &mut [Slot], (generator, exponent): Syllable) {
        if let Some(tables) = &self.actions[usize::from(generator)] {
            let table = &tables[usize::from(exponent < 0)];
            for _ in 0..exponent.unsigned_abs() {
                (slots.iter_mut()).for_each(|slot| *slot = table[usize::from(*slot)]);
            }
        }
    }

    /// Returns the images of all slots under a `word`.
    pub(super) fn value(&self, word: &[Syllable]) -> Vec<Slot> {
        meter::spend(2 * self.slots() * word.len());
        let mut slots = Vec::from_iter(0..self.slots() as Slot);
        (word.iter()).for_each(|&syllable| self.advance(&mut slots, syllable));
        slots
    }

    /// The same under the member `g`.
    pub(super) fn action_of(&self, g: &[u32]) -> Option<Vec<Slot>> {
        let slots = self.frames.iter().map(|frame| frame[0]).zip(0..);
        let slots = rustc_hash::FxHashMap::from_iter(slots);
        let image = |frame: &Vec<u32>| slots.get(&g[frame[0] as usize]).copied();
        self.frames.iter().map(image).collect()
    }

    /// Tells whether a permutation of the slots is odd on the pieces.
    pub(super) fn is_odd(&self, value: &[Slot]) -> bool {
        let image = |slot: usize| u32::from(value[slot]) / self.orientations as u32;
        is_odd_list(&Vec::from_iter(self.pieces().map(image)))
    }

    /// Returns the first slots of the pieces that a permutation moves or turns.
    pub(super) fn support<'a>(&self, value: &'a [Slot]) -> impl Iterator<Item = usize> + use<'a> {
        (self.pieces()).filter(|&slot| usize::from(value[slot]) != slot)
    }
}

pub(super) fn inverse(value: &[Slot]) -> Vec<Slot> {
    let mut inverse = vec![0; value.len()];
    for (&image, slot) in value.iter().zip(0..) {
        inverse[usize::from(image)] = slot;
    }
    inverse
}
