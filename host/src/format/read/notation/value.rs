//! What an expression evaluates to, and its arithmetic.

use groupsift_core::Group;

use super::cycles::Cycles;
use super::number::{Entries, Number, bounded, exact_power};
use super::polynomial::Polynomial;
use super::radicals::rational_power;
use crate::algebra::power::{conjugate, power};
use crate::element::{Ambient, Element, Shape};
use crate::error::format::{Cause, FormatError, Position};
use crate::format::bounds::MAX_NESTING;
use crate::format::entries::{self, Domain, Numbering};
use crate::format::read::options::Options;
use crate::format::read::points::{Counting, shifted};
use crate::format::read::recognise::is_torn;

#[derive(Clone)]
pub(super) enum Value {
    Number(Number),
    /// This multiple of π, for SymPy's `exp(2*I*pi/3)`.
    Angle(Number),
    /// A ring, with the root that the file defines it by, if it does.
    Field(Domain, Option<Number>),
    /// A polynomial. An indeterminate also stands for its ring.
    Polynomial(Polynomial),
    /// A list of numbers: a row of a matrix, or the images of a permutation.
    Row(Vec<Number>),
    /// Numbers in one pair of parentheses: a cycle, which a list may join with others, or a number.
    Tuple(Box<Cycles>),
    List(Vec<Item>),
    Element(Element, Counting),
    /// A group with its generators.
    Group(Vec<Item>),
    /// A group whose generators are not given, such as `GL(2, 3)`. Its shape gives lists a meaning.
    Space(Option<Shape>),
    Text(String),
    /// The value of a statement that could not be read. It is a fault only where it is needed.
    Fault(FormatError),
}

/// The value of a call, or `None` for arguments of the wrong kinds.
pub(super) type Made = Result<Option<Value>, Cause>;

/// A value, where it begins, and what it is called.
#[derive(Clone)]
pub(super) struct Item {
    pub(super) position: Position,
    pub(super) name: Option<String>,
    pub(super) value: Value,
}

impl Item {
    pub(super) fn new(position: Position, value: Value) -> Self {
        Self {
            position,
            name: None,
            value,
        }
    }

    pub(super) fn try_map<E>(self, map: impl FnOnce(Value) -> Result<Value, E>) -> Result<Self, E> {
        Ok(Self {
            value: map(self.value)?,
            ..self
        })
    }

    /// Makes a cycle a permutation of its own, which no list joins with others.
    pub(super) fn settle_cycle(&mut self) {
        if let Value::Tuple(cycle) = &self.value {
            let fault = |cause: Cause| Value::Fault(cause.at(self.position));
            self.value = cycle.plain().map_or_else(fault, Value::permutation);
        }
    }

    /// Returns the memory that the item takes, near enough.
    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>() + self.name.as_ref().map_or(0, String::len) + self.value.bytes()
    }
}

/// Returns the rows of a list that consists of rows.
pub(super) fn rows(items: &[Item]) -> Option<Vec<&[Number]>> {
    let rows = items.iter().map(|item| match &item.value {
        Value::Row(row) => Some(&row[..]),
        _ => None,
    });
    rows.collect::<Option<Vec<_>>>()
        .filter(|rows| !rows.is_empty())
}

/// Checks that `rows` form a square matrix, and returns its dimension.
pub(super) fn square(rows: &[&[Number]]) -> Result<usize, Cause> {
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
    field: Domain,
    dimension: Option<usize>,
    integers: Numbering,
) -> Result<Element, Cause> {
    let rows = match value {
        Value::Row(all) => {
            let n = dimension.unwrap_or(all.len().isqrt());
            if all.len() != n * n {
                let expected = format!("the {} entries of a {n}x{n} matrix", n * n);
                return Err(Cause::syntax(expected, all.len().to_string()));
            }
            entries::dimension(n as u64, n as u64)?;
            vec![&all[..]]
        }
        Value::List(items) => {
            let rows = rows(items).ok_or_else(|| Cause::syntax("a matrix", value.kind()))?;
            square(&rows)?;
            rows
        }
        _ => return Err(Cause::syntax("a matrix", value.kind())),
    };
    let mut entries = Entries::new(field);
    (rows.into_iter().flatten()).try_for_each(|number| entries.push(number, integers))?;
    entries.finish()
}

