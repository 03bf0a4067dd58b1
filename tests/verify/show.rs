//! The table and the picture of a chain.

use groupsift::ChainFile;
use groupsift::groupsift_core::chain::layout::Body;

use crate::refusals::on_file;
use crate::support::{built_in_chains, chain, choice};

/// Returns the cells of the table's heading and of its steps.
fn cells(table: &str) -> Vec<Vec<&str>> {
    let is_row = |line: &&str| line.starts_with("step") || line.starts_with(char::is_numeric);
    let cells = |line| {
        str::split(line, "  ")
            .map(str::trim)
            .filter(|c| !c.is_empty())
            .collect()
    };
    table.lines().filter(is_row).map(cells).collect()
}

fn column<'a>(table: &'a str, head: &str) -> Option<Vec<&'a str>> {
    let cells = cells(table);
    let place = cells[0].iter().position(|&cell| cell == head)?;
    Some(cells[1..].iter().map(|row| row[place]).collect())
}

#[test]
fn the_table_is_the_papers() {
    let table = chain("show --group M11 --chain paper-1", &[]).out;
    let expected = [
        ("a", ["2A", "2A", "2A", "-", "-"]),
        ("|C(a)|", ["48", "48", "48", "-", "-"]),
        ("|T_i|", ["2", "3", "1", "1", "1"]),
        ("|L_i|", ["48", "4", "1", "8", "1"]),
        ("p", ["13/165", "1/6", "1/3", "1/6", "1/8"]),
    ];
    for (head, cells) in expected {
        assert_eq!(column(&table, head).unwrap(), cells, "{table}");
    }
    assert_eq!(
        table.lines().filter(|line| line.starts_with("---")).count(),
        3
    );
    // The last step tries 8 elements, the first of them for nothing, and each is as likely.
    let last: f64 = column(&table, "multiplications").unwrap()[4]
        .parse()
        .unwrap();
    assert!((last - 3.5).abs() < 0.3, "{table}");
}

#[test]
fn without_generators_the_table_has_no_costs() {
    let run = chain("show --group Ly --chain paper-1", &[]);
    assert_eq!((run.status, column(&run.out, "multiplications")), (0, None));
    let mut centralisers = column(&run.out, "|C(a)|").unwrap();
    centralisers.dedup();
    assert_eq!(centralisers, ["2694384000", "87480", "-"]);
    assert!(
        run.out
            .contains("after step 1, 2 of the states skip to step 6")
    );
    assert!(run.err.contains("--gens"), "{run:?}");
}

#[test]
fn the_worst_case_is_the_verified_one() {
    let report = chain("verify --group M12 --chain fast --format json", &[]).object();
    let (cost, lines) = (
        &report["worst_case"]["multiplications"],
        &report["worst_case"]["program_lines"],
    );
    let line = format!("Worst case: {cost} multiplications and {lines} program lines.");
    assert!(
        chain("show --group M12 --chain fast", &[])
            .out
            .contains(&line)
    );
}

#[test]
fn every_chain_is_drawn_with_a_box_and_a_label_for_each_step() {
    for listed in built_in_chains() {
        let run = chain(&format!("show {} --svg --count 1", choice(&listed)), &[]);
        assert!(run.status == 0 && run.out.starts_with("<svg ") && run.out.ends_with("</svg>\n"));
        let steps = listed["steps"].as_u64().unwrap() as usize;
        // One more for the whole group, and one for the background.
        assert_eq!(run.out.matches("<rect ").count(), steps + 2);
        assert_eq!(run.out.matches(". p = ").count(), steps);
        let branches = listed["group"] == "Ly" && listed["chain"] == "paper-1";
        assert_eq!(run.out.contains("stroke-dasharray"), branches);
    }
}

#[test]
fn text_from_a_chain_file_is_escaped() {
    let file = ChainFile::built_in("M11", Some("paper-2")).unwrap();
    let body = Body {
        name: "<b>&\u{1b}",
        ..*file.chain().body()
    };
    let svg = on_file("show --svg", body).out;
    assert!(
        svg.contains("M11 &lt;b&gt;&amp;\u{fffd}:") && svg.contains("N(&lt;a&gt;)"),
        "{svg}"
    );
}
