//! `--costs`: the generators' costs, by patterns for their names.

use std::str::FromStr;
use std::sync::Arc;

use wildmatch::WildMatchPattern;

use crate::cli::console::Failure;
use crate::format::names::Names;
use crate::sifter::costs_of;

/// One `PATTERN=N`.
#[derive(Clone, Debug)]
pub(super) struct Price {
    pattern: String,
    cost: u32,
}

impl FromStr for Price {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (pattern, cost) = text
            .rsplit_once('=')
            .ok_or("write a name, `=` and a cost, as in h*=0")?;
        Ok(Self {
            pattern: pattern.trim().to_owned(),
            cost: cost
                .trim()
                .parse()
                .map_err(|_| "a cost is a whole number, from 0")?,
        })
    }
}

/// Returns the cost of each generator, unless no `prices` are given.
pub(super) fn costs(prices: &[Price], names: &Names) -> Result<Option<Arc<[u32]>>, Failure> {
    let mut costs = vec![1; names.len()];
    for Price { pattern, cost } in prices {
        // No character stands for any one character.
        let (matcher, mut is_used) = (WildMatchPattern::<'*', '\0'>::new(pattern), false);
        for (own, _) in costs
            .iter_mut()
            .zip(names.all())
            .filter(|(_, name)| matcher.matches(name))
        {
            (*own, is_used) = (*cost, true);
        }
        if !is_used {
            return Err(format!("--costs: no generator's name matches {pattern:?}").into());
        }
    }
    Ok((!prices.is_empty())
        .then(|| costs_of(costs, names.len()))
        .transpose()?)
}
