//! An irreducible abelian matrix group, such as a Singer cycle. It lies in the units of a field, so it
//! is cyclic, and a program is a discrete logarithm: by Pohlig and Hellman's reduction to the primes,
//! and then baby steps and giant steps on one vector.

use std::hash::BuildHasher;

use groupsift_core::Group;
use num_bigint::BigUint;
use rand_core::SeedableRng;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::algebra::polynomial::Polynomials;
use crate::algebra::power::{large_power, power, square_and_multiply};
use crate::algebra::primes::{Factors, components, cyclotomic_factors, factorise, product};
use crate::algebra::random::Dice;
use crate::algebra::space::Space;
use crate::algebra::spectrum::Krylov;
use crate::element::Element;
use crate::error::{Error, Pass};
use crate::method::node::{Inputs, Node, Sifted, Solver, Standing, Task, Workspace};
use crate::program::lines::{Append, Program, Value};
use crate::program::substitution::Substitution;
use crate::program::trace::{Traced, Tracing};
use crate::recognise::names::{Core, Identity};

/// The most baby steps, the bytes that each takes, and the steps for a prime that would need more.
const MOST_STEPS: u64 = 1 << 22;
const STEP_BYTES: usize = 48;
const FEW_STEPS: u64 = 1 << 16;

pub(in crate::method) fn find(task: &Task<'_>) -> Result<Node, Pass> {
    let space = Space::of(task.ambient).ok_or(Pass::NotApplicable)?;
    let (ambient, generators) = (task.ambient, task.generators);
    if !(0..generators.len()).all(|i| {
        generators[..i]
            .iter()
            .all(|x| ambient.commute(x, &generators[i]))
    }) {
        return Err(Pass::NotApplicable);
    }
    let units = unit_primes(task, &space)?;
    let (group, mut primes) = (Tracing(ambient), Factors::new());
    let mut generator = group.identity();
    for x in Traced::generators(generators) {
        let own = order(&space, &x.value, &units).ok_or(Pass::NotApplicable)?;
        // Each of the two gives the primes in which it is the larger.
        let exceeds = |x: &Factors, y: &Factors, prime| x.get(prime) > y.get(prime);
        if own.keys().any(|prime| exceeds(&own, &primes, prime)) {
            let beaten = product(primes.iter().filter(|(p, _)| exceeds(&own, &primes, p)));
            let needless = product(own.iter().filter(|(p, _)| !exceeds(&own, &primes, p)));
            let [old, new] =
                [(&generator, beaten), (&x, needless)].map(|(x, k)| large_power(&group, x, &k));
            generator = group.multiply(&old, &new);
            for (prime, exponent) in own {
                let known = primes.entry(prime).or_default();
                *known = exponent.max(*known);
            }
        }
    }
    // With an irreducible polynomial, all that commutes with the generator is a field.
    let dice = &mut Dice::seed_from_u64(task.settings.seed);
    let f = Krylov::new(&space, dice, |vector| space.apply(vector, &generator.value)).polynomial;
    let factors = Polynomials(&space.field).factors(f.clone(), 1, dice, task.watch)?;
    if f.len() <= space.dimension || factors != [f] {
        return Err(Pass::NotApplicable);
    }
    let order = product(&primes);
    Ok(Node {
        method: "cyclic",
        identity: Identity {
            name: Some(format!("C{order}")),
            order: order.clone(),
            core: Core::Cyclic(primes.clone()),
        },
        standing: Standing::Proved,
        solver: Box::new(Cyclic {
            parts: components(ambient, &generator.value, &primes)
                .map(|(_, x)| x)
                .collect(),
            generator: generator.value.clone(),
            most_steps: MOST_STEPS.min((task.watch.limits.memory / STEP_BYTES) as u64),
            space,
            primes,
            order,
        }),
        inputs: Some(Inputs::new(task.group, &[generator])),
        packed: None,
    })
}

/// Returns the primes of the order of the field's units, but for those large ones that no generator needs.
fn unit_primes(task: &Task<'_>, space: &Space) -> Result<Factors, Pass> {
    let mut parts = cyclotomic_factors(space.field.order(), &[space.dimension]);
    let mut needed = Vec::new();
    for x in task.generators {
        let own = components(task.ambient, x, &parts).filter(|(_, x)| !task.ambient.is_identity(x));
        needed.extend(own.map(|(base, _)| base.clone()));
    }
    parts.retain(|base, _| needed.contains(base));
    let mut primes = Factors::new();
    for (base, exponent) in parts {
        let own = factorise(&base).ok_or_else(|| {
            let digits = base.to_string().len();
            Error::Limit(format!(
                "it is abelian, but its order needs the primes of a number of {digits} digits"
            ))
        })?;
        primes.extend(own.into_iter().map(|(prime, k)| (prime, k * exponent)));
    }
    Ok(primes)
}

