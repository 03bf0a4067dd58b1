//! All that is shown of a chain, in the terms of the tables in section 10 of the paper.

use groupsift_core::chain::layout::{Orbit, Search, Span, Step, Test};
use groupsift_core::{BasePoint, Chain};
use num_bigint::BigUint;

use super::measure::Measured;
use crate::chain::file::ChainFile;
use crate::chain::plan::{List, Note, Plan};
use crate::verify::{Ratio, WorstCase};

type NotedStep = (Step<List>, Note<List>);

/// All that is shown of a chain. It displays as a table.
pub(crate) struct Sheet {
    pub(super) group: String,
    pub(super) name: String,
    pub(super) order: BigUint,
    pub(super) stored: usize,
    pub(super) stages: Vec<Stage>,
    pub(super) worst_case: Option<WorstCase>,
    pub(super) measured: Option<Measured>,
}

/// Steps that have the same `a`, or none.
pub(super) struct Stage {
    /// The class of `a`.
    pub(super) class: Option<String>,
    /// The order of the centraliser of `a` in the stage's group, where it is known.
    pub(super) centraliser: Option<u128>,
    pub(super) rows: Vec<Row>,
}

/// One step.
pub(super) struct Row {
    /// Counted from 1.
    pub(super) number: usize,
    /// The paper's `|T_i|`, where it is known.
    pub(super) classes: Option<usize>,
    /// The name and the order of `L_i`, except in a chain from the builder.
    pub(super) subgroup: Option<(String, BigUint)>,
    /// In such a chain, where they are known: the states that reach the step, and the elements left.
    pub(super) states: Option<u128>,
    pub(super) size: Option<u128>,
    pub(super) p: String,
    pub(super) search: String,
    pub(super) test: String,
    /// How many states branch, and the number of the step that they go on with.
    pub(super) branch: Option<(usize, usize)>,
    pub(super) multiplications: Option<f64>,
}

impl Sheet {
    /// `plan` is that of `chain`.
    pub(crate) fn new(chain: &Chain<'_>, plan: &Plan, measured: Option<Measured>) -> Self {
        let report = measured.as_ref().and_then(|m| m.report.as_ref());
        let runs: Vec<_> = (plan.steps.chunk_by(|x, y| x.0.conjugate == y.0.conjugate)).collect();
        let mut indices = 0..;
        let stage = |(place, run): (usize, &&[NotedStep])| {
            let (first, note) = &run[0];
            let class = (!first.conjugate.is_empty()).then(|| label(note, 0));
            let next = class.as_ref().and(runs.get(place + 1));
            let indices: Vec<usize> = indices.by_ref().take(run.len()).collect();
            let centraliser = next.and_then(|next| match report {
                _ if !plan.sizes.is_empty() => Some(plan.sizes[indices[run.len() - 1]]),
                Some(report) => report.stage_orders.get(place + 1).copied(),
                None => stated_order(plan, &next[0]),
            });
            let row = |index| Row::new(plan, index, centraliser.unwrap_or(1), measured.as_ref());
            Stage {
                centraliser,
                class,
                rows: indices.into_iter().map(row).collect(),
            }
        };
        Self {
            group: printable(&plan.group),
            name: printable(&plan.name),
            order: plan.order.into(),
            stored: chain.stored_elements(),
            stages: runs.iter().enumerate().map(stage).collect(),
            worst_case: WorstCase::of(chain),
            measured,
        }
    }

