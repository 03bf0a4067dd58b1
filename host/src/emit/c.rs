//! A chain, or tables of words, as a C file for the static library in `core/c`.

use groupsift_core::element::InstructionSet;
use groupsift_core::element::arena::{Arithmetic, Degree};
use groupsift_core::element::kernel::BitKernel;

use super::embedding::Embedding;
use super::text::{list, number, rows, stored_words, wrap};
use super::words::{WORKING_ELEMENTS, WordTables};
use crate::element::{Element, Shape};

/// Room for the head of a program, on any target.
const PROGRAM_HEAD: usize = 32;

/// A list of the library's `groupsift_chain`: its name, its description, the type of its items, and those.
type List = (&'static str, &'static str, &'static str, Vec<String>);

/// What differs between a file for programs and one for words.
struct File<'a> {
    preface: &'a str,
    generators: &'a [Element],
    elements: &'a [Element],
    lists: Vec<List>,
    /// The most lines or moves of an answer, and the words of scratch.
    sizes: [usize; 2],
    /// The elements and the other bytes in the workspace.
    workspace: [usize; 2],
    /// The public names beside the group's, and the definitions of those that are data.
    declarations: String,
    data: String,
    /// The head of the public function, the library's verb, and the arguments around the workspace.
    call: (String, &'static str, [&'static str; 2]),
}

fn bytes(name: &'static str, meaning: &'static str, bytes: &[u8]) -> List {
    (
        name,
        meaning,
        "uint8_t",
        bytes.iter().map(u8::to_string).collect(),
    )
}

/// Returns the file. Its public names begin with `prefix`, which is an identifier.
pub(crate) fn write_c(embedding: &Embedding, prefix: &str) -> String {
    let (tables, prepared, upper) = (
        embedding.tables(),
        embedding.prepared(false),
        prefix.to_uppercase(),
    );
    // The answer's lines are handed out in the scratch.
    let lines = prepared.program_capacity();
    let scratch = prepared.scratch_len().max(2 * lines);
    let numbers = |list: &[u32]| list.iter().map(|word| format!("{word:#010x}")).collect();
    let mut lists = Vec::from(
        embedding
            .lists()
            .map(|(name, meaning, own)| bytes(name, meaning, own)),
    );
    lists.extend([
        (
            "index",
            "The stored elements by their fingerprints.",
            "uint32_t",
            numbers(tables.index),
        ),
        (
            "trials",
            "The tries and samples of each randomised step.",
            "uint32_t",
            numbers(tables.trials.as_flattened()),
        ),
    ]);
    let head = format!(
        "groupsift_outcome {prefix}_sift(const {prefix}_element element, uint64_t seed,
    uint64_t workspace[{upper}_WORKSPACE_WORDS], groupsift_program *program)"
    );
    let verb = if embedding.file.chain().is_stabiliser_chain() {
        "stabilise"
    } else {
        "sift"
    };
    let file = File {
        preface: &embedding.preface(),
        generators: &embedding.generators,
        elements: &embedding.elements,
        lists,
        sizes: [lines, scratch],
        workspace: [
            embedding.working_elements(),
            PROGRAM_HEAD + 4 * lines + 2 * scratch,
        ],
        declarations: format!(
            "#define {upper}_PROGRAM_LINES {lines}

// Sifts `element`. For a member, `program` gets lines that lie in `workspace`. Only a randomised
// chain uses `seed`."
        ),
        data: String::new(),
        call: (head, verb, ["element, seed", "program"]),
    };
    file.text(prefix)
}

/// The same for words.
pub(crate) fn write_c_words(words: &WordTables, prefix: &str) -> String {
    let (upper, longest) = (prefix.to_uppercase(), words.tables.longest);
    let literal = |name: &String| {
        let escape = |byte: u8| match byte.is_ascii_alphanumeric() || b" _'+-.".contains(&byte) {
            true => char::from(byte).to_string(),
            false => format!("\\{byte:03o}"),
        };
        format!("\"{}\"", String::from_iter(name.bytes().map(escape)))
    };
    let names = format!("const char *const {prefix}_names[{upper}_GENERATORS]");
    let head = format!(
        "groupsift_outcome {prefix}_word(const {prefix}_element element,
    uint64_t workspace[{upper}_WORKSPACE_WORDS], groupsift_word *word)"
    );
    let file = File {
        preface: &words.preface,
        generators: &words.generators,
        elements: &words.undoers,
        lists: vec![bytes("table", "The tables of words.", &words.tables.bytes)],
        sizes: [longest, 0],
        workspace: [WORKING_ELEMENTS, 4 * longest],
        declarations: format!(
            "// The name of each generator, in UTF-8.
extern {names};

// No word has more moves; and whether no other word for an element costs less.
#define {upper}_LONGEST {longest}
#define {upper}_IS_SHORTEST {}

// For a member, `word` gets moves whose product is `element`. They lie in `workspace`.",
            u8::from(words.tables.is_cheapest)
        ),
        data: format!(
            "\n{names} = {{\n{}}};\n",
            list(words.names.iter().map(literal))
        ),
        call: (head, "spell", ["element", "word"]),
    };
    file.text(prefix)
}

