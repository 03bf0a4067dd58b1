//! The bytes of the tables of words, which are read in place. A number is four bytes, the lowest first, and a
//! part is a number of bytes and those. `Layout::read` and each `Phase` read their fields in order.
//!
//! A phase stores no keys. Its table is a solved system of linear equations over GF(2), with one equation
//! for each coset: the *ribbon retrieval* of Dillinger and Walzer (2021). So a coset takes hardly more
//! than the bits of its entry, and what is no coset gets some entry too.

use crate::action::{BasePoint, GroupAction, Rows};

/// The first byte of the tables. Emitted files hold it, so every later release must read it.
pub const VERSION: u8 = 1;

/// The unknowns that one equation spans.
pub const BAND: u32 = 64;

/// Returns the key of a coset, from that of the earlier base points and the `image` of the next. It starts at 0.
#[inline]
pub fn mix(key: u64, image: u64) -> u64 {
    let product = (key ^ image)
        .wrapping_add(1)
        .wrapping_mul(0x9e37_79b9_7f4a_7c15);
    product ^ product >> 29
}

fn below(hash: u64, bound: u32) -> u32 {
    ((hash >> 32).wrapping_mul(bound.into()) >> 32) as u32
}

/// Returns the one of so many `shards` that a `key` belongs to.
#[inline]
pub fn shard(key: u64, shards: u32) -> u32 {
    below(mix(key, 0), shards)
}

/// Returns the equation of a `key` in a shard of so many `unknowns`: its first unknown, and its coefficients.
#[inline]
pub fn equation(key: u64, unknowns: u32) -> (u32, u64) {
    let hash = mix(mix(key, unknowns.into()), 0);
    let first = below(hash, unknowns.saturating_sub(BAND) + 1);
    (
        first,
        mix(hash, 0) & u64::MAX >> BAND.saturating_sub(unknowns).min(BAND - 1),
    )
}

/// Bytes that are still to be read.
#[derive(Clone)]
pub(super) struct Cursor<'a>(&'a [u8]);

impl<'a> Cursor<'a> {
    // One copy of this serves all fields.
    #[cfg_attr(not(roomy), inline(never))]
    fn number(&mut self) -> Option<u32> {
        let (bytes, rest) = self.0.split_first_chunk()?;
        self.0 = rest;
        Some(u32::from_le_bytes(*bytes))
    }

    /// Reads a length, and so many bytes.
    fn part(&mut self) -> Option<&'a [u8]> {
        let length = self.number()?;
        let part;
        (part, self.0) = self.0.split_at_checked(length as usize)?;
        Some(part)
    }

    fn base_point(&mut self) -> Option<BasePoint<'a>> {
        let number = self.number()?;
        let mut rows = || Some(Rows::new((number >> 2) as u16, self.part()?, self.part()?));
        Some(match number & 3 {
            0 => BasePoint::Point(number >> 2),
            1 => BasePoint::Vector(rows()?),
            _ => BasePoint::Subspace(rows()?),
        })
    }
}

/// Returns the number with this `index` in a list of them.
#[inline]
fn number(list: &[u8], index: u32) -> Option<u32> {
    Cursor(list.get((index as usize).wrapping_mul(4)..)?).number()
}

/// A power of a generator that the moves are spelled in.
#[derive(Clone, Copy)]
pub(super) struct Letter {
    pub(super) generator: u16,
    pub(super) exponent: i16,
    /// That of the generator, or 0 if exponents are not reduced by it.
    pub(super) order: u16,
    /// That of the generator.
    pub(super) cost: u16,
}

pub(super) struct Layout<'a> {
    /// The most letters in a word.
    pub(super) longest: usize,
    pub(super) has_inverses: bool,
    pub(super) any_power: bool,
    /// The bits of a letter's number.
    letter_bits: u32,
    letters: &'a [u8],
    pub(super) phases: Cursor<'a>,
}

impl<'a> Layout<'a> {
    pub(super) fn read(bytes: &'a [u8]) -> Option<Self> {
        let mut cursor = Cursor(bytes);
        let [version, has_inverses, any_power, letter_bits] = cursor.number()?.to_le_bytes();
        (version == VERSION && letter_bits <= 16).then_some(Self {
            longest: cursor.number()? as usize,
            has_inverses: has_inverses != 0,
            any_power: any_power != 0,
            letter_bits: letter_bits.into(),
            letters: cursor.part()?,
            phases: cursor,
        })
    }

