//! What the generators are called in words.

use indexmap::IndexSet;
use serde_json::Value;

use crate::error::Error;
use crate::error::format::quote;

/// Lines of `--format word` that begin so are no words.
pub(super) const STATUSES: [&str; 4] = ["not-member", "undecided", "error", "member"];

/// A different name for each generator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Names {
    names: IndexSet<String>,
    /// A name that could be taken for anything else stands in quotes, as a JSON string.
    written: Vec<String>,
}

/// Returns the length of the name without quotes that `text` begins with, which may be 0.
pub(super) fn bare_length(text: &str) -> usize {
    let is_inner = |c: char| c.is_alphanumeric() || "_'".contains(c);
    match text.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        true => text.find(|c| !is_inner(c)).unwrap_or(text.len()),
        false => 0,
    }
}

fn written(name: &str) -> String {
    let is_bare = !name.is_empty() && bare_length(name) == name.len();
    match is_bare && !STATUSES.contains(&name) {
        true => name.into(),
        false => Value::from(name).to_string(),
    }
}

impl Names {
    /// [`new`](Self::new), with the library's error for a name that two generators have.
    pub(crate) fn distinct(given: &[Option<String>]) -> Result<Self, Error> {
        Self::new(given)
            .map_err(|name| Error::Generators(format!("two generators are called `{name}`")))
    }

    /// Returns a, b, …, or g1, g2, … for more generators than there are letters.
    pub(crate) fn plain(count: usize) -> Self {
        let name = |place: usize| match count {
            ..=26 => char::from(b'a' + place as u8).to_string(),
            _ => format!("g{}", place + 1),
        };
        let names: Vec<_> = (0..count).map(name).collect();
        Self {
            names: names.iter().cloned().collect(),
            written: names,
        }
    }

    /// Takes the `given` names, and plain ones for the generators that have none. Fails with a name
    /// that two would have.
    pub(crate) fn new(given: &[Option<String>]) -> Result<Self, String> {
        let taken: IndexSet<_> = given.iter().flatten().collect();
        let plain = Self::plain(given.len()).names.into_iter().zip(1..);
        let spare = plain.map(|(name, number)| match taken.contains(&name) {
            true => format!("g{number}_"),
            false => name,
        });
        let mut names = IndexSet::new();
        for (own, spare) in given.iter().zip(spare) {
            if let Some(twice) = names.replace(own.clone().unwrap_or(spare)) {
                return Err(twice);
            }
        }

        let written = names.iter().map(|name| written(name)).collect();
        Ok(Self { names, written })
    }

    /// Adds one more `name`, and tells whether it is new.
    pub(super) fn add(&mut self, name: String) -> bool {
        let text = written(&name);
        let is_new = self.names.insert(name);
        self.written.extend(is_new.then_some(text));
        is_new
    }

    pub(crate) fn len(&self) -> usize {
        self.names.len()
    }

    pub(super) fn written(&self, generator: u16) -> &str {
        &self.written[usize::from(generator)]
    }

    /// Returns the number of the generator with this `name`, or else a message.
    pub(super) fn index(&self, name: &str) -> Result<usize, String> {
        self.names.get_index_of(name).ok_or_else(|| {
            let known = Vec::from_iter(self.names.iter().take(8).map(|x| quote(x.as_bytes())));
            format!(
                "no generator is called {}: the names begin {}, and the option `names` gives others",
                quote(name.as_bytes()),
                known.join(", ")
            )
        })
    }

    pub(crate) fn all(&self) -> &IndexSet<String> {
        &self.names
    }
}
