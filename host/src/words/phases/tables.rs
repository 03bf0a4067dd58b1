//! Makes the tables of all phases, from the top down. Each hands short words of its stabiliser on to
//! the later ones, in a *pool*.

use groupsift_core::Group;
use rand_core::SeedableRng;
use rustc_hash::FxHashSet;

use super::base::{order_points, short_moves};
use super::beam::OPENINGS;
use super::cosets::Cosets;
use super::phase::{Phase, Search};
use super::sparse::{Classes, powers};
use crate::algebra::random::{Dice, choose};
use crate::error::Error;
use crate::limits::Watch;
use crate::program::syllables::letters;
use crate::stabilisers::{BasicOrbit, Point};
use crate::words::alphabet::{Alphabet, Move};

/// The cosets in all tables together, and the bytes of the memory limit that allow one. It takes a
/// fifth of that or less.
pub(super) const COSETS: usize = 2_400_000;
const COSET_BYTES: usize = 320;

/// The steps for each coset, of permutations and of matrices.
const STEPS_PER_COSET: [usize; 2] = [24, 3];

/// For small elements: the short words that the base is chosen by, the moves of a phase, and the
/// meetings that are looked at in all phases.
const SHORT: usize = 30_000;
const MOVES: usize = 3000;
const LOOKS: usize = 1_000_000;

/// The least moves of a phase with large elements and with little memory, and its least looks.
const LEAST_MOVES: [usize; 2] = [200, 20];
const LEAST_LOOKS: usize = 1000;

/// The steps for listing the conjugates of sparse permutations.
const CONJUGATIONS: usize = 20_000_000;

/// The random elements of a stabiliser that are drawn from the moves of one earlier phase, and those
/// that join the pool.
const RESIDUES: usize = 64;
const POOLED_RESIDUES: usize = 20;

/// Above this degree the chain chooses its own base.
const ORDERED_DEGREE: usize = 1200;

/// The pool takes at most one part in so many of the memory limit, and so do the classes of sparse
/// permutations. The moves of one phase, and those that it harvests, take less.
const POOL_SHARE: usize = 10;
const MOVES_SHARE: usize = 24;

/// About what a move takes beside its value.
const MOVE_BYTES: usize = 400;

/// No move is longer.
const LONGEST_MOVE: u64 = 50_000;

/// Returns phases of about so many `cosets` together, and the first orbit of each. The group's `chain`, if
/// there is one, serves unless the base is changed to one that keeps more short words.
pub(super) fn all(
    alphabet: &Alphabet,
    chain: Option<Vec<BasicOrbit>>,
    (cosets, effort, seed): (usize, usize, u64),
    watch: &Watch,
) -> Result<(Vec<Phase>, Vec<BasicOrbit>), Error> {
    let (one, memory) = (alphabet.group.ambient.identity(), watch.limits.memory);
    let (degree, weight) = (one.degree(), alphabet.weight());
    let held = |count: usize, share: usize| count.min(memory / share / (one.bytes() + MOVE_BYTES));
    let mut pool = short_moves(alphabet, held(SHORT / weight, 2 * POOL_SHARE), watch);
    let base = match degree {
        Some(degree @ ..=ORDERED_DEGREE) => order_points(alphabet, &pool, degree, watch),
        _ => Vec::new(),
    };
    pool.extend(powers(alphabet, &pool));
    let base: Vec<_> = base.into_iter().map(Point::Number).collect();
    let chain = chain.filter(|_| base.is_empty());
    let mut chain = chain.map_or_else(|| alphabet.chain(&base, seed, watch), Ok)?;
    chain.retain(|orbit| orbit.len() > 1);

    let (runs, spare_cosets) = cut(&chain, degree, (cosets, effort), memory)?;
    let mut fixed_by = vec![usize::MAX; degree.unwrap_or(0)];
    for (phase, run) in runs.iter().enumerate() {
        run.points().for_each(|point| fixed_by[point] = phase);
    }
    let count = runs.len().max(1);
    let moves = held((MOVES / weight).max(LEAST_MOVES[0]), 4 * count.max(4));
    let mut maker = Maker {
        alphabet,
        watch,
        pool,
        classes: Classes::new(fixed_by, CONJUGATIONS, memory / POOL_SHARE),
        phases: Vec::new(),
        moves: moves.max(LEAST_MOVES[1]),
        looks: LOOKS / weight / count + LEAST_LOOKS,
    };
    let (dice, mut levels, mut firsts) = (
        &mut Dice::seed_from_u64(seed),
        chain.into_iter(),
        Vec::new(),
    );
    for (run, number) in runs.into_iter().zip(1..) {
        watch.report(|| format!("finding short words: phase {number} of {count}"))?;
        let mut own = Vec::from_iter(levels.by_ref().take(run.base.len()));
        let cosets = run.index + spare_cosets / count / 4;
        let steps = STEPS_PER_COSET[usize::from(degree.is_none())] * cosets;
        maker.add((run, &mut own[0]), steps, levels.len() == 0, dice)?;
        firsts.push(own.swap_remove(0));
    }
    Ok((maker.phases, firsts))
}

