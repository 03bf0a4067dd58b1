//! Gaussian elimination with no choices, over any field and on any number of sites.
//!
//! Each site in turn gets its rows, and those of the transposed inverse, pushed into it along a
//! breadth-first tree. The gates for one edge of that tree are found by a small search.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::layout::{Block, Gate, Layout, MOST_COORDINATES};
use crate::algebra::space::{Space, Vector};
use crate::element::{Element, Finite};
use crate::meter;
use crate::program::syllables::Syllable;
use crate::words::alphabet::Alphabet;

/// The most states in the search for one edge.
const STATES: usize = 1 << 18;

/// A gate is taken in so many of its powers at most, which is all of a transvection's.
const POWERS: i32 = 256;

const WIDTH: usize = 2 * MOST_COORDINATES;

/// Some rows of one site, as far as they lie in an edge: first the matrix's, and then the other's.
type Rows = Block;

/// A power of the gate with some number, by its actions on the matrix and on its transposed inverse.
struct Step {
    gate: usize,
    exponent: i32,
    blocks: [Block; 2],
}

/// What a search is to do with the first so many rows: to clear them in one end of the edge, and
/// perhaps also to make them those of the identity in the other.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Task {
    rows: Rows,
    count: usize,
    cleared: usize,
    is_last: bool,
}

/// The steps of the edges that have the same gates, and the numbers of those that have done each task.
struct Kind {
    steps: Vec<Step>,
    known: FxHashMap<Task, Option<Rc<[usize]>>>,
}

struct Elimination<'a> {
    layout: &'a Layout,
    space: Space,
    /// The columns of what is left of the matrix, and of its transposed inverse.
    columns: [Vec<Vector>; 2],
    /// The neighbours of each site, each with the number of the link.
    neighbours: Vec<Vec<(usize, usize)>>,
    is_open: Vec<bool>,
    kinds: FxHashMap<&'a [Gate], Kind>,
    /// The numbers of the letters that have been multiplied onto the matrix, with their exponents.
    played: Vec<(usize, i32)>,
}

/// Returns a word for the member `g`, unless some step is beyond the gates.
pub(in crate::words) fn eliminate(
    alphabet: &Alphabet,
    layout: &Layout,
    g: &Element,
) -> Option<Vec<Syllable>> {
    let (space, count) = (Space::of(&alphabet.group.ambient)?, layout.sites.len());
    let mut neighbours = vec![Vec::new(); count];
    for (number, link) in layout.links.iter().enumerate() {
        let [i, j] = link.sites;
        neighbours[i].push((j, number));
        neighbours[j].push((i, number));
    }
    let mut work = Elimination {
        columns: [space.transpose(g), space.ambient.inverse(g)?].map(|x| space.rows(&x)),
        layout,
        space,
        neighbours,
        is_open: vec![true; count],
        kinds: FxHashMap::default(),
        played: Vec::new(),
    };
    // A determinant can only be undone by a gate on one site, so such a site is left until the end.
    let mut roots = Vec::from_iter(0..count);
    let own_gates = |site: usize| {
        let links = work.neighbours[site]
            .iter()
            .map(|&(_, link)| &layout.links[link]);
        links
            .map(|link| link.gates.iter().filter(|gate| gate.is_local).count())
            .min()
    };
    roots.sort_by_cached_key(|&site| own_gates(site));
    for root in roots.into_iter().rev() {
        // From the leaves of a tree inwards, the open sites stay connected.
        let tree = if work.is_open[root] {
            work.tree(root)
        } else {
            continue;
        };
        for &(site, ..) in tree.iter().rev() {
            work.isolate(site)?;
        }
        work.isolate(root)?;
    }
    let mut word = Vec::new();
    for &(letter, exponent) in work.played.iter().rev() {
        let (generator, own) = alphabet.letters[letter].word[0];
        alphabet.append(&mut word, [(generator, -own * exponent)]);
    }
    Some(word)
}

