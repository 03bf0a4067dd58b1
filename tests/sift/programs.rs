//! Seeded properties of programs, orders and product replacement, and full capacity as an error.

use groupsift_core::element::{BitMatrices16, BitMatrix16};
use groupsift_core::order::{has_order, order, power};
use groupsift_core::program::{Instruction, scratch_len};
use groupsift_core::{
    Chain, Counting, Error, Group, Outcome, Prepared, ProductReplacement, Program, ProgramView,
    built_in,
};
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Dice;

const GENERATORS: [BitMatrix16; 2] = built_in::M12_GENERATORS;

fn group() -> BitMatrices16 {
    BitMatrices16::new(10).unwrap()
}

fn random_program(dice: &mut Dice) -> Program<100> {
    let mut program = Program::new(2);
    let value = |dice: &mut Dice, lines: usize| (dice.next_u32() % (2 + lines as u32)) as u16;
    for lines in 0..dice.next_u32() as usize % 30 {
        let (x, y) = (value(dice, lines), value(dice, lines));
        let invert = dice.next_u32().is_multiple_of(4);
        let line = if invert {
            Instruction::Invert(x)
        } else {
            Instruction::Multiply(x, y)
        };
        program.push(line).unwrap();
    }
    let output = Some(value(dice, program.len())).filter(|_| !dice.next_u32().is_multiple_of(20));
    program.set_output(output).unwrap();
    program
}

/// Evaluates with a place for every value, which is too plain to go wrong.
fn naive(program: &ProgramView, generators: &[BitMatrix16]) -> BitMatrix16 {
    let mut values = generators.to_vec();
    for line in program.lines() {
        let [x, y] = line.operands().map(|operand| values[usize::from(operand)]);
        values.push(match line {
            Instruction::Multiply(..) => group().multiply(&x, &y),
            Instruction::Invert(_) => group().invert(&x),
        });
    }
    program
        .output()
        .map_or(BitMatrix16::IDENTITY, |x| values[usize::from(x)])
}

fn for_random_programs(mut test: impl FnMut(Program<100>, &mut Dice)) {
    let mut dice = Dice::seed_from_u64(1);
    for _ in 0..2000 {
        test(random_program(&mut dice), &mut dice);
    }
}

#[test]
fn evaluation_needs_exactly_the_slots_it_asks_for() {
    for_random_programs(|program, _| {
        let scratch = &mut vec![0; scratch_len(2 + program.len())];
        let mut slots = vec![GENERATORS[0]; program.slots(scratch).unwrap()];
        let value = program.evaluate(&group(), &GENERATORS, &mut slots, scratch);
        assert_eq!(value, Ok(naive(&program, &GENERATORS)));
        let value = program.evaluate(&group(), &GENERATORS, &mut slots[1..], scratch);
        assert_eq!(value, Err(Error::StorageFull));
    });
}

#[test]
fn a_long_word_takes_two_slots() {
    let mut program = Program::<1000>::new(2);
    let word = (0..1000).try_fold(Some(0), |x, k| program.multiply(x, Some(k % 2)));
    program.set_output(word.unwrap()).unwrap();
    assert_eq!(program.slots(&mut [0; 2000]), Ok(2));
}

#[test]
fn removing_dead_lines_keeps_the_value_and_leaves_none() {
    for_random_programs(|mut program, _| {
        let before = naive(&program, &GENERATORS);
        let scratch = &mut vec![0; scratch_len(2 + program.len())];
        program.remove_dead_lines(scratch).unwrap();
        assert_eq!(naive(&program, &GENERATORS), before);
        let used: Vec<_> = program.lines().flat_map(Instruction::operands).collect();
        for value in 2..2 + program.len() as u16 {
            assert!(used.contains(&value) || program.output() == Some(value));
        }
    });
}

