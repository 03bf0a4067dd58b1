//! Short words in a large group: the tables of all the phases, and a beam search through them.

use groupsift_core::{Group, GroupAction};
use rand_core::SeedableRng;
use rustc_hash::FxHashSet;

use super::alphabet::{Alphabet, Move};
use super::base::{order_points, short_moves};
use super::cosets::Cosets;
use super::freedom::Freedom;
use super::phase::{Phase, Search};
use super::sparse::{Classes, powers};
use crate::algebra::random::{Dice, choose};
use crate::element::{Ambient, Element};
use crate::error::Error;
use crate::limits::Watch;
use crate::program::syllables::{Syllable, letters};
use crate::stabilisers::{BasicOrbit, Point};

/// With the usual effort: the cosets in all tables together, and the steps for each of them.
const COSETS: usize = 2_400_000;
const STEPS_PER_COSET: usize = 24;

/// With the usual effort and small elements: the short words that the base is chosen by, the moves
/// of a phase, the meetings that are looked at in all phases, and the tries for one element.
const SHORT: usize = 30_000;
const MOVES: usize = 3000;
const LOOKS: usize = 1_000_000;
const TRIES: usize = 300_000;

/// The steps for listing the conjugates of sparse permutations.
const CONJUGATIONS: usize = 20_000_000;

/// The moves that a try may begin with.
const OPENINGS: usize = 100;

/// The changes that are tried on an entry of the beam, where labels are alike.
const CLIMB: usize = 100;

/// The random elements of a stabiliser that are drawn from the moves of one earlier phase.
const RESIDUES: usize = 64;

/// Above this degree the chain chooses its own base.
const ORDERED_DEGREE: usize = 1200;

/// The pool of moves takes at most one part in so many of the memory limit, and so do the classes of
/// sparse permutations. The moves of one phase, and those that it harvests, take less.
const POOL_SHARE: usize = 10;
const MOVES_SHARE: usize = 24;

/// The bytes of the memory limit that allow one coset, and one try. Each takes a fifth of that or less.
const COSET_BYTES: usize = 320;
const TRY_BYTES: usize = 1024;

/// No move is longer.
const LONGEST_MOVE: u64 = 50_000;

#[derive(Debug)]
pub(super) struct Phases {
    phases: Vec<Phase>,
    /// The tries in each phase, for one element.
    tries: usize,
}

/// Sorts `pool` by cost, with no element twice, and none beyond the first `most` or so many `bytes`.
fn tidy(pool: &mut Vec<Move>, most: usize, bytes: usize) {
    pool.sort_by(|x, y| (x.cost, &x.word).cmp(&(y.cost, &y.word)));
    let mut seen = FxHashSet::default();
    pool.retain(|x| {
        seen.len() < most && letters(&x.word) <= LONGEST_MOVE && seen.insert(x.value.clone())
    });
    let mut total = 0;
    pool.retain(|x| {
        total += x.bytes();
        total <= bytes
    });
}

