//! A chain as a Rust file that needs only `groupsift-core`.

use groupsift_core::Group;

use super::embedding::{Embedding, element_bytes};
use super::text::{harmless, list, number, rows, wrap};
use crate::element::{Ambient, Element, Shape};
use crate::error::Error;

/// Returns the file, which may be a module or be included in one.
pub(crate) fn write_rust(embedding: &Embedding) -> Result<String, Error> {
    let (chain, tables, prepared) = (
        embedding.file.chain(),
        embedding.tables(),
        embedding.prepared(true),
    );
    let (element, group, size, value) = match embedding.shape() {
        Shape::Matrix {
            field: 2,
            dimension,
        } => (
            "BitMatrix",
            "BitMatrices",
            dimension.div_ceil(16),
            format!("portable({dimension})"),
        ),
        Shape::Matrix { field, dimension } => (
            "Matrix",
            "Matrices",
            dimension,
            format!("portable({field})"),
        ),
        Shape::Permutation { degree } => ("Permutation", "Permutations", degree, "full()".into()),
    };
    let (seeding, call) = match (chain.is_stabiliser_chain(), chain.is_deterministic()) {
        (true, _) => ("_", "sift_stabilisers(&GROUP, g, program, scratch)"),
        (false, true) => ("_", "sift_deterministic(&GROUP, g, program, scratch)"),
        _ if !chain.is_reduction() => ("rng", "sift_unreduced(&GROUP, g, rng, program, scratch)"),
        _ => ("rng", "sift(&GROUP, g, rng, program, scratch)"),
    };
    let (count, stored) = (embedding.generators.len(), embedding.elements.len());
    let literals = |elements: &[Element]| {
        elements
            .iter()
            .map(|x| literal(x) + ",\n")
            .collect::<String>()
    };
    let mut text = format!(
        r#"{preface}
use groupsift_core::element::{{{group}, {element}}};
use groupsift_core::rand_core::Rng;
use groupsift_core::{{Error, Outcome, Prepared, ProgramView, Steps, Tables}};

/// An element of the [`GROUP`].
pub type Element = {element}<{size}>;

/// The name of the group.
pub const NAME: &str = "{name}";
/// The name of the chain.
pub const CHAIN: &str = "{chain_name}";
/// The most that the probability of `Undecided` is for a member.
pub const EPSILON: f64 = {epsilon:e};
/// The capacity of a `Program` that holds every answer.
pub const PROGRAM_LINES: usize = {lines};
/// The words of scratch that [`sift`] takes from the stack.
pub const SCRATCH_LEN: usize = {scratch};
/// The most elements that the sift itself holds at a time.
pub const WORKING_ELEMENTS: usize = {working};
/// Slots for `ProgramView::evaluate` that suffice for nearly every answer.
pub const EVALUATION_SLOTS: usize = {slots};
/// The size of an [`Element`].
pub const ELEMENT_BYTES: usize = {bytes};
/// The size of the lists below.
pub const FLASH_BYTES: usize = {flash};

/// The arithmetic of the elements.
pub static GROUP: {group}<{size}> = {group}::{value}.unwrap();

/// Sifts `g`. For a member, `program` becomes a program in the [`GENERATORS`] that gives `g`. Only a
/// randomised chain draws random numbers.
pub fn sift(g: &Element, {seeding}: &mut impl Rng, program: &mut ProgramView) -> Result<Outcome, Error> {{
    let scratch = &mut [0; SCRATCH_LEN];
    PREPARED.{call}
}}

static PREPARED: Prepared<'static, Element> = Prepared::from_tables(
    Tables {{
        generators: {count},
        table: &TABLE,
        lines_per_answer: {per_answer},
        is_whole: {is_whole},
        values: &VALUES,
        steps: &STEPS,
        orbits: &ORBITS,
        index: INDEX,
        trials: &{trials:?},
    }},
    &ELEMENTS,
)
.with_steps(&DECODED);

static DECODED: Steps<'static, {steps}, {orbits}> = Steps::decode(&STEPS, &ORBITS).unwrap();

/// The identity.
#[rustfmt::skip]
pub const IDENTITY: Element =
{identity};

/// The inputs of every program.
#[rustfmt::skip]
pub static GENERATORS: [Element; {count}] = [
{generators}];

#[rustfmt::skip]
static ELEMENTS: [Element; {stored}] = [
{elements}];

/// The stored elements by their fingerprints, if the steps look any up.
#[rustfmt::skip]
const INDEX: &[u32] = &[
{index}];
"#,
        preface = embedding.preface(),
        name = harmless(chain.group()),
        chain_name = harmless(chain.name()),
        epsilon = embedding.epsilon,
        lines = prepared.program_capacity(),
        scratch = prepared.scratch_len(),
        working = embedding.working_elements(),
        slots = embedding.evaluation_slots()?,
        bytes = element_bytes(embedding.shape()),
        flash = embedding.bytes() + count * element_bytes(embedding.shape()),
        steps = chain.steps().count(),
        orbits = embedding.file.orbits().count(),
        is_whole = tables.is_whole,
        identity = literal(&Ambient::new(embedding.shape())?.identity()),
        per_answer = tables.lines_per_answer,
        trials = tables.trials,
        generators = literals(&embedding.generators),
        elements = literals(&embedding.elements),
        index = list(tables.index.iter().map(|entry| format!("{entry:#010x}"))),
    );
    for (name, meaning, bytes) in embedding.lists() {
        let name = name.to_uppercase();
        text += &format!(
            "\n/// {meaning}\n#[rustfmt::skip]\nstatic {name}: [u8; {}] = [\n{}];\n",
            bytes.len(),
            list(bytes)
        );
    }
    Ok(text)
}

fn literal(x: &Element) -> String {
    let (shape, rows) = (x.shape(), rows(x));
    let numbers = |row: &[u16]| {
        row.iter()
            .map(|&value| number(shape, value))
            .collect::<Vec<_>>()
    };
    let nested = || {
        rows.iter()
            .map(|row| format!("[{}],", numbers(row).join(", ")))
            .collect()
    };
    let (constructor, items): (_, Vec<_>) = match shape {
        Shape::Matrix { field: 2, .. } => ("from_words", nested()),
        Shape::Matrix { .. } => ("from_rows", nested()),
        Shape::Permutation { .. } => (
            "from_images",
            rows[0].iter().map(|x| format!("{x},")).collect(),
        ),
    };
    format!(
        "    Element::{constructor}([\n{}    ])",
        wrap("        ", items)
    )
}
