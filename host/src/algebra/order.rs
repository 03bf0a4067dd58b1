//! The order of one element, however large.

use groupsift_core::Group;
use num_bigint::BigUint;
use num_integer::Integer;
use rand_core::SeedableRng;

use super::points::cycles;
use super::polynomial::Polynomials;
use super::power::large_power;
use super::primes::primes_of;
use super::random::Dice;
use super::space::Space;
use super::spectrum::{Krylov, semisimple_exponent};
use crate::element::{Ambient, Element, Finite};
use crate::limits::Watch;

/// Divisors are tried up to this. What is left must be below its square, and so a prime.
const TRIAL_DIVISION: u32 = 1 << 20;

/// Returns the order of `x`, unless the time is over or a number in it cannot be factored.
pub(crate) fn element_order(ambient: &Ambient, x: &Element, watch: &Watch) -> Option<BigUint> {
    let one = BigUint::from(1u8);
    let Some(space) = Space::free_module(ambient) else {
        return Some(
            (cycles(&x.trimmed()).iter()).fold(one, |lcm, &(_, length)| lcm.lcm(&length.into())),
        );
    };
    if !space.field.is_field() {
        return order_modulo_n(&space, x, watch);
    }
    // Each round finds a multiple of the order on one vector, and then the part that is needed.
    let (dice, p) = (
        &mut Dice::seed_from_u64(0),
        BigUint::from(space.field.characteristic()),
    );
    let (mut order, mut x) = (one.clone(), x.clone());
    while !ambient.is_identity(&x) {
        watch.check().ok()?;
        let krylov = Krylov::new(&space, dice, |vector| space.apply(vector, &x));
        let parts = Polynomials(space.field).parts_by_degree(krylov.polynomial);
        let unipotent = p.pow(space.unipotent_depth());
        let mut own = semisimple_exponent(&space, parts.map(|part| part.0)) * unipotent;
        let v = &krylov.images[0];
        let fixes = |exponent: &BigUint| space.apply(v, &large_power(ambient, &x, exponent)) == *v;
        let (mut rest, mut divisor) = (own.clone(), BigUint::from(2u8));
        while rest > one {
            if &divisor * &divisor > rest || divisor > TRIAL_DIVISION.into() {
                // A factor that may be composite is of no concern if the order does without it.
                let is_prime = &divisor * &divisor > rest;
                (is_prime || fixes(&(&own / &rest))).then_some(())?;
                divisor = rest.clone();
            }
            let mut is_needed = false;
            while rest.is_multiple_of(&divisor) {
                watch.check().ok()?;
                rest /= &divisor;
                is_needed = is_needed || !fixes(&(&own / &divisor));
                own /= if is_needed { &one } else { &divisor };
            }
            divisor += 1u8;
        }
        x = large_power(ambient, &x, &own);
        order *= own;
    }
    Some(order)
}

/// A matrix that is the identity modulo each prime of n has an order that divides n.
fn order_modulo_n(module: &Space, x: &Element, watch: &Watch) -> Option<BigUint> {
    let (ambient, n) = (&module.ambient, module.field.characteristic());
    let (entries, mut order) = (x.numbers()?, BigUint::from(1u8));
    for (prime, _) in primes_of(n as usize) {
        let space = module.like(Finite::field(prime.into())?, module.dimension)?;
        let image = Element::from_scalars(space.field, entries.iter().map(|entry| entry % prime));
        order = order.lcm(&element_order(&space.ambient, &image, watch)?);
    }
    let (rest, mut own) = (large_power(ambient, x, &order), n);
    for (prime, _) in primes_of(n as usize) {
        while own % prime == 0
            && ambient.is_identity(&large_power(ambient, &rest, &(own / prime).into()))
        {
            own /= prime;
        }
    }
    Some(order * own)
}
