//! The functions with which people write down fields, elements and groups. A notation is a few rows
//! of this table.

mod fields;
mod groups;
mod matrices;
mod numbers;
mod permutations;

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::number::Number;
use super::skip::is_among;
use super::value::{self, Item, Made, Value};
use crate::error::format::Cause;
use crate::format::entries;
use crate::format::read::options::Options;
pub(super) use fields::residues;
use fields::{
    binary_matrix, field_generator, finite_field, indeterminate, natural, primitive_root,
    residue_ring, root, zero,
};
pub(super) use groups::{Generators, coerce, coerce_all};
use groups::{generators_of, group, one, residue};
use matrices::{cambridge_matrix, identity_matrix, linear, matrix};
pub(super) use numbers::constant as number;
use permutations::{any_permutation, cycles_from_one, row_of, symmetric, sympy_or_sage};

#[derive(Clone, Copy)]
pub(super) enum Constructor {
    /// It makes a value from the values of its arguments.
    Value(fn(&[Value], &Options) -> Made),
    /// It makes a group of the generators among its arguments.
    Group(Generators),
    /// It stands for the elements among its arguments, whose keywords are their names.
    Collection,
}

use Constructor::{Collection, Group, Value as Of};

#[rustfmt::skip]
const TABLE: &[(&str, Constructor)] = &[
    ("Z PrimitiveElement PrimitiveRoot", Of(primitive_root)),
    ("GF FiniteField GaloisField finite_field ext extension ExtensionField AlgebraicExtension", Of(finite_field)),
    ("gen RootOfDefiningPolynomial", Of(field_generator)),
    ("ffgen", Of(root)),
    ("PolynomialRing polynomial_ring Indeterminate X polygen", Of(indeterminate)),
    ("Polynomial", Of(|arguments, _| Ok(arguments.last().cloned()))),
    ("Mod mod ZmodnZObj ZmodpZObj", Of(residue)),
    ("gf", Of(binary_matrix)),
    ("range", Of(range)),
    ("Integers Zmod ZmodnZ IntegerModRing IntegerRing ResidueClassRing residue_ring", Of(residue_ring)),
    ("One Id Identity one", Of(one)),
    ("Zero", Of(zero)),
    ("array asarray tensor list tuple values Immutable ShallowCopy", Of(itself)),
    ("Integer int8 int16 int32 int64 uint8 uint16 uint32 uint64", Of(itself)),
    ("Inverse InversePermutation inv inverse", Of(inverse)),
    ("Comm comm", Of(|arguments, options| value::commutator(arguments.iter(), options).map(Some))),
    ("PermList Perm perm Vecsmall PermutationCycles PermutationList PermutationGroupElement", Of(any_permutation)),
    ("Permutation Cycle", Of(sympy_or_sage)),
    ("Cycles cperm", Of(cycles_from_one)),
    ("Matrix matrix Mat ImmutableMatrix MutableDenseMatrix ImmutableDenseMatrix", Of(matrix)),
    ("NewMatrix", Of(|arguments, options| matrix(arguments.get(1..).unwrap_or_default(), options))),
    ("CambridgeMatrix", Of(cambridge_matrix)),
    ("IdentityMat IdentityMatrix identity_matrix eye", Of(identity_matrix)),
    ("Sym SymmetricGroup symmetric_group", Of(symmetric)),
    ("GL GeneralLinearGroup general_linear_group MatrixSpace matrix_space MatrixAlgebra", Of(linear)),
    ("GeneratorsOfGroup Generators gens GroupGenerators", Of(generators_of)),
    ("Group GroupByGenerators GroupWithGenerators", Group(Generators::Any)),
    ("PermutationGroup permgroup permutation_group @permutation_group", Group(Generators::Permutations)),
    ("MatrixGroup matrix_group", Group(Generators::Matrices)),
    ("sub Subgroup subgroup", Group(Generators::Members)),
    ("Print rec dict", Collection),
];

/// The keywords whose values change no element. That of `gens` counts as a plain argument.
pub(super) const IDLE_KEYWORDS: &str =
    "dtype size Order name names sparse immutable check dups cached degree supergroup";

/// The functions for numbers of characteristic 0. Users also give such names as `E` and `S` to their moves
/// and groups, so these count only directly before a parenthesis, and where no variable has the name.
#[rustfmt::skip]
const NUMBERS: &[(&str, Constructor)] = &[
    ("E RootOfUnity zeta", Of(numbers::unity)),
    ("Sqrt sqrt ER SquareRoot", Of(numbers::radical)),
    ("EI", Of(numbers::imaginary_radical)),
    ("EB", Of(numbers::half_gauss_sum)),
    ("Rational Fraction", Of(numbers::fraction)),
    ("exp", Of(numbers::exponential)),
    ("cos", Of(|arguments, _| numbers::cosine_after(arguments, 0))),
    ("sin", Of(|arguments, _| numbers::cosine_after(arguments, -1))),
    ("CF CyclotomicField cyclotomic_field", Of(numbers::cyclotomic_field)),
    ("QuadraticField quadratic_field", Of(numbers::quadratic_field)),
    ("Rationals RationalField UniversalCyclotomicField", Of(|_, _| Ok(Some(numbers::ALL)))),
    ("S sympify", Of(itself)),
];

/// What names a ring that is not supported, or makes an element of one.
#[rustfmt::skip]
const OTHER_RINGS: [(&str, &str); 3] = [
    ("NumberField number_field", "a number field that is given by a polynomial"),
    ("RR CC RDF CDF RealField ComplexField", "the field of real or complex numbers"),
    ("Zp Qp pAdicRing pAdicField GaloisRing", "a p-adic ring or a quotient of one"),
];

/// Returns the refusal of a `name` that is not defined.
pub(super) fn unknown(name: &str, is_call: bool) -> Cause {
    let last = name.rsplit('.').next().unwrap_or_default();
    let mut rings = OTHER_RINGS.iter().filter(|_| is_call || last.len() > 1);
    match rings.find(|(names, _)| is_among(last, names)) {
        Some((_, ring)) => Cause::ring(*ring),
        None => Cause::UnknownName(name.into()),
    }
}

impl Constructor {
    pub(super) fn named(name: &str) -> Option<Self> {
        static BY_NAME: LazyLock<FxHashMap<&str, Constructor>> = LazyLock::new(|| {
            let rows = TABLE.iter();
            rows.flat_map(|&(names, row)| names.split(' ').map(move |name| (name, row)))
                .collect()
        });
        BY_NAME.get(name).copied()
    }

    /// Returns one of the [`NUMBERS`].
    pub(super) fn for_numbers(name: &str) -> Option<Self> {
        let row = NUMBERS.iter().find(|(names, _)| is_among(name, names));
        row.map(|&(_, function)| function)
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

fn itself(arguments: &[Value], _: &Options) -> Made {
    Ok(match arguments {
        [Value::Tuple(numbers)] => Some(Value::Row(row_of(numbers))),
        [value] => Some(value.clone()),
        _ => None,
    })
}

/// Python's `range`, for a set of points.
fn range(arguments: &[Value], _: &Options) -> Made {
    let (first, end) = match arguments.iter().map(natural).collect::<Vec<_>>()[..] {
        [Some(end)] => (0, end),
        [Some(first), Some(end)] if first < end => (first, end),
        _ => return Err(Cause::Program),
    };
    let points = first as i64..entries::degree(end)? as i64;
    Ok(Some(Value::Row(points.map(Number::Integer).collect())))
}

fn inverse(arguments: &[Value], options: &Options) -> Made {
    let [value] = arguments else { return Ok(None) };
    value.clone().invert(options).map(Some)
}
