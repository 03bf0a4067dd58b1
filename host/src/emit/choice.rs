//! Chooses the chain for a small machine.

use rand_core::SeedableRng;

use super::embedding::{Embedding, WHOLE_TABLE, check_size, element_bytes};
use crate::chain::file::ChainFile;

use crate::algebra::orbit::Orbit;
use crate::algebra::random::{Dice, choose};
use crate::algebra::space::Space;
use crate::algebra::spectrum::random_vector;
use crate::error::Error;
use crate::limits::Watch;
use crate::program::substitution::Substitution;
use crate::sifter::Sifter;
use crate::stabilisers::{Point, Stabilisers, Storage};

/// A small group gets this many stabiliser chains to choose from, and a larger one fewer.
const SEEDS: usize = 128;

/// In a space of up to so many vectors, the orbits of so many are compared.
const FEW_VECTORS: usize = 4096;
const ROOTS: usize = 500;

/// The numbers of labels to a level that are tried.
const LABELS: [usize; 6] = [0, 6, 8, 11, 15, 22];

/// Up to this size, with which a whole image takes 8 KiB, only a chain's time counts. Beyond it, time
/// and size count alike.
const SMALL: usize = 2250;

/// Which chain is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wish {
    /// The sifter's, which the user named.
    Given,
    /// The one that the sifter runs, for the same programs as the host's.
    Running,
    Stabiliser,
    /// The smaller of the given one and a stabiliser chain, and if possible one of at most so many bytes.
    Best(usize),
}

impl Embedding {
    pub(crate) fn choose(sifter: &Sifter, wish: Wish) -> Result<Self, Error> {
        check_size(sifter.ambient().shape())?;
        let settings = &sifter.settings;
        let mut memory = settings.limits.memory;
        match (wish, sifter.node.solver.chains()) {
            (Wish::Given | Wish::Running, None) => Err(Error::Limit(
                "this chain serves the group only modulo scalars, which core's element types cannot do: \
                 leave out --chain, or make one with `groupsift chain build`".into(),
            )),
            (Wish::Given, Some(chains)) => given(sifter, chains.portable),
            (Wish::Running, Some(chains)) => given(sifter, chains.running),
            (Wish::Best(room), Some(chains)) if chains.portable.is_built_in() => {
                let own = given(sifter, chains.portable)?;
                // No orbit is shorter than the least degree, and a point takes at least 4 bytes.
                let degree = own.file.known_group().map_or(0, |group| group.least.0);
                memory = memory.min((1 << 22) + 32 * own.bytes());
                let other = (degree < 5000).then(|| stabiliser(sifter, room, memory).ok());
                Ok(other.flatten().filter(|other| other.bytes() < own.bytes()).unwrap_or(own))
            }
            (Wish::Best(room), _) => stabiliser(sifter, room, memory),
            (Wish::Stabiliser, _) => stabiliser(sifter, usize::MAX, memory),
        }
    }
}

fn given(sifter: &Sifter, file: &ChainFile) -> Result<Embedding, Error> {
    let standard = sifter.standard_substitution();

    let mut embedding =
        (sifter.budget).run(|_| Embedding::new(file.clone(), sifter, &standard))??;
    embedding.caveat = sifter.caveat_alone()?;
    Ok(embedding)
}

fn stabiliser(sifter: &Sifter, room: usize, memory: usize) -> Result<Embedding, Error> {
    (sifter.budget).run(|watch| best_stabiliser(sifter, room, &watch.with_memory(memory)))?
}

fn best_stabiliser(sifter: &Sifter, room: usize, watch: &Watch) -> Result<Embedding, Error> {
    let seed = sifter.settings.seed;
    let mut files = candidates(sifter, &[], seed, watch)?;
    let (orbit, dice) = (
        shortest_orbit(sifter, watch),
        &mut Dice::seed_from_u64(seed),
    );
    let bytes = |file: &ChainFile| {
        file.bytes().len()
            + file.chain().stored_elements() * element_bytes(sifter.ambient().shape())
    };
    let seeds = SEEDS.min(files.first().map_or(0, |file| (1 << 18) / bytes(file)));
    for more in 1..if orbit.is_empty() { seeds } else { 3 * seeds } {
        // The later chains begin with one or two points of that orbit.
        let mut base = Vec::from_iter((0..more / seeds).map(|_| choose(dice, &orbit).clone()));
        base.dedup();
        files.extend(candidates(
            sifter,
            &base,
            seed.wrapping_add(more as u64),
            watch,
        )?);
    }
    // A sift's time goes into the steps and the products along the trees, and a little into lines.
    let cost = |file: &ChainFile| {
        let steps: usize = file
            .orbits()
            .map(|(_, orbit)| 2 + usize::from(orbit.depth))
            .sum();
        let time = 8 * steps + usize::from(file.chain().body().table_lines_per_answer);
        let is_large = (
            bytes(file) > SMALL,
            bytes(file) > SMALL || file.chain().body().lines().count() > WHOLE_TABLE,
        );
        (
            bytes(file).saturating_sub(room),
            is_large,
            time * bytes(file).max(SMALL),
        )
    };
    let best = files
        .into_iter()
        .min_by_key(cost)
        .ok_or(groupsift_core::Error::ProgramFull)?;
    let inputs = Substitution::identity(sifter.generators().len());
    Embedding::new(best, sifter, &inputs)
}

/// Returns the shortest orbit that some random vectors have, if the space is small. A random base point would
/// most likely have the longest.
fn shortest_orbit(sifter: &Sifter, watch: &Watch) -> Vec<Point> {
    let Some(space) = Space::of(&sifter.group.ambient).filter(|space| space.size() <= FEW_VECTORS)
    else {
        return Vec::new();
    };
    let (dice, mut best) = (&mut Dice::seed_from_u64(0), Vec::new());
    for _ in 0..ROOTS {
        let mut orbit = Orbit::new(&sifter.group.generators, [random_vector(&space, dice)]);
        let most = best.len().checked_sub(1).unwrap_or(FEW_VECTORS);
        if orbit
            .close(|vector, x| space.apply(vector, x), most, watch)
            .is_some()
            && orbit.len() > 1
        {
            best = Vec::from_iter(orbit.points);
        }
    }
    best.into_iter()
        .filter_map(|vector| Point::new(&space, false, &[vector], &[]))
        .collect()
}

/// Returns one proved stabiliser chain whose `base` begins so, with each number of labels.
fn candidates(
    sifter: &Sifter,
    base: &[Point],
    seed: u64,
    watch: &Watch,
) -> Result<Vec<ChainFile>, Error> {
    let mut chain = Stabilisers::of(&sifter.group, watch, base, seed)?;
    chain.prove()?;
    let name = sifter.name().unwrap_or("G");
    let (trees, _) = chain.finish(sifter.generators().len());
    let encode = |&labels| trees.encode(name, Storage::EachLevel(labels));
    LABELS.iter().map(encode).collect()
}
