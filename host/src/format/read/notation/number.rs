//! Numbers and the elements of finite rings, which mix as they do in GAP.

use std::sync::Arc;

use num_bigint::BigInt;

use crate::algebra::power::square_and_multiply;
use crate::element::{Element, Embedding, Exact, Finite, Scalar};
use crate::error::format::Cause;
use crate::format::bounds::MAX_NUMBER_BITS;
use crate::format::entries::{self, Domain, Numbering};
use crate::format::read::source::whole_number;
use crate::meter;

/// A matrix is held as these until its ring is known, so they are small.
#[derive(Clone, Debug)]
pub(super) enum Number {
    Integer(i64),
    Scalar {
        ring: Finite,
        value: Scalar,
    },
    /// Any other number of characteristic 0, with its least conductor.
    Exact(Arc<Exact>),
}

impl Number {
    pub(super) fn scalar(ring: Finite, value: Scalar) -> Self {
        Self::Scalar { ring, value }
    }

    /// Takes the result of exact arithmetic, which is `None` if its field is beyond the limit.
    pub(super) fn exact(number: Option<Exact>) -> Result<Self, Cause> {
        let number = bounded(number.ok_or_else(entries::large_conductor)?)?.shrunk();
        let whole = number.numerator().filter(|_| number.is_integral());
        Ok(match whole.and_then(|x| x.try_into().ok()) {
            Some(small) => Self::Integer(small),
            None => Self::Exact(number.into()),
        })
    }

    /// Reads decimal `digits` of any length.
    pub(super) fn long(digits: Vec<u8>) -> Result<Self, Cause> {
        let parse = move || BigInt::parse_bytes(&digits, 10).map(Exact::integer);
        Self::exact(meter::aside(parse))
    }

    pub(super) fn as_integer(&self) -> Option<i64> {
        match *self {
            Self::Integer(number) => Some(number),
            _ => None,
        }
    }

    /// Returns the number, unless it lies in a finite ring.
    pub(super) fn as_exact(&self) -> Option<Exact> {
        match self {
            &Self::Integer(number) => Some(Exact::integer(number)),
            Self::Scalar { .. } => None,
            Self::Exact(number) => Some(Exact::clone(number)),
        }
    }

    /// Returns the numerator and the denominator of a rational number, if they are small.
    pub(super) fn as_fraction(&self) -> Option<(i64, i64)> {
        let number = self.as_exact()?;
        Some((
            number.numerator()?.try_into().ok()?,
            number.denominator.try_into().ok()?,
        ))
    }

    /// Tells whether this is of characteristic 0, and neither a point nor the number of a field's element.
    pub(super) fn means_itself(&self) -> bool {
        matches!(self, Self::Integer(..0) | Self::Exact(_))
    }

    /// Returns the memory that the number holds on the heap.
    #[inline]
    pub(super) fn bytes(&self) -> usize {
        match self {
            Self::Exact(number) => number.bytes(),
            _ => 0,
        }
    }

    /// Tells whether this is 1, and one that leaves plain integers in `domain` as they were read.
    pub(super) fn is_one_of(&self, domain: Option<Domain>) -> bool {
        match *self {
            Self::Integer(1) => true,
            // GAP reduces integers, which agrees with MeatAxe's numbering only in a prime field.
            Self::Scalar { ring, value: 1 } => {
                domain.is_none_or(|own| own == Domain::Finite(ring) && ring.degree() == 1)
            }
            _ => false,
        }
    }

