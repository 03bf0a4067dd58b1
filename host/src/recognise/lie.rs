//! The names and orders of the simple groups of Lie type.

use std::fmt;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

use super::names::{Core, Identity, product};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Family {
    Linear,
    Unitary,
    Symplectic,
    /// In odd dimension, and then the two types of even dimension.
    Orthogonal,
    Plus,
    Minus,
    Suzuki,
    Ree,
    G2,
    /// ³D₄, ²F₄ and ²E₆ are the twisted ones.
    TwistedD4,
    TwistedF4,
    F4,
    E6,
    TwistedE6,
    E7,
    E8,
}

use Family::{
    E6, E7, E8, F4, G2, Linear, Minus, Orthogonal, Plus, Ree, Suzuki, Symplectic, TwistedD4,
    TwistedE6, TwistedF4, Unitary,
};

/// A simple group, which prints as its name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Lie {
    pub(crate) family: Family,
    /// The dimension of a classical group's natural module, or else 0.
    pub(crate) dimension: u32,
    pub(crate) q: BigUint,
}

impl Lie {
    pub(crate) fn new(family: Family, dimension: u32, q: BigUint) -> Self {
        Self {
            family,
            dimension,
            q,
        }
    }

    /// Lists the groups over GF(`q`) up to a natural `dimension`. Of those that are isomorphic for all q, there is one.
    pub(crate) fn all(q: BigUint, dimension: u32) -> impl Iterator<Item = Self> {
        let is_odd_power_of = |p: u8| {
            let mut powers = std::iter::successors(Some(BigUint::from(p)), |x| Some(x * p * p));
            powers.find(|x| *x >= q).as_ref() == Some(&q)
        };
        let has_odd_q = q.is_odd();
        let classical = (2..=dimension).flat_map(move |d| {
            let is_even = d % 2 == 0;
            let exists = [
                (Linear, true),
                (Unitary, d > 2),
                (Symplectic, is_even && d > 2),
                (Orthogonal, !is_even && d > 5 && has_odd_q),
                (Plus, is_even && d > 6),
                (Minus, is_even && d > 6),
            ];
            exists
                .into_iter()
                .filter(|x| x.1)
                .map(move |(family, _)| (family, d))
        });
        let special = [(Suzuki, 2), (TwistedF4, 2), (Ree, 3)]
            .map(|(family, p)| is_odd_power_of(p).then_some(family));
        let exceptional = [G2, TwistedD4, F4, E6, TwistedE6, E7, E8]
            .into_iter()
            .chain(special.into_iter().flatten());
        (classical.chain(exceptional.map(|family| (family, 0))))
            .map(move |(family, d)| Self::new(family, d, q.clone()))
    }

    /// Returns the exponent of q in the order, and in the least number of points that the group moves. The last
    /// number is the least dimension of a module in its own characteristic.
    fn sizes(&self) -> [u32; 3] {
        let (d, m) = (self.dimension, self.dimension / 2);
        match self.family {
            Linear => [d * (d - 1) / 2, d - 1, d],
            Unitary => [d * (d - 1) / 2, 2 * d - 3 - u32::from(d == 4), d],
            Symplectic => [m * m, d - 1, d],
            Orthogonal => [m * m, d - 2, d],
            Plus | Minus => [m * (m - 1), d - 2, d],
            Suzuki => [2, 2, 4],
            Ree => [3, 3, 7],
            G2 => [6, 5, 6],
            TwistedD4 => [12, 9, 8],
            TwistedF4 => [12, 11, 26],
            F4 => [24, 15, 25],
            E6 => [36, 16, 27],
            TwistedE6 => [36, 21, 27],
            E7 => [63, 27, 56],
            E8 => [120, 57, 248],
        }
    }

    pub(super) fn roots(&self) -> u32 {
        self.sizes()[0]
    }

    /// Returns about the length of the shortest orbit.
    pub(crate) fn least_degree(&self) -> BigUint {
        self.q.pow(self.sizes()[1])
    }

    pub(super) fn least_dimension(&self) -> u32 {
        self.sizes()[2]
    }

    /// Tells PSp(2m, q) from O(2m + 1, q), which has the same order, by that of the centraliser of an involution.
    pub(crate) fn may_have_centraliser(&self, order: &BigUint) -> bool {
        let m = self.dimension / 2;
        let cover = |family, dimension| {
            let group = Self::new(family, dimension, self.q.clone());
            group.order() * group.centre()
        };
        let halves = (1..=m / 2).map(|k| {
            (cover(Symplectic, 2 * k) * cover(Symplectic, 2 * (m - k))) >> u8::from(2 * k < m)
        });
        let general = [(Linear, 1), (Unitary, -1)]
            .into_iter()
            .map(|(family, sign)| cover(family, m) * self.factor(sign));
        self.family != Symplectic || halves.chain(general).any(|own| own == *order)
    }