/// Returns the rows of a matrix, each as if it began at `position`.
pub(super) fn rows_of(matrix: &Element, position: Position) -> Result<Vec<Item>, Cause> {
    let entries: Vec<_> = match (matrix.exact(), matrix.shape().scalars()) {
        (Some(x), _) => {
            (x.entries().into_iter().map(Some).map(Number::exact)).collect::<Result<_, _>>()?
        }
        (_, Some(ring)) => (matrix
            .numbers()
            .into_iter()
            .flatten()
            .map(|x| Number::scalar(ring, x)))
        .collect(),
        _ => {
            return Err(Cause::invalid(
                "a permutation cannot be multiplied by a number",
            ));
        }
    };
    Ok(entries
        .chunks(entries.len().isqrt())
        .map(|row| Item::new(position, Value::Row(row.to_vec())))
        .collect())
}

pub(super) fn images(images: &[Number]) -> Result<(Element, Counting), Cause> {
    if images.iter().any(|image| image.as_integer().is_none()) {
        return Err(Cause::syntax("a matrix or a permutation", "a vector"));
    }
    let mut images = images.iter().map(|x| x.as_integer().unwrap_or_default());
    let element = entries::images(images.clone())?;
    let from_zero = images.any(|image| image == 0);
    Ok((element, Counting::Images { from_zero }))
}

/// Makes cycles of lists of points.
pub(super) fn cycles<'a>(
    lists: impl IntoIterator<Item = &'a Value>,
) -> Result<Option<Cycles>, Cause> {
    let mut cycles = Cycles::default();
    (cycles.commas, cycles.listed) = (true, true);
    for list in lists {
        let Value::Row(points) = list else {
            return Ok(None);
        };
        for point in points {
            let Some(point) = point.as_integer() else {
                return Ok(None);
            };
            cycles.push(point)?;
        }
        cycles.close();
    }
    Ok(Some(cycles))
}

/// Joins a list of tuples into the cycles of one permutation, as Sage does.
pub(super) fn tuples(items: &[Item]) -> Option<Cycles> {
    items.iter().try_fold(Cycles::default(), |mut all, item| {
        let Value::Tuple(cycle) = &item.value else {
            return None;
        };
        all.append(cycle);
        Some(all)
    })
}

impl Value {
    pub(super) fn matrix(element: Element) -> Self {
        Self::Element(element, Counting::Silent)
    }

    pub(super) fn permutation((element, counting): (Element, Counting)) -> Self {
        Self::Element(element, counting)
    }

    /// Makes a list. A square of rows with elements of a field in them makes a matrix.
    pub(super) fn list(items: Vec<Item>) -> Result<Self, Cause> {
        let field = match rows(&items) {
            Some(rows) if rows.len() == rows[0].len() => {
                Number::ring_of(rows.into_iter().flatten())?
            }
            _ => None,
        };
        let list = Self::List(items);
        match field {
            Some(field) => {
                matrix(&list, Domain::Finite(field), None, Numbering::Residue).map(Self::matrix)
            }
            None => list.within_depth(),
        }
    }

    /// Names can nest lists more deeply than brackets do.
    pub(super) fn within_depth(self) -> Result<Self, Cause> {
        if self.depth() > MAX_NESTING {
            return Err(Cause::limit("the depth of nesting", MAX_NESTING));
        }
        Ok(self)
    }

    pub(super) fn items(&self) -> &[Item] {
        match self {
            Self::List(items) | Self::Group(items) => items,
            _ => &[],
        }
    }

    fn depth(&self) -> usize {
        let depths = self.items().iter().map(|item| item.value.depth() + 1);
        depths.max().unwrap_or(0)
    }

    /// Returns the memory that the value holds on the heap, near enough.
    #[inline]
    pub(super) fn bytes(&self) -> usize {
        match self {
            Self::Number(number) => number.bytes(),
            Self::Row(row) => size_of_val(&row[..]) + row.iter().map(Number::bytes).sum::<usize>(),
            Self::Tuple(cycle) => size_of::<Cycles>() + cycle.bytes(),
            Self::Element(element, _) => element.bytes(),
            Self::Text(text) => text.len(),
            Self::Fault(_) => 512,
            _ => self.items().iter().map(Item::bytes).sum(),
        }
    }

