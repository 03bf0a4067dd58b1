//! From Python's lists and arrays to elements, and back. `groupsift._elements` brings other
//! packages' objects into those forms.

use groupsift::element::{Element, Field, Shape};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyList, PyString, PyTuple};
use pyo3::{IntoPyObjectExt, intern};

use crate::errors::bad_input;

/// What Python gave, before it is known what it belongs with.
pub enum Given {
    Text(String),
    /// With whether its points counted from 0.
    Element(Element, bool),
}

/// Integers in an array of some shape.
pub struct Numbers {
    pub shape: Vec<usize>,
    pub values: Vec<i64>,
    /// The order of their field, if they show it, and the number of each of its elements here.
    field: Option<(u16, Option<Vec<u8>>)>,
}

/// Reads one element. Plain integers lie in the `field`, if there is one.
pub fn read(object: &Bound<'_, PyAny>, field: Option<u16>) -> PyResult<Given> {
    if let Ok(text) = object.cast::<PyString>() {
        return Ok(Given::Text(text.extract().map_err(bad_input)?));
    }
    let numbers = Numbers::read(object)?;
    numbers.element(&numbers.shape, &numbers.values, field)
}

impl Numbers {
    pub fn read(object: &Bound<'_, PyAny>) -> PyResult<Self> {
        static PLAIN: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        if let Some(numbers) = Self::plain(object)? {
            return Ok(numbers);
        }
        let plain = PLAIN
            .import(object.py(), "groupsift._elements", "plain")?
            .call1((object,))?;
        let (data, field): (Bound<'_, PyAny>, Option<(u64, Vec<u8>)>) =
            plain.extract().map_err(bad_input)?;
        let mut numbers =
            Self::plain(&data)?.ok_or_else(|| bad_input("this is no array of integers"))?;
        if let Some((order, modulus)) = field {
            let field = field_of(order)?;
            numbers.field = Some((field.order(), renumbering(&field, &modulus)?));
        }
        Ok(numbers)
    }

    /// Returns `None` unless this is a list, a tuple, or numpy's own array of native integers.
    fn plain(object: &Bound<'_, PyAny>) -> PyResult<Option<Self>> {
        let py = object.py();
        if object.is_exact_instance_of::<PyList>() || object.is_exact_instance_of::<PyTuple>() {
            return Self::nested(object).map(Some);
        } else if object.get_type().name()? != "ndarray" {
            return Ok(None);
        }
        let kind: String = object
            .getattr(intern!(py, "dtype"))?
            .getattr(intern!(py, "str"))?
            .extract()?;
        let bytes = object.call_method0(intern!(py, "tobytes"))?;
        let bytes = bytes.cast::<PyBytes>()?.as_bytes();
        macro_rules! values {
            ($kind:ty) => {
                (bytes.as_chunks().0.iter())
                    .map(|&x| <$kind>::from_le_bytes(x).try_into().unwrap_or(i64::MAX))
                    .collect()
            };
        }
        #[allow(clippy::unnecessary_fallible_conversions, clippy::useless_conversion)]
        // Only u64 can fail.
        let values = match &*kind {
            "|b1" | "|u1" => values!(u8),
            "|i1" => values!(i8),
            "<u2" => values!(u16),
            "<i2" => values!(i16),
            "<u4" => values!(u32),
            "<i4" => values!(i32),
            "<u8" => values!(u64),
            "<i8" => values!(i64),
            _ => return Ok(None),
        };
        let (shape, field) = (
            object.getattr(intern!(py, "shape"))?.extract()?,
            (kind == "|b1").then_some((2, None)),
        );
        Ok(Some(Self {
            shape,
            values,
            field,
        }))
    }

    /// Reads a list of integers, or of rows of them.
    fn nested(list: &Bound<'_, PyAny>) -> PyResult<Self> {
        let (mut shape, mut values) = (vec![list.len()?], Vec::new());
        let is_flat = shape[0] == 0 || list.get_item(0)?.extract::<i64>().is_ok();
        let no_integer =
            |_| bad_input("an element is a list of images, or of rows, of small integers");
        if is_flat {
            values = list.extract().map_err(no_integer)?;
        } else {
            for row in list.try_iter()? {
                let row: Vec<i64> = row?.extract().map_err(no_integer)?;
                shape.resize(2, row.len());
                if row.len() != shape[1] {
                    return Err(bad_input("the rows differ in length"));
                }
                values.extend(row);
            }
        }
        Ok(Self {
            shape,
            values,
            field: None,
        })
    }

    /// Makes an element of these `values`, which are all of this array or a part.
    pub fn element(&self, shape: &[usize], values: &[i64], field: Option<u16>) -> PyResult<Given> {
        let (field, numbers) = self.field.as_ref().map_or((field, None), |(own, numbers)| {
            (Some(*own), numbers.as_ref())
        });
        let (element, from_zero) = match (shape, field) {
            ([0], _) => (Element::permutation(vec![0]), true),
            ([_], _) => {
                let first = i64::from(!values.contains(&0));
                let image = |&x: &i64| u32::try_from(x.saturating_sub(first)).unwrap_or(u32::MAX);
                (
                    Element::permutation(values.iter().map(image).collect()),
                    first == 0,
                )
            }
            (&[rows, columns], Some(order)) if rows == columns => {
                let entry = |&x: &i64| match u8::try_from(x.unsigned_abs())
                    .ok()
                    .filter(|&x| u16::from(x) < order)
                {
                    Some(entry) if x < 0 => Ok(field_of(order.into())?.negate(entry)),
                    Some(entry) => Ok(numbers.map_or(entry, |numbers| numbers[usize::from(entry)])),
                    None => Err(bad_input(format!("the entry {x} is not in GF({order})"))),
                };
                let mut entries = Vec::with_capacity(values.len());
                values
                    .iter()
                    .try_for_each(|x| entry(x).map(|x| entries.push(x)))?;
                (Element::matrix(order, rows, &entries), true)
            }
            ([_, _], None) => {
                return Err(bad_input("rows of integers need a field: pass `field=`"));
            }
            _ => {
                return Err(bad_input(format!(
                    "an array of shape {shape:?} is neither a list of images nor a square matrix"
                )));
            }
        };
        Ok(Given::Element(element.map_err(bad_input)?, from_zero))
    }
}

pub fn field_of(order: u64) -> PyResult<Field> {
    let field = order.try_into().ok().and_then(Field::new);
    field.ok_or_else(|| bad_input(format!("{order} is no prime power up to 256")))
}

/// Returns our number for each polynomial in a root of `modulus`, whose constant term comes first.
/// Returns `None` if the numbers are the same, as for a Conway polynomial.
fn renumbering(field: &Field, modulus: &[u8]) -> PyResult<Option<Vec<u8>>> {
    let (p, order) = (field.characteristic(), field.order());
    let value = |terms: &[u8], x| {
        terms
            .iter()
            .rfold(0, |sum, &term| field.add(field.multiply(sum, x), term))
    };
    if p == order || value(modulus, p as u8) == 0 {
        return Ok(None);
    }
    let root = (0..order)
        .map(|x| x as u8)
        .find(|&x| value(modulus, x) == 0);
    let root = root.ok_or_else(|| bad_input("the field's polynomial has no root"))?;
    let digits = |x: u16| {
        (0..order.ilog(p))
            .map(|i| (x / p.pow(i) % p) as u8)
            .collect::<Vec<_>>()
    };
    Ok(Some((0..order).map(|x| value(&digits(x), root)).collect()))
}

/// Returns the field of matrices of this shape.
pub fn field_in(shape: Shape) -> Option<u16> {
    match shape {
        Shape::Matrix { field, .. } => Some(field),
        _ => None,
    }
}

/// Returns the degree of permutations of this shape.
pub fn degree_in(shape: Shape) -> Option<usize> {
    match shape {
        Shape::Permutation { degree } => Some(degree),
        _ => None,
    }
}

/// Returns the images from 0, or the rows.
pub fn write(py: Python<'_>, x: &Element) -> PyResult<Py<PyAny>> {
    let Some(entries) = x.entries() else {
        return x.images().into_py_any(py);
    };
    let row = |row: &[u8]| {
        row.iter()
            .map(|&entry| u16::from(entry))
            .collect::<Vec<_>>()
    };
    entries
        .chunks(entries.len().isqrt())
        .map(row)
        .collect::<Vec<_>>()
        .into_py_any(py)
}
