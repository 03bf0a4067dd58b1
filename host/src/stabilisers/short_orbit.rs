//! The search for a subspace with a short orbit, in an irreducible module.
//!
//! An eigenspace of an element is fixed by its whole centraliser, so the candidates are the
//! eigenspaces of random elements and of their powers of small prime order (Murray and O'Brien,
//! 1995). The repeats on a random walk give an orbit's length in the square root of that many steps.
//! Each round accepts longer orbits, and spends more on new candidates.

use groupsift_core::order::power;
use num_integer::Integer;
use rand_core::Rng;

use super::orbit::POINT_BYTES;
use super::point::Point;
use crate::algebra::birthday::{Tally, tally};
use crate::algebra::echelon::Echelon;
use crate::algebra::polynomial::{Polynomial, Polynomials};
use crate::algebra::power::large_power;
use crate::algebra::random::{Dice, RandomElements, choose};
use crate::algebra::space::{Space, Vector};
use crate::algebra::spectrum::{Krylov, eigenspace, random_vector, semisimple_exponent};
use crate::element::Element;
use crate::error::Error;
use crate::limits::Watch;

/// An orbit of so many vectors or 1-spaces is not worth a search.
pub(super) const FEW: usize = 1200;

/// The orders of the powers that are looked at.
const PRIMES: [u32; 6] = [2, 3, 5, 7, 11, 13];

/// A walk ends at so many repeats, which give the length to within a third or so.
const REPEATS: usize = 10;

/// The random elements that a walk chooses its steps from.
const MOVES: usize = 16;

struct Search<'a> {
    space: &'a Space,
    /// The steps of the walks.
    moves: Vec<Element>,
    dice: &'a mut Dice,
    watch: &'a Watch,
}

/// Returns a basis of a subspace that `sample` moves. Its orbit may take what is not `spent`.
pub(super) fn search(
    space: &Space,
    sample: &[Element],
    dice: &mut Dice,
    (watch, spent): (&Watch, usize),
) -> Result<Vec<Vector>, Error> {
    let is_moved = |v: &Vector| {
        let span = |v: Vector| Point::new(space, true, &[v], &[]);
        sample
            .iter()
            .any(|x| span(space.apply(v, x)) != span(v.clone()))
    };
    let moved = std::iter::repeat_with(|| random_vector(space, dice)).find(is_moved);
    let mut candidates = vec![vec![space.unit(0)], Vec::from_iter(moved)];
    if space.one_spaces() <= FEW {
        return Ok(candidates.swap_remove(1));
    }
    // The centre of a reflection or a transvection has no more images than that has conjugates.
    let mut changes = sample.iter().map(|x| {
        space
            .changes(x)
            .into_iter()
            .filter(|row| space.leading(row).is_some())
    });
    let centre = changes.find_map(|rows| {
        Some(Echelon::of(space, rows.take(3)).rows).filter(|rows| rows.len() == 1)
    });
    candidates.splice(0..0, centre);
    let mut random = RandomElements::unmixed(&space.ambient, sample, dice.next_u64());
    // The sample may hold involutions, whose steps back and forth would pass for a short orbit.
    random.stir(2);
    let moves = Vec::from_iter((0..MOVES).map(|_| random.element()));
    let mut search = Search {
        space,
        moves,
        dice,
        watch,
    };

    // The effort is the length of an orbit times the dimension of its subspaces.
    let row_bytes = 2 * space.vectors().width();
    let room = watch.limits.memory.saturating_sub(spent);
    let mut effort = FEW;
    loop {
        watch.report(|| {
            format!(
                "looking for an orbit of {effort} points in dimension {}",
                space.dimension
            )
        })?;
        let mut best: Option<(usize, &Vec<Vector>)> = None;
        for rows in &candidates {
            let bound = best.map_or(effort, |(cost, _)| cost - cost / 4) / rows.len();
            let bound = bound.min(room / (POINT_BYTES + row_bytes * rows.len()));
            if let Some(length @ 2..) = search.guess_length(rows, bound)? {
                best = Some((length * rows.len(), rows));
            }
        }
        if let Some((_, rows)) = best {
            return Ok(rows.clone());
        }
        if effort > room / row_bytes {
            return Err(Error::Limit(format!(
                "on a factor of dimension {}, which seems irreducible, no orbit of subspaces was \
                 found that fits the memory limit of {} MiB; see the option `memory_limit`",
                space.dimension, watch.stated_mib
            )));
        }
        for _ in 0..(effort.isqrt() / 16).min(32) {
            for rows in search.eigenspaces(&random.element())? {
                // Conjugate subspaces turn up again and again.
                let alike = candidates.iter().filter(|other| other.len() == rows.len());
                if alike.count()
                    < if rows.len() == 1 { 24 } else { 4 } * effort.ilog2() as usize / 10
                {
                    candidates.push(rows);
                }
            }
        }
        candidates.sort_by_key(Vec::len);
        effort *= 4;
    }
}

