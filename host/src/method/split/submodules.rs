//! A reducible matrix group. In the basis of a composition series its matrices are block triangular.
//! What acts trivially on every factor is unipotent, and falls to echelon forms: on the blocks beside
//! the diagonal first, then on the next ones, and so on.

use std::ops::Range;

use rand_core::{Rng, SeedableRng};

use super::diagonal;
use super::generic::{Layer, Splitting, View, split};
use crate::algebra::meataxe::Series;
use crate::algebra::module::MIXED;
use crate::algebra::random::{Dice, RandomElements};
use crate::algebra::space::{Basis, Space};
use crate::error::Pass;
use crate::method::node::{Node, Task};

pub(super) fn find(task: &Task<'_>) -> Result<Node, Pass> {
    let space = Space::of(task.ambient).ok_or(Pass::NotApplicable)?;
    task.afford(10 * (task.generators.len() + MIXED))?;
    let dice = &mut Dice::seed_from_u64(task.settings.seed);
    // Short words in the user's generators may move too little to tell the factors apart.
    let mut random = RandomElements::new(task.ambient, task.generators, dice.next_u64());
    let count = task.generators.len().saturating_mul(2).min(MIXED);
    let mixed = (0..count)
        .map(|_| random.element())
        .chain(task.generators.iter().cloned());
    let series = Series::of(&space, &Vec::from_iter(mixed), usize::MAX, dice, task.watch)?;
    let factors = Vec::from_iter(series.factors());
    let basis = Basis::new(&space, &series.basis).filter(|_| factors.len() > 1);
    let basis = basis.ok_or(Pass::NotApplicable)?;
    let reaches = pattern(task, &space, &basis, &factors);
    let mut layers = diagonal::layers(&space, &factors, "factor");
    // The rows of the blocks that are always zero, and by their distance those of the others below.
    let (n, mut zeros, mut runs) = (space.dimension, Vec::new(), vec![Vec::new(); factors.len()]);
    for (i, rows) in factors.iter().enumerate() {
        for (j, columns) in factors.iter().enumerate().filter(|&(j, _)| j != i) {
            let list = if j < i && reaches[i][j] {
                &mut runs[i - j]
            } else {
                &mut zeros
            };
            list.extend(
                rows.clone()
                    .map(|row| row * n + columns.start..row * n + columns.end),
            );
        }
    }
    let runs = runs.into_iter().filter(|runs| !runs.is_empty());
    layers.extend(
        runs.zip(1..)
            .map(|(runs, number)| off_diagonal(&space, runs, number)),
    );
    let is_triangular = move |g: &View| {
        zeros
            .iter()
            .all(|run| g.entries[run.clone()].iter().all(|&x| x == 0))
    };
    let splitting = Splitting::new("submodules", layers).in_basis(&space, basis);
    split(task, splitting.admitting(is_triangular), None)
}

/// Tells for each block below the diagonal whether it can be other than zero in a member.
fn pattern(
    task: &Task<'_>,
    space: &Space,
    basis: &Basis,
    factors: &[Range<usize>],
) -> Vec<Vec<bool>> {
    let owners =
        (factors.iter().enumerate()).flat_map(|(i, factor)| factor.clone().map(move |_| i));
    let (owners, mut reaches) = (
        Vec::from_iter(owners),
        vec![vec![false; factors.len()]; factors.len()],
    );
    for x in task.generators {
        let entries = basis.express(space, x).numbers().unwrap_or_default();
        for (row, &i) in entries.chunks(space.dimension).zip(&owners) {
            (row.iter().zip(&owners)).for_each(|(&entry, &j)| reaches[i][j] |= entry != 0);
        }
    }
    for i in 0..factors.len() {
        let (earlier, own) = reaches.split_at_mut(i);
        for (j, further) in earlier.iter().enumerate() {
            if own[0][j] {
                own[0].iter_mut().zip(further).for_each(|(x, &y)| *x |= y);
            }
        }
    }
    reaches
}

/// Returns the layer of the entries in these `runs`. They are the blocks at one distance from the
/// diagonal, which add up once those nearer to it are gone.
fn off_diagonal(space: &Space, runs: Vec<Range<usize>>, number: usize) -> Layer {
    let field = space.field;
    let length = field.degree() as usize * runs.iter().map(Range::len).sum::<usize>();
    let shape = (field.characteristic(), length);
    Layer::vectors(
        format!("unipotent layer {number}"),
        shape,
        move |g: &View| {
            let entries = runs.iter().flat_map(|run| &g.entries[run.clone()]);
            Some(match field.degree() {
                1 => entries.copied().collect(),
                _ => entries.flat_map(|&x| field.digits(x)).collect(),
            })
        },
    )
}
