//! The functions with which people write down fields, elements and groups. A notation is a few rows
//! of this table.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::cycles::Cycles;
use super::number::Number;
use super::value::{self, Item, Value, cycles};
use crate::element::{Element, Shape};
use crate::error::format::Cause;
use crate::format::entries::{self, Field, Numbering};
use crate::format::read::options::Options;
use crate::format::read::points::Counting;

/// The value of a call, or `None` for arguments of the wrong kinds.
type Made = Result<Option<Value>, Cause>;

#[derive(Clone, Copy)]
pub(super) enum Constructor {
    /// It makes a value from the values of its arguments.
    Value(fn(&[Value], &Options) -> Made),
    /// It makes a group of the generators among its arguments.
    Group(Generators),
    /// It stands for the elements among its arguments, whose keywords are their names.
    Collection,
}

/// How the generators of a group are written.
#[derive(Clone, Copy)]
pub(super) enum Generators {
    Any,
    /// As permutations in any form, after the degree if that is given.
    Permutations,
    /// As matrices, after the dimension and the field if those are given.
    Matrices,
    /// As members of the group that comes first.
    Members,
}

use Constructor::{Collection, Group, Value as Of};

#[rustfmt::skip]
const TABLE: &[(&str, Constructor)] = &[
    ("Z PrimitiveElement PrimitiveRoot", Of(primitive_root)),
    ("GF FiniteField GaloisField", Of(finite_field)),
    ("gen", Of(field_generator)),
    ("Integers Zmod IntegerModRing", Of(prime_field)),
    ("One Id Identity one", Of(one)),
    ("Zero", Of(zero)),
    ("array asarray tensor list tuple values Immutable ShallowCopy", Of(itself)),
    ("Integer int8 int16 int32 int64 uint8 uint16 uint32 uint64", Of(itself)),
    ("Inverse InversePermutation inv inverse", Of(inverse)),
    ("PermList perm PermutationCycles PermutationList PermutationGroupElement", Of(any_permutation)),
    ("Permutation Cycle", Of(sympy_or_sage)),
    ("Cycles cperm", Of(cycles_from_one)),
    ("Matrix matrix ImmutableMatrix MutableDenseMatrix ImmutableDenseMatrix", Of(matrix)),
    ("NewMatrix", Of(|arguments, options| matrix(arguments.get(1..).unwrap_or_default(), options))),
    ("CambridgeMatrix", Of(cambridge_matrix)),
    ("IdentityMat IdentityMatrix identity_matrix eye", Of(identity_matrix)),
    ("Sym SymmetricGroup symmetric_group", Of(symmetric)),
    ("GL GeneralLinearGroup general_linear_group MatrixSpace matrix_space MatrixAlgebra", Of(linear)),
    ("GeneratorsOfGroup Generators gens GroupGenerators", Of(generators_of)),
    ("Group GroupByGenerators GroupWithGenerators", Group(Generators::Any)),
    ("PermutationGroup permutation_group @permutation_group", Group(Generators::Permutations)),
    ("MatrixGroup matrix_group", Group(Generators::Matrices)),
    ("sub Subgroup subgroup", Group(Generators::Members)),
    ("Print rec dict", Collection),
];

/// The keywords whose values change no element. That of `gens` counts as a plain argument.
pub(super) const IDLE_KEYWORDS: &str =
    "dtype size Order name names sparse immutable check canonicalize dups cached";

impl Constructor {
    pub(super) fn named(name: &str) -> Option<Self> {
        static BY_NAME: LazyLock<FxHashMap<&str, Constructor>> = LazyLock::new(|| {
            let rows = TABLE.iter();
            rows.flat_map(|&(names, row)| names.split(' ').map(move |name| (name, row)))
                .collect()
        });
        BY_NAME.get(name).copied()
    }

    /// Calls the function, which the file calls `name`.
    pub(super) fn call(
        self,
        name: &str,
        mut arguments: Vec<Item>,
        options: &Options,
    ) -> Result<Value, Cause> {
        let made = match self {
            Self::Value(make) => {
                let values: Vec<_> = arguments.into_iter().map(|item| item.value).collect();
                make(&values, options)?
            }
            Self::Group(generators) => group(generators, arguments)?,
            Self::Collection => {
                arguments.retain(|argument| !argument.value.is_incidental());
                for argument in &mut arguments {
                    if let Value::List(items) = &mut argument.value {
                        items.iter_mut().for_each(Item::settle_cycle);
                    }
                }
                Some(Value::list(arguments)?)
            }
        };
        made.ok_or_else(|| Cause::Invalid(format!("`{name}` does not take these arguments here")))
    }
}