#[test]
fn inversion_and_composition_agree_with_the_group() {
    for_random_programs(|mut program, dice| {
        let (value, other) = (naive(&program, &GENERATORS), random_program(dice));
        let output = program.output();
        let inverse = program.invert(output).unwrap();
        program.set_output(inverse).unwrap();
        assert_eq!(naive(&program, &GENERATORS), group().invert(&value));

        let Some(argument) = output else { return };
        let composed = program.compose(&other, &[1, argument]).unwrap();
        program.set_output(composed).unwrap();
        assert_eq!(
            naive(&program, &GENERATORS),
            naive(&other, &[GENERATORS[1], value])
        );
    });
}

#[test]
fn a_program_refuses_what_it_cannot_hold_and_stays_as_it_was() {
    let mut program = Program::<2>::new(2);
    assert_eq!(
        program.push(Instruction::Invert(2)),
        Err(Error::UnknownValue)
    );
    assert_eq!(program.set_output(Some(2)), Err(Error::UnknownValue));
    program.push(Instruction::Invert(0)).unwrap();
    let mut full = program.clone();
    full.push(Instruction::Multiply(2, 1)).unwrap();
    assert_eq!(full.push(Instruction::Invert(0)), Err(Error::ProgramFull));

    let before = program.clone();
    assert_eq!(program.compose(&full, &[0, 1]), Err(Error::ProgramFull));
    assert_eq!(program.compose(&full, &[0]), Err(Error::GeneratorCount));
    assert_eq!(program.compose(&full, &[0, 3]), Err(Error::UnknownValue));
    assert_eq!(program, before);
    assert_eq!(
        Program::<2>::new(u16::MAX).invert(Some(0)),
        Err(Error::ProgramFull)
    );
}

#[test]
fn product_replacement_records_its_elements_and_meets_each_order_as_often_as_it_should() {
    let (mut random, mut program) = (ProductReplacement::new(), Program::<10_000>::new(2));
    let mut dice = Dice::seed_from_u64(2);
    assert_eq!(random.step(&group(), &mut dice), Err(Error::GeneratorCount));
    for k in 0..8 {
        random.add(&GENERATORS[k % 2], Some(k as u16 % 2)).unwrap();
    }
    assert_eq!(random.add(&GENERATORS[0], None), Err(Error::StorageFull));
    let mut of_order_11 = 0;
    for step in 0..10_000 {
        let (&x, value) = random.record(&group(), &mut dice, &mut program).unwrap();
        let n = order(&group(), &x, 11).unwrap();
        of_order_11 += usize::from(n == 11);
        if step < 200 {
            program.set_output(value).unwrap();
            assert_eq!(naive(&program, &GENERATORS), x);
            assert_eq!(order(&group(), &x, n - 1), None);
            assert_eq!(power(&group(), &x, 3 * n + 1), x);
            assert!((0..60).all(|m| has_order(&group(), &x, m) == (m == n)));
        }
    }
    // In M12 the share is 2/11, and the standard deviation here is 39.
    assert!(of_order_11.abs_diff(1818) < 160, "{of_order_11}");
}

#[test]
fn counting_counts_inversions_as_products_and_offers_no_shortcut() {
    let (counting, [a, b]) = (Counting::new(group()), GENERATORS);
    assert!(!counting.equal(&counting.multiply(&a, &b), &counting.invert(&a)));
    assert_eq!((counting.multiplications(), counting.comparisons()), (2, 1));
    assert_eq!(counting.fingerprint(&[&a]), None);
}

