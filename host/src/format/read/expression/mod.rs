//! GAP, Magma and JSON. Their ways of writing elements hardly conflict, so one grammar reads all
//! three. Nothing is run: a few constructors and the arithmetic of fields and groups are evaluated.
//!
//! The elements of a file are those of its bare expressions, and of the assignments that no later
//! statement uses. So `a := ..; b := ..; G := Group(a, b);` has two, not four.

mod cycles;
mod functions;
mod number;
mod parser;
mod scope;
mod statements;
mod value;

pub(super) use statements::Statements;

use super::source::is_in_name;

/// How many bytes of values are held back while streaming, in case a later statement or a final
/// scalar changes what they mean.
pub(super) const WINDOW: usize = 16 << 20;

/// Tells whether the first `line` of a file is code rather than a title.
pub(super) fn is_code(line: &[u8]) -> bool {
    let line = line.strip_prefix(b">").unwrap_or(line).trim_ascii();
    let (name, rest) = line.split_at(line.iter().take_while(|&&byte| is_in_name(byte)).count());
    let name = str::from_utf8(name).unwrap_or_default();
    let contains = |piece: &str| memchr::memmem::find(line, piece.as_bytes()).is_some();
    match rest.trim_ascii_start() {
        _ if [":=", "Z(", ")(", "[[", "[ ["].into_iter().any(contains) => true,
        _ if matches!(name, "return" | "local") || line.ends_with(b"\\") => true,
        [b'(' | b'[' | b'{' | b'\\', ..] if name.is_empty() => true,
        [b'(' | b'<', ..] if functions::Function::named(name).is_some() => true,
        // A call of something unknown is code too, and deserves a message.
        _ => rest.starts_with(b"(") && matches!(rest, [.., b')' | b';' | b',']),
    }
}
