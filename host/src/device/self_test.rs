//! Tests and measures one chain on a board: members, outsiders, and an upload in dimension 16.

use std::array;

use groupsift_core::Group;
use groupsift_core::Outcome;
use groupsift_core::element::BitMatrix16;
use groupsift_core::wire::MAX_DIMENSION;

use super::board::{Device, DeviceChain};
use super::error::DeviceError;
use super::remote::Remote;
use crate::element::{Ambient, Element, Shape};
use crate::error::Error;
use crate::sifter::{Options, Sifter};

/// How many outsiders are tried, and how many members in the uploaded representation.
pub(crate) const FEW: usize = 10;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    /// The number of random members.
    pub(crate) count: usize,
    pub(crate) epsilon: f64,
    pub(crate) seed: u64,
}

/// What was seen. The costs are those of the members in the built-in representation.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Findings {
    pub(crate) members: Tally,
    pub(crate) outsiders: Tally,
    pub(crate) uploaded: Tally,
    pub(crate) program_capacity: u32,
    /// The heap in use with the built-in generators.
    pub(crate) heap_bytes: u32,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    pub(crate) sifted: usize,
    /// Answers that are the host's, line for line, and are not `undecided`.
    pub(crate) correct: usize,
    /// Answers that are `undecided` on the host as well.
    pub(crate) undecided: usize,
    pub(crate) total_ticks: u64,
    pub(crate) max_ticks: u32,
    pub(crate) stack_bytes: u32,
    pub(crate) max_lines: usize,
}

impl Findings {
    pub(crate) fn passed(&self) -> bool {
        let tallies = [self.members, self.outsiders, self.uploaded];
        tallies.iter().all(|x| x.correct + x.undecided == x.sifted)
    }
}

pub(crate) fn run(
    device: &mut Device,
    chain: &DeviceChain,
    settings: Settings,
) -> Result<Findings, DeviceError> {
    let Settings { epsilon, seed, .. } = settings;
    let options = Options::new().group(&chain.group).chain_name(&chain.name);
    let options = options.seed(seed);
    let sifter = Sifter::new(options.clone().epsilon(epsilon))?;
    let mut remote = Remote::new(device, &sifter, true)?;
    let members = sifter.random_elements().take(settings.count);
    let members = tally(&mut remote, &sifter, members)?;
    let outsiders = tally(&mut remote, &sifter, outsiders(&sifter).take(FEW))?;
    let program_capacity = remote.program_capacity;
    let heap_bytes = device.report()?.heap_used;

    // An upload leaves less of the heap for a randomised chain's program.
    let epsilon = epsilon.max(0.01);
    let sifter = Sifter::new(options.generators(disguised(&sifter)?).epsilon(epsilon))?;
    let mut remote = Remote::new(device, &sifter, true)?;
    let uploaded = tally(&mut remote, &sifter, sifter.random_elements().take(FEW))?;
    Ok(Findings {
        members,
        outsiders,
        uploaded,
        program_capacity,
        heap_bytes,
    })
}

fn tally(
    remote: &mut Remote<'_>,
    sifter: &Sifter,
    elements: impl Iterator<Item = Element>,
) -> Result<Tally, DeviceError> {
    let (mut tally, mut worker) = (Tally::default(), sifter.worker());
    for (g, index) in elements.zip(0..) {
        let outcome = remote.sift(&g, index)?;
        let mut is_same = outcome == worker.solve(&g, index)?;
        if outcome == Outcome::Member {
            tally.max_lines = tally.max_lines.max(remote.answer.len());
            is_same &= remote.answer.program() == worker.work.answer.program();
        }
        match outcome {
            _ if !is_same => {}
            Outcome::Undecided => tally.undecided += 1,
            _ => tally.correct += 1,
        }
        tally.sifted += 1;
        tally.total_ticks += u64::from(remote.ticks);
        tally.max_ticks = tally.max_ticks.max(remote.ticks);
        tally.stack_bytes = tally.stack_bytes.max(remote.stack_bytes);
    }
    Ok(tally)
}

/// Members times a transvection, which neither M11 nor M12 contains.
fn outsiders(sifter: &Sifter) -> impl Iterator<Item = Element> {
    let mut rows = BitMatrix16::IDENTITY.rows();
    rows[0] |= 2;
    sifter.random_elements().filter_map(move |g| {
        let Shape::Matrix { dimension, .. } = g.shape() else {
            return None;
        };
        let transvection = Element::small(dimension, BitMatrix16::from_rows(rows));
        Some(sifter.ambient().multiply(&g, &transvection))
    })
}

/// The generators with trivial summands up to the largest dimension, in a basis that mixes them in.
fn disguised(sifter: &Sifter) -> Result<Vec<Element>, Error> {
    let widen = |x: BitMatrix16| Element::small(MAX_DIMENSION, x);
    let basis = widen(BitMatrix16::from_rows(array::from_fn(|i| u16::MAX << i)));
    let ambient = Ambient::new(basis.shape())?;
    let inverse = ambient.invert(&basis);
    let conjugate = |&x| ambient.multiply(&ambient.multiply(&inverse, &widen(x)), &basis);
    let generators = sifter.generators().iter().filter_map(Element::as_small);
    Ok(generators.map(conjugate).collect())
}
