//! A prepared chain as the plain lists that a small machine keeps in flash.

use groupsift_core::chain::layout::{Body, Test};
use groupsift_core::element::arena;
use groupsift_core::program::scratch_len;
use groupsift_core::{Chain, Group, Prepared, Tables};

use crate::algebra::random::RandomElements;
use crate::chain::file::{ChainFile, check_storable};
use crate::chain::plan::{list_bytes, table_of};
use crate::chain::stored::sift;
use crate::element::{Ambient, Element, Shape};
use crate::error::Error;
use crate::program::buffer::longest_program;
use crate::program::lines::{Append, Program, Value};
use crate::program::substitution::Substitution;
use crate::program::writer::Writer;
use crate::sifter::Sifter;

/// The random members by which the slots for evaluating a program are judged.
const SAMPLES: usize = 5000;

/// A stabiliser chain's answers need most of its table, so one of at most so many lines is left whole.
pub(super) const WHOLE_TABLE: usize = 56;

/// A chain in the user's own generators, with its elements.
pub(crate) struct Embedding {
    pub(crate) file: ChainFile,
    pub(crate) generators: Vec<Element>,
    pub(crate) elements: Vec<Element>,
    /// What `NotMember` assumes, unless it is a proof.
    pub(crate) caveat: Option<String>,
    pub(crate) epsilon: f64,
    table: Vec<u8>,
    lines_per_answer: u16,
    is_whole: bool,
    values: Vec<u8>,
    index: Vec<u32>,
    trials: Vec<[u32; 2]>,
}

impl Embedding {
    /// `standard` gives the chain's own generators in terms of the sifter's.
    pub(super) fn new(
        file: ChainFile,
        sifter: &Sifter,
        standard: &Substitution,
    ) -> Result<Self, Error> {
        let (ambient, generators, epsilon) = (
            sifter.ambient(),
            sifter.generators(),
            sifter.settings.epsilon,
        );
        let chain = file.chain();
        let (lines, values, added) = rebase(&chain, standard)?;
        let (table, values) = list_bytes(&lines, &values)?;
        let is_whole = chain.is_stabiliser_chain() && lines.lines().len() <= WHOLE_TABLE;
        let lines_per_answer = match is_whole {
            // A program's capacity has a line for each step besides, and one more.
            true => {
                let products = file
                    .orbits()
                    .map(|(_, orbit)| orbit.depth.saturating_sub(1));
                (lines.lines().len() as u16 + products.sum::<u16>()).saturating_sub(2)
            }
            false => chain.body().table_lines_per_answer.saturating_add(added),
        };
        let rebased = Chain::from_body(Body {
            generators: lines.inputs() as u16,
            table: &table,
            elements: &values,
            table_lines_per_answer: lines_per_answer,
            conditions: &[],
            ..*chain.body()
        });

        // The hash table is two thirds full. It follows its own length.
        let targets = chain.steps().map(|step| match step.test {
            Test::Equals(list) if !chain.is_stabiliser_chain() => usize::from(list.len),
            _ => 0,
        });
        let slots = (3 * targets.sum::<usize>()).div_ceil(2);
        let mut index = vec![0; slots + usize::from(slots > 0)];
        let scratch = &mut vec![0; rebased.scratch_len()];
        let mut elements = vec![ambient.identity(); rebased.slots(scratch)?];
        rebased.prepare(ambient, generators, &mut elements, &mut index, scratch)?;
        elements.truncate(chain.stored_elements());
        let trials = Prepared::new(rebased, &elements, &[], epsilon)?
            .trials()
            .collect();
        Ok(Self {
            index: index.into_iter().skip(1).collect(),
            generators: generators.to_vec(),
            caveat: None,
            file,
            elements,
            epsilon,
            table,
            lines_per_answer,
            is_whole,
            values,
            trials,
        })
    }

    pub(crate) fn shape(&self) -> Shape {
        self.generators[0].shape()
    }

