//! A state of a puzzle: a label for each point.

use serde_json::Value;

/// Reads a JSON list, or labels with blanks, commas or semicolons between them. If those are fewer than
/// the `least` that are expected, and are one run or equal groups of just so many
/// characters, each character is a label.
pub(crate) fn parse(text: &str, least: usize) -> Result<Vec<String>, String> {
    let text = text.trim();
    if text.starts_with('[') {
        let list: Vec<Value> =
            serde_json::from_str(text).map_err(|error| format!("this is no JSON list: {error}"))?;
        let label = |value| match value {
            Value::String(text) => Ok(text),
            Value::Number(number) => Ok(number.to_string()),
            other => Err(format!(
                "a label is a string or a number, and {other} is neither"
            )),
        };
        return list.into_iter().map(label).collect();
    }
    let pieces = text.split(|x: char| x.is_whitespace() || ",;".contains(x));
    let pieces = Vec::from_iter(pieces.filter(|piece| !piece.is_empty()));
    // A list of numbers that is too short must not fall apart into digits by chance.
    let is_grouped = pieces
        .windows(2)
        .all(|pair| pair[0].chars().count() == pair[1].chars().count());
    let characters = Vec::from_iter(
        pieces
            .iter()
            .flat_map(|piece| piece.chars().map(String::from)),
    );
    Ok(
        match pieces.len() < least && (pieces.len() == 1 || is_grouped && characters.len() == least)
        {
            true => characters,
            false => pieces.into_iter().map(String::from).collect(),
        },
    )
}
