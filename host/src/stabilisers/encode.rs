//! Writes a stabiliser chain as a chain file.
//!
//! Where there is room, a label stands for several edges in a row, up to a whole path to the root.
//! That saves products in the sift, and makes no program longer.

use groupsift_core::chain::layout::{
    Body, Corrections, Fraction, Node, Optional, Orbit, Search, Span, Step, Targets, Test, Tries,
};
use groupsift_core::program::Value;
use groupsift_core::{Error as CoreError, Group};

use super::level::Level;
use super::point::Point;
use super::schreier::Stabilisers;
use crate::algebra::table::Table;
use crate::algebra::word::{Word, Writer};
use crate::chain::file::ChainFile;
use crate::chain::plan::{list_bytes, to_bytes};
use crate::error::Error;

/// How many elements a prepared chain may store.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Storage {
    /// As many as repay their products within some hundreds of sifts.
    Ample,
    AtMost(usize),
    /// So many to a level, or as few as will do, beside the smallest hash tables.
    EachLevel(usize),
}

/// A level's tree with up to some number of edges to a label.
struct Labelling {
    /// Each label is an edge, followed by an earlier label unless that is `None`.
    labels: Vec<(usize, Option<usize>)>,
    /// For each point, its label and the point that this takes it to.
    jumps: Vec<(u32, u32)>,
    reach: u32,
}

impl Labelling {
    /// Returns `None` if there would be more than `most` labels.
    fn new(level: &Level, reach: u32, most: usize) -> Option<Self> {
        let (mut labels, mut jumps) = (Vec::new(), vec![(Node::ROOT.into(), 0); level.len()]);
        // For no label and then for each, the label that each edge makes with it.
        let mut known = vec![u32::MAX; level.edges.len()];
        for &point in &level.downwards[1..] {
            let link = level.links[point as usize];
            let (rest, to) = match (link.depth - 1) % reach {
                0 => (None, link.parent),
                _ => {
                    let (label, to) = jumps[link.parent as usize];
                    (Some(label as usize), to)
                }
            };
            let place = rest.map_or(0, |label| label + 1) * level.edges.len() + link.edge as usize;
            if known[place] == u32::MAX {
                known[place] = (labels.len() < most).then_some(labels.len() as u32)?;
                labels.push((link.edge as usize, rest));
                known.resize(known.len() + level.edges.len(), u32::MAX);
            }
            jumps[point as usize] = (known[place], to);
        }
        Some(Self {
            labels,
            jumps,
            reach,
        })
    }

    /// Returns the one that reaches furthest with `most` labels, or else that of single edges.
    fn best(level: &Level, most: usize) -> Option<Self> {
        if level.len() <= most + 1 {
            return Self::new(level, level.depth().max(1), most);
        }
        let further = (2..=level.depth()).map_while(|reach| Self::new(level, reach, most));
        further
            .last()
            .or_else(|| Self::new(level, 1, Node::ROOT.into()))
    }

    /// Returns the hash table of the nodes, with narrow slots if that loses no point. Those are half
    /// full, or nearly full if the table `is_tight`. Wide slots are at most three quarters full.
    fn slots(&self, keys: &[u64], is_tight: bool) -> Vec<u8> {
        let len = keys.len();
        let narrow = Some(if is_tight { len + len / 8 } else { 2 * len })
            .filter(|&x| x <= Node::NARROW_SLOTS);
        let wide = (len * 4).div_ceil(3).next_power_of_two();
        (narrow.and_then(|slots| self.hash(keys, 4 * slots + 1, Node::encode_narrow)))
            .or_else(|| self.hash(keys, 14 * wide, |node| Some(node.encode())))
            .unwrap_or_default()
    }

    fn hash<const WIDTH: usize>(
        &self,
        keys: &[u64],
        bytes: usize,
        encode: impl Fn(Node) -> Option<[u8; WIDTH]>,
    ) -> Option<Vec<u8>> {
        fn orbit(slots: &[u8]) -> Orbit<'_> {
            Orbit {
                slots,
                ..Orbit::NONE
            }
        }
        let (mut slots, mut taken) = (vec![u8::MAX; bytes], vec![false; bytes / WIDTH]);
        let place = |&key| {
            orbit(&slots)
                .probes(key)
                .find(|&slot| !std::mem::replace(&mut taken[slot], true))
        };
        let places: Vec<usize> = keys.iter().map(place).collect::<Option<_>>()?;
        for ((&key, &place), &(label, to)) in keys.iter().zip(&places).zip(&self.jumps) {
            let (parent, label) = (places[to as usize] as u32, label as u16);
            slots.as_chunks_mut().0[place] = encode(Node { key, parent, label })?;
        }
        let is_found = |(&key, &place)| orbit(&slots).find(key).is_some_and(|x| x.0 == place);
        (WIDTH == Node::EMPTY.len() || keys.iter().zip(&places).all(is_found)).then_some(slots)
    }
}

