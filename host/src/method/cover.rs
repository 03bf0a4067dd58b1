//! Matrix groups that are a built-in group modulo scalars, such as 2.Suz.
//!
//! An element is sifted modulo scalars. Its program then gives a multiple of it, and the factor
//! must be one of the group's scalars, which are the powers of a third standard generator.

use groupsift_core::order::power;
use groupsift_core::program::Instruction;
use groupsift_core::{Error as CoreError, Group, Outcome};
use num_integer::Integer;

use super::solver::{Found, Solver, Workspace};
use super::task::Task;
use crate::algebra::random::RandomElements;
use crate::algebra::space::Space;
use crate::algebra::table::{evaluate, longest_program};
use crate::algebra::word::{Traced, Tracing, Word};
use crate::chain::catalogue::Fit;
use crate::chain::file::ChainFile;
use crate::element::{Ambient, Element};
use crate::error::Error;
use crate::recognise::presentation;
use crate::recognise::standard::Standard;

/// Without a presentation: a random member shows a missing scalar with probability 1/2 or more.
const SAMPLES: usize = 30;

#[derive(Debug)]
struct Cover {
    space: Space,
    quotient: Ambient,
    solver: Box<dyn Solver>,
    /// Preimages of the standard generators.
    generators: Vec<Element>,
    /// The group's scalars, as the powers of the third generator.
    scalars: Vec<u8>,
}

/// Some scalars of the group, and one that generates them.
struct Centre<'a> {
    space: &'a Space,
    generator: Traced<Element>,
    order: u32,
}

/// Turns the sift that was `found` in the `quotient` by the scalars into one for the whole group.
pub(super) fn lift(task: &Task<'_>, quotient: Ambient, found: Found) -> Result<Found, Error> {
    let astray = || Error::Generators("they are no such group modulo scalars".into());
    let (space, group) = (
        Space::of(task.ambient).ok_or_else(astray)?,
        Tracing(task.ambient),
    );
    let given = Traced::generators(task.generators);
    let mut standard = (found.standard.as_ref()).map_or_else(
        || given.clone(),
        |x| x.carried_to(task.ambient, task.generators),
    );
    let mut centre = Centre {
        space: &space,
        generator: group.identity(),
        order: 1,
    };

    // The relators of a presentation generate the scalars that the standard generators give.
    let file = found.solver.file();
    let mut proved = file.is_built_in();
    let words: Vec<_> = match file.known_group().map(|known| known.fit) {
        Some(Fit::Presentation(text)) => presentation::words(text, &group, &standard)
            .flatten()
            .collect(),
        fit => {
            proved &= fit == Some(Fit::Conditions);
            let times = |x, &letter: &u8| group.multiply(&x, &standard[usize::from(letter)]);
            let conditions = file.chain().conditions();
            conditions
                .map(|x| (x.word().iter().fold(group.identity(), times), x.order()))
                .collect()
        }
    };
    for (word, order) in &words {
        proved &= centre.absorb(power(&group, word, *order));
    }

    let mut work = Workspace {
        program: longest_program(),
        scratch: vec![0; found.solver.scratch_len()],
        counts: None,
    };
    let mut random = RandomElements::unmixed(&group, &given, task.settings.seed);
    let samples = std::iter::repeat_with(|| random.element()).skip(20);
    for x in (given.iter().cloned()).chain(samples.take(if proved { 0 } else { SAMPLES })) {
        if centre.order + 1 == u32::from(space.field.order()) {
            break;
        }
        task.watch.report(|| "looking for scalars".into())?;
        if found
            .solver
            .solve(&quotient.scaled(x.value.clone()), 0, &mut work)?
            != Outcome::Member
        {
            return Err(astray());
        }
        let multiple = evaluate(&work.program, &group, &standard)?;
        centre.absorb(group.multiply(&x, &group.invert(&multiple)));
    }

    let Centre {
        generator, order, ..
    } = centre;
    let scalar = generator.value.leading_entry().ok_or_else(astray)?;
    let powers = std::iter::successors(Some(1), |&x| Some(space.field.multiply(x, scalar)));
    let (scalars, mut identity) = (powers.take(order as usize).collect(), found.identity);
    identity.order *= order;
    identity.name = identity.name.map(|name| format!("{order}.{name}"));
    let generators = standard.iter().map(|x| x.value.clone()).collect();
    standard.push(generator);
    Ok(Found {
        standard: Some(Standard::new(given.len(), &standard).map_err(|_| astray())?),
        solver: Box::new(Cover {
            space,
            quotient,
            solver: found.solver,
            generators,
            scalars,
        }),
        method: found.method,
        identity,
        proved,
        portable: None,
    })
}

impl Centre<'_> {
    /// Adds `x` if it is a scalar, and tells whether it is.
    fn absorb(&mut self, x: Traced<Element>) -> bool {
        let (field, group) = (&self.space.field, Tracing(&self.space.ambient));
        if !self.space.is_scalar(&x.value) {
            return false;
        }
        let units = u32::from(field.order()) - 1;
        let logarithm = |x: &Element| {
            x.leading_entry()
                .and_then(|x| field.logarithm(x))
                .unwrap_or(0)
        };
        let (old, new) = (logarithm(&self.generator.value), logarithm(&x.value));
        let order_with = |k: &u32| units / (k * old + new).gcd(&units);
        // Some multiple of x generates both.
        let k = (0..self.order).rev().max_by_key(order_with).unwrap_or(0);
        let is_shorter = k == 0 && Word::lines([&x.word]) < Word::lines([&self.generator.word]);
        if order_with(&k) > self.order || (order_with(&k) == self.order && is_shorter) {
            self.order = order_with(&k);
            self.generator = group.multiply(&power(&group, &self.generator, k), &x);
        }
        true
    }
}

impl Solver for Cover {
    fn file(&self) -> &ChainFile {
        self.solver.file()
    }

    fn scratch_len(&self) -> usize {
        self.solver.scratch_len()
    }

    fn solve(&self, g: &Element, seed: u64, work: &mut Workspace) -> Result<Outcome, CoreError> {
        let outcome = self
            .solver
            .solve(&self.quotient.scaled(g.clone()), seed, work)?;
        if outcome != Outcome::Member {
            return Ok(outcome);
        }
        let program = &mut *work.program;
        let multiple = evaluate(program, &self.space.ambient, &self.generators)?;
        if let Some((multiplications, _)) = &mut work.counts {
            *multiplications += program.len() as u64;
        }
        let [own, found] = [g, &multiple].map(|x| x.leading_entry().unwrap_or(0));
        let factor = self.space.ratio(own, found);
        let Some(exponent) = self.scalars.iter().position(|&x| x == factor) else {
            return Ok(Outcome::NotMember);
        };
        // The scalar becomes an input after the others.
        let (scalar, output) = (program.inputs(), program.output());
        let name = |value: u16| value + u16::from(value >= scalar);
        let lines: Vec<Instruction> = program.lines().map(|line| line.rename(name)).collect();
        program.reset(scalar + 1);
        lines
            .into_iter()
            .try_for_each(|line| program.push(line).map(drop))?;
        let factor = program.power(Some(scalar), exponent as u32)?;
        let output = program.multiply(output.map(name), factor)?;
        program.set_output(output)?;
        Ok(Outcome::Member)
    }
}
