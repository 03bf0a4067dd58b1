//! A chain file as a whole: its frame, and the lists in its body.

use core::marker::PhantomData;

use crc::{CRC_32_ISO_HDLC, Crc, Table};
use serde::{Deserialize, Serialize};

use super::orbit::{Orbit, at_once};
use super::reader::Reader;
use crate::error::Error;
use crate::program::{Instruction, Listing, Value};

/// The first bytes of every chain file.
pub const MAGIC: [u8; 4] = *b"GSFT";

/// The byte after [`MAGIC`] in a file that every release reads.
pub const VERSION_1: u8 = 1;

/// That byte in a file that may have trees or a restart, and whose body is followed by
/// [orbits](Body::orbits).
pub const VERSION_2: u8 = 2;

/// The number of factors in the product with which a restart begins.
pub const RESTART_FACTORS: usize = 4;

/// In the list of elements: the identity.
pub const IDENTITY: u16 = u16::MAX;

/// The most randomised steps in a chain.
pub(crate) const MAX_RANDOMISED: usize = 8;

/// The most coset representatives that can be tried in random order: the bits of a mask.
pub(crate) const MAX_SHUFFLED: usize = 32;

/// Returns the four bytes that hold a line of the table.
#[inline]
pub fn encode(line: Instruction) -> [u8; 4] {
    line.encode()
}

/// Returns the four bytes that end a file, given all the bytes before them.
pub fn checksum(bytes: &[u8]) -> [u8; 4] {
    const TABLES: usize = if cfg!(roomy) { 16 } else { 0 };
    static CRC: Crc<u32, Table<TABLES>> = Crc::<u32, Table<TABLES>>::new(&CRC_32_ISO_HDLC);
    CRC.checksum(bytes).to_le_bytes()
}

/// All that lies between the version and the checksum. Lists stay bytes and are read in place.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Body<'a> {
    /// The group's name.
    pub group: &'a str,
    /// The chain's name.
    pub name: &'a str,
    /// The number of generators.
    pub generators: u16,
    /// The one program, in the generators, that computes all the elements: four bytes a line.
    #[serde(serialize_with = "at_once")]
    pub table: &'a [u8],
    /// Each element's value in the table, or [`IDENTITY`]: two bytes an element.
    #[serde(serialize_with = "at_once")]
    pub elements: &'a [u8],
    /// How many of the elements the sift uses. The rest only serve verification.
    pub stored: u16,
    /// A bound on the number of the table's lines that one answer needs. In a stabiliser chain it
    /// also counts the products along the paths of the trees.
    pub table_lines_per_answer: u16,
    /// A sequence of [`Condition`](crate::chain::Condition)s.
    pub conditions: &'a [u8],
    /// A sequence of [`Step`](super::Step)s.
    pub steps: &'a [u8],
    /// What only `chain show` and `chain verify` read: subgroups, orders and labels.
    pub notes: &'a [u8],
    /// The [`Orbit`]s of a stabiliser chain, which format 1 lacks.
    #[serde(skip)]
    pub orbits: &'a [u8],
}

impl<'a> Body<'a> {
    /// Returns the body of a chain file, unchecked, and the bytes that follow it.
    pub fn read(bytes: &'a [u8]) -> Result<(Self, &'a [u8]), Error> {
        let rest = bytes.strip_prefix(&MAGIC).ok_or(Error::NotAChain)?;
        let (&version, rest) = rest.split_first().ok_or(Error::DamagedChain)?;
        let parts = match version {
            VERSION_1 => postcard::take_from_bytes(rest),
            VERSION_2 => postcard::take_from_bytes::<(Self, &[u8])>(rest)
                .map(|((body, orbits), rest)| (Self { orbits, ..body }, rest)),
            _ => return Err(Error::ChainVersion(version)),
        };
        parts.map_err(|_| Error::DamagedChain)
    }

    /// Returns the orbit that begins at this offset.
    #[inline]
    pub fn orbit(&self, offset: u32) -> Option<Orbit<'a>> {
        Reader::orbit_at(self.orbits, offset)
    }

    /// Returns the lines of the table.
    pub fn lines(&self) -> impl Iterator<Item = Instruction> + use<'a> {
        self.table().lines.iter().copied().map(Instruction::decode)
    }

    /// Returns the value in the table of the element with this index.
    #[inline]
    pub fn value(&self, index: usize) -> Value {
        let &bytes = self.elements.as_chunks().0.get(index)?;
        Some(u16::from_le_bytes(bytes)).filter(|&value| value != IDENTITY)
    }

    #[inline]
    pub(crate) fn steps(&self) -> Reader<'a> {
        Reader::new(self.steps)
    }

    #[inline]
    pub(crate) fn table(&self) -> Listing<'a> {
        Listing {
            inputs: self.generators,
            lines: self.table.as_chunks().0,
        }
    }
}

/// Postcard records, one after another, decoded as they are needed so that they take no RAM.
#[derive(Clone, Debug)]
pub(crate) struct Records<'a, T> {
    pub(crate) rest: &'a [u8],
    record: PhantomData<T>,
}

impl<'a, T> Records<'a, T> {
    pub(crate) fn new(rest: &'a [u8]) -> Self {
        let record = PhantomData;
        Self { rest, record }
    }
}

impl<'a, T: Deserialize<'a>> Iterator for Records<'a, T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        if self.rest.is_empty() {
            return None;
        }
        let (record, rest) = postcard::take_from_bytes(self.rest).ok()?;
        self.rest = rest;
        Some(record)
    }
}
