//! From Python's lists and arrays to elements, and back. `groupsift._elements` brings other
//! packages' objects into those forms.

use groupsift::element::{Element, Field, Ring, Shape};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString, PyTuple};

use crate::arrays::{Stack, from_images};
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
    /// Their ring, if they show it, and where it numbers them otherwise, the number of each element here.
    ring: Option<(Ring, Option<Vec<u8>>)>,
}

/// Calls a function of `groupsift._elements`.
fn in_python<'py>(function: &str, argument: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    (argument.py().import("groupsift._elements")?).call_method1(function, (argument,))
}

/// Reads one element. Plain integers lie in the `ring`, if there is one.
pub fn read(object: &Bound<'_, PyAny>, ring: Option<Ring>) -> PyResult<Given> {
    if let Ok(text) = object.cast::<PyString>() {
        return Ok(Given::Text(text.extract().map_err(bad_input)?));
    }
    match Numbers::read(object) {
        Ok(numbers) => numbers.element(&numbers.shape, &numbers.values, ring),
        // A matrix with other entries than small integers goes through the reader of texts.
        Err(fault) => (in_python("text", object)?.extract::<Option<_>>()?)
            .map(Given::Text)
            .ok_or(fault),
    }
}

impl Numbers {
    pub fn read(object: &Bound<'_, PyAny>) -> PyResult<Self> {
        if let Some(numbers) = Self::plain(object)? {
            return Ok(numbers);
        }
        let (data, ring): (Bound<'_, PyAny>, Option<(u64, Vec<u8>)>) =
            in_python("plain", object)?.extract().map_err(bad_input)?;
        let mut numbers =
            Self::plain(&data)?.ok_or_else(|| bad_input("this is no array of integers"))?;
        numbers.ring = match ring {
            Some((order, polynomial)) if polynomial.is_empty() => {
                ring_of(None, Some(order))?.map(|ring| (ring, None))
            }
            Some((order, polynomial)) => {
                Some((Ring::Field(order), renumbering(order, &polynomial)?))
            }
            None => None,
        };
        Ok(numbers)
    }

    /// Returns `None` unless this is a list, a tuple, or numpy's own array of native integers.
    fn plain(object: &Bound<'_, PyAny>) -> PyResult<Option<Self>> {
        if object.is_exact_instance_of::<PyList>() || object.is_exact_instance_of::<PyTuple>() {
            return Self::nested(object).map(Some);
        }
        let Some(stack) = Stack::of(object)? else {
            return Ok(None);
        };
        let values = stack.entries(0..stack.shape.iter().product(), i64::try_from);
        Ok(Some(Self {
            values: values
                .into_iter()
                .collect::<Result<_, _>>()
                .map_err(bad_input)?,
            ring: (stack.kind == "|b1").then_some((Ring::Field(2), None)),
            shape: stack.shape,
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
            ring: None,
        })
    }

    /// Makes an element of these `values`, which are all of this array or a part.
    pub fn element(&self, shape: &[usize], values: &[i64], ring: Option<Ring>) -> PyResult<Given> {
        let (ring, numbers) = self.ring.as_ref().map_or((ring, None), |(own, numbers)| {
            (Some(*own), numbers.as_ref())
        });
        let (element, from_zero) = match (shape, ring) {
            ([_], _) => {
                let images = values.iter().map(|&x| u32::try_from(x).unwrap_or(u32::MAX));
                let (element, from_zero) = from_images(images.collect()).map_err(bad_input)?;
                (Ok(element), from_zero)
            }
            (&[rows, columns], Some(ring)) if rows == columns && rows > 0 => {
                let order = ring.order() as i64;
                // Only the reader of texts knows numbers of characteristic 0, and what the others negate to.
                if matches!(ring, Ring::Cyclotomic(_))
                    || matches!(ring, Ring::Field(_)) && values.iter().any(|&x| x < 0)
                {
                    return Ok(Given::Text(format!(
                        "matrix({:?})",
                        Vec::from_iter(values.chunks(rows))
                    )));
                }
                let entry = |&x: &i64| match ring {
                    Ring::Field(_) if x >= order => {
                        Err(bad_input(format!("the entry {x} is not in {ring}")))
                    }
                    Ring::Field(_) => {
                        Ok(numbers.map_or(x as u32, |numbers| numbers[x as usize].into()))
                    }
                    _ => Ok(x.rem_euclid(order) as u32),
                };
                (
                    Element::over(
                        ring,
                        rows,
                        &values.iter().map(entry).collect::<PyResult<Vec<_>>>()?,
                    ),
                    true,
                )
            }
            ([_, _], None) => {
                return Err(bad_input(
                    "rows of integers need a field: pass `field=`, which is 0 if they mean themselves, or `modulus=`",
                ));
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

/// Returns the ring that the options `field` and `modulus` name.
pub fn ring_of(field: Option<u64>, modulus: Option<u64>) -> PyResult<Option<Ring>> {
    let ring = match (field, modulus) {
        (Some(_), Some(_)) => return Err(bad_input("give `field=` or `modulus=`, but not both")),
        (None, None) => return Ok(None),
        (Some(0), _) => Ring::RATIONALS,
        (Some(order), _) => Ring::Field(order),
        (_, Some(modulus)) => Ring::Residues(modulus.try_into().map_err(bad_input)?),
    };
    Element::over(ring, 1, &[1]).map_err(bad_input)?;
    Ok(Some(ring))
}

/// Returns our number for each polynomial in a root of `modulus`, whose constant term comes first.
/// Returns `None` if the numbers are the same, as for a Conway polynomial.
fn renumbering(order: u64, modulus: &[u8]) -> PyResult<Option<Vec<u8>>> {
    let field = (order.try_into().ok().and_then(Field::new))
        .ok_or_else(|| bad_input("the field has more than 256 elements"))?;
    let (p, order) = (field.characteristic(), field.order());
    let value = |terms: &[u8], x| {
        terms
            .iter()
            .rfold(0, |sum, &term| field.add(field.multiply(sum, x), term))
    };
    if value(modulus, p as u8) == 0 {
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

/// Returns the degree of permutations of this shape.
pub fn degree_in(shape: Shape) -> Option<usize> {
    match shape {
        Shape::Permutation { degree } => Some(degree),
        _ => None,
    }
}

/// Returns the images from 0, or the rows.
pub fn write(py: Python<'_>, x: &Element) -> PyResult<Py<PyAny>> {
    match (x.numbers(), x.images()) {
        (Some(entries), _) => Vec::from_iter(entries.chunks(entries.len().isqrt())).into_py_any(py),
        (_, Some(images)) => images.into_py_any(py),
        _ => Ok(in_python("exact_rows", &x.to_string().into_bound_py_any(py)?)?.unbind()),
    }
}
