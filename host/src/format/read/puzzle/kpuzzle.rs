//! The JSON of cubing.js: a KPuzzle's definition and its patterns, under their present and earlier keys.

use indexmap::IndexMap;
use serde::Deserialize;
use serde_json::value::RawValue;

use super::sets::{Draft, Part, Parts, Set};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Definition<'a> {
    #[serde(borrow)]
    orbits: &'a RawValue,
    #[serde(default, alias = "startStateData", alias = "startPieces")]
    default_pattern: Option<&'a RawValue>,
    moves: IndexMap<String, &'a RawValue>,
    #[serde(default, alias = "experimentalDerivedMoves")]
    derived_moves: Option<IndexMap<String, String>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Orbit {
    #[serde(default)]
    orbit_name: String,
    num_pieces: u32,
    #[serde(alias = "orientations")]
    num_orientations: u32,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct OrbitData {
    #[serde(alias = "permutation")]
    pieces: Option<Vec<u32>>,
    #[serde(alias = "orientationDelta")]
    orientation: Option<Vec<i64>>,
    orientation_mod: Option<Vec<u32>>,
}

/// Reads a part of a text, whose own lines and columns would mislead.
fn parse<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, String> {
    serde_json::from_str(text).map_err(|error| {
        let message = error.to_string();
        message.split(" at line ").next().unwrap_or_default().into()
    })
}

pub(super) fn definition(text: &str) -> Result<Draft, String> {
    let read: Definition<'_> = serde_json::from_str(text).map_err(|error| error.to_string())?;
    let orbits: Vec<(String, Orbit)> = match read.orbits.get() {
        list if list.starts_with('[') => {
            let named = |orbit: Orbit| (orbit.orbit_name.clone(), orbit);
            parse::<Vec<_>>(list)?.into_iter().map(named).collect()
        }
        by_name => parse::<IndexMap<_, _>>(by_name)?.into_iter().collect(),
    };
    let set = |(name, orbit): (String, Orbit)| Set {
        name,
        pieces: orbit.num_pieces,
        orientations: orbit.num_orientations,
    };
    let of_move = |(name, text): (String, &RawValue)| match parts(text.get()) {
        Ok(parts) => Ok((name, parts)),
        Err(fault) => Err(format!("in the move {name:?}: {fault}")),
    };
    Ok(Draft {
        sets: orbits.into_iter().map(set).collect(),
        solved: parts(read.default_pattern.map_or("{}", RawValue::get))?,
        moves: read
            .moves
            .into_iter()
            .map(of_move)
            .collect::<Result<_, _>>()?,
        derived: read.derived_moves.into_iter().flatten().collect(),
    })
}

/// Reads a pattern or a move.
pub(super) fn parts(text: &str) -> Result<Parts, String> {
    let entries = parse::<IndexMap<String, &RawValue>>(text)?.into_iter();
    let part = |(name, text): (String, &RawValue)| {
        let data: OrbitData = parse(text.get()).map_err(|fault| format!("in {name:?}: {fault}"))?;
        let part = Part {
            pieces: data.pieces.unwrap_or_default(),
            turns: data.orientation.unwrap_or_default(),
            periods: data.orientation_mod.unwrap_or_default(),
        };
        Ok((name, part))
    };
    entries
        .filter(|(name, _)| name != "$schema")
        .map(part)
        .collect()
}
