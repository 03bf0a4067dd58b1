//! The orbit of a base point with its Schreier tree, as a hash table that is read in place.

use serde::{Serialize, Serializer};

use crate::action::BasePoint;

/// What a step of a stabiliser chain knows about its base point.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Orbit<'a> {
    /// The root of the tree.
    pub point: BasePoint<'a>,
    /// The most edges from a node to the root.
    pub depth: u16,
    /// The encoded [`Node`]s, for linear probing: a power of two of wide slots, or narrow slots
    /// and one more byte.
    #[serde(serialize_with = "at_once")]
    pub slots: &'a [u8],
}

/// Writes what serde would write byte by byte.
pub(super) fn at_once<S: Serializer>(bytes: &&[u8], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_bytes(bytes)
}

/// One point of an orbit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node {
    /// What `GroupAction::locate` calls the point. A narrow slot keeps only the lowest bits.
    pub key: u64,
    /// The slot of the next point on the way to the root.
    pub parent: u32,
    /// The index of the step's try that moves the point there, or [`ROOT`](Self::ROOT).
    pub label: u16,
}

/// The bits of a narrow slot, from the lowest: the key, the parent, and then the label.
const KEY_BITS: u32 = 14;
const PARENT_BITS: u32 = 11;
const NARROW_ROOT: u32 = u32::MAX >> (KEY_BITS + PARENT_BITS);

impl Node {
    /// The label of the root.
    pub const ROOT: u16 = u16::MAX;

    /// The most narrow slots in an orbit.
    pub const NARROW_SLOTS: usize = 1 << PARENT_BITS;

    /// A wide slot that holds no node. A narrow one has every bit set too.
    pub const EMPTY: [u8; 14] = [u8::MAX; 14];

    /// Returns the bytes of a wide slot.
    #[inline]
    pub fn encode(self) -> [u8; 14] {
        let mut bytes = Self::EMPTY;
        bytes[..8].copy_from_slice(&self.key.to_le_bytes());
        bytes[8..12].copy_from_slice(&self.parent.to_le_bytes());
        bytes[12..].copy_from_slice(&self.label.to_le_bytes());
        bytes
    }

    /// Returns the bytes of a narrow slot, if the parent and the label fit.
    pub fn encode_narrow(self) -> Option<[u8; 4]> {
        let label = u32::from(self.label);
        let fits =
            self.parent >> PARENT_BITS == 0 && (label < NARROW_ROOT || self.label == Self::ROOT);
        let key = self.key as u32 % (1 << KEY_BITS);
        fits.then(|| ((label << PARENT_BITS | self.parent) << KEY_BITS | key).to_le_bytes())
    }
}

impl Orbit<'_> {
    /// An orbit without a point.
    pub const NONE: Self = Self {
        point: BasePoint::Point(0),
        depth: 0,
        slots: &[],
    };

    #[inline]
    fn is_narrow(&self) -> bool {
        self.slots.len() % 2 == 1
    }

    /// Returns the number of slots.
    #[inline]
    pub fn capacity(&self) -> usize {
        // The lowest bit of 14 times a power of two is twice that power. This needs no division.
        let len = self.slots.len();
        if self.is_narrow() {
            len / 4
        } else {
            (len & len.wrapping_neg()) / 2
        }
    }

    /// Tells whether the slots have one of the two forms.
    pub(crate) fn is_well_formed(&self) -> bool {
        match (self.is_narrow(), self.capacity()) {
            (true, slots) => (1..=Node::NARROW_SLOTS).contains(&slots),
            (false, slots) => slots > 0 && self.slots.len() == 14 * slots,
        }
    }

    /// Returns every slot, starting from that of `key`.
    #[inline]
    pub fn probes(&self, key: u64) -> impl Iterator<Item = usize> + use<> {
        let (hash, slots) = ((key as u32).wrapping_mul(0x9e37_79b1), self.capacity());
        let home = match self.is_narrow() {
            true => ((hash >> 16) as usize).wrapping_mul(slots) >> 16,
            false => (hash ^ hash >> 15) as usize & slots.wrapping_sub(1),
        };
        (home..home + slots).map(move |slot| if slot < slots { slot } else { slot - slots })
    }

    /// Returns the node in `slot`, if there is one.
    #[inline]
    pub fn node(&self, slot: usize) -> Option<Node> {
        if self.is_narrow() {
            let bits = u32::from_le_bytes(*self.slots.as_chunks().0.get(slot)?);
            let label = bits >> (KEY_BITS + PARENT_BITS);
            return (bits != u32::MAX).then_some(Node {
                key: (bits % (1 << KEY_BITS)).into(),
                parent: (bits >> KEY_BITS) % (1 << PARENT_BITS),
                label: if label == NARROW_ROOT {
                    Node::ROOT
                } else {
                    label as u16
                },
            });
        }
        let &[key @ .., a, b, c, d, low, high]: &[u8; 14] =
            self.slots.get(slot.wrapping_mul(14)..)?.first_chunk()?;
        let node = Node {
            key: u64::from_le_bytes(key),
            parent: u32::from_le_bytes([a, b, c, d]),
            label: u16::from_le_bytes([low, high]),
        };
        (node.parent != u32::MAX).then_some(node)
    }

    /// Returns the slot and the node of the point with this key. A stranger may get one too.
    #[inline]
    pub fn find(&self, key: u64) -> Option<(usize, Node)> {
        let slot = match self.is_narrow() {
            true => {
                let ends = |bits: u32| {
                    bits == u32::MAX || (bits ^ key as u32).is_multiple_of(1 << KEY_BITS)
                };
                let slots = self.slots.as_chunks().0;
                self.probes(key)
                    .find(|&slot| slots.get(slot).is_none_or(|&x| ends(u32::from_le_bytes(x))))
            }
            false => self
                .probes(key)
                .find(|&slot| self.node(slot).is_none_or(|node| node.key == key)),
        }?;
        Some((slot, self.node(slot)?))
    }
}
