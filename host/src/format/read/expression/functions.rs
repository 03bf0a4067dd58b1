//! The functions of GAP and Magma that people use to write down elements.

use super::number::Number;
use super::value::{self, Item, Value};
use crate::element::{Element, Shape};
use crate::error::format::{Cause, FormatError};
use crate::format::entries::{self, Field, Numbering};

#[derive(Clone, Copy)]
pub(super) enum Function {
    /// `Z(q)`, `Z(p, d)` or `PrimitiveElement(F)`.
    PrimitiveRoot,
    Field,
    One,
    Zero,
    PermList,
    IdentityMatrix,
    /// `Matrix(F, rows)`, `Matrix(F, n, entries)` or `Matrix(F, n, n, entries)`.
    Matrix,
    /// Anything that stands for the elements among its arguments.
    Collection,
    Symmetric,
    GeneralLinear,
    /// `PermutationGroup<n | ..>`
    PermutationGroup,
    /// `MatrixGroup<n, F | ..>`
    MatrixGroup,
    /// `sub<G | ..>` or `Subgroup(G, ..)`
    Subgroup,
}

/// Tells whether a statement that begins with `name` can neither define nor change an element.
pub(super) fn says_nothing(name: &str) -> bool {
    matches!(
        name,
        "local" | "print" | "quit" | "QUIT" | "LoadPackage" | "SizeScreen"
    )
}

impl Function {
    pub(super) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "Z" | "PrimitiveElement" | "PrimitiveRoot" => Self::PrimitiveRoot,
            "GF" | "FiniteField" | "GaloisField" => Self::Field,
            "One" => Self::One,
            "Zero" => Self::Zero,
            "IdentityMat" => Self::IdentityMatrix,
            "PermList" => Self::PermList,
            "Matrix" | "ImmutableMatrix" => Self::Matrix,
            "Group"
            | "GroupByGenerators"
            | "GroupWithGenerators"
            | "GeneratorsOfGroup"
            | "Print"
            | "rec" => Self::Collection,
            "Sym" | "SymmetricGroup" => Self::Symmetric,
            "GL" | "GeneralLinearGroup" => Self::GeneralLinear,
            "PermutationGroup" => Self::PermutationGroup,
            "MatrixGroup" => Self::MatrixGroup,
            "sub" | "Subgroup" => Self::Subgroup,
            _ => return None,
        })
    }

    /// Calls the function, which the file calls `name`. `locate` places a fault of the whole call.
    pub(super) fn call(
        self,
        name: &str,
        mut arguments: Vec<Item>,
        locate: impl Fn(Cause) -> FormatError,
    ) -> Result<Value, FormatError> {
        let before_generators = match self {
            Self::PermutationGroup | Self::Subgroup => 1,
            Self::MatrixGroup => 2,
            Self::Collection => {
                arguments.retain(|argument| !argument.value.is_incidental());
                return Value::list(arguments).map_err(locate);
            }
            _ => arguments.len(),
        };
        let generators = arguments.split_off(before_generators.min(arguments.len()));
        let arguments: Vec<_> = arguments
            .into_iter()
            .map(|argument| argument.value)
            .collect();
        let unsupported = || Cause::Invalid(format!("`{name}` does not take these arguments here"));
        let value = self
            .apply(&arguments)
            .and_then(|value| value.ok_or_else(unsupported));
        let value = value.map_err(locate)?;
        let Value::Group(shape, _) = value else {
            return Ok(value);
        };
        let mut members = Vec::new();
        generators
            .into_iter()
            .try_for_each(|item| add_members(shape, item, &mut members))?;
        Ok(Value::Group(shape, members))
    }

    /// Returns `None` for arguments of the wrong kinds.
    fn apply(self, arguments: &[Value]) -> Result<Option<Value>, Cause> {
        let scalar = |field, value| Value::Number(Number::scalar(field, value));
        let group = |shape| Value::Group(shape, Vec::new());
        Ok(match (self, arguments) {
            (Self::PrimitiveRoot, _) => {
                field(arguments)?.map(|field| scalar(field, field.primitive_power(1)))
            }
            (Self::Field, _) => field(arguments)?.map(Value::Field),
            (Self::One | Self::Zero, [argument]) => {
                let field = match argument {
                    Value::Number(number) => Number::field_of([number])?,
                    _ => field(arguments)?,
                };
                field.map(|field| scalar(field, matches!(self, Self::One).into()))
            }
            (Self::PermList, [Value::Row(images)]) => {
                Some(Value::Element(value::permutation(images)?))
            }
            (Self::IdentityMatrix, [n, Value::Field(field)]) => {
                let Some(n) = natural(n) else { return Ok(None) };
                let n = entries::dimension(n, n)?;
                let values: Vec<_> = (0..n * n)
                    .map(|place| u8::from(place % (n + 1) == 0))
                    .collect();
                Some(Value::Element(entries::matrix(field, n, &values)?))
            }
            (Self::Matrix, [first, size @ .., body]) if size.len() <= 2 => {
                let size: Option<Vec<_>> = size.iter().map(natural).collect();
                let (Some(field), Some(size)) = (field(std::slice::from_ref(first))?, size) else {
                    return Ok(None);
                };
                let n = size
                    .first()
                    .zip(size.last())
                    .map(|(&rows, &columns)| entries::dimension(rows, columns));
                let element = match body {
                    Value::Element(element) => element.clone(),
                    _ => value::matrix(body, field, n.transpose()?, Numbering::Residue)?,
                };
                Some(Value::Element(element))
            }
            (Self::Symmetric | Self::PermutationGroup, [degree]) => {
                let degree = natural(degree).map(entries::degree).transpose()?;
                degree.map(|degree| group(Shape::Permutation { degree }))
            }
            (Self::GeneralLinear | Self::MatrixGroup, [n, rest @ ..]) => {
                let dimension = natural(n).map(|n| entries::dimension(n, n)).transpose()?;
                let shape = |(dimension, field): (_, Field)| Shape::Matrix {
                    field: field.order(),
                    dimension,
                };
                dimension.zip(field(rest)?).map(shape).map(group)
            }
            (Self::Subgroup, [Value::Group(shape, _)]) => Some(group(*shape)),
            _ => None,
        })
    }
}

