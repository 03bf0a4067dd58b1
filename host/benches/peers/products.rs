//! Times one matrix product beside M4RI and FLINT.
//!
//! Both sides multiply the same two dense random matrices over and over, and the quickest of many
//! short batches counts. The peers write into a matrix that they already have, while our time
//! includes allocating and freeing the result. They run in `products.c`, which is compiled here so
//! that nothing else needs to link to them.

use std::hint::black_box;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use groupsift::element::{Ambient, Element};
use groupsift_core::Group;
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::Result;
use crate::table::{Table, beside, time};
use crate::tool::kernels;

/// The field, the dimension, and how many times faster than the peer we aim to be.
const CASES: [(u16, usize, f64); 11] = [
    (2, 10, 30.0),
    (2, 20, 30.0),
    (2, 36, 30.0),
    (2, 44, 30.0),
    (2, 112, 5.0),
    (3, 21, 8.0),
    (3, 45, 8.0),
    (3, 49, 8.0),
    (5, 14, 8.0),
    (5, 111, 8.0),
    (11, 16, 8.0),
];

/// The two sides take turns, so that a busy spell does not fall on one alone.
const TURNS: usize = 15;
const BATCHES: usize = 40;
const BATCH_NS: f64 = 200_000.0;

/// Measures every case on each kernel.
pub fn table() -> Result<String> {
    let folder = tempfile::tempdir()?;
    let program = compile(folder.path())?;
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut table = Table::by_kernel(&["field, dimension", "peer"]);
    for (field, dimension, target) in CASES {
        let area = dimension * dimension;
        let entries: Vec<_> = (0..2 * area)
            .map(|_| (rng.next_u32() % u32::from(field)) as u8)
            .collect();
        let x = Element::matrix(field, dimension, &entries[..area])?;
        let y = Element::matrix(field, dimension, &entries[area..])?;
        let peer = if field == 2 { "M4RI" } else { "FLINT" };
        let (mut peer_ns, mut ours_ns) = (f64::INFINITY, vec![f64::INFINITY; kernels().len()]);
        for _ in 0..TURNS {
            let (ns, product) = time_peer(&program, field, dimension, &entries)?;
            peer_ns = peer_ns.min(ns);
            for (kernel, ours_ns) in kernels().into_iter().zip(&mut ours_ns) {
                let group = Ambient::with_instruction_set(x.shape(), kernel)?;
                if group.multiply(&x, &y).entries().as_ref() != Some(&product) {
                    return Err(format!("{peer} finds another product for a {}", x.shape()).into());
                }
                *ours_ns = ours_ns.min(time_ours(&group, &x, &y));
            }
        }
        let mut cells = vec![
            format!("GF({field}), {dimension}"),
            format!("{peer}: {}", time(peer_ns)),
        ];
        cells.extend(ours_ns.iter().map(|&ours| beside(ours, peer_ns)));
        table.row(cells.into_iter().chain([format!("{target}×")]));
    }
    Ok(table.text())
}

fn compile(folder: &Path) -> Result<PathBuf> {
    let (source, program) = (folder.join("products.c"), folder.join("products"));
    std::fs::write(&source, include_str!("products.c"))?;
    let output = Command::new("cc")
        .args(["-O2", "-o"])
        .args([&program, &source])
        .args(["-lm4ri", "-lflint", "-lgmp", "-lm"])
        .output()
        .map_err(|error| format!("cannot run cc: {error}"))?;
    if !output.status.success() {
        let messages = String::from_utf8_lossy(&output.stderr);
        return Err(format!("the peers need libm4ri-dev and libflint-dev:\n{messages}").into());
    }
    Ok(program)
}

/// Returns the peer's time and the entries of its product.
fn time_peer(
    program: &Path,
    field: u16,
    dimension: usize,
    entries: &[u8],
) -> Result<(f64, Vec<u8>)> {
    let mut child = Command::new(program)
        .args([field.into(), dimension, BATCHES].map(|number| number.to_string()))
        .arg(BATCH_NS.to_string())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    child
        .stdin
        .take()
        .ok_or("no pipe to the peer")?
        .write_all(entries)?;
    let output = child.wait_with_output()?;
    let end = output.stdout.iter().position(|&byte| byte == b'\n');
    let end = end.ok_or_else(|| format!("the peer printed no time ({})", output.status))?;
    let ns = str::from_utf8(&output.stdout[..end])?.parse()?;
    Ok((ns, output.stdout[end + 1..].to_vec()))
}

pub fn time_ours(group: &Ambient, x: &Element, y: &Element) -> f64 {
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