impl Phases {
    /// Makes the tables. The group's `chain`, if there is one, serves unless the base is changed to
    /// one that keeps more short words.
    pub(super) fn new(
        alphabet: &Alphabet,
        chain: Option<Vec<BasicOrbit>>,
        effort: usize,
        seed: u64,
        watch: &Watch,
    ) -> Result<Self, Error> {
        let ambient = &alphabet.group.ambient;
        let (one, memory) = (ambient.identity(), watch.limits.memory);
        let degree = one.images().map(<[_]>::len);
        // Large elements get fewer of everything that costs a product.
        let scaled = |count: usize| count.saturating_mul(effort) / one.bytes().div_ceil(400);
        let held = |count: usize, share: usize| count.min(memory / share / (one.bytes() + 400));
        let mut pool = short_moves(alphabet, held(scaled(SHORT), 2 * POOL_SHARE), watch);
        let base = match degree {
            Some(degree @ ..=ORDERED_DEGREE) => order_points(alphabet, &pool, degree, watch),
            _ => Vec::new(),
        };
        pool.extend(powers(alphabet, &pool));
        let base: Vec<_> = base.into_iter().map(Point::Number).collect();
        let chain = chain.filter(|_| base.is_empty());
        let mut chain = chain.map_or_else(|| alphabet.chain(&base, seed, watch), Ok)?;
        chain.retain(|orbit| orbit.len() > 1);

        let all = COSETS.saturating_mul(effort).min(memory / COSET_BYTES);
        let total = |runs: &Vec<Cosets>| runs.iter().map(|run| run.index).sum::<usize>();
        let sizes = std::iter::successors(Some(all), |&most| (most > 1).then_some(most * 4 / 5));
        let runs =
            (sizes.map(|most| Cosets::cut(&chain, degree, most))).find(|runs| total(runs) <= all);
        let runs = runs.ok_or_else(|| {
            Error::Limit(
                "the orbits are too long for tables of words; see the option `effort`".into(),
            )
        })?;
        let mut fixed_by = vec![usize::MAX; degree.unwrap_or(0)];
        for (phase, run) in runs.iter().enumerate() {
            run.points().for_each(|point| fixed_by[point] = phase);
        }
        let mut classes = Classes::new(
            fixed_by,
            CONJUGATIONS.saturating_mul(effort),
            memory / POOL_SHARE,
        );

        let (count, mut levels) = (runs.len(), &mut chain[..]);
        let most = held(scaled(MOVES).max(200), 4 * count.max(4)).max(20);
        let spare_steps = all.saturating_sub(total(&runs)) / count.max(1) / 4;
        let mut table = Self {
            phases: Vec::new(),
            tries: (scaled(TRIES) / count.max(1)).min(memory / TRY_BYTES),
        };
        let dice = &mut Dice::seed_from_u64(seed);
        for (index, run) in runs.into_iter().enumerate() {
            watch.report(|| format!("finding short words: phase {} of {count}", index + 1))?;
            let (own, later) = levels.split_at_mut(run.base.len());
            let steps =
                STEPS_PER_COSET * (run.index + spare_steps) / if degree.is_some() { 1 } else { 8 };
            tidy(&mut pool, usize::MAX, memory / POOL_SHARE);
            let mut moves = alphabet.letters.clone();
            if index > 0 {
                // The stabiliser's own moves may be far cheaper, but get nowhere alone.
                let home = run.locate(ambient, &one);
                let is_inner = |x: &&Move| run.locate(ambient, &x.value) == home;
                let inner = pool.iter().filter(is_inner).take(most / 8);
                let outer = pool.iter().filter(|x| !is_inner(x)).take(most / 2);
                moves = inner.chain(outer).cloned().collect();
                moves.extend(classes.moves(alphabet, index, &pool, most / 2, watch));
                watch.check()?;
                let inverses: Vec<_> = moves.iter().map(|x| alphabet.inverse(x)).collect();
                moves.extend(inverses);
                tidy(&mut moves, 2 * most, memory / MOVES_SHARE);
            }
            let mut search = Search::new(
                alphabet,
                (run, &mut own[0]),
                scaled(LOOKS) / count + 1000,
                memory / MOVES_SHARE,
            );
            search.explore(moves, steps, if later.is_empty() { 0 } else { 4 * most });
            if !search.complete(table.residues(alphabet, dice)) {
                return Err(Error::Limit(format!(
                    "no words of up to {LONGEST_MOVE} letters were found for a stabiliser"
                )));
            }
            let (phase, harvest) = search.finish(OPENINGS);
            // What a move leaves in the stabiliser is often not much longer than the move.
            let is_outer = |x: &mut Move| phase.find(ambient, &x.value) != Some(0);
            let outer: Vec<_> = pool.extract_if(.., is_outer).collect();
            let stripped = (outer.into_iter().take(most)).filter_map(|x| phase.strip(alphabet, x));
            pool.extend(stripped.filter(|x| !ambient.is_identity(&x.value)));
            pool.extend(harvest);
            table.phases.push(phase);
            // Harvested words may all lie in a proper subgroup, and these do not.
            pool.extend(table.residues(alphabet, dice).take(20));
            levels = later;
        }
        Ok(table)
    }