/// Returns the value of a name that every file has.
pub(super) fn constant(name: &str) -> Option<Value> {
    Some(match name {
        "True" | "true" | "TRUE" | "np.True_" => Value::Number(Number::Integer(1)),
        "False" | "false" | "FALSE" | "np.False_" => Value::Number(Number::Integer(0)),
        // Magma's name for the group that it is printing.
        "$" => Value::Space(None),
        // GAP's filters say only how a matrix is stored.
        _ if name.starts_with("Is") && name.ends_with("Rep") => Value::Text(String::new()),
        _ => return None,
    })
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
        [order] | [order, Value::Text(_)] => natural(order),
        [p, d] => natural(p)
            .zip(natural(d))
            .map(|(p, d)| p.saturating_pow(d as u32)),
        _ => None,
    };
    order.map(entries::field).transpose()
}

fn scalar(field: Field, value: u8) -> Value {
    Value::Number(Number::scalar(field, value))
}

fn primitive_root(arguments: &[Value], _: &Options) -> Made {
    Ok(field(arguments)?.map(|field| scalar(field, field.primitive_power(1))))
}

fn finite_field(arguments: &[Value], _: &Options) -> Made {
    Ok(field(arguments)?.map(Value::Field))
}

fn field_generator(arguments: &[Value], _: &Options) -> Made {
    Ok(match arguments {
        [field @ Value::Field(_)] => field.generator(0),
        _ => None,
    })
}

fn prime_field(arguments: &[Value], _: &Options) -> Made {
    let is_prime = |field: &Field| field.order() == field.characteristic();
    Ok(field(arguments)?.filter(is_prime).map(Value::Field))
}

/// Returns the field that is given as itself or by one of its elements.
fn field_around(arguments: &[Value]) -> Result<Option<Field>, Cause> {
    match arguments {
        [Value::Number(number)] => Number::field_of([number]),
        _ => field(arguments),
    }
}

fn one(arguments: &[Value], _: &Options) -> Made {
    match arguments {
        [group @ (Value::Group(_) | Value::Space(_))] => identity(shape_of(group)).map(Some),
        _ => Ok(field_around(arguments)?.map(|field| scalar(field, 1))),
    }
}

fn zero(arguments: &[Value], _: &Options) -> Made {
    Ok(field_around(arguments)?.map(|field| scalar(field, 0)))
}

fn itself(arguments: &[Value], _: &Options) -> Made {
    Ok(match arguments {
        [Value::Tuple(numbers)] => Some(Value::Row(row_of(numbers))),
        [value] => Some(value.clone()),
        _ => None,
    })
}

fn row_of(numbers: &Cycles) -> Vec<Number> {
    let numbers = numbers.points().iter();
    numbers.map(|x| Number::Integer(x.cast_signed())).collect()
}

fn inverse(arguments: &[Value], _: &Options) -> Made {
    let [value] = arguments else { return Ok(None) };
    value
        .clone()
        .power(Value::Number(Number::Integer(-1)))
        .map(Some)
}

fn cycles_in(list: &[Item]) -> Result<Option<Cycles>, Cause> {
    cycles(list.iter().map(|item| &item.value))
}

/// Reads what can only be one permutation: cycles, images, or a list of cycles.
fn permutation(value: Value) -> Result<Value, Cause> {
    let permutation = match &value {
        Value::Element(element, _) if element.images().is_some() => return Ok(value),
        Value::Tuple(cycle) => Some(cycle.plain()?),
        Value::Row(images) => Some(value::images(images)?),
        Value::List(items) => {
            let cycles = value::tuples(items).map_or_else(|| cycles_in(items), |x| Ok(Some(x)))?;
            cycles.map(|cycles| cycles.plain()).transpose()?
        }
        _ => None,
    };
    let refusal = || Cause::syntax("a permutation", value.kind());
    permutation.map(Value::permutation).ok_or_else(refusal)
}

