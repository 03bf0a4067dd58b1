//! Permutations in cycle notation, and the parentheses that look like them.

use super::number::Number;
use super::parser::{Parsed, Parser};
use super::value::Value;
use crate::element::MAX_DEGREE;
use crate::error::format::{Cause, Position};
use crate::format::entries;
use crate::format::read::source::is_blank;

/// GAP breaks a permutation between two cycles only on a line at least this full.
const FULL_LINE: u64 = 40;

impl Parser<'_, '_> {
    pub(super) fn cycles_or_parentheses(&mut self) -> Parsed {
        let position = self.source.position();
        self.source.advance(1);
        let first = self.nested(|parser| match parser.peek() {
            Some(b')') => Ok(None),
            _ => parser.item().map(|item| Some(item.value)),
        })?;
        let mut cycles = Cycles {
            images: Vec::new(),
            cycle: Vec::new(),
            last_start: 0,
            position,
        };
        match first {
            Some(Value::Number(Number::Integer(point))) => cycles.cycle.push(point.into()),
            Some(value) => return self.expect(b')', "`)`").map(|()| value),
            None => {}
        }
        self.rest_of_cycle(&mut cycles)?;
        // One number in parentheses is a cycle only if another follows.
        if let [number] = cycles.cycle[..]
            && self.following() != Some(b'(')
        {
            return self.here(Number::integer(number)).map(Value::Number);
        }
        loop {
            let before = cycles.images.len();
            cycles.close()?;
            self.charge((cycles.images.len() - before) * size_of::<u32>())?;
            if self.following() != Some(b'(') && !self.is_wrapped(&cycles) {
                return cycles.finish();
            }
            self.eat(b'(');
            self.rest_of_cycle(&mut cycles)?;
        }
    }

    /// Reads points, with commas or blanks between them, and the closing parenthesis.
    fn rest_of_cycle(&mut self, cycles: &mut Cycles) -> Parsed<()> {
        self.nested(|parser| {
            while !parser.eat(b')') {
                let comma = !cycles.cycle.is_empty() && parser.eat(b',');
                if !parser.peek().is_some_and(|byte| byte.is_ascii_digit()) {
                    return Err(parser.source.unexpected(if comma {
                        "a point"
                    } else {
                        "`,` or `)`"
                    }));
                }
                cycles.cycle.push(parser.source.natural()?);
                if cycles.cycle.len() > MAX_DEGREE {
                    return parser.here(Err(Cause::limit("the length of the cycle", MAX_DEGREE)));
                }
            }
            Ok(())
        })
    }

    /// Tells whether the next line goes on with the same permutation, as GAP prints a long one:
    /// this line is full, and the next cycle begins at a later point that is not moved yet.
    fn is_wrapped(&mut self, cycles: &Cycles) -> bool {
        if self.source.peek() != Some(b'\n') || self.source.column() < FULL_LINE {
            return false;
        }
        let Some(cycle) = self
            .source
            .line_ahead(1)
            .trim_ascii_start()
            .strip_prefix(b"(")
        else {
            return false;
        };
        let digits = cycle.iter().skip_while(|&&byte| is_blank(byte));
        let digits = digits.take_while(|byte| byte.is_ascii_digit()).take(9);
        let point = digits.fold(0, |point, digit| 10 * point + usize::from(digit - b'0'));
        point > cycles.last_start
            && cycles
                .images
                .get(point - 1)
                .is_none_or(|&image| image == UNSEEN)
    }
}

/// The image of a point that no cycle has had.
const UNSEEN: u32 = u32::MAX;

/// A product of disjoint cycles in the course of being read.
struct Cycles {
    images: Vec<u32>,
    /// The open cycle, as written.
    cycle: Vec<i64>,
    /// The first point of the last cycle, as written.
    last_start: usize,
    position: Position,
}

impl Cycles {
    fn close(&mut self) -> Parsed<()> {
        let fault = |cause: Cause| cause.at(self.position);
        let Some(&largest) = self.cycle.iter().max() else {
            return Ok(());
        };
        let degree = entries::degree(largest.max(1).unsigned_abs()).map_err(fault)?;
        self.images.resize(degree.max(self.images.len()), UNSEEN);
        for (&from, &to) in self.cycle.iter().zip(self.cycle.iter().cycle().skip(1)) {
            let image = &mut self.images[entries::point(from, 1, degree).map_err(fault)? as usize];
            if *image != UNSEEN {
                let message = format!("the point {from} occurs twice in its cycles");
                return Err(fault(Cause::NotPermutation(message)));
            }
            *image = entries::point(to, 1, degree).map_err(fault)?;
        }
        self.last_start = self.cycle[0] as usize;
        self.cycle.clear();
        Ok(())
    }

    fn finish(mut self) -> Parsed {
        self.images.resize(self.images.len().max(1), UNSEEN);
        for (point, image) in (0..).zip(&mut self.images) {
            *image = if *image == UNSEEN { point } else { *image };
        }
        entries::permutation(self.images)
            .map(Value::Element)
            .map_err(|cause| cause.at(self.position))
    }
}
