//! Whether a permutation goes on in the next line. Most files have one on each line, so it takes
//! evidence: the lines share no point, and they are broken as GAP breaks them, or indented.

use super::cycles::Cycles;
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
    Continuation,
}

/// The points of a permutation that is being read.
#[derive(Default)]
pub(super) struct Wrap {
    seen: Vec<bool>,
    counted: usize,
}

impl Wrap {
    /// Looks at the line after `cycles`. Unless the reader is `patient`, it does so only for what
    /// GAP may have printed, since the line may come only after this one is answered.
    pub(super) fn next_line(
        &mut self,
        source: &mut Source<'_>,
        cycles: &Cycles,
        patient: bool,
    ) -> NextLine {
        if source.column() < FULL_LINE as u64 || source.peek() != Some(b'\n') {
            return NextLine::Another;
        }
        let line = source.line_behind();
        let (length, margin, width) = (line.trim_ascii_end().len(), indent(line), padding(line));
        if width.is_none() && !patient {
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
        match is_later && overflows && width.is_some() && width == padding(next) {
            _ if indent(next) > margin => NextLine::Continuation,
            true => NextLine::Continuation,
            false => NextLine::Disjoint,
        }
    }
}

fn indent(line: &[u8]) -> usize {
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
