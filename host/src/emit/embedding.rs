//! A prepared chain as the plain lists that a small machine keeps in flash.

use groupsift_core::chain::layout::{Body, Test};
use groupsift_core::element::arena;
use groupsift_core::program::{Value, scratch_len};
use groupsift_core::{Chain, Group, Prepared, ProgramView, Tables};
use rustc_hash::FxHashMap;

use crate::algebra::random::RandomElements;
use crate::algebra::table::{Table, longest_program};
use crate::chain::file::ChainFile;
use crate::chain::plan::list_bytes;
use crate::chain::stored::sift;
use crate::element::{Ambient, Element, Shape};
use crate::error::Error;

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
    /// `standard` has a program in the `generators` for each of the chain's own.
    pub(super) fn new(
        file: ChainFile,
        (ambient, generators): (&Ambient, &[Element]),
        standard: &[Box<ProgramView>],
        epsilon: f64,
    ) -> Result<Self, Error> {
        let chain = file.chain();
        let (lines, values, added) = rebase(&chain, generators.len() as u16, standard)?;
        let (table, values) = list_bytes(&lines, &values);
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
            generators: lines.inputs(),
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

/// Returns the size of an element of one of core's types.
pub(super) fn element_bytes(shape: Shape) -> usize {
    match shape {
        Shape::Matrix {
            field: 2,
            dimension,
        } => 32 * dimension.div_ceil(16).pow(2),
        Shape::Matrix { dimension, .. } => dimension * dimension,
        Shape::Permutation { degree } => 2 * degree,
    }
}

/// Returns the lines that the stored elements need, in so many `inputs`; the values of those
/// elements; and how many of the lines make the chain's own generators.
fn rebase(
    chain: &Chain<'_>,
    inputs: u16,
    standard: &[Box<ProgramView>],
) -> Result<(Table, Vec<Value>, u16), groupsift_core::Error> {
    let (mut table, mut names) = (Table::new(inputs), FxHashMap::default());
    for (program, input) in standard.iter().zip(0..) {
        let mut own: Vec<u16> = (0..inputs).collect();
        for line in program.lines() {
            own.push(table.push(line.rename(|x| own[usize::from(x)]))?);
        }
        let output = program
            .output()
            .ok_or(groupsift_core::Error::UnknownValue)?;
        names.insert(input, own[usize::from(output)]);
    }
    let (added, body) = (table.lines().len() as u16, chain.body());
    let values: Vec<Value> = (0..chain.stored_elements())
        .map(|index| body.value(index))
        .collect();
    let needed = Table::from_lines(body.generators, body.lines())?.closure(&values);
    for (line, value) in body.lines().zip(body.generators..) {
        if needed.contains(&value) {
            names.insert(value, table.push(line.rename(|x| names[&x]))?);
        }
    }
    let values = values.iter().map(|value| value.map(|x| names[&x]));
    Ok((table, values.collect(), added))
}
