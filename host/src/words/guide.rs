//! Words for permutations by a beam search, letter by letter, that a rough distance guides.
//!
//! Each point holds a token, whose home is the point's image. One kind of distance sums how far each
//! token is from home, which suits swaps along the edges of a graph. The other counts the neighbours
//! that hold tokens of no neighbours, where the letters nearly keep a graph, as reversals keep a path.

use std::collections::VecDeque;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::alphabet::Alphabet;
use super::widening::widths;
use crate::algebra::blocks::images;
use crate::element::Element;
use crate::limits::Watch;
use crate::meter;
use crate::program::syllables::Syllable;

/// A token takes a byte.
const MOST_POINTS: usize = 256;

/// With the usual effort: the steps that the widest beam may take when each distance is tried, and
/// then with the best one.
const TRIAL_STEPS: usize = 400_000;
const STEPS: usize = 120_000_000;

/// A search ends after so many letters that have brought it no nearer.
const PATIENCE: usize = 24;

/// So many times the width of the beam are looked at, since many are the same.
const SHORTLIST: usize = 8;

/// What a token adds for its steps from home. A power above 1 gives the furthest the right of way.
const POWERS: [fn(i32) -> i32; 3] = [|d| d * d, |d| d * (256 * d).isqrt(), |d| d * (d + 12)];

/// A search that stalls with less than one part in so many of the distance left goes on, for up to so
/// many legs.
const NEARLY: i64 = 8;
const LEGS: usize = 16;

/// Two points, the lesser first; or a point and its image.
type Pair = (u8, u8);

/// A distance from the identity, in the form that tells quickly what a letter does to it.
#[derive(Debug)]
struct Distance {
    /// What each token adds on each point.
    away: Vec<[i32; MOST_POINTS]>,
    /// For each pair of tokens, what it adds on the ends of an edge.
    apart: Vec<[i32; MOST_POINTS]>,
    edges: Vec<Pair>,
    effects: Vec<Effect>,
}

/// The terms of a distance that one letter changes.
#[derive(Debug, Default)]
struct Effect {
    moved: Vec<Pair>,
    /// The edges that it takes to no edge, and the other pairs that it takes to one.
    broken: Vec<Pair>,
    made: Vec<Pair>,
}

#[derive(Debug)]
pub(super) struct Guides {
    distances: Vec<Distance>,
    /// It rewards a token that gets home, whatever that does to another.
    homing: Distance,
    /// The points that each letter moves, with their images.
    letters: Vec<Vec<Pair>>,
    effort: usize,
}

impl Guides {
    /// Returns `None` unless the letters are permutations of few points.
    pub(super) fn new(alphabet: &Alphabet, effort: usize) -> Option<Self> {
        let degree = alphabet
            .letters
            .first()?
            .value
            .degree()
            .filter(|&n| n <= MOST_POINTS)?;
        let moved = |x: &Element| {
            x.moved_points()
                .map(|(point, image)| (point as u8, image as u8))
                .collect()
        };
        let letters: Vec<Vec<Pair>> = alphabet.letters.iter().map(|x| moved(&x.value)).collect();
        let steps = steps_home(&letters, degree);
        let by_tokens = |power: fn(i32) -> i32| Distance {
            away: steps.iter().map(|row| row.map(power)).collect(),
            apart: Vec::new(),
            edges: Vec::new(),
            effects: (letters.iter().cloned())
                .map(|moved| Effect {
                    moved,
                    ..Effect::default()
                })
                .collect(),
        };
        let mut distances = Vec::from(POWERS.map(by_tokens));
        let homing = by_tokens(|steps| steps + steps.signum());
        distances.extend(Distance::by_neighbours(alphabet, &letters, degree));
        Some(Self {
            distances,
            homing,
            letters,
            effort,
        })
    }

    /// Returns the cheapest word for `g` that the searches find, if one arrives.
    pub(super) fn word(
        &self,
        alphabet: &Alphabet,
        g: &Element,
        watch: &Watch,
    ) -> Option<Vec<Syllable>> {
        let start = Vec::from_iter(images(g).iter().map(|&home| home as u8));
        // A beam keeps a link for each of its entries, over all the letters of the word.
        let room = watch.limits.memory / 16 / (16 * start.len().pow(2) + 64 * self.letters.len());
        let mut best: Option<(u64, &Distance, Vec<Syllable>)> = None;
        for round in 0..2 {
            let leader = best.as_ref().map(|&(_, distance, _)| distance);
            let (distances, steps) = match round {
                0 => (&self.distances[..], TRIAL_STEPS),
                _ => (
                    std::slice::from_ref(leader?),
                    STEPS.saturating_mul(self.effort),
                ),
            };
            for distance in distances {
                let mut price = 0;
                widths((steps, room), watch, |width| {
                    let (numbers, steps) = self.journey(alphabet, distance, &start, (width, price));
                    if let Some(word) = numbers.map(|numbers| alphabet.spell(numbers.into_iter())) {
                        let cost = alphabet.cost(&word);
                        price = distance.of(&start) / (cost as i64).max(1);
                        if best.as_ref().is_none_or(|(least, ..)| cost < *least) {
                            best = Some((cost, distance, word));
                        }
                    }
                    Some(steps)
                });
            }
        }
        best.map(|(.., word)| word)
    }