/// Returns the order of `x`, if that divides the product of the `primes`.
fn order(space: &Space, x: &Element, primes: &Factors) -> Option<Factors> {
    let (ambient, mut order) = (&space.ambient, Factors::new());
    for (prime, mut part) in components(ambient, x, primes) {
        while !ambient.is_identity(&part) {
            let exponent = order.entry(prime.clone()).or_default();
            *exponent += 1;
            (*exponent <= primes[prime]).then_some(())?;
            part = large_power(ambient, &part, prime);
        }
    }
    (!order.is_empty() || ambient.is_identity(x)).then_some(order)
}

#[derive(Debug)]
struct Cyclic {
    space: Space,
    generator: Element,
    order: BigUint,
    primes: Factors,
    /// The [`components`] of the generator.
    parts: Vec<Element>,
    most_steps: u64,
}

impl Cyclic {
    /// Returns the exponent of `base`, whose order is the `prime`, that gives its power `x`.
    fn logarithm(&self, base: &Element, prime: &BigUint, x: &Element) -> Result<u64, Error> {
        let (space, ambient) = (&self.space, &self.space.ambient);
        // Where the whole search is out of reach, small exponents are still worth a look.
        let needed = u64::try_from(prime.sqrt() + 1u8)
            .ok()
            .filter(|&steps| steps <= self.most_steps);
        let steps = needed.unwrap_or(FEW_STEPS.min(self.most_steps));
        let walk = |start, by: Element| {
            let vectors =
                std::iter::successors(Some(start), move |v: &Vec<u8>| Some(space.apply(v, &by)));
            vectors
                .map(|vector| FxBuildHasher.hash_one(vector))
                .zip(0..steps)
        };
        let babies = FxHashMap::from_iter(walk(space.unit(0), base.clone()));
        let giants = walk(
            space.apply(&space.unit(0), x),
            power(ambient, base, -i128::from(steps)),
        );
        let mut exponents =
            giants.filter_map(|(key, giant)| Some(giant * steps + babies.get(&key)?));
        let found = exponents.find(|&exponent| power(ambient, base, exponent.into()) == *x);
        found.ok_or_else(|| {
            Error::Limit(format!("a member's program is a discrete logarithm for the prime {prime}, which is too large"))
        })
    }
}

/// Returns the one input of `program` to a power of any size.
fn input_power(program: &mut Program, exponent: &BigUint) -> Value {
    square_and_multiply(&Some(0), exponent, |&x, &y| program.multiply(x, y)).flatten()
}

impl Solver for Cyclic {
    fn solve(&self, g: &Element, seed: u64, work: &mut Workspace) -> Result<Sifted, Error> {
        if self.contains(g, seed, work)? != Sifted::Member {
            return Ok(Sifted::Failed);
        }
        let (ambient, mut exponent) = (&self.space.ambient, BigUint::ZERO);
        for ((prime, mut rest), part) in components(ambient, g, &self.primes).zip(&self.parts) {
            let (digits, mut own) = (self.primes[prime], BigUint::ZERO);
            let base = large_power(ambient, part, &prime.pow(digits - 1));
            for digit in 0..digits {
                let top = large_power(ambient, &rest, &prime.pow(digits - 1 - digit));
                if !ambient.is_identity(&top) {
                    let known = prime.pow(digit) * self.logarithm(&base, prime, &top)?;
                    rest = ambient
                        .multiply(&rest, &ambient.invert(&large_power(ambient, part, &known)));
                    own += known;
                }
            }
            // The Chinese remainder theorem.
            let (modulus, others) = (prime.pow(digits), &self.order / prime.pow(digits));
            exponent += own * others.modinv(&modulus).unwrap_or_default() * others;
        }
        let program = work.answer.begin(1);
        let power = input_power(program, &(exponent % &self.order));
        program.set_output(power);
        Ok(Sifted::Member)
    }

    fn contains(&self, g: &Element, _: u64, _: &mut Workspace) -> Result<Sifted, Error> {
        let ambient = &self.space.ambient;
        let is_member = ambient.commute(g, &self.generator)
            && ambient.is_identity(&large_power(ambient, g, &self.order));
        Ok(if is_member {
            Sifted::Member
        } else {
            Sifted::Failed
        })
    }

    fn relators(&self, _: &Task<'_>) -> Result<Option<Substitution>, Error> {
        let mut table = Program::new(1);
        let values = Vec::from_iter(input_power(&mut table, &self.order));
        Ok(Some(Substitution { table, values }))
    }
}
