//! Every element of the small groups, and many of the others.

use groupsift::{Options, Sifter};

use crate::support::*;

fn sift_whole_group(group: &str, chain: &str, order: usize) {
    let sifter = built_in(group, chain);
    let elements = all_elements(sifter.generators());
    assert_eq!(elements.len(), order);
    let mut worker = sifter.worker();
    for (g, index) in elements.iter().zip(0..) {
        assert_member(&sifter, &mut worker, g, index);
    }
}

#[test]
fn every_element_of_m11_sifts_on_every_chain() {
    for chain in ["fast", "paper-1", "paper-2"] {
        sift_whole_group("M11", chain, 7920);
    }
}

#[test]
fn every_element_of_m12_sifts_on_every_chain() {
    for chain in ["fast", "paper-1"] {
        sift_whole_group("M12", chain, 95_040);
    }
}

#[test]
fn every_element_of_m22_sifts() {
    sift_whole_group("M22", "fast", 443_520);
}

#[test]
#[ignore = "takes ten seconds or more"]
fn every_element_of_j2_sifts() {
    sift_whole_group("J2", "fast", 604_800);
}

#[test]
fn random_elements_of_the_other_built_in_groups_sift() {
    for group in ["M23", "M24", "HS"] {
        assert_sifts_random(&built_in(group, "fast"), 10_000);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn random_elements_of_the_atlas_groups_sift() {
    for (representation, count) in [
        ("J1G1-f11r7B0", 10_000),
        ("McLG1-f3r21B0", 10_000),
        ("Co3G1-f2r22B0", 10_000),
        ("Co2G1-f2r22B0", 10_000),
        ("LyG1-f5r111B0", 100),
    ] {
        let generators = read(&generator_files(representation));
        let options = Options::new().group(group_of(representation));
        assert_sifts_random(&Sifter::new(options.generators(generators)).unwrap(), count);
    }
}

/// Ly's branch is taken by two conjugates in 19 million, so random elements never test it.
#[test]
#[ignore = "needs ../shared"]
fn lys_branch_leads_to_programs() {
    use groupsift::Instruction;
    use groupsift_core::Group;

    let generators = read(&generator_files("LyG1-f5r111B0"));
    let options = Options::new()
        .chain_name("paper-1")
        .generators(generators.clone());
    let sifter = Sifter::new(options).unwrap();
    let (chain, ambient) = (sifter.chain().chain(), sifter.ambient());
    let mut values = generators;
    for line in chain.body().lines() {
        let [x, y] = line.operands().map(|operand| &values[usize::from(operand)]);
        values.push(match line {
            Instruction::Multiply(..) => ambient.multiply(x, y),
            Instruction::Invert(_) => ambient.invert(x),
        });
    }
    let element = |index| {
        chain
            .body()
            .value(index)
            .map_or(ambient.identity(), |x| values[usize::from(x)].clone())
    };
    let stored: Vec<_> = (0..chain.stored_elements()).map(element).collect();
    let prepared = groupsift_core::Prepared::new(chain, &stored, &[], 1e-9).unwrap();

    // With this seed the first try is y. So g = t⁻¹y⁻¹ is sent to the target that t corrects.
    let step = chain.steps().next().unwrap();
    let mut random = groupsift_core::ProductReplacement::new();
    for index in step.search.elements().range() {
        random.add(&stored[index], None).unwrap();
    }
    let dice = || <rand_xoshiro::Xoshiro256PlusPlus as rand_core::SeedableRng>::seed_from_u64(1);
    let y = random.step(ambient, &mut dice()).unwrap().clone();
    for index in step.branch.unwrap().corrections.range() {
        let g = ambient.invert(&ambient.multiply(&y, &stored[index]));
        let (mut program, mut steps) = (groupsift_core::Program::<20_000>::new(2), Vec::new());
        let scratch = &mut vec![0; prepared.scratch_len()];
        let record = |step| steps.push(step);
        let outcome =
            prepared.sift_observed(ambient, &g, &mut dice(), &mut program, scratch, record);
        assert_eq!(outcome, Ok(groupsift_core::Outcome::Member));
        assert_eq!(steps[..2], [0, 5]);
        assert_eq!(sifter.evaluate(&program).unwrap(), g);
    }
}