fn natural(value: &Value) -> Option<u64> {
    match value {
        Value::Number(number) => number.as_integer()?.try_into().ok(),
        _ => None,
    }
}

/// Returns the field that is given as itself, by its order, or by its characteristic and degree.
fn field(arguments: &[Value]) -> Result<Option<Field>, Cause> {
    let order = match arguments {
        [Value::Field(field)] => return Ok(Some(field)),
        [order] => natural(order),
        [p, d] => natural(p)
            .zip(natural(d))
            .map(|(p, d)| p.saturating_pow(d as u32)),
        _ => None,
    };
    order.map(entries::field).transpose()
}

/// Adds `item` to `members`, or each of its items if it is a list of elements.
fn add_members(shape: Shape, item: Item, members: &mut Vec<Item>) -> Result<(), FormatError> {
    let Item { position, value } = item;
    let is_rows = |items: &[Item]| match (shape, items.first().map(|item| &item.value)) {
        (Shape::Matrix { dimension, .. }, Some(Value::Row(row))) => {
            row.len() != dimension * dimension
        }
        _ => false,
    };
    match value {
        Value::List(items) if !is_rows(&items) => {
            items
                .into_iter()
                .try_for_each(|item| add_members(shape, item, members))?;
        }
        value => {
            let element = member(shape, value).map_err(|cause| cause.at(position))?;
            members.push(Item {
                position,
                value: Value::Element(element),
            });
        }
    }
    Ok(())
}

fn member(shape: Shape, value: Value) -> Result<Element, Cause> {
    let element = match (shape, value) {
        (_, Value::Element(element)) => element,
        (Shape::Matrix { field, dimension }, value) => value::matrix(
            &value,
            entries::field(field.into())?,
            Some(dimension),
            Numbering::Residue,
        )?,
        (Shape::Permutation { degree }, Value::Row(images)) if images.len() != degree => {
            return Err(Cause::syntax(
                format!("{degree} images"),
                images.len().to_string(),
            ));
        }
        (_, Value::Row(images)) => value::permutation(&images)?,
        (_, value) => return Err(Cause::syntax("a permutation", value.kind())),
    };
    match (shape, element.shape()) {
        // Padding would let a few bytes of text claim the memory of the whole degree.
        (Shape::Permutation { degree }, Shape::Permutation { degree: own }) if own <= degree => {
            Ok(element)
        }
        _ => entries::convert(&element, shape),
    }
}

/// Evaluates Magma's `parent ! value`.
pub(super) fn coerce(parent: &Value, value: Value) -> Result<Value, Cause> {
    match (parent, value) {
        (&Value::Group(shape, _), value) => member(shape, value).map(Value::Element),
        (&Value::Field(field), Value::Number(number)) => Ok(Value::Number(Number::scalar(
            field,
            number.entry(field, Numbering::Residue)?,
        ))),
        (parent, _) => Err(Cause::syntax(
            "a group or a field before `!`",
            parent.kind(),
        )),
    }
}
