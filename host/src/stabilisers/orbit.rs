//! The points of one orbit, numbered from 0, and elements as permutations of those numbers.
//!
//! Unlike [`Orbit`](crate::algebra::orbit::Orbit), it takes further generators after it is closed,
//! and finds its points by the keys that chain files store.

use groupsift_core::{BasePoint, Group};
use rustc_hash::FxHashMap;

use super::point::Point;
use crate::element::{Ambient, Element};
use crate::error::Error;
use crate::limits::Watch;

/// What a point takes beside its rows: its key, its places in the index, the tree, a few tables
/// and the chain file.
pub(crate) const POINT_BYTES: usize = 160;

/// The watch is asked after about so many bytes of matrices and rows have been gone through.
const STRIDE: usize = 1 << 20;

/// The images of a base point that are known so far. Point 0 is the base point.
#[derive(Debug)]
pub(crate) struct BasicOrbit {
    pub(crate) base: Point,
    /// Each point itself, or the key of its rows.
    pub(super) keys: Vec<u64>,
    /// The normal forms, and after them room for one more.
    rows: Vec<u8>,
    numbers: Numbers,
}

#[derive(Debug)]
enum Numbers {
    /// For each point of a permutation its number, counted from 1, or else 0.
    Dense(Vec<u32>),
    Hashed(FxHashMap<u64, u32>),
}

impl BasicOrbit {
    pub(super) fn new(ambient: &Ambient, base: Point) -> Self {
        let (identity, rows) = (ambient.identity(), base.rows().repeat(2));
        let (keys, numbers) = match (&base, identity.images()) {
            (&Point::Number(point), Some(images)) => {
                let mut numbers = vec![0; images.len()];
                numbers[point as usize] = 1;
                (vec![point.into()], Numbers::Dense(numbers))
            }
            _ => {
                let key = ambient.trace(&base.view(ambient), &identity, &mut base.rows().to_vec());
                let key = key.unwrap_or_default();
                (vec![key], Numbers::Hashed([(key, 0)].into_iter().collect()))
            }
        };
        Self {
            base,
            keys,
            rows,
            numbers,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.keys.len()
    }

    /// Makes room for so many more points.
    pub(super) fn reserve(&mut self, points: usize) {
        self.keys.reserve(points);
        self.rows.reserve(points * self.base.rows().len());
        if let Numbers::Hashed(numbers) = &mut self.numbers {
            numbers.reserve(points);
        }
    }

    pub(super) fn bytes(&self) -> usize {
        // A vector that doubles may be half empty.
        2 * self.rows.len() + POINT_BYTES * self.len()
    }

    /// Returns what a chain file calls the point with this number.
    pub(crate) fn key(&self, ambient: &Ambient, number: u32) -> u64 {
        match (&self.base, self.keys[number as usize]) {
            (Point::Number(_), point) => ambient.name_of(point as u32).into(),
            (Point::Rows { .. }, key) => key,
        }
    }

    /// Returns the point with this number, as a chain file has it.
    pub(super) fn view(&self, ambient: &Ambient, number: u32) -> BasePoint<'_> {
        let size = self.base.rows().len();
        match &self.base {
            Point::Number(_) => BasePoint::Point(self.key(ambient, number) as u32),
            base => base.with_rows(&self.rows[number as usize * size..][..size]),
        }
    }

    /// Returns the number of a permutation's point, if it lies in the orbit.
    pub(super) fn number_of(&self, point: u32) -> Option<u32> {
        match &self.numbers {
            Numbers::Dense(numbers) => numbers[point as usize].checked_sub(1),
            Numbers::Hashed(_) => None,
        }
    }

    /// Returns the number of the image of `point` under `x`, or else its key.
    #[inline(always)]
    pub(crate) fn image(&mut self, ambient: &Ambient, point: u32, x: &Element) -> Result<u32, u64> {
        match &self.numbers {
            Numbers::Dense(numbers) => {
                let image = x.images().unwrap_or_default()[self.keys[point as usize] as usize];
                numbers[image as usize].checked_sub(1).ok_or(image.into())
            }
            Numbers::Hashed(_) => self.image_of_rows(ambient, point, x),
        }
    }

    fn image_of_rows(&mut self, ambient: &Ambient, point: u32, x: &Element) -> Result<u32, u64> {
        let size = self.base.rows().len();
        let (known, image) = self.rows.split_at_mut(size * self.keys.len());
        let rows = |point: u32| &known[point as usize * size..][..size];
        let key = ambient.trace(&self.base.with_rows(rows(point)), x, image);
        let key = key.unwrap_or_default();
        let number = match &self.numbers {
            Numbers::Hashed(numbers) => numbers.get(&key).copied(),
            Numbers::Dense(_) => None,
        };
        number.filter(|&number| rows(number) == image).ok_or(key)
    }

    /// Extends `images`, the table of `x`, to all points, and adds the points that it meets. They
    /// may take the memory that is not `spent`.
    pub(super) fn tabulate(
        &mut self,
        ambient: &Ambient,
        x: &Element,
        images: &mut Vec<u32>,
        (watch, spent): (&Watch, usize),
    ) -> Result<(), Error> {
        let work = match self.base {
            Point::Number(_) => 16,
            Point::Rows {
                width, ref rows, ..
            } => rows.len() / usize::from(width) * x.bytes(),
        };
        let mask = (STRIDE / work.max(1)).next_power_of_two() - 1;
        while images.len() < self.len() {
            if images.len() & mask == mask {
                watch.afford(spent + self.bytes(), "the orbits")?;
                watch.report(|| format!("listing an orbit: {} points", self.len()))?;
            }
            let image = self.image(ambient, images.len() as u32, x);
            images.push(image.or_else(|key| self.add(key))?);
        }
        Ok(())
    }

    /// Adds the latest image, which is new.
    fn add(&mut self, key: u64) -> Result<u32, Error> {
        let number = self.len() as u32;
        match &mut self.numbers {
            Numbers::Dense(numbers) => numbers[key as usize] = number + 1,
            Numbers::Hashed(numbers) => {
                if numbers.insert(key, number).is_some() {
                    let advice = "two points of an orbit have one key; try another value of the option `seed`";
                    return Err(Error::Limit(advice.into()));
                }
                self.rows
                    .resize(self.rows.len() + self.base.rows().len(), 0);
            }
        }
        self.keys.push(key);
        Ok(number)
    }
}
