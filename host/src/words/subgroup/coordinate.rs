//! Coordinates: small quotients of the states, in which a letter acts by a table.
//!
//! A *view* gives each token a label, mostly the same one. What it shows of a state is its coordinate.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use crate::algebra::orbit::Orbit;
use crate::algebra::pieces::numbered;
use crate::limits::Watch;
use crate::meter;

/// A coordinate takes at most so many values, and two are joined if they then take no more than the next.
const MOST_VALUES: usize = 50_000;
const JOINED_VALUES: usize = 4096;

/// Up to so many classes in an orbit, every way to merge them into two is tried.
const MERGED_CLASSES: usize = 6;

/// The token on each point, which is the point where it belongs; or the images of a letter.
pub(super) type Tokens = Vec<u8>;

/// Returns the `tokens` after a letter with these `images`.
#[inline]
pub(super) fn carried(tokens: &[u8], images: &[u8]) -> Tokens {
    let mut result = vec![0; tokens.len()];
    (tokens.iter().zip(images)).for_each(|(&token, &image)| result[usize::from(image)] = token);
    result
}

/// The value 0 is that of the goal.
#[derive(Debug, Deserialize, Serialize)]
pub(super) struct Coordinate {
    view: Vec<u8>,
    /// The values, by the hashes of what the view shows.
    values: FxHashMap<u64, u16>,
    /// For each value, its image under each letter.
    pub(super) images: Vec<u16>,
}

impl Coordinate {
    fn new(view: Vec<u8>, letters: &[Tokens], watch: &Watch) -> Option<Self> {
        let mut orbit = Orbit::new(letters, [view.clone()]);
        let act = |labels: &Vec<u8>, letter: &&Tokens| {
            meter::spend(labels.len());
            carried(labels, letter)
        };
        orbit.close(act, MOST_VALUES, watch)?;
        let pairs = (0..orbit.len()).flat_map(|value| (0..letters.len()).map(move |x| (value, x)));
        Some(Self {
            view,
            values: (orbit.points.iter().map(|labels| xxh3_64(labels)).zip(0..)).collect(),
            images: pairs
                .map(|(value, x)| orbit.image(value, x) as u16)
                .collect(),
        })
    }

    pub(super) fn len(&self) -> usize {
        self.values.len()
    }

    /// Returns the value for some `tokens`, unless the letters do not reach it.
    #[inline]
    pub(super) fn of(&self, tokens: &[u8]) -> Option<u16> {
        let mut labels = [0; 256];
        (labels.iter_mut().zip(tokens)).for_each(|(label, &x)| *label = self.view[usize::from(x)]);
        self.values.get(&xxh3_64(&labels[..tokens.len()])).copied()
    }

    /// Returns coordinates that together tell whether each token is in its own one of the `classes`.
    /// The `letters` have these `orbits`.
    pub(super) fn all(
        letters: &[Tokens],
        [orbits, classes]: [&[u32]; 2],
        watch: &Watch,
    ) -> Option<Vec<Self>> {
        let mut all = Vec::<Self>::new();
        for orbit in (0..orbits.len() as u32).filter(|&point| orbits[point as usize] == point) {
            // The classes in this orbit are numbered from 1.
            let inside = orbits
                .iter()
                .zip(classes)
                .map(|(&own, class)| (own == orbit).then_some(class));
            let classes = &numbered([None].into_iter().chain(inside))[1..];
            for own in Self::of_orbit(letters, classes, watch)? {
                // An orbit may be a copy of another.
                if own.len() > 1 && all.iter().all(|other| other.images != own.images) {
                    all.push(own);
                }
            }
        }
        all.sort_by_key(|own| std::cmp::Reverse(own.len()));
        while let Some((index, joined)) = Self::join_smallest(&all, letters, watch) {
            all[index] = joined;
            all.pop();
            all.sort_by_key(|own| std::cmp::Reverse(own.len()));
        }
        Some(all)
    }

    /// Returns small coordinates that tell the `classes` of one orbit apart. Other points have the class 0.
    fn of_orbit(letters: &[Tokens], classes: &[u32], watch: &Watch) -> Option<Vec<Self>> {
        let count = *classes.iter().max()? as usize;
        let with = |label: &dyn Fn(usize) -> usize| {
            let view = classes
                .iter()
                .map(|&class| class.checked_sub(1).map_or(0, |x| label(x as usize)));
            Self::new(view.map(|label| label as u8).collect(), letters, watch)
        };
        if let Some(whole) = with(&|class| class) {
            return Some(vec![whole]);
        }
        let mut chosen = Vec::new();
        if count > MERGED_CLASSES {
            // Each coordinate shows the longest run of classes that it can.
            let mut first = 0;
            while first < count - 1 {
                let shows = |end: usize| {
                    with(&|x| {
                        if (first..end).contains(&x) {
                            1 + x - first
                        } else {
                            0
                        }
                    })
                };
                let (length, own) = (1..).zip((first + 1..count).map_while(shows)).last()?;
                first += length;
                chosen.push(own);
            }
            return Some(chosen);
        }
        let halves =
            (1..1 << (count - 1)).filter_map(|set: usize| Some((set, with(&|x| set >> x & 1)?)));
        let (mut halves, mut kinds) = (Vec::from_iter(halves), vec![0; count]);
        halves.sort_by_key(|(_, own)| own.len());
        for (set, own) in halves {
            let finer = numbered(kinds.iter().zip(0..).map(|(kind, x)| (kind, set >> x & 1)));
            if finer != kinds {
                kinds = finer;
                chosen.push(own);
            }
        }
        (FxHashSet::from_iter(kinds).len() == count).then_some(chosen)
    }

    /// Joins the last and smallest of `all` to the one before it, if both are small. Returns the index of that.
    fn join_smallest(all: &[Self], letters: &[Tokens], watch: &Watch) -> Option<(usize, Self)> {
        let (smallest, others) = all.split_last()?;
        let other = (others.last()).filter(|x| x.len() * smallest.len() <= JOINED_VALUES)?;
        let view = numbered(smallest.view.iter().zip(&other.view));
        Some((
            others.len() - 1,
            Self::new(
                view.into_iter().map(|label| label as u8).collect(),
                letters,
                watch,
            )?,
        ))
    }
}
