//! Times one matrix product beside M4RI, M4RIE, FLINT and GAP's cvec.
//!
//! Both sides multiply the same two dense random matrices over and over, and the quickest of many
//! short batches counts. The peers write into a matrix that they already have, while our time
//! includes allocating and freeing the result. They run in `products.c`, which is compiled here so
//! that nothing else needs to link to them.

use std::hint::black_box;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use groupsift::element::{Ambient, Element, Ring};
use groupsift_core::Group;
use num_prime::nt_funcs::factorize64;
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::Result;
use crate::gap::in_gap;
use crate::table::{Table, beside};

/// A field of each kind that the kernels tell apart, and the dimensions for all of them.
const FIELDS: [u64; 16] = [
    2,
    3,
    5,
    43,
    251,
    4,
    256,
    9,
    243,
    257,
    (1 << 31) - 1,
    1 << 16,
    1 << 32,
    59_049,
    65_521 * 65_521,
    3_486_784_401,
];
const DIMENSIONS: [usize; 4] = [2, 8, 24, 100];

const LARGE: [(u64, usize); 3] = [(2, 760), (3, 781), (2, 4370)];

/// The two sides take turns, so that a busy spell does not fall on one alone.
const TURNS: usize = 2;
const BATCHES: usize = 8;
const BATCH_NS: f64 = 200_000.0;

/// Measures every case on the best kernel.
pub fn table() -> Result<String> {
    let folder = tempfile::tempdir()?;
    let program = compile(folder.path())?;
    let mut table = Table::new(
        ["field".into()]
            .into_iter()
            .chain(DIMENSIONS.map(|n| n.to_string())),
    );
    for field in FIELDS {
        let mut cells = vec![match factorize64(field).pop_first() {
            Some((p, k @ 2..)) if field > 256 => format!("GF({p}^{k})"),
            _ => format!("GF({field})"),
        }];
        for n in DIMENSIONS {
            cells.push(cell(&program, field, n)?);
        }
        table.row(cells);
    }
    let mut large = Vec::new();
    for (field, n) in LARGE {
        large.push(format!("{} in GL({n}, {field})", cell(&program, field, n)?));
    }
    Ok(format!("{}\nLarger: {}.\n", table.text(), large.join(", ")))
}

/// Returns our time beside that of the best peer, with its name.
fn cell(program: &Path, field: u64, dimension: usize) -> Result<String> {
    let (mut rng, area) = (Xoshiro256PlusPlus::seed_from_u64(1), dimension * dimension);
    let entries: Vec<_> = (0..2 * area)
        .map(|_| (rng.next_u64() % field) as u32)
        .collect();
    let x = Element::over(Ring::Field(field), dimension, &entries[..area])?;
    let y = Element::over(Ring::Field(field), dimension, &entries[area..])?;
    let library = match field {
        2 => "M4RI",
        ..=256 if field.is_power_of_two() => "M4RIE",
        _ => "FLINT",
    };
    let group = Ambient::new(x.shape())?;
    let (mut ours, mut peers) = (time_ours(&group, &x, &y), Vec::new());
    for _ in 0..TURNS {
        let (ns, product) = time_peer(program, field, dimension, &entries)?;
        if group.multiply(&x, &y).numbers() != Some(product) {
            return Err(format!("{library} finds another product for a {}", x.shape()).into());
        }
        peers.push((ns, library));
        ours = ours.min(time_ours(&group, &x, &y));
    }
    if field <= 256 && DIMENSIONS.contains(&dimension) {
        let figures = in_gap(
            &format!("TimeCvec({field});"),
            [vec![x.clone(), y.clone()], Vec::new()],
            Duration::from_secs(60),
        )?;
        peers.push((figures.ok_or("cvec did not finish")?[0], "cvec"));
        ours = ours.min(time_ours(&group, &x, &y));
    }
    let (ns, name) = peers
        .into_iter()
        .min_by(|x, y| x.0.total_cmp(&y.0))
        .ok_or("no peer")?;
    Ok(beside(ours, ns).replace(')', &format!(" {name})")))
}

fn compile(folder: &Path) -> Result<PathBuf> {
    let (source, program) = (folder.join("products.c"), folder.join("products"));
    std::fs::write(&source, include_str!("products.c"))?;
    let output = Command::new("cc")
        .args(["-O2", "-o"])
        .args([&program, &source])
        .args(["-lm4rie", "-lm4ri", "-lflint", "-lgmp", "-lm"])
        .output()
        .map_err(|error| format!("cannot run cc: {error}"))?;
    if !output.status.success() {
        let messages = String::from_utf8_lossy(&output.stderr);
        return Err(format!("the peers need libm4rie-dev and libflint-dev:\n{messages}").into());
    }
    Ok(program)
}

/// Returns the peer's time and the entries of its product.
fn time_peer(
    program: &Path,
    field: u64,
    dimension: usize,
    entries: &[u32],
) -> Result<(f64, Vec<u32>)> {
    let degree = factorize64(field).into_values().sum::<usize>();
    let overflow = format!("[[Z({field})^{degree}]]")
        .parse::<Element>()?
        .numbers();
    let mut child = Command::new(program)
        .args([field as usize, dimension, BATCHES].map(|number| number.to_string()))
        .args([
            BATCH_NS.to_string(),
            overflow.unwrap_or_default()[0].to_string(),
        ])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    child
        .stdin
        .take()
        .ok_or("no pipe to the peer")?
        .write_all(&Vec::from_iter(
            entries.iter().flat_map(|x| x.to_ne_bytes()),
        ))?;
    let output = child.wait_with_output()?;
    let end = output.stdout.iter().position(|&byte| byte == b'\n');
    let end = end.ok_or_else(|| format!("the peer printed no time ({})", output.status))?;
    let ns = str::from_utf8(&output.stdout[..end])?.parse()?;
    Ok((
        ns,
        output.stdout[end + 1..]
            .as_chunks()
            .0
            .iter()
            .map(|&x| u32::from_ne_bytes(x))
            .collect(),
    ))
}

fn time_ours(group: &Ambient, x: &Element, y: &Element) -> f64 {
    let batch_ns = |count: u32| {
        let start = Instant::now();
        for _ in 0..count {
            black_box(&group.multiply(black_box(x), black_box(y)));
        }
        start.elapsed().as_secs_f64() * 1e9
    };
    let mut count = 1;
    while batch_ns(count) < BATCH_NS {
        count *= 2;
    }
    (0..BATCHES)
        .map(|_| batch_ns(count))
        .fold(f64::INFINITY, f64::min)
        / f64::from(count)
}
