//! The name of a simple group, from its order. Only A₈ and PSL(3, 4), and PSp(2m, q) and O(2m + 1, q)
//! for odd q, have the same orders (Kimmerle, Lyons, Sandling and Teague, 1990).

use num_bigint::BigUint;

use super::lie::{Family, Lie};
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
    let exponent = divide_out(&mut order.clone(), p);
    let found = (1..=exponent)
        .filter(|&e| exponent.is_multiple_of(e))
        .find_map(|e| {
            let (q, roots) = (BigUint::from(p).pow(e), exponent / e);
            Lie::all(q.clone(), 2 * roots.isqrt() + 2)
                .find(|group| group.roots() == roots && group.order() == *order)
        })?;
    Some(match found.family {
        Family::Symplectic if found.dimension > 4 && p > 2 => {
            format!(
                "{found} or {}",
                Lie::new(Family::Orthogonal, found.dimension + 1, found.q.clone())
            )
        }
        _ => found.to_string(),
    })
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
