//! The points of one orbit, numbered from 0, and elements as permutations of those numbers.
//!
//! Unlike [`Orbit`](crate::algebra::orbit::Orbit), it takes further generators after it is closed,
//! and finds its points by the keys that chain files store.

use groupsift_core::{BasePoint, Group};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::point::Point;
use crate::element::{Ambient, Element, Shape};
use crate::error::Error;
use crate::limits::Watch;

/// What a point takes beside its rows: its key, its places in the index, the tree, a few tables
/// and the chain file.
pub(crate) const POINT_BYTES: usize = 160;

/// The watch is asked after about so many bytes of matrices and rows have been gone through.
const STRIDE: usize = 1 << 20;

/// So many images are made before any is looked up, so that a jump which was not foreseen holds none up.
const BATCH: usize = 16;

/// The images of a base point that are known so far. Point 0 is the base point.
#[derive(Debug)]
pub(crate) struct BasicOrbit {
    pub(crate) base: Point,
    /// Each point itself, or the key of its rows.
    pub(super) keys: Vec<u64>,
    /// The normal forms of the points, and of the latest images.
    rows: Vec<u8>,
    images: Vec<u8>,
    numbers: Numbers,
}

#[derive(Debug)]
enum Numbers {
    /// For each point of a permutation its number, counted from 1, or else 0.
    Dense(Vec<u32>),
    Hashed(FxHashMap<u64, u32>),
}

