//! What an expression evaluates to, its arithmetic, and the elements that it stands for.

use super::number::Number;
use crate::algebra::power::{conjugate, power};
use crate::element::{Ambient, Element, Shape};
use crate::error::format::{Cause, FormatError, Position};
use crate::format::bounds::MAX_NESTING;
use crate::format::entries::{self, Field, Numbering};
use crate::format::read::located::Located;
use crate::format::read::options::Options;
use groupsift_core::Group;

#[derive(Clone)]
pub(super) enum Value {
    Number(Number),
    Field(Field),
    /// A list of numbers: a row of a matrix, or the images of a permutation.
    Row(Vec<Number>),
    List(Vec<Item>),
    Element(Element),
    /// A Magma group, whose shape gives lists their meaning, with its generators if it has any.
    Group(Shape, Vec<Item>),
    /// A string, or an empty record.
    Other,
}

/// A value and where it begins.
#[derive(Clone)]
pub(super) struct Item {
    pub(super) position: Position,
    pub(super) value: Value,
}

/// A list in the course of being read.
#[derive(Default)]
pub(super) struct List {
    numbers: Vec<Number>,
    items: Vec<Item>,
    begun: bool,
}

impl List {
    pub(super) fn is_begun(&self) -> bool {
        self.begun
    }

    pub(super) fn items(&self) -> &[Item] {
        &self.items
    }

    pub(super) fn take_items(&mut self) -> Vec<Item> {
        std::mem::take(&mut self.items)
    }

    #[inline]
    pub(super) fn push(&mut self, item: Item) -> Result<(), Cause> {
        let of_numbers = !self.numbers.is_empty();
        match item.value {
            Value::Number(number) if of_numbers || !self.begun => self.numbers.push(number),
            Value::Number(_) => return Err(Cause::syntax("an element or a list", "a number")),
            value if of_numbers => return Err(Cause::syntax("a number", value.kind())),
            _ => self.items.push(item),
        }
        self.begun = true;
        Ok(())
    }

    pub(super) fn finish(self) -> Result<Value, Cause> {
        if self.numbers.is_empty() {
            Value::list(self.items)
        } else {
            Ok(Value::Row(self.numbers))
        }
    }
}

/// Returns the rows of a list that consists of rows.
fn rows(items: &[Item]) -> Option<Vec<&[Number]>> {
    let rows = items.iter().map(|item| match &item.value {
        Value::Row(row) => Some(&row[..]),
        _ => None,
    });
    rows.collect::<Option<Vec<_>>>()
        .filter(|rows| !rows.is_empty())
}

/// Checks that `rows` form a square matrix, and returns its dimension.
fn square(rows: &[&[Number]]) -> Result<usize, Cause> {
    let columns = rows[0].len();
    if let Some(odd) = rows.iter().position(|row| row.len() != columns) {
        let (number, length) = (odd + 1, rows[odd].len());
        return Err(Cause::Invalid(format!(
            "the matrix is not square: row 1 has {columns} entries and row {number} has {length}"
        )));
    }
    entries::dimension(rows.len() as u64, columns as u64)
}

/// Makes a matrix over `field` from rows, or from one list of all the entries.
pub(super) fn matrix(
    value: &Value,
    field: Field,
    dimension: Option<usize>,
    integers: Numbering,
) -> Result<Element, Cause> {
    let (n, rows) = match value {
        Value::Row(all) => {
            let n = dimension.unwrap_or(all.len().isqrt());
            if all.len() != n * n {
                let expected = format!("the {} entries of a {n}x{n} matrix", n * n);
                return Err(Cause::syntax(expected, all.len().to_string()));
            }
            (n, vec![&all[..]])
        }
        Value::List(items) => {
            let rows = rows(items).ok_or_else(|| Cause::syntax("a matrix", value.kind()))?;
            (square(&rows)?, rows)
        }
        _ => return Err(Cause::syntax("a matrix", value.kind())),
    };
    let numbers = rows.iter().flat_map(|row| row.iter());
    let values = numbers.map(|number| number.entry(field, integers));
    entries::matrix(field, n, &values.collect::<Result<Vec<_>, _>>()?)
}

pub(super) fn permutation(images: &[Number]) -> Result<Element, Cause> {
    if images.iter().any(|image| image.as_integer().is_none()) {
        return Err(Cause::syntax("a matrix or a permutation", "a vector"));
    }
    entries::images(
        images
            .iter()
            .map(|image| image.as_integer().unwrap_or_default()),
    )
}

