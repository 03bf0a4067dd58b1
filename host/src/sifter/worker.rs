//! One thread's means to sift.

use groupsift_core::element::{BitMatrices16, BitMatrix16};
use groupsift_core::program::scratch_len;
use groupsift_core::{Counting, Outcome, Prepared, ProgramView};
use rand_core::SeedableRng;

use super::Sifter;
use super::linker::Linker;
use super::stored::longest_program;
use crate::Error;
use crate::element::{Ambient, Element};
use crate::random::Dice;

/// What a sift found. These three cases are complete for good.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer<'a> {
    /// The element is the value of this program in the generators. This is always right.
    Member(&'a ProgramView),
    /// The element is no member.
    NotMember,
    /// A randomised step gave up. For a member, the probability of this is at most the error bound.
    Undecided,
}

/// The buffers for one sift at a time. See [`Sifter::worker`].
#[derive(Debug)]
pub struct Worker<'a> {
    sifter: &'a Sifter,
    engine: Engine<'a>,
    program: Box<ProgramView>,
    /// The answer in the user's generators, where those are not the standard ones.
    composed: Option<Box<ProgramView>>,
    scratch: Vec<u16>,
    /// Whether the chain needs the dice, whose seeding is a thirtieth of the quickest sifts.
    randomised: bool,
    dice: Dice,
}

/// The sift, compiled for each way to hold elements. The choice is made outside its loops.
#[derive(Debug)]
enum Engine<'a> {
    Small(
        BitMatrices16,
        Prepared<'a, BitMatrix16>,
        Option<Box<Linker>>,
    ),
    General(Prepared<'a, Element>),
    BlackBox(Counting<Ambient>, Prepared<'a, Element>),
}

impl<'a> Worker<'a> {
    pub(super) fn new(sifter: &'a Sifter) -> Result<Self, Error> {
        let prepared = sifter.stored.prepared(sifter.epsilon)?;
        let mut scratch = prepared.scratch_len();
        if let Some(standard) = &sifter.standard {
            let lines = standard.lines.len() + prepared.program_capacity();
            scratch = scratch.max(scratch_len(sifter.generators.len() + lines));
        }
        let randomised = !prepared.chain().is_deterministic();
        let engine = match &sifter.small {
            _ if sifter.black_box => {
                Engine::BlackBox(Counting::new(sifter.ambient.clone()), prepared)
            }
            Some((group, stored)) => {
                let linker = Linker::new(prepared.chain());
                Engine::Small(*group, stored.prepared(sifter.epsilon)?, linker)
            }
            None => Engine::General(prepared),
        };
        Ok(Self {
            sifter,
            engine,
            program: longest_program(),
            composed: sifter.standard.is_some().then(longest_program),
            scratch: vec![0; scratch],
            randomised,
            dice: Dice::seed_from_u64(0),
        })
    }

    /// Sifts `element`. The random numbers depend only on the sifter's seed and on `index`, so
    /// an answer does not depend on which worker gives it.
    ///
    /// An element of another shape than the generators is no member; see [`Element::convert`].
    pub fn sift(&mut self, element: &Element, index: u64) -> Result<Answer<'_>, Error> {
        let sifter = self.sifter;
        if element.shape() != sifter.ambient.shape() {
            return Ok(Answer::NotMember);
        }
        if self.randomised {
            self.dice = Dice::seed_from_u64(sifter.seed.rotate_left(32) ^ index);
        }
        let dice = &mut self.dice;
        let (program, scratch) = (&mut *self.program, &mut self.scratch[..]);
        let outcome = match (&mut self.engine, element.as_small()) {
            (Engine::Small(group, prepared, Some(linker)), Some(small)) => {
                let outcome = prepared.sift_to_table(group, small, dice, program, |_| ())?;
                linker.link(program)?;
                outcome
            }
            (Engine::Small(group, prepared, None), Some(small)) => {
                prepared.sift(group, small, dice, program, scratch)?
            }
            (Engine::Small(..), None) => Outcome::NotMember,
            (Engine::General(prepared), _) => {
                prepared.sift(&sifter.ambient, element, dice, program, scratch)?
            }
            (Engine::BlackBox(group, prepared), _) => {
                prepared.sift(group, element, dice, program, scratch)?
            }
        };
        Ok(match outcome {
            Outcome::Member => Answer::Member(self.in_given_generators()?),
            Outcome::NotMember => Answer::NotMember,
            Outcome::Undecided => Answer::Undecided,
        })
    }

    fn in_given_generators(&mut self) -> Result<&ProgramView, Error> {
        let (Some(standard), Some(composed)) = (&self.sifter.standard, &mut self.composed) else {
            return Ok(&self.program);
        };
        composed.reset(self.sifter.generators.len() as u16);
        standard.write(composed)?;
        let output = composed.compose(&self.program, &standard.values)?;
        composed.set_output(output)?;
        composed.remove_dead_lines(&mut self.scratch)?;
        Ok(composed)
    }

    /// In black-box mode, returns the multiplications and the comparisons so far.
    pub(crate) fn counts(&self) -> Option<(u64, u64)> {
        match &self.engine {
            Engine::BlackBox(group, _) => Some((group.multiplications(), group.comparisons())),
            _ => None,
        }
    }
}
