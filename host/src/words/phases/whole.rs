//! All the phases of a group, in the representation that suits them.

use serde::{Deserialize, Serialize};

use super::action::Action;
use super::phase::Phase;
use super::{beam, tables};
use crate::algebra::generators::Generated;
use crate::algebra::space::Space;
use crate::element::{Ambient, Element};
use crate::error::Error;
use crate::limits::Watch;
use crate::program::syllables::Syllable;
use crate::stabilisers::{BasicOrbit, POINT_BYTES};
use crate::words::alphabet::Alphabet;
use crate::words::freedom::Freedom;
use crate::words::widening::efforts;

/// With the usual effort, orbits of matrices that take more memory than this are too long.
const ORBIT_BYTES: usize = 1 << 26;

/// The tables. More effort allows longer orbits, and changes nothing where the usual one is enough.
#[derive(Debug, Deserialize, Serialize)]
pub(in crate::words) struct Phases {
    pub(super) phases: Vec<Phase>,
    /// For matrices, the phases may be those of an action on vectors.
    pub(super) action: Option<Action>,
}

impl Phases {
    /// Makes the tables, from the `chain` of permutations if there is one.
    pub(in crate::words) fn new(
        alphabet: &Alphabet,
        chain: Option<Vec<BasicOrbit>>,
        (effort, seed): (usize, u64),
        watch: &Watch,
    ) -> Result<Self, Error> {
        Ok(Self::with_orbits(alphabet, chain, (tables::COSETS, effort, seed), watch)?.0)
    }

    /// The same with about so many `cosets`. Also returns the first orbit of each phase.
    pub(super) fn with_orbits(
        alphabet: &Alphabet,
        mut chain: Option<Vec<BasicOrbit>>,
        (cosets, effort, seed): (usize, usize, u64),
        watch: &Watch,
    ) -> Result<(Self, Vec<BasicOrbit>), Error> {
        if !alphabet.can_invert() {
            let fault = "a generator's order is too large to do without its inverse";
            return Err(Error::Limit(fault.into()));
        }
        let mut action = None;
        if let Some(space) = Space::free_module(&alphabet.group.ambient) {
            let orbits = short_orbits(alphabet, &space, (effort, seed), watch)?;
            action = space
                .field
                .is_field()
                .then(|| Action::find(&space, &alphabet.group.generators, &orbits, watch))
                .flatten();
            chain = action.is_none().then_some(orbits);
        }
        let own = action
            .as_ref()
            .and_then(|action| acting(action, alphabet, watch));
        let (phases, orbits) = tables::all(
            own.as_ref().unwrap_or(alphabet),
            chain,
            (cosets, effort, seed),
            watch,
        )?;
        let action = action.filter(|_| own.is_some());
        Ok((Self { phases, action }, orbits))
    }

    /// Returns a short word for the member `g`, or for any other that the `freedom` allows.
    pub(in crate::words) fn word(
        &self,
        alphabet: &Alphabet,
        (g, freedom): (&Element, Freedom),
        (effort, watch): (usize, &Watch),
    ) -> Option<Vec<Syllable>> {
        let Some(action) = &self.action else {
            return beam::word(&self.phases, alphabet, (g, freedom), (effort, watch));
        };
        let g = action.permutation(&Space::of(&alphabet.group.ambient)?, g)?;
        let own = acting(action, alphabet, watch)?;
        beam::word(&self.phases, &own, (&g, freedom), (effort, watch))
    }
}

/// Returns the letters as permutations of the vectors of an `action`.
pub(super) fn acting(action: &Action, alphabet: &Alphabet, watch: &Watch) -> Option<Alphabet> {
    let space = Space::of(&alphabet.group.ambient)?;
    let images = alphabet.group.generators.iter();
    let generators: Vec<_> =
        (images.map(|x| action.permutation(&space, x))).collect::<Option<_>>()?;
    let group = Generated {
        ambient: Ambient::new(generators[0].shape()).ok()?,
        generators,
    };
    Some(Alphabet::new(
        &group,
        (alphabet.inverses, &alphabet.costs),
        watch,
    ))
}

/// Returns the orbits of a stabiliser chain of matrices, in the least memory that serves.
fn short_orbits(
    alphabet: &Alphabet,
    space: &Space,
    (effort, seed): (usize, u64),
    watch: &Watch,
) -> Result<Vec<BasicOrbit>, Error> {
    let room = watch.limits.memory / 3;
    for bytes in efforts(effort).map(|effort| ORBIT_BYTES.saturating_mul(effort)) {
        match alphabet.chain(&[], seed, &watch.with_memory(bytes.min(room))) {
            Ok(orbits) => return Ok(orbits),
            Err(_) if bytes >= room => break,
            Err(_) => watch.check()?,
        }
    }
    watch.check()?;
    // No orbit is longer than the 1-spaces are many.
    let advice = match space.one_spaces().saturating_mul(POINT_BYTES) {
        bytes if bytes <= room => "; see the option `effort`",
        bytes if bytes / 16 <= room => "; see the option `memory_limit` with the option `effort`",
        _ => "",
    };
    Err(Error::Limit(format!(
        "no orbits were found that are short enough for tables of words{advice}"
    )))
}
