//! The orbit of a base point with its Schreier tree, as a hash table that is read in place.

use serde::{Deserialize, Serialize, Serializer};

use crate::action::BasePoint;

/// What a step of a stabiliser chain knows about its base point.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Orbit<'a> {
    /// The root of the tree.
    #[serde(borrow)]
    pub point: BasePoint<'a>,
    /// The most edges from a node to the root.
    pub depth: u16,
    /// The encoded [`Node`]s. The number of slots is a power of two, and probing is linear.
    #[serde(serialize_with = "at_once")]
    pub slots: &'a [u8],
}

/// Writes what serde would write byte by byte.
fn at_once<S: Serializer>(bytes: &&[u8], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_bytes(bytes)
}

/// One point of an orbit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node {
    /// What `GroupAction::locate` calls the point.
    pub key: u64,
    /// The slot of the next point on the way to the root.
    pub parent: u32,
    /// The index of the step's try that moves the point there, or [`ROOT`](Self::ROOT).
    pub label: u16,
}

impl Node {
    /// The label of the root.
    pub const ROOT: u16 = u16::MAX;

    /// A slot that holds no node.
    pub const EMPTY: [u8; 14] = [u8::MAX; 14];

    /// Returns the bytes of a slot.
    #[inline]
    pub fn encode(self) -> [u8; 14] {
        let mut bytes = Self::EMPTY;
        bytes[..8].copy_from_slice(&self.key.to_le_bytes());
        bytes[8..12].copy_from_slice(&self.parent.to_le_bytes());
        bytes[12..].copy_from_slice(&self.label.to_le_bytes());
        bytes
    }

    /// Returns where the probes for `key` begin, before it is reduced modulo the number of slots.
    #[inline]
    pub fn home(key: u64) -> usize {
        let product = (key as u32).wrapping_mul(0x9e37_79b1);
        (product ^ product >> 15) as usize
    }
}

impl Orbit<'_> {
    /// Returns the number of slots.
    #[inline]
    pub fn capacity(&self) -> usize {
        self.slots.len() / Node::EMPTY.len()
    }

    /// Returns the node in `slot`, if there is one.
    #[inline]
    pub fn node(&self, slot: usize) -> Option<Node> {
        let &[key @ .., a, b, c, d, low, high]: &[u8; 14] = self.slots.as_chunks().0.get(slot)?;
        let node = Node {
            key: u64::from_le_bytes(key),
            parent: u32::from_le_bytes([a, b, c, d]),
            label: u16::from_le_bytes([low, high]),
        };
        (node.parent != u32::MAX).then_some(node)
    }

    /// Returns the node with this key.
    #[inline]
    pub fn find(&self, key: u64) -> Option<Node> {
        let (home, slots) = (Node::home(key), self.capacity());
        let probes = (0..slots).map(|probe| home.wrapping_add(probe) & (slots - 1));
        probes
            .map_while(|slot| self.node(slot))
            .find(|node| node.key == key)
    }
}
