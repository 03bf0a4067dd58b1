//! Proves by a presentation that two elements are standard generators of a built-in group. This is
//! the one place that knows what each kind of [`Fit`] allows.
//!
//! Elements other than 1 that satisfy the relators of a simple group generate that very group.

use groupsift_core::order::has_order;

use crate::algebra::generators::Generated;
use crate::chain::catalogue::Fit;
use crate::chain::file::ChainFile;
use crate::chain::stored::check_generators;
use crate::element::Ambient;
use crate::error::Pass;
use crate::format::names::Names;
use crate::format::read::parse_word;
use crate::program::lines::{Append, Program};
use crate::program::substitution::Substitution;

/// Tells whether the generators are proved to be those in which the built-in `file` is written.
pub(crate) fn proves(file: &ChainFile, group: &Generated) -> Result<bool, Pass> {
    if fit(file) == Some(Fit::Conditions) {
        check_generators(&file.chain(), group)?;
    }
    Ok(completes_conditions(file, group))
}

/// The same for `generators` that are known to satisfy the conditions of `file`.
pub(crate) fn completes_conditions(
    file: &ChainFile,
    Generated {
        ambient,
        generators,
    }: &Generated,
) -> bool {
    let holds =
        |(word, order): (Program, u32)| has_order(ambient, &word.value(ambient, generators), order);
    // A user's chain for a built-in group may be unsound, and the built-in ones are verified.
    file.is_built_in()
        && match fit(file) {
            Some(Fit::Conditions) => true,
            Some(Fit::Presentation(text)) => generators.len() == 2 && words(text).all(holds),
            _ => false,
        }
}

/// Tells whether no proof is within reach for the group of `file` in this representation.
pub(crate) fn is_beyond_proof(file: &ChainFile, ambient: &Ambient) -> bool {
    fit(file) == Some(Fit::Assumed) && ambient.shape().ring().is_some()
}

/// Returns the relators of the presentation of the group of `file`, or else those of its conditions,
/// if it is a built-in group.
pub(crate) fn relators(file: &ChainFile) -> Option<Substitution> {
    let words: Vec<_> = match fit(file)? {
        Fit::Presentation(text) => words(text).collect(),
        _ => (file.chain().conditions())
            .map(|condition| {
                let letters = Vec::from_iter(condition.word().iter().map(|&x| (x.into(), 1)));
                Some((Program::from_word(2, &letters).ok()?, condition.order()))
            })
            .collect::<Option<_>>()?,
    };
    let mut table = Program::new(2);
    let relator = |(word, order): &(Program, u32)| {
        let value = table.call(word, &[0, 1]);
        table.power(value, (*order).into())
    };
    let values = words.iter().filter_map(relator).collect();
    Some(Substitution { table, values })
}

fn fit(file: &ChainFile) -> Option<Fit> {
    file.known_group().map(|group| group.fit)
}

/// Returns each word of `text` with its order. A line such as `3 [a,b*(a*b^-1)^2]` gives both.
fn words(text: &str) -> impl Iterator<Item = (Program, u32)> {
    let names = Names::plain(2);
    let parse = move |line: &str| {
        let (order, word) = line.split_once(' ')?;
        Some((parse_word(word, &names).ok()?, order.parse().ok()?))
    };
    (text.lines().map(parse)).map(|word| word.expect("the built-in presentations are well formed"))
}
