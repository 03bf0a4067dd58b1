//! Cycles as they are written, and the permutation that they make.

use crate::element::Element;
use crate::error::format::Cause;
use crate::format::entries;
use crate::format::read::points::{self, Counting};

/// The image of a point that no cycle has had.
const UNSEEN: u32 = u32::MAX;

#[derive(Clone, Default)]
pub(super) struct Cycles {
    points: Vec<u32>,
    /// Where each cycle ends among the points.
    ends: Vec<usize>,
    largest: u32,
    /// Whether any points have a comma between them, and whether the cycles stood in a list.
    pub(super) commas: bool,
    pub(super) listed: bool,
}

impl Cycles {
    /// Adds a point to the open cycle, and returns by how many bytes the permutation grows.
    #[inline]
    pub(super) fn push(&mut self, point: i64) -> Result<usize, Cause> {
        let negative = |_| Cause::NotPermutation(format!("the point {point} is negative"));
        entries::degree(u64::try_from(point).map_err(negative)?.max(1))?;
        let before = self.bytes();
        self.largest = self.largest.max(point as u32);
        self.points.push(point as u32);
        Ok(self.bytes() - before)
    }

    pub(super) fn open_length(&self) -> usize {
        self.points.len() - self.ends.last().copied().unwrap_or(0)
    }

    pub(super) fn close(&mut self) {
        if self.open_length() > 0 {
            self.ends.push(self.points.len());
        }
    }

    pub(super) fn append(&mut self, other: &Self) {
        let ends = other.ends.iter().map(|end| end + self.points.len());
        self.ends.extend(ends);
        self.points.extend(&other.points);
        self.largest = self.largest.max(other.largest);
        (self.commas, self.listed) = (true, true);
    }

    pub(super) fn points(&self) -> &[u32] {
        &self.points
    }

    pub(super) fn iter(&self) -> impl DoubleEndedIterator<Item = &[u32]> {
        let start = |number: usize| number.checked_sub(1).map_or(0, |before| self.ends[before]);
        (0..self.ends.len()).map(move |number| &self.points[start(number)..self.ends[number]])
    }

    pub(super) fn count(&self) -> usize {
        self.ends.len()
    }

    /// Returns the memory that the permutation will take.
    pub(super) fn bytes(&self) -> usize {
        let degree = Element::largest_dense_degree(self.points.len()).min(self.largest as usize);
        size_of::<u32>() * (degree + self.points.len())
    }

    pub(super) fn are_disjoint(&self) -> bool {
        let mut points = self.points.clone();
        points.sort_unstable();
        points.windows(2).all(|pair| pair[0] != pair[1])
    }

    /// Tells whether this is one cycle on all the points from 0, which could be their images.
    pub(super) fn could_be_images(&self) -> bool {
        self.count() == 1 && self.points.len() == self.largest as usize + 1
    }

    /// Tells whether this is more like Python's tuple of images than a cycle: it has all the
    /// points, does not begin as GAP would print it, and the two readings differ.
    pub(super) fn is_like_tuple(&self) -> bool {
        let first = u32::from(!self.could_be_images());
        let is_full = self.count() == 1 && self.points.len() as u32 + first == self.largest + 1;
        let is_ordered = |points: &[u32]| {
            points.is_sorted()
                || points.ends_with(&[first]) && points[..points.len() - 1].is_sorted()
        };
        let is_printed = first == 1 && self.points.first() == Some(&1);
        is_full && self.commas && !self.listed && !is_printed && !is_ordered(&self.points)
    }

    /// Returns the permutation of disjoint cycles in no particular system.
    pub(super) fn plain(&self) -> Result<(Element, Counting), Cause> {
        let is_fixed = |cycle: &&[u32]| cycle.len() == 1;
        let fixed = self.iter().filter(is_fixed).map(|cycle| cycle[0]);
        let long = fixed.filter(|&point| point > 9 && !self.listed).min();
        let has_zero = self.points.contains(&0);
        let counting = if self.count() == self.points.len() {
            // The identity may be written with all its fixed points.
            let is_full = self.count() > 9 && self.points.is_sorted_by(|x, y| x + 1 == *y);
            let identity = entries::permutation(vec![0])?;
            return match (long.filter(|_| !is_full), self.digits()) {
                (None, _) => Ok((identity, Counting::Silent)),
                (Some(long), None) => Ok((identity, Counting::Compact(long))),
                (Some(long), Some(digits)) => Ok((digits.disjoint(1)?, Counting::Compact(long))),
            };
        } else if has_zero {
            match self.is_like_tuple() && self.points[0] != 0 {
                true => Counting::Tuple,
                false => Counting::Zero,
            }
        } else if !self.commas && self.ends[0] == 1 && self.points[0] == self.largest {
            Counting::Printed
        } else if let Some(long) = long.filter(|_| self.digits().is_some()) {
            return Err(points::compact(long));
        } else {
            Counting::Plain
        };
        Ok((self.disjoint(u32::from(!has_zero))?, counting))
    }

    /// Reads `(12)(34)` as `(1,2)(3,4)`, if that gives disjoint cycles.
    fn digits(&self) -> Option<Self> {
        let mut split = Self::default();
        for cycle in self.iter() {
            match cycle {
                [number] => split
                    .points
                    .extend(number.to_string().bytes().map(|x| u32::from(x - b'0'))),
                _ => split.points.extend(cycle),
            }
            split.close();
        }
        split.largest = split.points.iter().copied().max()?;
        (split.are_disjoint() && !split.points.contains(&0)).then_some(split)
    }

    /// Returns the permutation of disjoint cycles whose points count from `first`.
    pub(super) fn disjoint(&self, first: u32) -> Result<Element, Cause> {
        let degree = (self.largest + 1 - first).max(1) as usize;
        let point = |point: u32| entries::point(point.into(), first.into(), degree);
        let pairs = self
            .iter()
            .flat_map(|cycle| cycle.iter().zip(cycle.iter().cycle().skip(1)));
        if degree > Element::largest_dense_degree(self.points.len()) && self.are_disjoint() {
            let moved = pairs.map(|(&from, &to)| Ok((point(from)?, point(to)?)));
            return Ok(Element::from_moved(
                entries::degree(degree as u64)?,
                moved.collect::<Result<_, Cause>>()?,
            ));
        }
        let mut images = vec![UNSEEN; degree];
        for (&from, &to) in pairs {
            if std::mem::replace(&mut images[point(from)? as usize], point(to)?) != UNSEEN {
                return Err(Cause::NotPermutation(format!(
                    "the point {from} occurs twice in its cycles; \
                     for a product, put `*` between them, and the left one acts first"
                )));
            }
        }
        for (point, image) in (0..).zip(&mut images) {
            *image = if *image == UNSEEN { point } else { *image };
        }
        entries::permutation(images)
    }

    /// Returns the product from left to right, with points from 0, as SymPy has it.
    pub(super) fn product(&self) -> Result<Element, Cause> {
        let mut images: Vec<_> = (0..=self.largest).collect();
        for cycle in self.iter().rev() {
            let alone = Self {
                points: cycle.to_vec(),
                ..Self::default()
            };
            if !alone.are_disjoint() {
                return Err(Cause::NotPermutation(
                    "a point occurs twice in a cycle".into(),
                ));
            }
            for pair in cycle.windows(2) {
                images.swap(pair[0] as usize, pair[1] as usize);
            }
        }
        entries::permutation(images).map(Element::compact)
    }
}
