//! A chain as a C file for the static library in `core/c`.

use groupsift_core::element::InstructionSet;
use groupsift_core::element::arena::{Arithmetic, Degree};
use groupsift_core::element::kernel::BitKernel;

use super::embedding::Embedding;
use super::text::{list, number, rows, stored_words, wrap};
use crate::element::{Element, Shape};

/// Room for the head of a program, on any target.
const PROGRAM_HEAD: usize = 32;

/// Returns the file. Its public names begin with `prefix`, which is an identifier.
pub(crate) fn write_c(embedding: &Embedding, prefix: &str) -> String {
    let (chain, tables, prepared) = (
        embedding.file.chain(),
        embedding.tables(),
        embedding.prepared(false),
    );
    let (shape, slots) = (embedding.shape(), embedding.working_elements());
    let (kind, word, size, field, arena, layout) = match shape {
        Shape::Matrix {
            field: 2,
            dimension,
        } => {
            let kernel =
                BitKernel::new(dimension, dimension.div_ceil(16), InstructionSet::PORTABLE);
            let layout = "row after row, with 16 entries to a word, from the lowest bit";
            (
                "bits",
                "uint16_t",
                dimension,
                2,
                2 * kernel.memory(slots),
                layout,
            )
        }
        Shape::Matrix { field, dimension } => {
            let bytes = (slots * dimension + dimension.max(2)) * dimension;
            (
                "bytes",
                "uint8_t",
                dimension,
                field,
                bytes,
                "its entries, row after row",
            )
        }
        Shape::Permutation { degree } => (
            "points",
            "uint16_t",
            degree,
            0,
            2 * Degree(degree).memory(slots),
            "the images of 0, 1, and so on",
        ),
    };
    // The answer's lines are handed out in the scratch.
    let lines = prepared.program_capacity();
    let scratch = prepared.scratch_len().max(2 * lines);
    let literals = |elements: &[Element], words: fn(&Element) -> Vec<u16>| -> String {
        let numbers = |x| words(x).into_iter().map(|value| number(shape, value) + ",");
        elements
            .iter()
            .map(|x| format!("    {{\n{}    }},\n", wrap("        ", numbers(x))))
            .collect()
    };

    let (mut arrays, mut fields) = (String::new(), String::new());
    let mut add = |name: &str, meaning: &str, kind: &str, items: Vec<String>| {
        if !items.is_empty() {
            arrays += &format!(
                "\n// {meaning}\nstatic const {kind} {prefix}_{name}[] = {{\n{}}};\n",
                list(&items)
            );
            fields += &format!(
                "    .{name} = {prefix}_{name},\n    .{name}_len = {},\n",
                items.len()
            );
        }
    };
    for (name, meaning, bytes) in embedding.lists() {
        add(
            name,
            meaning,
            "uint8_t",
            bytes.iter().map(u8::to_string).collect(),
        );
    }
    let words = |list: &[u32]| list.iter().map(|word| format!("{word:#010x}")).collect();
    add(
        "index",
        "The stored elements by their fingerprints.",
        "uint32_t",
        words(tables.index),
    );
    add(
        "trials",
        "The tries and samples of each randomised step.",
        "uint32_t",
        words(tables.trials.as_flattened()),
    );
    let handles = (0..embedding.elements.len()).map(|place| format!("{{{place}, 0}}"));
    add(
        "handles",
        "What the sift calls each stored element.",
        "groupsift_handle",
        handles.collect(),
    );

    format!(
        r#"{preface}//
// Compile it as C99 and link libgroupsift.a. For its declarations alone, define
// GROUPSIFT_DECLARATIONS and include it.

#include "groupsift.h"

#define {upper}_GENERATORS {count}
#define {upper}_ELEMENT_WORDS {given}
#define {upper}_PROGRAM_LINES {lines}
#define {upper}_WORKSPACE_WORDS {workspace}

// An element is {layout}.
typedef {word} {prefix}_element[{upper}_ELEMENT_WORDS];

// The inputs of every program.
extern const {prefix}_element {prefix}_generators[{upper}_GENERATORS];

// Sifts `element`. For a member, `program` gets lines that lie in `workspace`. Only a randomised
// chain uses `seed`.
groupsift_outcome {prefix}_sift(const {prefix}_element element, uint64_t seed,
    uint64_t workspace[{upper}_WORKSPACE_WORDS], groupsift_program *program);

#ifndef GROUPSIFT_DECLARATIONS

const {prefix}_element {prefix}_generators[{upper}_GENERATORS] = {{
{generators}}};

// The stored elements, in the library's own layout.
static const {word} {prefix}_elements[][{stored}] = {{
{elements}}};
{arrays}
static const groupsift_chain {prefix}_chain = {{
    .size = {size},
    .field = {field},
    .generators = {upper}_GENERATORS,
    .program_lines = {upper}_PROGRAM_LINES,
    .scratch_len = {scratch},
    .elements = {prefix}_elements,
{fields}}};

groupsift_outcome {prefix}_sift(const {prefix}_element element, uint64_t seed,
    uint64_t workspace[{upper}_WORKSPACE_WORDS], groupsift_program *program) {{
    return groupsift_{function}_{kind}(&{prefix}_chain, element, seed, workspace,
        {upper}_WORKSPACE_WORDS, program);
}}

#endif
"#,
        preface = embedding.preface(),
        upper = prefix.to_uppercase(),
        count = embedding.generators.len(),
        given = rows(&embedding.generators[0]).concat().len(),
        stored = stored_words(&embedding.generators[0]).len(),
        workspace = (PROGRAM_HEAD + 4 * lines + 2 * scratch + arena).div_ceil(8),
        generators = literals(&embedding.generators, |x| rows(x).concat()),
        elements = literals(&embedding.elements, stored_words),
        function = if chain.is_stabiliser_chain() {
            "stabilise"
        } else {
            "sift"
        },
    )
}
