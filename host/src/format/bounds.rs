//! What reading and writing agree on: their limits, and the comment before an answer.

/// How deeply brackets may nest in GAP, Magma and JSON.
pub const MAX_NESTING: usize = 64;

/// How many bytes generators may take, or the values of a GAP, Magma or JSON file at one time.
pub const MAX_VALUE_BYTES: usize = 1 << 30;

/// How many inputs, outputs or lines one ATLAS program may have. Products and inverses whose results
/// are numbered in order, as the sift writes them, need no table of labels, and may go on beyond it.
pub const MAX_PROGRAM_LINES: usize = 1 << 20;

/// How many letters a word may have, before cancellation.
pub const MAX_WORD_LETTERS: usize = 100_000;

/// How the comment before each answer in ATLAS text begins.
pub(super) const ANSWER_COMMENT: &str = "# element ";

/// How many bits a number may have, as it is written or worked out.
pub(super) const MAX_NUMBER_BITS: usize = 1 << 22;