impl BasicOrbit {
    /// Returns the orbit of the trivial group, with `room` for so many points.
    pub(super) fn new(ambient: &Ambient, base: Point, room: usize) -> Self {
        let (mut keys, mut rows) = (Vec::with_capacity(room), Vec::new());
        let numbers = match (&base, ambient.shape()) {
            (&Point::Number(point), Shape::Permutation { degree }) => {
                let mut numbers = vec![0; degree];
                numbers[point as usize] = 1;
                keys.push(point.into());
                Numbers::Dense(numbers)
            }
            _ => {
                rows.reserve(room * base.rows().len());
                rows.extend_from_slice(base.rows());
                let key = ambient.trace(&base.view(ambient), &ambient.identity(), &mut rows);
                keys.push(key.unwrap_or_default());
                let mut numbers = FxHashMap::with_capacity_and_hasher(room, FxBuildHasher);
                numbers.insert(keys[0], 0);
                Numbers::Hashed(numbers)
            }
        };
        Self {
            base,
            keys,
            rows,
            images: Vec::new(),
            numbers,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.keys.len()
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

    /// Returns the number of the point with this key, which for a permutation is the point itself. A
    /// stranger may get one too.
    #[inline]
    pub(super) fn find(&self, key: u64) -> Option<u32> {
        match &self.numbers {
            Numbers::Dense(numbers) => numbers.get(key as usize)?.checked_sub(1),
            Numbers::Hashed(numbers) => numbers.get(&key).copied(),
        }
    }

    /// Tells whether `x` is seen to lead out of the orbit, on up to `probes` spread points.
    pub(super) fn is_left_by(&mut self, ambient: &Ambient, x: &Element, probes: usize) -> bool {
        let len = self.len();
        let step = if len <= probes {
            1
        } else {
            len.div_ceil(probes)
        };
        if let (Numbers::Dense(numbers), Some(x)) = (&self.numbers, x.images()) {
            let is_lost = |&point: &u64| numbers[x[point as usize] as usize] == 0;
            return match step {
                _ if len == x.len() => false,
                1 => self.keys.iter().any(is_lost),
                _ => self.keys.iter().step_by(step).any(is_lost),
            };
        }
        (0..len as u32)
            .step_by(step)
            .any(|point| self.image_of_rows(ambient, point, x).is_err())
    }

    /// Frees the rows, after which only keys can be asked for.
    pub(super) fn forget_rows(&mut self) {
        (self.rows, self.images) = Default::default();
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

    #[inline]
    fn image_of_rows(&mut self, ambient: &Ambient, point: u32, x: &Element) -> Result<u32, u64> {
        let key = self.trace(ambient, point as usize, x, 0);
        self.look_up(key, 0).ok_or(key)
    }

    /// Writes the rows of the image of `point` under `x` to a `slot` of the images, and returns their key.
    #[inline(always)]
    fn trace(&mut self, ambient: &Ambient, point: usize, x: &Element, slot: usize) -> u64 {
        let size = self.base.rows().len();
        if self.images.len() < (slot + 1) * size {
            self.images
                .resize((slot + 1).next_multiple_of(BATCH / 2) * size, 0);
        }
        let point = self.base.with_rows(&self.rows[point * size..][..size]);
        (ambient.trace(&point, x, &mut self.images[slot * size..][..size])).unwrap_or_default()
    }

    /// Returns the number of the image in `slot`, which has this `key`, if it is known.
    #[inline(always)]
    fn look_up(&self, key: u64, slot: usize) -> Option<u32> {
        let size = self.base.rows().len();
        let image = &self.images[slot * size..][..size];
        (self.find(key))
            .filter(|&number| are_equal(&self.rows[number as usize * size..][..size], image))
    }

    /// Extends `table`, that of `x`, to all points, and adds the points that it meets. They may take
    /// the memory that is not `spent`.
    pub(super) fn tabulate(
        &mut self,
        ambient: &Ambient,
        x: &Element,
        table: &mut Vec<u32>,
        (watch, spent): (&Watch, usize),
    ) -> Result<(), Error> {
        let work = match self.base {
            Point::Number(_) => 16,
            Point::Rows {
                width, ref rows, ..
            } => rows.len() / usize::from(width) * x.bytes(),
        };
        let stride = (STRIDE / work.max(1)).max(1);
        table.reserve(self.keys.capacity() - table.len());
        loop {
            let end = table.len() + stride;
            match (&mut self.numbers, x.images()) {
                (Numbers::Dense(numbers), Some(x)) => {
                    tabulate_points((&mut self.keys, numbers), x, table, end)
                }
                _ => self.tabulate_rows(ambient, x, table, end)?,
            }
            if table.len() == self.len() {
                return Ok(());
            }
            watch.afford(spent + self.bytes(), "the orbits")?;
            watch.report(|| format!("listing an orbit: {} points", self.len()))?;
        }
    }

    /// Extends the `table` of a matrix, but not beyond this `end`.
    fn tabulate_rows(
        &mut self,
        ambient: &Ambient,
        x: &Element,
        table: &mut Vec<u32>,
        end: usize,
    ) -> Result<(), Error> {
        let (size, mut keys) = (self.base.rows().len(), [0; BATCH]);
        while let count @ 1.. = (self.len().min(end) - table.len()).min(BATCH) {
            for (slot, key) in keys[..count].iter_mut().enumerate() {
                *key = self.trace(ambient, table.len() + slot, x, slot);
            }
            for (slot, &key) in keys[..count].iter().enumerate() {
                let (known, next) = (self.look_up(key, slot), self.len() as u32);
                table.push(known.unwrap_or(next));
                if let (None, Numbers::Hashed(numbers)) = (known, &mut self.numbers) {
                    if numbers.insert(key, next).is_some() {
                        let advice = "two points of an orbit have one key; try another value of the option `seed`";
                        return Err(Error::Limit(advice.into()));
                    }
                    self.keys.push(key);
                    self.rows
                        .extend_from_slice(&self.images[slot * size..][..size]);
                }
            }
        }
        Ok(())
    }
}

/// Extends the `table` of the permutation `x`, but not beyond this `end`. The orbit has these `keys`.
fn tabulate_points(
    (keys, numbers): (&mut Vec<u64>, &mut [u32]),
    x: &[u32],
    table: &mut Vec<u32>,
    end: usize,
) {
    while let Some(&point) = keys.get(table.len()).filter(|_| table.len() < end) {
        let image = x[point as usize];
        let number = &mut numbers[image as usize];
        if *number == 0 {
            keys.push(image.into());
            *number = keys.len() as u32;
        }
        table.push(*number - 1);
    }
}

/// Compares rows of one length. For the commonest lengths that takes no call.
#[inline]
fn are_equal(one: &[u8], other: &[u8]) -> bool {
    match one.len() {
        2 => one.first_chunk::<2>() == other.first_chunk(),
        16 => one.first_chunk::<16>() == other.first_chunk(),
        _ => one == other,
    }
}