impl Value {
    /// Makes a list. Rows with elements of a field in them make a matrix.
    pub(super) fn list(items: Vec<Item>) -> Result<Self, Cause> {
        let field = match rows(&items) {
            Some(rows) => Number::field_of(rows.into_iter().flatten())?,
            None => None,
        };
        let list = Self::List(items);
        match field {
            Some(field) => matrix(&list, field, None, Numbering::Residue).map(Self::Element),
            // Names can nest lists more deeply than brackets do.
            None if list.depth() > MAX_NESTING => {
                Err(Cause::limit("the depth of nesting", MAX_NESTING))
            }
            None => Ok(list),
        }
    }

    fn items(&self) -> &[Item] {
        match self {
            Self::List(items) | Self::Group(_, items) => items,
            _ => &[],
        }
    }

    fn depth(&self) -> usize {
        self.items()
            .iter()
            .map(|item| item.value.depth() + 1)
            .max()
            .unwrap_or(0)
    }

    /// Returns the memory that the value holds on the heap, near enough.
    #[inline]
    pub(super) fn bytes(&self) -> usize {
        match self {
            Self::Row(row) => size_of_val(&row[..]),
            Self::Element(element) => element.bytes(),
            _ => self
                .items()
                .iter()
                .map(|item| size_of::<Item>() + item.value.bytes())
                .sum(),
        }
    }

    pub(super) fn kind(&self) -> &'static str {
        match self {
            Self::Number(_) => "a number",
            Self::Field(_) => "a field",
            Self::Row(_) => "a list of numbers",
            Self::List(_) => "a list",
            Self::Element(element) if element.images().is_some() => "a permutation",
            Self::Element(_) => "a matrix",
            Self::Group(..) => "a group",
            Self::Other => "a string or record",
        }
    }

    /// Tells whether the value is no element and holds none, like the `F` of `F := GF(3)`.
    pub(super) fn is_incidental(&self) -> bool {
        match self {
            Self::Row(_) | Self::Element(_) => false,
            _ => self.items().iter().all(|item| item.value.is_incidental()),
        }
    }

    pub(super) fn has_integers(&self) -> bool {
        matches!(self, Self::Row(_)) || self.items().iter().any(|item| item.value.has_integers())
    }

    /// Tells whether the value is plain integers that `options` make an element of.
    pub(super) fn is_plain_element(&self, options: &Options) -> bool {
        match self {
            Self::Row(_) => options.wants_permutations(),
            Self::List(items) => options.matrix_field().is_some() && rows(items).is_some(),
            _ => false,
        }
    }

    /// Returns a generator of a group or field, counting from 0, as Magma's `G.1` does from 1.
    pub(super) fn generator(&self, number: usize) -> Option<Self> {
        match *self {
            // Magma generates a prime field by 1, and any other by a root of its Conway polynomial.
            Self::Field(field) if number == 0 => {
                let exponent = u32::from(field.order() != field.characteristic());
                Some(Self::Number(Number::scalar(
                    field,
                    field.primitive_power(exponent),
                )))
            }
            _ => self.items().get(number).map(|item| item.value.clone()),
        }
    }

    pub(super) fn negate(self) -> Result<Self, Cause> {
        self.scale(Number::Integer(-1))
    }

    pub(super) fn add(self, other: Self) -> Result<Self, Cause> {
        match (self, other) {
            (Self::Number(x), Self::Number(y)) => x.add(y).map(Self::Number),
            (x, y) => Err(undefined(&x, '+', &y)),
        }
    }

    #[inline]
    pub(super) fn multiply(self, other: Self) -> Result<Self, Cause> {
        match (self, other) {
            (Self::Number(scalar), value) | (value, Self::Number(scalar)) => value.scale(scalar),
            (Self::Element(x), Self::Element(y)) => {
                let (group, x, y) = in_one_group(&x, &y)?;
                Ok(Self::Element(group.multiply(&x, &y)))
            }
            (x, y) => Err(undefined(&x, '*', &y)),
        }
    }

    #[inline]
    pub(super) fn power(self, other: Self) -> Result<Self, Cause> {
        match (self, other) {
            (Self::Number(x), Self::Number(Number::Integer(n))) => x.power(n).map(Self::Number),
            (Self::Element(x), Self::Number(Number::Integer(n))) => {
                if n <= 0 && !x.is_invertible() {
                    return Err(Cause::Singular);
                }
                let group = Ambient::new(x.shape()).map_err(entries::refused)?;
                Ok(Self::Element(power(&group, &x, n.into())))
            }
            (Self::Element(_), Self::Element(y)) if !y.is_invertible() => Err(Cause::Singular),
            (Self::Element(x), Self::Element(y)) => {
                let (group, x, y) = in_one_group(&x, &y)?;
                Ok(Self::Element(conjugate(&group, &x, &y)))
            }
            (x, y) => Err(undefined(&x, '^', &y)),
        }
    }

    fn scale(self, scalar: Number) -> Result<Self, Cause> {
        let unsupported = undefined_for(self.kind());
        match self {
            Self::Number(number) => number.multiply(scalar).map(Self::Number),
            Self::Row(mut row) => {
                for number in &mut row {
                    *number = number.multiply(scalar)?;
                }
                Ok(Self::Row(row))
            }
            Self::List(items) => {
                let scale = |item: Item| {
                    Ok(Item {
                        value: item.value.scale(scalar)?,
                        ..item
                    })
                };
                Self::list(items.into_iter().map(scale).collect::<Result<_, Cause>>()?)
            }
            Self::Element(element) => {
                let (Shape::Matrix { field, dimension }, Some(values)) =
                    (element.shape(), element.entries())
                else {
                    return Err(unsupported());
                };
                let field = entries::field(field.into())?;
                let row = values
                    .into_iter()
                    .map(|x| Number::scalar(field, x).multiply(scalar));
                let row = row.collect::<Result<Vec<_>, _>>()?;
                let field = Number::field_of(&row)?.unwrap_or(field);
                matrix(&Self::Row(row), field, Some(dimension), Numbering::Residue)
                    .map(Self::Element)
            }
            _ => Err(unsupported()),
        }
    }
}

