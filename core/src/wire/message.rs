//! Requests and replies. The order of variants and fields is the format.

use heapless::Vec;
use serde::{Deserialize, Serialize, Serializer};

use super::frame::FrameError;
use crate::element::BitMatrix16;
use crate::outcome::Outcome;
use crate::program::{Instruction, ProgramView, Value};

/// The largest dimension of a [`Matrix`].
pub const MAX_DIMENSION: usize = 16;

/// The most bytes in a [`Request::Write`].
pub const PIECE: usize = 112;

/// What the host asks. Each request gets one [`Reply`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Request {
    /// Asks for the device's [`Identity`].
    Identify,
    /// Asks for the [`Description`] of the chain with this index.
    Describe(u8),
    /// Chooses what later sifts use. If it fails, the previous choice stands.
    Select {
        /// The index of a chain, which also decides the group.
        chain: u8,
        /// The error bound.
        epsilon: f64,
        /// Standard generators to upload, or `None` for those in flash.
        generators: Option<[Matrix; 2]>,
    },
    /// Asks for an [`Answer`].
    Sift {
        /// The element to sift.
        element: Matrix,
        /// The seed of the random numbers for this sift.
        seed: u64,
    },
    /// Asks for a [`Report`].
    Report,
    /// Makes room for a chain in place of the previous choice, which stands if this fails.
    Upload(Upload),
    /// Writes into that room.
    Write {
        /// Where, in bytes.
        offset: u32,
        /// What.
        bytes: Vec<u8, PIECE>,
    },
    /// Asks for an [`Answer`] for the element that was written there.
    SiftWritten {
        /// The seed of the random numbers for this sift.
        seed: u64,
    },
    /// As [`Upload`](Self::Upload), for permutations of as many points as the dimension says.
    UploadPoints(Upload),
}

/// The sizes of a prepared chain for matrices over GF(2), or for permutations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Upload {
    /// The dimension of the matrices, or the degree of the permutations.
    pub dimension: u16,
    /// The number of generators.
    pub generators: u16,
    /// The number of stored elements.
    pub stored: u16,
    /// The most elements that a sift holds at a time.
    pub slots: u16,
    /// The most lines that a sift needs.
    pub lines: u16,
    /// The words of scratch that it needs.
    pub scratch: u32,
    /// The bytes of the parts that are written, in their order: trials, index, the element to
    /// sift, the stored elements, table, values, steps and orbits.
    pub parts: [u32; 8],
}

/// What the device says. `L` is a sequence of [`Line`]s: [`Lines`] to send, a `Vec` to receive.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Reply<'a, L> {
    /// The request was not carried out, and has changed nothing.
    Fault(Fault),
    /// Sent unasked when the device has started. Nothing is selected.
    Ready,
    /// For [`Request::Identify`].
    #[serde(borrow)]
    Identity(Identity<'a>),
    /// For [`Request::Describe`].
    Description(Description<'a>),
    /// For [`Request::Select`], [`Request::Upload`] and [`Request::UploadPoints`].
    Selected {
        /// The most lines that a sift can need.
        program_capacity: u32,
    },
    /// For [`Request::Sift`] and [`Request::SiftWritten`].
    Answer(Answer<L>),
    /// For [`Request::Report`].
    Report(Report),
    /// For [`Request::Write`].
    Written,
}

/// Why a request was not carried out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Fault {
    /// The request could not be read.
    Frame(FrameError),
    /// No chain has that index.
    UnknownChain,
    /// The error bound is not strictly between 0 and 1/2.
    ErrorBound,
    /// A matrix is empty, not square or unlike the generators, or an upload has a wrong size.
    Dimension,
    /// A matrix is singular.
    Singular,
    /// The generators fail the chain's condition with this index.
    NotStandard(u16),
    /// The selection needs more bytes than the heap has.
    HeapFull {
        /// What it needs.
        needed: u32,
        /// The size of the heap.
        available: u32,
    },
    /// Nothing has been selected since the device started.
    NothingSelected,
    /// The firmware contradicted itself, as by sizing a buffer wrongly.
    Internal,
}

