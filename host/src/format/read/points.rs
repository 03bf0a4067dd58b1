//! Whether points count from 0 or from 1. Most notations show it; plain cycles follow the rest of
//! the run. Where the two ways meet, the same number could be two points, and that is refused.

use super::notes::{Guess, Notes};
use super::options::Options;
use crate::element::Element;
use crate::error::format::{Cause, Position};
use crate::format::entries;

/// What the text of an element shows about the counting of its points.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Counting {
    /// Nothing that other text must agree with: a matrix, the identity, or MeatAxe text.
    Silent,
    /// Cycles with no point 0. Until they are placed, these and the next two count from 1.
    Plain,
    /// As SymPy prints cycles, with the last point first if it is fixed: `(5)(1 2)`.
    Printed,
    /// `(12)(34)`, read a digit at a time if that can be done, with its least long number.
    Compact(u32),
    /// Cycles with a point 0.
    Zero,
    /// One such cycle that Python could have printed for a tuple of images: `(1, 0, 2)`.
    Tuple,
    /// Cycles in a system that always counts in one way.
    Cycles {
        from_zero: bool,
    },
    Images {
        from_zero: bool,
    },
}

impl Counting {
    /// Returns whether the points count from 0, if the text settles it.
    pub(super) fn shows_zero(self) -> Option<bool> {
        match self {
            Self::Zero | Self::Tuple => Some(true),
            Self::Cycles { from_zero } | Self::Images { from_zero } => Some(from_zero),
            _ => None,
        }
    }

    pub(super) fn is_plain(self) -> bool {
        matches!(self, Self::Plain | Self::Printed | Self::Compact(_))
    }
}

/// How the generators count their points.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Origin {
    #[default]
    Unknown,
    One,
    ZeroInCycles,
    ZeroInImages,
}

impl Origin {
    pub(super) fn of(countings: impl Iterator<Item = Counting> + Clone) -> Self {
        let any = |test: fn(Counting) -> bool| countings.clone().any(test);
        let one = any(|counting| counting.shows_zero() == Some(false));
        if any(|x| matches!(x, Counting::Zero | Counting::Tuple | Counting::Printed)) {
            Self::ZeroInCycles
        } else if any(Counting::is_plain) {
            Self::One
        } else if !any(|counting| counting.shows_zero() == Some(true)) {
            if one { Self::One } else { Self::Unknown }
        } else if one {
            Self::Unknown
        } else if any(|counting| matches!(counting, Counting::Cycles { .. })) {
            Self::ZeroInCycles
        } else {
            Self::ZeroInImages
        }
    }

    pub(super) fn is_zero(self) -> Option<bool> {
        (self != Self::Unknown).then_some(self != Self::One)
    }
}

/// Matches the points of one element after another with those of the generators.
#[derive(Default)]
pub(super) struct Points {
    origin: Origin,
    /// Whether these are the generators themselves.
    own: bool,
    /// Whether plain cycles have been counted from 0, and whether the last other text was.
    assumed: Option<bool>,
    shown: Option<bool>,
}

impl Points {
    pub(super) fn new(origin: Origin, own: bool) -> Self {
        Self {
            origin,
            own,
            ..Self::default()
        }
    }

