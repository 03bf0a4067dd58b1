//! The labels of a tree, and its hash table.
//!
//! Where there is room, a label stands for several edges in a row, up to a whole path to the root.
//! That saves products in the sift, and makes no program longer.

use groupsift_core::chain::layout::{Node, Orbit};

use crate::algebra::forest::Forest;

/// A tree with up to some number of edges to a label.
pub(super) struct Labelling {
    /// Each label is an edge, followed by an earlier label unless that is `None`.
    pub(super) labels: Vec<(usize, Option<usize>)>,
    /// For each point, its label and the point that this takes it to.
    pub(super) jumps: Vec<(u32, u32)>,
    /// Whether a label is shorter than it might be, for want of room.
    is_cramped: bool,
}

impl Labelling {
    /// Labels a tree from its root down. A point lengthens its parent's label, up to `reach` edges, if
    /// the result is a label already or there are fewer than `most`. Otherwise it begins with its own edge.
    pub(super) fn new(tree: &Forest, reach: u32, most: usize) -> Self {
        let root = tree.downwards[0];
        let mut labels = Vec::with_capacity(most.min(tree.len()) + tree.edges);
        let mut jumps = vec![(Node::ROOT.into(), root); tree.links.len()];
        // For no label and then for each, the label that each edge makes with it.
        let mut known = Vec::with_capacity((labels.capacity() + 1) * tree.edges);
        known.resize(tree.edges, u32::MAX);
        let mut is_cramped = false;
        for &point in &tree.downwards[1..] {
            let link = tree.links[point as usize];
            let (edge, (label, to)) = (link.edge as usize, jumps[link.parent as usize]);
            let longer = (label as usize + 1) * tree.edges + edge;
            let may_grow = link.depth > 1 && link.depth - tree.links[to as usize].depth <= reach;
            let grows = may_grow && (labels.len() < most || known[longer] != u32::MAX);
            is_cramped |= may_grow && !grows;
            let (place, to) = if grows {
                (longer, to)
            } else {
                (edge, link.parent)
            };
            if known[place] == u32::MAX {
                known[place] = labels.len() as u32;
                labels.push((edge, grows.then_some(label as usize)));
                known.resize(known.len() + tree.edges, u32::MAX);
            }
            jumps[point as usize] = (known[place], to);
        }
        Self {
            is_cramped: is_cramped || labels.len() > most,
            labels,
            jumps,
        }
    }

    /// Returns the one whose labels all reach furthest, and that reach. It has at most `most` labels, or
    /// else only single edges. Its longest way is thus known, as a chip needs.
    pub(super) fn even(tree: &Forest, most: usize) -> (Self, u32) {
        let least = if tree.len() <= most + 1 {
            tree.depth().max(1)
        } else {
            2
        };
        let all = (least..=tree.depth()).map(|reach| (Self::new(tree, reach, most), reach));
        let further = all.take_while(|(labelling, _)| !labelling.is_cramped);
        further
            .last()
            .unwrap_or_else(|| (Self::new(tree, 1, most), 1))
    }

    /// Returns the hash table of the points with these `keys`, with narrow slots if that loses no point.
    /// Those are half full, or nearly full if the table `is_tight`. Wide slots are at most three
    /// quarters full.
    pub(super) fn slots(&self, keys: &[(u32, u64)], is_tight: bool) -> Vec<u8> {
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
        keys: &[(u32, u64)],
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
        let mut places = vec![0; self.jumps.len()];
        for &(point, key) in keys {
            let is_free = |&slot: &usize| !std::mem::replace(&mut taken[slot], true);
            places[point as usize] = orbit(&slots).probes(key).find(is_free)?;
        }
        for &(point, key) in keys {
            let (label, to) = self.jumps[point as usize];
            let (parent, label) = (places[to as usize] as u32, label as u16);
            slots.as_chunks_mut().0[places[point as usize]] = encode(Node { key, parent, label })?;
        }
        let is_found = |&(point, key): &(u32, u64)| {
            (orbit(&slots).find(key)).is_some_and(|x| x.0 == places[point as usize])
        };
        (WIDTH == Node::EMPTY.len() || keys.iter().all(is_found)).then_some(slots)
    }
}
