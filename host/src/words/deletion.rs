//! Deletes pairs of letters that undo each other from afar, as two swaps of the same tokens do.
//!
//! To delete the letter x after the prefix p divides a word by p x p⁻¹. So two letters can go together if
//! those conjugates are inverse. In a Coxeter group, a word without such a pair is shortest.

use std::hash::BuildHasher;

use groupsift_core::Group;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::alphabet::Alphabet;
use crate::program::syllables::Syllable;

/// For small elements, the most letters that are gone through. Each deletion goes back to its first letter.
const STEPS: usize = 200_000;

/// Returns `word` without the pairs that are found, not yet reduced.
pub(super) fn without_pairs(alphabet: &Alphabet, word: &[Syllable]) -> Option<Vec<Syllable>> {
    let (ambient, steps) = (&alphabet.group.ambient, STEPS / alphabet.weight());
    // The letters that are still to come, the next on top.
    let mut pending = alphabet.letters_of(word, steps)?;
    pending.reverse();
    let (mut prefix, mut undo) = (ambient.identity(), ambient.identity());
    // The letters so far, each with the hash of the conjugate that would undo it.
    let (mut kept, mut places) = (Vec::<(usize, u64)>::new(), FxHashMap::default());
    for _ in 0..steps {
        let Some(number) = pending.pop() else { break };
        let longer = ambient.multiply(&prefix, &alphabet.letters[number].value);
        let longer_undo = ambient.multiply(&alphabet.undoers[number], &undo);
        let [own, inverse] = [(&longer, &undo), (&prefix, &longer_undo)]
            .map(|(x, y)| FxBuildHasher.hash_one(ambient.multiply(x, y)));
        let Some(&place) = places.get(&own) else {
            places.entry(inverse).or_insert(kept.len());
            kept.push((number, inverse));
            (prefix, undo) = (longer, longer_undo);
            continue;
        };
        for (index, (number, hash)) in kept.split_off(place).into_iter().enumerate().rev() {
            if places.get(&hash) == Some(&(place + index)) {
                places.remove(&hash);
            }
            prefix = ambient.multiply(&prefix, &alphabet.undoers[number]);
            undo = ambient.multiply(&alphabet.letters[number].value, &undo);
            pending.extend((index > 0).then_some(number));
        }
    }
    let numbers = kept.into_iter().map(|(number, _)| number);
    Some(alphabet.spell(numbers.chain(pending.into_iter().rev())))
}
