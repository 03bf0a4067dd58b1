//! Damages sound chains in each way that the verifier must notice, and ties its costs to the engine.

use std::time::Duration;

use groupsift_core::chain::layout::{
    Branch, Corrections, Fraction, MAGIC, Pool, Search, Targets, Test, Tries, VERSION_1, checksum,
};
use groupsift_core::{Counting, Group};
use rand_core::SeedableRng;

use super::*;
use crate::algebra::generators::Generated;
use crate::algebra::generators::ambient;
use crate::algebra::random::{Dice, RandomElements};
use crate::chain::catalogue;
use crate::chain::plan::List;
use crate::chain::stored::Stored;
use crate::element::{Ambient, Element};
use crate::limits::Limits;
use crate::program::buffer::longest_program;

/// The first standard generator, and the second.
const A: Option<u32> = Some(0);
const B: Option<u32> = Some(1);

fn plan(group: &str, name: &str) -> Plan {
    Plan::decode(&ChainFile::built_in(group, Some(name)).unwrap().chain()).unwrap()
}

fn file(plan: &Plan) -> ChainFile {
    plan.encode().unwrap()
}

fn generators(file: &ChainFile) -> (Ambient, Vec<Element>) {
    let group = catalogue::find(file.chain().group()).unwrap();
    let generators = group.generators().unwrap();
    (ambient(&generators).unwrap(), generators)
}

/// Verifies with room for `capacity` elements in a list.
fn within(capacity: usize, file: &ChainFile) -> Result<Report, Unsound> {
    let (ambient, generators) = generators(file);
    let memory = capacity * (ambient.identity().bytes() + listing::OVERHEAD);
    let limits = Limits {
        memory,
        time: Duration::MAX,
        ..Limits::default()
    };
    verify(
        file,
        &Generated {
            ambient,
            generators,
        },
        &limits.start(),
    )
}

fn check(plan: &Plan) -> Result<Report, Unsound> {
    within(1 << 20, &file(plan))
}

/// Returns the step, counted from 1, and the fault for which the damaged chain is refused.
#[track_caller]
fn refusal(group: &str, name: &str, damage: impl FnOnce(&mut Plan)) -> (Option<usize>, Fault) {
    let mut plan = plan(group, name);
    damage(&mut plan);
    let Unsound { step, fault } = check(&plan).unwrap_err();
    (step, fault)
}

fn tries(plan: &mut Plan, index: usize) -> &mut List {
    let (Search::Random(Pool(list))
    | Search::CosetReps(Tries(list))
    | Search::Cover(Tries(list))
    | Search::Tree(Tries(list))
    | Search::Restart(Tries(list))
    | Search::Handed(Tries(list))) = &mut plan.steps[index].0.search;
    list
}

fn order_test(plan: &mut Plan, index: usize) -> (&mut u32, &mut Fraction) {
    match &mut plan.steps[index].0.test {
        Test::Orders { orders, p0, .. } => (orders, p0),
        other => panic!("{other:?} is no order test"),
    }
}

fn stuck(stuck: usize, states: usize) -> Fault {
    Fault::Stuck { stuck, states }
}

fn large_p(stated: Ratio, hits: usize, total: usize) -> Fault {
    let found = Share::exact(hits, total);
    Fault::LargeP { stated, found }
}

#[test]
fn wrong_stored_elements_are_refused() {
    let outside = refusal("M11", "paper-1", |plan| tries(plan, 3)[1] = B);
    assert_eq!(outside, (Some(4), Fault::UndoesStage(1)));
    let repeated = refusal("M11", "paper-1", |plan| tries(plan, 4)[1] = None);
    assert_eq!(repeated, (Some(5), stuck(1, 8)));
    let misplaced = refusal("M11", "paper-2", |plan| tries(plan, 1).swap(1, 2));
    assert_eq!(misplaced, (Some(2), stuck(10, 60)));
    let unpaired = refusal("M11", "fast", |plan| tries(plan, 0)[1] = None);
    assert_eq!(unpaired, (Some(1), Fault::NotInverses(0)));
}

#[test]
fn a_pool_that_leaves_the_states_is_refused() {
    let fault = refusal("M12", "paper-1", |plan| {
        plan.steps[1].0.search = Search::Random(Pool(vec![A, B]))
    });
    assert_eq!(fault, (Some(2), Fault::Escapes("the pool")));
}

#[test]
fn a_wrong_correction_is_refused() {
    let fault = refusal("M11", "fast", |plan| {
        plan.steps[0].0.corrections.0.swap(0, 1)
    });
    assert_eq!(fault, (Some(1), Fault::NotAtA(2)));
}

