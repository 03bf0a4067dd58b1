//! Tables of words for a small machine, which core's `words` reads: one for the whole group if that fits
//! the flash, and else the largest phases that do.

mod encode;
mod retrieval;

use encode::{Encoded, Manner, bits_for, encode};
use groupsift_core::Group;
use groupsift_core::words::{Move, Words};
use num_bigint::BigUint;
use rustc_hash::FxHashSet;

use super::alphabet::Alphabet;
use super::ball::{Ball, Reach, STATE_BYTES};
use super::costs::Costs;
use super::phases::{Descent, Outline};
use super::probe::Probe;
use crate::algebra::generators::Generated;
use crate::algebra::random::RandomElements;
use crate::algebra::space::Space;
use crate::element::Element;
use crate::error::Error;
use crate::limits::Watch;
use crate::program::syllables::Syllable;
use crate::stabilisers::Point;

/// The cosets of all phases together that are tried first, for each 100 bytes of flash. If they fit, twice as many
/// are tried, up to so many times, and else half as many.
const COSETS_PER_100_BYTES: usize = 80;
const DOUBLINGS: usize = 2;

/// The most moves of one phase. Each try has a quarter fewer, until they fit.
const MOST_MOVES: usize = 4096;

/// Powers are letters of their own if their elements take no more than one part in so many of the flash.
const POWERS_SHARE: usize = 16;

/// What a member takes while the whole group is tabulated, beside its place in the ball.
const MEMBER_BYTES: usize = 64;

/// The random members that the tables are tried on.
const SAMPLES: usize = 200;

/// What the machine has.
#[derive(Clone, Copy)]
pub(crate) struct Chip {
    /// The bytes for the tables and the inverses of their letters, and those of one element.
    pub(crate) flash: usize,
    pub(crate) element_bytes: usize,
    /// The products that it may spend on shortening one word.
    pub(crate) steps: u32,
}

pub(crate) struct ChipTables {
    pub(crate) bytes: Vec<u8>,
    pub(crate) letters: Vec<Syllable>,
    /// The most letters in a word, where a power is one if any power costs the same.
    pub(crate) longest: usize,
    pub(crate) is_cheapest: bool,
    pub(crate) mean_cost: f64,
}

impl ChipTables {
    /// Makes and tries the tables for a `group` of this `order`.
    pub(crate) fn new(
        (group, order): (&Generated, &BigUint),
        terms: (bool, &Costs),
        (chip, seed): (Chip, u64),
        watch: &Watch,
    ) -> Result<Self, Error> {
        watch.afford(
            5 * group.generators.len() * group.generators[0].dense().bytes(),
            "the letters of words",
        )?;
        let alphabet = &Alphabet::new(group, terms, watch);
        let whole = usize::try_from(order)
            .ok()
            .and_then(|order| whole(alphabet, order, (chip, seed), watch));
        let is_cheapest = whole.is_some() && alphabet.is_complete;
        let (tables, mean_cost) = match whole {
            Some(tables) => tried(alphabet, tables, seed)?,
            None => in_phases(alphabet, order, (chip, seed), watch)?,
        };
        Ok(Self {
            mean_cost,
            bytes: tables.bytes,
            letters: tables.letters,
            longest: tables.longest,
            is_cheapest,
        })
    }
}

impl Chip {
    fn needs(self, tables: &Encoded) -> usize {
        tables.bytes.len() + tables.letters.len() * self.element_bytes
    }
}

/// Returns a table of cheapest words for all members, if that fits.
fn whole(
    alphabet: &Alphabet,
    order: usize,
    (chip, seed): (Chip, u64),
    watch: &Watch,
) -> Option<Encoded> {
    let (letters, ambient) = (&alphabet.letters, &alphabet.group.ambient);
    // A distance modulo 3 shows the way only if each letter changes it by at most 1.
    let values = FxHashSet::from_iter(letters.iter().map(|x| &x.value));
    let has_distances = letters.len() > 4
        && letters
            .iter()
            .all(|x| x.cost == letters[0].cost && x.cost > 0)
        && alphabet.undoers.iter().all(|x| values.contains(x));
    let bits = if has_distances {
        2
    } else {
        bits_for(letters.len())
    };
    (order / 8 <= chip.flash / bits as usize).then_some(())?;
    let chain = alphabet.chain(&[], seed, watch).ok()?;
    let probe = Probe::of_members(alphabet, order.ilog2().into(), Some(&chain));
    (order * (probe.start.len() + STATE_BYTES + MEMBER_BYTES) <= watch.limits.memory)
        .then_some(())?;
    let reach = Reach {
        states: order,
        steps: usize::MAX,
    };
    let links = Ball::new(probe, alphabet, reach, watch).into_links();
    (links.len() == order).then_some(())?;
    let mut base = Vec::from_iter(chain.into_iter().map(|orbit| orbit.base));
    // A point in a quotient has an image only once the earlier points are fixed.
    if let Some(space) = Space::of(ambient).filter(|_| base.iter().any(|x| x.guard().is_some())) {
        base = space
            .units()
            .filter_map(|unit| Point::new(&space, false, &[unit], &[]))
            .collect();
    }
    let moves = letters.iter().map(|x| x.word.clone()).collect();
    let manner = Manner {
        has_distances,
        keeps_powers: true,
        steps: 0,
    };
    encode(alphabet, &[Descent { base, moves, links }], manner)
        .filter(|x| chip.needs(x) <= chip.flash)
}