/// Leaves out the group that OSCAR takes as a first argument.
fn without_parent(arguments: &[Value]) -> &[Value] {
    match arguments {
        [Value::Group(_) | Value::Space(_), rest @ ..] => rest,
        _ => arguments,
    }
}

fn any_permutation(arguments: &[Value], _: &Options) -> Made {
    let [value] = without_parent(arguments) else {
        return Ok(None);
    };
    permutation(value.clone()).map(Some)
}

/// The forms that only SymPy has count from 0. Those that Sage has too show how they count.
fn sympy_or_sage(arguments: &[Value], options: &Options) -> Made {
    let cycles = match arguments {
        [Value::Tuple(numbers)] if numbers.could_be_images() => {
            return permutation(Value::Row(row_of(numbers))).map(Some);
        }
        [Value::List(lists)] if value::rows(lists).is_some() => cycles_in(lists)?,
        [] | [Value::Number(_), ..] => {
            let numbers = arguments.iter().map(|argument| match argument {
                Value::Number(number) => Some(*number),
                _ => None,
            });
            let row = numbers.collect::<Option<_>>().map(Value::Row);
            row.map(|row| cycles([&row])).transpose()?.flatten()
        }
        _ => return any_permutation(arguments, options),
    };
    let element = cycles.map(|cycles| cycles.product()).transpose()?;
    Ok(element.map(|element| Value::Element(element, Counting::Cycles { from_zero: true })))
}

fn cycles_from_one(arguments: &[Value], _: &Options) -> Made {
    let cycles = match without_parent(arguments) {
        [Value::List(lists)] => cycles_in(lists)?,
        lists => cycles(lists)?,
    };
    let element = cycles.map(|cycles| cycles.disjoint(1)).transpose()?;
    Ok(element.map(|element| Value::Element(element, Counting::Cycles { from_zero: false })))
}

/// Takes a field, then perhaps one or both dimensions, then rows or entries. Without the field,
/// the entries have their own or are plain integers.
fn matrix(arguments: &[Value], options: &Options) -> Made {
    let (field, integers, size, body) = match arguments {
        [.., Value::Element(element, _)] if element.images().is_none() => {
            return Ok(Some(Value::matrix(element.clone())));
        }
        // GAP gives a field by its order, and the others give a dimension in that place.
        [Value::Field(_), size @ .., body]
        | [Value::Number(_), size @ .., body @ Value::List(_)]
            if size.len() <= 2 * usize::from(matches!(arguments[0], Value::Field(_))) =>
        {
            (field(&arguments[..1])?, Numbering::Residue, size, body)
        }
        [size @ .., body] if size.len() <= 2 => {
            let own = match body {
                Value::Row(entries) => Number::field_of(entries)?,
                _ => None,
            };
            let field = own.or(options.matrix_field()).ok_or(Cause::MissingField)?;
            let integers = own.map_or(Numbering::Plain, |_| Numbering::Residue);
            (Some(field), integers, size, body)
        }
        _ => return Ok(None),
    };
    let size: Option<Vec<_>> = size.iter().map(natural).collect();
    let (Some(field), Some(size)) = (field, size) else {
        return Ok(None);
    };
    let ends = size.first().zip(size.last());
    let n = ends.map(|(&rows, &columns)| entries::dimension(rows, columns));
    Ok(Some(Value::matrix(value::matrix(
        body,
        field,
        n.transpose()?,
        integers,
    )?)))
}

/// The online ATLAS gives a mode, the field, the dimension, and the entries in the MeatAxe's
/// numbering: as strings of digits, or as integers.
fn cambridge_matrix(arguments: &[Value], _: &Options) -> Made {
    let [_, Value::Field(field), n, body] = arguments else {
        return Ok(None);
    };
    let Some(n) = natural(n) else { return Ok(None) };
    let mut digits = Vec::new();
    for item in body.items() {
        match &item.value {
            Value::Text(row) if row.bytes().all(|byte| byte.is_ascii_digit()) => {
                digits.extend(row.bytes().map(|x| Number::Integer((x - b'0').into())));
            }
            _ => return Ok(None),
        }
    }
    let (digits, n) = (Value::Row(digits), Some(entries::dimension(n, n)?));
    let entries = if matches!(body, Value::Row(_)) {
        body
    } else {
        &digits
    };
    Ok(Some(Value::matrix(value::matrix(
        entries,
        field,
        n,
        Numbering::MeatAxe,
    )?)))
}

