//! Finds the sites of some gates, and the graph that the gates make of them.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;

use crate::algebra::space::Space;
use crate::words::alphabet::Alphabet;

/// A site has at most so many coordinates.
pub(super) const MOST_COORDINATES: usize = 2;

/// A matrix on the coordinates of two sites, of which the first has the first rows and columns.
pub(super) type Block = [[u8; 2 * MOST_COORDINATES]; 2 * MOST_COORDINATES];

/// A letter that acts within an edge.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Gate {
    pub(super) block: Block,
    pub(super) cost: u64,
    /// Whether it acts on one site alone.
    pub(super) is_local: bool,
}

/// Two sites that a letter acts on.
#[derive(Debug)]
pub(super) struct Link {
    pub(super) sites: [usize; 2],
    /// The numbers in the alphabet of the letters that act within the two, and what each does there.
    pub(super) letters: Vec<usize>,
    pub(super) gates: Vec<Gate>,
}

#[derive(Debug)]
pub(in crate::words) struct Layout {
    /// The coordinates of each site, of which all have the same number: their `size`.
    pub(super) sites: Vec<Vec<usize>>,
    pub(super) size: usize,
    pub(super) links: Vec<Link>,
}

impl Layout {
    /// A site is a set of coordinates that every letter either touches or leaves alone. Returns `None`
    /// unless each letter is a matrix of bytes that touches one site or two.
    pub(in crate::words) fn find(alphabet: &Alphabet) -> Option<Self> {
        let space =
            Space::of(&alphabet.group.ambient).filter(|space| space.field.order() <= 256)?;
        let (mut touched_by, mut changes) = (vec![Vec::new(); space.dimension], Vec::new());
        for (letter, number) in alphabet.letters.iter().zip(0_usize..) {
            // The entries of the letter minus 1 that are not 0.
            let mut own = BTreeMap::new();
            for (row, change) in space.changes(&letter.value).iter().enumerate() {
                if change.iter().any(|&byte| byte != 0) {
                    let entries = space.entries(change).enumerate();
                    own.extend(
                        entries
                            .filter(|x| x.1 != 0)
                            .map(|(column, x)| ([row, column], x)),
                    );
                    (own.len() <= size_of::<Block>()).then_some(())?;
                }
            }
            for coordinate in BTreeSet::from_iter(own.keys().flatten()) {
                touched_by[*coordinate].push(number);
            }
            changes.push(own);
        }
        let mut classes = IndexMap::<&[usize], Vec<usize>>::new();
        for (letters, coordinate) in touched_by.iter().zip(0..).filter(|(x, _)| !x.is_empty()) {
            classes.entry(letters).or_default().push(coordinate);
        }
        let mut sites_of = vec![Vec::new(); changes.len()];
        for (letters, site) in classes.keys().zip(0..) {
            (letters.iter()).for_each(|&letter| sites_of[letter].push(site));
        }
        let mut letters_on = BTreeMap::<&[usize], Vec<usize>>::new();
        (sites_of.iter().zip(0..))
            .for_each(|(sites, letter)| letters_on.entry(sites).or_default().push(letter));
        let sites = Vec::from_iter(classes.into_values());
        let size = sites.first()?.len();
        let is_even = size <= MOST_COORDINATES && sites.iter().all(|site| site.len() == size);
        (is_even && letters_on.keys().all(|sites| sites.len() <= 2)).then_some(())?;

        let link = |pair: &&[usize]| {
            let &&[i, j] = pair else { return None };
            let within = [pair, &pair[..1], &pair[1..]].map(|sites| letters_on.get(sites));
            let letters = Vec::from_iter(within.into_iter().flatten().flatten().copied());
            let coordinates = [&sites[i][..], &sites[j]].concat();
            let change = |letter: usize, place: [usize; 2]| {
                let [row, column] = place.map(|x| coordinates.get(x).copied());
                changes[letter].get(&[row?, column?]).copied()
            };
            let gate = |&letter: &usize| Gate {
                block: std::array::from_fn(|row| {
                    let entry = |column| change(letter, [row, column]).unwrap_or(0);
                    std::array::from_fn(|column| {
                        space.field.add(entry(column), (row == column).into()) as u8
                    })
                }),
                cost: alphabet.letters[letter].cost.into(),
                is_local: sites_of[letter].len() == 1,
            };
            Some(Link {
                sites: [i, j],
                gates: letters.iter().map(gate).collect(),
                letters,
            })
        };
        let links = Vec::from_iter(letters_on.keys().filter_map(link));
        (!links.is_empty()).then_some(Self { sites, size, links })
    }
}
