//! Factorisations of the orders of finite fields' units, and the parts of an element that they give.

use std::collections::{BTreeMap, BTreeSet};

use groupsift_core::Group;
use num_bigint::BigUint;
use num_integer::Integer;
use num_prime::nt_funcs::{factorize64, factorize128, is_prime, is_prime64};

use super::power::large_power;
use crate::meter;

/// Numbers above 1 with no common divisors, each with an exponent.
pub(crate) type Factors = BTreeMap<BigUint, u32>;

/// Divisors are tried up to this.
const TRIAL_DIVISION: u32 = 512;

/// Returns the primes of a small number, ascending, with their exponents.
pub(crate) fn primes_of(number: usize) -> impl Iterator<Item = (u32, u32)> {
    let primes = factorize64(number as u64).into_iter();
    primes.map(|(prime, exponent)| (prime as u32, exponent as u32))
}

pub(crate) fn is_small_prime(number: usize) -> bool {
    is_prime64(number as u64)
}

/// Divides `number`, which is not zero, by `prime` as often as it can, and returns how often.
pub(crate) fn divide_out(number: &mut BigUint, prime: u32) -> u32 {
    let mut exponent = 0;
    while &*number % prime == BigUint::ZERO {
        *number /= prime;
        exponent += 1;
    }
    exponent
}

/// Moves the small primes of `number`, which is not zero, to the result.
fn small_primes(number: &mut BigUint) -> Factors {
    let mut factors = Factors::new();
    for divisor in 2..TRIAL_DIVISION {
        if let exponent @ 1.. = divide_out(number, divisor) {
            factors.insert(divisor.into(), exponent);
        }
    }
    factors
}

/// Splits the least common multiple of the qᵈ − 1 for these `degrees` d, at little cost: into its small
/// primes, and for each e the product of those others that first divide qᵉ − 1.
pub(crate) fn cyclotomic_factors(q: u64, degrees: &[usize]) -> Factors {
    let units = |degree: usize| BigUint::from(q).pow(degree as u32) - 1u8;
    let mut rest = (degrees.iter()).fold(BigUint::from(1u8), |lcm, &d| lcm.lcm(&units(d)));
    let mut factors = small_primes(&mut rest);
    let divisors = (degrees.iter()).flat_map(|&d| (1..=d).filter(move |&e| d.is_multiple_of(e)));
    for divisor in BTreeSet::from_iter(divisors) {
        let (mut part, mut common) = (BigUint::from(1u8), rest.gcd(&units(divisor)));
        while common.bits() > 1 {
            meter::spend((rest.bits() * common.bits() / 512) as usize);
            (part, rest) = (part * &common, rest / &common);
            common = rest.gcd(&common);
        }
        factors.extend((part.bits() > 1).then_some((part, 1)));
    }
    factors
}

/// Returns the primes of `number`, unless a composite part of it has over 128 bits. A prime of over
/// 64 bits has passed the test of Baillie, Pomerance, Selfridge and Wagstaff.
pub(crate) fn factorise(number: &BigUint) -> Option<Factors> {
    let mut rest = number.clone();
    let mut factors = small_primes(&mut rest);
    let large = move || match u128::try_from(&rest) {
        Ok(rest) => {
            let primes = factorize128(rest).into_iter();
            Some(Vec::from_iter(primes.map(|(p, k)| (p.into(), k as u32))))
        }
        Err(_) => {
            let strictly = Some(num_prime::PrimalityTestConfig::bpsw());
            (is_prime(&rest, strictly).probably()).then(|| vec![(rest.clone(), 1)])
        }
    };
    factors.extend(match number.bits() {
        ..=64 => large(),
        _ => meter::aside(large),
    }?);
    Some(factors)
}

/// Returns the product of the `factors`.
pub(crate) fn product<'a>(factors: impl IntoIterator<Item = (&'a BigUint, &'a u32)>) -> BigUint {
    factors.into_iter().map(|(base, &k)| base.pow(k)).product()
}

/// For each of the `factors`, the largest first, returns its base and `x` to the power of all the
/// others. Halving the list shares most of the products.
pub(crate) fn components<'a, G: Group>(
    group: &'a G,
    x: &G::Element,
    factors: &'a Factors,
) -> impl Iterator<Item = (&'a BigUint, G::Element)> + use<'a, G> {
    let mut pending = vec![(x.clone(), BigUint::from(1u8), Vec::from_iter(factors))];
    std::iter::from_fn(move || {
        loop {
            let (x, exponent, mut lower) = pending.pop()?;
            let x = large_power(group, &x, &exponent);
            if lower.len() < 2 {
                return Some((lower.first()?.0, x));
            }
            let upper = lower.split_off(lower.len() / 2);
            let [of_lower, of_upper] = [&lower, &upper].map(|half| product(half.iter().copied()));
            pending.extend([(x.clone(), of_upper, lower), (x, of_lower, upper)]);
        }
    })
}
