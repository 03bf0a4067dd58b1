//! numpy's arrays of native integers, read from their bytes.

use std::ops::Range;

use groupsift::element::{Element, ElementError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

/// A copy of an array's entries, which needs no GIL.
pub struct Stack {
    pub shape: Vec<usize>,
    /// Such as `<i8`.
    pub kind: String,
    bytes: PyBackedBytes,
}

impl Stack {
    /// Returns `None` for any other object.
    pub fn of(object: &Bound<'_, PyAny>) -> PyResult<Option<Self>> {
        const KINDS: [&str; 9] = [
            "|b1", "|u1", "|i1", "<u2", "<i2", "<u4", "<i4", "<u8", "<i8",
        ];
        let py = object.py();
        if object.get_type().name()? != "ndarray" {
            return Ok(None);
        }
        let dtype = object.getattr(intern!(py, "dtype"))?;
        let kind: String = dtype.getattr(intern!(py, "str"))?.extract()?;
        if !KINDS.contains(&&*kind) {
            return Ok(None);
        }
        Ok(Some(Self {
            shape: object.getattr(intern!(py, "shape"))?.extract()?,
            kind,
            bytes: object.call_method0(intern!(py, "tobytes"))?.extract()?,
        }))
    }

    /// Returns the number of rows.
    pub fn len(&self) -> usize {
        self.shape[0]
    }

    /// Returns the entries at these `places`, counted row after row, each through `convert`.
    pub fn entries<T>(&self, places: Range<usize>, convert: impl Fn(i128) -> T) -> Vec<T> {
        macro_rules! read {
            ($kind:ty) => {
                (self.bytes.as_chunks().0[places].iter())
                    .map(|&x| convert(<$kind>::from_le_bytes(x).into()))
                    .collect()
            };
        }
        match &self.kind[1..] {
            "b1" | "u1" => read!(u8),
            "i1" => read!(i8),
            "u2" => read!(u16),
            "i2" => read!(i16),
            "u4" => read!(u32),
            "i4" => read!(i32),
            "u8" => read!(u64),
            _ => read!(i64),
        }
    }

    /// Returns a row of an array of two axes as a permutation.
    pub fn permutation(&self, row: usize) -> Result<Element, ElementError> {
        let places = row * self.shape[1]..(row + 1) * self.shape[1];
        let images = self.entries(places, |x| u32::try_from(x).unwrap_or(u32::MAX));
        Ok(from_images(images)?.0)
    }
}

/// Returns the permutation, and whether its `images` count from 0, as they do if one is 0.
pub fn from_images(mut images: Vec<u32>) -> Result<(Element, bool), ElementError> {
    images.resize(images.len().max(1), 0);
    let is_from_zero = images.contains(&0);
    if !is_from_zero {
        images.iter_mut().for_each(|image| *image -= 1);
    }
    Ok((Element::permutation(images)?, is_from_zero))
}
