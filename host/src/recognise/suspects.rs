//! The groups of Lie type that a perfect matrix group can be modulo its scalars, by the primes in the
//! orders of its elements (after Babai, Kantor, Pálfy and Seress, 2002).
//!
//! The primes that first divide one pᵉ − 1 come and go together, so no large number is factored.

use groupsift_core::Group;
use num_bigint::BigUint;
use num_integer::Integer;

use super::lie::{Family, Lie};
use crate::algebra::normal::exponent;
use crate::algebra::power::large_power;
use crate::algebra::primes::{Factors, components, divide_out, primes_of, product};
use crate::algebra::random::Dice;
use crate::algebra::space::Space;
use crate::element::Element;
use crate::error::Error;
use crate::limits::Watch;

/// The search ends once so many elements for each prime so far have shown no new one. The rarest prime
/// of a group of Lie type is in about one order in twice the number of primes.
const PATIENCE: usize = 14;

/// A simple group that has just the primes that were seen.
pub(crate) struct Suspect {
    pub(crate) lie: Lie,
    pub(crate) characteristic: u32,
    pub(crate) order: BigUint,
}

/// Returns the suspects for the group of the `random` elements, the smallest first.
pub(crate) fn suspects(
    space: &Space,
    random: impl FnMut() -> Element,
    dice: &mut Dice,
    watch: &Watch,
) -> Result<Vec<Suspect>, Error> {
    let seen = primes(space, random, dice, watch)?;
    let has_the_primes = |suspect: &Suspect| {
        // Over a large field hardly any element has an order that the characteristic divides.
        divides_a_power(&seen, &suspect.order)
            && divides_a_power(&suspect.order, &(&seen * suspect.characteristic))
    };
    let mut found = Vec::from_iter(candidates(space).filter(has_the_primes));
    found.sort_by(|x, y| x.order.cmp(&y.order));
    Ok(found)
}

/// Returns a number whose primes are those of the orders of the `random` elements.
fn primes(
    space: &Space,
    mut random: impl FnMut() -> Element,
    dice: &mut Dice,
    watch: &Watch,
) -> Result<BigUint, Error> {
    let (ambient, mut seen) = (&space.ambient, BigUint::from(1u8));
    let (mut count, mut quiet) = (0, 0);
    while quiet < PATIENCE * (count + 2) {
        watch.report(|| "taking the orders of random elements".into())?;
        let x = random();
        let (new, known): (Factors, Factors) = (exponent(space, &x, dice).into_iter())
            .partition(|(base, _)| base.gcd(&seen).bits() == 1);
        quiet += 1;
        if new.is_empty() {
            continue;
        }
        let rest = large_power(ambient, &x, &product(&known));
        for (base, _) in components(ambient, &rest, &new)
            .take_while(|_| !ambient.is_identity(&rest))
            .filter(|(_, part)| !ambient.is_identity(part))
        {
            (seen, count, quiet) = (seen * base, count + 1, 0);
        }
    }
    Ok(seen)
}

/// Tells whether each prime of `number` divides `other`.
fn divides_a_power(number: &BigUint, other: &BigUint) -> bool {
    other.modpow(&number.bits().into(), number) == BigUint::ZERO
}

/// Lists the simple groups that may have an absolutely irreducible projective representation on `space`.
fn candidates(space: &Space) -> impl Iterator<Item = Suspect> {
    let (d, p, degree) = (
        space.dimension as u32,
        space.field.characteristic(),
        space.field.degree(),
    );
    // Beside the natural modules, the smallest are the exterior squares and the spin modules.
    let most = ((2 * d).isqrt() + 2).max(2 * d.ilog2() + 2).max(8);
    let over =
        move |p: u32, f: u32| Lie::all(BigUint::from(p).pow(f), most).map(move |lie| (lie, p, f));
    // Over a subfield, a module is the tensor product of its conjugates (Steinberg).
    let defining = (1..=degree * d.ilog2())
        .flat_map(move |f| over(p, f))
        .filter(move |(lie, _, f)| lie.least_dimension().saturating_pow(f / f.gcd(&degree)) <= d);
    // In another characteristic the dimension grows as a power of q (Landazuri and Seitz).
    let fields =
        (2..=2 * d + 2).filter_map(move |q| match Vec::from_iter(primes_of(q as usize))[..] {
            [(prime, f)] if prime != p => Some((prime, f)),
            _ => None,
        });
    let other = fields
        .flat_map(move |(p, f)| over(p, f))
        .filter(move |(lie, ..)| {
            let exponent = lie.degrees().len() as u32 - u32::from(lie.family != Family::Symplectic);
            lie.q.pow(exponent) <= (2 * d + 2).into()
        });
    defining
        .chain(other)
        .map(|(lie, characteristic, _)| Suspect {
            order: lie.order(),
            lie,
            characteristic,
        })
}

impl Suspect {
    /// Tells whether the centraliser of an involution can have this `order`, in odd characteristic. It holds
    /// about half of the root groups, and its class is about q times as long as the shortest orbit, or longer.
    pub(crate) fn has_centraliser(&self, order: &BigUint) -> bool {
        let [own, all] =
            [order, &self.order].map(|x| divide_out(&mut x.clone(), self.characteristic));
        let rank = (self.lie.degrees().len() as u32 + 1) * all / self.lie.roots();
        let least_class = self.lie.least_degree() * &self.lie.q / 3u8;
        self.order.is_multiple_of(order)
            && 2 * own + rank >= all
            && order * least_class <= self.order
    }
}
