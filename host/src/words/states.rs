//! Cheapest solutions of a puzzle, by a search through its states. Where labels are alike, those are
//! far fewer than the members.

use super::alphabet::Alphabet;
use super::ball::{Ball, Reach, STATE_BYTES};
use super::probe::Probe;
use crate::algebra::points::images;
use crate::algebra::puzzle::Puzzle;
use crate::limits::Watch;
use crate::program::syllables::Syllable;

/// The steps of the first search, and how many times more each later one takes.
const FIRST_STEPS: usize = 1 << 10;
const GROWTH: usize = 8;

/// Returns a cheapest solution, not yet reduced, if one is found in about so many `steps` from each end.
pub(super) fn cheapest(
    alphabet: &Alphabet,
    puzzle: &Puzzle,
    steps: usize,
    watch: &Watch,
) -> Option<Vec<Syllable>> {
    // Only a goal that is one state can be searched from.
    let exact = puzzle.exact_state();
    let most_label = puzzle
        .state
        .iter()
        .chain(&puzzle.goal)
        .map(|x| x.wrapping_add(1))
        .max()?;
    let probe = |labels: &[u32]| Probe::of_labels(labels, most_label);
    let (start, goal) = (
        probe(exact.as_ref().unwrap_or(&puzzle.state)),
        probe(&puzzle.goal),
    );
    let room = (watch.limits.memory / 8 / (start.start.len() + STATE_BYTES)).min(1 << 31);
    let most = steps / start.work(&alphabet.group.ambient);
    let rounds = std::iter::successors(Some(FIRST_STEPS), |&own| {
        (own < most && own / alphabet.letters.len().max(1) < room)
            .then(|| own.saturating_mul(GROWTH).min(most))
    });
    rounds
        .take_while(|_| !watch.is_expired())
        .find_map(|steps| {
            let reach = Reach {
                states: room,
                steps,
            };
            let is_met = |state: &[u8]| puzzle.is_met(goal.labels(state));
            match Ball::until(start.clone(), alphabet, (reach, watch), is_met) {
                (_, Some(word)) => Some(word),
                (ball, None) => {
                    ball.reach(alphabet, exact.as_ref().map(|_| &goal.start)?, reach, watch)
                }
            }
        })
}

/// Returns the shortest beginning of `word` that solves the puzzle already.
pub(super) fn cut_short(
    alphabet: &Alphabet,
    puzzle: &Puzzle,
    mut word: Vec<Syllable>,
) -> Vec<Syllable> {
    let mut state = puzzle.state.clone();
    let end = word.iter().position(|&syllable| {
        let (is_met, before) = (puzzle.is_met(state.iter().copied()), state.clone());
        let x = alphabet.value(syllable);
        (images(&x).iter().zip(before)).for_each(|(&image, label)| state[image as usize] = label);
        is_met
    });
    word.truncate(end.unwrap_or(word.len()));
    word
}
