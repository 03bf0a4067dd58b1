//! What C sees.

use core::ffi::c_void;

/// What a sift found.
#[allow(non_camel_case_types)]
#[repr(i32)]
pub enum Outcome {
    /// The program gives the element.
    GROUPSIFT_MEMBER,
    /// The element is no member.
    GROUPSIFT_NOT_MEMBER,
    /// A randomised step gave up.
    GROUPSIFT_UNDECIDED,
    /// An entry is out of range, or the images are no permutation.
    GROUPSIFT_BAD_ELEMENT,
    /// The workspace is too small, or the chain is damaged.
    GROUPSIFT_ERROR,
}

/// A line of a program. Values are numbered from 0: the generators, and then one for each line.
#[repr(C)]
pub struct Line {
    /// The first factor, or the value that is inverted.
    pub x: u16,
    /// The second factor, or `UINT16_MAX` for the inverse of `x`.
    pub y: u16,
}

/// A straight-line program in the generators.
#[repr(C)]
pub struct Program {
    /// The lines, which lie in the workspace.
    pub lines: *const Line,
    /// How many there are.
    pub length: u16,
    /// The value that the program gives, or `UINT16_MAX` for the identity.
    pub output: u16,
}

/// A power of a generator.
#[repr(C)]
pub struct Move {
    /// The generator, counted from 0.
    pub generator: u16,
    /// The exponent, which is never 0.
    pub exponent: i16,
}

/// A word in the generators.
#[repr(C)]
pub struct Word {
    /// The moves, which lie in the workspace.
    pub moves: *const Move,
    /// How many there are.
    pub length: usize,
}

/// The name of a stored element.
#[repr(C)]
pub struct Handle {
    /// Its index.
    pub place: usize,
    /// Null.
    pub users: *const c_void,
}

/// A prepared chain, which `groupsift chain emit` fills in. An empty list may be null. For words, `table` holds
/// all their tables, `program_lines` is the most moves, and the stored elements undo the letters.
#[allow(missing_docs)] // The lists are those of core's `Tables`, each with its length.
#[repr(C)]
pub struct Chain {
    /// The dimension or the degree.
    pub size: u32,
    /// The order of the field.
    pub field: u16,
    pub generators: u16,
    pub program_lines: u32,
    pub scratch_len: u32,
    /// The stored elements: one for each handle.
    pub elements: *const c_void,
    pub handles: *const Handle,
    pub handles_len: usize,
    pub table: *const u8,
    pub table_len: usize,
    pub values: *const u8,
    pub values_len: usize,
    pub steps: *const u8,
    pub steps_len: usize,
    pub orbits: *const u8,
    pub orbits_len: usize,
    pub index: *const u32,
    pub index_len: usize,
    pub trials: *const u32,
    pub trials_len: usize,
}
