//! JSON with a list of moves beside a list of their names.

use indexmap::IndexMap;
use serde_json::value::RawValue;

/// The keys of such a list of moves. That of the names ends in `names`.
const KEYS: [&str; 6] = [
    "generators",
    "gens",
    "moves",
    "actions",
    "permutations",
    "perms",
];

/// Returns the names, and the moves as the entries of a dictionary, if `text` has just as many of each.
pub(super) fn split(text: &str) -> Option<(Vec<String>, String)> {
    let entries: IndexMap<String, &RawValue> = serde_json::from_str(text).ok()?;
    let moves = KEYS.iter().find_map(|&key| entries.get(key))?;
    let moves: Vec<&RawValue> = serde_json::from_str(moves.get()).ok()?;
    let mut lists = entries
        .iter()
        .filter(|(key, _)| key.to_lowercase().ends_with("names"));
    let names = lists.find_map(|(_, list)| {
        let names = serde_json::from_str::<Vec<String>>(list.get()).ok();
        names.filter(|names| names.len() == moves.len())
    })?;
    // Each move keeps its line, for the sake of messages.
    let (mut dictionary, mut done) = (String::from("{"), 0);
    for (number, one) in moves.iter().map(|one| one.get()).enumerate() {
        let start = one.as_ptr().addr() - text.as_ptr().addr();
        dictionary.extend((number > 0).then_some(','));
        dictionary.extend(text[done..start].matches('\n'));
        dictionary += &format!("\"g{number}\": {one}");
        done = start + one.len();
    }
    Some((names, dictionary + "}"))
}