impl File<'_> {
    fn text(mut self, prefix: &str) -> String {
        let (shape, [slots, other_bytes]) = (self.generators[0].shape(), self.workspace);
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
            Shape::OverRing { .. } => unreachable!("core has no such elements"),
            Shape::Permutation { degree } => (
                "points",
                "uint16_t",
                degree,
                0,
                2 * Degree(degree).memory(slots),
                "the images of 0, 1, and so on",
            ),
        };
        let literals = |elements: &[Element], words: fn(&Element) -> Vec<u16>| -> String {
            let numbers = |x| words(x).into_iter().map(|value| number(shape, value) + ",");
            elements
                .iter()
                .map(|x| format!("    {{\n{}    }},\n", wrap("        ", numbers(x))))
                .collect()
        };

        let handles = (0..self.elements.len()).map(|place| format!("{{{place}, 0}}"));
        // C++ wants the fields in their order, in which the handles come first.
        (self.lists).insert(
            0,
            (
                "handles",
                "What the library calls each stored element.",
                "groupsift_handle",
                handles.collect(),
            ),
        );
        let (mut arrays, mut fields) = (String::new(), String::new());
        for (name, meaning, kind, items) in self.lists.iter().filter(|list| !list.3.is_empty()) {
            arrays += &format!(
                "\n// {meaning}\nstatic const {kind} {prefix}_{name}[] = {{\n{}}};\n",
                list(items)
            );
            fields += &format!(
                "    .{name} = {prefix}_{name},\n    .{name}_len = {},\n",
                items.len()
            );
        }
        // C has no empty arrays.
        let elements = if self.elements.is_empty() {
            self.generators
        } else {
            self.elements
        };
        let ([lines, scratch], (head, verb, [before, after])) = (self.sizes, self.call);
        format!(
            r#"{preface}//
// Compile it as C99 and link libgroupsift.a. For its declarations alone, in C or C++, define
// GROUPSIFT_DECLARATIONS and include it.

#include "groupsift.h"

#ifdef __cplusplus
extern "C" {{
#endif

#define {upper}_GENERATORS {count}
#define {upper}_ELEMENT_WORDS {given}
#define {upper}_WORKSPACE_WORDS {workspace}

// An element is {layout}.
typedef {word} {prefix}_element[{upper}_ELEMENT_WORDS];

// The generators.
extern const {prefix}_element {prefix}_generators[{upper}_GENERATORS];

{declarations}
{head};

#ifndef GROUPSIFT_DECLARATIONS

const {prefix}_element {prefix}_generators[{upper}_GENERATORS] = {{
{generators}}};
{data}
// The stored elements, in the library's own layout.
static const {word} {prefix}_elements[][{stored}] = {{
{elements}}};
{arrays}
static const groupsift_chain {prefix}_chain = {{
    .size = {size},
    .field = {field},
    .generators = {upper}_GENERATORS,
    .program_lines = {lines},
    .scratch_len = {scratch},
    .elements = {prefix}_elements,
{fields}}};

{head} {{
    return groupsift_{verb}_{kind}(&{prefix}_chain, {before}, workspace,
        {upper}_WORKSPACE_WORDS, {after});
}}

#endif

#ifdef __cplusplus
}}
#endif
"#,
            preface = self.preface,
            upper = prefix.to_uppercase(),
            count = self.generators.len(),
            given = rows(&self.generators[0]).concat().len(),
            stored = stored_words(&self.generators[0]).len(),
            workspace = (other_bytes + arena).div_ceil(8),
            declarations = self.declarations,
            data = self.data,
            generators = literals(self.generators, |x| rows(x).concat()),
            elements = literals(elements, stored_words),
        )
    }
}
