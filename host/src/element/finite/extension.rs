//! The arithmetic of GF(pᵏ) on polynomials in a root z of its Conway polynomial.

use super::modulus::Modulus;

/// The largest degree of a field of odd characteristic, which is that of GF(3²⁰).
pub(super) const MAX_DEGREE: usize = 20;

/// The coefficients of a product, before any reduction.
pub(super) type Unreduced = [u64; 2 * MAX_DEGREE];

/// Returns the number whose digits are the lower coefficients of the Conway polynomial of GF(`order`).
fn conway(order: u64) -> u32 {
    let (table, start) = (
        include_str!("../../../data/conway.txt"),
        format!("\n{order} "),
    );
    let rest = table.split_once(&start).map(|(_, rest)| rest);
    (rest.and_then(|rest| rest.lines().next()?.parse().ok())).expect("the table has every field")
}

/// GF(2ᵏ), whose numbers have a bit for each coefficient.
#[derive(Debug)]
pub(super) struct Binary {
    degree: u32,
    /// For each byte of a product beyond its first k bits, what it reduces to.
    overflows: Box<[[u32; 256]; 4]>,
}

impl Binary {
    pub(super) fn new(degree: u32) -> Self {
        let (lower, mut overflows) = (conway(1 << degree), Box::new([[0; 256]; 4]));
        let mut power = u64::from(lower);
        for table in overflows.iter_mut() {
            for bit in 0..8 {
                (0..1 << bit).for_each(|rest| table[1 << bit | rest] = table[rest] ^ power as u32);
                power = (power << 1) ^ ((power >> (degree - 1)) * (1 << degree | u64::from(lower)));
            }
        }
        Self { degree, overflows }
    }

    /// Returns the powers of z without end, from the zeroth on.
    pub(super) fn powers(&self) -> impl Iterator<Item = u32> {
        let (top, lower) = (self.degree - 1, self.overflows[0][1]);
        std::iter::successors(Some(1), move |&x| {
            Some(((x & !(1 << top)) << 1) ^ ((x >> top) * lower))
        })
    }

    /// Returns the sum of the products of `pairs`.
    ///
    /// Factors that keep only every fourth bit multiply as integers with no carry into a bit that counts.
    #[inline(always)]
    pub(super) fn dot(&self, pairs: impl Iterator<Item = (u32, u32)>) -> u32 {
        const FOURTH_BITS: u64 = 0x1111_1111_1111_1111;
        let quarters = |x: u32| [0, 1, 2, 3].map(|i| u64::from(x & (FOURTH_BITS as u32) << i));
        let mut sums = [0; 4];
        for (x, y) in pairs {
            let (x, y) = (quarters(x), quarters(y));
            for (i, sum) in sums.iter_mut().enumerate() {
                *sum = (0..4).fold(*sum, |sum, j| sum ^ (x[j] * y[(4 + i - j) % 4]));
            }
        }
        let product = (0..4).fold(0, |product, i| product | sums[i] & FOURTH_BITS << i);
        let high = ((product >> self.degree) as u32).to_le_bytes();
        let low = (product & ((1 << self.degree) - 1)) as u32;
        (high.iter().zip(&*self.overflows))
            .fold(low, |sum, (&byte, table)| sum ^ table[usize::from(byte)])
    }
}

/// GF(pᵏ) for an odd p, whose numbers have a digit in base p for each coefficient.
#[derive(Debug)]
pub(super) struct Odd {
    pub(super) prime: Modulus,
    pub(super) degree: usize,
    /// The powers of z below the k-th whose sum is zᵏ, each with its coefficient.
    overflow: Vec<(usize, u64)>,
}

impl Odd {
    pub(super) fn new(prime: Modulus, degree: u32) -> Self {
        let mut field = Self {
            prime,
            degree: degree as usize,
            overflow: Vec::new(),
        };
        let lower = field.digits(conway(u64::from(prime.value).pow(degree)));
        let terms = lower
            .into_iter()
            .enumerate()
            .filter(|&(_, digit)| digit != 0);
        field.overflow = Vec::from_iter(terms.map(|(i, digit)| (i, (prime.value - digit).into())));
        field
    }

