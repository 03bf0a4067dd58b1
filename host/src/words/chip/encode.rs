//! Writes the bytes that core's `words::layout` reads.

use groupsift_core::words::layout::{VERSION, mix};
use groupsift_core::{BasePoint, Group, GroupAction};
use indexmap::IndexSet;

use super::retrieval;
use crate::element::Element;
use crate::program::syllables::{Syllable, letters};
use crate::words::alphabet::Alphabet;
use crate::words::phases::Descent;

/// An opening is given up where the later phases would have to cost less than this percentage of their mean.
const HOPE: u64 = 75;

/// The first phase gets one part in so many of the steps for openings, the next that of the rest, and so on.
const STEP_SHARE: u32 = 2;

/// Tables, and what must be known to emit them.
pub(super) struct Encoded {
    pub(super) bytes: Vec<u8>,
    pub(super) letters: Vec<Syllable>,
    pub(super) longest: usize,
}

/// Returns the bits that tell so many things apart.
pub(super) fn bits_for(count: usize) -> u32 {
    count.next_power_of_two().ilog2().max(1)
}

fn numbers(numbers: impl IntoIterator<Item = u32>) -> Vec<u8> {
    numbers.into_iter().flat_map(u32::to_le_bytes).collect()
}

/// Returns `bytes` after their number.
fn part(bytes: &[u8]) -> Vec<u8> {
    [&numbers([bytes.len() as u32]), bytes].concat()
}

fn base_point(point: BasePoint<'_>) -> Option<Vec<u8>> {
    let (kind, rows) = match point {
        BasePoint::Point(point) => return Some(numbers([point << 2])),
        BasePoint::Vector(rows) => (1, rows),
        BasePoint::Subspace(rows) => (2, rows),
        _ => return None,
    };
    Some(
        [
            numbers([u32::from(rows.width) << 2 | kind]),
            part(rows.rows),
            part(rows.modulo),
        ]
        .concat(),
    )
}

/// Returns `numbers` of so many `bits` each, with room to read four bytes at the last.
fn packed(numbers: &[usize], bits: u32) -> Vec<u8> {
    let mut bytes = vec![0; numbers.len() * bits as usize / 8 + 4];
    let all = numbers
        .iter()
        .flat_map(|number| (0..bits).map(move |bit| (number >> bit & 1) as u8));
    all.enumerate()
        .for_each(|(place, bit)| bytes[place / 8] |= bit << (place % 8));
    bytes
}

impl Descent {
    /// Returns for each coset the sum of a `measure` over the moves of its word.
    fn totals(&self, measure: impl Fn(&[Syllable]) -> u64) -> Vec<u64> {
        let (sizes, mut totals) = (
            Vec::from_iter(self.moves.iter().map(|x| measure(x))),
            vec![0],
        );
        for &(parent, by) in &self.links[1..] {
            totals.push(totals[parent as usize] + sizes[usize::from(by)]);
        }
        totals
    }

    /// Returns the key of each coset. The tree is gone through depth first, so that few elements are held.
    fn keys(&self, alphabet: &Alphabet) -> Option<Vec<u64>> {
        let (ambient, count) = (&alphabet.group.ambient, self.links.len());
        let values: Vec<_> = self
            .moves
            .iter()
            .map(|x| alphabet.value_of(x))
            .collect::<Option<_>>()?;
        let key = |x: &Element| {
            let mut points = self
                .base
                .iter()
                .map(|point| ambient.locate(&point.view(ambient), x));
            points.try_fold(0, |key, image| Some(mix(key, image?)))
        };
        let (mut first_child, mut sibling) = (vec![0; count], vec![0; count]);
        for (node, &(parent, _)) in self.links.iter().enumerate().skip(1) {
            sibling[node] = std::mem::replace(&mut first_child[parent as usize], node as u32);
        }
        let (mut keys, mut pending) = (vec![0; count], vec![(0, ambient.identity())]);
        while let Some((node, x)) = pending.pop() {
            keys[node] = key(&x)?;
            let children =
                std::iter::successors(Some(first_child[node]), |&x| Some(sibling[x as usize]));
            for child in children
                .take_while(|&child| child > 0)
                .map(|child| child as usize)
            {
                pending.push((
                    child,
                    ambient.multiply(&x, &values[usize::from(self.links[child].1)]),
                ));
            }
        }
        Some(keys)
    }
}