    /// Returns the smallest finite ring over which all are written, or `None` if none shows one.
    pub(super) fn ring_of<'a>(
        numbers: impl IntoIterator<Item = &'a Self>,
    ) -> Result<Option<Finite>, Cause> {
        let mut common: Option<Finite> = None;
        for number in numbers {
            if let &Self::Scalar { ring, .. } = number {
                let known = common.unwrap_or(ring);
                let mixed =
                    || Cause::Invalid(format!("the fields {known:?} and {ring:?} are mixed"));
                common = Some(entries::common_ring(known, ring).ok_or_else(mixed)?);
            }
        }
        Ok(common)
    }

    /// Returns this as an element of `ring`.
    #[inline]
    pub(super) fn entry(&self, ring: Finite, integers: Numbering) -> Result<Scalar, Cause> {
        match *self {
            Self::Integer(number) => integers.entry(ring, number),
            Self::Scalar { ring: own, value } if own == ring => Ok(value),
            Self::Scalar { ring: own, value } => {
                (Embedding::new(own, ring).and_then(|x| x.of(value))).ok_or_else(|| {
                    Cause::Invalid(format!("an element of {own:?} does not lie in {ring:?}"))
                })
            }
            Self::Exact(ref number) => {
                let residue =
                    |x: &BigInt| ring.integer((x % ring.characteristic()).try_into().unwrap_or(0));
                let may_reduce = integers == Numbering::Residue
                    || !ring.is_field()
                    || ring.degree() == 1 && !number.is_integral();
                let parts = (number.numerator().filter(|_| may_reduce))
                    .zip(ring.invert(residue(&number.denominator)));
                (parts.map(|(numerator, inverse)| ring.multiply(residue(&numerator), inverse)))
                    .ok_or_else(|| {
                        Cause::Invalid(format!(
                            "the entry {number:.40} does not lie in {ring:?}",
                            number = number.to_string()
                        ))
                    })
            }
        }
    }

    pub(super) fn add(&self, other: &Self) -> Result<Self, Cause> {
        self.combine(other, (i64::checked_add, Finite::add, Exact::add))
    }

    #[inline]
    pub(super) fn multiply(&self, other: &Self) -> Result<Self, Cause> {
        self.combine(other, (i64::checked_mul, Finite::multiply, Exact::multiply))
    }

    pub(super) fn divide(&self, other: &Self) -> Result<Self, Cause> {
        self.multiply(&other.power(-1)?)
    }

    #[inline]
    fn combine(
        &self,
        other: &Self,
        (of_integers, in_ring, exactly): Operation,
    ) -> Result<Self, Cause> {
        if let Some(result) = self
            .as_integer()
            .zip(other.as_integer())
            .and_then(|(x, y)| of_integers(x, y))
        {
            return Ok(Self::Integer(result));
        }
        let Some(ring) = Self::ring_of([self, other])? else {
            return Self::exact(
                self.as_exact()
                    .zip(other.as_exact())
                    .and_then(|(x, y)| x.combined(&y, exactly)),
            );
        };
        let entry = |number: &Self| number.entry(ring, Numbering::Residue);
        Ok(Self::scalar(
            ring,
            in_ring(ring, entry(self)?, entry(other)?),
        ))
    }

    pub(super) fn power(&self, exponent: i64) -> Result<Self, Cause> {
        let no_inverse =
            || Cause::invalid("the number has no inverse, so nothing can be divided by it");
        if let Self::Scalar { ring, value } = *self {
            let base = if exponent < 0 {
                ring.invert(value)
            } else {
                Some(value)
            };
            return Ok(Self::scalar(
                ring,
                ring.power(base.ok_or_else(no_inverse)?, exponent.unsigned_abs()),
            ));
        }
        let base = self.as_exact().and_then(|x| {
            if exponent < 0 {
                x.reciprocal()
            } else {
                Some(x)
            }
        });
        Self::exact(Some(exact_power(
            base.ok_or_else(no_inverse)?,
            exponent.unsigned_abs(),
        )?))
    }
}

/// A sum or a product: of integers if it fits, in a finite ring, and of exact numbers.
type Operation = (
    fn(i64, i64) -> Option<i64>,
    fn(Finite, Scalar, Scalar) -> Scalar,
    fn(&Exact, &Exact) -> Exact,
);

/// Returns a number or a matrix, unless its coefficients are beyond the limit.
pub(super) fn bounded(x: Exact) -> Result<Exact, Cause> {
    match x.bits().max(x.denominator.bits()) <= MAX_NUMBER_BITS as u64 {
        true => Ok(x),
        false => Err(too_long()),
    }
}

/// Returns a power of a number or a matrix, and stops as soon as that is beyond the limit.
pub(super) fn exact_power(base: Exact, exponent: u64) -> Result<Exact, Cause> {
    let one = Exact::identity(base.conductor, base.dimension);
    let multiply =
        |x: &Option<Exact>, y: &Option<Exact>| bounded(x.as_ref()?.multiply(y.as_ref()?)).ok();
    (square_and_multiply(&Some(base), &exponent.into(), multiply).unwrap_or(Some(one)))
        .ok_or_else(too_long)
}

fn too_long() -> Cause {
    Cause::limit("the number of bits in a number", MAX_NUMBER_BITS)
}

/// The entries of a matrix, in the form that it will hold them in.
pub(super) enum Entries {
    Scalars(Finite, Vec<Scalar>),
    Numbers(Vec<Exact>),
}

impl Entries {
    pub(super) fn new(domain: Domain) -> Self {
        domain.finite().map_or(Self::Numbers(Vec::new()), |ring| {
            Self::Scalars(ring, Vec::new())
        })
    }

    #[inline]
    pub(super) fn push(&mut self, number: &Number, integers: Numbering) -> Result<(), Cause> {
        match self {
            Self::Scalars(ring, all) => all.push(number.entry(*ring, integers)?),
            Self::Numbers(all) => {
                meter::spend(4 * size_of::<Exact>());
                all.push((number.as_exact()).ok_or_else(|| {
                    Cause::syntax(
                        "a number of characteristic 0",
                        "an element of a finite ring",
                    )
                })?);
            }
        }
        Ok(())
    }

    /// Returns the matrix, of which all entries must have been pushed.
    pub(super) fn finish(self) -> Result<Element, Cause> {
        match self {
            Self::Scalars(ring, all) => Ok(Element::from_scalars(ring, all)),
            Self::Numbers(all) => entries::exact_matrix(&all),
        }
    }
}

/// Returns the number in a quoted cell.
pub(super) fn quoted_number(text: &str) -> Option<Number> {
    let text = text.trim();
    Some(Number::Integer(match text.strip_prefix('-') {
        _ if text.eq_ignore_ascii_case("true") => 1,
        _ if text.eq_ignore_ascii_case("false") => 0,
        Some(digits) => -whole_number(digits.as_bytes())?,
        None => whole_number(text.as_bytes())?,
    }))
}
