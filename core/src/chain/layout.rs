//! The records of a chain file, format 1. `docs/chain-files.md` specifies the bytes.
//!
//! The file format is stable. These types are not: they are public only for the `groupsift`
//! crate, which writes chains.

use crc::{CRC_32_ISO_HDLC, Crc, NoTable};
use serde::{Deserialize, Serialize};

/// The first bytes of every chain file.
pub const MAGIC: [u8; 4] = *b"GSFT";

/// The byte after [`MAGIC`].
pub const VERSION: u8 = 1;

/// In the list of elements: the identity.
pub const IDENTITY: u16 = u16::MAX;

/// Returns the four bytes that end a file, given all the bytes before them.
pub fn checksum(bytes: &[u8]) -> [u8; 4] {
    const CRC: Crc<u32, NoTable> = Crc::<u32, NoTable>::new(&CRC_32_ISO_HDLC);
    CRC.checksum(bytes).to_le_bytes()
}

/// All that lies between the version and the checksum. Lists stay bytes and are read in place.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Body<'a> {
    /// The group's name.
    pub group: &'a str,
    /// The chain's name.
    pub name: &'a str,
    /// The number of generators.
    pub generators: u16,
    /// The one program, in the generators, that computes all the elements: four bytes a line.
    pub table: &'a [u8],
    /// Each element's value in the table, or [`IDENTITY`]: two bytes an element.
    pub elements: &'a [u8],
    /// How many of the elements the sift uses. The rest only serve verification.
    pub stored: u16,
    /// A bound on the number of the table's lines that one answer needs.
    pub table_lines_per_answer: u16,
    /// A sequence of [`Condition`](super::Condition)s.
    pub conditions: &'a [u8],
    /// A sequence of [`Step`]s.
    pub steps: &'a [u8],
    /// What only `chain show` and `chain verify` read: subgroups, orders and labels.
    pub notes: &'a [u8],
}

/// A run of neighbours in the list of elements.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Span {
    /// The index of the first.
    pub start: u16,
    /// How many there are.
    pub len: u16,
}

impl Span {
    /// Returns the indices.
    #[inline]
    pub fn range(self) -> core::ops::Range<usize> {
        usize::from(self.start)..usize::from(self.start) + usize::from(self.len)
    }
}

/// A probability: the numerator, then the denominator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fraction(pub u32, pub u32);

impl Fraction {
    /// Returns the nearest floating-point number.
    pub fn value(self) -> f64 {
        f64::from(self.0) / f64::from(self.1)
    }
}

/// One link of the chain: a search for `y` such that `gy` lies in the next subset.
///
/// `L` is how the record names elements: by a [`Span`] in a file, by a list in the host's tools.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Step<L = Span> {
    /// The stage's `a`, if the test looks at `a^(gy)`; or no element, if it looks at `gy`.
    pub conjugate: L,
    /// The sifting parameter: for every state, at least this share of the tries succeeds.
    pub p: Fraction,
    /// Where the tries come from.
    pub search: Search<L>,
    /// Which tries succeed.
    pub test: Test<L>,
    /// Either empty, or for each element that the test can match, a further factor for `g`.
    pub corrections: L,
    /// States that skip ahead after this step.
    pub branch: Option<Branch<L>>,
}

/// The source of a step's tries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Search<L = Span> {
    /// `BasicSiftRandom`, by product replacement from this pool.
    Random(L),
    /// `BasicSiftCosetReps` on these elements.
    CosetReps(L),
    /// `BasicSiftCosetReps` on a covering set that is closed under inversion: the identity, and
    /// then these elements, listed as `y₁, y₁⁻¹, y₂, y₂⁻¹, …` so that no try needs an inversion.
    Cover(L),
    /// Only the element with the index that the previous step's test matched.
    Handed(L),
}

/// A membership test for `x`, which is `gy` or `a^(gy)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Test<L = Span> {
    /// `x` commutes with one of these elements.
    Commutes(L),
    /// `x` conjugates `element` to one of `images`.
    Normalises {
        /// One element.
        element: L,
        /// What it may be conjugated to.
        images: L,
    },
    /// `x` is one of these elements.
    Equals(L),
    /// `IsMemberOrders` for the subgroup `K`.
    Orders {
        /// Generators of `K`.
        generators: L,
        /// The paper's `I`: bit `n` is set if `n` is one of the orders that `K` lacks.
        orders: u32,
        /// The least share of such elements in `⟨K, x⟩` for `x` outside `K`.
        p0: Fraction,
    },
    /// The order of `x` divides this number.
    OrderDivides(u32),
}

/// A jump that is taken if the accepted `x` is one of a few elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Branch<L = Span> {
    /// Those elements.
    pub targets: L,
    /// For each of them, a further factor for `g`.
    pub corrections: L,
    /// The index of the step to go on with.
    pub to: u16,
}

impl<L> Search<L> {
    /// Returns the elements that the search stores.
    pub fn elements(&self) -> &L {
        let (Self::Random(list) | Self::CosetReps(list) | Self::Cover(list) | Self::Handed(list)) =
            self;
        list
    }
}

impl<L> Step<L> {
    /// Tells whether the step uses random numbers, and so takes a share of the error bound.
    #[inline]
    pub fn is_randomised(&self) -> bool {
        matches!(self.search, Search::Random(_)) || matches!(self.test, Test::Orders { .. })
    }

    /// Returns the same step with each list of elements named in another way.
    pub fn map<M>(&self, mut name: impl FnMut(&L) -> M) -> Step<M> {
        Step {
            conjugate: name(&self.conjugate),
            p: self.p,
            search: match &self.search {
                Search::Random(list) => Search::Random(name(list)),
                Search::CosetReps(list) => Search::CosetReps(name(list)),
                Search::Cover(list) => Search::Cover(name(list)),
                Search::Handed(list) => Search::Handed(name(list)),
            },
            test: match &self.test {
                Test::Commutes(list) => Test::Commutes(name(list)),
                Test::Normalises { element, images } => Test::Normalises {
                    element: name(element),
                    images: name(images),
                },
                Test::Equals(list) => Test::Equals(name(list)),
                Test::Orders {
                    generators,
                    orders,
                    p0,
                } => Test::Orders {
                    generators: name(generators),
                    orders: *orders,
                    p0: *p0,
                },
                Test::OrderDivides(n) => Test::OrderDivides(*n),
            },
            corrections: name(&self.corrections),
            branch: self.branch.as_ref().map(|branch| Branch {
                targets: name(&branch.targets),
                corrections: name(&branch.corrections),
                to: branch.to,
            }),
        }
    }
}
