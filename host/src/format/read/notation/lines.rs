//! What the start of a line shows: a title, a label, or a statement that says nothing.

use super::constructors::{Constructor, constant};
use super::number::quoted_number;
use super::skip::{BLOCKS, is_among};
use super::tokens::{is_in_name, starts_name};
use crate::error::format::is_marker;
use crate::format::read::recognise::{has_sequence, looks_like_data};
use crate::format::read::source::{Source, is_blank, is_error_cell};

/// What begins a statement that can neither define nor change an element.
pub(super) const IDLE: &str = "local quit QUIT exit import from using Needs LoadPackage SizeScreen \
                               SetSeed init_printing restart clc clear format";

/// What shows a value. That says nothing in a script, but has a reply in a session.
pub(super) const SHOWS: &str = "print printf println pprint disp show display Display View";

/// Functions that are known to leave the lists and matrices that they are given as they are.
pub(super) const QUERIES: &str = "Length len length Size size Order order Rank RankMat rank det \
                                  Determinant DeterminantMat Factorization PreImagesRepresentative \
                                  contains GroupElementQ MeatAxeString Print Display print \
                                  ConvertToMatrixRep MakeImmutable set_immutable";

/// What no title has in it.
const CODE: &str =
    ":=|Z(|)(|[[|[ [|{{|Permutation(|PermList(|Cycle(|perm(|atrix(|array(|_field(|_ring(|sub(";

/// How Sage prints a group.
pub(super) const SAGE_GROUP: &str = "Permutation Group with generators";

/// The longest label.
const MAX_LABEL: usize = 80;

/// Tells whether `name` is what people call a list of generators, as in `gens` or `r.generators`.
pub(super) fn names_generators(name: &str) -> bool {
    let last = name.rsplit('.').next().unwrap_or_default().to_lowercase();
    is_among(&last, "gens generators generatorsofgroup")
}

/// Splits `line` after the name with which it begins.
pub(super) fn first_word(line: &[u8]) -> (&str, &[u8]) {
    let named = line.first().is_some_and(|&byte| starts_name(byte));
    let length = line.iter().take_while(|&&byte| named && is_in_name(byte));
    let (name, rest) = line.split_at(length.count());
    (str::from_utf8(name).unwrap_or_default(), rest)
}

/// Tells whether `line` is words for people, and neither code nor data.
pub(super) fn is_prose(line: &[u8]) -> bool {
    let (code, comment) = line.split_at(memchr::memchr(b'#', line).unwrap_or(line.len()));
    // Excel names the separator of its cells in this way.
    line.starts_with(b"sep=") && line.len() <= 5
        || !is_error_cell(comment) && !is_code(code.trim_ascii()) && !looks_like_data(code)
}

fn is_code(line: &[u8]) -> bool {
    let (name, rest) = first_word(line);
    let contains = |piece: &str| memchr::memmem::find(line, piece.as_bytes()).is_some();
    let has = |text: &[u8], bytes: &[u8]| text.iter().any(|byte| bytes.contains(byte));
    let is_block = rest.is_empty()
        || has(rest, b":;([=<>")
        || [" in ", " do", " then"].into_iter().any(contains);
    let is_keyword = ["return", IDLE, SHOWS].iter().any(|x| is_among(name, x))
        || is_block && is_among(name, BLOCKS);
    match rest.trim_ascii_start() {
        _ if CODE.split('|').any(contains) => true,
        _ if contains(" in ") && line.ends_with(b";") => true,
        _ if is_keyword || line.ends_with(b"\\") || line.starts_with(SAGE_GROUP.as_bytes()) => true,
        [b'(' | b'[' | b'{' | b'\\' | b'~', ..] if name.is_empty() => true,
        [b'"' | b'\'', b'(' | b'[' | b'{', ..] if name.is_empty() => true,
        [b'<', b'<', b'0'..=b'9' | b'-', ..] => true,
        _ if name.is_empty() => false,
        // With a blank before its bracket, `Generators (standard)` is no call.
        [b'(' | b'<' | b'[', ..] if Constructor::named(name).is_some() => {
            !is_blank(rest[0]) || has(rest, b"|;")
        }
        [b'(', ..] if rest[0] == b'(' && Constructor::for_numbers(name).is_some() => true,
        [b'<', ..] => contains(">") && contains("="),
        [b'=' | b':', value @ ..] if is_marker(value.trim_ascii()) => true,
        [b'=', value @ ..] => {
            has(value, b"([{") || !has(value, b"=") && !value.iter().any(u8::is_ascii_alphabetic)
        }
        [b':', value @ ..] => value.is_empty() || is_code(value.trim_ascii_start()),
        [b'*' | b'^' | b'!', _, ..] => true,
        // A call of something unknown is code too, and deserves a message.
        _ => matches!(rest, [b'(' | b'[', .., b')' | b']' | b';' | b',']),
    }
}

