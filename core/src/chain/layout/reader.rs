//! Reads the records that a sift needs from postcard's encoding.
//!
//! Unlike postcard, this works in constants, and takes a third of the flash and of the time.

use super::orbit::Orbit;
use super::step::{
    Branch, Corrections, Dihedral, Fraction, Optional, Pool, Search, Single, Span, Step, Targets,
    Test, Tries,
};
use crate::action::{BasePoint, Rows};

/// Bytes that are still to be read. As an iterator it yields steps.
#[derive(Clone, Debug)]
pub(crate) struct Reader<'a> {
    pub(crate) rest: &'a [u8],
    /// Whether something was malformed. Reading goes on, with meaningless results.
    has_failed: bool,
}

impl<'a> Reader<'a> {
    pub(crate) const fn new(rest: &'a [u8]) -> Self {
        Self {
            rest,
            has_failed: false,
        }
    }

    /// Tells whether all the bytes were read, and were well formed.
    pub(crate) const fn is_finished(&self) -> bool {
        self.rest.is_empty() && !self.has_failed
    }

    /// Reads a varint.
    #[cfg_attr(roomy, inline(always))]
    #[cfg_attr(not(roomy), inline(never))]
    const fn number(&mut self) -> u32 {
        let (mut number, mut shift) = (0, 0);
        while let [byte, rest @ ..] = self.rest {
            self.rest = rest;
            number |= (*byte as u32 & 0x7f) << shift;
            if shift == 28 && *byte > 15 {
                break;
            } else if *byte < 0x80 {
                return number;
            }
            shift += 7;
        }
        self.has_failed = true;
        0
    }

    const fn short(&mut self) -> u16 {
        let number = self.number();
        self.has_failed |= number > u16::MAX as u32;
        number as u16
    }

    const fn take(&mut self, len: usize) -> &'a [u8] {
        let Some((taken, rest)) = self.rest.split_at_checked(len) else {
            self.has_failed = true;
            return &[];
        };
        self.rest = rest;
        taken
    }

    const fn bytes(&mut self) -> &'a [u8] {
        let len = self.number();
        self.take(len as usize)
    }

    const fn flag(&mut self) -> bool {
        let flag = self.number();
        self.has_failed |= flag > 1;
        flag == 1
    }

    const fn span(&mut self) -> Span {
        Span {
            start: self.short(),
            len: self.short(),
        }
    }

    const fn fraction(&mut self) -> Fraction {
        Fraction(self.number(), self.number())
    }

    const fn search(&mut self) -> Option<Search> {
        let (kind, list) = (self.number(), self.span());
        Some(match kind {
            0 => Search::Random(Pool(list)),
            1 => Search::CosetReps(Tries(list)),
            2 => Search::Cover(Tries(list)),
            3 => Search::Handed(Tries(list)),
            4 => Search::Tree(Tries(list)),
            5 => Search::Restart(Tries(list)),
            _ => return None,
        })
    }

    const fn test(&mut self) -> Option<Test> {
        let kind = self.number();
        let list = match kind {
            4 => return Some(Test::OrderDivides(self.number())),
            5 => return Some(Test::Fixes(self.number())),
            _ => self.span(),
        };
        Some(match kind {
            0 => Test::Commutes(Targets(list)),
            1 => Test::Normalises {
                element: Single(list),
                images: Targets(self.span()),
            },
            2 => Test::Equals(Targets(list)),
            3 => Test::Orders {
                generators: Pool(list),
                orders: self.number(),
                p0: self.fraction(),
            },
            6 => Test::Dihedral(Dihedral {
                conjugates: Targets(list),
                halves: self.number(),
                limit: if let &[byte] = self.take(1) { byte } else { 0 },
                is_bound: self.flag(),
            }),
            _ => return None,
        })
    }

    /// Returns `None` at the end, and for a malformed step.
    pub(crate) const fn step(&mut self) -> Option<Step> {
        if self.rest.is_empty() {
            return None;
        }
        let (conjugate, p) = (Optional(self.span()), self.fraction());
        let (search, test, corrections) = (self.search(), self.test(), Corrections(self.span()));
        let branch = match self.flag() {
            true => Some(Branch {
                targets: Targets(self.span()),
                corrections: Corrections(self.span()),
                to: self.short(),
            }),
            false => None,
        };
        if let (Some(search), Some(test), false) = (search, test, self.has_failed) {
            return Some(Step {
                conjugate,
                p,
                search,
                test,
                corrections,
                branch,
            });
        }
        self.has_failed = true;
        None
    }

    /// Reads the orbit that begins at `offset` in `orbits`.
    #[inline]
    pub(crate) const fn orbit_at(orbits: &'a [u8], offset: u32) -> Option<Orbit<'a>> {
        match orbits.split_at_checked(offset as usize) {
            Some((_, rest)) => Self::new(rest).orbit(),
            None => None,
        }
    }

    #[inline]
    const fn orbit(&mut self) -> Option<Orbit<'a>> {
        let point = match self.number() {
            0 => BasePoint::Point(self.number()),
            kind @ (1 | 2) => {
                let rows = Rows::new(self.short(), self.bytes(), self.bytes());
                if kind == 1 {
                    BasePoint::Vector(rows)
                } else {
                    BasePoint::Subspace(rows)
                }
            }
            _ => return None,
        };
        let (depth, slots) = (self.short(), self.bytes());
        if self.has_failed {
            None
        } else {
            Some(Orbit {
                point,
                depth,
                slots,
            })
        }
    }
}

impl Iterator for Reader<'_> {
    type Item = Step;

    #[inline]
    fn next(&mut self) -> Option<Step> {
        self.step()
    }
}
