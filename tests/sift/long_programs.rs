//! Groups whose programs are longer than core can number, and groups with very many generators.

use std::cell::Cell;
use std::fmt::Write;
use std::rc::Rc;

use groupsift::element::{Ambient, Element, Shape};
use groupsift::{BigUint, Group, Line, Options, Program};
use groupsift_core::Group as _;

use crate::support::*;

fn factorial(n: usize) -> BigUint {
    (1..=n).product()
}

#[test]
fn a_giants_member_with_many_cycles_gets_a_program_that_eval_reads() {
    let (folder, random, n) = (Folder::new(), &mut Random::new(4), 16_000);
    let shape = Shape::Permutation { degree: n };
    let generators = [0; 3].map(|_| random.element(shape).to_string());
    folder.file("gens", generators.join(";\n"));
    let pairs = (0..n as u32).map(|point| point ^ 1).collect();
    let pairs = Element::permutation(pairs).unwrap();
    let program = folder
        .tool("sift --gens gens -", pairs.to_string())
        .ending(0);
    assert!(program.lines().count() > 65_536);
    let value = folder
        .tool("eval - --gens gens --format gap", program)
        .ending(0);
    assert_eq!(value, format!("{pairs};\n"));

    // The released interface has core's programs, and says when one does not fit.
    let group = Group::read(&[folder.path("gens")]).unwrap();
    assert!(group.sifter().worker().sift(&pairs, 0).is_err());
    assert!(group.contains(&pairs).unwrap());
}

#[test]
fn eval_reads_millions_of_lines_that_are_numbered_in_order() {
    let (folder, mut text, lines) = (Folder::new(), String::from("inp 1\n"), 1_200_000);
    (1..=lines).for_each(|value| writeln!(text, "mu {value} 1 {}", value + 1).unwrap());
    folder.file("gens", "(1,2,3,4,5,6,7)");
    let program = format!("{text}oup 1 {}\n", lines + 1);
    let value = folder
        .tool("eval - --gens gens --format gap", program)
        .ending(0);
    // 1,200,001 is 5 modulo 7.
    assert_eq!(value, "(1,6,4,2,7,5,3);\n");
}

#[test]
fn an_evaluation_keeps_no_result_beyond_its_last_use() {
    /// Its elements count their copies.
    struct Counted(Rc<()>, Cell<usize>);
    impl groupsift_core::Group for Counted {
        type Element = Rc<()>;
        fn identity(&self) -> Rc<()> {
            self.0.clone()
        }
        fn multiply(&self, _: &Rc<()>, _: &Rc<()>) -> Rc<()> {
            self.1.set(Rc::strong_count(&self.0));
            self.0.clone()
        }
        fn invert(&self, x: &Rc<()>) -> Rc<()> {
            x.clone()
        }
        fn equal(&self, _: &Rc<()>, _: &Rc<()>) -> bool {
            true
        }
    }
    // A hundred results are made, and then multiplied together.
    let products = (2..=100).map(|x| Line::Multiply(if x == 2 { 1 } else { 98 + x }, x));
    let lines = [Line::Invert(0); 100].into_iter().chain(products);
    let group = Counted(Rc::new(()), Cell::new(0));
    let program = Program::from_lines(1, lines, Some(199)).unwrap();
    program.evaluate(&group, &[group.identity()]).unwrap();
    // At the last product: the group's own, the generator, and the two factors.
    assert_eq!(group.1.get(), 4);
}

#[test]
#[ignore = "needs ../shared"]
fn a_stabiliser_chain_that_fits_no_file_still_answers() {
    let case = |name: &str| data(&format!("pasted/large/program-line-limit/{name}"));
    let options = groupsift::Options::new().generators(read(&[case("gens.g")]));
    let group = Group::with_options(options.unsplit()).unwrap();
    for g in group.sifter().random_elements().take(2) {
        let program = group.program(&g).unwrap();
        assert!(program.lines().len() > 65_536 && group.contains(&g).unwrap());
        assert_eq!(group.evaluate(&program).unwrap(), g);
    }
}

#[test]
fn thousands_of_transpositions_cost_memory_for_their_points_only() {
    let (folder, n) = (Folder::new(), 5000);
    let text = String::from_iter((1..n).map(|point| format!("({point},{});\n", point + 1)));
    let generators = read(&[folder.file("gens", text)]);
    assert!(generators.iter().map(Element::bytes).sum::<usize>() < 200 * n);
    // As lists of images they would take 100 MB.
    let options = Options::new().generators(generators).memory_limit(32 << 20);
    let group = Group::with_options(options).unwrap();
    assert_eq!(group.order().unwrap(), factorial(n));
    let g = Random::new(1).element(Shape::Permutation { degree: n });
    assert_eq!(group.evaluate(&group.program(&g).unwrap()).unwrap(), g);
}

#[test]
fn one_generator_among_60000_may_make_the_group_larger() {
    let m11 = Group::new(permutations(M11, 12)).unwrap();
    let mut generators: Vec<_> = m11.sifter().random_elements().take(60_000).collect();
    for (place, added, order) in [
        (0, "()", 7920),
        (31_000, "(1,2,3)", 19_958_400),
        (59_999, "(1,12)", 479_001_600),
    ] {
        generators[place] = added.parse().unwrap();
        let group = Group::new(generators.clone()).unwrap();
        assert_eq!(group.order().unwrap(), BigUint::from(order as u32));
        for g in group.sifter().random_elements().take(3) {
            let program = group.program(&g).unwrap();
            assert_eq!(
                (program.inputs(), group.evaluate(&program).unwrap()),
                (60_000, g)
            );
        }
    }
}

#[test]
fn a_sparse_permutation_is_the_same_element_as_its_images() {
    let (random, degree) = (&mut Random::new(9), 2000);
    let ambient = Ambient::new(Shape::Permutation { degree }).unwrap();
    let sparse: Element = "(7,2000,31)(5,6)".parse().unwrap();
    assert!(sparse.bytes() < 200);
    let mut images: Vec<u32> = (0..degree as u32).collect();
    [images[6], images[1999], images[30], images[4], images[5]] = [1999, 30, 6, 5, 4];
    let (dense, other) = (
        Element::permutation(images).unwrap(),
        random.element(ambient.shape()),
    );
    assert_eq!(
        std::collections::HashSet::from([sparse.clone(), dense.clone()]).len(),
        1
    );
    assert_ne!(sparse, other);
    assert_eq!(
        ambient.multiply(&sparse, &other),
        ambient.multiply(&dense, &other)
    );
    assert_eq!(
        ambient.multiply(&other, &sparse),
        ambient.multiply(&other, &dense)
    );
    assert_eq!(ambient.invert(&sparse), ambient.invert(&dense));
    assert_eq!(sparse.images(), dense.images());
}