    /// Returns the numbers of letters that take the tokens home, and the steps taken. Where the
    /// `distance` stalls, as on a ring of tokens that each want the next point, `homing` takes a turn.
    fn journey(
        &self,
        alphabet: &Alphabet,
        distance: &Distance,
        start: &[u8],
        (width, price): (usize, i64),
    ) -> (Option<Vec<usize>>, usize) {
        let (mut tokens, mut numbers, mut steps) = (start.to_vec(), Vec::new(), 0);
        for (guide, price) in [(distance, price), (&self.homing, 0)]
            .into_iter()
            .cycle()
            .take(LEGS)
        {
            let (leg, more) = self.search(alphabet, guide, &tokens, (width, price));
            steps += more;
            for &number in &leg {
                self.play(number, &tokens.clone(), &mut tokens);
            }
            let is_stuck = leg.is_empty() && !numbers.is_empty();
            numbers.extend(leg);
            if tokens.is_sorted() {
                return (Some(numbers), steps);
            } else if is_stuck || NEARLY * distance.of(&tokens) > distance.of(start) {
                break;
            }
        }
        (None, steps)
    }

    /// Changes a copy of the tokens `before` as the letter with this `number` does.
    #[inline]
    fn play(&self, number: usize, before: &[u8], copy: &mut [u8]) {
        for &(point, image) in &self.letters[number] {
            copy[usize::from(image)] = before[usize::from(point)];
        }
    }

    /// Returns the numbers of the letters that lead nearest to the identity, and the steps taken. A unit
    /// of cost counts as much as this `price` in distance.
    fn search(
        &self,
        alphabet: &Alphabet,
        distance: &Distance,
        start: &[u8],
        (width, price): (usize, i64),
    ) -> (Vec<usize>, usize) {
        let (degree, mut seen) = (
            start.len(),
            FxHashSet::from_iter([FxBuildHasher.hash_one(start)]),
        );
        // The entries' tokens side by side, and the distance and the score of each.
        let (mut tokens, mut beam) = (
            start.to_vec(),
            vec![(distance.of(start), distance.of(start))],
        );
        let (mut links, mut tries) = (Vec::<Vec<(u32, u16)>>::new(), Vec::new());
        // The least distance so far, with the number of letters and the place of its entry.
        let (mut nearest, mut steps) = ((beam[0].0, 0, 0), 0);
        let work = distance
            .effects
            .iter()
            .map(|x| 2 + x.moved.len() + 2 * x.made.len())
            .sum::<usize>()
            + 4 * degree;
        while links.len() < nearest.1 + PATIENCE && nearest.0 > 0 && !beam.is_empty() {
            let mut bar = i64::MAX;
            for ((&(own, score), tokens), place) in
                beam.iter().zip(tokens.chunks(degree)).zip(0_u32..)
            {
                meter::spend(4 * work);
                for ((effect, letter), number) in
                    distance.effects.iter().zip(&alphabet.letters).zip(0_u16..)
                {
                    let change = distance.change(effect, tokens);
                    let score = score + change + price * i64::from(letter.cost);
                    tries.extend((score < bar).then_some((score, place, number, own + change)));
                }
                if tries.len() > 2 * SHORTLIST * width {
                    bar = tries.select_nth_unstable(SHORTLIST * width).1.0;
                    tries.truncate(SHORTLIST * width);
                }
            }
            tries.sort_unstable();
            steps += work * beam.len();
            let (mut next, mut own_links) = (Vec::new(), Vec::new());
            beam.clear();
            for (score, place, number, own) in tries.drain(..) {
                let (before, end) = (&tokens[place as usize * degree..][..degree], next.len());
                next.extend_from_slice(before);
                self.play(number.into(), before, &mut next[end..]);
                if !seen.insert(FxBuildHasher.hash_one(&next[end..])) {
                    next.truncate(end);
                    continue;
                }
                if own < nearest.0 {
                    nearest = (own, links.len() + 1, beam.len());
                }
                beam.push((own, score));
                own_links.push((place, number));
                if beam.len() == width {
                    break;
                }
            }
            links.push(own_links);
            tokens = next;
        }
        let (_, length, mut place) = nearest;
        let mut numbers = Vec::from_iter(links[..length].iter().rev().map(|links| {
            let (parent, letter) = links[place];
            place = parent as usize;
            usize::from(letter)
        }));
        numbers.reverse();
        (numbers, steps)
    }
}

