//! The products of two involutions, which generate a dihedral group. If a product has odd order, a power of it
//! conjugates one to the other. If not, a power of it is an involution that commutes with both.

use groupsift_core::Group;
use groupsift_core::order::power;
use num_bigint::BigUint;
use rand_core::SeedableRng;

use super::echelon::Echelon;
use super::polynomial::Polynomials;
use super::power::{conjugate, large_power};
use super::random::Dice;
use super::small_order::SmallOrders;
use super::space::Space;
use super::spectrum::{Krylov, semisimple_exponent};
use crate::element::{Ambient, Element};

/// Finds those powers. The elements of a `group` may carry more than their `value`, such as a word.
pub(crate) struct Products<'a> {
    ambient: &'a Ambient,
    orders: Orders<'a>,
}

enum Orders<'a> {
    Small(SmallOrders<'a>),
    /// Of any size, and modulo scalars.
    Large(&'a Space),
}

/// Half way round an element t.
enum Half {
    /// The k for which t²ᵏ⁺¹ is trivial.
    Odd(BigUint),
    /// The k for which tᵏ is an involution.
    Even(BigUint),
}

impl<'a> Products<'a> {
    /// For products whose order is at most `limit`.
    pub(crate) fn new(ambient: &'a Ambient, limit: u32) -> Self {
        let orders = Orders::Small(SmallOrders::new(ambient, limit));
        Self { ambient, orders }
    }

    /// For matrices of any order, which count as equal if one is a multiple of the other.
    pub(crate) fn modulo_scalars(space: &'a Space) -> Self {
        let (ambient, orders) = (&space.ambient, Orders::Large(space));
        Self { ambient, orders }
    }

    /// The answer comes from one vector, so whatever follows from it must be confirmed.
    fn half(&self, t: &Element) -> Option<Half> {
        let space = match &self.orders {
            Orders::Large(space) => space,
            Orders::Small(orders) => {
                let order = orders.of(t)?;
                return Some([Half::Even, Half::Odd][order as usize % 2](
                    (order / 2).into(),
                ));
            }
        };
        let (ring, dice) = (Polynomials(space.field), &mut Dice::seed_from_u64(0));
        let f = Krylov::new(space, dice, |vector| space.apply(vector, t)).polynomial;
        let (degrees, p) = (
            ring.parts_by_degree(f.clone()).map(|part| part.0),
            space.field.characteristic(),
        );
        let mut multiple = semisimple_exponent(space, degrees);
        if ring.gcd(f.clone(), ring.derivative(&f)).len() > 1 {
            multiple *= BigUint::from(p).pow(space.unipotent_depth());
        }
        let mut exponent = &multiple >> multiple.trailing_zeros()?;
        let mut power = ring.power(&vec![0, 1], &exponent, &f);
        if power.len() == 1 {
            return Some(Half::Odd(exponent >> 1));
        }
        while exponent < multiple {
            power = ring.multiply(&power, &power, &f);
            if power.len() == 1 {
                return Some(Half::Even(exponent));
            }
            exponent <<= 1;
        }
        None
    }

    fn is_trivial(&self, x: &Element) -> bool {
        match self.orders {
            Orders::Small(_) => self.ambient.is_identity(x),
            Orders::Large(space) => space.scalar(x).is_some(),
        }
    }

    /// Returns the involution among the powers of `t`, if there is one.
    pub(crate) fn central<G: Group>(
        &self,
        group: &G,
        t: &G::Element,
        value: impl Fn(&G::Element) -> &Element,
    ) -> Option<G::Element> {
        let Half::Even(k) = self.half(value(t))? else {
            return None;
        };
        let z = large_power(group, t, &k);
        (!self.is_trivial(value(&z))
            && self.is_trivial(&self.ambient.multiply(value(&z), value(&z))))
        .then_some(z)
    }

    /// If the product of the involutions `a` and `x` has odd order, returns its power that conjugates `x` to `a`.
    fn aligning<G: Group>(
        &self,
        group: &G,
        [x, a]: [&G::Element; 2],
        value: impl Fn(&G::Element) -> &Element,
    ) -> Option<G::Element> {
        let t = group.multiply(a, x);
        let Half::Odd(k) = self.half(value(&t))? else {
            return None;
        };
        let w = large_power(group, &t, &k);
        let square = self.ambient.multiply(value(&w), value(&w));
        self.is_trivial(&self.ambient.multiply(&square, value(&t)))
            .then_some(w)
    }

    /// Tries to conjugate `x` to `a` by way of `y`. If the two are one, this is Bray's method: the result lies in
    /// the centraliser, and is uniform there if `y` is uniform.
    pub(crate) fn conjugator<G: Group>(
        &self,
        group: &G,
        [x, a]: [&G::Element; 2],
        y: &G::Element,
        value: impl Fn(&G::Element) -> &Element,
    ) -> Option<G::Element> {
        Some(group.multiply(
            y,
            &self.aligning(group, [&conjugate(group, x, y), a], value)?,
        ))
    }

    /// Returns the place of the first of `conjugates` whose product with the involution `x` has odd
    /// order, and the power of that product which conjugates `x` to it.
    pub(crate) fn odd_partner<'c>(
        &self,
        conjugates: impl IntoIterator<Item = &'c Element>,
        x: &Element,
    ) -> Option<(usize, Element)> {
        let partner = |(place, a)| Some((place, self.aligning(self.ambient, [x, a], |x| x)?));
        conjugates.into_iter().enumerate().find_map(partner)
    }

    /// Returns the order of `xy` if it is small, and `xy` to half that power.
    pub(crate) fn product(&self, x: &Element, y: &Element) -> Option<(u32, Element)> {
        let (t, Orders::Small(orders)) = (self.ambient.multiply(x, y), &self.orders) else {
            return None;
        };
        orders
            .of(&t)
            .map(|order| (order, power(self.ambient, &t, order / 2)))
    }
}

/// Returns the dimension of the smaller eigenspace of `x`, whose square is a scalar. Conjugates agree in it.
pub(crate) fn kind(space: &Space, x: &Element) -> usize {
    let field = space.field;
    let square = space.entry(&space.apply(&space.apply(&space.unit(0), x), x), 0);
    let Some(&root) = Polynomials(field)
        .roots(&[field.negate(square), 0, 1])
        .first()
    else {
        return 0;
    };
    let scaled = space
        .ambient
        .multiply(x, &space.scalar_matrix(field.ratio(1, root)));
    let rank = Echelon::of(space, space.changes(&scaled)).rows.len();
    rank.min(space.dimension - rank)
}