/// How the tables are to be written.
#[derive(Clone, Copy)]
pub(super) struct Manner {
    /// Whether the one phase holds distances, where each move is a letter.
    pub(super) has_distances: bool,
    /// Whether a power is one letter, which takes fewer products and more stored elements.
    pub(super) keeps_powers: bool,
    /// The products that may go into openings.
    pub(super) steps: u32,
}

/// Returns `None` if a word or an exponent may be too long for core's 16 bits.
pub(super) fn encode(alphabet: &Alphabet, phases: &[Descent], manner: Manner) -> Option<Encoded> {
    let any_power = alphabet.costs.any_power;
    let size = |word: &[Syllable]| {
        if any_power {
            word.len() as u64
        } else {
            letters(word)
        }
    };
    let longest: u64 = phases
        .iter()
        .filter_map(|x| x.totals(size).into_iter().max())
        .sum();
    let longest = usize::try_from(i16::try_from(longest).ok()?).ok()?.max(1);

    let mut known = IndexSet::new();
    let mut spell = |word: &Vec<Syllable>| {
        let units =
            word.iter()
                .rev()
                .flat_map(|&(generator, k)| match manner.keeps_powers || any_power {
                    true => std::iter::repeat_n((generator, k), 1),
                    false => {
                        std::iter::repeat_n((generator, k.signum()), k.unsigned_abs() as usize)
                    }
                });
        Vec::from_iter(units.map(|letter| known.insert_full(letter).0))
    };
    let spellings = Vec::from_iter(
        phases
            .iter()
            .map(|x| Vec::from_iter(x.moves.iter().map(&mut spell))),
    );
    let letter_bits = Some(bits_for(known.len())).filter(|&bits| bits <= u16::BITS)?;
    let letter = |&(generator, exponent): &Syllable| {
        let order = alphabet
            .order(generator)
            .and_then(|order| i16::try_from(order).ok());
        let cost = alphabet.cost(&[(generator, 1)]) as u16;
        let fields = [
            generator,
            i16::try_from(exponent).ok()? as u16,
            order.unwrap_or(0) as u16,
            cost,
        ];
        Some(fields.map(u16::to_le_bytes).concat())
    };
    let head = vec![
        VERSION,
        alphabet.inverses.into(),
        any_power.into(),
        letter_bits as u8,
    ];
    let records: Vec<_> = known.iter().map(letter).collect::<Option<_>>()?;
    let mut bytes = [head, numbers([longest as u32]), part(&records.concat())].concat();

    let mean = |x: &Descent| {
        x.totals(|word| alphabet.cost(word)).iter().sum::<u64>() * HOPE / x.links.len() as u64
    };
    let (means, mut steps) = (Vec::from_iter(phases.iter().map(mean)), manner.steps);
    for (number, (phase, spelling)) in phases.iter().zip(spellings).enumerate() {
        let (keys, depths) = (phase.keys(alphabet)?, phase.totals(|_| 1));
        // The last phase has nothing to gain from an opening.
        let own_steps = match phases.len() - number {
            1 => 0,
            2 => steps,
            _ => steps / STEP_SHARE,
        };
        steps -= own_steps;
        let (bits, entries) = match manner.has_distances {
            true => (
                2,
                Vec::from_iter(depths.iter().map(|depth| (depth % 3) as u16)),
            ),
            false => (
                bits_for(phase.moves.len()),
                phase.links.iter().map(|&(_, by)| by).collect(),
            ),
        };
        bytes.extend(keys[0].to_le_bytes());
        bytes.extend(numbers([
            depths.into_iter().max()? as u32,
            own_steps,
            (means[number..].iter().sum::<u64>() / 100) as u32,
            if manner.has_distances { 0 } else { bits },
        ]));
        let base = phase
            .base
            .iter()
            .map(|point| base_point(point.view(&alphabet.group.ambient)));
        let ends = spelling.iter().scan(0, |end, word| {
            *end += word.len() as u32;
            Some(*end)
        });
        let [shards, solution] = retrieval::solve(keys.into_iter().zip(entries).collect(), bits)?;
        let parts = [
            base.collect::<Option<Vec<_>>>()?.concat(),
            numbers([0].into_iter().chain(ends)),
            packed(&spelling.concat(), letter_bits),
            numbers(shards),
            numbers(solution),
        ];
        bytes.extend(parts.iter().flat_map(|own| part(own)));
    }
    Some(Encoded {
        bytes,
        letters: known.into_iter().collect(),
        longest,
    })
}
