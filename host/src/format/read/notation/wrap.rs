//! Whether a permutation goes on in the next line. Most files have one on each line, so it takes
//! evidence: the lines share no point, and they are broken as GAP breaks them, or indented.

use super::cycles::Cycles;
use super::lines::{first_word, names_generators};
use crate::format::read::source::{Source, is_blank};

/// Nobody breaks a permutation on a line shorter than this.
const FULL_LINE: usize = 40;

/// GAP breaks before the first cycle that would pass this column, or a later one in a wide window.
const GAP_WIDTH: usize = 78;

#[derive(PartialEq)]
pub(super) enum NextLine {
    Another,
    /// It is another permutation, although it could be more cycles of this one.
    Disjoint,
    /// It may be either, since this line is full or the next indented. Generators are then refused.
    Doubtful,
    Continuation,
    /// It may come only after this one is answered.
    Unseen,
}

/// The points of a permutation that is being read.
pub(super) struct Wrap {
    /// The indentation of its first line.
    pub(super) margin: usize,
    seen: Vec<bool>,
    counted: usize,
}

impl Wrap {
    pub(super) fn new(margin: usize) -> Self {
        Self {
            margin,
            seen: Vec::new(),
            counted: 0,
        }
    }

    /// Looks at the line after `cycles`. Unless the reader is `patient`, it does so only for what
    /// GAP may have printed, since the line may come only after this one is answered.
    pub(super) fn next_line(
        &mut self,
        source: &mut Source<'_>,
        cycles: &Cycles,
        patient: bool,
        generators: bool,
    ) -> NextLine {
        let (is_short, at_end) = (
            source.column() < FULL_LINE as u64,
            source.peek() == Some(b'\n'),
        );
        let line = source.line_behind();
        // Even a short definition of one generator may go on in an indented line.
        let defines = || line.contains(&b'=') && !names_generators(first_word(line.trim_ascii()).0);
        if !at_end || is_short && !(generators && defines()) {
            return NextLine::Another;
        }
        let (length, width) = (line.trim_ascii_end().len(), padding(line));
        // Where broken lines are indented, one that is not begins another permutation.
        let is_indented = indent(line) > self.margin;
        if width.is_none() && !patient {
            return NextLine::Unseen;
        }
        let goes_on = indent(source.line_ahead(1)) > self.margin;
        if !goes_on && (is_short || width.is_none() && (is_indented || !generators)) {
            return NextLine::Another;
        }
        for &point in &cycles.points()[self.counted..] {
            self.seen
                .resize(self.seen.len().max(point as usize + 1), false);
            self.seen[point as usize] = true;
        }
        self.counted = cycles.points().len();

        let next = source.line_ahead(1);
        let numbers = next.split(|byte| !byte.is_ascii_digit());
        let mut numbers = numbers.filter_map(|digits| str::from_utf8(digits).ok()?.parse().ok());
        let last_start = cycles.iter().next_back().map_or(0, |cycle| cycle[0]);
        let is_later = numbers.clone().next() > Some(last_start as usize);
        if !next.trim_ascii_start().starts_with(b"(")
            || numbers.any(|point: usize| self.seen.get(point) == Some(&true))
        {
            return NextLine::Another;
        }
        let first_cycle = next.iter().position(|&byte| byte == b')');
        let overflows = length + first_cycle.map_or(GAP_WIDTH, |end| end + 1) > GAP_WIDTH;
        let is_full = is_later && overflows;
        if is_short {
            NextLine::Doubtful
        } else if goes_on || is_full && width.is_some() && width == padding(next) {
            NextLine::Continuation
        } else if is_full && generators && length <= GAP_WIDTH + 2 && length > GAP_WIDTH - 14 {
            NextLine::Doubtful
        } else {
            NextLine::Disjoint
        }
    }
}

pub(super) fn indent(line: &[u8]) -> usize {
    line.iter().take_while(|&&byte| is_blank(byte)).count()
}

/// Returns the width to which GAP has padded all the points of `line`, if it has.
fn padding(line: &[u8]) -> Option<usize> {
    // What stands before the first comma or bracket may have lost its blanks to the break.
    let cells = line.split(|byte| b"(),".contains(byte)).skip(1);
    let mut widths = cells
        .filter(|cell| cell.last().is_some_and(u8::is_ascii_digit))
        .map(<[u8]>::len);
    let width = widths.next()?;
    (line.contains(&b',') && widths.all(|other| other == width)).then_some(width)
}
