//! The beam search for one instance.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::distance::Distance;
use super::stride::{Stride, Token};
use crate::meter;
use crate::program::syllables::Syllable;
use crate::words::widening::prune;

/// So many times the width of the beam are looked at, since many are the same.
const SHORTLIST: usize = 8;

/// A search has come near if it leaves no more than one part in so many of the distance: by letters,
/// and by runs.
const NEARLY: [i64; 2] = [3, 2];

/// If it stalls there, and some letter moves no more than so many points, it goes on for up to so many legs.
const FEW_POINTS: usize = 4;
const LEGS: usize = 16;

/// Tells whether one of the `strides` moves only a few points.
pub(super) fn is_fine(strides: &[Stride]) -> bool {
    strides.iter().any(|x| x.moved.len() <= FEW_POINTS)
}

pub(super) struct Beam<'a> {
    pub(super) strides: &'a [Stride],
    /// The token on each point.
    pub(super) start: Vec<Token>,
    pub(super) has_arrived: &'a dyn Fn(&[Token]) -> bool,
    /// It rewards a token that gets home, whatever that does to another.
    pub(super) homing: Distance,
    /// A search ends after so many letters that have brought it no nearer.
    pub(super) patience: usize,
    /// Whether a wide search may arrive where a narrow one only came near.
    pub(super) is_worth_widening: bool,
}

/// How far a search has got.
pub(super) struct Journey {
    /// All of the way if it has arrived, and else the first leg.
    pub(super) word: Vec<Syllable>,
    /// The tokens that this leaves away from home, if it comes near.
    pub(super) left: Option<usize>,
    pub(super) steps: usize,
}

/// A stride from the entry at a `place` in its layer.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Try {
    /// The distance that is left, plus the price of the way so far.
    score: i64,
    place: u32,
    stride: u16,
    distance: i64,
}

/// The states after one number of letters.
#[derive(Default)]
struct Layer {
    tries: Vec<Try>,
    /// The least score that has been dropped, which a try must beat.
    bar: Option<i64>,
    /// The tries that became its entries, and the tokens of those side by side.
    entries: Vec<Try>,
    tokens: Vec<Token>,
    /// The place and the stride of each entry, which are kept to the end.
    links: Vec<(u32, u16)>,
}

