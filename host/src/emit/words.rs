//! Tables of words with the elements that they need, ready to be written as Rust or C.

use groupsift_core::Group;

use super::embedding::{check_size, element_bytes};
use super::text::{harmless, wrap};
use crate::algebra::power::power;
use crate::element::{Element, Shape};
use crate::error::Error;
use crate::format::names::Names;
use crate::sifter::Sifter;
use crate::words::costs::Costs;
use crate::words::{Chip, ChipTables};

/// About the instructions that a Cortex-M0 spends on the openings of one word.
const INSTRUCTIONS: usize = 7_000_000;

/// The most elements that core holds while it spells one, that one included.
pub(super) const WORKING_ELEMENTS: usize = 6;

pub(crate) struct WordTables {
    pub(crate) tables: ChipTables,
    /// The group's name.
    pub(super) name: String,
    pub(crate) names: Vec<String>,
    pub(super) generators: Vec<Element>,
    /// The inverse of each letter.
    pub(super) undoers: Vec<Element>,
    /// The file's opening comment.
    pub(super) preface: String,
}

/// Returns about the instructions of one step of the search on a Cortex-M0: a product, and its letter.
fn step_instructions(shape: Shape) -> usize {
    match shape {
        Shape::Matrix {
            field: 2,
            dimension,
        } => 500 + 700 * dimension.div_ceil(16).pow(3),
        Shape::Matrix { dimension, .. } | Shape::OverRing { dimension, .. } => {
            600 + 40 * dimension.pow(3)
        }
        Shape::Permutation { degree } => 260 + 8 * degree,
    }
}

/// Returns the bytes that leave room for the code in an image of 64 KiB. Larger fields take more code.
fn usual_flash(shape: Shape) -> usize {
    match shape {
        Shape::Matrix { field: 3.., .. } => 40 << 10,
        _ => 52 << 10,
    }
}

impl WordTables {
    /// The tables and all elements take at most so many bytes of `flash`.
    pub(crate) fn new(
        sifter: &Sifter,
        names: &Names,
        (inverses, costs): (bool, &Costs),
        flash: Option<usize>,
    ) -> Result<Self, Error> {
        let (ambient, generators, shape) = (
            sifter.ambient(),
            sifter.generators(),
            sifter.ambient().shape(),
        );
        check_size(shape)?;
        let names = Vec::from_iter(names.all().iter().cloned());
        let given = generators.len() * element_bytes(shape)
            + names.iter().map(|x| x.len() + 8).sum::<usize>();
        let too_large = || {
            Error::Limit(format!(
                "the generators alone take {} KiB; see the option `flash`",
                given.div_ceil(1024)
            ))
        };
        let chip = Chip {
            flash: flash
                .unwrap_or(usual_flash(shape))
                .checked_sub(given)
                .ok_or_else(too_large)?,
            element_bytes: element_bytes(shape),
            steps: (INSTRUCTIONS / step_instructions(shape)) as u32,
        };
        let (order, seed) = (&sifter.node.identity.order, sifter.settings.seed);
        let make = |watch: &_| {
            ChipTables::new(
                (&sifter.group, order),
                (inverses, costs),
                (chip, seed),
                watch,
            )
        };
        let tables = sifter.budget.run(make)??;
        let undoer = |&(generator, exponent): &(u16, i32)| {
            ambient.invert(&power(
                ambient,
                &generators[usize::from(generator)].dense(),
                exponent.into(),
            ))
        };
        let name = harmless(sifter.name().unwrap_or("G"));
        let caveat = sifter.caveat_alone()?;
        let (least, unit) = match (costs.each.is_some(), costs.any_power) {
            (true, _) => ("cheapest", "in cost"),
            (false, true) => ("shortest", "moves"),
            (false, false) => ("shortest", "letters"),
        };
        let preface = format!(
            "Words in the group {name}, of order {order}, on {} generators, each a {shape}. `groupsift chain emit \
             --words` wrote this. The words {} {least}: {:.1} {unit} on average over some random members, and at \
             most {} {}.{} An answer of non-membership {}.",
            generators.len(),
            if tables.is_cheapest {
                "are"
            } else {
                "need not be"
            },
            tables.mean_cost,
            tables.longest,
            if costs.any_power { "moves" } else { "letters" },
            if inverses {
                ""
            } else {
                " No exponent is negative."
            },
            caveat.map_or("is a proof".into(), |x| format!(
                "assumes that {}",
                harmless(&x)
            )),
        );
        Ok(Self {
            undoers: tables.letters.iter().map(undoer).collect(),
            generators: generators.iter().map(|x| x.dense().into_owned()).collect(),
            preface: wrap("// ", preface.split(' ')),
            tables,
            name,
            names,
        })
    }

    pub(super) fn shape(&self) -> Shape {
        self.generators[0].shape()
    }

    /// Returns the bytes of the tables and of all elements.
    pub(crate) fn bytes(&self) -> usize {
        self.tables.bytes.len()
            + (self.undoers.len() + self.generators.len()) * element_bytes(self.shape())
    }
}