    /// Returns the sheet of a stabiliser chain, which states all that there is to show.
    pub(crate) fn of_stabilisers(file: &ChainFile) -> Self {
        let (chain, mut order) = (file.chain(), file.order());
        let row = |(((labels, orbit), step), number): (((Span, Orbit<'_>), Step), usize)| {
            order /= step.p.1;
            Row {
                number,
                classes: None,
                subgroup: Some((format!("G_{number}"), order.clone())),
                states: None,
                size: None,
                p: Ratio::from(step.p).to_string(),
                search: format!("tree ({} labels, depth {})", labels.len, orbit.depth),
                test: format!("fixes {}", describe(&orbit.point)),
                branch: None,
                multiplications: None,
            }
        };
        let rows = file.orbits().zip(chain.steps()).zip(1..).map(row).collect();
        Self {
            group: printable(chain.group()),
            name: printable(chain.name()),
            order: file.order(),
            stored: chain.stored_elements(),
            stages: vec![Stage {
                class: None,
                centraliser: None,
                rows,
            }],
            worst_case: WorstCase::of(&chain),
            measured: None,
        }
    }

    pub(super) fn title(&self) -> String {
        let (group, name, order, stored) = (&self.group, &self.name, &self.order, self.stored);
        let order = if order.bits() == 0 {
            "unknown".into()
        } else {
            order.to_string()
        };
        format!("{group} {name}: order {order}, stored elements {stored}")
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = &Row> {
        self.stages.iter().flat_map(|stage| &stage.rows)
    }

    /// Returns the lines on the whole chain's cost.
    pub(super) fn costs(&self) -> Vec<String> {
        let mean = self.measured.as_ref().map(|measured| {
            let total: f64 = measured.multiplications.iter().sum();
            let (count, epsilon) = (measured.count, measured.epsilon);
            let mean = format!("Mean of {count} random members: {total:.1} multiplications");
            match self.worst_case {
                Some(_) => mean + ".",
                None => format!("{mean}, with error bound {epsilon:?}."),
            }
        });
        let worst = self.worst_case.map(|worst| format!("Worst case: {worst}."));
        mean.into_iter().chain(worst).collect()
    }
}

impl Row {
    fn new(plan: &Plan, index: usize, centraliser: u128, measured: Option<&Measured>) -> Self {
        let (step, note) = &plan.steps[index];
        let report = measured.and_then(|measured| measured.report.as_ref()?.steps.get(index));
        let is_built = plan.name == "fast";
        let before = (index.checked_sub(1)).map_or(Some(&plan.order), |last| plan.sizes.get(last));
        let stated = before.filter(|&&size| size > 0 && !plan.sizes.is_empty());
        let listed = report.and_then(|report| Some(report.states? as u128));
        Self {
            number: index + 1,
            classes: report.filter(|_| !is_built).map(|report| report.classes),
            subgroup: (!is_built).then(|| (label(note, 1), note.subgroup_order.into())),
            states: (stated
                .and_then(|size| size.checked_div(centraliser))
                .or(listed))
            .filter(|_| is_built),
            size: plan.sizes.get(index).copied(),
            p: Ratio::from(step.p).to_string(),
            search: match &step.search {
                Search::Random(_) => "random".into(),
                Search::CosetReps(tries) => format!("coset reps ({})", tries.len()),
                Search::Cover(pairs) => format!("cover ({})", pairs.len() + 1),
                Search::Tree(labels) => format!("tree ({})", labels.len()),
                Search::Handed(_) => "handed on".into(),
                Search::Restart(_) => "random restarts".into(),
            },
            test: match &step.test {
                Test::Commutes(list) | Test::Equals(list) if list.len() > 1 => {
                    format!("{} ({})", label(note, 2), list.len())
                }
                Test::Dihedral(test) => format!("{} ({})", label(note, 2), test.conjugates.len()),
                _ => label(note, 2),
            },
            branch: (step.branch.as_ref()).map(|b| (b.targets.len(), usize::from(b.to) + 1)),
            multiplications: measured.map(|measured| measured.multiplications[index]),
        }
    }
}

/// Returns the order of the group of the stage that begins with this step, if the notes give it.
fn stated_order(plan: &Plan, (step, note): &NotedStep) -> Option<u128> {
    let mut notes = plan.steps.iter().map(|(_, note)| note);
    if let Some(same) = notes.find(|other| other.subgroup == note.group) {
        return Some(same.subgroup_order);
    }
    // A transversal has one element for each coset of the subgroup.
    let tests_subgroup = match &step.test {
        Test::Equals(list) => list.len() as u128 == note.subgroup_order,
        _ => step.corrections.is_empty(),
    };
    match &step.search {
        Search::CosetReps(tries) if step.conjugate.is_empty() && tests_subgroup => {
            note.subgroup_order.checked_mul(tries.len() as u128)
        }
        _ => None,
    }
}

fn describe(point: &BasePoint<'_>) -> String {
    let count = |bytes: &[u8], width: u16| bytes.len() / usize::from(width.max(1));
    let (what, given) = match point {
        BasePoint::Point(point) => return format!("point {}", u64::from(*point) + 1),
        BasePoint::Vector(given) => ("a vector".into(), given),
        BasePoint::Subspace(given) => {
            (format!("a {}-space", count(given.rows, given.width)), given)
        }
        _ => return "a point".into(),
    };
    match count(given.modulo, given.width) {
        0 => what,
        dimension => format!("{what} modulo a {dimension}-space"),
    }
}

/// Returns one part of a note's label.
fn label(note: &Note<List>, part: usize) -> String {
    printable(note.label.splitn(3, "; ").nth(part).unwrap_or("-"))
}

/// A chain file's text must neither steer a terminal nor make XML ill-formed.
fn printable(text: &str) -> String {
    let is_unfit = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    text.replace(is_unfit, "\u{fffd}")
}
