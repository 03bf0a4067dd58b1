//! Gaussian elimination where the letters give the elementary matrices only indirectly: along edges with one
//! direction, by conjugation with permutations, or in high powers.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use groupsift_core::Group;

use crate::algebra::space::{Space, Vector};
use crate::element::{Element, Scalar};
use crate::meter;
use crate::program::syllables::Syllable;
use crate::words::alphabet::Alphabet;

/// What the table takes for each elementary matrix.
const ENTRY_BYTES: usize = 96;

/// No word for one of them costs more than so many of the dearest letter.
const LONGEST: u64 = 20_000;

/// The identity with one more entry: its row, its column and its value.
type Elementary = (usize, usize, Scalar);

/// How an elementary matrix is made from the letters with some numbers, or from cheaper ones.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Origin {
    Letter(usize),
    Conjugate(Elementary, usize),
    Product(Elementary, Elementary),
    Commutator(Elementary, Elementary),
}

/// A cheap word for each elementary matrix that has been reached, with its cost.
struct Table<'a> {
    alphabet: &'a Alphabet,
    space: Space,
    entries: Vec<Option<(u64, Origin)>>,
}

/// Returns the column and the value of each entry of a `row` that is not 0.
fn support(space: &Space, row: &Vector) -> Vec<(usize, Scalar)> {
    space
        .entries(row)
        .enumerate()
        .filter(|&(_, x)| x != 0)
        .collect()
}

impl<'a> Table<'a> {
    /// Finds the words by Dijkstra's method. Returns `None` if no letter is elementary.
    fn new(alphabet: &'a Alphabet, space: Space) -> Option<Self> {
        let (n, field, mut queue) = (space.dimension, space.field, BinaryHeap::new());
        let mut monomials = Vec::new();
        for (number, letter) in alphabet.letters.iter().enumerate() {
            let cost = u64::from(letter.cost).max(1);
            let rows = Vec::from_iter(
                space
                    .rows(&letter.value)
                    .iter()
                    .map(|row| support(&space, row)),
            );
            let changed = Vec::from_iter((0..n).filter(|&i| rows[i] != [(i, 1)]));
            if rows.iter().all(|row| row.len() == 1) {
                monomials.push((number, cost, rows.concat()));
            } else if let [i] = changed[..]
                && let [one, other] = rows[i][..]
                && let Some((j, x)) = [(one, other), (other, one)]
                    .iter()
                    .find_map(|&(own, more)| (own == (i, 1)).then_some(more))
            {
                queue.push(Reverse((cost, (i, j, x), Origin::Letter(number))));
            }
        }
        queue.peek()?;
        let mut table = Self {
            alphabet,
            entries: vec![None; n * n * field.order() as usize],
            space,
        };
        // For each place, the values that are no products, the cheapest first.
        let mut basic = vec![Vec::<(u64, Scalar)>::new(); n * n];
        let (mut offered, longest) = (
            vec![u64::MAX; table.entries.len()],
            LONGEST * alphabet.dearest().max(1),
        );
        while let Some(Reverse((cost, own @ (i, j, x), origin))) = queue.pop() {
            let place = table.place(own);
            if table.entries[place].is_some() {
                continue;
            }
            table.entries[place] = Some((cost, origin));
            basic[i * n + j].extend((!matches!(origin, Origin::Product(..))).then_some((cost, x)));
            meter::spend(16 * (2 * n + monomials.len() + basic[i * n + j].len()));
            let mut offer = |cost: u64, new: Elementary, origin: Origin| {
                let least = &mut offered[table.place(new)];
                if new.2 != 0 && cost < (*least).min(longest) {
                    *least = cost;
                    queue.push(Reverse((cost, new, origin)));
                }
            };
            for &(more, y) in &basic[i * n + j] {
                offer(
                    cost + more,
                    (i, j, field.add(x, y)),
                    Origin::Product(own, (i, j, y)),
                );
            }
            for (number, more, images) in &monomials {
                let [(row, s), (column, t)] = [images[i], images[j]];
                let value = field.multiply(x, table.space.field.ratio(t, s));
                offer(
                    cost + 2 * more,
                    (row, column, value),
                    Origin::Conjugate(own, *number),
                );
            }
            for k in (0..n).filter(|&k| k != i && k != j) {
                if let Some(&(more, y)) = basic[j * n + k].first() {
                    offer(
                        2 * (cost + more),
                        (i, k, field.multiply(x, y)),
                        Origin::Commutator(own, (j, k, y)),
                    );
                }
                if let Some(&(more, y)) = basic[k * n + i].first() {
                    offer(
                        2 * (cost + more),
                        (k, j, field.multiply(y, x)),
                        Origin::Commutator((k, i, y), own),
                    );
                }
            }
        }
        Some(table)
    }

    fn place(&self, (i, j, x): Elementary) -> usize {
        (i * self.space.dimension + j) * self.space.field.order() as usize + x as usize
    }

    fn cost(&self, elementary: Elementary) -> Option<u64> {
        Some(self.entries[self.place(elementary)]?.0)
    }