impl Search<'_> {
    /// Guesses the length of the orbit of the span of `rows`, unless that seems above `bound`.
    fn guess_length(&mut self, rows: &[Vector], bound: usize) -> Result<Option<usize>, Error> {
        let Some(point) = Point::new(self.space, true, rows, &[]) else {
            return Ok(None);
        };
        let (mut rows, mut image) = (point.rows().to_vec(), point.rows().to_vec());
        let step = || {
            let x = choose(self.dice, &self.moves);
            let key = (self.space.ambient).trace(&point.with_rows(&rows), x, &mut image);
            std::mem::swap(&mut rows, &mut image);
            key
        };
        // An orbit that is short enough gives a repeat for each `bound` pairs of points.
        let is_enough = |t: &Tally| t.repeats == REPEATS || t.pairs > (t.repeats + 2) * bound;
        let walk = tally(step, is_enough, self.watch);
        self.watch.check()?;
        let length = (walk.pairs / REPEATS).max(walk.draws - walk.repeats);
        Ok((walk.repeats == REPEATS && length <= bound).then_some(length))
    }

    fn factors(&mut self, x: &Element) -> Result<Vec<Polynomial>, Error> {
        let krylov = Krylov::new(self.space, self.dice, |vector| self.space.apply(vector, x));
        Polynomials(self.space.field).factors(krylov.polynomial, usize::MAX, self.dice, self.watch)
    }

    /// Returns the smaller eigenspaces of `x` and of its powers, and 1-spaces in those.
    fn eigenspaces(&mut self, x: &Element) -> Result<Vec<Vec<Vector>>, Error> {
        let (space, ambient) = (self.space, &self.space.ambient);
        let p = space.field.characteristic();
        let unipotent = p.pow(space.unipotent_depth());
        let mut exponent =
            semisimple_exponent(space, self.factors(x)?.iter().map(|f| f.len() - 1)) * unipotent;
        // The power of each prime in the exponent, which keeps the rest.
        let mut parts = Vec::new();
        for prime in PRIMES {
            let mut part = 1u32;
            while part < u32::MAX / prime && exponent.is_multiple_of(&prime.into()) {
                (exponent, part) = (exponent / prime, part * prime);
            }
            parts.push(part);
        }
        let (smooth, mut elements) = (large_power(ambient, x, &exponent), vec![x.clone()]);
        for (place, &prime) in PRIMES.iter().enumerate().filter(|&(i, _)| parts[i] > 1) {
            self.watch.check()?;
            let others = (0..parts.len()).filter(|&other| other != place);
            let part = others.fold(smooth.clone(), |y, i| power(ambient, &y, parts[i]));
            let powers = std::iter::successors(Some(part), |y| Some(power(ambient, y, prime)));
            let powers = powers.take(parts[place].ilog(prime) as usize);
            elements.extend(powers.take_while(|y| space.scalar(y).is_none()).last());
        }

        let mut found = Vec::new();
        for y in &elements {
            for f in self.factors(y)?.iter().filter(|f| f.len() <= 7).take(4) {
                self.watch.check()?;
                let rows = eigenspace(space, y, f);
                if (2..=2 * f.len()).contains(&rows.len()) {
                    found.push(rows[..1].to_vec());
                }
                found.extend((1..space.dimension).contains(&rows.len()).then_some(rows));
            }
        }
        Ok(found)
    }
}
