//! Finds the sites and the graph of some gates, and lists all that the gates of each edge can do.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::element::Shape;
use crate::meter;
use crate::words::alphabet::Alphabet;

/// A set of sites has a bit for each, and a site has at most so many coordinates.
const MOST_SITES: usize = u64::BITS as usize;
pub(super) const MOST_COORDINATES: usize = 2;

/// A linear map on the coordinates of two sites, as the image of each vector. The first site has the low bits.
pub(super) type Map = [u8; 1 << (2 * MOST_COORDINATES)];

/// An element of the group of an edge.
#[derive(Debug)]
pub(super) struct Operation {
    /// Its action on rows, and that of the transpose of its inverse.
    pub(super) maps: [Map; 2],
    pub(super) cost: u64,
    /// The numbers of its letters among those of the edge.
    pub(super) word: Vec<u16>,
}

/// The group that the gates on two sites generate. Edges that have the same gates share it.
#[derive(Debug)]
pub(super) struct Operations {
    /// The cheapest first.
    pub(super) all: Vec<Operation>,
    /// The numbers of those with one gate on both sites, up to gates on one site afterwards.
    pub(super) steps: Vec<usize>,
}

#[derive(Debug)]
pub(super) struct Edge {
    pub(super) sites: [usize; 2],
    /// The numbers in the alphabet of the letters that act within the two.
    pub(super) letters: Vec<usize>,
    pub(super) operations: Arc<Operations>,
}

#[derive(Debug)]
pub(super) struct Gates {
    /// The coordinates of each site, of which all have the same number: their `size`.
    pub(super) sites: Vec<Vec<usize>>,
    pub(super) size: usize,
    pub(super) edges: Vec<Edge>,
    /// For each site, the set of its neighbours, and for each of those the number of the edge.
    pub(super) neighbours: Vec<u64>,
    pub(super) between: Vec<Vec<usize>>,
}

impl Gates {
    /// A site is a set of coordinates that every letter either touches or leaves alone.
    pub(super) fn find(alphabet: &Alphabet) -> Option<Self> {
        let Shape::Matrix {
            field: 2,
            dimension,
        } = alphabet.group.ambient.shape()
        else {
            return None;
        };
        (dimension <= MOST_SITES * MOST_COORDINATES).then_some(())?;
        let (mut touched_by, mut changes) = (vec![Vec::new(); dimension], Vec::new());
        for (letter, number) in alphabet.letters.iter().zip(0_usize..) {
            let entries = letter.value.entries()?;
            let places =
                (0..dimension).flat_map(|row| (0..dimension).map(move |column| (row, column)));
            let own = places.filter(|&(row, column)| {
                entries[row * dimension + column] != u8::from(row == column)
            });
            let own = Vec::from_iter(own);
            let support = BTreeSet::from_iter(own.iter().flat_map(|&(row, column)| [row, column]));
            (support.len() <= 2 * MOST_COORDINATES).then_some(())?;
            support
                .into_iter()
                .for_each(|coordinate| touched_by[coordinate].push(number));
            changes.push(own);
        }
        let mut classes = IndexMap::<&[usize], Vec<usize>>::new();
        for (letters, coordinate) in touched_by.iter().zip(0..).filter(|(x, _)| !x.is_empty()) {
            classes.entry(letters).or_default().push(coordinate);
        }
        let mut sites_of = vec![Vec::new(); changes.len()];
        for (letters, site) in classes.keys().zip(0..) {
            letters
                .iter()
                .for_each(|&letter| sites_of[letter].push(site));
        }
        let mut letters_on = BTreeMap::<&[usize], Vec<usize>>::new();
        (sites_of.iter().zip(0..))
            .for_each(|(sites, letter)| letters_on.entry(sites).or_default().push(letter));
        let sites = Vec::from_iter(classes.into_values());
        let (count, size) = (sites.len(), sites.first()?.len());
        let is_even = size <= MOST_COORDINATES && sites.iter().all(|site| site.len() == size);
        (is_even && count <= MOST_SITES && letters_on.keys().all(|sites| sites.len() <= 2))
            .then_some(())?;

        let mut gates = Self {
            sites,
            size,
            edges: Vec::new(),
            neighbours: vec![0; count],
            between: vec![vec![0; count]; count],
        };
        let mut known = FxHashMap::default();
        for &pair in letters_on.keys() {
            let &[i, j] = pair else { continue };
            let within = [pair, &pair[..1], &pair[1..]]
                .into_iter()
                .filter_map(|sites| letters_on.get(sites));
            let letters = Vec::from_iter(within.flatten().copied());
            let coordinates = [&gates.sites[i][..], &gates.sites[j]].concat();
            let gate = |&letter: &usize| Gate {
                map: restricted(&changes[letter], &coordinates),
                cost: alphabet.letters[letter].cost.into(),
                is_local: sites_of[letter].len() == 1,
            };
            let operations = known.entry(Vec::from_iter(letters.iter().map(gate)));
            let operations =
                Arc::clone(operations.or_insert_with_key(|own| Operations::of(own).into()));
            for (one, other) in [(i, j), (j, i)] {
                gates.neighbours[one] |= 1 << other;
                gates.between[one][other] = gates.edges.len();
            }
            gates.edges.push(Edge {
                sites: [i, j],
                letters,
                operations,
            });
        }
        (!gates.edges.is_empty()).then_some(gates)
    }
}

