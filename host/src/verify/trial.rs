//! The last check: the real engine sifts random members, and their programs are evaluated.

use groupsift_core::{Counting, Group, Outcome};
use rand_core::{Rng, SeedableRng};

use super::fault::Fault;
use crate::algebra::generators::Generated;
use crate::algebra::random::{Dice, RandomElements};
use crate::chain::file::ChainFile;
use crate::chain::stored::{self, DEFAULT_EPSILON, Stored};
use crate::element::Element;
use crate::limits::Watch;
use crate::program::buffer::longest_program;
use crate::program::lines::Program;

/// Tells whether all these `elements` sift.
pub(super) fn all_sift(
    file: &ChainFile,
    group: &Generated,
    elements: Vec<Element>,
    watch: &Watch,
) -> Result<bool, Fault> {
    let stored = Stored::new(file.clone(), group, DEFAULT_EPSILON, watch)?;
    Ok(stored
        .first_outsider(&group.ambient, elements, watch)?
        .is_none())
}

/// Sifts some members, each within `budget` multiplications if there is one. Returns how many.
pub(super) fn sift(
    file: &ChainFile,
    group @ Generated {
        ambient,
        generators,
    }: &Generated,
    watch: &Watch,
    budget: Option<u64>,
) -> Result<usize, Fault> {
    let count = ((1 << 17) / ambient.identity().bytes()).clamp(8, 100);
    let stored = Stored::new(file.clone(), group, DEFAULT_EPSILON, watch)?;
    let prepared = stored.prepared();
    let (mut program, scratch) = (longest_program(), &mut vec![0; prepared.scratch_len()]);
    let mut random = RandomElements::new(ambient, generators, 3);
    let dice = &mut Dice::seed_from_u64(4);
    for _ in 0..count {
        watch.check()?;
        let (g, counting) = (random.element(), Counting::new(ambient.clone()));
        let outcome = match budget {
            Some(_) => prepared.sift(&counting, &g, dice, &mut program, scratch),
            None => stored::sift(
                prepared,
                ambient,
                &g,
                Some(dice.next_u64()),
                (&mut program, scratch),
            ),
        };
        let (spent, lines) = (counting.multiplications(), program.len());
        let fault = match outcome {
            Err(error) => format!("failed: {error}"),
            Ok(Outcome::NotMember | Outcome::Undecided) => "found no program".into(),
            _ if budget.is_some_and(|budget| spent > budget) => {
                format!("took {spent} multiplications, which is above the bound")
            }
            _ if lines > prepared.program_capacity() => {
                format!("wrote {lines} lines, which is above the bound")
            }
            _ if Program::from(&*program).evaluate(ambient, generators)? == g => continue,
            _ => "gave a wrong program".into(),
        };
        return Err(Fault::Trial(fault));
    }
    Ok(count)
}