    pub(super) fn kind(&self) -> &'static str {
        match self {
            Self::Number(_) => "a number",
            Self::Angle(_) => "a multiple of pi",
            Self::Field(..) => "a field",
            Self::Polynomial(_) => "a polynomial",
            Self::Row(_) => "a list of numbers",
            Self::List(_) => "a list",
            Self::Element(element, _) if element.degree().is_none() => "a matrix",
            Self::Element(..) | Self::Tuple(_) => "a permutation",
            Self::Group(_) => "a group",
            Self::Space(_) => "a group whose generators are not written out",
            Self::Text(_) => "a string",
            Self::Fault(_) => "a fault",
        }
    }

    /// Tells whether the value is no element and holds none, like the `F` of `F := GF(3)`.
    pub(super) fn is_incidental(&self) -> bool {
        match self {
            Self::Row(_) | Self::Tuple(_) | Self::Element(..) | Self::Fault(_) => false,
            // These are cycles that are damaged, or else they would be no string.
            Self::Text(text) => match text.as_bytes() {
                [b'(' | b'[', .., b')' | b']'] => false,
                text => !(is_torn(text) && text.iter().any(u8::is_ascii_digit)),
            },
            _ => self.items().iter().all(|item| match &item.value {
                // These are entries that have been saved as text.
                Self::Text(text) if text.parse::<i32>().is_ok() => false,
                value => value.is_incidental(),
            }),
        }
    }

    pub(super) fn is_element(&self) -> bool {
        matches!(self, Self::Element(..) | Self::Tuple(_))
    }

    /// Tells whether a program could change the value in place.
    pub(super) fn is_mutable(&self) -> bool {
        matches!(self, Self::Row(_) | Self::List(_)) || self.kind() == "a matrix"
    }

    pub(super) fn has_integers(&self) -> bool {
        matches!(self, Self::Row(_)) || self.items().iter().any(|item| item.value.has_integers())
    }

    /// Decides what a tuple is on its own: a number if it has just one, and else a cycle.
    #[inline]
    pub(super) fn settled(self) -> Result<Self, Cause> {
        match &self {
            Self::Tuple(cycle) => match cycle.points() {
                &[number] => Ok(Self::Number(Number::Integer(number.into()))),
                _ => cycle.plain().map(Self::permutation),
            },
            _ => Ok(self),
        }
    }

    /// Returns a generator of a group or field, counting from 0, as Magma's `G.1` does from 1.
    pub(super) fn generator(&self, number: usize) -> Option<Self> {
        match self {
            Self::Field(_, Some(root)) if number == 0 => Some(Self::Number(root.clone())),
            // Magma generates a prime field by 1, and any other by a root of its Conway polynomial.
            &Self::Field(Domain::Finite(field), _) if number == 0 => Some(Self::Number(
                Number::scalar(field, field.primitive_power((field.degree() > 1).into())),
            )),
            Self::Polynomial(_) if number == 0 => Some(self.clone()),
            _ => self.items().get(number).map(|item| item.value.clone()),
        }
    }

    pub(super) fn negate(self) -> Result<Self, Cause> {
        self.settled()?.scale(&Number::Integer(-1))
    }

    pub(super) fn add(self, other: Self) -> Result<Self, Cause> {
        match (self.settled()?, other.settled()?) {
            (Self::Number(x), Self::Number(y)) => x.add(&y).map(Self::Number),
            (Self::Polynomial(x), Self::Polynomial(y)) => x.add(&y).map(Self::Polynomial),
            (Self::Polynomial(x), Self::Number(y)) | (Self::Number(y), Self::Polynomial(x)) => {
                x.add(&Polynomial(vec![y])).map(Self::Polynomial)
            }
            (x, y) => Err(undefined(&x, '+', &y)),
        }
    }

    #[inline]
    pub(super) fn multiply(self, other: Self, options: &Options) -> Result<Self, Cause> {
        match (self.settled()?, other.settled()?) {
            (Self::Number(scalar), value) | (value, Self::Number(scalar)) => value.scale(&scalar),
            (Self::Element(x, a), Self::Element(y, b)) => combine((x, a), (y, b), Group::multiply),
            (Self::Polynomial(x), Self::Polynomial(y)) => x.multiply(&y).map(Self::Polynomial),
            (x, y) if x.is_plain_matrix() || y.is_plain_matrix() => {
                x.in_ring(options)?.multiply(y.in_ring(options)?, options)
            }
            (x, y) => Err(undefined(&x, '*', &y)),
        }
    }

    /// Divides by a number.
    pub(super) fn divide(self, other: Self) -> Result<Self, Cause> {
        match other.settled()? {
            Self::Number(divisor) => self.settled()?.scale(&divisor.power(-1)?),
            _ => Err(Cause::Program),
        }
    }

    /// Tells whether this is a square of numbers that have not been given a ring.
    fn is_plain_matrix(&self) -> bool {
        matches!(self, Self::List(items) if rows(items).is_some_and(|rows| square(&rows).is_ok()))
    }

    /// Takes such a square for a matrix over the ring of the `options`, or else of characteristic 0.
    fn in_ring(self, options: &Options) -> Result<Self, Cause> {
        let ring = options.matrix_field().unwrap_or(Domain::Numbers);
        match self.is_plain_matrix() {
            true => matrix(&self, ring, None, options.integers).map(Self::matrix),
            false => Ok(self),
        }
    }

    #[inline]
    pub(super) fn power(self, other: Self, options: &Options) -> Result<Self, Cause> {
        match (self.settled()?, other.settled()?) {
            (Self::Number(x), Self::Number(Number::Integer(n))) => x.power(n).map(Self::Number),
            (Self::Number(x), Self::Number(y)) => rational_power(&x, &y).map(Self::Number),
            (x, y) if x.is_plain_matrix() || y.is_plain_matrix() => {
                x.in_ring(options)?.power(y.in_ring(options)?, options)
            }
            (Self::Element(x, counting), Self::Number(Number::Integer(n))) => {
                if n <= 0 && !x.is_invertible() {
                    return Err(Cause::Singular);
                } else if let Some(x) = x.exact() {
                    let base = if n < 0 { x.inverse() } else { Some(x.clone()) };
                    return Ok(Self::matrix(
                        exact_power(base.ok_or(Cause::Singular)?, n.unsigned_abs())?.into(),
                    ));
                }
                let group = Ambient::new(x.shape()).map_err(entries::refused)?;
                Ok(Self::Element(
                    power(&group, &x, n.into()).compact(),
                    counting,
                ))
            }
            (Self::Element(..), Self::Element(y, _)) if !y.is_invertible() => Err(Cause::Singular),
            (Self::Element(x, a), Self::Element(y, b)) => combine((x, a), (y, b), conjugate),
            (Self::Polynomial(x), Self::Number(Number::Integer(n @ 1..))) if x.0.len() > 1 => (1
                ..n)
                .try_fold(x.clone(), |power, _| power.multiply(&x))
                .map(Self::Polynomial),
            (x, y) => Err(undefined(&x, '^', &y)),
        }
    }

    pub(super) fn invert(self, options: &Options) -> Result<Self, Cause> {
        self.power(Self::Number(Number::Integer(-1)), options)
    }

    pub(super) fn scale(self, scalar: &Number) -> Result<Self, Cause> {
        match self {
            Self::Number(number) => number.multiply(scalar).map(Self::Number),
            Self::Angle(number) => number.multiply(scalar).map(Self::Angle),
            Self::Polynomial(x) => x
                .multiply(&Polynomial(vec![scalar.clone()]))
                .map(Self::Polynomial),
            Self::Row(mut row) => {
                for number in &mut row {
                    *number = number.multiply(scalar)?;
                }
                Ok(Self::Row(row))
            }
            Self::List(items) => {
                let scale = |item: Item| item.try_map(|value| value.scale(scalar));
                Self::list(items.into_iter().map(scale).collect::<Result<_, Cause>>()?)
            }
            Self::Element(element, _) => {
                let rows = Self::List(rows_of(&element, Position::Line(0))?);
                rows.scale(scalar)?.in_ring(&Options::default())
            }
            _ => Err(Cause::Invalid(format!(
                "{} cannot be multiplied by a number",
                self.kind()
            ))),
        }
    }
}

