//! Memory and instructions against their budgets, and the images against probe-rs.

use std::collections::HashMap;

use serde_json::Value;

use crate::support::{EMULATED, boards, cargo_configuration, groupsift, image, inspect, number};

const FLASH: u64 = 64 << 10;
const RAM: u64 = 14 << 10;
const DEFAULT_SIFT_STACK: u64 = 2 << 10;
const PAPER_SIFT_STACK: u64 = 4 << 10;
const INSTRUCTIONS: [(&str, u64); 2] = [("M11", 25_000), ("M12", 45_000)];

/// What the image itself shows: its sizes, and the bounds from its call graph.
fn bounds(board: &str) -> HashMap<String, u64> {
    let text = inspect("memory", &image(board), &[]).ending(0);
    let pairs = text.lines().map(|line| line.split_once(' ').unwrap());
    pairs
        .map(|(key, value)| (key.into(), value.parse().unwrap()))
        .collect()
}

fn measure(machine: &str, count: u32) -> Vec<Value> {
    let arguments = format!("--emulate {machine} --count {count} --epsilon 0.01 --format json");
    let text = groupsift(&format!("device selftest {arguments}")).ending(0);
    text.lines().map(|line| line.parse().unwrap()).collect()
}

#[test]
#[ignore = "needs the images"]
fn the_cortex_m0_image_is_within_its_memory_in_the_worst_case() {
    let bounds = bounds("microbit");
    assert!(bounds["flash"] <= FLASH, "{bounds:?}");
    assert!(
        bounds["statics"] + bounds["worst_stack"] <= RAM,
        "{bounds:?}"
    );
    assert!(
        bounds["worst_deterministic_sift"] <= DEFAULT_SIFT_STACK,
        "{bounds:?}"
    );
    assert!(bounds["worst_sift"] <= PAPER_SIFT_STACK, "{bounds:?}");
    assert_eq!(bounds["panics"], 0);
}

#[test]
#[ignore = "needs QEMU and the images"]
fn the_cortex_m0_is_within_its_budgets_as_measured() {
    let rows = measure("microbit", 500);
    for row in &rows {
        let stack = if row["default"] == true {
            DEFAULT_SIFT_STACK
        } else {
            PAPER_SIFT_STACK
        };
        for (key, budget) in [
            ("flash_bytes", FLASH),
            ("ram_bytes", RAM),
            ("stack_bytes", stack),
        ] {
            assert!(number(row, key) <= budget, "{key}: {row}");
        }
        assert!(number(row, "max_lines") <= number(row, "program_capacity"));
    }
    for (group, budget) in INSTRUCTIONS {
        let row = rows
            .iter()
            .find(|x| x["group"] == group && x["default"] == true)
            .unwrap();
        assert_eq!(
            (&row["chain"], &row["correct"]),
            (&"fast".into(), &500.into())
        );
        // No sift is shorter than its products, so a timer that stands still cannot pass.
        assert!(
            (2000..=budget).contains(&number(row, "mean_instructions")),
            "{row}"
        );
    }
}

#[test]
#[ignore = "needs QEMU and the images"]
fn painting_and_the_call_graph_agree() {
    for (board, machine) in EMULATED {
        let (bounds, rows) = (bounds(board), measure(machine, 20));
        assert_eq!(rows.len(), 5);
        for row in rows {
            let bound = match row["default"] == true {
                true => bounds["worst_deterministic_sift"],
                false => bounds["worst_sift"],
            };
            let painted = number(&row, "stack_bytes");
            assert!(
                (bound / 2..=bound + bounds["interrupt"]).contains(&painted),
                "{row} {bounds:?}"
            );
            let peak = number(&row, "ram_bytes") - bounds["statics"];
            assert!(
                (painted..=bounds["worst_stack"]).contains(&peak),
                "{row} {bounds:?}"
            );
            // The board counts the padding between its segments too.
            assert!(
                number(&row, "flash_bytes") - bounds["flash"] < 64,
                "{row} {bounds:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs the images"]
fn every_image_fits_its_stack_and_the_chip_that_probe_rs_is_told() {
    let boards = boards();
    assert!(boards.len() >= 3);
    for board in &boards {
        inspect("chip", &board.image, &[&board.chip]).ending(0);
        let bounds = bounds(&board.name);
        assert!(bounds["worst_stack"] <= bounds["stack"], "{bounds:?}");
    }
    let default = format!("\nrunner = \"probe-rs run --chip {}\"", boards[0].chip);
    assert!(cargo_configuration().contains(&default));

    for chip in ["STM32F405RG", "no-such-chip"] {
        assert_eq!(inspect("chip", &image("microbit"), &[chip]).status, 1);
    }
}
