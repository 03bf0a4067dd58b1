//! A chain as a table.

use std::fmt;

use super::columns::columns;
use super::sheet::{Row, Sheet, Stage};

const HEADS: [&str; 12] = [
    "step",
    "a",
    "|C(a)|",
    "|T_i|",
    "L_i",
    "|L_i|",
    "states",
    "|S_i|",
    "p",
    "search",
    "test",
    "multiplications",
];

impl fmt::Display for Sheet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let stages = self.stages.iter();
        let cells = stages.flat_map(|stage| stage.rows.iter().map(move |row| cells(stage, row)));
        let cells: Vec<_> = cells.collect();
        let is_used = |column: &usize| cells.iter().any(|row| row[*column].is_some());
        let used: Vec<usize> = (0..HEADS.len()).filter(is_used).collect();
        let mut rows = vec![used.iter().map(|&column| HEADS[column].into()).collect()];
        for row in &cells {
            let cell = |&column: &usize| row[column].clone().unwrap_or_else(|| "-".into());
            rows.push(used.iter().map(cell).collect());
        }
        let lines = columns(&rows);
        let rule = "-".repeat(
            lines
                .iter()
                .map(|line| line.chars().count())
                .fold(0, usize::max),
        );
        writeln!(f, "{}\n\n{}", self.title(), lines[0])?;
        for stage in &self.stages {
            writeln!(f, "{rule}")?;
            for row in &stage.rows {
                writeln!(f, "{}", lines[row.number])?;
            }
        }
        writeln!(f, "{rule}")?;
        for row in self.rows() {
            if let Some((states, to)) = row.branch {
                let from = row.number;
                writeln!(
                    f,
                    "Branch: after step {from}, {states} of the states skip to step {to}."
                )?;
            }
        }
        self.costs()
            .iter()
            .try_for_each(|line| writeln!(f, "{line}"))
    }
}

fn cells(stage: &Stage, row: &Row) -> [Option<String>; HEADS.len()] {
    [
        Some(row.number.to_string()),
        stage.class.clone(),
        stage.centraliser.map(|order| order.to_string()),
        row.classes.map(|classes| classes.to_string()),
        row.subgroup.as_ref().map(|(name, _)| name.clone()),
        row.subgroup.as_ref().map(|(_, order)| order.to_string()),
        row.states.map(|states| states.to_string()),
        row.size.map(|size| size.to_string()),
        Some(row.p.clone()),
        Some(row.search.clone()),
        Some(row.test.clone()),
        row.multiplications.map(|mean| format!("{mean:.1}")),
    ]
}
