//! How cost grows: with the length of a file, and with the size of an element.

use std::process::{Command, Stdio};
use std::time::Instant;

use groupsift::element::{Ambient, Element, Shape};
use groupsift::format;
use groupsift::{Options, Sifter};
use groupsift_core::Group;
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Dice;

use crate::table::{Table, number, time};
use crate::tool::{Figures, ROOT, Representation, TOOL, bench, least, write_elements};
use crate::{Result, any_group, products};

const TURNS: usize = 15;

/// Returns the peak resident memory of `command`, by GNU time.
fn peak_memory(command: &Command) -> Result<String> {
    let mut timed = Command::new("time");
    timed
        .args(["-f", "%M"])
        .arg(command.get_program())
        .args(command.get_args());
    let output = timed.stdout(Stdio::null()).output()?;
    let report = String::from_utf8(output.stderr)?;
    let kib: f64 = report.lines().last().unwrap_or_default().parse()?;
    Ok(format!("{} MiB", number(kib / 1024.0)))
}

/// Files of M12 through the command line, beside the same sifts in memory.
pub fn stream() -> Result<String> {
    let folder = tempfile::tempdir()?;
    let (path, sifter) = (
        folder.path().join("elements"),
        Sifter::new(Options::new().group("M12"))?,
    );
    let mut table = Table::new([
        "elements",
        "in memory",
        "one thread",
        "two threads",
        "peak memory",
    ]);
    for count in [100_000, 1_000_000] {
        write_elements(&path, sifter.random_elements().take(count))?;
        let sift = |threads: &str| {
            let mut command = Command::new(TOOL);
            command
                .args(["sift", "--group", "M12", "--threads", threads])
                .arg(&path);
            command
        };
        let wall = |threads| -> Result<f64> {
            let start = Instant::now();
            match sift(threads).stdout(Stdio::null()).status()?.success() {
                true => Ok(start.elapsed().as_nanos() as f64),
                false => Err("the sift failed".into()),
            }
        };
        let mut bench = Representation("M12-f2r10").bench(&format!("--count {count}"));
        // Two threads seldom find both cores undisturbed, so the least times would not compare.
        let mut times = [const { Vec::new() }; 3];
        for _ in 0..TURNS {
            times[0].push(count as f64 * Figures::of(&mut bench)?.get("ns_per_call")?);
            times[1].push(wall("1")?);
            times[2].push(wall("2")?);
        }
        let [in_memory, one, two] = times.map(|mut times| {
            times.sort_by(f64::total_cmp);
            times[TURNS / 2]
        });
        table.row([
            number(count as f64),
            time(in_memory),
            format!("{} ({:.2} times as long)", time(one), one / in_memory),
            format!("{} ({:.2} times faster)", time(two), one / two),
            peak_memory(&sift("2"))?,
        ]);
    }
    Ok(table.text())
}

/// Direct sums of M11's smallest representations, in a random basis.
pub fn growth() -> Result<String> {
    let (folder, mut dice) = (tempfile::tempdir()?, Dice::seed_from_u64(1));
    let path = folder.path().join("generators");
    let headings = [
        "M11 as",
        "element",
        "product",
        "sift",
        "sift / product",
        "prepare",
        "peak memory",
    ];
    let mut table = Table::new(headings);
    for (representation, copies, calls) in [
        ("M11-f2r10", 1, 100_000),
        ("M11-f2r10", 10, 10_000),
        ("M11-f2r10", 100, 100),
        ("M11-p11", 1, 100_000),
        ("M11-p11", 10, 100_000),
        ("M11-p11", 100, 10_000),
        ("M11-p11", 1000, 1000),
        ("M11-p11", 10_000, 200),
    ] {
        let small =
            format::read_generators(&Representation(representation).files(), Default::default())?;
        let sums = small
            .iter()
            .map(|x| direct_sum(x, copies))
            .collect::<Result<Vec<_>>>()?;
        let ambient = Ambient::new(sums[0].shape())?;
        let basis = random_element(ambient.shape(), &mut dice)?;
        let rebase = |x| ambient.multiply(&ambient.invert(&basis), &ambient.multiply(x, &basis));
        let generators: Vec<_> = sums.iter().map(rebase).collect();
        let product = products::time_ours(&ambient, &generators[0], &generators[1]);
        write_elements(&path, generators)?;

        let mut command = bench(&[&path], &format!("--group M11 --count {calls}"));
        let sift = least(3, || Figures::of(&mut command)?.get("ns_per_call"))?;
        table.row([
            ambient.shape().to_string(),
            format!("{} B", number(basis.bytes() as f64)),
            time(product),
            time(sift),
            number(sift / product),
            time(Figures::of(&mut command)?.get("prepare_ns")?),
            peak_memory(&command)?,
        ]);
    }
    Ok(table.text())
}

/// Groups from their generators alone, each at two sizes.
pub fn methods() -> Result<String> {
    let (folder, mut dice) = (tempfile::tempdir()?, Dice::seed_from_u64(1));
    let path = folder.path().join("generators");
    let mut random = |shape| -> Result<Vec<Element>> {
        (0..2).map(|_| random_element(shape, &mut dice)).collect()
    };
    let matrices = |dimension| Shape::Matrix {
        field: 2,
        dimension,
    };
    let copies = |stem: &str, copies| -> Result<Vec<Element>> {
        let file = format!("{ROOT}/../shared/data/groups/{stem}.gens");
        let small = format::read_generators(&[file], Default::default())?;
        small.iter().map(|x| direct_sum(x, copies)).collect()
    };
    let mut table = Table::new([
        "generators",
        "element",
        "method",
        "set-up",
        "one element",
        "lines",
        "peak memory",
    ]);
    for (title, generators) in [
        ("two at random", random(Shape::Permutation { degree: 100 })?),
        (
            "two at random",
            random(Shape::Permutation { degree: 1000 })?,
        ),
        ("two at random", random(matrices(20))?),
        ("two at random", random(matrices(200))?),
        ("Rubik's cube", copies("cube3-p48", 1)?),
        ("Rubik's cube", copies("cube3-p48", 10)?),
        ("Rubik's cube", copies("cube3-p48", 100)?),
        ("O⁺(10, 2)", copies("O10plus_2-f2r10", 1)?),
        ("O⁺(10, 2)", copies("O10plus_2-f2r10", 10)?),
    ] {
        let shape = generators[0].shape().to_string();
        write_elements(&path, generators)?;
        let ([setup, one, lines], method) = any_group::ours(&path, 500)?;
        let memory = peak_memory(&bench(&[&path], "--count 10"))?;
        table.row([
            title.into(),
            shape,
            method,
            time(setup),
            time(one),
            number(lines),
            memory,
        ]);
    }
    Ok(table.text())
}

fn direct_sum(x: &Element, copies: usize) -> Result<Element> {
    if let Some(images) = x.images() {
        let shifted = |copy| {
            images
                .iter()
                .map(move |point| point + (copy * images.len()) as u32)
        };
        return Ok(Element::permutation(
            (0..copies).flat_map(shifted).collect(),
        )?);
    }
    let block = x.entries().ok_or("neither a matrix nor a permutation")?;
    let (side, n) = (block.len().isqrt(), block.len().isqrt() * copies);
    let mut entries = vec![0; n * n];
    for (row, source) in block.chunks(side).cycle().take(n).enumerate() {
        entries[row * n + row / side * side..][..side].copy_from_slice(source);
    }
    Ok(Element::matrix(2, n, &entries)?)
}

pub fn random_element(shape: Shape, dice: &mut Dice) -> Result<Element> {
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
