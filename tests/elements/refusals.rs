//! Bad elements, bad shapes and bad settings.

use std::process::Command;

use groupsift::element::{
    Ambient, Element, ElementError, InstructionSet, MAX_DEGREE, MAX_DIMENSION, Shape,
};
use groupsift_core::Group;

use crate::naive::{matrix_shape, paths};

#[test]
fn each_bad_element_has_its_error() {
    let message = |result: Result<Element, ElementError>| result.unwrap_err().to_string();
    assert_eq!(Element::matrix(6, 1, &[1]), Err(ElementError::Field(6)));
    assert_eq!(Element::matrix(257, 1, &[1]), Err(ElementError::Field(257)));
    for dimension in [0, MAX_DIMENSION + 1, usize::MAX] {
        assert_eq!(
            Element::matrix(2, dimension, &[]),
            Err(ElementError::Dimension(dimension))
        );
    }
    assert_eq!(
        message(Element::matrix(2, 2, &[1, 0, 1])),
        "a 2x2 matrix cannot have 3 entries"
    );
    assert_eq!(
        message(Element::matrix(3, 2, &[1, 0, 3, 4])),
        "the entry 3 in row 2, column 1 is not in GF(3)"
    );
    assert_eq!(Element::permutation(vec![]), Err(ElementError::Degree(0)));
    assert_eq!(
        Element::permutation(vec![1, 1]),
        Err(ElementError::Image { point: 1 })
    );
    assert_eq!(
        Element::permutation(vec![2, 0]),
        Err(ElementError::Image { point: 0 })
    );
    let degree = MAX_DEGREE + 1;
    assert_eq!(
        Ambient::new(Shape::Permutation { degree }).err(),
        Some(ElementError::Degree(degree))
    );
}

#[test]
fn an_operand_of_another_shape_comes_back_unchanged() {
    let matrices = [
        (2, 3),
        (2, 10),
        (2, 20),
        (2, 21),
        (2, 40),
        (3, 10),
        (3, 11),
        (5, 10),
        (5, 40),
    ];
    let mut shapes = matrices.map(|(q, n)| matrix_shape(q, n)).to_vec();
    shapes.extend([3, 10].map(|degree| Shape::Permutation { degree }));
    for (group, label) in shapes.iter().flat_map(|&shape| paths(shape)) {
        let own = group.identity();
        for &shape in shapes.iter().filter(|&&shape| shape != group.shape()) {
            let x = Ambient::new(shape).unwrap().identity();
            for result in [
                group.multiply(&own, &x),
                group.multiply(&x, &own),
                group.multiply(&x, &x),
                group.invert(&x),
            ] {
                assert_eq!(result, x, "{label}");
            }
            assert!(
                !group.is_identity(&x) && group.inverse(&x).is_none(),
                "{label}"
            );
            assert_eq!(group.fingerprint(&[&own, &x]), None, "{label}");
        }
    }
}

/// The environment is shared between threads, so each setting is tried in a copy of this process.
#[test]
fn the_environment_forces_a_path() {
    const EXPECTED: &str = "GROUPSIFT_TEST_EXPECTED";
    if let Ok(expected) = std::env::var(EXPECTED) {
        let outcome = match Ambient::new(matrix_shape(2, 10)) {
            Ok(group) => group.instruction_set().to_string(),
            Err(error) => error.to_string(),
        };
        return assert!(outcome.starts_with(&expected), "{outcome}");
    }
    let forced = InstructionSet::available().map(|set| (set.name(), set.name()));
    let others = [
        ("", InstructionSet::best().name()),
        (
            "mmx",
            "GROUPSIFT_KERNEL is `mmx`, but this processor offers only: portable",
        ),
    ];
    for (setting, expected) in forced.chain(others) {
        let output = Command::new(std::env::current_exe().unwrap())
            .arg("the_environment_forces_a_path")
            .envs([("GROUPSIFT_KERNEL", setting), (EXPECTED, expected)])
            .output()
            .unwrap();
        let printed = String::from_utf8_lossy(&output.stdout);
        assert!(printed.contains("ok. 1 passed"), "{setting}: {printed}");
    }
}