    pub(super) fn place(
        &mut self,
        element: &mut Element,
        (counting, position): (Counting, Position),
        options: &Options,
        notes: &mut Notes,
    ) -> Result<(), Cause> {
        let Some(length) = element.degree() else {
            return Ok(());
        };
        let (stated, degree) = (options.from_zero, options.degree());
        let from_zero = match counting {
            Counting::Silent => return Ok(()),
            Counting::Zero | Counting::Tuple if stated == Some(false) => {
                return Err(Cause::invalid(
                    "there is no point 0 with the option `points_from = 1`",
                ));
            }
            // A tuple would have an image for each point.
            Counting::Tuple if stated.is_none() && degree.is_none_or(|n| n <= length) => {
                return Err(tuple());
            }
            _ if stated.is_some() => counting.shows_zero().or(stated) == Some(true),
            _ => self.infer(counting, degree == Some(length))?,
        };
        if let Counting::Compact(number) = counting {
            match degree.map(|degree| (number as usize + usize::from(from_zero)).cmp(&degree)) {
                // SymPy prints the identity as its last point.
                Some(std::cmp::Ordering::Equal) if from_zero && !self.own => {
                    return entries::permutation(vec![0]).map(|identity| *element = identity);
                }
                order if length == 1 || order.is_some_and(|order| order.is_le()) => {
                    return Err(compact(number));
                }
                _ => notes.add(
                    Guess::CompactCycles,
                    position,
                    format_args!("each digit of ({number}) is read as a point"),
                ),
            }
        }
        if from_zero && counting.is_plain() {
            *element = shifted(element)?;
        }
        if from_zero && stated.is_none() && (self.own || self.origin.is_zero() != Some(true)) {
            let text = match (self.own, self.origin) {
                (true, _) => "points are counted from 0, here and in the elements' cycles",
                (_, Origin::One) => "points are counted from 0 here, so 0 is the generators' 1",
                _ => "points are counted from 0",
            };
            notes.add(Guess::FromZero, position, text);
        }
        Ok(())
    }

    /// Returns whether an element counts from 0. `full` says that it has the generators' degree.
    fn infer(&mut self, counting: Counting, full: bool) -> Result<bool, Cause> {
        let expected = self.origin.is_zero();
        let printed = (counting == Counting::Printed && expected.is_none()).then_some(true);
        if let Some(from_zero) = counting.shows_zero().or(printed) {
            // A list with an image for each point can be matched in one way only.
            let is_list = matches!(counting, Counting::Images { .. });
            if self.assumed == Some(!from_zero) {
                return Err(mixture(from_zero, "earlier cycles were counted"));
            } else if expected == Some(!from_zero) && !(is_list && full) {
                return Err(mixture(from_zero, "the generators are counted"));
            }
            self.shown = Some(from_zero);
            return Ok(from_zero);
        }
        let from_zero = expected.or(self.shown) == Some(true);
        if self.shown == Some(!from_zero) {
            return Err(mixture(from_zero, "earlier text counts"));
        } else if self.origin == Origin::ZeroInImages && full && self.shown.is_none() {
            return Err(Cause::Ambiguous(
                "the generators' images count from 0, but these cycles end one point after them: \
                 pass the option `points_from = 1` if cycles count from 1, or the option `points_from = 0` if they move a \
                 further point"
                    .into(),
            ));
        }
        self.assumed = Some(from_zero);
        Ok(from_zero)
    }
}

/// Turns cycles that were counted from 1 into the same cycles counted from 0.
pub(super) fn shifted(element: &Element) -> Result<Element, Cause> {
    let degree = entries::degree(element.degree().unwrap_or(0) as u64 + 1)?;
    let moved = element
        .moved_points()
        .map(|(point, image)| (point + 1, image + 1));
    Ok(Element::from_moved(degree, moved.collect()))
}

fn mixture(from_zero: bool, others: &str) -> Cause {
    let (here, there) = (u8::from(!from_zero), u8::from(from_zero));
    Cause::Ambiguous(format!(
        "points count from {here} here, but {others} from {there}: pass the option `points_from = 0` if cycles \
         such as (1,2) count from 0, or the option `points_from = 1` if they count from 1"
    ))
}

fn tuple() -> Cause {
    Cause::Ambiguous(
        "this is a cycle or a tuple of images: pass the option `points_from = 0` for a cycle, \
         or put images in square brackets"
            .into(),
    )
}

pub(super) fn compact(number: u32) -> Cause {
    Cause::Ambiguous(format!(
        "({number}) is a fixed point, or a cycle with a point for each digit: \
         put commas between points, and leave fixed points out"
    ))
}
