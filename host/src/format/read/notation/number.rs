//! Integers and elements of finite fields, which mix as they do in GAP.

use crate::error::format::Cause;
use crate::format::entries::{self, Field, Numbering};
use crate::format::read::source::whole_number;

/// A matrix is held as these until its field is known, so they are small.
#[derive(Clone, Copy, Debug)]
pub(super) enum Number {
    Integer(i32),
    /// An element of GF(`order`), in MeatAxe's numbering.
    Scalar {
        order: u16,
        value: u8,
    },
}

impl Number {
    #[inline]
    pub(super) fn integer(number: i64) -> Result<Self, Cause> {
        i32::try_from(number)
            .map(Self::Integer)
            .map_err(|_| too_large())
    }

    pub(super) fn scalar(field: Field, value: u8) -> Self {
        Self::Scalar {
            order: field.order(),
            value,
        }
    }

    pub(super) fn as_integer(self) -> Option<i64> {
        match self {
            Self::Integer(number) => Some(number.into()),
            Self::Scalar { .. } => None,
        }
    }

    /// Tells whether this is 1, and one that leaves plain integers in `field` as they were read.
    pub(super) fn is_one_of(self, field: Option<Field>) -> bool {
        match self {
            Self::Integer(number) => number == 1,
            // GAP reduces integers, which agrees with MeatAxe's numbering only in a prime field.
            Self::Scalar { order, value } => {
                value == 1
                    && field.is_none_or(|field| {
                        field.order() == order && field.characteristic() == order
                    })
            }
        }
    }

    /// Returns the smallest field over which all are written, or `None` if all are integers.
    pub(super) fn field_of<'a>(
        numbers: impl IntoIterator<Item = &'a Self>,
    ) -> Result<Option<Field>, Cause> {
        let mut common: Option<Field> = None;
        for &number in numbers {
            let Self::Scalar { order, .. } = number else {
                continue;
            };
            if common
                .is_none_or(|common| common.order() != order && common.characteristic() != order)
            {
                let field = entries::field(order.into())?;
                let known = common.unwrap_or(field);
                let mixed =
                    || Cause::Invalid(format!("the fields {known:?} and {field:?} are mixed"));
                common = Some(entries::common_field(known, field).ok_or_else(mixed)?);
            }
        }
        Ok(common)
    }

    /// Returns this as an element of `field`.
    #[inline]
    pub(super) fn entry(self, field: Field, integers: Numbering) -> Result<u8, Cause> {
        let (order, value) = match self {
            Self::Integer(number) => return integers.entry(field, number.into()),
            Self::Scalar { order, value } => (order, value),
        };
        // The prime field has the same numbers in each extension.
        if order == field.order() || order == field.characteristic() {
            return Ok(value);
        }
        let own = entries::field(order.into())?;
        let (units, new_units) = (u32::from(order) - 1, u32::from(field.order()) - 1);
        let exponent = own.logarithm(value).unwrap_or(0) * new_units;
        if own.characteristic() != field.characteristic() || !exponent.is_multiple_of(units) {
            return Err(Cause::Invalid(format!(
                "an element of {own:?} does not lie in {field:?}"
            )));
        }
        // The Conway polynomials make Z(q) this power of the Z of a larger field.
        Ok(if value == 0 {
            0
        } else {
            field.primitive_power(exponent / units)
        })
    }

    pub(super) fn add(self, other: Self) -> Result<Self, Cause> {
        self.combine(other, |x, y| x + y, |field, x, y| field.add(x, y))
    }

    #[inline]
    pub(super) fn multiply(self, other: Self) -> Result<Self, Cause> {
        self.combine(other, |x, y| x * y, |field, x, y| field.multiply(x, y))
    }

    #[inline]
    fn combine(
        self,
        other: Self,
        of_integers: impl Fn(i64, i64) -> i64,
        in_field: impl Fn(Field, u8, u8) -> u8,
    ) -> Result<Self, Cause> {
        let Some(field) = Self::field_of(&[self, other])? else {
            let [x, y] = [self, other].map(|number| number.as_integer().unwrap_or_default());
            return Self::integer(of_integers(x, y));
        };
        let entry = |number: Self| number.entry(field, Numbering::Residue);
        Ok(Self::scalar(
            field,
            in_field(field, entry(self)?, entry(other)?),
        ))
    }

    pub(super) fn power(self, exponent: i32) -> Result<Self, Cause> {
        let no_inverse = || Cause::invalid("the number has no negative powers");
        match self {
            Self::Integer(base) => {
                let exponent = u32::try_from(exponent).map_err(|_| no_inverse())?;
                base.checked_pow(exponent)
                    .map(Self::Integer)
                    .ok_or_else(too_large)
            }
            Self::Scalar { order, value } => {
                let field = entries::field(order.into())?;
                let value = match field.logarithm(value) {
                    Some(logarithm) => {
                        let exponent = exponent.rem_euclid(i32::from(order) - 1).unsigned_abs();
                        field.primitive_power(logarithm * exponent)
                    }
                    None if exponent < 0 => return Err(no_inverse()),
                    None => u8::from(exponent == 0),
                };
                Ok(Self::Scalar { order, value })
            }
        }
    }
}

/// Returns the number in a quoted cell.
pub(super) fn quoted_number(text: &str) -> Option<Number> {
    let text = text.trim();
    let number = match text.strip_prefix('-') {
        _ if text.eq_ignore_ascii_case("true") => 1,
        _ if text.eq_ignore_ascii_case("false") => 0,
        Some(digits) => -whole_number(digits.as_bytes())?,
        None => whole_number(text.as_bytes())?,
    };
    Number::integer(number).ok()
}

fn too_large() -> Cause {
    Cause::limit("an integer", i32::MAX as usize)
}