/// Consumes and returns a label such as `a:`, `"flip":`, `Generator 1:` or `2:`.
pub(super) fn label(source: &mut Source<'_>) -> Option<String> {
    let numbered = source.byte_ahead(0)?.is_ascii_digit();
    let is_part = |byte: u8| {
        byte.is_ascii_digit()
            || !numbered && (is_in_name(byte) || is_blank(byte) || b"\"-".contains(&byte))
    };
    let length = (0..MAX_LABEL).find(|&at| !source.byte_ahead(at).is_some_and(is_part))?;
    if source.byte_ahead(length)? != b':' || source.byte_ahead(length + 1) == Some(b'=') {
        return None;
    }
    let text = &source.buffered()[..length];
    // `Err:502` is a cell of LibreOffice.
    if is_among(first_word(text).0, BLOCKS) || text == b"Err" {
        return None;
    }
    let text = String::from_utf8_lossy(text);
    let label = text.trim().trim_matches('"').to_owned();
    source.advance(length + 1);
    Some(label)
}

/// Consumes and returns the number before cycles in a numbered list or table: `1. (1,2)`.
pub(super) fn row_number(source: &mut Source<'_>) -> Option<String> {
    let mut end_of = |start, bytes: &[u8]| {
        (start..MAX_LABEL).find(|&at| !source.byte_ahead(at).is_some_and(|x| bytes.contains(&x)))
    };
    let length = end_of(0, b"0123456789")?;
    let border = end_of(length, b".,; \t")?;
    let bracket = end_of(border, b"\"")?;
    if border == length || source.byte_ahead(bracket)? != b'(' {
        return None;
    }
    let number = String::from_utf8_lossy(&source.buffered()[..length]).into();
    source.advance(border);
    Some(number)
}

/// Returns the first cell of a row without its quotes, and how far it is to the second.
pub(super) fn first_cell(line: &[u8]) -> Option<(&str, usize)> {
    let quoted = line
        .strip_prefix(b"\"")
        .and_then(|rest| memchr::memchr(b'"', rest))
        .map_or(0, |end| end + 2);
    let end = quoted + memchr::memchr3(b',', b';', b'\t', &line[quoted..])?;
    let cell = str::from_utf8(&line[..end]).ok()?.trim().trim_matches('"');
    (quoted > 0 || !cell.contains(['(', '[', '{', '<', '=', '#'])).then_some((cell, end + 1))
}

/// Tells whether `line` is a name of several words or signs, and then the cells of a permutation.
pub(super) fn begins_with_phrase(line: &[u8]) -> bool {
    let Some((cell, length)) = first_cell(line) else {
        return false;
    };
    let (rest, word) = (line[length..].trim_ascii(), first_word(line).0);
    let has_cells = |(_, end)| rest.iter().skip(end).any(u8::is_ascii_digit);
    cell != word
        && !line.starts_with(b"\"")
        && cell.contains(char::is_alphabetic)
        && !cell.contains(':')
        && quoted_number(cell.trim()).is_none()
        && !is_marker(cell.as_bytes())
        && constant(word).is_none()
        && rest
            .iter()
            .all(|x| b"0123456789.eE+,; \t\"()[]".contains(x))
        && (has_sequence(rest) || first_cell(rest).is_some_and(has_cells))
}

/// Tells whether `line` is a crystallographer's operator, such as `-x, y+1/2, z`.
pub(super) fn is_symmetry_operator(line: &[u8]) -> bool {
    let has = |bytes: &[u8]| line.iter().any(|byte| bytes.contains(byte));
    line.iter()
        .all(|byte| b"xyzXYZ+-/.,0123456789 \t'\"".contains(byte))
        && [&b"xX"[..], b"yY", b"+-", b","].into_iter().all(has)
}

/// Tells whether `line` has an `in` that asks about membership.
pub(super) fn has_question(line: &[u8]) -> bool {
    let code = line.split(|byte| b"\"'".contains(byte)).step_by(2);
    let words = code.flat_map(|code| code.split(|&byte| is_blank(byte)));
    let mut words = words.take_while(|&word| word != b"for" && !word.starts_with(b"#"));
    words.any(|word| word == b"in")
}

/// Consumes what separates a cell from the numbers after it in its row, if there are any.
pub(super) fn eat_cell_border(source: &mut Source<'_>) -> bool {
    // Anything else is known at once, with no wait for the end of the line.
    if !source
        .byte_ahead(0)
        .is_some_and(|x| is_blank(x) || b",;".contains(&x))
    {
        return false;
    }
    let line = source.line_ahead(0);
    let rest = line.trim_ascii_start();
    // In a table, the row is one even if its next cell is damaged.
    let is_row = matches!(rest, [b',' | b';', ..])
        && rest.iter().any(u8::is_ascii_digit)
        && !rest.contains(&b'=');
    let rest = rest
        .strip_prefix(b",")
        .or(rest.strip_prefix(b";"))
        .unwrap_or(rest);
    let rest = rest.trim_ascii_start();
    let length = line.len() - rest.len();
    let inner = rest
        .iter()
        .find(|&&byte| !is_blank(byte) && !b"\"([".contains(&byte));
    let found = is_row || inner.is_some_and(|&byte| byte.is_ascii_digit() || byte == b')');
    source.advance(if found { length } else { 0 });
    found
}