impl Beam<'_> {
    /// Follows a `distance`. Where that stalls, as on a ring of tokens that each want the next point,
    /// `homing` takes a turn.
    pub(super) fn journey(&self, distance: &Distance, (width, price): (usize, i64)) -> Journey {
        let (mut tokens, mut word) = (self.start.clone(), Vec::new());
        let mut journey = Journey {
            word: Vec::new(),
            left: None,
            steps: 0,
        };

        let nearly = NEARLY[usize::from(self.strides.iter().any(|x| x.length > 1))];
        let guides = [(distance, price), (&self.homing, 0)].into_iter().cycle();
        for (guide, price) in guides.take(if is_fine(self.strides) { LEGS } else { 1 }) {
            let (leg, steps) = self.search(guide, &tokens, (width, price));
            journey.steps += steps;
            let is_stuck = leg.is_empty() && !word.is_empty();
            for stride in leg {
                stride.play(&tokens.clone(), &mut tokens);
                word.push(stride.syllable);
            }
            if (self.has_arrived)(&tokens) {
                (journey.word, journey.left) = (word, Some(0));
                break;
            } else if is_stuck || nearly * distance.of(&tokens) > distance.of(&self.start) {
                break;
            } else if journey.left.is_none() {
                journey.word.clone_from(&word);
                journey.left = Some(self.homing.strays(&tokens).max(1));
            }
        }
        journey
    }

    /// Returns the strides that lead nearest to the goal, and the steps taken. A unit of cost counts as
    /// much as this `price` in distance.
    fn search(
        &self,
        distance: &Distance,
        start: &[Token],
        (width, price): (usize, i64),
    ) -> (Vec<&Stride>, usize) {
        let longest = self.strides.iter().map(|x| x.length).max().unwrap_or(1);
        let whole = distance.of(start);
        let mut layers = vec![Layer {
            entries: vec![Try {
                score: whole,
                place: 0,
                stride: 0,
                distance: whole,
            }],
            tokens: start.to_vec(),
            ..Layer::default()
        }];
        let mut seen = FxHashSet::from_iter([FxBuildHasher.hash_one(start)]);
        // The least distance so far, with the number of letters and the place of its entry.
        let (mut nearest, mut steps, mut depth) = ((whole, 0, 0), 0, 0);
        let work = distance.work() + 4 * start.len();
        while depth < nearest.1 + self.patience && nearest.0 > 0 {
            layers.resize_with(depth + longest + 1, Layer::default);
            steps += work * layers[depth].entries.len();
            self.expand(&mut layers[depth..], distance, (width, price), work);
            depth += 1;
            self.choose(&mut layers[..=depth], width, &mut seen);
            for (entry, place) in layers[depth].entries.iter().zip(0..) {
                if entry.distance < nearest.0 {
                    nearest = (entry.distance, depth, place);
                }
            }
            if let Some(passed) = depth.checked_sub(longest) {
                (layers[passed].entries, layers[passed].tokens) = Default::default();
            }
        }
        let ((_, mut depth, mut place), mut way) = (nearest, Vec::new());
        while depth > 0 {
            let (parent, number) = layers[depth].links[place];
            let stride = &self.strides[usize::from(number)];
            (depth, place) = (depth - stride.length, parent as usize);
            way.push(stride);
        }
        way.reverse();
        (way, steps)
    }

    /// Offers the later `layers` each stride from the entries of the first, which is this `work` for each.
    fn expand(
        &self,
        layers: &mut [Layer],
        distance: &Distance,
        (width, price): (usize, i64),
        work: usize,
    ) {
        let (own, later) = layers.split_at_mut(1);
        let entries = (own[0].entries.iter()).zip(own[0].tokens.chunks(self.start.len()));
        for ((entry, tokens), place) in entries.zip(0..) {
            meter::spend(4 * work);
            // A run is never followed by another of its generator.
            let last = self.strides[usize::from(entry.stride)].syllable.0;
            let last = (later.len() > 1 && !own[0].links.is_empty()).then_some(last);
            for ((effect, stride), number) in distance.effects.iter().zip(self.strides).zip(0..) {
                if last == Some(stride.syllable.0) {
                    continue;
                }
                let change = distance.change(effect, tokens);
                let (score, layer) = (
                    entry.score + change + price * stride.cost,
                    &mut later[stride.length - 1],
                );
                if layer.bar.is_none_or(|bar| score < bar) {
                    layer.tries.push(Try {
                        score,
                        place,
                        stride: number,
                        distance: entry.distance + change,
                    });
                    let dropped = prune(&mut layer.tries, SHORTLIST * width);
                    layer.bar = dropped.map(|x| x.score).or(layer.bar);
                }
            }
        }
    }

    /// Makes the best tries of the last of the `layers` its entries, unless their states have been `seen`.
    fn choose(&self, layers: &mut [Layer], width: usize, seen: &mut FxHashSet<u64>) {
        let [earlier @ .., own] = layers else { return };
        let (mut tries, degree) = (std::mem::take(&mut own.tries), self.start.len());
        tries.sort_unstable();
        for mut entry in tries {
            let (stride, end) = (&self.strides[usize::from(entry.stride)], own.tokens.len());
            let parents = &earlier[earlier.len() - stride.length].tokens;
            let before = &parents[entry.place as usize * degree..][..degree];
            own.tokens.extend_from_slice(before);
            stride.play(before, &mut own.tokens[end..]);
            if !seen.insert(FxBuildHasher.hash_one(&own.tokens[end..])) {
                own.tokens.truncate(end);
                continue;
            } else if (self.has_arrived)(&own.tokens[end..]) {
                entry.distance = 0;
            }
            own.entries.push(entry);
            own.links.push((entry.place, entry.stride));
            if own.entries.len() == width {
                break;
            }
        }
    }
}