fn undefined_for(kind: &'static str) -> impl Fn() -> Cause {
    move || Cause::Invalid(format!("{kind} cannot be multiplied by a number"))
}

fn undefined(x: &Value, operator: char, y: &Value) -> Cause {
    Cause::Invalid(format!(
        "`{operator}` is not supported between {} and {}",
        x.kind(),
        y.kind()
    ))
}

fn in_one_group(x: &Element, y: &Element) -> Result<(Ambient, Element, Element), Cause> {
    let shape = entries::common_shape(x.shape(), y.shape())?;
    let group = Ambient::new(shape).map_err(entries::refused)?;
    Ok((
        group,
        entries::convert(x, shape)?,
        entries::convert(y, shape)?,
    ))
}

pub(super) fn same_elements(these: &[Located], those: &[Located]) -> bool {
    let same = |(x, y): (&Located, &Located)| {
        y.element.convert(x.element.shape()).as_ref() == Some(&x.element)
    };
    these.len() == those.len() && these.iter().zip(those).all(same)
}

impl Item {
    /// Adds the elements that the value stands for to `out`.
    pub(super) fn elements(
        self,
        options: &Options,
        out: &mut impl Extend<Located>,
    ) -> Result<(), FormatError> {
        let Self { position, value } = self;
        let is_matrix = |items: &[Item]| match rows(items) {
            None => false,
            Some(_) if options.wants_permutations() => false,
            Some(_) if options.matrix_field().is_some() => true,
            // With no field, only what cannot be a matrix is taken for lists of images.
            Some(rows) => square(&rows).is_ok() || rows.iter().any(|row| permutation(row).is_err()),
        };
        let element = match value {
            Value::Element(element) => Ok(element),
            Value::Row(images) => permutation(&images),
            Value::List(ref items) if is_matrix(items) => match options.matrix_field() {
                Some(field) => matrix(&value, field, None, Numbering::Plain),
                None => Err(Cause::MissingField),
            },
            Value::List(items) | Value::Group(_, items) => {
                return items
                    .into_iter()
                    .try_for_each(|item| item.elements(options, out));
            }
            _ => Err(Cause::syntax("a matrix or a permutation", value.kind())),
        };
        out.extend([Located {
            element: element.map_err(|cause| cause.at(position))?,
            position,
        }]);
        Ok(())
    }
}
