//! An element on its way to the identity, and the word of what it has been divided by.

use super::layout::{Cursor, Layout, Letter, Phase};
use super::moves::Move;
use crate::action::GroupAction;

/// Finding a coset and its entry counts as so many products.
const LOOKUP_STEPS: u32 = 4;

/// The group, the tables, and the inverse of each of their letters.
type Means<'a, G> = (&'a G, &'a Layout<'a>, &'a [<G as crate::Group>::Element]);

pub(super) struct Walk<'a, G: GroupAction> {
    means: Means<'a, G>,
    x: G::Element,
    /// Its first `length` moves are the word, reduced, from the end backwards.
    word: &'a mut [Move],
    length: usize,
    /// How many more letters may be written, before any cancel. So the word cannot outgrow its room.
    room: usize,
    cost: u32,
    /// The walk is given up when it costs this much.
    bar: u32,
    steps: u32,
}

impl<'a, G: GroupAction> Walk<'a, G> {
    pub(super) fn new(means: Means<'a, G>, x: G::Element, word: &'a mut [Move]) -> Self {
        Self {
            means,
            x,
            room: word.len(),
            word,
            length: 0,
            cost: 0,
            bar: u32::MAX,
            steps: 0,
        }
    }

    /// Returns a walk from `x`, in the room that this one leaves.
    fn branch(&mut self, x: G::Element) -> Option<Walk<'_, G>> {
        let free = self.word.get_mut(self.length..)?;
        Some(Walk::new(self.means, x, free.get_mut(..self.room)?))
    }

    pub(super) fn is_home(&self) -> bool {
        self.means.0.is_identity(&self.x)
    }

    /// Turns the word round, and returns its length.
    pub(super) fn finish(self) -> usize {
        self.word
            .get_mut(..self.length)
            .unwrap_or_default()
            .reverse();
        self.length
    }

    /// Adds a `letter` to the word, which may cancel its last move.
    fn write(&mut self, letter: Letter) -> Option<()> {
        let (layout, order) = (self.means.1, i32::from(letter.order));
        let size = |exponent: i32| match layout.any_power {
            true => u32::from(exponent != 0),
            false => exponent.unsigned_abs(),
        };
        self.room = self
            .room
            .checked_sub(size(letter.exponent.into()) as usize)?;
        let last = self.word.get(self.length.wrapping_sub(1));
        let earlier = (last.filter(|last| last.generator == letter.generator))
            .map_or(0, |last| last.exponent.into());
        self.length -= usize::from(earlier != 0);
        let mut exponent = earlier + i32::from(letter.exponent);
        if order > 0 && (exponent >= order || layout.has_inverses && 2 * exponent > order) {
            exponent -= order;
        } else if 2 * exponent <= -order {
            exponent += order;
        }
        let change = size(exponent).wrapping_sub(size(earlier));
        self.cost = self
            .cost
            .wrapping_add(change.wrapping_mul(letter.cost.into()));
        if exponent != 0 {
            *self.word.get_mut(self.length)? = Move {
                generator: letter.generator,
                exponent: exponent.try_into().ok()?,
            };
            self.length += 1;
        }
        (self.cost < self.bar).then_some(())
    }

    /// Divides by the move with this `index`.
    fn play(&mut self, phase: &Phase<'_>, index: u32) -> Option<()> {
        let (group, layout, undoers) = self.means;
        for place in phase.places(index)? {
            let (number, letter) = layout.letter(phase, place)?;
            self.write(letter)?;
            group.multiply_by(&mut self.x, undoers.get(number)?, None);
            self.steps = self.steps.wrapping_add(1);
        }
        Some(())
    }

    /// Goes on into the stabiliser of a `phase`.
    pub(super) fn descend(&mut self, phase: &Phase<'_>) -> Option<()> {
        for _ in 0..=phase.depth {
            let key = phase.key(self.means.0, &self.x)?;
            self.steps = self.steps.wrapping_add(LOOKUP_STEPS);
            if key == phase.home {
                return Some(());
            }
            let entry = phase.entry(key)?;
            let index = if phase.has_distances() {
                self.downhill(phase, entry)?
            } else {
                entry
            };
            self.play(phase, index)?;
        }
        None
    }

    /// Returns a move of one letter that lowers the `distance`, which is known modulo 3.
    fn downhill(&self, phase: &Phase<'_>, distance: u32) -> Option<u32> {
        let ((group, layout, undoers), lower) = (self.means, distance.checked_sub(1).unwrap_or(2));
        let entry_after = |index| {
            let (number, _) = layout.letter(phase, index)?;
            let mut x = self.x.clone();
            group.multiply_by(&mut x, undoers.get(number)?, None);
            phase.entry(phase.key(group, &x)?)
        };
        (0..phase.moves()).find(|&index| entry_after(index) == Some(lower))
    }

    /// Divides by the `opening` with this number: the moves that are its digits, if they count from 1.
    fn play_opening(&mut self, phase: &Phase<'_>, mut opening: u32) -> Option<()> {
        while let Some(rest) = opening.checked_sub(1) {
            opening = rest.checked_div(phase.moves())?;
            self.play(
                phase,
                rest.wrapping_sub(opening.wrapping_mul(phase.moves())),
            )?;
        }
        Some(())
    }

    /// Divides by an `opening` on the left, and keeps room for writing it at the end.
    pub(super) fn open(&mut self, phase: &Phase<'_>, opening: u32) -> Option<()> {
        let group = self.means.0;
        let mut own = self.branch(group.identity())?;
        own.play_opening(phase, opening)?;
        let Walk {
            x: mut undoer,
            room,
            cost,
            steps,
            ..
        } = own;
        group.multiply_by(&mut undoer, &self.x, None);
        (self.x, self.room) = (undoer, room);
        (self.cost, self.steps) = (self.cost.wrapping_add(cost), self.steps.wrapping_add(steps));
        Some(())
    }

    /// Writes an `opening` that was divided by earlier, in the room that was kept for it.
    pub(super) fn write_opening(&mut self, phase: &Phase<'_>, opening: u32) -> Option<()> {
        self.room = usize::MAX;
        self.play_opening(phase, opening)
    }

    /// Returns the opening with which a `phase` and the `later` ones cost least, as far as its steps go.
    pub(super) fn best_opening(&mut self, phase: &Phase<'_>, later: &Cursor<'_>) -> u32 {
        let (mut best, mut least, mut steps, mut opening) = (0, u32::MAX, phase.steps, 0);
        while steps > 0 {
            let Some(mut trial) = self.branch(self.x.clone()) else {
                break;
            };
            trial.bar = least;
            let is_done = trial
                .open(phase, opening)
                .and_then(|()| trial.descend(phase))
                .is_some()
                && later.clone().all(|next| {
                    trial.cost.saturating_add(next.hope) < least && trial.descend(&next).is_some()
                });
            if is_done && trial.cost < least {
                (best, least) = (opening, trial.cost);
            }
            steps = steps.saturating_sub(trial.steps.saturating_add(LOOKUP_STEPS));
            opening = opening.wrapping_add(1);
        }
        best
    }
}
