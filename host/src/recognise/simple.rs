//! The name of a simple group, from its order. Only A₈ and PSL(3, 4), and PSp(2m, q) and O(2m + 1, q)
//! for odd q, have the same orders (Kimmerle, Lyons, Sandling and Teague, 1990).

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

use crate::algebra::primes::divide_out;
use crate::chain::catalogue::GROUPS;

/// The formulas give these orders too, for groups that are not simple.
const NOT_SIMPLE: [u32; 8] = [6, 12, 20, 72, 720, 1512, 12_096, 35_942_400];

/// The Tits group has index 2 in the last of those.
const TITS: u32 = 17_971_200;

/// Returns the name of the simple group, other than a cyclic one, of this `order`, if there is one.
/// All primes of the order are among the `primes`, which ascend. For 20160 it is A8.
pub(super) fn name(order: &BigUint, primes: &[u32]) -> Option<String> {
    if NOT_SIMPLE.iter().any(|&other| *order == other.into()) {
        return None;
    } else if *order == TITS.into() {
        return Some("2F4(2)'".into());
    }
    let (mut degree, mut alternating) = (5_u32, BigUint::from(60u8));
    while alternating < *order {
        degree += 1;
        alternating *= degree;
    }
    let sporadic = || GROUPS.iter().find(|group| *order == group.order.into());
    ((alternating == *order).then(|| format!("A{degree}")))
        .or_else(|| Some(sporadic()?.name.to_owned()))
        .or_else(|| primes.iter().rev().find_map(|&p| of_lie_type(order, p)))
}

/// The same among the groups of characteristic `p`. Their orders are qᴺ times a product that p does
/// not divide, so each divisor of the exponent of p leaves few to try.
fn of_lie_type(order: &BigUint, p: u32) -> Option<String> {
    let mut rest = order.clone();
    let exponent = divide_out(&mut rest, p);
    let rest = BigInt::from(rest);
    (1..=exponent)
        .filter(|&e| exponent.is_multiple_of(e))
        .find_map(|e| {
            let mut found = candidates(&BigInt::from(p).pow(e), exponent / e).into_iter();
            found.find_map(|(name, product)| (product == rest).then_some(name))
        })
}

/// Returns the groups over GF(`q`) with so many positive `roots`, each with its order over qᴺ.
fn candidates(q: &BigInt, roots: u32) -> Vec<(String, BigInt)> {
    // The product of the qⁱ − sign(i).
    let units = |degrees: &mut dyn Iterator<Item = u32>, sign: &dyn Fn(u32) -> i8| -> BigInt {
        degrees.map(|i| q.pow(i) - sign(i)).product()
    };
    let plain = |degrees: &[u32]| units(&mut degrees.iter().copied(), &|_| 1);
    let even = |m: u32| units(&mut (1..=m).map(|i| 2 * i), &|_| 1);
    let centre = |n: u32, x: BigInt| x.gcd(&n.into());
    let mut found = Vec::new();
    for n in 2..=roots + 1 {
        if n * (n - 1) / 2 == roots {
            found.push((
                format!("PSL({n},{q})"),
                units(&mut (2..=n), &|_| 1) / centre(n, q - 1),
            ));
            let unitary = units(&mut (2..=n), &|i| if i % 2 == 0 { 1 } else { -1 });
            found.push((format!("PSU({n},{q})"), unitary / centre(n, q + 1)));
        }
        if n * n == roots {
            let twin = (n > 2 && q.is_odd()).then(|| format!(" or O({},{q})", 2 * n + 1));
            let name = format!("PSp({},{q}){}", 2 * n, twin.unwrap_or_default());
            found.push((name, even(n) / centre(2, q - 1)));
        }
        if n > 3 && n * (n - 1) == roots {
            for (sign, last) in [('+', q.pow(n) - 1), ('-', q.pow(n) + 1)] {
                found.push((
                    format!("O{sign}({},{q})", 2 * n),
                    even(n - 1) * &last / centre(4, last),
                ));
            }
        }
    }
    let is_odd_power_of = |p: u8| {
        let mut powers = std::iter::successors(Some(BigInt::from(p)), |x| Some(x * p * p));
        powers.find(|x| x >= q).as_ref() == Some(q)
    };
    let exceptional = [
        (
            2,
            "Sz",
            is_odd_power_of(2).then(|| (q.pow(2) + 1) * (q - 1)),
        ),
        (
            3,
            "Ree",
            is_odd_power_of(3).then(|| (q.pow(3) + 1) * (q - 1)),
        ),
        (6, "G2", Some(plain(&[2, 6]))),
        (12, "3D4", Some((q.pow(8) + q.pow(4) + 1) * plain(&[2, 6]))),
        (24, "F4", Some(plain(&[2, 6, 8, 12]))),
        (
            36,
            "E6",
            Some(plain(&[2, 5, 6, 8, 9, 12]) / centre(3, q - 1)),
        ),
    ];
    let own = exceptional
        .into_iter()
        .filter(|(count, ..)| *count == roots);
    found.extend(own.filter_map(|(_, name, product)| Some((format!("{name}({q})"), product?))));
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::primes::primes_of;

    /// The orders are those of the ATLAS of Finite Groups.
    #[test]
    fn orders_name_their_groups() {
        for (order, expected) in [
            (168_usize, Some("PSL(2,7)")),
            (360, Some("A6")),
            (720, None),
            (6048, Some("PSU(3,3)")),
            (25_920, Some("PSp(4,3)")),
            (29_120, Some("Sz(8)")),
            (40_320, None),
            (443_520, Some("M22")),
            (4_245_696, Some("G2(3)")),
            (174_182_400, Some("O+(8,2)")),
            (197_406_720, Some("O-(8,2)")),
            (211_341_312, Some("3D4(2)")),
            (4_585_351_680, Some("PSp(6,3) or O(7,3)")),
            (10_073_444_472, Some("Ree(27)")),
            (3_311_126_603_366_400, Some("F4(2)")),
        ] {
            let primes = Vec::from_iter(primes_of(order).map(|(prime, _)| prime));
            assert_eq!(name(&order.into(), &primes).as_deref(), expected);
        }
    }
}