    pub(crate) fn tables(&self) -> Tables<'_> {
        let body = *self.file.chain().body();
        Tables {
            generators: self.generators.len() as u16,
            table: &self.table,
            lines_per_answer: self.lines_per_answer,
            is_whole: self.is_whole,
            values: &self.values,
            steps: body.steps,
            orbits: body.orbits,
            index: &self.index,
            trials: &self.trials,
        }
    }

    /// Returns the chain as it sifts if its table [may be left whole](Tables::is_whole), or if not.
    pub(crate) fn prepared(&self, may_be_whole: bool) -> Prepared<'_, Element> {
        let is_whole = self.is_whole && may_be_whole;
        Prepared::from_tables(
            Tables {
                is_whole,
                ..self.tables()
            },
            &self.elements,
        )
    }

    /// Returns the most elements that a sift holds at a time.
    pub(crate) fn working_elements(&self) -> usize {
        arena::slots(&self.file.chain())
    }

    /// Returns the bytes of the tables and of the stored elements.
    pub(crate) fn bytes(&self) -> usize {
        let Tables {
            table,
            values,
            steps,
            orbits,
            index,
            trials,
            ..
        } = self.tables();
        let lists = table.len() + values.len() + steps.len() + orbits.len();
        lists
            + 4 * index.len()
            + 8 * trials.len()
            + self.elements.len() * element_bytes(self.shape())
    }

    /// Returns a number of slots that is enough to evaluate nearly every answer.
    pub(super) fn evaluation_slots(&self) -> Result<usize, Error> {
        let (ambient, prepared) = (Ambient::new(self.shape())?, self.prepared(true));
        let mut random = RandomElements::new(&ambient, &self.generators, 0);
        let (mut program, mut most) = (longest_program(), 1);
        let scratch = &mut vec![
            0;
            prepared
                .scratch_len()
                .max(scratch_len(prepared.program_capacity()))
        ];
        let samples = SAMPLES.min(1 + (1 << 19) / element_bytes(self.shape()));
        for seed in 0..samples as u64 {
            sift(
                &prepared,
                &ambient,
                &random.element(),
                Some(seed),
                (&mut program, scratch),
            )?;
            most = most.max(program.slots(scratch).unwrap_or(0));
        }
        Ok(most + most / 16 + usize::from(samples < SAMPLES))
    }
}

/// Fails if none of core's types holds such an element.
pub(super) fn check_size(shape: Shape) -> Result<(), Error> {
    match shape {
        Shape::Permutation { degree: 65_537.. } => Err(Error::Limit(format!(
            "core's permutations have at most 65,536 points, and this is a {shape}"
        ))),
        _ => check_storable(shape),
    }
}

/// Returns the size of an element of one of core's types.
pub(super) fn element_bytes(shape: Shape) -> usize {
    match shape {
        Shape::Matrix {
            field: 2,
            dimension,
        } => 32 * dimension.div_ceil(16).pow(2),
        Shape::Matrix { dimension, .. } | Shape::OverRing { dimension, .. } => {
            dimension * dimension
        }
        Shape::Permutation { degree } => 2 * degree,
    }
}

/// Returns the lines that the stored elements need, in the user's generators; the values of those
/// elements; and how many of the lines make the chain's own generators.
fn rebase(
    chain: &Chain<'_>,
    standard: &Substitution,
) -> Result<(Program, Vec<Value>, u16), groupsift_core::Error> {
    let (body, table) = (chain.body(), table_of(chain.body())?);
    let stored = (0..chain.stored_elements()).map(|index| body.value(index).map(u32::from));
    let stored: Vec<Value> = stored.collect();
    let (needed, mut names) = (table.closure(&stored), standard.values.clone());
    let mut writer = Writer::continuing(standard.table.clone(), needed.len());
    for (line, value) in table.lines().iter().zip(table.inputs()..) {
        let is_needed = needed.contains(&value);
        names.push(if is_needed {
            writer.push(line.rename(|x| names[x as usize]))
        } else {
            0
        });
    }
    let values = stored.iter().map(|value| value.map(|x| names[x as usize]));
    Ok((
        writer.finish(),
        values.collect(),
        standard.table.lines().len() as u16,
    ))
}
