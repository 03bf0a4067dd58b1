//! Groups that are built from parts: beside recog, and at ten times the size.

use std::process::Command;
use std::time::Instant;

use groupsift::element::{Element, Shape};
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Dice;

use crate::Result;
use crate::any_group::{Ratios, TIME_OUT, listed, ours, theirs, title};
use crate::table::{Table, number, time};
use crate::tool::{Figures, TOOL, write_elements};

/// Returns the time of the whole command `info`, with a remark unless it has proved the order.
fn proof(generators: &str) -> Result<String> {
    let start = Instant::now();
    let info =
        Figures::of(Command::new(TOOL).args(["info", "--format=json", "--gens", generators]))?;
    let remark = if info.0["proved"] == true {
        ""
    } else {
        ", assumed"
    };
    Ok(time(start.elapsed().as_nanos() as f64) + remark)
}

pub fn beside_recog() -> Result<String> {
    let mut table = Table::new([
        "group",
        "method",
        "set-up",
        "with proof",
        "one element",
        "lines",
    ]);
    let mut ratios = Ratios::default();
    for (stem, _) in listed("parts")? {
        let generators = format!("{stem}.gens");
        let (cost, method) = ours(generators.as_ref(), 10)?;
        let [setup, one, lines] = ratios.cells(cost, theirs("ByRecog", &stem, TIME_OUT)?);
        table.row([title(&stem), method, setup, proof(&generators)?, one, lines]);
    }
    let [setup, one, lines] = ratios.means();
    table.row([
        "**geometric mean**".into(),
        String::new(),
        setup,
        String::new(),
        one,
        lines,
    ]);
    Ok(table.text())
}

/// Three random elements of each group, at two sizes.
pub fn growth() -> Result<String> {
    let (folder, dice) = (tempfile::tempdir()?, &mut Dice::seed_from_u64(1));
    let path = folder.path().join("generators");
    let mut table = Table::new([
        "three random elements of",
        "set-up",
        "with proof",
        "one element",
        "lines",
    ]);
    let mut groups = Vec::new();
    for (size, count) in [
        (100, 10),
        (1000, 10),
        (10, 30),
        (10, 300),
        (2, 200),
        (2, 2000),
    ] {
        let generators = [(); 3].map(|()| wreath(size, count, dice));
        groups.push((format!("S{size} ≀ S{count}"), generators));
    }
    for size in [10, 100] {
        let generators = [(); 3].map(|()| block_matrix(size, &[1, 2, 0], false, dice));
        groups.push((format!("GL({size}, 2) ≀ C3"), generators));
    }
    for size in [10, 100] {
        let generators = [(); 3].map(|()| block_matrix(size, &[0, 1], true, dice));
        groups.push((
            format!("a parabolic subgroup of GL({}, 2)", 2 * size),
            generators,
        ));
    }
    for (title, generators) in groups {
        write_elements(&path, generators.into_iter().collect::<Result<Vec<_>>>()?)?;
        let ([setup, one, lines], _) = ours(&path, 3)?;
        let proved = proof(&path.to_string_lossy())?;
        table.row([title, time(setup), proved, time(one), number(lines)]);
    }
    Ok(table.text())
}

/// Returns a random permutation that keeps so many blocks of one `size`.
fn wreath(size: usize, count: usize, dice: &mut Dice) -> Result<Element> {
    let mut shuffled = |degree| -> Result<Vec<u32>> {
        let x = random_element(Shape::Permutation { degree }, dice)?;
        Ok(x.images().unwrap_or_default().to_vec())
    };
    let mut images = Vec::new();
    for block in shuffled(count)? {
        images.extend(
            shuffled(size)?
                .iter()
                .map(|point| block * size as u32 + point),
        );
    }
    Ok(Element::permutation(images)?)
}

/// Returns a matrix over GF(2) with a random block in each of the `columns`, row by row, and if it
/// `is_triangular` one in the lower left corner.
fn block_matrix(
    size: usize,
    columns: &[usize],
    is_triangular: bool,
    dice: &mut Dice,
) -> Result<Element> {
    let (n, corner) = (size * columns.len(), (columns.len() - 1, 0));
    let mut entries = vec![0; n * n];
    for (row, column) in columns
        .iter()
        .copied()
        .enumerate()
        .chain(is_triangular.then_some(corner))
    {
        let (field, dimension) = (2, size);
        let block = random_element(Shape::Matrix { field, dimension }, dice)?.entries();
        for (line, i) in block.unwrap_or_default().chunks(size).zip(row * size..) {
            entries[i * n + column * size..][..size].copy_from_slice(line);
        }
    }
    Ok(Element::matrix(2, n, &entries)?)
}

fn random_element(shape: Shape, dice: &mut Dice) -> Result<Element> {
    match shape {
        Shape::Permutation { degree, .. } => {
            let mut images: Vec<u32> = (0..degree as u32).collect();
            images.sort_by_cached_key(|_| dice.next_u64());
            Ok(Element::permutation(images)?)
        }
        Shape::Matrix { dimension, .. } => loop {
            let entries: Vec<u8> = (0..dimension * dimension)
                .map(|_| dice.next_u32() as u8 & 1)
                .collect();
            let x = Element::matrix(2, dimension, &entries)?;
            if x.is_invertible() {
                break Ok(x);
            }
        },
        _ => Err("an unknown shape".into()),
    }
}