#[test]
fn a_missing_coset_representative_is_refused() {
    let fault = refusal("M12", "paper-1", |plan| tries(plan, 4).truncate(5));
    assert_eq!(fault, (Some(5), stuck(40, 240)));
}

#[test]
fn too_large_a_p_is_refused() {
    let random = refusal("M11", "paper-1", |plan| {
        plan.steps[0].0.p = Fraction(14, 165)
    });
    assert_eq!(random, (Some(1), large_p(Ratio::new(14, 165), 13, 165)));
    let stored = refusal("M11", "paper-1", |plan| plan.steps[1].0.p = Fraction(1, 5));
    assert_eq!(stored, (Some(2), large_p(Ratio::new(1, 5), 1, 6)));
}

#[test]
fn the_papers_p_for_j2_is_refused() {
    let fault = refusal("J2", "paper-2", |plan| plan.steps[0].0.p = Fraction(1, 6));
    assert_eq!(fault, (Some(1), large_p(Ratio::new(1, 6), 1, 7)));
}

#[test]
fn a_wrong_order_test_is_refused() {
    let large = refusal("J2", "paper-2", |plan| {
        *order_test(plan, 2).1 = Fraction(5, 12)
    });
    let (stated, found) = (Ratio::new(5, 12), Share::exact(2, 5));
    assert_eq!(large, (Some(3), Fault::LargeP0 { stated, found }));
    let present = refusal("J2", "paper-2", |plan| *order_test(plan, 2).0 |= 1 << 3);
    assert_eq!(present, (Some(3), Fault::OrderInSubgroup(3)));
}

#[test]
fn p0_is_sampled_in_a_group_too_large_to_list() {
    let mut plan = plan("M22", "paper-1");
    let report = within(30_000, &file(&plan)).unwrap();
    assert!(!report.is_exact());
    assert!(
        report.steps[0]
            .p0
            .unwrap()
            .interval()
            .contains(&(103.0 / 264.0))
    );
    *order_test(&mut plan, 0).1 = Fraction(3, 7);
    let fault = within(30_000, &file(&plan)).unwrap_err().fault;
    assert!(matches!(fault, Fault::LargeP0 { found, .. } if !found.is_exact()));
}

#[test]
fn a_test_for_another_subgroup_is_refused() {
    let larger = refusal("M12", "paper-1", |plan| {
        plan.steps[5].0.test = Test::Commutes(Targets(vec![None]))
    });
    assert_eq!(larger, (Some(6), Fault::OutsideSubgroup));
    let smaller = refusal("M12", "paper-1", |plan| {
        plan.steps[5].1.subgroup = plan.steps[4].1.subgroup.clone();
        plan.steps[5].1.subgroup_order = 40;
    });
    assert_eq!(smaller, (Some(6), Fault::RejectsSubgroup));
}

#[test]
fn too_small_a_stage_group_is_refused() {
    let lacking = refusal("M11", "paper-1", |plan| plan.steps[3].1.group = vec![A]);
    assert_eq!(
        lacking,
        (Some(4), Fault::SmallGroup("it lacks a stored element"))
    );
    // In these two every step is right in itself, so that only Sims' test can object.
    let centraliser = refusal("M11", "paper-1", |plan| {
        plan.steps.remove(3);
        plan.order = 165 * 8;
    });
    let fault = Fault::SmallGroup("it is not the whole centraliser");
    assert_eq!(centraliser, (Some(4), fault));
    let whole = refusal("M11", "paper-1", |plan| {
        plan.steps.drain(..3);
        plan.order = 48;
    });
    assert_eq!(
        whole,
        (Some(1), Fault::SmallGroup("it is not the whole group"))
    );
}

#[test]
fn wrong_orders_are_refused() {
    let (stated, found) = (15_840, 7920);
    let group = refusal("M11", "paper-1", |plan| plan.order = stated);
    assert_eq!(group, (None, Fault::GroupOrder { stated, found }));
    for stated in [0, 24, 96] {
        let subgroup = refusal("M11", "paper-1", |plan| {
            plan.steps[0].1.subgroup_order = stated
        });
        assert_eq!(subgroup, (Some(1), Fault::SubgroupOrder(stated)));
    }
}