/// Cuts the `chain` into the largest phases that the tables have room for. Also returns what is left of the usual room.
fn cut(
    chain: &[BasicOrbit],
    degree: Option<usize>,
    (cosets, effort): (usize, usize),
    memory: usize,
) -> Result<(Vec<Cosets>, usize), Error> {
    let least: usize = chain.iter().map(BasicOrbit::len).sum();
    let [room, usual] =
        [cosets, cosets.max(COSETS)].map(|x| x.max(least).min(memory / COSET_BYTES));
    let total = |runs: &Vec<Cosets>| runs.iter().map(|run| run.index).sum::<usize>();
    let sizes = std::iter::successors(Some(room), |&most| (most > 1).then_some(most * 4 / 5));
    let runs =
        (sizes.map(|most| Cosets::cut(chain, degree, most))).find(|runs| total(runs) <= room);
    let option = match runs {
        None => "memory_limit",
        Some(_) if least > COSETS.saturating_mul(effort) => "effort",
        Some(runs) => {
            let spare = usual - total(&runs);
            return Ok((runs, spare));
        }
    };
    Err(Error::Limit(format!(
        "the orbits are too long for tables of words; see the option `{option}`"
    )))
}

struct Maker<'a> {
    alphabet: &'a Alphabet,
    watch: &'a Watch,
    /// Short words in the stabiliser that the phases so far lead into.
    pool: Vec<Move>,
    classes: Classes<'a>,
    phases: Vec<Phase>,
    /// About the moves of one phase, and the meetings that it looks at.
    moves: usize,
    looks: usize,
}

impl Maker<'_> {
    /// Makes the next phase in about so many `steps`, and moves the pool into its stabiliser.
    fn add(
        &mut self,
        (run, orbit): (Cosets, &mut BasicOrbit),
        steps: usize,
        is_last: bool,
        dice: &mut Dice,
    ) -> Result<(), Error> {
        let (alphabet, memory) = (self.alphabet, self.watch.limits.memory);
        let ambient = &alphabet.group.ambient;
        tidy(&mut self.pool, usize::MAX, memory / POOL_SHARE);
        let moves = match self.phases.is_empty() {
            true => alphabet.letters.clone(),
            false => self.moves_for(&run)?,
        };
        let mut search = Search::new(alphabet, (run, orbit), self.looks, memory / MOVES_SHARE);
        search.explore(moves, steps, if is_last { 0 } else { 4 * self.moves });
        if !search.complete(residues(alphabet, &self.phases, dice)) {
            return Err(Error::Limit(format!(
                "no words of up to {LONGEST_MOVE} letters were found for a stabiliser"
            )));
        }
        let (phase, harvest) = search.finish(OPENINGS);
        // What a move leaves in the stabiliser is often not much longer than the move.
        let is_outer = |x: &mut Move| phase.find(ambient, &x.value) != Some(0);
        let outer: Vec<_> = self.pool.extract_if(.., is_outer).collect();
        let stripped =
            (outer.into_iter().take(self.moves)).filter_map(|x| phase.strip(alphabet, x));
        (self.pool).extend(stripped.filter(|x| !ambient.is_identity(&x.value)));
        self.pool.extend(harvest);
        self.phases.push(phase);
        // Harvested words may all lie in a proper subgroup, and these do not.
        (self.pool).extend(residues(alphabet, &self.phases, dice).take(POOLED_RESIDUES));
        Ok(())
    }

    /// Returns the moves for the cosets of a `run`: the cheapest of the pool, and conjugates of its sparsest.
    fn moves_for(&mut self, run: &Cosets) -> Result<Vec<Move>, Error> {
        let (alphabet, watch, most) = (self.alphabet, self.watch, self.moves);
        let ambient = &alphabet.group.ambient;
        // The stabiliser's own moves may be far cheaper, but get nowhere alone.
        let home = run.locate(ambient, &ambient.identity());
        let is_inner = |x: &&Move| run.locate(ambient, &x.value) == home;
        let inner = self.pool.iter().filter(is_inner).take(most / 8);
        let outer = self.pool.iter().filter(|x| !is_inner(x)).take(most / 2);
        let mut moves = Vec::from_iter(inner.chain(outer).cloned());
        let phase = self.phases.len();
        moves.extend((self.classes).moves(alphabet, phase, &self.pool, most / 2, watch));
        watch.check()?;
        let inverses: Vec<_> = moves.iter().map(|x| alphabet.inverse(x)).collect();
        moves.extend(inverses);
        tidy(&mut moves, 2 * most, watch.limits.memory / MOVES_SHARE);
        Ok(moves)
    }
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

/// Returns random elements of the stabiliser that some `phases` lead into. Each round takes longer
/// products of the moves of an earlier phase, and divides them by the words of their cosets.
fn residues<'a>(
    alphabet: &'a Alphabet,
    phases: &'a [Phase],
    dice: &'a mut Dice,
) -> impl Iterator<Item = Move> {
    /// The rounds after the first phase is reached, and the lengths that a round's products vary over.
    const MORE_ROUNDS: usize = 6;
    const LENGTHS: usize = 8;
    let rounds = phases.len().next_power_of_two().ilog2() as usize + MORE_ROUNDS;
    (0..rounds * RESIDUES).filter_map(move |trial| {
        let round = trial / RESIDUES;
        let later = &phases[phases.len().saturating_sub(1 << round)..];
        let moves = later
            .first()
            .map_or(&alphabet.letters, |phase| &phase.moves);
        let mut x = alphabet.identity();
        for _ in 0..(2 + trial % LENGTHS) * (1 + round * round / 2) {
            x = alphabet.product(&x, choose(dice, moves));
        }
        let x = (later.iter()).try_fold(x, |x, phase| phase.strip(alphabet, x))?;
        (letters(&x.word) <= LONGEST_MOVE && !alphabet.group.ambient.is_identity(&x.value))
            .then_some(x)
    })
}
