//! Base points for a matrix group, taken from a flag of invariant subspaces.
//!
//! In a reducible module a vector's orbit may be as large as the whole space. So the group is first
//! made to act trivially on each factor of a composition series, where the orbits are those of a
//! smaller space. What is left is unipotent, and a vector is then fixed a few coordinates at a time.
//!
//! The flag is invariant under a sample. If the group moves one of its subspaces after all, the
//! level that [guards](Point::guard) it gets a longer orbit. A missed submodule costs no more.

use std::ops::Range;

use super::point::Point;
use super::short_orbit::{self, FEW};
use crate::algebra::meataxe::{Entries, Factor, Series};
use crate::algebra::primes::primes_of;
use crate::algebra::random::Dice;
use crate::algebra::space::Vector;
use crate::element::Element;
use crate::error::Error;
use crate::limits::Watch;

/// Returns a point with a short orbit, which some element of `sample` moves. It refines the `flag`
/// as far as that takes.
pub(super) fn base_point(
    flag: &mut Series,
    sample: &[&Element],
    dice: &mut Dice,
    limits @ (watch, _): (&Watch, usize),
) -> Result<Point, Error> {
    let (space, ring) = (&flag.space, flag.space.field);
    if space.size() <= FEW || !ring.is_field() {
        // Modulo n the multiples of the basis are fixed first, and each has one prime fewer than the last.
        let primes = primes_of(if ring.is_field() {
            1
        } else {
            ring.characteristic() as usize
        });
        let mut factors = vec![1];
        for prime in primes.flat_map(|(prime, k)| std::iter::repeat_n(prime, k as usize)) {
            factors.push(ring.multiply(factors[factors.len() - 1], prime));
        }
        let mut vectors = (factors.iter().rev())
            .flat_map(|&factor| flag.basis.iter().map(move |v| space.scaled(factor, v)));
        let moved = vectors.find(|v| sample.iter().any(|x| space.apply(v, x) != *v));
        return point(flag, false, moved.as_slice(), 0);
    }
    let (n, mut matrices) = (flag.space.dimension, flag.express(sample));
    flag.keep_invariant(&matrices);
    loop {
        watch.check()?;
        let is_moved = |places: &Range<usize>| {
            let is_unit =
                |x: &Entries, i| places.clone().all(|j| x[i * n + j] == u32::from(i == j));
            !(matrices.iter()).all(|x| places.clone().all(|i| is_unit(x, i)))
        };
        let Some(smallest) = flag.factors().filter(is_moved).min_by_key(Range::len) else {
            return unipotent(flag, &matrices);
        };
        let factor = flag.factor(smallest, &matrices).ok_or_else(astray)?;
        let Factor { space, blocks, .. } = &factor;
        let (is_span, rows) =
            if space.size() <= FEW || blocks.iter().all(|x| space.scalar(x).is_some()) {
                let is_moved = |v: &Vector| blocks.iter().any(|x| space.apply(v, x) != *v);
                (false, Vec::from_iter(space.units().find(is_moved)))
            } else if flag.split(&factor, dice, watch)? {
                matrices = flag.express(sample);
                continue;
            } else {
                (true, short_orbit::search(space, blocks, dice, limits)?)
            };
        let rows: Vec<_> = rows.iter().map(|row| flag.lift(&factor, row)).collect();
        return point(flag, is_span, &rows, factor.start);
    }
}

/// Returns the first basis vector that is moved, modulo all but the last few vectors that it
/// is moved by. The `matrices` are triangular with ones on the diagonal.
fn unipotent(flag: &Series, matrices: &[Entries]) -> Result<Point, Error> {
    let n = flag.space.dimension;
    let reach = |row: usize| {
        let last = |x: &Entries| x[row * n..][..row].iter().rposition(|&entry| entry != 0);
        Some((row, matrices.iter().filter_map(last).max()?))
    };
    let (row, last) = (0..n).find_map(reach).ok_or_else(astray)?;
    let window = 256u64.ilog(flag.space.field.order()).max(1) as usize;
    point(flag, false, &flag.basis[row..=row], last / window * window)
}

/// Returns the span of `rows`, or the one vector, `modulo` so many of the first basis vectors.
fn point(flag: &Series, is_span: bool, rows: &[Vector], modulo: usize) -> Result<Point, Error> {
    let point = Point::new(&flag.space, is_span, rows, &flag.basis[..modulo]);
    point.filter(|_| !rows.is_empty()).ok_or_else(astray)
}

fn astray() -> Error {
    Error::Limit(
        "the search for a base point went astray; try another value of the option `seed`".into(),
    )
}
