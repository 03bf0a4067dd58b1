//! A chain, or tables of words, as a Rust file that needs only `groupsift-core`.

use groupsift_core::Group;

use super::embedding::{Embedding, element_bytes};
use super::text::{harmless, list, number, rows, wrap};
use super::words::WordTables;
use crate::element::{Ambient, Element, Shape};
use crate::error::Error;

/// Returns the file, which may be a module or be included in one.
pub(crate) fn write_rust(embedding: &Embedding) -> Result<String, Error> {
    let (chain, tables, prepared) = (
        embedding.file.chain(),
        embedding.tables(),
        embedding.prepared(true),
    );
    let (seeding, call) = match (chain.is_stabiliser_chain(), chain.is_deterministic()) {
        (true, _) => ("_", "sift_stabilisers(&GROUP, g, program, scratch)"),
        (false, true) => ("_", "sift_deterministic(&GROUP, g, program, scratch)"),
        _ if !chain.is_reduction() => ("rng", "sift_unreduced(&GROUP, g, rng, program, scratch)"),
        _ => ("rng", "sift(&GROUP, g, rng, program, scratch)"),
    };
    let (count, stored) = (embedding.generators.len(), embedding.elements.len());
    let mut text = format!(
        r#"{preface}
use groupsift_core::rand_core::Rng;
use groupsift_core::{{Error, Outcome, Prepared, ProgramView, Steps, Tables}};

{group}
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
/// The size of the lists below.
pub const FLASH_BYTES: usize = {flash};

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

#[rustfmt::skip]
static ELEMENTS: [Element; {stored}] = [
{elements}];

/// The stored elements by their fingerprints, if the steps look any up.
#[rustfmt::skip]
const INDEX: &[u32] = &[
{index}];
"#,
        preface = embedding.preface(),
        group = group(&harmless(chain.group()), &embedding.generators)?,
        chain_name = harmless(chain.name()),
        epsilon = embedding.epsilon,
        lines = prepared.program_capacity(),
        scratch = prepared.scratch_len(),
        working = embedding.working_elements(),
        slots = embedding.evaluation_slots()?,
        flash = embedding.bytes() + count * element_bytes(embedding.shape()),
        steps = chain.steps().count(),
        orbits = embedding.file.orbits().count(),
        is_whole = tables.is_whole,
        per_answer = tables.lines_per_answer,
        trials = tables.trials,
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
    Ok(without_warnings(&text))
}

/// The same for words.
pub(crate) fn write_rust_words(words: &WordTables) -> Result<String, Error> {
    // The compiler reads a string far more quickly than a list of numbers.
    let line = |bytes: &[u8]| {
        String::from_iter(bytes.iter().map(|byte| format!("\\x{byte:02x}"))) + "\\\n"
    };
    Ok(without_warnings(&format!(
        r#"{preface}
use groupsift_core::Error;
use groupsift_core::words::{{Move, Words}};

{group}
/// The name of each generator.
#[rustfmt::skip]
pub static NAMES: [&str; {count}] = [
{names}];

/// No word has more moves.
pub const LONGEST: usize = {longest};
/// Whether no other word for an element costs less.
pub const IS_SHORTEST: bool = {is_cheapest};
/// The size of the lists here.
pub const FLASH_BYTES: usize = {flash};

/// Returns moves whose product is `g`, or `None` if it is no member. They lie in `room`.
pub fn word<'a>(g: &Element, room: &'a mut [Move; LONGEST]) -> Result<Option<&'a [Move]>, Error> {{
    Words::new(TABLES, &UNDOERS).spell(&GROUP, g, room)
}}

/// The inverse of each letter of the tables.
#[rustfmt::skip]
static UNDOERS: [Element; {letters}] = [
{undoers}];

static TABLES: &[u8] = b"\
{tables}";
"#,
        preface = words.preface,
        group = group(&words.name, &words.generators)?,
        count = words.names.len(),
        names = list(words.names.iter().map(|name| format!("{name:?}"))),
        longest = words.tables.longest,
        is_cheapest = words.tables.is_cheapest,
        flash = words.bytes(),
        letters = words.undoers.len(),
        undoers = literals(&words.undoers),
        tables = String::from_iter(words.tables.bytes.chunks(24).map(line)),
    )))
}

/// Returns the items that every file has: the group's `name`, its type of element and its `generators`.
fn group(name: &str, generators: &[Element]) -> Result<String, Error> {
    let shape = generators[0].shape();
    let (element, group, size, value) = match shape {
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
        Shape::OverRing { .. } => unreachable!("core has no such elements"),
        Shape::Permutation { degree } => ("Permutation", "Permutations", degree, "full()".into()),
    };
    Ok(format!(
        r#"/// An element of the [`GROUP`].
pub type Element = groupsift_core::element::{element}<{size}>;

/// The arithmetic of the elements.
pub static GROUP: groupsift_core::element::{group}<{size}> =
    groupsift_core::element::{group}::{value}.unwrap();

/// The identity.
#[rustfmt::skip]
pub const IDENTITY: Element =
{identity};

/// The generators.
#[rustfmt::skip]
pub static GENERATORS: [Element; {count}] = [
{generators}];

/// The name of the group.
pub const NAME: &str = "{name}";
/// The size of an [`Element`].
pub const ELEMENT_BYTES: usize = {bytes};"#,
        identity = literal(&Ambient::new(shape)?.identity()),
        count = generators.len(),
        generators = literals(generators),
        bytes = element_bytes(shape),
    ))
}

/// A program uses only some of the public items. An attribute for the whole file would keep it from being included.
fn without_warnings(text: &str) -> String {
    text.replace("\npub ", "\n#[allow(dead_code)]\npub ")
}

fn literals(elements: &[Element]) -> String {
    elements.iter().map(|x| literal(x) + ",\n").collect()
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
        Shape::Matrix { .. } | Shape::OverRing { .. } => ("from_rows", nested()),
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