    /// Multiplies `word` by an elementary matrix, or by its inverse.
    fn append(&self, word: &mut Vec<Syllable>, own: Elementary, is_inverse: bool) -> Option<()> {
        enum Factor {
            Letter(usize),
            Made(Elementary),
        }
        use Factor::{Letter, Made};
        let mut pending = vec![(Made(own), is_inverse)];
        while let Some((factor, is_inverse)) = pending.pop() {
            meter::spend(16);
            let mut factors = match factor {
                Letter(number) => {
                    let (generator, exponent) = self.alphabet.letters[number].word[0];
                    self.alphabet.append(
                        word,
                        [(generator, if is_inverse { -exponent } else { exponent })],
                    );
                    continue;
                }
                Made(own) => match self.entries[self.place(own)]?.1 {
                    Origin::Letter(number) => vec![(Letter(number), false)],
                    Origin::Conjugate(x, by) => {
                        vec![(Letter(by), true), (Made(x), false), (Letter(by), false)]
                    }
                    Origin::Product(x, y) => vec![(Made(x), false), (Made(y), false)],
                    Origin::Commutator(x, y) => vec![
                        (Made(x), true),
                        (Made(y), true),
                        (Made(x), false),
                        (Made(y), false),
                    ],
                },
            };
            // The next factor is on top.
            if !is_inverse {
                factors.reverse();
            }
            pending.extend(
                factors
                    .into_iter()
                    .map(|(factor, own)| (factor, own != is_inverse)),
            );
        }
        Some(())
    }
}

/// Returns a word with the determinant of `g`.
fn with_determinant(alphabet: &Alphabet, space: &Space, g: &Element) -> Option<Vec<Syllable>> {
    let (wanted, mut words) = (
        space.determinant(g),
        indexmap::IndexMap::from([(1, Vec::new())]),
    );
    let mut letters = Vec::from_iter(
        alphabet
            .letters
            .iter()
            .map(|x| (space.determinant(&x.value), x.word[0])),
    );
    letters.retain(|&(determinant, _)| determinant != 1);
    let mut next = 0;
    while !words.contains_key(&wanted) {
        let (&own, word) = words.get_index(next)?;
        let word = word.clone();
        for &(determinant, letter) in &letters {
            words
                .entry(space.field.multiply(own, determinant))
                .or_insert_with(|| [&word[..], &[letter]].concat());
        }
        next += 1;
    }
    words.swap_remove(&wanted)
}

/// Returns a word for the member `g`, if row operations take it to the identity and their table fits in so many `bytes`.
pub(in crate::words) fn by_row_operations(
    alphabet: &Alphabet,
    g: &Element,
    bytes: usize,
) -> Option<Vec<Syllable>> {
    let space = Space::of(&alphabet.group.ambient)?;
    let (n, order) = (space.dimension, space.field.order());
    (order <= 256 && n * n * order as usize * ENTRY_BYTES <= bytes).then_some(())?;
    let table = Table::new(alphabet, space)?;
    let (space, field) = (&table.space, &table.space.field);
    let mut word = with_determinant(alphabet, space, g)?;
    let start = space.ambient.invert(&alphabet.value_of(&word)?);
    let mut rows = space.rows(&space.ambient.multiply(&start, g));
    // The word times the rows is always g.
    let mut add = |rows: &mut [Vector], (i, k, x): Elementary| {
        let source = rows[k].clone();
        space.add(&mut rows[i], x, &source);
        table.append(&mut word, (i, k, x), true)
    };
    let reach = |i: usize, k: usize| {
        (1..order)
            .filter_map(|x| table.cost((i, k, x as Scalar)))
            .min()
    };
    // A row that few others can be added to has few entries, so its column comes first.
    let mut open = Vec::from_iter(0..n);
    open.sort_by_cached_key(|&i| Reverse((0..n).filter(|&k| reach(i, k).is_some()).count()));
    while let Some(column) = open.pop() {
        let entry = |rows: &[Vector], i: usize| space.entry(&rows[i], column);
        // Returns the cheapest way to give a row this entry, from an open row or the column's own.
        let setting = |rows: &[Vector], i: usize, wanted: Scalar| {
            let sources = open
                .iter()
                .copied()
                .chain([column])
                .filter(|&k| k != i && entry(rows, k) != 0);
            let step = |k| {
                (
                    i,
                    k,
                    space.field.ratio(
                        field.add(wanted, field.negate(entry(rows, i))),
                        entry(rows, k),
                    ),
                )
            };
            sources
                .map(step)
                .filter_map(|own| Some((table.cost(own)?, own)))
                .min()
                .map(|(_, own)| own)
        };
        if entry(&rows, column) != 1 && setting(&rows, column, 1).is_none() {
            let partners = open.iter().filter(|&&k| reach(column, k).is_some());
            let (_, step) = partners
                .filter_map(|&k| Some((reach(k, column)?, setting(&rows, k, 1)?)))
                .min()?;
            add(&mut rows, step)?;
        }
        if entry(&rows, column) != 1 {
            let step = setting(&rows, column, 1)?;
            add(&mut rows, step)?;
        }
        // The farthest rows go first, while nearer ones can still be added to them.
        let mut others = Vec::from_iter((0..n).filter(|&i| i != column && entry(&rows, i) != 0));
        others.sort_by_cached_key(|&i| Reverse(reach(i, column)));
        for i in others {
            let step = setting(&rows, i, 0)?;
            add(&mut rows, step)?;
        }
    }
    Some(word)
}
