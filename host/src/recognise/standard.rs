//! Finds standard generators from any generators, by a black-box search.
//!
//! Powers of random elements give candidates for `a` and `b` of the right orders. Random
//! conjugates of the candidates are then tried against the chain's conditions. In the built-in
//! groups, a pair from the right classes is standard with probability 1/600 or more.

use groupsift_core::order::{order, power};
use groupsift_core::program::scratch_len;
use groupsift_core::{Chain, Error, Group, ProgramView};
use rand_core::SeedableRng;

use super::orders::LARGEST_ORDER;
use crate::algebra::random::{Dice, RandomElements, below, choose};
use crate::algebra::table::Table;
use crate::algebra::word::{Traced, Tracing, Writer};
use crate::element::{Ambient, Element};
use crate::limits::Watch;

/// How many random elements are drawn before the search gives up.
const ROUNDS: usize = 1000;

/// How many pairs are tried for each of them. Many keep the words short.
const PAIRS_PER_ROUND: usize = 48;

/// How many candidates of each kind are kept.
const KEPT: usize = 24;

/// The elements that the search holds at a time, beside the generators.
pub(crate) const WORKING_ELEMENTS: usize = 4 * KEPT + 20;

/// Standard generators, with their lines and values in the user's generators.
#[derive(Clone, Debug)]
pub(crate) struct Standard {
    pub(crate) elements: Vec<Element>,
    table: Table,
    values: Vec<u16>,
}

impl Standard {
    /// Returns standard generators for `chain`, unless the search gives up or the time is over.
    pub(crate) fn find(
        ambient: &Ambient,
        generators: &[Element],
        chain: &Chain<'_>,
        (seed, watch): (u64, &Watch),
    ) -> Option<Self> {
        let mut writer = Writer::new(Table::new(generators.len() as u16));
        let (mut elements, mut values) = (Vec::new(), Vec::new());
        for x in search(ambient, generators, chain, seed, watch)? {
            values.extend(writer.write(&x.word).ok()?);
            elements.push(x.value);
        }
        let table = writer.table;
        Some(Self {
            elements,
            table,
            values,
        })
    }

    /// Writes `program`, whose inputs are these, as `rewritten`, in the user's generators.
    pub(crate) fn rewrite(
        &self,
        program: &ProgramView,
        rewritten: &mut ProgramView,
        scratch: &mut Vec<u16>,
    ) -> Result<(), Error> {
        rewritten.reset(self.table.inputs());
        for &line in self.table.lines() {
            rewritten.push(line)?;
        }
        let output = rewritten.compose(program, &self.values)?;
        rewritten.set_output(output)?;
        let needed = scratch_len(usize::from(rewritten.inputs()) + rewritten.len());
        scratch.resize(needed.max(scratch.len()), 0);
        rewritten.remove_dead_lines(scratch)
    }
}

/// Returns elements that satisfy the conditions of `chain`, which has two generators.
fn search(
    ambient: &Ambient,
    generators: &[Element],
    chain: &Chain<'_>,
    seed: u64,
    watch: &Watch,
) -> Option<[Traced<Element>; 2]> {
    let order_of = |word: &[u8]| chain.conditions().find(|c| c.word() == word);
    let wanted = [order_of(&[0])?.order(), order_of(&[1])?.order()];
    let product = order_of(&[0, 1])?;

    let group = Tracing(ambient);
    let mut random = RandomElements::unmixed(&group, &Traced::generators(generators), seed);
    let mut dice = Dice::seed_from_u64(!seed);
    let mut candidates = [Vec::new(), Vec::new()];
    let mut conjugators = Vec::new();
    for round in 0..ROUNDS + 10 * generators.len() {
        watch
            .report(|| "looking for standard generators".into())
            .ok()?;
        let x = random.element();
        let n = order(ambient, &x.value, LARGEST_ORDER)?;
        for (list, wanted) in candidates.iter_mut().zip(wanted) {
            if n.is_multiple_of(wanted) {
                keep(list, power(&group, &x, n / wanted), &mut dice);
            }
        }
        keep(&mut conjugators, (group.invert(&x), x), &mut dice);
        if candidates.iter().any(Vec::is_empty) {
            continue;
        }
        for _ in 0..round.min(PAIRS_PER_ROUND) {
            let [a, b] = [0, 1].map(|kind| choose(&mut dice, &candidates[kind]));
            let (inverse, y) = choose(&mut dice, &conjugators);
            let b = group.multiply(&group.multiply(inverse, b), y);
            let pair = [a.value.clone(), b.value.clone()];
            if product.holds(ambient, &pair) && chain.check_generators(ambient, &pair).is_ok() {
                return Some([a.clone(), b]);
            }
        }
    }
    None
}

fn keep<T>(list: &mut Vec<T>, item: T, dice: &mut Dice) {
    if list.len() == KEPT {
        list.swap_remove(below(dice, KEPT));
    }
    list.push(item);
}