/// Runs `test` on each of M12's chains, with random members.
fn for_prepared_chains(mut test: impl FnMut(&Prepared<'_, BitMatrix16>, &[BitMatrix16])) {
    let mut dice = Dice::seed_from_u64(3);
    let mut members = vec![BitMatrix16::IDENTITY];
    for _ in 0..3000 {
        let factor = naive(&random_program(&mut dice), &GENERATORS);
        members.push(group().multiply(members.last().unwrap(), &factor));
    }
    for bytes in [built_in::M12_FAST, built_in::M12_PAPER_1] {
        let chain = Chain::decode(bytes).unwrap();
        let scratch = &mut vec![0; chain.scratch_len()];
        let mut storage = vec![GENERATORS[0]; chain.slots(scratch).unwrap()];
        let short = chain.prepare(&group(), &GENERATORS, &mut storage[1..], &mut [], scratch);
        assert_eq!(short, Err(Error::StorageFull));
        chain
            .prepare(&group(), &GENERATORS, &mut storage, &mut [], scratch)
            .unwrap();
        test(
            &Prepared::new(chain, &storage, &[], 0.01).unwrap(),
            &members,
        );
    }
}

#[test]
fn a_sift_short_of_memory_gives_an_error_and_never_a_wrong_program() {
    for_prepared_chains(|prepared, members| {
        let (mut dice, mut program) = (Dice::seed_from_u64(4), Program::<30>::new(0));
        let scratch = &mut vec![0; prepared.scratch_len()];
        let (mut full, mut answered) = (0, 0);
        for g in members {
            match prepared.sift(&group(), g, &mut dice, &mut program, scratch) {
                Ok(Outcome::Member) => {
                    assert_eq!(naive(&program, &GENERATORS), *g);
                    answered += 1;
                }
                other => {
                    assert_eq!(other, Err(Error::ProgramFull));
                    full += 1;
                }
            }
        }
        assert!(full > 0 && (answered > 0 || !prepared.chain().is_deterministic()));
        let mut program = Program::<1000>::new(0);
        let outcome = prepared.sift(&group(), &members[99], &mut dice, &mut program, &mut [0; 8]);
        assert_eq!(outcome, Err(Error::StorageFull));
    });
}

#[test]
fn the_stated_capacity_suffices_and_a_deterministic_chain_draws_no_random_numbers() {
    for_prepared_chains(|prepared, members| {
        let (mut dice, mut program) = (Dice::seed_from_u64(5), Program::<1000>::new(0));
        let scratch = &mut vec![0; prepared.scratch_len()];
        for g in members {
            prepared
                .sift(&group(), g, &mut dice, &mut program, scratch)
                .unwrap();
            assert!(program.len() <= prepared.program_capacity());
        }
        assert_eq!(
            dice == Dice::seed_from_u64(5),
            prepared.chain().is_deterministic()
        );
    });
}

#[test]
fn fingerprints_in_a_table_of_any_size_find_the_same_programs() {
    for_prepared_chains(|plain, members| {
        let chain = *plain.chain();
        let (mut storage, scratch) = (vec![GENERATORS[0]; 200], &mut [0; 2000]);
        let cramped = chain.prepare(&group(), &GENERATORS, &mut storage, &mut [0; 2], scratch);
        assert_eq!(cramped, Err(Error::StorageFull));
        for words in [chain.stored_elements(), 1000, 100_000] {
            let mut table = vec![0; words];
            chain
                .prepare(&group(), &GENERATORS, &mut storage, &mut table, scratch)
                .unwrap();
            assert!(Prepared::new(chain, &storage, &table[..words - 1], 0.01).is_err());
            let tuned = Prepared::new(chain, &storage, &table, 0.01).unwrap();
            for g in &members[..300] {
                let [first, second] = [plain, &tuned].map(|prepared| {
                    let (mut dice, mut program) = (Dice::seed_from_u64(8), Program::<1000>::new(0));
                    let outcome = prepared.sift(&group(), g, &mut dice, &mut program, scratch);
                    (outcome.unwrap(), program)
                });
                assert_eq!(first, second);
            }
        }
    });
}

#[test]
fn a_singular_matrix_is_never_a_member() {
    for_prepared_chains(|prepared, members| {
        let (mut dice, mut program) = (Dice::seed_from_u64(6), Program::<1000>::new(0));
        let scratch = &mut vec![0; prepared.scratch_len()];
        for (g, row) in members[..200].iter().zip((0..10).cycle()) {
            let mut rows = g.rows();
            rows[row] = 0;
            let g = BitMatrix16::from_rows(rows);
            let outcome = prepared.sift(&group(), &g, &mut dice, &mut program, scratch);
            assert_ne!(outcome.unwrap(), Outcome::Member);
        }
    });
}
