//! Sets of pieces that can be turned in their places, as points that are permuted and labelled.
//!
//! A place for a piece with m orientations is m points in a row.

use indexmap::IndexMap;
use num_integer::Integer;
use rustc_hash::FxHashMap;

use crate::algebra::pieces::numbered;
use crate::element::{Element, MAX_DEGREE};
use crate::error::format::quote;

#[derive(Clone, Debug)]
pub(super) struct Set {
    pub(super) name: String,
    pub(super) pieces: u32,
    pub(super) orientations: u32,
}

/// What a move or a pattern says about one set, place by place. An empty list is all zeros.
#[derive(Clone, Debug, Default)]
pub(super) struct Part {
    /// In a pattern the piece that is there, and in a move the place that it comes from.
    pub(super) pieces: Vec<u32>,
    pub(super) turns: Vec<i64>,
    /// A piece looks the same after so many turns. 0 stands for all its orientations.
    pub(super) periods: Vec<u32>,
}

/// A move or a pattern, by the names of the sets.
pub(super) type Parts = IndexMap<String, Part>;

/// What one point shows.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sticker {
    /// The number of the set, and the piece.
    piece: (usize, u32),
    face: u32,
    period: u32,
}

/// A sticker for each point.
pub(super) type Pattern = Vec<Sticker>;

#[derive(Clone, Debug)]
pub(super) struct Sets(Vec<Set>);

impl Sets {
    pub(super) fn new(sets: Vec<Set>) -> Result<Self, String> {
        let (sets, mut seen) = (Self(sets), rustc_hash::FxHashSet::default());
        for set in &sets.0 {
            if set.pieces == 0 || set.orientations == 0 || !seen.insert(&set.name) {
                let name = quote(set.name.as_bytes());
                return Err(format!(
                    "the set {name} is defined twice, or has no pieces or no orientations"
                ));
            }
        }
        match sets.degree() {
            0 => Err("the puzzle has no pieces".into()),
            1..=MAX_DEGREE => Ok(sets),
            _ => Err(format!(
                "the pieces have more than {MAX_DEGREE} orientations together"
            )),
        }
    }

    pub(super) fn degree(&self) -> usize {
        let sizes = self
            .0
            .iter()
            .map(|set| (set.pieces as usize).saturating_mul(set.orientations as usize));
        sizes.fold(0, usize::saturating_add)
    }

    /// Returns what the `parts` put on each point. A set that they leave out is as in the `base`, or else solved.
    pub(super) fn pattern(&self, parts: &Parts, base: Option<&Pattern>) -> Result<Pattern, String> {
        if let Some(name) = parts
            .keys()
            .find(|&name| self.0.iter().all(|set| set.name != *name))
        {
            return Err(format!("the puzzle has no set {}", quote(name.as_bytes())));
        }
        let mut pattern = Pattern::new();
        for (number, set) in self.0.iter().enumerate() {
            let (count, all) = (set.pieces as usize, set.orientations);
            let part = match (parts.get(&set.name), base) {
                (None, Some(base)) => {
                    pattern.extend_from_slice(&base[pattern.len()..][..count * all as usize]);
                    continue;
                }
                (part, _) => part.cloned().unwrap_or_default(),
            };
            let fault =
                |what: String| Err(format!("the set {} {what}", quote(set.name.as_bytes())));
            let lengths = [part.pieces.len(), part.turns.len(), part.periods.len()];
            if let Some(length) = lengths
                .iter()
                .find(|&&length| length != 0 && length != count)
            {
                return fault(format!(
                    "has {count} pieces, but a list for it has {length} entries"
                ));
            } else if let Some(turn) = part
                .turns
                .iter()
                .find(|turn| turn.unsigned_abs() >= all.into())
            {
                return fault(format!(
                    "has {all} orientations from 0, and {turn} is none of them"
                ));
            } else if let Some(period) = part.periods.iter().find(|&&x| x != 0 && all % x != 0) {
                return fault(format!(
                    "has {all} orientations, which {period} does not divide"
                ));
            }
            for place in 0..count {
                let piece = (
                    number,
                    part.pieces.get(place).copied().unwrap_or(place as u32),
                );
                let turn = part
                    .turns
                    .get(place)
                    .map_or(0, |turn| turn.rem_euclid(all.into()) as u32);
                let period = part
                    .periods
                    .get(place)
                    .copied()
                    .filter(|&x| x != 0)
                    .unwrap_or(all);
                pattern.extend((0..all).map(|k| Sticker {
                    piece,
                    face: (k + all - turn) % all,
                    period,
                }));
            }
        }
        Ok(pattern)
    }

    /// Returns the permutation of a move: it carries each point to where that sticker of the solved puzzle ends.
    pub(super) fn permutation(&self, parts: &Parts) -> Result<Element, String> {
        let sizes = self.0.iter().map(|set| set.pieces * set.orientations);
        let starts =
            Vec::from_iter(sizes.scan(0, |end, size| Some(std::mem::replace(end, *end + size))));
        let mut images = vec![u32::MAX; self.degree()];
        for (
            Sticker {
                piece: (number, place),
                face,
                ..
            },
            point,
        ) in self.pattern(parts, None)?.into_iter().zip(0..)
        {
            let set = &self.0[number];
            let origin =
                (place < set.pieces).then(|| starts[number] + place * set.orientations + face);
            match origin.map(|origin| &mut images[origin as usize]) {
                Some(image @ &mut u32::MAX) => *image = point,
                _ => {
                    return Err(format!(
                        "the pieces of the set {} are not permuted",
                        quote(set.name.as_bytes())
                    ));
                }
            }
        }
        Element::permutation(images).map_err(|error| error.to_string())
    }
}

/// Returns the labels of a state and a goal. An orientation that one of them ignores counts in neither.
pub(super) fn labels(both: [&Pattern; 2]) -> [Vec<u32>; 2] {
    let periods = both.map(|pattern| {
        let mut periods = FxHashMap::default();
        for sticker in pattern {
            let period = periods.entry(sticker.piece).or_insert(1);
            *period = sticker.period.lcm(period);
        }
        periods
    });
    let labels = both
        .into_iter()
        .zip(periods.iter().rev())
        .flat_map(|(pattern, others)| {
            pattern.iter().map(|x| {
                (
                    x.piece,
                    x.face % x.period.gcd(others.get(&x.piece).unwrap_or(&0)),
                )
            })
        });
    let mut state = numbered(labels);
    let goal = state.split_off(both[0].len());
    [state, goal]
}

/// A puzzle as its file has it, before anything is checked.
#[derive(Default)]
pub(super) struct Draft {
    pub(super) sets: Vec<Set>,
    pub(super) solved: Parts,
    pub(super) moves: Vec<(String, Parts)>,
    /// Names for sequences of moves.
    pub(super) derived: Vec<(String, String)>,
}
