//! The larger sporadic groups and the covers, on random generators and in a random basis.
//!
//! The variable `MEMBERS` sets how many members each group sifts: a 50th of that in dimension over 500.
//! Without it, HN in dimension 760 is left out and Fi23 and Fi24' keep their own generators.

use std::time::Duration;

use groupsift::element::{Ambient, Element, Shape};
use groupsift::{Answer, Options, Sifter};
use groupsift_core::program::Instruction;
use groupsift_core::{Group, ProgramView};

use crate::naive::Naive;
use crate::support::*;

/// A group's name, its order and its files.
type Pair = (&'static str, &'static str, &'static str);

#[rustfmt::skip]
const SMALL: [Pair; 20] = [
    ("2.M12", "190080", "computed/2M12-f3r6"),
    ("3.M22", "1330560", "computed/3M22-f4r6"),
    ("3.J3", "150698880", "published/3J3G1-f4r9aB0"),
    ("3.O'N", "1382446517760", "computed/3ON-f7r45"),
    ("2.Co1", "8315553613086720000", "published/2Co1G1-f5r24B0"),
    ("J1", "175560", "computed/J1-f2r20"),
    ("McL", "898128000", "computed/McL-f2r22"),
    ("Co3", "495766656000", "computed/Co3-f2r22"),
    ("Co2", "42305421312000", "computed/Co2-f2r22"),
    ("Co1", "4157776806543360000", "computed/Co1-f2r24"),
    ("Co1", "4157776806543360000", "published/Co1G1-f2r24B0"),
    ("Tits", "17971200", "computed/Tits-f2r26"),
    ("Ru", "145926144000", "published/RuG1-f2r28B0"),
    ("He", "4030387200", "computed/He-f2r51"),
    ("Suz", "448345497600", "computed/Suz-f3r64"),
    ("Fi22", "64561751654400", "computed/Fi22-f2r78"),
    ("Fi22", "64561751654400", "published/F22G1-f5r78B0"),
    ("J3", "50232960", "computed/J3-f2r80"),
    ("J4", "86775571046077562880", "published/J4G1-f2r112B0"),
    ("HN", "273030912000000", "computed/HN-f4r132"),
];

#[rustfmt::skip]
const LARGE: [Pair; 5] = [
    ("O'N", "460815505920", "computed/ON-f3r154"),
    ("Th", "90745943887872000", "published/ThG1-f2r248B0"),
    ("Fi23", "4089470473293004800", "computed/Fi23-f3r253"),
    ("HN", "273030912000000", "published/HNG1-f2r760B0"),
    ("Fi24'", "1255205709190661721292800", "computed/Fi24prime-f3r781"),
];

/// Some matrices that go on generating one group while they are multiplied by each other.
struct Walk {
    ambient: Ambient,
    naive: Naive,
    random: Random,
    generators: Vec<Element>,
}

impl Walk {
    fn new(generators: &[Element]) -> Self {
        let shape @ Shape::Matrix { field, dimension } = generators[0].shape() else {
            panic!("these are no matrices");
        };
        let mut walk = Self {
            ambient: Ambient::new(shape).unwrap(),
            naive: Naive::new(field, dimension),
            random: Random::new(dimension as u64),
            generators: Vec::new(),
        };
        let (basis, ambient) = (walk.invertible(), &walk.ambient);
        let inverse = ambient.invert(&basis);
        let moved = |x| ambient.multiply(&inverse, &ambient.multiply(x, &basis));
        walk.generators = generators
            .iter()
            .chain(&generators[..1])
            .map(moved)
            .collect();
        (0..6).for_each(|_| drop(walk.member()));
        walk
    }

    fn invertible(&mut self) -> Element {
        self.random.invertible(self.ambient.shape())
    }

    fn member(&mut self) -> Element {
        let count = self.generators.len();
        for _ in 0..6 {
            let i = self.random.below(count);
            let j = (i + 1 + self.random.below(count - 1)) % count;
            self.generators[i] = (self.ambient).multiply(&self.generators[i], &self.generators[j]);
        }
        self.generators[self.random.below(count)].clone()
    }

    fn scalar(&self, value: u8) -> Element {
        let entries: Vec<u8> = self.naive.identity().iter().map(|x| x * value).collect();
        self.naive.element(&entries)
    }

    /// Evaluates `program`, and checks each line on a random vector by schoolbook arithmetic.
    fn evaluate(&mut self, program: &ProgramView, generators: &[Element]) -> Element {
        let (ambient, naive) = (&self.ambient, &self.naive);
        let with_entries = |x: Element| (x.entries().unwrap(), x);
        let mut values: Vec<_> = generators.iter().cloned().map(with_entries).collect();
        for line in program.lines() {
            let [x, y] = line.operands().map(|value| &values[usize::from(value)]);
            let entry = |_| self.random.below(naive.field.order().into()) as u8;
            let v: Vec<u8> = (0..naive.n).map(entry).collect();
            let (z, second) = match line {
                Instruction::Multiply(..) => (with_entries(ambient.multiply(&x.1, &y.1)), Some(y)),
                Instruction::Invert(_) => (with_entries(ambient.invert(&x.1)), None),
            };
            let both = naive.multiply(&naive.multiply(&v, &x.0), &second.unwrap_or(&z).0);
            assert_eq!(
                both,
                second.map_or_else(|| v.clone(), |_| naive.multiply(&v, &z.0))
            );
            values.push(z);
        }
        let output = program
            .output()
            .map(|value| values.swap_remove(value.into()).1);
        output.unwrap_or_else(|| ambient.identity())
    }
}

fn check(name: &str, order: &str, generators: &[Element]) {
    let mut walk = Walk::new(generators);
    let options = Options::new().generators(walk.generators.clone());
    let sifter = Sifter::new(options.time_limit(Duration::MAX)).unwrap();
    let info = sifter.info();
    assert_eq!((info.name.as_deref(), &*info.order), (Some(name), order));

    let count = std::env::var("MEMBERS").map_or(3, |count| count.parse().unwrap());
    let count = u64::div_ceil(count, if walk.naive.n > 500 { 50 } else { 1 });
    let mut worker = sifter.worker();
    for index in 0..count {
        let g = walk.member();
        let Answer::Member(program) = worker.sift(&g, index).unwrap() else {
            panic!("member {index} of {name} did not sift");
        };
        assert!(walk.evaluate(program, sifter.generators()) == g, "{name}");
    }

    let mut transvection = walk.naive.identity();
    transvection[1] = 1;
    let (g, transvection) = (walk.member(), walk.naive.element(&transvection));
    for outsider in [
        walk.invertible(),
        walk.ambient.multiply(&g, &transvection),
        transvection,
    ] {
        assert_eq!(
            worker.sift(&outsider, 0).unwrap(),
            Answer::NotMember,
            "{name}"
        );
        assert_eq!(worker.caveat().is_none(), info.proved, "{name}");
        assert!(info.proved || name.contains('.'), "{name}");
    }
    let centre = name
        .split_once('.')
        .map_or(1, |(centre, _)| centre.parse().unwrap());
    let mut scalars = 1;
    for value in 2..walk.naive.field.order() {
        let multiple = walk.ambient.multiply(&g, &walk.scalar(value as u8));
        match worker.sift(&multiple, 0).unwrap() {
            Answer::Member(program) => {
                assert!(
                    walk.evaluate(program, sifter.generators()) == multiple,
                    "{name}"
                );
                scalars += 1;
            }
            other => assert_eq!(other, Answer::NotMember, "{name}"),
        }
    }
    assert_eq!(scalars, centre, "{name}");
}

fn check_pairs(pairs: &[Pair]) {
    for (name, order, stem) in pairs {
        let files = [1, 2].map(|i| data(&format!("sporadic/{stem}.m{i}")));
        check(name, order, &read(&files));
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_pairs_of_small_dimension_sift_members_and_refuse_outsiders() {
    check_pairs(&SMALL);
    check(
        "Ly",
        "51765179004000000",
        &read(&generator_files("LyG1-f5r111B0")),
    );
}

#[test]
#[ignore = "needs ../shared"]
fn the_pairs_of_large_dimension_sift_members_and_refuse_outsiders() {
    if std::env::var_os("MEMBERS").is_some() {
        return check_pairs(&LARGE);
    }
    check_pairs(&LARGE[..2]);
    for group in ["Fi23", "Fi24'"] {
        let options = Options::new().group(group).time_limit(Duration::MAX);
        assert_sifts_random(&Sifter::new(options).unwrap(), 2);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn scalars_and_a_larger_field_do_not_hide_a_group() {
    let challenge = |name| read(&[data(&format!("challenges/{name}.gens"))]);
    check("60.M22", "26611200", &challenge("challenge1"));
    check("J4", "86775571046077562880", &challenge("challenge2"));
}

#[test]
fn a_direct_product_with_scalars_is_a_cover_too() {
    let sifter = Sifter::new(Options::new().group("Co1")).unwrap();
    let over_four = |x: &Element, scalar: u8| {
        let entries: Vec<u8> = x.entries().unwrap().iter().map(|x| x * scalar).collect();
        Element::matrix(4, 24, &entries).unwrap()
    };
    let [a, b] = sifter.generators() else {
        panic!("there are two standard generators");
    };
    check(
        "Co1",
        "4157776806543360000",
        &[over_four(a, 1), over_four(b, 1)],
    );
    check(
        "3.Co1",
        "12473330419630080000",
        &[over_four(a, 2), over_four(b, 1)],
    );
}

#[test]
fn groups_take_their_usual_spellings() {
    for (spelling, name) in [
        ("ON", "O'N"),
        ("o'n", "O'N"),
        ("F22", "Fi22"),
        ("Fi24'", "Fi24'"),
        ("2F4(2)'", "Tits"),
    ] {
        let listed = groupsift("chain list --format json --group", &[spelling], "");
        assert_eq!(listed.succeeded().json()[0]["group"], name);
    }
    groupsift("sift --group J4 --random 1", &[], "").refused(&["J4G1-f2r112B0.m1"]);
}
