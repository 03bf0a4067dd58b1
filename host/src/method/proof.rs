//! What a failed sift proves. It proves non-membership only if every member sifts, which is shown
//! when the first element fails, so that members pay nothing for it.

use super::solver::{Found, Kind};
use super::stabiliser;
use super::task::Task;
use crate::chain::catalogue::Fit;
use crate::error::Error;
use crate::limits::Watch;
use crate::recognise::presentation;
use crate::stabilisers::Stabilisers;
use crate::verify::verify;

#[derive(Debug)]
pub(crate) enum Proof {
    /// Every member sifts.
    Complete,
    /// This has the last word on an element that fails.
    Instead(Found),
    /// No proof is within reach, but there is good evidence for what the text says.
    Assuming(String),
    /// No proof is within reach, for the reason that the text gives.
    Missing(String),
}

pub(crate) fn prove(task: &Task<'_>, found: &Found) -> Proof {
    let file = found.solver.file();
    let own = found
        .standard
        .as_ref()
        .map_or(task.generators, |x| &x.elements);
    let known = file.known_group();
    let assumption = || match &found.identity.name {
        Some(name) => format!(
            "the generators generate {name}, as their element orders and random sifts suggest"
        ),
        None => "the chain fits these generators, as their element orders and random sifts suggest"
            .into(),
    };
    // A cover's generators are not the chain's own, and the cover has tried its presentation.
    let is_cover = own.len() != usize::from(file.chain().generators());
    match known.map(|group| group.fit) {
        _ if found.proved => return Proof::Complete,
        Some(Fit::Assumed) if own[0].images().is_none() => return Proof::Assuming(assumption()),
        _ if is_cover => {}
        // A user's chain for a built-in group may be unsound, and the built-in ones are verified.
        _ if !file.is_built_in() => {}
        Some(Fit::Conditions) => return Proof::Complete,
        Some(Fit::Presentation(text)) if presentation::holds(text, task.ambient, own) => {
            return Proof::Complete;
        }
        _ => {}
    }

    if file.chain().is_stabiliser_chain() {
        return by_stabilisers(task, found, task.watch).unwrap_or_else(|error| {
            Proof::Missing(format!(
                "the stabiliser chain is not proved complete: {error}"
            ))
        });
    }
    let limit = match by_stabilisers(task, found, &task.watch.until(0.5)) {
        Ok(proof) => return proof,
        Err(limit) => limit,
    };
    // The verification of a reduction takes samples, so it would prove nothing.
    if is_cover || file.chain().is_reduction() {
        return Proof::Assuming(assumption());
    }
    match verify(file, (task.ambient, own), task.watch) {
        Ok(report) if report.is_exact() => Proof::Complete,
        Err(unsound) if !unsound.is_limit() => Proof::Missing(format!(
            "the chain does not fit these generators ({unsound}), and no stabiliser chain was found: {limit}"
        )),
        _ => Proof::Assuming(assumption()),
    }
}

fn by_stabilisers(task: &Task<'_>, found: &Found, watch: &Watch) -> Result<Proof, Error> {
    let group = (task.ambient, task.generators);
    let chain = Stabilisers::proved(group, found.solver.file(), watch, task.settings.seed)?;
    // A stabiliser chain that was made for these generators sifts as many members as its order.
    if found.method == Kind::Stabiliser && chain.order_from(0) == found.identity.order {
        return Ok(Proof::Complete);
    }
    stabiliser::prepare(task, chain).map(Proof::Instead)
}