fn identity(shape: Option<Shape>) -> Result<Value, Cause> {
    let Some(Shape::Matrix {
        field,
        dimension: n,
    }) = shape
    else {
        return entries::permutation(vec![0]).map(Value::matrix);
    };
    let values: Vec<_> = (0..n * n).map(|at| u8::from(at % (n + 1) == 0)).collect();
    entries::matrix(entries::field(field.into())?, n, &values).map(Value::matrix)
}

/// Reads a dimension and a field, in either order.
fn matrix_shape(arguments: &[Value]) -> Result<Option<Shape>, Cause> {
    let (field, rows, columns) = match arguments {
        [Value::Field(field), n] => (Some(*field), n, n),
        [Value::Field(field), rows, columns] => (Some(*field), rows, columns),
        [n, rest @ ..] => (
            field_around(rest)?.map_or_else(|| field(rest), |x| Ok(Some(x)))?,
            n,
            n,
        ),
        [] => return Ok(None),
    };
    let (Some(field), Some(rows), Some(columns)) = (field, natural(rows), natural(columns)) else {
        return Ok(None);
    };
    let (field, dimension) = (field.order(), entries::dimension(rows, columns)?);
    Ok(Some(Shape::Matrix { field, dimension }))
}

fn identity_matrix(arguments: &[Value], options: &Options) -> Made {
    let shape = match arguments {
        [n] => {
            let field = options.matrix_field().ok_or(Cause::MissingField)?;
            matrix_shape(&[n.clone(), Value::Field(field)])?
        }
        _ => matrix_shape(arguments)?,
    };
    shape.map(|shape| identity(Some(shape))).transpose()
}

fn permutation_shape(degree: &Value) -> Result<Option<Shape>, Cause> {
    let degree = natural(degree).map(entries::degree).transpose()?;
    Ok(degree.map(|degree| Shape::Permutation { degree }))
}

fn symmetric(arguments: &[Value], _: &Options) -> Made {
    Ok(match arguments {
        [Value::Row(_)] => Some(Value::Space(None)),
        [degree] => permutation_shape(degree)?.map(|shape| Value::Space(Some(shape))),
        _ => None,
    })
}

fn linear(arguments: &[Value], _: &Options) -> Made {
    Ok(matrix_shape(arguments)?.map(|shape| Value::Space(Some(shape))))
}

fn generators_of(arguments: &[Value], _: &Options) -> Made {
    match arguments {
        [Value::Group(generators)] => Ok(Some(Value::List(generators.clone()))),
        [list @ Value::List(_)] => Ok(Some(list.clone())),
        _ => Err(Cause::Program),
    }
}

/// Returns what a group says about the lists that are to be its members.
fn shape_of(group: &Value) -> Option<Shape> {
    let shapes = group.items().iter().map(|item| match &item.value {
        Value::Element(element, _) if element.images().is_none() => Some(element.shape()),
        _ => None,
    });
    match group {
        Value::Space(shape) => *shape,
        _ => shapes.reduce(|x, y| entries::common_shape(x?, y?).ok())?,
    }
}

