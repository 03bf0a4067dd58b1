//! Seeded round trips, and damaged files.

use groupsift::element::Shape;
use groupsift::format::{Options, Scripts};

use crate::support::{Random, Trickle, assert_same, gap, meataxe, over, read, try_read};

fn shape(random: &mut Random) -> Shape {
    let field = random.pick(&[2, 2, 2, 3, 4, 5, 9, 11, 25, 64, 81, 243, 251, 256]);
    match random.below(4) {
        0 => Shape::Permutation {
            degree: 1 + random.below(1200),
        },
        _ => Shape::Matrix {
            field,
            dimension: 1 + random.below(19),
        },
    }
}

#[test]
fn written_elements_are_read_back() {
    let mut random = Random::new(1);
    for _ in 0..300 {
        let shape = shape(&mut random);
        let elements: Vec<_> = (0..4).map(|_| random.element(shape)).collect();
        assert_eq!(read(meataxe(&elements), Options::default()), elements);
        let list = elements.iter().map(gap).collect::<Vec<_>>().join(",\n");
        assert_same(
            &read(format!("gens := [{list}];"), Options::default()),
            &elements,
        );
        assert_same(&read(list, Options::default()), &elements);
    }
}

/// Replaces, inserts or deletes a few bytes, or cuts the file short.
pub fn damage(random: &mut Random, mut file: Vec<u8>) -> Vec<u8> {
    for _ in 0..=random.below(3) {
        let at = random.below(file.len() + 1);
        let byte = random.pick(b"0012259 \n\n\r,;()[]<>|^*-+!:=#/\\\"Zx\0\xff");
        let end = (at + 1).min(file.len());
        match random.below(8) {
            0 => file.truncate(at),
            1 | 2 => _ = file.drain(at..end),
            3 | 4 => file.insert(at, byte),
            _ => _ = file.splice(at..end, [byte]),
        }
    }
    file
}

/// A byte at a time, the reader never has enough in hand for its shortcuts, so this also compares
/// them with the plain path.
#[test]
fn damaged_files_read_the_same_whole_and_a_byte_at_a_time() {
    let mut random = Random::new(2);
    let bits: Vec<_> = (0..5)
        .map(|_| {
            random.element(Shape::Matrix {
                field: 2,
                dimension: 9,
            })
        })
        .collect();
    let seeds: [&[u8]; 8] = [
        &meataxe(&bits),
        b"matrix field=11 rows=2 cols=2\n1 10\n0 1\n12 1 3 2\n2 3 1\n1 3 2\n2 3 2 2\n2\n1\n",
        b"\x05\0\0\0\x02\0\0\0\x02\0\0\0\x19\x05\xff\xff\xff\xff\x02\0\0\0\x01\0\0\0\x01\0\0\0\0\0\0\0",
        b"a := [[Z(4), 0*Z(2)], [Z(2)^0, Z(2^2)^2]];; G := Group([a^-1, a*a, [[1,0],[1,1]]*One(GF(2))]);",
        b"gap> x := (1,2)(3,4);\n(1,2)(3,4)\ngap> Random(G);\n[ (1,5), x^(1,3) ]\n",
        b"F<w> := GF(9); /* c */ G<x,y> := MatrixGroup<2,F|[w,0,1,w^2+1],\\[1,0,0,1]>; G![0,1,1,0];",
        b"[[[0,1],[1,0]],\n[[1,-1],[0,1]]]\n",
        b"title\n0 1 0\n1 0 0\n0 0 1\n",
    ];
    let mut refused = 0;
    for _ in 0..6000 {
        let file = random.pick(&seeds).to_vec();
        let (file, options) = (
            damage(&mut random, file),
            random.pick(&[Options::default(), over(3)]),
        );
        let [whole, slowly] = [usize::MAX, 1]
            .map(|step| try_read(Trickle(&file, step), options).map_err(|error| error.to_string()));
        assert_eq!(whole, slowly, "{}", file.escape_ascii());
        refused += usize::from(whole.is_err());
    }
    assert!((2000..5900).contains(&refused), "{refused} refused");
}

#[test]
fn damaged_programs_are_refused_with_a_line_or_evaluated() {
    let mut random = Random::new(3);
    let shape = Shape::Permutation { degree: 9 };
    let group = groupsift::element::Ambient::new(shape).unwrap();
    let generators = [random.element(shape), random.element(shape)];
    let seed =
        b"inp 2\nmu 1 2 3\npwr -12 3 4\ncj 4 1 5\ncjr 5 2\ncom 5 3 1\niv 1 2\ncp 2 x\noup 2 x 4\n";
    for _ in 0..5000 {
        let file = damage(&mut random, seed.to_vec());
        for script in Scripts::new("input", &file[..]) {
            match script.and_then(|script| script.evaluate(&group, &generators)) {
                Ok(results) => assert!(results.iter().all(|result| result.shape() == shape)),
                Err(error) => assert!(error.position().is_some(), "{error}"),
            }
        }
    }
}