impl Stabilisers<'_> {
    /// Returns the file, for a group of this name with so many `generators`.
    pub(crate) fn encode(
        &self,
        group: &str,
        generators: usize,
        storage: Storage,
    ) -> Result<ChainFile, Error> {
        let mut levels: Vec<_> = self.levels.iter().filter(|level| level.len() > 1).collect();
        // Even the chain of the trivial group has an orbit, by which it is known for what it is.
        let fixed = levels
            .is_empty()
            .then(|| Level::new(self.ambient, Point::first(self.ambient)));
        levels.extend(&fixed);
        let edges: usize = levels.iter().map(|level| level.edges.len()).sum();
        let labels = match storage {
            Storage::Ample => ((1 << 22) / self.ambient.identity().bytes())
                .max(24 * levels.len())
                .min(1 << 14),
            Storage::AtMost(most) => most.saturating_sub(edges + 1),
            Storage::EachLevel(most) => most * levels.len(),
        };
        let room = self
            .watch
            .limits
            .memory
            .saturating_sub(self.limits(usize::MAX).1);
        let labels = labels.min(room / 2 / self.ambient.identity().bytes());
        let is_tight = matches!(storage, Storage::EachLevel(_));
        let file = self.write(
            group,
            generators,
            &levels,
            ((labels / levels.len()).min(126), is_tight),
        );
        let file = file
            .or_else(|_| self.write(group, generators, &levels, (0, is_tight)))
            .map_err(|_| {
                Error::Limit(format!(
                    "a stabiliser chain of this group, whose order is about 10^{}, needs more than \
                 the 65,534 lines of a program",
                    self.order_from(0).to_string().len() - 1
                ))
            })?;
        match (storage, file.chain().stored_elements()) {
            (Storage::AtMost(most), stored) if stored > most => Err(Error::Limit(format!(
                "a stabiliser chain needs {stored} stored elements; try a larger --budget"
            ))),
            _ => Ok(file),
        }
    }

    /// Writes the file with `most` labels to a level, where single edges are no more than that.
    fn write(
        &self,
        group: &str,
        generators: usize,
        levels: &[&Level],
        (most, is_tight): (usize, bool),
    ) -> Result<ChainFile, Error> {
        let narrow = |count: usize| u16::try_from(count).map_err(|_| CoreError::ProgramFull);
        let mut writer = Writer::new(Table::new(generators as u16));
        let (mut elements, mut steps, mut orbits): (Vec<Value>, _, _) =
            (vec![None], Vec::new(), Vec::new());
        // Nearly every answer needs the ancestors of the deepest generators. At the start of the
        // table, they are copied as one block.
        for word in shared_first(levels) {
            writer.write(&word)?;
        }
        // The lines that only labels of several edges need, in all and for one answer.
        let (mut label_lines, mut per_answer, mut products) = (0, 0, 0);
        for level in levels {
            let labelling = Labelling::best(level, most).ok_or(CoreError::ProgramFull)?;
            let start = elements.len();
            for &(edge, rest) in &labelling.labels {
                let edge = writer.write(&level.edges[edge].element.word)?;
                let before = writer.table.lines().len();
                let rest = rest.and_then(|label| elements[start + label]);
                elements.push(writer.table.multiply(edge, rest)?);
                label_lines += writer.table.lines().len() - before;
            }
            per_answer += level.depth() as usize;
            let tries = Span {
                start: narrow(start)?,
                len: narrow(elements.len() - start)?,
            };
            let offset = u32::try_from(orbits.len()).map_err(|_| CoreError::StorageFull)?;
            steps.extend(step(
                level.len(),
                Search::Tree(Tries(tries)),
                Test::Fixes(offset),
            )?);
            let keys: Vec<_> = (0..level.len() as u32)
                .map(|x| level.key(self.ambient, x))
                .collect();
            let slots = labelling.slots(&keys, is_tight);
            let depth = level.depth().div_ceil(labelling.reach) as usize;
            products += depth;
            orbits.extend(to_bytes(&Orbit {
                point: level.base().view(self.ambient),
                depth: narrow(depth)?,
                slots: &slots,
            })?);
        }
        let identity = Targets(Span { start: 0, len: 1 });
        steps.extend(step(
            1,
            Search::Cover(Tries::default()),
            Test::Equals(identity),
        )?);
        let (table, values) = list_bytes(&writer.table, &elements);
        let lines = writer.table.lines().len();
        ChainFile::from_body(Body {
            group,
            name: "stabiliser",
            generators: writer.table.inputs(),
            table: &table,
            elements: &values,
            stored: narrow(elements.len())?,
            table_lines_per_answer: narrow(lines.min(lines - label_lines + per_answer) + products)?,
            conditions: &[],
            steps: &steps,
            notes: &[],
            orbits: &orbits,
        })
    }
}

fn step(index: usize, search: Search, test: Test) -> Result<Vec<u8>, CoreError> {
    to_bytes(&Step {
        conjugate: Optional::default(),
        p: Fraction(1, index as u32),
        search,
        test,
        corrections: Corrections::default(),
        branch: None,
    })
}

/// Returns the generators of the levels, from the top down: each needs only earlier ones.
fn shared_first(levels: &[&Level]) -> Vec<Word> {
    let generators = levels.iter().flat_map(|level| &level.generators);
    generators.map(|(x, _)| x.word.clone()).collect()
}
