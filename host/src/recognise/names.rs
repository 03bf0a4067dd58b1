//! A group's order and name.

use num_bigint::BigUint;

use crate::algebra::points::is_odd;
use crate::algebra::primes::Factors;
use crate::element::Element;
use crate::meter;

/// A group's order, and its name if it has one.
#[derive(Clone, Debug)]
pub(crate) struct Identity {
    pub(crate) order: BigUint,
    pub(crate) name: Option<String>,
    pub(crate) core: Core,
}

/// What the recognition of a group has shown of its composition factors.
#[derive(Clone, Debug)]
pub(crate) enum Core {
    Unknown,
    /// They are cyclic, for these primes.
    Cyclic(Factors),
    /// One has this name and order, and the others are cyclic and small.
    Simple(String, BigUint),
}

/// Returns an order in full if it is short, and otherwise as about 1.2e345.
pub(crate) fn brief(order: &BigUint) -> String {
    let Some(shift @ 1..) = order.bits().checked_sub(64) else {
        return order.to_string();
    };
    let leading = u64::try_from(order >> shift).unwrap_or(u64::MAX);
    let logarithm = (leading as f64).log10() + shift as f64 * 2_f64.log10();
    let mantissa = (10_f64.powf(logarithm.fract()) * 10.0).floor() / 10.0;
    format!("about {mantissa:.1}e{}", logarithm.trunc())
}

/// Returns Sₙ if a generator is odd, and otherwise Aₙ.
pub(crate) fn giant(degree: usize, generators: &[Element]) -> Identity {
    let is_symmetric = generators.iter().any(is_odd);
    let factorial = move || {
        // As many numbers as fit are first multiplied in a word.
        let mut words = vec![1u64];
        for number in 3..=degree as u64 {
            let last = words.len() - 1;
            match words[last].checked_mul(number) {
                Some(product) => words[last] = product,
                None => words.push(number),
            }
        }
        product(&words, &|&word| word.into())
    };
    let even = match degree {
        ..100_000 => factorial(),
        // From here on, its last few products take long.
        _ => meter::aside(factorial),
    };
    Identity {
        order: &even << u8::from(is_symmetric),
        name: Some(format!("{}{degree}", if is_symmetric { 'S' } else { 'A' })),
        core: Core::Simple(format!("A{degree}"), even),
    }
}

/// Returns the product of a `number` for each of the `items`. Halves of equal size keep it quick.
pub(crate) fn product<T>(items: &[T], number: &impl Fn(&T) -> BigUint) -> BigUint {
    match items.split_at(items.len() / 2) {
        (first, second) if items.len() >= 64 => product(first, number) * product(second, number),
        _ => items.iter().map(number).product(),
    }
}
