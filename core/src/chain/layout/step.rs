//! One step of a chain, as its file records it.

use core::ops::Deref;

use serde::{Deserialize, Serialize};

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

/// Defines lists of elements that differ only in the part that they play.
macro_rules! parts {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
        #[serde(transparent)]
        pub struct $name<L = Span>(pub L);

        impl<L> Deref for $name<L> {
            type Target = L;

            fn deref(&self) -> &L {
                &self.0
            }
        }
    )*};
}

parts! {
    /// One element, or none.
    Optional,
    /// Exactly one element.
    Single,
    /// Generators of a subgroup, from which random elements are drawn.
    Pool,
    /// Candidates for the sifting element `y`.
    Tries,
    /// What a test can match. It reports the index of the match.
    Targets,
    /// For each target, a further factor for `g`.
    Corrections,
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
    pub conjugate: Optional<L>,
    /// The sifting parameter: for every state, at least this share of the tries succeeds.
    pub p: Fraction,
    /// Where the tries come from.
    pub search: Search<L>,
    /// Which tries succeed.
    pub test: Test<L>,
    /// There are none, or one for each target of the test.
    pub corrections: Corrections<L>,
    /// States that skip ahead after this step.
    pub branch: Option<Branch<L>>,
}

/// The source of a step's tries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Search<L = Span> {
    /// `BasicSiftRandom`, by product replacement from this pool.
    Random(Pool<L>),
    /// `BasicSiftCosetReps` on these elements.
    CosetReps(Tries<L>),
    /// `BasicSiftCosetReps` on a covering set that is closed under inversion: the identity, and
    /// then these elements, listed as `y₁, y₁⁻¹, y₂, y₂⁻¹, …` so that no try needs an inversion.
    Cover(Tries<L>),
    /// Only the element with the index that the previous step's test matched.
    Handed(Tries<L>),
    /// The product of the labels on the way to the root, in the tree of the step's test.
    Tree(Tries<L>),
    /// The identity, and after each failure a fresh start with a random product of these.
    Restart(Tries<L>),
}

/// A membership test for `x`, which is `gy` or `a^(gy)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Test<L = Span> {
    /// `x` commutes with one of these elements.
    Commutes(Targets<L>),
    /// `x` conjugates `element` to one of `images`.
    Normalises {
        /// What is conjugated.
        element: Single<L>,
        /// What it may be conjugated to.
        images: Targets<L>,
    },
    /// `x` is one of these elements.
    Equals(Targets<L>),
    /// `IsMemberOrders` for the subgroup `K`.
    Orders {
        /// Generators of `K`.
        generators: Pool<L>,
        /// The paper's `I`: bit `n` is set if `n` is one of the orders that `K` lacks.
        orders: u32,
        /// The least share of such elements in `⟨K, x⟩` for `x` outside `K`.
        p0: Fraction,
    },
    /// The order of `x` divides this number.
    OrderDivides(u32),
    /// `x` fixes the base point of the [orbit](super::Body::orbit) at this offset.
    Fixes(u32),
    /// `x` is taken to the involution `a` through dihedral groups, with the later steps as a sift
    /// in the centraliser of `a`.
    Dihedral(Dihedral<L>),
}

/// What a reduction to the centraliser of the involution `a` works with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Dihedral<L = Span> {
    /// Involutions that the step's corrections conjugate to `a`.
    pub conjugates: Targets<L>,
    /// Bit `k` is set if the `k`th power of a product of order `2k` is usually conjugate to `a`.
    pub halves: u32,
    /// The order up to which a product of two involutions is powered.
    pub limit: u8,
    /// Whether no member has a larger order.
    pub is_bound: bool,
}

/// A jump that is taken if the accepted `x` is one of a few elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Branch<L = Span> {
    /// Those elements.
    pub targets: Targets<L>,
    /// For each of them, a further factor for `g`.
    pub corrections: Corrections<L>,
    /// The index of the step to go on with.
    pub to: u16,
}

impl<L> Search<L> {
    /// Returns the elements that the search stores.
    pub fn elements(&self) -> &L {
        match self {
            Self::Random(pool) => pool,
            Self::CosetReps(tries)
            | Self::Cover(tries)
            | Self::Handed(tries)
            | Self::Tree(tries)
            | Self::Restart(tries) => tries,
        }
    }
}

impl<L> Step<L> {
    /// Tells whether the step uses random numbers, and so takes a share of the error bound.
    #[inline]
    pub fn is_randomised(&self) -> bool {
        matches!(self.search, Search::Random(_) | Search::Restart(_))
            || matches!(self.test, Test::Orders { .. })
    }

    /// Returns the same step with each list of elements named in another way.
    pub fn map<M>(&self, mut name: impl FnMut(&L) -> M) -> Step<M> {
        Step {
            conjugate: Optional(name(&self.conjugate)),
            p: self.p,
            search: match &self.search {
                Search::Random(list) => Search::Random(Pool(name(list))),
                Search::CosetReps(list) => Search::CosetReps(Tries(name(list))),
                Search::Cover(list) => Search::Cover(Tries(name(list))),
                Search::Tree(list) => Search::Tree(Tries(name(list))),
                Search::Handed(list) => Search::Handed(Tries(name(list))),
                Search::Restart(list) => Search::Restart(Tries(name(list))),
            },
            test: match &self.test {
                Test::Commutes(list) => Test::Commutes(Targets(name(list))),
                Test::Normalises { element, images } => Test::Normalises {
                    element: Single(name(element)),
                    images: Targets(name(images)),
                },
                Test::Equals(list) => Test::Equals(Targets(name(list))),
                Test::Orders {
                    generators,
                    orders,
                    p0,
                } => Test::Orders {
                    generators: Pool(name(generators)),
                    orders: *orders,
                    p0: *p0,
                },
                Test::OrderDivides(n) => Test::OrderDivides(*n),
                Test::Fixes(offset) => Test::Fixes(*offset),
                Test::Dihedral(test) => Test::Dihedral(Dihedral {
                    conjugates: Targets(name(&test.conjugates)),
                    halves: test.halves,
                    limit: test.limit,
                    is_bound: test.is_bound,
                }),
            },
            corrections: Corrections(name(&self.corrections)),
            branch: self.branch.as_ref().map(|branch| Branch {
                targets: Targets(name(&branch.targets)),
                corrections: Corrections(name(&branch.corrections)),
                to: branch.to,
            }),
        }
    }
}
