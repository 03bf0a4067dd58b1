//! `chain build`: searches for a chain that needs few multiplications and no random numbers.
//!
//! `docs/chains.md` explains the method. The search is randomised and may go wrong, by
//! missing part of a centraliser for one; what it returns has passed `chain verify`. It may
//! use `verify`.
//!
//! It guesses class sizes from the repeats on random walks, lists the small classes, and follows the most promising
//! into their centralisers. A model of the `cost` then shares out the stored elements, with a comparison counted as
//! 1/128 of a multiplication.

mod cost;
mod cover;
mod fit;
mod leg;
mod reduction;
mod sample;
mod space;
mod stages;
mod state;
mod tower;

use crate::algebra::generators::Generated;
use crate::chain::catalogue;
use crate::chain::file::ChainFile;
use crate::error::Error;
use crate::limits::Watch;
use crate::stabilisers::{Stabilisers, Storage};
use crate::verify::verify;
pub(crate) use state::Request;
use state::{Builder, Setback};

/// How often the search starts afresh after bad luck.
const ATTEMPTS: usize = 5;

/// Returns a verified black-box chain, or else a proved stabiliser chain and why there is no other.
/// If the user wants that `at_once`, there is no search.
pub(crate) fn build_either(
    group @ Generated { generators, .. }: &Generated,
    request: &Request,
    at_once: bool,
    watch: &Watch,
) -> Result<(ChainFile, Option<Error>), Error> {
    let stabilisers = |watch: &Watch| {
        watch.run(|watch| {
            let mut chain = Stabilisers::of(group, watch, &[], request.seed)?;
            chain.prove()?;
            chain
                .finish(generators.len())
                .0
                .encode(&request.group, Storage::AtMost(request.budget))
        })?
    };
    if at_once {
        return Ok((stabilisers(watch)?, None));
    }
    // A first look is quick where it succeeds, and may spare a long search.
    let is_needed =
        request.order == 0 && catalogue::find(&request.group).is_err() || !request.reduce;
    let first = is_needed
        .then(|| stabilisers(&watch.until(0.01)).ok())
        .flatten();
    let order = first
        .as_ref()
        .map_or(Ok(request.order), |file| file.order().try_into());
    let share = if first.is_some() || request.reduce {
        1.0
    } else {
        0.75
    };
    let built = order
        .map_err(|_| Error::Limit("the group is too large for the search".into()))
        .and_then(|order| {
            let request = Request {
                order,
                ..request.clone()
            };
            build(group, &request, &watch.until(share))
        });
    let setback = match built {
        Ok(file) => return Ok((file, None)),
        Err(setback) if request.reduce => return Err(setback),
        Err(setback) => setback,
    };
    match first.map_or_else(|| stabilisers(watch), Ok) {
        Ok(file) => Ok((file, Some(setback))),
        Err(other) => Err(Error::Limit(format!(
            "no black-box chain was found ({setback}), and no stabiliser chain ({other})"
        ))),
    }
}

/// Returns a verified black-box chain for the `group`.
pub(crate) fn build(
    group: &Generated,
    request: &Request,
    watch: &Watch,
) -> Result<ChainFile, Error> {
    let watch = &watch.with_memory(request.list_bytes);
    let reduced = || {
        watch
            .run(|watch| until_sound(Builder::new(group, request, watch)?, Builder::by_reduction))?
    };
    if request.reduce {
        return reduced();
    }
    let sooner = watch.until(0.6);
    let listing = sooner.run(|_| Builder::new(group, request, &sooner))??;
    let listed = sooner.run(|_| until_sound(listing, |builder, _| builder.by_classes()));
    listed.flatten().or_else(|first| {
        reduced().map_err(|second| match first.to_string() == second.to_string() {
            true => first,
            false => Error::Limit(format!(
                "{first}; and by an involution's centraliser: {second}"
            )),
        })
    })
}

/// Repeats a `search`, which is given the number of the attempt, until its chain is verified.
fn until_sound<'a>(
    mut builder: Builder<'a>,
    search: impl Fn(&mut Builder<'a>, usize) -> Result<ChainFile, Setback>,
) -> Result<ChainFile, Error> {
    let (watch, mut fault) = (builder.watch, "the search went astray".to_owned());
    for attempt in 0..ATTEMPTS {
        let file = match search(&mut builder, attempt) {
            Ok(file) => file,
            Err(Setback::Unlucky) => continue,
            Err(Setback::Final(error)) => return Err(error),
        };
        watch.report(|| "verifying".into())?;
        match verify(&file, builder.group, watch) {
            Ok(_) => return Ok(file),
            Err(unsound) => fault = unsound.to_string(),
        }
    }
    watch.check()?;
    Err(Error::Limit(format!(
        "no sound chain was found in {ATTEMPTS} attempts ({fault}); try another value of the option `seed`"
    )))
}
