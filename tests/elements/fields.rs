//! The field axioms, the numbering of elements and the Conway polynomials.

use std::io::Write;
use std::process::{Command, Stdio};

use groupsift::element::Field;

use crate::naive::{Random, fields};

fn elements(field: &Field) -> impl Iterator<Item = u8> + use<> {
    (0..field.order()).map(|x| x as u8)
}

#[test]
fn there_is_a_field_for_each_prime_power_up_to_256() {
    let is_prime_power = |q: u16| {
        let p = (2..=q).find(|p| q.is_multiple_of(*p)).unwrap();
        u32::from(p).pow(q.ilog(p)) == u32::from(q)
    };
    let expected: Vec<_> = (2..=256).filter(|&q| is_prime_power(q)).collect();
    assert_eq!(
        fields().map(|field| field.order()).collect::<Vec<_>>(),
        expected
    );
    assert!(Field::new(u16::MAX).is_none());
}

#[test]
fn addition_is_that_of_the_digits() {
    for field in fields() {
        let p = field.characteristic();
        let places: Vec<_> = (0..field.order().ilog(p)).map(|i| p.pow(i)).collect();
        for (x, y) in elements(&field).flat_map(|x| elements(&field).map(move |y| (x, y))) {
            let digit = |place: &u16| (u16::from(x) / place + u16::from(y) / place) % p * place;
            assert_eq!(
                u16::from(field.add(x, y)),
                places.iter().map(digit).sum::<u16>(),
                "{field:?}"
            );
        }
    }
}

#[test]
fn the_axioms_hold() {
    let random = &mut Random::new(5);
    for field in fields() {
        assert_eq!((field.invert(0), field.logarithm(0)), (None, None));
        for x in elements(&field).skip(1) {
            assert_eq!(field.add(x, field.negate(x)), 0);
            assert_eq!(field.multiply(x, field.invert(x).unwrap()), 1);
            assert_eq!(field.multiply(x, 1), x);
            let exponent = field.logarithm(x).unwrap() + 7 * u32::from(field.order() - 1);
            assert_eq!(field.primitive_power(exponent), x);
        }
        for _ in 0..2000 {
            let [x, y, z] = [(); 3].map(|()| random.below(field.order().into()) as u8);
            let (xy, xz) = (field.multiply(x, y), field.multiply(x, z));
            assert_eq!(xy, field.multiply(y, x));
            assert_eq!(
                field.multiply(xy, z),
                field.multiply(x, field.multiply(y, z))
            );
            assert_eq!(field.multiply(x, field.add(y, z)), field.add(xy, xz));
        }
    }
}

#[test]
fn numbers_outside_the_field_cause_no_panic() {
    for field in fields().filter(|field| field.order() < 256) {
        assert_eq!((field.logarithm(255), field.invert(255)), (None, None));
        for x in 0..=255 {
            field.add(field.negate(x), field.multiply(x, 255));
            field.add(x, 255);
        }
    }
}

#[test]
#[ignore = "needs GAP with AtlasRep"]
fn the_numbering_is_that_of_the_meataxe() {
    let script = r#"
        SizeScreen([4096]);; LoadPackage("atlasrep", false);;
        for q in Filtered([2 .. 256], IsPrimePowerInt) do
            for k in [0 .. q - 2] do Print(Position(FFList(GF(q)), Z(q)^k) - 1, " "); od;
            Print("\n");
        od;
    "#;
    let mut gap = Command::new("gap")
        .arg("-q")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    gap.stdin
        .take()
        .unwrap()
        .write_all(script.as_bytes())
        .unwrap();
    let printed = String::from_utf8(gap.wait_with_output().unwrap().stdout).unwrap();
    let powers = |field: Field| -> String {
        (0..field.order() - 1)
            .map(|k| format!("{} ", field.primitive_power(k.into())))
            .collect()
    };
    assert_eq!(
        printed.lines().collect::<Vec<_>>(),
        fields().map(powers).collect::<Vec<_>>()
    );
}
