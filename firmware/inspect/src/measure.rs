//! Measures a minimal image from outside, so that it holds no code for that.

use std::path::Path;

use anyhow::{Result, bail, ensure};
use serde_json::json;

use crate::debugger::Debugger;
use crate::image::Image;
use crate::log;
use crate::stack::CallGraph;
use crate::witness;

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
    let witness = group
        .contains("pub const LONGEST")
        .then(|| graph.find("witness"))
        .transpose()?;
    let (stops, mut words) = (
        Vec::from_iter([sift, rest].into_iter().chain(witness)),
        Vec::new(),
    );
    let mut since = 0;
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
        let [argument, top, back, here] = board.run_to(&stops)?;
        deepest = deepest.min(repaint(board, top)?);
        if here == rest {
            break;
        } else if here != sift {
            words.push(witness::check(board, argument, group)?);
            // An earlier message may be longer than the log.
            let cursor = board.read(log::cursor(image)?, log::cursor(image)? + 4)?;
            since = cursor
                .first_chunk()
                .map_or(0, |&bytes| u32::from_le_bytes(bytes));
            board.run_to(&[back])?;
            continue;
        }
        let before = board.instructions()?;
        board.run_to(&[back])?;
        counts.push(board.instructions()? - before);
        let own = repaint(board, top)?;
        (deepest, sift_stack) = (deepest.min(own), sift_stack.max(top - own));
    }

    let mut ram = vec![0; (statics.start - log::RAM) as usize];
    ram.extend(board.read(statics.start, statics.end)?);
    let text = log::decode(image, &ram, since)?;
    let figures = text
        .lines()
        .find(|line| line.contains(" correct, "))
        .unwrap_or_default();
    let (sifted, correct, undecided, lines) =
        match Vec::from_iter(figures.split(' ').flat_map(str::parse::<u32>))[..] {
            [sifted, correct, undecided, lines] => (sifted, correct, undecided, lines),
            [sifted, correct, moves] => (sifted, correct, 0, moves),
            _ => bail!("the log has no figures"),
        };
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
    let mut row = json!({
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
    if witness.is_some() {
        let mean = |column: usize| {
            words.iter().map(|x| x[column]).sum::<u64>() as f64 / words.len() as f64
        };
        (row["mean_moves"], row["mean_letters"]) = (mean(0).into(), mean(1).into());
        row["max_letters"] = words.iter().map(|&[_, letters]| letters).max().into();
        (row["chain"], row["checked_on_host"]) = ("words".into(), words.len().into());
        (row["program_capacity"], row["shortest"]) = (
            number("LONGEST").into(),
            (constant("IS_SHORTEST") == Some("true")).into(),
        );
    }
    if let Some(script) = std::env::var_os("COUNT_CYCLES") {
        let [instructions, cycles] = crate::cycles::count(image, Path::new(&script), [sift, rest])?;
        let own: u64 = counts.iter().sum();
        ensure!(
            instructions == own,
            "rp2040js counts {instructions} instructions, and QEMU {own}"
        );
        row["mean_cycles"] = (cycles / counts.len().max(1) as u64).into();
    }
    println!("{row}");
    graph
        .panics("one_sift")?
        .iter()
        .for_each(|name| eprintln!("{name} can panic"));
    ensure!(passed, "the self-test failed");
    Ok(())
}