    /// Returns the letter in a `place` of a phase's spelling, after its number.
    #[inline]
    pub(super) fn letter(&self, phase: &Phase<'_>, place: u32) -> Option<(usize, Letter)> {
        let bit = place.wrapping_mul(self.letter_bits);
        let bits = Cursor(phase.spelling.get(bit as usize / 8..)?).number()?;
        let number = (bits >> (bit % 8) & ((1 << self.letter_bits) - 1)) as usize;
        let &[a, b, c, d, e, f, g, h] = self.letters.as_chunks().0.get(number)?;
        let letter = Letter {
            generator: u16::from_le_bytes([a, b]),
            exponent: i16::from_le_bytes([c, d]),
            order: u16::from_le_bytes([e, f]),
            cost: u16::from_le_bytes([g, h]),
        };
        Some((number, letter))
    }
}

pub(super) struct Phase<'a> {
    /// The key of the stabiliser.
    pub(super) home: u64,
    /// The most moves from any coset to it.
    pub(super) depth: u32,
    /// The work that may go into openings, counted in products.
    pub(super) steps: u32,
    /// An opening is given up if this phase and the later ones would have to cost less than this.
    pub(super) hope: u32,
    /// The bits of an entry, which is the number of a move. With 0 it is the distance modulo 3, in two bits.
    bits: u32,
    base: &'a [u8],
    /// Where each move begins in the spelling, which has it from its last letter to its first.
    starts: &'a [u8],
    spelling: &'a [u8],
    /// Where each shard begins among the unknowns.
    shards: &'a [u8],
    /// For each 32 unknowns, a number for each bit of an entry.
    solution: &'a [u8],
}

impl<'a> Iterator for Cursor<'a> {
    type Item = Phase<'a>;

    fn next(&mut self) -> Option<Phase<'a>> {
        Some(Phase {
            home: u64::from(self.number()?) | u64::from(self.number()?) << 32,
            depth: self.number()?,
            steps: self.number()?,
            hope: self.number()?,
            bits: self.number().filter(|&bits| bits <= 16)?,
            base: self.part()?,
            starts: self.part()?,
            spelling: self.part()?,
            shards: self.part()?,
            solution: self.part()?,
        })
    }
}

impl Phase<'_> {
    pub(super) fn has_distances(&self) -> bool {
        self.bits == 0
    }

    pub(super) fn moves(&self) -> u32 {
        (self.starts.len() as u32 / 4).saturating_sub(1)
    }

    /// Returns the places in the spelling of the move with this number.
    pub(super) fn places(&self, index: u32) -> Option<core::ops::Range<u32>> {
        Some(number(self.starts, index)?..number(self.starts, index.wrapping_add(1))?)
    }

    /// Returns the key of the coset of `x`.
    pub(super) fn key<G: GroupAction>(&self, group: &G, x: &G::Element) -> Option<u64> {
        let (mut key, mut base) = (0, Cursor(self.base));
        while let Some(point) = base.base_point() {
            key = mix(key, group.locate(&point, x)?);
        }
        Some(key)
    }

    /// Returns the entry of the coset with this `key`.
    pub(super) fn entry(&self, key: u64) -> Option<u32> {
        let shard = shard(key, (self.shards.len() as u32 / 4).saturating_sub(1));
        let start = number(self.shards, shard)?;
        let unknowns = number(self.shards, shard.wrapping_add(1))?.wrapping_sub(start);
        let (first, coefficients) = equation(key, unknowns);
        let (first, bits) = (
            first.wrapping_add(start),
            if self.bits == 0 { 2 } else { self.bits },
        );
        let low = coefficients << (first % 32);
        let high = (coefficients >> 32 << (first % 32) >> 32) as u32;
        let (mut entry, block) = (0, (first / 32).wrapping_mul(bits));
        for bit in 0..bits {
            let mut sum = 0;
            for (mask, row) in [low as u32, (low >> 32) as u32, high].into_iter().zip(0..) {
                sum ^= mask & number(self.solution, block.wrapping_add(row * bits + bit))?;
            }
            entry |= (sum.count_ones() & 1) << bit;
        }
        Some(entry)
    }
}
