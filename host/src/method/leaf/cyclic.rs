//! An irreducible abelian matrix group, such as a Singer cycle. It lies in the units of a field, so it
//! is cyclic, and a program is a discrete logarithm.

use groupsift_core::Group;
use num_bigint::BigUint;
use rand_core::SeedableRng;

use crate::algebra::logarithm::Logarithms;
use crate::algebra::polynomial::Polynomials;
use crate::algebra::power::{large_power, square_and_multiply};
use crate::algebra::primes::{Factors, components, cyclotomic_factors, factorise, product};
use crate::algebra::random::Dice;
use crate::algebra::space::Space;
use crate::algebra::spectrum::Krylov;
use crate::element::{Ambient, Element};
use crate::error::{Error, Pass};
use crate::method::node::{Inputs, Node, Sifted, Solver, Standing, Task, Workspace};
use crate::program::lines::{Append, Program, Value};
use crate::program::substitution::Substitution;
use crate::program::trace::{Traced, Tracing};
use crate::recognise::names::{Core, Identity};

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
    let factors = Polynomials(space.field).factors(f.clone(), 1, dice, task.watch)?;
    if f.len() <= space.dimension || factors != [f] {
        return Err(Pass::NotApplicable);
    }
    let order = product(&primes);
    Ok(Node {
        method: "cyclic",
        identity: Identity {
            name: Some(format!("C{order}")),
            order,
            core: Core::Cyclic(primes.clone()),
        },
        standing: Standing::Proved,
        solver: Box::new(Cyclic {
            logarithms: Logarithms::new(
                ambient.clone(),
                &generator.value,
                primes,
                task.watch.limits.memory,
            ),
            generator: generator.value.clone(),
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
    generator: Element,
    logarithms: Logarithms<Ambient, Element>,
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
        let exponent = self.logarithms.of(g)?;
        let program = work.answer.begin(1);
        let power = input_power(program, &exponent);
        program.set_output(power);
        Ok(Sifted::Member)
    }

    fn contains(&self, g: &Element, _: u64, _: &mut Workspace) -> Result<Sifted, Error> {
        let is_member =
            self.logarithms.group.commute(g, &self.generator) && self.logarithms.reaches(g);
        Ok(if is_member {
            Sifted::Member
        } else {
            Sifted::Failed
        })
    }

    fn relators(&self, _: &Task<'_>) -> Result<Option<Substitution>, Error> {
        let mut table = Program::new(1);
        let values = Vec::from_iter(input_power(&mut table, &self.logarithms.order));
        Ok(Some(Substitution { table, values }))
    }
}