#[derive(PartialEq, Eq, Hash)]
struct Gate {
    map: Map,
    cost: u64,
    is_local: bool,
}

/// Returns the map on these `coordinates` of the matrix that differs from 1 in these `places`.
fn restricted(places: &[(usize, usize)], coordinates: &[usize]) -> Map {
    let bit = |coordinate: usize| {
        coordinates
            .iter()
            .position(|&x| x == coordinate)
            .unwrap_or(0)
    };
    std::array::from_fn(|vector| {
        let added = places
            .iter()
            .filter(|&&(row, _)| vector >> bit(row) & 1 == 1);
        added.fold(vector as u8, |image, &(_, column)| image ^ 1 << bit(column))
    })
}

fn then(first: &Map, second: &Map) -> Map {
    first.map(|vector| second[usize::from(vector)])
}

/// Returns the map that keeps the dot product with the images under `map`.
fn dual(map: &Map) -> Map {
    let mut dual = *map;
    for image in 0..map.len() as u8 {
        let bits = (0..2 * MOST_COORDINATES)
            .map(|bit| ((map[1 << bit] & image).count_ones() as usize & 1) << bit);
        dual[bits.sum::<usize>()] = image;
    }
    dual
}

impl Operations {
    /// Lists the group by Dijkstra's method. Among words of one cost, those with fewer gates on both
    /// sites come first, and then the shorter ones.
    fn of(gates: &[Gate]) -> Self {
        let identity: Map = std::array::from_fn(|vector| vector as u8);
        let mut queue = BTreeSet::from([(0, 0, 0, Vec::new(), identity)]);
        let (mut seen, mut all, mut counts) = (FxHashSet::default(), Vec::new(), Vec::new());
        while let Some((cost, count, length, word, map)) = queue.pop_first() {
            if !seen.insert(map) {
                continue;
            }
            meter::spend(256 * gates.len());
            for (gate, number) in gates.iter().zip(0..) {
                let (next, longer) = (then(&map, &gate.map), [&word[..], &[number]].concat());
                let entry = (
                    cost + gate.cost,
                    count + u32::from(!gate.is_local),
                    length + 1,
                    longer,
                    next,
                );
                queue.extend((!seen.contains(&next)).then_some(entry));
            }
            counts.push(count);
            let maps = [map, dual(&map)];
            all.push(Operation { maps, cost, word });
        }
        let with = |count: u32| {
            (0..all.len())
                .filter(|&number| counts[number] == count)
                .collect::<Vec<_>>()
        };
        let (local, mut steps, mut covered) = (with(0), with(1), FxHashSet::default());
        steps.retain(|&step| {
            let is_new = !covered.contains(&all[step].maps[0]);
            covered.extend(
                local
                    .iter()
                    .map(|&x| then(&all[step].maps[0], &all[x].maps[0])),
            );
            is_new
        });
        Self { all, steps }
    }
}