    /// Returns random elements of the stabiliser that the phases so far lead into: products of the
    /// moves of earlier and earlier phases, divided by the words of their cosets.
    fn residues<'a>(
        &'a self,
        alphabet: &'a Alphabet,
        dice: &'a mut Dice,
    ) -> impl Iterator<Item = Move> {
        let rounds = self.phases.len().next_power_of_two().ilog2() as usize + 6;
        (0..rounds * RESIDUES).filter_map(move |trial| {
            let round = trial / RESIDUES;
            let start = self.phases.len().saturating_sub(1 << round);
            let moves = self
                .phases
                .get(start)
                .map_or(&alphabet.letters, |phase| &phase.moves);
            let mut x = alphabet.identity();
            for _ in 0..(2 + trial % 8) * (1 + round * round / 2) {
                x = alphabet.product(&x, choose(dice, moves));
            }
            let x = self.phases[start..]
                .iter()
                .try_fold(x, |x, phase| phase.strip(alphabet, x))?;
            (letters(&x.word) <= LONGEST_MOVE && !alphabet.group.ambient.is_identity(&x.value))
                .then_some(x)
        })
    }

    /// Returns the entries that come cheapest through a `phase`, among those which the `freedom` at its
    /// `points` makes of the `beam`. Each entry climbs by random changes that cost no more.
    fn varied(
        &self,
        ambient: &Ambient,
        (phase, points): (&Phase, &[usize]),
        beam: &[Move],
        (freedom, dice): (&Freedom, &mut Dice),
    ) -> Option<Vec<Move>> {
        let cost = |rest: &Element| Some(phase.nodes[phase.find(ambient, rest)? as usize].cost);
        let (width, mut climbed) = (self.width(), Vec::new());
        for entry in beam.iter().cycle().take(2 * width) {
            let (mut rest, mut least) = (entry.value.clone(), u32::MAX);
            for _ in 0..CLIMB {
                if let Some(other) = freedom.vary(&rest, *choose(dice, points), dice)
                    && let own = cost(&other)?
                    && own <= least
                {
                    (least, rest) = (own, other);
                }
            }
            for rest in [entry.value.clone(), rest] {
                climbed.push((entry.cost.saturating_add(cost(&rest)?), entry, rest));
            }
        }
        climbed.sort_by_key(|&(score, ..)| score);
        let mut seen = FxHashSet::default();
        let best = climbed
            .into_iter()
            .filter(|(.., rest)| seen.insert(rest.clone()));
        let entry = |(_, entry, value): (u32, &Move, Element)| Move {
            value,
            ..entry.clone()
        };
        Some(best.take(width).map(entry).collect())
    }

    fn width(&self) -> usize {
        (self.tries / (2 * OPENINGS)).max(1)
    }

    /// Returns a short word for the member `g`.
    ///
    /// Each entry of the beam is a word with the rest that it leaves: `g` = rest · word. A try
    /// divides the rest by a short word, its *opening*, and then by the word of its coset. It is
    /// judged by the letters so far and those that the next phase's table would add.
    ///
    /// Within the `freedom`, the word may be one for another element.
    pub(super) fn word(
        &self,
        alphabet: &Alphabet,
        g: &Element,
        freedom: &Freedom,
    ) -> Option<Vec<Syllable>> {
        let (dice, mut freedom) = (&mut Dice::seed_from_u64(0), freedom.clone());
        let ambient = &alphabet.group.ambient;
        let mut beam = vec![alphabet.priced(Vec::new(), g.clone())];
        let width = self.width();
        for (index, phase) in self.phases.iter().enumerate() {
            let points = Vec::from_iter(phase.cosets.points());
            if freedom.touches(&points) {
                beam = self.varied(ambient, (phase, &points), &beam, (&freedom, dice))?;
                freedom = freedom.without(&points);
            }
            // An opening is a node or a move.
            let share = (self.tries / beam.len()).max(2);
            let moves = phase.moves.len().min(OPENINGS).min(share / 2);
            let nodes = phase.nodes.len().min(share - moves);
            let attempt = |entry: &Move, opening: usize| {
                let mut rest = entry.value.clone();
                let cost = match opening.checked_sub(nodes) {
                    Some(by) => {
                        ambient.multiply_by(&mut rest, &phase.undoers[by], None);
                        phase.moves[by].cost
                    }
                    None => {
                        phase.divide(ambient, &mut rest, opening as u32);
                        phase.nodes[opening].cost
                    }
                };
                let node = phase.find(ambient, &rest)?;
                phase.divide(ambient, &mut rest, node);
                let cost = u64::from(cost) + u64::from(phase.nodes[node as usize].cost);
                Some((rest, node, cost))
            };
            let ahead = |rest: &Element| match self.phases.get(index + 1) {
                Some(next) => Some(next.nodes[next.find(ambient, rest)? as usize].cost),
                None => Some(0),
            };
            let mut tries = Vec::new();
            for (place, entry) in beam.iter().enumerate() {
                for opening in 0..nodes + moves {
                    let (rest, _, cost) = attempt(entry, opening)?;
                    let score = u64::from(entry.cost) + cost + u64::from(ahead(&rest)?);
                    tries.push((score, place, opening));
                }
            }
            tries.sort_unstable();
            // Cancellation is counted only for the best of them.
            let mut next = Vec::new();
            for &(_, place, opening) in tries.iter().take(4 * width) {
                let (rest, node, _) = attempt(&beam[place], opening)?;
                let mut word = phase.word(alphabet, node);
                match opening.checked_sub(nodes) {
                    Some(by) => alphabet.append(&mut word, phase.moves[by].word.iter().copied()),
                    None => alphabet.append(&mut word, phase.word(alphabet, opening as u32)),
                }
                alphabet.append(&mut word, beam[place].word.iter().copied());
                let entry = alphabet.priced(word, rest);
                next.push((entry.cost.saturating_add(ahead(&entry.value)?), entry));
            }
            next.sort_by_key(|&(score, _)| score);
            let mut seen = FxHashSet::default();
            let is_new = |entry: &Move| seen.insert(entry.value.clone());
            let entries = next.into_iter().map(|(_, entry)| entry);
            beam = entries.filter(is_new).take(width).collect();
        }
        beam.into_iter().next().map(|entry| entry.word)
    }
}
