//! A module over an extension field, in a random basis, beside the same over its prime field.

use groupsift::element::{Ambient, Element, Shape};
use groupsift::format::read_generators;
use groupsift_core::Group;
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::Result;
use crate::table::{Table, number, time};
use crate::tool::{Figures, Representation, bench, least, write_elements};

const CASES: [(&str, u16); 6] = [
    ("M12-f2r44", 4),
    ("M11-f3r45", 9),
    ("J2G1-f5r14B0", 25),
    ("M12-f11r16", 121),
    ("M12-f2r44", 256),
    ("HS-p100", 25),
];

pub fn extensions() -> Result<String> {
    let mut table = Table::new([
        "module",
        "over",
        "one sift",
        "over the prime field",
        "slower",
        "set-up on three other generators",
    ]);
    let (file, mut rng) = (
        tempfile::NamedTempFile::new()?,
        Xoshiro256PlusPlus::seed_from_u64(1),
    );
    for (stem, field) in CASES {
        let representation = Representation(stem);
        let given = read_generators(&representation.files(), Default::default())?;
        let prime: Vec<_> = given.into_iter().map(heart).collect::<Result<_>>()?;
        let Shape::Matrix { dimension, .. } = prime[0].shape() else {
            return Err(format!("{stem} holds no matrices").into());
        };
        let group = Ambient::new(Shape::Matrix { field, dimension })?;
        let (basis, inverse) = loop {
            let entries: Vec<_> = (0..dimension * dimension)
                .map(|_| (rng.next_u32() % u32::from(field)) as u8)
                .collect();
            let basis = Element::matrix(field, dimension, &entries)?;
            if let Some(inverse) = group.inverse(&basis) {
                break (basis, inverse);
            }
        };
        let moved = |x: &Element| {
            Some(group.multiply(
                &inverse,
                &group.multiply(&x.convert(group.shape())?, &basis),
            ))
        };
        let (Some(a), Some(b)) = (moved(&prime[0]), moved(&prime[1])) else {
            return Err(format!("{stem} does not lie over GF({field})").into());
        };
        let figure = |key, mut command| least(5, || Figures::of(&mut command)?.get(key));
        write_elements(file.path(), [a.clone(), b.clone()])?;
        let own = figure("ns_per_call", bench(&[file.path()], "--count 200"))?;
        write_elements(file.path(), prime.clone())?;
        let plain = figure("ns_per_call", bench(&[file.path()], "--count 200"))?;
        let ab = group.multiply(&a, &b);
        write_elements(
            file.path(),
            [group.multiply(&ab, &ab), group.multiply(&ab, &b), ab],
        )?;
        let setup = figure("prepare_ns", bench(&[file.path()], "--count 1"))?;
        table.row([
            format!("{} in dimension {dimension}", representation.group()),
            format!("GF({field})"),
            time(own),
            time(plain),
            number(own / plain) + "×",
            time(setup),
        ]);
    }
    Ok(table.text())
}

/// Returns a matrix as it is, and for a permutation of 100 points its action over GF(5) on the
/// differences from the last point, modulo their sum.
fn heart(x: Element) -> Result<Element> {
    let Some(images @ [.., last]) = x.images() else {
        return Ok(x);
    };
    let entry = |point: u32, column: u32| u8::from(point == column) + 4 * u8::from(point == 98);
    let row = |&image: &u32| {
        (0..98).map(move |column| (5 + entry(image, column) - entry(*last, column)) % 5)
    };
    Ok(Element::matrix(
        5,
        98,
        &images[..98].iter().flat_map(row).collect::<Vec<_>>(),
    )?)
}
