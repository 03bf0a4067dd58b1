//! The minimal image, with emitted groups, against its budgets.

use std::sync::Mutex;

use serde_json::Value;

use crate::common::{M11, data};
use crate::support::{Folder, Run, generators_of, number, script};

/// Every group is built as the same file.
static IMAGE: Mutex<()> = Mutex::new(());

fn run(arguments: &str) -> Run {
    let _held = IMAGE.lock();
    Run::of(
        script("firmware/measure").args(arguments.split_whitespace()),
        b"",
    )
}

pub fn measure(arguments: &str) -> Value {
    let row = run(arguments).succeeded().object();
    assert_eq!(
        (&row["correct"], number(&row, "panics")),
        (&row["sifted"], 0),
        "{row}"
    );
    assert!(
        number(&row, "sifted") >= 10
            && number(&row, "max_lines") <= number(&row, "program_capacity")
    );
    assert!(
        number(&row, "stack_bytes") <= number(&row, "worst_stack_bytes"),
        "{row}"
    );
    row
}

#[test]
#[ignore = "needs QEMU and the images"]
fn m11_and_m12_are_within_their_budgets_on_the_cortex_m0() {
    let folder = Folder::new();
    for (group, chain, instructions, flash, ram) in [
        ("M11", "", 6000, 8 << 10, 1536),
        ("M12", "", 6000, 8 << 10, 1536),
        ("M11", "--chain fast", 12_000, 14 << 10, 2048),
        ("M12", "--chain fast", 20_000, 14 << 10, 2048),
    ] {
        let row = measure(&format!(
            "--board microbit --gens {} {chain}",
            generators_of(group, &folder)
        ));
        assert!(
            (1000..=instructions).contains(&number(&row, "mean_instructions")),
            "{row}"
        );
        assert!(
            number(&row, "flash_bytes") <= flash && number(&row, "ram_bytes") <= ram,
            "{row}"
        );
        assert_eq!(
            (&row["group"], &row["default"]),
            (&group.into(), &chain.is_empty().into())
        );
    }
}

#[test]
#[ignore = "needs QEMU, the images and ../shared"]
fn other_groups_fit_or_are_refused_with_both_sizes() {
    let folder = Folder::new();
    let j4 = data("sporadic/published/J4G1-f2r112B0");
    for arguments in [
        format!("--board microbit --gens {}", data("groups/cube3-p48.gens")),
        format!(
            "--board microbit --gens {}",
            data("groups/SU4_4-f16r4.gens")
        ),
        format!(
            "--board microbit --gens {} --chain paper-1",
            folder.file("M11", M11)
        ),
        format!("--board netduinoplus2 --gens {j4}.m1 {j4}.m2"),
    ] {
        measure(&arguments);
    }
    run(&format!("--board microbit --gens {j4}.m1 {j4}.m2"))
        .assert_refused("bytes of flash, and microbit has 262144");
}