#[test]
fn an_understated_line_bound_is_refused() {
    let sound = ChainFile::built_in("M11", Some("fast")).unwrap();
    let mut body = *sound.chain().body();
    let found = usize::from(body.table_lines_per_answer);
    body.table_lines_per_answer -= 1;
    let mut bytes = postcard::to_allocvec(&(MAGIC, VERSION_1, body)).unwrap();
    bytes.extend(checksum(&bytes));
    let refused = within(1 << 20, &ChainFile::from_bytes(bytes).unwrap());
    let stated = found - 1;
    assert_eq!(
        refused.unwrap_err().fault,
        Fault::LineBound { stated, found }
    );
}

#[test]
fn a_branch_must_end_its_stage_at_a() {
    let branching = |correction, to| {
        let mut plan = plan("M11", "paper-1");
        plan.steps[0].0.branch = Some(Branch {
            targets: Targets(vec![A]),
            corrections: Corrections(vec![correction]),
            to,
        });
        check(&plan).map(|report| report.steps[1].states)
    };
    assert_eq!(branching(None, 3), Ok(Some(12)));
    assert_eq!(branching(None, 2), Ok(Some(12)));
    assert_eq!(branching(B, 3), Err(Fault::Branch.at(0)));
    assert_eq!(branching(None, 4), Err(Fault::Branch.at(0)));
}

#[test]
fn a_class_too_large_to_list_is_sampled() {
    let sampled = |damage: fn(&mut Plan)| {
        let mut plan = plan("J2", "paper-1");
        damage(&mut plan);
        within(2200, &file(&plan))
    };
    let report = sampled(|_| ()).unwrap();
    assert!(!report.is_exact());
    assert_eq!(report.steps[0].implied_p, Some(Ratio::new(1, 140)));
    assert_eq!(report.steps[1].states, Some(540));

    let fault = |damage| sampled(damage).unwrap_err().fault;
    let far = fault(|plan| plan.steps[0].0.p = Fraction(1, 70));
    assert!(matches!(far, Fault::LargeP { found, .. } if !found.is_exact()));
    let near = fault(|plan| plan.steps[0].0.p = Fraction(1, 139));
    assert_eq!(near, large_p(Ratio::new(1, 139), 1, 140));
    let order = fault(|plan| plan.order *= 2);
    assert!(matches!(order, Fault::Inconsistent { .. }));
    let group = fault(|plan| {
        plan.steps[4].1.group.clear();
        plan.steps[4].0.search = Search::CosetReps(Tries(vec![None]));
    });
    assert_eq!(group, Fault::SmallGroup("it is not the whole centraliser"));
}

#[test]
fn a_chain_beyond_the_memory_is_not_called_unsound() {
    let beyond = within(500, &file(&plan("M11", "paper-2"))).unwrap_err();
    assert_eq!(beyond, Fault::TooLarge("the class of a").at(0));
    assert!(beyond.is_limit());
}

#[test]
fn each_steps_worst_case_is_the_engines() {
    let chains = ["M11", "M12"].map(|group| [(group, "fast"), (group, "paper-1")]);
    for (group, name) in chains.concat().into_iter().chain([("M11", "paper-2")]) {
        let file = file(&plan(group, name));
        let (report, (ambient, generators)) = (within(1 << 20, &file).unwrap(), generators(&file));
        let stored = Stored::new(
            file.clone(),
            &Generated {
                ambient: ambient.clone(),
                generators: generators.clone(),
            },
            1e-9,
            &Limits::default().start(),
        )
        .unwrap();
        let prepared = stored.prepared();
        let (mut program, mut scratch) = (longest_program(), vec![0; prepared.scratch_len()]);
        let mut random = RandomElements::new(&ambient, &generators, 7);
        let (dice, mut dearest) = (&mut Dice::seed_from_u64(7), vec![0; report.steps.len()]);
        for _ in 0..10_000 {
            let (counting, mut counted) = (Counting::new(ambient.clone()), 0);
            let finished = |step: usize| {
                let before = std::mem::replace(&mut counted, counting.multiplications());
                dearest[step] = dearest[step].max(counted - before);
            };
            let g = random.element();
            (prepared.sift_observed(&counting, &g, dice, &mut program, &mut scratch, finished))
                .unwrap();
            if let Some(worst) = report.worst_case {
                assert!(counted <= worst.multiplications && program.len() <= worst.program_lines);
            }
        }
        for (step, dearest) in report.steps.iter().zip(dearest) {
            // The formula charges for the last try and its correction even where they are 1.
            let is_tight = |worst| (dearest..=dearest + 2).contains(&worst);
            let worst = step.worst_multiplications;
            assert!(
                worst.is_none_or(is_tight),
                "{group} {name}: {dearest}, {step:?}"
            );
        }
    }
}