/// What a device is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Identity<'a> {
    /// The name of the board.
    pub board: &'a str,
    /// The version of the firmware.
    pub firmware: &'a str,
    /// The number of chains. A group's default chain comes before its others.
    pub chains: u8,
    /// The frequency of the timer on real hardware.
    pub ticks_per_second: u32,
}

/// A chain in the device's flash.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Description<'a> {
    /// The name of the group.
    pub group: &'a str,
    /// The name of the chain.
    pub name: &'a str,
    /// The number of stored elements.
    pub stored_elements: u16,
}

/// The result of a sift and its cost.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Answer<L> {
    /// What the sift found.
    pub verdict: Verdict<L>,
    /// The time that it took.
    pub ticks: u32,
    /// The stack that it used.
    pub stack_bytes: u32,
}

/// An [`Outcome`], with a member's program in the generators.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Verdict<L> {
    /// [`Outcome::Member`].
    Member {
        /// The program's lines.
        lines: L,
        /// The value that it gives.
        output: Value,
    },
    /// [`Outcome::NotMember`].
    NotMember,
    /// [`Outcome::Undecided`].
    Undecided,
}

impl<'a> Verdict<Lines<'a>> {
    /// Wraps what a sift returned and wrote.
    pub fn new(outcome: Outcome, program: &'a ProgramView) -> Self {
        match outcome {
            Outcome::Member => Self::Member {
                lines: Lines(program),
                output: program.output(),
            },
            Outcome::NotMember => Self::NotMember,
            Outcome::Undecided => Self::Undecided,
        }
    }
}

/// The device's memory in bytes, and its work since it started.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Report {
    /// The size of the image.
    pub flash: u32,
    /// Static data, without the heap.
    pub statics: u32,
    /// The size of the heap.
    pub heap: u32,
    /// The part of the heap that is in use.
    pub heap_used: u32,
    /// The size of the stack.
    pub stack: u32,
    /// The stack's high-water mark.
    pub stack_peak: u32,
    /// The number of allocations.
    pub allocations: u32,
    /// The number of sifts for the host.
    pub sifts: u32,
    /// The time that those took.
    pub sift_ticks: u64,
}

/// A square matrix over GF(2): bit j of word i is entry (i, j).
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Matrix(pub Vec<u16, MAX_DIMENSION>);

impl Matrix {
    /// Takes the first `dimension` rows of `x`.
    pub fn new(x: &BitMatrix16, dimension: usize) -> Self {
        Self(x.rows().into_iter().take(dimension).collect())
    }

    /// Returns the element of GL(`dimension`, 2) that this is.
    pub fn element(&self, dimension: usize) -> Result<BitMatrix16, Fault> {
        let too_wide = |&row| u32::from(row) >> dimension != 0;
        if dimension == 0 || dimension != self.0.len() || self.0.iter().any(too_wide) {
            return Err(Fault::Dimension);
        }
        let mut rows = BitMatrix16::IDENTITY.rows();
        rows[..dimension].copy_from_slice(&self.0);
        let x = BitMatrix16::from_rows(rows);
        x.inverse().map(|_| x).ok_or(Fault::Singular)
    }
}

/// A line of a program: the product of two values, or the inverse of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Line(pub u16, pub Option<u16>);

impl From<Line> for Instruction {
    fn from(Line(x, y): Line) -> Self {
        y.map_or(Self::Invert(x), |y| Self::Multiply(x, y))
    }
}

/// The lines of a program, sent from where they are.
#[derive(Clone, Copy, Debug)]
pub struct Lines<'a>(&'a ProgramView);

impl Serialize for Lines<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.lines().map(|line| match line {
            Instruction::Multiply(x, y) => Line(x, Some(y)),
            Instruction::Invert(x) => Line(x, None),
        }))
    }
}