/// Returns the commutator of `values`, which is normed to the left.
pub(super) fn commutator<'a>(
    mut values: impl Iterator<Item = &'a Value>,
    options: &Options,
) -> Result<Value, Cause> {
    let first = values.next().ok_or(Cause::Program)?;
    values.try_fold(first.clone(), |x, y| {
        (x.clone().invert(options)?).multiply(x.power(y.clone(), options)?, options)
    })
}

fn undefined(x: &Value, operator: char, y: &Value) -> Cause {
    Cause::Invalid(format!(
        "`{operator}` is not supported between {} and {}",
        x.kind(),
        y.kind()
    ))
}

/// Applies `operation` in a group that holds both, where equal numbers are equal points.
fn combine(
    (mut x, a): (Element, Counting),
    (mut y, b): (Element, Counting),
    operation: impl Fn(&Ambient, &Element, &Element) -> Element,
) -> Result<Value, Cause> {
    let counting = match (a.shows_zero(), b.shows_zero()) {
        (Some(one), Some(other)) if one != other => {
            return Err(Cause::invalid(
                "one factor counts its points from 0, and one from 1",
            ));
        }
        (None, Some(_)) => b,
        (_, None) if a == Counting::Silent || a == Counting::Plain && b.is_plain() => b,
        _ => a,
    };
    for (element, own) in [(&mut x, a), (&mut y, b)] {
        if own.is_plain() && counting.shows_zero() == Some(true) {
            *element = shifted(element)?;
        }
    }
    let shape = entries::common_shape(x.shape(), y.shape())?;
    let group = Ambient::new(shape).map_err(entries::refused)?;
    let (x, y) = (entries::convert(&x, shape)?, entries::convert(&y, shape)?);
    let result = operation(&group, &x, &y).compact();
    result.exact().cloned().map(bounded).transpose()?;
    Ok(Value::Element(result, counting))
}