/// Returns for each point the fewest letters that take it to each other.
fn steps_home(letters: &[Vec<Pair>], degree: usize) -> Vec<[i32; MOST_POINTS]> {
    let mut successors = vec![Vec::new(); degree];
    for (point, image) in FxHashSet::from_iter(letters.iter().flatten().copied()) {
        successors[usize::from(point)].push(usize::from(image));
    }
    let from = |start: usize| {
        let (mut steps, mut queue) = ([0; MOST_POINTS], VecDeque::from([start]));
        while let Some(point) = queue.pop_front() {
            for &image in &successors[point] {
                if image != start && steps[image] == 0 {
                    steps[image] = steps[point] + 1;
                    queue.push_back(image);
                }
            }
        }
        steps
    };
    (0..degree).map(from).collect()
}

fn ordered(one: u32, other: u32) -> Pair {
    (one.min(other) as u8, one.max(other) as u8)
}

impl Distance {
    /// Looks for a graph that each letter nearly keeps: the pairs that a short random walk is most
    /// likely to reach from one that the smallest letter moves along.
    fn by_neighbours(alphabet: &Alphabet, letters: &[Vec<Pair>], degree: usize) -> Option<Self> {
        let tables = Vec::from_iter(alphabet.letters.iter().map(|x| images(&x.value)));
        let image =
            |x: &[u32], (one, other): Pair| ordered(x[usize::from(one)], x[usize::from(other)]);
        let &(one, other) = letters.iter().min_by_key(|moved| moved.len())?.first()?;
        let mut odds = FxHashMap::from_iter([(ordered(one.into(), other.into()), 1_u64)]);
        for _ in 0..2 {
            for (pair, weight) in odds.clone() {
                meter::spend(32 * tables.len());
                tables
                    .iter()
                    .for_each(|x| *odds.entry(image(x, pair)).or_default() += weight);
            }
        }
        let mut edges = Vec::from_iter(odds.keys().copied());
        edges.sort_unstable_by_key(|pair| (std::cmp::Reverse(odds[pair]), *pair));
        // The graph ends where the odds fall most steeply.
        let fall = |&count: &usize| {
            odds[&edges[count - 1]] * 16 / edges.get(count).map_or(1, |pair| odds[pair])
        };
        edges.truncate(
            (degree / 2..=edges.len().min(2 * degree))
                .filter(|&n| n > 0)
                .max_by_key(fall)?,
        );

        let mut apart = vec![[1; MOST_POINTS]; degree];
        for (one, other) in edges.iter().map(|&(x, y)| (usize::from(x), usize::from(y))) {
            (apart[one][other], apart[other][one]) = (0, 0);
        }
        let is_edge = |&(one, other): &Pair| apart[usize::from(one)][usize::from(other)] == 0;
        // The point that is moved least tells the graph from its mirror image.
        let movers = |&point: &usize| tables.iter().filter(|x| x[point] as usize != point).count();
        let (anchor, mut away) = (
            (0..degree).min_by_key(movers)?,
            vec![[0; MOST_POINTS]; degree],
        );
        away[anchor] = std::array::from_fn(|token| (token != anchor).into());
        let effect = |((x, undo), moved): ((&&[u32], &Element), &Vec<Pair>)| Effect {
            moved: (moved.iter().copied())
                .filter(|&(from, to)| [from, to].contains(&(anchor as u8)))
                .collect(),
            broken: (edges.iter().copied())
                .filter(|&pair| !is_edge(&image(x, pair)))
                .collect(),
            made: (edges.iter().map(|&pair| image(images(undo), pair)))
                .filter(|pair| !is_edge(pair))
                .collect(),
        };
        let effects = tables
            .iter()
            .zip(&alphabet.undoers)
            .zip(letters)
            .map(effect)
            .collect();
        Some(Self {
            away,
            apart,
            edges,
            effects,
        })
    }

    #[inline]
    fn gaps(&self, pairs: &[Pair], tokens: &[u8]) -> i64 {
        let token = |point: u8| usize::from(tokens[usize::from(point)]);
        pairs
            .iter()
            .map(|&(one, other)| i64::from(self.apart[token(one)][token(other)]))
            .sum()
    }

    fn of(&self, tokens: &[u8]) -> i64 {
        let terms = self
            .away
            .iter()
            .zip(tokens)
            .map(|(away, &token)| i64::from(away[usize::from(token)]));
        terms.sum::<i64>() + self.gaps(&self.edges, tokens)
    }

    #[inline]
    fn change(&self, effect: &Effect, tokens: &[u8]) -> i64 {
        let carried = effect.moved.iter().map(|&(point, image)| {
            let (point, token) = (usize::from(point), usize::from(tokens[usize::from(point)]));
            i64::from(self.away[usize::from(image)][token] - self.away[point][token])
        });
        carried.sum::<i64>() + self.gaps(&effect.made, tokens) - self.gaps(&effect.broken, tokens)
    }
}
