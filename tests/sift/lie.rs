//! The groups of Lie type: by elimination over a form, and by the centralisers of involutions.

use crate::rings::{check_folder, compare};

#[test]
#[ignore = "needs GAP"]
fn the_elimination_agrees_with_gap_on_classical_groups_of_every_type() {
    let methods = compare(include_str!("classical_groups.g"), |options| {
        options.only("classical")
    });
    assert!(
        methods["classical"] > 500 && methods["assumed"] == 0,
        "{methods:?}"
    );
}

#[test]
#[ignore = "needs GAP"]
fn the_reduction_to_centralisers_agrees_with_gap_on_groups_of_every_type() {
    let methods = compare(include_str!("lie_groups.g"), |options| {
        options.only("centralisers")
    });
    assert!(
        methods["centralisers"] > 100 && methods.len() == 2,
        "{methods:?}"
    );
}

#[test]
#[ignore = "needs ../shared"]
fn the_large_groups_get_orders_programs_and_outsiders() {
    check_folder("lie", |name| {
        name.starts_with("SU") || name.starts_with("Omega")
    });
}