impl Elimination<'_> {
    /// Returns the open sites that are joined to the `root`, the nearest first, each with its parent and link.
    fn tree(&self, root: usize) -> Vec<(usize, usize, usize)> {
        let (mut is_new, mut tree, mut done) = (self.is_open.clone(), vec![(root, root, 0)], 0);
        is_new[root] = false;
        while let Some(&(parent, ..)) = tree.get(done) {
            meter::spend(16 * self.neighbours[parent].len());
            for &(child, link) in &self.neighbours[parent] {
                tree.extend(std::mem::take(&mut is_new[child]).then_some((child, parent, link)));
            }
            done += 1;
        }
        tree.split_off(1)
    }

    /// Makes the rows and columns of a `site` those of the identity.
    fn isolate(&mut self, site: usize) -> Option<()> {
        let (tree, rows) = (self.tree(site), 2 * self.layout.size);
        for count in 1..=rows {
            for &(child, _, link) in tree.iter().rev() {
                self.push(site, (link, child), (count, false))?;
            }
        }
        self.is_open[site] = false;
        let neighbours = self.neighbours[site].clone();
        (neighbours.into_iter()).find_map(|(other, link)| {
            // Where no neighbour is open, the other end is cleared already and must stay so.
            (self.is_open[other] || tree.is_empty()).then_some(())?;
            self.push(site, (link, other), (rows, true))
        })
    }

    /// Clears the first `count` rows of a `site` in the end `child` of a `link`.
    fn push(
        &mut self,
        site: usize,
        (link, child): (usize, usize),
        (count, is_last): (usize, bool),
    ) -> Option<()> {
        let (layout, space, size) = (self.layout, &self.space, self.layout.size);
        let link = &layout.links[link];
        let coordinates = link.sites.map(|end| &layout.sites[end][..]).concat();
        let mut rows = Rows::default();
        for (index, row) in rows.iter_mut().enumerate().take(count) {
            let (columns, own) = (
                &self.columns[index / size],
                layout.sites[site][index % size],
            );
            (row.iter_mut().zip(&coordinates))
                .for_each(|(x, &at)| *x = space.entry(&columns[at], own) as u8);
        }
        let task = Task {
            rows,
            count,
            cleared: usize::from(link.sites[1] == child),
            is_last,
        };
        let Kind { steps, known } = self.kinds.entry(&link.gates).or_insert_with(|| Kind {
            steps: powers(space.field, &link.gates),
            known: FxHashMap::default(),
        });
        let found = known
            .entry(task)
            .or_insert_with(|| search(space.field, steps, size, task));
        for step in found.as_deref()?.iter().map(|&number| &steps[number]) {
            for (columns, block) in self.columns.iter_mut().zip(&step.blocks) {
                let old = Vec::from_iter(coordinates.iter().map(|&at| columns[at].clone()));
                for (index, &at) in coordinates.iter().enumerate() {
                    columns[at] = space.combine(block.iter().map(|row| row[index].into()), &old);
                }
            }
            self.played.push((link.letters[step.gate], step.exponent));
        }
        Some(())
    }
}

fn image(field: Finite, row: &[u8; WIDTH], block: &Block) -> [u8; WIDTH] {
    std::array::from_fn(|column| {
        let terms = row.iter().zip(block);
        terms.fold(0, |sum, (&x, own)| {
            field.multiply_add(x.into(), own[column].into(), sum)
        }) as u8
    })
}

/// Returns the powers of the `gates`, the lowest first.
fn powers(field: Finite, gates: &[Gate]) -> Vec<Step> {
    let identity: Block = std::array::from_fn(|i| std::array::from_fn(|j| (i == j).into()));
    let mut steps = Vec::new();
    for (gate, Gate { block, .. }) in gates.iter().enumerate() {
        let next = |power: &Block| {
            Some(power.map(|row| image(field, &row, block))).filter(|x| *x != identity)
        };
        let all = Vec::from_iter(std::iter::successors(Some(*block), next).take(1 << 16));
        meter::spend(64 * all.len());
        let pairs = all.iter().zip(all.iter().rev());
        steps.extend(
            pairs
                .zip(1..=POWERS)
                .map(|((own, inverse), exponent)| Step {
                    gate,
                    exponent,
                    blocks: [
                        *own,
                        std::array::from_fn(|i| std::array::from_fn(|j| inverse[j][i])),
                    ],
                }),
        );
    }
    steps.sort_by_key(|step| step.exponent);
    steps
}

/// Returns the numbers of the fewest `steps` that do a `task`, on sites of this `size`.
fn search(field: Finite, steps: &[Step], size: usize, task: Task) -> Option<Rc<[usize]>> {
    let is_done = |rows: &Rows| {
        rows[..task.count].iter().enumerate().all(|(index, row)| {
            let [cleared, kept] =
                [task.cleared, 1 - task.cleared].map(|end| &row[end * size..][..size]);
            let is_unit = || {
                kept.iter()
                    .zip(0..)
                    .all(|(&x, k)| x == u8::from(k == index % size))
            };
            cleared.iter().all(|&x| x == 0) && (!task.is_last || is_unit())
        })
    };
    let mut seen = IndexMap::<_, _, FxBuildHasher>::from_iter([(task.rows, (0, 0))]);
    let (mut parent, mut is_found) = (0, is_done(&task.rows));
    while !is_found {
        let rows = *seen.get_index(parent).filter(|_| seen.len() < STATES)?.0;
        meter::spend(64 * steps.len());
        is_found = steps.iter().enumerate().any(|(number, step)| {
            let next =
                std::array::from_fn(|k| image(field, &rows[k], &step.blocks[(k / size).min(1)]));
            seen.entry(next).or_insert((parent, number));
            is_done(&next)
        });
        parent += 1;
    }
    let path = std::iter::successors(Some(seen.len() - 1), |&state| Some(seen[state].0));
    let path = Vec::from_iter(path.take_while(|&state| state > 0));
    Some(path.into_iter().rev().map(|state| seen[state].1).collect())
}
