//! Measures a minimal image from outside, so that it holds no code for that.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde_json::json;

use crate::debugger::Debugger;
use crate::image::Image;
use crate::log;
use crate::stack::CallGraph;

const PAINT: u8 = 0xcc;

/// Prints one line of JSON. `group` is the emitted file that the image was built with, whose
/// chain `is_default` unless the user named it.
pub fn run(
    image: &Image<'_>,
    path: &Path,
    machine: &str,
    group: &str,
    is_default: bool,
) -> Result<()> {
    let (graph, stack, statics) = (CallGraph::new(image)?, image.stack()?, image.statics()?);
    // The image enables no interrupt.
    let (worst, available) = (graph.depth("Reset", &[])?, stack.len());
    ensure!(
        worst as usize <= available,
        "the group needs {worst} bytes of stack, and {machine} has {available}"
    );

    let (sift, rest) = (graph.find("one_sift")?, graph.find("rest")?);
    let board = &mut Debugger::start(path, machine)?;
    let floor = stack.end - worst;
    // Returns the deepest address that has lost its paint, and paints it again.
    let repaint = |board: &mut Debugger, top: u32| -> Result<u32> {
        let clean = board
            .read(floor, top)?
            .iter()
            .take_while(|&&x| x == PAINT)
            .count();
        let deepest = floor + clean as u32 / 4 * 4;
        board.fill(deepest, top, PAINT).map(|()| deepest)
    };
    repaint(board, stack.end)?;
    let (mut counts, mut deepest, mut sift_stack) = (Vec::new(), stack.end, 0);
    loop {
        let [top, back, here] = board.run_to(&[sift, rest])?;
        deepest = deepest.min(repaint(board, top)?);
        if here == rest {
            break;
        }
        let before = board.instructions()?;
        board.run_to(&[back])?;
        counts.push(board.instructions()? - before);
        let own = repaint(board, top)?;
        (deepest, sift_stack) = (deepest.min(own), sift_stack.max(top - own));
    }

    let mut ram = vec![0; (statics.start - log::RAM) as usize];
    ram.extend(board.read(statics.start, statics.end)?);
    let text = log::decode(image, &ram)?;
    let numbers: Vec<u32> = text
        .split(' ')
        .filter_map(|word| word.parse().ok())
        .collect();
    let [sifted, correct, undecided, lines] =
        *numbers.last_chunk().context("the log has no figures")?;
    let constant = |name: &str| {
        let (_, rest) = group.split_once(&format!("pub const {name}: "))?;
        Some(
            rest.split_once(" = ")?
                .1
                .split_once(";\n")?
                .0
                .trim_matches('"'),
        )
    };
    let number = |name| constant(name)?.parse::<serde_json::Number>().ok();
    let passed = text.contains("self-test passed");
    let row = json!({
        "board": machine, "group": constant("NAME"), "chain": constant("CHAIN"),
        "default": is_default,
        "flash_bytes": image.flash()?, "ram_bytes": statics.len() as u32 + (stack.end - deepest),
        "worst_ram_bytes": statics.len() as u32 + worst,
        "stack_bytes": sift_stack, "worst_stack_bytes": graph.depth("one_sift", &[])?,
        "heap_bytes": 0, "epsilon": number("EPSILON"),
        "program_capacity": number("PROGRAM_LINES"), "max_lines": lines,
        "mean_instructions": counts.iter().sum::<u64>() / counts.len().max(1) as u64,
        "max_instructions": counts.iter().max(),
        "sifted": sifted, "correct": correct, "undecided": undecided, "passed": passed,
        "panics": graph.panics("one_sift")?.len(),
    });
    println!("{row}");
    graph
        .panics("one_sift")?
        .iter()
        .for_each(|name| eprintln!("{name} can panic"));
    ensure!(passed, "the self-test failed");
    Ok(())
}