/// Returns the best of some tables in phases, with their mean cost.
fn in_phases(
    alphabet: &Alphabet,
    order: &BigUint,
    (chip, seed): (Chip, u64),
    watch: &Watch,
) -> Result<(Encoded, f64), Error> {
    let outline = |cosets: usize, watch: &Watch| {
        let outline = Outline::new(alphabet, cosets, seed, watch)?;
        let is_whole = outline
            .indices()
            .into_iter()
            .map(BigUint::from)
            .product::<BigUint>()
            == *order;
        let fault = || {
            Error::Limit("the stabiliser chain for words is incomplete; try another seed".into())
        };
        is_whole.then_some(outline).ok_or_else(fault)
    };
    let (first, mut cosets) = (chip.flash / 100 * COSETS_PER_100_BYTES, None);
    let mut best = loop {
        let mut own = outline(cosets.unwrap_or(first), watch)?;
        let total: usize = own.indices().iter().sum();
        let fault = match fitted(alphabet, &mut own, chip) {
            Some(tables) if chip.needs(&tables) <= chip.flash => {
                break tried(alphabet, tables, seed)?;
            }
            _ if total <= cosets.unwrap_or(first) && total > 0 => {
                cosets = Some(total / 2);
                continue;
            }
            Some(tables) => format!(
                "tables of words need about {} KiB more; see the option `flash`",
                (chip.needs(&tables) - chip.flash).div_ceil(1024)
            ),
            None => format!(
                "a word may have over {} letters, which is too many for a chip",
                i16::MAX
            ),
        };
        return Err(Error::Limit(fault));
    };
    // Larger phases leave room for fewer moves, so they need not be better. They are not worth the time limit.
    let early = &watch.until(0.4);
    for doublings in (1..=DOUBLINGS).take_while(|_| cosets.is_none() && !early.is_expired()) {
        let larger = early.run(|watch| {
            fitted(
                alphabet,
                &mut outline(first << doublings, watch).ok()?,
                chip,
            )
        });
        let Some(tables) = larger
            .ok()
            .flatten()
            .filter(|x| chip.needs(x) <= chip.flash)
        else {
            break;
        };
        let own = tried(alphabet, tables, seed)?;
        best = if own.1 < best.1 { own } else { best };
    }
    Ok(best)
}

/// Returns the tables of an `outline` with the most moves that fit, or else with the fewest.
fn fitted(alphabet: &Alphabet, outline: &mut Outline, chip: Chip) -> Option<Encoded> {
    let (indices, letter_bits) = (outline.indices(), bits_for(alphabet.letters.len()) as usize);
    let limits =
        std::iter::successors(Some(MOST_MOVES), |&most| (most > 2).then_some(most * 3 / 4));
    let mut least = None::<Encoded>;
    for most in limits {
        let estimate =
            (indices.iter().zip(outline.sizes(most))).map(|(&index, (moves, syllables))| {
                retrieval::bytes(index, bits_for(moves)) + 4 * moves + syllables * letter_bits / 8
            });
        if estimate.sum::<usize>() > chip.flash && most > 2 {
            continue;
        }
        let phases = outline.descents(alphabet, most)?;
        let powers = FxHashSet::from_iter(phases.iter().flat_map(|x| &x.moves).flatten());
        let manner = Manner {
            has_distances: false,
            keeps_powers: powers.len() * chip.element_bytes <= chip.flash / POWERS_SHARE,
            steps: chip.steps,
        };
        // Fewer moves make the words only longer.
        let Some(tables) = encode(alphabet, &phases, manner) else {
            break;
        };
        if chip.needs(&tables) <= chip.flash {
            return Some(tables);
        }
        least = least
            .into_iter()
            .chain([tables])
            .min_by_key(|x| chip.needs(x));
    }
    least
}

fn tried(alphabet: &Alphabet, tables: Encoded, seed: u64) -> Result<(Encoded, f64), Error> {
    let mean = mean_cost(alphabet, &tables, seed);
    Ok((
        tables,
        mean.ok_or_else(|| Error::Limit("the tables of words miss a member".into()))?,
    ))
}

/// Returns the mean cost of random members' words as core finds them, unless one is wrong or missing.
fn mean_cost(alphabet: &Alphabet, tables: &Encoded, seed: u64) -> Option<f64> {
    let Generated {
        ambient,
        generators,
    } = &alphabet.group;
    let undoers = Vec::from_iter(
        tables
            .letters
            .iter()
            .map(|&x| ambient.invert(&alphabet.value(x))),
    );
    let (words, moves) = (
        Words::new(&tables.bytes, &undoers),
        &mut vec![Move::NONE; tables.longest],
    );
    let cost = |g: Element| {
        let found = words.spell(ambient, &g, moves).ok()??.iter();
        let word = Vec::from_iter(found.map(|x| (x.generator, i32::from(x.exponent))));
        (alphabet.allows(&word) && alphabet.value_of(&word)? == g).then(|| alphabet.cost(&word))
    };
    let mut random = RandomElements::new(ambient, generators, seed);
    let total: Option<u64> = std::iter::repeat_with(|| random.element())
        .take(SAMPLES)
        .map(cost)
        .sum();
    Some(total? as f64 / SAMPLES as f64)
}