    #[inline]
    pub(super) fn digits(&self, x: u32) -> [u32; MAX_DEGREE] {
        let (mut digits, mut rest) = ([0; MAX_DEGREE], x.into());
        for digit in &mut digits[..self.degree] {
            (rest, *digit) = self.prime.divide(rest);
        }
        digits
    }

    /// Returns the number of a polynomial of which only so many `terms` may be other than 0.
    #[inline]
    pub(super) fn reduce(&self, polynomial: &mut Unreduced, terms: usize) -> u32 {
        for place in (self.degree..terms).rev() {
            let digit = u64::from(self.prime.reduce(polynomial[place]));
            for &(i, coefficient) in &self.overflow {
                polynomial[place - self.degree + i] += digit * coefficient;
            }
        }
        let horner = |sum, &x| sum * self.prime.value + self.prime.reduce(x);
        polynomial[..self.degree].iter().rfold(0, horner)
    }

    pub(super) fn add(&self, x: u32, y: u32) -> u32 {
        let (x, y) = (self.digits(x), self.digits(y));
        let horner = |sum, i: usize| sum * self.prime.value + self.prime.trim(x[i] + y[i]);
        (0..self.degree).rfold(0, horner)
    }

    /// Returns `xy + z`.
    pub(super) fn multiply_add(&self, x: u32, y: u32, z: u32) -> u32 {
        let (k, mut sum) = (self.degree, [0; 2 * MAX_DEGREE]);
        let [x, y, z] = [x, y, z].map(|x| self.digits(x));
        for i in 0..k {
            sum[i] += u64::from(z[i]);
            for (sum, &y) in sum[i..i + k].iter_mut().zip(&y) {
                *sum += u64::from(x[i]) * u64::from(y);
            }
        }
        self.reduce(&mut sum, 2 * k - 1)
    }

    /// Returns the bits of each digit in a *spread* number, which shares 64 bits out among them.
    #[inline]
    fn lane(&self) -> u32 {
        u64::BITS / self.degree as u32
    }

    /// Returns how many spread numbers add up with no carry, to digits below 2¹⁶.
    pub(super) fn most_summands(&self) -> usize {
        (((1 << self.lane().min(16)) - 1) / (self.prime.value - 1)) as usize
    }

    /// Returns the plain number of such a sum.
    #[inline(always)]
    pub(super) fn gather(&self, sum: u64) -> u32 {
        let (lane, p) = (self.lane(), self.prime);
        let digit = |place| p.reduce_short((sum >> (lane * place) & ((1 << lane) - 1)) as u16);
        (0..self.degree as u32).rfold(0, |number, place| number * p.value + digit(place))
    }

    /// Returns the powers of z as spread numbers without end, from the zeroth on.
    pub(super) fn spread_powers(&self) -> impl Iterator<Item = u64> {
        let (lane, p, top) = (self.lane(), self.prime, self.degree as u32 - 1);
        let ones: u64 = (0..=top).map(|place| 1 << (lane * place)).sum();
        let times = |digit: u64| -> u64 {
            let terms = self.overflow.iter();
            (terms.map(|&(i, x)| u64::from(p.reduce(digit * x)) << (lane * i as u32))).sum()
        };
        let overflows = Vec::from_iter((0..p.value.into()).map(times));
        // This makes a digit reach the highest bit of its lane just if it is p or more.
        let raise = ones * ((1 << (lane - 1)) - u64::from(p.value));
        std::iter::successors(Some(1), move |x: &u64| {
            let (highest, rest) = (x >> (lane * top), x & ((1 << (lane * top)) - 1));
            let sum = (rest << lane) + overflows[highest as usize];
            Some(sum - ((sum + raise) >> (lane - 1) & ones) * u64::from(p.value))
        })
    }
}