fn group(generators: Generators, mut arguments: Vec<Item>) -> Made {
    let Some(position) = arguments.first().map(|argument| argument.position) else {
        return Ok(None);
    };
    let is_size = |item: &&Item| matches!(item.value, Value::Number(_) | Value::Field(_));
    let count = match generators {
        Generators::Members => 1,
        _ => arguments.iter().take_while(is_size).count(),
    };
    let before: Vec<_> = arguments.drain(..count).map(|item| item.value).collect();
    let shape = match (generators, &before[..]) {
        (Generators::Members, [parent @ (Value::Group(_) | Value::Space(_))]) => {
            Some(shape_of(parent))
        }
        (Generators::Permutations, [degree]) => permutation_shape(degree)?.map(Some),
        (Generators::Matrices, [_, _]) => matrix_shape(&before)?.map(Some),
        (_, []) => Some(None),
        _ => None,
    };
    let Some(shape) = shape else { return Ok(None) };
    // GAP's `Group(list, identity)` has the identity in case the list is empty.
    if let [list, last] = &arguments[..]
        && matches!(&list.value, Value::List(items) if value::rows(items).is_none())
        && is_identity(&last.value)
    {
        arguments.remove(usize::from(!list.value.items().is_empty()));
    }
    if arguments.is_empty() {
        return Ok(Some(Value::Space(shape)));
    }
    let permutations = matches!(generators, Generators::Permutations)
        || matches!((generators, shape), (Generators::Members, None));
    let mut members = Vec::new();
    for argument in arguments {
        match argument.value {
            Value::List(items) if permutations || !is_matrix(&items, shape) => {
                members.extend(items)
            }
            _ => members.push(argument),
        }
    }
    if members.is_empty() {
        members.push(Item::new(position, identity(shape)?));
    }
    // A fault keeps the line of its generator.
    for Item {
        position, value, ..
    } in &mut members
    {
        let written = std::mem::replace(value, Value::Space(None));
        let made = match (shape, written) {
            (None, written) if !permutations => Ok(written),
            (_, written) => member(shape, written),
        };
        *value = made.unwrap_or_else(|cause| Value::Fault(cause.at(*position)));
    }
    Value::Group(members).within_depth().map(Some)
}

fn is_identity(value: &Value) -> bool {
    let element = |value| match value {
        Ok(Value::Element(element, _)) => Some::<Element>(element),
        _ => None,
    };
    element(value.clone().settled()).is_some_and(|x| {
        element(identity(Some(x.shape()))).and_then(|one| one.convert(x.shape())) == Some(x)
    })
}

/// Tells the rows of one matrix from Magma's list of matrices, each with all its entries.
fn is_matrix(items: &[Item], shape: Option<Shape>) -> bool {
    match (shape, value::rows(items)) {
        (Some(Shape::Matrix { dimension, .. }), Some(rows)) => {
            rows[0].len() != dimension * dimension
        }
        (None, Some(_)) => true,
        _ => false,
    }
}

fn member(shape: Option<Shape>, value: Value) -> Result<Value, Cause> {
    let value = match (shape, value) {
        (_, value @ Value::Element(..)) => value,
        (Some(Shape::Matrix { field, dimension }), value) => {
            let (field, n) = (entries::field(field.into())?, Some(dimension));
            Value::matrix(value::matrix(&value, field, n, Numbering::Residue)?)
        }
        (Some(Shape::Permutation { degree }), Value::Row(images)) if images.len() != degree => {
            return Err(Cause::syntax(
                format!("{degree} images"),
                images.len().to_string(),
            ));
        }
        (_, value) => permutation(value)?,
    };
    match (shape, value) {
        // Padding would let a few bytes of text claim the memory of the whole degree.
        (Some(shape), Value::Element(element, counting)) if !is_within(&element, shape) => {
            Ok(Value::Element(entries::convert(&element, shape)?, counting))
        }
        (_, value) => Ok(value),
    }
}

fn is_within(element: &Element, shape: Shape) -> bool {
    let own = element.images().map(<[u32]>::len);
    matches!((own, shape), (Some(own), Shape::Permutation { degree }) if own <= degree)
}

/// Evaluates Magma's `parent ! value`, Sage's `parent(value)` and OSCAR's `field[rows]`.
pub(super) fn coerce(parent: &Value, value: Value) -> Result<Value, Cause> {
    match (parent, value) {
        (Value::Group(_) | Value::Space(_), Value::Number(Number::Integer(1))) => {
            identity(shape_of(parent))
        }
        (Value::Group(_) | Value::Space(_), value) => member(shape_of(parent), value),
        (&Value::Field(field), Value::Number(number)) => {
            Ok(scalar(field, number.entry(field, Numbering::Residue)?))
        }
        // Over other fields, the systems disagree about what an integer stands for.
        (&Value::Field(field), rows @ Value::List(_))
            if field.order() == field.characteristic() =>
        {
            value::matrix(&rows, field, None, Numbering::Residue).map(Value::matrix)
        }
        _ => Err(Cause::Program),
    }
}