    /// Returns the other factors of the order of the simply connected group. An i stands for qⁱ − 1, and −i for qⁱ + 1.
    /// That of ³D₄ is still to be divided by q⁴ − 1.
    pub(crate) fn degrees(&self) -> Vec<i32> {
        let (d, m) = (self.dimension as i32, self.dimension as i32 / 2);
        let even = |count: i32| (1..=count).map(|i| 2 * i);
        match self.family {
            Linear => (2..=d).collect(),
            Unitary => (2..=d).map(|i| if i % 2 == 0 { i } else { -i }).collect(),
            Symplectic | Orthogonal => even(m).collect(),
            Plus => even(m - 1).chain([m]).collect(),
            Minus => even(m - 1).chain([-m]).collect(),
            Suzuki => vec![1, -2],
            Ree => vec![1, -3],
            G2 => vec![2, 6],
            TwistedD4 => vec![2, 6, 12],
            TwistedF4 => vec![1, -3, 4, -6],
            F4 => vec![2, 6, 8, 12],
            E6 => vec![2, 5, 6, 8, 9, 12],
            TwistedE6 => vec![2, -5, 6, 8, -9, 12],
            E7 => vec![2, 6, 8, 10, 12, 14, 18],
            E8 => vec![2, 8, 12, 14, 18, 20, 24, 30],
        }
    }

    fn factor(&self, degree: i32) -> BigUint {
        (BigInt::from(self.q.pow(degree.unsigned_abs())) - degree.signum())
            .into_parts()
            .1
    }

    /// Returns the order of the centre of the simply connected group, which is also that of the diagonal automorphisms.
    pub(crate) fn centre(&self) -> u32 {
        let (d, m) = (self.dimension, self.dimension as i32 / 2);
        let (most, degree) = match self.family {
            Linear => (d, 1),
            Unitary => (d, -1),
            Symplectic | Orthogonal | E7 => (2, 1),
            Plus => (4, m),
            Minus => (4, -m),
            E6 => (3, 1),
            TwistedE6 => (3, -1),
            _ => (1, 1),
        };
        self.factor(degree)
            .gcd(&most.into())
            .try_into()
            .unwrap_or(1)
    }

    /// Returns the order of the simple group.
    pub(crate) fn order(&self) -> BigUint {
        let surplus = if self.family == TwistedD4 {
            self.factor(4)
        } else {
            1u8.into()
        };
        product(&self.degrees(), &|&degree| self.factor(degree)) / surplus / self.centre()
            * self.q.pow(self.roots())
    }

    /// Returns SL, Sp, SU or Ω with the cyclic steps of these `orders` above it: the determinants for SL, and
    /// otherwise the multipliers of the form, the determinants or Dickson's invariant, and the spinor norm.
    pub(crate) fn extended(&self, orders: &[u64]) -> Identity {
        let (d, q, index) = (self.dimension, &self.q, orders.iter().product::<u64>());
        let (sign, is_whole) = (self.sign(), |all: BigUint| all == index.into());
        let name = match (self.family, orders) {
            (Linear, _) if is_whole(q - 1u8) => format!("GL({d},{q})"),
            (Unitary, [1, _]) if is_whole(q + 1u8) => format!("GU({d},{q})"),
            (Orthogonal | Plus | Minus, [1, 2] | [1, 2, 2]) => format!("GO{sign}({d},{q})"),
            (Orthogonal | Plus | Minus, [1, 1, 2]) => format!("SO{sign}({d},{q})"),
            (family, _) => {
                let stem = match family {
                    Linear => "SL",
                    Unitary => "SU",
                    Symplectic => "Sp",
                    _ => "Omega",
                };
                format!(
                    "{stem}{sign}({d},{q}){}",
                    if index > 1 {
                        format!(".{index}")
                    } else {
                        String::new()
                    }
                )
            }
        };
        // Ω is the simply connected group modulo the kernel of the spin cover.
        let (simple, is_spin) = (
            self.order(),
            matches!(self.family, Orthogonal | Plus | Minus) && q.is_odd(),
        );
        Identity {
            order: &simple * (self.centre() >> u8::from(is_spin)) * index,
            name: Some(name),
            core: Core::Simple(self.to_string(), simple),
        }
    }

    fn sign(&self) -> &'static str {
        match self.family {
            Plus => "+",
            Minus => "-",
            _ => "",
        }
    }
}

impl fmt::Display for Lie {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (d, q) = (self.dimension, &self.q);
        match (self.family, d) {
            (Linear, _) => write!(f, "PSL({d},{q})"),
            (Unitary, _) => write!(f, "PSU({d},{q})"),
            (Symplectic, _) => write!(f, "PSp({d},{q})"),
            (Orthogonal, 3) => write!(f, "PSL(2,{q})"),
            (Minus, 4) => write!(f, "PSL(2,{})", q * q),
            (Orthogonal, 5) => write!(f, "PSp(4,{q})"),
            (Plus, 6) => write!(f, "PSL(4,{q})"),
            (Minus, 6) => write!(f, "PSU(4,{q})"),
            (Orthogonal | Plus | Minus, _) => write!(f, "O{}({d},{q})", self.sign()),
            (Suzuki, _) => write!(f, "Sz({q})"),
            (TwistedD4, _) => write!(f, "3D4({q})"),
            (TwistedF4, _) => write!(f, "2F4({q})"),
            (TwistedE6, _) => write!(f, "2E6({q})"),
            (family, _) => write!(f, "{family:?}({q})"),
        }
    }
}
