//! Probabilities, either counted exactly or estimated from a sample.

use std::fmt;

use groupsift_core::chain::layout::Fraction;
use num_integer::Integer;
use serde::{Serialize, Serializer};

/// The normal quantile of a two-sided 99.99% interval.
const Z: f64 = 3.891;

/// A fraction in lowest terms. It displays and serialises as `13/165`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Ratio(u128, u128);

impl Ratio {
    /// The denominator must not be zero.
    pub(crate) fn new(numerator: u128, denominator: u128) -> Self {
        let divisor = numerator.gcd(&denominator);
        Self(numerator / divisor, denominator / divisor)
    }

    pub(crate) fn value(self) -> f64 {
        self.0 as f64 / self.1 as f64
    }

    /// Numerators are counts, so at most one product can saturate and the answer is exact.
    fn exceeds(self, other: Self) -> bool {
        self.0.saturating_mul(other.1) > other.0.saturating_mul(self.1)
    }
}

impl From<Fraction> for Ratio {
    fn from(Fraction(numerator, denominator): Fraction) -> Self {
        Self::new(numerator.into(), denominator.into())
    }
}

impl fmt::Display for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self(whole, 1) => write!(f, "{whole}"),
            Self(numerator, denominator) => write!(f, "{numerator}/{denominator}"),
        }
    }
}

impl Serialize for Ratio {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// The share of a set that has some property.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Share {
    Exact(Ratio),
    /// With Wilson's 99.99% confidence interval.
    Sampled {
        hits: usize,
        samples: usize,
        low: f64,
        high: f64,
    },
}

impl Share {
    pub(crate) fn exact(hits: usize, total: usize) -> Self {
        Self::Exact(Ratio::new(hits as u128, total as u128))
    }

    pub(crate) fn sampled(hits: usize, samples: usize) -> Self {
        let (k, n) = (hits as f64, samples as f64);
        let centre = k + Z * Z / 2.0;
        let radius = Z * (k * (n - k) / n + Z * Z / 4.0).sqrt();
        let end = |end: f64| end / (n + Z * Z);
        Self::Sampled {
            hits,
            samples,
            low: if hits == 0 { 0.0 } else { end(centre - radius) },
            high: if hits == samples {
                1.0
            } else {
                end(centre + radius)
            },
        }
    }

    pub(crate) fn is_exact(self) -> bool {
        matches!(self, Self::Exact(_))
    }

    /// Tells whether the share may be as large as `stated`.
    pub(crate) fn allows(self, stated: Ratio) -> bool {
        match self {
            Self::Exact(ratio) => !stated.exceeds(ratio),
            Self::Sampled { high, .. } => stated.value() <= high,
        }
    }

    /// Returns the least and the most that the share may be.
    pub(crate) fn interval(self) -> std::ops::RangeInclusive<f64> {
        match self {
            Self::Exact(ratio) => ratio.value()..=ratio.value(),
            Self::Sampled { low, high, .. } => low..=high,
        }
    }

    /// Returns the share that allows least.
    pub(crate) fn least(shares: impl IntoIterator<Item = Self>) -> Option<Self> {
        let most = |share: &Self| *share.interval().end();
        (shares.into_iter()).min_by(|x, y| most(x).total_cmp(&most(y)))
    }
}

impl fmt::Display for Share {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exact(ratio) => ratio.fmt(f),
            Self::Sampled {
                hits,
                samples,
                low,
                high,
            } => write!(
                f,
                "between {low:.5} and {high:.5} ({hits} of {samples} samples, 99.99% confidence)"
            ),
        }
    }
}
